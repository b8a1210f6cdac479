"""The command line's table reader beside pandas.read_csv, on 1,000,000 rows.

Ours is timed as a whole process, from its start until it prints the table's summary, which it does
once every number is in memory. pandas is timed inside this process, without its start.
"""

import subprocess
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from harness import PROGRAM, SCRATCH, figure, heading, random_sample, target, timed

ROWS = 1_000_000
REPEATS = 7


def time_to_read(path: Path) -> float:
    start = time.perf_counter()
    with subprocess.Popen([PROGRAM, "info", path], stderr=subprocess.PIPE, text=True) as process:
        summary = process.stderr.readline() if process.stderr else ""
        seconds = time.perf_counter() - start
        process.kill()
    if f"{ROWS} rows" not in summary:
        raise RuntimeError(summary)
    return seconds


def misread_coordinates(path: Path) -> tuple[int, int]:
    """How many differ from Python's correctly rounded float: ours, and pandas' by default."""
    exact = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1))
    command = [str(PROGRAM), "eval", "-", "--outside", "0", "--quiet", "--at", str(path)]
    corner = "0,0,0\n1,0,0\n0,1,0\n"
    echo = subprocess.run(command, input=corner, capture_output=True, text=True, check=True)
    ours = np.loadtxt(echo.stdout.splitlines(), delimiter=",", skiprows=1, usecols=(0, 1))
    theirs = pd.read_csv(path).to_numpy()[:, :2]
    return int(np.sum(ours != exact)), int(np.sum(theirs != exact))


def main() -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    path = SCRATCH / "reader.csv"
    points, values = random_sample(ROWS)
    frame = pd.DataFrame({"x": 1000 * points[:, 0], "y": 1000 * points[:, 1], "z": values})
    named = frame.copy()
    named.insert(0, "station", [f"S{row}" for row in range(ROWS)])
    for title, table, digits in [
        ("all digits", frame, None),
        ("three decimals", frame, "%.3f"),
        ("three decimals and a column of names", named, "%.3f"),
    ]:
        heading(f"Reading {ROWS:,} rows of CSV, {title}")
        table.to_csv(path, index=False, float_format=digits)
        ours = min(time_to_read(path) for _ in range(REPEATS))
        theirs = timed(partial(pd.read_csv, path), REPEATS)[0]
        figure("tocher", ours)
        figure("pandas.read_csv", theirs)
        target("speed over pandas", theirs / ours, at_least=1)
        if digits is None:
            wrong = misread_coordinates(path)
            target("coordinates not correctly rounded: tocher", wrong[0], "", at_most=0)
            figure("coordinates not correctly rounded: pandas", wrong[1], "")
    path.unlink()


if __name__ == "__main__":
    main()
