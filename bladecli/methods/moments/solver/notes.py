"""What `moments` assumes of a deck, and what it warns of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver.result import StaticCase
from bladecli.methods.moments.solver.stress import by_material, missing_strengths, unrated, weakest
from bladecli.model.deck import Deck
from bladecli.rotor.loads import described, loadings, unloaded_flow
from bladecli.rotor.notes import of_load_cases, of_the_beam

HOLLOW = (
    "The blade is hollow, so its walls may buckle long before they reach their strength. "
    "For a verdict that counts buckling and fatigue, run `bladecli strength`."
)
NOT_CHECKED = "Stress is along the span. Buckling and fatigue are not checked, nor is shear."
_OF_PLIES = (
    "Peaks are along the fibres, across them and in shear, each judged by its own strength. "
    "Stress by station is along the span, and the mean of the outer layer's plies. Buckling and "
    "fatigue are not checked, nor is the stress raised at corners and at the ends of layers."
)


def assumptions(deck: Deck, cases: Sequence[StaticCase], error: float) -> Iterator[str]:
    if deck.theory == "exact":
        yield from of_the_beam(deck)
        yield (
            "Loads act on the reference axis, keep their direction, and are per unloaded length. "
            "Motions are from the unloaded shape. Forces and moments are along the axes of the "
            "coned root. Bending moments are about each section's tension centre, and torques "
            "about its reference axis."
        )
        yield (
            f"The mesh leaves under {_percent(error)} % of the strain energy unresolved. That is "
            "the mesh's error alone, and not the distance from the real blade."
        )
        if not deck.options(MomentsOptions).large_slope:
            yield "large_slope is for the slender beam. Here slopes may have any size."
    yield from _of_loads(deck)
    yield from _of_stresses(deck, cases)


def warnings(deck: Deck, cases: Sequence[StaticCase]) -> Iterator[str]:
    weak = weakest(cases)
    if weak and weak.worst and (factor := weak.safety_factor) and factor < 1:
        yield (
            f"In {described(cases[weak.worst.case].loading)}, the stress in {weak.name} exceeds "
            f"its strength: the stress ratio is {factor:.2g}."
        )
    for name in unrated(cases) if weak else ():
        yield (
            f"The stress ratios leave out {name}, which is stressed but has no `strength`. "
            "The blade may be weaker than they say."
        )
    yield from (*of_load_cases(deck), *unloaded_flow(deck))
    if deck.description == "layup":
        from bladecli.section.buckling.bays import is_hollow
        from bladecli.section.drawn import layup_of

        if (layup := layup_of(deck.sections)) and is_hollow(layup):
            yield HOLLOW
    every = [case.loading for case in cases]
    loaded = (x.flow is not None or x.loads.line or x.loads.points or x.loads.wind for x in every)
    if deck.aero and not any(loaded):
        yield (
            "The deck has polars, but no load case has a flow, so no air load acts. "
            "Give moments.flow."
        )


def _percent(error: float) -> str:
    """A power of ten, so that round-off does not show."""
    return next(
        (text for text in ("0.0001", "0.001", "0.01", "0.1") if 100 * error < float(text)), "1"
    )


def _of_loads(deck: Deck) -> Iterator[str]:
    loads = deck.load_cases
    if not any(load.gravity for load in loads):
        yield "The blade's own weight is not among the loads."
    if deck.rotor.root == "teetering":
        yield "Teetering: both blades carry the same load, so the root does not flap."
    if any(load.wind for load in loads):
        yield (
            "The wind pushes on the whole planform, at right angles to the chord at the tip. The "
            "rotor is parked in it, unless its load case gives an rpm."
        )
        if any(path.beam.chord is None for path in deck.blade.paths):
            yield "A load path without a chord takes no wind."
    if any(load.yaw_rates for load in loads) and deck.theory == "exact":
        yield (
            "Yawing makes the blade vibrate each revolution. One case is the instant at which the "
            "tip is furthest toward the suction side (+), and the next furthest away (-). The "
            f"damping is {deck.damping:g}."
        )
    if deck.theory == "exact" and any(one.flow is not None for one in loadings(deck)):
        from bladecli.rotor.air import air_notes

        yield from air_notes(deck)
    if any(load.yaw_rates and load.gravity for load in loads):
        yield (
            "The whole response to yawing is added at every azimuth of gravity. For yaw about the "
            "vertical that is exact at 0 and 180 degrees, and errs on the safe side elsewhere."
        )


def _of_stresses(deck: Deck, cases: Sequence[StaticCase]) -> Iterator[str]:
    if deck.bending_axis is not None:
        yield "bending_axis is for the 1978 arithmetic. Here bending is about the tension centre."
    carries = (case.span.shear.any() or case.span.tension.any() for case in cases)
    if not any(carries) and not any(case.loading.loads.has_torque for case in cases):
        yield "No load acts. Give flap_load, point_loads, gravity or wind under moments."
    if not deck.sections:
        yield "Stresses need the sections' geometry: sections, layup or solid."
        return
    if not any(peaks.material.strength for peaks in by_material(cases[:1])):
        yield "A stress ratio needs a strength, and no material has one."
    if missing := missing_strengths(cases):
        keys = "; ".join(f"{key} of {name}" for name, key in missing)
        yield f"Low defaults stand for: {keys}."
    yield _OF_PLIES if any(section.angled for section in deck.sections) else NOT_CHECKED
