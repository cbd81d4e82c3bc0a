"""The modes of one case: on the stations that the deck asks for, or refined to convergence."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count as counting
from typing import NamedTuple

import numpy as np

from bladecli.beam.shapes import Motions, named_modes, separation, shape_radii
from bladecli.errors import SolutionError
from bladecli.methods.intmat.options import MOST_DEGREE, MOST_INTERVALS
from bladecli.methods.intmat.solver.matrices import Matrices, Springs, dynamic_matrix, weighted
from bladecli.methods.intmat.solver.roots import Roots, by_qr, by_sweeping
from bladecli.methods.intmat.solver.stations import MOST_PIECES, interval_count, refined_stations
from bladecli.model.blade import Blade
from bladecli.model.mode import DIRECTIONS, Mode
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array, distinct
from bladecli.numerics.integrating import Polynomials

TOLERANCE = 5e-5  # on the change of each frequency when the intervals are halved
_SOLVERS = {"qr": by_qr, "sweep": by_sweeping}


class IntmatCase(NamedTuple):
    """`errors` are relative, by mode: what a second solution shows, or None if it lacks the mode.

    That is the last halving of the intervals when they are refined, and otherwise the difference
    from a finer solution.
    """

    case: Case
    modes: tuple[Mode, ...]
    intervals: int
    errors: tuple[float | None, ...]
    orthogonality: float  # the largest mass product of two different modes, each of mass 1


class Refining:
    """A blade's matrices on ever finer stations, each built once for all the cases."""

    def __init__(
        self, blade: Blade, springs: Springs, degree: int, count: int, solver: str = "qr"
    ) -> None:
        self._blade, self._degree, self._count, self._solver = blade, degree, count, solver
        self._stations = refined_stations(blade, degree, _first_intervals(degree, count))
        self._springs = springs
        self._built: list[Matrices] = []

    def solve(self, case: Case) -> IntmatCase:
        before = np.zeros(0)
        for matrices in self._levels():
            roots = find_roots(matrices, case, self._count, self._solver)
            omega = roots.omega[: self._count]
            errors = _differences(before, omega)
            if len(omega) == len(before) > 0 and np.abs(omega / before - 1).max() <= TOLERANCE:
                break
            before = omega
        radii = shape_radii(self._blade, self._count)
        return _case(case, matrices, roots, errors, self._degree, radii)

    def _levels(self) -> Iterator[Matrices]:
        for level in counting():
            if level == len(self._built):
                stations = next(self._stations, None)
                if stations is None:
                    return
                self._built.append(weighted(self._blade, self._springs, stations, self._degree))
            yield self._built[level]


class Fixed:
    """The report's matrices, and finer ones with exact properties to estimate their error."""

    def __init__(
        self, blade: Blade, springs: Springs, matrices: Matrices, count: int, solver: str
    ) -> None:
        self._matrices, self._count, self._solver = matrices, count, solver
        intervals = min(interval_count(matrices.stations), 50 + 3 * count) + 12
        finer = next(refined_stations(blade, MOST_DEGREE, intervals))
        self._finer = weighted(blade, springs, finer, MOST_DEGREE)

    def solve(self, case: Case) -> IntmatCase:
        roots = find_roots(self._matrices, case, self._count, self._solver)
        finer = find_roots(self._finer, case, self._count).omega
        errors = _differences(finer, roots.omega[: self._count])
        return _case(case, self._matrices, roots, errors, 1, distinct(self._matrices.stations))


def find_roots(matrices: Matrices, case: Case, count: int, solver: str = "qr") -> Roots:
    """One root more than `count`, so that a pair of equal frequencies is whole."""
    matrix = dynamic_matrix(matrices, case)
    mass = np.tile(matrices.mass, len(matrix) // len(matrices.mass))
    return _SOLVERS[solver](matrix, mass, count + 1)


def _first_intervals(degree: int, count: int) -> int:
    """Enough for the highest mode to show, while leaving room to halve them."""
    return min(12 + 2 * count, MOST_INTERVALS // 2 - MOST_PIECES * degree)


def _differences(other: Array, omega: Array) -> tuple[float | None, ...]:
    shared = min(len(other), len(omega))
    errors = omega[:shared] / other[:shared] - 1
    return (*errors.tolist(), *[None] * (len(omega) - shared))


def _case(
    case: Case,
    matrices: Matrices,
    roots: Roots,
    errors: tuple[float | None, ...],
    degree: int,
    radii: Array,
) -> IntmatCase:
    """The modes that have an entry in `errors`, with their shapes at `radii`."""
    stations, count = matrices.stations, len(errors)
    if not count:
        raise SolutionError(
            f"at {case.rpm:g} rpm the matrix of {interval_count(stations)} intervals has no real, "
            "positive root. Give more `intervals`, a lower `degree`, or leave `intervals` out."
        )
    moving = roots.vectors.reshape(-1, len(stations), len(roots.omega))
    motions = np.zeros((len(DIRECTIONS), *moving.shape[1:]))
    motions[: len(moving)] = moving
    energies = motions.transpose(0, 2, 1) * matrices.mass @ motions
    shapes = Motions(radii, Polynomials(stations, degree, radii).interpolating() @ motions)
    modes = named_modes(roots.omega, energies, shapes, count)
    mix = separation(roots.omega, energies)[:, :count]
    products = mix.T @ energies.sum(axis=0) @ mix  # D12
    coupling = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    orthogonality = float(np.abs(np.triu(coupling, 1)).max())
    return IntmatCase(case, modes, interval_count(stations), errors, orthogonality)
