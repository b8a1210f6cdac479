"""eval, fit, info, compare and schemes."""

import csv
import gzip
import io
import json
import re
import shlex

import numpy as np
import pytest
from tables import CLEAN, evaluate, info, numbers, rows, save, write_points

X, Y = np.random.default_rng(5).uniform(-1, 1, (2, 120))
PLACES = np.random.default_rng(6).uniform(-0.6, 0.6, (40, 2))


def bowl(x, y):
    return x * x + 3 * x * y - 2 * y * y + x


def wave(x, y):
    return np.sin(2 * x) * np.cos(3 * y) + 1


@pytest.fixture
def quadratic(tmp_path):
    ones = np.ones_like(X)
    columns = [X, Y, bowl(X, Y), 2 * X + 3 * Y + 1, 3 * X - 4 * Y, 2 * ones, 3 * ones, -4 * ones]
    return write_points(tmp_path, "bowl.csv", "x,y,z,p,q,r,s,t", *columns)


@pytest.fixture
def waves(tmp_path):
    return write_points(tmp_path, "wave.csv", "x,y,a,b", X, Y, wave(X, Y), wave(Y, X))


@pytest.fixture
def rain(root):
    return root / "examples/data/colorado-rain-1989-11.csv"


@pytest.mark.parametrize(
    "flags", ["--slopes cubic", "--gradients p,q", "--gradients p,q --hessians r,s,t"]
)
def test_every_field(run, quadratic, flags):
    x, y = PLACES.T
    p, q, r, s, t = 2 * x + 3 * y + 1, 3 * x - 4 * y, 2 + 0 * x, 3 + 0 * x, -4 + 0 * x
    w = 1 + p * p + q * q
    expected = {
        "value": bowl(x, y), "dx": p, "dy": q, "dxx": r, "dxy": s, "dyy": t,
        "slope": np.degrees(np.arctan(np.hypot(p, q))),
        "aspect": np.degrees(np.arctan2(-p, -q)) % 360,
        "gaussian-curvature": (r * t - s * s) / w**2,
        "mean-curvature": ((1 + q * q) * r - 2 * p * q * s + (1 + p * p) * t) / (2 * w**1.5),
    }  # fmt: skip
    found = evaluate(run, quadratic, PLACES, *flags.split(), "--field", ",".join(expected))
    np.testing.assert_allclose(found.T, list(expected.values()), atol=1e-7)


def test_places_keep_their_rows_and_text(run, tmp_path):
    text = 'name;y;x;value\n"a;""b""";52,5;11,25;1\n=1+1;;3;2\nSüd;0;0;3\n'
    places = save(tmp_path, text.encode("cp1252"), "places.csv")
    run("eval", save(tmp_path, CLEAN), "--at", places, "--keep", "-o", "out.csv")
    assert list(csv.reader(io.StringIO((tmp_path / "out.csv").read_text()))) == [
        ["x", "y", "value", "name", "at_value"],
        ["11.25", "52.5", "3.5", 'a;"b"', "1"],
        ["3", "nan", "nan", "'=1+1", "2"],
        ["0", "0", "nan", "Süd", "3"],
    ]


def test_three_bare_columns_of_places(run, tmp_path):
    text = "0 0.5 7\n1 2.5 8\n2 0.25 9\n"
    path = save(tmp_path, text)
    np.testing.assert_allclose(numbers(run("eval", path, "--at", path)), np.loadtxt(path))
    assert "--at-columns" in run("eval", path, "--at", "-", input=text, status=1).stderr


def test_several_columns(run, waves):
    flags = ("--columns", "x,y,b,a", "--field", "value,dx", "--slopes", "cubic")
    done = run("eval", waves, "--at", "-", *flags, input="0 0\n")
    assert done.stdout.startswith("x,y,b,b_dx,a,a_dx\n")
    np.testing.assert_allclose(numbers(done)[0, 2:], [1, 0, 1, 2], atol=0.1)


def test_outside(run, tmp_path):
    path = save(tmp_path, "0,0,0\n1,0,1\n0,1,0\n1,1,1\n")
    for outside, value in [("nan", np.nan), ("-9", -9), ("nearest", 1), ("linear", 3)]:
        found = evaluate(run, path, [(3, 0.5)], "--outside", outside)
        np.testing.assert_allclose(found, value)
    assert "no place is inside" in run("eval", path, "--at", "-", input="3 3\n").stderr


def test_a_saved_surface_serves_every_verb(run, rain, tmp_path):
    run("fit", rain, "--min", 0, "-o", "rain.tocher")
    jobs = ["grid --size 30", f"eval --at {rain}", "info --json", "contour", "mesh --refine 1 -o -"]
    for job in jobs:
        saved = run(*job.split(), "rain.tocher", text=False).stdout
        assert saved == run(*job.split(), rain, "--min", 0, text=False).stdout
    run("plot", "rain.tocher", "--size", 300, "-o", "a.png")
    run("plot", rain, "--min", 0, "--size", 300, "-o", "b.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
    content = (tmp_path / "rain.tocher").read_bytes()
    assert (
        run("fit", "-", "-o", "-", input=gzip.compress(content, mtime=0), text=False).stdout
        == content
    )


def test_a_saved_surface_takes_no_fitting_flags_and_no_damage(run, rain, tmp_path):
    run("fit", rain, "-o", "rain.tocher")
    assert "--lower cannot apply" in run("info", "rain.tocher", "--min", 0, status=2).stderr
    content = (tmp_path / "rain.tocher").read_bytes()
    for damaged in [content[:-9], content[:999] + b"????" + content[1003:], b"x" + content[1:]]:
        assert not run("info", save(tmp_path, damaged, "bad.tocher"), status=1).stdout


def test_info_gives_the_cost_of_bounds_and_an_enclosure(run, rain):
    free, bounded = (info(run, rain, "--slopes", "global", "--min", low) for low in ["none", 0])
    assert free["gradients_changed"] == free["edges_changed"] == 0
    assert bounded["gradients_changed"] > 0
    assert bounded["range_min"] == 0
    cells = numbers(run("grid", rain, "--slopes", "global", "--size", 300))[:, 2]
    assert free["range_min"] <= np.nanmin(cells) < 0
    assert free["range_max"] >= np.nanmax(cells)
    assert re.search(r"range_min +0 ", run("info", rain, "--min", 0).stdout)


def test_the_notice_names_the_flag(run, rain, tmp_path):
    assert "--min 0 prevents" in run("info", rain, "--slopes", "global").stderr
    assert "--min" not in run("info", rain, "--slopes", "global", "--min", 0).stderr
    steep = save(tmp_path, "x,y,z,p,q\n0,0,-1,9,0\n1,0,-1,9,0\n0,1,-2,9,0\n1,1,-2,9,0\n")
    notice = run("info", steep, "--gradients", "p,q").stderr
    assert "--min data prevents" in notice
    assert "--max data prevents" in notice
    assert "prevents" not in run("info", steep).stderr


def test_bounds_name_the_line(run, tmp_path):
    assert "line 5" in run("info", save(tmp_path, CLEAN), "--min", 1, status=1).stderr
    assert "column" in run("info", "table.csv", "--max", "9 + x*", status=2).stderr


def test_sweeps_buy_smoothness(run, waves):
    flags = ("--scheme", "fang-5", "--slopes", "cubic", "--sweeps")
    reports = [info(run, waves, *flags, sweeps) for sweeps in [0, 3, "limit"]]
    assert [report["sweeps"] for report in reports] == [0, 3, "limit"]
    assert reports[0]["c2_share"] < 0.1 < 0.5 < reports[2]["c2_share"]
    assert len({report["macro_jump"] for report in reports}) == 3
    assert "--sweeps" in run("info", waves, "--scheme", "linear", "--sweeps", 3, status=2).stderr


@pytest.mark.parametrize(
    "flags", ["", "--min '0 - 0.01*x^2' --split incenter --sweeps 2", "--min 0 --bound-rule yeong"]
)
def test_the_flags_of_each_score_reproduce_it(run, waves, tmp_path, flags):
    truth = write_points(tmp_path, "truth.csv", "x,y,a", PLACES, wave(*PLACES.T))
    words = ("compare", waves, "--truth", truth, *shlex.split(flags))
    scores = json.loads(run(*words, "--json").stdout)
    errors = [score["rms_error"] for score in scores]
    assert errors == sorted(errors)
    for score in {score["scheme"]: score for score in scores}.values():
        misses = evaluate(run, waves, PLACES, *shlex.split(score["flags"])) - wave(*PLACES.T)
        assert np.sqrt(np.mean(misses**2)) == pytest.approx(score["rms_error"])
        assert abs(misses).max() == pytest.approx(score["max_error"])
    assert run(*words).stdout.endswith(f"best: {scores[0]['flags']}\n")


def test_cross_validation_of_tables_and_saved_surfaces(run, waves):
    fitting, narrow = ("--columns", "x,y,a,b", "--min", 0), ("--scheme", "farin", "--json")
    scores = json.loads(run("compare", waves, *fitting, *narrow).stdout)
    for column in "ab":
        errors = {s["slopes"]: s["rms_error"] for s in scores if s["column"] == column}
        assert errors["cubic"] < errors[None] / 2
    run("fit", waves, *fitting, "-o", "a.tocher")
    again = json.loads(run("compare", "a.tocher", *narrow).stdout)
    assert [s["rms_error"] for s in again] == pytest.approx([s["rms_error"] for s in scores])
    assert "--lower 0" in again[0]["flags"]


def test_every_listed_method_runs(run, waves):
    methods, listing = json.loads(run("schemes", "--json").stdout), run("schemes").stdout
    for kind, key in [("schemes", "scheme"), ("slopes", "slopes"), ("bound_rules", "bound_rule")]:
        for name in [method["name"] for method in methods[kind] if method["available"]]:
            bound = ["--min", 0] * (key == "bound_rule")
            assert info(run, waves, f"--{key.replace('_', '-')}", name, *bound)[key] == name
            assert f"  {name} " in listing


def test_names_stay_text(run, tmp_path):
    name = '=a"\\\x1b[2J'
    path = save(tmp_path, rows("{x},{y},{z},{z}", 'x,y,"=a""\\\x1b[2J",b\n'))
    flags = ("--columns", "1,2,3,4")
    assert "\x1b" not in run("info", path, *flags).stdout + run("info", path, *flags).stderr
    assert (
        next(csv.reader([run("eval", path, *flags, "--at", path).stdout.split("\n")[0]]))[2]
        == "'" + name
    )
    many = write_points(tmp_path, "b.csv", 'x,y,"=a""\\\x1b[2J"', X, Y, X)
    assert (
        json.loads(run("compare", many, "--scheme", "linear", "--json").stdout)[0]["column"] == name
    )
