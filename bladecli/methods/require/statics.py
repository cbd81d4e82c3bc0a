"""The requirements on the loaded blade's shape and on the rotor's loads, from `moments`."""

import math
from collections.abc import Callable
from functools import cached_property

from bladecli.methods.moments.result import StaticCase
from bladecli.methods.moments.solver import HOLLOW
from bladecli.methods.table import moments
from bladecli.model import Deck
from bladecli.rotor.loads import loadings, unloaded_flow, with_operating_cases
from .options import RequireOptions
from .result import Analyses, Finding, NotEvaluatedError

NO_LOAD_CASE = "the deck has no load case. Give one under `moments`."
_NO_FLOW = "no case has air loads on the exact beam. Give polars and a flow under `aero`."
_NO_TOWER = "this needs support.nacelle.overhang, support.tower.diameter and the exact beam."
_NO_TORSION = "the blade is rigid in torsion. Give it `gj`, and take the exact beam."


class StaticChecks:
    """One run serves them all. Each is the worst over the load cases and the operating points."""

    def __init__(self, deck: Deck, options: RequireOptions, analyses: Analyses) -> None:
        self._deck, self._options, self._analyses = deck, options, analyses

    def tip_deflection(self) -> list[Finding]:
        """Flap and lag together, from the unloaded shape."""
        found = self._each(lambda case: math.hypot(*case.span.deflection[-1]))
        if not any(finding.value for finding in found):
            raise NotEvaluatedError(
                "no load case bends the blade. Check the loads under `moments`."
            )
        return found

    def tip_twist(self) -> list[Finding]:
        """Its size in degrees; or nose-up, if a limit has a sign."""
        deck, limits = self._deck, self._options.tip_twist
        if "torsion" not in deck.blade.directions and deck.rotor.pitch_spring is None:
            raise NotEvaluatedError(_NO_TORSION)

        def twist(case: StaticCase) -> float | None:
            if case.span.torsion is None:
                return None
            degrees = math.degrees(case.span.torsion[-1])
            return degrees if limits and limits.are_signed else abs(degrees)

        return self._each(twist, _NO_TORSION)

    def tower_clearance(self) -> list[Finding]:
        return self._each(lambda case: case.tower_clearance, _NO_TOWER)

    def thrust(self) -> list[Finding]:
        return self._each(lambda case: case.thrust, _NO_FLOW)

    def power(self) -> list[Finding]:
        """What a turbine delivers, and another rotor absorbs; or signed, if a limit has a sign."""
        signed = self._options.power and self._options.power.are_signed

        def power(case: StaticCase) -> float | None:
            delivers = (case.loading.flow or 0.0) > 0 and not signed
            return case.power and (-case.power if delivers else case.power)

        return self._each(power, _NO_FLOW)

    def _each(self, value: Callable[[StaticCase], float | None], lack: str = "") -> list[Finding]:
        missing = " ".join(unloaded_flow(self._deck))
        each = ((value(case), str(case.loading)) for case in self._cases)
        found = [Finding(number, where, missing) for number, where in each if number is not None]
        if not found:
            raise NotEvaluatedError(lack)
        return found

    @cached_property
    def _cases(self) -> tuple[StaticCase, ...]:
        asked = loadings(self._deck)
        if not any(one.in_air or one.loads.has_given_loads or one.loads.rpm for one in asked):
            raise NotEvaluatedError(NO_LOAD_CASE)
        result = self._analyses.attempt(moments, with_operating_cases(self._deck))
        needless = HOLLOW if self._options.safety_factor else None
        warnings = (warning for warning in result.warnings if warning != needless)
        self._analyses.record(moments.name, result.notes, warnings)
        return result.cases
