"""A blade as one assumed mode on a spinning, precessing rotor (Sisto and Chang, chapter 3)."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.precession import Cycle, Precession, precessions
from bladecli.historic.gyro.solver.single import scope
from bladecli.historic.gyro.solver.single.coefficients import coefficients, modal_integrals
from bladecli.historic.gyro.solver.single.setting import SingleAtPitch, SingleModeProblem
from bladecli.model.deck import Deck
from bladecli.progress import Progress


class SingleResult(NamedTuple):
    options: GyroOptions
    cycle: Cycle
    precessions: tuple[Precession, ...]
    settings: tuple[SingleAtPitch, ...]  # one for each pitch
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def solve(deck: Deck, options: GyroOptions, progress: Progress) -> SingleResult:
    blade, cycle = scope.clamped_beam(deck), scope.usable_cycle(deck, options)
    scope.check_size(deck, options, cycle)
    modal, given = modal_integrals(blade, options.shape), dict(options.coefficients)
    sense = 0.0 if blade.ei_lag is None else deck.rotor.sense  # a flap-only blade has no pitch
    problems = [
        SingleModeProblem(
            deck.rotor, pitch, coefficients(modal, sense * pitch, given), options, cycle
        )
        for pitch in deck.rotor.pitch
    ]
    scope.check_coriolis(deck, options, max(abs(problem.blade.q3) for problem in problems))
    scope.check_response(deck, options, [m for problem in problems for _, m in problem.motions])

    def advance(pitches_done: int, fraction: float) -> None:
        progress(round(1000 * (pitches_done + fraction)), 1000 * len(problems))

    settings = (
        problem.solve(blade.length, partial(advance, i)) for i, problem in enumerate(problems)
    )
    warnings = scope.shape_warning(modal, options)
    notes = scope.assumptions(deck, blade, options) + warnings
    return SingleResult(options, cycle, precessions(options), tuple(settings), notes, warnings)
