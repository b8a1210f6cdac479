"""What the tests of tocher.dask share: awkward layouts, and the grid in memory to compare with."""

import warnings

import dask.dataframe
import numpy as np
import pandas as pd

import tocher
import tocher.dask


def uniform(count, rng):
    return rng.random((count, 2))


def lake(count, rng):
    points = rng.random((2 * count, 2))
    return points[np.hypot(*(points - 0.5).T) > 0.4]


def lattice(count, _):
    side = np.arange(int(count**0.5)) / int(count**0.5)
    return np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)


def turned_lattice(count, rng):
    """Its hull has slivers, some just thin enough to be peeled and some not."""
    return (lattice(count, rng) @ [[0.8, 0.6], [-0.6, 0.8]] * 1.234567890123).round(11) + 0.0


def tracks(count, rng):
    ends, along = rng.random((2, 12, 1, 2)), rng.random((12, count // 12, 1))
    straight = ends[0] + along * (ends[1] - ends[0])
    straight[0, :, 1] = 0.5
    straight[6:] += 1e-3 * rng.normal(size=straight[6:].shape)
    return straight.reshape(-1, 2)


def clusters(count, rng):
    """Dense spots, and three far points whose triangles span the map."""
    spots = rng.random((5, 1, 2)) + rng.normal(size=(5, count // 5, 2)) * [
        [[10**-k]] for k in (1, 1.5, 2, 3, 4)
    ]
    return np.concatenate([spots.reshape(-1, 2), [[-3, -2], [4, -1], [0.5, 5]]])


def horseshoe(count, rng):
    angle, radius = 5 * rng.random(count), 0.4 + 0.1 * rng.random(count)
    return 0.5 + radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


LAYOUTS = [uniform, lake, lattice, turned_lattice, tracks, clusters, horseshoe]


def survey(layout, count=2000, seed=0, noise=0.3):
    """A table of x, y and z. Noise makes every neighbour matter, and bounds bite."""
    rng = np.random.default_rng(seed)
    x, y = rng.permutation(layout(count, rng)).T
    z = np.sin(5 * x) * np.cos(4 * y) + noise * rng.normal(size=len(x))
    return pd.DataFrame({"x": x, "y": y, "z": z})


def lazy(table, partitions=3):
    return dask.dataframe.from_pandas(table, npartitions=partitions, sort=False)


def axes_around(table, margin=0.15):
    return [
        np.linspace(low - margin * (high - low), high + margin * (high - low), count)
        for low, high, count in zip(
            table[["x", "y"]].min(), table[["x", "y"]].max(), (131, 97), strict=True
        )
    ]


def in_memory(table, values="z", **options):
    return tocher.fit(table[["x", "y"]].to_numpy(), table[values], **options)


def assert_same(tiled, whole):
    """The same NaNs, and otherwise equal to rounding."""
    size = np.abs(whole[np.isfinite(whole)]).max(initial=0)
    assert tiled.shape == whole.shape
    np.testing.assert_allclose(tiled, whole, rtol=0, atol=1e-12 * size, equal_nan=True)


def check(table, axes=None, *, values="z", tile_rows=250, chunks=50, field="value", **options):
    x, y = axes or axes_around(table)
    columns = ["x", "y", *np.atleast_1d(values).tolist()]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tocher.TocherWarning)
        whole = in_memory(table, values, **options).grid(x, y, field=field)
        cells = tocher.dask.grid(
            lazy(table), x, y, columns, chunks, field=field, tile_rows=tile_rows, **options
        )
        assert_same(cells.compute(scheduler="sync"), whole)
    return whole
