"""The requirements on the blade under its load cases."""

from __future__ import annotations

import math

from bladecli.methods.moments.solver.notes import HOLLOW
from bladecli.methods.require.options import RequireOptions
from bladecli.methods.require.solver.analyses import Analyses
from bladecli.methods.require.solver.result import Finding, NotEvaluatedError
from bladecli.methods.table import moments, strength
from bladecli.model.deck import Deck
from bladecli.model.loads import LoadCase
from bladecli.rotor.loads import described, loadings, unloaded_flow, with_operating_cases

_NO_LOAD_CASE = "the deck has no load case. Give one under `moments`."
_UNLOADED = "any load but the spin"  # among what `strength` left unchecked


def tip_deflection(deck: Deck, analyses: Analyses) -> list[Finding]:
    """Flap and lag together, from the unloaded shape."""
    if not any(one.flow is not None or _says_something(one.loads) for one in loadings(deck)):
        raise NotEvaluatedError(_NO_LOAD_CASE)
    result = analyses.attempt(moments, with_operating_cases(deck))
    needless = HOLLOW if deck.options(RequireOptions).safety_factor else None
    analyses.record(moments.name, result.notes, (w for w in result.warnings if w != needless))
    missing = " ".join(unloaded_flow(deck))
    found = [
        Finding(math.hypot(*case.span.deflection[-1]), described(case.loading), missing)
        for case in result.cases
    ]
    if not any(finding.value for finding in found):
        raise NotEvaluatedError("no load case bends the blade. Check the loads under `moments`.")
    return found


def safety_factor(deck: Deck, analyses: Analyses) -> list[Finding]:
    result = analyses.run(strength, deck)
    unchecked = tuple(each.name for each in result.unchecked)
    if not result.checks:
        why = " ".join(f"{each.name}: {each.reason}" for each in result.unchecked if each.warns)
        raise NotEvaluatedError(f"strength could check nothing. {why}".strip())
    missing = [f"{each.name}: {each.reason}" for each in result.missing]
    if _UNLOADED in unchecked and not any(case.rpm for case in deck.load_cases):
        missing.append(_NO_LOAD_CASE)
    least = result.checks[0]
    case = f"{least.kind} in {least.part} at radius {least.radius:.4g}, '{least.load_case}'"
    if least.case is not None:
        case += f" ({result.cases[least.case].conditions})"
    if least.default_strength:
        case += f", with a low default for {least.default_strength}"
    return [Finding(float(least.factor), case, " ".join(missing), unchecked)]


def _says_something(case: LoadCase) -> bool:
    return case.has_given_loads or bool(case.rpm)
