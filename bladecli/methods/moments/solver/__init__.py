"""Deflections, stresses and stress ratios under static loads."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.historic.scope import single_beam
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver import notes, sections
from bladecli.methods.moments.solver.result import MomentsResult, StaticCase, Stresses
from bladecli.methods.moments.solver.stress import stresses
from bladecli.model import limits
from bladecli.model.blade import Blade, Places
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.progress import Progress, counted
from bladecli.rotor.loads import described, loadings
from bladecli.rotor.notes import first_few, unresolved
from bladecli.rotor.response import Bent, each_bent, places_along, station_places
from bladecli.section.recovery import Recovery

__all__ = ["MomentsResult", "solve"]

_FLAP_ONLY_ERROR = 1.05  # the greatest flatwise moment, over the one that bends a flap-only blade


def solve(deck: Deck, progress: Progress) -> MomentsResult:
    if deck.rotor.root == "free":
        message = "a free blade has nothing to hold it against a load. Give it another root."
        raise deck.error("rotor.root", message)
    asked, blade = loadings(deck), deck.blade.joined(lossless=True) or deck.blade
    places = places_along(blade, deck.load_cases)
    _check_size(deck, places, len(asked))
    if deck.original:
        from bladecli.methods.moments.solver.original import repeat

        return repeat(deck, asked)
    if deck.theory == "slender":
        return _slender(deck, asked, places, progress)
    solved = each_bent(replace(deck, blade=blade), asked, places)
    found = list(counted(solved, len(asked), progress))
    return _result(deck, blade, asked, found, places, [one.span.section_loads for one in found])


def _slender(
    deck: Deck, asked: Sequence[Loading], places: Places, progress: Progress
) -> MomentsResult:
    from bladecli.historic.slender import statics

    slender, large_slope = deck.slender(), deck.options(MomentsOptions).large_slope
    blade = single_beam(slender, "moments --theory slender", "the exact beam")
    solved = (statics.bend(slender, blade, one, large_slope) for one in loadings(slender))
    found = list(counted(solved, len(asked), progress))
    loads = [
        statics.section_loads(deck.blade, loading.case.nose_up, one.span, places)
        for loading, one in zip(asked if deck.sections else (), found, strict=False)
    ]
    result = _result(deck, blade, asked, found, places, loads)
    assumed, warned = statics.notes(deck, found, large_slope)
    return result._replace(notes=(*assumed, *result.notes), warnings=(*warned, *result.warnings))


def _result(
    deck: Deck,
    blade: Blade,
    asked: Sequence[Loading],
    found: Sequence[Bent],
    places: Places,
    loads: Sequence[Any],
) -> MomentsResult:
    """`loads` are each case's section loads at the places, where the blade has sections."""
    rows, geometry = deck.station_rows(blade), None
    each_stresses: Iterable[Stresses | None] = [None] * len(found)
    if deck.sections:
        geometry = sections.geometry_of([deck.sections[i] for i in rows])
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
        )
        for loading, one, own in zip(asked, found, each_stresses, strict=True)
    ]
    _check_flap_only(deck, blade, cases)
    angled, error = any(s.angled for s in deck.sections), max(one.error for one in found)
    couplings = sections.couplings_of(deck.blade if deck.sections else blade, rows, angled)
    of_air = first_few(warning for one in found for warning in one.warnings)
    return MomentsResult(
        mass=blade.mass_moment(),
        weight=blade.mass_moment() * deck.units.gravity,
        rotor_inertia=blade.mass_moment(2) * math.cos(math.radians(deck.rotor.precone)) ** 2,
        sections=sections.station_table(blade, rows, geometry)._replace(couplings=couplings),
        cases=tuple(cases),
        notes=tuple(notes.assumptions(deck, cases, error)),
        warnings=(*notes.warnings(deck, cases), *unresolved(error), *of_air),
        theory=deck.theory,
    )


def _check_flap_only(deck: Deck, blade: Blade, cases: Sequence[StaticCase]) -> None:
    """A blade without `ei_lag` is rigid in lag. A lag load on its flat side would bend it."""
    for found in cases if blade.ei_lag is None else ():
        angle = np.radians(blade.interpolate(blade.twist, found.span.radius))
        angle += np.radians(found.loading.case.nose_up)
        flap, lag = found.span.moment.T
        flatwise = np.abs(flap * np.cos(angle) + lag * np.sin(angle)).max()
        if flatwise > _FLAP_ONLY_ERROR * np.abs(flap).max() + 1e-9 * np.abs(lag).max():
            raise deck.error(
                f"{deck.description}.ei_lag",
                f"this is missing, so the blade is rigid in lag. But in "
                f"{described(found.loading)}, twist and pitch turn its flat side to a lag load. "
                "Give it.",
            )


def _check_size(deck: Deck, places: Places, cases: int) -> None:
    each = len(places.radius) * (10 + 2 * len(deck.sections[0].parts if deck.sections else ()))
    if cases > max(limits.VALUES // each, 1):
        message = (
            f"{cases} cases of this blade would hold over {limits.VALUES} values. "
            f"Run at most {max(limits.VALUES // each, 1)} at a time."
        )
        raise deck.error("moments" if "moments" in deck.blocks else "rotor", message)
