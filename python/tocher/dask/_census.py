"""The first pass over the frame: counts, extents, and a sample to lay the tiles out by."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from dask.delayed import Delayed

from .. import _core
from .._arrays import Floats, Integers, excerpt
from ._boxes import extent_of
from ._request import Request
from ._tables import DATA, ROW, Tasks, having, reduce, table_of

# Enough to even out several thousand tiles to about a tenth.
SAMPLE_SIZE = 2**17


class Census(NamedTuple):
    """Of a run of partitions. Rows are numbered from the start of the run."""

    sizes: Integers  # for each partition, its rows
    placed: Integers  # those of them that have a position
    spans: Floats  # and their extent
    counts: Integers  # for each value, the rows that have it
    extents: Floats  # their extent
    extremes: Floats  # and a table of the two with its least and its greatest
    sample: Floats  # x, y and a random key: the rows with the least keys
    fault: tuple[int, str] | None  # the first row that cannot be used, and why


def take_census(request: Request) -> Census:
    tasks: Tasks = dict(request.frame.__dask_graph__())
    name = f"tocher-census-{request.token}"
    reader = partial(count_rows, request.names, request.slots, request.drop_missing)
    keys = []
    for index, partition in enumerate(request.frame.__dask_keys__()):
        keys.append((name, 0, index))
        tasks[keys[-1]] = (partial(reader, index), partition)
    census: Census = Delayed(reduce(tasks, name, join, keys), tasks).compute()
    if census.fault:
        raise ValueError("row {}: {}".format(*census.fault))
    return census


def count_rows(
    names: tuple[Any, ...],
    slots: tuple[tuple[int, ...], ...],
    drop_missing: bool,
    index: int,
    partition: Any,
) -> Census:
    table = table_of(partition, names, 0)
    if drop_missing:
        table = having(table, (0, 1))
    fault = _first_fault(table, names, drop_missing)
    table = table[:0] if fault else table
    counts, extents = np.zeros(len(slots), np.int64), np.empty((len(slots), 4))
    extremes = np.full((len(slots), 2, table.shape[1]), np.nan)
    for column, places in enumerate(slots):
        rows = having(table, places)
        counts[column], extents[column] = len(rows), extent_of(rows[:, 0], rows[:, 1])
        if len(rows):
            extremes[column] = rows[[rows[:, places[0]].argmin(), rows[:, places[0]].argmax()]]
    keys = np.random.default_rng(index).random(len(table))
    return Census(
        np.array([len(partition)]),
        np.array([len(table)]),
        extent_of(table[:, 0], table[:, 1])[None],
        counts,
        extents,
        extremes,
        _least_keys(np.column_stack([table[:, :2], keys])),
        fault,
    )


def _first_fault(
    table: Floats, names: tuple[Any, ...], drop_missing: bool
) -> tuple[int, str] | None:
    size = np.abs(table)
    bad = size > _core.MAX_MAGNITUDE if drop_missing else ~(size <= _core.MAX_MAGNITUDE)
    if not bad.any():
        return None
    row, place = divmod(int(bad.argmax()), table.shape[1])
    number, name = table[row, place], excerpt(names[place - (place > ROW)])
    cause = (
        'missing (NaN); missing="drop" leaves such rows out'
        if np.isnan(number)
        else f"{number:g}, but must be finite and at most {_core.MAX_MAGNITUDE:g} in magnitude"
    )
    return int(table[row, ROW]), f"{name} is {cause}"


def _least_keys(sample: Floats) -> Floats:
    if len(sample) <= SAMPLE_SIZE:
        return sample
    return sample.take(np.argpartition(sample[:, 2], SAMPLE_SIZE)[:SAMPLE_SIZE], axis=0)


def join(parts: list[Census]) -> Census:
    starts = np.cumsum([0] + [part.sizes.sum() for part in parts[:-1]])
    extremes = np.stack([part.extremes for part in parts])
    extremes[..., ROW] += starts[:, None, None]
    columns = np.arange(extremes.shape[1])
    values = extremes[:, columns, :, DATA + columns] * (1, -1)
    best = np.where(np.isnan(values), np.inf, values).argmin(axis=1)
    extents = np.stack([part.extents for part in parts])
    faults = [
        (int(start) + p.fault[0], p.fault[1])
        for start, p in zip(starts, parts, strict=True)
        if p.fault
    ]
    return Census(
        np.concatenate([part.sizes for part in parts]),
        np.concatenate([part.placed for part in parts]),
        np.concatenate([part.spans for part in parts]),
        np.sum([part.counts for part in parts], axis=0),
        np.where([True, False, True, False], extents.min(axis=0), extents.max(axis=0)),
        extremes[best, columns[:, None], [0, 1]],
        _least_keys(np.concatenate([part.sample for part in parts])),
        faults[0] if faults else None,
    )
