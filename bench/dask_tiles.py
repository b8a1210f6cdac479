"""Grids points from Parquet to Zarr on two workers of 1.5 GB each, and checks the result.

python bench/dask_tiles.py [points]     # 20,000,000 by default
"""

import logging
import math
import resource
import shutil
import sys
import time
from pathlib import Path

import dask.array
import dask.dataframe
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster
from harness import SCRATCH, figure, heading, random_sample, target

import tocher
import tocher.dask

FILE_ROWS = 500_000
WORKER_BYTES = 1.5e9


def write_points(folder: Path, count: int) -> None:
    folder.mkdir(parents=True)
    for index, start in enumerate(range(0, count, FILE_ROWS)):
        points, values = random_sample(min(FILE_ROWS, count - start), seed=index)
        table = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "z": values})
        table.to_parquet(folder / f"{index:05}.parquet", compression=None, use_dictionary=False)


def usage() -> tuple[float, float]:
    """This process's peak bytes and its processor seconds."""
    used = resource.getrusage(resource.RUSAGE_SELF)
    unit = 1 if sys.platform == "darwin" else 1024
    return used.ru_maxrss * unit, used.ru_utime + used.ru_stime


def grid_on_cluster(folder: Path, axis: np.ndarray) -> None:
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        memory_limit=WORKER_BYTES,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(folder),
        silence_logs=logging.ERROR,
    )
    with cluster, Client(cluster) as client:
        before = client.run(usage)
        start = time.perf_counter()
        frame = dask.dataframe.read_parquet(folder / "points")
        cells = tocher.dask.grid(frame, axis, axis, lower=0)
        planned = time.perf_counter()
        cells.to_zarr(folder / "grid.zarr")
        end = time.perf_counter()
        after = client.run(usage)
    figure("first pass, and building the graph", planned - start)
    figure("shuffling, fitting and writing", end - planned)
    figure("tasks", len(cells.dask), "")
    target("workers that were restarted", len(after.keys() - before.keys()), "", at_most=0)
    spent = sum(after[name][1] - before[name][1] for name in after.keys() & before.keys())
    figure("processor time of the workers", spent)
    peak = max(size for size, _ in after.values())
    target("peak memory of a worker", peak / 1e9, "GB", at_most=WORKER_BYTES / 1e9)


def compare_with_memory(folder: Path, axis: np.ndarray) -> None:
    table = pd.read_parquet(folder / "points")
    points, values = table[["x", "y"]].to_numpy(), table["z"].to_numpy()
    start = time.perf_counter()
    whole = tocher.fit(points, values, lower=0, threads=2).grid(axis, axis)
    figure("the same grid in memory, without reading or writing", time.perf_counter() - start)
    tiled = dask.array.from_zarr(folder / "grid.zarr").compute()
    unlike = np.count_nonzero(np.isnan(tiled) != np.isnan(whole))
    target("cells that are NaN in only one of the two", unlike, "", at_most=0)
    target("largest difference", np.nanmax(np.abs(tiled - whole)), "", at_most=1e-12)


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 20_000_000
    axis = np.linspace(0, 1, math.isqrt(count))
    folder = SCRATCH / "dask"
    shutil.rmtree(folder, ignore_errors=True)
    heading(f"{count:,} points from Parquet to {len(axis)} x {len(axis)} in Zarr, on two workers")
    write_points(folder / "points", count)
    grid_on_cluster(folder, axis)
    compare_with_memory(folder, axis)
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
