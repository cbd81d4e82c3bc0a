"""All that the deck asks of the single mode at one pitch, which fixes the setting angle."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.precession import Cycle, Precession, precessions
from bladecli.historic.gyro.solver.single import equations
from bladecli.historic.gyro.solver.single.chart import Chart, chart
from bladecli.historic.gyro.solver.single.coefficients import Coefficients
from bladecli.historic.gyro.solver.single.response import Motion, TimeResponse, response
from bladecli.historic.gyro.solver.single.speeds import TongueSpeeds, unstable_speeds
from bladecli.historic.gyro.solver.single.tongues import (
    MOST_RATIO,
    NEUTRAL,
    SafeRatio,
    Tongue,
    TongueSet,
    safe_ratio,
)
from bladecli.historic.gyro.solver.single.verdict import SingleStability, verdict
from bladecli.model.rotor import Case, Rotor

_Item = TypeVar("_Item")


class SingleCase(NamedTuple):
    """A verdict for each precession, or None where the rotor turns too slowly to have one."""

    case: Case
    a0: float | None
    verdicts: tuple[SingleStability | None, ...]


class Forced(NamedTuple):
    rpm: float | None  # None if the response is the same at every speed
    ratio: float
    a0: float
    stable: bool
    response: TimeResponse


class SingleAtPitch(NamedTuple):
    pitch: float
    coefficients: Coefficients
    equations: tuple[equations.HillEquation, ...]
    tongues: tuple[Tongue, ...]
    safe_ratios: tuple[SafeRatio, ...]  # none without damping
    bands: tuple[
        tuple[TongueSpeeds, ...], ...
    ]  # for each precession, ascending; none if a0 is given
    cases: tuple[SingleCase, ...]
    chart: Chart | None
    forced: tuple[Forced, ...]

    @property
    def safe_ratio(self) -> float | None:
        """Below this every tongue is closed. None without damping, or if none ever opens."""
        return min((safe.exact for safe in self.safe_ratios if safe.exact), default=None)


class SingleModeProblem:
    """The equations at one pitch."""

    def __init__(
        self, rotor: Rotor, pitch: float, blade: Coefficients, options: GyroOptions, cycle: Cycle
    ) -> None:
        self.blade, self.options, self.cycle = blade, options, cycle
        self.cases = [rotor.case(rpm, pitch) for rpm in rotor.speeds_at(pitch)]
        self.precessions = precessions(options)
        self.linear = equations.linear(blade, cycle, options.damping)
        self.equations = [self.linear]
        if options.coriolis_amplitudes:
            a, b = options.coriolis_amplitudes
            self.equations = equations.with_coriolis(self.linear, blade, a, b)
        self.motions = self._motions()

    def solve(self, length: float, advance: Callable[[float], None]) -> SingleAtPitch:
        """`advance` is told the fraction of the work that is done."""

        def stage(number: int, items: Sequence[_Item]) -> Iterator[_Item]:
            for i, item in enumerate(items):
                advance((number + i / len(items)) / 5)
                yield item

        tongue_sets = {
            ratio: TongueSet(self.equations, ratio) for ratio in stage(0, self._ratios())
        }
        main = [(e, n) for e in self.equations for n in e.main] if self.options.damping else []
        safe = tuple(safe_ratio(equation, n) for equation, n in stage(1, main))
        bands = [self._bands(p) for p in stage(2, self.precessions)]
        grid = self.options.chart
        drawn = None
        if grid:
            drawn = chart(self.linear, grid, lambda done, of: advance((3 + done / of) / 5))
        forced = [
            Forced(
                rpm,
                m.ratio,
                m.a0,
                tongue_sets[m.ratio].growth(m.a0) <= NEUTRAL,
                response(m, length),
            )
            for rpm, m in stage(4, self.motions)
        ]
        return SingleAtPitch(
            pitch=self.cases[0].pitch,
            coefficients=self.blade,
            equations=tuple(self.equations),
            tongues=tuple(tongue for each in tongue_sets.values() for tongue in each.tongues),
            safe_ratios=safe,
            bands=tuple(map(self._scanned, bands)) if self.blade.frequency else (),
            cases=tuple(self._judged(case, tongue_sets, bands) for case in self.cases),
            chart=drawn,
            forced=tuple(forced),
        )

    def _ratios(self) -> list[float]:
        ratios = (_ratio(p, case) for p in self.precessions for case in self.cases)
        return [ratio for ratio in dict.fromkeys(ratios) if ratio is not None]

    def _bands(self, precession: Precession) -> list[TongueSpeeds]:
        if not self.blade.frequency:
            return []
        found = (
            band for e in self.equations for band in unstable_speeds(e, self.blade, precession)
        )
        return sorted(found, key=lambda band: band.rpm)

    def _scanned(self, bands: Sequence[TongueSpeeds]) -> tuple[TongueSpeeds, ...]:
        low, high = self.options.scan_rpm or (0.0, float("inf"))
        return tuple(band for band in bands if band.rpm[0] < high and band.rpm[1] > low)

    def _judged(
        self,
        case: Case,
        tongue_sets: Mapping[float, TongueSet],
        bands: Sequence[Sequence[TongueSpeeds]],
    ) -> SingleCase:
        a0, verdicts = self.blade.a0(case.speed), []
        for precession, own in zip(self.precessions, bands, strict=True):
            ratio = _ratio(precession, case)
            judged = (
                None
                if a0 is None or ratio is None
                else verdict(tongue_sets[ratio], a0, case.rpm, own)
            )
            verdicts.append(judged)
        return SingleCase(case, a0, tuple(verdicts))

    def _motions(self) -> list[tuple[float | None, Motion]]:
        """Each distinct problem of forced motion, with the speed that sets it, if one does."""
        asked = self.options.response
        if asked is None:
            return []
        points = {}
        for case in self.cases:
            for precession in self.precessions:
                ratio, a0 = _ratio(precession, case), asked.a0 or self.blade.a0(case.speed)
                by_speed = precession.is_rate or (asked.a0 is None and self.blade.frequency)
                if ratio is not None and a0 is not None:
                    points[ratio, a0] = case.rpm if by_speed else None
        return [
            (rpm, Motion(self.blade, self.linear, self.cycle, ratio, a0, asked))
            for (ratio, a0), rpm in points.items()
        ]


def _ratio(precession: Precession, case: Case) -> float | None:
    """None where the rotor is at rest under a given rate, or turns more slowly than that."""
    if precession.is_rate and (not case.speed or precession.amount > MOST_RATIO * case.speed):
        return None
    return precession.ratio(case.speed)
