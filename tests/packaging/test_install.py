"""What `cmake --install` leaves, used from outside the tree."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


def output(*command, **keywords):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("compiler", "static"),
    [("cc -std=c11", False), ("cc -std=c11", True), ("c++ -std=c++11 -x c++", False)],
)
def test_pkg_config(installed, root, tmp_path, compiler, static):
    ask = ["pkg-config", "--cflags", "--libs", "tocher", *["--static"] * static]
    flags = shlex.split(output(*ask, env=installed.environment))
    if static:
        flags[flags.index("-ltocher")] = installed.libraries / "libtocher.a"
    source = root / "tests/compatibility/compatibility.c"
    output(*compiler.split(), *STRICT, source, *flags, "-lm", "-o", "program", cwd=tmp_path)
    output("./program", cwd=tmp_path, env=None if static else installed.environment)


def test_find_package(installed, root, tmp_path):
    shutil.copytree(root / "tests/compatibility", tmp_path / "source")
    output(
        "cmake", "-S", "source", "-B", ".", f"-DCMAKE_PREFIX_PATH={installed.prefix}", cwd=tmp_path
    )
    output("cmake", "--build", ".", cwd=tmp_path)
    output("./with_tocher", cwd=tmp_path)
    output("./with_static", cwd=tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF files")
def test_the_library_exports_the_header_and_nothing_else(installed):
    library = installed.libraries / "libtocher.so"
    header = (installed.prefix / "include/tocher.h").read_text()
    declared = re.findall(r"^TOCHER_API [^(]*?(\w+)\(", header, re.MULTILINE)
    exported = output("nm", "-D", "--defined-only", "-j", library).split()
    assert sorted(exported) == sorted(declared)
    assert all(name.startswith("tocher_") for name in exported)
    headers = output("objdump", "-p", library)
    assert re.search(r"SONAME\s+libtocher\.so\.1\n", headers)
    assert not re.search(r"NEEDED\s+(?!lib(c|m|dl|pthread)\.|ld-)\S", headers)


def test_the_program_and_its_manual_page(installed):
    assert output(installed.prefix / "bin/tocher", "--version").startswith("tocher 1.")
    assert ".TH" in (installed.prefix / "share/man/man1/tocher.1").read_text()
