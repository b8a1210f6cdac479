"""Triangulations, and queries located in them."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, Integers, flag, point_array, positions, read_only, real_number
from ._calls import QUIET, thread_count, warn
from ._options import FitOptions, name_of


class _Delaunay(Protocol):
    @property
    def simplices(self) -> Any: ...


class _Triangulation(Protocol):
    def get_masked_triangles(self) -> Any: ...


Points: TypeAlias = ArrayLike | _Delaunay | _Triangulation


def is_delaunay(given: object) -> bool:
    return hasattr(given, "simplices") and hasattr(given, "coplanar")


class Mesh:
    """Triangles over points, to be shared by any number of surfaces. It never changes.

    points: (n, 2), a SciPy `Delaunay` or a Matplotlib `Triangulation` (less its masked triangles).
    triangles: (m, 3) rows of `points`, in place of Delaunay's. Holes are allowed.
    max_edge: drop the triangles that have a longer side.
    rescale: measure distances as if the bounding box were a square.
    missing: "error" or "drop", for a row with a NaN or masked coordinate.
    threads: at most so many, here and in fits on this mesh. The default is one per processor.
    """

    def __init__(
        self,
        points: Points,
        triangles: ArrayLike | None = None,
        *,
        max_edge: float | None = None,
        rescale: bool = False,
        missing: str = "error",
        threads: int | None = None,
    ) -> None:
        self._threads = thread_count(threads)
        self._axis_names = _axis_names(points)
        call = (self._threads, warn)
        longest = math.inf if max_edge is None else real_number(max_edge, "max_edge")
        options = (longest, flag(rescale, "rescale"), name_of(missing, "missing"))
        if is_delaunay(points):
            _refuse_second_triangles(triangles)
            self._handle = _from_delaunay(call, points, options)
            return
        source: Any = points
        if hasattr(source, "get_masked_triangles"):
            _refuse_second_triangles(triangles)
            points, triangles = positions(source.x, source.y), source.get_masked_triangles()
        rows = None if triangles is None else _triangle_array(triangles)
        self._handle = _core.mesh_create(call, point_array(points), rows, *options)

    @classmethod
    def _of(cls, surface: _core._Surface, threads: int) -> Self:
        mesh = cls.__new__(cls)
        mesh._adopt(surface, threads)
        return mesh

    def _adopt(self, surface: _core._Surface, threads: int) -> None:
        self._handle = _core.surface_mesh(surface)
        self._threads = threads
        x, y = _core.surface_label(surface, "x"), _core.surface_label(surface, "y")
        self._axis_names = (x, y) if x and y else None

    def _labels(self) -> tuple[str, ...]:
        return ("x", self._axis_names[0], "y", self._axis_names[1]) if self._axis_names else ()

    @property
    def _rows(self) -> int:
        return _core.mesh_counts(self._handle)[0]

    @cached_property
    def points(self) -> Floats:
        """The positions (n, 2), in the caller's rows; NaN for a dropped row. Read-only."""
        points = np.empty((self._rows, 2))
        _core.mesh_points(QUIET, self._handle, points)
        return read_only(points)

    @cached_property
    def triangles(self) -> Integers:
        """Rows of `points` (m, 3), anticlockwise. A repeated point goes by its first row."""
        triangles = np.empty((_core.mesh_counts(self._handle)[2], 3), np.int64)
        _core.mesh_triangles(QUIET, self._handle, triangles)
        return read_only(triangles)

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """The points' bounding box: west, east, south, north."""
        return _core.mesh_extent(self._handle)

    def locate(
        self, xy: ArrayLike, y: ArrayLike | None = None, *, threads: int | None = None
    ) -> Places:
        """Finds the triangles of positions (..., 2), or x and y, once for many surfaces."""
        places = Places.__new__(Places)
        places._locate(self, positions(xy, y).copy(), thread_count(threads, self._threads))
        return places

    def nearest(
        self, xy: ArrayLike, y: ArrayLike | None = None, *, threads: int | None = None
    ) -> Integers:
        """The row nearest to each position, inside the domain or not; -1 if it is not finite."""
        queries = positions(xy, y)
        rows = np.empty(queries.shape[:-1], np.int64)
        call = (thread_count(threads, self._threads), warn)
        _core.mesh_nearest(call, self._handle, queries, rows)
        return rows

    def __getstate__(self) -> tuple[bytes, int]:
        # A flat surface carries its mesh in the one versioned, checksummed format.
        options = FitOptions(scheme="linear", labels=self._labels())
        call = (self._threads, None)
        flat = _core.fit(call, self._handle, np.zeros(self._rows), options)
        return _core.surface_write(call, flat), self._threads

    def __setstate__(self, state: tuple[bytes, int]) -> None:
        saved, threads = state
        self._adopt(_core.surface_read((threads, None), saved), threads)

    def __repr__(self) -> str:
        _, points, triangles = _core.mesh_counts(self._handle)
        return f"<tocher.Mesh: {points} points, {triangles} triangles>"


class Places:
    """Positions whose triangles are known, from `Mesh.locate`. Surfaces take them as queries."""

    def __init__(self) -> None:
        raise TypeError("Places come from Mesh.locate")

    def _locate(self, mesh: Mesh, queries: Floats, threads: int) -> None:
        self._mesh = mesh
        self._queries = queries
        self._handle = _core.mesh_locate((threads, warn), mesh._handle, queries)

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the positions, without their last axis."""
        return self._queries.shape[:-1]

    @cached_property
    def triangles(self) -> Integers:
        """Each position's index in `Mesh.triangles`, or -1 outside the domain. Read-only."""
        triangles = np.empty(self.shape, np.int64)
        _core.places_triangles(QUIET, self._handle, triangles)
        return read_only(triangles)

    def __getstate__(self) -> tuple[Mesh, tuple[int, ...], bytes]:
        return self._mesh, self.shape, self._queries.astype("<f8", copy=False).tobytes()

    def __setstate__(self, state: tuple[Mesh, tuple[int, ...], bytes]) -> None:
        mesh, shape, pairs = state
        queries = np.frombuffer(pairs, "<f8").reshape(*shape, 2)
        self._locate(mesh, positions(queries, None), mesh._threads)

    def __repr__(self) -> str:
        return f"<tocher.Places of shape {self.shape}>"


def _axis_names(points: object) -> tuple[str, str] | None:
    names = tuple(getattr(points, "columns", ()))
    if len(names) == 2 and all(isinstance(name, str) and name for name in names):
        return names[0], names[1]
    return None


def _refuse_second_triangles(triangles: object) -> None:
    if triangles is not None:
        raise ValueError("triangles cannot be given together with a triangulation")


def _triangle_array(given: ArrayLike) -> Integers:
    triangles = np.asarray(given)
    if triangles.ndim != 2 or triangles.shape[1] != 3 or len(triangles) == 0:
        raise ValueError(f"triangles must have shape (m, 3) with m > 0, not {triangles.shape}")
    if triangles.dtype.kind not in "iu" or np.ma.is_masked(given):
        raise ValueError(f"triangles must be integers with none masked, not {triangles.dtype}")
    return np.require(triangles, np.int64, ["C", "A"])


def _from_delaunay(
    call: _core._Call, delaunay: Any, options: tuple[float, bool, str | None]
) -> _core._Mesh:
    """Keeps Qhull's triangles, and so its choices among ties, unless they are unsound."""
    points = point_array(delaunay.points)
    left_out, _, nearest = delaunay.coplanar.T
    if np.any(points[left_out] != points[np.minimum(nearest, len(points) - 1)]):
        fault = "it leaves points out"
    else:
        try:
            return _core.mesh_create(call, points, _triangle_array(delaunay.simplices), *options)
        except ValueError as error:
            fault = str(error)
    mesh = _core.mesh_create(call, points, None, *options)
    warn(f"the points were triangulated again, as the Delaunay object is unsound: {fault}")
    return mesh
