"""Deflections and internal loads, against closed forms and other methods."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_bvp
from scipy.interpolate import CubicSpline
from static_blades import G, loaded, off
from support import DECKS, beam_u, refused, run_deck, solved

import bladecli

HINGED = {"root": "hinged"}


THEORIES = ("slender", "exact")


def case(*args, **blade):
    return solved("moments", loaded(*args, **blade))["cases"][0]


def test_uniform_and_point_loads():
    found = case({"flap_load": 0.1, "point_loads": [{"radius": 0.37, "lag": -0.2}]})
    span = found["span"]
    r = np.array(span["radius"])
    assert off(span["flap"], 0.1 * r**2 * (6 - 4 * r + r**2) / 24) < 1e-14
    assert off(span["flap_moment"], 0.05 * (1 - r) ** 2) < 1e-14
    assert found["lag"][-1] == pytest.approx(-0.2 * 0.37**2 * (3 - 0.37) / 24, rel=1e-12)
    root = {"flap_moment": 0.05, "lag_moment": -0.074, "flap_shear": 0.1, "lag_shear": -0.2}
    assert found["root"] == pytest.approx(root | {"tension": 0}, rel=1e-12)


def test_loads_on_their_own_radii_and_on_segments():
    patch = case({"flap_load": [0, 0.3, 0.1, 0.1], "load_radius": [0.2, 0.5, 0.5, 0.9]})["root"]
    assert patch["flap_shear"] == pytest.approx(0.045 + 0.04)
    assert patch["flap_moment"] == pytest.approx(0.045 * 0.4 + 0.04 * 0.7)
    segments = case({"lag_force": [0.1, 0.2]}, radius=[0, 0.2, 1])
    assert segments["lag_moment"] == pytest.approx([0.01 + 0.12, 0.08, 0])


def test_loads_from_a_spreadsheet(tmp_path):
    path = tmp_path / "loads.csv"
    path.write_text("Radius (m);Flap load (N/m);Lag load (N/m)\n0,2;0;0,1\n0,9;0,3;0,1\n")
    listed = {"load_radius": [0.2, 0.9], "flap_load": [0, 0.3], "lag_load": 0.1}
    assert case({"table": str(path)}) == case(listed)
    assert case({"table": "radius lag_load\n0 0.1\n1 0.1"}) == case({"lag_load": 0.1})


def test_a_load_path_without_a_chord_takes_no_wind():
    path = {"radius": [0, 0.4], "mass": 1, "ei_flap": 1, "ei_lag": 4}
    blade = {"radius": [0.4, 1], "chord": 0.1, "paths": [path]}
    deck = loaded({"wind": {"speed": 1, "drag_coefficient": 2}}, **blade) | {"air": {"density": 1}}
    result = solved("moments", deck)
    assert result["cases"][0]["root"]["flap_moment"] == pytest.approx(0.1 * 0.6 * 0.7)
    assert "takes no wind" in " ".join(result["notes"])


def test_a_steep_taper_and_a_step():
    found = case(
        {"point_loads": {"radius": 1, "flap": 0.01}},
        radius=[0, 0.4, 0.4, 1],
        ei_flap=[5, 3, 1, 1e-6],
        ei_lag=None,
    )
    inner = quad(lambda r: (1 - r) ** 2 / (5 - 5 * r), 0, 0.4)[0]
    outer = quad(lambda r: (1 - r) ** 2 / np.interp(r, [0.4, 1], [1, 1e-6]), 0.4, 1, epsabs=1e-13)
    assert found["flap"][-1] == pytest.approx(0.01 * (inner + outer[0]), rel=1e-9)


def test_the_large_slope_term_solves_the_reports_equation():
    deck = loaded({"point_loads": {"radius": 1, "flap": 0.8}, "large_slope": True})
    found = solved("moments", deck, "--theory", "slender")["cases"][0]
    tip = quad(lambda r: math.tan(math.asin(0.8 * (r - r * r / 2))), 0, 1)[0]
    assert found["flap"][-1] == pytest.approx(tip, rel=1e-10)
    assert found["greatest_slope"] == pytest.approx(math.degrees(math.asin(0.4)))


def test_steep_slopes_get_a_warning_and_then_no_numbers():
    assert not run_deck("moments", loaded({"flap_load": 0.5})).stderr
    assert "slope reaches 19.5 degrees" in run_deck("moments", loaded({"flap_load": 2})).stderr
    for flags in ([], ["--original"]):
        assert "past a slope of 35" in refused(
            "moments", loaded({"flap_load": 4}), *flags, status=3
        )


@pytest.mark.parametrize("speed", [2, 30, 3000])
def test_a_tip_mass_stiffens_a_light_beam(speed):
    """The tension is uniform, and at speed the bending gathers in a thin layer at the root."""
    force = 0.01 * speed**2
    found = case({"point_loads": {"radius": 1, "flap": force}}, speed, mass=0, tip_mass=1)
    assert found["flap"][-1] == pytest.approx(0.01 * (1 - math.tanh(speed) / speed), rel=1e-10)
    assert found["root"]["flap_moment"] == pytest.approx(force * math.tanh(speed) / speed, rel=1e-8)
    assert found["root"]["tension"] == pytest.approx(speed**2)


def test_everything_together_against_a_collocation_solver():
    speed, cone, azimuth, tilt, spring = 5.0, math.radians(8), math.radians(50), 0.2, 30.0
    gravity = {"azimuth": 50, "shaft_elevation": math.degrees(tilt)}
    rotor = HINGED | {"precone": 8, "pitch": 10, "flap_spring": spring, "twist_sense": "feather"}
    blade = {"radius": [0.2, 1.2], "mass": [0.2, 0.1], "ei_flap": [3, 1], "ei_lag": [9, 5]}
    loads = {"flap_load": [0, 3], "lag_load": 0.5, "gravity": gravity}
    found = case(loads, speed, rotor, twist=[30, 0], **blade)["span"]
    # A fixed frame: the shaft, the radius, and the direction in which the blade moves.
    up = np.array([math.sin(tilt), *math.cos(tilt) * np.array([np.cos(azimuth), -np.sin(azimuth)])])
    axes = np.array([[np.cos(cone), -np.sin(cone), 0], [0, 0, -1], [np.sin(cone), np.cos(cone), 0]])

    def rates(r, state):
        deflection, slope, moment, shear, tension = np.split(state, [2, 4, 6, 8])
        s = r - 0.2
        angle = np.radians(40 - 30 * s)
        weak = np.array([np.cos(angle), -np.sin(angle)])
        strong = np.array([np.sin(angle), np.cos(angle)])
        curvature = weak * (weak * moment).sum(0) / (3 - 2 * s)
        curvature += strong * (strong * moment).sum(0) / (9 - 4 * s)

        def body(flap, lag):
            place = axes.T @ np.array([flap, lag, r])
            return (0.2 - 0.1 * s) * (axes @ (speed**2 * place * [[0], [1], [1]] - G * up[:, None]))

        lateral = body(*deflection)[:2] + np.array([3 * s, 0.5 + 0 * s])
        outward = body(0 * r, 0 * r)[2:]
        return np.vstack([slope, curvature, tension * slope - shear, -lateral, -outward])

    def ends(root, tip):
        return [root[0], root[1], spring * root[2] - root[4], root[3], *tip[4:]]

    r = np.array(found["radius"])
    expected = solve_bvp(rates, ends, r, np.zeros((9, len(r))), tol=1e-8).sol(r)
    rows = {"flap": 0, "lag": 1, "flap_moment": 4, "lag_moment": 5, "lag_shear": 7, "tension": 8}
    for name, row in rows.items():
        assert off(found[name], expected[row]) < 1e-8 * off(expected[row], 0), name


def test_coning_can_cancel_the_bending():
    cone = math.radians(5)
    load = 36 * math.sin(cone) * math.cos(cone)
    found = case({"flap_load": [0, load]}, 6, {"precone": 5})
    assert off(found["span"]["flap_moment"], 0) < 1e-14
    assert found["root"]["tension"] == pytest.approx(18 * math.cos(cone) ** 2)


def test_a_hinged_blade_cones_without_bending():
    found = case({"flap_load": [0, 2], "large_slope": True}, 6, HINGED | {"lag_hinge": True})
    assert found["hinge_angle"] == pytest.approx({"flap": math.degrees(2 / 36), "lag": 0})
    assert found["flap"][-1] == pytest.approx(2 / 36, rel=1e-12)
    assert not any(found["span"]["flap_moment"])


def test_a_teetering_rotor_carries_steady_loads_as_a_cantilever():
    assert case({"flap_load": 1}, 6, {"root": "teetering"}) == case({"flap_load": 1}, 6)


def test_hover_matches_influence():
    settings = ["influence.elements=320", "influence.harmonics=[{n: 0, cos: [0, 3000]}]"]
    settings += ["moments={flap_load: [0, 3000], large_slope: false}", "rotor.root=cantilever"]
    args = [DECKS / "helicopter.yaml", *(word for s in settings for word in ("--set", s))]
    ours = solved("moments", *args)["cases"][0]["span"]
    theirs = solved("influence", *args)["cases"][0]["harmonics"][0]
    for name, other in (("flap", "deflection_cos"), ("flap_moment", "moment_cos")):
        curve = CubicSpline(ours["radius"], ours[name])(theirs["radius"])
        assert off(curve, theirs[other]) < 1e-3 * off(curve, 0), name


def test_gravity_round_the_circle():
    deck = loaded({"gravity": {"azimuth": [0, 90, 180, 270]}}, mass=0.01)
    cases, weight = solved("moments", deck)["cases"], 0.01 * G
    assert [found["azimuth"] for found in cases] == [0, 90, 180, 270]
    assert [c["root"]["tension"] for c in cases] == pytest.approx([-weight, 0, weight, 0])
    assert [c["lag"][-1] for c in cases] == pytest.approx([0, -weight / 32, 0, weight / 32])
    droop = case({"gravity": {"shaft_elevation": 90}}, mass=0.01, tip_mass=0.02)
    assert droop["flap"][-1] == pytest.approx(-weight / 8 - 2 * weight / 3)


def test_an_upright_blade_buckles_at_greenhills_weight():
    upright = {"gravity": {"azimuth": 0}}
    assert case(upright, mass=7.8373 / G)["root"]["tension"] == pytest.approx(-7.8373)
    assert "statically unstable" in refused("moments", loaded(upright, mass=7.8374 / G), status=3)


def test_a_storm_parks_the_rotor_and_turns_with_the_pitch():
    storm = {"wind": {"speed": 50, "drag_coefficient": 1.5}, "pitch": [0, 90]}
    deck = loaded(storm, 6, {"twist_sense": "feather"}, chord=[0.2, 0.1], ei_flap=1e4, ei_lag=1e5)
    flat, feathered = solved("moments", deck)["cases"]
    pressure = 1.225 * 50**2 / 2 * 1.5
    assert (flat["rpm"], flat["root"]["tension"], flat["root"]["lag_shear"]) == (0, 0, 0)
    assert flat["root"]["flap_shear"] == pytest.approx(pressure * 0.15)
    assert flat["root"]["flap_moment"] == pytest.approx(pressure * (0.1 - 0.1 / 3))
    assert feathered["lag"][-1] == pytest.approx(-flat["flap"][-1])
    assert not any(feathered["flap"])


def test_load_cases_have_their_own_loads_and_speeds():
    more = {"Gust": {"flap_load": 0.2, "rpm": [0, 10]}, "dropped": None}
    deck = loaded({"lag_load": 0.1, "load_cases": more}, 0, {"pitch": [0, 5]})
    cases = solved("moments", deck)["cases"]
    labels = [("default", 0, 0), ("default", 5, 0)]
    labels += [("Gust", pitch, rpm) for pitch in (0, 5) for rpm in (0, 10)]
    assert [(found["load_case"], found["pitch"], found["rpm"]) for found in cases] == labels
    assert cases[2]["root"]["lag_shear"] == 0


@pytest.mark.parametrize(
    ("loads", "speed", "plane"), [({"flap_load": 1}, 0, "flap"), ({"lag_load": 1}, 6, "lag")]
)
def test_a_hinge_that_nothing_holds(loads, speed, plane):
    deck = loaded(loads, speed, HINGED | {"lag_hinge": True})
    assert f"nothing holds the {plane} hinge" in refused("moments", deck, status=3)


def test_the_station_count_changes_nothing():
    tips = [
        case({"flap_load": 1}, 6, radius={"from": 0, "to": 1, "count": count})["flap"][-1]
        for count in (2, 1001)
    ]
    assert tips[0] == pytest.approx(tips[1], rel=1e-11)


@given(st.floats(0.05, 1), st.floats(0, 8), st.floats(-90, 90), st.floats(0, 10))
def test_reciprocity(radius, speed, twist, decades):
    """Maxwell: lag at the tip under flap here equals flap here under lag at the tip."""
    cases = {
        "here": {"point_loads": {"radius": radius, "flap": 0.1}},
        "tip": {"point_loads": {"radius": 1, "lag": 0.1}},
    }
    stations = sorted({0, radius, 1})
    blade = {"radius": stations, "twist": [twist * r for r in stations], "ei_lag": 10**decades}
    here, tip = solved("moments", loaded({"load_cases": cases}, speed, **blade))["cases"]
    assert here["lag"][-1] == pytest.approx(tip["flap"][1], abs=1e-11)


@pytest.mark.parametrize(
    "moments",
    [
        {"flap_load": 1e-4, "lag_load": -2e-4},
        {"load_radius": [0.2, 0.6], "flap_load": [0, 1e-4]},
        {"point_loads": [{"radius": 0.3, "flap": 1e-4}, {"radius": 1, "lag": 1e-4}]},
        {"wind": {"speed": 0.03, "drag_coefficient": 1.5}},
    ],
    ids=["uniform", "patch", "points", "wind"],
)
@pytest.mark.parametrize("rotor", [{}, {"root": "hinged"}, {"root": "teetering"}], ids=str)
def test_the_exact_beam_has_these_answers_under_small_loads(moments, rotor):
    deck = loaded(moments | {"rpm": 40}, 0, rotor | {"pitch": 20}, chord=0.1, tip_mass=0.2)
    linear, exact = (solved("moments", deck, "--theory", t)["cases"][0] for t in THEORIES)
    for names in (("flap", "lag"), ("flap_moment", "lag_moment"), ("tension",)):
        ours, theirs = ([found["span"][name] for name in names] for found in (exact, linear))
        assert off(ours, theirs) < 1e-4 * off(theirs, 0)


def test_thousands_of_point_loads_and_masses_are_the_spread_ones():
    radii = ((np.arange(3000) + 0.5) / 3000).tolist()
    spread = beam_u(5, mass=2) | {"moments": {"flap_load": 3}}
    lumps = beam_u(5, point_masses=[[radius, 1 / 3000] for radius in radii])
    lumps["moments"] = {"point_loads": [{"radius": radius, "flap": 1e-3} for radius in radii]}
    one, other = (bladecli.moments(bladecli.load(d)).cases[0].stations for d in (lumps, spread))
    assert one.deflection[-1] == pytest.approx(other.deflection[-1], rel=1e-6)
    assert one.moment[0] == pytest.approx(other.moment[0], rel=1e-6)
