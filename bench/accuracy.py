"""Measures errors beside SciPy's and Matplotlib's, and rewrites the tables of docs/accuracy.md."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from harness import ROOT, Array, franke
from matplotlib.tri import CubicTriInterpolator, Triangulation
from scipy.interpolate import CloughTocher2DInterpolator, LinearNDInterpolator
from scipy.stats import qmc

import tocher

PAGE = ROOT / "docs" / "accuracy.md"
SHARED = Path(os.environ.get("TOCHER_SHARED", ROOT.parent / "shared")) / "data"
FOLDS = 10

Function = Callable[[Array, Array], Array]
Method = Callable[[Array, Array, Array], Array]  # points, values, queries -> predictions

# R. Franke, A critical comparison of some methods for interpolation of scattered data, 1979.
FUNCTIONS: dict[str, Function] = {
    "F1 hills": franke,
    "F2 cliff": lambda x, y: (np.tanh(9 * y - 9 * x) + 1) / 9,
    "F3 saddle": lambda x, y: (1.25 + np.cos(5.4 * y)) / (6 + 6 * (3 * x - 1) ** 2),
    "F4 gentle": lambda x, y: np.exp(-81 / 16 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 3,
    "F5 steep": lambda x, y: np.exp(-81 / 4 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 3,
    "F6 sphere": lambda x, y: np.sqrt(64 - 81 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 9 - 0.5,
}
AXIS = np.linspace(0.05, 0.95, 101)
GRID = np.stack(np.meshgrid(AXIS, AXIS), axis=-1).reshape(-1, 2)
REAL_FILES = (
    "colorado-rain-1980-06.csv",
    "colorado-rain-1989-11.csv",
    "swiss-rain.csv",
    "ozone.csv",
    "jura-metals.csv",
    "glacier.csv",
    "baja-soundings.xyz",
)


def scipy_linear(points: Array, values: Array, queries: Array) -> Array:
    return np.asarray(LinearNDInterpolator(points, values)(queries))


def scipy_cubic(points: Array, values: Array, queries: Array) -> Array:
    return np.asarray(CloughTocher2DInterpolator(points, values)(queries))


def matplotlib_cubic(points: Array, values: Array, queries: Array) -> Array:
    cubic = CubicTriInterpolator(Triangulation(points[:, 0], points[:, 1]), values)
    return np.asarray(np.ma.filled(cubic(queries[:, 0], queries[:, 1]), np.nan))


def ours(slopes: str = "auto") -> Method:
    return lambda points, values, queries: tocher.fit(points, values, slopes=slopes)(queries)


def halton(count: int) -> Array:
    """The unit square's corners and Halton points (bases 2 and 3, from index 1): `count` in all."""
    inner = qmc.Halton(2, scramble=False).random(count - 3)[1:]
    return np.concatenate([[[0.0, 0], [1, 0], [0, 1], [1, 1]], inner])


def read(path: Path) -> dict[str, Array]:
    """Each value column by its name, as rows of x, y and value. Repeated positions are averaged."""
    if path.suffix == ".xyz":
        names, table = [path.stem], np.loadtxt(path)
    else:
        columns = path.read_text().partition("\n")[0].split(",")[2:]
        names = [f"{path.stem} {name}" if len(columns) > 1 else path.stem for name in columns]
        table = np.loadtxt(path, delimiter=",", skiprows=1)
    points, which, counts = np.unique(table[:, :2], axis=0, return_inverse=True, return_counts=True)
    return {
        name: np.column_stack([points, np.bincount(which.ravel(), table[:, 2 + i]) / counts])
        for i, name in enumerate(names)
    }


def rms_errors(predictions: Sequence[Array], truth: Array) -> Array:
    """Over the places that every method predicts."""
    errors = np.array(predictions) - truth
    return np.asarray(np.sqrt(np.mean(errors[:, np.isfinite(errors).all(axis=0)] ** 2, axis=1)))


def function_errors(points: Array, methods: Sequence[Method]) -> Array:
    """RMS errors on the grid, by function and method."""
    return np.array(
        [
            rms_errors([method(points, f(*points.T), GRID) for method in methods], f(*GRID.T))
            for f in FUNCTIONS.values()
        ]
    )


def cross_validate(data: Array, methods: Sequence[Method]) -> Array:
    fold = np.random.default_rng(0).permutation(len(data)) % FOLDS
    predictions = np.empty((len(methods), len(data)))
    for k in range(FOLDS):
        rest, held = data[fold != k], data[fold == k]
        predictions[:, fold == k] = [m(rest[:, :2], rest[:, 2], held[:, :2]) for m in methods]
    return rms_errors(list(predictions), data[:, 2])


def geometric_mean(ratios: Array) -> Array:
    return np.asarray(np.exp(np.log(ratios).mean(axis=0)))


def choice(points: Array, values: Array) -> str:
    return f"`{tocher.fit(points, values).info['slopes']}`"


def node_sets() -> Iterator[tuple[str, Array]]:
    for count in (25, 33, 100):
        path = ROOT / "examples" / "data" / f"franke-nodes-{count}.csv"
        yield f"Franke's {count}", np.loadtxt(path, delimiter=",", skiprows=1)
    for count in (100, 1000, 10000):
        yield f"Halton {count:,}", halton(count)


def function_rows() -> Iterator[list[str]]:
    yield ["points", *FUNCTIONS, "chosen"]
    for name, points in node_sets():
        chosen = Counter(choice(points, f(*points.T)) for f in FUNCTIONS.values())
        tally = ", ".join(f"{slopes} {count}" for slopes, count in chosen.most_common())
        yield [name, *(f"{error:.1e}" for error in function_errors(points, [ours()])[:, 0]), tally]


def smooth_rows() -> Iterator[list[str]]:
    methods: dict[str, Method] = {
        "SciPy cubic": scipy_cubic,
        "SciPy linear": scipy_linear,
        "Matplotlib cubic": matplotlib_cubic,
    }
    for slopes in ["auto", *(row["name"] for row in tocher.schemes()["slopes"])]:
        methods[f"`{slopes}`"] = ours(slopes)
    ratios = {}
    for name, points in node_sets():
        errors = function_errors(points, list(methods.values()))
        ratios[name] = geometric_mean(errors / errors[:, :1])
    yield ["", *ratios]
    for i, method in enumerate(methods):
        yield [method, *(f"{column[i]:#.2g}".rstrip(".") for column in ratios.values())]


def real_rows() -> Iterator[list[str]]:
    yield ["data", "points", "SciPy linear", "SciPy cubic", "Matplotlib cubic", "`auto`", "chosen"]
    own = []
    for file in REAL_FILES:
        for name, data in read(SHARED / file).items():
            # Matplotlib's solver takes minutes on the soundings.
            slow = [matplotlib_cubic] if len(data) < 20_000 else []
            errors = cross_validate(data, [scipy_linear, scipy_cubic, *slow, ours()])
            own.append(errors[-1] / errors[:2].min())
            cells = [f"{ratio:.2f}" for ratio in errors / errors[:2].min()]
            cells[2:2] = [] if slow else ["not run"]
            yield [name, f"{len(data):,}", *cells, choice(data[:, :2], data[:, 2])]
    yield ["geometric mean", "", "", "", "", f"{geometric_mean(np.array(own)):.2f}", ""]


def rewrite(page: str, name: str, rows: list[list[str]]) -> str:
    """Replaces the table that follows the comment `<!-- make accuracy: name -->`."""
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    print(table, flush=True)
    pattern = rf"(<!-- make accuracy: {name} -->\n\n)(\|.*\n)+"
    page, found = re.subn(pattern, lambda match: match[1] + table, page)
    if found != 1:
        raise SystemExit(f"{PAGE} has no table marked {name!r}")
    return page


def main() -> None:
    warnings.simplefilter("ignore")
    page = rewrite(PAGE.read_text(), "smooth", list(smooth_rows()))
    page = rewrite(page, "functions", list(function_rows()))
    if all((SHARED / file).exists() for file in REAL_FILES):
        page = rewrite(page, "real", list(real_rows()))
    else:
        print(f"The real data are not in {SHARED}, so their table stays as it is.")
    PAGE.write_text(page)


if __name__ == "__main__":
    main()
