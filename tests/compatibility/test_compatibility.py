"""A user's script that touches all of version 1.0's interface.

Never edit this file: a failure is a broken promise. Add new tests elsewhere.
"""

import pickle
import warnings

import dask.dataframe
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation
from scipy.spatial import Delaunay

import tocher
import tocher.dask
from tocher.scipy import CloughTocher2DInterpolator, LinearNDInterpolator, griddata

STEPS = np.arange(1, 47)
POINTS = np.concatenate(
    [[[0, 0], [1, 0], [0, 1], [1, 1]], np.outer(STEPS, [0.7548776662, 0.5698402910]) % 1]
)
X, Y = POINTS.T
PLANE = 1 + 2 * X + 3 * Y
RAIN = np.maximum(0, np.sin(5 * X) * np.cos(4 * Y))
AXIS = np.linspace(0, 1, 21)
AT, PLANE_AT = [[0.25, 0.5], [0.5, 0.75]], [3, 4.25]

SCHEMES = """clough-tocher farin foley-opitz farin-mann farin-kashyap fang-1 fang-2 fang-3 fang-4
fang-5 blend-goodman-said blend-foley-opitz blend-quintic min-curvature linear nearest"""
SLOPES = "cubic quadratic convex limited global"
RULES = "certified kong yeong schumaker-speleers"
FIELDS = "value dx dy dxx dxy dyy slope aspect gaussian-curvature mean-curvature"


def close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-8)
    assert np.shape(actual) == np.shape(expected)


def test_methods():
    assert int(tocher.__version__.split(".")[0]) >= 1
    tables = tocher.schemes()
    for kind, keyword, names in [
        ("schemes", "scheme", SCHEMES),
        ("slopes", "slopes", SLOPES),
        ("bound_rules", "bound_rule", RULES),
    ]:
        rows = {row["name"]: row for row in tables[kind]}
        for name in names.split():
            assert rows[name]["summary"]
            if rows[name]["available"]:
                bound = {"lower": 0} if kind == "bound_rules" else {}
                surface = tocher.fit(POINTS, RAIN, **{keyword: name}, **bound)
                assert surface.info[keyword] == name
                close(surface(POINTS), RAIN)
    properties = """continuity degree precision bound_degree local_bounds local takes_slopes
    takes_split takes_sweeps takes_bound_rule hessians"""
    assert set(properties.split()) <= set(tables["schemes"][0])


@pytest.mark.parametrize(
    "keywords",
    [
        {"scheme": "auto", "slopes": "auto", "split": "auto", "threads": 1},
        {"split": "centroid"},
        {"split": "incenter"},
        {"gradients": np.tile([2, 3], (50, 1))},
        {
            "scheme": "blend-quintic",
            "gradients": np.tile([2, 3], (50, 1)),
            "hessians": np.zeros((50, 2, 2)),
        },
        {"scheme": "farin-kashyap", "sweeps": 3},
        {"scheme": "farin-kashyap", "sweeps": "limit"},
        {"slopes": "global", "slope_tolerance": 1e-12, "slope_iterations": 1000},
        {"lower": "2*x + 3*y", "upper": [[2, 3], [2, 0]]},
        {"rescale": True, "max_edge": 2, "missing": "error"},
    ],
)
def test_fit_keywords(keywords):
    close(tocher.fit(points=POINTS, values=PLANE, **keywords)(AT), PLANE_AT)


def test_bounds_outside_and_awkward_rows():
    for lower, upper in [(0, 1), ("data", "data"), ("local", "local")]:
        cells = tocher.fit(POINTS, RAIN, lower=lower, upper=upper).grid(AXIS, AXIS)
        assert cells.min() == 0 and cells.max() <= 1
    assert np.isnan(tocher.fit(POINTS, PLANE)(2, 0))
    for outside, expected in [(-1, -1), ("nearest", 3), ("linear", 5)]:
        close(tocher.fit(POINTS, PLANE, outside=outside)(2, 0), expected)

    points, values = np.concatenate([POINTS, [[0, 0], [0, 0]]]), np.append(PLANE, [6, 2])
    with pytest.warns(tocher.TocherWarning):
        close(tocher.fit(points, values, duplicates="mean")(0, 0), 3)
    with pytest.raises(ValueError):
        tocher.fit(points, values, duplicates="error")
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        for policy, expected in {"median": 2, "min": 1, "max": 6, "first": 1, "last": 2}.items():
            close(tocher.fit(points, values, duplicates=policy)(0, 0), expected)
        gappy = np.where(np.arange(50) == 9, np.nan, PLANE)
        close(tocher.fit(POINTS, gappy, missing="drop")(AT), PLANE_AT)


def test_surface(tmp_path):
    frame = pd.DataFrame({"east": X, "north": Y, "plane": PLANE, "rain": RAIN})
    surface = tocher.fit(
        frame[["east", "north"]],
        frame[["plane", "rain"]],
        scheme=["farin", "auto"],
        slopes=["cubic", "auto"],
        crs="EPSG:32613",
    )
    assert isinstance(surface, tocher.Surface)
    assert (surface.names, surface.crs) == (("plane", "rain"), "EPSG:32613")
    close(surface(xy=AT, threads=1)[:, 0], PLANE_AT)
    close(surface(0.25, y=0.5)[0], 3)
    close(surface.gradient(AT, threads=1)[:, 0], [[2, 3], [2, 3]])
    close(surface.hessian(0.25, 0.5, threads=1)[0], np.zeros((2, 2)))
    for field in FIELDS.split():
        cells = surface.grid(x=[0.25, 0.5, 0.6], y=[0.75, 0.5], field=field, threads=1)
        close(cells[1, 0, 0], surface(AT, field=field)[0, 0])
    array = surface.to_xarray(x=AXIS, y=AXIS, field="value", threads=1)
    close(array.sel(east=0.25, north=0.5, column="plane"), 3)
    assert array.attrs["crs"] == "EPSG:32613"

    [line] = surface.contours(levels=[2], column="plane", tolerance=1e-3, threads=1)
    assert isinstance(line, tocher.Contour)
    assert (line.level, line.closed) == (2, False)
    close(line.points[[0, -1]], [[0, 1 / 3], [0.5, 0]])
    axes = Figure().add_subplot()
    image = surface.plot(
        ax=axes, field="dx", column=0, size=8, points=False, colorbar=False, vmin=0
    )
    close(image.get_array(), np.full((8, 8), 2))

    info = surface.info
    assert (info["scheme"][0], info["slopes"][0]) == ("farin", "cubic")
    assert {"points", "triangles"} <= set(info)
    surface.save(path=tmp_path / "saved.tocher")
    loaded = tocher.load(path=tmp_path / "saved.tocher", threads=1)
    for again in (loaded, pickle.loads(pickle.dumps(surface))):
        assert np.array_equal(again(AT), surface(AT))
    with pytest.raises(OSError):
        tocher.load(tmp_path / "absent.tocher")


def test_mesh():
    mesh = tocher.Mesh(points=POINTS, max_edge=2, rescale=False, missing="drop", threads=1)
    close(mesh.points, POINTS)
    assert (mesh.triangles.shape, mesh.extent) == ((94, 3), (0, 1, 0, 1))
    assert mesh.nearest([[2, 2]], threads=1).tolist() == [3]
    places = mesh.locate([0.25, 0.5], [0.5, 0.75], threads=1)
    assert isinstance(places, tocher.Places)
    assert places.shape == places.triangles.shape == (2,)
    for source in (
        mesh,
        tocher.fit(mesh, RAIN).mesh,
        tocher.Mesh(POINTS, triangles=mesh.triangles),
        tocher.Mesh(Delaunay(POINTS)),
        tocher.Mesh(Triangulation(X, Y)),
    ):
        close(tocher.fit(source, PLANE)(places), PLANE_AT)


def test_compare():
    keys = """scheme slopes count max_error mean_error rms_error r2 macro_jump mini_jump c2_share"""
    best = tocher.compare(points=POINTS, values=RAIN, folds=3, scheme="farin", lower=0, threads=1)[
        0
    ]
    assert set(keys.split()) <= set(best)
    close(tocher.compare(POINTS, PLANE, truth=(AT, PLANE_AT))[0]["rms_error"], 0)


def test_scipy():
    cubic = CloughTocher2DInterpolator(
        (X, Y), PLANE, fill_value=-1, tol=1e-12, maxiter=1000, rescale=True, lower=0, upper=9
    )
    linear = LinearNDInterpolator(Delaunay(POINTS), PLANE, fill_value=-1, rescale=False)
    for interpolator in (cubic, linear, pickle.loads(pickle.dumps(cubic))):
        close(interpolator([0.25, 2], 0.5, simplex_tolerance=2), [3, -1])
        close(interpolator.values, PLANE[:, None])
        close(interpolator.tri.points, interpolator.points)
    close(cubic.points * cubic.scale + cubic.offset, POINTS)
    close(cubic.grad, np.tile([2, 3], (50, 1, 1)))
    for method in ("linear", "cubic", "nearest"):
        close(griddata(POINTS, RAIN, POINTS, method, np.nan, False, 1.0), RAIN)
    assert griddata(POINTS, RAIN, (AXIS, AXIS[:, None]), "cubic", lower=0, upper=1).min() == 0


def test_dask():
    table = pd.DataFrame({"x": X, "y": Y, "z": PLANE, "dx": 2, "dy": 3, "flat": 0})
    frame = dask.dataframe.from_pandas(table, npartitions=2)
    names = ("x", "y", "z")
    chosen = tocher.dask.methods(frame, columns=names, lower=0)
    cells = tocher.dask.grid(
        frame, AXIS, AXIS, columns=names, chunks=2, tile_rows=20, threads=1, lower=0, **chosen
    )
    close(cells.compute(), 1 + 2 * AXIS + 3 * AXIS[:, None])
    given = {"gradients": ("dx", "dy"), "hessians": ("flat",) * 3}
    rise = tocher.dask.grid(frame, AXIS, AXIS, columns=names, field="dy", **given)
    close(rise.compute(), np.full(rise.shape, 3))
