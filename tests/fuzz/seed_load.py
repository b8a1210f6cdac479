"""Writes a small surface of each scheme, since random bytes never amount to a file that loads.

python tests/fuzz/seed_load.py FOLDER
"""

import sys
from pathlib import Path

import tocher

POINTS = [[0, 0], [1, 0], [0, 1], [1, 1], [0.3, 0.6], [0.75, 0.5]]
VALUES = [0, 1, 1, 2, 0, 0.2]

for scheme in tocher.schemes()["schemes"]:
    choices = [{"outside": "nearest"}]
    if scheme["local_bounds"]:
        choices.append({"lower": 0, "upper": "local"})
    if scheme["bound_degree"] >= 2:
        choices.append({"lower": "x*y - 0.5", "upper": 2, "outside": "linear"})
    for number, keywords in enumerate(choices):
        surface = tocher.fit(POINTS, VALUES, scheme=scheme["name"], **keywords)
        surface.save(Path(sys.argv[1]) / f"{scheme['name']}-{number}.tocher")
