"""Inputs with known surfaces, and readers that share no code with the program's writers."""

import io
import json
import shutil
import subprocess

import numpy as np
import pytest

# These reproduce any quadratic.
EXACT = ("--scheme", "clough-tocher", "--slopes", "quadratic")
CORNERS = [[0, 0], [8, 0], [8, 5], [0, 5]]


def hill(x, y):
    return 20 - 0.5 * (x - 3) ** 2 - (y - 2) ** 2 + 0.25 * x * y


def hill_slopes(x, y):
    return 3 - x + 0.25 * y, 4 - 2 * y + 0.25 * x


def scatter(count=60, corners=CORNERS):
    """Seeded points within 0/8/0/5, which the default corners fill."""
    return np.vstack([corners, np.random.default_rng(8).random((count, 2)) * [8, 5]])


def write_table(path, points, *columns, header="x,y,z"):
    rows = np.column_stack([points, *columns])
    np.savetxt(path, rows, "%.17g", ",", header=header, comments="", encoding="utf-8")
    return path


def write_hill(folder, points=None):
    points = scatter() if points is None else points
    return write_table(folder / "hill.csv", points, hill(*points.T))


def read_csv(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, ndmin=2)


def evaluate(run, folder, source, places, *flags):
    """What `tocher eval` gives at the places, without their coordinates."""
    write_table(folder / "places.csv", places, header="x,y")
    return read_csv(run("eval", source, "--at", "places.csv", *flags).stdout)[:, 2:]


def scheme_names(run):
    listed = json.loads(run("schemes", "--json").stdout)["schemes"]
    return [scheme["name"] for scheme in listed if scheme["available"]]


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"needs {name}")
    command = [name, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def read_raster(path):
    """Gives GDAL's description, the centres of the cells, and values[band, row, column]."""
    flags = ("--config", "AAIGRID_DATATYPE", "Float64", "--config", "GDAL_PAM_ENABLED", "NO")
    info = json.loads(tool("gdalinfo", "-json", *flags, path))
    raw = path.parent / "copy.raw"
    tool("gdal_translate", *flags, "-of", "ENVI", "-co", "INTERLEAVE=BSQ", path, raw)
    across, down = info["size"]
    values = np.fromfile(raw).reshape(-1, down, across)
    values[values == float(info["bands"][0]["noDataValue"])] = np.nan
    west, width, _, north, _, height = info["geoTransform"]
    x, y = west + width * (np.arange(across) + 0.5), north + height * (np.arange(down) + 0.5)
    return info, np.stack(np.meshgrid(x, y), axis=-1), values
