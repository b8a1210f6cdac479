"""`tocher contour`, read back as JSON and by GDAL's tools."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from surveys import EXACT, evaluate, hill, scatter, scheme_names, tool, write_hill, write_table


def lines_of(text):
    return [
        (feature["properties"]["level"], np.array(feature["geometry"]["coordinates"]))
        for feature in json.loads(text)["features"]
    ]


def test_lines_round_a_hill_close_and_the_rest_end_on_the_outline(run, tmp_path):
    lines = lines_of(run("contour", write_hill(tmp_path), *EXACT, "--levels", "20,12").stdout)
    assert {level for level, _ in lines} == {12, 20}
    for level, points in lines:
        assert_allclose(hill(*points.T), level, atol=1e-10)
        if level == 12:
            assert np.abs(np.hstack([points, points - [8, 5]])[[0, -1]]).min(axis=1).max() < 1e-12
    (loop,) = [points for level, points in lines if level == 20]
    assert_array_equal(loop[0], loop[-1])
    x, y = loop.T
    hessian = np.array([[1, -0.25], [-0.25, 2]])
    rise = hill(*np.linalg.solve(hessian, [3, 4])) - 20
    ellipse = 2 * np.pi * rise / np.sqrt(np.linalg.det(hessian))
    assert_allclose((x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2, ellipse, rtol=1e-3)


def test_vertices_lie_on_their_level_under_every_scheme(run, root, tmp_path):
    source = root / "examples/data/colorado-rain-1989-11.csv"
    for scheme in ["auto", *scheme_names(run)]:
        if scheme == "nearest":
            assert "--scheme linear" in run("contour", source, "--scheme", scheme, status=2).stderr
            continue
        lines = lines_of(run("contour", source, "--scheme", scheme).stdout)
        levels = np.concatenate([np.full(len(points), level) for level, points in lines])
        places = np.vstack([points for _, points in lines])
        values = evaluate(run, tmp_path, source, places, "--scheme", scheme)
        assert len(set(levels)) >= 8
        assert_allclose(values[:, 0], levels, rtol=0, atol=1e-9 * 17.5, err_msg=scheme)


def test_levels_are_round_multiples_of_the_interval(run, tmp_path):
    points = scatter()
    source = write_table(tmp_path / "a.csv", points, (points[:, 0] - 2.5) / 10)
    lines = lines_of(run("contour", source, "--interval", 0.1).stdout)
    assert [level for level, _ in lines] == [-0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5]


def test_the_edge_of_dry_land_is_drawn_only_when_asked_for(run, tmp_path):
    source = write_table(tmp_path / "a.csv", scatter(), np.maximum(hill(*scatter().T) - 12, 0))
    for flags, least in [((), 1), (("--interval", 1), 0)]:
        assert lines_of(run("contour", source, "--min", 0, *flags).stdout)[0][0] == least


@pytest.mark.parametrize("crs", ["EPSG:32613", "+proj=laea +lat_0=12.5 +datum=WGS84"])
@pytest.mark.parametrize("extension", ["geojson", "gpkg"])
def test_gdal_reads_the_lines_their_system_and_their_column(run, tmp_path, extension, crs):
    points, name = scatter(), "\\\"]}'); é"
    header = 'x,y,a,"{}"'.format(name.replace('"', '""'))
    source = write_table(tmp_path / "a.csv", points, points[:, 0], hill(*points.T), header=header)
    path = tmp_path / f"a.{extension}"
    run("contour", source, *EXACT, "--columns", "1,2,3,4", "--value", 2, "--crs", crs, "-o", path)
    summary = tool("ogrinfo", "-so", "-al", path)
    assert "level: Real" in summary
    assert ("UTM zone 13N" if "EPSG" in crs else '"Latitude of natural origin",12.5') in summary
    text = tool("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", path)
    assert {f["properties"]["column"] for f in json.loads(text)["features"]} == {name}
    for level, line in lines_of(text):
        assert_allclose(hill(*line.T), level, atol=1e-10)


@pytest.mark.parametrize("extension", ["geojson", "gpkg"])
def test_constant_data_give_an_empty_layer_and_a_warning(run, tmp_path, extension):
    source = write_table(tmp_path / "a.csv", scatter(), np.full(64, 3.0))
    assert "no lines" in run("contour", source, "-o", f"a.{extension}").stderr
    assert "Feature Count: 0" in tool("ogrinfo", "-so", "-al", tmp_path / f"a.{extension}")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--interval 1e-9", "limit of 10000"),
        ("--interval 0", "--interval"),
        ("--interval 1 --levels 2", "--levels and --interval"),
        ("--levels 1,nan", "--levels"),
        ("--value rain", "--value"),
        ("-o a.shp", ".geojson"),
    ],
)
def test_bad_requests_are_refused(run, tmp_path, flags, words):
    assert words in run("contour", write_hill(tmp_path), *flags.split(), status=2).stderr
