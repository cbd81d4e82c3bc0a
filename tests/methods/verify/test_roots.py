"""A lag hinge alone, and a clamp that yields: each method takes such a root or refuses it."""

import numpy as np
import pytest
from scipy.optimize import brentq
from support import beam_u, omegas, refused, report, solved

LAG_HINGE = {
    "units": "si",
    "rotor": {"rpm": 2100, "lag_hinge": True},
    "blade": {"radius": [0.09, 0.78], "mass": 0.27, "ei_flap": 22, "ei_lag": 700},
}
SPRINGS = {"flap_spring": 2, "lag_spring": 20}


def on_a_spring(spring, ei):
    """The first frequency of a uniform beam of unit length and mass, pinned with a spring."""

    def determinant(k):
        c, s, ch, sh = np.cos(k), np.sin(k), np.cosh(k), np.sinh(k)
        return spring / ei * (1 + c * ch) - k * (s * ch - c * sh)

    return brentq(determinant, 0.01, 1.9) ** 2 * ei**0.5


@pytest.mark.parametrize("method", ["modes", "freq", "multipath"])
def test_a_lag_hinge_without_a_flap_hinge(method):
    modes = solved(method, LAG_HINGE, "--modes", 2)["cases"][0]["modes"]
    per_rev = {mode["name"]: mode["per_rev"] for mode in modes}
    assert per_rev == pytest.approx({"lag 1": 0.442, "flap 1": 1.187}, abs=5e-4)
    assert "CANTILEVER, LAG HINGE" in report(method, LAG_HINGE, "--modes", 1)


def test_intmat_refuses_a_lag_hinge_and_influence_has_no_need_of_it():
    assert "rotor.lag_hinge" in refused("intmat", LAG_HINGE)
    result = solved("influence", LAG_HINGE, "--modes", 1)
    assert result["cases"][0]["modes"][0]["per_rev"] == pytest.approx(1.187, abs=5e-4)
    assert result["warnings"] == []
    assert "LAG HINGE" in report("influence", LAG_HINGE, "--modes", 1)


@pytest.mark.parametrize("method", ["modes", "freq", "multipath", "intmat", "influence"])
def test_a_clamp_that_yields(method):
    found = omegas(solved(method, beam_u(0, SPRINGS), "--modes", 2)["cases"][0])
    assert found["flap 1"] == pytest.approx(on_a_spring(2, 1), rel=1e-6)
    if method != "influence":
        assert found["lag 1"] == pytest.approx(on_a_spring(20, 4), rel=1e-6)
    text = report(method, beam_u(0, SPRINGS), "--modes", 1)
    assert "FLAP SPRING" in text
    assert "LAG SPRING" in text
    assert "HINGED" not in text


def test_hunters_own_matrices_and_their_study_take_the_springs():
    deck = beam_u(0, {"flap_spring": 2}, ei_lag=None) | {"intmat": {"intervals": 10}}
    result = solved("intmat", deck, "--modes", 1, "--set", "intmat.study=blade")
    assert result["cases"][0]["modes"][0]["omega"] == pytest.approx(on_a_spring(2, 1), rel=1e-6)
    assert abs(result["cases"][0]["modes"][0]["error_percent"]) < 1e-3
    assert result["study"]["omega"][0] == pytest.approx(on_a_spring(2, 1), rel=1e-6)
    assert abs(result["study"]["rows"][-1]["error_percent"][0]) < 1e-3


def test_a_steady_load_turns_the_clamp_by_its_moment_over_the_spring():
    deck = beam_u(0, {"flap_spring": 2}) | {"influence": {"harmonics": [{"n": 0, "cos": 1}]}}
    steady = solved("influence", deck, "--modes", 1)["cases"][0]["harmonics"][0]
    assert steady["root"] == "cantilever"
    assert steady["hinge_angle_cos"] == pytest.approx(np.degrees(0.5 / 2))
    assert steady["deflection_cos"][-1] == pytest.approx(1 / 8 + 0.5 / 2, rel=1e-5)


@pytest.mark.parametrize("spring", [0.01, 1e12])
def test_all_five_agree_on_a_turning_blade_whose_clamp_yields(spring):
    rotor = {"flap_spring": spring, "lag_spring": spring, "pitch": 12}
    result = solved("verify", beam_u(5, rotor, radius=[0.1, 1], twist=[20, 0]), "--modes", 3)
    assert result["spread_percent"] < 0.002
    assert [list(group["skipped"]) for group in result["groups"]] == [["influence"], [], []]


@pytest.mark.parametrize(
    ("rotor", "words"), [({"lag_hinge": True}, "lag hinge"), (SPRINGS, "flap spring")]
)
def test_the_1978_arithmetic_says_that_it_clamps_the_root(rotor, words):
    assert words in " ".join(solved("freq", beam_u(0, rotor), "--original")["warnings"])
