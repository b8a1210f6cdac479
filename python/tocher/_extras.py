"""Surfaces in xarray and Matplotlib, which are imported only when they are asked for."""

from __future__ import annotations

import importlib
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage
    from xarray import DataArray

    from ._surface import Surface

_MOST_MARKED_POINTS = 2000
_LONGEST_TRUE_SHAPE = 10


def optional_module(name: str, purpose: str) -> ModuleType:
    package = name.partition(".")[0]
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"{purpose} needs {package}: pip install {package}", name=package
        ) from error


def _title(name: str | None, field: str) -> str:
    return field if name is None else name if field == "value" else f"{name} {field}"


def data_array(
    surface: Surface, x: Floats, y: Floats, field: str, threads: int | None
) -> DataArray:
    xarray = optional_module("xarray", "to_xarray")
    cells = surface.grid(x, y, field=field, threads=threads)
    x_name, y_name = surface.mesh._axis_names or ("x", "y")
    if len({x_name, y_name, "column"}) < 3:
        x_name, y_name = "x", "y"
    coordinates: dict[str, Any] = {y_name: y.copy(), x_name: x.copy()}
    names = surface.names
    if cells.ndim == 3:
        coordinates["column"] = np.arange(len(names)) if None in names else list(names)
    array: DataArray = xarray.DataArray(
        cells,
        coords=coordinates,
        dims=list(coordinates),
        name=_title(names[0] if cells.ndim == 2 else None, field).replace(" ", "_"),
        attrs={"crs": surface.crs} if surface.crs else {},
    )
    return array


def _cell_centres(low: float, high: float, count: float) -> Floats:
    cells = max(1, round(count))
    return low + (high - low) * (np.arange(cells) + 0.5) / cells


def plot(
    surface: Surface,
    ax: Axes | None,
    field: str,
    column: int,
    size: int,
    points: bool | None,
    colorbar: bool,
    imshow: dict[str, Any],
) -> AxesImage:
    mesh = surface.mesh
    west, east, south, north = mesh.extent
    ratio = (north - south) / (east - west)
    true_shape = 1 / _LONGEST_TRUE_SHAPE <= ratio <= _LONGEST_TRUE_SHAPE
    ratio = ratio if true_shape else 1
    x = _cell_centres(west, east, size / max(ratio, 1))
    y = _cell_centres(south, north, size * min(ratio, 1))
    # Row by row in strips, as the library grids all columns at once.
    strips = np.array_split(y, min(len(y), len(surface.names)))
    cells = np.concatenate(
        [np.atleast_3d(surface.grid(x, strip, field=field))[..., column].copy() for strip in strips]
    )

    axes: Axes = ax or optional_module("matplotlib.pyplot", "plot").gca()
    imshow.setdefault("aspect", "equal" if true_shape else "auto")
    image = axes.imshow(cells, origin="lower", extent=mesh.extent, **imshow)
    if points or (points is None and mesh._rows <= _MOST_MARKED_POINTS):
        xs, ys = mesh.points.T
        axes.scatter(xs, ys, s=7, c="black", edgecolors="white", linewidths=0.4)
    x_name, y_name = mesh._axis_names or ("x", "y")
    axes.set(xlabel=x_name, ylabel=y_name)
    if colorbar:
        axes.figure.colorbar(image, ax=axes, label=_title(surface.names[column], field))
    return image
