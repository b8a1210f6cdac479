"""The pages on schemes and bounds say what the library's tables say, and their pictures redraw."""

import tocher


def table(page, first_heading):
    """The rows under a heading row, each by the name in its first cell."""
    lines = page.read_text().split(first_heading)[1].split("\n\n")[0].splitlines()[2:]
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]
    return {row[0].strip("`"): row[1:] for row in rows}


def yes(flag):
    return "yes" if flag else "no"


def bounds_taken(row):
    if row["bound_degree"] <= 0:
        return "none" if row["bound_degree"] < 0 else "all but polynomials"
    return "all" if row["local_bounds"] else "all but `local`"


def test_the_table_of_schemes(root):
    listed = table(root / "docs" / "schemes.md", "| scheme | pieces |")
    assert {name: row[1:5] for name, row in listed.items()} == {
        row["name"]: [
            f"C{row['continuity']}" if row["continuity"] >= 0 else "none",
            str(row["precision"]),
            bounds_taken(row),
            yes(row["local"]),
        ]
        for row in tocher.schemes()["schemes"]
    }


def test_the_table_of_rules(root):
    listed = table(root / "docs" / "bounds.md", "| `--bound-rule` |")
    assert {name: row[2:4] for name, row in listed.items()} == {
        row["name"]: [yes(row["local_bounds"]), yes(row["local"])]
        for row in tocher.schemes()["bound_rules"]
    }
