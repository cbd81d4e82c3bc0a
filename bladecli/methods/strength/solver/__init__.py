"""One verdict from the section loads of the exact beam: stress, local buckling and fatigue."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.formats.syntax.ambiguity import reading_warnings
from bladecli.methods.strength.options import StrengthOptions
from bladecli.methods.strength.solver import notes, unchecked
from bladecli.methods.strength.solver.buckling import BucklingSearch
from bladecli.methods.strength.solver.cases import Loads
from bladecli.methods.strength.solver.fatigue import FatigueSearch
from bladecli.methods.strength.solver.result import StrengthResult
from bladecli.methods.strength.solver.stress import StressSearch
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress
from bladecli.rotor.loads import with_operating_cases
from bladecli.rotor.notes import first_few

__all__ = ["StrengthResult", "solve"]

_NO_PASS = "Nothing could be checked, so the blade does not pass."


def solve(deck: Deck, progress: Progress) -> StrengthResult:
    with reading_warnings() as read_warnings:
        options = deck.options(StrengthOptions).with_histories(deck)
    deck = replace(with_operating_cases(deck), blocks={**deck.blocks, "strength": options})
    if deck.sections:
        result = _checked(deck, options, progress)
    else:
        result = StrengthResult(
            options=options,
            cases=(),
            checks=(),
            peaks=(),
            cycle_counts=(),
            radius=np.zeros(0),
            along_span={},
            unchecked=unchecked.WITHOUT_GEOMETRY,
            notes=(),
            warnings=(),
        )
    missing = [f"Not checked: {one.name}. {one.reason}" for one in result.unchecked if one.warns]
    return result._replace(
        warnings=(
            *read_warnings,
            *result.warnings,
            *missing,
            *([] if result.checks else [_NO_PASS]),
        )
    )


def _checked(deck: Deck, options: StrengthOptions, progress: Progress) -> StrengthResult:
    loads, factors = Loads(deck, options), options.partial_factors
    stations, parts = loads.stations, deck.sections[0].parts
    recovery, radius = loads.recovery, stations.radius
    stress = StressSearch(recovery, parts, loads.cases, radius, factors.load * factors.material)
    buckling = BucklingSearch(deck, stations, loads.cases, factors.load * factors.buckling)
    fatigue = FatigueSearch(recovery, parts, loads.sources, radius, factors)
    for station in range(len(radius)):
        for search in (stress, buckling, fatigue):
            search.visit(station)
        progress(station + 1, len(radius))
    peaks = tuple(stress.peaks())
    checks = [*stress.checks(peaks), *buckling.checks(), *fatigue.checks()]
    checks.sort(key=lambda check: float(f"{check.factor:.8g}"))
    usage = stress.usage | {"buckling": buckling.usage, "fatigue": fatigue.usage}
    return StrengthResult(
        options=options,
        cases=tuple(case.name for case in loads.cases),
        checks=tuple(checks),
        peaks=peaks,
        cycle_counts=tuple(source.amount for source in loads.sources),
        radius=radius,
        along_span={kind: _inverse(values) for kind, values in usage.items() if values.any()},
        unchecked=unchecked.of(deck, loads, recovery, buckling, checks, peaks),
        notes=notes.assumptions(deck, loads, buckling, checks),
        warnings=first_few(loads.warnings) + notes.warnings(deck, checks),
    )


def _inverse(usage: Array) -> Array:
    return np.asarray(np.divide(1.0, usage, out=np.full(len(usage), np.inf), where=usage > 0))
