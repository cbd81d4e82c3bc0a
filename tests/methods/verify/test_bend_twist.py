"""Bend-twist coupling in the methods without torsion, which bend under no torque."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import beam_u, omegas, solved

BENDING_METHODS = ["freq", "intmat", "influence"]
UNIFORM = {
    "units": "si",
    "blade": {
        "radius": [0.2, 2],
        "mass": 3,
        "ei_flap": 4000,
        "ei_lag": 40000,
        "gj": 1000,
        "inertia_normal": 0.01,
        "coupling_flap": 0.25,
    },
}
SOFTENED = 1 / (1 / 4000 + 0.25**2 / 1000)
FLAP_1 = 1.8751040687**2 * (SOFTENED / 3 / 1.8**4) ** 0.5


def frequencies(method, deck, *args):
    return list(omegas(solved(method, deck, "--modes", 3, *args)["cases"][0]).values())


@pytest.mark.parametrize("method", BENDING_METHODS)
def test_a_uniform_blade_has_the_closed_form(method):
    assert frequencies(method, UNIFORM)[0] == pytest.approx(FLAP_1, rel=1e-6)


@pytest.mark.parametrize(
    ("method", "option", "error"),
    [("intmat", "intervals=12", 1e-5), ("influence", "elements=40", 1e-3)],
)
def test_so_has_it_on_equal_stations(method, option, error):
    found = frequencies(method, UNIFORM, "--set", f"{method}.{option}")[0]
    assert found == pytest.approx(FLAP_1, rel=error)


def test_a_tip_load_bends_it_by_the_compliance_under_no_torque():
    curves = solved("influence", UNIFORM | {"influence": {"point_loads": 10}})["cases"][0]
    arm = 0.95 * 1.8
    found = curves["point_loads"][0]["deflection_under_load"][-1]
    assert found == pytest.approx(10 * arm**3 / 3 / SOFTENED, rel=1e-5)


@pytest.mark.parametrize("method", BENDING_METHODS)
def test_the_compliance_holds_between_stations(method):
    """The coupling passes through zero between two stations, where the ends know nothing of it."""
    deck = beam_u(4, ei_lag=None, ei_flap=[3, 1], gj=[1, 0.2], coupling_flap=[0.6, -0.6])
    deck["blade"]["inertia_normal"] = 1e-3
    r = np.linspace(0, 1, 301)
    stiffness = 1 / (1 / (3 - 2 * r) + (0.6 - 1.2 * r) ** 2 / (1 - 0.8 * r))
    table = beam_u(4, ei_lag=None, radius=r.tolist(), ei_flap=stiffness.tolist())
    assert frequencies(method, deck) == pytest.approx(frequencies("modes", table), rel=2e-5)


@pytest.mark.parametrize("method", ["multipath", "modes"])
def test_methods_with_torsion_approach_them_as_its_inertia_vanishes(method):
    def gap(inertia):
        deck = beam_u(3, {"pitch": 10}, gj=0.5, inertia_normal=inertia, twist=[15, 0], ei_cross=0.4)
        deck["blade"] |= {"coupling_flap": [0.4, 0.1], "coupling_lag": [-0.1, 0.2]}
        return np.abs(np.divide(frequencies(method, deck), frequencies("freq", deck)) - 1).max()

    assert gap(1e-4) > 1e-4
    assert gap(1e-8) < 1e-6


COUPLINGS = st.lists(st.floats(-0.8, 0.8), min_size=4, max_size=4)


@settings(max_examples=4)
@given(COUPLINGS, COUPLINGS, st.floats(0, 6))
def test_every_method_agrees_on_any_coupling(flap, lag, speed):
    deck = beam_u(speed, radius=[0.1, 0.4, 0.4, 1], gj=[2, 1, 0.3, 0.2], twist=[20, 9, 9, 0])
    deck["blade"] |= {"coupling_flap": flap, "coupling_lag": lag, "inertia_normal": 1e-3}
    assert solved("verify", deck, "--modes", 3)["spread_percent"] < 0.002


@pytest.mark.parametrize("method", BENDING_METHODS)
def test_torsion_is_named_as_left_out(method):
    deck = beam_u(10, gj=0.5, inertia_normal=1e-3, coupling_flap=0.5, tension_radius=0.1)
    assert "torsion" in solved(method, deck, "--modes", 1)["notes"][-1]


def test_the_1978_arithmetic_says_what_it_drops():
    result = solved("freq", UNIFORM, "--original")
    assert "left out: bend-twist coupling" in " ".join(result["warnings"])
    assert "not in this method: torsion" in " ".join(result["notes"])
