"""A grid made in tiles is the grid made in memory."""

import numpy as np
import pandas as pd
import pytest

pytest.importorskip("dask.dataframe")

import dask
import tiling
from tiling import LAYOUTS, assert_same, axes_around, check, in_memory, lazy, survey

import tocher
import tocher.dask
from tocher.dask import _graph, _layer

METHODS = tocher.schemes()


def local(kind):
    return [row["name"] for row in METHODS[kind] if row["local"]]


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="sync"):
        yield


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"slopes": "limited", "lower": "data", "upper": "local", "outside": "linear"},
        {"scheme": "linear", "max_edge": 0.04, "outside": "linear"},
        {"scheme": "nearest"},
        {"slopes": "quadratic", "max_edge": 0.05, "rescale": True, "outside": -7},
    ],
    ids=["default", "bounded", "shores", "nearest", "trimmed"],
)
def test_layouts(layout, options):
    check(survey(layout), **options)


@pytest.mark.parametrize("scheme", local("schemes"))
def test_every_local_scheme(scheme):
    row = next(row for row in METHODS["schemes"] if row["name"] == scheme)
    slopes = {"slopes": "limited"} if row["takes_slopes"] else {}
    table = survey(tiling.lattice, 10_000) if row["takes_sweeps"] else survey(tiling.uniform)
    table["x"] += 1e-3 * np.sin(1e3 * table["z"])
    check(table, tile_rows=len(table) // 3, scheme=scheme, **slopes)
    if row["bound_degree"] >= 0 and not row["takes_sweeps"]:
        floored = table.assign(z=table["z"].clip(0))
        check(floored, tile_rows=700, scheme=scheme, lower=0, **slopes)


@pytest.mark.parametrize("slopes", local("slopes"))
@pytest.mark.parametrize("scheme", ["clough-tocher", "blend-quintic"])
def test_every_local_estimator(scheme, slopes):
    check(survey(tiling.tracks), tile_rows=700, scheme=scheme, slopes=slopes)


@pytest.mark.parametrize("rule", local("bound_rules"))
@pytest.mark.parametrize("lower", [0, "data", "local", "0.01*x*y - 0.02"])
def test_every_local_rule(rule, lower):
    table = survey(tiling.lake)
    table["z"] = table["z"].clip(0)
    bounded = check(table, tile_rows=700, slopes="cubic", lower=lower, bound_rule=rule)
    assert np.nanmin(bounded) >= -0.02


def test_the_comparison_sees_a_halo_that_is_too_thin(monkeypatch):
    plan = tocher._core.tile_plan
    monkeypatch.setattr(tocher._core, "tile_plan", lambda *given: (2, plan(*given)[1]))
    with pytest.raises(AssertionError, match="Mismatched"):
        check(survey(tiling.uniform), slopes="cubic")


@pytest.mark.parametrize("scheme", ["auto", "blend-goodman-said"])
def test_a_band_that_is_narrow_in_one_tile_changes_them_all(scheme):
    table = survey(tiling.uniform)
    width = (table["x"] - 0.1) ** 2 + (table["y"] - 0.1) ** 2
    table["z"] = (width + 1e-9) * (0.5 + table["z"]).clip(0, 1)
    shape = "(x - 0.1)^2 + (y - 0.1)^2"
    options = {"scheme": scheme, "slopes": "cubic", "lower": 0}
    narrow = check(table, upper=f"{shape} + 1e-8", **options)
    wide = check(table, upper=f"{shape} + 0.004", **options)
    assert not np.allclose(narrow[70:80, 95:110], wide[70:80, 95:110])


def test_bounds_may_cross_where_max_edge_leaves_no_triangle():
    table = survey(tiling.lake).assign(z=0.001)
    options = {"lower": 0, "upper": "(x - 0.5)^2 + (y - 0.5)^2 - 0.1"}
    check(table, max_edge=0.2, **options)
    with pytest.raises(ValueError, match="the bounds cross"):
        tocher.dask.grid(lazy(table), [0.0], [0.0], tile_rows=250, **options).compute()


def test_auto_chooses_as_in_memory():
    """The noise is in one corner, so that tiles would not agree by themselves."""
    table, names = survey(tiling.uniform, 6000, noise=0), ["z"]
    noise = np.random.default_rng(1).normal(size=len(table)) * (table["x"] + table["y"] < 0.7)
    for size in 1e-4, 1e-3, 1e-2, 1:
        names.append(f"z{size}")
        table[names[-1]] = table["z"] + size * noise
    info = in_memory(table, names).info
    chosen = tocher.dask.methods(lazy(table), ["x", "y", *names], tile_rows=1600)
    assert chosen == {"scheme": info["scheme"], "slopes": info["slopes"]}
    assert len(set(chosen["slopes"])) > 1
    check(table, values=names, tile_rows=1600)


@pytest.mark.parametrize("policy", ["mean", "median", "min", "max", "first", "last"])
def test_duplicates_in_different_partitions(policy):
    table = survey(tiling.uniform, 600)
    repeats = [table.assign(z=np.roll(table["z"], shift))[::shift] for shift in (1, 2)]
    everything = pd.concat([table, *repeats], ignore_index=True)
    check(everything, duplicates=policy, lower="data", upper="data", slopes="cubic")


def test_columns_that_lack_different_rows():
    table = survey(tiling.uniform)
    table["east"] = table["z"].where(table["x"] > 0.6) * 3
    table["twice"] = table["z"] * 2
    table["sparse"] = table["z"].where(table.index % 50 == 0)
    table.loc[::17, "x"] = np.nan
    values = ["east", "z", "sparse", "twice"]
    slopes = ["cubic", "limited", "auto", "convex"]
    check(table, values=values, missing="drop", slopes=slopes, upper="data", rescale=True)


def test_given_derivatives():
    table = survey(tiling.uniform, 900)
    parts = np.random.default_rng(2).normal(size=(len(table), 5))
    parts[::40, 1] = np.nan
    names = ["dx", "dy", "dxx", "dxy", "dyy"]
    table[names] = parts
    x, y = axes_around(table)
    arrays = {"gradients": parts[:, :2], "hessians": parts[:, [2, 3, 3, 4]].reshape(-1, 2, 2)}
    named = {"gradients": names[:2], "hessians": names[2:]}
    for options in ["gradients"], ["hessians"], ["gradients", "hessians"]:
        whole = in_memory(table, missing="drop", **{key: arrays[key] for key in options})
        keywords = {key: named[key] for key in options}
        cells = tocher.dask.grid(lazy(table), x, y, tile_rows=300, missing="drop", **keywords)
        assert_same(cells.compute(), whole.grid(x, y))


@pytest.mark.parametrize(
    "axes",
    [
        (np.linspace(1, 0, 70), np.linspace(1, 0, 60) ** 3),
        (np.linspace(0.45, 0.55, 30), np.linspace(0.05, 0.15, 30)),
        (np.linspace(-40, 40, 161), [-1e300, -2, 0.1, 0.1, 0.95, 1e15]),
        ([5.0, 6.0], [7.0]),
        ([], [0.5]),
    ],
    ids=["descending", "small", "large", "apart", "empty"],
)
@pytest.mark.parametrize("outside", [np.nan, "nearest"])
def test_axes(axes, outside):
    check(survey(tiling.lake), axes, chunks=(7, 40), slopes="limited", outside=outside)


def test_nodes_on_the_points_and_the_borders_of_tiles():
    table = survey(tiling.lattice)
    cells = check(table, (np.unique(table["x"]), np.unique(table["y"])), slopes="cubic")
    assert_same(cells, table.pivot(index="y", columns="x", values="z").to_numpy())


def test_far_origin_unlike_axes_and_a_field():
    table = survey(tiling.horseshoe)
    table = table.assign(x=5e5 + 1e3 * table["x"], y=4e6 + table["y"])
    check(table, rescale=True, field="slope")


def test_a_tile_with_many_cells_is_painted_in_blocks(monkeypatch):
    monkeypatch.setattr(_graph, "BLOCK_CELLS", 700)
    check(survey(tiling.uniform, 300), chunks=20, slopes="limited")


@pytest.mark.parametrize("count", [3, 40])
def test_a_single_tile(count):
    check(survey(tiling.uniform, count))


def test_many_partitions_and_tiles_sorted_or_not():
    table = survey(tiling.uniform, 1500)
    x, y = axes_around(table)
    whole = in_memory(table, scheme="linear").grid(x, y)
    for rows in table, table.sort_values("x", ignore_index=True):
        frame = lazy(rows, 40)
        frame = dask.dataframe.concat([frame[frame["x"] > 2], frame])
        assert_same(tocher.dask.grid(frame, x, y, tile_rows=30, scheme="linear").compute(), whole)


@pytest.fixture
def meshed(monkeypatch):
    """The rows that each task hands to the library."""
    counts, tile = [], _layer.Layer._tile
    monkeypatch.setattr(
        _layer.Layer, "_tile", lambda self, table: counts.append(len(table)) or tile(self, table)
    )
    return counts


def test_no_task_holds_much_of_a_lake_s_points(meshed):
    table = survey(tiling.lake, 150_000)
    check(table, tile_rows=15_000, slopes="limited", outside="nearest")
    assert max(meshed) < len(table) / 4


def test_a_small_job_is_shared_out_by_default(meshed):
    table = survey(tiling.uniform, 36_000)
    check(table, tile_rows=None, scheme="linear")
    assert max(meshed) < len(table) / 2


def test_ship_soundings(shared, meshed):
    table = pd.DataFrame(np.loadtxt(shared("data/baja-soundings.xyz")), columns=["x", "y", "z"])
    axes = np.linspace(244.9, 254.8, 600), np.linspace(30.1, 19.9, 600)
    cells = check(table, axes, chunks=256, tile_rows=10_000)
    assert 0.3 < np.isfinite(cells).mean() < 0.9
    assert max(meshed) < len(table) / 2
