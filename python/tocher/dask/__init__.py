"""Grids from more points than one machine holds, on Dask.

cells = tocher.dask.grid(dask.dataframe.read_parquet("soundings"), x, y, upper=0)
cells.to_zarr("depth.zarr")
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

try:
    import dask.array
    import dask.dataframe
except ImportError as error:
    raise ImportError('tocher.dask needs Dask: pip install "tocher[dask]"') from error

import numpy as np
from dask.array.core import normalize_chunks
from dask.base import tokenize
from numpy.typing import ArrayLike

from .._arrays import Floats, axis, excerpt
from .._fit import fit
from ._census import take_census
from ._graph import Job
from ._request import read_request

__all__ = ["grid", "methods"]


def grid(
    frame: dask.dataframe.DataFrame,
    x: ArrayLike,
    y: ArrayLike,
    columns: Sequence[Any] = ("x", "y", "z"),
    chunks: Any = 1024,
    *,
    field: str = "value",
    tile_rows: int | None = None,
    **fit_keywords: Any,
) -> dask.array.Array:
    """`tocher.fit(points, values, **fit_keywords).grid(x, y, field=field)`, as a lazy Dask array.

    columns: the names of x, y and the values. With k > 1 values the shape is (len(y), len(x), k).
    chunks: of the result's first two axes, in any form that Dask takes.
    tile_rows: about how many rows one task fits. It sets the memory used, and not the result.
        The default is at most 500,000.
    fit_keywords: those of `tocher.fit`. `gradients` names two columns and `hessians` three (dxx,
        dxy, dyy), for each value in turn. `threads` is for each task, and is 1 by default.

    This call reads the frame once, to check it and to lay out the tiles. Computing the array reads
    it again. Options that cannot be honoured in tiles raise ValueError before anything is read.
    """
    request = read_request(frame, columns, tile_rows, fit_keywords)
    xs, ys = axis(x, "x").copy(), axis(y, "y").copy()
    _check_grid(xs, ys, field)
    sizes = _chunk_sizes(chunks, (len(ys), len(xs)))
    column_axis = ((request.value_count,),) if request.value_count > 1 else ()
    if xs.size == 0 or ys.size == 0:
        shape = (len(ys), len(xs), *(size for (size,) in column_axis))
        empty: dask.array.Array = dask.array.empty(shape, chunks=sizes + column_axis)
        return empty
    census = take_census(request)
    job = Job(request, census, tokenize(request.token, census, xs, ys, sizes, field), (xs, ys))
    name = job.add_grid(xs, ys, sizes, field)
    meta = np.empty((0,) * (2 + len(column_axis)))
    return dask.array.Array(job.tasks, name, sizes + column_axis, meta=meta)


def methods(
    frame: dask.dataframe.DataFrame,
    columns: Sequence[Any] = ("x", "y", "z"),
    *,
    tile_rows: int | None = None,
    **fit_keywords: Any,
) -> dict[str, Any]:
    """The "scheme" and "slopes" that `grid` uses, as in `Surface.info`, to report or to pin them.

    It computes at once, and costs about as much as a grid.
    """
    request = read_request(frame, columns, tile_rows, fit_keywords)
    census = take_census(request)
    chosen = Job(request, census, tokenize(request.token, census), None).compute_methods()
    return {
        key: [each[key] for each in chosen] if len(chosen) > 1 else chosen[0][key]
        for key in ("scheme", "slopes")
    }


def _check_grid(x: Floats, y: Floats, field: str) -> None:
    """Has the library judge the whole axes, of which a tile sees only a part."""
    plane = fit([[0, 0], [1, 0], [0, 1]], [0, 0, 0], scheme="linear")
    plane.grid(x, y[:1], field=field)
    plane.grid(x[:1], y, field=field)


def _chunk_sizes(chunks: Any, shape: tuple[int, int]) -> tuple[tuple[int, ...], ...]:
    try:
        sizes: tuple[tuple[int, ...], ...] = normalize_chunks(chunks, shape, dtype=np.float64)
        if all(shape) and min(map(min, sizes)) < 1:
            raise ValueError("a chunk would be empty")
    except (TypeError, ValueError, ZeroDivisionError) as error:
        raise ValueError(
            f"chunks={excerpt(chunks)} cannot divide a grid of shape {shape}: {str(error)[:120]}"
        ) from None
    return sizes
