"""Files and pickles, and what the package and the command line must agree on."""

import copy
import json
import os
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from samples import POINTS, QUERIES, SCHEMES, VALUES

import tocher


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("shape", [(60,), (60, 1)])
def test_every_scheme_comes_back_to_the_bit(scheme, shape, tmp_path):
    surface = tocher.fit(POINTS, VALUES.reshape(shape), scheme=scheme, outside=-7)
    surface.save(tmp_path / "hills.tocher")
    for again in (tocher.load(tmp_path / "hills.tocher"), pickled(surface), copy.deepcopy(surface)):
        assert_array_equal(again(1.1 * QUERIES), surface(1.1 * QUERIES), strict=True)
        assert_array_equal(again.hessian(QUERIES), surface.hessian(QUERIES))
        assert_array_equal(again.mesh.triangles, surface.mesh.triangles)
        assert again.info == surface.info


@pytest.mark.filterwarnings("ignore::tocher.TocherWarning")
@pytest.mark.parametrize(
    "options",
    [{}, {"rescale": True}, {"max_edge": 2}, {"triangles": tocher.Mesh(POINTS[:50]).triangles}],
)
def test_meshes_and_places_pickle(options):
    points = np.concatenate([POINTS * [5, 1], [[np.nan, 0], [0, 0]]])
    values = np.append(VALUES, [0, 1])
    mesh = tocher.Mesh(points, missing="drop", **options)
    places = mesh.locate(QUERIES.reshape(4, 10, 2))
    mesh_again, places_again = pickled((mesh, places))
    assert_array_equal(mesh_again.points, mesh.points)
    assert_array_equal(mesh_again.triangles, mesh.triangles)
    assert_array_equal(places_again.triangles, places.triangles)
    assert_array_equal(
        tocher.fit(mesh_again, values)(places_again), tocher.fit(mesh, values)(places)
    )


def test_pickles_name_no_private_module():
    surface = tocher.fit(POINTS, VALUES)
    saved = pickle.dumps((surface, surface.mesh.locate(QUERIES)))
    assert b"tocher._" not in saved and b"numpy" not in saved


def test_bad_files(tmp_path):
    surface, path = tocher.fit(POINTS, VALUES), tmp_path / "hills.tocher"
    with pytest.raises(FileNotFoundError, match=r"hills\.tocher"):
        tocher.load(path)
    with pytest.raises(FileNotFoundError):
        surface.save(tmp_path / "absent" / "hills.tocher")
    surface.save(os.fsencode(path))
    good = path.read_bytes()
    flipped = good[:900] + bytes([good[900] ^ 1]) + good[901:]
    for bad in (flipped, good[:-1], b"x,y,z\n", b""):
        path.write_bytes(bad)
        with pytest.raises(ValueError, match=r"damaged|not a"):
            tocher.load(path)
    with pytest.raises(ValueError, match="damaged"):
        pickle.loads(pickle.dumps(surface).replace(good, flipped))


@pytest.fixture
def frame(tmp_path):
    frame = pd.DataFrame(
        {"east": POINTS[:, 0], "north": POINTS[:, 1], "Cu": VALUES**2, "Pb": VALUES}
    )
    frame.to_csv(tmp_path / "soil.csv", index=False)
    return frame


@pytest.mark.parametrize("columns", ["Cu", ["Cu"], ["Cu", "Pb"]])
def test_info_is_the_command_lines(run, frame, tmp_path, columns):
    surface = tocher.fit(frame[["east", "north"]], frame[columns], lower="data")
    surface.save(tmp_path / "soil.tocher")
    assert json.loads(run("info", "soil.tocher", "--json").stdout) == surface.info


def test_the_command_lines_files_load_with_their_names(run, frame, tmp_path):
    run("fit", "soil.csv", "--columns", "east,north,Cu,Pb", "-o", "soil.tocher")
    loaded = tocher.load(tmp_path / "soil.tocher")
    assert loaded.names == ("Cu", "Pb")
    assert loaded.to_xarray([0.5], [0.5]).dims == ("north", "east", "column")
    assert_array_equal(loaded(QUERIES), tocher.fit(POINTS, frame[["Cu", "Pb"]])(QUERIES))


def test_schemes_and_scores_are_the_command_lines(run, frame):
    assert json.loads(run("schemes", "--json").stdout) == tocher.schemes()
    printed = json.loads(run("compare", "soil.csv", "--json").stdout)
    scores = tocher.compare(POINTS, frame["Cu"])
    assert [{key: row[key] for key in scores[0]} for row in printed] == scores
