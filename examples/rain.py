"""Draws the README's picture: a month of Colorado rain by SciPy's cubic and by Tocher.

python examples/rain.py [folder]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import PowerNorm
from scipy.interpolate import CloughTocher2DInterpolator

import tocher


def main(folder: Path) -> None:
    path = Path(__file__).parent / "data/colorado-rain-1989-11.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    points, rain = table[:, :2], table[:, 2]
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    x, y = np.linspace(west, east, 1000), np.linspace(south, north, 600)
    maps = {
        "SciPy's cubic": CloughTocher2DInterpolator(points, rain)(*np.meshgrid(x, y)),
        "Tocher, lower bound 0": tocher.fit(points, rain, lower=0).grid(x, y),
    }

    colours = plt.get_cmap("YlGnBu").with_extremes(under="#d7301f")
    figure, panels = plt.subplots(1, 2, figsize=(11, 3.9), sharey=True, layout="constrained")
    for panel, (name, cells) in zip(panels, maps.items(), strict=True):
        image = panel.imshow(
            cells,
            colours,
            norm=PowerNorm(0.6, 0, rain.max()),
            extent=(west, east, south, north),
            origin="lower",
            interpolation="nearest",
        )
        panel.plot(*points.T, ".", color="0.15", markersize=1.5)
        inside = cells[np.isfinite(cells)]
        least, share = inside.min(), np.mean(inside < 0)
        panel.set_title(f"{name}\nleast value {least:.3g}; negative on {share:.0%} of the map")
        panel.set_xlabel("longitude")
    panels[0].set_ylabel("latitude")
    figure.colorbar(
        image, ax=panels, extend="min", shrink=0.8, label="precipitation (red: below 0)"
    )
    figure.savefig(folder / "rain.png", dpi=110)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
