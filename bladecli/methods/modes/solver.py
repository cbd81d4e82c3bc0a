"""Converged natural modes for every speed and pitch."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from bladecli.beam.naming import shape_radii
from bladecli.historic.scope import free_vibration, left_out
from bladecli.model import DEFAULT_COUNT, Deck, ModalCase
from bladecli.model.features import SLENDER
from bladecli.progress import Progress, counted
from bladecli.rotor.loads import preloaded, rotor_points, unloaded_flow
from bladecli.rotor.notes import changing_names, first_few, missing_modes, of_vibration, unconverged
from bladecli.rotor.state import Continuation


class ModesResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    error: float  # the largest estimated relative error of any frequency, from the mesh alone
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str


def solve(deck: Deck, progress: Progress) -> ModesResult:
    count, (assumptions, warnings) = deck.mode_count or DEFAULT_COUNT, modal_notes(deck)
    solved = counted(_each_case(deck, count), len(deck.rotor.cases), progress)
    cases, errors, of_air = zip(*solved, strict=True)
    warnings += missing_modes(count, min(len(found.modes) for found in cases))
    warnings += unconverged(max(errors)) + first_few(chain(*of_air))
    notes = assumptions + changing_names(cases)
    return ModesResult(deck.blade.mass_moment(), cases, max(errors), notes, warnings, deck.theory)


def modal_notes(deck: Deck) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumptions and the warnings of the deck's theory."""
    if deck.theory == "exact":
        return of_vibration(deck), unloaded_flow(deck)

    if deck.rotor.root == "free":
        raise deck.place("theory").error("only the exact beam can be free. Remove this.")
    notes, warnings = left_out(deck, SLENDER)
    return free_vibration(deck) + notes, warnings


def _each_case(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float, tuple[str, ...]]]:
    """With its error, and the warnings of its air loads."""
    if deck.theory == "slender":
        from bladecli.historic.slender.structure import modal_cases

        yield from ((found, error, ()) for found, error in modal_cases(deck, count))
        return
    radii = shape_radii(deck.blade, count)
    for found in map(Continuation(deck, count).solved, preloaded(deck, rotor_points(deck.rotor))):
        assert found.vibration is not None
        modal = ModalCase(found.loading.case, found.vibration.modes(count, radii))
        yield modal, found.error, found.air_warnings()
