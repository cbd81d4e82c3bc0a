"""Air loads in `moments`, and the twist that feeds back on them."""

import math

import numpy as np
import pytest
from support import beam_u, refused, solved

import bladecli

SLOPE, CHORD, DENSITY, ARM = 6.0, 0.1, 1.225, 0.02
POLAR = [["alpha", "cl", "cd"], *([a, SLOPE * math.radians(a), 1e-9] for a in range(-15, 16, 5))]


def wing(speed, gj=20.0, polar=POLAR, **blade):
    """A parked blade at 0.1 degrees to the wind, with its lift `ARM` ahead of its axis."""
    stiff = {"radius": [0.1, 1.1], "ei_flap": 1e7, "ei_lag": 1e8, "chord": CHORD, "gj": gj}
    deck = beam_u(0, {"pitch": -89.9, "blades": 2}, **stiff | blade)
    aero = {"polar": polar, "pitch_axis": 0.25 + ARM / CHORD}
    return deck | {"aero": aero, "moments": {"flow": speed}}


def speed_for(angle, gj=20.0):
    """At which GJ twist'' + q c a e (alpha + twist) = 0 has the wave number `angle`."""
    return angle * math.sqrt(2 * gj / (DENSITY * CHORD * SLOPE * ARM))


@pytest.mark.parametrize("angle", [0.3, 1.0, 1.5])
def test_twist_feedback_has_the_closed_form(angle):
    speed, alpha = speed_for(angle), math.radians(0.1)
    result = solved("moments", wing(speed))
    case, rigid = result["cases"][0], DENSITY * speed**2 / 2 * CHORD * SLOPE * alpha
    assert result["theory"] == "exact"
    assert case["torsion"][-1] == pytest.approx(alpha * (1 / math.cos(angle) - 1), rel=3e-3)
    assert case["root"]["lag_shear"] == pytest.approx(-rigid * math.tan(angle) / angle, rel=3e-3)


def test_a_pitching_moment_twists_the_blade():
    polar = [[*POLAR[0], "cm"], *([*row, -0.05] for row in POLAR[1:])]
    deck = wing(10, polar=polar)
    deck["aero"]["pitch_axis"] = 0.25
    torque = -0.05 * DENSITY * 10**2 / 2 * CHORD**2
    assert solved("moments", deck)["cases"][0]["torsion"][-1] == pytest.approx(
        torque / 40, rel=1e-6
    )


@pytest.mark.parametrize("command", ["moments", "modes"])
def test_divergence_is_a_message(command):
    deck = wing(speed_for(1.6), inertia_normal=1e-3) | {"preload": "default"}
    assert "diverges" in refused(command, deck, status=3)


def turbine(**blade):
    polar = [["alpha", "cl", "cd"], *([a, 0.4 + 0.1 * a, 0.01] for a in range(-10, 13, 2))]
    shape = {"radius": [0.2, 1, 2], "chord": [0.2, 0.15, 0.08], "twist": [-16, -5, -1]}
    deck = beam_u(30, {"blades": 3}, **shape | {"ei_flap": 3e3, "ei_lag": 3e4} | blade)
    return deck | {"aero": {"polar": polar, "pitch_axis": 0.25}, "moments": {"flow": 9}}


def root_loads(deck):
    span = bladecli.moments(bladecli.load(deck)).cases[0].span
    return [*span.shear[0], span.moment[0, 0]]


def test_feedback_vanishes_for_a_stiff_blade():
    stiff = {"ei_flap": 1e10, "ei_lag": 1e11}
    rigid = bladecli.airloads(bladecli.load(turbine(**stiff), ["aero.flow=9"])).cases[0]
    for deck in (turbine(**stiff), turbine(**stiff, gj=1e10)):
        thrust, _, _ = root_loads(deck)
        assert 3 * thrust == pytest.approx(rigid.thrust, rel=1e-3)
    assert root_loads(turbine(**stiff, gj=1e10)) == pytest.approx(
        root_loads(turbine(**stiff)), rel=1e-3
    )


def test_a_coupled_blade_sheds_load():
    plain, coupled = (root_loads(turbine(gj=1e3, coupling_flap=c))[0] for c in (0, 0.2))
    assert coupled < 0.95 * plain


def test_campbell_follows_the_loaded_shape():
    deck = turbine(gj=1e3, inertia_normal=1e-3) | {"moments": None, "modes": 4}
    rows = {"rpm": [150, 280, 280], "pitch": [0, 0, -8], "flow": [5, 9, 14]}
    deck["rotor"] = {"blades": 3, "schedule": rows}
    loaded = bladecli.load(deck)
    sweep, direct = bladecli.campbell(loaded), bladecli.modes(loaded)
    still = bladecli.modes(bladecli.load(deck, ["rotor.schedule.flow=null", "theory=exact"]))
    omega = [
        np.array([[m.omega for m in c.modes] for c in r.cases]) for r in (sweep, direct, still)
    ]
    assert omega[0] == pytest.approx(omega[1], rel=1e-5)
    assert np.abs(omega[0] / omega[2] - 1).max() > 1e-3
    crossing = sweep.crossings[0]
    deck["rotor"]["schedule"] = {key: [getattr(crossing, key)] for key in rows}
    there = bladecli.modes(bladecli.load(deck)).cases[0].modes
    assert min(abs(mode.hz / crossing.hz - 1) for mode in there) < 1e-4
    assert [case.loading.flow for case in bladecli.moments(loaded).cases] == rows["flow"]


def test_a_flow_needs_polars_and_excludes_a_storm():
    assert "polars" in refused("moments", beam_u() | {"moments": {"flow": 5}})
    storm = "moments.wind={speed: 40, drag_coefficient: 1.5}"
    assert "Keep one" in refused("moments", turbine(), "--set", storm)
