"""The blends beside clough-tocher on 1,000,000 points, and how min-curvature grows.

python bench/blends.py [POINTS...]    the sizes at which min-curvature is measured
"""

import multiprocessing
import resource
import sys
from functools import partial

import numpy as np
from harness import Array, figure, franke, heading, random_sample, target, timed

import tocher

BLENDS = ("blend-goodman-said", "blend-foley-opitz", "blend-quintic")
AXIS = np.linspace(0, 1, 2000)


def fit_and_grid(points: Array, values: Array, scheme: str, lower: float | None) -> Array:
    return tocher.fit(points, values, scheme=scheme, lower=lower).grid(AXIS, AXIS)


def blends(name: str, points: Array, values: Array, lower: float | None) -> None:
    heading(f"{len(points):,} points to 2000 x 2000: {name}")
    classic, expected = timed(partial(fit_and_grid, points, values, "clough-tocher", lower), 3)
    figure("clough-tocher", classic)
    for scheme in BLENDS:
        seconds, cells = timed(partial(fit_and_grid, points, values, scheme, lower), 3)
        inner = np.s_[20:-20, 20:-20]
        np.testing.assert_allclose(cells[inner], expected[inner], rtol=0, atol=0.02)
        target(f"{scheme}: {seconds:.3f} s", seconds / classic, at_most=4)


def fit_min_curvature(count: int) -> tuple[float, float]:
    """Seconds, and the peak gigabytes of the whole process, which must be a new one."""
    points, values = random_sample(count)
    seconds, surface = timed(lambda: tocher.fit(points, values, scheme="min-curvature"), 1)
    np.testing.assert_allclose(surface(0.4, 0.6), franke(*np.array([[0.4], [0.6]])), atol=1e-3)
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def min_curvature(counts: list[int]) -> None:
    heading("min-curvature on uniform points")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for count in counts:
            seconds, peak = pool.apply(fit_min_curvature, (count,))
            target(f"{count:,} points: {seconds:.2f} s", peak, "GB", at_most=4)


def main() -> None:
    # First, since a child inherits the peak of its parent.
    min_curvature([int(count) for count in sys.argv[1:]] or [3125, 12_500, 50_000])
    points, hills = random_sample(1_000_000)
    x, y = points.T
    showers = np.maximum(0, np.sin(19 * x + 4 * y) * np.cos(17 * y - 3 * x))
    blends("no bounds", points, hills, None)
    blends("half dry, above 0", points, showers, 0)


if __name__ == "__main__":
    main()
