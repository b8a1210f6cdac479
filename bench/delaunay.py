"""Triangulation beside CGAL and startinpy, on one thread and two, and as the points multiply."""

import ctypes
import multiprocessing
import os
import subprocess
from collections.abc import Callable
from functools import partial

import numpy as np
from harness import ROOT, SCRATCH, Array, figure, heading, random_sample, target, timed

import tocher

POINTS = 1_000_000
TIME_LIMIT = 120
CGAL_SOURCE = ROOT / "bench" / "delaunay.cpp"
CGAL_LIBRARY = SCRATCH / "delaunay.so"

# Gives its seconds and its triangles' corners, (m, 3, 2).
Peer = Callable[[Array], tuple[float, Array]]


def compile_cgal() -> None:
    if CGAL_LIBRARY.exists() and CGAL_LIBRARY.stat().st_mtime > CGAL_SOURCE.stat().st_mtime:
        return
    SCRATCH.mkdir(parents=True, exist_ok=True)
    flags = ["-std=c++17", "-O3", "-DNDEBUG", "-shared", "-fPIC", "-fvisibility-inlines-hidden"]
    files = [str(CGAL_SOURCE), "-o", str(CGAL_LIBRARY), "-lmpfr", "-lgmp"]
    subprocess.run([os.environ.get("CXX", "c++"), *flags, *files], check=True)


def cgal(points: Array) -> tuple[float, Array]:
    triangulate = ctypes.CDLL(str(CGAL_LIBRARY)).cgal_triangulate
    triangulate.restype = ctypes.c_double
    triangulate.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p]
    corners, count = np.empty((2 * len(points), 3, 2)), ctypes.c_size_t()
    arguments = (points.ctypes.data, len(points), corners.ctypes.data, ctypes.byref(count))
    seconds = min(triangulate(*arguments) for _ in range(5))
    return seconds, corners[: count.value]


def startin(points: Array) -> tuple[float, Array]:
    import startinpy  # type: ignore[import-untyped]

    # It inserts in the order given, so it gets a good one for free: that of our triangles.
    _, first = np.unique(tocher.Mesh(points).triangles, return_index=True)
    ordered = np.column_stack([points[np.argsort(first)], np.zeros(len(points))])
    mesh = startinpy.DT()
    mesh.snap_tolerance = 1e-12
    seconds, _ = timed(lambda: mesh.insert(ordered), 1)
    return seconds, mesh.points[mesh.triangles, :2]


def in_order(corners: Array) -> Array:
    """The same array for any order of the triangles and of their corners."""
    triangles = np.sort(corners[..., 0] + 1j * corners[..., 1], axis=1).view(np.float64)
    return triangles[np.lexsort(triangles.T)]


def mesh_time(points: Array, threads: int) -> float:
    return timed(partial(tocher.Mesh, points, threads=threads), 9)[0]


def beside(name: str, peer: Peer, points: Array, at_least: float | None = None) -> None:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            theirs, corners = pool.apply_async(peer, (points,)).get(TIME_LIMIT)
        except multiprocessing.TimeoutError:
            figure(f"{name} had not finished after", TIME_LIMIT)
            return
    ours = mesh_time(points, 1)
    line = f"{name}: {ours:.3f} s against {theirs:.3f} s"
    if at_least:
        target(line, theirs / ours, at_least=at_least)
    else:
        figure(line, theirs / ours, "x")
    if not np.array_equal(in_order(points[tocher.Mesh(points).triangles]), in_order(corners)):
        raise SystemExit(f"the triangles differ from {name}'s")
    figure("triangles, all the same in both", len(corners) / 1e6, "million")


def main() -> None:
    compile_cgal()
    points, _ = random_sample(POINTS)
    heading(f"Delaunay triangulation of {POINTS:,} points, one thread")
    beside("CGAL", cgal, points, at_least=1.5)
    beside("startinpy", startin, points)

    heading("The same on two threads")
    one, two = mesh_time(points, 1), mesh_time(points, 2)
    target(f"{two:.3f} s against {one:.3f} s", one / two, at_least=1.5)

    heading("Ten times the points: the triangulation on two threads")
    fewer, more = (mesh_time(random_sample(count)[0], 2) for count in (POINTS // 10, POINTS * 10))
    target(f"{POINTS:,} points: {two:.3f} s against {fewer:.4f} s", two / fewer, at_most=13)
    target(f"{POINTS * 10:,} points: {more:.2f} s", more / two, at_most=13)


if __name__ == "__main__":
    main()
