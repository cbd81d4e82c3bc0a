"""The numerics under the beam model, against closed forms and scipy's integrator."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from bladecli.historic.gyro.beam.equations import PeriodicSystem, harmonic_balance, transitions
from bladecli.numerics.roots import maximise, zero_beyond

MASS = np.array([[2.0, 0.3], [0.3, 1.0]])
SWING = np.array([[0.1, 0.2j], [0.05 - 0.1j, -0.15]])
SYSTEM = PeriodicSystem(
    MASS,
    np.array([SWING.conj().T, [[0.1, 0.4], [-0.4, 0.2]], SWING.T]),
    np.array([SWING.conj(), [[3.0, 0.5], [0.5, 5.0]], SWING]),
    np.array([-2, 0, 2]),
    0.5,
)
FORCE = np.array([[1, -2j], [0.5, 0], [1, 2j]])


def integrated(start, force):
    def rates(t, state):
        phases = np.exp(0.5j * t * SYSTEM.harmonics)
        c, k, f = (
            np.tensordot(phases, x, 1).real for x in (SYSTEM.damping, SYSTEM.stiffness, force)
        )
        return [*state[2:], *np.linalg.solve(MASS, f - c @ state[2:] - k @ state[:2])]

    return solve_ivp(rates, (0, 2 * np.pi), start, "DOP853", rtol=1e-10, atol=1e-12).y[:, -1]


def test_the_transition_matrix_is_that_of_direct_integration():
    start = np.array([1.0, -0.5, 0.3, 2.0])
    assert transitions(SYSTEM, 2 * np.pi, 5.0)[-1] @ start == approx(
        integrated(start, 0 * FORCE), abs=1e-8
    )


def test_the_balanced_motion_repeats_itself():
    kept = np.arange(-24, 25, 2)
    motion = harmonic_balance(SYSTEM, FORCE, kept)
    start = np.concatenate([motion.sum(axis=0), 0.5j * kept @ motion]).real
    assert integrated(start, FORCE) == approx(start, abs=1e-8)


def test_a_motion_too_fast_to_follow_dies_out_and_the_slow_one_is_exact():
    stiff = PeriodicSystem(
        np.eye(2), np.zeros((1, 2, 2)), np.diag([1.69, 1e10])[None], np.zeros(1), 1
    )
    multipliers = np.sort_complex(np.linalg.eigvals(transitions(stiff, 2 * np.pi, 4.0)[-1]))
    assert multipliers == approx([np.exp(-2.6j * np.pi), np.exp(2.6j * np.pi), 0, 0], abs=1e-10)


@pytest.mark.parametrize(
    ("start", "bounds", "top"),
    [(1.0, (0, 3), np.pi / 2), (-1.0, (-1.5, 3), np.pi / 2), (1.0, (0, 1.2), 1.2)],
)
def test_maximise(start, bounds, top):
    assert maximise(np.sin, start, 0.01, bounds, 0.0) == approx(top, abs=1e-5)


def test_zero_beyond():
    assert zero_beyond(np.sin, 1.0, 0.1, 5.0) == approx(np.pi, rel=1e-9)
    assert zero_beyond(np.sin, 1.0, 0.1, 0.5) == 0.5
    assert zero_beyond(lambda x: 1.0 if x > 2 else -1e-30, 3.0, 0.3, 1.0) == approx(2, rel=1e-9)
