"""The gyroscopic load of yawing, against its closed form and against `gyro`."""

import numpy as np
import pytest
from static_blades import G
from support import beam_u, refused, run_deck, solved

STIFF = {"radius": [0.2, 1], "ei_flap": 1e7, "ei_lag": 4e7, "tip_mass": 0.3}


def loaded(moments, *args, **blade):
    return beam_u(*args, **blade) | {"moments": moments}


def roots(deck, name):
    return np.array([case["root"][name] for case in solved("moments", deck)["cases"]])


@pytest.mark.parametrize("precone", [0, 20])
def test_a_stiff_blade_has_the_root_loads_that_gyro_finds_once_per_rev(precone):
    deck = loaded({"yaw_rate": 0.01}, 10, {"precone": precone}, **STIFF)
    deck["gyro"] = {"precession_rate": 0.01}
    once = solved("gyro", deck)["cases"][0]["precessions"][0]["harmonics"][0]
    for name in ("flap_moment", "tension"):
        toward, away = roots(deck, name)
        assert (toward - away) / 2 == pytest.approx(once[f"root_{name}"], rel=1e-5, abs=1e-7)


def test_both_signs_add_to_the_other_loads_at_every_azimuth():
    block = {"yaw_rate": -0.6, "flap_load": 2, "gravity": {"azimuth": [0, 90]}}
    deck = loaded(block, 10, ei_flap=1e9, ei_lag=4e9)
    labels = [(case["azimuth"], case["yaw_rate"]) for case in solved("moments", deck)["cases"]]
    assert labels == [(0, 0.6), (0, -0.6), (90, 0.6), (90, -0.6)]
    assert roots(deck, "flap_moment") == pytest.approx([1 + 4, 1 - 4] * 2)
    assert roots(deck, "lag_moment") == pytest.approx([0, 0, -G / 2, -G / 2])


@pytest.mark.parametrize(
    ("speed", "rotor", "words"),
    [
        (1.9, {}, "If it is in deg/s, give 0.0175"),
        (0, {}, "at rest, so its yaw_rate adds no load"),
        (2.1, {}, ""),
    ],
)
def test_doubtful_yawing_gets_a_warning(speed, rotor, words):
    result = run_deck("moments", loaded({"yaw_rate": 1}, speed, rotor, **STIFF))
    assert words in result.stderr
    assert bool(result.stderr) == bool(words)


def test_a_teetering_rotor_flaps_by_the_rate_over_the_damping():
    """At resonance, 2 x decay x spin^2 x angle balances 2 x spin x rate."""
    deck = loaded({"yaw_rate": 0.1}, 10, {"root": "teetering"}, ei_flap=1e7, ei_lag=None)
    assert "gyro.damping" in refused("moments", deck, status=3)
    toward, away = solved("moments", deck | {"gyro": {"damping": 0.25}})["cases"]
    assert [toward["flap"][-1], away["flap"][-1]] == pytest.approx([0.04, -0.04], rel=1e-4)
