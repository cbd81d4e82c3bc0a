"""A blade as one assumed mode on a spinning, precessing rotor (Sisto and Chang, chapter 3)."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from bladecli.historic.gyro.options import ChartOptions, Cycle, GyroOptions, Precession, hill_cycle
from bladecli.historic.scope import single_beam
from bladecli.model import Blade, Case, Deck, Rotor, limits
from bladecli.numerics import Array
from bladecli.progress import Progress
from . import equations
from .equations import Coefficients, HillEquation, ModalIntegrals, coefficients, modal_integrals
from .hill import growth_rows
from .response import Motion, TimeResponse, response
from .tongues import (
    MOST_RATIO,
    NEUTRAL,
    SafeRatio,
    SingleStability,
    Tongue,
    TongueSet,
    TongueSpeeds,
    safe_ratio,
    unstable_speeds,
    verdict,
)

_ON_AN_EDGE = 1e-6  # on an edge, growth is the square root of the error in the trace
_MOST_SPECTRA = 10_000  # each counted once for every revolution of the common period
_SPECTRA_IN_A_SEARCH = 20
_MOST_CHART_WORK = 100_000_000  # points times revolutions
_LEAST_ROW = 400  # a row of the chart costs as much as this many points
_MOST_STEPS = 1_000_000
_MOST_CORIOLIS = 10
_POOR_SHAPE = 0.1  # the fraction by which it overstates the frequency
_Item = TypeVar("_Item")


class Chart(NamedTuple):
    a0: Array
    ratio: Array
    growth: Array  # (ratio, a0): per radian of spin and net of damping; 0 where stable

    @property
    def unstable_points(self) -> int:
        return int(np.count_nonzero(self.growth))


def chart(equation: HillEquation, grid: ChartOptions, progress: Progress) -> Chart:
    a0, ratio, damping = np.array(grid.a0), np.array(grid.precession_ratio), equation.damping
    growth, done = np.empty((len(ratio), len(a0))), 0
    for rows in growth_rows(equation.series(ratio), a0 - damping**2):
        growth[done : done + len(rows)] = np.where(rows - damping > _ON_AN_EDGE, rows - damping, 0)
        done += len(rows)
        progress(done, len(ratio))
    return Chart(a0, ratio, growth)


def clamped_beam(deck: Deck) -> Blade:
    rotor, cure = deck.rotor, "Use `gyro.model: beam`."
    if rotor.root != "cantilever":
        message = f"the single mode's shapes are clamped at the root, and this one is {rotor.root}."
        raise deck.place("rotor.root").error(f"{message} {cure}")
    for key in ("flap_spring", "lag_hinge", "lag_spring"):
        if getattr(rotor, key):
            message = "the single mode's shapes are clamped at the root, and this lets it turn."
            raise deck.place(f"rotor.{key}").error(f"{message} {cure}")
    return single_beam(deck, "single_mode", "`gyro.model: beam`")


def check_size(deck: Deck, options: GyroOptions, cycle: Cycle) -> None:
    """Refuse, before it starts, a run that would take many minutes."""
    pitches, speeds, count = len(deck.rotor.pitch), len(deck.rotor.rpm), len(options.precessions)
    spectra = count * (speeds + _SPECTRA_IN_A_SEARCH if options.precession_rate else 1)
    spectra += _SPECTRA_IN_A_SEARCH if options.damping else 0
    too_many = pitches * spectra * cycle.revolutions > _MOST_SPECTRA
    if too_many or pitches * speeds * count > limits.CASES:
        raise deck.place("gyro").error(
            f"{speeds} speeds, {pitches} pitches and {count} precessions, over a period of "
            f"{cycle.revolutions} revolutions, are too many for the single mode. Use fewer."
        )
    if options.chart:
        across, rows = len(options.chart.a0), pitches * len(options.chart.precession_ratio)
        work = max(across, _LEAST_ROW) * rows * cycle.revolutions
        if across * rows > limits.CHART_POINTS or work > _MOST_CHART_WORK:
            raise deck.place("gyro.chart").error(
                f"a chart of this size for each of {pitches} pitches, over a period of "
                f"{cycle.revolutions} revolutions, is too large. Use fewer points."
            )


def check_coriolis(deck: Deck, options: GyroOptions, q3: float) -> None:
    size = q3 * math.hypot(*options.coriolis_amplitudes or ())
    if size > _MOST_CORIOLIS:
        raise deck.place("gyro.coriolis_amplitudes").error(
            f"q3 times this amplitude is {size:.3g}, and the equation needs it to be small. "
            f"Give A and B in the deck's length, so that it is at most {_MOST_CORIOLIS}."
        )


def check_response(deck: Deck, options: GyroOptions, motions: Sequence[Motion]) -> None:
    if options.response and not motions:
        raise deck.place("gyro.response").error(
            "a response needs a precession and a rotor that turns faster than it. "
            "Give `precession_ratio` or `precession_rate`, and `rotor.rpm`."
        )
    if (steps := sum(motion.steps for motion in motions)) > _MOST_STEPS:
        raise deck.place("gyro.response").error(
            f"the {len(motions)} responses take {steps} steps in time, and the limit is "
            f"{_MOST_STEPS}. Use fewer revolutions or cases, or a faster rotor."
        )


def shape_warning(modal: ModalIntegrals, options: GyroOptions) -> tuple[str, ...]:
    """A warning where the cosine is far from this blade's own first mode."""
    excess = modal.frequency / modal.closer_frequency - 1
    if options.shape != "cosine" or "a0" in dict(options.coefficients) or excess < _POOR_SHAPE:
        return ()
    return (
        f"The assumed shape suits this blade badly: its frequency at rest is {excess:.0%} too high "
        "or more, and so are the unstable speeds. Use the beam model.",
    )


def assumptions(blade: Blade, options: GyroOptions) -> tuple[str, ...]:
    shape = "4 s^3 - 3 s^2" if options.shape == "shrouded" else "1 - cos(pi s/2)"
    notes = [
        f"The blade bends normal to its chord alone, in the assumed shape {shape}, where s runs "
        "from 0 at the root to 1 at the tip. That overstates its frequency, and misses the "
        "resonances that join two modes: confirm a stable verdict with the beam model.",
        "Theta is the angle turned, eps the precession rate over the spin speed, and u the tip "
        "deflection. A0 is the square of the blade's frequency per rev.",
    ]
    if blade.ei_lag is None:
        notes.append("The blade is flap only, so its chord is taken to lie in the rotor's plane.")
    elif np.ptp(blade.free_to_twist().principal().twist) > 1e-9:
        notes.append(
            "Pretwist is left out: the setting angle is the mean angle of the principal axes, "
            "weighted by bending energy."
        )
    if options.coefficients:
        names = ", ".join(name for name, _ in options.coefficients)
        notes.append(f"Given in the deck, in place of the blade's own: {names}.")
    return tuple(notes)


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
    bands: tuple[tuple[TongueSpeeds, ...], ...]  # by precession, ascending; none if a0 is given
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
        self.precessions = options.precessions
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

        each = dict.fromkeys(_ratio(p, case) for p in self.precessions for case in self.cases)
        ratios = [ratio for ratio in each if ratio is not None]
        tongue_sets = {ratio: TongueSet(self.equations, ratio) for ratio in stage(0, ratios)}
        main = [(e, n) for e in self.equations for n in e.main] if self.options.damping else []
        safe = tuple(safe_ratio(equation, n) for equation, n in stage(1, main))
        bands = [self._bands(p) for p in stage(2, self.precessions)]
        grid, forced = self.options.chart, []
        drawn = grid and chart(self.linear, grid, lambda done, of: advance((3 + done / of) / 5))
        for rpm, motion in stage(4, self.motions):
            stable = tongue_sets[motion.ratio].growth(motion.a0) <= NEUTRAL
            forced.append(Forced(rpm, motion.ratio, motion.a0, stable, response(motion, length)))

        def judged(case: Case) -> SingleCase:
            a0, ratios = self.blade.a0(case.speed), [_ratio(p, case) for p in self.precessions]
            verdicts = (
                None if a0 is None or r is None else verdict(tongue_sets[r], a0, case.rpm, own)
                for r, own in zip(ratios, bands, strict=True)
            )
            return SingleCase(case, a0, tuple(verdicts))

        low, high = self.options.scan_rpm or (0.0, math.inf)
        scanned = (tuple(b for b in own if b.rpm[0] < high and b.rpm[1] > low) for own in bands)
        return SingleAtPitch(
            pitch=self.cases[0].pitch,
            coefficients=self.blade,
            equations=tuple(self.equations),
            tongues=tuple(tongue for each in tongue_sets.values() for tongue in each.tongues),
            safe_ratios=safe,
            bands=tuple(scanned) if self.blade.frequency else (),
            cases=tuple(map(judged, self.cases)),
            chart=drawn,
            forced=tuple(forced),
        )

    def _bands(self, precession: Precession) -> list[TongueSpeeds]:
        if not self.blade.frequency:
            return []
        found = (unstable_speeds(equation, self.blade, precession) for equation in self.equations)
        return sorted((band for own in found for band in own), key=lambda band: band.rpm)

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


class SingleResult(NamedTuple):
    options: GyroOptions
    cycle: Cycle
    precessions: tuple[Precession, ...]
    settings: tuple[SingleAtPitch, ...]  # one for each pitch
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def solve(deck: Deck, options: GyroOptions, progress: Progress) -> SingleResult:
    blade, cycle = clamped_beam(deck), hill_cycle(deck, options)
    check_size(deck, options, cycle)
    modal, given = modal_integrals(blade, options.shape), dict(options.coefficients)
    sense = 0.0 if blade.ei_lag is None else deck.rotor.sense  # a flap-only blade has no pitch
    by_pitch = [(pitch, coefficients(modal, sense * pitch, given)) for pitch in deck.rotor.pitch]
    problems = [SingleModeProblem(deck.rotor, *each, options, cycle) for each in by_pitch]
    check_coriolis(deck, options, max(abs(problem.blade.q3) for problem in problems))
    check_response(deck, options, [m for problem in problems for _, m in problem.motions])

    def advance(pitches_done: int, fraction: float) -> None:
        progress(round(1000 * (pitches_done + fraction)), 1000 * len(problems))

    settings = (each.solve(blade.length, partial(advance, i)) for i, each in enumerate(problems))
    notes, warnings = assumptions(blade, options), shape_warning(modal, options)
    return SingleResult(options, cycle, options.precessions, tuple(settings), notes, warnings)
