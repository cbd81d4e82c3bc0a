"""The classic problems. Figures without a formula beside them are from separate calculations of
each problem's own equations."""

import numpy as np
import pytest
from classic_rotors import (
    AIRFRAME,
    coleman_roots,
    flap_lag,
    flapping,
    fluttering_blade,
    goland_wing,
    on_the_ground,
    plate_in_water,
    windmilling,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import RPM

import bladecli


def stability(deck, *settings):
    return bladecli.stability(bladecli.load(deck, settings))


def named(case, *names):
    found = {mode.name: mode for mode in case.modes}
    return [x for name in names for x in (found[name].hz, found[name].damping_ratio)]


def bands(result):
    return [onset.point.case.rpm for onset in result.onsets]


@given(st.integers(3, 7), st.floats(5, 40), st.floats(0, 5000))
def test_ground_resonance_is_colemans(blades, speed, damper):
    result = stability(on_the_ground(blades=blades, rpm=speed * RPM, lag_damper=damper))
    found = np.array([mode.root for mode in result.cases[0].modes])
    expected = coleman_roots(blades, speed, damper)
    for root in expected[expected.imag >= 0]:
        assert np.abs(found - root).min() < 1e-4 * abs(root) + 1e-4 * speed
    assert result.stable == (expected.real.max() < 1e-6)


def test_the_regressing_mode_is_the_backward_one():
    case = stability(on_the_ground()).cases[0]
    expected = [2.9506, 0.01777, 5.7638, 0.07542]
    assert named(case, "lag 1 backward", "lag 1 forward") == approx(expected, rel=5e-4)


def test_a_band_between_two_stable_cases_fails():
    result = stability(on_the_ground(rpm=[150, 350], lag_damper=2000))
    assert [case.verdict for case in result.cases] == ["stable"] * 2
    assert (result.verdict, bands(result)) == ("failed", approx([212.95, 309.64], rel=1e-4))


def test_a_band_far_narrower_than_the_steps_is_found():
    heavy = {name: (300 * m, 300 * k, c) for name, (m, k, c) in AIRFRAME.items()}
    found = bands(stability(on_the_ground(heavy, rpm=[20, 900], lag_damper=20)))
    assert len(found) == 4 and found[1] - found[0] < 15
    for rpm in found:
        below, above = (
            coleman_roots(4, (rpm + x) / RPM, 20, heavy).real.max() for x in (-0.2, 0.2)
        )
        assert below * above < 0


def test_one_damper_out_by_floquet():
    result = stability(on_the_ground(lag_damper=[0, 4067.5, 4067.5, 4067.5]))
    assert result.method == "floquet"
    assert result.least_damped[0].growth_rate == approx(0.322, rel=1e-3)


def test_floquet_meets_the_multi_blade_roots_as_the_dampers_become_equal():
    equal, near = (
        stability(on_the_ground(blades=3, lag_damper=[3e3, 3e3, x])) for x in (3e3, 3000.01)
    )
    assert (equal.method, near.method) == ("multi-blade", "floquet")
    roots = [{mode.name: mode.root for mode in each.cases[0].modes} for each in (equal, near)]
    assert roots[1] == approx(roots[0], rel=1e-5)


def test_two_blades():
    result = stability(on_the_ground(blades=2, lag_damper=500, rpm=[250, 300, 350]))
    rates = sorted(mode.growth_rate for mode in result.cases[1].modes)
    assert rates == approx([-4.037, -3.127, -0.2305, 0.02674], rel=1e-3)
    assert bands(result) == approx([270.61, 310.16], rel=1e-4)


@pytest.mark.parametrize(
    "rotor, name", [({}, "flap 1"), ({"root": "teetering", "blades": 2}, "teeter")]
)
def test_flap_damping_is_a_sixteenth_of_the_lock_number(rotor, name):
    case = stability(flapping(**rotor)).cases[0]
    assert named(case, name) == approx([6 * 0.75**0.5, 8 / 16], rel=1e-4)


def test_unsteady_air_and_a_flap_damper():
    case = stability(flapping(), "stability=null").cases[0]
    assert named(case, "flap 1") == approx([5.6753, 0.479], rel=2e-4)
    critical = 2 * 360 / RPM * 3.94832813 * 5**3 / 3
    case = stability(flapping(flap_damper=0.1 * critical)).cases[0]
    assert named(case, "flap 1")[1] == approx(0.6, rel=1e-4)


def test_flap_lag_in_hover():
    result = stability(flap_lag([0, 16]))
    assert named(result.cases[0], "lag 1") == approx([6.9282, 0.0008615], rel=1e-4)
    assert named(result.cases[1], "flap 1") == approx([6.6415, 0.2719], rel=3e-4)
    assert named(result.cases[1], "lag 1") == approx([6.945, -0.001287], rel=0.01)
    assert [onset.point.case.pitch for onset in result.onsets] == approx([11.03], rel=2e-3)


@pytest.mark.parametrize(
    "stiffness, expected",
    [(8e5, [4.4551, 0.01129, 7.2163, 0.0463]), (2e5, [1.6912, -0.04582, 4.4524, 0.1033])],
)
def test_whirl_flutter(stiffness, expected):
    modes = stability(windmilling(stiffness)).cases[0].modes
    assert [mode.whirl for mode in modes] == ["backward", "forward"]
    assert [x for m in modes for x in (m.hz, m.damping_ratio)] == approx(expected, rel=1e-3)


def test_golands_wing_flutters_and_then_diverges():
    result = stability(goland_wing([-100, -300]))
    expected = [8.1985, 0.1648, 13.123, 0.07213]
    assert named(result.cases[0], "flap 1", "torsion 1") == approx(expected, rel=5e-4)
    assert [onset.kind for onset in result.onsets] == ["flutter", "divergence"]
    assert [onset.point.flow for onset in result.onsets] == approx([-137.33, -252.28], rel=5e-4)
    assert 2 * np.pi * result.onsets[0].hz == approx(69.346, rel=5e-4)


def test_a_turning_blade_flutters():
    result = stability(fluttering_blade([265, 417]))
    expected = [14.818, 0.07302, 25.944, 0.09016]
    assert named(result.cases[0], "flap 2", "torsion 1") == approx(expected, rel=2e-4)
    assert [*bands(result), result.onsets[0].hz] == approx([380.19, 15.472], rel=2e-4)


@pytest.mark.parametrize("method", [bladecli.stability, bladecli.modes])
def test_added_mass(method):
    water = 1000 * np.pi * 0.05**2
    flap = (
        np.array([1.875104, 4.694091]) ** 2 * (112 / (3.14 + water) / 0.5**4) ** 0.5 / (2 * np.pi)
    )
    torsion = (172.8 / (0.002616667 + water * 0.1**2 / 32)) ** 0.5 / (4 * 0.5)
    found = method(bladecli.load(plate_in_water())).cases[0].modes
    assert [mode.hz for mode in found[:3]] == approx([*flap, torsion], rel=1e-5)
