"""What choosing the slopes costs, and what each estimator does."""

from functools import partial

import numpy as np
from harness import Array, figure, heading, random_sample, target, timed
from scipy.interpolate import CloughTocher2DInterpolator

import tocher


def cost_of_choosing(name: str, mesh: tocher.Mesh, values: Array) -> None:
    chosen = tocher.fit(mesh, values).info
    pinned = partial(tocher.fit, mesh, values, scheme=chosen["scheme"], slopes=chosen["slopes"])
    # In turns, so that a change in the machine's speed falls on both.
    runs = [(timed(partial(tocher.fit, mesh, values), 1)[0], timed(pinned, 1)[0]) for _ in range(9)]
    automatic, named = np.min(runs, axis=0)
    figure(f'{name} data, slopes="{chosen["slopes"]}"', named)
    target(f"{name} data, added by auto", 100 * (automatic / named - 1), "%", at_most=15)


def large_fit() -> None:
    heading("Fitting 1,000,000 points, without the time of the mesh")
    points, values = random_sample(1_000_000)
    mesh = tocher.Mesh(points)
    cost_of_choosing("smooth", mesh, values)
    cost_of_choosing("noisy", mesh, values + np.random.default_rng(2).normal(0, 0.1, len(values)))
    for row in tocher.schemes()["slopes"]:
        fit = partial(tocher.fit, mesh, values, scheme="clough-tocher", slopes=row["name"])
        figure(f'clough-tocher with slopes="{row["name"]}"', timed(fit, 2)[0])


def small_fit() -> None:
    heading("Fitting 300 points, with the mesh")
    points, values = random_sample(300)
    theirs, _ = timed(partial(CloughTocher2DInterpolator, points, values), 50)
    ours, _ = timed(partial(tocher.fit, points, values), 50)
    figure("SciPy's cubic", 1000 * theirs, "ms")
    target("default options over SciPy", ours / theirs, at_most=5)


if __name__ == "__main__":
    large_fit()
    small_fit()
