"""Which beam a run takes, that the two agree where they should, and that a run says when not."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DECKS, beam_u, run_deck, solved

import bladecli
from bladecli.beam import equations
from bladecli.beam.steady import linearised
from bladecli.rotor.loads import forcing, preloaded, rotor_points
from bladecli.rotor.state import converged

NOSE_WEIGHT = """
units: si
rotor: {rpm: 380}
materials:
  alu: {modulus: 69e9, poisson: 0.33, density: 2700, strength: 240e6}
  lead: {modulus: 14e9, poisson: 0.4, density: 11340, strength: 1e9}
layup:
  radius: [0.4, 3.8]
  chord: 0.2
  airfoil: naca0012
  layers:
    - {name: skin, material: alu, thickness: 0.0012}
    - {name: nose weight, material: lead, fill: true, chord_range: [0, 0.1]}
"""
STUBBY = """
units: si
solid: {radius: [0.3, 0.36], chord: 0.025, thickness: 0.008, setting_angle: 25,
        material: {modulus: 2e11, poisson: 0.3, density: 7800}}
"""


def number(low, high):
    return st.floats(low, high, allow_nan=False)


def column(low, high):
    return st.lists(number(low, high), min_size=3, max_size=3)


@st.composite
def slender_blades(draw):
    hinge = draw(st.sampled_from([{}, {"root": "hinged"}, {"flap_spring": 5}, {"lag_hinge": True}]))
    rotor = {"pitch": draw(number(-60, 60))} | hinge
    return beam_u(
        draw(number(1, 8)),
        rotor,
        radius=[0.1, draw(number(0.2, 0.9)), 1],
        mass=draw(column(0.2, 3)),
        ei_flap=draw(column(0.2, 3)),
        ei_lag=draw(column(4, 40)),
        twist=draw(column(-20, 20)),
        point_masses=[{"radius": draw(number(0.2, 1)), "mass": draw(number(0, 0.5))}],
    )


def omega(deck, theory):
    result = bladecli.modes(bladecli.load(deck, [f"theory={theory}"]))
    return np.array([mode.omega for mode in result.cases[0].modes]), result


@given(slender_blades())
def test_the_theories_agree_on_a_slender_blade(deck):
    assert omega(deck, "exact")[0] == pytest.approx(omega(deck, "slender")[0], rel=2e-5)
    deck["moments"] = {"flap_load": 1e-4, "point_loads": [{"radius": 0.7, "lag": 1e-4, "axial": 1}]}
    exact, slender = (
        bladecli.moments(bladecli.load(deck, [f"theory={theory}"])).cases[0].stations
        for theory in ("exact", "slender")
    )
    for name in ("deflection", "moment", "shear", "tension"):
        ours, theirs = getattr(exact, name), getattr(slender, name)
        assert ours == pytest.approx(theirs, abs=1e-4 * np.abs(theirs).max())


@st.composite
def real_blades(draw):
    """Each of the slender beam's omissions, from negligible to large."""

    def size(low, high):
        return 10 ** draw(number(low, high))

    gyration = size(-3, -1.5)
    more = {
        "ga_flap": size(2, 6),
        "ga_lag": 10 * size(2, 6),
        "prebend": [0, 0, size(-4, -1)],
        "sweep": [0, 0, size(-4, -1)],
        "cg_above": gyration * draw(number(0, 0.3)),
        "tension_offset": gyration * draw(number(-1, 1)),
    }
    chosen = draw(st.sets(st.sampled_from(sorted(more)), max_size=2))
    return beam_u(
        draw(number(0, 10)),
        {"precone": draw(st.sampled_from([0, 0, 2, -5]))},
        radius=[0.1, 0.5, 1],
        mass=draw(column(0.5, 2)),
        ei_flap=draw(column(0.5, 2)),
        ei_lag=size(0.5, 1.5),
        gj=size(-0.5, 0.5),
        ea=10 / gyration**2,
        inertia_normal=gyration**2,
        **{name: more[name] for name in chosen},
    )


@given(real_blades())
def test_the_error_estimate_covers_the_error(deck):
    coarse, result = omega(deck, "exact")
    fine = omega(deck | {"modes": 16}, "exact")[0][:6]
    assert np.abs(coarse / fine - 1).max() < 2 * result.error + 2e-6


def test_the_tangent_is_the_derivative_of_the_residual():
    """With every term at once: hinges, offsets, a curved axis, spin, weight and torque."""
    hinges = {"root": "hinged", "lag_hinge": True, "pitch_spring": 3, "precone": 8, "pitch": 20}
    body = {"radius": 0.8, "mass": 0.2, "cg_offset": 0.05, "cg_outboard": 0.1, "inertia_flap": 0.01}
    offsets = {"cg_offset": 0.03, "cg_above": 0.01, "tension_offset": 0.02, "tension_radius": 0.1}
    deck = beam_u(3, hinges, radius=[0.2, 1], sweep=[0, 0.2], gj=2, ea=900, ga_flap=80, **offsets)
    deck["blade"] |= {"inertia_normal": 0.004, "twist": [10, 0], "point_masses": [body]}
    deck["moments"] = {"flap_load": 1, "torque_load": 0.2, "gravity": {"azimuth": 140}}
    deck = bladecli.load(deck | {"preload": "default"})
    loading = preloaded(deck, rotor_points(deck.rotor))[0]
    loading = loading._replace(case=loading.case._replace(rpm=90))
    beam = converged(deck, [loading], 0)[0]
    loads, random = forcing(deck, beam, loading), np.random.default_rng(1)
    start, step = 0.05 * random.normal(size=(2, len(beam.stiffness)))

    def residual(coordinates):
        return linearised(beam, coordinates, loads).balance.residual()

    slope = (residual(start - 1e-5 * step) - residual(start + 1e-5 * step)) / 2e-5
    expected = linearised(beam, start, loads).stiffness @ step
    assert slope == pytest.approx(expected, abs=1e-5 * np.abs(expected).max())


@pytest.mark.parametrize("name", ["modes", "campbell", "verify", "moments"])
def test_the_default_is_the_exact_beam_even_for_a_plain_blade(name):
    deck = beam_u(2) | {"moments": {"flap_load": 0.1}}
    assert solved(name, deck)["theory"] == "exact"
    assert solved(name, deck, "--theory", "slender")["theory"] == "slender"


@pytest.mark.parametrize(
    ("setting", "factor", "moment"), [("null", 1.48, 1717), ("0.25", 1.53, 1602)]
)
def test_a_nose_weight_halves_the_safety_factor(setting, factor, moment):
    """The values are those of a separate, linear beam."""
    result = solved("moments", NOSE_WEIGHT, "--set", f"layup.pitch_axis={setting}")
    assert result["safety_factor"] == pytest.approx(factor, rel=0.015)
    assert result["cases"][0]["root"]["lag_moment"] == pytest.approx(moment, rel=0.015)
    assert "offsets" in solved("moments", NOSE_WEIGHT, "--theory", "slender")["notes"][0]


def test_a_stubby_blade():
    """The values are Timoshenko's, with a shear factor of 0.85."""
    result = solved("modes", STUBBY, "--theory", "exact")
    bending = [mode["hz"] for mode in result["cases"][0]["modes"] if "torsion" not in mode["name"]]
    assert bending[:3] == pytest.approx([1793, 5052, 10428], rel=2e-3)
    assert "more a plate" in result["warnings"][0]


def test_bend_twist_coupling_softens_either_beam():
    blade = {"radius": [0.2, 2], "mass": 3, "ei_flap": 4000, "ei_lag": 40000, "gj": 1000}
    deck = beam_u(**blade, coupling_flap=0.25) | {
        "moments": {"point_loads": [{"radius": 2, "flap": 10}]}
    }
    for theory in ("slender", "exact"):
        tip = solved("moments", deck, "--theory", theory)["cases"][0]["flap"][-1]
        assert tip == pytest.approx(10 * 1.8**3 / 3 * (1 / 4000 + 0.25**2 / 1000), rel=1e-4)


def test_verify_sets_the_beams_side_by_side_and_fails_a_wrong_exact_one(monkeypatch):
    deck = DECKS / "swept-strip.yaml"
    result = solved("verify", deck, "--rpm", 750, "--modes", 3)
    both = result["theories"][0]
    assert result["passed"]
    assert both["slender"][2] > 1.25 * both["exact"][2]
    right = equations.Balance._add_spin

    def too_fast(self):
        self._spin = 1.002 * self._spin
        right(self)

    monkeypatch.setattr(equations.Balance, "_add_spin", too_fast)
    result = run_deck("verify", deck, "--rpm", 750, "--modes", 3, "--format", "json")
    assert result.exit_code == 1
    assert json.loads(result.stdout)["spread_percent"] == pytest.approx(0.2, abs=0.02)
