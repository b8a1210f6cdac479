"""tocher.scipy beside SciPy."""

import inspect
import pickle
import sys

import numpy as np
import pytest
import scipy.interpolate as theirs
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from samples import AXIS, POINTS, QUERIES, VALUES, quadratic, quadratic_gradient
from scipy.spatial import Delaunay, QhullError

import tocher
import tocher.scipy as ours

TIGHT = {"tol": 1e-12, "maxiter": 10_000}
CLASSES = {"CloughTocher2DInterpolator": TIGHT, "LinearNDInterpolator": {}}
each_class = pytest.mark.parametrize("name", CLASSES)
repeatable = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.too_slow],
)


def assert_same(actual, expected, tolerance=1e-8):
    assert type(actual) is type(expected)
    assert (actual.shape, actual.dtype) == (expected.shape, expected.dtype)
    assert_allclose(actual, expected, rtol=tolerance, atol=tolerance)


def both(name, *arguments, **keywords):
    return [getattr(m, name)(*arguments, **CLASSES[name], **keywords) for m in (ours, theirs)]


@st.composite
def problems(draw):
    """Points in general position, values, queries and keywords, in any form that SciPy takes."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    count = draw(st.integers(3, 120))
    rescale = draw(st.booleans())
    stretch = np.array([draw(st.sampled_from([1e-3, 1, 3, 1e3] if rescale else [1, 3])), 1])
    points = (random.random((count, 2)) - 2) * stretch
    shape = (count, *draw(st.sampled_from([(), (1,), (3,), (2, 2)])))
    dtype = np.dtype(draw(st.sampled_from(["f8", "f4", "i4", "c16", "c8"])))
    values = 3 * random.normal(size=shape)
    values = (values + 1j * random.normal(size=shape) if dtype.kind == "c" else values).astype(
        dtype
    )
    query_shape = draw(st.sampled_from([(), (0,), (30,), (4, 5)]))
    xi = (1.2 * random.random((*query_shape, 2)) - 2.1) * stretch
    xi = draw(st.sampled_from([xi, (xi[..., 0], xi[..., 1]), (xi[..., :1], xi[..., 1].ravel())]))
    points = draw(st.sampled_from([points, points.tolist(), tuple(points.T)]))
    fills = [np.nan, 0, -7.5] + [2 - 1j] * (dtype.kind == "c")
    return points, values, xi, {"rescale": rescale, "fill_value": draw(st.sampled_from(fills))}


@each_class
@repeatable
@given(problems())
def test_interpolators_agree(name, problem):
    points, values, xi, keywords = problem
    mine, reference = both(name, points, values, **keywords)
    assert_same(mine(xi), reference(xi))
    if isinstance(xi, tuple):
        assert_same(mine(*xi), reference(*xi))
    for attribute in ("points", "values", "grad") if CLASSES[name] else ("points", "values"):
        assert_same(getattr(mine, attribute), getattr(reference, attribute))
    assert (mine.values_shape, mine.is_complex) == (reference.values_shape, reference.is_complex)


@pytest.mark.parametrize("method", ["linear", "nearest"])
@repeatable
@given(problems())
def test_griddata_agrees(method, problem):
    *data, keywords = problem
    assert_same(
        ours.griddata(*data, method, **keywords), theirs.griddata(*data, method, **keywords)
    )


def test_cubic_griddata_agrees_as_far_as_the_default_tolerance_lets_it():
    arguments = (POINTS, VALUES, tuple(np.meshgrid(AXIS, AXIS)), "cubic")
    assert_same(ours.griddata(*arguments), theirs.griddata(*arguments), 1e-6)


@pytest.mark.parametrize("name", [*CLASSES, "griddata"])
def test_signatures_start_with_scipys(name):
    def parameters(module):
        thing = getattr(module, name)
        signature = inspect.signature(thing.__init__ if name in CLASSES else thing)
        return [(p.name, p.kind, repr(p.default)) for p in signature.parameters.values()]

    assert parameters(ours)[: len(parameters(theirs))] == parameters(theirs)


@each_class
def test_a_delaunay_object_settles_ties_as_in_scipy(name):
    delaunay = Delaunay(np.mgrid[:6, :10].reshape(2, -1).T)
    mine, reference = both(name, delaunay, VALUES)
    assert mine.tri is delaunay
    assert_same(mine(5 * QUERIES), reference(5 * QUERIES))
    with pytest.raises(ValueError, match="rescale"):
        getattr(ours, name)(delaunay, VALUES, rescale=True)


@each_class
def test_odd_queries_and_values(name):
    mine, reference = both(name, POINTS, VALUES, fill_value=3)
    for xi in [(0.5, 0.5), ([0.5, 0.5],), ([0.1, 0.2, 0.3, 0.4],), (np.nan, 0.5), ([],)]:
        assert_same(mine(*xi), reference(*xi))
    assert_array_equal(mine.tri.simplices, reference.tri.simplices)
    mine.fill_value = 4
    assert mine(2, 2) == 4
    assert getattr(ours, name)(POINTS, np.ones((60, 0)))(QUERIES).shape == (40, 0)
    for bad in [(np.ones((4, 3)),), (1, 2, 3), (0.5,)]:
        with pytest.raises(ValueError, match="xi"):
            mine(*bad)
    with pytest.raises(ValueError, match="different number of values and points"):
        getattr(ours, name)(POINTS, VALUES[1:])


@each_class
def test_pickling(name):
    mine = getattr(ours, name)(POINTS, VALUES * (1 + 2j), fill_value=1j, rescale=True)
    again = pickle.loads(pickle.dumps(mine))
    assert_array_equal(again(1.1 * QUERIES), mine(1.1 * QUERIES), strict=True)


def test_a_nan_spoils_its_own_triangles_when_linear():
    values = np.column_stack([VALUES, np.where(np.arange(60) % 20 == 9, np.nan, VALUES)])
    mine, reference = both("LinearNDInterpolator", POINTS, values, fill_value=5)
    assert 0 < np.isnan(mine(QUERIES)).sum() < 40
    assert_same(mine(1.1 * QUERIES), reference(1.1 * QUERIES))


def test_a_nan_spoils_its_whole_column_when_cubic_and_says_so():
    values = np.column_stack([VALUES, np.where(np.arange(60) == 9, np.nan, VALUES)])
    with pytest.warns(tocher.TocherWarning, match='row 9.*missing="drop"'):
        mine, reference = both("CloughTocher2DInterpolator", POINTS, values, fill_value=5)
    assert_same(mine(1.1 * QUERIES), reference(1.1 * QUERIES))
    assert np.isnan(mine.grad[:, 1]).all()
    with pytest.raises(ValueError, match="row 9"):
        ours.CloughTocher2DInterpolator(POINTS, values, lower=-9)


def test_values_and_gradients_can_be_assigned():
    mine, reference = both("CloughTocher2DInterpolator", POINTS * [2, 1], VALUES + 0j, rescale=True)
    for interpolator in (mine, reference):
        interpolator.values = quadratic(POINTS)[:, None] * (1 + 3j)
        interpolator.grad = quadratic_gradient(POINTS)[:, None] * (1 + 3j)
    assert_same(mine(QUERIES), reference(QUERIES))
    assert_same(mine(QUERIES * [2, 1]), quadratic(QUERIES) * (1 + 3j))


@each_class
def test_values_and_gradients_can_be_edited_in_place(name):
    mine, reference = (getattr(m, name)(POINTS, VALUES.copy()) for m in (ours, theirs))
    arrays = [(each.values, getattr(each, "grad", np.zeros(1))) for each in (mine, reference)]
    for step in (1, 2):
        for values, grad in arrays:
            values[:, 0] = step * quadratic(POINTS)
            grad[...] = step
        assert_same(pickle.loads(pickle.dumps(mine))(QUERIES), reference(QUERIES))
        assert_same(mine(QUERIES), reference(QUERIES))


def test_edited_values_get_new_gradients():
    mine = ours.CloughTocher2DInterpolator(POINTS, VALUES, **TIGHT)
    doubled, expected = 2 * mine.grad, 2 * mine(QUERIES)
    mine.values[...] *= 2
    assert_same(mine.grad, doubled)
    assert_same(mine(QUERIES), expected)


@pytest.mark.parametrize("method", ["linear", "cubic", "nearest"])
def test_dates_are_counts_of_their_unit(method):
    def dated(xy):
        return np.datetime64("2020-01-01") + (1e6 * xy[:, 0]).astype("m8[s]"), xy[:, 1]

    arguments = (dated(POINTS), (1e3 * VALUES).astype("m8[s]"), dated(QUERIES), method, 0, True)
    assert_same(ours.griddata(*arguments), theirs.griddata(*arguments), 1e-4)


@each_class
@pytest.mark.parametrize("points", [POINTS[:2], np.outer(VALUES, [1, 2])])
def test_no_triangles_is_both_a_value_error_and_qhulls(name, points):
    for module in (theirs, ours):
        with pytest.raises(QhullError) as caught:
            getattr(module, name)(points, VALUES[: len(points)])
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError) and isinstance(error, QhullError)
    assert "3 points" in str(error) or "one line" in str(error)


def test_bounds():
    rain, xi = np.maximum(VALUES, 0), (AXIS, AXIS[:, None])
    assert theirs.griddata(POINTS, rain, xi, "cubic").min() < -0.01
    cells = ours.griddata(POINTS, rain, xi, "cubic", lower=0, upper="data")
    assert cells.min() == 0 and cells.max() <= rain.max()
    bounded = ours.CloughTocher2DInterpolator(POINTS, rain, fill_value=-1, lower=0)
    assert_allclose(bounded(POINTS), rain, atol=1e-14)
    assert bounded(2, 2) == -1
    with pytest.raises(ValueError, match="cubic"):
        ours.griddata(POINTS, rain, xi, lower=0)
    with pytest.raises(ValueError, match="complex"):
        ours.griddata(POINTS, rain + 0j, xi, "cubic", lower=0)


def test_too_few_iterations_warn():
    with pytest.warns(tocher.TocherWarning):
        ours.CloughTocher2DInterpolator(POINTS, VALUES, maxiter=1)


def test_simplex_tolerance_takes_in_near_misses():
    linear = ours.LinearNDInterpolator(POINTS, POINTS[:, 1])
    xi = [[1 + 1e-9, 0.25], [1.001, 0.25], [0.5, 0.75]]
    assert_allclose(linear(xi), [np.nan, np.nan, 0.75])
    assert_allclose(linear(xi, simplex_tolerance=1e6), [0.25, np.nan, 0.75], atol=1e-7)
    with pytest.raises(ValueError, match="positive"):
        ours.griddata(POINTS, VALUES, xi, simplex_tolerance=0)


@pytest.mark.parametrize("rescale", [False, True])
@pytest.mark.parametrize(
    "points",
    [POINTS[:1], POINTS[:2], np.zeros((1, 2)), np.outer(VALUES, [1, 2]), np.outer(VALUES, [0, 1])],
)
def test_nearest_needs_no_triangles(points, rescale):
    arguments = (points, VALUES[: len(points)], 40 * (QUERIES - 0.5) ** 3, "nearest", 0, rescale)
    assert_same(ours.griddata(*arguments), theirs.griddata(*arguments))


def test_other_dimensions_go_to_scipy(monkeypatch):
    random = np.random.default_rng(4)
    for shape in [(), (3,)]:
        arguments = (random.random((60, *shape)), VALUES, random.random((9, *shape)))
        assert_array_equal(ours.griddata(*arguments), theirs.griddata(*arguments))
    assert type(ours.LinearNDInterpolator(*arguments[:2])) is theirs.LinearNDInterpolator
    with pytest.raises(ValueError, match="2-D"):
        ours.CloughTocher2DInterpolator(*arguments[:2])
    monkeypatch.setitem(sys.modules, "scipy.interpolate", None)
    with pytest.raises(ImportError, match="3-D problem needs scipy"):
        ours.griddata(*arguments)


@pytest.mark.parametrize("case", ["utm-offset", "rotated-grid"])
@pytest.mark.parametrize("method", ["linear", "cubic", "nearest"])
def test_no_point_is_lost(root, case, method):
    table = np.loadtxt(root / f"tests/cases/{case}.csv", delimiter=",", skiprows=1)
    points, values = table[:, :2], np.sin(np.arange(len(table)))
    assert_allclose(ours.griddata(points, values, points, method), values, atol=1e-9)
