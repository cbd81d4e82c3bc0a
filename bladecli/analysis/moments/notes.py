"""What `moments` assumes of a deck, and what it doubts in the answer."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.analysis import remarks, scope
from bladecli.analysis.moments.loads import described
from bladecli.analysis.moments.response import DOUBTFUL_SLOPE
from bladecli.analysis.moments.result import StaticCase
from bladecli.analysis.moments.strength import by_material, weakest
from bladecli.model.deck import Deck
from bladecli.model.options.moments import MomentsOptions

NOT_CHECKED = "Stress is along the span. Buckling and fatigue are not checked, nor is shear."
_LIGHT_WIND = 5.0  # m/s


def assumptions(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    options = deck.moments or MomentsOptions()
    loads, spins = options.load_cases, any(case.loading.case.rpm for case in cases)
    weighs = any(load.gravity for load in loads)
    materials = by_material(cases[:1])
    unrated = [peaks.name for peaks in materials if peaks.material.strength is None]
    every = len(unrated) == len(materials)
    missing = "no material has one" if every else f"these have none: {', '.join(unrated)}"
    notes = {
        "Slopes are taken as small: the large-slope term is off.": not options.large_slope,
        "Rotation adds centrifugal tension, which stiffens the blade, and relieves it where "
        "it is coned. Deflections are from the coned axis.": spins,
        "Tension acts at each section's tension centre: the moments that come of the offsets "
        "between centres are left out.": spins or weighs,
        "The blade's own weight is not among the loads.": not weighs,
        "Teetering: both blades carry the same load, so the root does not flap.": (
            deck.rotor.root == "teetering"
        ),
        "The wind pushes on the whole planform, at right angles to the chord at the tip. The "
        "rotor is parked in it, unless its load case gives an rpm.": any(x.wind for x in loads),
        "bending_axis is for the 1978 arithmetic. Here bending is about the tension centre.": (
            options.bending_axis is not None
        ),
        "No load acts. Give flap_load, point_loads, gravity or wind under moments.": not any(
            case.span.shear.any() or case.span.tension.any() for case in cases
        ),
        "Stresses need the sections' geometry: sections, layup or solid.": not deck.sections,
        f"A safety factor needs a strength, and {missing}.": bool(unrated),
        NOT_CHECKED: bool(deck.sections),
    }
    held = (note for note, holds in notes.items() if holds)
    return (*remarks.flap_only(deck), *held, *scope.left_out(deck, "torsion", "cg_offset"))


def doubts(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    found = []
    steepest = max(cases, key=lambda case: round(case.slope, 6))
    if steepest.slope > DOUBTFUL_SLOPE:
        found.append(
            f"In {described(steepest.loading)}, the slope reaches {steepest.slope:.0f} degrees. "
            f"Past {DOUBTFUL_SLOPE:g} the deflections are overstated: the theory lets the blade "
            "lengthen as it bends."
        )
    weak = weakest(cases)
    if weak and weak.worst and (factor := weak.safety_factor) and factor < 1:
        found.append(
            f"In {described(cases[weak.worst.case].loading)}, the stress in {weak.name} exceeds "
            f"its strength: the safety factor is {factor:.2g}."
        )
    for loads in (deck.moments or MomentsOptions()).load_cases:
        if loads.wind and 0 < (speed := abs(loads.wind.speed) * deck.units.metres) < _LIGHT_WIND:
            found.append(
                f"The wind of load case '{loads.name}' is only {speed:.2g} m/s. "
                f"Its speed is read in {deck.units.length.lower()}/s."
            )
    return tuple(found)
