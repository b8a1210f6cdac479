"""`tocher plot`: pixels are checked against formulas and against Matplotlib's colour maps."""

import re
from itertools import cycle
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import colormaps
from numpy.testing import assert_allclose
from PIL import Image
from surveys import (
    EXACT,
    hill,
    hill_slopes,
    scatter,
    scheme_names,
    tool,
    write_hill,
    write_table,
)

KINDS = ["map", "shaded", "isophotes", "curvature", "mesh", "3d"]
SUN = np.array([-0.5, 0.5, np.sqrt(0.5)])


def pixels_of(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")) / 255


@pytest.fixture
def plot(run, tmp_path):
    """Draws a PNG, and gives x, y and the colour of each pixel within the frame."""

    def draw(source, *flags):
        summary = run("plot", source, "--size", 500, *flags, "-o", "a.png").stderr
        found = re.search(r"with (\S+) in (\d+) x (\d+) from \((\d+), (\d+)\)", summary)
        west, east, south, north = map(float, found[1].split("/"))
        width, height, left, top = map(int, found.groups()[1:])
        x = west + (east - west) * (np.arange(width) + 0.5) / width
        y = north - (north - south) * (np.arange(height) + 0.5) / height
        colours = pixels_of(tmp_path / "a.png")[top : top + height, left : left + width]
        return [array[3:-3, 3:-3] for array in (*np.meshgrid(x, y), colours)]

    return draw


@pytest.fixture
def plot_hill(plot, tmp_path):
    source = write_hill(tmp_path)
    return lambda *flags: plot(source, *EXACT, "--region", "0/8/0/5", *flags)


def light_on_hill(x, y):
    p, q = hill_slopes(x, y)
    return (SUN[2] - p * SUN[0] - q * SUN[1]) / np.sqrt(1 + p * p + q * q)


@pytest.mark.parametrize("colours", ["viridis", "magma", "coolwarm", "twilight"])
def test_each_pixel_has_the_colour_of_its_value_at_a_true_aspect(plot_hill, colours):
    x, y, drawn = plot_hill("--range", "0,25", "--colours", colours)
    assert_allclose(drawn, colormaps[colours](hill(x, y) / 25)[..., :3], atol=0.02)
    assert_allclose(x[0, 1] - x[0, 0], y[0, 0] - y[1, 0], rtol=0.005)


@pytest.mark.parametrize("colours", ["rain", "grey"])
def test_our_own_colour_maps_change_lightness_steadily(plot, tmp_path, colours):
    source = write_table(tmp_path / "a.csv", scatter(), scatter()[:, 0])
    row = plot(source, "--region", "0/8/0/5", "--colours", colours)[2][50, ::40]
    linear = np.where(row < 0.04045, row / 12.92, ((row + 0.055) / 1.055) ** 2.4)
    steps = np.diff(np.cbrt(linear @ [0.2126, 0.7152, 0.0722]))
    assert_allclose(steps, steps.mean(), rtol=0.2)
    assert abs(steps.sum()) > 0.5


def test_curvature_is_gaussian(plot_hill):
    x, y, drawn = plot_hill("--kind", "curvature", "--range", "-2,2")
    p, q = hill_slopes(x, y)
    curvature = (2 - 0.25**2) / (1 + p * p + q * q) ** 2
    assert_allclose(drawn, colormaps["coolwarm"](curvature / 4 + 0.5)[..., :3], atol=0.02)


def test_steep_ground_is_scaled_down_for_its_curvature(run, plot_hill, tmp_path):
    x, y, drawn = plot_hill("--kind", "curvature", "--range", "-0.1,0.1", "--exaggeration", 0.2)
    p, q = hill_slopes(x, y)
    curvature = 0.04 * (2 - 0.25**2) / (1 + 0.04 * (p * p + q * q)) ** 2
    assert_allclose(drawn, colormaps["coolwarm"](curvature * 5 + 0.5)[..., :3], atol=0.02)
    run("plot", "hill.csv", "--kind", "curvature", "-o", "a.pdf")
    assert "of 0.1 \N{MULTIPLICATION SIGN} z" in tool("pdftotext", tmp_path / "a.pdf", "-")


def test_the_rounding_of_a_plane_is_not_drawn_as_curvature(plot, tmp_path):
    source = write_table(tmp_path / "a.csv", scatter(), scatter() @ [0.3, 0.7] + 100)
    for field in ["gaussian-curvature", "mean-curvature", "dxx"]:
        drawn = plot(source, "--region", "0/8/0/5", "--field", field)[2]
        assert_allclose(drawn, 0xDD / 255, atol=0.01)


def test_isophotes_are_bands_of_four_degrees_from_the_sun(plot_hill):
    x, y, drawn = plot_hill("--kind", "isophotes", "--exaggeration", 1)
    band = np.degrees(np.arccos(light_on_hill(x, y))) / 4
    clear = (np.abs(band % 1 - 0.5) < 0.25) & (np.hypot(*np.gradient(band)) < 0.3)
    assert clear.mean() > 0.3
    assert ((drawn[..., 0] > 0.5) == (band.astype(int) % 2 == 1))[clear].all()


def test_shading_brightens_with_the_light_from_the_north_west(plot_hill):
    x, y, drawn = plot_hill("--kind", "shaded", "--exaggeration", 1, "--colours", "none")
    by_light = drawn[..., 0].ravel()[np.argsort(light_on_hill(x, y), axis=None)]
    assert np.diff(by_light).min() > -1.5 / 255
    assert by_light[-1] - by_light[0] > 0.5


def test_stations_and_contours_are_drawn_where_they_lie(plot_hill):
    x, y, plain = plot_hill()
    marked = (plot_hill("--stations")[2] != plain).any(axis=-1)
    distances = np.hypot(x[marked, None] - scatter()[:, 0], y[marked, None] - scatter()[:, 1])
    assert distances.min(axis=1).max() < 0.08
    assert np.median(distances.min(axis=0)) < 0.02
    marked = (plot_hill("--levels", 20)[2] != plain).any(axis=-1)
    assert marked.sum() > 400
    assert np.abs(hill(x, y) - 20)[marked].max() < 0.3


def test_the_outside_is_blank_unless_it_is_given_values(plot, tmp_path):
    source = write_hill(tmp_path)
    x, _, drawn = plot(source, "--region", "4/12/0/5")
    assert (drawn[x > 8.1] == 1).all()
    assert (drawn[x < 7.9].min(axis=-1) < 0.7).all()
    assert (plot(source, "--region", "4/12/0/5", "--outside", "nearest")[2].min(axis=-1) < 1).all()


def test_the_3d_view_from_above_is_the_map(plot_hill):
    flat = ("--view", "180,90", "--exaggeration", 1e-4, "--range", "0,25")
    x, y, drawn = plot_hill("--kind", "3d", *flat)
    expected = colormaps["viridis"](hill(x, y) / 25)[..., :3]
    assert_allclose(drawn, expected * drawn.sum() / expected.sum(), atol=0.02)


@pytest.mark.parametrize("kind", KINDS)
def test_the_three_formats_show_the_same(run, tmp_path, kind):
    points, name = scatter(), "</svg><script>&é)\\"
    source = write_table(tmp_path / "a.csv", points, hill(*points.T), header=f"x,y,{name}")
    flags = ("--kind", kind, "--stations", "--contours", "--title", name, "--size", "600x400")
    for extension in ["png", "svg", "pdf"]:
        run("plot", source, *flags, "-o", f"a.{extension}")
    tags = {node.tag.split("}")[1] for node in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {"svg", "path", "image"} <= tags
    assert "script" not in tags
    assert name in tool("pdftotext", tmp_path / "a.pdf", "-")
    tool("pdftoppm", "-r", 300, "-png", "-singlefile", tmp_path / "a.pdf", tmp_path / "pdf")
    png, pdf = (
        pixels_of(tmp_path / file)[:400, :600].reshape(20, 20, 30, 20, 3).mean(axis=(1, 3))
        for file in ["a.png", "pdf.png"]
    )
    assert png.std() > 0.1
    assert np.abs(png - pdf).mean() < 0.02


@pytest.mark.parametrize(
    ("offset", "scale", "labels"),
    [
        (0, 1, ["0", "2", "4", "8"]),
        (5.4e6, 1, ["5400000", "5400004"]),
        (0, 1e-7, ["4", "(\N{MULTIPLICATION SIGN} 10⁻⁷)"]),
        (1e6, 1e-5, ["x \N{MINUS SIGN} 1000000"]),
    ],
)
def test_ticks_are_round_numbers(run, tmp_path, offset, scale, labels):
    write_table(tmp_path / "a.csv", scatter() * scale + offset, hill(*scatter().T))
    run("plot", "a.csv", "-o", "a.pdf")
    text = tool("pdftotext", tmp_path / "a.pdf", "-")
    for label in labels:
        assert re.search(rf"(^|\s){re.escape(label)}\s", text), text


def test_every_scheme_is_drawn(run, root, tmp_path):
    """Curvature needs both derivatives; the other kinds take turns."""
    source = root / "examples/data/davis-topo.csv"
    others = cycle(kind for kind in KINDS if kind != "curvature")
    for scheme in scheme_names(run):
        for kind in ["curvature", next(others)]:
            run("plot", source, "--scheme", scheme, "--kind", kind, "--size", 160, "-o", "a.png")
            middle = pixels_of(tmp_path / "a.png")[25:65, 50:90]
            assert (middle < 1).any(axis=-1).mean() > 0.9, (scheme, kind)


@pytest.mark.parametrize(
    ("scale", "height"), [((1, 1), 0), ((12, 1), 1), ((1e-6, 1e5), 1e12), ((1e90, 1e90), 1e-90)]
)
def test_odd_extents_and_values_leave_the_margins_clear(run, tmp_path, scale, height):
    write_table(tmp_path / "a.csv", scatter() * scale, hill(*scatter().T) * height)
    for kind in KINDS:
        run("plot", "a.csv", "--kind", kind, "--contours", "--size", 400, "-o", "a.png")
        drawn = pixels_of(tmp_path / "a.png")
        assert (drawn[[0, -1]] == 1).all() and (drawn[:, [0, -1]] == 1).all(), kind
        assert (drawn < 1).mean() > 0.1, kind


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--size 20000", "limit of 10000"),
        ("--view 10,10", "--kind 3d"),
        ("--kind 3d --view 10,100", "0 to 90"),
        ("--kind curvature --field dx", "--kind map"),
        ("--range 2,1", "--range"),
    ],
)
def test_bad_requests_are_refused_before_the_input_is_read(run, flags, words):
    assert words in run("plot", "absent.csv", *flags.split(), "-o", "a.png", status=2).stderr
