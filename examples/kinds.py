"""Draws the six kinds of picture with `tocher plot`, and lays them side by side.

python examples/kinds.py [folder]
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

HEIGHTS = Path(__file__).resolve().parent / "data" / "davis-topo.csv"
WIDTH, HEIGHT, ACROSS = 520, 440, 3
KINDS = {
    "map": ["--stations", "--contours"],
    "shaded": [],
    "3d": ["--view", "25,35"],
    "isophotes": [],
    "curvature": [],
    "mesh": ["--colours", "none", "--stations"],
}


def draw(kind: str, scratch: Path) -> Image.Image:
    path = scratch / f"{kind}.png"
    fitting = ["--scheme", "fang-5", "--slopes", "cubic"]
    looks = ["--kind", kind, *KINDS[kind], "--title", kind, "--size", f"{WIDTH}x{HEIGHT}"]
    subprocess.run(["tocher", "plot", HEIGHTS, *fitting, *looks, "-q", "-o", path], check=True)
    with Image.open(path) as picture:
        return picture.convert("RGB")


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    sheet = Image.new("RGB", (ACROSS * WIDTH, len(KINDS) // ACROSS * HEIGHT))
    with tempfile.TemporaryDirectory() as scratch:
        for index, kind in enumerate(KINDS):
            corner = (index % ACROSS * WIDTH, index // ACROSS * HEIGHT)
            sheet.paste(draw(kind, Path(scratch)), corner)
    folder.mkdir(parents=True, exist_ok=True)
    sheet.save(folder / "kinds.jpg", quality=88, subsampling=0)


if __name__ == "__main__":
    main()
