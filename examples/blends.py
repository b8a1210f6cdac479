"""Draws the counterparts of Saaban's (2008) studies: maps above 0, and a surface in a band.

    python examples/blends.py [--jura FILE] [FOLDER]

FILE is the Jura soil survey (`jura` in the R package gstat), as CSV with columns x, y, Co and Cu.
"""

import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import SubFigure
from numpy.typing import NDArray

import tocher

Array = NDArray[np.float64]

BLENDS = ("blend-goodman-said", "blend-foley-opitz", "blend-quintic")
DATA = Path(__file__).parent / "data"
LOWER = "0.3*x^2*y - 0.2*x"
UPPER = "0.5 + 0.6*x*y - 0.4*x^3*y^2"


def read_columns(path: Path, names: tuple[str, str, str]) -> tuple[Array, Array]:
    table = np.genfromtxt(path, delimiter=",", names=True)
    return np.column_stack([table[names[0]], table[names[1]]]), table[names[2]]


def draw_maps(row: SubFigure, title: str, points: Array, values: Array) -> None:
    """One map for each blend, with the proved range of its surface."""
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    x, y = np.linspace(west, east, 500), np.linspace(south, north, 500)
    panels = row.subplots(1, len(BLENDS), sharey=True)
    for axes, scheme in zip(panels, BLENDS, strict=True):
        surface = tocher.fit(points, values, scheme=scheme, lower=0)
        image = axes.imshow(
            surface.grid(x, y),
            origin="lower",
            extent=(west, east, south, north),
            cmap="YlGnBu",
            norm=PowerNorm(0.6, 0, values.max()),
        )
        axes.plot(*points.T, "k.", markersize=1)
        proved = f"{surface.info['range_min']:.3g} to {surface.info['range_max']:.3g}"
        axes.set_title(f"{scheme}: {proved}", fontsize=10)
        axes.tick_params(labelsize=8)
        print(f"{title}, {scheme}: {proved}")
    row.suptitle(f"{title} (data from {values.min():g} to {values.max():g})")
    row.colorbar(image, ax=panels, shrink=0.85, pad=0.01)


def limits(x: Array, y: Array) -> tuple[Array, Array]:
    return 0.3 * x**2 * y - 0.2 * x, 0.5 + 0.6 * x * y - 0.4 * x**3 * y**2


def draw_band(row: SubFigure) -> None:
    """Data that lie on one polynomial or the other, and the quintic without and with them."""
    points = np.loadtxt(DATA / "franke-nodes-100.csv", delimiter=",", skiprows=1, usecols=(0, 1))
    low, high = limits(*points.T)
    wave = np.sin(8 * points[:, 0]) * np.cos(5 * points[:, 1])
    values = low + (high - low) * np.clip(0.5 + 2 * wave, 0, 1)
    free = tocher.fit(points, values, scheme="blend-quintic", slopes="cubic")
    held = tocher.fit(
        points, values, scheme="blend-quintic", slopes="cubic", lower=LOWER, upper=UPPER
    )
    row.suptitle(f"blend-quintic between {LOWER} and {UPPER}")
    *maps, section = row.subplots(1, 3, width_ratios=(1, 1, 1.6))
    axis, level = np.linspace(0.05, 0.95, 400), 0.65
    low, high = limits(*np.meshgrid(axis, axis))
    colours = plt.get_cmap("YlGnBu").with_extremes(under="red", over="red")
    section.fill_between(axis, *limits(axis, np.full_like(axis, level)), color="0.9")
    for axes, name, surface in zip(maps, ("no bounds", "bounded"), (free, held), strict=True):
        share = ((surface.grid(axis, axis) - low) / (high - low)).round(12)
        axes.imshow(share, origin="lower", extent=(0.05, 0.95) * 2, cmap=colours, vmin=0, vmax=1)
        axes.axhline(level, color="k", linewidth=0.6)
        outside = f"{np.mean((share < 0) | (share > 1)):.0%} outside"
        axes.set_title(f"{name}: {outside}", fontsize=10)
        axes.tick_params(labelsize=8)
        section.plot(axis, surface(axis, level), "r" if surface is free else "k", label=name)
        print(f"Between two polynomials, {name}: {outside}")
    section.set_title(f"along y = {level}; the band is grey", fontsize=10)
    section.tick_params(labelsize=8)
    section.legend(fontsize=8, loc="upper left")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path())
    parser.add_argument("--jura", type=Path, metavar="FILE")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)

    figure = plt.figure(figsize=(11, 6), layout="constrained")
    top, bottom = figure.subfigures(2, height_ratios=(0.85, 1), squeeze=False).flat
    rain = read_columns(DATA / "colorado-rain-1989-11.csv", ("lon", "lat", "precip"))
    draw_maps(top, "Colorado rain, November 1989", *rain)
    draw_band(bottom)
    figure.savefig(arguments.folder / "blends.png", dpi=85)

    if arguments.jura:
        figure = plt.figure(figsize=(11, 7.5), layout="constrained")
        for row, metal in zip(figure.subfigures(2, squeeze=False).flat, ("Co", "Cu"), strict=True):
            soil = read_columns(arguments.jura, ("x", "y", metal))
            draw_maps(row, f"{metal} in Jura soil, mg/kg", *soil)
        figure.savefig(arguments.folder / "jura.png", dpi=85)


if __name__ == "__main__":
    main()
