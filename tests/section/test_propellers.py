"""Twisted, swept and raked propellers, against CalculiX 2.20 with twenty-node bricks."""

import numpy as np
import pytest
from pytest import approx
from strength_blades import METAL, box_file, least, verdict
from support import report, solved

import bladecli

S = np.linspace(0, 1, 9)
FABRIC = {"modulus": 60e9, "transverse_modulus": 60e9, "shear_modulus": 4e9, "poisson": 0.05}
FABRIC |= {"density": 1550, "strength": 600e6, "compressive_strength": 500e6}
FABRIC |= {"transverse_strength": 600e6, "shear_strength": 70e6}
CARBON = {"modulus": 130e9, "transverse_modulus": 9e9, "shear_modulus": 4.5e9, "poisson": 0.3}
CARBON |= {"density": 1570, "strength": 1500e6}
HOLLOW = {
    "radius": 0.12 + 0.43 * S,
    "chord": [0.11, 0.125, 0.135, 0.14, 0.14, 0.135, 0.125, 0.11, 0.09],
    "twist": [57.86, 47.71, 40.01, 34.18, 29.69, 26.16, 23.35, 21.05, 19.15],
    "airfoil": "naca4412",
    "thickness_ratio": [0.13, 0.1172, 0.1062, 0.0972, 0.09, 0.0847, 0.0812, 0.0797, 0.08],
    "pitch_axis": 0.42,
    "layers": [
        {"material": FABRIC, "thickness": 0.0009 - 0.0004 * S},
        {"material": CARBON, "thickness": 0.0012 - 0.0008 * S, "chord_range": [0.18, 0.48]},
        {"material": FABRIC, "thickness": 0.0009 - 0.0004 * S, "angle": 45, "web_at": 0.33},
    ],
}
SKEWED = {
    "radius": 0.2 + 0.55 * S,
    "chord": [0.12, 0.13594, 0.14625, 0.15094, 0.15, 0.14344, 0.13125, 0.11344, 0.09],
    "twist": [56.52, 48.37, 41.86, 36.66, 32.48, 29.08, 26.28, 23.94, 21.96],
    "airfoil": "naca4412",
    "thickness_ratio": [0.15, 0.1248, 0.1031, 0.0848, 0.07, 0.0586, 0.0506, 0.0461, 0.045],
    "pitch_axis": 0.42,
    "prebend": 0.025 * S**2,
    "sweep": 0.12 * S**2,
    "layers": [
        {
            "material": {"modulus": 71e9, "poisson": 0.33, "density": 2790, "strength": 230e6},
            "fill": True,
        }
    ],
}


def hertz(deck):
    return [mode.hz for mode in bladecli.modes(deck).cases[0].modes]


def test_a_wide_hollow_propeller():
    deck = bladecli.load({"units": "si", "rotor": {"rpm": 4600}, "layup": HOLLOW})
    assert hertz(deck)[:3] == approx([154.8, 312.5, 407.6], rel=0.025)
    twist = np.degrees(bladecli.moments(deck).cases[0].span.torsion[-1])
    assert twist == approx(0.559, abs=0.16)


def test_a_swept_solid_propeller_fails_where_a_straight_one_passes():
    load = [697.5, 1180.4, 1727.8, 2293.3, 2818.8, 3226.4, 3398.8, 3115.9, 1598.2]
    given = {"units": "si", "rotor": {"rpm": 3500}, "moments": {"flap_load": load}}
    found = bladecli.strength(bladecli.load(given | {"layup": SKEWED}))
    radii = 0.2 + 0.55 * np.arange(3, 12, 2) / 16
    factors = np.interp(radii, found.radius, found.along_span["stress"])
    assert factors == approx([0.972, 1.05, 1.19, 1.44, 1.92], rel=0.032)
    assert found.verdict == "failed"


def strips(folder, twist=(40, 10), **axis):
    """One strip of carbon, drawn in each way."""
    material, radius = {"modulus": 135e9, "shear_modulus": 5e9, "density": 1580}, [0.02, 0.14]
    layup = {
        "radius": radius,
        "chord": 0.02,
        "twist": twist,
        "airfoil": str(box_file(folder, 0.06)),
    }
    layup["layers"] = [{"material": material, "fill": True}]
    solid = {"radius": radius, "chord": 0.02, "thickness": 0.0012, "material": material}
    solid["setting_angle"] = [90 - angle for angle in twist]
    x, top = "0 0.01 0.02\n0 0.01 0.02", "135e9 1580\n" + "0 0.0012 0.0012 0.0012\n" * 2
    parts = [{"x": x, "y": top, "shear_modulus": 5e9}]
    sections = {"radius": radius, "twist": twist, "parts": parts}
    kinds = {"layup": layup, "solid": solid, "sections": sections}
    return [{"units": "si", "rotor": {"rpm": 9000}, k: v | axis} for k, v in kinds.items()]


@pytest.mark.parametrize(
    "shape", [{}, {"twist": (1, 0.5)}, {"sweep": [0, 0.004], "prebend": [0, 0.002]}], ids=str
)
def test_a_strip_twists_alike_however_it_is_drawn(shape, tmp_path):
    cases = [bladecli.moments(bladecli.load(deck)).cases[0] for deck in strips(tmp_path, **shape)]
    first, *others = (np.append(c.span.deflection[-1, 0], c.span.torsion[-1]) for c in cases)
    assert others == [approx(first, rel=0.025, abs=1e-7)] * 2


def test_a_swept_blade_is_converted_whole(tmp_path):
    deck = {"units": "si", "rotor": {"rpm": 3500}, "layup": SKEWED}
    deck["layup"] = {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in SKEWED.items()}
    (tmp_path / "blade.yaml").write_text(report("convert", deck, "--to", "deck"))
    assert hertz(bladecli.load(tmp_path / "blade.yaml")) == approx(hertz(bladecli.load(deck)), 1e-5)


def test_a_curved_bar_has_winklers_stress():
    """A rectangle bent in its own plane, with a radius of five chords."""
    turn = np.linspace(-0.9, 0.9, 101)
    solid = {"radius": 1 + 0.5 * np.sin(turn), "sweep": 0.5 * (1 - np.cos(turn)), "chord": 0.1}
    solid |= {"thickness": 0.02, "setting_angle": 90, "material": METAL}
    loads = {"test": {"axes": "section", "radius": 1, "lag_moment": 100}}
    found = bladecli.strength(
        bladecli.load({"units": "si", "solid": solid, "strength": {"loads": loads}})
    )
    neutral = 0.1 / np.log(0.55 / 0.45)
    inner = 100 * (neutral - 0.45) / (0.002 * (0.5 - neutral) * 0.45)
    assert min(p.stress for p in found.peaks if p.direction == "along") == approx(-inner, rel=0.006)


def test_a_given_torque_on_a_swept_blade_bends_its_sections():
    solid = {"radius": [0, 1], "sweep": [0, 1], "chord": 0.05, "thickness": 0.02}
    solid |= {"setting_angle": 90, "material": METAL}
    loads = {"test": {"axes": "blade", "radius": 0.5, "torque": 100}}
    found = verdict({"units": "si", "solid": solid, "strength": {"loads": loads}})
    stress = 100 / 2**0.5 / (0.05 * 0.02**2 / 6)
    assert least(found, "stress")["factor"] == approx(300e6 / stress, rel=1e-6)
    moved = {
        "units": "si",
        "solid": solid,
        "moments": {"point_loads": [{"radius": 1, "torque": 100}]},
    }
    assert abs(solved("moments", moved)["parts"][0]["tension"]["stress"]) == approx(
        stress, rel=0.01
    )
