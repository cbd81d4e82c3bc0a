"""The slender beam's modes anywhere on a route, each point solved by itself."""

import math
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import Motions, separation
from bladecli.historic.slender.refine import converged
from bladecli.historic.slender.structure import Structure
from bladecli.methods.campbell.spectrum import BasisModes, Route
from bladecli.model import Blade
from bladecli.numerics import Array
from bladecli.numerics.eigen import quadratic
from bladecli.rotor.forcing import pitch_of
from bladecli.rotor.state import EXTRA_MODES


class _Point(NamedTuple):
    omega: Array
    energies: Array  # (direction, mode)
    motions: list[Motions]
    vectors: Array


class SlenderSpectrum:
    """Its vectors are the shapes in the blade's own axes, so a name holds as the blade pitches."""

    weight: Array | None = None

    def __init__(self, blade: Blade, route: Route, count: int, radii: Array) -> None:
        self._blade, self._route, self._radii = blade, route, radii
        self.count, self.error = count, 0.0
        self.warnings: list[str] = []
        self._structure = lru_cache(maxsize=2)(partial(self._assembled, count))
        self._at = lru_cache(maxsize=512)(self._solved)
        self.size, self.count = self._at(float(route.knots[0])).vectors.shape

    def __call__(self, positions: Array) -> BasisModes:
        points = [self._at(position) for position in positions.tolist()]

        def describe(rows: Array, ranks: Array) -> tuple[Array, list[Motions]]:
            beams = zip(*(point.motions for point in points), strict=True)
            return np.array([point.energies for point in points])[rows, :, ranks].T, [
                Motions(beam[0].radius, np.stack([m.values for m in beam], 2)[:, :, rows, ranks])
                for beam in beams
            ]

        omega = np.array([point.omega for point in points])
        return BasisModes(omega, np.array([point.vectors for point in points]), describe)

    def _assembled(self, count: int, nose_up: float) -> Structure:
        rotor, speeds = self._route.rotor, self._route.speeds(self._route.knots).tolist()
        return converged(self._blade, rotor, nose_up, speeds, count, self._radii)[0]

    def _solved(self, position: float) -> _Point:
        blade, case = self._blade, self._route.point(position).case
        structure = self._structure(case.nose_up)
        solution = structure.solve(case.speed, self.count + EXTRA_MODES)
        self.error = max(self.error, float(solution.error[: self.count].max()))
        products = solution.vectors.T @ structure.energies @ solution.vectors
        vectors = solution.vectors @ separation(solution.omega, products)[:, : self.count]
        energies, motions = quadratic(structure.energies, vectors), structure.motions_of(vectors)
        own = _own(motions[0], energies, pitch_of(blade, case))
        return _Point(solution.omega[: self.count], energies, motions, own)


def _own(motions: Motions, energies: Array, pitch: float) -> Array:
    """Bending in the pitched axes, torsion and stretch, each at the size of its kinetic energy."""
    flap, lag, torsion, axial = motions.values
    cos, sin = math.cos(pitch), math.sin(pitch)
    bending = np.vstack([cos * flap + sin * lag, cos * lag - sin * flap])
    parts = ((bending, energies[0] + energies[1]), (torsion, energies[2]), (axial, energies[3]))
    return np.vstack([x * np.sqrt(np.abs(e) / ((x**2).sum(axis=0) + 1e-300)) for x, e in parts])
