"""xarray and Matplotlib."""

import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from samples import AXIS, POINTS, VALUES

import tocher

FRAME = pd.DataFrame({"lon": 2 * POINTS[:, 0], "lat": POINTS[:, 1], "Cu": VALUES, "Pb": -VALUES})


def test_a_data_array_has_the_grid_and_its_coordinates():
    surface = tocher.fit(POINTS, VALUES)
    array = surface.to_xarray(AXIS, AXIS[::-2], field="slope")
    assert (array.name, array.dims, array.attrs) == ("slope", ("y", "x"), {})
    assert_array_equal(array, surface.grid(AXIS, AXIS[::-2], field="slope"))
    assert_array_equal(array.y, AXIS[::-2])


def test_names_carry_over():
    surface = tocher.fit(FRAME[["lon", "lat"]], FRAME[["Cu", "Pb"]], crs="EPSG:4326")
    array = surface.to_xarray(AXIS, AXIS)
    assert array.attrs == {"crs": "EPSG:4326"}
    assert_allclose(array.sel(lon=0.5, lat=1, column="Pb"), surface(0.5, 1)[1], atol=1e-13)
    assert tocher.fit(POINTS, FRAME["Cu"]).to_xarray(AXIS, AXIS).name == "Cu"
    assert tocher.fit(POINTS, POINTS).to_xarray(AXIS, AXIS).column.values.tolist() == [0, 1]


def test_plot_puts_each_cell_in_its_place():
    surface = tocher.fit(FRAME[["lon", "lat"]], FRAME[["Cu", "Pb"]])
    axes = Figure().add_subplot()
    image = surface.plot(axes, column="Pb", size=20, cmap="magma")
    centres = np.arange(20) / 10 + 0.05
    assert_allclose(image.get_array(), surface(centres, centres[:10, None])[..., 1], atol=1e-12)
    assert (image.origin, tuple(image.get_extent())) == ("lower", (0, 2, 0, 1))
    assert (axes.get_xlabel(), image.colorbar.ax.get_ylabel()) == ("lon", "Pb")
    assert_array_equal(axes.collections[0].get_offsets(), surface.mesh.points)
    with pytest.raises(ValueError, match="no column is named 'Zn'"):
        surface.plot(axes, column="Zn")


def test_an_absent_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ImportError, match="pip install xarray"):
        tocher.fit(POINTS, VALUES).to_xarray(AXIS, AXIS)
