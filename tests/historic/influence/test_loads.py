"""Each use of the matrices, against closed forms and against each other."""

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from support import DECKS, beam_u, run_deck, solved

from bladecli.historic.influence.solver import envelope, history

HELICOPTER = yaml.safe_load((DECKS / "helicopter.yaml").read_text())
HINGED = {"root": "hinged"}


def case(deck, **options):
    merged = deck | {"influence": deck.get("influence", {}) | options}
    return solved("influence", merged, "--modes", 1)["cases"][0]


def amplitude(harmonic, name="moment"):
    return np.array(harmonic[f"{name}_cos"]) - 1j * np.array(harmonic[f"{name}_sin"])


def test_a_cantilever_under_its_weight_and_a_partial_load():
    load = {"n": 0, "radius": [0, 0.63, 0.63, 1], "cos": [0, 0, 5, 5]}
    (found,) = case(beam_u(), weight=True, harmonics=[load])["harmonics"]
    x = np.array(found["radius"])
    airload = 5 * ((1 - x) ** 2 - np.maximum(0.63 - x, 0) ** 2) / 2
    assert found["airload_moment_cos"] == pytest.approx(airload, abs=1e-9)
    assert found["weight_moment_cos"] == pytest.approx(-9.80665 * (1 - x) ** 2 / 2, abs=1e-9)
    tip = 5 * (3 - 4 * 0.63**3 + 0.63**4) / 24 - 9.80665 / 8
    assert found["deflection_cos"][-1] == pytest.approx(tip, rel=1e-7)


def test_weight_alone_in_inches():
    deck = beam_u(radius=[0, 10], mass=None, weight=2, ei_flap=1e4) | {"units": "ips"}
    assert case(deck, weight=True)["harmonics"][0]["moment_cos"][0] == pytest.approx(-100)


def test_a_load_like_the_centrifugal_force_only_cones_the_blade():
    deck = beam_u(10, HINGED) | {"influence": {"harmonics": [{"n": 0, "cos": [0, 3]}]}}
    (found,) = case(deck)["harmonics"]
    assert np.radians(found["hinge_angle_cos"]) == pytest.approx(3 / 10**2)
    assert found["moment_cos"] == pytest.approx(np.zeros(21), abs=1e-9)
    assert run_deck("influence", deck).stderr == ""


def test_a_stiff_spring_is_a_clamp():
    options = {"structural_damping": 0.1, "harmonics": [{"n": 2, "cos": 1, "sin": [0, 2]}]}
    clamped = case(beam_u(5), **options)["harmonics"][0]
    sprung = case(beam_u(5, HINGED | {"flap_spring": 1e9}), **options)["harmonics"][0]
    assert amplitude(sprung) == pytest.approx(amplitude(clamped), abs=1e-8)
    angle = np.pi / 180 * amplitude(sprung, "hinge_angle")
    assert amplitude(sprung)[0] == pytest.approx(1e9 * angle)


def test_point_loads_on_a_cantilever_at_rest():
    (curves,) = case(beam_u(), point_loads=3)["point_loads"]
    at, x = np.array(curves["load_radius"]), np.array(curves["radius"])
    assert curves["moment"] == pytest.approx(3 * np.maximum(at[:, None] - x, 0), abs=1e-12)
    assert curves["deflection_under_load"] == pytest.approx(at**3, abs=1e-8)


def test_the_terms_sum_to_the_moment():
    names = ("airload", "weight", "centrifugal", "inertia", "air_damping", "structural_damping")
    for found in case(HELICOPTER, weight=True, elements=None)["harmonics"]:
        total = sum(amplitude(found, f"{name}_moment") for name in names)
        assert total == pytest.approx(amplitude(found), abs=1e-7)


@pytest.mark.parametrize("root", ["cantilever", "hinged", "teetering"])
def test_airloads_to_moments_and_back(root):
    deck = HELICOPTER | {"rotor": {"rpm": 330, "root": root}}
    forward = case(deck, weight=True)["harmonics"]
    keys = ("n", "radius", "hinge_angle_cos", "hinge_angle_sin")
    measured = [
        {key: h[key] for key in keys} | {"cos": h["moment_cos"], "sin": h["moment_sin"]}
        for h in forward
    ]
    back = case(deck, weight=True, harmonics=None, airloads=None, measured_moments=measured)
    for there, found in zip(forward, back["harmonics"], strict=True):
        damping, size = amplitude(there, "air_damping_moment"), abs(there["airload_moment_cos"][0])
        total = amplitude(there, "airload_moment") + damping
        assert amplitude(found, "airload_moment") == pytest.approx(total, abs=1e-9 * size)
        assert amplitude(found, "damping_moment") == pytest.approx(damping, abs=1e-9 * size)


def test_gauges_need_not_reach_the_ends():
    gauges = [{"n": 0, "radius": [0.2, 0.4, 0.8], "cos": [8, 6, 2]}]
    (found,) = case(beam_u(), measured_moments=gauges)["harmonics"]
    assert found["airload_moment_cos"] == pytest.approx(10 - 10 * np.array(found["radius"]))
    assert found["deflection_cos"][-1] == pytest.approx(10 / 3)


def test_measured_airloads_hold_the_damping_load():
    load = {"n": 2, "cos": [50, -400], "sin": [0, 250]}
    (rigid,) = case(HELICOPTER, elements=160, harmonics=[load])["harmonics"]
    radius = rigid["radius"]
    total = {"n": 2, "radius": radius}
    for part in ("cos", "sin"):
        values = np.interp(radius, [0.3, 6], load[part]) + rigid[f"damping_load_{part}"]
        total[part] = values.tolist()
    (found,) = case(HELICOPTER, elements=160, harmonics=[total], airloads="measured")["harmonics"]
    assert not any(found["air_damping_moment_cos"])
    assert amplitude(found) == pytest.approx(amplitude(rigid), abs=0.01)


def test_equation_25_removes_the_flapping_velocity():
    """Flapping as 2 cos(psi) degrees, the blade sinks at psi = 90, so the air lifts it there."""
    radius = np.linspace(0.3, 6, 401)
    lift = 0.5 * 1.225 * 5.73 * 0.4 * (11 * np.pi) ** 2 * radius * (radius - 0.3) * np.radians(2)
    plain = {"n": 1, "radius": radius.tolist(), "cos": 100}
    total = plain | {"sin": lift.tolist(), "flapping_cos": 2}
    (expected,) = case(HELICOPTER, elements=None, harmonics=[plain])["harmonics"]
    (found,) = case(HELICOPTER, elements=None, harmonics=[total], airloads="rigid_total")[
        "harmonics"
    ]
    assert amplitude(found) == pytest.approx(amplitude(expected), abs=5e-3)


def test_the_first_harmonic_on_a_central_hinge():
    balanced = {"n": 1, "cos": [2, -1]}  # no moment about the hinge
    deck = beam_u(6, HINGED) | {"influence": {"harmonics": [balanced]}}
    (found,) = case(deck)["harmonics"]
    assert found["hinge_angle_cos"] is None
    assert found["moment_cos"][0] == pytest.approx(0, abs=1e-9)
    faint = beam_u(6, HINGED, chord=1e-5)
    (damped,) = case(faint, lift_slope=6, harmonics=[balanced])["harmonics"]
    assert amplitude(found) == pytest.approx(amplitude(damped), abs=1e-6)
    result = run_deck("influence", deck)
    assert ("HINGE ANGLE UNDETERMINED" in result.stdout, result.stderr) == (True, "")


def test_an_unbalanced_load_on_a_central_hinge_is_reported():
    deck = beam_u(6, HINGED) | {"influence": {"harmonics": [{"n": 1, "sin": 3}]}}
    assert case(deck)["harmonics"][0]["moment_sin"][0] == pytest.approx(1.5)
    assert "harmonic 1 has a moment of 1.5 about a hinge" in run_deck("influence", deck).stderr


def test_one_harmonic_round_the_azimuth():
    summed = envelope([0, 2], np.array([[-10], [3 - 4j]]))
    assert [summed.mean, summed.alternating, summed.peak] == pytest.approx(
        np.array([[-10], [5], [-15]])
    )
    assert summed.peak_azimuth == pytest.approx(90 + np.degrees(np.arctan2(4, 3)) / 2)


@given(st.integers(0, 1000))
def test_the_envelope_bounds_the_history(seed):
    rng, orders = np.random.default_rng(seed), [0, 1, 2, 5]
    amplitudes = rng.normal(size=(4, 6)) + 1j * rng.normal(size=(4, 6))
    summed = envelope(orders, amplitudes)
    values = history(orders, amplitudes, np.linspace(0, 2 * np.pi, 20000, endpoint=False))
    assert summed.mean == pytest.approx(values.mean(axis=1))
    assert summed.alternating == pytest.approx(np.ptp(values, axis=1) / 2, rel=1e-6)
    at_peak = history(orders, amplitudes, np.radians(summed.peak_azimuth)).diagonal()
    assert at_peak == pytest.approx(summed.peak)
    assert np.abs(at_peak) == pytest.approx(np.abs(values).max(axis=1), rel=1e-6)


@given(st.floats(-2, 2), st.floats(-4, 4))
def test_moments_scale_with_the_blade(log_length, log_mass):
    def moments(length, mass):
        blade = {"radius": [0.1 * length, length], "mass": mass, "ei_flap": mass * length**4}
        load = {"n": 3, "cos": [mass * length, 0]}
        found = case(beam_u(5, HINGED, **blade), elements=8, harmonics=[load])
        return amplitude(found["harmonics"][0]) / (mass * length**3)

    assert moments(10**log_length, 10**log_mass) == pytest.approx(moments(1, 1), abs=1e-11)


def test_precone_relieves_the_steady_moment_as_in_moments():
    deck = {
        "units": "si",
        "rotor": {"rpm": 324, "precone": 1},
        "blade": {"radius": [0.5, 7.3], "mass": 12, "ei_flap": 1.5e5},
        "moments": {"flap_load": [0, 5000], "large_slope": False},
        "influence": {"harmonics": [{"n": 0, "cos": [0, 5000]}]},
    }
    steady = solved("influence", deck)["cases"][0]["harmonics"][0]["moment_cos"][0]
    static = solved("moments", deck, "--theory", "slender")["cases"][0]["flap_moment"][0]
    assert steady == pytest.approx(static, rel=5e-4)
