"""`tocher mesh`, read back by meshio."""

import meshio
import numpy as np
import pytest
from numpy.testing import assert_allclose
from surveys import (
    EXACT,
    evaluate,
    hill,
    hill_slopes,
    scatter,
    scheme_names,
    write_hill,
    write_table,
)

FORMATS = ["ply", "obj", "stl", "vtk"]

# meshio tells text STL from binary by a product that overflows.
pytestmark = pytest.mark.filterwarnings("ignore:overflow encountered:RuntimeWarning")


def normals_of(mesh):
    data = mesh.point_data
    if "nx" in data:
        return np.column_stack([data["nx"], data["ny"], data["nz"]])
    return data["obj:vn"] if "obj:vn" in data else data["Normals"]


def areas(mesh):
    a, b, c = mesh.points.astype(float)[mesh.cells_dict["triangle"].T]
    return np.cross(b - a, c - a)[:, 2] / 2


@pytest.mark.parametrize("parts", [1, 2, 5])
@pytest.mark.parametrize("extension", FORMATS)
def test_the_mesh_lies_on_the_surface_without_cracks(run, tmp_path, extension, parts):
    run("mesh", write_hill(tmp_path), *EXACT, "--refine", parts, "-o", f"a.{extension}")
    mesh = meshio.read(tmp_path / f"a.{extension}")
    x, y, z = mesh.points.astype(float).T
    faces = mesh.cells_dict["triangle"]
    assert len(faces) == (2 * 64 - 6) * parts**2
    assert_allclose(z, hill(x, y), rtol=0, atol=1e-5 if extension == "stl" else 1e-11)
    assert areas(mesh).min() > 0
    assert_allclose(areas(mesh).sum(), 40)
    sides = {(a, b) for face in faces for a, b in zip(face, np.roll(face, 1), strict=True)}
    assert sum((b, a) not in sides for a, b in sides) == 4 * parts
    if extension != "stl":
        upward = np.column_stack([-np.array(hill_slopes(x, y)).T, np.ones(len(x))])
        expected = upward / np.linalg.norm(upward, axis=1, keepdims=True)
        assert_allclose(normals_of(mesh), expected, atol=1e-9)


def test_every_scheme_agrees_with_eval(run, root, tmp_path):
    source = root / "examples/data/davis-topo.csv"
    for scheme in scheme_names(run):
        run("mesh", source, "--scheme", scheme, "--refine", 3, "-o", "a.ply")
        mesh = meshio.read(tmp_path / "a.ply")
        expected = evaluate(run, tmp_path, source, mesh.points[:, :2], "--scheme", scheme)
        assert_allclose(mesh.points[:, 2:], expected, rtol=1e-13, equal_nan=False, err_msg=scheme)
        assert_allclose(np.linalg.norm(normals_of(mesh), axis=1), 1)


@pytest.mark.parametrize("extension", FORMATS)
def test_utm_coordinates_keep_their_digits(run, tmp_path, extension):
    points, corner = scatter(), np.array([512000, 4830000])
    source = write_table(tmp_path / "a.csv", points + corner, hill(*points.T))
    path = tmp_path / f"a.{extension}"
    assert (
        "--origin 512000,4830000" in run("mesh", source, *EXACT, "--refine", 2, "-o", path).stderr
    )
    vertices = meshio.read(path).points
    assert_allclose(vertices[:, 2], hill(*(vertices[:, :2] - corner).T), rtol=0, atol=1e-7)
    moved = run("mesh", source, *EXACT, "--refine", 2, "--origin", "512000,4830000", "-o", path)
    assert "warning" not in moved.stderr
    x, y, z = meshio.read(path).points.astype(float).T
    assert_allclose(z, hill(x, y), rtol=0, atol=1e-5)


def test_repeated_rows_and_long_triangles_leave_no_loose_vertex(run, tmp_path):
    points = np.vstack([scatter(), scatter()[:9]])
    source = write_hill(tmp_path, points)
    run("mesh", source, "--max-edge", 1.5, "--refine", 4, "-o", "a.ply")
    mesh = meshio.read(tmp_path / "a.ply")
    assert np.isfinite(mesh.points).all()
    assert len(np.unique(mesh.cells_dict["triangle"])) == len(np.unique(mesh.points, axis=0))
    assert len(np.unique(mesh.points, axis=0)) == len(mesh.points)
    assert 5 < areas(mesh).sum() < 30


def test_too_fine_a_mesh_is_refused(run, tmp_path):
    source = write_hill(tmp_path, scatter(200))
    assert "limit" in run("mesh", source, "--refine", 1000, "-o", "a.ply", status=2).stderr
    assert "--refine" in run("mesh", source, "--refine", 0, "-o", "a.ply", status=2).stderr
