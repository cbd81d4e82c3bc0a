"""The Campbell diagram: tracked frequencies against speed, crossings, and margins."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.methods.modes.solver import modal_notes
from bladecli.model import DEFAULT_COUNT, Deck, ModalCase, OperatingPoint
from bladecli.numerics import Array, distinct
from bladecli.progress import Progress, part_of
from bladecli.rotor.notes import first_few, missing_modes, unconverged
from .exact import ExactSpectrum
from .lines import Margin, PerRevLines, named
from .options import CampbellOptions
from .spectrum import LineCrossings, Route, SlenderSpectrum, Spectrum, Tracker, line_crossings

SMOOTH = 25  # positions that are enough to draw a curve, and to begin a search for crossings
_BATCH = 200_000  # numbers in the mode vectors of one batch of positions
_DEFAULT_SWEEP = np.arange(SMOOTH) / 20  # of the operating speed
_MOST_ROWS = 500  # of a schedule
_FIXED_FRAME = (
    "In the fixed frame, the hub sees each mode of equal blades at its own frequency, the "
    "collective one, and at that less and plus the rotor speed: the backward and forward whirls. "
    "The hub is rigid. For the tower, the drive train and the damping, run `stability`."
)


class Crossing(NamedTuple):
    pitch: float
    mode: str
    per_rev: float
    rpm: float
    flow: float | None = None  # on a schedule that has one
    whirl: str | None = None  # backward or forward, with which the mode's name then ends

    @property
    def hz(self) -> float:
        return self.per_rev * self.rpm / 60


class CampbellResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    between: tuple[ModalCase, ...]  # further speeds within a coarse sweep, to draw it smoothly
    crossings: tuple[Crossing, ...]
    margins: tuple[Margin, ...]
    operating_rpm: float | None
    lines: PerRevLines
    error: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str
    frame: str  # or fixed: the reports add each mode's `whirl`
    schedule: tuple[OperatingPoint, ...] = ()  # one for each of `cases`, if they follow one


class Plan(NamedTuple):
    route: Route
    positions: Array  # those that are reported
    operating: Array  # those at the operating speed; the modes are named at the first
    lines: PerRevLines
    modes: int

    @property
    def anchor(self) -> float:
        fastest = self.positions[np.argmax(self.route.speeds(self.positions))]
        return float(self.operating[0] if len(self.operating) else fastest)


class Sweep(NamedTuple):
    cases: list[ModalCase]
    between: list[ModalCase]
    crossings: list[Crossing]
    margins: list[Margin]
    error: float
    more_below: bool  # whether a mode that is not tracked falls below the highest line
    warnings: tuple[str, ...]


def sweep(deck: Deck, plan: Plan, progress: Progress) -> Sweep:
    route, positions = plan.route, plan.positions
    spectrum, tracker = _prepared(deck, plan, progress)
    omega, cases = _tracked(spectrum, tracker, route, positions)
    more = _between(plan)
    more_omega, between = _tracked(spectrum, tracker, route, more)
    scan, table = np.concatenate([positions, more]), np.vstack([omega, more_omega])
    order = np.argsort(scan)[np.diff(np.sort(scan), prepend=-np.inf) > 1e-9 * scan.max()]
    per_rev = np.array(list(plan.lines.on_the_blade()))
    met = line_crossings(spectrum, route, scan[order], table[order], per_rev)
    operating = _tracked(spectrum, tracker, route, plan.operating)[1]
    highest_line = per_rev[-1] * route.speeds(positions)
    return Sweep(
        cases,
        between,
        crossings=_crossings(met, tracker, plan) if met else [],
        margins=[
            margin
            for position, found in zip(plan.operating.tolist(), operating, strict=True)
            for mode in found.modes
            for margin in plan.lines.margins(mode, route.point(position))
        ],
        error=spectrum.error,
        more_below=spectrum.count > plan.modes and bool((omega[:, -1] < highest_line).any()),
        warnings=(*spectrum.warnings, *_passed_over(omega, cases) * bool(route.rotor.schedule)),
    )


def _passed_over(omega: Array, cases: list[ModalCase]) -> tuple[str, ...]:
    """Of the first case in which the tracked modes are not the lowest."""
    for every, (case, modes) in zip(omega, cases, strict=True):
        if modes[-1].omega > 1.001 * every[len(modes) - 1]:
            found = f"At {case}, a mode that is not listed lies below {modes[-1].name}"
            return (f"{found}. Ask for more with --modes.",)
    return ()


def _prepared(deck: Deck, plan: Plan, progress: Progress) -> tuple[Spectrum, Tracker]:
    """Converges enough modes that the tracked ones are among them at both ends."""
    ends = np.array([plan.positions.min(), plan.positions.max(), plan.anchor])
    blade = deck.blade.slender() if deck.theory == "slender" else deck.blade
    radii = shape_radii(blade, plan.modes)
    for pool in (plan.modes + 1, 2 * plan.modes + 4, 4 * plan.modes + 16):
        spectrum: Spectrum
        if deck.theory == "slender":
            spectrum = SlenderSpectrum(blade, plan.route, pool, radii)
        else:
            spectrum = ExactSpectrum(deck, plan.route, plan.anchor, pool, radii, progress)
        pairs = spectrum(ends)
        tracker = Tracker(pairs, spectrum.weight, plan.modes)
        if spectrum.count < pool or tracker.spanned(pairs.vectors).min() > 0.75:
            break
    return spectrum, tracker


def _tracked(
    spectrum: Spectrum, tracker: Tracker, route: Route, positions: Array
) -> tuple[Array, list[ModalCase]]:
    """Every frequency at each position, and the tracked modes there."""
    omega, modes = [np.zeros((0, spectrum.count))], []
    batch = max(_BATCH // (spectrum.size * spectrum.count), 1)
    for start in range(0, len(positions), batch):
        pairs = spectrum(positions[start : start + batch])
        modes += tracker.modes(pairs)
        omega.append(pairs.omega)
    return np.vstack(omega), list(map(ModalCase, route.cases(positions), modes))


def _between(plan: Plan) -> Array:
    """Positions that fill in a coarse or an uneven sweep, or each step of a schedule."""
    positions = distinct(plan.positions)
    if plan.route.rotor.schedule:
        parts = max(-(-SMOOTH // (len(positions) - 1)), 2)
        return np.ravel(positions[:-1, None] + np.arange(1, parts) / parts)
    even = np.linspace(positions[0], positions[-1], SMOOTH)
    uneven = np.diff(positions).max() > 1.001 * (even[1] - even[0])
    return even[1:-1] if len(plan.positions) < SMOOTH or uneven else even[:0]


def _crossings(met: LineCrossings, tracker: Tracker, plan: Plan) -> list[Crossing]:
    """Those of the tracked modes, in their order along the route."""
    which, tracked = np.nonzero(tracker.ranks(met.vectors) == met.rank[:, None])
    found, lines = [], plan.lines.on_the_blade()
    for i, j in zip(which, tracked, strict=True):
        case, flow = plan.route.point(float(met.position[i]))
        for line, way in lines[met.per_rev[i]]:
            crossing = Crossing(case.pitch, named(tracker.names[j], way), line, case.rpm, flow, way)
            found.append((float(f"{met.position[i]:.7g}"), crossing.mode, crossing))
    return [crossing for *_, crossing in sorted(found, key=lambda each: each[:2])]


def solve(deck: Deck, progress: Progress) -> CampbellResult:
    options = deck.options(CampbellOptions)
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
        lines=plans[0].lines,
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
            message = "a Campbell diagram needs a speed. Give the operating one, or a list of them."
            raise deck.place("rotor.rpm").error(message)
        fastest = max(operating, deck.rotor.rpm[0])
        rpm = np.array([float(f"{value:.15g}") for value in fastest * _DEFAULT_SWEEP])
    at = np.array([operating] if operating else [])
    ends = np.sort(np.append(rpm, at))[[0, -1]]
    lines, count = options.lines(deck.rotor), deck.mode_count or DEFAULT_COUNT
    routes = (Route(deck.rotor, ends, ends, np.full(2, pitch)) for pitch in deck.rotor.pitch)
    return operating, [Plan(route, rpm, at, lines, count) for route in routes]


def _scheduled(deck: Deck) -> tuple[float | None, list[Plan]]:
    """The operating speed is the schedule's highest, unless the deck names another."""
    options, rows = deck.options(CampbellOptions), deck.rotor.schedule
    rpm, pitch = np.array([(row.case.rpm, row.case.pitch) for row in rows]).T
    flow = None if rows[0].flow is None else np.array([row.flow for row in rows])
    route = Route(deck.rotor, np.arange(len(rows), dtype=float), rpm, pitch, flow)  # rows from 0
    if not 2 <= len(route.knots) <= _MOST_ROWS or not route.rpm.any():
        message = f"a Campbell diagram needs 2 to {_MOST_ROWS} rows, and a speed in one at least."
        raise deck.place("rotor.schedule").error(message)
    operating = deck.operating_rpm or float(route.rpm.max())
    at = positions_at(route.rpm, operating)
    if not len(at):
        message = f"the schedule never runs at {operating:g} rpm. Give a speed within it."
        raise deck.place("campbell.operating_rpm").error(message)
    lines, count = options.lines(deck.rotor), deck.mode_count or DEFAULT_COUNT
    return operating, [Plan(route, route.knots, at, lines, count)]


def positions_at(rpm: Array, operating: float) -> Array:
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
            f"Modes above the lowest {plan.modes} also fall below {plan.lines.highest:g} per rev, "
            "and their crossings are not listed. Ask for more with --modes."
        )


def _warnings(deck: Deck, plan: Plan, sweeps: list[Sweep]) -> Iterator[str]:
    yield from missing_modes(plan.modes, min(len(c.modes) for each in sweeps for c in each.cases))
    yield from unconverged(max(each.error for each in sweeps))
    if deck.rotor.root == "teetering":
        fault = "These are half of a teetering rotor's flap modes: those that odd harmonics drive."
        yield f"{fault} For those that even ones drive, run again with --set rotor.root=cantilever."
    yield from first_few(warning for each in sweeps for warning in each.warnings)
