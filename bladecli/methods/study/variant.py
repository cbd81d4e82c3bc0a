"""One variant: the deck read again with its settings, and held to its requirements."""

import math
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from bladecli.errors import InputError, SolutionError, checked_arithmetic, one_line
from bladecli.formats.load import Origin, load_tree, recorded
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.yaml_tree import Node, plain_tree
from bladecli.methods.require.options import RequireOptions, measuring
from bladecli.methods.require.result import Requirement, RequireResult, worst_verdict
from bladecli.methods.table import METHODS, require
from bladecli.model import Deck
from .options import StudyOptions

Changes: TypeAlias = tuple[tuple[str, Node], ...]
_NO_STUDY = "study", Node(None, "", 0)


class Variant(NamedTuple):
    changes: Changes
    requirements: tuple[Requirement, ...] = ()
    objective: float | None = None
    unit: str = ""  # the objective's
    error: str | None = None  # why it was refused, or has no objective
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def settings(self) -> dict[str, Any]:
        return {key: _typed(plain_tree(node)) for key, node in self.changes}

    @property
    def verdict(self) -> str:
        """Passed, failed or incomplete."""
        verdicts = [each.verdict for each in self.requirements]
        return worst_verdict(verdicts + ["incomplete"] * bool(self.error))

    @property
    def passed(self) -> bool:
        return self.verdict == "passed"

    @property
    def governing(self) -> Requirement | None:
        """The requirement with the least reserve."""
        return min(self.requirements, key=lambda each: round(reserve(each), 8), default=None)


def reserve(requirement: Requirement) -> float:
    """The margin as a fraction of its limit, negative if it fails.

    Between positive numbers it is the logarithm of their ratio, which suits a search: most of a
    blade's figures go as powers of its sizes.
    """
    value, (low, high) = requirement.value, requirement.limits
    if requirement.verdict == "incomplete" or value is None:
        return -math.inf
    each = [
        sign * (math.log(value / x) if min(value, x) > 0 else (value - x) / (abs(x) or 1.0))
        for x, sign in ((low, 1), (high, -1))
        if x is not None
    ]
    return min(each, default=math.inf if requirement.passed else -1.0)


def _typed(value: Any) -> Any:
    """Text that is plainly a number becomes one."""
    if isinstance(value, dict):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_typed, value))
    is_plain = isinstance(value, str) and numbers.is_number(value)
    try:
        return float(value) if is_plain and math.isfinite(float(value)) else value
    except ValueError:
        return value


def solved_variant(origin: Origin, options: StudyOptions, changes: Changes) -> Variant:
    settings = (*origin.settings, _NO_STUDY, *changes)
    try:
        with checked_arithmetic():
            deck = recorded(lambda: load_tree(origin.tree, settings, METHODS, origin.foreign))
        result, measure = _judged(deck, options)
    except (InputError, SolutionError) as error:
        return Variant(changes, error=one_line(str(error)))
    is_own = measure.verdict == "incomplete" and measure not in result.requirements
    return Variant(
        changes,
        result.requirements,
        None if is_own else measure.value,
        measure.unit,
        f"{measure.name}: {measure.reason}" if is_own else None,
        deck.notes + result.notes,
        tuple(dict.fromkeys(deck.warnings + result.warnings)),
    )


def _judged(deck: Deck, options: StudyOptions) -> tuple[RequireResult, Requirement]:
    """The deck's own requirements, and the objective, which need not be among them."""
    asked = deck.options(RequireOptions)
    more = measuring(asked, options.objective, options.sense)
    result = require(replace(deck, blocks={**deck.blocks, "require": more}), reuse=True)
    measure = next(each for each in result.requirements if each.name == options.objective)
    own = tuple(each for each in result.requirements if more is asked or each is not measure)
    return result._replace(requirements=own), measure


def merit(variant: Variant, sense: int) -> tuple[float, ...]:
    """Lowest for the best: those that pass by their objective, and the rest by how nearly."""
    governing, objective = variant.governing, float(f"{sense * (variant.objective or 0.0):.10g}")
    shortfall = -round(reserve(governing), 8) if governing and not variant.error else math.inf
    return (0, objective, shortfall) if variant.passed else (1, shortfall, not governing, objective)
