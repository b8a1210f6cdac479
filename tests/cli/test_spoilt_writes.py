"""In every format, a write that cannot finish leaves the old files whole and no new one."""

import os
import resource
import signal
import subprocess
import time

import pytest
from surveys import scatter, write_hill, write_table

# The flags of a quick job, and of one that is still writing when it is interrupted.
VERBS = {
    "grid": ("--size 150", "--size 9000", "csv tif nc asc"),
    "contour": ("--interval 1", "--interval 0.005 --tolerance 1e-7", "geojson gpkg"),
    "mesh": ("--refine 4", "--refine 200", "ply obj stl vtk"),
    "plot": ("--size 300", "--size 2500 --kind isophotes", "png svg pdf"),
}
OUTPUTS = [(verb, name) for verb, (*_, names) in VERBS.items() for name in names.split()]

in_every_format = pytest.mark.parametrize(("verb", "extension"), OUTPUTS)


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def with_room(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.fixture
def folder(tmp_path, extension):
    """Holds an old result with its side files."""
    made = tmp_path / "out"
    made.mkdir()
    for name in [f"a.{extension}", f"a.{extension}.aux.xml", "a.prj"]:
        (made / name).write_text(f"the old {name}")
    return made


@pytest.fixture
def job(tmp_path, folder, verb, extension):
    def words(long=False):
        output = ("--crs", "EPSG:32613", "-o", folder / f"a.{extension}")
        return [verb, write_hill(tmp_path), *VERBS[verb][long].split(), *output]

    return words


@in_every_format
def test_a_full_disk(run, job, folder, extension):
    run(*job())
    size = (folder / f"a.{extension}").stat().st_size
    (folder / f"a.{extension}").write_text("old")
    before = contents(folder)
    # The size of a PDF varies by a few bytes with its date.
    for room in [0, size // 2, size - (20 if extension == "pdf" else 1)]:
        done = run(*job(), status=1, preexec_fn=with_room(room))
        assert f"cannot write {folder}/a.{extension}" in done.stderr
        assert contents(folder) == before


@in_every_format
def test_an_unwritable_folder(program, job, folder):
    before = contents(folder)
    # Root writes anywhere, until it gives up the right to.
    humbled = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    folder.chmod(0o555)
    done = subprocess.run([*humbled, program, *job()], capture_output=True, text=True)
    folder.chmod(0o755)
    assert done.returncode == 1
    assert f"cannot write {folder}" in done.stderr
    assert "Permission denied" in done.stderr
    assert contents(folder) == before


@in_every_format
def test_ctrl_c(program, job, folder):
    before = contents(folder)
    with subprocess.Popen(
        [program, *job(long=True)],
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(folder.glob(".*/*")):
            time.sleep(0.002)
        process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    assert contents(folder) == before


def test_a_full_disk_under_netcdf_4(run, tmp_path):
    write_table(tmp_path / "a.csv", scatter(), *[scatter()] * 3, header="x,y,a,b,c,d,e,f")
    flags = ("--columns", "x,y,a,b,c,d,e,f", "--size", 100, "-o", "a.nc")
    for room in [2000, 100_000]:
        done = run("grid", "a.csv", *flags, status=1, preexec_fn=with_room(room))
        assert "cannot write a.nc" in done.stderr
        assert list(contents(tmp_path)) == ["a.csv"]


def test_a_disk_that_fills_at_the_side_file(run, tmp_path):
    # The .prj file takes 565 bytes, and nothing written before it takes as many.
    flags = ("--cell", 8, "--crs", "EPSG:2263", "-o", "a.asc")
    done = run("grid", write_hill(tmp_path), *flags, status=1, preexec_fn=with_room(550))
    assert ".prj" in done.stderr
    assert list(contents(tmp_path)) == ["hill.csv"]
