"""The least energy of a chain of links, by static condensation and back substitution."""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array


class Chain:
    """Link i has the unknowns x = [state, own] and the energy x' energy[i] x / 2 - force[i]' x.

    It hands the state `passing[i] @ x` to the next. The first state is `free @ angles`, and
    each of those angles has one of `springs`. Unless the energy has a least value, that is,
    unless the chain is stable, LinAlgError is raised. The cost is linear in the number of links.
    """

    def __init__(self, energy: Array, passing: Array, free: Array, springs: Array) -> None:
        count, size, width = passing.shape
        pivots = np.empty((count, width - size, width - size))
        relaxed = np.empty((count, width, size))  # x for each unit state, with no force
        relaxed[:, :size] = np.eye(size)
        beyond = np.zeros((size, size))  # the stiffness of all that lies past a link
        for i in reversed(range(count)):
            whole = energy[i] + passing[i].T @ beyond @ passing[i]
            pivots[i] = whole[size:, size:]
            relaxed[i, size:] = -np.linalg.solve(pivots[i], whole[size:, :size])
            beyond = relaxed[i].T @ whole @ relaxed[i]
        self._base = free @ _inverse(free.T @ beyond @ free + np.diag(springs)) @ free.T
        self._own = _inverse(pivots)
        self._relaxed = relaxed
        self._carried = passing @ relaxed
        self._added = passing[:, :, size:]

    def solve(self, force: Array) -> Array:
        """The unknowns under these forces. Both are (link, unknown, column)."""
        count, size, _ = self._carried.shape
        pulls = np.zeros((count + 1, size, force.shape[2]))
        pulls[:-1] = self._relaxed.swapaxes(1, 2) @ force
        for i in reversed(range(count - 1)):
            pulls[i] += self._carried[i].T @ pulls[i + 1]
        own = self._own @ (force[:, size:] + self._added.swapaxes(1, 2) @ pulls[1:])
        states = np.concatenate([[self._base @ pulls[0]], self._added[:-1] @ own[:-1]])
        for i in range(count - 1):
            states[i + 1] += self._carried[i] @ states[i]
        unknowns: Array = self._relaxed @ states
        unknowns[:, size:] += own
        return unknowns


def _inverse(definite: Array) -> Array:
    inverse_factor = np.linalg.inv(np.linalg.cholesky(definite))
    return np.asarray(inverse_factor.swapaxes(-1, -2) @ inverse_factor)
