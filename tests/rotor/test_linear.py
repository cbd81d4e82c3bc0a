"""The linear model's root: against a rigid body, and against the direct loads of yawing."""

import numpy as np
import pytest
from support import beam_u

import bladecli
from bladecli.model.rotor import Gravity
from bladecli.rotor.axes import gravity_direction
from bladecli.rotor.loads import loadings
from bladecli.rotor.response import each_loaded, yaw_response
from bladecli.rotor.state import linear_model


def solved_case(deck):
    deck = bladecli.load(deck)
    return deck, next(each_loaded(deck, loadings(deck)))


def test_the_root_has_the_mass_the_coriolis_force_and_the_softening_of_a_rigid_rod():
    model = linear_model(solved_case(beam_u(3, mass=2))[1].steady, decay=0.5, root=True)
    mass, gyroscopic, stiffness = (
        m[-6:, -6:] for m in (model.mass, model.gyroscopic, model.stiffness)
    )
    assert np.diag(mass) == pytest.approx([2, 2, 2, 2 / 3, 2 / 3, 0])
    assert gyroscopic[1:3, 1:3] == pytest.approx(np.array([[0, -12], [12, 0]]))
    assert np.diag(stiffness)[:5] == pytest.approx([0, -18, -18, 0, 6], abs=1e-9)
    assert model.damping == pytest.approx(model.mass)


def test_turning_the_root_steadily_is_yawing():
    """The root's angle is t w(t). What does not grow with t is the load of a yaw rate w."""
    rotor = {"precone": 6, "pitch": 15, "root": "hinged", "flap_spring": 20, "pitch_spring": 4}
    blade = {"gj": 2, "ea": 900, "inertia_normal": 0.004, "cg_offset": 0.03, "twist": [10, 0]}
    deck, found = solved_case(beam_u(3, rotor, **blade) | {"moments": {"yaw_rate": 1e-5}})
    model, spin = linear_model(found.steady, root=True), found.loading.case.speed
    top, level = (gravity_direction(Gravity(azimuth, 0), 6) for azimuth in (0, 90))
    rate = np.append(np.zeros(3), 1e-5 * (top - 1j * level))
    dynamic = model.stiffness + 1j * spin * model.gyroscopic - spin**2 * model.mass
    assert np.abs(dynamic[:-6, -6:] @ rate).max() < 1e-11  # a tilted rotor turns as it did
    loads = -(2j * spin * model.mass + model.gyroscopic)[:-6, -6:] @ rate
    expected = np.linalg.solve(dynamic[:-6, :-6], loads)
    coordinates = yaw_response(deck, found).motions.coordinates[:, 1]
    assert coordinates == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())
