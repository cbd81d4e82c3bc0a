"""The slender beam's modes along a schedule, where every pitch needs a structure of its own."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.beam.shapes import Motions, separation
from bladecli.beam.slender.refine import converged
from bladecli.methods.campbell.solver.route import BasisModes, Route
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import quadratic


class _Point(NamedTuple):
    omega: Array
    energies: Array  # (direction, mode)
    motions: list[Motions]
    vectors: Array


class ScheduleSpectrum:
    """Its vectors are the shapes in the blade's own axes, so a name holds as the blade pitches."""

    weight: Array | None = None

    def __init__(self, blade: Blade, route: Route, count: int, radii: Array) -> None:
        self._blade, self._route, self._radii = blade, route, radii
        self.count, self.error = count, 0.0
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

    def _solved(self, position: float) -> _Point:
        blade, case = self._blade, self._route.point(position).case
        rotor, speeds = self._route.rotor, [case.speed]
        structure, solved = converged(blade, rotor, case.nose_up, speeds, self.count, self._radii)
        solution = solved[case.speed]
        self.error = max(self.error, float(solution.error[: self.count].max()))
        parted = separation(
            solution.omega, solution.vectors.T @ structure.energies @ solution.vectors
        )
        vectors = solution.vectors @ parted[:, : self.count]
        energies, motions = quadratic(structure.energies, vectors), structure.motions_of(vectors)
        pitch = 0.0 if blade.ei_lag is None else math.radians(case.nose_up)
        return _Point(
            solution.omega[: self.count], energies, motions, _own(motions[0], energies, pitch)
        )


def _own(motions: Motions, energies: Array, pitch: float) -> Array:
    """Bending in the pitched axes, torsion and stretch, each at the size of its kinetic energy."""
    flap, lag, torsion, axial = motions.values
    cos, sin = math.cos(pitch), math.sin(pitch)
    bending = np.vstack([cos * flap + sin * lag, cos * lag - sin * flap])
    parts = ((bending, energies[0] + energies[1]), (torsion, energies[2]), (axial, energies[3]))
    return np.vstack(
        [
            shape * np.sqrt(np.abs(energy) / ((shape**2).sum(axis=0) + 1e-300))
            for shape, energy in parts
        ]
    )
