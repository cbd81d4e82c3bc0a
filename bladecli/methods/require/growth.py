"""The requirements that no motion grows: by `stability`, `gyro` and `flutter`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from bladecli.historic.gyro.options import GyroOptions
from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.stability.options import StabilityOptions
from bladecli.methods.stability.plates import has_flat_plates
from bladecli.methods.stability.solver import StabilityResult, driving_lines
from bladecli.methods.table import flutter, gyro, modes, stability
from bladecli.model import Deck
from bladecli.rotor.loads import stated_points
from .between import crossings
from .result import Analyses, Finding, NotEvaluatedError

_FLAP_LAG = 4  # per rev


class GrowthChecks:
    """One run of `stability` serves every requirement."""

    def __init__(self, deck: Deck, analyses: Analyses) -> None:
        self._stated, self._analyses = deck, analyses

    @cached_property
    def _deck(self) -> Deck:
        """At every stated speed."""
        deck = self._stated
        rotor, named = deck.rotor, deck.operating_rpm
        if not named or named in rotor.rpm:
            return deck
        if rotor.schedule:
            return replace(deck, rotor=rotor.following(tuple(stated_points(deck))))
        return replace(deck, rotor=replace(rotor, rpm=(*rotor.rpm, named)))

    @cached_property
    def _damped(self) -> StabilityResult:
        return self._analyses.run(stability, self._deck)

    def stable(self) -> list[Finding]:
        """One unstable part settles it, but every part must have an answer for a pass."""
        deck, options = self._deck, self._deck.options(GyroOptions)
        supported = deck.support.is_flexible or deck.drive_train.is_flexible
        parts = [self._whole_rotor] * bool(supported or deck.aero or has_flat_plates(deck))
        parts += [self._precession] * any(options.precession_rate or options.precession_ratio)
        parts += [self._flutter] * bool(deck.given(FlutterOptions))
        if not parts:
            raise NotEvaluatedError(
                "the deck gives nothing that could make the blade unstable. Give air data, a "
                "support, a precession above zero under `gyro`, or a `flutter` block."
            )
        findings, reasons = [], []
        for part in parts:
            try:
                findings.append(part())
            except NotEvaluatedError as error:
                reasons.append(str(error))
        if unstable := [finding.case for finding in findings if not finding.value]:
            return [Finding(False, "; ".join(unstable), " ".join(reasons))]
        reasons += [finding.missing for finding in findings if finding.missing]
        if reasons or (reasons := self._unexamined()):
            raise NotEvaluatedError(" ".join(reasons))
        unchecked = tuple(name for finding in findings for name in finding.unchecked)
        return [Finding(True, "; ".join(finding.case for finding in findings), "", unchecked)]

    def damping_ratio(self) -> list[Finding]:
        result = self._damped
        failures = (f"at {c.point}, {c.failure}" for c in result.searched if c.failure)
        lost = next((case for case in result.searched if case.diverges), None)
        if lost:
            return [Finding(-1.0, f"divergence at {lost.point}")]
        if not result.least_damped:
            raise NotEvaluatedError("nothing vibrates. Give the blade a hinge or its stiffness.")
        (mode, point), missing = result.least_damped, next(failures, "")
        asked = self._deck.options(StabilityOptions).aerodynamics
        if self._deck.aero and result.aerodynamics == "none" != asked:
            missing = "the deck has air data, and no flow. Give aero.flow, which is 0 in hover."
        case = f"{mode.name} at {point}"
        return [Finding(mode.resolved.damping_ratio, case, missing, result.left_out)]

    def support_margins(self, speeds: set[float], lines: Sequence[float]) -> Iterator[Finding]:
        """Of the support's and the drive train's modes, in percent of the lines that drive them."""
        result, hz, lines = self._damped, {}, driving_lines(self._deck.rotor, lines)
        for case in (case for case in result.cases if case.point.case.rpm in speeds):
            if case.failure:
                raise NotEvaluatedError(f"at {case.point}, {case.failure}")
            hz[case.point] = {m.name: m.hz for m in case.modes if m.name in result.support}
            for (name, frequency), line in product(hz[case.point].items(), lines):
                margin = 100 * abs(60 * frequency / case.point.case.rpm / line - 1)
                yield Finding(round(margin, 7), f"{name} and {line:g}P at {case.point}")
        yield from crossings(hz, lines)

    def _whole_rotor(self) -> Finding:
        least = self.damping_ratio()[0]
        case = f"{100 * least.value:.3g} % of critical damping in {least.case}"
        return least._replace(
            value=least.value >= 0, case=least.case if least.value == -1 else case
        )

    def _unexamined(self) -> list[str]:
        """`flutter` has no steady lift, and `stability` needs to know it."""
        deck = self._deck
        examined = deck.aero or has_flat_plates(deck) or not any(deck.rotor.rpm)
        if examined or not deck.given(FlutterOptions):
            return []
        for found in self._analyses.attempt(modes, replace(deck, mode_count=4)).cases:
            low = {m.direction for m in found.modes if m.omega < _FLAP_LAG * found.case.speed}
            if {"flap", "lag"} <= low:
                both = f"at {found.case}, flap and lag modes both lie under {_FLAP_LAG} per rev"
                return [f"{both}. Steady lift may couple them unstably. Give `aero` a polar."]
        return []

    def _precession(self) -> Finding:
        deck, analyses = self._deck, self._analyses
        options = deck.options(GyroOptions)._replace(chart=None, response=None, pretwist=())
        result = analyses.run(gyro, replace(deck, blocks={gyro.name: options}))
        scanned = options.scan_rpm is not None
        if result.single:
            scanned = scanned and all(setting.bands for setting in result.single.settings)
        verdicts = [(case, own) for case, own in result.verdicts() if case.rpm]
        bands = list(result.bands()) if scanned else []
        if not any(deck.rotor.rpm) and not scanned:
            raise NotEvaluatedError(
                "the rotor is at rest, so precession does nothing. Give its speed."
            )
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

    def _flutter(self) -> Finding:
        deck, analyses = self._deck, self._analyses
        options, decks = deck.options(FlutterOptions), [deck]
        if options.tip_mach and any(deck.rotor.rpm):  # those do not replace the rotor's own speeds
            decks += [
                replace(deck, blocks={**deck.blocks, "flutter": options._replace(tip_mach=())})
            ]
        sweeps = [sweep for each in decks for sweep in analyses.run(flutter, each).sweeps]
        points = [point for sweep in sweeps for point in sweep.surveys]
        for point in points:
            where = f"tip Mach {point.flow.tip_mach:.4g}, pitch {point.flow.case.pitch:g}"
            if point.diverges:
                return Finding(False, f"divergence at {where}")
            if point.unstable:
                return Finding(False, f"flutter of {point.worst.mode.name} at {where}")
        if any(point.failures for point in points):
            raise NotEvaluatedError(
                "some flutter roots did not converge. Run `flutter` to see them."
            )
        if any(all(b.mode.direction != "torsion" for b in point.branches) for point in points):
            raise NotEvaluatedError(
                "flutter followed no torsion mode. Raise `modes`, or remove it."
            )
        least = min(point.worst.least.damping_ratio for point in points)
        return Finding(True, f"no flutter, with {100 * least:.3f} % of critical damping at least")
