"""M q'' + C(t) q' + K(t) q = F(t) with periodic coefficients: its free and its forced motion."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, gauss, legendre

_STAGES = 8
_STEP = 4.0  # radians of the fastest motion followed; it then loses 3e-8 of itself in a step


class PeriodicSystem(NamedTuple):
    """C and K as Fourier coefficients, (harmonic, n, n), of exp(i * harmonic * base * t)."""

    mass: Array
    damping: Array
    stiffness: Array
    harmonics: Array  # whole numbers, of both signs
    base: float


def step_count(period: float, fastest: float) -> int:
    return math.ceil(period * fastest / _STEP)


def transitions(system: PeriodicSystem, period: float, fastest: float) -> Array:
    """The matrices that carry (q, q') from time 0 to each of some equal steps of one period.

    By Radau collocation, motions up to the frequency `fastest` are followed. Far faster ones
    yield as springs, and their own vibration dies out, so it is not aliased into a false resonance.
    """
    steps, n = step_count(period, fastest), len(system.mass)
    h, (nodes, weights) = period / steps, _radau()
    once, twice = h * weights, h * h * weights @ weights
    both = np.stack([system.damping, system.stiffness]).reshape(2, -1, n * n)
    inertia, factors = np.kron(np.eye(_STAGES), system.mass), np.stack([once, twice], axis=2)
    states = np.empty((steps + 1, 2, n, 2 * n))
    states[0] = np.eye(2 * n).reshape(2, n, 2 * n)
    for step, (q, rate) in enumerate(states[:-1]):
        phases = np.exp(1j * system.base * np.outer(h * (step + nodes), system.harmonics))
        c, k = (phases @ both).real.reshape(2, _STAGES, n, n)
        stages = factors[:, None] @ np.stack([c, k], axis=2)
        loads = c @ rate + k @ (q + h * nodes[:, None, None] * rate)
        matrix = inertia + stages.reshape(inertia.shape)
        acceleration = -np.linalg.solve(matrix, loads.reshape(-1, 2 * n)).reshape(_STAGES, -1)
        states[step + 1, 0] = q + h * rate + (twice[-1] @ acceleration).reshape(q.shape)
        states[step + 1, 1] = rate + (once[-1] @ acceleration).reshape(q.shape)
    return states.reshape(-1, 2 * n, 2 * n)


@cache
def _radau() -> tuple[Array, Array]:
    """The nodes of Radau IIA on (0, 1], and the weights that integrate from 0 to each."""
    n = np.arange(1.0, _STAGES)
    jacobi = np.diag(n / np.sqrt(4 * n * n - 1), -1)
    jacobi[-1, -1] = _STAGES / (2 * _STAGES - 1)
    nodes = (np.linalg.eigvalsh(jacobi) + 1) / 2
    x, w = gauss(_STAGES)
    integrals = np.array([c * w @ legendre(2 * c * x - 1, _STAGES) for c in nodes])
    return nodes, integrals @ np.linalg.inv(legendre(2 * nodes - 1, _STAGES))


def harmonic_balance(system: PeriodicSystem, force: Array, kept: Array) -> Array:
    """The periodic motion's Fourier coefficients at the harmonics `kept`: (harmonic, n).

    `force` holds coefficients at the system's own harmonics, all of which must be kept.
    """
    n, omega = len(system.mass), system.base * kept
    matrix = np.zeros((len(kept), len(kept), n, n), complex)
    matrix[range(len(kept)), range(len(kept))] = -(omega**2)[:, None, None] * system.mass
    rows, columns, terms = np.nonzero((kept[:, None] - kept)[..., None] == system.harmonics)
    rates = 1j * omega[columns, None, None]
    matrix[rows, columns] += system.stiffness[terms] + rates * system.damping[terms]
    loads = (kept[:, None] == system.harmonics) @ force
    square = matrix.transpose(0, 2, 1, 3).reshape(loads.size, loads.size)
    return np.linalg.solve(square, loads.ravel()).reshape(loads.shape)


def state_modes(omega: Array, coriolis: Array) -> tuple[Array, Array]:
    """The frequencies of q'' + G q' + omega^2 q = 0, ascending from the most negative.

    Their vectors are of (omega q, q'), and orthonormal.
    """
    spring = np.diag(omega)
    return np.linalg.eigh(-1j * np.block([[0 * spring, spring], [-spring, -coriolis]]))
