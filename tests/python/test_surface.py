"""Shapes, fields, grids, contours and facts."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import (
    AXIS,
    POINTS,
    QUADRATIC_HESSIAN,
    QUERIES,
    SCHEMES,
    VALUES,
    quadratic,
    quadratic_gradient,
)

import tocher

EXACT = {"scheme": "clough-tocher", "slopes": "quadratic"}


@pytest.fixture(scope="module")
def parabolic():
    return tocher.fit(POINTS, quadratic(POINTS), **EXACT)


def test_values_and_derivatives_of_a_quadratic(parabolic):
    assert_allclose(parabolic(QUERIES), quadratic(QUERIES), atol=1e-12)
    assert_allclose(parabolic.gradient(QUERIES), quadratic_gradient(QUERIES), atol=1e-10)
    assert_allclose(parabolic.hessian(QUERIES) - QUADRATIC_HESSIAN, 0, atol=1e-7)


def test_each_field_by_its_formula(parabolic):
    dx, dy = quadratic_gradient(QUERIES).T
    lift = 1 + dx**2 + dy**2
    expected = {
        "dx": dx,
        "dy": dy,
        "dxx": 6,
        "dxy": 5,
        "dyy": -4,
        "slope": np.degrees(np.arctan(np.hypot(dx, dy))),
        "aspect": np.degrees(np.arctan2(-dx, -dy)) % 360,
        "gaussian-curvature": -49 / lift**2,
        "mean-curvature": (6 * (1 + dy**2) - 10 * dx * dy - 4 * (1 + dx**2)) / (2 * lift**1.5),
    }
    for field, values in expected.items():
        assert_allclose(parabolic(QUERIES, field=field), values, atol=1e-7, err_msg=field)
    with pytest.raises(ValueError, match=r"mean-curvature.*'height'"):
        parabolic(QUERIES, field="height")


@pytest.mark.parametrize("columns", [(), (1,), (3,)])
@pytest.mark.parametrize("shape", [(), (0,), (5,), (2, 0), (3, 4)])
def test_the_column_axis_follows_the_point_axes(columns, shape):
    weights = 1.0 + np.arange(np.prod(columns, dtype=int)).reshape(columns)
    surface = tocher.fit(POINTS, np.multiply.outer(quadratic(POINTS), weights), **EXACT)
    xy = np.random.default_rng(2).random((*shape, 2))
    expected = np.multiply.outer(quadratic(xy), weights)
    for where in [(xy,), (xy[..., 0], xy[..., 1]), (surface.mesh.locate(xy),)]:
        assert surface(*where).shape == shape + columns
        assert_allclose(surface(*where), expected, atol=1e-11)
        assert surface.gradient(*where).shape == (*shape, *columns, 2)
        assert surface.hessian(*where).shape == (*shape, *columns, 2, 2)
    assert surface.grid(AXIS[:4], AXIS[:2]).shape == (2, 4, *columns)
    assert surface.info["scheme"] == (
        ["clough-tocher"] * columns[0] if columns else "clough-tocher"
    )


def test_x_and_y_broadcast(parabolic):
    assert_allclose(parabolic(AXIS, AXIS[:7, None]), parabolic.grid(AXIS, AXIS[:7]), atol=1e-12)
    assert float(parabolic(0, 0)) == pytest.approx(1)
    assert parabolic([]).shape == (0,)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_interpolates_and_grids(scheme):
    surface = tocher.fit(POINTS, VALUES, scheme=scheme)
    assert surface.info["scheme"] == scheme
    assert_allclose(surface(POINTS), VALUES, atol=1e-12)
    x, y = np.sort(QUERIES[:, 0]) * 1.2 - 0.1, np.sort(QUERIES[:25, 1])[::-1]
    for field in ("value", "dy"):
        cells = surface.grid(x, y, field=field)
        assert_allclose(cells, surface(x, y[:, None], field=field), atol=1e-9)


def test_grid_axes(parabolic):
    assert parabolic.grid([], AXIS).shape == (len(AXIS), 0)
    with pytest.raises(ValueError, match="x"):
        parabolic.grid([0, 1, 0.5], AXIS)
    with pytest.raises(ValueError, match="y axis must be 1-D"):
        parabolic.grid(AXIS, [[0, 1]])


def test_contours_of_a_bowl_are_circles():
    bowl = np.sum((POINTS - 0.5) ** 2, axis=1)
    surface = tocher.fit(POINTS, np.column_stack([VALUES, bowl]), **EXACT)
    circle, *arcs = surface.contours([0.09, 0.36], column=1)
    assert (circle.level, circle.closed) == (0.09, True)
    assert_array_equal(circle.points[0], circle.points[-1])
    assert [(arc.level, arc.closed) for arc in arcs] == [(0.36, False)] * 4
    for line in (circle, *arcs):
        assert_allclose(np.sum((line.points - 0.5) ** 2, axis=1), line.level, atol=1e-9)
    assert len(surface.contours(0.09, column=1, tolerance=1e-6)[0].points) > len(circle.points)
    assert surface.contours(9, column=1) == []
    with pytest.raises(ValueError, match="pick one"):
        surface.contours(0.09)


def test_info_is_plain_data_and_cannot_be_spoilt(parabolic):
    info = parabolic.info
    assert json.loads(json.dumps(info, allow_nan=False)) == info
    assert (info["points"], info["triangles"]) == (60, 114)
    info.clear()
    assert parabolic.info["slopes"] == "quadratic"
    assert repr(parabolic) == "<tocher.Surface: clough-tocher on 60 points>"
