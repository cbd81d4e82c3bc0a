"""Modes known at every speed by their shapes at one speed, however coarse the sweep."""

from __future__ import annotations

import numpy as np

from bladecli.beam import shapes, tracking
from bladecli.beam.slender import Structure
from bladecli.methods.campbell.solver.spectrum import Roots
from bladecli.model.mode import Mode
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import quadratic


class Tracker:
    """The lowest `count` modes at the last speed of `roots`, with the names they have there."""

    def __init__(self, structure: Structure, roots: Roots, count: int) -> None:
        self._structure = structure
        vectors = roots.vectors[-1, :, :count]
        self._references = vectors
        self.directions = shapes.main_directions(self._shares(vectors))
        self.numbers = shapes.numbered(self.directions)
        self.anchored = self.modes(Roots(roots.omega[-1:], roots.vectors[-1:]))[0]

    def _shares(self, vectors: Array) -> Array:
        return shapes.energy_shares(quadratic(self._structure.energies, vectors))

    def assurance(self, roots: Roots) -> Array:
        """The modal assurance criterion of each tracked shape: (speed, tracked, mode)."""
        return tracking.modal_assurance(self._references, roots.vectors, self._structure.mass)

    def places(self, roots: Roots) -> Array:
        """Where each tracked mode stands among the modes at each speed: (speed, tracked)."""
        return tracking.tracked(self.assurance(roots), self.directions)

    def modes(self, roots: Roots) -> list[tuple[Mode, ...]]:
        """The tracked modes at each speed, in ascending frequency."""
        places = self.places(roots)
        tracked, places = np.argsort(places).ravel(), np.sort(places)
        speeds, count = places.shape
        rows = np.arange(speeds)[:, None]
        vectors = roots.vectors[rows, :, places].reshape(speeds * count, -1).T
        modes = shapes.scaled_modes(
            roots.omega[rows, places].ravel(),
            self._shares(vectors),
            np.take(self.directions, tracked).tolist(),
            np.take(self.numbers, tracked).tolist(),
            self._structure.motions_of(vectors),
        )
        return [modes[i : i + count] for i in range(0, len(modes), count)]
