"""The Python package beside SciPy's cubic: shuffled queries, small jobs and reuse of a mesh."""

from collections.abc import Callable
from functools import partial

import numpy as np
from harness import Array, figure, franke, heading, random_sample, target, timed
from scipy.interpolate import CloughTocher2DInterpolator
from scipy.spatial import Delaunay

import tocher

STEPS = 200
SLOPES = ("cubic", "quadratic", "limited", "global")


def inner_queries(count: int) -> Array:
    return np.random.default_rng(2).uniform(0.2, 0.8, (count, 2))


def check_agreement(ours: Array, theirs: Array, tolerance: float) -> None:
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance)


def shuffled_queries() -> None:
    heading("100,000 shuffled queries on 100,000 points")
    points, values = random_sample(100_000)
    queries = inner_queries(100_000)
    reference = CloughTocher2DInterpolator(points, values)
    reference(queries[:1])  # SciPy's first call also prepares every triangle
    theirs, expected = timed(lambda: reference(queries), 1)
    figure("SciPy", theirs)
    surfaces: dict[str, Callable[[Array], Array]] = {
        "tocher.fit": tocher.fit(points, values),
        "tocher.scipy": tocher.scipy.CloughTocher2DInterpolator(points, values),
    }
    for name, surface in surfaces.items():
        ours, results = timed(partial(surface, queries))
        check_agreement(results, expected, 1e-3)
        figure(name, ours)
        target(f"SciPy over {name}", theirs / ours, at_least=50)


def small_job() -> None:
    heading("A fit and 100 queries on 100 points")
    points, values = random_sample(100)
    queries = inner_queries(100)
    theirs, expected = timed(lambda: CloughTocher2DInterpolator(points, values)(queries), 300)
    figure("SciPy", 1e6 * theirs, "us")

    def job(slopes: str) -> Array:
        return tocher.fit(points, values, slopes=slopes)(queries)

    jobs = {f'slopes="{name}"': partial(job, name) for name in SLOPES}
    jobs["tocher.scipy"] = partial(tocher.scipy.griddata, points, values, queries, "cubic")
    for name, work in jobs.items():
        ours, results = timed(work, 300)
        check_agreement(results, expected, 0.2)
        target(f"SciPy over {name} ({1e6 * ours:.0f} us)", theirs / ours, at_least=1)


def reused_mesh() -> None:
    heading(f"{STEPS} value arrays on one mesh of 100,000 points, at 100,000 fixed queries")
    points, _ = random_sample(100_000)
    # In grid order, SciPy's walk from each query to the next is at its shortest.
    queries = np.stack(np.meshgrid(np.linspace(0.01, 0.99, 400), np.linspace(0.01, 0.99, 250)), -1)
    series = [franke(points[:, 0] + step / 1000, points[:, 1]) for step in range(STEPS)]
    delaunay = Delaunay(points)
    CloughTocher2DInterpolator(delaunay, series[0])(queries)
    one_step, expected = timed(lambda: CloughTocher2DInterpolator(delaunay, series[-1])(queries), 3)
    figure(f"SciPy given its Delaunay, {STEPS} times its quickest step", STEPS * one_step)

    def job(slopes: str) -> Array:
        mesh = tocher.Mesh(points)
        places = mesh.locate(queries)
        for values in series:
            results = tocher.fit(mesh, values, slopes=slopes)(places)
        return results

    for name in SLOPES:
        ours, results = timed(partial(job, name), 1)
        check_agreement(results, expected, 1e-2)
        label = f'SciPy over slopes="{name}" ({ours:.2f} s with the mesh)'
        target(label, STEPS * one_step / ours, at_least=10)


if __name__ == "__main__":
    small_job()
    shuffled_queries()
    reused_mesh()
