"""The error of the frequencies against degree and intervals (Hunter, figures 3 to 9)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.historic.intmat.options import MOST_DEGREE
from bladecli.historic.intmat.solver.matrices import RIGID_CLAMP, Springs, sampled
from bladecli.historic.intmat.solver.natural import RefinedStations, eigenpairs
from bladecli.historic.intmat.solver.stations import equal_stations, pieces
from bladecli.model.blade import Blade
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array

_MODES = 8
_INTERVALS = (*range(1, 11), 12, 14, 16, 18, 20, 25, 30, 35, 40, 50)  # for each piece
_MOST_INTERVALS = 150


class StudyRow(NamedTuple):
    degree: int
    intervals: int
    percent: tuple[float | None, ...]  # by mode; None where the matrix lacks the mode


class Study(NamedTuple):
    """`case` is None for Hunter's uniform beam, whose frequencies are exact."""

    case: Case | None
    omega: Array  # what the errors are measured from
    rows: tuple[StudyRow, ...]


def uniform_study() -> Study:
    """The uniform cantilever at rest of Appendix F, with EI / (m l^4) = 1."""
    beam = Blade(radius=np.array([0.0, 1.0]), mass=np.ones(2), ei_flap=np.ones(2))
    omega = cantilever_frequencies(_MODES)
    return Study(
        None, omega, _rows(beam, RIGID_CLAMP, Case(rpm=0.0, pitch=0.0, nose_up=0.0), omega)
    )


def blade_study(blade: Blade, springs: Springs, case: Case) -> Study:
    """The deck's own blade, against its converged frequencies."""
    converged = RefinedStations(blade, springs, MOST_DEGREE, _MODES).solve(case)
    omega = np.array([mode.omega for mode in converged.modes])
    return Study(case, omega, _rows(blade, springs, case, omega))


def cantilever_frequencies(count: int) -> Array:
    """The squares of the zeros of cos k + 1 / cosh k = 0, by Newton's method."""
    k = np.pi * (np.arange(count) + 0.5)
    for _ in range(6):
        k += (np.cos(k) + 1 / np.cosh(k)) / (np.sin(k) + np.tanh(k) / np.cosh(k))
    return k**2


def _rows(blade: Blade, springs: Springs, case: Case, exact: Array) -> tuple[StudyRow, ...]:
    edges = pieces(blade)
    parts, rows = len(edges) - 1, []
    for degree in range(1, MOST_DEGREE + 1):
        for intervals in (n * parts for n in _INTERVALS if degree <= n <= _MOST_INTERVALS / parts):
            matrices = sampled(blade, springs, equal_stations(edges, intervals, degree), degree)
            omega = eigenpairs(matrices, case, len(exact)).omega[: len(exact)]
            percent = (100 * (omega / exact[: len(omega)] - 1)).tolist()
            rows.append(
                StudyRow(degree, intervals, (*percent, *[None] * (len(exact) - len(omega))))
            )
    return tuple(rows)
