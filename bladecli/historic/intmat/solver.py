"""Flap-lag modes of a rotating blade by integrating matrices, and the study of their error."""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

import numpy as np

from bladecli.historic.refinement import error_words, exceeds
from bladecli.historic.scope import single_beam
from bladecli.model import Blade, Case, Deck, Rotor
from bladecli.numerics import Array
from bladecli.progress import Progress, counted
from bladecli.rotor.notes import changing_names, flap_only
from . import natural
from .matrices import (
    Springs,
    chosen_stations,
    equal_stations,
    from_first,
    interval_matrix,
    pieces,
    sampled,
)
from .options import MOST_DEGREE, IntmatOptions, Measurement

_COARSE = 0.03  # an estimated error above this, on the deck's own intervals, gets a warning
_SKEW = 0.1  # and so does a mass product above this
_MODES = 8
_INTERVALS = (*range(1, 11), 12, 14, 16, 18, 20, 25, 30, 35, 40, 50)  # for each piece
_MOST_INTERVALS = 150
_DEFAULT_MODES = 4
_MOST_SWEPT_MODES = 12
_REFINED = (
    "Mass and stiffness are integrated exactly, and the intervals are halved until no "
    f"frequency changes by more than {100 * natural.TOLERANCE:g} %."
)
_SAMPLED = (
    "Mass and stiffness are polynomials through their values at the stations. The "
    "estimated error is the difference from a finer solution with linear properties."
)


def warnings(
    cases: Sequence[natural.IntmatCase], count: int, options: IntmatOptions
) -> Iterator[str]:
    """Of missing modes, inexact frequencies and modes that are not orthogonal: one of each."""
    cure = _cure(options)
    fewest = min(cases, key=lambda found: len(found.modes))
    if len(fewest.modes) < count:
        yield (
            f"{count} modes were asked for, but {fewest.intervals} intervals give only "
            f"{len(fewest.modes)} at {fewest.case}. The rest were not computed. {cure}."
        )
    limit = natural.TOLERANCE if options.refines else _COARSE
    errors = ((i, found, error) for found in cases for i, error in enumerate(found.errors))
    if inexact := [each for each in errors if exceeds(each[2], limit)]:
        i, found, error = min(inexact, key=lambda item: item[0])
        start = "the frequencies did not converge" if options.refines else "the stations are coarse"
        yield (
            f"{start}: with {found.intervals} intervals, mode {i + 1} ({found.modes[i].name}) "
            f"at {found.case} {error_words(error)}, and higher modes may be worse. {cure}."
        )
    worst = max(cases, key=lambda found: round(found.orthogonality, 6))
    if worst.orthogonality > _SKEW:
        yield (
            f"the modes at {worst.case} are not orthogonal: a mass product is "
            f"{worst.orthogonality:.2f}, where 0 is exact. {cure}."
        )


def _cure(options: IntmatOptions) -> str:
    if options.solver == "sweep":
        return "Sweeping drifts in the higher modes: use `solver: qr`, or more `intervals`"
    if options.refines:
        return "Ask for fewer modes, or raise `degree`"
    return "Give more `intervals`, or leave it out"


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
    return Study(None, omega, _rows(beam, Rotor().hinge_springs, Case(0.0, 0.0, 0.0), omega))


def blade_study(blade: Blade, springs: Springs, case: Case) -> Study:
    """The deck's own blade, against its converged frequencies."""
    (converged,) = natural.on_refined_stations(blade, springs, [case], MOST_DEGREE, _MODES, "qr")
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
            omega = natural.eigenpairs(matrices, case, len(exact)).omega[: len(exact)]
            percent = (100 * (omega / exact[: len(omega)] - 1)).tolist()
            lacking = [None] * (len(exact) - len(omega))
            rows.append(StudyRow(degree, intervals, (*percent, *lacking)))
    return tuple(rows)


class MeasuredComparison(NamedTuple):
    """A row of Table 2."""

    measured: Measurement
    name: str
    hz: float

    @property
    def percent_error(self) -> float:
        return 100 * (self.hz / self.measured.hz - 1)


class IntegratingMatrix(NamedTuple):
    stations: Array
    by_interval: Array  # [A], equation 8
    integral: Array  # [I], equation 12


class IntmatResult(NamedTuple):
    options: IntmatOptions
    blade: Blade  # as one beam from hub to tip
    cases: tuple[natural.IntmatCase, ...]
    comparisons: tuple[MeasuredComparison, ...]
    matrix: IntegratingMatrix | None
    study: Study | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def uses(result: IntmatResult) -> Set[str]:
    return {"lag", "paths", "schedule", "coupling", "flap_spring", "lag_spring"}


def solve(deck: Deck, progress: Progress) -> IntmatResult:
    deck = deck.slender()
    options, blade = deck.options(IntmatOptions), _cantilever(deck)
    count, total = deck.mode_count or _DEFAULT_MODES, len(deck.rotor.cases)
    cases = tuple(counted(_solved(deck, blade, options, deck.rotor.cases, count), total, progress))
    tested, matrix, study = [], None, uniform_study() if options.study == "uniform" else None
    if options.measured:  # each at its own speed and pitch
        points = [deck.rotor.case(row.rpm, row.pitch) for row in options.measured]
        highest = max(row.mode for row in options.measured)
        tested = list(_solved(deck, blade, options, points, highest))
    if options.print_matrix:
        stations = chosen_stations(deck, blade, options)
        intervals = interval_matrix(stations, options.degree)
        matrix = IntegratingMatrix(stations, intervals, from_first(intervals))
    if options.study == "blade":
        study = blade_study(blade, deck.rotor.hinge_springs, deck.rotor.cases[0])
    compared = _comparisons(deck, options.measured, tested)
    notes = (_REFINED if options.refines else _SAMPLED, *flap_only(deck), *changing_names(cases))
    inexact = tuple(warnings(cases, count, options))
    if tested and not inexact:
        inexact = tuple(warnings(tested, 1, options))
    return IntmatResult(options, blade, cases, compared, matrix, study, notes, inexact)


def _cantilever(deck: Deck) -> Blade:
    said, root = "`intmat` takes a clamped root, and this one", deck.rotor.root
    if root != "cantilever":
        message = f"{said} is {root}. Use `modes` or `influence`, or set `root: cantilever`."
        raise deck.place("rotor.root").error(message)
    if deck.rotor.lag_hinge:
        message = f"{said} has a lag hinge. Use `modes` or `freq`, or remove the hinge."
        raise deck.place("rotor.lag_hinge").error(message)
    return single_beam(deck, "intmat")


def _solved(
    deck: Deck, blade: Blade, options: IntmatOptions, cases: Sequence[Case], count: int
) -> Iterator[natural.IntmatCase]:
    if options.solver == "sweep" and count > _MOST_SWEPT_MODES:
        cure = f"Use `solver: qr`, or ask for {_MOST_SWEPT_MODES} modes or fewer."
        raise deck.place("intmat.solver").error(f"sweeping drifts long before mode {count}. {cure}")
    springs, degree = deck.rotor.hinge_springs, options.degree
    if options.refines:
        return natural.on_refined_stations(blade, springs, cases, degree, count, options.solver)
    matrices = sampled(blade, springs, chosen_stations(deck, blade, options), degree)
    return natural.on_fixed_stations(blade, springs, cases, matrices, count, options.solver)


def _comparisons(
    deck: Deck, measured: Sequence[Measurement], tested: Sequence[natural.IntmatCase]
) -> tuple[MeasuredComparison, ...]:
    comparisons = []
    for row, found in zip(measured, tested, strict=True):
        if row.mode > len(found.modes):
            raise deck.place("intmat.measured").error(
                f"mode {row.mode} is measured, but {found.intervals} intervals give only "
                f"{len(found.modes)}. Give more `intervals`, or remove the row."
            )
        mode = found.modes[row.mode - 1]
        comparisons.append(MeasuredComparison(row, mode.name, mode.hz))
    return tuple(comparisons)
