"""Deflections, stresses and stress ratios under static loads; what they assume, and warnings."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.historic.scope import single_beam
from bladecli.model import Blade, Deck, Loading, Places, limits
from bladecli.progress import Progress, counted
from bladecli.rotor.axes import tower_clearance
from bladecli.rotor.loads import air_notes, loadings, unloaded_flow
from bladecli.rotor.notes import first_few, of_load_cases, of_the_beam, unresolved
from bladecli.rotor.response import Bent, Response, each_bent, places_along, station_places
from bladecli.section.build import layup_of
from bladecli.section.failure.recovery import Recovery
from bladecli.section.failure.walls import is_hollow
from .options import MomentsOptions
from .result import (
    NOT_CHECKED,
    MomentsResult,
    StaticCase,
    Stresses,
    by_material,
    couplings_of,
    geometry_of,
    missing_strengths,
    station_table,
    stresses,
    unrated,
    weakest,
)

HOLLOW = (
    "The blade is hollow, so its walls may buckle long before they reach their strength. "
    "For a verdict that counts buckling and fatigue, run `bladecli strength`."
)
_OF_PLIES = (
    "Peaks are along the fibres, across them and in shear, each judged by its own strength. "
    "Stress by station is along the span, and the mean of the outer layer's plies. Buckling and "
    "fatigue are not checked, nor is the stress raised at corners and at the ends of layers."
)
_FLAP_ONLY_ERROR = 1.05  # the greatest flatwise moment, over the one that bends a flap-only blade


def assumptions(deck: Deck, cases: Sequence[StaticCase], error: float) -> Iterator[str]:
    if deck.theory == "exact":
        yield from of_the_beam(deck)
        yield (
            "Given loads act on the reference axis, keep their direction, and are per unloaded "
            "length. "
            "Motions are from the unloaded shape. Forces and moments are along the axes of the "
            "coned root. Bending moments are about each section's tension centre, and torques "
            "about its reference axis."
        )
        # A power of ten, so that round-off does not show.
        percent = next((p for p in (0.0001, 0.001, 0.01, 0.1) if 100 * error < p), 1)
        yield (
            f"The mesh leaves under {percent} % of the strain energy unresolved. That is "
            "the mesh's error alone, and not the distance from the real blade."
        )
        if not deck.options(MomentsOptions).large_slope:
            yield "large_slope is for the slender beam. Here slopes may have any size."
    if cases[0].tower_clearance is not None:
        yield (
            "The clearance is from the tip's reference axis to the wall of the unbent tower, as "
            "the blade passes it in each case's shape. Gusts and safety factors are not in it."
        )
    elif deck.support.nacelle.overhang is not None and deck.theory == "exact":
        yield "For the tip's clearance from the tower, give support.tower.diameter."
    yield from _of_loads(deck)
    yield from _of_stresses(deck, cases)


def warnings(deck: Deck, cases: Sequence[StaticCase]) -> Iterator[str]:
    weak = weakest(cases)
    if weak and weak.worst and (factor := weak.safety_factor) and factor < 1:
        yield (
            f"In {cases[weak.worst.case].loading}, the stress in {weak.name} exceeds "
            f"its strength: the stress ratio is {factor:.2g}."
        )
    for name in unrated(cases) if weak else ():
        yield (
            f"The stress ratios leave out {name}, which is stressed but has no `strength`. "
            "The blade may be weaker than they say."
        )
    yield from (*of_load_cases(deck), *unloaded_flow(deck))
    if (layup := layup_of(deck.sections)) and is_hollow(layup):
        yield HOLLOW
    for case in [case for case in cases if (case.tower_clearance or 0.0) < 0][:1]:
        yield f"In {case.loading}, the tip strikes the tower."
    every = [case.loading for case in cases]
    loaded = (x.flow is not None or x.loads.line or x.loads.points or x.loads.wind for x in every)
    if deck.aero and not any(loaded):
        yield "The deck has polars, but no case has a flow, so no air load acts. Give moments.flow."


def _of_loads(deck: Deck) -> Iterator[str]:
    loads = deck.load_cases
    if not any(load.gravity for load in loads):
        yield "The blade's own weight is not among the loads."
    if deck.rotor.root == "teetering":
        yield "Teetering: both blades carry the same load, so the root does not flap."
    if any(load.wind and load.wind.yaw for load in loads):
        yield (
            "The storm is level, and the rotor is parked in it. Its loads are those of the polars, "
            "on a blade that points up unless `gravity` gives its azimuth."
        )
    if any(load.wind and load.wind.drag_coefficient for load in loads):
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
    if deck.theory == "exact":
        yield from air_notes(deck, loadings(deck))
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


def solve(deck: Deck, progress: Progress) -> MomentsResult:
    asked, blade = loadings(deck), deck.blade.joined(lossless=True) or deck.blade
    places = places_along(blade, deck.load_cases)
    each = len(places.radius) * (10 + 2 * len(deck.sections[0].parts if deck.sections else ()))
    place = deck.place("moments" if "moments" in deck.blocks else "rotor")
    place.limit(len(asked), max(limits.VALUES // each, 1), "cases of this blade")
    if deck.original:
        from .original import repeat

        return repeat(deck, asked)
    if deck.theory == "slender":
        return _slender(deck, asked, places, progress)
    solved = each_bent(replace(deck, blade=blade), asked, places)
    found = list(counted(solved, len(asked), progress))
    return _result(deck, blade, found, places, [one.span.section_loads for one in found])


def _slender(deck: Deck, asked: list[Loading], places: Places, progress: Progress) -> MomentsResult:
    from bladecli.historic.slender import statics

    slender, large_slope = deck.slender(), deck.options(MomentsOptions).large_slope
    blade = single_beam(slender, "moments --theory slender", "the exact beam")
    solved = (statics.bend(slender, blade, one, large_slope) for one in loadings(slender))
    found = list(counted(solved, len(asked), progress))
    loads = [
        statics.section_loads(deck.blade, loading.case.nose_up, one.span, places)
        for loading, one in zip(asked if deck.sections else (), found, strict=False)
    ]
    result = _result(deck, blade, found, places, loads)
    assumed, warned = statics.notes(deck, found, large_slope)
    return result._replace(notes=(*assumed, *result.notes), warnings=(*warned, *result.warnings))


def _result(
    deck: Deck, blade: Blade, found: Sequence[Bent], places: Places, loads: Sequence[Any]
) -> MomentsResult:
    """`loads` are each case's section loads at the places, where the blade has sections."""
    rows, geometry = deck.station_rows(blade), None
    each_stresses: Iterable[Stresses | None] = [None] * len(found)
    if deck.sections:
        geometry = geometry_of([deck.sections[i] for i in rows])
        recovery = Recovery(deck.sections, deck.blade, places)
        columns = station_places(blade, places.radius)[rows]
        each_stresses = stresses(recovery, np.stack(loads, axis=1), rows, columns)
    cases = [
        StaticCase(
            loading,
            stiffness=blade.stiffness(loading.case.nose_up)[rows],
            stations=one.span.at(station_places(blade, one.span.radius)[rows]),
            span=one.span,
            hinge_angles=one.hinge_angles,
            slope=one.slope,
            stresses=own,
            paths=tuple(path.evenly(10) for path in one.paths),
            thrust=one.thrust,
            power=one.power,
            tower_clearance=_clearance(deck, one.span),
        )
        for loading, one, own in zip(loadings(deck), found, each_stresses, strict=True)
    ]
    _check_flap_only(deck, blade, cases)
    angled, error = any(s.angled for s in deck.sections), max(one.error for one in found)
    couplings = couplings_of(deck.blade if deck.sections else blade, rows, angled)
    of_air = first_few(warning for one in found for warning in one.warnings)
    return MomentsResult(
        mass=blade.mass_moment(),
        weight=blade.mass_moment() * deck.units.gravity,
        rotor_inertia=blade.mass_moment(2) * math.cos(math.radians(deck.rotor.precone)) ** 2,
        sections=station_table(blade, rows, geometry)._replace(couplings=couplings),
        cases=tuple(cases),
        notes=tuple(assumptions(deck, cases, error)),
        warnings=(*warnings(deck, cases), *unresolved(error), *of_air),
        theory=deck.theory,
    )


def _clearance(deck: Deck, span: Response) -> float | None:
    if span.axial is None or span.unloaded is None:
        return None
    unloaded = np.append(span.unloaded[-1], span.radius[-1])
    tips = np.array([unloaded, unloaded + np.append(span.deflection[-1], span.axial[-1])])
    return tower_clearance(deck.support, deck.rotor.precone, tips)


def _check_flap_only(deck: Deck, blade: Blade, cases: Sequence[StaticCase]) -> None:
    """A blade without `ei_lag` is rigid in lag. A lag load on its flat side would bend it."""
    for found in cases if blade.ei_lag is None else ():
        angle = np.radians(blade.interpolate(blade.twist, found.span.radius))
        angle += np.radians(found.loading.case.nose_up)
        flap, lag = found.span.moment.T
        flatwise = np.abs(flap * np.cos(angle) + lag * np.sin(angle)).max()
        if flatwise > _FLAP_ONLY_ERROR * np.abs(flap).max() + 1e-9 * np.abs(lag).max():
            raise deck.place(f"{deck.description}.ei_lag").error(
                f"this is missing, so the blade is rigid in lag. But in {found.loading}, twist and "
                "pitch turn its flat side to a lag load. Give it."
            )
