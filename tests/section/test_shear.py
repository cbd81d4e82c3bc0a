"""Shear stiffness, shear stress and the exact beam's offsets, in sections without angled plies."""

import pickle

import numpy as np
import pytest
from drawn_blades import METAL, box, layup, loaded, of_carbon, part, tables
from pytest import approx
from support import DECKS, refused, solved

import bladecli
from bladecli.model.matrices import blade_of_matrices
from bladecli.section.failure.stress import ply_stresses

G = METAL["shear_modulus"]
CAPS = {"thickness": 0.01, "chord_range": [0.2, 0.5]}
TRIANGLE = [[0, 0], [0.5, 0], [1, 0], [0.75, 0.2], [0.5, 0.4], [0.5, 0.4], [0.5, 0.4], [0.25, 0.2]]


def solid(**shape):
    blade = {"radius": [0, 10], "setting_angle": 90, "material": METAL}
    return {"units": "si", "solid": blade | shape}


def shear_factors(deck):
    deck = loaded(deck)
    whole, area = deck.blade, deck.sections[0].properties.area
    return [whole.ga_flap[0] / G / area, whole.ga_lag[0] / G / area]


def test_shear_factors_have_the_closed_forms(tmp_path):
    rectangle = [[0, 0], [0.5, 0], [1, 0], [1, 0.1], [1, 0.2], [0.5, 0.2], [0, 0.2], [0, 0.1]]
    assert shear_factors(solid(nodes=rectangle)) == approx([5 / 6] * 2, rel=1e-9)
    assert shear_factors(layup([{"fill": True}], box(tmp_path, 0.2))) == approx(
        [5 / 6] * 2, rel=0.002
    )
    assert shear_factors(layup([{"fill": True}], "circle")) == approx([6 / 7] * 2, rel=0.004)
    assert shear_factors(layup([{"thickness": 0.002}], "circle")) == approx([0.5] * 2, rel=0.004)


def test_a_solid_and_a_fill_of_one_shape_agree(tmp_path):
    (tmp_path / "t.dat").write_text("triangle\n1 0\n0.5 0.4\n0 0\n1 0\n")
    drawn = shear_factors(layup([{"fill": True}], str(tmp_path / "t.dat")))
    assert shear_factors(solid(nodes=TRIANGLE)) == approx(drawn, rel=0.02)


def test_the_named_columns_are_the_reduction_of_the_matrices():
    whole = bladecli.load(DECKS / "small-turbine.yaml").blade
    reduced = blade_of_matrices(whole.radius, whole.stiffness_matrix, whole.mass_matrix)
    for name, values in reduced.columns().items():
        if name not in ("twist", "tension_radius"):
            assert values == approx(whole.column(name), rel=1e-7, abs=1e-12), name


def test_the_small_turbine_against_a_solid_model():
    """CalculiX 2.20 with twenty-node bricks, stacked on the shear centres."""
    settings = ("--set", "layup.pitch_axis=null", "--rpm", "0,240")
    at_rest, turning = solved("modes", DECKS / "small-turbine.yaml", *settings)["cases"]
    for case, expected in (
        (at_rest, [8.398, 24.11, 34.74, 57.51, 97.38, 110.57]),
        (turning, [9.833, 25.38, 35.26, 59.03, 98.44, 111.44]),
    ):
        assert [mode["hz"] for mode in case["modes"][:6]] == approx(expected, rel=0.025)


def greatest_shear(deck, load):
    found = ply_stresses(loaded(deck).sections[0])
    return np.hypot(found.stress[:, 2, load], found.stress[:, 4, load]).max()


def test_shear_stresses_have_the_closed_forms():
    bar, tube = solid(chord=0.4, thickness=0.2), layup([{"thickness": 0.01}], "circle")
    assert greatest_shear(bar, 0) == approx(1.5 / 0.08, rel=0.015)
    assert greatest_shear(bar, 5) == approx(1 / (0.2459 * 0.4 * 0.2**2), rel=0.01)
    assert greatest_shear(tube, 5) == approx(0.5 / (np.pi / 2 * (0.5**4 - 0.49**4)), rel=0.01)
    assert greatest_shear(tube, 0) == approx(2 / (np.pi * 0.99 * 0.01), rel=0.015)
    halves = (part([0, 1, 2], [y] * 3, shear_modulus=1e7) for y in (0.5, -0.5))
    assert greatest_shear(tables(*halves), 5) == approx(1 / (0.2459 * 2), rel=0.01)


@pytest.mark.parametrize("material", [METAL, {"modulus": 70e9, "density": 2700}])
def test_plane_sections_give_the_stress_along_the_span(material, tmp_path):
    """A box about a pitch axis at its nose, with and without a shear modulus."""
    deck = layup([{"thickness": 0.02}], box(tmp_path, 0.5), {"metal": material}, pitch_axis=0)
    found = ply_stresses(loaded(deck).sections[0])
    assert found.stress[:, 1:].any() == ("shear_modulus" in material)
    (x, y), area = found.points.T, 0.5 - 0.96 * 0.46
    flap, lag = (0.5**3 - 0.96 * 0.46**3) / 12, (0.5 - 0.46 * 0.96**3) / 12
    expected = np.column_stack([1 / area - 0.5 * (x - 0.5) / lag, (x - 0.5) / lag, -y / flap])
    assert found.stress[:, 0, 2:5] == approx(expected, abs=1e-4)


def test_an_open_tube_has_its_true_torsion():
    deck = loaded(layup([{"thickness": 0.01, "side": "upper"}], "circle"))
    assert deck.blade.gj[0] == approx(G * np.pi * 0.495 * 0.01**3 / 3, rel=0.015)


def test_pieces_that_are_not_joined():
    deck = loaded(layup([CAPS]))
    assert "in pieces that are not joined" in deck.warnings[0]
    assert deck.blade.ga_flap is None and not ply_stresses(deck.sections[0]).stress[:, 1:].any()
    assert "With angled plies it must be one piece" in refused(
        "check", of_carbon([CAPS | {"angle": 20}])
    )
    assert loaded(of_carbon([CAPS])).blade.ga_flap is None


def test_pieces_that_touch_at_a_point():
    squares = (part(x, [y] * 3, shear_modulus=1e7) for x, y in (([0, 1, 2], 1), ([2, 3, 4], -1)))
    assert "touch only at a point" in "".join(loaded(tables(*squares)).warnings)


def test_one_loose_section_takes_the_shear_of_its_neighbour():
    deck = loaded(layup([{"thickness": [0.004, 0]}, CAPS]))
    assert "at radius 10 is in pieces" in deck.warnings[0]
    assert (deck.blade.ga_flap > 0).all()


def test_a_deck_can_be_sent_to_another_process():
    deck = loaded(of_carbon([{"thickness": 0.01, "angle": 20}]))
    copy = pickle.loads(pickle.dumps(deck.sections[0]))
    assert ply_stresses(copy).stress == approx(ply_stresses(deck.sections[0]).stress)
