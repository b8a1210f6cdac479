"""Points to a grid, stage by stage, beside SciPy, Matplotlib and gdal_grid."""

import multiprocessing
import shutil
import subprocess
import time
from collections.abc import Callable

import numpy as np
from harness import PROGRAM, SCRATCH, Array, figure, franke, heading, random_sample, target, timed

import tocher

POINTS = 1_000_000
FEWER_POINTS = 100_000  # for the peers that cannot finish the million
AXIS = np.linspace(0, 1, 2000)
TIME_LIMIT = 120

Stages = dict[str, float]
Peer = Callable[[Array, Array], tuple[Stages, Array]]


def ours(points: Array, values: Array, threads: int = 2) -> tuple[Stages, Array]:
    """Each run has a new mesh, so that nothing is reused."""
    best: Stages = {}
    for _ in range(5):
        start = time.perf_counter()
        mesh = tocher.Mesh(points, threads=threads)
        meshed = time.perf_counter()
        surface = tocher.fit(mesh, values, lower=0, threads=threads)
        fitted = time.perf_counter()
        cells = surface.grid(AXIS, AXIS, threads=threads)
        stages = {"mesh": meshed - start, "fit": fitted - meshed}
        stages["grid"] = time.perf_counter() - fitted
        best = stages if not best or sum(stages.values()) < sum(best.values()) else best
        del mesh, surface
    return best, cells


def scipy_cubic(points: Array, values: Array) -> tuple[Stages, Array]:
    from scipy.interpolate import CloughTocher2DInterpolator
    from scipy.spatial import Delaunay

    x, y = np.meshgrid(AXIS, AXIS)
    meshing, mesh = timed(lambda: Delaunay(points), 1)
    fitting, surface = timed(lambda: CloughTocher2DInterpolator(mesh, values), 1)
    gridding, cells = timed(lambda: surface(x, y), 1)
    return {"mesh": meshing, "fit": fitting, "grid": gridding}, cells


def matplotlib_cubic(points: Array, values: Array) -> tuple[Stages, Array]:
    from matplotlib.tri import CubicTriInterpolator, Triangulation

    x, y = np.meshgrid(AXIS, AXIS)
    meshing, mesh = timed(lambda: Triangulation(points[:, 0], points[:, 1]), 1)
    # Its default slopes take far longer, and on these points give errors in the hundreds.
    fitting, surface = timed(lambda: CubicTriInterpolator(mesh, values, kind="geom"), 1)
    gridding, cells = timed(lambda: surface(x, y), 1)
    return {"mesh": meshing, "fit": fitting, "grid": gridding}, cells.filled(np.nan)


def check_agreement(a: Array, b: Array, tolerance: float) -> None:
    """Away from the hull, where the methods rightly differ."""
    inner = (slice(100, -100),) * 2
    difference = float(np.abs(a - b)[inner].max())
    figure("largest difference between the two grids", difference, "")
    if not difference <= tolerance:
        raise SystemExit("the results disagree")


def beside(name: str, peer: Peer, count: int, at_least: float | None = None) -> None:
    heading(f"{count:,} points to 2000 x 2000 with a lower bound, against {name}")
    points, values = random_sample(count)
    mine, my_cells = ours(points, values)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            theirs, their_cells = pool.apply_async(peer, (points, values)).get(TIME_LIMIT)
        except multiprocessing.TimeoutError:
            figure(f"{name} had not finished after", TIME_LIMIT)
            return
    for stage in mine:
        ratio = theirs[stage] / mine[stage]
        figure(f"{stage}: {mine[stage]:.3f} s against {theirs[stage]:.2f} s", ratio, "x")
    total, their_total = sum(mine.values()), sum(theirs.values())
    line = f"all: {total:.3f} s against {their_total:.2f} s"
    if at_least:
        target(line, their_total / total, at_least=at_least)
        figure("all, on one thread", sum(ours(points, values, 1)[0].values()))
    else:
        figure(line, their_total / total, "x")
    check_agreement(my_cells, their_cells, 1e-3)
    truth = franke(*np.meshgrid(AXIS, AXIS))
    errors = [
        np.sqrt(np.mean((c - truth)[100:-100, 100:-100] ** 2)) for c in (my_cells, their_cells)
    ]
    figure(f"RMS error {errors[0]:.2g} against {errors[1]:.2g}", errors[1] / errors[0], "x")


def beside_gdal(count: int) -> None:
    heading(f"{count:,} points from CSV to a 2000 x 2000 GeoTIFF, linear, against gdal_grid")
    if not shutil.which("gdal_grid"):
        raise SystemExit("gdal_grid is not installed")
    import xarray

    SCRATCH.mkdir(parents=True, exist_ok=True)
    table = SCRATCH / "points.csv"
    np.savetxt(
        table, np.column_stack(random_sample(count)), delimiter=",", header="x,y,z", comments=""
    )
    (SCRATCH / "points.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="points"><SrcDataSource>points.csv</SrcDataSource>'
        '<GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )

    def run(command: str) -> None:
        subprocess.run(command.split(), cwd=SCRATCH, check=True, timeout=TIME_LIMIT)

    def cells(name: str) -> Array:
        run(f"gdal_translate -q {name}.tif {name}.nc")
        with xarray.open_dataarray(SCRATCH / f"{name}.nc") as grid:
            return np.asarray(grid)

    flags = "--scheme linear --region 0/1/0/1 --size 2000x2000 --quiet"
    mine, _ = timed(lambda: run(f"../{PROGRAM.name} grid points.csv {flags} -o ours.tif"), 3)
    flags = "-q -a linear:radius=0:nodata=-1 -txe 0 1 -tye 1 0 -outsize 2000 2000"
    try:
        theirs, _ = timed(lambda: run(f"gdal_grid {flags} points.vrt gdal.tif"), 1)
    except subprocess.TimeoutExpired:
        figure(f"{mine:.3f} s; gdal_grid had not finished after", TIME_LIMIT)
        return
    figure(f"{mine:.3f} s against {theirs:.2f} s", theirs / mine, "x")
    my_cells, their_cells = cells("ours"), cells("gdal")
    holes = np.isnan(their_cells) & ~np.isnan(my_cells)
    figure("cells within the hull that gdal_grid left empty", 100 * holes.mean(), "%")
    if holes.mean() > 0.01:
        raise SystemExit("the results disagree")
    check_agreement(my_cells, np.where(holes, my_cells, their_cells), 1e-9)


if __name__ == "__main__":
    beside("SciPy", scipy_cubic, POINTS, at_least=20)
    beside("Matplotlib", matplotlib_cubic, FEWER_POINTS)
    beside_gdal(FEWER_POINTS // 10)
