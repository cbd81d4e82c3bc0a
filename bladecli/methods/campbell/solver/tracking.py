"""Modes known at every speed by their likeness to those at one speed, however coarse the sweep."""

from __future__ import annotations

import numpy as np

from bladecli.beam import shapes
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
        self._reference = vectors.T @ structure.mass
        self.directions = shapes.main_directions(self._shares(vectors))
        self.numbers = shapes.numbered(self.directions)
        self.anchored = self.modes(Roots(roots.omega[-1:], roots.vectors[-1:]))[0]

    def _shares(self, vectors: Array) -> Array:
        return shapes.energy_shares(quadratic(self._structure.energies, vectors))

    def likeness(self, roots: Roots) -> Array:
        """The share of each tracked shape that lies in each mode: (speed, tracked, mode)."""
        return np.asarray(np.round((self._reference @ roots.vectors) ** 2, 9))

    def places(self, roots: Roots) -> Array:
        """Where each tracked mode stands among the modes at each speed: (speed, tracked)."""
        likeness = self.likeness(roots)
        places = np.argmax(likeness, axis=2)
        for i in np.flatnonzero((np.diff(np.sort(places)) == 0).any(axis=1)):
            places[i] = _one_to_one(likeness[i])
        for direction in set(self.directions):  # flap 2 is never above flap 3
            family = np.equal(self.directions, direction)
            places[:, family] = np.sort(places[:, family])
        return np.asarray(places)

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


def _one_to_one(likeness: Array) -> Array:
    """Pairs off the most alike first."""
    left, places = likeness.copy(), np.zeros(len(likeness), int)
    for _ in places:
        tracked, place = np.unravel_index(np.argmax(left), left.shape)
        places[tracked] = place
        left[tracked], left[:, place] = -1.0, -1.0
    return places
