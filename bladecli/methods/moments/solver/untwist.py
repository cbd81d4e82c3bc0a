"""Warnings of the helical fibres that a pretwisted blade's answer leaves out, with their size."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.moments.solver.ply_stress import section_loads
from bladecli.methods.moments.solver.result import StaticCase
from bladecli.methods.moments.solver.stress import places_along
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.matrices import TORSION
from bladecli.numerics.arrays import Array
from bladecli.section.helical import has_helical_fibres
from bladecli.section.untwist import Pretwist, Untwist, is_pretwisted, stress_effect

_TWIST, _LEAST_TWIST = 0.05, 0.1  # of the elastic twist, and in degrees


def left_out(deck: Deck, exact: bool) -> Pretwist | None:
    """The blade's pretwist, if it has one whose stress this beam does not find."""
    whole = deck.under("exact").blade
    if not deck.sections or not is_pretwisted(whole):
        return None
    return None if exact and has_helical_fibres(deck.sections) else Pretwist(deck.sections, whole)


def untwist_warnings(deck: Deck, cases: Sequence[StaticCase], exact: bool) -> tuple[str, ...]:
    pretwist, whole = left_out(deck, exact), deck.under("exact").blade
    if pretwist is None:
        return ()
    loads = np.stack([_loads(whole, case, pretwist.radius) for case in cases], axis=1)
    return in_words(deck, pretwist.under(loads), twist=exact and whole.gj is not None)


def in_words(deck: Deck, found: Untwist, twist: bool) -> tuple[str, ...]:
    """`twist` says whether the run finds an elastic twist."""
    stress = stress_effect(found.stress, deck.solid is not None)
    effects = [stress] if stress else []
    if twist and abs(found.twist) > max(_TWIST * found.twist_without, _LEAST_TWIST):
        way = "up" if found.twist > 0 else "down"
        effects.append(f"turn the nose {way} by about {abs(found.twist):.2g} degrees")
    if not effects:
        return ()
    return (
        "This run leaves out the helical fibres of the pretwisted blade, by which tension untwists "
        f"it. They may {', and '.join(effects)}. {_cure(deck)}",
    )


def _cure(deck: Deck) -> str:
    if deck.solid is None:
        return "Only a `solid` has them: check with one, or with a shell or solid model."
    if deck.blade.gj is None:
        return "Give the material's `poisson`, and use the exact beam."
    return "Use --theory exact."


def _loads(whole: Blade, case: StaticCase, radius: Array) -> Array:
    """At these radii. The slender beam has no torque, so it is given the centrifugal one."""
    places, spin = places_along(whole, case.span.radius), case.loading.case
    loads = section_loads(whole, spin.nose_up, case.span, places)
    loads = np.column_stack([np.interp(radius, places.radius, load) for load in loads.T])
    if case.span.section_loads is None:
        at = whole.at(radius)
        moment = (at.inertia_chord - at.inertia_normal) * np.sin(2 * at.angle(spin.nose_up)) / 2
        cells = spin.speed**2 * np.diff(radius) * (moment[1:] + moment[:-1]) / 2
        loads[:-1, TORSION] += np.cumsum(cells[::-1])[::-1]
    return loads
