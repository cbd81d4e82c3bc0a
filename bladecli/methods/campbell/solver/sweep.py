"""One sweep of speed for each pitch, assembled once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam import notes as remarks
from bladecli.beam import slender
from bladecli.beam.shapes import shape_radii
from bladecli.methods.campbell.options import CampbellOptions
from bladecli.methods.campbell.solver.crossings import meetings
from bladecli.methods.campbell.solver.spectrum import Spectrum
from bladecli.methods.campbell.solver.tracking import Tracker
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.mode import DEFAULT_COUNT, ModalCase, Mode
from bladecli.model.progress import Progress, part_of
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Rotor
from bladecli.numerics.arrays import Array, snap

_DEFAULT_SWEEP = np.arange(25) / 20  # of the operating speed
_BATCH = 200_000  # numbers in the mode vectors of one batch of speeds


class Crossing(NamedTuple):
    pitch: float
    mode: str
    per_rev: float
    rpm: float

    @property
    def hz(self) -> float:
        return self.per_rev * self.rpm / 60


class Margin(NamedTuple):
    """A mode at the operating speed, against the nearest per-rev line."""

    pitch: float
    mode: str
    hz: float
    per_rev: float
    nearest: float
    percent: float  # by which the frequency lies above that line


class CampbellResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    between: tuple[ModalCase, ...]  # further speeds within a coarse sweep, to draw it smoothly
    crossings: tuple[Crossing, ...]
    margins: tuple[Margin, ...]
    operating_rpm: float | None
    per_rev: tuple[float, ...]
    error: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class _Plan(NamedTuple):
    rpm: Array
    operating: float | None
    per_rev: Array
    modes: int


class _Sweep(NamedTuple):
    cases: list[ModalCase]
    between: list[ModalCase]
    crossings: list[Crossing]
    margins: list[Margin]
    error: float
    more_below: bool  # whether a mode that is not tracked falls below the highest line


def scope(result: CampbellResult) -> Scope:
    return Scope(SLENDER, result.cases[-1].modes)


def solve(deck: Deck, progress: Progress) -> CampbellResult:
    plan, pitches = _plan(deck), deck.rotor.pitch
    sweeps = [
        _sweep(deck, plan, pitch, part_of(progress, i, len(pitches)))
        for i, pitch in enumerate(pitches)
    ]
    cases = tuple(found for sweep in sweeps for found in sweep.cases)
    error = max(sweep.error for sweep in sweeps)
    doubts = remarks.missing_modes(plan.modes, min(len(found.modes) for found in cases))
    doubts += remarks.unconverged(error)
    if deck.rotor.root == "teetering":
        doubts += (
            "These are half of a teetering rotor's flap modes: those that odd harmonics drive. "
            "For those that even ones drive, run again with --set rotor.root=cantilever.",
        )
    unlisted = (
        f"Modes above the lowest {plan.modes} also fall below {plan.per_rev[-1]:g} per rev, "
        "and their crossings are not listed. Ask for more with --modes.",
    )
    return CampbellResult(
        deck.blade.mass_moment(),
        cases,
        tuple(found for sweep in sweeps for found in sweep.between),
        tuple(crossing for sweep in sweeps for crossing in sweep.crossings),
        tuple(margin for sweep in sweeps for margin in sweep.margins),
        plan.operating,
        tuple(plan.per_rev.tolist()),
        error,
        remarks.free_vibration(deck)
        + doubts
        + (unlisted if any(s.more_below for s in sweeps) else ()),
        doubts,
    )


def _plan(deck: Deck) -> _Plan:
    options, rpm = deck.options(CampbellOptions), np.array(deck.rotor.rpm)
    operating = options.operating_rpm or deck.stated_rpm or None
    if rpm.min() == rpm.max():
        operating = deck.rotor.rpm[0] or options.operating_rpm
        if not operating:
            message = (
                "a Campbell diagram needs a speed. Give the operating speed, or a list to sweep."
            )
            raise deck.error("rotor.rpm", message)
        rpm = np.array([float(f"{value:.15g}") for value in operating * _DEFAULT_SWEEP])
    return _Plan(rpm, operating, np.array(options.per_rev), deck.mode_count or DEFAULT_COUNT)


def _sweep(deck: Deck, plan: _Plan, pitch: float, progress: Progress) -> _Sweep:
    speeds = plan.rpm * RAD_PER_SEC_PER_RPM
    anchor = (plan.operating or float(plan.rpm.max())) * RAD_PER_SEC_PER_RPM
    spectrum, tracker = _prepare(deck, plan, pitch, np.array([speeds.min(), speeds.max(), anchor]))
    modes: list[tuple[Mode, ...]] = []
    omega = []
    batch = max(_BATCH // (len(spectrum.structure.mass) * spectrum.count), 1)
    for start in range(0, len(speeds), batch):
        roots = spectrum(speeds[start : start + batch])
        modes += tracker.modes(roots)
        omega.append(roots.omega)
        progress(len(modes), len(speeds))
    cases = [
        ModalCase(deck.rotor.case(rpm, pitch), found)
        for rpm, found in zip(plan.rpm.tolist(), modes, strict=True)
    ]
    table = np.vstack(omega)
    crossings = _crossings(spectrum, tracker, speeds, table, plan.per_rev, pitch)
    more = spectrum.count > plan.modes and bool((table[:, -1] < plan.per_rev[-1] * speeds).any())
    margins = _margins(tracker.anchored, plan, pitch)
    return _Sweep(
        cases,
        _between(spectrum, tracker, plan, deck.rotor, pitch),
        crossings,
        margins,
        spectrum.error,
        more,
    )


def _between(
    spectrum: Spectrum, tracker: Tracker, plan: _Plan, rotor: Rotor, pitch: float
) -> list[ModalCase]:
    if len(plan.rpm) >= len(_DEFAULT_SWEEP):
        return []
    rpm = np.linspace(plan.rpm.min(), plan.rpm.max(), len(_DEFAULT_SWEEP))[1:-1]
    modes = tracker.modes(spectrum(rpm * RAD_PER_SEC_PER_RPM))
    return [ModalCase(rotor.case(r, pitch), m) for r, m in zip(rpm.tolist(), modes, strict=True)]


def _prepare(deck: Deck, plan: _Plan, pitch: float, speeds: Array) -> tuple[Spectrum, Tracker]:
    """Converges enough modes that the tracked ones are among them at both ends of the sweep."""
    nose_up, radii = deck.rotor.sense * pitch, shape_radii(deck.blade, plan.modes)
    for pool in (plan.modes + 1, 2 * plan.modes + 4, 4 * plan.modes + 16):
        structure, ends = slender.converged(deck.blade, deck.rotor, nose_up, speeds, pool, radii)
        spectrum = Spectrum(structure, ends, pool)
        roots = spectrum(speeds)
        tracker = Tracker(structure, roots, plan.modes)
        if spectrum.count < pool or tracker.assurance(roots).sum(axis=2).min() > 0.75:
            break
    return spectrum, tracker


def _crossings(
    spectrum: Spectrum, tracker: Tracker, speeds: Array, omega: Array, per_rev: Array, pitch: float
) -> list[Crossing]:
    if speeds.min() == 0 and not omega.all():  # at rest, a rigid mode is on every line at once
        crawl = 1e-3 * speeds.max(keepdims=True)
        speeds, omega = np.append(speeds, crawl), np.vstack([omega, spectrum(crawl).omega])
    order = np.argsort(speeds)
    met = meetings(spectrum, speeds[order], omega[order], per_rev)
    if met is None:
        return []
    which, tracked = np.nonzero(tracker.places(met.roots) == met.place[:, None])
    rpm = met.speed / RAD_PER_SEC_PER_RPM
    crossings = [
        Crossing(pitch, tracker.anchored[j].name, float(met.per_rev[i]), float(rpm[i]))
        for i, j in zip(which, tracked, strict=True)
    ]
    return sorted(crossings, key=lambda c: (float(f"{c.rpm:.7g}"), c.mode))


def _margins(modes: tuple[Mode, ...], plan: _Plan, pitch: float) -> list[Margin]:
    if not plan.operating:
        return []
    margins = []
    for mode in modes:
        per_rev = 60 * mode.hz / plan.operating
        nearest = float(plan.per_rev[np.argmin(np.abs(per_rev / plan.per_rev - 1))])
        percent = 100 * float(snap(np.array(per_rev / nearest - 1), 1.0, 1e-7))
        margins.append(Margin(pitch, mode.name, mode.hz, per_rev, nearest, percent))
    return margins
