"""What `moments` assumes of a deck, and what it doubts in the answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from bladecli.beam import notes as remarks
from bladecli.beam import scope
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver.loads import described
from bladecli.methods.moments.solver.response import DOUBTFUL_SLOPE
from bladecli.methods.moments.solver.result import StaticCase
from bladecli.methods.moments.solver.strength import by_material, unrated, weakest
from bladecli.model.deck import Deck
from bladecli.model.features import BENDING
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM

USES = BENDING | {"axial", "rotary_inertia", "section_inertia", "preload"}
NOT_CHECKED = "Stress is along the span. Buckling and fatigue are not checked, nor is shear."
_LIGHT_WIND = 5.0  # m/s


def assumptions(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    options = deck.options(MomentsOptions)
    loads, spins = options.load_cases, any(case.loading.case.rpm for case in cases)
    weighs = any(load.gravity for load in loads)
    yaws = [load for load in loads if load.yaw_rates]
    no_strength = not any(peaks.material.strength for peaks in by_material(cases[:1]))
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
        "The load path has no chord, so it takes no wind.": any(x.wind for x in loads)
        and any(path.beam.chord is None for path in deck.blade.paths),
        "Yawing adds its gyroscopic load, 2 x spin x yaw rate x mass x radius, as a static load: "
        "toward the suction side (+) in one case, and away (-) in the next. Dynamic amplification "
        "is left to gyro. It is about n^2/(n^2 - 1), with flap 1 at n per rev.": bool(yaws),
        "The whole gyroscopic load is added at every azimuth of gravity. For yaw about the "
        "vertical that is exact at 0 and 180 degrees, and errs on the safe side elsewhere.": any(
            load.gravity for load in yaws
        ),
        "bending_axis is for the 1978 arithmetic. Here bending is about the tension centre.": (
            options.bending_axis is not None
        ),
        "No load acts. Give flap_load, point_loads, gravity or wind under moments.": not any(
            case.span.shear.any() or case.span.tension.any() for case in cases
        ),
        "Stresses need the sections' geometry: sections, layup or solid.": not deck.sections,
        "A safety factor needs a strength, and no material has one.": (
            bool(deck.sections) and no_strength
        ),
        NOT_CHECKED: bool(deck.sections),
    }
    held = (note for note, holds in notes.items() if holds)
    return (*remarks.flap_only(deck), *held, *scope.left_out(deck, USES))


def doubts(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    return (*_of_results(cases), *_of_wind(deck), *_of_yaw(deck, cases))


def _of_results(cases: Sequence[StaticCase]) -> Iterator[str]:
    steepest = max(cases, key=lambda case: round(case.slope, 6))
    if steepest.slope > DOUBTFUL_SLOPE:
        yield (
            f"In {described(steepest.loading)}, the slope reaches {steepest.slope:.0f} degrees. "
            f"Past {DOUBTFUL_SLOPE:g} the deflections are overstated: the theory lets the blade "
            "lengthen as it bends."
        )
    weak = weakest(cases)
    if weak and weak.worst and (factor := weak.safety_factor) and factor < 1:
        yield (
            f"In {described(cases[weak.worst.case].loading)}, the stress in {weak.name} exceeds "
            f"its strength: the safety factor is {factor:.2g}."
        )
    for name in unrated(cases) if weak else ():
        yield (
            f"The safety factors leave out {name}, which is stressed but has no `strength`. "
            "The blade may be weaker than they say."
        )


def _of_wind(deck: Deck) -> Iterator[str]:
    for loads in deck.options(MomentsOptions).load_cases:
        if loads.wind and 0 < (speed := abs(loads.wind.speed) * deck.units.metres) < _LIGHT_WIND:
            yield (
                f"The wind of load case '{loads.name}' is only {speed:.2g} m/s. "
                f"Its speed is read in {deck.units.length.lower()}/s."
            )


def _of_yaw(deck: Deck, cases: Sequence[StaticCase]) -> Iterator[str]:
    yawed = {one.loading.loads.name: one.loading.loads for one in cases if one.loading.yaw_rate}
    for name, loads in yawed.items():
        rate, spin = loads.yaw_rates[0], max(loads.rpm or deck.rotor.rpm) * RAD_PER_SEC_PER_RPM
        if not spin:
            yield f"Load case '{name}' is at rest, so its yaw_rate adds no load. Give it an rpm."
        elif rate > spin / 2:
            yield (
                f"The yaw_rate of load case '{name}' is read as {rate:g} rad/s, which is over half "
                f"the spin. If it is in deg/s, give {math.radians(rate):.3g}."
            )
    if yawed and deck.rotor.root != "cantilever":
        yield (
            f"A {deck.rotor.root} blade flaps at near once per rev, which is how often yawing "
            "loads it, so a static load does not describe it. Use `gyro`, with damping."
        )
