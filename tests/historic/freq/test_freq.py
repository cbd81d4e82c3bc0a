"""Rayleigh's iteration on hard blades, against published values and the finite elements."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rotating_beams import COMPUTED, WRIGHT, WRIGHT_TIP_MASS
from static_blades import off
from support import RPM, beam_u, omegas, refused, run_deck, solved

BOTH = {"root": "hinged", "lag_hinge": True}
SPRUNG = BOTH | {"flap_spring": 2, "lag_spring": 1e-6, "precone": 10}
STEP = {"radius": [0, 0.1, 0.1, 1], "mass": [0, 0, 1, 1], "twist": 10}
HARD = {
    "close": beam_u(ei_lag=1 + 1e-6, twist=20),
    "rigid in lag": beam_u(3, ei_lag=1e10, twist=[30, 0]),
    "free hinges": beam_u(0, BOTH),
    "hinges at the centre": beam_u(6, BOTH, twist=[30, 0]),
    "sprung and coned": beam_u(6, SPRUNG, radius=[0.1, 1], ei_cross=0.5),
    "rigid on hinges": beam_u(1, BOTH, radius=[0.1, 1], ei_flap=1e10, ei_lag=4e10),
    "on a flexure": beam_u(2, **STEP, ei_flap=[1, 1, 1e10, 1e10], ei_lag=[2, 2, 2e10, 2e10]),
    "principal axes that swap": beam_u(2, ei_flap=[2, 1], ei_lag=[1, 2.7], ei_cross=0.3, twist=9),
    "nearly a string": beam_u(1000),
    "to a point": beam_u(2, mass=[1, 0], ei_flap=[1, 1e-10], ei_lag=[3, 1e-9]),
    "point masses": beam_u(4, point_masses=[[0, 2], [0.31, 0.5]], tip_mass=0.1, twist=[40, 0]),
}


def table(command, deck, count):
    cases = solved(command, deck, "--modes", count)["cases"]
    return np.array([[mode["omega"] for mode in case["modes"]] for case in cases])


@pytest.mark.parametrize(("rows", "tip_mass"), [(WRIGHT, 0), (WRIGHT_TIP_MASS, 1)])
def test_published_rotating_cantilevers(rows, tip_mass):
    speeds, *expected = np.array(rows[::3]).T
    deck = beam_u(rotor={"rpm": (speeds * RPM).tolist()}, ei_lag=None, tip_mass=tip_mass)
    assert off(table("freq", deck, len(expected)).T / expected, 1) < 4e-4


@pytest.mark.parametrize("beam", COMPUTED[2::3], ids=str)
def test_computed_rotating_beams(beam):
    assert off(table("freq", beam.deck(), 5), np.array(beam.rows)[:, 1:]) < 6e-5


@pytest.mark.parametrize("name", HARD)
def test_hard_blades_agree_with_the_finite_elements(name):
    deck = HARD[name] | {"theory": "slender"}
    ours, theirs = (solved(c, deck, "--modes", 5)["cases"][0] for c in ("freq", "modes"))
    assert omegas(ours) == pytest.approx(omegas(theirs), rel=1e-8)
    for one, other in zip(ours["modes"], theirs["modes"], strict=True):
        for plane in ("flap", "lag"):
            assert off(one["shape"][plane], other["shape"][plane]) < 1e-4


def test_equal_frequencies_stay_pure_flap_and_pure_lag():
    modes = solved("freq", beam_u(ei_lag=1, twist=[50, 0]), "--modes", 3)["cases"][0]["modes"]
    assert [mode["name"] for mode in modes] == ["flap 1", "lag 1", "flap 2"]
    assert not any(modes[0]["shape"]["lag"] + modes[1]["shape"]["flap"] + modes[2]["shape"]["lag"])


def test_spin_softens_lag_once():
    found = omegas(solved("freq", beam_u(6, ei_lag=1))["cases"][0])
    assert found["lag 1"] ** 2 == pytest.approx(found["flap 1"] ** 2 - 36, rel=1e-11)
    assert found["lag 1"] == pytest.approx(4.2632, abs=5e-5)


def test_sixty_modes():
    found = table("freq", beam_u(ei_lag=None), 60)[0]
    assert off(found[9:] / ((np.arange(10, 61) - 0.5) * np.pi) ** 2, 1) < 1e-9


def test_a_light_beam_has_only_the_modes_of_its_masses():
    result = run_deck("freq", beam_u(mass=0, tip_mass=3))
    assert "Only 2 of the 4 modes" in result.stderr
    assert table("freq", beam_u(mass=0, tip_mass=3), 4)[0] == pytest.approx([1, 2], rel=1e-12)
    assert "at the root" in refused("freq", beam_u(mass=0, point_masses=[[0, 1]]), status=3)


def test_a_coned_blade_on_a_central_lag_hinge_diverges():
    assert "statically unstable" in refused("freq", beam_u(6, BOTH | {"precone": 10}), status=3)


def test_too_many_modes_for_the_stations_are_refused():
    deck = beam_u(radius={"from": 0, "to": 1, "count": 20_000})
    assert "modes or fewer" in refused("freq", deck, "--modes", 200, status=3)


@given(st.floats(-3, 3), st.floats(-6, 6), st.floats(-6, 12), st.floats(0, 10))
def test_frequencies_scale_with_the_blade(length, mass, stiffness, speed):
    def blade(r, m, ei, speed):
        table = {"radius": [0.1 * r, r], "mass": [2 * m, m], "ei_flap": [3 * ei, ei]}
        return beam_u(speed, **table, ei_lag=7 * ei, twist=[30, 0])

    r, m, ei = 10**length, 10**mass, 10**stiffness
    unit = (ei / m / r**4) ** 0.5
    speed = min(speed, 1e7 / unit)
    found = table("freq", blade(r, m, ei, speed * unit), 3)
    assert off(found / unit / table("freq", blade(1, 1, 1, speed), 3), 1) < 1e-9
