"""Runs the examples of the README and the manual, a page's in order, and follows their links."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMPILE = "cc -Wall -Werror example.c $(pkg-config --cflags --libs tocher) && ./a.out"


def blocks(page, *languages):
    return [(kind, text) for kind, text in BLOCK.findall(page.read_text()) if kind in languages]


def each_page(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.stem)


@each_page([page for page in PAGES if blocks(page, "sh", "c", "python")])
def test_examples_run(page, installed, tmp_path):
    def run(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout}{done.stderr}"

    environment = {**installed.environment, "MPLBACKEND": "agg"}
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for kind, text in blocks(page, "sh", "c"):
        if kind == "c":
            (tmp_path / "example.c").write_text(text)
        run("bash", "-e", "-o", "pipefail", "-c", COMPILE if kind == "c" else text)
    if script := "".join(text for _, text in blocks(page, "python")):
        (tmp_path / "example.py").write_text(script)
        run(sys.executable, "example.py")


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w\- ]", "", title).lower().replace(" ", "-") for title in titles]


@each_page(PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text()))
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\) \|", PAGES[0].read_text()))
    assert listed == {page.name for page in PAGES[1:]}
