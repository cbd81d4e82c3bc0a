"""What a flutter analysis assumes, and its warnings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.flutter.solver.point import FlutterPoint
from bladecli.methods.flutter.solver.search import Phases
from bladecli.methods.flutter.solver.strips import MOST_STAGGER, AirStrips
from bladecli.model.deck import Deck

_STALL = 15.0  # degrees of mean incidence
_OUTER = 0.3  # the fraction of the span, from the root, whose air loads hardly move a mode


def assumptions(deck: Deck, rows: Sequence[AirStrips]) -> list[str]:
    notes = [
        "Flutter: each strip is a cascade of unloaded flat plates in subsonic flow, and all blades "
        "are alike. Mean incidence, stall, shocks, precession and Coriolis coupling are left out.",
        "Damping is the rate of decay; below zero the blade flutters. A positive phase or nodal "
        "diameter is a wave that runs with the rotation.",
    ]
    if any((strips.setting != strips.stagger).any() for strips in rows):
        notes.append(
            f"Where the chord lies within {90 - MOST_STAGGER:g} degrees of the plane of rotation, "
            f"or beyond it, the stagger is taken as {MOST_STAGGER:g} degrees."
        )
    if deck.blade.ei_lag is None:
        notes.append("The blade is flap only: in flutter, twist and pitch set only its stagger.")
    if deck.blade.paths:
        notes.append("The load paths carry no air loads.")
    if deck.rotor.precone or deck.blade.axis()[:, :2].any():
        notes.append(
            "Precone, prebend and sweep enter the modes, but the air meets each strip square."
        )
    if deck.rotor.root == "teetering":
        notes.append(
            "Teetering: the blade is hinged, which holds at a phase of 180 degrees. "
            "For the symmetric modes set rotor.root=cantilever."
        )
    return notes


def input_warnings(deck: Deck, options: FlutterOptions, phases: Phases) -> list[str]:
    warnings = []
    given = {"pitch_chord": options.pitch_chord, "phase": options.phase}
    unused = [key for key, value in given.items() if value]
    if options.blades and unused:
        warnings.append(
            f"The {options.blades} blades set the spacing and the phases; "
            f"not used: {', '.join(unused)}."
        )
    if options.tip_mach and any(deck.rotor.rpm):
        warnings.append(
            "For flutter, tip_mach sets the rotor speed. Remove it to use the rotor's own speeds."
        )
    if any(point.flow for point in deck.rotor.schedule):
        warnings.append("The schedule's flow is not used: `axial_speed` or the flow angle sets it.")
    if not (options.blades or phases.whole_circle):
        warnings.append(
            "The phases do not span the circle: the verdicts hold only for their range."
        )
    return warnings


def sweep_warnings(deck: Deck, strips: AirStrips, points: Sequence[FlutterPoint]) -> list[str]:
    """Of the operating points at one pitch."""
    found = []
    incidence = np.abs([s.flow.angle_at(strips.radius) - strips.setting for s in points])
    worst = float(incidence[:, int(_OUTER * len(strips.radius)) :].max())
    if worst > _STALL:
        found.append(
            f"The flow meets the chord at up to {worst:.0f} degrees, where a blade stalls and this "
            "theory does not hold. Check the twist, the pitch and the inflow."
        )
    if any(all(b.mode.direction != "torsion" for b in s.branches) for s in points):
        found.append(
            "No torsion mode is among those followed, and it is usually torsion that flutters. "
            "Ask for more modes."
        )
    fewest, count = min(len(point.branches) for point in points), deck.mode_count or 0
    if fewest < count:
        found.append(f"Only {fewest} of the {count} modes were found: the model has no more.")
    return found + [
        f"At tip Mach {point.flow.tip_mach:.4g}, {len(point.failures)} of the roots did not "
        "converge. They are marked in the report, and their damping is not known."
        for point in points
        if point.failures
    ]
