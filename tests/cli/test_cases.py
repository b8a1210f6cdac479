"""Inputs that have hurt the users of other interpolators, through the command line."""

import re

import numpy as np
import pytest
from tables import evaluate, info, numbers, save, write_points


@pytest.fixture
def case(root):
    return lambda name: root / "tests" / "cases" / f"{name}.csv"


def load(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def warnings(done):
    return [line for line in done.stderr.splitlines() if "warning" in line]


def assert_order_is_nothing(run, folder, table):
    def grid(seed):
        shuffled = np.random.default_rng(seed).permutation(table)
        return run("grid", write_points(folder, "a.csv", "x,y,z", shuffled), "--size", 41).stdout

    assert len({grid(seed) for seed in range(5)}) == 1


def test_utm_offset(run, case):
    path, origin = case("utm-offset"), [500000, 5400000]
    assert info(run, path)["points"] == 300

    def terms(table):
        return np.column_stack([table[:, :2] - origin, np.ones(len(table))])

    plane = np.linalg.lstsq(terms(load(path)), load(path)[:, 2], rcond=None)[0]
    cells = numbers(run("grid", path, "--size", 100))
    assert np.isnan(cells[:, 2]).mean() < 0.1
    assert np.nanmax(abs(cells[:, 2] - terms(cells) @ plane)) < 1e-8


@pytest.mark.parametrize("slopes", ["cubic", "auto"])
def test_rotated_grid(run, case, slopes):
    i, j = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 8, 81), np.linspace(0, 6, 61)))
    places = np.column_stack([i, j]) @ [[np.cos(0.5), np.sin(0.5)], [-np.sin(0.5), np.cos(0.5)]]
    found = evaluate(run, case("rotated-grid"), places, "--slopes", slopes)
    assert np.max(abs(found - np.sin(i / 2) * np.cos(j / 3))) < 0.05


def test_square_grid(run, case, tmp_path):
    assert_order_is_nothing(run, tmp_path, load(case("square-grid")))


def test_unlike_axes(run, case, tmp_path):
    path = case("unlike-axes")
    assert "--rescale" in warnings(run("info", path))[0]
    table = load(path)
    unit = (table[:, :2] - table[:, :2].min(0)) / np.ptp(table[:, :2], axis=0)
    square = write_points(tmp_path, "unit.csv", "x,y,z", unit, table[:, 2])
    rescaled = run("grid", path, "--rescale", "--size", "30x30")
    assert not warnings(rescaled)
    expected = numbers(run("grid", square, "--size", "30x30"))[:, 2]
    np.testing.assert_allclose(numbers(rescaled)[:, 2], expected, atol=1e-10)


def test_duplicates(run, case):
    path = case("duplicates")
    assert info(run, path)["points"] == 5
    assert evaluate(run, path, [(1, 1)]) == 4
    assert len(warnings(run("info", path))) == 1
    for policy, value in [("median", 4), ("min", 2), ("max", 6), ("first", 2), ("last", 6)]:
        assert evaluate(run, path, [(1, 1)], "--duplicates", policy) == value
    refusal = run("info", path, "--duplicates", "error", status=1).stderr.splitlines()[-1]
    one, other = (load(path)[int(line) - 2] for line in re.findall(r"line (\d+)", refusal))
    assert np.array_equal(one[:2], other[:2])


def test_near_duplicates(run, case):
    path = case("near-duplicates")
    np.testing.assert_allclose(evaluate(run, path, load(path)), load(path)[:, 2], atol=1e-12)
    done = run("grid", path, "--size", 200)
    assert re.search(r"line \d+ and line \d+ are only", warnings(done)[0])
    assert 0 <= numbers(done)[:, 2].min() <= numbers(done)[:, 2].max() <= 8


def test_collinear(run, case):
    assert "on one line" in run("grid", case("collinear"), status=1).stderr


def test_field_notes(run, case):
    done = run("eval", case("field-notes"), "--at", "-", input="4 6.5\n")
    assert done.stdout == "x,y,value\n4,6.5,18\n"
    assert "x is 'Rechtswert', y is 'Hochwert', value is 'Zink (mg/kg)'" in done.stderr
    assert "skipped 1 row with a missing value in 'Zink (mg/kg)': line 9" in done.stderr
    assert "5 points" in done.stderr


@pytest.mark.parametrize("rule", ["certified", "kong", "yeong", "schumaker-speleers"])
def test_centroid_counterexample(run, case, rule):
    flags = ("--gradients", "dzdx,dzdy", "--size", 300)
    path = case("centroid-counterexample")
    assert np.nanmin(numbers(run("grid", path, *flags))[:, 2]) < 0
    bounded = numbers(run("grid", path, *flags, "--min", 0, "--bound-rule", rule))[:, 2]
    assert np.nanmin(bounded) >= 0
    assert np.mean(bounded == 0) < 1e-3  # clipping would leave a flat floor


def test_near_degenerate(run, shared):
    paths = sorted(shared("cases").glob("near-degenerate-*.csv"))
    assert paths
    for path in paths:
        table = load(path)
        flags = ("--columns", "1,2,1")
        assert info(run, path, *flags)["points"] == len(np.unique(table[:, :2] + 0.0, axis=0))
        found = evaluate(run, path, table, *flags)
        np.testing.assert_allclose(found, table[:, 0], rtol=1e-12, atol=1e-12 * np.ptp(table[:, 0]))


def test_long_thin_fans(run, tmp_path):
    lines = [f"{k},0,1\n0,{k},1\n" for k in range(400, 500)]
    path = save(tmp_path, "".join(["0,0,1\n800,800,1\n", *lines]))
    flags = ("--region", "0/499/0/499", "--cell", 1, "--registration", "node")
    values = numbers(run("grid", path, *flags))[:, 2]
    assert len(values) == 500 * 500
    assert np.max(abs(values - 1)) < 1e-14


def test_border_of_a_grid(run, tmp_path):
    nodes = [(i, j) for i in range(5) for j in range(5) if {i, j} & {0, 4}]
    table = np.array([(1e4 * i, 1e4 * j, np.sin(i) + j * j) for i, j in nodes])
    assert_order_is_nothing(run, tmp_path, table)
    whole = numbers(run("grid", "a.csv", "--cell", 1000)).reshape(40, 40, 3)
    part = numbers(run("grid", "a.csv", "--cell", 1000, "--region", "7000/21000/12000/30000"))
    np.testing.assert_allclose(part.reshape(18, 14, 3), whole[10:28, 7:21], atol=1e-12)


def test_dry_stays_dry(run, tmp_path):
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(-9.0, 11), np.arange(-9.0, 11)))
    z = np.maximum(0, 60 - x**2 - 2 * y**2)
    path = write_points(tmp_path, "a.csv", "x,y,z", x, y, z)
    cells = numbers(run("grid", path, "--min", 0, "--size", 120))
    assert cells[:, 2].min() == 0
    steps = np.max(abs(cells[:, None, :2] - np.column_stack([x, y])[z > 0]), axis=2).min(axis=1)
    assert (steps > 2).sum() > 1000
    assert np.all(cells[steps > 2, 2] == 0)
    edges = np.column_stack([x, y + 0.37])[(abs(x) < 9) & (y < 10)]
    left, right = (
        evaluate(run, path, edges + np.array([step, 0]), "--min", 0, "--field", "dx,dy")
        for step in [-1e-9, 1e-9]
    )
    assert np.max(abs(left - right)) < 1e-5


def test_soundings(run, shared):
    path = shared("data/baja-soundings.xyz")
    bounded = info(run, path, "--min", "data", "--max", "data")
    assert (bounded["range_min"], bounded["range_max"]) == (-4504, -9)
