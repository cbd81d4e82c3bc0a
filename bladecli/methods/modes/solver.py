"""Converged natural modes for every speed and pitch."""

from collections.abc import Iterator
from typing import NamedTuple

from bladecli.beam.naming import shape_radii
from bladecli.model import DEFAULT_COUNT, Deck, ModalCase
from bladecli.progress import Progress
from bladecli.rotor.loads import preloaded, rotor_points, unloaded_flow
from bladecli.rotor.notes import changing_names, first_few, missing_modes, of_vibration, unconverged
from bladecli.rotor.state import each_solved


class ModesResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    error: float  # the largest estimated relative error of any frequency, from the mesh alone
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str


def solve(deck: Deck, progress: Progress) -> ModesResult:
    count, (assumptions, warnings) = deck.mode_count or DEFAULT_COUNT, modal_notes(deck)
    cases: list[ModalCase] = []
    error, of_air = 0.0, list[str]()
    for found, its_error, its_warnings in _each_case(deck, count):
        cases.append(found)
        error = max(error, its_error)
        of_air += its_warnings
        progress(len(cases), len(deck.rotor.cases))
    warnings += missing_modes(count, min(len(found.modes) for found in cases))
    return ModesResult(
        mass=deck.blade.mass_moment(),
        cases=tuple(cases),
        error=error,
        notes=assumptions + changing_names(cases),
        warnings=warnings + unconverged(error) + first_few(of_air),
        theory=deck.theory,
    )


def modal_notes(deck: Deck) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumptions and the warnings of the deck's theory."""
    if deck.theory == "exact":
        return of_vibration(deck), unloaded_flow(deck)
    from bladecli.historic.scope import free_vibration, left_out
    from bladecli.model.features import SLENDER

    if deck.rotor.root == "free":
        raise deck.error("theory", "only the exact beam can be free. Remove this.")
    notes, warnings = left_out(deck, SLENDER)
    return free_vibration(deck) + notes, warnings


def _each_case(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float, tuple[str, ...]]]:
    """With its error, and the warnings of its air loads."""
    if deck.theory == "slender":
        from bladecli.historic.slender.refine import modal_cases

        yield from ((found, error, ()) for found, error in modal_cases(deck, count))
        return
    radii = shape_radii(deck.blade, count)
    for found in each_solved(deck, preloaded(deck, rotor_points(deck.rotor)), count):
        assert found.vibration is not None
        modal = ModalCase(found.loading.case, found.vibration.modes(count, radii))
        yield modal, found.error, found.air_warnings(deck)
