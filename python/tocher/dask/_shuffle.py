"""From partitions to tiles, in stages, so that the tasks number far fewer than their product."""

from __future__ import annotations

import math
import operator
from functools import partial
from typing import Any

import numpy as np

from .._arrays import Floats
from ._boxes import Node
from ._census import Census
from ._request import Request
from ._tables import Key, Tasks, having, table_of

# A stage deals each table to at most 2 ** LEVELS boxes.
LEVELS = 4


def shuffle(
    tasks: Tasks, token: str, request: Request, census: Census, root: Node, tile_rows: int
) -> dict[int, Key]:
    """Adds the tasks, and gives the key of each tile's table, with rows in the frame's order."""
    starts = np.cumsum(census.sizes) - census.sizes
    keys, partitions = [], request.frame.__dask_keys__()
    used = np.flatnonzero(census.placed)
    for index in map(int, used):
        keys.append((f"tocher-read-{token}", index))
        reader = partial(read, request.names, index, starts[index], census.sizes[index])
        tasks[keys[-1]] = (reader, partitions[index])
    dealer = _Dealer(tasks, token, tile_rows)
    dealer.deal(root, keys, census.spans[used], census.placed[used].astype(float))
    return dealer.tiles


def read(names: tuple[Any, ...], index: int, start: int, size: int, partition: Any) -> Floats:
    if len(partition) != size:
        raise ValueError(
            f"partition {index} had {size} rows when tocher.dask first read it, and has "
            f"{len(partition)} now; the frame must be the same each time that it is computed"
        )
    return having(table_of(partition, names, start), (0, 1))


def split(node: Node, tables: list[Floats]) -> list[Floats]:
    table = np.concatenate(tables) if len(tables) > 1 else tables[0]
    axes = table[:, 0].copy(), table[:, 1].copy()
    return [table.take(rows, axis=0) for rows in node.sort(axes, np.arange(len(table)))]


class _Dealer:
    def __init__(self, tasks: Tasks, token: str, tile_rows: int) -> None:
        self.tasks, self.token, self.tile_rows = tasks, token, tile_rows
        self.tiles: dict[int, Key] = {}

    def deal(self, node: Node, keys: list[Key], spans: Floats, sizes: Floats) -> None:
        """Deals tables that lie in the node's box, given their extents and likely sizes."""
        if not node.halves:
            self.tiles[node.number] = key = (f"tocher-tile-{self.token}", str(node.number))
            self.tasks[key] = (np.concatenate, keys)
            return
        height = node.height()
        levels = math.ceil(height / math.ceil(height / LEVELS))
        targets, splitter = list(node.below(levels)), partial(split, node.pruned(levels))
        starts = self._runs(sizes)
        lows, highs = np.minimum.reduceat(spans, starts), np.maximum.reduceat(spans, starts)
        spans = np.where([True, False, True, False], lows, highs)
        # Partitions that are sorted by place go to few boxes, and need no tasks for the others.
        meets = np.array([target.box.meets(spans) for target in targets])
        sizes = np.add.reduceat(sizes, starts) / np.maximum(meets.sum(axis=0), 1)
        name = f"tocher-split-{self.token}"
        for run, (start, end) in enumerate(zip(starts, [*starts[1:], len(keys)], strict=True)):
            self.tasks[name, str(node.number), run] = (splitter, keys[start:end])
        for place, (target, met) in enumerate(zip(targets, meets, strict=True)):
            pieces = []
            for run in map(int, np.flatnonzero(met)):
                pieces.append((f"tocher-piece-{self.token}", str(target.number), run))
                self.tasks[pieces[-1]] = (operator.getitem, (name, str(node.number), run), place)
            self.deal(target, pieces, spans[met], sizes[met])

    def _runs(self, sizes: Floats) -> list[int]:
        """Where to start runs of tables that are split as one, each about a tile in size."""
        starts, total = [], math.inf
        for index, size in enumerate(sizes):
            if total + size > self.tile_rows:
                starts.append(index)
                total = 0
            total += size
        return starts
