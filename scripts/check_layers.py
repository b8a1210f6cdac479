"""Checks that includes go one way, as docs/architecture.md lays the folders out."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["core", "bezier", "mesh", "surface", "slopes", "schemes", "bounds", "fit"]


def allowed_layers(path: Path) -> list[str]:
    if path.parts[0] != "src":
        return []
    layer = path.parts[1]
    return ["core", "mesh"] if layer == "mesh" else LAYERS[: LAYERS.index(layer) + 1]


def faults(path: Path) -> list[str]:
    included = re.findall(r'#include "(?:\.\./|src/)*(\w+)/', (ROOT / path).read_text())
    wrong = set(included) & set(LAYERS) - set(allowed_layers(path))
    return [f"{path} may not include from src/{layer}" for layer in sorted(wrong)]


if __name__ == "__main__":
    sources = [p for top in ("src", "cli", "python") for p in (ROOT / top).rglob("*.[ch]")]
    found = [fault for path in sources for fault in faults(path.relative_to(ROOT))]
    raise SystemExit("\n".join(found) or 0)
