"""The report of `require` on one deck."""

from collections.abc import Sequence

from bladecli.methods.require.result import Requirement, RequireResult
from bladecli.model import Deck
from bladecli.output import (
    Block,
    Column,
    Record,
    Report,
    Verdict,
    figure,
    labelled,
    picked,
    plain,
    table,
)

_VERDICTS = {"passed": "PASS", "failed": "FAIL", "incomplete": "INCOMPLETE"}


def text(deck: Deck, result: RequireResult) -> Report:
    answer: list[Block] = [Verdict(verdict(result)), "", *findings(result.requirements)]
    return Report("REQUIRE: THE DECK'S REQUIREMENTS", answer, [])


def verdict(result: RequireResult) -> str:
    total = len(result.requirements)
    failed = [each.name.upper() for each in result.requirements if not each.passed]
    if not failed:
        return f"PASSED: {total} OF {total} REQUIREMENTS MET"
    count = f"{len(failed)} OF {total} REQUIREMENTS NOT MET"
    return f"{result.verdict.upper()}: {count}: {', '.join(failed)}"


def findings(requirements: Sequence[Requirement]) -> list[Block]:
    """The table, and under it why a requirement has no value, or what its value leaves out."""
    lines = table(*text_columns(requirements))
    for each in requirements:
        lines += ["", *labelled(each.name.upper(), each.reason)] if each.reason else []
        unchecked = f"not checked: {'; '.join(each.unchecked)}."
        lines += ["", *labelled(each.name.upper(), unchecked)] if each.unchecked else []
    return lines


def text_columns(requirements: Sequence[Requirement]) -> list[Column]:
    return [
        Column("REQUIREMENT", [each.name.upper() for each in requirements]),
        Column("VERDICT", [_VERDICTS[each.verdict] for each in requirements]),
        Column("VALUE", [_value(each) for each in requirements]),
        Column("LIMIT", [_limit(each) for each in requirements]),
        Column("MARGIN", [_margin(each) for each in requirements]),
        Column("UNIT", [each.unit for each in requirements]),
        Column("GOVERNED BY", [each.case.upper() for each in requirements]),
    ]


def _scale(requirement: Requirement) -> float:
    """A smaller figure gets no more decimals, which could be round-off."""
    if requirement.unit == "%":
        return 1.0
    return 1e-5 * min(limit for limit in requirement.limits if limit is not None)


def _value(requirement: Requirement) -> str:
    value = requirement.value
    if value is None:
        return "NOT EVALUATED"
    if isinstance(value, bool):
        return "YES" if value else "NO"
    return figure(value, 5, _scale(requirement))


def _limit(requirement: Requirement) -> str:
    low, high = requirement.limits
    named = [f"{word} {plain(n)}" for word, n in (("MIN", low), ("MAX", high)) if n is not None]
    return ", ".join(named) or ("YES" if requirement.name == "stable" else "")


def _margin(requirement: Requirement) -> str:
    margin = requirement.margin
    if margin is None:
        return ""
    return ("-" if margin < 0 else "+") + figure(abs(margin), 3, _scale(requirement) / 100)


def data(deck: Deck, result: RequireResult) -> Record:
    return picked(result, "verdict passed") | {"requirements": [*map(record, result.requirements)]}


def record(requirement: Requirement) -> Record:
    figures = picked(requirement, "name passed value", min="limits.min", max="limits.max")
    figures |= {"margin": requirement.margin, "unit": requirement.unit.lower()}
    return figures | picked(requirement, "case reason unchecked verdict")


def columns(deck: Deck, result: RequireResult) -> list[Column]:
    return csv_columns(result.requirements)


def csv_columns(requirements: Sequence[Requirement]) -> list[Column]:
    rows = [record(each) | {"unchecked": "; ".join(each.unchecked)} for each in requirements]
    return [Column(key, [row[key] for row in rows], each=True) for key in rows[0]]
