"""A chain condensed toward the clevis, one segment at a time.

The paper multiplies the transfer matrices out, and their growth swamps the higher modes. Carrying
the dynamic stiffness Z instead (Riccati) loses nothing, and its pivots count the modes below the
trial frequency (Wittrick and Williams).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.historic.multipath.solver.equations import rigid_motions
from bladecli.historic.multipath.solver.transfer import SegmentChain
from bladecli.numerics.arrays import Array


class RiccatiSweep(NamedTuple):
    """Arrays are by segment, then by trial eigenvalue."""

    is_path: bool
    matrices: Array
    starts: Array  # (12, 6): the states that can stand at its start, as columns
    pivots: Array  # the motions at its end that follow from them
    stiffness: Array  # by trial: Z at the last node

    def counts(self) -> Array:
        """How many eigenvalues lie below each trial, with the last node clamped."""
        free = slice(1 if self.is_path else 0, None)
        # Its eigenvalues are those of 1 + (the segment's flexibility) Z.
        gains = np.linalg.solve(self.matrices[free, :, :6, :6], self.pivots[free])
        return np.asarray((np.linalg.eigvals(gains).real < 0).sum(axis=(0, 2)))

    def carried(self, loads: Array) -> Array:
        """Loads at the nodes, (node, trial, 6, 1), as what each feels from those before it."""
        carried = loads.copy()
        if self.is_path:
            carried[0] = 0.0
        for i, (matrix, start) in enumerate(zip(self.matrices, self.starts, strict=True)):
            passed = matrix[..., 6:] @ carried[i]
            held = matrix[:, 6:] @ start @ np.linalg.solve(self.pivots[i], passed[:, :6])
            carried[i + 1] += passed[:, 6:] - held
        return carried

    def states(self, carried: Array, last: Array) -> Array:
        """The state at each segment's start, (segment, trial, 12, 1), from the last motion."""
        states = np.empty((*self.starts.shape[:3], 1))
        for i in reversed(range(len(states))):
            moved = last + self.matrices[i, :, :6, 6:] @ carried[i]
            last = np.linalg.solve(self.pivots[i], moved)
            states[i] = self.starts[i] @ last
            states[i, :, 6:] -= carried[i]
        return states


def sweep(chain: SegmentChain, eigenvalues: Array) -> RiccatiSweep:
    matrices = chain.matrices(eigenvalues)
    count = len(matrices)
    starts = np.zeros((count + 1, len(eigenvalues), 12, 6), matrices.dtype)
    starts[..., :6, :] = np.eye(6)
    if chain.beam.blade.point_masses:
        inertia = eigenvalues[:, None, None] * chain.point_mass[:, None]
        starts[..., 6:, :] = chain.point_stiffness[:, None] - inertia
    if chain.beam.is_path:
        # The root is clamped; a motion in which the path is rigid is held at the clevis instead.
        rigid = rigid_motions(chain.beam.blade)
        starts[0] = np.vstack([np.diag(rigid), np.diag(~rigid)])
    pivots = np.empty((count, len(eigenvalues), 6, 6), matrices.dtype)
    for i in range(count):
        end = matrices[i] @ starts[i]
        pivots[i] = end[:, :6]
        starts[i + 1, :, 6:] += end[:, 6:] @ np.linalg.inv(end[:, :6])
    return RiccatiSweep(
        is_path=chain.beam.is_path,
        matrices=matrices,
        starts=starts[:-1],
        pivots=pivots,
        stiffness=starts[-1, :, 6:],
    )
