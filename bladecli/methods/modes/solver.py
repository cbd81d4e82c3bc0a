"""Converged natural modes for every speed and pitch, by hp elements of either beam."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bladecli.beam import notes
from bladecli.beam.loads import preloaded, rotor_points, unloaded_flow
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


class _Found(NamedTuple):
    modal: ModalCase
    error: float
    warnings: tuple[str, ...] = ()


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
    theory = "exact" if reason else "slender"
    cases: list[ModalCase] = []
    error, of_air = 0.0, list[str]()
    for found in solutions:
        cases.append(found.modal)
        error = max(error, found.error)
        of_air += found.warnings
        progress(len(cases), total)
    warnings = notes.missing_modes(count, min(len(found.modes) for found in cases))
    warnings += notes.unconverged(error)
    return ModesResult(
        mass=deck.blade.mass_moment(),
        cases=tuple(cases),
        error=error,
        notes=assumptions + notes.changing_names(found.modes for found in cases) + warnings,
        warnings=warnings + notes.few(of_air) + unloaded_flow(deck, theory),
        theory=theory,
    )


def _slender(deck: Deck, count: int) -> Iterator[_Found]:
    """The cases of one pitch share a mesh."""
    from bladecli.beam.slender.refine import EXTRA_MODES, check_usable, converged

    for cases in deck.rotor.by_pitch():
        speeds = (case.speed for case in cases)
        structure, solved = converged(deck.blade, deck.rotor, cases[0].nose_up, speeds, count)
        for case in cases:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + EXTRA_MODES)
            error = float(solution.error[:count].max())
            check_usable(error)
            yield _Found(ModalCase(case, structure.modes(solution, count)), error)


def _exact(deck: Deck, count: int) -> Iterator[_Found]:
    from bladecli.beam.exact.refine import each_solved
    from bladecli.beam.shapes import shape_radii

    radii = shape_radii(deck.blade, count)
    for found in each_solved(deck, preloaded(deck, rotor_points(deck.rotor)), count):
        assert found.vibration is not None
        modal = ModalCase(found.loading.case, found.vibration.modes(count, radii))
        yield _Found(modal, found.error, found.air_warnings(deck))
