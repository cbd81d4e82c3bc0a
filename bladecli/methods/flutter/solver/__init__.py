"""Flutter of a blade row by the p-k method (Sisto and Chang, NASA CR-175444, section 5.3)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.flutter.solver import remarks
from bladecli.methods.flutter.solver.flow import Flow, Inflow
from bladecli.methods.flutter.solver.onset import Onset, onset
from bladecli.methods.flutter.solver.search import Phases
from bladecli.methods.flutter.solver.strips import Strips, blade_count, check_subsonic, cut
from bladecli.methods.flutter.solver.survey import MOST_MODES, Survey, Surveyor
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.progress import Progress

_DEFAULT_STRIPS = 24
_MOST_WORK = 2_000_000  # operating points, times phases, times modes, times strips
_MOST_POINTS = 1000
_ONSET_SURVEYS = 6  # what the search for an onset usually takes


class Sweep(NamedTuple):
    """The operating points at one pitch, slowest first."""

    pitch: float
    strips: Strips
    surveys: tuple[Survey, ...]
    onset: Onset | None


class FlutterResult(NamedTuple):
    options: FlutterOptions
    elements: int | None
    blades: float  # not a whole number if it follows from the spacing
    phases: Phases
    sweeps: tuple[Sweep, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class _Meter:
    """Progress in surveys, whose number grows when an onset has to be found."""

    def __init__(self, progress: Progress, planned: int) -> None:
        self._progress, self.planned, self.done = progress, planned, 0

    def __call__(self, share: float) -> None:
        if self.done >= self.planned:
            self.planned += _ONSET_SURVEYS
        self._progress(round(100 * (self.done + share)), 100 * self.planned)


def scope(result: FlutterResult) -> Scope:
    return Scope(SLENDER)


def solve(deck: Deck, progress: Progress) -> FlutterResult:
    flutter = deck.given(FlutterOptions)
    if flutter is None:
        raise deck.error("flutter", "this is missing. Give the blade row, as in {blades: 24}.")
    phases = _phases(flutter)
    points = len(deck.rotor.pitch) * len(flutter.tip_mach or deck.rotor.rpm)
    _check(deck, points, len(phases.swept), _strip_count(flutter, flutter.elements))
    meter = _Meter(progress, points)
    sweeps = tuple(
        _sweep(deck, flutter, flutter.elements, pitch, phases, meter) for pitch in deck.rotor.pitch
    )
    doubts = remarks.input_doubts(deck, flutter, phases)
    doubts += [doubt for s in sweeps for doubt in remarks.doubts(deck, s.strips, s.surveys)]
    warnings = tuple(dict.fromkeys(doubts))
    notes = (*remarks.assumptions(deck, [sweep.strips for sweep in sweeps]), *warnings)
    blades = blade_count(deck, flutter)
    return FlutterResult(flutter, flutter.elements, blades, phases, sweeps, notes, warnings)


def _strip_count(options: FlutterOptions, elements: int | None) -> int:
    return options.strips or elements or _DEFAULT_STRIPS


def _phases(options: FlutterOptions) -> Phases:
    if options.blades:
        diameters = np.arange(options.blades) - (options.blades - 1) // 2
        return Phases(360 * diameters / options.blades, continuous=False)
    swept = np.array(options.phase) if options.phase else np.arange(-180.0, 181.0, 2.0)
    return Phases(swept, continuous=len(swept) > 1)


def _check(deck: Deck, points: int, phases: int, strips: int) -> None:
    if "torsion" not in deck.blade.directions:
        message = "flutter needs a blade that twists, and this one is rigid in torsion."
        cure = "a `shear_modulus` for every material" if deck.sections else "`gj` and its inertias"
        raise deck.error(deck.description, f"{message} Give {cure}.")
    if not (deck.blade.inertia_chord + deck.blade.inertia_normal).any():
        raise deck.error(
            deck.description,
            "flutter needs the blade's inertia in torsion, and it has none. "
            "Give `inertia_normal` and `inertia_chord`.",
        )
    if (deck.mode_count or 0) > MOST_MODES:
        message = f"found {deck.mode_count}; flutter follows at most {MOST_MODES}. Ask for fewer."
        raise deck.error("modes", message)
    if points > _MOST_POINTS or points * phases * (deck.mode_count or 3) * strips > _MOST_WORK:
        raise deck.error(
            "gyro.flutter",
            f"{points} operating points, {phases} phases and {strips} strips are too many: the "
            f"limits are {_MOST_POINTS} points, and {_MOST_WORK} for the product of these three "
            "and the number of modes. Use fewer.",
        )


def _sweep(
    deck: Deck,
    options: FlutterOptions,
    elements: int | None,
    pitch: float,
    phases: Phases,
    meter: _Meter,
) -> Sweep:
    strips = cut(deck, options, deck.rotor.sense * pitch, _strip_count(options, elements))
    angle = options.tip_flow_angle
    along_chord = min(max(strips.tip_setting, 0.0), 90.0)
    inflow = Inflow(deck, options, pitch, along_chord if angle is None else angle)
    flows = inflow.flows()
    check_subsonic(deck, options, strips, flows[-1])
    surveyor = Surveyor(deck, elements, strips, flows)

    def survey(flow: Flow) -> Survey:
        found = surveyor.survey(flow, phases, options.damping_ratio, meter)
        meter.done += 1
        return found

    surveys = tuple(map(survey, flows))
    return Sweep(pitch, strips, surveys, onset(surveys, inflow, survey))
