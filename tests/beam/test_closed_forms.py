"""The exact beam against closed forms, and the ways in which it refuses."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from support import RPM, beam_u, omegas, refused, report, solved

EXACT = ("--theory", "exact")


def static(deck, *args, **loads):
    return solved("moments", deck | {"moments": loads}, *args)["cases"][0]


def at_tip(**load):
    return [{"radius": 1} | load]


def frequencies(deck, *args):
    return omegas(solved("modes", deck, *args)["cases"][0])


@pytest.mark.parametrize("load", [1, 5, 10])
def test_the_elastica(load):
    """Against shooting on angle'' = -P cos(angle). No theory is named."""

    def tip(moment):
        def rates(_, y):
            return [y[1], -load * math.cos(y[0]), math.sin(y[0]), 1 - math.cos(y[0])]

        return solve_ivp(rates, (0, 1), [0, moment, 0, 0], rtol=1e-10, atol=1e-12).y[:, -1]

    across, inward = tip(brentq(lambda m: tip(m)[1], 0.1, min(load, math.sqrt(2 * load))))[2:]
    result = solved(
        "moments", beam_u(ei_lag=None) | {"moments": {"point_loads": at_tip(flap=load)}}
    )
    case = result["cases"][0]
    assert result["theory"] == "exact"
    assert (case["flap"][-1], -case["axial"][-1]) == pytest.approx((across, inward), abs=1e-6)
    assert case["root"]["flap_moment"] == pytest.approx(load * (1 - inward), abs=1e-4)


def test_shear_adds_to_the_deflection():
    case = static(beam_u(ga_flap=20), point_loads=at_tip(flap=1e-4))
    assert case["flap"][-1] == pytest.approx(1e-4 * (1 / 3 + 1 / 20), rel=1e-8)


def test_torques_and_a_pull():
    deck = beam_u(gj=2, ea=500, rotor={"pitch_spring": 10})
    case = static(deck, torque_load=0.4, point_loads=at_tip(torque=0.3, axial=2))
    assert case["torque"] == pytest.approx([0.7, 0.3])
    assert case["torsion"] == pytest.approx([0.07, 0.07 + 0.3 / 2 + 0.4 / 4])
    assert (case["axial"][-1], case["tension"][0]) == pytest.approx((2 / 500, 2))


def test_tension_stiffens_torsion():
    case = static(beam_u(gj=2, tension_radius=0.1), point_loads=at_tip(torque=0.3, axial=50))
    assert case["torsion"][-1] == pytest.approx(0.3 / (2 + 50 * 0.1**2), rel=1e-8)


def test_a_load_behind_the_shear_centre_twists_the_nose_down():
    case = static(beam_u(gj=2, shear_offset=0.1), point_loads=at_tip(flap=1e-4))
    assert case["torsion"][-1] == pytest.approx(-1e-4 * 0.1 / 2, rel=1e-6)
    assert case["flap"][-1] == pytest.approx(1e-4 * (1 / 3 + 0.1**2 / 2), rel=1e-6)


def test_a_pull_off_the_tension_centre_bends_the_blade():
    case = static(beam_u(ea=1e3, tension_offset=0.05), point_loads=at_tip(axial=1e-4))
    assert case["lag_moment"][0] == pytest.approx(-1e-4 * 0.05, rel=1e-4)
    assert case["lag"][-1] == pytest.approx(-1e-4 * 0.05 / 4 / 2, rel=1e-4)


def test_a_swept_tip_twists_the_straight_part():
    deck = beam_u(radius=[0, 1, 1.3], sweep=[0, 0, 0.4], gj=2)
    case = static(deck, point_loads=[{"radius": 1.3, "flap": 1e-4}])
    straight = (1.3**3 - 0.3**3) / 3 + 0.4**2 / 2
    assert case["flap"][-1] == pytest.approx(1e-4 * (straight + 0.5**3 / 3), rel=1e-6)
    assert case["root"]["torque"] == pytest.approx(-1e-4 * 0.4, rel=1e-6)


def test_prebend_turns_with_the_pitch():
    bent = static(beam_u(3, {"pitch": 90}, prebend=[0, 0.1], ei_lag=1))
    swept = static(beam_u(3, sweep=[0, 0.1], ei_lag=1))
    assert bent["tension"] == pytest.approx(swept["tension"])
    assert bent["root"]["lag_shear"] == pytest.approx(9 * 0.05 * math.hypot(1, 0.1), rel=1e-6)


def test_a_hinged_blade_cones_until_it_is_in_balance():
    deck = beam_u(2, {"root": "hinged", "precone": 5}, ei_flap=1e9, ei_lag=None)
    angle = static(deck, *EXACT, point_loads=at_tip(flap=0.5))["hinge_angle"]["flap"]
    cone = math.radians(5)
    expected = brentq(lambda b: 0.5 * math.cos(b) - 4 / 6 * math.sin(2 * (b + cone)), 0, 0.6)
    assert angle == pytest.approx(math.degrees(expected), rel=1e-7)


def test_timoshenkos_cantilever():
    """Its frequency equation, with r^2 = J / m and s^2 = EI / GA."""
    r2, s2 = 0.002, 0.006

    def equation(b):
        root = math.sqrt((r2 - s2) ** 2 + 4 / b**2)
        alpha, beta = (b * math.sqrt((root + sign * (r2 + s2)) / 2) for sign in (-1, 1))
        mixed = b * (r2 + s2) / math.sqrt(1 - b**2 * r2 * s2) * math.sinh(alpha) * math.sin(beta)
        return 2 + (b**2 * (r2 - s2) ** 2 + 2) * math.cosh(alpha) * math.cos(beta) - mixed

    found = frequencies(beam_u(ei_lag=None, ga_flap=1 / s2, inertia_chord=r2), "--modes", 3)
    expected = [brentq(equation, *bracket) for bracket in ((2, 5), (15, 23), (40, 55))]
    assert list(found.values()) == pytest.approx(expected, rel=1e-7)


def test_coriolis_forces_join_lag_and_stretch():
    """A mass on a weightless beam: (kl - W^2 - w^2)(ka - W^2 - w^2) = 4 W^2 w^2."""
    speed, axial = 0.02, 3.1
    deck = beam_u(speed, mass=0, tip_mass=1, ei_flap=0.1, ei_lag=1, ea=axial)
    found = frequencies(deck, *EXACT, "--modes", 3)
    stretch = speed**2 / (axial - speed**2)
    tension = speed**2 * (1 + stretch)
    lag = 3 / (1 + stretch) ** 2 + 1.2 * tension / (1 + stretch)
    a, b = lag - speed**2, axial - speed**2
    expected = np.sqrt(np.sort(np.roots([1, -(a + b + 4 * speed**2), a * b])))
    assert sorted(found.values())[1:] == pytest.approx(expected, rel=1e-7)
    assert expected[0] < 0.997 * math.sqrt(a)


def test_a_free_blade():
    deck = beam_u(rotor={"root": "free"}, gj=0.01, inertia_normal=1e-8, ea=1e3)
    found = frequencies(deck, "--modes", 6)
    assert found["flap 1"] == pytest.approx(4.730041**2, rel=1e-6)
    assert found["lag 1"] == pytest.approx(2 * 4.730041**2, rel=1e-6)
    assert found["axial 1"] == pytest.approx(math.pi * 1e3**0.5, rel=1e-7)
    assert frequencies(beam_u(rotor={"root": "free"}, ei_lag=None))["flap 2"] == pytest.approx(
        7.853205**2, rel=1e-6
    )
    for command in ("moments", "campbell", "freq", "verify", "multipath", "gyro"):
        assert "rotor.root" in refused(command, deck)
    assert "only the exact beam" in refused("modes", deck, "--theory", "slender")


def test_a_pitch_spring_holds_a_rigid_blade():
    deck = beam_u(3, {"pitch_spring": 0.5}, inertia_normal=0.01, ei_flap=1e7, ei_lag=1e7)
    assert frequencies(deck)["torsion 1"] == pytest.approx(math.sqrt(0.5 / 0.01 + 9), rel=1e-7)


def test_a_point_mass_beyond_the_tip_is_a_body_on_a_rigid_arm():
    body = {"radius": 1, "mass": 1, "cg_outboard": 0.5}
    found = frequencies(beam_u(mass=0, ei_lag=None, point_masses=[body]), "--modes", 1)
    assert found["flap 1"] == pytest.approx((3 / (1.5**3 - 0.5**3)) ** 0.5, rel=1e-8)


def test_a_preload_that_nearly_buckles_the_blade():
    """A tip mass on a weightless column has the stiffness P k / (tan k - k), with k^2 = P / EI."""
    deck = beam_u(mass=0, tip_mass=1, ei_lag=None) | {"preload": "push"}
    deck["moments"] = {"load_cases": {"push": {"point_loads": at_tip(axial=-2.25)}}}
    expected = math.sqrt(2.25 * 1.5 / (math.tan(1.5) - 1.5))
    assert frequencies(deck, "--modes", 1)["flap 1"] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("flap", [0, 0.01])
def test_a_buckled_column_gets_no_number(flap):
    deck = beam_u() | {"moments": {"point_loads": at_tip(axial=-2.5, flap=flap)}}
    assert "buckles" in refused("moments", deck, *EXACT, status=3)
    assert "buckles" in refused("modes", deck | {"preload": "default"}, status=3)
    deck["moments"]["point_loads"][0]["axial"] = -2.4
    assert "GEOMETRICALLY EXACT" in report("moments", deck, *EXACT)


def test_lateral_buckling_is_found_at_prandtls_load():
    critical = 4.013 * math.sqrt(1 * 0.5)
    deck = beam_u(ei_lag=1e5, gj=0.5) | {"moments": {"point_loads": at_tip(lag=2 * critical)}}
    message = refused("moments", deck, *EXACT, status=3)
    assert any(f"past {percent} %" in message for percent in (48, 49, 50))


def test_other_cases_without_an_answer():
    twisting = beam_u(9, {"pitch": 90}, gj=1, inertia_normal=1, ei_lag=400, ei_flap=400)
    assert "torsion" in refused("modes", twisting, *EXACT, status=3)
    loose = beam_u(rotor={"root": "hinged"}) | {"moments": {"flap_load": 1}}
    assert "nothing holds the flap hinge" in refused("moments", loose, *EXACT, status=3)
    assert "stretch" in refused("moments", beam_u(1, ea=1), *EXACT, status=3)


def test_a_table_of_any_length_gives_the_same_answer():
    def deck(count):
        x = np.linspace(0, 1, count)
        columns = {"radius": x, "mass": 2 - x, "ei_flap": 3 - 2.5 * x, "twist": 30 * x}
        return beam_u(4, **{k: v.tolist() for k, v in columns.items()}, ga_flap=200, tip_mass=0.1)

    few, many = (list(frequencies(deck(count), "--modes", 4).values()) for count in (2, 1001))
    assert many == pytest.approx(few, rel=2e-6)
    few, many = (static(deck(count), flap_load=2, point_loads=at_tip(lag=1)) for count in (3, 1001))
    for key in ("flap", "lag_moment", "lag_shear", "axial"):
        assert many[key][::500] == pytest.approx(few[key], rel=2e-5, abs=1e-9)


def test_wrights_rotating_cantilever():
    assert frequencies(beam_u(rotor={"rpm": 6 * RPM}), *EXACT)["flap 1"] == pytest.approx(
        7.3604, abs=1e-4
    )
