"""What each scheme of the Clough-Tocher family costs on 1,000,000 points, and what it buys."""

from functools import partial

import numpy as np
from harness import figure, franke, heading, random_sample, target, timed, timed_in_turn

import tocher

COUNT = 1_000_000
AT_MOST = {"farin": 1.2, "foley-opitz": 1.2, "farin-mann": 1.2, "fang-5": 6}
FAMILY = ["clough-tocher", "farin", "foley-opitz", "farin-mann", "farin-kashyap"]
FAMILY += [f"fang-{number}" for number in range(1, 6)]


def speed() -> None:
    heading("Schemes: a fit from arrays with cubic slopes, over the time of clough-tocher")
    fit = partial(tocher.fit, *random_sample(COUNT), slopes="cubic")
    classic, *others = timed_in_turn([partial(fit, scheme=scheme) for scheme in FAMILY], 3)
    figure(FAMILY[0], classic)
    for scheme, seconds in zip(FAMILY[1:], others, strict=True):
        if scheme in AT_MOST:
            target(scheme, seconds / classic, at_most=AT_MOST[scheme])
        else:
            figure(scheme, seconds / classic, "x")
    seconds, _ = timed(partial(fit, scheme="fang-5", sweeps="limit"), 1)
    figure("fang-5 with sweeps=limit", seconds / classic, "x")


def measure(scheme: str, seed: int) -> list[float]:
    """The RMS error, and the median jump of the Hessian across the middles of the edges."""
    surface = tocher.fit(*random_sample(300, seed), scheme=scheme, slopes="cubic")
    axis = np.linspace(0.1, 0.9, 81)
    error = surface.grid(axis, axis) - franke(*np.meshgrid(axis, axis))
    start = surface.mesh.points[surface.mesh.triangles]
    side = np.roll(start, 1, axis=1) - start
    middle, step = start + side / 2, 1e-8 * side[..., ::-1] * (1, -1)
    jump = surface.hessian(middle + step) - surface.hessian(middle - step)
    size = np.linalg.norm(jump, axis=(-2, -1))
    return [np.sqrt(np.nanmean(error**2)), np.nanmedian(size), np.nanquantile(size, 0.9)]


def quality() -> None:
    heading("Schemes: medians over 40 meshes of 300 points, over those of clough-tocher")
    found = np.array([[measure(scheme, seed) for seed in range(40)] for scheme in FAMILY])
    for scheme, ratios in zip(FAMILY[1:], np.median(found[1:] / found[0], axis=1), strict=True):
        for name, ratio in zip(
            ["RMS error", "median jump", "90th percentile"], ratios, strict=True
        ):
            figure(f"{scheme}: {name}", ratio, "x")


def main() -> None:
    speed()
    quality()


if __name__ == "__main__":
    main()
