"""Deflections, stresses and safety factors under static loads: program MOMENTS, made correct."""

from __future__ import annotations

import math

from bladecli.beam.scope import single_beam
from bladecli.beam.stations import station_rows
from bladecli.methods.moments.solver import notes, sections, stress
from bladecli.methods.moments.solver.loads import loadings
from bladecli.methods.moments.solver.response import bend
from bladecli.methods.moments.solver.result import Loading, MomentsResult, StaticCase
from bladecli.model import limits
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import Scope
from bladecli.model.progress import Progress
from bladecli.numerics.arrays import Array

__all__ = ["MomentsResult", "scope", "solve"]


def scope(result: MomentsResult) -> Scope:
    return Scope(notes.USES)


def solve(deck: Deck, progress: Progress) -> MomentsResult:
    blade, asked = single_beam(deck, "moments"), loadings(deck)
    _check_size(deck, blade, len(asked))
    if deck.original:
        from bladecli.methods.moments.solver.original import repeat

        return repeat(deck, blade, asked)
    rows = station_rows(deck, blade)
    fibres = stress.fibres(deck.sections) if deck.sections else None
    cases: list[StaticCase] = []
    for loading in asked:
        cases.append(_case(deck, blade, loading, rows, fibres, len(cases)))
        progress(len(cases), len(asked))
    geometry = sections.geometry_of([deck.sections[i] for i in rows]) if fibres else None
    doubts = notes.doubts(deck, cases)
    return MomentsResult(
        mass=blade.mass_moment(),
        weight=blade.mass_moment() * deck.units.gravity,
        rotor_inertia=blade.mass_moment(2) * math.cos(math.radians(deck.rotor.precone)) ** 2,
        sections=sections.station_table(blade, rows, geometry),
        cases=tuple(cases),
        notes=notes.assumptions(deck, cases) + doubts,
        warnings=doubts,
    )


def _case(
    deck: Deck,
    blade: Blade,
    loading: Loading,
    rows: Array,
    fibres: stress.Fibres | None,
    index: int,
) -> StaticCase:
    nose_up = loading.case.nose_up
    span, hinge_angles, slope = bend(deck, blade, loading)
    stresses = None
    if fibres:
        places = stress.places_along(blade, span.radius)
        loads = stress.slender_loads(blade, nose_up, span, places)
        strains = stress.strains(deck.sections, places, loads)
        stresses = stress.stresses(fibres, strains, rows, index)
    stations = span.at(stress.section_edges(blade, span.radius)[rows])
    stiffness = blade.stiffness(nose_up)[rows]
    return StaticCase(loading, stiffness, stations, span, hinge_angles, slope, stresses)


def _check_size(deck: Deck, blade: Blade, cases: int) -> None:
    each = (len(blade.radius) + 50) * (
        10 + 2 * len(deck.sections[0].parts if deck.sections else ())
    )
    if cases > max(limits.VALUES // each, 1):
        message = (
            f"{cases} cases of this blade would hold over {limits.VALUES} values. "
            f"Run at most {max(limits.VALUES // each, 1)} at a time."
        )
        raise deck.error("moments" if "moments" in deck.blocks else "rotor", message)
