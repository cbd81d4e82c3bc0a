"""Converged natural modes for every speed and pitch, by finite elements."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.beam import notes as remarks
from bladecli.beam import slender
from bladecli.beam.slender.refine import EXTRA_MODES, check_usable
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.mode import DEFAULT_COUNT, ModalCase
from bladecli.model.progress import Progress


class ModesResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    error: float  # the largest estimated relative error of any frequency
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def scope(result: ModesResult) -> Scope:
    return Scope(SLENDER, [mode for case in result.cases for mode in case.modes])


def solve(deck: Deck, progress: Progress) -> ModesResult:
    rotor, count = deck.rotor, deck.mode_count or DEFAULT_COUNT
    cases: list[ModalCase] = []
    error = 0.0
    for pitch in rotor.pitch:
        row = [rotor.case(rpm, pitch) for rpm in rotor.rpm]
        speeds = (case.speed for case in row)
        structure, solved = slender.converged(deck.blade, rotor, row[0].nose_up, speeds, count)
        for case in row:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + EXTRA_MODES)
            cases.append(ModalCase(case, structure.modes(solution, count)))
            error = max(error, float(solution.error[:count].max()))
            check_usable(error)
            progress(len(cases), len(rotor.rpm) * len(rotor.pitch))
    doubts = remarks.missing_modes(count, min(len(found.modes) for found in cases))
    doubts += remarks.unconverged(error)
    notes = remarks.free_vibration(deck) + remarks.changing_names(c.modes for c in cases) + doubts
    return ModesResult(deck.blade.mass_moment(), tuple(cases), error, notes, doubts)
