"""Redraws the two test cases of Kong, Ong and Saw (2004), without and with their bounds.

    python examples/kong.py [folder]

The paper does not list its points, so these are the corners and a Halton sequence.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LightSource
from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]
from numpy.typing import NDArray

import tocher

Array = NDArray[np.float64]
Function = Callable[[Array, Array], Array]


@dataclass
class Case:
    title: str
    function: Function
    box: tuple[float, float, float, float]
    count: int
    lower: float | str
    upper: float | None
    room: Callable[[Array, Array, Array], Array]  # how far (x, y, z) is within the bounds
    view: tuple[float, float]


def ramp(x: Array, y: Array) -> Array:
    distance = np.hypot(x - 1.5, y - 0.5)
    hill = np.where(distance <= 0.25, (1 + np.cos(4 * np.pi * distance)) / 2, 0)
    return np.clip(2 * (y - x), 0, 1) + hill


CASES = [
    Case(
        "sin x cos y, above a quadratic",
        lambda x, y: np.sin(x) * np.cos(y),
        (-3, 3, -3, 3),
        29,
        "-0.55*x^2 - 1.35*x - 0.2*x*y - 0.2*y - 1.35",
        None,
        lambda x, y, z: z - (-0.55 * x**2 - 1.35 * x - 0.2 * x * y - 0.2 * y - 1.35),
        (35, -115),
    ),
    Case(
        "A ramp and a hill, between 0 and 1",
        ramp,
        (0, 2, 0, 1),
        36,
        0,
        1,
        lambda x, y, z: np.minimum(z, 1 - z),
        (35, -70),
    ),
]


def halton(index: int, base: int) -> float:
    return (index % base + halton(index // base, base)) / base if index else 0.0


def sample(case: Case) -> tuple[Array, Array]:
    """The first case's bound passes above its function in places; those points are left out."""
    west, east, south, north = case.box
    inner = [(halton(i, 2), halton(i, 3)) for i in range(1, case.count - 3)]
    unit = np.array([(0, 0), (1, 0), (0, 1), (1, 1), *inner])
    x, y = west + unit[:, 0] * (east - west), south + unit[:, 1] * (north - south)
    values = case.function(x, y)
    kept = case.room(x, y, values) >= 0
    return np.column_stack([x, y])[kept], values[kept]


def draw(axes: Axes3D, case: Case, name: str, surface: tocher.Surface) -> None:
    """The surface, in red where it is out of bounds by more than NumPy's rounding of them."""
    west, east, south, north = case.box
    x, y = np.meshgrid(np.linspace(west, east, 181), np.linspace(south, north, 181))
    z = surface(x, y)
    room = case.room(x, y, z).round(12)
    colours = np.where(room[..., None] < 0, (0.9, 0.25, 0.2), (0.62, 0.78, 0.92))
    light = LightSource(azdeg=230, altdeg=50)
    axes.plot_surface(
        x, y, z, facecolors=colours, rstride=1, cstride=1, antialiased=False, lightsource=light
    )
    verdict = f"out by up to {-room.min():.2g}" if room.min() < 0 else "within bounds"
    axes.set_title(f"{name}: {verdict}", fontsize=10, y=0.97)
    axes.set_box_aspect((east - west, north - south, 0.38 * (east - west)), zoom=1.08)
    axes.set(zlim=(-1.2, 1.2) if case.upper is None else (-0.1, 1.1))
    axes.view_init(*case.view)
    axes.locator_params(nbins=3)
    axes.tick_params(labelsize=8, pad=0)
    print(f"{case.title}, {name}: {verdict}")


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    figure = plt.figure(figsize=(11, 6.6))
    rows = figure.add_gridspec(len(CASES))
    for index, case in enumerate(CASES):
        row = figure.add_subfigure(rows[index])
        points, values = sample(case)
        row.suptitle(f"{case.title} ({len(values)} points)")
        panels = row.subplots(1, 3, subplot_kw={"projection": "3d"})
        row.subplots_adjust(left=0.03, right=0.97, bottom=0.03, top=0.9, wspace=0.08)
        free = tocher.fit(points, values, scheme="clough-tocher", slopes="quadratic")
        draw(panels[0], case, "no bounds", free)
        for axes, rule in zip(panels[1:], ["kong", "certified"], strict=True):
            surface = tocher.fit(
                points,
                values,
                scheme="clough-tocher",
                slopes="quadratic",
                lower=case.lower,
                upper=case.upper,
                bound_rule=rule,
            )
            draw(axes, case, rule, surface)
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / "kong.png", dpi=90)


if __name__ == "__main__":
    main()
