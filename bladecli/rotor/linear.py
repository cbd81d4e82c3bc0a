"""The linear model about a steady shape, from which come modes, flutter and periodic loads.

    mass x'' + (damping + gyroscopic) x' + stiffness x = the work of the loads on `motions`

It holds in the turning axes of the coned blade. The air's stiffness and damping are not in it.
"""

from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import Balance, work_matrix
from bladecli.beam.shape import SmallMotions, rigid_motions
from bladecli.beam.steady import Steady
from bladecli.errors import SolutionError
from bladecli.numerics import Array

NO_MODES = "no bending moves any of the blade's mass, so it has no elastic modes."


class LinearModel(NamedTuple):
    """Over the beam's degrees of freedom, and then the root's six motions if they were asked for.

    The root's rows give the force and the moment that the hub must add to move it so.
    """

    balance: Balance
    motions: SmallMotions  # of each coordinate
    mass: Array
    gyroscopic: Array
    stiffness: Array  # the tangent one, with the steady loads' part and the spin's softening
    decay: float = 0.0  # the damping is twice this times the mass

    @property
    def damping(self) -> Array:
        return 2 * self.decay * self.mass


def linear_model(state: Steady, decay: float = 0.0, root: bool = False) -> LinearModel:
    """`decay` is every mode's, per second. `root` adds the root's six motions."""
    balance, motions, stiffness = state
    if root:
        both = zip(motions, rigid_motions(balance.beam, balance.shape), strict=True)
        motions = SmallMotions._make(np.concatenate(pair, axis=-1) for pair in both)
        stiffness = balance.stiffness(motions)
    mass, gyroscopic = work_matrix(motions.motion, balance.mass @ motions.motion), 0 * stiffness
    if balance.forcing.spin.any():
        gyroscopic = work_matrix(motions.motion, balance.gyroscopic @ motions.motion)
    return LinearModel(balance, motions, mass, gyroscopic, stiffness, decay)


def in_free_flight(state: Steady) -> LinearModel:
    """Of a blade that nothing holds: each motion has the rigid one that leaves it no momentum."""
    model, length = linear_model(state, root=True), state.balance.beam.blade.length
    scale = np.outer(*[np.repeat([length, 1.0], 3)] * 2)
    inverse = np.linalg.pinv(model.mass[-6:, -6:] * scale, 1e-13, hermitian=True) * scale
    recoiling = np.vstack([np.eye(len(state.stiffness)), -inverse @ model.mass[-6:, :-6]])
    free = linear_model(state._replace(motions=model.motions.combined(recoiling)))
    if np.trace(free.mass) <= 1e-12 * np.trace(model.mass[:-6, :-6]):
        raise SolutionError(NO_MODES)
    return free
