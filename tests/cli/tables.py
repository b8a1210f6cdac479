"""A small table in any dress, and what the program makes of a file."""

import io
import json

import numpy as np

POINTS = [
    (10.5, 50.25, 1.5),
    (12.5, 50.75, 2.25),
    (11.25, 52.5, 3.5),
    (13.5, 53.25, 0.75),
    (10.75, 53.5, 4.5),
]


def rows(pattern, head="", tail="", points=POINTS):
    """The pattern may use x, y and z, the row's index i, its number j, and an identifier k."""
    lines = [
        pattern.format(x=x, y=y, z=z, i=i, j=i + 1, k=101 + 7 * i) + "\n"
        for i, (x, y, z) in enumerate(points)
    ]
    return head + "".join(lines) + tail


CLEAN = rows("{x},{y},{z}", "x,y,z\n")


def save(folder, content, name="table.csv"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def write_points(folder, name, header, *columns):
    np.savetxt(folder / name, np.column_stack(columns), "%.17g", ",", header=header, comments="")
    return folder / name


def numbers(done):
    return np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1, ndmin=2)


def evaluate(run, path, places, *flags):
    """The results, without the coordinates."""
    text = "".join(f"{x!r},{y!r}\n" for x, y in np.asarray(places, float)[:, :2].tolist())
    return numbers(run("eval", path, "--at", "-", *flags, input="x,y\n" + text))[:, 2:].squeeze()


def info(run, path, *flags):
    return json.loads(run("info", path, "--json", *flags).stdout)


def assert_holds(run, path, *flags, points=POINTS):
    """The file gives exactly these points, with their values. Returns the summary."""
    done = run("info", path, "--json", "--scheme", "nearest", *flags)
    facts, (x, y, z) = json.loads(done.stdout), np.transpose(points)
    assert facts["points"] == len(points)
    box = [facts[side] for side in ["west", "east", "south", "north"]]
    assert box == [x.min(), x.max(), y.min(), y.max()]
    assert np.array_equal(evaluate(run, path, points, "--scheme", "nearest", *flags), z)
    return done.stderr
