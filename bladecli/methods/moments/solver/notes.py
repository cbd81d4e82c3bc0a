"""What `moments` assumes of a deck."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bladecli.beam import notes, scope
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver.result import StaticCase
from bladecli.methods.moments.solver.strength import by_material, missing_strengths
from bladecli.model.deck import Deck
from bladecli.model.features import BENDING

USES = BENDING | {"axial", "rotary_inertia", "section_inertia", "preload"}  # by the slender beam
NOT_CHECKED = "Stress is along the span. Buckling and fatigue are not checked, nor is shear."
_OF_PLIES = (
    "Peaks are along the fibres, across them and in shear, each judged by its own strength. "
    "Stress by station is along the span, and the mean of the outer layer's plies. Buckling and "
    "fatigue are not checked, nor is the stress raised at corners and at the ends of layers."
)


def of_slender(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    options = deck.options(MomentsOptions)
    spins, found = any(case.loading.case.rpm for case in cases), list(notes.flap_only(deck))
    if not options.large_slope:
        found.append("Slopes are taken as small: the large-slope term is off.")
    if spins:
        found.append(
            "Rotation adds centrifugal tension, which stiffens the blade, and relieves it where "
            "it is coned. Deflections are from the coned axis."
        )
    if spins or any(load.gravity for load in deck.load_cases):
        found.append(
            "Tension acts at each section's tension centre: the moments that come of the offsets "
            "between centres are left out."
        )
    return (*found, *_of_loads(deck), *_of_stresses(deck, cases), *scope.left_out(deck, USES))


def of_exact(deck: Deck, cases: Sequence[StaticCase], reason: str, error: float) -> tuple[str, ...]:
    from bladecli.beam.exact.notes import theory

    found = [
        *theory(deck, reason),
        "Loads act on the reference axis, keep their direction, and are per unloaded length. "
        "Motions are from the unloaded shape. Forces and moments are along the axes of the coned "
        "root. Bending moments are about each section's tension centre, and torques about its "
        "reference axis.",
        f"The mesh leaves under {_percent(error)} % of the strain energy unresolved. That is the "
        "mesh's error alone, and not the distance from the real blade.",
    ]
    if not deck.options(MomentsOptions).large_slope:
        found.append("large_slope is for the slender beam. Here slopes may have any size.")
    return (*found, *_of_loads(deck), *_of_stresses(deck, cases))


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
            yield "The load path has no chord, so it takes no wind."
    if any(load.yaw_rates for load in loads):
        yield (
            "Yawing adds its gyroscopic load, 2 x spin x yaw rate x mass x radius, as a static "
            "load: toward the suction side (+) in one case, and away (-) in the next. Dynamic "
            "amplification is left to gyro. It is about n^2/(n^2 - 1), with flap 1 at n per rev."
        )
    if any(load.yaw_rates and load.gravity for load in loads):
        yield (
            "The whole gyroscopic load is added at every azimuth of gravity. For yaw about the "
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
