"""Flutter of blades other than the paper's: signs, axes, units and limits of the theory."""

import math

import numpy as np
import pytest
from flutter_support import fan, roots_at, theodorsen, wing
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import fsolve
from support import DECKS, solved

import bladecli


def wing_flutter(terms=6):
    """The wing's flutter speed and frequency by the Ritz method, with Theodorsen's air loads."""
    x, weight = np.polynomial.legendre.leggauss(20)
    s, weight, n = (x[:, None] + 1) / 2, 3 * weight, np.arange(1, terms + 1)
    zero = np.zeros((20, terms))
    h, curvature = (np.hstack([v, zero]) for v in (s ** (n + 1), n * (n + 1) * s ** (n - 1) / 36))
    alpha, rate = (np.hstack([zero, v]) for v in (s**n, n * s ** (n - 1) / 6))

    def product(left, right):
        return (left.T * weight) @ right

    stiffness = 1e7 * product(curvature, curvature) + 1e6 * product(rate, rate)
    mass = 36 * product(h - 0.18 * alpha, h - 0.18 * alpha) + 7.5 * product(alpha, alpha)
    eta = (h / 1.8, alpha)

    def residual(unknowns):
        speed, omega = unknowns
        c = theodorsen(omega * 0.9 / speed, 0.33) * 1.225 * (speed * 1.8) ** 2 / 2
        loads = sum(c[a, b] * product(eta[a], eta[b]) for a in range(2) for b in range(2))
        value = np.linalg.det(np.linalg.solve(stiffness, stiffness - omega**2 * mass - loads))
        return value.real, value.imag

    return fsolve(residual, [140, 70])


def propeller(sense="nose_up", twist=(55, 25), **flutter):
    """A twisted blade whose centre of gravity is off its axis, so that every sign matters."""
    blade = {"radius": [0.2, 1], "mass": 1.5, "ei_flap": 300, "ei_lag": 9000, "gj": 200}
    blade |= {"twist": list(twist), "cg_offset": -0.01, "inertia_normal": 1e-3, "chord": 0.12}
    row = {"tip_mach": 0.5, "tip_flow_angle": 65, "pitch_chord": 2, "phase": 60, "strips": 3}
    flutter = row | {"elastic_axis": 0.35} | flutter
    rotor = {"twist_sense": sense}
    return {"units": "si", "rotor": rotor, "blade": blade, "gyro": {"flutter": flutter}}


def roots(deck, *args):
    return roots_at(solved("gyro", deck, *args)["flutter"][0], 60)


def test_wing_flutters_as_with_theodorsens_loads():
    (onset,) = solved("gyro", wing(tip_mach=[1.2e-3, 1.5e-3]), "--modes", 2)["flutter_onset"]
    speed, omega = wing_flutter()
    assert onset["tip_mach"] * 1e5 == pytest.approx(speed, rel=2e-5)
    assert onset["omega"] == pytest.approx(omega, rel=3e-4)


def test_balanced_wing_diverges_at_the_textbook_speed():
    pressure = (math.pi / 12) ** 2 * 1e6 / (2 * math.pi * 1.8**2 * (0.33 - 0.25))
    mach = math.sqrt(2 * pressure / 1.225) / 1e5
    deck = wing(cg_offset=0.3, tip_mach=[0.995 * mach, 1.005 * mach], phase=180, pitch_chord=100)
    found = solved("gyro", deck)
    assert [point["verdict"] for point in found["flutter"]] == ["stable", "divergence"]
    assert found["flutter_onset"][0]["tip_mach"] == pytest.approx(mach, rel=1e-3)


def test_turbine_is_the_mirror_image_of_a_fan():
    assert roots(propeller("feather")) == pytest.approx(roots(propeller()), rel=1e-8)


@pytest.mark.parametrize("sense", ["nose_up", "feather"])
def test_pitch_adds_to_twist(sense):
    pitched = roots(propeller(sense, twist=(45, 15)), "--pitch", 10)
    assert pitched == pytest.approx(roots(propeller(sense)), rel=1e-8)


def test_speed_and_inflow_may_be_given_either_way():
    point = solved("gyro", propeller())["flutter"][0]
    assert point["axial_speed"] == pytest.approx(0.5 * 340.3 * math.cos(math.radians(65)))
    axial = {"tip_flow_angle": None, "axial_speed": point["axial_speed"]}
    for same in (
        roots(propeller(tip_mach=None), "--rpm", point["rpm"]),
        roots(propeller(tip_mach=None, **axial), "--rpm", point["rpm"]),
        roots(propeller(**axial)),
        roots(propeller(tip_flow_angle=None)),  # the tip's chord lies at 65 degrees
    ):
        assert same == pytest.approx(roots_at(point, 60), rel=1e-8)


def test_inches_give_the_roots_of_metres():
    metric, deck = fan(tip_mach=0.8, phase=60), fan(1.225 / 27679.9047, tip_mach=0.8, phase=60)
    deck["units"], deck["air"]["sound_speed"] = "ips", 340.3 / 0.0254
    deck["solid"] |= {"radius": [6.5, 13], "chord": 2, "thickness": 0.08}
    deck["solid"]["material"] |= {"modulus": 206.8e9 / 6894.757293, "density": 7850 / 27679.9047}
    assert roots(deck) == pytest.approx(roots(metric), rel=1e-8)


@settings(max_examples=3)
@given(st.floats(0.01, 100))
def test_a_scale_model_has_the_same_damping_ratios(scale):
    deck = fan(tip_mach=0.7, phase=60, strips=2)
    whole = roots(deck)
    for key in ("radius", "chord", "thickness"):
        deck["solid"][key] = (scale * np.array(deck["solid"][key])).tolist()
    assert scale * roots(deck) == pytest.approx(whole, rel=1e-8)


@pytest.mark.parametrize("ratio", [0, 0.02])
def test_vacuum_leaves_only_the_structural_damping(ratio):
    found = solved("gyro", fan(0, tip_mach=0.8, phase=[50, 60], damping_ratio=ratio, strips=1))
    natural = [mode["omega"] for mode in found["cases"][0]["modes"]]
    least = found["flutter"][0]["least"]
    assert found["flutter"][0]["stable"]
    assert [root["damping"] for root in least] == pytest.approx(ratio * np.array(natural))


def test_layup_gives_its_own_axis_and_is_followed_up_to_torsion():
    flutter = "gyro={flutter: {axial_speed: 10, strips: 4}}"
    deck = bladecli.load(DECKS / "small-turbine.yaml", [flutter, "gyro.precession_rate=null"])
    result = bladecli.gyro(deck).flutter
    strips, survey = result.sweeps[0].strips, result.sweeps[0].surveys[0]
    centre = np.array([section.properties.shear_centre[0] for section in deck.sections])
    assert strips.axis * strips.chord == pytest.approx(
        deck.blade.interpolate(centre, strips.radius)
    )
    assert strips.stagger[[0, -1]] == pytest.approx([75, 88])
    assert any("stagger of over 88" in note for note in result.notes)
    assert (survey.branches[-1].mode.name, survey.verdict) == ("torsion 1", "stable")
