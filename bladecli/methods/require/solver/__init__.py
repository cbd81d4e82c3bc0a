"""Each requirement of a deck, judged by the method that can find its value."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from bladecli.methods.require.options import Limits, RequireOptions
from bladecli.methods.require.solver import stability, statics
from bladecli.methods.require.solver.analyses import Analyses
from bladecli.methods.require.solver.result import (
    Finding,
    NotEvaluatedError,
    Requirement,
    RequireResult,
    point_words,
)
from bladecli.methods.require.solver.vibration import ModalChecks
from bladecli.methods.table import verify
from bladecli.methods.verify.options import VerifyOptions
from bladecli.model.deck import Deck
from bladecli.model.rotor import OperatingPoint
from bladecli.progress import Progress, part_of

__all__ = ["RequireResult", "solve"]

_Check: TypeAlias = tuple[Requirement, Callable[[], Iterable[Finding]]]
_LIKELY_POUNDS = 20  # times the blade's mass: a limit in pounds is 386 times too high


def solve(deck: Deck, progress: Progress) -> RequireResult:
    deck, analyses = replace(deck, original=False), Analyses()
    mass = deck.blade.mass_moment()
    checks = list(_checks(deck, mass, analyses))
    if not checks:
        message = "the deck requires nothing. Give a limit, as in `require: {mass: {max: 5}}`."
        raise deck.error("require", message)
    judged = []
    for done, (requirement, find) in enumerate(checks):
        analyses.progress = part_of(progress, done, len(checks))
        try:
            judged.append(requirement.judged(find()))
        except NotEvaluatedError as error:
            judged.append(requirement._replace(reason=str(error)))
    warnings = (*_likely_slips(deck, mass), *analyses.warnings)
    return RequireResult(tuple(judged), analyses.notes, warnings, deck.theory)


def _checks(deck: Deck, mass: float, analyses: Analyses) -> Iterator[_Check]:
    """Each requirement, and the function that finds its values."""
    asked, units = deck.options(RequireOptions), deck.units
    vibration = ModalChecks(deck, asked, analyses)
    if asked.mass:
        yield Requirement("mass", units.mass, asked.mass), lambda: [Finding(mass)]
    if asked.weight:
        weight = Finding(mass * units.gravity)
        yield Requirement("weight", units.force, asked.weight), lambda: [weight]
    for own in asked.frequency:
        yield Requirement(f"frequency {own.mode}", "HZ", own.hz), partial(vibration.frequency, own)
    if asked.resonance_margin:
        least = Limits(min=asked.resonance_margin.percent)
        yield Requirement("resonance_margin", "%", least), vibration.resonance_margin
    if asked.tip_deflection:
        requirement = Requirement("tip_deflection", units.length, asked.tip_deflection)
        yield requirement, partial(statics.tip_deflection, deck, analyses)
    if asked.safety_factor:
        requirement = Requirement("safety_factor", "", asked.safety_factor)
        yield requirement, partial(statics.safety_factor, deck, analyses)
    if asked.stable:
        yield Requirement("stable", "", Limits()), partial(stability.stable, deck, analyses)
    if asked.methods_agree:
        most = Limits(max=deck.options(VerifyOptions).tolerance)
        yield Requirement("methods_agree", "%", most), partial(_spread, deck, analyses)


def _spread(deck: Deck, analyses: Analyses) -> list[Finding]:
    """The largest, as `verify` finds it. A spread that is mere round-off has no case."""
    result = analyses.run(verify, deck)
    failed = dict.fromkeys(method for group in result.groups for method in group.failed)
    failure = f"no answer from {', '.join(failed)}. Run `verify` to see why." if failed else ""
    cases = (
        f"{name} at {point_words(OperatingPoint(found.case))}"
        for group in result.groups
        for found in group.comparisons
        for name, spread in zip(found.names, found.spread, strict=True)
        if spread >= max(result.spread * (1 - 1e-6), min(0.001, result.tolerance))
    )
    return [Finding(result.spread, next(cases, ""), failure)]


def _likely_slips(deck: Deck, mass: float) -> Iterator[str]:
    """Limits in the wrong unit, of the kinds that would let a bad blade pass."""
    asked = deck.options(RequireOptions)
    if deck.units.name == "ips" and asked.mass and (asked.mass.max or 0) > _LIKELY_POUNDS * mass:
        yield (
            "require.mass is in lb sec^2/in, and its max is far above the blade's. For a limit in "
            f"pounds use require.weight: the blade weighs {mass * deck.units.gravity:.4g} lb."
        )
    if asked.resonance_margin and asked.resonance_margin.percent < 1:
        yield "require.resonance_margin.min is in percent, and is under 1. For 10 %, give 10."
