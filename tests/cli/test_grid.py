"""`tocher grid`, read back by GDAL's tools and xarray."""

import csv
import io
import os
import re
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from surveys import (
    EXACT,
    evaluate,
    hill,
    hill_slopes,
    read_csv,
    read_raster,
    scatter,
    scheme_names,
    tool,
    write_hill,
    write_table,
)

RASTERS = ["tif", "nc", "asc"]
CUT_CORNER = [[0, 0], [8, 0], [0, 5]]


def least_and_greatest(summary):
    return [float(n) for n in re.search(r"least \S+ (\S+), greatest (\S+);", summary).groups()]


@pytest.mark.parametrize(
    ("flags", "x", "y"),
    [
        ("--size 4x2", [1, 3, 5, 7], [3.75, 1.25]),
        ("--size 3x2 --registration node", [0, 4, 8], [5, 0]),
        ("--size 4", [1, 3, 5, 7], [4, 2, 0]),
        ("--cell 4x2.5", [2, 6], [3.75, 1.25]),
        ("--size 1x1", [4], [2.5]),
        ("--cell 0.1 --region 0/0.3/0/0.1 --registration node", [0, 0.1, 0.2, 0.3], [0.1, 0]),
    ],
)
def test_csv_runs_from_the_north_west_with_x_fastest(run, tmp_path, flags, x, y):
    text = run("grid", write_hill(tmp_path), *EXACT, *flags.split()).stdout
    assert text.startswith("x,y,value\n")
    rows = read_csv(text)
    assert_array_equal(rows[:, :2], [[a, b] for b in y for a in x])
    assert_allclose(rows[:, 2], hill(*rows[:, :2].T), atol=1e-11)


def test_the_default_grid_has_square_cells_and_1000_on_its_longer_side(run, tmp_path):
    run("grid", write_hill(tmp_path), "-o", "a.tif")
    info, _, _ = read_raster(tmp_path / "a.tif")
    assert info["size"] == [1000, 625]
    assert_allclose(info["geoTransform"], [0, 0.008, 0, 5, 0, -0.008])
    assert "coordinateSystem" not in info


@pytest.mark.parametrize("registration", ["cell", "node"])
@pytest.mark.parametrize("extension", RASTERS)
def test_gdal_finds_each_value_where_eval_gives_it(run, tmp_path, extension, registration):
    points = scatter(corners=CUT_CORNER)
    source = write_table(tmp_path / "a.csv", points + np.array([5e5, 4e6]), hill(*points.T))
    path = tmp_path / f"a.{extension}"
    layout = ("--cell", 0.25, "--registration", registration)
    run("grid", source, *layout, "--crs", "EPSG:32613", "-o", path)
    info, centres, values = read_raster(path)
    inset = 0.125 if registration == "cell" else 0
    assert_array_equal(centres[0, 0], [5e5 + inset, 4e6 + 5 - inset])
    assert re.search("UTM.zone.13N", info["coordinateSystem"]["wkt"], re.IGNORECASE)
    expected = evaluate(run, tmp_path, source, centres.reshape(-1, 2))
    assert 0 < np.isnan(expected).mean() < 0.5
    assert_allclose(values.ravel(), expected.ravel(), atol=1e-11)


@pytest.mark.parametrize("crs", [(), ("--crs", "EPSG:4326")])
@pytest.mark.parametrize("registration", ["cell", "node"])
def test_xarray_and_gdal_read_netcdf_alike(run, tmp_path, registration, crs):
    source = write_hill(tmp_path, scatter(corners=CUT_CORNER))
    run("grid", source, "--size", "13x7", "--registration", registration, *crs, "-o", "a.nc")
    grid = xr.load_dataset(tmp_path / "a.nc")
    places = np.stack(np.meshgrid(grid.x, grid.y), axis=-1)
    expected = evaluate(run, tmp_path, source, places.reshape(-1, 2))
    assert_allclose(grid.z.values.ravel(), expected.ravel(), atol=1e-11)
    assert grid.attrs["node_offset"] == (registration == "cell")
    info, centres, values = read_raster(tmp_path / "a.nc")
    assert_allclose(centres, places[::-1], atol=1e-12)
    assert_array_equal(values[0], grid.z[::-1])
    assert ("WGS 84" in str(info.get("coordinateSystem"))) == bool(crs)


@pytest.mark.parametrize("extension", RASTERS)
def test_strips_join(run, tmp_path, extension):
    run("grid", write_hill(tmp_path), *EXACT, "--size", 1360, "-o", f"a.{extension}")
    _, centres, values = read_raster(tmp_path / f"a.{extension}")
    assert values.size > 2**20
    assert_allclose(values[0], hill(centres[..., 0], centres[..., 1]), atol=1e-8)


@pytest.mark.parametrize("count", [2, 6])
def test_each_column_has_a_band_under_its_own_name(run, tmp_path, count):
    names = ["<b>&amp; é", '=1+"2"', "x/y", "x_y", "crs", "雨"][:count]
    points = scatter()
    header = ",".join('"{}"'.format(name.replace('"', '""')) for name in ["x", "y", *names])
    columns = [hill(*points.T) * (k + 1) for k in range(count)]
    source = write_table(tmp_path / "a.csv", points, *columns, header=header)
    flags = (*EXACT, "--size", "5x4", "--columns", ",".join(map(str, range(1, count + 3))))
    for output in ["a.tif", "a.nc"]:
        run("grid", source, *flags, "--crs", "EPSG:4326", "-o", output)
    info, centres, values = read_raster(tmp_path / "a.tif")
    expected = [hill(centres[..., 0], centres[..., 1]) * (k + 1) for k in range(count)]
    assert [band["description"] for band in info["bands"]] == names
    assert_allclose(values, expected, atol=1e-10)
    grids = [v for v in xr.load_dataset(tmp_path / "a.nc").values() if v.ndim == 2]
    assert [grid.attrs["long_name"] for grid in grids] == names
    assert_array_equal([grid[::-1] for grid in grids], values)
    text = run("grid", source, *flags).stdout
    assert next(csv.reader(io.StringIO(text)))[2:] == [names[0], "'" + names[1], *names[2:]]
    assert_array_equal(read_csv(text)[:, 2:].T, values.reshape(count, -1))
    assert "one value column" in run("grid", source, *flags, "-o", "a.asc", status=2).stderr
    run("grid", source, *EXACT, "--like", "a.nc", "-o", "like.tif")
    assert_allclose(read_raster(tmp_path / "like.tif")[1], centres, atol=1e-12)


def test_fields_match_their_formulas(run, tmp_path):
    source = write_hill(tmp_path)
    x, y, _ = read_csv(run("grid", source, "--size", "7x6").stdout).T
    p, q = hill_slopes(x, y)
    r, s, t, tilt = -1, 0.25, -2, 1 + p * p + q * q
    fields = {
        "dx": p,
        "dy": q,
        "dxx": r,
        "dxy": s,
        "dyy": t,
        "slope": np.degrees(np.arctan(np.hypot(p, q))),
        "aspect": np.degrees(np.arctan2(-p, -q)) % 360,
        "gaussian-curvature": (r * t - s * s) / tilt**2,
        "mean-curvature": ((1 + q * q) * r - 2 * p * q * s + (1 + p * p) * t) / (2 * tilt**1.5),
    }
    for field, expected in fields.items():
        text = run("grid", source, *EXACT, "--size", "7x6", "--field", field).stdout
        assert text.startswith(f"x,y,{field}\n")
        assert_allclose(read_csv(text)[:, 2], expected, atol=1e-7, err_msg=field)


def test_every_scheme_agrees_with_eval(run, tmp_path):
    points = scatter(corners=CUT_CORNER)
    source = write_table(tmp_path / "a.csv", points, np.sin(points).prod(axis=1))
    for scheme in scheme_names(run):
        rows = read_csv(run("grid", source, "--scheme", scheme, "--size", "23x17").stdout)
        expected = evaluate(run, tmp_path, source, rows[:, :2], "--scheme", scheme)
        assert_allclose(rows[:, 2:], expected, atol=1e-11, err_msg=scheme)


@pytest.mark.parametrize("registration", ["cell", "node"])
def test_like_copies_the_cells_and_the_system(run, tmp_path, registration):
    source = write_hill(tmp_path)
    layout = ("--size", "9x4", "--region", "-1/7.3/0.2/6", "--registration", registration)
    run("grid", source, *layout, "--crs", "EPSG:32613", "-o", "a.tif")
    run("grid", source, "--like", "a.tif", "-o", "b.tif")
    (a, *first), (b, *second) = read_raster(tmp_path / "a.tif"), read_raster(tmp_path / "b.tif")
    assert (a["coordinateSystem"], a["metadata"]) == (b["coordinateSystem"], b["metadata"])
    for one, other in zip(first, second, strict=True):
        assert_allclose(one, other, atol=1e-12)
    refusal = run("grid", source, "--like", "a.tif", "--crs", "EPSG:4326", status=1)
    assert "--to-crs EPSG:32613" in refusal.stderr


def test_esri_ascii_never_mistakes_a_value_for_no_data(run, tmp_path):
    points = scatter(corners=CUT_CORNER)
    source = write_table(tmp_path / "a.csv", points, np.full(len(points), -9999))
    run("grid", source, "--cell", 1, "-o", "a.asc")
    values = read_raster(tmp_path / "a.asc")[2]
    assert_allclose(values[0, [0, -1], [-1, 0]], [np.nan, -9999])


def test_the_statistics_of_a_replaced_raster_go_with_it(run, tmp_path):
    source = write_hill(tmp_path)
    run("grid", source, "--size", 8, "-o", "a.tif")
    tool("gdalinfo", "-stats", tmp_path / "a.tif")
    run("grid", "absent.csv", "-o", "a.tif", status=1)
    assert (tmp_path / "a.tif.aux.xml").exists()
    run("grid", source, "--size", 8, "--field", "dx", "-o", "a.tif")
    assert not (tmp_path / "a.tif.aux.xml").exists()


def test_a_system_that_geotiff_cannot_hold_is_kept_beside_it(run, tmp_path):
    for _ in range(2):
        run("grid", write_hill(tmp_path), "--size", 8, "--crs", "+proj=healpix", "-o", "a.tif")
        assert "healpix" in tool("gdalinfo", tmp_path / "a.tif").lower()


def test_the_summary_gives_the_least_and_greatest_value(run, root):
    done = run("grid", root / "examples/data/colorado-rain-1989-11.csv", "--min", 0, "--size", 200)
    values = read_csv(done.stdout)[:, 2]
    assert least_and_greatest(done.stderr) == [0, np.nanmax(values)]
    assert "least value 0," in done.stderr
    assert np.nanmin(values) == 0


def test_ship_tracks_stay_within_their_depths(run, shared, tmp_path):
    bounds = ("--min", "data", "--max", "data")
    run("grid", shared("data/baja-soundings.xyz"), *bounds, "--size", "2000x2000", "-o", "a.tif")
    values = read_raster(tmp_path / "a.tif")[2]
    assert values.shape == (1, 2000, 2000)
    assert -4504 <= np.nanmin(values) < -4400
    assert -20 < np.nanmax(values) <= -9


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--size 100000x100000", "limit of 4000000000"),
        ("--size 2000000x2", "limit of 1000000"),
        ("--cell 1e-300 --region 0/1/0/1", "limit of 1000000"),
        ("--size 0x5", "--size"),
        ("--size 1x5 --registration node", "--size"),
        ("--cell -1", "--cell"),
        ("--size 5 --cell 1", "--size and --cell"),
        ("--like a.tif --region 0/1/0/1", "--like and --region"),
        ("--region 1/0/0/1", "west below east"),
        ("-o a.png", ".csv, .tif"),
    ],
)
def test_a_bad_layout_is_refused_before_the_input_is_read(run, flags, words):
    assert words in run("grid", "absent.csv", *flags.split(), status=2).stderr


def test_what_the_grid_cannot_honour_is_said(run, tmp_path):
    source = write_hill(tmp_path)
    assert "grows to 0/9/-1/5" in run("grid", source, "--cell", 3, "--region", "0/8/0/5").stderr
    assert "without data" in run("grid", source, "--size", 2, "--region", "20/21/0/1").stderr
    assert "limit" in run("grid", source, "--cell", 1e-9, status=2).stderr
    tiny = ("--region", "1/1.0000000000000004/0/1", "--size", "9x9")
    assert "too small" in run("grid", source, *tiny, status=2).stderr


@pytest.mark.skipif("TOCHER_SANITIZED" in os.environ, reason="sanitizers hold freed memory back")
@pytest.mark.parametrize("extension", ["tif", "nc"])
def test_memory_does_not_grow_with_the_grid(program, tmp_path, extension):
    # A child's peak starts from its parent's, so a small process stands between.
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    output = tmp_path / f"a.{extension}"

    def peak(size):
        command = [program, "grid", write_hill(tmp_path), "-q", "--size", size, "-o", output]
        return int(subprocess.check_output([sys.executable, "-c", measure, *command]))

    assert peak("2000x8000") < 1.15 * peak("2000x2000")
    output.unlink()
