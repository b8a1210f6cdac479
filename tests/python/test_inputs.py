"""Whatever NumPy users pass means the same as plain doubles, or is refused."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import POINTS, QUERIES, VALUES, scatter

import tocher

WHOLE_POINTS = np.unique(np.round(100 * POINTS), axis=0)
WHOLE_VALUES = WHOLE_POINTS[:, 0] % 7


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


def table(array, dtype=None):
    return (pd.Series if array.ndim == 1 else pd.DataFrame)(array, dtype=dtype)


FORMS = {
    "list": np.ndarray.tolist,
    "int8": lambda array: array.astype(np.int8),
    "float32": lambda array: array.astype(np.float32),
    "long double": lambda array: array.astype(np.longdouble),
    "big-endian": lambda array: array.astype(">f8"),
    "object": lambda array: array.astype(object),
    "Fortran": np.asfortranarray,
    "strided": lambda array: array.repeat(2, axis=0)[::2],
    "reversed": lambda array: array[::-1].copy()[::-1],
    "read-only": lambda array: np.broadcast_to(array, array.shape),
    "unaligned": unaligned,
    "masked": np.ma.masked_array,
    "memoryview": memoryview,
    "pandas": table,
    "nullable": lambda array: table(array, "Int64"),
    "xarray": xr.DataArray,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_forms_of_array(form):
    queries, axis = np.round(100 * QUERIES), np.arange(0.0, 100, 9)
    plain = tocher.fit(WHOLE_POINTS, WHOLE_VALUES)
    surface = tocher.fit(form(WHOLE_POINTS), form(WHOLE_VALUES))
    assert_array_equal(surface(form(queries)), plain(queries))
    assert_array_equal(surface(form(axis), form(axis)), plain(axis, axis))
    assert_array_equal(surface.grid(form(axis), form(axis)), plain.grid(axis, axis))


@pytest.mark.filterwarnings("ignore::tocher.TocherWarning")
@pytest.mark.parametrize("kind", ["nan", "masked", "nullable", "none"])
def test_a_gap_is_missing_for_its_own_column(kind):
    gap = np.zeros((60, 2), bool)
    gap[17, 1] = True
    both = np.column_stack([VALUES, VALUES])
    values = {
        "nan": np.where(gap, np.nan, both),
        "masked": np.ma.masked_array(both, gap),
        "nullable": pd.DataFrame(both, dtype="Float64").mask(gap),
        "none": np.where(gap, None, both).tolist(),
    }[kind]
    with pytest.raises(ValueError, match="row 17"):
        tocher.fit(POINTS, values)
    results = tocher.fit(POINTS, values, missing="drop")(QUERIES)
    assert_array_equal(results[:, 0], tocher.fit(POINTS, VALUES)(QUERIES))
    without = tocher.fit(np.delete(POINTS, 17, axis=0), np.delete(VALUES, 17))
    assert_allclose(results[:, 1], without(QUERIES), atol=1e-12)


@pytest.mark.filterwarnings("ignore::tocher.TocherWarning")
def test_masked_coordinates():
    points = np.ma.masked_array(POINTS.copy())
    points[8, 0] = np.ma.masked
    with pytest.raises(ValueError, match="row 8"):
        tocher.fit(points, VALUES)
    surface = tocher.fit(points, VALUES, missing="drop")
    assert surface.info["points"] == 59
    assert np.flatnonzero(np.isnan(surface(points))).tolist() == [8]
    assert np.isnan(surface(np.ma.masked, 0.5))
    assert points.data[8, 0] == POINTS[8, 0]


@pytest.mark.parametrize(
    ("points", "values", "message"),
    [
        (POINTS.T, VALUES, "column_stack"),
        (POINTS[:, 0], VALUES, r"\(n, 2\)"),
        (POINTS, VALUES[1:], "60 rows of points but 59"),
        (POINTS, 1.0, r"\(n,\) or \(n, k\)"),
        (POINTS, np.ones((60, 0)), "k > 0"),
        (POINTS, np.ones((60, 2, 2)), r"\(60, 2, 2\)"),
        (POINTS, VALUES + 0j, "real numbers.*complex"),
        (POINTS, np.array([np.complex128(1j)] * 60, object), "real numbers"),
        (POINTS, VALUES.astype(str), "real numbers"),
        (POINTS, pd.Series(["1"] * 60), "real numbers"),
        (POINTS, np.arange(60).astype("datetime64[D]"), "datetime"),
        (POINTS, [10**400] * 60, "real numbers"),
        (POINTS, np.where(np.arange(60) == 5, np.inf, 0), "row 5"),
        ([[0, 0], [1], [0, 1]], [1, 2, 3], "points must be"),
        ([[0, 0], [1, 1], [2, 2]], [1, 2, 3], "one line"),
        (np.empty((0, 2)), [], "points"),
    ],
)
def test_bad_data(points, values, message):
    with pytest.raises(ValueError, match=message):
        tocher.fit(points, values)


@pytest.mark.parametrize(
    "where", [(0.5,), (QUERIES.T,), (QUERIES + 0j,), (QUERIES[:3, 0], QUERIES[:4, 1]), (None,)]
)
def test_bad_queries(where):
    with pytest.raises(ValueError, match=r"positions must|broadcast"):
        tocher.fit(POINTS, VALUES)(*where)


def test_later_changes_to_the_arrays_do_not_matter():
    arrays = points, values, queries, gradients = [
        a.copy() for a in (POINTS, VALUES, QUERIES, POINTS)
    ]
    mesh = tocher.Mesh(points)
    surface, places = tocher.fit(mesh, values, gradients=gradients), mesh.locate(queries)
    expected = surface(QUERIES)
    for array in arrays:
        array[:] = 7
    assert_array_equal(surface(places), expected)
    assert_array_equal(mesh.points, POINTS)


def test_plain_doubles_are_not_copied():
    points = scatter(20_000)
    values = points[:, 0].copy()
    tracemalloc.start()
    results = tocher.fit(points, values, scheme="linear")(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert results.nbytes <= peak < 1.5 * results.nbytes
