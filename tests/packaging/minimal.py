"""The program built without GDAL, Cairo and SuiteSparse. `scripts/check minimal` runs this."""

import os

import pytest


@pytest.fixture(scope="session")
def program():
    return os.environ["TOCHER_MINIMAL_PROGRAM"]


@pytest.fixture
def rain(root):
    return root / "examples/data/colorado-rain-1989-11.csv"


def test_text_jobs_work(run, rain, tmp_path):
    rows = run("grid", rain, "--min", 0, "--size", "20x10").stdout.splitlines()
    assert len(rows) == 201
    for verb, name in [("fit", "a.tocher"), ("mesh", "a.ply"), ("contour", "a.geojson")]:
        run(verb, rain, "-o", name)
        assert (tmp_path / name).stat().st_size > 1000


@pytest.mark.parametrize(
    ("verb", "flags", "package"),
    [
        ("grid", "-o a.tif", "libgdal-dev"),
        ("grid", "--crs EPSG:4326 --to-crs EPSG:32613", "libgdal-dev"),
        ("plot", "-o a.png", "libcairo2-dev"),
        ("info", "--scheme min-curvature", "libsuitesparse-dev"),
    ],
)
def test_other_jobs_name_the_package(run, rain, tmp_path, verb, flags, package):
    assert package in run(verb, rain, *flags.split(), status=1).stderr
    assert not list(tmp_path.iterdir())
