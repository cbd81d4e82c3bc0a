"""Converged natural modes for every speed and pitch, by hp elements of either beam."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from bladecli.beam import notes
from bladecli.beam.theory import exact_deck, exact_reason
from bladecli.model.deck import Deck
from bladecli.model.features import EXACT, SLENDER, Scope
from bladecli.model.mode import DEFAULT_COUNT, ModalCase
from bladecli.model.progress import Progress


class ModesResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    error: float  # the largest estimated relative error of any frequency, from the mesh alone
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str = "slender"


def scope(result: ModesResult) -> Scope:
    modes = [mode for case in result.cases for mode in case.modes]
    return Scope(EXACT if result.theory == "exact" else SLENDER, modes, result.theory)


def solve(deck: Deck, progress: Progress) -> ModesResult:
    count, total = deck.mode_count or DEFAULT_COUNT, len(deck.rotor.cases)
    if reason := exact_reason(deck):
        from bladecli.beam.exact.notes import vibration

        deck = exact_deck(deck)
        solutions, assumptions = _exact(deck, count), vibration(deck, reason)
    else:
        solutions, assumptions = _slender(deck, count), notes.free_vibration(deck)
    cases: list[ModalCase] = []
    error = 0.0
    for found, its_error in solutions:
        cases.append(found)
        error = max(error, its_error)
        progress(len(cases), total)
    warnings = notes.missing_modes(count, min(len(found.modes) for found in cases))
    warnings += notes.unconverged(error)
    return ModesResult(
        mass=deck.blade.mass_moment(),
        cases=tuple(cases),
        error=error,
        notes=assumptions + notes.changing_names(found.modes for found in cases) + warnings,
        warnings=warnings,
        theory="exact" if reason else "slender",
    )


def _slender(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float]]:
    """Each case and its error. The cases of one pitch share a mesh."""
    from bladecli.beam.slender.refine import EXTRA_MODES, check_usable, converged

    for nose_up, group in groupby(deck.rotor.cases, lambda case: case.nose_up):
        cases = list(group)
        speeds = (case.speed for case in cases)
        structure, solved = converged(deck.blade, deck.rotor, nose_up, speeds, count)
        for case in cases:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + EXTRA_MODES)
            error = float(solution.error[:count].max())
            check_usable(error)
            yield ModalCase(case, structure.modes(solution, count)), error


def _exact(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float]]:
    from bladecli.beam.exact.refine import each_solved
    from bladecli.beam.loads import preloaded
    from bladecli.beam.shapes import shape_radii

    radii, loadings = shape_radii(deck.blade, count), preloaded(deck, deck.rotor.cases)
    for loading, found in zip(loadings, each_solved(deck, loadings, count, radii), strict=True):
        assert found.vibration is not None
        yield ModalCase(loading.case, found.vibration.modes(count, radii)), found.error
