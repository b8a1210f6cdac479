"""Points through GDAL, and coordinate systems. GDAL's own tools make and check the files."""

import gzip
import json
import os
import socket
import subprocess
import zipfile

import numpy as np
import openpyxl
import pytest
from tables import CLEAN, POINTS, assert_holds, evaluate, info, numbers, rows, save

UTM = "EPSG:32632"


def convert(folder, name, *flags, text=CLEAN):
    options = ["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]
    opening = [word for option in options for word in ["-oo", option]]
    source = save(folder, text, "source.csv")
    subprocess.run(["ogr2ogr", name, source, *opening, *flags], cwd=folder, check=True)
    return folder / name


def features(*geometries, **properties):
    listed = [{"type": "Feature", "geometry": g, "properties": properties} for g in geometries]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def projected(points):
    text = "".join(f"{x} {y}\n" for x, y, *_ in points)
    command = ["gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", UTM, "-output_xy"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return np.array(done.stdout.split(), float).reshape(-1, 2)


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson"])
def test_layers_keep_their_system(run, tmp_path, name):
    path = convert(tmp_path, name, "-a_srs", UTM)
    assert_holds(run, path)
    run("fit", path, "-o", "a.tocher")
    run("grid", "a.tocher", "--size", 5, "-o", "a.tif")
    command = ["gdalsrsinfo", "-o", "epsg", tmp_path / "a.tif"]
    assert subprocess.run(command, capture_output=True, text=True).stdout.strip() == UTM


def test_packed_layers(run, tmp_path):
    convert(tmp_path, "a.shp")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for part in ["a.shp", "a.shx", "a.dbf"]:
            archive.write(tmp_path / part, part)
    assert info(run, "a.zip")["points"] == 5
    many = [{"type": "Point", "coordinates": [i % 300, i // 300, i]} for i in range(60_000)]
    assert json.loads(run("info", "-", "--json", input=features(*many)).stdout)["rows"] == 60_000
    text = convert(tmp_path, "a.geojson").read_text()
    assert (
        info(run, save(tmp_path, gzip.compress(text.encode(), mtime=0), "a.geojson.gz"))["points"]
        == 5
    )
    assert json.loads(run("info", "-", "--json", input=text).stdout)["data_max"] == 4.5


@pytest.mark.parametrize("name", ["a.gpkg", "a.kml", "a.xlsx"])
def test_other_layers_from_a_pipe(run, tmp_path, name):
    content = convert(tmp_path, name, "-a_srs", "EPSG:4326").read_bytes()
    done = run("info", "-", "--json", "--quiet", input=content, text=False)
    assert (json.loads(done.stdout)["data_max"], done.stderr) == (4.5, b"")


def test_a_choice_of_layers(run, tmp_path):
    convert(tmp_path, "a.gpkg", "-nln", "may", text=rows("{x},{y},9", "x,y,z\n"))
    path = convert(tmp_path, "a.gpkg", "-nln", "june", "-update")
    assert "--layer" in run("info", path, status=1).stderr
    assert "did you mean june?" in run("info", path, "--layer", "jnue", status=1).stderr
    assert info(run, path, "--layer", "june")["data_max"] == 4.5


def test_geometries(run, tmp_path):
    cloud = features({"type": "MultiPoint", "coordinates": POINTS}, None, name="a\tb")
    assert "missing coordinate" in assert_holds(run, save(tmp_path, cloud, "a.json"))
    both = features({"type": "MultiPoint", "coordinates": POINTS}, rain=1.5)
    assert "--columns" in run("info", save(tmp_path, both, "a.json"), status=1).stderr
    line = features({"type": "LineString", "coordinates": POINTS}, rain=1)
    assert "not a point" in run("info", save(tmp_path, line, "a.json"), status=1).stderr


def test_a_sheet_as_people_lay_it_out(run, tmp_path):
    points = [(0, 0, 950), (1, 0, 1.025), (0, 1, 1 / 3), (1.125, 1, -2e-7)]
    book = openpyxl.Workbook()
    book.create_sheet("Empty")
    for row in [["Soil, May 2021"], [], ["Sample", "Lat", "Lon", "Zinc"], [None, "°", "°", "ppm"]]:
        book.active.append(row)
    for i, (x, y, z) in enumerate([*points, (5, 5, None)]):
        book.active.append([f'pit "{i}"', y, x, z])
    book.save(tmp_path / "a.xlsx")
    assert "missing value in 'Zinc': row 9" in assert_holds(run, "a.xlsx", points=points)


def test_a_damaged_layer_is_refused(run, tmp_path):
    path = convert(tmp_path, "a.shp")
    path.write_bytes(path.read_bytes()[:-20])
    assert "cannot read all" in run("info", path, status=1).stderr
    junk = save(tmp_path, bytes(range(256)) * 8 + bytes(4096))
    assert "table.csv" in run("info", junk, status=1).stderr


def test_an_endless_stream_is_refused_by_its_start(run):
    assert "neither text nor a layer" in run("info", "/dev/zero", status=1).stderr


def test_projecting(run, tmp_path):
    path = save(tmp_path, rows("{y},{x},{z}", "lat,lon,z\n"))
    flags = ("--crs", "EPSG:4326", "--to-crs", UTM, "--outside", "nearest")
    values = np.transpose(POINTS)[2]
    np.testing.assert_allclose(evaluate(run, path, projected(POINTS), *flags), values, atol=1e-9)
    by_name = numbers(run("eval", path, "--at", path, *flags))
    np.testing.assert_allclose(by_name, POINTS, atol=1e-9)
    run("fit", path, *flags, "-o", "a.tocher")
    by_flag = evaluate(run, "a.tocher", POINTS, "--at-crs", "EPSG:4326")
    np.testing.assert_allclose(by_flag, values, atol=1e-9)
    layer = convert(tmp_path, "a.gpkg", "-a_srs", "EPSG:4326")
    np.testing.assert_allclose(numbers(run("eval", "a.tocher", "--at", layer)), POINTS, atol=1e-9)


@pytest.mark.parametrize(
    ("tail", "flags", "status", "message"),
    [
        ("", f"--to-crs {UTM}", 2, "give it with --crs"),
        ("", "--crs EPSG:0", 2, "not a coordinate system"),
        ("11,95,1\n", f"--crs EPSG:4326 --to-crs {UTM}", 1, "line 7, at (11, 95), cannot be"),
        ("", f"--crs EPSG:4326 --to-crs {UTM} --columns x,y,z --gradients x,y", 2, "--gradients"),
    ],
)
def test_projections_that_cannot_be(run, tmp_path, tail, flags, status, message):
    path = save(tmp_path, CLEAN + tail)
    assert message in run("info", path, *flags.split(), status=status).stderr


def test_text_jobs_do_not_load_gdal(run, tmp_path):
    def loads_gdal(path):
        return "libgdal" in run("info", path, env={**os.environ, "LD_DEBUG": "files"}).stderr

    assert loads_gdal(convert(tmp_path, "a.gpkg"))
    assert not loads_gdal(save(tmp_path, CLEAN))


def test_nothing_reaches_the_network(run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.geojson"
        direct = {"env": {**os.environ, "no_proxy": "*"}, "timeout": 20}
        for remote in [address, f"/vsicurl/{address}"]:
            layer = f"<OGRVRTLayer name='a'><SrcDataSource>{remote}</SrcDataSource></OGRVRTLayer>"
            path = save(tmp_path, f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>", "a.vrt")
            run("info", path, status=1, **direct)
            run("info", remote, status=1, **direct)
            run("info", save(tmp_path, CLEAN), "--crs", remote, status=2, **direct)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
