"""A fitted surface."""

from __future__ import annotations

import copy
import itertools
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _extras
from ._arrays import Floats, axis, excerpt, floats, positions, real_number, whole_number
from ._calls import thread_count, warn
from ._mesh import Mesh, Places

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage
    from xarray import DataArray

FilePath: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_FIELDS = {
    name: bytes([code])
    for code, name in enumerate(itertools.takewhile(bool, map(_core.field_name, itertools.count())))
}
_GRADIENT = _FIELDS["dx"] + _FIELDS["dy"]
_HESSIAN = _FIELDS["dxx"] + 2 * _FIELDS["dxy"] + _FIELDS["dyy"]


class Contour(NamedTuple):
    """One joined line, with higher ground on its left. A closed one ends where it starts."""

    level: float
    points: Floats
    closed: bool


class Surface:
    """A function of x and y, from `fit` or `load`. It never changes, so threads may share it.

    Positions are an array (..., 2), x and y that broadcast together, or `Places`. If the values
    had k columns, an axis of k follows the positions' axes in every result. A `field` is "value",
    "dx", "dy", "dxx", "dxy", "dyy", "slope", "aspect", "gaussian-curvature" or "mean-curvature".
    `threads` overrides the number that the surface was made with.
    """

    def __init__(self) -> None:
        raise TypeError("a Surface comes from tocher.fit or tocher.load")

    @classmethod
    def _of(cls, handle: _core._Surface, threads: int, mesh: Mesh | None = None) -> Self:
        surface = cls.__new__(cls)
        surface._adopt(handle, threads, mesh)
        return surface

    def _adopt(self, handle: _core._Surface, threads: int, mesh: Mesh | None = None) -> None:
        self._handle = handle
        self._threads = threads
        self._mesh = mesh or Mesh._of(handle, threads)
        self._columns = _core.surface_columns(handle)
        has_axis = self._columns > 1 or _core.surface_label(handle, "column_axis") == "1"
        self._column_axis = (self._columns,) if has_axis else ()

    def _call(self, threads: int | None = None) -> _core._Call:
        return thread_count(threads, self._threads), warn

    def _evaluate(
        self,
        xy: ArrayLike | Places,
        y: ArrayLike | None,
        fields: bytes,
        field_axes: tuple[int, ...],
        threads: int | None,
    ) -> Floats:
        where: Floats | _core._Places
        if isinstance(xy, Places):
            if y is not None:
                raise ValueError("y cannot be given together with Places")
            where, shape = xy._handle, xy.shape
        else:
            where = positions(xy, y)
            shape = where.shape[:-1]
        results = np.empty(shape + self._column_axis + field_axes)
        _core.evaluate(self._call(threads), self._handle, where, fields, results)
        return results

    def __call__(
        self,
        xy: ArrayLike | Places,
        y: ArrayLike | None = None,
        *,
        field: str = "value",
        threads: int | None = None,
    ) -> Floats:
        """The value, or another field, at each position: (...) or (..., k)."""
        return self._evaluate(xy, y, _field_code(field), (), threads)

    def gradient(
        self, xy: ArrayLike | Places, y: ArrayLike | None = None, *, threads: int | None = None
    ) -> Floats:
        """The first derivatives: (..., 2) or (..., k, 2)."""
        return self._evaluate(xy, y, _GRADIENT, (2,), threads)

    def hessian(
        self, xy: ArrayLike | Places, y: ArrayLike | None = None, *, threads: int | None = None
    ) -> Floats:
        """The second derivatives: (..., 2, 2) or (..., k, 2, 2)."""
        return self._evaluate(xy, y, _HESSIAN, (2, 2), threads)

    def grid(
        self, x: ArrayLike, y: ArrayLike, *, field: str = "value", threads: int | None = None
    ) -> Floats:
        """The field on a grid: (len(y), len(x)) or (len(y), len(x), k).

        Each axis rises or falls throughout, evenly or not. This is much faster than passing the
        grid's nodes as positions.
        """
        xs, ys, code = axis(x, "x"), axis(y, "y"), _field_code(field)[0]
        cells = np.empty((len(ys), len(xs), *self._column_axis))
        _core.grid(self._call(threads), self._handle, xs, ys, code, cells)
        return cells

    def to_xarray(
        self, x: ArrayLike, y: ArrayLike, *, field: str = "value", threads: int | None = None
    ) -> DataArray:
        """`grid` as a DataArray, with the coordinates, the data's names and the CRS."""
        return _extras.data_array(self, axis(x, "x"), axis(y, "y"), field, threads)

    def contours(
        self,
        levels: ArrayLike,
        *,
        column: int | str | None = None,
        tolerance: float | None = None,
        threads: int | None = None,
    ) -> list[Contour]:
        """The lines of each level in turn.

        Every vertex lies on its level, and the segments stay within about `tolerance` of the
        curve: by default 1e-4 of the extent. With several columns, give one's index or name.
        """
        heights = floats(levels, "levels")
        if heights.ndim > 1:
            raise ValueError(f"levels must be a number or 1-D, not of shape {heights.shape}")
        within = 0.0 if tolerance is None else real_number(tolerance, "tolerance")
        index = self._column_index(column)
        packed = np.frombuffer(
            _core.contour(self._call(threads), self._handle, index, heights, within)
        )
        lines, end = [], 0
        while end < len(packed):
            level, closed, count = packed[end : end + 3].tolist()
            start, end = end + 3, end + 3 + 2 * int(count)
            lines.append(Contour(level, packed[start:end].reshape(-1, 2).copy(), bool(closed)))
        return lines

    def plot(
        self,
        ax: Axes | None = None,
        *,
        field: str = "value",
        column: int | str | None = None,
        size: int = 800,
        points: bool | None = None,
        colorbar: bool = True,
        **imshow: Any,
    ) -> AxesImage:
        """Draws a map with Matplotlib, on `ax` or the current axes, and returns its image.

        `size` is the number of cells on the longer side. `points` marks the data, by default if
        there are at most 2,000. Other keywords, such as `cmap` and `vmin`, go to `imshow`.
        """
        cells = whole_number(size, "size", 1, 100_000)
        index = self._column_index(column)
        return _extras.plot(self, ax, field, index, cells, points, colorbar, imshow)

    def _column_index(self, column: int | str | None) -> int:
        if column is None:
            if self._columns > 1:
                raise ValueError(f"the surface has {self._columns} columns: pick one with column=")
            return 0
        if not isinstance(column, str):
            return whole_number(column, "column", 0, self._columns - 1)
        if column not in self.names:
            raise ValueError(f"no column is named {excerpt(column)}")
        return self.names.index(column)

    @property
    def mesh(self) -> Mesh:
        """The mesh that was fitted."""
        return self._mesh

    @property
    def names(self) -> tuple[str | None, ...]:
        """Each column's name, if the values came with one."""
        return tuple(_core.surface_label(self._handle, f"column.{i}") for i in range(self._columns))

    @property
    def crs(self) -> str | None:
        """The coordinate reference system, as the text that `fit` was given."""
        return _core.surface_label(self._handle, "crs")

    @property
    def info(self) -> dict[str, Any]:
        """What `tocher info --json` prints. With a column axis, a column's facts are in lists.

        The first look takes a pass over the surface, to prove its range and measure its smoothness.
        """
        return copy.deepcopy(self._info)

    @cached_property
    def _info(self) -> dict[str, Any]:
        info: dict[str, Any] = {}
        for column in range(self._columns):
            facts = _core.surface_facts(self._call(), self._handle, column, _core.ALL_TOPICS)
            for name, value, per_column in facts:
                if per_column and self._column_axis:
                    info.setdefault(name, []).append(value)
                else:
                    info[name] = value
        return info

    def save(self, path: FilePath) -> None:
        """Writes a .tocher file, which `load` and the command line read."""
        _core.surface_save(self._call(), self._handle, os.fsencode(path))

    def __getstate__(self) -> tuple[bytes, int]:
        return _core.surface_write(self._call(), self._handle), self._threads

    def __setstate__(self, state: tuple[bytes, int]) -> None:
        saved, threads = state
        self._adopt(_core.surface_read((threads, warn), saved), threads)

    def __repr__(self) -> str:
        if self._column_axis:
            what = f"{self._columns} column{'s' * (self._columns > 1)}"
        else:
            facts = _core.surface_facts(self._call(), self._handle, 0, _core.BASICS)
            what = next(value for name, value, _ in facts if name == "scheme")
        return f"<tocher.Surface: {what} on {_core.mesh_counts(self._mesh._handle)[1]} points>"


def load(path: FilePath, *, threads: int | None = None) -> Surface:
    """Reads a surface that `Surface.save` or `tocher fit` wrote."""
    count = thread_count(threads)
    return Surface._of(_core.surface_load((count, warn), os.fsencode(path)), count)


def _field_code(field: str) -> bytes:
    try:
        return _FIELDS[field]
    except (KeyError, TypeError):
        choices = ", ".join(map(str, _FIELDS))
        raise ValueError(f"field must be one of {choices}, not {excerpt(field)}") from None
