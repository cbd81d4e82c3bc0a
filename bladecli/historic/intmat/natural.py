"""The modes of one case, by either of Hunter's methods, on the deck's stations or refined ones.

[N] is not symmetric. Both methods stop at the first eigenvalue that is not real and positive,
since no mode beyond it means anything.
"""

from collections.abc import Iterable, Iterator
from itertools import tee
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import Motions, named_modes, separation, shape_radii
from bladecli.errors import SolutionError
from bladecli.historic import refinement
from bladecli.historic.refinement import Errors
from bladecli.model import DIRECTIONS, Blade, Case, Mode
from bladecli.numerics import Array, distinct
from .matrices import Matrices, Polynomials, Springs, interval_count, refined_stations, weighted
from .options import MOST_DEGREE, MOST_INTERVALS, MOST_PIECES

_NOISE = 1e-13  # of the first eigenvalue: a smaller one is round-off, or a motion without mass
_REAL = 1e-6  # two equal eigenvalues may part into a complex pair by this much
_SETTLED = 1e-12
_SQUARINGS = 36  # 2^36 iterations part any two eigenvalues that differ in their tenth digit


class Eigenpairs(NamedTuple):
    omega: Array  # ascending
    vectors: Array  # as columns


def by_qr(matrix: Array, mass: Array, count: int) -> Eigenpairs:
    """The QR transformation, which finds all the eigenvalues at once."""
    values, vectors = np.linalg.eig(matrix)
    order = np.argsort(-np.abs(values), kind="stable")[:count]
    values, vectors = values[order], vectors[:, order]
    # The real and imaginary parts of a barely complex pair span the modes of one frequency.
    return _physical(values, np.where(values.imag < 0, vectors.imag, vectors.real), mass)


def by_sweeping(matrix: Array, mass: Array, count: int) -> Eigenpairs:
    """Sweeping and iteration, Appendix E: the power method with deflation."""
    sweeping = np.eye(len(matrix))
    found: list[tuple[float, Array]] = []
    for _ in range(min(count, len(matrix))):
        value, vector = _dominant(matrix @ sweeping)  # E8
        weighted = mass * vector
        if value <= 0 or weighted @ vector <= 0:
            break
        found.append((value, vector))
        sweeping -= np.outer(vector, weighted) / (weighted @ vector)  # E6b
    found.sort(key=lambda pair: -pair[0])
    vectors = np.reshape([vector for _, vector in found], (len(found), len(matrix))).T
    return _physical(np.array([value for value, _ in found]), vectors, mass)


def _dominant(matrix: Array) -> tuple[float, Array]:
    """E11 to E13, with the power k doubled at each step. The value is 0 if they never settle."""
    power, vector, value, residual = matrix, matrix[:, 0], 0.0, np.inf
    for _ in range(_SQUARINGS):
        sizes = np.linalg.norm(power, axis=0)
        if not sizes.any():
            break
        power = power / sizes.max()
        # The trial vector is the unit vector that has kept the most of the dominant mode.
        vector = power[:, np.argmax(np.round(sizes / sizes.max(), 6))]
        image = matrix @ vector
        value = float(image @ vector / (vector @ vector))
        residual = float(np.linalg.norm(image - value * vector))
        if residual <= _SETTLED * abs(value):
            break
        power = power @ power
    return (value if residual <= _REAL * abs(value) else 0.0), vector


def _physical(values: Array, vectors: Array, mass: Array) -> Eigenpairs:
    sound = values.real > _NOISE * np.abs(values).max(initial=0.0)
    sound &= np.abs(values.imag) <= _REAL * values.real
    sound &= mass @ vectors**2 > 0
    count = int(np.logical_and.accumulate(sound).sum())
    return Eigenpairs(values.real[:count] ** -0.5, vectors[:, :count])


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
    errors: Errors
    orthogonality: float  # the largest mass product of two different modes, each of mass 1


def on_refined_stations(
    blade: Blade, springs: Springs, cases: Iterable[Case], degree: int, count: int, solver: str
) -> Iterator[IntmatCase]:
    """By a blade's matrices on ever finer stations, each built once for all the cases."""
    # Enough for the highest mode to show, while leaving room to halve them.
    first = min(12 + 2 * count, MOST_INTERVALS // 2 - MOST_PIECES * degree)
    meshes = refined_stations(blade, degree, first)
    built: Iterator[Matrices] = (weighted(blade, springs, mesh, degree) for mesh in meshes)
    for case in cases:
        coarse = np.zeros(0)
        built, levels = tee(built)  # keeps those built, for the next case
        for matrices in levels:
            pairs = eigenpairs(matrices, case, count, solver)
            errors = refinement.frequency_errors(pairs.omega[:count], coarse)
            close = not any(refinement.exceeds(error, TOLERANCE) for error in errors)
            if close and len(errors) == len(coarse) > 0:
                break
            coarse = pairs.omega[:count]
        yield _case(case, matrices, pairs, errors, degree, shape_radii(blade, count))


def on_fixed_stations(
    blade: Blade, springs: Springs, cases: Iterable[Case], own: Matrices, count: int, solver: str
) -> Iterator[IntmatCase]:
    """By Hunter's `own` matrices, and finer ones with exact properties to estimate their error."""
    intervals = min(interval_count(own.stations), 50 + 3 * count) + 12
    stations = next(refined_stations(blade, MOST_DEGREE, intervals))
    finer = weighted(blade, springs, stations, MOST_DEGREE)
    for case in cases:
        pairs, better = eigenpairs(own, case, count, solver), eigenpairs(finer, case, count)
        errors = refinement.frequency_errors(pairs.omega[:count], better.omega)
        yield _case(case, own, pairs, errors, degree=1, radii=distinct(own.stations))


def eigenpairs(matrices: Matrices, case: Case, count: int, solver: str = "qr") -> Eigenpairs:
    """One more than `count`, so that a pair of equal frequencies is whole."""
    matrix = matrices.dynamic(case)
    mass = np.tile(matrices.mass, len(matrix) // len(matrices.mass))
    return _SOLVERS[solver](matrix, mass, count + 1)


def _case(
    case: Case, matrices: Matrices, pairs: Eigenpairs, errors: Errors, degree: int, radii: Array
) -> IntmatCase:
    """The modes that have an entry in `errors`, with their shapes at `radii`."""
    stations, count = matrices.stations, len(errors)
    if not count:
        raise SolutionError(
            f"at {case.rpm:g} rpm the matrix of {interval_count(stations)} intervals has no real, "
            "positive eigenvalue. Give more `intervals`, a lower `degree`, or leave `intervals` "
            "out."
        )
    moving = pairs.vectors.reshape(-1, len(stations), len(pairs.omega))
    motions = np.zeros((len(DIRECTIONS), *moving.shape[1:]))
    motions[: len(moving)] = moving
    energies = motions.transpose(0, 2, 1) * matrices.mass @ motions
    shapes = Motions(radii, Polynomials(stations, degree, radii).interpolating() @ motions)
    modes = named_modes(pairs.omega, energies, shapes, count)
    rotation = separation(pairs.omega, energies)[:, :count]
    products = rotation.T @ energies.sum(axis=0) @ rotation  # D12
    coupling = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    orthogonality = float(np.abs(np.triu(coupling, 1)).max())
    return IntmatCase(case, modes, interval_count(stations), errors, orthogonality)
