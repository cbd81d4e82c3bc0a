"""Ply materials, angles and stacks as people write them, and what is refused."""

import numpy as np
import pytest
from drawn_blades import CARBON, METAL, layup, loaded, of_carbon
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import refused

from bladecli.errors import InputError, Place
from bladecli.formats.descriptions.angles import read_stack
from bladecli.model.section import Material
from bladecli.section.warping.laminate import Laminate, to_ply_axes

SKIN = {"name": "skin", "thickness": 0.01}
SIX = [45, -45, 0, 0, -45, 45]


@pytest.mark.parametrize(
    ("text", "plies"),
    [
        ("[±45/0]s", SIX),
        ("(+-45/0)S", SIX),
        ("[ +45° / \u221245° / 0° ]_s", SIX),
        ("+/-45/0_2/-+45", SIX),
        ("±45/0₂/∓45", SIX),
        ("[0/90]2s", [0, 90, 0, 90, 90, 0, 90, 0]),
        ("(0/90)s2", [0, 90, 90, 0] * 2),
        ("[(22.5/-22.5)x2/90]T", [22.5, -22.5, 22.5, -22.5, 90]),
        ("+-30_2", [30, -30, 30, -30]),
    ],
)
def test_the_short_form_of_a_stack(text, plies):
    assert read_stack(text, Place()) == plies


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[02/90]s", "write 0_2"),
        ("[0/902]s", "write 90_2"),
        ("0/90s", "s after brackets"),
        ("[0,90]s", "Put / between plies"),
        ("(0/90", "at its end"),
        ("(0/90)0", "no plies"),
        ("((0/90)99)99", "over 500"),
        ("(" * 1500, "cannot be read"),
    ],
)
def test_a_faulty_stack(text, words):
    with pytest.raises(InputError, match=words):
        read_stack(text, Place())


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text("0459/()[]+-±_sx. ", max_size=12))
def test_any_text_is_a_stack_or_an_input_error(text):
    try:
        plies = read_stack(text, Place())
    except InputError:
        return
    assert read_stack(f"({text})s", Place()) == plies + plies[::-1] or len(plies) > 250


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(-90, 90), min_size=1, max_size=6))
def test_a_laminate_is_in_equilibrium_and_holds_the_energy_of_its_plies(angles):
    laminate = Laminate(Material("ply", **CARBON, transverse_poisson=0.4), np.array(angles))
    stresses = laminate.ply_stiffness @ laminate.ply_strains
    across = (to_ply_axes(laminate.angles).swapaxes(1, 2) @ stresses)[:, 3:]
    assert np.ptp(across, axis=0) == approx(0, abs=1.0)
    energy = (laminate.ply_strains.swapaxes(1, 2) @ stresses).mean(axis=0)
    assert energy == approx(laminate.stiffness, abs=1.0)


def angles_of(deck):
    return [section.parts[0].angles for section in loaded(deck).sections if section.given]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(("20", "20,5"), [(20,), (20.5,)]), (("[±45]s", "45/-45_2/45"), [(45, -45, -45, 45)] * 2)],
)
def test_angles_in_a_table(cells, expected):
    rows = "radius;skin (m);Skin angle (deg)\n0;0,01;{}\n10;0,01;{}\n".format(*cells)
    assert angles_of(of_carbon([{"name": "skin"}], radius=None, table=rows)) == expected


def test_a_stack_in_yaml_brackets_is_one_stack():
    assert angles_of(of_carbon([SKIN | {"angle": ["45/-45"]}])) == [(45, -45)] * 2


def of_ply(**keys):
    ply = {key: value for key, value in (CARBON | keys).items() if value is not None}
    return layup([SKIN], materials={"metal": ply})


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (layup([SKIN | {"angle": 20}]), "no transverse constants"),
        (of_carbon([SKIN | {"angle": [45, -45, 0]}]), "put / between them"),
        (of_carbon([SKIN | {"angle": ["+-45", 0]}]), "differ in their number of plies"),
        (of_carbon([SKIN | {"angle": 200}]), "from -180 to 180"),
        (
            of_carbon(
                [SKIN | {"angle": 5}, {"fill": True, "material": {"modulus": 1e8, "density": 60}}]
            ),
            "every layer needs one",
        ),
        (of_ply(poisson=None), "A ply needs"),
        (of_ply(poisson=4), "no solid has more"),
        (of_ply(transverse_modulus=135e9, poisson=0.6, transverse_poisson=0.3), "below 0.28"),
        (of_ply(transverse_modulus=None), "for a ply give `transverse_modulus`"),
        (of_ply(transverse_compressive_strength=1e8), "goes with `transverse_strength`"),
    ],
)
def test_what_is_refused(deck, words):
    assert words in refused("check", deck)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (of_carbon([SKIN | {"angle": [2, -2]}]), "For a stack of plies, write 2/-2"),
        (of_carbon([SKIN | {"angle": 0.349}]), "not radians"),
        (of_carbon([{"thickness": 1e-4, "angle": 20}]), "shear stiffness there is rough"),
        (of_carbon([SKIN | {"angle": 20}, SKIN | {"material": METAL}]), "move the couplings"),
        (
            of_carbon([SKIN], table="radius,chord,skin plies\n0,1,[±45]s\n10,1,[±45]s\n"),
            "passed over",
        ),
        (of_ply(modulus=6e9), "not swapped"),
        (of_ply(shear_strength=50), "the shear_strength of metal is only"),
    ],
)
def test_what_is_warned_of(deck, words):
    (only,) = loaded(deck).warnings
    assert words in only


def test_a_fabric_with_a_large_poissons_ratio_keeps_its_modulus():
    deck = loaded(of_ply(modulus=12e9, transverse_modulus=12e9, shear_modulus=10e9, poisson=0.7))
    found = deck.sections[0].properties
    assert found.ea == approx(12e9 * found.area, rel=1e-5)
