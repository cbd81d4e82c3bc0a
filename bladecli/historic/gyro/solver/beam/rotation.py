"""The blade's angular velocity as a Fourier series: Sisto and Chang, equations 1 and 75.

Time is the angle of spin, and the axes are those of `beam.slender.inertia`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.solver.precession import Cycle
from bladecli.historic.slender.inertia import shaft_axes
from bladecli.numerics.arrays import Array, distinct
from bladecli.numerics.rotations import skew


class Rotation(NamedTuple):
    """Coefficients of exp(i * harmonic * base * time), each (harmonic, 3, 3).

    A point at r that moves at v among these axes has the further acceleration 2 W v + A r.
    """

    harmonics: Array
    base: float
    cross: Array  # W: the cross product with the angular velocity
    gradient: Array  # A = W' + W W
    spin_gradient: Array  # the part of A that is there without precession

    @property
    def constant(self) -> Array:
        """1 for the constant term and 0 for the rest, as a factor of matrices."""
        return np.asarray((self.harmonics == 0)[:, None, None], float)


def rotation(ratio: float, cycle: Cycle, cone: float) -> Rotation:
    """Spin, and a precession `ratio` times as fast, which at time 0 is greatest and about y."""
    turns, swings = cycle.revolutions, cycle.swings
    own = np.array([0, turns + swings, turns - swings, -turns - swings, swings - turns])
    forward = ratio / 4 * np.array([0, 1, 1j])  # of cos(nu t) (cos t, -sin t)
    velocity = np.array([[1, 0, 0], forward, forward, forward.conj(), forward.conj()])
    terms = skew(velocity @ shaft_axes(cone).T)
    harmonics = distinct((own[:, None] + own).ravel())
    cross = np.tensordot(harmonics[:, None] == own, terms, 1)
    squared = np.tensordot(harmonics[:, None, None] == own[:, None] + own, terms[:, None] @ terms)
    gradient = 1j * harmonics[:, None, None] / turns * cross + squared
    spin = (harmonics == 0)[:, None, None] * (terms[0] @ terms[0]).real
    return Rotation(harmonics, 1 / turns, cross, gradient, spin)


def orders(cycle: Cycle, highest: int) -> dict[int, int]:
    """Each harmonic from 0 up that the powers of the precession reach, with the least power."""
    reached: dict[int, int] = {}
    for order in range(highest + 1):
        counts = range(-order, order + 1, 2)
        for harmonic in (a * cycle.revolutions + b * cycle.swings for a in counts for b in counts):
            reached.setdefault(abs(harmonic), order)
    return dict(sorted(reached.items()))
