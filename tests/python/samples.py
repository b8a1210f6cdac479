"""Small data sets that the package's tests share."""

import numpy as np

import tocher

CORNERS = np.array([[0.0, 0], [1, 0], [0, 1], [1, 1]])
SCHEMES = [row["name"] for row in tocher.schemes()["schemes"] if row["available"]]


def scatter(count, seed=0):
    """Random points whose hull is the unit square."""
    return np.concatenate([CORNERS, np.random.default_rng(seed).random((count - 4, 2))])


def hills(points):
    return np.sin(4 * points[..., 0]) * np.cos(3 * points[..., 1])


def quadratic(points):
    x, y = points[..., 0], points[..., 1]
    return 1 + 2 * x - y + 3 * x * x + 5 * x * y - 2 * y * y


def quadratic_gradient(points):
    x, y = points[..., 0], points[..., 1]
    return np.stack([2 + 6 * x + 5 * y, -1 + 5 * x - 4 * y], axis=-1)


QUADRATIC_HESSIAN = np.array([[6.0, 5], [5, -4]])
POINTS = scatter(60)
VALUES = hills(POINTS)
QUERIES = np.random.default_rng(1).random((40, 2))
AXIS = np.linspace(0, 1, 61)
for shared_array in (POINTS, VALUES, QUERIES, AXIS):
    shared_array.flags.writeable = False
