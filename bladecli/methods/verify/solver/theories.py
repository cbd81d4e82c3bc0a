"""The exact beam beside the slender one, and the check that they solve the same equations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.beam.exact.cut_down import common_deck, cut_down_modes
from bladecli.methods.modes import solver as modes
from bladecli.methods.verify.solver.result import TheoryComparison
from bladecli.model.deck import Deck
from bladecli.model.mode import DEFAULT_COUNT, ModalCase
from bladecli.model.progress import silent

CUT_DOWN = (
    "The exact beam with the slender one's physics: straight and unloaded but for its tension, "
    "without shear, offsets, precone, rotary inertia or Coriolis forces."
)


def side_by_side(deck: Deck) -> tuple[tuple[TheoryComparison, ...], tuple[str, ...]]:
    """Each case by both beams, and the exact one's warnings."""
    exact, slender = (modes.solve(replace(deck, theory=t), silent) for t in ("exact", "slender"))
    found = []
    for whole, plain in zip(exact.cases, slender.cases, strict=True):
        count = min(len(whole.modes), len(plain.modes))
        omega = [np.array([mode.omega for mode in each.modes[:count]]) for each in (whole, plain)]
        names = tuple(mode.name for mode in whole.modes[:count])
        found.append(TheoryComparison(whole.case, names, exact=omega[0], slender=omega[1]))
    return tuple(found), exact.warnings


def cut_down(deck: Deck) -> dict[str, tuple[ModalCase, ...]]:
    """The cases of one model, by the exact beam and by the slender one."""
    common, count = replace(common_deck(deck), theory="slender"), deck.mode_count or DEFAULT_COUNT
    exact = (ModalCase(case, cut_down_modes(common, case, count)) for case in common.rotor.cases)
    return {"exact": tuple(exact), "modes": modes.solve(common, silent).cases}
