"""Where the exact beam's features meet: hinges, a root off the pitch axis, and the air."""

import numpy as np
import pytest
from air_rotors import POLAR
from scipy.spatial.transform import Rotation
from support import run_deck

import bladecli
from bladecli.model.rotor import Loading
from bladecli.rotor.state import converged

STIFF = {"radius": [0.3, 6], "mass": 10, "ei_flap": 1e11, "ei_lag": 1e12, "chord": 0.4}
HOVER = {
    "units": "si",
    "theory": "exact",
    "rotor": {"rpm": 300, "blades": 4, "pitch": 8, "root": "hinged", "lag_hinge": True},
    "blade": STIFF,
    "aero": {"polar": POLAR.tolist()},
    "moments": {"flow": 0},
}


@pytest.mark.parametrize(("key", "pitch"), [("sweep", 0), ("prebend", 90)])
def test_a_root_off_the_pitch_axis_is_flung_sideways(key, pitch):
    deck = {"units": "si", "rotor": {"rpm": 300, "pitch": pitch}, "blade": STIFF | {key: 0.1}}
    span = bladecli.moments(bladecli.load(deck)).cases[0].span
    sideways = 10 * (10 * np.pi) ** 2 * 0.1
    assert span.shear[0, 1] == pytest.approx(sideways * 5.7, rel=1e-5)
    assert span.moment[0, 1] == pytest.approx(sideways * 5.7**2 / 2, rel=1e-5)


def test_hinges_change_the_angle_of_attack_but_twist_nothing():
    deck = bladecli.load(HOVER)
    case = bladecli.moments(deck).cases[0]
    assert min(np.abs(case.hinge_angles)) > 3
    assert not case.span.torsion.round(9).any()
    flap, lag = case.hinge_angles
    axes = Rotation.from_euler("YXZ", [flap, -lag, deck.rotor.pitch[0]], degrees=True).as_matrix()
    loading = Loading(deck.rotor.cases[0], deck.load_cases[0], flow=0.0)
    air = converged(deck, [loading], 0)[1][0].air.inflow
    along = np.outer(air.pose.radius - deck.blade.root, axes[:, 2])
    normal, aft, _ = (np.cross(along + np.array([0, 0, deck.blade.root]), [1, 0, 0]) @ axes).T
    geometric = np.radians(air.loads.alpha) + air.inflow_angles
    assert geometric == pytest.approx(np.arctan2(normal, aft), abs=1e-4)
    assert abs(geometric[-1] - np.radians(deck.rotor.pitch[0])) > 0.002


def test_polars_without_a_flow_draw_a_warning():
    assert "no air load acts" in run_deck("moments", HOVER | {"moments": None}).stderr
    assert "no air load acts" not in run_deck("moments", HOVER).stderr
