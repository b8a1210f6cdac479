"""Help, misuse, limits, pipes, signals and failed writes."""

import gzip
import os
import pty
import re
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from tables import CLEAN, info, save, write_points

VERBS = ["grid", "eval", "plot", "contour", "mesh", "fit", "info", "compare", "schemes"]
WRITERS = pytest.mark.parametrize(
    "job", ["fit -o out/a.tocher", "eval --at table.csv -o out/a.csv"]
)


def flags_of(run, verb):
    return re.findall(r"^  (--[\w-]+)", run(verb, "--help").stdout, re.MULTILINE)


def test_help_and_version(run):
    assert re.fullmatch(r"tocher \d+\.\d+\.\d+\n", run("--version").stdout)
    assert run(status=2).stderr == run("--help").stdout
    for verb in VERBS:
        text = run(verb, "--help").stdout
        assert f"Examples:\n  tocher {verb}" in text
        assert f"\n  {verb} " in run("--help").stdout


def test_the_manual_and_completion_are_installed(run, installed):
    share = installed.prefix / "share"
    page = (share / "man/man1/tocher.1").read_text().replace("\\-", "-")
    for verb in VERBS:
        assert all(flag in page for flag in [f"tocher {verb}", *flags_of(run, verb)])
    assert (share / "zsh/site-functions/_tocher").read_text().startswith("#compdef tocher")
    assert "-l bound-rule" in (share / "fish/vendor_completions.d/tocher.fish").read_text()
    for line, offers in [
        ("tocher co", "contour compare"),
        ("tocher eval a.csv --ke", "--keep"),
        ("tocher grid a.csv --scheme farin-", "farin-mann farin-kashyap"),
    ]:
        script = (
            f". {share}/bash-completion/completions/tocher; COMP_WORDS=({line}); "
            f'COMP_CWORD={line.count(" ")}; _tocher; echo "${{COMPREPLY[*]}}"'
        )
        assert subprocess.check_output(["bash", "-c", script], text=True).strip() == offers


def test_the_docs_and_the_compatibility_script_have_every_flag(run, root):
    pages = "".join(page.read_text() for page in (root / "docs").glob("*.md"))
    script = (root / "tests/compatibility/compatibility.sh").read_text().replace("\\\n", " ")
    shared = set(flags_of(run, "info")) - {"--json"}
    for verb in VERBS:
        uses = "".join(line + " " for line in script.splitlines() if f"tocher {verb} " in line)
        for flag in flags_of(run, verb):
            assert re.search(rf"{flag}(?![\w-])", pages), flag
            assert re.search(rf"{flag}(?![\w-])", script if flag in shared else uses), (verb, flag)


def test_the_compatibility_script(program, root, tmp_path):
    script = root / "tests/compatibility/compatibility.sh"
    done = subprocess.run(["sh", script, program], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("gird table.csv", "did you mean grid?"),
        ("info table.csv --shceme linear", "did you mean --scheme?"),
        ("info table.csv --scheme farin-man", "did you mean farin-mann?"),
        ("info table.csv --outside nearset", "did you mean nearest?"),
        ("eval table.csv --at table.csv --field value,slpoe", "did you mean slope?"),
        ("info", "needs an input"),
        ("info table.csv table.csv", "takes one input"),
        ("info table.csv --min", "needs a value"),
        ("info table.csv --min 0 --lower -1", "given twice"),
        ("info table.csv --sweeps 1.5", "whole number"),
        ("info table.csv --threads 1000", "to 256"),
        ("info table.csv --max-edge -1", "above 0"),
        ("info table.csv --scheme fang-5 --min 0", "--scheme"),
        ("info table.csv --columns x,y", "X,Y,Z"),
        ("info table.csv --layer a", "is text"),
        ("eval table.csv", "needs --at"),
        ("eval - --at -", "cannot both be"),
        ("eval table.csv --at table.csv -o table.csv", "is an input"),
        ("eval table.csv --at table.csv -o a.tif", ".csv"),
        ("fit table.csv -o a.tif", ".tocher"),
        ("compare table.csv --truth-columns 1,2,3", "without --truth"),
    ],
)
def test_misuse(run, tmp_path, line, message):
    save(tmp_path, CLEAN)
    done = run(*line.split(), status=2, input="")
    assert message in done.stderr
    assert not done.stdout
    assert os.listdir(tmp_path) == ["table.csv"]


def test_negative_values_and_quiet(run, tmp_path):
    path = save(tmp_path, CLEAN)
    facts = info(run, path, "--min", "-1e3", "--max=-x+100", "--outside", "-.5")
    assert (facts["lower"], facts["upper"], facts["outside"]) == (-1000, "-x+100", -0.5)
    assert run("eval", path, "--at", path, "--quiet").stderr == ""
    assert "No such file" in run("info", "absent.csv", status=1).stderr


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"1" * (30 << 20), "limit of 4194304 bytes"),
        (lambda: CLEAN.encode() + b"1," * (3 << 20), "limit of 100000 columns|4194304"),
        (lambda: CLEAN.encode() + b'1,2,"' + b"a\n" * (5 << 20), "line 7 .* limit of 4194304"),
        (lambda: (b"1," * 100_000 + b"1\n") * 30, "limit of 100000 columns"),
        (lambda: (b"1 " * 100_000 + b"1\n") * 30, "limit of 100000 columns"),
        (lambda: gzip.compress(b"7" * (16 << 20), 1, mtime=0) * 400, "limit of 4194304 bytes"),
        (lambda: CLEAN.encode() + b"1,2,\x1b]0;" + b"\xff" * 100_000, r"line 7 has '\\x1b"),
    ],
)
def test_limits_are_named_briefly_and_cheaply(run, tmp_path, make, message):
    def cap():
        if "TOCHER_SANITIZED" not in os.environ:
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
            resource.setrlimit(resource.RLIMIT_CPU, (2, 2))

    refusal = run("info", save(tmp_path, make()), status=1, preexec_fn=cap).stderr
    assert re.search(message, refusal)
    assert len(refusal) < 400 + len(str(tmp_path))
    assert refusal.strip().isprintable()


def test_a_closed_pipe_ends_quietly(program, tmp_path):
    command = [program, "grid", save(tmp_path, CLEAN), "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"x,y,value\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_a_bar_is_drawn_on_a_terminal_only(program, tmp_path):
    """A reader that dawdles makes the work long."""
    x, y = np.random.default_rng(1).random((2, 400))
    command = [program, "grid", write_points(tmp_path, "a.csv", "x,y,z", x, y, x), "--size", "1500"]
    screen, terminal = pty.openpty()
    with (tmp_path / "log").open("wb") as log:
        jobs = [
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors)
            for errors in [terminal, log]
        ]
    for job in jobs:
        job.stdout.read(1 << 20)
    time.sleep(0.7)
    for job in jobs:
        job.communicate()
    os.close(terminal)
    shown = os.read(screen, 1 << 16)
    os.close(screen)
    assert re.search(rb"\r\[[# ]+\] +\d+%", shown)
    assert b"\r" not in (tmp_path / "log").read_bytes()


@pytest.fixture
def old(tmp_path, job):
    """Puts an old result in place, and checks afterwards that it is alone and whole."""
    save(tmp_path, CLEAN)
    path = tmp_path / job.split()[-1]
    path.parent.mkdir()
    path.write_text("old")
    yield path
    assert list(path.parent.iterdir()) == [path]
    assert path.read_text() == "old"


@WRITERS
def test_a_full_disk_or_bad_data(run, old, job):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    assert "cannot write" in run(*job.split(), "table.csv", status=1, preexec_fn=fill_disk).stderr
    run(*job.split(), "-", status=1, input=CLEAN + "1,2,three\n")


@WRITERS
def test_an_unwritable_folder(program, tmp_path, old, job):
    humbled = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    old.parent.chmod(0o555)
    command = [*humbled, program, *job.split(), "table.csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    old.parent.chmod(0o755)
    assert done.returncode == 1
    assert "Permission denied" in done.stderr


@WRITERS
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_signals(program, tmp_path, old, job, ending):
    with subprocess.Popen(
        [program, *job.split(), "-"],
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(old.parent.glob(".*")):
            time.sleep(0.002)
        process.send_signal(ending)
        assert process.wait() == -ending


def test_a_full_standard_output(program, tmp_path):
    with open("/dev/full", "w") as full:
        command = [program, "info", save(tmp_path, CLEAN)]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1
    assert "No space left" in done.stderr
