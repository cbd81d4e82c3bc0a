"""Flutter of a blade row by the p-k method (Sisto and Chang, NASA CR-175444, section 5.3)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.flutter.solver import notes
from bladecli.methods.flutter.solver.flow import Flow, Inflow
from bladecli.methods.flutter.solver.onset import Onset, onset
from bladecli.methods.flutter.solver.point import MOST_MODES, FlutterModel, FlutterPoint
from bladecli.methods.flutter.solver.search import Phases
from bladecli.methods.flutter.solver.strips import AirStrips, blade_count, check_subsonic, cut
from bladecli.model.deck import Deck
from bladecli.progress import Progress
from bladecli.rotor.notes import of_the_beam

_DEFAULT_STRIPS = 24
_MOST_WORK = 2_000_000  # operating points, times phases, times modes, times strips
_MOST_POINTS = 1000
_ONSET_POINTS = 6  # what the search for an onset usually takes


class PitchSweep(NamedTuple):
    """The operating points at one pitch, slowest first."""

    pitch: float
    strips: AirStrips
    surveys: tuple[FlutterPoint, ...]
    onset: Onset | None


class FlutterResult(NamedTuple):
    options: FlutterOptions
    elements: int | None
    blades: float  # not a whole number if it follows from the spacing
    phases: Phases
    sweeps: tuple[PitchSweep, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class _Meter:
    """Progress in operating points, whose number grows when an onset has to be found."""

    def __init__(self, progress: Progress, planned: int) -> None:
        self._progress, self.planned, self.done = progress, planned, 0

    def __call__(self, fraction: float) -> None:
        if self.done >= self.planned:
            self.planned += _ONSET_POINTS
        self._progress(round(100 * (self.done + fraction)), 100 * self.planned)


def solve(deck: Deck, progress: Progress) -> FlutterResult:
    options = deck.given(FlutterOptions)
    if options is None:
        message = "this block is missing. Give the blade row, as in `flutter: {blades: 24}`."
        raise deck.error("flutter", message)
    assumed: tuple[tuple[str, ...], tuple[str, ...]] = of_the_beam(deck), ()
    if options.elements:
        from bladecli.historic.scope import left_out
        from bladecli.model.features import SLENDER

        assumed, deck = left_out(deck, SLENDER), deck.slender()
    phases = _phases(options)
    points = sum(len(options.tip_mach or deck.rotor.speeds_at(p)) for p in deck.rotor.pitch)
    _check_torsion(deck)
    _check_size(deck, options, points, len(phases.swept))
    meter = _Meter(progress, points)
    sweeps = tuple(_sweep(deck, options, pitch, phases, meter) for pitch in deck.rotor.pitch)
    found = [*assumed[1], *notes.input_warnings(deck, options, phases)]
    for sweep in sweeps:
        found += notes.sweep_warnings(deck, sweep.strips, sweep.surveys)
    warnings = tuple(dict.fromkeys(found))
    return FlutterResult(
        options=options,
        elements=options.elements,
        blades=blade_count(deck, options),
        phases=phases,
        sweeps=sweeps,
        notes=(*notes.assumptions(deck, [sweep.strips for sweep in sweeps]), *assumed[0]),
        warnings=warnings,
    )


def _strip_count(options: FlutterOptions) -> int:
    return options.strips or options.elements or _DEFAULT_STRIPS


def _phases(options: FlutterOptions) -> Phases:
    if options.blades:
        diameters = np.arange(options.blades) - (options.blades - 1) // 2
        return Phases(360 * diameters / options.blades, continuous=False)
    swept = np.array(options.phase) if options.phase else np.arange(-180.0, 181.0, 2.0)
    return Phases(swept, continuous=len(swept) > 1)


def _check_torsion(deck: Deck) -> None:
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


def _check_size(deck: Deck, options: FlutterOptions, points: int, phases: int) -> None:
    strips = _strip_count(options)
    if (deck.mode_count or 0) > MOST_MODES:
        message = f"found {deck.mode_count}; flutter follows at most {MOST_MODES}. Ask for fewer."
        raise deck.error("modes", message)
    if points > _MOST_POINTS or points * phases * (deck.mode_count or 3) * strips > _MOST_WORK:
        raise deck.error(
            options.key,
            f"{points} operating points, {phases} phases and {strips} strips are too many: the "
            f"limits are {_MOST_POINTS} points, and {_MOST_WORK} for the product of these three "
            "and the number of modes. Use fewer.",
        )


def _sweep(
    deck: Deck, options: FlutterOptions, pitch: float, phases: Phases, meter: _Meter
) -> PitchSweep:
    strips = cut(deck, options, deck.rotor.sense * pitch, _strip_count(options))
    angle = options.tip_flow_angle
    along_chord = min(max(strips.tip_setting, 0.0), 90.0)
    inflow = Inflow(deck, options, pitch, along_chord if angle is None else angle)
    flows = inflow.flows()
    check_subsonic(deck, options, strips, flows[-1])
    model = FlutterModel(deck, options, strips, flows)

    def solve_at(flow: Flow) -> FlutterPoint:
        point = model.solve(flow, phases, meter)
        meter.done += 1
        return point

    points = tuple(map(solve_at, flows))
    return PitchSweep(pitch, strips, points, onset(points, inflow, solve_at))
