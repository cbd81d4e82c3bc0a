"""Deflections, stresses and safety factors under static loads, on either beam.

The slender one is program MOMENTS of Perkins and Cromack, made correct.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from bladecli.beam.loads import described, loadings, unloaded_flow
from bladecli.beam.notes import few
from bladecli.beam.scope import single_beam
from bladecli.beam.stations import station_rows
from bladecli.beam.theory import exact_deck, exact_reason, may_turn_exact
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver import notes, sections, stress, warnings
from bladecli.methods.moments.solver.result import (
    Bent,
    MomentsResult,
    Response,
    StaticCase,
    Stresses,
)
from bladecli.methods.moments.solver.untwist import untwist_warnings
from bladecli.model import limits
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import EXACT, Scope
from bladecli.model.loads import Loading
from bladecli.model.progress import Progress
from bladecli.numerics.arrays import Array
from bladecli.section.helical import has_helical_fibres

__all__ = ["MomentsResult", "scope", "solve"]

_FLAP_ONLY_ERROR = 1.05  # the greatest flatwise moment, over the one that bends a flap-only blade
_Recovery = Callable[[float, Response, int], Stresses]  # from a case's pitch, loads and index


def scope(result: MomentsResult) -> Scope:
    if result.theory == "exact":
        return Scope(EXACT, theory="exact")
    # `warnings.offsets` judges the last two by the loads themselves.
    return Scope(notes.USES | {"cg_offset", "centres"})


def solve(deck: Deck, progress: Progress) -> MomentsResult:
    blade, asked = single_beam(deck, "moments"), loadings(deck)
    if deck.rotor.root == "free":
        message = "a free blade has nothing to hold it against a load. Give it another root."
        raise deck.error("rotor.root", message)
    _check_size(deck, blade, len(asked))
    reason = exact_reason(deck, static=True)
    if deck.original:
        from bladecli.methods.moments.solver.original import repeat

        return repeat(deck, blade, asked)
    if reason is None:
        if (cases := _slender(deck, blade, asked, progress)) is not None:
            return _result(deck, blade, asked, cases, None)
        reason = f"a load case bends the blade past {warnings.SMALL_SLOPE:g} degrees of slope"
    from bladecli.methods.moments.solver.exact import bend_each

    deck = exact_deck(deck)
    bent = _counted(bend_each(deck, asked), len(asked), progress)
    return _result(deck, deck.blade, asked, bent, reason)


def _slender(
    deck: Deck, blade: Blade, asked: Sequence[Loading], progress: Progress
) -> list[Bent] | None:
    """Each case; or None, if one bends so far that the exact beam should take them all."""
    from bladecli.methods.moments.solver.slender import TooSteepError, bend

    may_turn = may_turn_exact(deck) and deck.options(MomentsOptions).large_slope
    try:
        bent = _counted((bend(deck, blade, loading) for loading in asked), len(asked), progress)
    except TooSteepError:
        if may_turn:
            return None
        raise
    return None if may_turn and any(one.slope > warnings.SMALL_SLOPE for one in bent) else bent


def _counted(cases: Iterable[Bent], total: int, progress: Progress) -> list[Bent]:
    done = []
    for case in cases:
        done.append(case)
        progress(len(done), total)
    return done


def _result(
    deck: Deck, blade: Blade, asked: Sequence[Loading], bent: Sequence[Bent], reason: str | None
) -> MomentsResult:
    """`reason` is that for the exact beam, and None for the slender one."""
    rows, theory = station_rows(deck, blade), "exact" if reason else "slender"
    angled = any(section.angled for section in deck.sections)
    recover = _ply_recovery(deck, rows) if angled else _plane_recovery(deck, blade, rows, theory)
    cases = [
        _case(blade, loading, found, rows, recover, index)
        for index, (loading, found) in enumerate(zip(asked, bent, strict=True))
    ]
    _check_flap_only(deck, blade, cases)
    geometry = sections.geometry_of([deck.sections[i] for i in rows]) if recover else None
    stations = sections.station_table(blade, rows, geometry)
    if reason or angled:
        whole = deck.under("exact").blade
        stations = stations._replace(couplings=sections.couplings_of(whole, rows, angled))
    noted = warnings.noted_warnings(deck, cases, theory)
    if reason:
        error = max(found.error for found in bent)
        assumptions, more = notes.of_exact(deck, cases, reason, error), warnings.unconverged(error)
    else:
        assumptions, more = notes.of_slender(deck, cases), warnings.of_slender(deck, cases)
    if any(loading.flow is not None for loading in asked):
        from bladecli.beam.air import air_notes

        assumptions += air_notes(deck, elastic=reason is not None)
    return MomentsResult(
        mass=blade.mass_moment(),
        weight=blade.mass_moment() * deck.units.gravity,
        rotor_inertia=blade.mass_moment(2) * math.cos(math.radians(deck.rotor.precone)) ** 2,
        sections=stations,
        cases=tuple(cases),
        notes=assumptions + noted,
        warnings=noted
        + more
        + few(w for found in bent for w in found.warnings)
        + warnings.of_hollow_layup(deck)
        + warnings.of_no_flow(deck, cases)
        + untwist_warnings(deck, cases, exact=reason is not None)
        + unloaded_flow(deck),
        theory=theory,
    )


def _plane_recovery(deck: Deck, blade: Blade, rows: Array, theory: str) -> _Recovery | None:
    """None without the sections' geometry."""
    if not deck.sections:
        return None
    helical = theory == "exact" and has_helical_fibres(deck.sections)
    fibres = stress.fibres(deck.sections, helical)

    def recover(nose_up: float, span: Response, index: int) -> Stresses:
        places = stress.places_along(blade, span.radius)
        loads = stress.loads_at(blade, nose_up, span, places)
        strains = stress.strains(deck.sections, places, loads)
        if helical:
            strains = strains._replace(twist_rate=stress.twist_rates(blade, span, places))
        return stress.stresses(fibres, strains, rows, index)

    return recover


def _ply_recovery(deck: Deck, rows: Array) -> _Recovery:
    from bladecli.methods.moments.solver.ply_stress import PlyRecovery, section_loads

    whole = deck.under("exact").blade
    plies = PlyRecovery(deck.sections, whole)

    def recover(nose_up: float, span: Response, index: int) -> Stresses:
        places = stress.places_along(whole, span.radius)
        return plies.stresses(places, section_loads(whole, nose_up, span, places), rows, index)

    return recover


def _case(
    blade: Blade, loading: Loading, bent: Bent, rows: Array, recover: _Recovery | None, index: int
) -> StaticCase:
    nose_up, span = loading.case.nose_up, bent.span
    stresses = recover(nose_up, span, index) if recover else None
    stations = span.at(stress.section_edges(blade, span.radius)[rows])
    stiffness = blade.stiffness(nose_up)[rows]
    return StaticCase(loading, stiffness, stations, span, bent.hinge_angles, bent.slope, stresses)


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
