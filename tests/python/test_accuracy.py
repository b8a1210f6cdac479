"""With default options, errors are far below SciPy's on smooth data and no worse on real data."""

from itertools import product

import numpy as np
import pytest
from accuracy import (
    FUNCTIONS,
    REAL_FILES,
    cross_validate,
    function_errors,
    geometric_mean,
    halton,
    ours,
    read,
    rewrite,
    scipy_cubic,
    scipy_linear,
)

import tocher

pytestmark = pytest.mark.filterwarnings("ignore:.*(duplicate|apart|close)")


def case(root, name):
    table = np.loadtxt(root / "tests" / "cases" / f"{name}.csv", delimiter=",", skiprows=1)
    return table[:, :2], table[:, 2]


def ratio_to_scipy(data):
    linear, cubic, own = cross_validate(data, [scipy_linear, scipy_cubic, ours()])
    return own / min(linear, cubic)


@pytest.mark.parametrize(("count", "limit"), [(50, 0.7), (100, 0.55), (1000, 0.07), (10000, 0.008)])
def test_smooth_functions(count, limit):
    errors = function_errors(halton(count), [ours(), scipy_cubic])
    assert geometric_mean(errors[:, 0] / errors[:, 1]) <= limit


@pytest.mark.parametrize("count", [50, 60, 80])
def test_smooth_data_are_recognised_from_fifty_points(count):
    points = halton(count)
    values = np.column_stack([f(*points.T) for name, f in FUNCTIONS.items() if "cliff" not in name])
    assert set(tocher.fit(points, values).info["slopes"]) <= {"polyharmonic", "cubic", "spline"}


def test_real_data(shared):
    sets = [data for file in REAL_FILES[:-1] for data in read(shared(f"data/{file}")).values()]
    ratios = np.array([ratio_to_scipy(data) for data in sets])
    assert len(ratios) == 9
    assert ratios.max() <= 1.08
    assert geometric_mean(ratios) <= 1.03


def random_field(points, smoothness, random):
    """A Matérn field of unit variance, as a sum of waves drawn from its spectrum."""
    spread = np.sqrt(random.chisquare(2 * smoothness, 500) / (2 * smoothness))
    waves = random.normal(0, 5, (2, 500)) / spread
    return np.cos(points @ waves + random.uniform(0, 2 * np.pi, 500)).sum(axis=1) / np.sqrt(250)


def lay_out(layout, random):
    points = random.random((400, 2))
    if layout == "clusters":
        points[200:] = points[random.integers(30, size=200)] + random.normal(0, 0.015, (200, 2))
    if layout == "tracks":
        points[:, 1] = random.integers(10, size=400) / 10 + 0.03 * np.sin(9 * points[:, 0])
        points[::3] = points[::3, ::-1]
    return points


def test_random_fields():
    """A few peaks can decide one field's error, so the limit for each set is put on nine in ten."""
    random = np.random.default_rng(0)
    kinds = [(0.5, 0, False), (0.5, 0.5, True), (1, 0, False), (1.5, 0.1, False), (2, 0, True)]
    ratios = []
    for layout, (smoothness, noise, skewed) in product(
        ["scatter", "clusters", "tracks"], 2 * kinds
    ):
        points = lay_out(layout, random)
        values = random_field(points, smoothness, random) + random.normal(0, noise, len(points))
        ratios.append(
            ratio_to_scipy(np.column_stack([points, np.exp(values) if skewed else values]))
        )
    assert np.quantile(ratios, 0.9) <= 1.08
    assert max(ratios) <= 1.25
    assert geometric_mean(np.array(ratios)) <= 1


def test_soundings_stay_near_their_range_without_bounds(shared):
    table = np.loadtxt(shared("data/baja-soundings.xyz"))
    info = tocher.fit(table[:, :2], table[:, 2]).info
    margin = np.ptp(table[:, 2]) / 4
    assert table[:, 2].min() - margin <= info["range_min"]
    assert info["range_max"] <= table[:, 2].max() + margin


@pytest.mark.parametrize("scheme", ["blend-goodman-said", "blend-foley-opitz", "blend-quintic"])
def test_bounded_blends_throw_no_spike(shared, scheme):
    for file in ("colorado-rain-1989-11.csv", "colorado-rain-1980-06.csv", "jura-metals.csv"):
        for data in read(shared(f"data/{file}")).values():
            info = tocher.fit(data[:, :2], data[:, 2], scheme=scheme, lower=0).info
            assert info["range_max"] <= 1.5 * data[:, 2].max()


def test_near_duplicates(root):
    points, values = case(root, "near-duplicates")
    surface = tocher.fit(points, values)
    np.testing.assert_allclose(surface(points), values, atol=1e-12)
    assert 0 <= surface.info["range_min"] <= surface.info["range_max"] <= 8


@pytest.mark.parametrize("count", [60, 1000, 20000])
def test_a_close_pair_that_disagrees_throws_no_spike_in_smooth_data(count):
    points = halton(count)
    values = FUNCTIONS["F4 gentle"](*points.T)
    for row in (0, 10, 20):
        twin = points[row] + 1e-12
        info = tocher.fit(np.vstack([points, twin]), np.append(values, values[row] + 0.1)).info
        assert -0.1 <= info["range_min"] <= info["range_max"] <= values.max() + 0.2


@pytest.mark.parametrize("slopes", ["auto", "cubic"])
def test_rotated_grid(root, slopes):
    i, j = np.meshgrid(np.linspace(0, 8, 81), np.linspace(0, 6, 61))
    turned = (i + 1j * j) * np.exp(0.5j)
    surface = tocher.fit(*case(root, "rotated-grid"), slopes=slopes)
    assert np.abs(surface(turned.real, turned.imag) - np.sin(i / 2) * np.cos(j / 3)).max() <= 0.05


def test_utm_offset(root):
    points, values = case(root, "utm-offset")
    surface = tocher.fit(points, values)
    corners = tocher.Mesh(points).triangles
    local = np.column_stack([points - points[0], np.ones(len(points))])
    plane = np.linalg.lstsq(local, values, rcond=None)[0]
    queries = points[corners].mean(axis=1)
    assert np.abs(surface(queries) - (queries - points[0]) @ plane[:2] - plane[2]).max() <= 1e-8


@pytest.mark.parametrize("noise", [0, 0.001, 0.1])
def test_the_reported_choice_repeats_the_surface_in_any_row_order(noise):
    random = np.random.default_rng(1)
    points = random.random((3000, 2))
    values = FUNCTIONS["F1 hills"](*points.T) + random.normal(0, noise, len(points))
    surface = tocher.fit(points, values)
    axis = np.linspace(0, 1, 50)
    pinned = {name: surface.info[name] for name in ("scheme", "slopes")}
    for options in ({}, pinned):
        again = tocher.fit(points[::-1], values[::-1], threads=1, **options)
        np.testing.assert_array_equal(again.grid(axis, axis), surface.grid(axis, axis))


def test_the_page_has_its_tables_and_names_every_estimator(root):
    page = (root / "docs" / "accuracy.md").read_text()
    for name in ("smooth", "functions", "real"):
        assert "\n| new |\n| --- |\n| row |\n\n" in rewrite(page, name, [["new"], ["row"]])
    for row in tocher.schemes()["slopes"]:
        assert f"| {row['precision']} |" in page.split(f"\n| `{row['name']}` |")[1].split("\n")[0]
