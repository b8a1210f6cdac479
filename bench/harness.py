"""What the benchmarks share: timing, and one way of printing a result beside its target."""

import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build" / "tocher"
SCRATCH = ROOT / "build" / "bench"

Array = NDArray[np.float64]
Result = TypeVar("Result")


def timed(work: Callable[[], Result], repeats: int = 5) -> tuple[float, Result]:
    """The least wall time of several runs, and the last result."""
    best = math.inf
    kept: list[Result] = []
    for _ in range(repeats):
        kept.clear()  # freeing the last result is not part of the work
        start = time.perf_counter()
        kept.append(work())
        best = min(best, time.perf_counter() - start)
    return best, kept[0]


def timed_in_turn(works: list[Callable[[], object]], repeats: int = 5) -> list[float]:
    """The least time of each, taking turns so that a slow spell cannot bias their ratios."""
    rounds = [[timed(work, 1)[0] for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def heading(title: str) -> None:
    print(f"\n{title}\n{'-' * len(title)}", flush=True)


def figure(name: str, value: float, unit: str = "s") -> None:
    print(f"  {name:<58}{value:>10.4g} {unit}", flush=True)


def target(
    name: str,
    value: float,
    unit: str = "x",
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> None:
    """A figure, with the target that it meets or misses."""
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    wanted = f"at least {at_least:g}" if at_least is not None else f"at most {at_most:g}"
    figure(name, value, f"{unit}  ({wanted}: {'met' if met else 'MISSED'})")


def franke(x: Array, y: Array) -> Array:
    """Franke's first test function, which is positive on the unit square."""
    u, v = 9 * x, 9 * y
    return (
        0.75 * np.exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4)
        + 0.75 * np.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10)
        + 0.5 * np.exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4)
        - 0.2 * np.exp(-((u - 4) ** 2) - (v - 7) ** 2)
    )


def random_sample(count: int, seed: int = 1) -> tuple[Array, Array]:
    """Uniform points on the unit square, and Franke's function there."""
    points = np.random.default_rng(seed).random((count, 2))
    return points, franke(points[:, 0], points[:, 1])
