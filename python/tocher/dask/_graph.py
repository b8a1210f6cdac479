"""The graph of a job. It is complete before it runs: no task launches another."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from dask.delayed import Delayed

from .._arrays import Floats, Integers, excerpt
from ._boxes import Box, Node, divide, extent_of
from ._census import Census
from ._layer import Layer, name_methods
from ._request import Request
from ._shuffle import shuffle
from ._tables import Key, Tasks, reduce

# The most in a tile's table, by default: 500,000 rows of one value.
TILE_NUMBERS = 2_000_000

# A tile with more cells than this is painted in blocks, and fitted again for each.
BLOCK_CELLS = 2**23

Window: TypeAlias = tuple[slice, slice]


class Fitting(NamedTuple):
    """One layer of one tile, with the keys of what Layer.fit takes after the box."""

    layer: Layer
    box: Box
    inputs: tuple[Key, list[Key], Key]


class Overlap(NamedTuple):
    """Of a block with a chunk, along one axis."""

    chunk: int
    in_block: slice
    in_chunk: slice


class Job:
    def __init__(
        self, request: Request, census: Census, token: str, axes: tuple[Floats, Floats] | None
    ) -> None:
        self.tasks: Tasks = dict(request.frame.__dask_graph__())
        self._token = token
        self._value_count = request.value_count
        layers = _layers(request, census)
        tile_rows = request.tile_rows or _usual_tile_rows(request, census)
        root = _lay_out(request, census, axes, tile_rows)
        self._tables = shuffle(self.tasks, token, request, census, root, tile_rows)
        self._fittings = [self._add_layer(layer, root) for layer in layers]

    def _add(self, stage: str, work: Callable[..., Any], *inputs: Any) -> Key:
        key = (f"tocher-{stage}-{self._token}", len(self.tasks))
        self.tasks[key] = (work, *inputs)
        return key

    def _add_layer(self, layer: Layer, root: Node) -> list[Fitting]:
        exports: dict[int, Key] = {}

        def go_up(node: Node) -> Key:
            if node.halves:
                work, source = partial(layer.export, node.box), list(map(go_up, node.halves))
                exports[node.number] = self._add("skeleton", work, source)
            else:
                work, table = partial(layer.export_tile, node.box), self._tables[node.number]
                exports[node.number] = self._add("border", work, table)
            return exports[node.number]

        def go_down(node: Node, halo: list[Key]) -> Iterator[tuple[Node, list[Key]]]:
            if not node.halves:
                yield node, halo
            parts = [exports[half.number] for half in node.halves] + halo
            for half in node.halves:
                yield from go_down(half, [self._add("halo", partial(layer.halo, half.box), parts)])

        top = list(map(go_up, root.halves))
        outline = [self._add("outline", partial(layer.outline, root.box), top)] if top else []
        tiles = [
            (node.box, self._tables[node.number], halo + outline)
            for node, halo in go_down(root, [])
        ]
        surveys = [self._add("survey", partial(layer.survey, box), *rows) for box, *rows in tiles]
        name = f"tocher-merge-{layer.columns[0]}-{self._token}"
        evidence = self._add(
            "verdict", layer.conclude, reduce(self.tasks, name, layer.merge, surveys)
        )
        return [Fitting(layer, box, (table, halos, evidence)) for box, table, halos in tiles]

    def compute_methods(self) -> list[dict[str, Any]]:
        """The facts of some tile, for each value."""
        firsts = [fittings[0] for fittings in self._fittings]
        keys = [
            self._add("methods", partial(name_methods, first.layer, first.box), *first.inputs)
            for first in firsts
        ]
        found = Delayed(self._add("methods", list, keys), self.tasks).compute()
        by_column = {
            column: facts
            for first, each in zip(firsts, found, strict=True)
            for column, facts in zip(first.layer.columns, each, strict=True)
        }
        return [by_column[column] for column in range(self._value_count)]

    def add_grid(self, x: Floats, y: Floats, sizes: tuple[tuple[int, ...], ...], field: str) -> str:
        """Adds the array's chunks, and returns its name."""
        edges = [np.cumsum((0, *each)) for each in sizes]
        axes = [self._add("axis", partial(np.asarray, each)) for each in (x, y)]
        pieces: dict[tuple[int, ...], list[tuple[Any, Key]]] = defaultdict(list)
        for layer, box, inputs in (each for fittings in self._fittings for each in fittings):
            window = _between(y, box.south, box.north), _between(x, box.west, box.east)
            for block in _blocks(window, edges, BLOCK_CELLS // len(layer.columns)):
                painter = partial(_paint_block, layer, field, box, block)
                painted = self._add("paint", painter, *axes, *inputs)
                for down, across in product(*map(_chunks_under, block, edges)):
                    piece = self._add(
                        "cut", partial(_cut, (down.in_block, across.in_block)), painted
                    )
                    place = (down.in_chunk, across.in_chunk, list(layer.columns))
                    pieces[down.chunk, across.chunk].append((place, piece))
        name = f"tocher-grid-{self._token}"
        for (row, column), parts in pieces.items():
            places, keys = zip(*parts, strict=True)
            shape = (sizes[0][row], sizes[1][column], self._value_count)
            key = (name, row, column, 0) if self._value_count > 1 else (name, row, column)
            self.tasks[key] = (partial(_assemble, shape, places), list(keys))
        return name


def _layers(request: Request, census: Census) -> list[Layer]:
    """One for the values that every row has, and one for each of the others."""
    complete = census.counts == census.placed.sum()
    groups = [np.flatnonzero(complete)] if complete.any() else []
    groups += list(np.flatnonzero(~complete)[:, None])
    layers = []
    for group in groups:
        columns, first = tuple(map(int, group)), group[0]
        names = ", ".join(excerpt(request.names[2 + column]) for column in columns[:8])
        label = f" (fitting {names})" if len(groups) > 1 else ""
        west, east, south, north = map(float, census.extents[first])
        extremes = np.concatenate(census.extremes[group])
        if (count := census.counts[first]) < 3:
            raise ValueError(f"a surface needs at least 3 points, not {count}{label}")
        if west == east or south == north:
            raise ValueError(f"the points lie on one line, so they span no surface{label}")
        slots = tuple(request.slots[column] for column in columns)
        extent = (west, east, south, north)
        layers.append(Layer(request.settings, columns, slots, extent, extremes, label))
    return layers


def _usual_tile_rows(request: Request, census: Census) -> int:
    """A small job is still shared out, down to where halos would outweigh the tiles."""
    share = math.ceil(census.placed.sum() / min(len(census.sizes), 16))
    return max(min(share, TILE_NUMBERS // (len(request.names) + 1)), 10_000)


def _lay_out(
    request: Request, census: Census, axes: tuple[Floats, Floats] | None, tile_rows: int
) -> Node:
    data = Box.around(census.spans)
    box = Box.around(np.array([data, extent_of(*axes)])) if axes else data
    sides = [data.east - data.west, data.north - data.south]
    units = np.array(sides if request.settings.rescale else [1.0, 1.0])
    return divide(box, census.sample[:, :2], census.placed.sum() / tile_rows, units)


def _between(axis: Floats, low: float, high: float) -> slice:
    """The nodes from `low` up to, but without, `high`."""
    descends = axis[-1] < axis[0]
    start, stop = map(int, np.searchsorted(axis[::-1] if descends else axis, [low, high]))
    return slice(len(axis) - stop, len(axis) - start) if descends else slice(start, stop)


def _blocks(window: Window, edges: list[Integers], most_cells: int) -> Iterator[Window]:
    """Halves a window along the edges of chunks, until it is small or lies in one."""
    height, width = (part.stop - part.start for part in window)
    rows, columns = (
        cuts[(cuts > part.start) & (cuts < part.stop)].tolist()
        for part, cuts in zip(window, edges, strict=True)
    )
    if height * width > most_cells and (rows or columns):
        axis = int(len(columns) > len(rows))
        cuts, part = (rows, columns)[axis], window[axis]
        middle = cuts[len(cuts) // 2]
        for half in slice(part.start, middle), slice(middle, part.stop):
            yield from _blocks((window[0], half) if axis else (half, window[1]), edges, most_cells)
    elif height and width:
        yield window


def _chunks_under(part: slice, edges: Integers) -> Iterator[Overlap]:
    first, last = np.searchsorted(edges, [part.start, part.stop - 1], side="right") - 1
    for chunk in range(first, last + 1):
        edge = int(edges[chunk])
        start, stop = max(edge, part.start), min(int(edges[chunk + 1]), part.stop)
        in_block = slice(start - part.start, stop - part.start)
        yield Overlap(chunk, in_block, slice(start - edge, stop - edge))


def _paint_block(
    layer: Layer, field: str, box: Box, block: Window, x: Floats, y: Floats, *tile: Any
) -> Floats:
    """The cells (y, x, column). The surface is too large to be worth keeping."""
    x, y = x[block[1]], y[block[0]]
    return layer.fit(box, *tile).grid(x, y, field=field).reshape(len(y), len(x), -1)


def _cut(window: Window, cells: Floats) -> Floats:
    """A copy, so that the block can be freed."""
    return cells[window].copy()


def _assemble(shape: tuple[int, int, int], places: tuple[Any, ...], pieces: list[Floats]) -> Floats:
    cells = np.empty(shape)
    for place, piece in zip(places, pieces, strict=True):
        cells[place] = piece
    return cells if shape[2] > 1 else cells[..., 0]
