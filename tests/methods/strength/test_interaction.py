"""Stresses together, and fatigue across the fibres and in shear, on thin tubes."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from strength_blades import METAL, history_table, least, tube, verdict
from support import run_deck

RADIUS, WALL = 0.049, 0.002
AREA = 2 * math.pi * RADIUS * WALL
GLASS = {"modulus": 40e9, "transverse_modulus": 10e9, "shear_modulus": 3.8e9, "poisson": 0.28}
GLASS |= {"density": 1920, "strength": 900e6, "compressive_strength": 600e6, "shear_strength": 55e6}
GLASS |= {"transverse_strength": 35e6, "transverse_compressive_strength": 120e6}


def stressed(material, along, shear, **layer):
    """Under these mean stresses, in MPa."""
    layers = [{"material": material, "thickness": WALL} | layer]
    return tube("circle", layers, tension=1e6 * along * AREA, torque=1e6 * shear * AREA * RADIUS)


def test_a_metal_has_von_mises_factor():
    outer = 138 * (RADIUS + WALL / 2) / RADIUS
    found = verdict(stressed(METAL, 240, 138))
    assert found["checks"][0]["kind"] == "interaction"
    assert found["safety_factor"] == approx(300 / math.hypot(240, 3**0.5 * outer), rel=0.004)


@pytest.mark.parametrize(
    ("angle", "along", "shear", "expected"),
    [(0, 400, 30, 1.481), ("(45/-45/-45/45)", 60, 35, 1.014), ("(45/-45/-45/45)", -100, 0, 1.1)],
)
def test_a_ply_has_the_lesser_of_tsai_wu_and_maximum_stress(angle, along, shear, expected):
    """By laminate theory at the outer face. In the last, Tsai-Wu gives 1.292."""
    checks = verdict(stressed(GLASS, along, shear, angle=angle))["checks"]
    assert next(c["factor"] for c in checks if c["kind"] != "buckling") == approx(
        expected, rel=0.015
    )


def test_a_parts_interaction_is_that_of_its_heaviest_case_where_one_stress_acts_alone():
    deck = stressed(METAL, 24, 13.8)
    deck["strength"]["loads"]["heavy"] = deck["strength"]["loads"]["test"] | {
        "tension": 250e6 * AREA,
        "torque": 0,
    }
    text = run_deck("strength", deck).stdout.split("EACH PART AND PANEL")[1]
    heading, row = (re.split(" {2,}", line) for line in text.strip().splitlines()[:2])
    assert float(row[heading.index("INTERACTION")]) == approx(300 / 250, abs=0.005)


def test_a_long_history_is_judged_at_its_worst_combination():
    """The worst instant has neither the greatest tension nor the greatest torque."""
    along, shear = np.random.default_rng(0).uniform(-20, 20, (2, 5000))
    along[[10, 20]], shear[[20, 30]] = (250, 240), (138, 145)
    deck = stressed(METAL | {"fatigue_slope": 10}, 240, 138)
    expected = least(verdict(deck), "interaction")["factor"]
    table = history_table(tension=1e6 * along * AREA, torque=1e6 * shear * AREA * RADIUS)
    deck["strength"] = {"fatigue": [{"history": table, "radius": 0, "axes": "section"}]}
    assert least(verdict(deck), "interaction")["factor"] == approx(expected, rel=1e-6)


def test_plies_at_45_degrees_wear_out_in_shear():
    """The Goodman line gives 3.456 along the fibres, 0.674 across them and 0.488 in shear."""
    deck = stressed(GLASS | {"fatigue_slope": 10}, 45, 0, angle="(45/-45/-45/45)")
    loads = deck["strength"]["loads"]
    loads["back"] = loads["test"] | {"tension": -loads["test"]["tension"]}
    deck["strength"]["fatigue"] = [{"between": ["test", "back"], "count": 1e7}]
    check = least(verdict(deck), "fatigue")
    assert (check["direction"], check["factor"]) == ("shear", approx(0.488, rel=0.015))
    deck["layup"]["layers"][0]["material"]["shear_strength"] = 200e6
    check = least(verdict(deck), "fatigue")
    assert (check["direction"], check["factor"]) == ("across", approx(0.674, rel=0.05))
