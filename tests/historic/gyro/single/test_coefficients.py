"""The coefficients against the paper's print, exact integrals, and the other methods."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from single_mode import example, result
from support import DECKS, RPM, beam_u, omegas, report, run_deck, solved

SINGLE = {"gyro": {"model": "single_mode"}}
RATE_AT_UNIT_KAPPA = math.sqrt(30e6 * 0.0625**2 / 12 / (0.283775 / 386.08858) / 10**4)
# kappa, a0 at infinite speed, a1, q2, q3, q4, F
EXACT = {
    ("cosine", 1): (
        13.4240077,
        3.00129081,
        1.0006454,
        2.0006454,
        0.0773708407,
        0.00608616177,
        -12.0301335,
    ),
    ("cosine", 0.5): (
        14.6409273,
        3.07993313,
        1.03996656,
        2.03996656,
        0.0761385611,
        0.00591390027,
        -12.6691379,
    ),
    ("shrouded", 1): (980.0, 15.188, 7.094, 8.094, 0.23570226, 0.0825454545, -2.06239478),
    ("shrouded", 0.5): (
        409.5,
        14.7045714,
        6.85228571,
        7.85228571,
        0.208091424,
        0.074961039,
        1.26807816,
    ),
}


@pytest.mark.parametrize(("shape", "taper"), EXACT)
def test_uniform_tapered_and_shrouded_blades(shape, taper):
    deck = example({"thickness": [0.0625, 0.0625 * taper]}, shape=shape)
    found, (kappa, *rest) = result(deck)["coefficients"], EXACT[shape, taper]
    names = ("a0_limit", "a1", "q2", "q3", "q4", "F")
    assert [found[name] for name in names] == pytest.approx(rest, rel=1e-7)
    assert found["q1"] == pytest.approx(1, abs=1e-14)
    assert found["F1"] == pytest.approx(4 * found["F"], rel=1e-14)  # -4 F tan(-45 degrees)
    # A tapered solid's stiffness is a table, linear between its stations.
    tolerance = 1e-7 if taper == 1 else 2e-5
    assert (found["frequency"] / RATE_AT_UNIT_KAPPA) ** 2 == pytest.approx(kappa, rel=tolerance)


@pytest.mark.parametrize(("hub", "beta"), [(0, 20), (1.384, -45), (3, 70)])
def test_equation_16_as_printed(hub, beta):
    deck = beam_u(radius=[hub, hub + 1], twist=90 - beta) | SINGLE
    found = result(deck)["coefficients"]
    sin, cos = math.sin(math.radians(beta)), math.cos(math.radians(beta))
    printed = {
        "frequency": math.sqrt(13.42),
        "a0_limit": 1.2619 + 1.6173 * hub - cos**2,
        "a1": -0.369 + 0.5 * cos**2 + 0.809 * hub,
        "q1": -2 * sin * cos,
        "q2": 0.631 + 0.5 * cos**2 + 0.809 * hub,
        "q3": -1.094 * sin,
        "q4": 0.608,
        "F": -cos * (0.5921 + 0.801 * hub),
    }
    assert {name: found[name] for name in printed} == pytest.approx(printed, rel=2e-3)


def test_a_tip_mass_is_in_every_integral():
    found = result(beam_u(mass=1e-12, tip_mass=2.0, ei_lag=None) | SINGLE)["coefficients"]
    shortening = math.pi**2 / 8
    assert found["frequency"] ** 2 == pytest.approx(math.pi**4 / 32 / 2)
    assert (found["a0_limit"], found["q3"]) == pytest.approx((shortening, -shortening))
    assert (found["q4"], found["F1"]) == pytest.approx((shortening**2 / 2, 2))
    assert (found["setting_angle"], found["q1"], found["F"]) == (90, 0, 0)


def test_a0_bounds_the_true_frequency_from_above():
    deck = beam_u(3.0, ei_lag=1e6, twist=40, radius=[0.5, 1.5])
    true = min(omegas(solved("modes", deck)["cases"][0]).values())
    assert 1 < math.sqrt(result(deck | SINGLE)["cases"][0]["a0"]) * 3 / true < 1.05


def test_a_shape_that_suits_the_blade_badly_is_warned_of():
    deck = beam_u(radius=[0, 0.3, 0.3, 1], ei_flap=[20, 20, 1, 1], ei_lag=None)
    true = omegas(solved("modes", deck)["cases"][0])["flap 1"]
    excess = result(deck | SINGLE)["coefficients"]["frequency"] / true - 1
    stated = re.search(r"(\d+)% too high", run_deck("gyro", deck | SINGLE).stderr)
    assert int(stated[1]) / 100 == pytest.approx(excess, abs=0.03)
    assert run_deck("gyro", beam_u() | SINGLE).stderr == ""


def test_pitch_turns_the_setting_angle_in_the_decks_own_sense():
    def angles(sense):
        deck = beam_u(rotor={"pitch": [0, 20], "twist_sense": sense}, twist=10) | SINGLE
        return [case["coefficients"]["setting_angle"] for case in result(deck)["cases"]]

    assert angles("nose_up") == pytest.approx([80, 60])
    assert angles("feather") == pytest.approx([100, 120])


def test_a_flap_only_blade_ignores_pitch():
    deck = beam_u(rotor={"pitch": 30}, ei_lag=None) | SINGLE
    assert result(deck)["coefficients"]["setting_angle"] == 90


def test_a_pretwisted_blade_takes_its_mean_angle_and_says_so():
    data = result(example({"setting_angle": [-45, -15]}))
    centre_of_bending = 1 / 2 - 2 / math.pi**2
    expected = -45 + 30 * centre_of_bending
    assert data["coefficients"]["setting_angle"] == pytest.approx(expected)
    assert any("Pretwist is left out" in note for note in data["notes"])


def test_given_coefficients_replace_the_blades_own():
    data = result(example({"setting_angle": 30}, coefficients={"a0": 2, "q2": 5, "F": 3}))
    found = data["coefficients"]
    assert (data["cases"][0]["a0"], found["q2"], found["F"]) == (2, 5, 3)
    assert found["F1"] == pytest.approx(-12 * math.tan(math.radians(30)))
    assert found["q1"] == pytest.approx(-math.sqrt(3) / 2)


@given(size=st.floats(0.01, 100), stiffness=st.floats(1e-3, 1e9))
def test_coefficients_scale_with_length_and_stiffness(size, stiffness):
    def coefficients(size, stiffness):
        blade = {"radius": [0.3 * size, size], "mass": [2, 1], "twist": 25}
        return result(beam_u(ei_flap=stiffness, **blade) | SINGLE)["coefficients"]

    unit, scaled = coefficients(1, 1), coefficients(size, stiffness)
    factors = {"q3": 1 / size, "q4": size**-2, "F": size, "F1": size}
    factors["frequency"] = math.sqrt(stiffness) / size**2
    assert scaled == pytest.approx({k: v * factors.get(k, 1) for k, v in unit.items()}, rel=1e-9)


def test_a_layup_runs_and_its_report_names_what_is_left_out():
    args = DECKS / "small-turbine.yaml", "--set", "gyro.model=single_mode"
    (verdict,) = solved("gyro", *args)["cases"][0]["verdicts"]
    assert verdict["precession_ratio"] == pytest.approx(1.5 * RPM / 240)
    assert "NOT IN THIS METHOD: TORSION" in report("gyro", *args)


def test_the_shipped_point_mass_on_a_spring():
    """In the cosine shape the spring is pi^4 EI / 32 L^3, and the tip draws in pi^2 u^2 / 16 L."""
    found = solved("gyro", DECKS / "point-mass.yaml", "--set", "gyro.chart=null")["coefficients"]
    assert found["frequency"] == pytest.approx((math.pi**4 * 100 / (32 * 0.5**3)) ** 0.5, rel=1e-6)
    assert found["a0_limit"] == pytest.approx(math.pi**2 / 8 - 0.5, rel=1e-6)
