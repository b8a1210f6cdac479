"""Halving the plane into boxes that hold about the same number of rows."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Integers


class Box(NamedTuple):
    """Holds its west and south sides, and not the other two."""

    west: float
    east: float
    south: float
    north: float

    @classmethod
    def around(cls, extents: Floats) -> Box:
        """Holds all of extents (n, 4), with their sides."""
        west, _, south, _ = extents.min(axis=0)
        _, east, _, north = extents.max(axis=0)
        return cls(west, math.nextafter(east, math.inf), south, math.nextafter(north, math.inf))

    def holds(self, table: Floats) -> NDArray[np.bool_]:
        x, y = table[:, 0], table[:, 1]
        return (x >= self.west) & (x < self.east) & (y >= self.south) & (y < self.north)

    def meets(self, extents: Floats) -> NDArray[np.bool_]:
        west, east, south, north = extents.T
        meets: NDArray[np.bool_] = (
            (east >= self.west) & (west < self.east) & (north >= self.south) & (south < self.north)
        )
        return meets


def extent_of(x: Floats, y: Floats) -> Floats:
    """West, east, south and north; inside out if there are no points."""
    ends = [(a.min(initial=math.inf), a.max(initial=-math.inf)) for a in (x, y)]
    return np.array(ends).ravel()


class Node(NamedTuple):
    """A box and its halves. One without halves is a tile."""

    number: int  # the halves of n are 2n and 2n + 1
    box: Box
    axis: int = 0
    halves: tuple[Node, ...] = ()

    def height(self) -> int:
        return 1 + max(half.height() for half in self.halves) if self.halves else 0

    def below(self, levels: float = math.inf) -> Iterator[Node]:
        """The nodes so many levels down, and the tiles above them."""
        if not self.halves or levels == 0:
            yield self
            return
        for half in self.halves:
            yield from half.below(levels - 1)

    def pruned(self, levels: int) -> Node:
        kept = self.halves if levels else ()
        return self._replace(halves=tuple(half.pruned(levels - 1) for half in kept))

    def sort(self, axes: tuple[Floats, Floats], rows: Integers) -> Iterator[Integers]:
        """The rows in each tile, in their own order."""
        if not self.halves:
            yield rows
            return
        low, high = self.halves
        is_low = axes[self.axis].take(rows) < high.box[2 * self.axis]
        yield from low.sort(axes, rows.compress(is_low))
        yield from high.sort(axes, rows.compress(~is_low))


def divide(box: Box, sample: Floats, tiles: float, units: Floats, number: int = 1) -> Node:
    """`sample` stands for `tiles` full tiles of rows. Lengths count in `units` of x and y."""
    count = math.ceil(tiles - 1e-9)
    spread = np.ptp(sample, axis=0)
    if count < 2 or not spread.any():
        return Node(number, box)
    axis = int(np.argmax(spread / units))
    along = np.sort(sample[:, axis])
    cut = along[len(along) * (count // 2) // count]
    if cut == along[0]:
        cut = along[np.searchsorted(along, cut, side="right")]
    is_low = sample[:, axis] < cut
    boxes = (
        (box._replace(east=cut), box._replace(west=cut))
        if axis == 0
        else (box._replace(north=cut), box._replace(south=cut))
    )
    halves = tuple(
        divide(boxes[side], sample[within], tiles * within.mean(), units, 2 * number + side)
        for side, within in enumerate((is_low, ~is_low))
    )
    return Node(number, box, axis, halves)
