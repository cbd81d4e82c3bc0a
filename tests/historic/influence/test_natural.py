"""The frequencies of `influence`."""

import numpy as np
import pytest
from awkward_blades import AWKWARD
from rotating_beams import COMPUTED, WRIGHT_TIP_MASS
from support import RPM, beam_u, solved


def frequencies(deck, *args, command="influence", key="modes"):
    cases = solved(command, deck, *args)["cases"]
    return np.array([[mode["omega"] for mode in case[key]] for case in cases])


@pytest.mark.parametrize("beam", COMPUTED, ids=str)
def test_rotating_beams(beam):
    table = np.array(beam.rows[::2])
    speeds = " ".join(map(str, table[:, 0] * RPM))
    found = frequencies(beam.deck(), "--modes", 5, "--rpm", speeds)
    assert found == pytest.approx(table[:, 1:], rel=2e-5)


def test_tip_mass_is_in_the_tension():
    table = np.array(WRIGHT_TIP_MASS[::6])
    deck = beam_u(rotor={"rpm": (table[:, 0] * RPM).tolist()}, tip_mass=1)
    assert frequencies(deck, "--modes", 2) == pytest.approx(table[:, 1:], rel=4e-4)


@pytest.mark.parametrize("rotor", [{}, {"root": "hinged", "flap_spring": 2}], ids=str)
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_blades_agree_with_finite_elements(name, rotor):
    deck = beam_u(6, rotor, **AWKWARD[name] | {"ei_lag": None, "ei_cross": None})
    expected = frequencies(deck, "--modes", 3, command="modes")
    assert frequencies(deck, "--modes", 3) == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize(
    ("root", "exact"), [("cantilever", [26.8091, 66.6839]), ("hinged", [21.5944, 56.0099])]
)
def test_second_order_convergence_and_its_estimate(root, exact):
    errors = []
    for elements in (20, 40):
        deck = beam_u(6, {"root": root}) | {"influence": {"elements": elements}}
        modes = solved("influence", deck)["cases"][0]["modes"][1:3]
        errors.append(100 * (np.array([mode["omega"] for mode in modes]) / exact - 1))
        assert [mode["error_percent"] for mode in modes] == pytest.approx(errors[-1], abs=0.01)
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.2)


def test_the_station_count_does_not_matter():
    many = beam_u(6, radius={"from": 0, "to": 1, "count": 10001})
    assert frequencies(many) == pytest.approx(frequencies(beam_u(6)), rel=1e-7)


def test_a_rigid_blade_on_a_spring():
    deck = beam_u(2, {"root": "hinged", "flap_spring": 5}, radius=[0.5, 1.5], ei_flap=1e10)
    expected = (2**2 * (1 + 1.5 * 0.5) + 3 * 5) ** 0.5
    assert frequencies(deck, "--modes", 2)[0, 0] == pytest.approx(expected, rel=1e-7)


def test_a_mode_that_is_confined_to_the_root():
    """The highest of the modes that are searched for resonance hardly move the tip."""
    blade = {"radius": [0, 0.1, 0.1, 1], "mass": [1e4, 1e4, 1, 1], "ei_flap": [1, 1, 1e4, 1e4]}
    deck = beam_u(1, ei_lag=None, **blade) | {"influence": {"weight": True}}
    expected = frequencies(deck, "--modes", 4, command="modes")
    assert frequencies(deck) == pytest.approx(expected, rel=3e-5)


def test_a_hinged_blade_that_barely_turns():
    found = frequencies(beam_u(1e-6, {"root": "hinged"}), "--modes", 2)[0]
    assert found == pytest.approx([1e-6, 15.4182], rel=1e-5)


def test_a_teetering_blade_has_both_families():
    deck = beam_u(6, {"root": "teetering"})
    assert frequencies(deck)[0, :2] == pytest.approx([6, 21.5944], rel=1e-5)
    collective = frequencies(deck, key="cantilever_modes")
    assert collective[0, :2] == pytest.approx([7.3604, 26.8091], rel=1e-5)


def test_shapes_are_those_of_the_uniform_cantilever():
    modes = solved("influence", beam_u())["cases"][0]["modes"]
    printed = [[0.12774, 0.45977, 0.92227, 1.45096], [-0.60211, -1.36694, -1.17895, 0.14007]]
    shapes = [2 * np.array(mode["shape"]["flap"][4:20:4]) for mode in modes[:2]]
    assert shapes == pytest.approx(np.array(printed), abs=1e-5)
