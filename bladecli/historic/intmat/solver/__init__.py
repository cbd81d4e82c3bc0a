"""Coupled flap-lag modes of a rotating blade by integrating matrices (Hunter, NASA TN D-6064)."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from bladecli.historic.intmat.options import IntmatOptions, Measurement
from bladecli.historic.intmat.solver import notes
from bladecli.historic.intmat.solver.integrating import from_first, interval_matrix
from bladecli.historic.intmat.solver.matrices import sampled
from bladecli.historic.intmat.solver.natural import FixedStations, IntmatCase, RefinedStations
from bladecli.historic.intmat.solver.stations import chosen_stations
from bladecli.historic.scope import single_beam
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress
from bladecli.rotor.notes import changing_names

if TYPE_CHECKING:
    from bladecli.historic.intmat.solver.study import Study

_MODES = 4
_MOST_SWEPT_MODES = 12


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
    cases: tuple[IntmatCase, ...]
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
    count, total = deck.mode_count or _MODES, len(deck.rotor.cases)
    method, cases = _method(deck, blade, options, count), []
    for done, case in enumerate(deck.rotor.cases, 1):
        cases.append(method.solve(case))
        progress(done, total)
    tested = _tested(deck, blade, options)
    inexact = notes.warnings(cases, count, options) or notes.warnings(tested, 1, options)
    return IntmatResult(
        options=options,
        blade=blade,
        cases=tuple(cases),
        comparisons=_comparisons(deck, options.measured, tested),
        matrix=_matrix(deck, blade, options) if options.print_matrix else None,
        study=_study(deck, blade, options.study) if options.study else None,
        notes=notes.assumptions(deck, options) + changing_names(found.modes for found in cases),
        warnings=inexact,
    )


def _cantilever(deck: Deck) -> Blade:
    if deck.rotor.root != "cantilever":
        message = (
            f"`intmat` takes a clamped root, and this one is {deck.rotor.root}. "
            "Use `modes` or `influence`, or set `root: cantilever`."
        )
        raise deck.error("rotor.root", message)
    if deck.rotor.lag_hinge:
        message = (
            "`intmat` takes a clamped root, and this one has a lag hinge. "
            "Use `modes` or `freq`, or remove the hinge."
        )
        raise deck.error("rotor.lag_hinge", message)
    return single_beam(deck, "intmat")


def _method(
    deck: Deck, blade: Blade, options: IntmatOptions, count: int
) -> FixedStations | RefinedStations:
    if options.solver == "sweep" and count > _MOST_SWEPT_MODES:
        message = (
            f"sweeping drifts long before mode {count}. "
            f"Use `solver: qr`, or ask for {_MOST_SWEPT_MODES} modes or fewer."
        )
        raise deck.error("intmat.solver", message)
    springs = deck.rotor.hinge_springs
    if options.refines:
        return RefinedStations(blade, springs, options.degree, count, options.solver)
    matrices = sampled(blade, springs, chosen_stations(deck, blade, options), options.degree)
    return FixedStations(blade, springs, matrices, count, options.solver)


def _tested(deck: Deck, blade: Blade, options: IntmatOptions) -> list[IntmatCase]:
    """A solution at the speed and pitch of each measurement."""
    if not options.measured:
        return []
    method = _method(deck, blade, options, max(row.mode for row in options.measured))
    return [method.solve(deck.rotor.case(row.rpm, row.pitch)) for row in options.measured]


def _comparisons(
    deck: Deck, measured: Sequence[Measurement], tested: Sequence[IntmatCase]
) -> tuple[MeasuredComparison, ...]:
    comparisons = []
    for row, found in zip(measured, tested, strict=True):
        if row.mode > len(found.modes):
            message = (
                f"mode {row.mode} is measured, but {found.intervals} intervals give only "
                f"{len(found.modes)}. Give more `intervals`, or remove the row."
            )
            raise deck.error("intmat.measured", message)
        mode = found.modes[row.mode - 1]
        comparisons.append(MeasuredComparison(row, mode.name, mode.hz))
    return tuple(comparisons)


def _matrix(deck: Deck, blade: Blade, options: IntmatOptions) -> IntegratingMatrix:
    stations = chosen_stations(deck, blade, options)
    intervals = interval_matrix(stations, options.degree)
    return IntegratingMatrix(stations, intervals, from_first(intervals))


def _study(deck: Deck, blade: Blade, subject: str) -> Study:
    from bladecli.historic.intmat.solver.study import blade_study, uniform_study

    if subject == "uniform":
        return uniform_study()
    return blade_study(blade, deck.rotor.hinge_springs, deck.rotor.cases[0])
