"""What a lower bound adds to the time of a fit on 1,000,000 points, from arrays to surface."""

from functools import partial

import numpy as np
from harness import Array, figure, heading, random_sample, target, timed_in_turn

import tocher

COUNT = 1_000_000


def compare(name: str, points: Array, values: Array, at_most: float | None) -> None:
    """Times the default methods, then the two that overshoot most and so leave most to repair."""
    heading(f"Bounds: {name}")
    for scheme, slopes in [("auto", "auto"), ("farin-mann", "cubic")]:
        fit = partial(tocher.fit, points, values, scheme=scheme, slopes=slopes)
        free, bounded = timed_in_turn([fit, partial(fit, lower=0)])
        surface = fit(lower=0)
        methods = f"{scheme}, {slopes}"
        figure(f"{methods}: unbounded", free)
        figure(f"{methods}: lower=0", bounded)
        figure(
            f"{methods}: gradients changed", 100 * surface.info["gradients_changed"] / COUNT, "%"
        )
        if at_most is None:
            figure(f"{methods}: bounded over unbounded", bounded / free, "x")
        else:
            target(f"{methods}: bounded over unbounded", bounded / free, at_most=at_most)


def main() -> None:
    points, hills = random_sample(COUNT)
    x, y = points.T
    showers = np.maximum(0, np.sin(19 * x + 4 * y) * np.cos(17 * y - 3 * x))
    random = np.random.default_rng(2)
    speckle = np.where(random.random(COUNT) < 0.5, 0, random.exponential(size=COUNT))
    compare("no point is dry", points, hills + 1, None)
    compare("dry regions cover half the map", points, showers, 1.25)
    compare("half the points are dry at random", points, speckle, 2)


if __name__ == "__main__":
    main()
