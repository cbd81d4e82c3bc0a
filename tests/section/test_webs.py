"""Webs of several layers, webs that lean, and layers that all but touch."""

import math

import pytest
from drawn_blades import loaded
from pytest import approx
from strength_blades import METAL, box_file, least, tube, verdict
from support import refused

FOAM = {"modulus": 130e6, "shear_modulus": 50e6, "density": 130, "strength": 2e6}
SKIN = {"material": METAL, "thickness": 0.001}
FACE, CORE = {"material": METAL, "thickness": 0.0002}, {"material": FOAM, "thickness": 0.004}


def factors(*layers, airfoil="naca0030"):
    found = verdict(tube(airfoil, [SKIN, *layers], flap_moment=100, flap_shear=2000))
    return {check["kind"]: check["factor"] for check in reversed(found["checks"])}


def test_a_list_of_layers_is_the_webs_that_touch_and_a_hairline_is_closed():
    listed = factors({"web_at": 0.3, "layers": [FACE, CORE, FACE]})
    apart = [FACE | {"web_at": 0.2789}, CORE | {"web_at": 0.3}, FACE | {"web_at": 0.3212}]
    assert "wrinkling" in listed and factors(*apart) == approx(listed, rel=0.01)


def test_a_cap_that_is_cut_in_two_keeps_its_factors():
    ply = METAL | {"transverse_modulus": 7e9, "shear_modulus": 3e9}
    cap, web = {"material": ply, "thickness": 0.002, "angle": 20}, SKIN | {"web_at": 0.3}
    whole = factors(cap | {"chord_range": [0.15, 0.45]}, web)
    halves = (cap | {"chord_range": ends} for ends in ([0.15, 0.25], [0.2502, 0.45]))
    assert factors(*halves, web) == approx(whole, rel=0.01)


@pytest.mark.parametrize("lean", [0.02, -0.3, 0.5])
def test_a_box_with_a_leaning_web_has_bredts_stiffness(lean, tmp_path):
    wall, ends = (
        0.0004,
        {"lower": 0.3, "upper": 0.3 + lean} if lean > 0 else {"lower": 0.6, "upper": 0.3},
    )
    layers = [SKIN | {"thickness": wall}, SKIN | {"thickness": wall, "web_at": ends}]
    found = loaded(tube(box_file(tmp_path, 0.5), layers, torque=1)).sections[0].properties
    width, depth, run = (
        0.1 - wall,
        0.05 - wall,
        0.1 * (ends["upper"] + ends["lower"]) / 2 - wall / 2,
    )
    slant = math.hypot(1, 2 * lean)
    area = 2 * wall * (width + depth) + wall * (depth - wall) * slant
    assert found.area == approx(area, rel=1e-6)
    shared, (front, back) = depth * slant / wall, (run, width - run)
    a, b = ((2 * side + depth) / wall + shared for side in (front, back))
    j = (
        4
        * depth**2
        * (b * front**2 + 2 * shared * front * back + a * back**2)
        / (a * b - shared**2)
    )
    assert found.gj == approx(70e9 / 2.6 * j, rel=0.01)


def test_a_leaning_web_buckles_as_the_wider_plate_that_it_is(tmp_path):
    def stress(web_at):
        layers = [SKIN | {"thickness": 0.003}, FACE | {"name": "web", "web_at": web_at}]
        deck = tube(box_file(tmp_path), layers, tension=-1000)
        check = least(verdict(deck), "buckling", part="web")
        return check["factor"] / loaded(deck).sections[0].properties.area

    assert stress({"lower": 0.25, "upper": 0.75}) == approx(stress(0.5) / 1.25, rel=0.01)


@pytest.mark.parametrize(
    ("web", "words"),
    [
        ({"layers": [FACE]}, "Only a web has `layers`"),
        (FACE | {"web_at": {"upper": 0.3}}, "web_at.lower: this is missing"),
        ({"web_at": 0.3, "layers": [FACE | {"side": "upper"}]}, "unknown key 'side'"),
    ],
)
def test_faults(web, words):
    assert words in refused("check", tube("naca0030", [SKIN, web]))
