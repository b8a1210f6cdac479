"""What a release saved still opens, and its named methods still give its numbers."""

import json
import pickle
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tocher

pytestmark = pytest.mark.filterwarnings("ignore::tocher.TocherWarning")

STORED = Path(__file__).parent.parent / "stored"
FOLDERS = sorted(STORED.glob("format-*"))
FILES = sorted(STORED.glob("format-*/*.tocher"))


def label(path):
    return str(path.relative_to(STORED))


def lines_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def record_of(path):
    return next(r for r in lines_of(path.parent / "surfaces.jsonl") if r["name"] == path.stem)


def roughly(fact):
    if isinstance(fact, list):
        return [roughly(entry) for entry in fact]
    return pytest.approx(fact, rel=1e-9, abs=1e-9) if isinstance(fact, float) else fact


def check(surface, record):
    queries = np.array(record["queries"])
    assert_allclose(surface(queries), record["values"], rtol=1e-12, atol=1e-13)
    assert_allclose(surface.gradient(queries), record["gradients"], rtol=1e-10, atol=1e-11)
    assert surface.crs == record["crs"]
    info = json.loads(json.dumps(surface.info))
    for name, fact in record["info"].items():
        if not name.startswith(("range_", "attained_")):  # an enclosure may get tighter
            assert info[name] == roughly(fact), name


def test_files_of_the_version_now_written_are_kept(tmp_path):
    tocher.fit([[0, 0], [1, 0], [0, 1]], [1, 2, 3]).save(tmp_path / "new.tocher")
    (version,) = struct.unpack_from("<I", (tmp_path / "new.tocher").read_bytes(), 8)
    assert {path.parent.name for path in FILES} == {f"format-{n + 1}" for n in range(version)}


@pytest.mark.parametrize("path", FILES, ids=label)
def test_a_stored_file_opens(path):
    check(tocher.load(path), record_of(path))


@pytest.mark.parametrize("folder", FOLDERS, ids=label)
def test_stored_pickles_open(folder):
    record = record_of(folder / "kong.tocher")
    surface, mesh, places = pickle.loads((folder / "kong.pickle").read_bytes())
    check(surface, record)
    assert np.array_equal(mesh.triangles, surface.mesh.triangles)
    assert_allclose(surface(places), record["values"], atol=1e-13)
    for twin, queries, values in pickle.loads((folder / "scipy.pickle").read_bytes()):
        assert_allclose(twin(queries), values, atol=1e-12)


@pytest.mark.parametrize("folder", FOLDERS, ids=label)
def test_named_methods_keep_their_numbers(folder):
    data, *cases = lines_of(folder / "methods.jsonl")
    available = {row["name"] for row in tocher.schemes()["schemes"] if row["available"]}
    cases = [case for case in cases if case[0]["scheme"] in available]
    assert len(cases) > 50
    for keywords, values in cases:
        surface = tocher.fit(data["points"], data["values"], **keywords)
        assert_allclose(surface(data["queries"]), values, atol=1e-10, err_msg=str(keywords))


class Version1:
    """A reader written from docs/format.md alone."""

    # Doubles for each point and for each triangle.
    FORMS = (
        ("nearest", 1, 0),
        ("linear", 1, 0),
        ("split-cubic", 3, 3),
        ("split-quartic", 3, 12),
        ("quartic", 3, 6),
        ("blend-cubic", 3, 8),
        ("blend-linear-weight", 3, 8),
        ("blend-quintic", 6, 18),
    )

    def __init__(self, data):
        self.data, self.at = data, 0
        assert self.take("8sIQ") == (b"\x89TOCHER\n", 1, len(data))
        self.take("Id")
        self.labels = {self.text(): self.text() for _ in range(self.count())}
        self.fitted = self.mesh()
        self.columns = []
        for _ in range(self.count()):
            self.columns.append(self.column())
        assert self.count() == zlib.crc32(data[:-4])
        assert self.at == len(data)

    def take(self, layout):
        fields = struct.unpack_from("<" + layout, self.data, self.at)
        self.at += struct.calcsize("<" + layout)
        return fields

    def count(self):
        return self.take("I")[0]

    def text(self):
        return self.take(f"{self.count()}s")[0].decode()

    def mesh(self):
        rows, points, triangles, _, _, _, _, original = self.take("8I")
        frame = np.array(self.take("9d"))
        positions = np.reshape(self.take(f"{2 * points}d"), (-1, 2)) / frame[2:4] + frame[:2]
        if original:
            positions = np.reshape(self.take(f"{2 * points}d"), (-1, 2))
        self.take(f"{3 * triangles + rows}I")
        return positions, triangles

    def column(self):
        which = self.count()
        mesh = self.columns[1 - which][0] if which > 1 else self.mesh() if which else self.fitted
        points, triangles = len(mesh[0]), mesh[1]
        form, split, banded = self.take("32s32s32sIi2Q3d32sII")[-3:]
        _, depth, width = next(f for f in self.FORMS if f[0] == form.rstrip(b"\0").decode())
        values = self.take(f"{depth * points + width * triangles}d")[:points]
        if split == 3:
            self.take(f"{triangles}B")
        for _ in ("lower", "upper"):
            kind = self.count()
            if kind == 3:
                degree = self.count()
                self.take(f"{2 + (degree + 1) * (degree + 2) // 2}d")
                self.text()
            else:
                self.take(f"{(0, 1, points)[kind]}d")
        return mesh, values, banded


@pytest.mark.parametrize("path", [p for p in FILES if p.parent.name == "format-1"], ids=label)
def test_the_manual_describes_version_1(path):
    parsed, surface = Version1(path.read_bytes()), tocher.load(path)
    assert parsed.labels.get("crs") == surface.crs
    for k, ((positions, _), values, banded) in enumerate(parsed.columns):
        if banded:
            assert 0 <= min(values) <= max(values) <= 1
        else:
            assert_allclose(surface(positions).reshape(len(values), -1)[:, k], values, atol=1e-12)
