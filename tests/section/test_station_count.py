"""A drawn blade is the same blade, however many stations describe it."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bladecli

GLASS = {"modulus": 18e9, "poisson": 0.3, "density": 1700}
PLY = GLASS | {"modulus": 38e9, "transverse_modulus": 9e9, "shear_modulus": 3.5e9}
# Each input that may vary along the span, with the least and the greatest value that is tried.
LAYUP = {
    "layup.chord": (0.05, 0.15),
    "layup.twist": (-20, 40),
    "layup.sweep": (0, 0.1),
    "layup.pitch_axis": (0.2, 0.55),
    "layup.thickness_ratio": (0.08, 0.3),
    "layup.layers.1.thickness": (0.0005, 0.003),
    "layup.layers.2.thickness": (0, 0.003),
    "layup.layers.3.web_at": (0.15, 0.7),
    "layup.layers.2.angle": (0, 25),
}
SOLID = {
    "solid.chord": (0.03, 0.1),
    "solid.thickness": (0.004, 0.02),
    "solid.prebend": (0, 0.05),
    "solid.setting_angle": (40, 90),
}


def deck(key):
    top = {"units": "si", "rotor": {"rpm": 600}, "modes": 6}
    top["moments"] = {"point_loads": [{"radius": 0.8, "flap": 2, "torque": 0.2}]}
    if key in SOLID:
        return top | {
            "solid": {"chord": 0.06, "thickness": 0.01, "setting_angle": 70, "material": GLASS}
        }
    cap = PLY if key.endswith("angle") else GLASS
    layers = [
        {"material": GLASS, "thickness": 0.001},
        {"material": cap, "thickness": 0.001, "chord_range": [0.2, 0.4]},
        {"material": GLASS, "thickness": 0.001, "web_at": 0.3},
    ]
    return top | {
        "layup": {"chord": 0.1, "airfoil": "naca2415", "pitch_axis": 0.3, "layers": layers}
    }


def answers(loaded):
    tip = bladecli.moments(loaded).cases[0].stations
    hz = [mode.hz for mode in bladecli.modes(loaded).cases[0].modes]
    return [loaded.blade.mass_moment(), *hz, tip.deflection[-1, 0], tip.torsion[-1]]


@pytest.mark.parametrize("key", LAYUP | SOLID)
@settings(max_examples=1)
@given(data=st.data())
def test_two_stations_give_what_many_give(key, data):
    low, high = (LAYUP | SOLID)[key]
    ends = data.draw(st.permutations([high, low + data.draw(st.floats(0, 0.3)) * (high - low)]))
    found = []
    for count in (2, data.draw(st.integers(7, 12))):
        radius, values = (np.linspace(*pair, count).tolist() for pair in ((0.1, 0.8), ends))
        changes = [f"{key.partition('.')[0]}.radius={radius}", f"{key}={values}", "theory=exact"]
        found.append(answers(bladecli.load(deck(key), changes)))
    assert found[0] == pytest.approx(found[1], rel=4e-3)


def test_a_pitch_axis_that_moves_along_the_chord():
    two = bladecli.load(Path(__file__).parents[1] / "faults/pitch-axis/two.yaml")
    torsion = next(m for m in bladecli.modes(two).cases[0].modes if m.name == "torsion 1")
    assert torsion.hz == pytest.approx(670, rel=2e-3)
    twist = np.degrees(bladecli.moments(two).cases[0].stations.torsion[-1])
    assert twist == pytest.approx(0.805, rel=3e-3)
