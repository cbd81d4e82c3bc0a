"""The requirement `stable`: under precession, and against flutter, whichever the deck gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bladecli.historic.gyro.options import GyroOptions
from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.require.solver.analyses import Analyses
from bladecli.methods.require.solver.result import Finding, NotEvaluatedError, point_words
from bladecli.methods.table import flutter, gyro, modes
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case, OperatingPoint
from bladecli.rotor.loads import stated_points

if TYPE_CHECKING:
    pass

_FLAP_LAG = 4  # per rev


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
            return [
                f"at {point_words(OperatingPoint(found.case))}, flap and lag modes both lie under "
                f"{_FLAP_LAG} per rev. Steady lift may couple them unstably, and no method here "
                "looks for that."
            ]
    return []


def _precession(deck: Deck, analyses: Analyses) -> Finding:
    options = deck.options(GyroOptions)._replace(chart=None, response=None, pretwist=())
    result = analyses.run(gyro, replace(deck, blocks={gyro.name: options}))
    scanned = options.scan_rpm is not None
    if result.single:
        scanned = scanned and all(setting.bands for setting in result.single.settings)
    verdicts, bands = result.verdicts(), list(result.bands()) if scanned else []
    if not any(deck.rotor.rpm) and not scanned:
        raise NotEvaluatedError("the rotor is at rest, so precession does nothing. Give its speed.")
    return _judged([(case, own) for case, own in verdicts if case.rpm], bands)


def _judged(
    verdicts: Sequence[tuple[Case, bool | None]], bands: Sequence[tuple[float, float]]
) -> Finding:
    for case, is_stable in verdicts:
        if is_stable is False:
            return Finding(False, f"precession at {point_words(OperatingPoint(case))}")
    if bands:
        low, high = bands[0]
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
        decks.append(
            replace(deck, blocks={**deck.blocks, "flutter": options._replace(tip_mach=())})
        )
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
