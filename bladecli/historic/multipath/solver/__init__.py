"""Modes of a blade on one or more load paths, by transfer matrices.

Equation numbers, here and in this folder, are those of the bearingless-rotor paper.
Nothing here uses the finite elements, so the two check each other.
"""

from __future__ import annotations

import math
from collections.abc import Set

from bladecli.formats.cards.controls import DEFAULT_COUNT, MultipathOptions
from bladecli.historic.multipath.solver import notes, stages, tension
from bladecli.historic.multipath.solver.beam import MOST_SEGMENTS, too_many_segments
from bladecli.historic.multipath.solver.result import MultipathCase, MultipathResult
from bladecli.historic.multipath.solver.rotor import ScaledRotor, scaled_rotor
from bladecli.historic.multipath.solver.stages import EigenvalueSearch
from bladecli.historic.multipath.solver.system import SystemBuilder
from bladecli.model import limits
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress

__all__ = ["MultipathCase", "MultipathResult", "solve", "uses"]

_WIDEST_RATIO = 1e11


def uses(result: MultipathResult) -> Set[str]:
    return SLENDER


def solve(deck: Deck, progress: Progress) -> MultipathResult:
    deck = deck.slender()
    _check(deck)
    options, wanted = _options(deck), deck.rotor.cases
    cases = []
    for case in wanted:
        cases.append(_case(deck, options, case))
        progress(len(cases), len(wanted))
    warnings = notes.warnings(options, cases)
    return MultipathResult(
        mass=deck.blade.mass_moment(),
        options=options,
        cases=tuple(cases),
        notes=notes.assumptions(deck, options, cases),
        warnings=warnings,
    )


def _check(deck: Deck) -> None:
    paths, key = deck.blade.paths, f"{deck.description}.paths"
    if 2 * len(paths) > MOST_SEGMENTS:
        raise too_many_segments()
    if any(p.beam.ea is None and p.beam.coupling_axial.any() for p in paths):
        raise deck.error(key, "`multipath` needs `ea` on a path that has `coupling_axial`. Add it.")
    if any(_loses_digits(path.beam, deck.rotor.pitch) for path in paths):
        message = (
            f"a twisted path's bending stiffnesses differ by more than {_WIDEST_RATIO:g} times, "
            "which round-off would spoil. Lower the larger: a ratio of 1e8 is as good as rigid."
        )
        raise deck.error(key, message)
    stiffnesses = [(p.beam.ei_lag, p.beam.gj, p.beam.ea) for p in paths]
    if notes.has_original_clevis(deck) and any(k is None for own in stiffnesses for k in own):
        message = "the report's clevis needs `ei_lag`, `gj` and `ea` on every path. Add them."
        raise deck.error(key, message)


def _loses_digits(path: Blade, pitches: tuple[float, ...]) -> bool:
    """A path's stiffness is carried in the rotor's axes, where twist couples the two planes."""
    if path.ei_lag is None or not (path.twist.any() or any(pitches)):
        return False
    ratio = path.ei_lag / path.ei_flap
    return bool(max(ratio.max(), 1 / ratio.min()) > _WIDEST_RATIO)


def _options(deck: Deck) -> MultipathOptions:
    """The options with a count of modes: `modes` overrides the cards' NF and H2."""
    options = deck.options(MultipathOptions)
    if options.stage == "determinants":
        return options
    if options.stage == "shapes":
        given = options.frequencies[: deck.mode_count]
        return options._replace(frequencies=given, most=len(given))
    if deck.mode_count:
        return options._replace(most=deck.mode_count, end=None)
    usual = DEFAULT_COUNT if options.end is None else limits.MODES
    return options._replace(most=options.most or usual)


def _case(deck: Deck, options: MultipathOptions, case: Case) -> MultipathCase:
    rotor = scaled_rotor(deck, case, 51 if (options.most or 0) <= 20 else 101)
    prepare = _as_the_original if notes.has_original_clevis(deck) else _converged
    at_clevis, passes, search = prepare(rotor, options.iterations)
    found = MultipathCase(case, rotor.tensions(at_clevis, passes))
    if options.stage == "determinants":
        table = stages.determinants(search, options, _reference_time(deck.blade))
        return found._replace(determinants=table)
    if options.stage == "shapes":
        return stages.modes_nearest(search, options, found)
    return stages.modes_in_range(search, options, found)


def _reference_time(blade: Blade) -> float:
    """From the first station's mass and flap stiffness; or from some mass, if it has none."""
    mass = blade.mass[0] or blade.mass.max() or blade.mass_moment() / blade.tip
    return math.sqrt(mass * blade.tip**4 / blade.ei_flap[0])


def _converged(rotor: ScaledRotor, iterations: int) -> tuple[Array, list[Array], EigenvalueSearch]:
    """The tensions at the clevis, the passes that lead to them, and the search for eigenvalues."""
    passes = tension.iterated(rotor.paths, rotor.joint, rotor.starting_tensions, iterations)
    at_clevis = tension.settled(rotor.paths, rotor.joint, passes)
    builder = SystemBuilder(rotor.beams(at_clevis), rotor.joint)
    return (
        at_clevis,
        passes,
        EigenvalueSearch(builder, rotor.joint, stages.lowest_eigenvalues, rotor.radius),
    )


def _as_the_original(
    rotor: ScaledRotor, iterations: int
) -> tuple[Array, list[Array], EigenvalueSearch]:
    """The same with the paper's clevis, and with no more iterations than were asked for."""
    from bladecli.historic.multipath.solver.original_clevis import (
        original_eigenvalues,
        original_joint,
    )

    joint = original_joint(rotor.joint)
    passes = tension.iterated(rotor.paths, joint, rotor.starting_tensions, iterations)
    builder = SystemBuilder(rotor.beams(passes[-1]), rotor.joint)
    return passes[-1], passes, EigenvalueSearch(builder, joint, original_eigenvalues, rotor.radius)
