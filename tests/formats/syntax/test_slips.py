"""Pounds for mass and radians for degrees get a warning, and what is sound gets none."""

import re

import pytest
from support import DECKS, beam_u, refused, report

import bladecli

PROPELLER = {"radius": [3, 30], "weight": [0.35, 0.06], "ei_flap": [4e6, 3e4], "ei_lag": [6e6, 1e6]}


def propeller(**more):
    return bladecli.load({"units": "ips", "rotor": {"rpm": 2800}, "blade": PROPELLER | more})


@pytest.mark.parametrize("slip", [{"tip_mass": 0.1}, {"point_masses": [[20, 0.1]]}])
def test_pounds_given_as_a_mass_get_a_warning(slip):
    (warning,) = propeller(**slip).warnings
    assert "weighs 38.61 lb" in warning
    assert "`tip_weight`" in warning


@pytest.mark.parametrize(
    "cap", [{"tip_weight": 0.1}, {"point_masses": [{"radius": 30, "weight": 0.1}]}]
)
def test_a_weight_is_in_pounds(cap):
    deck = propeller(**cap)
    pounds = deck.blade.mass_moment() * 9.80665 / 0.0254
    assert (pounds, deck.warnings) == (pytest.approx(27 * 0.205 + 0.1), ())


def test_a_weight_stands_alone_and_only_in_inches_and_pounds():
    assert "Give `tip_mass` in kg" in refused("check", beam_u(tip_weight=1))
    with pytest.raises(bladecli.InputError, match="Keep one"):
        propeller(tip_mass=1e-4, tip_weight=0.1)


@pytest.mark.parametrize(
    ("twist", "warned"),
    [
        ([0.35, 0.02], True),
        ([1.2, 0.3], True),
        ([-0.6, 0.6], True),
        (0.35, False),
        ([2, 0], False),
        ([20, 1], False),
    ],
)
def test_twist_in_radians_gets_a_warning_with_two_stations(twist, warned):
    warnings = bladecli.load(beam_u(twist=twist)).warnings
    assert ["not radians" in warning for warning in warnings] == ([True] if warned else [])


def test_cards_keep_their_chord_when_the_path_is_joined():
    settings = ["--set", "cards.chord=20", "--set", "influence.lift_slope=5.73"]
    text = report("influence", DECKS / "single.cards", *settings)
    assert re.search(r"CHORD\n.*\n(.*\n)+? *260\.00 .* 20\.000\n", text)
