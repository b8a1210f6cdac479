"""Builds the sdist, and the wheel from it, and tries both ways of installing as a new user would.

    python tests/packaging/check.py

The wheel, and the last commit by a git+file:// URL, each go into a new virtual environment outside
the checkout, which then runs the README's first Python example. Needs the `build` package.
"""

import os
import re
import subprocess
import sys
import tarfile
import tempfile
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
# `make test` tries the optimised module; here only its packaging is on trial.
ENVIRONMENT["SKBUILD_CMAKE_DEFINE"] = "CMAKE_C_FLAGS_RELEASE=-O0"
SDIST_FILE = re.compile(
    r"(include|src|python/src)/.*\.[ch]|python/src/exports\.map|python/tocher/(.*\.pyi?|py\.typed)"
    r"|(python/)?CMakeLists\.txt|cmake/library\.cmake|pyproject\.toml|LICENSE|README\.md|PKG-INFO"
)
WHEEL_FILE = re.compile(r"tocher/(.*\.pyi?|py\.typed|_core\.abi3\.so)?|tocher-.*\.dist-info/.*")


def run(*command: str | Path, cwd: Path) -> str:
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, text=True, capture_output=True)
    expect(done.returncode == 0, f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def expect(condition: object, complaint: str) -> None:
    if not condition:
        raise SystemExit(f"packaging: {complaint}")


def first_match(pattern: str, path: Path) -> str:
    matches: list[str] = re.findall(pattern, path.read_text(), re.DOTALL)
    expect(matches, f"{path.name} has nothing like {pattern}")
    return matches[0]


VERSION = first_match(r'#define TOCHER_VERSION "(.*?)"', ROOT / "include/tocher.h")


def check_sdist(sdist: Path) -> None:
    with tarfile.open(sdist) as archive:
        names = [member.name.partition("/")[2] for member in archive if member.isfile()]
    strays = [name for name in names if not SDIST_FILE.fullmatch(name)]
    expect(not strays, f"the sdist has files that no build needs: {strays}")


def check_wheel(wheel: Path) -> None:
    expect(wheel.name.startswith(f"tocher-{VERSION}-cp311-abi3-"), f"misnamed: {wheel.name}")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        module = archive.extract("tocher/_core.abi3.so", wheel.parent)
    strays = [name for name in names if not WHEEL_FILE.fullmatch(name)]
    expect(not strays, f"the wheel has stray files: {strays}")
    expect({"tocher/py.typed", "tocher/_core.pyi"} <= set(names), "the wheel lacks its types")
    if sys.platform == "linux":
        symbols = run("nm", "-D", "--defined-only", "-j", module, cwd=ROOT).split()
        expect(symbols == ["PyInit__core"], f"the module exports {symbols}")
        needs = re.findall(r"NEEDED\s+(\S+)", run("objdump", "-p", module, cwd=ROOT))
        foreign = [name for name in needs if not re.match(r"lib(c|m|dl|pthread)\.|ld-", name)]
        expect(not foreign, f"the module needs {foreign}")


def install_and_try(requirement: str | Path, folder: Path) -> None:
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv/bin/python"
    pip = (sys.executable, "-m", "pip", "--python", python)
    run(*pip, "install", "--no-compile", requirement, cwd=folder)
    run(python, "-c", first_match(r"```python\n(.*?)```", ROOT / "README.md"), cwd=folder)
    script = "import tocher; print(tocher.__version__); print(tocher.__file__)"
    version, place = run(python, "-c", script, cwd=folder).splitlines()
    expect(version == VERSION and Path(place).is_relative_to(folder), f"got {version} at {place}")
    print(f"packaging: {requirement} installs and runs the README's example")


def try_wheel(folder: Path) -> None:
    dist = folder / "dist"
    run(sys.executable, "-m", "build", "--outdir", dist, ".", cwd=ROOT)
    check_sdist(dist / f"tocher-{VERSION}.tar.gz")
    [wheel] = dist.glob("*.whl")
    check_wheel(wheel)
    install_and_try(wheel, folder)


def main() -> None:
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        folder = Path(scratch).resolve()
        jobs = [
            pool.submit(try_wheel, folder / "wheel"),
            pool.submit(install_and_try, f"git+{ROOT.as_uri()}@{commit}", folder / "git"),
        ]
        for job in jobs:
            job.result()


if __name__ == "__main__":
    main()
