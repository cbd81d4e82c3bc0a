"""Root springs, a lone lag hinge and bend-twist coupling, in both of gyro's models."""

import math

import pytest
from pytest import approx
from solid_decks import precessing
from support import beam_u, omegas, refused, solved

SINGLE = {"gyro": {"model": "single_mode"}}
COUPLED = {"gj": 0.5, "coupling_flap": 0.4, "inertia_normal": 1e-4}
COMPLIANCE = 1 + 0.4**2 / 0.5


def test_the_single_mode_bends_as_a_blade_that_is_free_to_twist():
    plain, coupled = (
        solved("gyro", beam_u(1.0, **more) | SINGLE)["coefficients"] for more in ({}, COUPLED)
    )
    assert coupled["frequency"] == approx(plain["frequency"] / COMPLIANCE**0.5, rel=1e-12)


def test_the_static_deflection_holds_the_coupling_and_the_springs():
    deck = beam_u(0.0, {"flap_spring": 5, "lag_spring": 8}, **COUPLED)
    (static,) = solved("gyro", deck)["static"]
    assert static["flap_per_flap_force"] == approx(COMPLIANCE / 3 + 1 / 5, rel=1e-9)
    assert static["lag_per_lag_force"] == approx(1 / 12 + 1 / 8, rel=1e-9)


@pytest.mark.parametrize("rotor", [{"flap_spring": 5}, {"lag_spring": 5}, {"lag_hinge": True}])
def test_the_single_mode_refuses_a_root_that_turns(rotor):
    message = refused("gyro", beam_u(1.0, rotor) | SINGLE)
    assert f"rotor.{next(iter(rotor))}: the single mode's shapes are clamped" in message


def test_a_clamp_that_yields_is_a_hinge_with_that_spring():
    springs, gyro = {"flap_spring": 5, "lag_spring": 8}, {"gyro": {"precession_ratio": 0.05}}
    hinges = springs | {"root": "hinged", "lag_hinge": True}
    clamp, hinged = (precessing(beam_u(1.0, rotor) | gyro) for rotor in (springs, hinges))
    assert clamp == hinged
    assert clamp["harmonics"][0]["root_flap_moment"] > 0


def test_a_lone_lag_hinge_carries_no_lag_moment_but_the_whole_flap_moment():
    rigid = {"radius": [0.2, 1.2], "ei_flap": 1e8, "ei_lag": 1e8}
    deck = beam_u(3.0, {"lag_hinge": True}, **rigid) | {"gyro": {"precession_rate": 0.002}}
    (case,) = solved("gyro", deck)["cases"]
    assert omegas(case)["lag 1"] == approx(3.0 * math.sqrt(1.5 * 0.2), rel=1e-7)
    once, twice = case["precessions"][0]["harmonics"]
    assert once["root_flap_moment"] == approx(2 * 3.0 * 0.002 * (1 / 3 + 0.2 / 2), rel=1e-6)
    assert twice["tip_lag"] > 0 == twice["root_lag_moment"]
