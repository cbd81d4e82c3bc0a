"""Modes known everywhere by their shapes at one operating point, however coarse the sweep."""

from __future__ import annotations

import numpy as np

from bladecli.beam import tracking
from bladecli.beam.naming import energy_fractions, main_directions, numbered, scaled_modes
from bladecli.methods.campbell.solver.route import BasisModes
from bladecli.model.mode import Mode
from bladecli.numerics.arrays import Array


class Tracker:
    """The lowest `count` modes at the last position of `pairs`, with the names they have there."""

    def __init__(self, pairs: BasisModes, weight: Array | None, count: int) -> None:
        self._references, self._weight = pairs.vectors[-1, :, :count], weight
        ranks = np.arange(self._references.shape[1])
        energies, _ = pairs.describe(np.full(len(ranks), len(pairs.omega) - 1), ranks)
        self.directions = main_directions(energy_fractions(energies))
        self.numbers = numbered(self.directions)
        self.names = [mode.name for mode in self.modes(pairs)[-1]]

    def spanned(self, vectors: Array) -> Array:
        """The fraction of each tracked shape that these modes can make up: (position, tracked)."""
        weight = np.eye(len(self._references)) if self._weight is None else self._weight
        adjoint = (weight @ vectors).conj().swapaxes(1, 2)
        products = adjoint @ self._references
        parts = products.conj() * (np.linalg.pinv(adjoint @ vectors, hermitian=True) @ products)
        sizes = (self._references.conj() * (weight @ self._references)).real.sum(axis=0)
        return np.asarray(parts.real.sum(axis=1) / sizes)

    def ranks(self, vectors: Array) -> Array:
        """Where each tracked mode stands among the modes: (position, tracked)."""
        assurance = tracking.modal_assurance(self._references, vectors, self._weight)
        return tracking.tracked(assurance, self.directions)

    def modes(self, pairs: BasisModes) -> list[tuple[Mode, ...]]:
        """The tracked modes at each position, in ascending frequency."""
        ranks = self.ranks(pairs.vectors)
        positions, count = ranks.shape
        tracked, ranks = np.argsort(ranks).ravel(), np.sort(ranks).ravel()
        rows = np.repeat(np.arange(positions), count)
        energies, motions = pairs.describe(rows, ranks)
        modes = scaled_modes(
            pairs.omega[rows, ranks],
            energy_fractions(energies),
            np.take(self.directions, tracked).tolist(),
            np.take(self.numbers, tracked).tolist(),
            motions,
        )
        return [modes[i : i + count] for i in range(0, len(modes), count)]
