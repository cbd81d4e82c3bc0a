"""Each requirement of a deck, judged by the method that can find its value."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from bladecli.historic.gyro.options import GyroOptions
from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.table import flutter, gyro, modes, strength, verify
from bladecli.methods.verify.options import VerifyOptions
from bladecli.model import Deck
from bladecli.progress import Progress, part_of
from bladecli.rotor.loads import stated_points
from .options import Limits, RequireOptions
from .result import Analyses, Finding, NotEvaluatedError, Requirement, RequireResult
from .statics import NO_LOAD_CASE, StaticChecks
from .vibration import ModalChecks

_UNLOADED = "any load but the spin"  # among what `strength` left unchecked
_FLAP_LAG = 4  # per rev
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


def stable(deck: Deck, analyses: Analyses) -> list[Finding]:
    """One unstable part settles it, but every part must have an answer for a pass."""
    options = deck.options(GyroOptions)
    parts = [_precession] if any(options.precession_rate or options.precession_ratio) else []
    parts += [_flutter] if deck.given(FlutterOptions) else []
    if not parts:
        raise NotEvaluatedError(
            "the deck gives nothing that could make the blade unstable. Give a precession above "
            "zero under `gyro`, or a `flutter` block."
        )
    deck, findings, reasons = _at_every_stated_speed(deck), [], []
    for part in parts:
        try:
            findings.append(part(deck, analyses))
        except NotEvaluatedError as error:
            reasons.append(str(error))
    if unstable := [finding.case for finding in findings if not finding.value]:
        return [Finding(False, "; ".join(unstable), " ".join(reasons))]
    if reasons or (reasons := _unexamined(deck, analyses)):
        raise NotEvaluatedError(" ".join(reasons))
    return [Finding(True, "; ".join(finding.case for finding in findings))]


def _at_every_stated_speed(deck: Deck) -> Deck:
    rotor, named = deck.rotor, deck.operating_rpm
    if not named or named in rotor.rpm:
        return deck
    if rotor.schedule:
        return replace(deck, rotor=rotor.following(tuple(stated_points(deck))))
    return replace(deck, rotor=replace(rotor, rpm=(*rotor.rpm, named)))


def _unexamined(deck: Deck, analyses: Analyses) -> list[str]:
    """The instabilities that the air may cause, and that neither method looks for."""
    if not any(deck.rotor.rpm):
        return []
    if not deck.given(FlutterOptions):
        message = "the deck has air data, and only precession was examined. Give a `flutter` block."
        return [message] if deck.aero else []
    for found in analyses.attempt(modes, replace(deck, mode_count=4)).cases:
        low = {m.direction for m in found.modes if m.omega < _FLAP_LAG * found.case.speed}
        if {"flap", "lag"} <= low:
            both = f"at {found.case}, flap and lag modes both lie under {_FLAP_LAG} per rev"
            return [f"{both}. Steady lift may couple them unstably, and no method looks for that."]
    return []


def _precession(deck: Deck, analyses: Analyses) -> Finding:
    options = deck.options(GyroOptions)._replace(chart=None, response=None, pretwist=())
    result = analyses.run(gyro, replace(deck, blocks={gyro.name: options}))
    scanned = options.scan_rpm is not None
    if result.single:
        scanned = scanned and all(setting.bands for setting in result.single.settings)
    verdicts = [(case, own) for case, own in result.verdicts() if case.rpm]
    bands = list(result.bands()) if scanned else []
    if not any(deck.rotor.rpm) and not scanned:
        raise NotEvaluatedError("the rotor is at rest, so precession does nothing. Give its speed.")
    for case, is_stable in verdicts:
        if is_stable is False:
            return Finding(False, f"precession at {case}")
    for low, high in bands:
        return Finding(False, f"precession from {low:.6g} to {high:.6g} rpm, within scan_rpm")
    for case, is_stable in verdicts:
        if is_stable is None:
            raise NotEvaluatedError(
                f"at {case.rpm:g} rpm the precession is faster than the spin, and gyro has no "
                "verdict. Remove that speed, or lower the precession."
            )
    return Finding(True, "no growth under precession")


def _flutter(deck: Deck, analyses: Analyses) -> Finding:
    options, decks = deck.options(FlutterOptions), [deck]
    if options.tip_mach and any(deck.rotor.rpm):  # those do not replace the rotor's own speeds
        decks += [replace(deck, blocks={**deck.blocks, "flutter": options._replace(tip_mach=())})]
    sweeps = [sweep for each in decks for sweep in analyses.run(flutter, each).sweeps]
    points = [point for sweep in sweeps for point in sweep.surveys]
    for point in points:
        where = f"tip Mach {point.flow.tip_mach:.4g}, pitch {point.flow.case.pitch:g}"
        if point.diverges:
            return Finding(False, f"divergence at {where}")
        if point.unstable:
            return Finding(False, f"flutter of {point.worst.mode.name} at {where}")
    if any(point.failures for point in points):
        raise NotEvaluatedError("some flutter roots did not converge. Run `flutter` to see them.")
    if any(all(b.mode.direction != "torsion" for b in point.branches) for point in points):
        raise NotEvaluatedError("flutter followed no torsion mode. Raise `modes`, or remove it.")
    least = min(point.worst.least.damping_ratio for point in points)
    return Finding(True, f"no flutter, with {100 * least:.3f} % of critical damping at least")


def solve(deck: Deck, progress: Progress) -> RequireResult:
    deck, analyses = replace(deck, original=False), Analyses()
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
        yield Requirement("stable", "", Limits()), partial(stable, deck, analyses)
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
    if asked.resonance_margin and asked.resonance_margin.percent < 1:
        yield "require.resonance_margin.min is in percent, and is under 1. For 10 %, give 10."
