"""What passes between tasks, and the graphs that they are in."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Floats

# Rows travel as a *table* of doubles: x, y, the row's number in the frame, then the other columns.
ROW, DATA = 2, 3

Key: TypeAlias = Any
Tasks: TypeAlias = dict[Key, Any]

FAN_IN = 8


def table_of(partition: Any, names: tuple[Any, ...], first_row: int) -> Floats:
    table = np.empty((len(partition), len(names) + 1))
    table[:, ROW] = np.arange(first_row, first_row + len(partition))
    for place, name in zip((0, 1, *range(DATA, len(names) + 1)), names, strict=True):
        table[:, place] = partition[name].to_numpy(dtype=np.float64, na_value=np.nan)
    return table


def having(table: Floats, places: Iterable[int]) -> Floats:
    """The rows with a number in each of these places."""
    lacking = np.zeros(len(table), bool)
    for place in places:
        lacking |= np.isnan(table[:, place])
    return table.compress(~lacking, axis=0) if lacking.any() else table


def reduce(tasks: Tasks, name: str, join: Callable[[list[Any]], Any], keys: list[Key]) -> Key:
    """Adds a tree of tasks that joins neighbours until one is left."""
    level = 0
    while len(keys) > 1:
        level += 1
        runs = [keys[start : start + FAN_IN] for start in range(0, len(keys), FAN_IN)]
        keys = [(name, level, index) for index in range(len(runs))]
        tasks.update((key, (join, run)) for key, run in zip(keys, runs, strict=True))
    return keys[0]
