"""The gyroscopic load of yawing, against its closed form and against `gyro`."""

import numpy as np
import pytest
from static_blades import G, loaded
from support import run_deck, solved

STIFF = {"radius": [0.2, 1], "ei_flap": 1e7, "ei_lag": 4e7, "tip_mass": 0.3}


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
        (30, {"root": "teetering"}, "a static load does not describe it"),
        (2.1, {}, ""),
    ],
)
def test_doubtful_yawing_gets_a_warning(speed, rotor, words):
    result = run_deck("moments", loaded({"yaw_rate": 1}, speed, rotor, **STIFF))
    assert words in result.stderr
    assert bool(result.stderr) == bool(words)
    assert "DYNAMIC AMPLIFICATION IS LEFT TO GYRO" in " ".join(result.stdout.split())
