"""Draws the isophotes and the Gaussian curvature of each smooth scheme, side by side.

    python examples/gallery.py [folder]

The data are the exact values and derivatives of Franke's function on a shaken 7 x 7 grid, so the
pictures show the schemes and not the slopes.
"""

import io
import sys
from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import AsinhNorm
from numpy.typing import NDArray
from PIL import Image

import tocher

Array = NDArray[np.float64]
Shape = tuple[Array, Array]  # the slope in degrees and the Gaussian curvature, on the grid

AXIS = np.linspace(0, 1, 400)
HEIGHT = 0.3  # keeps the slopes moderate, so that the isophotes spread over the picture
COLUMNS = 5


def franke(x: Array, y: Array) -> tuple[Array, Array, Array]:
    """Values, gradients and Hessians. Each term is w exp(-a (9x - p)^2 - b (9y - q)^2 - c 9y)."""
    terms = [
        (0.75, 1 / 4, 2, 1 / 4, 2, 0),
        (0.75 * np.exp(-0.1), 1 / 49, -1, 0, 0, 0.1),
        (0.5, 1 / 4, 7, 1 / 4, 3, 0),
        (-0.2, 1, 4, 1, 7, 0),
    ]
    values, gradients, hessians = (np.zeros(x.shape + tail) for tail in [(), (2,), (2, 2)])
    for w, a, p, b, q, c in terms:
        u, v = 9 * x - p, 9 * y - q
        term = HEIGHT * w * np.exp(-a * u**2 - b * v**2 - c * 9 * y)
        rate = -9 * np.stack([2 * a * u, 2 * b * v + c], axis=-1)
        bend = rate[..., None] * rate[..., None, :] - 162 * np.diag([a, b])
        values += term
        gradients += term[..., None] * rate
        hessians += term[..., None, None] * bend
    return values, gradients, hessians


def shaken_grid() -> Array:
    i, j = np.divmod(np.arange(49), 7)
    x = i + 0.2 * np.sin(2 * i + 5 * j) * (i % 6 > 0)
    y = j + 0.2 * np.cos(7 * i + 3 * j) * (j % 6 > 0)
    return np.column_stack([x / 6, y / 6])


def shapes() -> dict[str, Shape]:
    _, gradient, hessian = franke(*np.meshgrid(AXIS, AXIS))
    square = (gradient**2).sum(axis=-1)
    slope = np.degrees(np.arctan(np.sqrt(square)))
    found = {"the function": (slope, np.linalg.det(hessian) / (1 + square) ** 2)}
    points = shaken_grid()
    values, gradients, hessians = franke(*points.T)
    for scheme in tocher.schemes()["schemes"]:
        if scheme["continuity"] < 1 or not scheme["available"]:
            continue
        surface = tocher.fit(
            points,
            values,
            scheme=scheme["name"],
            gradients=gradients,
            hessians=hessians if scheme["hessians"] else None,
        )
        found[scheme["name"]] = (
            surface.grid(AXIS, AXIS, field="slope"),
            surface.grid(AXIS, AXIS, field="gaussian-curvature"),
        )
    return found


def draw_isophotes(axes: Axes, shape: Shape) -> None:
    axes.contour(AXIS, AXIS, shape[0], np.arange(5, 90, 5), colors="black", linewidths=0.6)


def draw_curvature(axes: Axes, shape: Shape) -> None:
    scale = AsinhNorm(linear_width=2, vmin=-60, vmax=60)
    axes.imshow(shape[1], cmap="RdBu_r", norm=scale, origin="lower", extent=(0, 1, 0, 1))


def save_sheet(found: dict[str, Shape], draw: Callable[[Axes, Shape], None], path: Path) -> None:
    rows = -(-len(found) // COLUMNS)
    figure = plt.figure(figsize=(2.4 * COLUMNS, 2.6 * rows), layout="constrained")
    for index, (name, shape) in enumerate(found.items()):
        axes = figure.add_subplot(rows, COLUMNS, index + 1)
        draw(axes, shape)
        axes.set(title=name, xticks=[], yticks=[], aspect="equal")
    picture = io.BytesIO()
    figure.savefig(picture, dpi=100)
    Image.open(picture).convert("RGB").quantize(96).save(path, optimize=True)


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    found = shapes()
    save_sheet(found, draw_isophotes, folder / "gallery-isophotes.png")
    save_sheet(found, draw_curvature, folder / "gallery-curvature.png")


if __name__ == "__main__":
    main()
