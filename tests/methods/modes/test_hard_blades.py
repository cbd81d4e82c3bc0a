"""`modes` on the blades that trouble other solvers, and its invariances."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import RPM, beam_u, omegas, refused, report, run_deck, solved

from bladecli.historic import slender as fe
from bladecli.historic.slender import structure
from bladecli.model.blade import Blade
from bladecli.model.rotor import Rotor
from bladecli.rotor import state


def frequencies(deck, *args):
    return [mode["omega"] for mode in solved("modes", deck, *args)["cases"][0]["modes"]]


def rough(seed, stations=40):
    random = np.random.default_rng(seed)
    flap = 10 ** random.uniform(-1.5, 1.5, stations)
    return Blade(
        np.sort(random.uniform(0.1, 1.1, stations)),
        random.uniform(0.1, 5, stations),
        flap,
        flap * random.uniform(1, 30, stations),
        twist=random.uniform(0, 40, stations),
    )


@pytest.mark.parametrize("stations", [1001, 10001])
def test_the_number_of_stations_changes_nothing(stations):
    deck = beam_u(6, radius={"from": 0, "to": 1, "count": stations})
    assert frequencies(deck) == pytest.approx(frequencies(beam_u(6)), rel=1e-10)


@pytest.mark.parametrize("stiff", [1e10, 1e20])
def test_a_huge_stiffness_is_rigid(stiff):
    huge = beam_u(3, ei_lag=stiff, ea=stiff, gj=stiff, inertia_normal=0.1)
    for theory, error in (("slender", 1e-9), ("exact", 2e-7)):
        rigid = frequencies(beam_u(3, ei_lag=None), "--theory", theory)
        assert frequencies(huge, "--theory", theory) == pytest.approx(rigid, rel=error)
    assert solved("moments", huge)["cases"][0]["tension"][0] == pytest.approx(4.5)


def test_a_rigid_root_is_a_hub():
    stepped = beam_u(6, radius=[0, 1, 1, 2], ei_flap=[1e10, 1e10, 1, 1], ei_lag=None)
    assert frequencies(stepped)[:3] == pytest.approx([10.4439, 32.0272, 72.9863], abs=6e-5)


def test_stations_a_hair_apart_are_a_step():
    table = {"mass": [5, 5, 1, 1], "ei_flap": [100, 100, 1, 1]}
    hair, step = (beam_u(6, radius=[0, 0.3, 0.3 + gap, 1], **table) for gap in (1e-13, 0))
    assert frequencies(hair) == pytest.approx(frequencies(step), rel=1e-10)


def test_a_short_flexure_is_a_hinge_with_a_spring():
    flexure = beam_u(4, radius=[0, 1e-8, 1e-8, 1], ei_flap=[2e-8, 2e-8, 1, 1], ei_lag=None)
    hinge = beam_u(4, {"root": "hinged", "flap_spring": 2}, ei_lag=None)
    assert frequencies(flexure) == pytest.approx(frequencies(hinge), rel=1e-7)


def test_equal_frequencies_stay_pure_flap_and_pure_lag():
    modes = solved("modes", beam_u(ei_lag=1, twist=[30, 0]), "--modes", 3)["cases"][0]["modes"]
    assert [mode["name"] for mode in modes] == ["flap 1", "lag 1", "flap 2"]
    assert [mode["shape"]["flap"][-1] for mode in modes] == pytest.approx([1, 0, 1], abs=1e-9)
    assert [mode["shape"]["lag"][-1] for mode in modes] == pytest.approx([0, 1, 0], abs=1e-9)


def test_the_first_shape_is_the_textbook_one():
    shape = solved("modes", beam_u())["cases"][0]["modes"][0]["shape"]
    x = 1.8751040687 * np.array(shape["radius"])
    exact = np.cosh(x) - np.cos(x) - 0.7340955138 * (np.sinh(x) - np.sin(x))
    assert shape["flap"] == pytest.approx(exact / 2, abs=1e-9)


def test_a_nose_up_blade_bends_up_and_back():
    """It gives way along the normal of its chord, which leans toward the trailing edge."""
    for sense, sign in (("nose_up", 1), ("feather", -1)):
        deck = beam_u(rotor={"pitch": 30, "twist_sense": sense})
        shape = solved("modes", deck)["cases"][0]["modes"][0]["shape"]
        assert shape["lag"][-1] == pytest.approx(sign * np.tan(np.radians(30)), rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_error_estimate_covers_the_error(seed, monkeypatch):
    found = fe.converged(rough(seed), Rotor(), 0.0, [8.0], 5)[1][8.0]
    monkeypatch.setattr(structure, "TOLERANCE", 1e-8)
    exact = fe.converged(rough(seed), Rotor(), 0.0, [8.0], 5)[1][8.0]
    error = (found.omega / exact.omega - 1)[:5]
    assert 0 < error.max() < found.error[:5].max() < 2e-5


def test_a_result_that_has_not_converged_says_so(monkeypatch):
    monkeypatch.setattr(state, "_MOST_PASSES", 1)
    result = run_deck("modes", beam_u(1, ei_flap=2e-5, ei_lag=None), "--modes", 4)
    assert "have not converged" in result.stderr
    assert "HAVE NOT CONVERGED" in result.stdout
    string = beam_u(1, radius=[0.1, 1], ei_flap=1e-22, twist=[12, 0])
    assert "not converge" in refused("modes", string, "--theory", "slender", status=3)


def test_cubic_elements_converge_with_the_fourth_power():
    blade = Blade(np.array([0.0, 1.0]), np.ones(2), np.ones(2))
    structures = (fe.equal_elements(blade, Rotor(), 0.0, n, blade.radius) for n in (8, 16))
    coarse, fine = (s.solve(0.0, 2).omega[1] / 4.694091132974**2 - 1 for s in structures)
    assert coarse / fine == pytest.approx(16, rel=0.03)


def test_modes_that_do_not_exist_are_not_printed():
    result = run_deck("modes", beam_u(mass=0, tip_mass=1), "--format", "csv")
    assert "Only 2 of the 6 modes" in result.stderr
    assert len(result.stdout.splitlines()) == 3


def test_a_diverging_blade_is_reported():
    """Flat to the shaft, the propeller moment overcomes GJ at a speed of pi / 2."""
    blade = {"gj": 1, "inertia_normal": 1, "rotor": {"pitch": 90}}
    assert "statically unstable past 95 %" in refused("modes", beam_u(1.6, **blade), status=3)
    assert "mainly in torsion" in refused("modes", beam_u(9, **blade), status=3)
    found = omegas(solved("modes", beam_u(1.5, **blade), "--theory", "slender")["cases"][0])
    assert found["torsion 1"] == pytest.approx((np.pi**2 / 4 - 2.25) ** 0.5, rel=1e-9)


def test_a_teetering_rotor_says_which_modes_these_are():
    assert "ANTISYMMETRIC" in report("modes", beam_u(3, {"root": "teetering"}))


def test_two_equal_paths_on_the_axis_are_one_beam():
    whole = {"mass": 2, "ei_flap": 2, "ei_lag": 8, "gj": 1, "ea": 4e3, "inertia_normal": 0.02}
    half = {"radius": [0, 0.3]} | {key: value / 2 for key, value in whole.items()}
    rotor = {"pitch": 10, "precone": 5}
    forked = frequencies(beam_u(6, rotor, radius=[0.3, 1], paths=[half, half], **whole))
    assert forked == pytest.approx(frequencies(beam_u(6, rotor, **whole)), rel=1e-9)


@given(st.floats(0.01, 100), st.floats(0.01, 100), st.floats(1e-3, 1e9), st.floats(0, 10))
def test_similar_blades(length, mass, stiffness, speed):
    unit = (stiffness / mass / length**4) ** 0.5

    def deck(length, mass, stiffness, unit):
        return beam_u(
            speed * unit,
            radius=[0.1 * length, length],
            mass=[2 * mass, mass],
            ei_flap=stiffness,
            ei_lag=5 * stiffness,
            gj=2 * stiffness,
            twist=[25, 0],
            cg_offset=0.02 * length,
            inertia_normal=0.01 * mass * length**2,
            tip_mass=0.1 * mass * length,
        )

    scaled = np.array(frequencies(deck(length, mass, stiffness, unit))) / unit
    assert scaled == pytest.approx(frequencies(deck(1, 1, 1, 1)), rel=1e-8)


@given(st.floats(-180, 180))
def test_at_rest_pitch_changes_no_frequency(pitch):
    blade = {"twist": [30, 0], "gj": 2, "cg_offset": 0.03, "inertia_normal": 0.01}
    turned = frequencies(beam_u(rotor={"pitch": pitch}, **blade))
    assert turned == pytest.approx(frequencies(beam_u(**blade)), rel=1e-9)


def test_cases_run_through_speed_first():
    cases = solved("modes", beam_u(), "--rpm", f"0,{RPM}", "--pitch", "0:10:10")["cases"]
    assert [(case["rpm"], case["pitch"]) for case in cases] == [
        (0, 0),
        (RPM, 0),
        (0, 10),
        (RPM, 10),
    ]
