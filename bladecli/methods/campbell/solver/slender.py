"""The slender beam's lowest modes at many speeds at once.

The modes at a few speeds form a reduced basis, which is used at all the others. The residual of
every mode at every speed is checked against the whole structure, and the basis grows until all
are small.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.beam.shapes import EQUAL, Motions, separation
from bladecli.beam.slender import Solution, Structure
from bladecli.beam.slender.refine import EXTRA_MODES, check_usable
from bladecli.methods.campbell.solver.route import BasisModes
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import quadratic

_TOLERANCE = 2e-7  # on the relative error that the reduction adds to a frequency
_MOST_SNAPSHOTS = 10


class AtSpeeds(NamedTuple):
    omega: Array  # (speed, mode), ascending
    vectors: Array  # (speed, degree of freedom, mode), of unit mass


class SpeedSpectrum:
    """Call it with speeds in rpm. `error` is the largest estimate of any solve so far."""

    def __init__(self, structure: Structure, solved: Mapping[float, Solution], count: int) -> None:
        self.structure, self.size = structure, len(structure.mass)
        self.weight: Array | None = structure.mass
        self.count = min(count, *(len(solution.omega) for solution in solved.values()))
        self.error = max(float(s.error[: self.count].max()) for s in solved.values())
        self._snapshots = dict(solved)
        self._matrices = np.array([structure.elastic, structure.centrifugal(0.0), structure.mass])
        self._diagonals = np.abs(np.einsum("kii->ki", self._matrices))[:, :, None]
        self._high_order = np.concatenate(structure.high_order)
        self._reduce()

    def __call__(self, positions: Array) -> BasisModes:
        omega, vectors = self.at(positions * RAD_PER_SEC_PER_RPM)

        def describe(rows: Array, ranks: Array) -> tuple[Array, list[Motions]]:
            columns = vectors[rows, :, ranks].T
            return quadratic(self.structure.energies, columns), self.structure.motions_of(columns)

        return BasisModes(omega, vectors, describe)

    def at(self, speeds: Array) -> AtSpeeds:
        """At speeds in rad/s."""
        omega, vectors = self._by_reduction(speeds) or self._one_by_one(speeds)
        for i in np.flatnonzero((np.diff(omega) <= EQUAL * omega[:, 1:]).any(axis=1)):
            energies = vectors[i].T @ self.structure.energies @ vectors[i]
            vectors[i] = vectors[i] @ separation(omega[i], energies)
        return AtSpeeds(omega, vectors)

    def slopes(self, vectors: Array) -> Array:
        """The rate of each squared frequency with the squared speed; vectors are rows."""
        return np.asarray((vectors @ self._matrices[1] * vectors).sum(axis=1))

    def _reduce(self) -> None:
        vectors = np.hstack([_whole_groups(s, self.count) for s in self._snapshots.values()])
        sizes, coordinates = np.linalg.eigh(vectors.T @ self.structure.mass @ vectors)
        kept = sizes > 1e-9
        self._basis = vectors @ (coordinates[:, kept] / np.sqrt(sizes[kept]))
        self._reduced = self._basis.T @ self._matrices[:2] @ self._basis

    def _by_reduction(self, speeds: Array) -> AtSpeeds | None:
        square = speeds[:, None, None] ** 2
        while self.structure.is_linear and len(self._snapshots) <= _MOST_SNAPSHOTS:
            coordinates = np.linalg.eigh(self._reduced[0] + square * self._reduced[1])[1]
            vectors = self._basis @ coordinates[..., : self.count]
            squares, errors, mesh_errors = self._quotients(square, vectors)
            for speed, solution in self._snapshots.items():
                known = speeds == speed
                squares[known], errors[known] = solution.omega[: self.count] ** 2, 0.0
                mesh_errors[known], vectors[known] = 0.0, solution.vectors[:, : self.count]
            if errors.max() <= _TOLERANCE:
                self._record(mesh_errors)
                return AtSpeeds(self.structure.frequencies(squares, speeds[:, None]), vectors)
            worst = float(speeds[np.argmax(errors.max(axis=1))])
            self._snapshots[worst] = self._solve(worst)
            self._reduce()
        return None

    def _quotients(self, square: Array, vectors: Array) -> tuple[Array, Array, Array]:
        """Rayleigh's quotients, their errors from the reduction, and those from the mesh.

        The first are by the residuals' work against the diagonal, and the second by the energy
        of the highest-order terms.
        """
        elastic, centrifugal, inertia = self._matrices[:, None] @ vectors
        force = elastic + square * centrifugal
        squares = (vectors * force).sum(axis=1, keepdims=True)
        size = np.maximum(np.abs(squares), 1e-4 * square + 1e-100)
        diagonal = self._diagonals[0] + square * self._diagonals[1] + size * self._diagonals[2]
        errors = ((force - squares * inertia) ** 2 / diagonal).sum(axis=1) / (2 * size[:, 0])
        top = (vectors[:, self._high_order] ** 2 * diagonal[:, self._high_order]).sum(axis=1)
        return squares[:, 0], errors, top / (2 * size[:, 0])

    def _one_by_one(self, speeds: Array) -> AtSpeeds:
        solutions = [self._solve(speed) for speed in speeds.tolist()]
        return AtSpeeds(
            np.array([solution.omega[: self.count] for solution in solutions]),
            np.array([solution.vectors[:, : self.count] for solution in solutions]),
        )

    def _solve(self, speed: float) -> Solution:
        solution = self.structure.solve(speed, self.count + EXTRA_MODES)
        self._record(solution.error[: self.count])
        return solution

    def _record(self, errors: Array) -> None:
        self.error = max(self.error, float(errors.max()))
        check_usable(self.error)


def _whole_groups(solution: Solution, count: int) -> Array:
    """Its vectors, but for a last extra one: that may be any mix of a pair of equal modes."""
    omega = solution.omega
    alone = len(omega) > count and omega[-1] - omega[-2] > EQUAL * omega[-1]
    return solution.vectors[:, :-1] if alone else solution.vectors
