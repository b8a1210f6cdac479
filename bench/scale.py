"""The rasteriser against filling an array, memory a point, growth, and awkward layouts."""

import multiprocessing
from pathlib import Path

import numpy as np
from harness import Array, figure, franke, heading, random_sample, target, timed

import tocher

POINTS = 1_000_000
AXIS = np.linspace(0, 1, 2000)


def rasteriser() -> None:
    heading("10,000 points to 8000 x 8000, one thread")
    surface = tocher.fit(*random_sample(10_000), lower=0)
    axis = np.linspace(0, 1, 8000)
    gridding, cells = timed(lambda: surface.grid(axis, axis, threads=1))
    filling, _ = timed(lambda: np.full(cells.shape, 1.0))
    refilling, _ = timed(lambda: cells.fill(1.0))
    target(
        f"{gridding:.3f} s over {filling:.3f} s to fill a new array", gridding / filling, at_most=4
    )
    figure("filling an array whose pages are already in memory", refilling)


def resident_bytes(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(field))


def peak_of_fit(peer: bool) -> float:
    """Bytes a point beyond the caller's arrays, in a process of its own."""
    from scipy.interpolate import CloughTocher2DInterpolator

    points, values = random_sample(POINTS)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = resident_bytes("VmRSS")
    if peer:
        CloughTocher2DInterpolator(points, values)
    else:
        tocher.fit(points, values, lower=0, threads=2)
    return (resident_bytes("VmHWM") - before) / POINTS


def memory() -> None:
    heading(f"Peak memory of a fit of {POINTS:,} points")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        target("Tocher", pool.apply(peak_of_fit, (False,)), "bytes a point", at_most=250)
        figure("SciPy", pool.apply(peak_of_fit, (True,)), "bytes a point")


def growth() -> None:
    heading("Ten times the points: a fit with a lower bound, two threads")
    before = 0.0
    for count in (POINTS // 10, POINTS, POINTS * 10):
        points, values = random_sample(count)
        seconds, _ = timed(lambda p=points, v=values: tocher.fit(p, v, lower=0, threads=2))
        if before:
            target(f"{count:,} points: {seconds:.3f} s", seconds / before, at_most=13)
        else:
            figure(f"{count:,} points", seconds)
        before = seconds


def layouts() -> dict[str, Array]:
    random = np.random.default_rng(2)
    uniform = random.random((POINTS, 2))
    side = np.linspace(0, 1, 1000)
    centres = 0.1 + 0.8 * random.random((100, 1, 2))
    clusters = centres + 1e-4 * random.standard_normal((100, POINTS // 100, 2))
    starts, ends = random.random((2, 100, 1, 2))
    along = np.linspace(0, 1, POINTS // 100)[:, None]
    tracks = starts + along * (ends - starts) + 1e-6 * random.standard_normal((100, len(along), 2))
    angle = np.linspace(0, 2 * np.pi, POINTS, endpoint=False)
    return {
        "uniform": uniform,
        "regular grid": np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2),
        "tight clusters": clusters.reshape(-1, 2),
        "ship tracks": tracks.reshape(-1, 2),
        "on a circle": 0.5 + 0.5 * np.column_stack([np.cos(angle), np.sin(angle)]),
        "sorted by x": uniform[np.argsort(uniform[:, 0])],
    }


def awkward_layouts() -> None:
    heading(f"{POINTS:,} points to 2000 x 2000 with a lower bound, against uniform points")
    usual = 0.0
    for name, points in layouts().items():
        values = franke(points[:, 0], points[:, 1])

        def work(points: Array = points, values: Array = values) -> Array:
            return tocher.fit(points, values, lower=0, threads=2).grid(AXIS, AXIS, threads=2)

        seconds, _ = timed(work, 3)
        if usual:
            target(f"{name}: {seconds:.3f} s", seconds / usual, at_most=3)
        else:
            figure(name, usual := seconds)


if __name__ == "__main__":
    rasteriser()
    memory()
    growth()
    awkward_layouts()
