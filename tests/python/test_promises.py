"""The promises of docs/limits.md, for every scheme with its default slopes, on awkward layouts."""

import functools

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import tocher

pytestmark = pytest.mark.filterwarnings("ignore::tocher.TocherWarning")

ROWS = [row for row in tocher.schemes()["schemes"] if row["available"]]
METHODS = (
    [{}, {"lower": 0}, {"lower": "local", "upper": "local"}]
    + [{"scheme": row["name"]} for row in ROWS]
    + [{"scheme": row["name"], "lower": 0} for row in ROWS if row["bound_degree"] > 0]
    + [{"slopes": row["name"]} for row in tocher.schemes()["slopes"]]
    + [{"bound_rule": row["name"], "lower": 0} for row in tocher.schemes()["bound_rules"]]
)
each_method = pytest.mark.parametrize(
    "method", METHODS, ids=lambda method: "-".join(map(str, method.values())) or "auto"
)


def lattice(columns, rows):
    return np.stack(np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows)), -1).reshape(
        -1, 2
    )


@functools.cache
def layouts():
    random = np.random.default_rng(4)
    uniform = random.random((150, 2))
    turn = np.array([[np.cos(0.5), np.sin(0.5)], [-np.sin(0.5), np.cos(0.5)]])
    starts, ends = random.random((2, 6, 1, 2))
    tracks = (starts + np.linspace(0, 1, 30)[:, None] * (ends - starts)).reshape(-1, 2)
    angle = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    square = lattice(5, 5)
    return {
        "uniform": uniform,
        "lattice": lattice(9, 9),
        "turned lattice": lattice(9, 7) @ turn,
        "border of a lattice": square[(np.abs(square - 0.5) == 0.5).any(axis=1)],
        "straight tracks": tracks,
        "wobbly tracks": tracks + 1e-7 * random.standard_normal(tracks.shape),
        "circle": 0.5 + 0.5 * np.column_stack([np.cos(angle), np.sin(angle)]),
        "clusters": (uniform[:12, None] + 1e-5 * random.standard_normal((12, 8, 2))).reshape(-1, 2),
        "close pairs": np.concatenate([uniform[:60], uniform[:10] + 1e-13]),
        "one triangle": uniform[:3],
    }


def rain(points):
    return np.maximum(0, np.sin(3 * points[:, 0] + 1) * np.cos(2 * points[:, 1]) + 0.2)


def axes(points, count=41):
    return [
        np.linspace(low, high, count)
        for low, high in zip(points.min(0), points.max(0), strict=True)
    ]


def outline(points):
    ends = points[ConvexHull(points).simplices]
    return (ends[:, 0] + np.linspace(0, 1, 9)[:, None, None] * (ends[:, 1] - ends[:, 0])).reshape(
        -1, 2
    )


def within_triangles(mesh):
    weights = np.random.default_rng(0).dirichlet([1, 1, 1], 4)
    return (weights @ mesh.points[mesh.triangles]).reshape(-1, 2)


@each_method
def test_the_data_come_back_and_nothing_inside_is_nan_or_wild(method):
    for name, points in layouts().items():
        values = rain(points)
        surface = tocher.fit(points, values, **method)
        assert len(np.unique(surface.mesh.triangles)) == len(points), name
        np.testing.assert_allclose(surface(points), values, rtol=0, atol=1e-15, err_msg=name)
        queries = np.concatenate([outline(points), within_triangles(surface.mesh)])
        found = surface(queries)
        assert np.isfinite(surface.gradient(queries)).all(), name
        assert found.min() >= (0 if "lower" in method else -1), name
        assert found.max() <= values.max() + 1, name


def test_the_domain_ends_at_the_stated_tolerance():
    for scale, offset in [((1, 1), 0), ((1e-6, 3e5), 0), ((10, 10), 5e6)]:
        points = lattice(5, 5) * scale + offset
        surface = tocher.fit(points, np.arange(25), slopes="limited")
        reach = np.maximum(1e-12 * np.array(scale), 4 * np.spacing(points.max(0)))
        for axis in (0, 1):
            border = points[points[:, axis] == points[:, axis].max()]
            step = reach * np.eye(2)[axis]
            assert np.isfinite(surface(border + 0.75 * step)).all()
            assert np.isnan(surface(border + 10 * step)).all()


@each_method
def test_the_row_order_changes_no_bit(method):
    for name, points in layouts().items():
        rows = np.concatenate([points, points[:3], points[:3]])
        values = rain(rows) + 0.01 * np.random.default_rng(1).random(len(rows))
        order = np.random.default_rng(2).permutation(len(rows))
        grids = [
            tocher.fit(rows[at], values[at], **method).grid(*axes(points))
            for at in (slice(None), order)
        ]
        np.testing.assert_array_equal(*grids, err_msg=name)


@each_method
def test_windows_origins_and_units_change_only_rounding(method):
    points = np.round(layouts()["uniform"] * 2**20) / 2**20  # so that moving them is exact
    x = y = np.arange(65) / 64
    values = rain(points)
    surface = tocher.fit(points, values, **method)
    cells = surface.grid(x, y)
    np.testing.assert_allclose(
        surface.grid(x[20:33], y[40:9:-1]), cells[40:9:-1, 20:33], rtol=0, atol=1e-13
    )
    np.testing.assert_allclose(surface(*np.meshgrid(x, y)), cells, rtol=0, atol=1e-13)
    moved = tocher.fit(points + np.array([5e5, 4e6]), values, **method).grid(x + 5e5, y + 4e6)
    np.testing.assert_allclose(moved, cells, rtol=0, atol=1e-9)
    for length, height in [(0.3048, 25.4), (1e-30, 1e40), (1e40, 1e-30)]:
        scaled = tocher.fit(points * length, values * height, **method).grid(x * length, y * length)
        np.testing.assert_allclose(scaled / height, cells, rtol=0, atol=1e-9)


@each_method
def test_a_constant_comes_back_across_a_vast_fan(method):
    arm = np.arange(400.0, 500)
    points = np.concatenate([[[0, 0], [800, 800]], np.c_[arm, 0 * arm], np.c_[0 * arm, arm]])
    axis = np.arange(500.0)
    cells = tocher.fit(points, np.ones(len(points)), **method).grid(axis, axis)
    np.testing.assert_allclose(cells, 1, rtol=1e-14)


@pytest.mark.parametrize("method", [m for m in METHODS if m.get("lower") == 0], ids=str)
def test_dry_ground_stays_exactly_dry(method):
    points = lattice(20, 20) * 19 - 9
    values = np.maximum(0, 60 - points[:, 0] ** 2 - 2 * points[:, 1] ** 2)
    surface = tocher.fit(points, values, **method)
    triangles = surface.mesh.triangles
    near_rain = np.isin(np.arange(len(points)), triangles[(values[triangles] > 0).any(axis=1)])
    dry = ~near_rain[triangles].any(axis=1)
    x, y = axes(points, 305)
    cells = surface.grid(x, y)
    found = surface.mesh.locate(np.stack(np.meshgrid(x, y), -1)).triangles
    assert cells.min() == 0
    assert dry[found].mean() > 0.3
    assert not cells[dry[found]].any()
