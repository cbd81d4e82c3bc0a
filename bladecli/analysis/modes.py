"""Converged natural modes for every speed and pitch, by finite elements."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.analysis import fe
from bladecli.analysis.fe.refine import SPARE_MODES
from bladecli.analysis.progress import Progress
from bladecli.model.deck import Deck
from bladecli.model.mode import ModalCase

DEFAULT_COUNT = 6
PROMISE = 1e-4  # the relative error that no frequency should exceed


class ModesResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    error: float  # the largest estimated relative error of any frequency
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def solve(deck: Deck, progress: Progress) -> ModesResult:
    rotor, count = deck.rotor, deck.mode_count or DEFAULT_COUNT
    cases: list[ModalCase] = []
    error = 0.0
    for pitch in rotor.pitch:
        row = [rotor.case(rpm, pitch) for rpm in rotor.rpm]
        speeds = (case.speed for case in row)
        structure, solved = fe.converged(deck.blade, rotor, row[0].nose_up, speeds, count)
        for case in row:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + SPARE_MODES)
            cases.append(ModalCase(case, structure.modes(solution, count)))
            error = max(error, float(solution.error[:count].max()))
            progress(len(cases), len(rotor.rpm) * len(rotor.pitch))
    doubts = shortfalls(count, min(len(found.modes) for found in cases), error)
    return ModesResult(
        deck.blade.mass_moment(), tuple(cases), error, assumptions(deck) + doubts, doubts
    )


def assumptions(deck: Deck) -> tuple[str, ...]:
    """What the finite elements assume of this deck."""
    notes = ["Small vibrations in a vacuum, without shear deformation or Coriolis coupling."]
    if deck.blade.ei_lag is None:
        notes.append("The blade has no ei_lag, so it is flap only: twist and pitch do not enter.")
    if deck.rotor.precone:
        notes.append("Precone is a fixed tilt; the steady bending that it causes is left out.")
    if deck.rotor.root == "teetering":
        notes.append(
            "Teetering: these are the antisymmetric modes, of a hinged blade. "
            "For the symmetric ones set rotor.root=cantilever."
        )
    return tuple(notes)


def shortfalls(asked: int, found: int, error: float) -> tuple[str, ...]:
    """What was asked for and not delivered."""
    doubts = []
    if found < asked:
        doubts.append(
            f"Only {found} of the {asked} modes were found: the blade's mass moves in no more "
            "ways, or the rest lie millions of times higher."
        )
    if error > PROMISE:
        doubts.append(
            f"The frequencies have not converged to 0.01 %: they may err by {100 * error:.1g} %."
        )
    return tuple(doubts)
