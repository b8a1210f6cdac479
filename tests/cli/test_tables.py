"""Tables as people save them give the clean file's result, or a message that names the cure."""

import gzip
import os
import re

import numpy as np
import pandas as pd
import pytest
from tables import CLEAN, POINTS, assert_holds, evaluate, info, numbers, rows, save

FRAME = pd.DataFrame(POINTS, columns=["x", "y", "z"])
WHOLE = [(0, 0, 1), (4, 0, 2), (0, 3, 3), (4, 3, 5), (2, 1, 7)]
NAMED = rows("Süd {j};{x};{y};{z}", "Straße;Länge;Breite;µg/m³\n")


def commas(text):
    return text.replace(".", ",")


LAYOUTS = {
    "comma": CLEAN,
    "comma and space": rows("{x}, {y}, {z}"),
    "semicolon": CLEAN.replace(",", ";"),
    "tab": CLEAN.replace(",", "\t"),
    "aligned spaces": rows("{x:9}{y:9}{z:9}", "        x        y        z\n"),
    "aligned tabs": rows("{x}\t\t{y}\t{z}"),
    "decimal commas": commas(rows("{x};{y};{z}", "x;y;z\n")),
    "decimal commas, tab": commas(rows("{x}\t{y}\t{z}")),
    "decimal commas, space": commas(rows("{x} {y} {z}")),
    "decimal commas, quoted": commas(rows('"{x}"|"{y}"|"{z}"', "x|y|z\n")).replace("|", ","),
    "three decimals": rows("{x:.3f} {y:.3f} {z:.3f}"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "Ctrl-Z": CLEAN + "\x1a",
    "all quoted": rows('"{x}","{y}","{z}"', '"x","y","z"\n'),
    "quoted text": rows('"a, ""b""\nc",{x},{y},{z}', "name,x,y,z\n"),
    "title": "Rain, May 2021\n\n" + CLEAN,
    "title with numbers": "Stations,5\nOrigin,100,200\n" + CLEAN,
    "comments": rows("{x} {y} {z}\n# checked {i}", "# made by hand\n% again\n"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "units": rows("{x},{y},{z}", "x,y,z\nm,m,mm\n"),
    "units of one": rows("{x},{y},{z}", "x,y,z\nm,m,1\n"),
    "no header": rows("{x},{y},{z}"),
    "count above": rows("{x} {y} {z}", "5\n"),
    "blank rows": rows("{x},{y},{z}\n\n,,", "x,y,z\n"),
    "trailing separator": rows("{x};{y};{z};", "x;y;z\n"),
    "footer": CLEAN + "\nSource: the county\n",
    "joined files": rows("{x},{y},{z}", "x,y,z\n", points=POINTS[:2])
    + rows("{x},{y},{z}", "x,y,z\n", points=POINTS[2:]),
    "missing values": CLEAN + "1,1,NA\n2,2,\n3,3,nan\n4,4,#N/A\n5,,5\n6,6,.\n",
    "Fortran": rows("  {x:.5E} {y:.5E} {z:.5E}").replace("E", "D"),
    "latitude first": rows("{y},{x},{z}", "LATITUDE,Longitude,Rain\n"),
    "northing first": rows("{y} {x} {z}", "Northing (m) Easting (m) Rain (mm)\n"),
    "value first": rows("{z},{x},{y}", "z,x,y\n"),
    "value called sample": rows("{x},{y},{z}", "x,y,sample\n"),
    "identifiers": rows("{k},{x},{y},{k},{z}", "id,x,y,station_id,z\n"),
    "years as names": rows("{x},{y},{z},0", "x,y,2019,2020\n"),
    "names with spaces": rows("Big Creek {x} {y} {z}", "name x y z\n"),
    "Excel margins": rows(",{x},{y},{z},,", "Title,,,,,\n,,,,,\n,x,y,z,,\n", ",,,,,\n"),
    "R write.csv": rows('"{j}",{x},{y},{z}', '"","x","y","z"\n'),
    "R write.csv twice": rows('"{j}",{j},{x},{y},{z}', '"","X","x","y","z"\n'),
    "R write.csv2": commas(rows('"{j}";{x};{y};{z}', '"";"a";"b";"c"\n')),
    "R write.table": rows('"{j}" {x} {y} {z}', '"V1" "V2" "V3"\n'),
    "R write.table, named rows": rows('"s{j}" {x} {y} {z}', '"a" "b" "c"\n'),
    "R write.table, no quotes": rows("{k}\t{x}\t{y}\t{z}", "x\ty\tz\n"),
    "pandas": FRAME.to_csv(),
    "pandas, no names": pd.DataFrame(POINTS).to_csv(),
    "pandas, no header": FRAME.to_csv(header=False),
    "pandas, printed": FRAME.to_string(),
    "NumPy": rows("{y:.18e} {x:.18e} {z:.18e}", "# y x z\n"),
    "Markdown": rows("| {x} | {y} | {z} |", "| x | y | z |\n|--:|--:|--:|\n"),
    "psql": rows(" {x} | {y} | {z}", "  x | y | z\n----+---+---\n", "(5 rows)\n"),
    "QGIS": rows("{x},{y},{j},n{i},{z}", "X,Y,fid,name,z\n"),
    "GMT segments": rows("> -Z{i}\n>line\n{x}\t{y}\t{z}", "# Command : gmt\n"),
    "GMT trailing text": rows("{x}\t{y}\t{z}\tsome name {i}"),
    "GSLIB": rows("{y} {x} {z}", "Gold\n3\nNorthing\nEasting\nAu\n"),
    "USGS": rows(
        "USGS\t{k}\t{y}\t{x}\t{z}",
        "# notes\nagency_cd\tsite_no\tdec_lat_va\tdec_long_va\talt_va\n5s\t15s\t16s\t16s\t8s\n",
    ),
    "Campbell logger": rows(
        '"2020-01-0{j} 00:00:00",{i},{x},{y},{z}',
        '"TOA5","CR1000","CR1000","1234","CR1000.Std.32","CPU:x.CR1","5678","Table1"\n'
        '"TIMESTAMP","RECORD","Lon","Lat","Rain"\n"TS","RN","deg","deg","mm"\n'
        '"","","Smp","Smp","Tot"\n',
    ),
    "logger with spaces": rows("2020-01-0{j} 12:00:00 {x} {y} {z}", "time lon lat z\n"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(run, tmp_path, name):
    assert_holds(run, save(tmp_path, LAYOUTS[name]))


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(run, tmp_path, encoding, packed):
    content = NAMED.encode(encoding)
    path = save(tmp_path, gzip.compress(content, mtime=0) if packed else content)
    assert "x is 'Länge', y is 'Breite', value is 'µg/m³'" in assert_holds(run, path)


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Осадки"), ("cp932", "雨量")])
def test_other_code_pages(run, tmp_path, encoding, name):
    path = save(tmp_path, CLEAN.replace("z", name).encode(encoding))
    assert "--encoding" in assert_holds(run, path)
    assert name in assert_holds(run, path, "--encoding", encoding)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_standard_input(run, tmp_path, pack):
    piped = run("grid", "-", "--size", 9, input=pack(CLEAN.encode("utf-16")), text=False)
    assert piped.stdout.decode() == run("grid", save(tmp_path, CLEAN), "--size", 9).stdout


def test_the_locale_changes_nothing(run, tmp_path):
    words = ("grid", save(tmp_path, CLEAN), "--size", 9)
    german = run(*words, env={**os.environ, "LC_ALL": "de_DE.UTF-8"})
    assert (german.stdout, german.stderr) == (run(*words).stdout, run(*words).stderr)


@pytest.mark.parametrize(
    ("text", "points"),
    [
        (rows('{x},{y},"{z},000"', "x,y,z\n", points=[(0.5, 0, 1), (1, 0, 2), (0, 1, 3)]),
         [(0.5, 0, 1000), (1, 0, 2000), (0, 1, 3000)]),
        ("x;y;z\n0;0;1.234,5\n1;0;2.000\n0;1;7\n", [(0, 0, 1234.5), (1, 0, 2000), (0, 1, 7)]),
        ("x;y;z\n0;0;1,234\n1;0;2,125\n0;1;7\n", [(0, 0, 1.234), (1, 0, 2.125), (0, 1, 7)]),
        ("0 0 100\n1 0 101.125\n0 1 102\n", [(0, 0, 100), (1, 0, 101.125), (0, 1, 102)]),
        ("0 0 0.1234-100\n1 0 1d2\n0 1 \u22123\n", [(0, 0, 0.1234e-100), (1, 0, 100), (0, 1, -3)]),
        ("x\ty\tz\tw\n0\t0\t1\t5\n1\t1\t\t6\n0\t1\t2\t7\n1\t0\t3\t7\n",
         [(0, 0, 1), (0, 1, 2), (1, 0, 3)]),
        (rows("{x},{y},{z}", "row,col,value\n", points=WHOLE), WHOLE),
        (rows('"{j}" {x} {y} {z}', '"a" "b" "c"\n', points=WHOLE), WHOLE),
    ],
)  # fmt: skip
def test_numbers_in_context(run, tmp_path, text, points):
    assert_holds(run, save(tmp_path, text), points=points)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        (rows("{x},{y},{z},1,2", "x,y,z,lon,lat\n"), "--columns x,y,z"),
        (rows("{k} {x} {y} {z}"), "--columns 2,3,4"),
        (rows("{z},7,{x},{y}", "a,b,x,y\n"), "--columns a"),
        (pd.DataFrame(POINTS).to_csv(index=False), "--header yes"),
        ("Title\n2020,1,15\n" + CLEAN, "--skip 2"),
        (CLEAN + "1,1,<0.1\n", "--nodata <0.1"),
    ],
)
def test_doubt_names_the_flag_that_settles_it(run, tmp_path, text, cure):
    path = save(tmp_path, text)
    assert cure.split()[0] in run("info", path, status=1).stderr
    assert_holds(run, path, *cure.split())


@pytest.mark.parametrize(
    ("number", "point", "comma"), [("1.020", 1.02, 1020), ("1,020", 1020, 1.02)]
)
def test_thousands_or_decimals(run, tmp_path, number, point, comma):
    path = save(tmp_path, f"x;y;z\n0;0;950\n1;0;{number}\n0;1;990\n")
    assert re.search("line 3 .* --decimal", run("info", path, status=1).stderr)
    for mark, value in [("point", point), ("comma", comma)]:
        assert_holds(run, path, "--decimal", mark, points=[(0, 0, 950), (1, 0, value), (0, 1, 990)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no rows"),
        ("x,y,z\n", "has no rows"),
        ("x,y\n0,0\n1,0\n0,1\n", "no column of values"),
        (CLEAN + "1,1\n", "line 7 has 2 cells where the table has 3"),
        (CLEAN + "1,1,2,5\n", "line 7 has 4 cells"),
        (CLEAN + "1,1,#DIV/0!\n", "line 7 has '#DIV/0!' in 'z'"),
        (CLEAN + "inf,1,1\n", "line 7 has 'inf' in 'x'"),
        (CLEAN + "1e999,1,1\n", "line 7 has '1e999' in 'x', past the limit"),
        (CLEAN + "1,1,2e100\n1,2,3\n", "line 7 has '2e100' in 'z', past the limit"),
        (CLEAN + "1,1,0x10\n", "line 7 has '0x10'"),
        (CLEAN + "y,x,z\n1,2,3\n", "line 7 has 'y'"),
        (CLEAN + "Second survey\n1,1,1\n2,2,2\n", "line 7 is text among the rows"),
        (CLEAN + '1,1,"2\n3,3,3\n', "line 7 opens a quote"),
        ("1,1,<0.1\n" + rows("{x},{y},{z}"), "line 1 has '<0.1'"),
        (commas(CLEAN), "names do not match"),
        ("x;y;z\n0;0;1,5\n1;0;2,5\n0;1;3.5\n", "line 4 .* other decimal mark"),
        ("x   y   z     w\n0   0   1     a\n1   0         6\n0   1   2     b\n", "line 3 has 3"),
        (rows("POINT ({x} {y}),{z},{y},{x}", "geometry,a,b,c\n"), "WKT"),
        ("ncols 3\nnrows 3\ncellsize 1\n1.5 2 3\n5 3.5 1\n2 7 3\n", "is a raster"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "cut short"),
        (CLEAN.encode("utf-16")[:-1], "not valid UTF-16"),
    ],
)
def test_faults_are_named(run, tmp_path, text, message):
    assert re.search(message, run("info", save(tmp_path, text), status=1).stderr)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN + "11,51,-9999\n", "line 7, .* --nodata -9999"),
        (CLEAN + "11,51,-3.4028235e38\n", "--nodata"),
        (rows("a,{x},{y},{z}", "name,x,y,z\n", "Mean,11.7,52.05,2.5\n"), "line 7 starts with"),
        (rows("{x},1{y},{z}", "lon,lat,z\n"), "no latitude"),
        (commas(rows("{x},{y},{z}")), "decimal commas"),
        (rows("{x},{y},{z},1", "a,b,c,d\n"), "no names say which"),
    ],
)
def test_suspicions_are_voiced_even_when_quiet(run, tmp_path, text, warning):
    assert re.search(f"warning: .*{warning}", run("info", save(tmp_path, text), "-q").stderr)


def test_nodata_and_missing(run, tmp_path):
    path = save(tmp_path, CLEAN + "11,51,-9999.0\n-9999,51,1\n12,52,bdl\n1,1,NA\n")
    summary = assert_holds(run, path, "--nodata", "-9999,bdl")
    assert "3 rows with a missing value in 'z': lines 7, 9, 10" in summary
    assert "1 row with a missing coordinate: line 8" in summary
    assert "warning" not in summary
    refused = run("info", path, "--nodata", "-9999,bdl", "--missing", "error", status=1)
    assert "line 7 has a missing value in 'z'" in refused.stderr


def test_a_gap_in_one_column_leaves_the_others_whole(run, tmp_path):
    path = save(tmp_path, rows("{x},{y},{z},{z}", "x,y,a,b\n", "12,52,,9\n"))
    assert "not used: 'b'" in run("info", path).stderr
    assert info(run, path, "--columns", "x,y,a,b")["rows_dropped"] == [1, 0]
    a, b = evaluate(run, path, [(12, 52)], "--columns", "x,y,a,b", "--scheme", "linear")
    assert (a, b) == (evaluate(run, save(tmp_path, CLEAN), [(12, 52)], "--scheme", "linear"), 9)


def test_a_misspelt_column(run, tmp_path):
    path = save(tmp_path, CLEAN.replace("z", "precip"))
    assert "did you mean precip?" in run("info", path, "--columns", "x,y,percip", status=1).stderr


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_numbers_are_rounded_correctly_across_windows(run, tmp_path, encoding, end):
    """Python's float and repr are the reference. The file is longer than the reader's window."""
    rng = np.random.default_rng(1)
    wide = rng.standard_normal(30_000) * 10.0 ** rng.integers(-320, 99, 30_000)
    near = rng.standard_normal(30_000) * 10.0 ** rng.integers(-6, 18, 30_000)
    cells = [*map(repr, wide.tolist()), *map(repr, near.tolist())]
    cells += [f"{x:.{digits % 26}f}" for digits, x in enumerate(near)]
    cells += [f"{x:.{digits % 40}e}" for digits, x in enumerate(wide)]
    ties = [2**53 + 2 * int(n) + 1 for n in rng.integers(0, 2**52, 5000)]
    cells += [
        f"{tie}{tail}" for tie in ties for tail in ["", ".0", f".{'0' * 900}1"[: 3 + tie % 901]]
    ]
    cells += [f"{tie * 5**3}e-3" for tie in ties]
    text = "".join(f"{x},{y}{end}" for x, y in zip(cells, reversed(cells), strict=True))
    places = save(tmp_path, f"x,y{end}{text}".encode(encoding), "places.csv")
    assert len(text) > 4 << 20
    done = run("eval", save(tmp_path, CLEAN), "--at", places)
    printed = [line.partition(",")[0] for line in done.stdout.splitlines()[1:]]
    assert printed == [repr(float(cell)).removesuffix(".0") for cell in cells]
    assert np.array_equal(numbers(done)[::-1, 1], numbers(done)[:, 0])


@pytest.mark.parametrize(
    "odd", ["", "\n", "# remark\n", "a,NA,1,2\n", '"two\nlines",0.5,0.5,1\n', "a,0.5,0.5,-7\n"]
)
@pytest.mark.parametrize("at", [50, 17_000, 39_999])
def test_threads_read_the_same_rows_and_count_the_same_lines(run, tmp_path, odd, at):
    table = np.random.default_rng(2).random((40_000, 3))
    lines = [f"S,{x!r},{y!r},{z!r}\n" for x, y, z in table.tolist()]
    lines[at] = odd + lines[at]
    lines[30_000] = "S,2,2,9\n"
    text = "name,x,y,z\n" + "".join(lines)
    flags = (save(tmp_path, text), "--scheme", "linear", "--nodata", -7, "--threads")
    one, five = (run("fit", *flags, n, "-o", "-", text=False) for n in (1, 5))
    assert (one.stdout, one.stderr) == (five.stdout, five.stderr)
    line = 1 + text[: text.index("S,2,2,9")].count("\n")
    assert f"line {line}" in run("info", *flags, 5, "--max", 1, status=1).stderr


@pytest.mark.parametrize(("end", "name"), [("\r", "S"), ("\n", "S" * 150_000)], ids=["cr", "long"])
def test_threads_lose_no_row_where_line_feeds_are_scarce(run, tmp_path, end, name):
    table = np.random.default_rng(3).random((40 if len(name) > 1 else 20_000, 3))
    text = end.join(["name,x,y,z", *(f"{name},{x},{y},{z}" for x, y, z in table.tolist())])
    assert info(run, save(tmp_path, text), "--threads", 4)["points"] == len(table)
