"""Fitting, comparing and listing the methods."""

from __future__ import annotations

import inspect
import itertools
import math
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, excerpt, floats, point_array, whole_number
from ._calls import thread_count, warn
from ._mesh import Mesh, Points
from ._options import INT_MAX, Bound, Names, fit_options
from ._surface import Surface


def fit(
    points: Points | Mesh,
    values: ArrayLike,
    *,
    scheme: Names = "auto",
    slopes: Names = "auto",
    lower: Bound = None,
    upper: Bound = None,
    bound_rule: str | None = None,
    split: str = "auto",
    gradients: ArrayLike | None = None,
    hessians: ArrayLike | None = None,
    duplicates: str = "mean",
    missing: str = "error",
    outside: float | str = math.nan,
    max_edge: float | None = None,
    rescale: bool = False,
    sweeps: int | str | None = None,
    slope_tolerance: float | None = None,
    slope_iterations: int | None = None,
    crs: str | None = None,
    threads: int | None = None,
) -> Surface:
    """Fits a surface through values (n,) or (n, k) at points (n, 2), or on a `Mesh`.

    scheme, slopes: a name from `schemes()`, or a list with one for each column. "auto" chooses by
        cross-validation, and `Surface.info` says what it chose.
    lower, upper: a number; "data", the column's least or greatest value; "local", that of the
        neighbouring points; or a polynomial, as text such as "0.2 + 0.1*x - x^2*y" or as the
        coefficients that `numpy.polynomial.polynomial.polyval2d` takes.
    bound_rule: how the bounds are kept; by default the scheme's own way.
    split: "auto", "centroid" or "incenter".
    gradients, hessians: the values' shape followed by (2,) or (2, 2), in place of estimates.
    duplicates: "mean" (with a warning), "median", "min", "max", "first", "last" or "error".
    missing: "error", or "drop" a NaN or masked entry's row for the columns that lack it.
    outside: beyond the domain, a number, "nearest" or "linear".
    max_edge, rescale: as for `Mesh`.
    sweeps: the length of a faired scheme's last stage, or "limit".
    slope_tolerance, slope_iterations: where the "global" slopes stop; by default at rounding.
    crs: the coordinate reference system as text. It is only kept, for files and xarray.
    threads: at most so many, here and when evaluating. The default is one per processor.

    Bad input raises ValueError. The surface keeps no reference to the arrays.
    """
    data = floats(values, "values")
    if data.ndim not in (1, 2) or data.shape[1:] == (0,):
        raise ValueError(f"values must have shape (n,) or (n, k) with k > 0, not {data.shape}")
    options = fit_options(
        data.shape,
        scheme=scheme,
        slopes=slopes,
        lower=lower,
        upper=upper,
        bound_rule=bound_rule,
        split=split,
        gradients=gradients,
        hessians=hessians,
        duplicates=duplicates,
        missing=missing,
        outside=outside,
        sweeps=sweeps,
        slope_tolerance=slope_tolerance,
        slope_iterations=slope_iterations,
    )
    mesh = _mesh_for(points, len(data), max_edge, rescale, missing, threads)
    if labels := mesh._labels() + _labels(values, data, crs):
        options = options._replace(labels=labels)
    count = thread_count(threads, mesh._threads)
    return Surface._of(_core.fit((count, warn), mesh._handle, data, options), count, mesh)


def compare(
    points: Points | Mesh,
    values: ArrayLike,
    *,
    truth: tuple[ArrayLike, ArrayLike] | None = None,
    folds: int = 10,
    max_edge: float | None = None,
    rescale: bool = False,
    missing: str = "error",
    threads: int | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Scores schemes and slopes on values (n,), and lists them with the least RMS error first.

    The errors come from cross-validation in `folds` parts, or from `truth`, a pair of points and
    their known values. The other keywords are `fit`'s: a named `scheme` or `slopes` narrows the
    candidates, and the rest apply to all that take them. "linear" is always among them.

    Each score has "scheme" and "slopes", to be passed to `fit`; "count"; "max_error",
    "mean_error", "rms_error" and "r2"; and "macro_jump", "mini_jump" and "c2_share".
    """
    if unknown := options.keys() - inspect.signature(fit_options).parameters.keys():
        raise TypeError(f"compare() got an unexpected keyword argument {min(unknown)!r}")
    data = floats(values, "values")
    if data.ndim != 1:
        raise ValueError(f"compare takes one column of values, (n,), not {data.shape}")
    truth_points, truth_values = (None, None) if truth is None else _truth(truth)
    parts = whole_number(folds, "folds", 2, INT_MAX)
    checked = fit_options(data.shape, missing=missing, **options)
    mesh = _mesh_for(points, len(data), max_edge, rescale, missing, threads)
    call = (thread_count(threads, mesh._threads), warn)
    return _core.compare(call, mesh._handle, data, checked, parts, truth_points, truth_values)


def schemes() -> dict[str, list[dict[str, Any]]]:
    """The "schemes", "slopes" and "bound_rules", each with its "name", "summary" and properties."""
    kinds = ("schemes", "slopes", "bound_rules")
    return {name: _methods(kind) for kind, name in enumerate(kinds)}


def _methods(kind: int) -> list[dict[str, Any]]:
    indices = itertools.count()
    return list(iter(lambda: _core.method_at(kind, next(indices)), None))


def _mesh_for(
    points: Points | Mesh,
    rows: int,
    max_edge: float | None,
    rescale: bool,
    missing: str,
    threads: int | None,
) -> Mesh:
    if not isinstance(points, Mesh):
        points = Mesh(points, max_edge=max_edge, rescale=rescale, missing=missing, threads=threads)
    elif max_edge is not None or rescale:
        name = "rescale" if rescale else "max_edge"
        raise ValueError(f"{name} belongs to the mesh: pass it to tocher.Mesh")
    if points._rows != rows:
        raise ValueError(f"there are {points._rows} rows of points but {rows} of values")
    return points


def _labels(values: object, data: Floats, crs: str | None) -> tuple[str, ...]:
    """Keys and texts in turn. The names are those of a pandas or xarray object."""
    labels = ["column_axis", "1"] if data.shape[1:] == (1,) else []
    names = [getattr(values, "name", None)] if data.ndim == 1 else getattr(values, "columns", ())
    for column, name in enumerate(names):
        if isinstance(name, str):
            labels += f"column.{column}", name
    if crs is not None:
        if not isinstance(crs, str):
            raise ValueError(f'crs must be text, such as "EPSG:4326" or WKT, not {excerpt(crs)}')
        labels += "crs", crs
    return tuple(labels)


def _truth(truth: tuple[ArrayLike, ArrayLike]) -> tuple[Floats, Floats]:
    if not isinstance(truth, tuple | list) or len(truth) != 2:
        raise ValueError("truth must be a pair: (points, values)")
    points, values = point_array(truth[0], "truth's points"), floats(truth[1], "truth's values")
    if values.shape != (len(points),) or len(points) == 0:
        raise ValueError(
            f"truth needs points (m, 2) and values (m,) with m > 0, not {points.shape} "
            f"and {values.shape}"
        )
    return points, values
