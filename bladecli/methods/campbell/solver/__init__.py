"""The Campbell diagram: tracked frequencies against speed, crossings, and margins."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from bladecli.methods.campbell.options import CampbellOptions
from bladecli.methods.campbell.solver.result import CampbellResult
from bladecli.methods.campbell.solver.route import along_schedule, speed_range
from bladecli.methods.campbell.solver.sweep import SMOOTH, Plan, Sweep, sweep
from bladecli.methods.modes.solver import modal_notes
from bladecli.model.deck import Deck
from bladecli.model.mode import DEFAULT_COUNT
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress, part_of
from bladecli.rotor.notes import first_few, missing_modes, unconverged

__all__ = ["CampbellResult", "solve"]

_DEFAULT_SWEEP = np.arange(SMOOTH) / 20  # of the operating speed
_MOST_ROWS = 500  # of a schedule
_FIXED_FRAME = (
    "In the fixed frame, the hub sees each mode of equal blades at its own frequency, the "
    "collective one, and at that less and plus the rotor speed: the backward and forward whirls. "
    "The hub is rigid, so the tower, the drive train and air damping are left out."
)


def solve(deck: Deck, progress: Progress) -> CampbellResult:
    options = deck.options(CampbellOptions)
    if deck.rotor.root == "free":
        raise deck.error("rotor.root", "a free blade does not turn. Use `modes`.")
    notes, warnings = modal_notes(deck)
    operating, plans = (_scheduled if deck.rotor.schedule else _swept)(deck)
    sweeps = [sweep(deck, plan, part_of(progress, i, len(plans))) for i, plan in enumerate(plans)]
    return CampbellResult(
        mass=deck.blade.mass_moment(),
        cases=tuple(found for each in sweeps for found in each.cases),
        between=tuple(found for each in sweeps for found in each.between),
        crossings=tuple(crossing for each in sweeps for crossing in each.crossings),
        margins=tuple(margin for each in sweeps for margin in each.margins),
        operating_rpm=operating,
        per_rev=options.per_rev,
        error=max(each.error for each in sweeps),
        notes=(*notes, *_assumptions(deck, plans[0], sweeps)),
        warnings=(*warnings, *_warnings(deck, plans[0], sweeps)),
        theory=deck.theory,
        frame=options.frame,
        schedule=deck.rotor.schedule,
    )


def _swept(deck: Deck) -> tuple[float | None, list[Plan]]:
    """The operating speed, and a sweep of speed for each pitch."""
    options, rpm = deck.options(CampbellOptions), np.array(deck.rotor.rpm)
    operating = deck.operating_rpm or deck.stated_rpm or None
    if rpm.min() == rpm.max():
        operating = deck.operating_rpm or deck.rotor.rpm[0]
        if not operating:
            message = (
                "a Campbell diagram needs a speed. Give the operating speed, or a list to sweep."
            )
            raise deck.error("rotor.rpm", message)
        fastest = max(operating, deck.rotor.rpm[0])
        rpm = np.array([float(f"{value:.15g}") for value in fastest * _DEFAULT_SWEEP])
    at = np.array([operating] if operating else [])
    low, high = (float(end(np.append(rpm, at))) for end in (np.min, np.max))
    lines, count = np.array(options.per_rev), deck.mode_count or DEFAULT_COUNT
    routes = (speed_range(deck.rotor, low, high, pitch) for pitch in deck.rotor.pitch)
    return operating, [Plan(route, rpm, at, lines, count) for route in routes]


def _scheduled(deck: Deck) -> tuple[float | None, list[Plan]]:
    """The operating speed is the schedule's highest, unless the deck names another."""
    options, route = deck.options(CampbellOptions), along_schedule(deck.rotor)
    if not 2 <= len(route.knots) <= _MOST_ROWS or not route.rpm.any():
        message = f"a Campbell diagram needs 2 to {_MOST_ROWS} rows, and a speed in one at least."
        raise deck.error("rotor.schedule", message)
    operating = deck.operating_rpm or float(route.rpm.max())
    at = _positions_at(route.rpm, operating)
    if not len(at):
        message = f"the schedule never runs at {operating:g} rpm. Give a speed within it."
        raise deck.error("campbell.operating_rpm", message)
    lines, count = np.array(options.per_rev), deck.mode_count or DEFAULT_COUNT
    return operating, [Plan(route, route.knots, at, lines, count)]


def _positions_at(rpm: Array, operating: float) -> Array:
    """The rows at this speed, and the places between rows where the schedule passes it."""
    excess = rpm - operating
    passing = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    between = passing + excess[passing] / (excess[passing] - excess[passing + 1])
    return np.sort(np.concatenate([np.flatnonzero(excess == 0), between]))


def _assumptions(deck: Deck, plan: Plan, sweeps: list[Sweep]) -> Iterator[str]:
    if deck.rotor.schedule:
        yield "Speed, pitch and flow are linear between the schedule's rows."
    if deck.options(CampbellOptions).frame == "fixed":
        yield _FIXED_FRAME
    if any(each.more_below for each in sweeps):
        yield (
            f"Modes above the lowest {plan.modes} also fall below {plan.per_rev[-1]:g} per rev, "
            "and their crossings are not listed. Ask for more with --modes."
        )


def _warnings(deck: Deck, plan: Plan, sweeps: list[Sweep]) -> Iterator[str]:
    yield from missing_modes(plan.modes, min(len(c.modes) for each in sweeps for c in each.cases))
    yield from unconverged(max(each.error for each in sweeps))
    if deck.rotor.root == "teetering":
        yield (
            "These are half of a teetering rotor's flap modes: those that odd harmonics drive. "
            "For those that even ones drive, run again with --set rotor.root=cantilever."
        )
    yield from first_few(warning for each in sweeps for warning in each.warnings)
