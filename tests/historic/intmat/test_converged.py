"""`intmat` against closed forms, other methods, and its own symmetries."""

import numpy as np
import pytest
from awkward_blades import AWKWARD
from hypothesis import given
from hypothesis import strategies as st
from rotating_beams import COMPUTED, WRIGHT_TIP_MASS
from support import RPM, beam_u, omegas, run_deck, solved


def frequencies(deck, *args, command="intmat", **options):
    data = solved(command, deck | ({"intmat": options} if options else {}), *args)
    return np.array([[mode["omega"] for mode in case["modes"]] for case in data["cases"]])


@pytest.mark.parametrize("beam", [b for b in COMPUTED if b.root == "cantilever"], ids=str)
def test_rotating_beams(beam):
    expected = np.array(beam.rows)[:, 1:]
    assert frequencies(beam.deck(), "--modes", 5) == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("options", [{}, {"intervals": 30}])
def test_tip_mass_is_in_the_tension(options):
    table = np.array(WRIGHT_TIP_MASS[::3])
    deck = beam_u(rotor={"rpm": (table[:, 0] * RPM).tolist()}, ei_lag=None, tip_mass=1)
    assert frequencies(deck, "--modes", 2, **options) == pytest.approx(table[:, 1:], rel=4e-4)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_blades_agree_with_finite_elements(name):
    deck = beam_u(6, {"pitch": 15}, **AWKWARD[name])
    expected = frequencies(deck, "--modes", 4, command="modes")
    assert frequencies(deck) == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize("name", ["point-masses", "steps"])
def test_equal_intervals_are_integrated_piecewise(name):
    deck = beam_u(6, {"pitch": 15}, **AWKWARD[name])
    expected = frequencies(deck, "--modes", 4, command="modes")
    assert frequencies(deck, intervals=90) == pytest.approx(expected, rel=1e-4)


def test_unequal_stations():
    deck = beam_u(6, radius=(np.linspace(0, 1, 21) ** 1.5).tolist(), ei_lag=None)
    case = solved("intmat", deck | {"intmat": {"intervals": "stations"}}, "--modes", 2)["cases"][0]
    assert case["modes"][0]["shape"]["radius"] == deck["blade"]["radius"]
    assert omegas(case) == pytest.approx({"flap 1": 7.3604, "flap 2": 26.8091}, rel=2e-5)


def test_the_station_count_does_not_matter():
    many = beam_u(6, radius={"from": 0, "to": 1, "count": 10001})
    assert frequencies(many) == pytest.approx(frequencies(beam_u(6)), rel=1e-7)


@pytest.mark.parametrize("solver", ["qr", "sweep"])
def test_equal_frequencies_stay_pure(solver):
    deck = beam_u(ei_lag=1, twist=[30, 0]) | {"intmat": {"solver": solver}}
    case = solved("intmat", deck)["cases"][0]
    expected = {"flap 1": 3.516015, "lag 1": 3.516015, "flap 2": 22.03449, "lag 2": 22.03449}
    assert list(omegas(case)) == list(expected)
    assert omegas(case) == pytest.approx(expected, rel=1e-6)
    assert np.abs(case["modes"][0]["shape"]["lag"]).max() < 1e-6
    assert case["orthogonality"] < 1e-5


def test_spin_softens_lag_once():
    found = omegas(solved("intmat", beam_u(6, ei_lag=1))["cases"][0])
    assert found["lag 1"] == pytest.approx(4.2632, abs=5e-5)


def test_a_nearly_rigid_lag_leaves_flap_alone():
    assert frequencies(beam_u(ei_lag=1e10))[0, 0] == pytest.approx(3.516015, rel=1e-6)


def test_sweeping_agrees_with_qr():
    deck = beam_u(5, {"pitch": 20}, twist=[25, 0])
    qr, sweep = (solved("intmat", deck | {"intmat": {"solver": s}}) for s in ("qr", "sweep"))
    for a, b in zip(qr["cases"][0]["modes"], sweep["cases"][0]["modes"], strict=True):
        assert (a["name"], a["omega"]) == (b["name"], pytest.approx(b["omega"], rel=1e-7))
        assert a["shape"]["lag"] == pytest.approx(b["shape"]["lag"], abs=1e-4)


def test_the_estimated_error_is_the_true_one():
    deck = beam_u(6, ei_lag=None) | {"intmat": {"degree": 2, "intervals": 10}}
    modes = solved("intmat", deck)["cases"][0]["modes"]
    for mode, exact in zip(modes, [7.3604, 26.8091, 66.6839, 126.1405], strict=True):
        assert mode["error_percent"] == pytest.approx(100 * (mode["omega"] / exact - 1), abs=2e-3)


def test_a_massless_beam_has_only_the_modes_of_its_tip_mass():
    deck = beam_u(mass=0, tip_mass=1)
    assert frequencies(deck)[0] == pytest.approx([3**0.5, 12**0.5], rel=1e-9)
    assert "give only 2" in run_deck("intmat", deck).stderr


@given(st.floats(-3, 3), st.floats(-6, 6), st.floats(-80, 80))
def test_scaling_and_mirroring(log_length, log_mass, pitch):
    length, mass = 10**log_length, 10**log_mass
    stiffness = mass * length**4
    scaled = {"radius": [0, length], "mass": mass, "ei_flap": stiffness, "ei_lag": 4 * stiffness}
    mirrored = frequencies(
        beam_u(4, {"pitch": -round(pitch)}, twist=[-20, 0], **scaled), intervals=8
    )
    plain = frequencies(beam_u(4, {"pitch": round(pitch)}, twist=[20, 0]), intervals=8)
    assert mirrored == pytest.approx(plain, rel=1e-8)
