"""tocher.dask on each scheduler, into files, and with what it must refuse."""

import os
import signal
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest

pytest.importorskip("dask.dataframe")

import dask.array
import dask.dataframe
import tiling
from tiling import assert_same, axes_around, in_memory, lazy, survey

import tocher
import tocher.dask

TABLE = survey(tiling.lake, 1500)
X, Y = axes_around(TABLE)
OPTIONS = {"lower": "data", "upper": np.array([[9.0, 1], [1, 0]])}


def cells_of(frame, **options):
    return tocher.dask.grid(frame, X, Y, chunks=64, tile_rows=300, **options)


@pytest.fixture(scope="module")
def whole():
    return in_memory(TABLE, **OPTIONS).grid(X, Y)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(tmp_path_factory.mktemp("workers")),
    ) as running:
        yield running


@pytest.fixture
def client(cluster):
    with cluster.get_client() as connected:
        yield connected


@pytest.mark.parametrize("scheduler", ["sync", "threads", "processes"])
def test_local_schedulers(scheduler, whole):
    cells = cells_of(lazy(TABLE), **OPTIONS)
    assert (cells.dtype, cells.chunks) == (np.float64, ((64, 33), (64, 64, 3)))
    assert_same(cells.compute(scheduler=scheduler, num_workers=2), whole)


def test_from_parquet_to_zarr_on_a_cluster(client, whole, tmp_path):
    pytest.importorskip("zarr")
    lazy(TABLE.assign(ship="Ida")).to_parquet(tmp_path / "points")
    cells = cells_of(dask.dataframe.read_parquet(tmp_path / "points"), **OPTIONS)
    cells.to_zarr(tmp_path / "grid.zarr")
    assert_same(dask.array.from_zarr(tmp_path / "grid.zarr").compute(), whole)


def test_from_csv_to_netcdf_on_a_cluster(client, tmp_path):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip("netCDF4")
    TABLE.to_csv(tmp_path / "points.csv", index=False)
    frame = dask.dataframe.read_csv(tmp_path / "points.csv", blocksize=20_000)
    xarray.DataArray(cells_of(frame), {"y": Y, "x": X}).to_netcdf(tmp_path / "grid.nc")
    whole = in_memory(pd.read_csv(tmp_path / "points.csv")).grid(X, Y)
    assert_same(xarray.load_dataarray(tmp_path / "grid.nc").to_numpy(), whole)


@pytest.mark.parametrize("stage", ["tocher-halo", "tocher-paint"])
def test_a_worker_dies(client, whole, tmp_path, stage):
    """The first worker to finish a task of this stage kills itself, with all that it holds."""
    from distributed import WorkerPlugin

    class DiesOnce(WorkerPlugin):
        name = "dies-once"

        def transition(self, key, start, finish, **_):
            if (start, finish) == ("executing", "memory") and stage in str(key):
                try:
                    (tmp_path / "died").touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    cells = cells_of(lazy(TABLE), **OPTIONS)
    client.wait_for_workers(2)
    client.register_plugin(DiesOnce())
    assert_same(cells.compute(optimize_graph=False), whole)
    assert (tmp_path / "died").exists()


def warnings_of(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        work()
    return sorted(str(each.message) for each in caught if each.category is tocher.TocherWarning)


REPEATED = pd.concat([TABLE, TABLE[::3].assign(z=lambda t: t["z"] * 2)], ignore_index=True)


def test_warnings_are_those_in_memory():
    expected = warnings_of(lambda: in_memory(REPEATED, max_edge=0.03))
    cells = cells_of(lazy(REPEATED), max_edge=0.03)
    assert len(expected) == 2
    assert warnings_of(lambda: cells.compute(scheduler="sync")) == expected


def test_warnings_reach_a_cluster_s_client(client):
    expected = warnings_of(lambda: in_memory(REPEATED))
    assert warnings_of(cells_of(lazy(REPEATED)).compute) == expected != []


def unreadable():
    def fail(_):
        raise AssertionError("the frame was read")

    return lazy(TABLE.assign(ship="Ida")).map_partitions(fail, meta=TABLE[:0].assign(ship="Ida"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slopes": "global"}, 'slopes="global" depends on all.*slopes="spline"'),
        ({"scheme": "min-curvature"}, 'scheme="min-curvature" depends on all.*scheme="fang-5"'),
        ({"scheme": "fang-4", "sweeps": "limit"}, "depends on all.*sweeps=20"),
        ({"lower": -9, "bound_rule": "kong"}, 'depends on all.*bound_rule="certified"'),
        ({"lower": -9, "bound_rule": "yeong"}, 'depends on all.*bound_rule="certified"'),
        ({"scheme": "nearest", "outside": "nearest"}, 'scheme="linear"'),
        ({"scheme": "cubic"}, "clough-tocher"),
        ({"missing": "ignore"}, "drop"),
        ({"max_edge": -1}, "max_edge must be above 0"),
        ({"crs": "EPSG:4326"}, "no place for crs"),
        ({"columns": ("x", "y")}, "at least one value"),
        ({"columns": "xyz"}, "a list of the frame's columns"),
        ({"columns": ("x", "y", "depth")}, "no column 'depth'; its columns are 'x', 'y', 'z'"),
        ({"columns": ("x", "y", "ship")}, "'ship' must hold real numbers"),
        ({"gradients": ["x"]}, "must name 2 columns"),
        ({"gradients": np.zeros((len(TABLE), 2))}, "a list of the frame's columns"),
        ({"x": [0, 2, 1]}, r"turns back at x\[2\]"),
        ({"y": [0, np.nan]}, r"y\[1\] is nan"),
        ({"field": "height"}, "field must be one of"),
        ({"chunks": 0}, "cannot divide"),
        ({"chunks": (5, 5, 5)}, "cannot divide"),
        ({"tile_rows": 0}, "tile_rows must be"),
    ],
)
def test_refused_before_anything_is_read(options, message):
    with pytest.raises(ValueError, match=message):
        tocher.dask.grid(unreadable(), **{"x": X, "y": Y, **options})


def test_not_a_frame_or_a_keyword():
    with pytest.raises(ValueError, match="from_pandas"):
        tocher.dask.grid(TABLE, X, Y)
    with pytest.raises(TypeError, match="'lowest'"):
        tocher.dask.grid(unreadable(), X, Y, lowest=0)


@pytest.mark.parametrize(
    ("column", "number", "message"),
    [
        ("z", np.nan, "row 1200: 'z' is missing.*missing=\"drop\""),
        ("y", np.nan, "row 1200: 'y' is missing"),
        ("x", np.inf, "row 1200: 'x' is inf"),
        ("z", -1e200, r"row 1200: 'z' is -1e\+200"),
    ],
)
def test_the_first_pass_names_a_bad_row(column, number, message):
    table = TABLE.copy()
    table.loc[[1200, 1400], column] = number
    with pytest.raises(ValueError, match=message):
        cells_of(lazy(table, 20))


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (TABLE[:0], {}),
        (TABLE[:2], {}),
        (TABLE.assign(x=1.0), {}),
        (TABLE.assign(y=TABLE["x"]), {}),
        (TABLE, {"max_edge": 1e-9}),
        (TABLE.assign(z=np.where(TABLE.index == 1300, -5.0, 1)), {"lower": 0}),
        (pd.concat([TABLE, TABLE[7:8].assign(z=9)], ignore_index=True), {"duplicates": "error"}),
    ],
    ids=["none", "two", "upright", "line", "max_edge", "bound", "duplicate"],
)
def test_errors_are_those_in_memory(table, options):
    with pytest.raises(ValueError) as expected:
        in_memory(table, **options)
    with pytest.raises(ValueError) as raised:
        cells_of(lazy(table), **options)[:5, :5].compute(scheduler="sync")
    assert str(raised.value) == str(expected.value)


def test_a_frame_that_changes_is_refused(tmp_path):
    TABLE.to_pickle(tmp_path / "points")
    cells = cells_of(dask.dataframe.from_map(pd.read_pickle, [tmp_path / "points"]))
    TABLE[:-1].to_pickle(tmp_path / "points")
    with pytest.raises(ValueError, match="the same each time"):
        cells.compute(scheduler="sync")


def test_other_types_of_column():
    table = (TABLE * 1e4).round().drop_duplicates(["x", "y"]).reset_index(drop=True)
    typed = table.astype({"x": "int32", "y": "float32", "z": "Int64"})
    typed.loc[5, "z"] = pd.NA
    cells = tocher.dask.grid(lazy(typed), X * 1e4, Y * 1e4, tile_rows=500, missing="drop")
    assert_same(cells.compute(), in_memory(table.drop(5)).grid(X * 1e4, Y * 1e4))


def test_grids_of_one_frame_are_told_apart():
    frame = lazy(TABLE)
    grids = [cells_of(frame, outside=number, scheme="linear") for number in (1, 2, 2)]
    assert grids[0].name != grids[1].name == grids[2].name
    assert [cells[0, 0] for cells in dask.compute(*grids)] == [1, 2, 2]


def test_the_graph_grows_with_the_sum_of_partitions_and_tiles():
    frame = lazy(survey(tiling.uniform, 16_000), 400)
    with dask.config.set(scheduler="sync"):
        cells = tocher.dask.grid(frame, X, Y, tile_rows=40)
    assert len(cells.dask) < 25 * (400 + 400)


def test_dask_is_imported_only_when_asked_for():
    script = "import sys, tocher; assert 'dask' not in sys.modules; tocher.dask.grid"
    subprocess.run([sys.executable, "-c", script], check=True)
