"""The requirements on the blade under its load cases."""

from __future__ import annotations

import math

from bladecli.beam.loads import described
from bladecli.methods.moments import moments
from bladecli.methods.require.solver.analyses import Analyses
from bladecli.methods.require.solver.result import Finding, NotEvaluatedError
from bladecli.model.deck import Deck
from bladecli.model.loads import LoadCase


def tip_deflection(deck: Deck, analyses: Analyses) -> list[Finding]:
    """Flap and lag together, from the unloaded shape."""
    scheduled = deck.aero and any(row.flow is not None for row in deck.rotor.schedule)
    if not scheduled and not any(map(_says_something, deck.load_cases)):
        raise NotEvaluatedError("the deck has no load case. Give one under `moments`.")
    found = [
        Finding(math.hypot(*case.span.deflection[-1]), described(case.loading))
        for case in analyses.run(moments, deck).cases
    ]
    if not any(finding.value for finding in found):
        raise NotEvaluatedError("no load case bends the blade. Check the loads under `moments`.")
    return found


def _says_something(case: LoadCase) -> bool:
    loads = (case.line, case.points, case.gravity, case.wind, case.yaw_rates, case.flow, case.rpm)
    return any(loads)
