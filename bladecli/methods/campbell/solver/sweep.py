"""One diagram: the tracked modes along a route, their crossings, and their margins."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.methods.campbell.solver.crossings import LineCrossings, line_crossings
from bladecli.methods.campbell.solver.exact import ExactSpectrum
from bladecli.methods.campbell.solver.result import Crossing, Margin
from bladecli.methods.campbell.solver.route import Route, Spectrum
from bladecli.methods.campbell.solver.tracking import Tracker
from bladecli.model.deck import Deck
from bladecli.model.mode import ModalCase, Mode
from bladecli.model.rotor import OperatingPoint
from bladecli.numerics.arrays import Array, distinct, snap
from bladecli.progress import Progress

SMOOTH = 25  # positions that are enough to draw a curve, and to begin a search for crossings
_BATCH = 200_000  # numbers in the mode vectors of one batch of positions


class Plan(NamedTuple):
    route: Route
    positions: Array  # those that are reported
    operating: Array  # those at the operating speed; the modes are named at the first
    per_rev: Array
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
    met = line_crossings(spectrum, route, scan[order], table[order], plan.per_rev)
    operating = _tracked(spectrum, tracker, route, plan.operating)[1]
    highest_line = plan.per_rev[-1] * route.speeds(positions)
    return Sweep(
        cases,
        between,
        crossings=_crossings(met, tracker, route) if met else [],
        margins=[
            _margin(mode, route.point(position), plan.per_rev)
            for position, found in zip(plan.operating.tolist(), operating, strict=True)
            for mode in found.modes
        ],
        error=spectrum.error,
        more_below=spectrum.count > plan.modes and bool((omega[:, -1] < highest_line).any()),
        warnings=(
            *spectrum.warnings,
            *(_passed_over(omega, cases) if route.rotor.schedule else ()),
        ),
    )


def _passed_over(omega: Array, cases: list[ModalCase]) -> tuple[str, ...]:
    """Of the first case in which the tracked modes are not the lowest."""
    for every, (case, modes) in zip(omega, cases, strict=True):
        if modes[-1].omega > 1.001 * every[len(modes) - 1]:
            return (
                f"At {case.rpm:g} rpm and pitch {case.pitch:g}, a mode that is not listed lies "
                f"below {modes[-1].name}. Ask for more with --modes.",
            )
    return ()


def _prepared(deck: Deck, plan: Plan, progress: Progress) -> tuple[Spectrum, Tracker]:
    """Converges enough modes that the tracked ones are among them at both ends."""
    ends = np.array([plan.positions.min(), plan.positions.max(), plan.anchor])
    for pool in (plan.modes + 1, 2 * plan.modes + 4, 4 * plan.modes + 16):
        spectrum = _spectrum(deck, plan, pool, progress)
        pairs = spectrum(ends)
        tracker = Tracker(pairs, spectrum.weight, plan.modes)
        if spectrum.count < pool or tracker.spanned(pairs.vectors).min() > 0.75:
            break
    return spectrum, tracker


def _spectrum(deck: Deck, plan: Plan, pool: int, progress: Progress) -> Spectrum:
    if deck.theory == "slender":
        from bladecli.methods.campbell.solver.slender import SlenderSpectrum

        blade = deck.blade.slender()
        return SlenderSpectrum(blade, plan.route, pool, shape_radii(blade, plan.modes))
    radii = shape_radii(deck.blade, plan.modes)
    return ExactSpectrum(deck, plan.route, plan.anchor, pool, radii, progress)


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


def _crossings(met: LineCrossings, tracker: Tracker, route: Route) -> list[Crossing]:
    """Those of the tracked modes, in their order along the route."""
    which, tracked = np.nonzero(tracker.ranks(met.vectors) == met.rank[:, None])
    found = []
    for i, j in zip(which, tracked, strict=True):
        (case, flow), name = route.point(float(met.position[i])), tracker.names[j]
        crossing = Crossing(case.pitch, name, float(met.per_rev[i]), case.rpm, flow)
        found.append((float(f"{met.position[i]:.7g}"), name, crossing))
    return [crossing for *_, crossing in sorted(found, key=lambda each: each[:2])]


def _margin(mode: Mode, point: OperatingPoint, lines: Array) -> Margin:
    per_rev = 60 * mode.hz / point.case.rpm
    nearest = float(lines[np.argmin(np.abs(per_rev / lines - 1))])
    percent = 100 * float(snap(np.array(per_rev / nearest - 1), 1.0, 1e-7))
    return Margin(point.case.pitch, mode.name, mode.hz, per_rev, nearest, percent, point.flow)
