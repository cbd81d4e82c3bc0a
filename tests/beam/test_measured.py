"""The exact beam against two strips that were spun in a vacuum, and a model helicopter rotor."""

import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from support import DECKS

import bladecli

DATA = yaml.safe_load(Path(__file__).with_name("measured.yaml").read_text())
GRAVITY = 386.0886


@pytest.mark.parametrize("sweep", [0, 15, 30, 45])
def test_the_swept_strip(sweep):
    along, back = 6 * math.cos(math.radians(sweep)), 6 * math.sin(math.radians(sweep))
    settings = [f"blade.radius.3={34 + along}", f"blade.sweep.3={back}", "theory=exact", "modes=9"]
    result = bladecli.modes(bladecli.load(DECKS / "swept-strip.yaml", settings))
    hz = {case.rpm: [m.hz for m in modes if m.direction != "lag"] for case, modes in result.cases}
    rows = [row[1:] for row in DATA["swept_strip"]["rows"] if row[0] == sweep]
    assert len(rows) == 12
    for rpm, mode, measured, computed in rows:
        assert hz[rpm][mode - 1] == pytest.approx(computed, rel=3e-3)
        if (rpm, mode) != (0, 1):  # given to 0.1 Hz, and it scatters from 1.4 to 1.8
            assert hz[rpm][mode - 1] == pytest.approx(measured, rel=0.1)


def test_the_graphite_strip():
    ply = {"modulus": 20.59e6, "shear_modulus": 0.89e6, "density": 0.000144 * GRAVITY}
    solid = {"radius": [2.5, 40], "chord": 1, "thickness": 0.117, "setting_angle": 90}
    deck = {"units": "ips", "theory": "exact", "modes": 8, "rotor": {"rpm": [0, 250, 500, 750]}}
    result = bladecli.modes(bladecli.load(deck | {"solid": solid | {"material": ply}}))
    hz = {(case.rpm, mode.name): mode.hz for case, modes in result.cases for mode in modes}
    for rpm, name, measured in DATA["graphite_strip"]["rows"]:
        assert hz[rpm, name] == pytest.approx(measured, rel=0.07)


def test_the_hinged_model_rotor():
    segments, modulus = np.array(DATA["hinged_rotor"]["segments"]), 1e7
    area, lag, flap, polar_area, weight, polar, offset = np.repeat(segments[:, 2:], 2, axis=0).T
    blade = {
        "radius": segments[:, :2].ravel(),
        "weight": weight,
        "ea": modulus * area,
        "ei_flap": modulus * flap,
        "ei_lag": modulus * lag,
        "gj": modulus / 2.6 * polar_area,
        "cg_offset": offset,
        "inertia_chord": polar / GRAVITY * flap / (flap + lag),  # split as the area is
        "inertia_normal": polar / GRAVITY * lag / (flap + lag),
    }
    rows = DATA["hinged_rotor"]["rows"]
    rotor = {"root": "hinged", "lag_hinge": True, "lag_spring": 464 / GRAVITY}
    rotor["rpm"] = sorted({row[0] for row in rows})
    deck = {"units": "ips", "theory": "exact", "modes": 8, "rotor": rotor, "blade": blade}
    result = bladecli.modes(bladecli.load(deck))
    hz = {(case.rpm, mode.name): mode.hz for case, modes in result.cases for mode in modes}
    for rpm, name, published in rows:  # which is rounded to 0.01 Hz
        assert hz[rpm, name] == pytest.approx(published, rel=5e-3, abs=0.005), (rpm, name)
