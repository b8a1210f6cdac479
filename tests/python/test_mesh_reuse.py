"""Meshes: the caller's rows, other libraries' triangulations, and located places."""

import gc

import numpy as np
import pytest
from matplotlib.tri import Triangulation
from numpy.testing import assert_allclose, assert_array_equal
from samples import CORNERS, POINTS, QUERIES, VALUES
from scipy.spatial import Delaunay, KDTree

import tocher


def as_set(triangles):
    return {frozenset(triangle) for triangle in triangles.tolist()}


def test_triangles_are_delaunays_in_the_callers_rows():
    mesh = tocher.Mesh(np.concatenate([POINTS, POINTS[:5]]))
    assert as_set(mesh.triangles) == as_set(Delaunay(POINTS).simplices)
    assert_array_equal(mesh.points[60:], POINTS[:5])
    assert mesh.extent == (0, 1, 0, 1)
    assert repr(mesh) == "<tocher.Mesh: 60 points, 114 triangles>"
    for array in (mesh.points, mesh.triangles):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@pytest.mark.parametrize("triangles", [[[0, 1, 2], [1, 2, 3]], [[0, 1, 3], [0, 3, 2]]])
def test_own_triangles(triangles):
    triangles = np.array(triangles, np.uint8)
    assert as_set(tocher.Mesh(CORNERS, triangles=triangles).triangles) == as_set(triangles)


@pytest.mark.parametrize(
    ("triangles", "message"),
    [([[0, 1, 2], [1, 2, 4]], "triangle 1"), ([[0, 1, 2.5]], "integers"), ([0, 1, 2], "shape")],
)
def test_bad_triangles(triangles, message):
    with pytest.raises(ValueError, match=message):
        tocher.Mesh(CORNERS, triangles=triangles)


def test_a_delaunay_object_keeps_its_choices_among_ties():
    delaunay = Delaunay(np.mgrid[:6, :5].reshape(2, -1).T)
    assert as_set(tocher.Mesh(delaunay).triangles) == as_set(delaunay.simplices)
    with pytest.raises(ValueError, match="together"):
        tocher.Mesh(delaunay, triangles=delaunay.simplices)


def test_points_that_qhull_dropped_are_used(root):
    table = np.loadtxt(root / "tests/cases/utm-offset.csv", delimiter=",", skiprows=1)
    delaunay = Delaunay(table[:, :2])
    assert len(delaunay.coplanar) > 0
    with pytest.warns(tocher.TocherWarning, match="leaves points out"):
        assert len(np.unique(tocher.Mesh(delaunay).triangles)) == 300


def test_a_triangulations_mask_makes_a_hole():
    triangulation = Triangulation(*POINTS.T)
    centres = POINTS[triangulation.triangles].mean(axis=1)
    hole = np.arange(len(centres)) == np.argmin(np.hypot(*(centres - 0.5).T))
    triangulation.set_mask(hole)
    assert_array_equal(np.isnan(tocher.fit(triangulation, VALUES)(centres)), hole)


@pytest.mark.filterwarnings("ignore::tocher.TocherWarning")
def test_max_edge_and_rescale_belong_to_the_mesh():
    mesh = tocher.Mesh(POINTS, max_edge=0.4)
    corners = POINTS[mesh.triangles]
    assert 0.3 < np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max() <= 0.4
    stretched = tocher.fit(POINTS * [1e6, 1], VALUES, rescale=True)
    assert_allclose(stretched(QUERIES * [1e6, 1]), tocher.fit(POINTS, VALUES)(QUERIES), atol=1e-10)
    for options in ({"max_edge": 1}, {"rescale": True}):
        with pytest.raises(ValueError, match="belongs to the mesh"):
            tocher.fit(mesh, VALUES, **options)


def test_places_serve_any_surface():
    mesh = tocher.Mesh(POINTS)
    queries = QUERIES * 1.2
    places = mesh.locate(queries)
    for surface in (tocher.fit(mesh, VALUES), tocher.fit(POINTS[:30], VALUES[:30])):
        assert_array_equal(surface(places), surface(queries))
    delaunay = Delaunay(POINTS)
    found = delaunay.find_simplex(queries)
    assert_array_equal(places.triangles < 0, found < 0)
    ours, theirs = mesh.triangles[places.triangles], delaunay.simplices[found]
    assert_array_equal(np.sort(ours[found >= 0]), np.sort(theirs[found >= 0]))


def test_nearest():
    queries = 3 * QUERIES - 1
    mesh = tocher.Mesh(POINTS)
    assert_array_equal(mesh.nearest(queries), KDTree(POINTS).query(queries)[1])
    assert mesh.nearest(np.nan, 0) == -1


def test_a_loaded_surfaces_mesh_outlives_it(tmp_path):
    tocher.fit(POINTS, VALUES).save(tmp_path / "hills.tocher")
    mesh = tocher.load(tmp_path / "hills.tocher").mesh
    gc.collect()
    assert_array_equal(tocher.fit(mesh, -VALUES)(QUERIES), tocher.fit(POINTS, -VALUES)(QUERIES))
