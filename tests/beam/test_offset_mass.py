"""A point mass on an arm ahead of the blade, in every solver that takes one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from solid_decks import precessing
from support import beam_u, omegas, solved

BOOM = {"radius": 0.5, "mass": 0.15, "cg_offset": 0.08}
FRAME_HZ = [21.045, 139.36, 350.26]  # in lag, by a plane frame model with the boom as a member
RIGID = {"mass": 0, "ei_flap": 1e11, "ei_lag": 1e11}
MASS, HINGE, LENGTH, ARM, SPEED = 2.0, 0.4, 1.0, 0.5, 3.0
FLAP_SPRING, LAG_SPRING = 5.0, 40.0


def model_blade(speed=0.0, rotor=None, **more):
    blade = {"radius": [0, 0.5], "mass": 0.4, "ei_flap": 100, "ei_lag": 150, "ea": 1e7}
    return beam_u(speed, rotor, **blade | {"point_masses": [BOOM]} | more)


def on_springs(rotor, hinge=HINGE):
    body = {"radius": hinge + LENGTH, "mass": MASS, "cg_offset": ARM}
    return beam_u(SPEED, rotor, radius=[hinge, hinge + LENGTH], point_masses=[body], **RIGID)


def frequencies(command, deck, count):
    return list(
        omegas(
            solved(command, deck, "--modes", count, "--set", "theory=slender")["cases"][0]
        ).values()
    )


@pytest.mark.parametrize("command", ["modes", "multipath", "gyro", "campbell"])
@pytest.mark.parametrize(("pitch", "plane"), [(0, "lag"), (90, "flap")])
def test_the_frequencies_along_the_chord_are_the_frame_models(command, pitch, plane):
    deck = model_blade(rotor={"rpm": [0, 1], "pitch": pitch})
    found = omegas(solved(command, deck, "--modes", 6)["cases"][0])
    assert [found[f"{plane} {n}"] / (2 * np.pi) for n in (1, 2, 3)] == approx(FRAME_HZ, rel=3e-5)


@pytest.mark.parametrize("command", ["modes", "multipath"])
@pytest.mark.parametrize("pitch", [0, 35, -90])
def test_a_spinning_body_on_one_spring_has_the_closed_form(command, pitch):
    """From the second derivative of its squared distance from the shaft."""
    above, ahead = ARM * np.sin(np.radians(pitch)), ARM * np.cos(np.radians(pitch))
    flap = FLAP_SPRING / MASS + SPEED**2 * (LENGTH * (LENGTH + HINGE) - above**2)
    lag = LAG_SPRING / MASS + SPEED**2 * LENGTH * HINGE
    for spring, square in (
        ({"flap_spring": FLAP_SPRING}, flap / (LENGTH**2 + above**2)),
        ({"lag_spring": LAG_SPRING}, lag / (LENGTH**2 + ahead**2)),
    ):
        deck = on_springs(spring | {"pitch": pitch})
        assert frequencies(command, deck, 1) == approx([square**0.5], rel=1e-7)


def rigid_body(pitch):
    """Mass, Coriolis and stiffness matrices, by differences of the exact position."""

    def position(angles):  # outward, with the rotation, along the shaft
        flap, lag = angles
        turn = np.array([[0, lag, -flap], [-lag, 0, 0], [flap, 0, 0]])
        arm = [LENGTH, ARM * np.cos(pitch), ARM * np.sin(pitch)]
        return (np.eye(3) + turn + turn @ turn / 2) @ arm + [HINGE, 0, 0]

    def potential(angles):
        return -MASS * SPEED**2 * (position(angles)[:2] ** 2).sum() / 2

    steps = 1e-4 * np.eye(2)
    rates = np.array([position(h) - position(-h) for h in steps]).T / 2e-4
    corners = [
        [sum(s * t * potential(s * a + t * b) for s in (1, -1) for t in (1, -1)) for a in steps]
        for b in steps
    ]
    coriolis = 2 * MASS * SPEED * rates.T @ np.cross([0, 0, 1], rates.T).T
    return (
        MASS * rates.T @ rates,
        coriolis,
        np.array(corners) / 4e-8 + np.diag([FLAP_SPRING, LAG_SPRING]),
    )


@pytest.mark.parametrize(
    ("command", "with_coriolis"), [("modes", 0), ("multipath", 0), ("gyro", 1)]
)
def test_a_spinning_body_on_two_springs_follows_its_exact_kinematics(command, with_coriolis):
    mass, coriolis, stiffness = rigid_body(np.radians(35))
    rates = -np.linalg.solve(mass, np.hstack([stiffness, with_coriolis * coriolis]))
    expected = np.sort(np.linalg.eigvals(np.vstack([np.eye(2, 4, 2), rates])).imag)[2:]
    deck = on_springs({"flap_spring": FLAP_SPRING, "lag_spring": LAG_SPRING, "pitch": 35})
    assert frequencies(command, deck, 2) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(("plane", "pitch", "per_rev"), [("lag", 0, 2), ("flap", 90, 1)])
def test_the_summed_root_moment_under_precession_is_the_springs(plane, pitch, per_rev):
    """On the shaft's own axis, the steady load does not turn the lag spring."""
    deck = on_springs({f"{plane}_spring": 40, "pitch": pitch}, hinge=0)
    gyro = {"precession_ratio": 1e-3, "damping": 0.05}
    harmonic = precessing(deck | {"gyro": gyro})["harmonics"][per_rev - 1]
    expected = 40 * harmonic[f"tip_{plane}"] / LENGTH
    assert harmonic[f"root_{plane}_moment"] == approx(expected, rel=1e-5)


@settings(max_examples=4, derandomize=True, deadline=None)
@given(st.floats(-80, 80), st.floats(-20, 20), st.floats(-0.1, 0.1))
def test_the_two_derivations_agree_at_any_pitch_and_precone(pitch, precone, offset):
    body = BOOM | {"cg_offset": offset, "inertia_flap": 2e-4, "inertia_lag": 3e-4}
    rotor = {"pitch": pitch, "precone": precone}
    deck = model_blade(120, rotor, ea=2e5, gj=200, inertia_normal=1e-4, point_masses=[body])
    assert frequencies("modes", deck, 6) == approx(frequencies("multipath", deck, 6), rel=2e-6)
