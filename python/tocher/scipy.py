"""SciPy's interpolators for scattered points in the plane, on Tocher's library.

    from tocher.scipy import griddata    # in place of scipy.interpolate

The signatures and results are SciPy's. The cubic ones also take `lower` and `upper`.
"""

from __future__ import annotations

import math
import sys
from functools import cached_property
from types import GenericAlias
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import (
    Floats,
    Integers,
    excerpt,
    floats,
    point_array,
    positions,
    read_only,
    real_number,
)
from ._calls import QUIET, warn
from ._extras import optional_module
from ._fit import fit
from ._mesh import Mesh, Points, is_delaunay
from ._options import INT_MAX, Bound

__all__ = ["CloughTocher2DInterpolator", "LinearNDInterpolator", "griddata"]

_Coordinates: TypeAlias = ArrayLike | tuple[ArrayLike, ...]

# SciPy lets a barycentric coordinate fall to -100 epsilon, which enlarges a triangle by this share.
_ENLARGEMENT = 300 * sys.float_info.epsilon


class _Interpolator:
    """One surface with a column for each real component of the values, and NaN outside."""

    def __init__(
        self,
        points: Points | _Coordinates,
        values: ArrayLike,
        fill_value: complex,
        rescale: bool,
        options: dict[str, Any],
    ) -> None:
        source: Any = points
        if given_triangles := is_delaunay(source):
            if rescale:
                raise ValueError("rescale cannot be used with a Delaunay triangulation as points")
            self.tri = source
        coordinates = _coordinates(source.points if given_triangles else source)
        if coordinates.shape[1:] != (2,):
            raise ValueError(f"the points must be 2-D, of shape (n, 2), not {coordinates.shape}")
        try:
            mesh = Mesh(source if given_triangles else coordinates, rescale=bool(rescale))
        except ValueError as error:
            raise _triangulation_error(str(error)) from None
        self.scale: Floats | None = None
        if rescale:
            self.offset = coordinates.mean(axis=0)
            self.scale = np.ptp(coordinates, axis=0)
        self._options = options
        self._lent: dict[str, tuple[NDArray[Any], bytes]] = {}
        data = _values(values, len(coordinates))
        self.values_shape = data.shape[1:]
        self._fit(mesh, data)
        self.fill_value = complex(fill_value) if self.is_complex else float(fill_value)  # type: ignore[arg-type]

    def __getstate__(self) -> dict[str, Any]:
        self._adopt_edits()
        return vars(self) | {"_lent": {}}

    def __class_getitem__(cls, item: Any) -> GenericAlias:
        return GenericAlias(cls, item)

    def _fit(self, mesh: Mesh, data: NDArray[Any], gradients: Floats | None = None) -> None:
        table = data.reshape(len(data), math.prod(self.values_shape)).copy()
        is_complex = table.dtype.kind == "c"
        options = self._options
        if is_complex and not (options.get("lower") is None and options.get("upper") is None):
            raise ValueError("complex values cannot have bounds")
        columns = table.view(np.float64) if table.size else np.zeros((len(table), 1))
        unknown = None
        if not np.isfinite(table).all():
            unknown = ~np.isfinite(table).repeat(1 + is_complex, axis=1)
            columns, unknown = self._stand_in(columns, unknown)
        if gradients is not None:
            options = options | {"slopes": None, "slope_tolerance": None, "slope_iterations": None}
        self._surface = fit(mesh, columns, gradients=gradients, **options)
        self._unknown, self._values, self.is_complex = unknown, table, is_complex

    def _stand_in(
        self, columns: Floats, unknown: NDArray[np.bool_]
    ) -> tuple[Floats, NDArray[np.bool_]]:
        """Finite columns to fit, and the rows whose triangles are to give NaN in each."""
        return np.where(unknown, 0.0, columns), unknown

    def _lend(self, name: str, array: NDArray[Any]) -> NDArray[Any]:
        """SciPy's arrays may be edited in place, so this one is watched from now on."""
        if name in self._lent:
            lent = self._lent[name][0]
            if lent.dtype == array.dtype:
                lent[...] = array
                array = lent
        self._lent[name] = array, array.tobytes()
        return array

    def _adopt_edits(self) -> None:
        edited = {k: now.copy() for k, (now, then) in self._lent.items() if now.tobytes() != then}
        for name in sorted(edited, reverse=True):  # the values first, as they reset the gradients
            setattr(self, name, edited[name])

    @property
    def points(self) -> Floats:
        """The points (n, 2), rescaled if that was asked for."""
        points = self._surface.mesh.points
        return points if self.scale is None else read_only((points - self.offset) / self.scale)

    @cached_property
    def tri(self) -> Any:
        """The `Delaunay` that was given; otherwise SciPy makes one when this is first read."""
        return optional_module("scipy.spatial", "the attribute tri").Delaunay(self.points)

    @property
    def values(self) -> NDArray[Any]:
        """The values (n, k). Editing or assigning them fits again on the same triangles."""
        if "values" not in self._lent:
            self._lend("values", self._values.copy())
        return self._lent["values"][0]

    @values.setter
    def values(self, values: ArrayLike) -> None:
        data = _values(values, len(self._values))
        if data.size != self._values.size:
            raise ValueError(f"values must have shape {self._values.shape}, not {data.shape}")
        self._fit(self._surface.mesh, data)
        if "values" in self._lent:
            self._lend("values", self._values.copy())

    def __call__(self, *args: _Coordinates, simplex_tolerance: float = 1.0) -> NDArray[Any]:
        """The values at positions (..., 2), or at x and y that broadcast together.

        Raising `simplex_tolerance` takes in positions that are slightly outside the hull.
        """
        _check_simplex_tolerance(simplex_tolerance)
        xi = _queries(args)
        if self._lent:
            self._adopt_edits()
        queries = xi.reshape(-1, 2)
        results = self._surface(queries)
        if simplex_tolerance > 1:
            centre = self._surface.mesh.points.mean(axis=0)
            drawn_in = centre + (queries - centre) / (1 + _ENLARGEMENT * simplex_tolerance)
            queries = np.where(np.isnan(results[:, :1]), drawn_in, queries)
            results = self._surface(queries)
        outside = np.isnan(results[:, 0])
        if self._unknown is not None:
            mesh = self._surface.mesh
            corners = mesh.triangles[mesh.locate(queries).triangles]
            results[self._unknown[corners].any(axis=1)] = np.nan
        typed = self._typed(results)
        typed[outside] = self.fill_value
        return typed.reshape(xi.shape[:-1] + self.values_shape)

    def _typed(self, columns: Floats) -> NDArray[Any]:
        """Results for the surface's columns, on the last axis, as results for the values'."""
        return (
            columns.view(self._values.dtype)
            if self._values.size
            else columns[..., :0].astype(self._values.dtype)
        )


class LinearNDInterpolator(_Interpolator):
    """A plane over each Delaunay triangle, as `scipy.interpolate.LinearNDInterpolator`.

    Points in more than two dimensions give SciPy's own interpolator.
    """

    def __new__(cls, *args: Any, **keywords: Any) -> Any:
        points = args[0] if args else keywords.get("points")
        if cls is LinearNDInterpolator and points is not None and _dimensions(points) > 2:
            return _scipy(points).LinearNDInterpolator(*args, **keywords)
        return super().__new__(cls)

    def __init__(
        self,
        points: Points | _Coordinates,
        values: ArrayLike,
        fill_value: complex = np.nan,
        rescale: bool = False,
    ) -> None:
        super().__init__(points, values, fill_value, rescale, {"scheme": "linear"})


class CloughTocher2DInterpolator(_Interpolator):
    """A smooth piecewise cubic, as `scipy.interpolate.CloughTocher2DInterpolator`.

    `tol` and `maxiter` end the search for the gradients. `lower` and `upper` are as in
    `tocher.fit`: the surface stays within them and is still smooth.
    """

    def __init__(
        self,
        points: Points | _Coordinates,
        values: ArrayLike,
        fill_value: complex = np.nan,
        tol: float = 1e-6,
        maxiter: int = 400,
        rescale: bool = False,
        *,
        lower: Bound = None,
        upper: Bound = None,
    ) -> None:
        if not (real_number(tol, "tol") >= 0 and real_number(maxiter, "maxiter") >= 1):
            raise ValueError("tol cannot be negative, and maxiter must be at least 1")
        options = {
            "scheme": "clough-tocher",
            "slopes": "global",
            "split": "centroid" if lower is None and upper is None else "incenter",
            "slope_tolerance": tol,
            "slope_iterations": int(min(maxiter, INT_MAX)),
            "lower": lower,
            "upper": upper,
        }
        super().__init__(points, values, fill_value, rescale, options)

    def _stand_in(
        self, columns: Floats, unknown: NDArray[np.bool_]
    ) -> tuple[Floats, NDArray[np.bool_]]:
        fault = f"the value of row {np.argwhere(unknown)[0, 0]} is not finite"
        remedy = 'tocher.fit with missing="drop" leaves such rows out'
        if self._options["split"] == "incenter":
            raise ValueError(f"{fault}, so the bounds cannot be kept; {remedy}")
        warn(f"{fault}, and every gradient depends on it, so the result is NaN; {remedy}")
        spoilt = np.broadcast_to(unknown.any(axis=0), unknown.shape)
        return super()._stand_in(columns, spoilt)

    def _fit(self, mesh: Mesh, data: NDArray[Any], gradients: Floats | None = None) -> None:
        super()._fit(mesh, data, gradients)
        if "grad" in self._lent:
            self._lend("grad", self._gradients())

    def _gradients(self) -> NDArray[Any]:
        gradients = self._surface.gradient(self._surface.mesh.points)
        if self._unknown is not None:
            gradients[self._unknown] = np.nan
        if self.scale is not None:
            gradients *= self.scale
        return self._typed(gradients.swapaxes(1, 2).copy()).swapaxes(1, 2).copy()

    @property
    def grad(self) -> NDArray[Any]:
        """The gradients (n, k, 2) at `points`. Editing or assigning them fits with them."""
        self._adopt_edits()
        if "grad" not in self._lent:
            self._lend("grad", self._gradients())
        return self._lent["grad"][0]

    @grad.setter
    def grad(self, grad: ArrayLike) -> None:
        given = _values(grad, len(self._values)).astype(self._values.dtype, casting="safe")
        if given.size != 2 * self._values.size or given.shape[-1] != 2:
            raise ValueError(f"grad must have shape {(*self._values.shape, 2)}, not {given.shape}")
        by_axis = given.reshape(len(given), -1, 2).swapaxes(1, 2).copy()
        gradients = by_axis.view(np.float64).swapaxes(1, 2)
        scale = 1 if self.scale is None else self.scale
        self._fit(self._surface.mesh, self._values, gradients / scale)


def griddata(
    points: _Coordinates,
    values: ArrayLike,
    xi: _Coordinates,
    method: str = "linear",
    fill_value: complex = np.nan,
    rescale: bool = False,
    simplex_tolerance: float = 1.0,
    *,
    lower: Bound = None,
    upper: Bound = None,
) -> NDArray[Any]:
    """Interpolates at `xi` by "linear", "cubic" or "nearest", as `scipy.interpolate.griddata`.

    "cubic" also takes `lower` and `upper`, as in `tocher.fit`. Points that are not 2-D go to SciPy.
    """
    _check_simplex_tolerance(simplex_tolerance)
    planar = _dimensions(points) == 2
    if (lower is not None or upper is not None) and not (planar and method == "cubic"):
        raise ValueError('lower and upper need method="cubic" and 2-D points')
    if not planar:
        theirs = _scipy(points).griddata
        # Only SciPy 1.18 and later have this argument.
        newer = {} if simplex_tolerance == 1 else {"simplex_tolerance": simplex_tolerance}
        results: NDArray[Any] = theirs(points, values, xi, method, fill_value, rescale, **newer)
        return results
    if method == "nearest":
        return _nearest(points, values, xi, rescale)
    interpolator: _Interpolator
    if method == "linear":
        interpolator = LinearNDInterpolator(points, values, fill_value, rescale)
    elif method == "cubic":
        interpolator = CloughTocher2DInterpolator(
            points, values, fill_value, rescale=rescale, lower=lower, upper=upper
        )
    else:
        raise ValueError(f'method must be "linear", "cubic" or "nearest", not {excerpt(method)}')
    return interpolator(xi, simplex_tolerance=simplex_tolerance)


def _nearest(points: Any, values: ArrayLike, xi: _Coordinates, rescale: bool) -> NDArray[Any]:
    sites = point_array(points.points if is_delaunay(points) else _coordinates(points))
    data, queries = _values(values, len(sites)), _queries((xi,))
    if len(sites) == 0:
        return np.full(queries.shape[:-1] + data.shape[1:], np.nan, data.dtype)
    if rescale:
        offset, scale = sites.mean(axis=0), np.ptp(sites, axis=0)
        scale[scale == 0] = 1
        sites, queries = (sites - offset) / scale, (queries - offset) / scale
    rows = _nearest_rows(sites, queries)
    results = np.asarray(data[rows])
    results[rows < 0] = np.nan
    # Alone among SciPy's methods, this one keeps the precision of complex values.
    return results.astype(np.asarray(values).dtype) if data.dtype.kind == "c" else results


def _nearest_rows(sites: Floats, queries: Floats) -> Integers:
    try:
        mesh = _core.mesh_create(QUIET, sites, None, math.inf, False, None)
    except ValueError:
        if not np.isfinite(sites).all():
            raise
        # Too few points, or all on one line: add three that are too far off to be the nearest.
        flat = queries.reshape(-1, 2)
        everything = np.concatenate([sites, flat[np.isfinite(flat).all(axis=1)]])
        reach = 8 * (np.abs(everything).max() or 1)
        guarded = np.concatenate([sites, [[-reach, -reach], [reach, -reach], [0, reach]]])
        mesh = _core.mesh_create(QUIET, guarded, None, math.inf, False, None)
    rows = np.empty(queries.shape[:-1], np.int64)
    _core.mesh_nearest(QUIET, mesh, queries, rows)
    return rows


def _triangulation_error(message: str) -> ValueError:
    """A ValueError that `except QhullError` catches too, if the program could have named that."""
    theirs = getattr(sys.modules.get("scipy.spatial"), "QhullError", RuntimeError)
    members = {"__reduce__": lambda error: (_triangulation_error, error.args)}
    error: ValueError = type("TriangulationError", (ValueError, theirs), members)(message)
    return error


def _dimensions(points: Any) -> int:
    if isinstance(points, tuple):
        return _dimensions(points[0]) if len(points) == 1 else len(points)
    shape = np.shape(points.points if is_delaunay(points) else points)
    return shape[-1] if len(shape) > 1 else 1


def _scipy(points: object) -> Any:
    purpose = f"Tocher interpolates in the plane; a {_dimensions(points)}-D problem"
    return optional_module("scipy.interpolate", purpose)


def _coordinates(given: Any, name: str = "points") -> Floats:
    """As SciPy reads them: a tuple holds an array for each axis, and anything else is (..., 2)."""
    if isinstance(given, tuple) and len(given) == 1:
        given = given[0]
    if not isinstance(given, tuple):
        return floats(_ticks(given), name)
    if len(given) != 2:
        raise ValueError(f"{name} must be 2-D, but there are {len(given)} arrays of coordinates")
    return positions(_ticks(given[0]), floats(_ticks(given[1]), "y"))


def _ticks(given: Any) -> Any:
    """SciPy takes dates and durations as counts of their unit."""
    if getattr(getattr(given, "dtype", None), "kind", None) not in ("M", "m"):
        return given
    times = np.asarray(given)
    return np.where(np.isnat(times), np.nan, times.astype(float)) if times.dtype != "O" else given


def _queries(args: tuple[_Coordinates, ...]) -> Floats:
    given = args[0] if len(args) == 1 else args
    xi = _coordinates(given, "xi")
    if xi.ndim == 1 and len(xi) % 2 == 0 and not isinstance(given, tuple):
        return xi.reshape(-1, 2)
    if xi.shape[-1:] != (2,):
        raise ValueError(f"number of dimensions in xi does not match x: its shape is {xi.shape}")
    return xi


def _values(given: ArrayLike, rows: int) -> NDArray[Any]:
    data: NDArray[Any]
    if np.iscomplexobj(given):
        data = np.ma.filled(np.ma.asarray(given, np.complex128), np.nan)
    else:
        data = floats(_ticks(given), "values")
    if data.shape[:1] != (rows,):
        raise ValueError(f"different number of values and points: {data.shape} and {rows}")
    return data


def _check_simplex_tolerance(simplex_tolerance: float) -> None:
    if not simplex_tolerance > 0:
        raise ValueError("simplex_tolerance must be positive")
