"""The scripts of examples/ redraw the manual's pictures."""

import re
import subprocess
import sys

import pytest

PICTURES = {
    "blends": ["blends.png"],
    "gallery": ["gallery-curvature.png", "gallery-isophotes.png"],
    "kinds": ["kinds.jpg"],
    "kong": ["kong.png"],
    "rain": ["rain.png"],
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_script_draws_its_pictures(name, root, installed, tmp_path):
    command = [sys.executable, root / "examples" / f"{name}.py", tmp_path]
    done = subprocess.run(command, env=installed.environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == PICTURES[name]
    if name == "kong":
        assert re.findall("out by|within", done.stdout) == ["out by", "within", "within"] * 2


def test_every_picture_has_a_script(root):
    drawn = sorted(picture for pictures in PICTURES.values() for picture in pictures)
    assert sorted(path.name for path in (root / "docs/pictures").iterdir()) == drawn
    assert sorted(path.stem for path in (root / "examples").glob("*.py")) == sorted(PICTURES)
