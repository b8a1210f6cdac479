"""Each of `fit`'s keywords reaches the library, and `compare` and `schemes` report from it."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval2d
from numpy.testing import assert_allclose, assert_array_equal
from samples import (
    AXIS,
    POINTS,
    QUADRATIC_HESSIAN,
    QUERIES,
    VALUES,
    hills,
    quadratic,
    quadratic_gradient,
)

import tocher

RAIN = np.maximum(VALUES, 0)
CUBIC = {"scheme": "clough-tocher", "slopes": "cubic"}


@pytest.mark.parametrize("zero", [0, 0.0, np.float32(0), np.array(0), "0", "data", [[0]]])
def test_ways_to_write_a_constant_bound(zero):
    assert tocher.fit(POINTS, RAIN, **CUBIC).grid(AXIS, AXIS).min() < -0.01
    expected = tocher.fit(POINTS, RAIN, lower=0.0, **CUBIC).grid(AXIS, AXIS)
    assert expected.min() == 0
    assert_allclose(
        tocher.fit(POINTS, RAIN, lower=zero, **CUBIC).grid(AXIS, AXIS), expected, atol=1e-14
    )


def test_coefficients_are_those_of_polyval2d():
    terms = np.array([[0.2, 0], [0.1, 0], [0, -1], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0]])
    values = polyval2d(*POINTS.T, terms) - RAIN - 1e-12
    by_array = tocher.fit(POINTS, values, upper=terms, **CUBIC).grid(AXIS, AXIS)
    by_text = tocher.fit(POINTS, values, upper="0.2 + 0.1*x - x^2*y", **CUBIC).grid(AXIS, AXIS)
    assert_allclose(by_array, by_text, atol=1e-12)
    assert np.all(by_array <= polyval2d(*np.meshgrid(AXIS, AXIS), terms) + 1e-14)


@pytest.mark.parametrize("rule", [row["name"] for row in tocher.schemes()["bound_rules"]])
def test_every_rule_keeps_both_bounds(rule):
    surface = tocher.fit(POINTS, RAIN, lower=0, upper="data", bound_rule=rule)
    cells = surface.grid(AXIS, AXIS)
    assert cells.min() >= 0 and cells.max() <= RAIN.max()
    assert surface.info["bound_rule"] == rule


def test_given_derivatives_for_several_columns():
    weights = np.array([1.0, -2.0])
    surface = tocher.fit(
        POINTS,
        quadratic(POINTS)[:, None] * weights,
        scheme="blend-quintic",
        gradients=quadratic_gradient(POINTS)[:, None] * weights[:, None],
        hessians=np.broadcast_to(QUADRATIC_HESSIAN * weights[:, None, None], (60, 2, 2, 2)),
    )
    assert_allclose(surface(QUERIES), quadratic(QUERIES)[:, None] * weights, atol=1e-12)
    level = tocher.fit(POINTS, VALUES, gradients=np.zeros((60, 2)))
    assert_allclose(level.gradient(POINTS), 0, atol=1e-10)


def test_what_auto_chose_can_be_pinned():
    values = np.column_stack([quadratic(POINTS), np.random.default_rng(3).random(60)])
    for scheme in ("auto", ["farin", "linear"]):
        chosen = tocher.fit(POINTS, values, scheme=scheme)
        info = chosen.info
        pinned = tocher.fit(POINTS, values, scheme=info["scheme"], slopes=info["slopes"])
        assert_array_equal(pinned(QUERIES), chosen(QUERIES))
    assert info["scheme"] == ["farin", "linear"]


def test_sweeps_approach_their_limit():
    def cells(sweeps):
        options = {"scheme": "farin-kashyap", "slopes": "quadratic", "sweeps": sweeps}
        return tocher.fit(POINTS, VALUES, **options).grid(AXIS, AXIS)

    limit = cells("limit")
    assert np.abs(cells(np.int64(300)) - limit).max() < 0.01 * np.abs(cells(1) - limit).max()


def test_outside():
    plane = 1 + 2 * POINTS[:, 0]
    for outside, expected in [(np.nan, np.nan), (-9, -9), ("nearest", 3), ("linear", 5)]:
        assert_allclose(tocher.fit(POINTS, plane, outside=outside)(2, 0.5), expected)


def test_duplicates():
    points, values = np.concatenate([POINTS, POINTS[9:10]]), np.append(VALUES, VALUES[9] + 2)
    with pytest.warns(tocher.TocherWarning):
        assert tocher.fit(points, values)(POINTS[9]) == pytest.approx(VALUES[9] + 1)
    assert tocher.fit(points, values, duplicates="last")(POINTS[9]) == pytest.approx(values[-1])
    with pytest.raises(ValueError, match=r"9.*60"):
        tocher.fit(points, values, duplicates="error")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scheme": "spline"}, "clough-tocher"),
        ({"scheme": 3}, "scheme must be a name"),
        ({"slopes": ["cubic", "cubic"]}, "2 names"),
        ({"scheme": "linear\0"}, "null"),
        ({"split": "middle"}, "incenter"),
        ({"lower": 0}, r"row \d+"),
        ({"lower": 1, "upper": -1}, "lower"),
        ({"lower": "2 +* x"}, "lower"),
        ({"lower": np.nan}, "lower"),
        ({"lower": True}, "lower must be a number"),
        ({"lower": 1j}, "lower must be"),
        ({"lower": [0, 1]}, "2-D array"),
        ({"lower": np.ones((1, 100_000))}, "degree 99999"),
        ({"lower": [[-9, np.nan]]}, "lower"),
        ({"lower": -9, "scheme": "min-curvature"}, "min-curvature"),
        ({"sweeps": -1}, "sweeps"),
        ({"sweeps": 2.5}, "sweeps"),
        ({"sweeps": 10**30}, "limit"),
        ({"sweeps": "all"}, '"limit"'),
        ({"sweeps": 3, "scheme": "clough-tocher"}, "sweeps"),
        ({"outside": "wrap"}, "nearest"),
        ({"outside": [1]}, "outside must be a number"),
        ({"gradients": np.zeros((2, 60))}, r"\(60, 2\)"),
        ({"hessians": np.zeros((60, 3))}, r"\(60, 2, 2\)"),
        ({"hessians": np.tile([[1, 2], [0, 1]], (60, 1, 1))}, "row 0 is not symmetric"),
        ({"threads": -1}, "threads"),
        ({"threads": 1.5}, "threads"),
        ({"threads": True}, "threads"),
        ({"max_edge": -1}, "max_edge"),
        ({"rescale": "no"}, "rescale"),
        ({"crs": 4326}, "EPSG:4326"),
    ],
)
def test_refusals_name_their_cause(options, message):
    with pytest.raises(ValueError, match=message):
        tocher.fit(POINTS, VALUES, **options)


def test_compare_ranks_and_its_errors_are_those_of_fit():
    scores = tocher.compare(POINTS, RAIN, truth=(QUERIES, hills(QUERIES)), lower=0)
    errors = [score["rms_error"] for score in scores]
    assert errors == sorted(errors)
    linear = next(score for score in scores if score["scheme"] == "linear")
    for score in (scores[0], linear):
        surface = tocher.fit(POINTS, RAIN, scheme=score["scheme"], slopes=score["slopes"], lower=0)
        misses = np.abs(surface(QUERIES) - hills(QUERIES))
        assert score["count"] == len(QUERIES)
        assert score["max_error"] == pytest.approx(misses.max())
        assert score["mean_error"] == pytest.approx(misses.mean())
        assert score["rms_error"] == pytest.approx(np.sqrt(np.mean(misses**2)))


def test_compare_cross_validates_the_named_scheme():
    scores = tocher.compare(tocher.Mesh(POINTS), VALUES, scheme="farin", folds=5)
    assert {score["scheme"] for score in scores} == {"farin", "linear"}
    assert scores[0]["scheme"] == "farin"
    assert scores != tocher.compare(POINTS, VALUES, scheme="farin", folds=3)
    with pytest.raises(TypeError, match=r"compare.*'shceme'"):
        tocher.compare(POINTS, VALUES, shceme="farin")
    with pytest.raises(ValueError, match="one column"):
        tocher.compare(POINTS, POINTS)
    with pytest.raises(ValueError, match="truth"):
        tocher.compare(POINTS, VALUES, truth=(QUERIES, VALUES))


def test_schemes_come_with_their_properties():
    quintic = next(row for row in tocher.schemes()["schemes"] if row["name"] == "blend-quintic")
    assert (quintic["continuity"], quintic["degree"], quintic["hessians"]) == (2, 5, True)
    assert {"cubic", "global", "limited"} <= {row["name"] for row in tocher.schemes()["slopes"]}
