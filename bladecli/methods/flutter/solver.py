"""Flutter of a blade row and its onset (Sisto and Chang, NASA CR-175444, section 5.3)."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.historic.scope import left_out
from bladecli.model import Deck
from bladecli.model.features import SLENDER
from bladecli.numerics import Array
from bladecli.numerics.roots import bracketed_roots
from bladecli.progress import Progress
from bladecli.rotor.notes import missing_modes, of_the_beam
from .options import FlutterOptions
from .point import MOST_MODES, FlutterModel, FlutterPoint
from .search import Phases
from .strips import MOST_STAGGER, AirStrips, Flow, Inflow, blade_count, check_subsonic, cut

_STALL = 15.0  # degrees of mean incidence
_OUTER = 0.3  # the fraction of the span, from the root, whose air loads hardly move a mode
_WIDTH = 3e-4  # of the last step, relative to the Mach number
_DEFAULT_STRIPS = 24
_MOST_WORK = 2_000_000  # operating points, times phases, times modes, times strips
_MOST_POINTS = 1000
_ONSET_POINTS = 6  # what the search for an onset usually takes


def assumptions(deck: Deck, rows: Sequence[AirStrips]) -> Iterator[str]:
    yield (
        "Flutter: each strip is a cascade of unloaded flat plates in subsonic flow, and all blades "
        "are alike. Mean incidence, stall, shocks, precession and Coriolis coupling are left out."
    )
    yield (
        "Damping is the rate of decay; below zero the blade flutters. A positive phase or nodal "
        "diameter is a wave that runs with the rotation."
    )
    if any((strips.setting != strips.stagger).any() for strips in rows):
        yield f"A stagger of over {MOST_STAGGER:g} degrees from the spin axis is taken as that."
    if deck.blade.ei_lag is None:
        yield "The blade is flap only: in flutter, twist and pitch set only its stagger."
    if deck.blade.paths:
        yield "The load paths carry no air loads."
    if deck.rotor.precone or deck.blade.axis()[:, :2].any():
        yield "Precone, prebend and sweep enter the modes, but the air meets each strip square."
    if deck.rotor.root == "teetering":
        hinged = "Teetering: the blade is hinged, which holds at a phase of 180 degrees."
        yield f"{hinged} For the symmetric modes set rotor.root=cantilever."


def input_warnings(deck: Deck, options: FlutterOptions, phases: Phases) -> Iterator[str]:
    unused = ", ".join(key for key in ("pitch_chord", "phase") if getattr(options, key))
    if options.blades and unused:
        yield f"The {options.blades} blades set the spacing and the phases; not used: {unused}."
    if options.tip_mach and any(deck.rotor.rpm):
        yield "For flutter, tip_mach sets the rotor speed. Remove it to use the rotor's own speeds."
    if any(point.flow for point in deck.rotor.schedule):
        yield "The schedule's flow is not used: `axial_speed` or the flow angle sets it."
    if not (options.blades or phases.whole_circle):
        yield "The phases do not span the circle: a verdict holds only for their range."


class Onset(NamedTuple):
    """Where the least damping passes through zero."""

    flow: Flow
    beyond: FlutterPoint  # at the nearest unstable point that was solved


def onset(
    points: Sequence[FlutterPoint], inflow: Inflow, solve: Callable[[Flow], FlutterPoint]
) -> Onset | None:
    """The onset between the first unstable point and the one before it, if there are both."""
    if not (first := next((i for i, one in enumerate(points) if one.unstable), 0)):
        return None
    tried = {point.flow.tip_mach: point for point in points[first - 1 : first + 1]}
    names = {branch.mode.name for branch in points[first].branches if branch.flutters}

    def damping(machs: Array, _: object = None) -> Array:
        """That of the modes which flutter beyond, with the sign of the whole blade's verdict."""
        if (mach := machs.item()) not in tried:
            tried[mach] = solve(inflow.at_mach(mach))
        own = (b.least.damping for b in tried[mach].branches if b.mode.name in names)
        return np.array([abs(min(own, default=1.0)) * (-1 if tried[mach].unstable else 1)])

    ends = np.array([[mach] for mach in tried])
    mach = bracketed_roots(damping, ends, np.array([*map(damping, ends)]), _WIDTH * ends[1]).item()
    return Onset(inflow.at_mach(mach), tried[min(x for x in tried if tried[x].unstable)])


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
    if (options := deck.given(FlutterOptions)) is None:
        message = "this block is missing. Give the blade row, as in `flutter: {blades: 24}`."
        raise deck.place("flutter").error(message)
    assumed: tuple[tuple[str, ...], tuple[str, ...]] = of_the_beam(deck), ()
    if options.elements:
        assumed, deck = left_out(deck, SLENDER), deck.slender()
    phases = _phases(options)
    points = sum(len(options.tip_mach or deck.rotor.speeds_at(p)) for p in deck.rotor.pitch)
    _check_torsion(deck)
    strips = options.strips or options.elements or _DEFAULT_STRIPS
    _check_size(deck, options, points, len(phases.swept), strips)
    meter = _Meter(progress, points)
    sweeps = tuple(_sweep(deck, options, p, strips, phases, meter) for p in deck.rotor.pitch)
    found = [*assumed[1], *input_warnings(deck, options, phases)]
    for sweep in sweeps:
        found += sweep_warnings(deck, sweep)
    warnings = tuple(dict.fromkeys(found))
    notes = (*assumptions(deck, [sweep.strips for sweep in sweeps]), *assumed[0])
    blades = blade_count(deck, options)
    return FlutterResult(options, options.elements, blades, phases, sweeps, notes, warnings)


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
        raise deck.place(deck.description).error(f"{message} Give {cure}.")
    if not (deck.blade.inertia_chord + deck.blade.inertia_normal).any():
        raise deck.place(deck.description).error(
            "flutter needs the blade's inertia in torsion, and it has none. "
            "Give `inertia_normal` and `inertia_chord`."
        )


def _check_size(deck: Deck, options: FlutterOptions, points: int, phases: int, strips: int) -> None:
    deck.place("modes").limit(deck.mode_count or 0, MOST_MODES, "modes in flutter")
    if points > _MOST_POINTS or points * phases * (deck.mode_count or 3) * strips > _MOST_WORK:
        raise deck.place(options.key).error(
            f"{points} operating points, {phases} phases and {strips} strips are too many: the "
            f"limits are {_MOST_POINTS} points, and {_MOST_WORK} for the product of these three "
            "and the number of modes. Use fewer."
        )


def _sweep(
    deck: Deck, options: FlutterOptions, pitch: float, count: int, phases: Phases, meter: _Meter
) -> PitchSweep:
    strips = cut(deck, options, deck.rotor.sense * pitch, count)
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


def sweep_warnings(deck: Deck, sweep: PitchSweep) -> Iterator[str]:
    """Of the operating points at one pitch."""
    strips, points = sweep.strips, sweep.surveys
    angles = [np.arctan2(s.flow.case.speed * strips.radius, s.flow.axial_speed) for s in points]
    incidence = np.abs(np.degrees(angles) - strips.setting)  # both from the spin axis
    worst = float(incidence[:, int(_OUTER * len(strips.radius)) :].max())
    if worst > _STALL:
        yield (
            f"The flow meets the chord at up to {worst:.0f} degrees, where a blade stalls and this "
            "theory does not hold. Check the twist, the pitch and the inflow."
        )
    if any(all(b.mode.direction != "torsion" for b in s.branches) for s in points):
        yield "No torsion mode is followed, though torsion usually flutters. Ask for more modes."
    yield from missing_modes(deck.mode_count or 0, min(len(point.branches) for point in points))
    for point in (point for point in points if point.failures):
        roots = f"At tip Mach {point.flow.tip_mach:.4g}, {len(point.failures)} of the roots"
        yield f"{roots} did not converge. The report marks them; their damping is not known."
