"""Warnings, threads, processes, Ctrl-C and memory."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from samples import AXIS, POINTS, QUERIES, VALUES, hills, scatter

import tocher

REPEATED = np.concatenate([POINTS, POINTS[:1]]), np.append(VALUES, 5)


@pytest.mark.parametrize("function", [tocher.fit, tocher.scipy.LinearNDInterpolator])
def test_a_warning_points_at_the_callers_line(function):
    with pytest.warns(tocher.TocherWarning) as caught:
        function(*REPEATED)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_warning_may_be_an_error():
    with warnings.catch_warnings(action="error"), pytest.raises(tocher.TocherWarning):
        tocher.fit(*REPEATED)


def test_threads_share_a_surface_and_do_not_change_its_bits():
    points = scatter(20_000)
    mesh = tocher.Mesh(points)

    def work(threads):
        surface = tocher.fit(mesh, hills(points), threads=threads)
        return surface.grid(AXIS, AXIS), shared(points[::-1] * 0.9, threads=threads)

    shared = tocher.fit(mesh, hills(points))
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(work, [1, 2, 3, 10**6])
    for other in others:
        assert_array_equal(other[0], first[0])
        assert_array_equal(other[1], first[1])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_surfaces_travel_between_processes(method):
    surface = tocher.fit(POINTS, VALUES)
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        assert_array_equal(pool.submit(surface, QUERIES).result(), surface(QUERIES))
        fitted = pool.submit(tocher.fit, surface.mesh, VALUES).result()
    assert_array_equal(fitted(QUERIES), surface(QUERIES))


def test_ctrl_c_stops_a_long_fit():
    """Another thread sends it, which it can only do if the fit has let go of the GIL."""
    points = scatter(50_000)
    mesh, values = tocher.Mesh(points), hills(points)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            # Left alone, this would take many minutes.
            tocher.fit(mesh, values, scheme="fang-3", slopes="cubic", sweeps=100_000, threads=1)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert caught.traceback[-1].name == "fit"


@pytest.mark.skipif(sys.platform != "linux", reason="reads its own size from /proc")
@pytest.mark.skipif("TOCHER_SANITIZED" in os.environ, reason="ASan needs the space")
def test_running_out_of_memory_is_an_exception():
    script = """
import resource, numpy, tocher
points = numpy.random.default_rng(0).random((2_000_000, 2))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**24, used + 2**24))
try:
    tocher.Mesh(points)
except MemoryError as error:
    print(error)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "out of memory\n"


def test_calls_give_back_what_they_borrow():
    points, values, gradients = POINTS.copy(), VALUES.copy(), POINTS.copy()

    def counts():
        return [sys.getrefcount(array) for array in (points, values, gradients)]

    before = counts()
    tocher.fit(points, values, gradients=gradients)(points)
    for options in ({"lower": 9}, {"scheme": ["a\0"]}):
        with pytest.raises(ValueError):
            tocher.fit(points, values, gradients=gradients, **options)
    assert counts() == before


def test_importing_needs_numpy_alone():
    script = "import sys, tocher.scipy; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "numpy" in loaded
    assert not {"scipy", "matplotlib", "xarray", "pandas", "dask"} & set(loaded)
