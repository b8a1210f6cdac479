"""Fixtures that the command line's and the Python package's tests share."""

import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).resolve().parent.parent

# The tests run side by side, and BLAS's idle threads would spin on the others' processors.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """Finds a file of the data that may not be shipped, or skips the test."""
    folder = Path(os.environ.get("TOCHER_SHARED", ROOT.parent / "shared"))

    def find(name):
        if not (folder / name).exists():
            pytest.skip(f"needs ../shared/{name}, which may not be shipped")
        return folder / name

    return find


@pytest.fixture(scope="session")
def program():
    return Path(os.environ.get("TOCHER_PROGRAM", ROOT / "build" / "tocher")).resolve()


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The build, installed in a new place, and an environment in which it is found."""
    prefix = tmp_path_factory.mktemp("installed")
    command = ["cmake", "--install", ROOT / "build", "--prefix", prefix]
    subprocess.run(command, check=True, capture_output=True)
    libraries = next(prefix.rglob("libtocher.a")).parent
    environment = {
        **os.environ,
        "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "PKG_CONFIG_PATH": str(libraries / "pkgconfig"),
        "LD_LIBRARY_PATH": str(libraries),
    }
    return SimpleNamespace(prefix=prefix, libraries=libraries, environment=environment)


@pytest.fixture
def run(program, tmp_path):
    """Runs the program in the test's own folder and checks its exit status."""

    def run_program(*arguments, status=0, **keywords):
        keywords = {"cwd": tmp_path, "text": True, "timeout": 300, **keywords}
        done = subprocess.run(
            [program, *map(str, arguments)], capture_output=True, check=False, **keywords
        )
        assert done.returncode == status, done.stderr
        return done

    return run_program
