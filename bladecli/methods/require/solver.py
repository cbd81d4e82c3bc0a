"""Each requirement of a deck, judged by the method that can find its value."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from bladecli.methods.table import strength, verify
from bladecli.methods.verify.options import VerifyOptions
from bladecli.model import Deck
from bladecli.progress import Progress, part_of
from .growth import GrowthChecks
from .options import Limits, RequireOptions
from .result import Analyses, Finding, NotEvaluatedError, Requirement, RequireResult
from .statics import NO_LOAD_CASE, StaticChecks
from .vibration import ModalChecks

_UNLOADED = "any load but the spin"  # among what `strength` left unchecked
_Check: TypeAlias = tuple[Requirement, Callable[[], Iterable[Finding]]]
_LIKELY_POUNDS = 20  # times the blade's mass: a limit in pounds is 386 times too high


def safety_factor(deck: Deck, analyses: Analyses) -> list[Finding]:
    result = analyses.run(strength, deck)
    unchecked = tuple(each.name for each in result.unchecked)
    if not result.checks:
        why = " ".join(f"{each.name}: {each.reason}" for each in result.unchecked if each.warns)
        raise NotEvaluatedError(f"strength could check nothing. {why}".strip())
    missing = [f"{each.name}: {each.reason}" for each in result.missing]
    if _UNLOADED in unchecked and not any(case.rpm for case in deck.load_cases):
        missing.append(NO_LOAD_CASE)
    least = result.checks[0]
    case = f"{least.kind} in {least.part} at radius {least.radius:.4g}, '{least.load_case}'"
    if least.case is not None:
        case += f" ({result.cases[least.case].conditions})"
    if least.default_strength:
        case += f", with a low default for {least.default_strength}"
    return [Finding(float(least.factor), case, " ".join(missing), unchecked)]


def solve(deck: Deck, progress: Progress, reuse: bool = False) -> RequireResult:
    """To `reuse` is to take an earlier deck's analyses, where nothing that they use differs."""
    deck, analyses = replace(deck, original=False), Analyses(reuse)
    mass = deck.blade.mass_moment()
    if not (checks := list(_checks(deck, mass, analyses))):
        message = "the deck requires nothing. Give a limit, as in `require: {mass: {max: 5}}`."
        raise deck.place("require").error(message)
    judged = []
    for done, (requirement, find) in enumerate(checks):
        analyses.progress = part_of(progress, done, len(checks))
        try:
            judged.append(requirement.judged(find()))
        except NotEvaluatedError as error:
            judged.append(requirement._replace(reason=str(error)))
    said = analyses.notes, analyses.warnings
    notes, warnings = (tuple(f"{', '.join(by)}: {text}" for text, by in x.items()) for x in said)
    return RequireResult(tuple(judged), notes, (*_likely_slips(deck, mass), *warnings), deck.theory)


def _checks(deck: Deck, mass: float, analyses: Analyses) -> Iterator[_Check]:
    """Each requirement, and the function that finds its values."""
    asked, units = deck.options(RequireOptions), deck.units
    vibration, growth = ModalChecks(deck, asked, analyses), GrowthChecks(deck, analyses)
    if asked.mass:
        yield Requirement("mass", units.mass, asked.mass), lambda: [Finding(mass)]
    if asked.weight:
        weight = Finding(mass * units.gravity)
        yield Requirement("weight", units.force, asked.weight), lambda: [weight]
    for own in asked.frequency:
        yield Requirement(f"frequency {own.mode}", "HZ", own.hz), partial(vibration.frequency, own)
    if asked.resonance_margin:
        least = Requirement("resonance_margin", "%", Limits(min=asked.resonance_margin.percent))
        yield least, partial(vibration.resonance_margin, growth)
    statics, power = StaticChecks(deck, asked, analyses), "W" if units.name == "si" else "LB IN/SEC"
    of_statics = {
        "tip_deflection": units.length,
        "tip_twist": "DEG",
        "tower_clearance": units.length,
    }
    for name, unit in (of_statics | {"thrust": units.force, "power": power}).items():
        if limits := getattr(asked, name):
            yield Requirement(name, unit, limits), getattr(statics, name)
    if asked.safety_factor:
        requirement = Requirement("safety_factor", "", asked.safety_factor)
        yield requirement, partial(safety_factor, deck, analyses)
    if asked.stable:
        yield Requirement("stable", "", Limits()), growth.stable
    if asked.damping_ratio:
        yield Requirement("damping_ratio", "", asked.damping_ratio), growth.damping_ratio
    if asked.methods_agree:
        most = Limits(max=deck.options(VerifyOptions).tolerance)
        yield Requirement("methods_agree", "%", most), partial(_spread, deck, analyses)


def _spread(deck: Deck, analyses: Analyses) -> list[Finding]:
    """The largest, as `verify` finds it. A spread that is mere round-off has no case."""
    result = analyses.run(verify, deck)
    failed = dict.fromkeys(method for group in result.groups for method in group.failed)
    failure = f"no answer from {', '.join(failed)}. Run `verify` to see why." if failed else ""
    cases = (
        f"{name} at {found.case}"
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
    if asked.resonance_margin and 1e-9 < asked.resonance_margin.percent < 1:
        yield "require.resonance_margin.min is in percent, and is under 1. For 10 %, give 10."
