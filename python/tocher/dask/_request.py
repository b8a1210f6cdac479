"""What was asked for, checked before anything is read."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import dask.dataframe
import numpy as np
from dask.base import tokenize

from .. import _core
from .._arrays import excerpt, flag, real_number, whole_number
from .._calls import QUIET, thread_count
from .._fit import fit
from .._mesh import Mesh
from .._options import FitOptions, fit_options
from ._tables import DATA


class Settings(NamedTuple):
    """What every task of a job is told."""

    options: FitOptions
    max_edge: float
    rescale: bool
    threads: int
    rings: int


class Request(NamedTuple):
    frame: dask.dataframe.DataFrame
    names: tuple[Any, ...]  # x, y, then the columns of a table from DATA on
    slots: tuple[tuple[int, ...], ...]  # for each value: its place in a table, and its derivatives'
    drop_missing: bool
    tile_rows: int | None
    settings: Settings
    token: str

    @property
    def value_count(self) -> int:
        return len(self.slots)


def read_request(
    frame: dask.dataframe.DataFrame,
    columns: Sequence[Any],
    tile_rows: int | None,
    keywords: dict[str, Any],
) -> Request:
    if not isinstance(frame, dask.dataframe.DataFrame):
        raise ValueError(
            f"frame must be a Dask DataFrame, not {type(frame).__name__}; "
            "dask.dataframe.from_pandas makes one, and tocher.fit takes arrays"
        )
    known = inspect.signature(fit).parameters.keys() - {"points", "values"}
    if unknown := keywords.keys() - known:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    keywords = dict(keywords)
    if keywords.pop("crs", None) is not None:
        raise ValueError("a Dask array has no place for crs; give it to the xarray object instead")
    names = _names(columns, "columns")
    count = len(names) - 2
    if count < 1:
        raise ValueError(f"columns must name x, y and at least one value, not {excerpt(columns)}")
    slots = [[DATA + column] for column in range(count)]
    for option, width, shape in ("gradients", 2, (2,)), ("hessians", 3, (2, 2)):
        if keywords.get(option) is None:
            continue
        more = _names(keywords[option], option)
        if len(more) != width * count:
            raise ValueError(f"{option} must name {width} columns for each value, not {len(more)}")
        for place in range(len(more)):
            slots[place // width].append(DATA + len(names) - 2 + place)
        names += more
        keywords[option] = np.zeros((0, count, *shape))
    _check_columns(frame, names)
    settings, drop_missing = _settings(keywords, count)
    rows = None if tile_rows is None else whole_number(tile_rows, "tile_rows", 16, sys.maxsize)
    frame = frame[list(dict.fromkeys(names))].optimize()
    token = tokenize(frame, names, rows, drop_missing, settings)
    return Request(frame, names, tuple(map(tuple, slots)), drop_missing, rows, settings, token)


def _names(given: Any, option: str) -> tuple[Any, ...]:
    """From a sequence of column names, or one of lists of them."""
    if not isinstance(given, list | tuple) and getattr(given, "ndim", 0) != 1:
        raise ValueError(f"{option} must be a list of the frame's columns, not {excerpt(given)}")
    return tuple(
        name for each in given for name in (each if isinstance(each, list | tuple) else [each])
    )


def _check_columns(frame: dask.dataframe.DataFrame, names: tuple[Any, ...]) -> None:
    present = list(frame.columns)
    for name in names:
        if present.count(name) != 1:
            listed = ", ".join(map(excerpt, present[:12])) + (", ..." if present[12:] else "")
            fault = "several columns" if name in present else "no column"
            raise ValueError(f"the frame has {fault} {excerpt(name)}; its columns are {listed}")
        if (dtype := frame.dtypes.iloc[present.index(name)]).kind not in "biuf":
            raise ValueError(f"column {excerpt(name)} must hold real numbers, not {dtype}")


def _settings(keywords: dict[str, Any], count: int) -> tuple[Settings, bool]:
    max_edge, threads = keywords.pop("max_edge", None), keywords.pop("threads", None)
    longest = math.inf if max_edge is None else real_number(max_edge, "max_edge")
    rescale = flag(keywords.pop("rescale", False), "rescale")
    missing = keywords.pop("missing", "error")
    # The library judges the mesh's options on a triangle that passes them.
    size = 1 if not 0 < longest < 2 else longest / 2
    Mesh(size * np.eye(3, 2), max_edge=longest, missing=missing)
    options = fit_options((0, count), **keywords)
    rings, _ = _core.tile_plan(QUIET, options, count)
    return Settings(options, longest, rescale, thread_count(threads, 1), rings), missing == "drop"
