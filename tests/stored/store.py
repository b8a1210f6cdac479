"""Records what a release saves and computes, for later releases to be tested against.

    python tests/stored/store.py tests/stored/format-N

Run it once for each new format version. A folder that has been released is never changed.
"""

import json
import pickle
import sys
import warnings
from pathlib import Path

import numpy as np

import tocher

RANDOM = np.random.default_rng(5)
POINTS = np.concatenate([[[0, 0], [1, 0], [0, 1], [1, 1]], RANDOM.random((22, 2))]).round(4)
RAIN = np.maximum(0, np.sin(5 * POINTS[:, 0]) * np.cos(3 * POINTS[:, 1])).round(4)
QUERIES = np.concatenate([RANDOM.random((11, 2)).round(3), [[1.2, 0.4]]])


def surfaces():
    """Every form, and every branch of the format."""
    schemes = [row["name"] for row in tocher.schemes()["schemes"]]
    columns = np.tile(RAIN[:, None], len(schemes))
    gaps = np.concatenate([columns[:, :3], [[1, 1, 1], [2, 2, 2]]])
    gaps[7, 1:] = np.nan
    untidy = np.concatenate([POINTS * [1e3, 10] + [5e5, 4e6], [[np.nan, 0], [5e5, 4e6]]])
    own = tocher.Mesh(POINTS, triangles=tocher.Mesh(POINTS).triangles[5:], max_edge=0.6)
    close = {"lower": "x*y - 0.001", "upper": "x*y + 0.001*x^3 + 0.001"}
    return {
        "schemes": tocher.fit(POINTS, columns, scheme=schemes, crs="EPSG:4326"),
        "gaps": tocher.fit(untidy, gaps, missing="drop", rescale=True, lower="local", upper="data"),
        "own-triangles": tocher.fit(own, RAIN[:, None], outside="nearest", lower=0),
        "kong": tocher.fit(POINTS, RAIN, lower=0, bound_rule="kong", outside=-9999),
        "band": tocher.fit(POINTS, POINTS.prod(axis=1), **close, outside="linear"),
        "blend": tocher.fit(POINTS, RAIN, scheme="blend-quintic", lower="-0.1*x^5", upper=1),
    }


def named_methods():
    """Keywords that leave nothing to `auto`."""
    table = tocher.schemes()
    for row in table["schemes"]:
        keywords = {"scheme": row["name"], **({"slopes": "cubic"} if row["takes_slopes"] else {})}
        yield keywords
        if row["bound_degree"] > 0:
            yield {**keywords, "lower": 0, "upper": "data"}
        if row["takes_split"]:
            yield {**keywords, "split": "centroid"}
        if row["takes_sweeps"]:
            yield {**keywords, "sweeps": "limit"}
    for row in table["slopes"]:
        for scheme in ("clough-tocher", "blend-quintic"):
            yield {"scheme": scheme, "slopes": row["name"]}
    for row in table["bound_rules"]:
        keywords = {"scheme": "clough-tocher", "slopes": "cubic", "bound_rule": row["name"]}
        yield {**keywords, "lower": 0, "upper": "data"}
        if row["local_bounds"]:
            yield {**keywords, "lower": "local", "upper": "local"}


def describe(surface):
    west, east, south, north = surface.mesh.extent
    queries = QUERIES * [east - west, north - south] + np.array([west, south])
    return {
        "queries": queries.tolist(),
        "values": surface(queries).tolist(),
        "gradients": surface.gradient(queries).tolist(),
        "info": surface.info,
        "crs": surface.crs,
    }


def write_lines(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records))


def main(folder):
    folder.mkdir()
    warnings.simplefilter("ignore", tocher.TocherWarning)
    made = surfaces()
    for name, surface in made.items():
        surface.save(folder / f"{name}.tocher")
    write_lines(folder / "surfaces.jsonl", ({"name": n, **describe(s)} for n, s in made.items()))
    mesh = made["kong"].mesh
    (folder / "kong.pickle").write_bytes(
        pickle.dumps((made["kong"], mesh, mesh.locate(QUERIES)), 4)
    )
    twins = [tocher.scipy.CloughTocher2DInterpolator, tocher.scipy.LinearNDInterpolator]
    pickled = [(twin(POINTS, RAIN + 1j), QUERIES.tolist()) for twin in twins]
    results = [(twin, queries, twin(queries).tolist()) for twin, queries in pickled]
    (folder / "scipy.pickle").write_bytes(pickle.dumps(results, 4))
    data = {"points": POINTS.tolist(), "values": RAIN.tolist(), "queries": QUERIES[:-1].tolist()}
    numbers = [[k, tocher.fit(POINTS, RAIN, **k)(QUERIES[:-1]).tolist()] for k in named_methods()]
    write_lines(folder / "methods.jsonl", [data, *numbers])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
