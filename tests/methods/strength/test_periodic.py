"""The loads of each revolution: yawing, the weight, and the harmonics of `influence`."""

import math
from io import BytesIO

import numpy as np
import pytest
from strength_blades import DEPTH, MODULUS, WIDTH, bar, least, unchecked, verdict
from support import RPM, beam_u, refused, solved

import bladecli
from bladecli.methods.strength.cases import Loads
from bladecli.methods.strength.options import StrengthOptions
from bladecli.rotor.loads import loadings
from bladecli.rotor.response import each_loaded, section_loads, yaw_response

MASS = 1800 * WIDTH * DEPTH
WEIGHT_MOMENT = MASS * 9.80665 / 2


def loads_of(deck):
    deck = bladecli.load(deck)
    return Loads(deck, deck.options(StrengthOptions), BytesIO())


def yaw_loads(deck, rate, radius):
    """The amplitudes along the span: (radius, load, per rev)."""
    deck = bladecli.load(deck | {"moments": {"yaw_rate": rate}})
    found = next(each_loaded(deck, loadings(deck)[:1]))
    places = deck.blade.locate(np.array(radius))
    return section_loads(found.steady.balance, places, yaw_response(deck, found))


def test_the_yaw_loads_at_the_root_are_gyros_own():
    """Once per rev in flap, and twice per rev in lag, where the vibration itself adds a fifth."""
    deck = beam_u(3, radius=[0.1, 1], ei_flap=0.5, ei_lag=9)
    deck["gyro"] = {"damping": 0.02, "precession_rate": 0.03}
    once, twice = bladecli.gyro(bladecli.load(deck)).beam.cases[0].precessing[0].harmonics
    loads = abs(yaw_loads(deck, 0.03, [0.1])[0])
    assert loads[[4, 0], 1] == pytest.approx(np.abs([once.moment[0], once.force[0]]), rel=2e-4)
    assert loads[[3, 1], 2] == pytest.approx(np.abs([twice.moment[1], twice.force[1]]), rel=2e-3)


def test_the_yaw_moment_along_the_span_solves_the_beams_equation():
    """w'''' - (T w')' - spin^2 w = 2 spin rate r, by collocation."""
    from scipy.integrate import solve_bvp

    spin, rate, radius = 3.0, 1e-3, np.linspace(0, 1, 6)

    def equation(r, y):
        return [y[1], y[2], y[3] + spin**2 * (1 - r**2) / 2 * y[1], spin**2 * y[0] + 2 * spin * r]

    exact = solve_bvp(equation, lambda a, b: [*a[:2], *b[2:]], radius, np.zeros((4, 6)), tol=1e-7)
    loads = yaw_loads(beam_u(spin), rate, radius)
    assert abs(loads[:, 4, 1]) / rate == pytest.approx(exact.sol(radius)[2], abs=1e-4)


def test_moments_and_strength_amplify_yawing_as_gyro_does():
    deck = bar({"modulus": 5e9}, rpm=180, moments={"yaw_rate": 0.5})
    (harmonic, _) = (
        bladecli.gyro(bladecli.load(deck | {"gyro": {"precession_rate": 0.5}}))
        .beam.cases[0]
        .precessing[0]
        .harmonics
    )
    amplified, static = (
        solved("moments", deck, "--theory", theory)["cases"][0]["flap_moment"][0]
        for theory in ("exact", "slender")
    )
    assert amplified == pytest.approx(abs(harmonic.moment[0]), rel=0.001)
    found = verdict(deck)
    high, low = (max(sign * peak["stress"] for peak in found["peaks"]) for sign in (1, -1))
    assert (high + low) / 2 * MODULUS == pytest.approx(abs(harmonic.moment[0]), rel=0.005)
    assert abs(harmonic.moment[0]) > 1.2 * static


@pytest.mark.parametrize("pitch", [0, 90])
def test_the_weight_reverses_the_lag_moment_each_revolution(pitch):
    deck = bar(rpm=6, strength={"fatigue": [{"revolving": "default", "hours": 1000}]})
    deck["rotor"]["pitch"] = pitch
    bending = WEIGHT_MOMENT / (MODULUS if pitch else MODULUS * WIDTH / DEPTH)
    stress = math.hypot(bending, 1800 * 9.80665)
    check = least(verdict(deck), "fatigue")
    assert check["damage"] ** 0.1 == pytest.approx(360_000**0.1 * stress / 200e6, rel=1e-3)


def test_the_weights_moment_is_amplified_by_a_lag_spring():
    spring, speed, inertia = 500.0, 20.0, MASS / 3
    deck = bar(
        {"modulus": 2e14, "shear_modulus": 8e13},
        strength={"fatigue": [{"revolving": "default", "count": 1}]},
    )
    deck["rotor"] = {"rpm": speed * RPM, "lag_spring": spring}
    moment = loads_of(deck).cases[-1].loads[0, :, 3]
    assert moment.max() == pytest.approx(
        WEIGHT_MOMENT / (1 - inertia * speed**2 / spring), rel=1e-3
    )


def test_a_slow_revolution_passes_through_the_static_cases():
    """Gravity at each azimuth; and yawing, whose whole load comes with the blade upright."""
    azimuths = [0, 90, 180, 270]
    cases = {
        "steps": {"gravity": {"azimuth": azimuths, "shaft_elevation": 20}, "flap_load": 30},
        "turning": {
            "gravity": {"azimuth": 0, "shaft_elevation": 20},
            "flap_load": 30,
            "yaw_rate": 0.05,
        },
    }
    deck = bar(
        moments={"load_cases": cases}, strength={"fatigue": [{"revolving": "turning", "count": 1}]}
    )
    deck["rotor"] = {"rpm": 20, "precone": 5, "pitch": 0}
    loads = loads_of(deck)
    one, other = (case.loads[:, ::18] for case in loads.sources[0].cases)
    static = np.concatenate([case.loads for case in loads.cases[:4]], axis=1)
    assert (one + other) / 2 == pytest.approx(static, abs=0.02)
    gyroscopic = 2 * 20 / RPM * 0.05 * MASS / 3 * math.cos(math.radians(5)) ** 2
    assert abs(one - other)[0, :, 4] / 2 == pytest.approx([gyroscopic, 0, gyroscopic, 0], abs=0.002)


def test_the_harmonic_moments_of_influence_are_counted():
    harmonics = [{"n": 0, "radius": [0, 1], "cos": 60}, {"n": 3, "radius": [0, 1], "sin": 80}]
    deck = bar(
        rpm=200, moments={"gravity": {"shaft_elevation": 90}}, influence={"harmonics": harmonics}
    )
    assert "the harmonic moments of influence" in unchecked(verdict(deck))
    envelope = solved("influence", deck, "--set", "influence.weight=true")["cases"][0]["azimuth"]
    mean = abs(envelope["mean"][0]) / MODULUS + 1800 * (200 / RPM) ** 2 / 2
    cycles = [{"revolving": "default", "harmonics": True, "count": 1e6}]
    check = least(verdict(deck | {"strength": {"fatigue": cycles}}), "fatigue")
    ratio = envelope["alternating"][0] / MODULUS / (200e6 - mean)
    assert check["damage"] ** 0.1 == pytest.approx(3e6**0.1 * ratio, rel=1e-3)


def test_a_response_without_bound_has_no_safety_factor():
    deck = bar(moments={"yaw_rate": 0.1}) | {"rotor": {"rpm": 600, "root": "hinged"}}
    assert "gyro.damping" in refused("strength", deck, status=3)


def test_a_mode_near_once_per_rev_is_warned_of():
    deck = bar(strength={"fatigue": [{"revolving": "default", "count": 1}]})
    deck["rotor"] = {"rpm": 600, "lag_spring": MASS / 3 * (1.08 * 600 / RPM) ** 2}
    assert any("depends on damping" in warning for warning in verdict(deck)["warnings"])
