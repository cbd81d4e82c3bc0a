"""The report of `require`: on one deck, or on many with one verdict and one table."""

from collections.abc import Sequence
from typing import NamedTuple

from bladecli.errors import one_line
from bladecli.model import Deck
from bladecli.output import Block, Report, Verdict, labelled, page, underlined
from bladecli.output.blocks import warning_blocks
from bladecli.output.markdown import document
from bladecli.output.render import csv_table, json_text
from bladecli.output.tables import Column, Record, figure, picked, plain, table
from .options import Limits
from .result import Requirement, RequireResult, worst_verdict

VERDICTS = {"passed": "PASS", "failed": "FAIL", "incomplete": "INCOMPLETE"}


def text(deck: Deck, result: RequireResult) -> Report:
    total, failed = len(result.requirements), [r.name for r in result.requirements if not r.passed]
    count = f"{len(failed) or total} of {total} requirements"
    outcome = f"{count} not met: {', '.join(failed)}" if failed else f"{count} met"
    verdict = Verdict(f"{result.verdict}: {outcome}".upper())
    answer: list[Block] = [verdict, "", *findings(result.requirements)]
    return Report("REQUIRE: THE DECK'S REQUIREMENTS", answer, [])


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
        Column("VERDICT", [VERDICTS[each.verdict] for each in requirements]),
        Column("VALUE", [shown_value(each) for each in requirements]),
        Column("LIMIT", [_limit(each) for each in requirements]),
        Column("MARGIN", ["" if r.margin is None else _signed(r.margin, r) for r in requirements]),
        Column("UNIT", [each.unit for each in requirements]),
        Column("GOVERNED BY", [each.case.upper() for each in requirements]),
    ]


def _scale(requirement: Requirement) -> float:
    """A smaller figure gets no more decimals, which could be round-off."""
    if requirement.unit == "%":
        return 1.0
    return 1e-5 * min(abs(limit) for limit in requirement.limits if limit is not None)


def _signed(margin: float, requirement: Requirement) -> str:
    return ("-" if margin < 0 else "+") + figure(abs(margin), 3, _scale(requirement) / 100)


def shown_value(requirement: Requirement) -> str:
    if (value := requirement.value) is None:
        return "NOT EVALUATED"
    if isinstance(value, bool):
        return "YES" if value else "NO"
    return figure(value, 5, _scale(requirement))


def _limit(requirement: Requirement) -> str:
    low, high = requirement.limits
    named = [f"{word} {plain(n)}" for word, n in (("MIN", low), ("MAX", high)) if n is not None]
    return ", ".join(named) or ("YES" if requirement.name == "stable" else "")


def data(deck: Deck, result: RequireResult) -> Record:
    return picked(result, "verdict passed") | {"requirements": [*map(record, result.requirements)]}


def record(requirement: Requirement) -> Record:
    figures = picked(requirement, "name passed value", min="limits.min", max="limits.max")
    figures |= {"margin": requirement.margin, "unit": requirement.unit.lower()}
    return figures | picked(requirement, "case reason unchecked verdict")


def columns(deck: Deck, result: RequireResult) -> list[Column]:
    return _csv_columns(list(map(record, result.requirements)))


def _csv_columns(records: Sequence[Record]) -> list[Column]:
    rows = [row | {"unchecked": "; ".join(row["unchecked"])} for row in records]
    return [Column(key, [row[key] for row in rows], each=True) for key in rows[0]]


class CheckedDeck(NamedTuple):
    """One file's outcome, without the deck itself, so that many fit in memory."""

    file: str
    result: RequireResult  # with the deck's own warnings too
    title: str = ""
    units: str = ""
    error: str = ""

    @classmethod
    def refused(cls, file: str, error: str) -> "CheckedDeck":
        """A file that could not be checked has one row, which fails."""
        row = Requirement("deck", "", Limits(), "failed", reason=error)
        return cls(file, RequireResult((row,), notes=(), warnings=(), theory=""), error=error)


def rendered(decks: Sequence[CheckedDeck], form: str) -> str:
    overall = worst_verdict(deck.result.verdict for deck in decks)
    rows = [(d, {"file": d.file} | record(each)) for d in decks for each in d.result.requirements]
    if form == "json":
        top = {"command": "require", "warnings": _warnings(decks), "verdict": overall}
        each_deck = {"requirements": [row for _, row in rows], "decks": list(map(_data, decks))}
        return json_text(top | {"passed": overall == "passed"} | each_deck)
    if form == "csv":
        records = [row | picked(d, "units title") | {"file": one_line(d.file)} for d, row in rows]
        return csv_table(_csv_columns(records))
    lines = [line for deck in decks for line in _deck_lines(deck)]
    short = [deck for deck in decks if not deck.result.passed]
    verdict = Verdict(f"{overall.upper()}: {len(short or decks)} OF {len(decks)} DECKS")
    if form == "markdown":
        return document("bladecli require", [verdict, *_failures(decks)], _warnings(decks), lines)
    failed = [f"{deck.result.verdict.upper()}: {one_line(deck.file)}" for deck in short]
    warned = warning_blocks(_warnings(decks))
    return page(["REQUIRE: EACH DECK'S REQUIREMENTS", "", verdict, *failed, *warned, *lines])


def _deck_lines(deck: CheckedDeck) -> list[Block]:
    title = one_line(f"{deck.file}: {deck.title}" if deck.title else deck.file)
    if deck.error:
        return [*underlined(title), "", *labelled("ERROR", one_line(deck.error))]
    return [*underlined(title), "", *findings(deck.result.requirements)]


def _failures(decks: Sequence[CheckedDeck]) -> list[Block]:
    """A row for each requirement that is not met, with the reason in place of a missing case."""
    rows = [(deck.file, r) for deck in decks for r in deck.result.requirements if not r.passed]
    if not rows:
        return []
    *figures, governing = text_columns([each for _, each in rows])
    why = [each.reason or case for (_, each), case in zip(rows, governing.values, strict=True)]
    return table(Column("FILE", [file for file, _ in rows]), *figures, Column("WHY", why))


def _warnings(decks: Sequence[CheckedDeck]) -> list[str]:
    """Each once, after the files that have it."""
    files: dict[str, list[str]] = {}
    for deck in decks:
        for warning in deck.result.warnings:
            files.setdefault(warning, []).append(deck.file)
    return [f"{', '.join(names)}: {warning}" for warning, names in files.items()]


def _data(deck: CheckedDeck) -> Record:
    record = picked(deck, "file title") | picked(deck.result, "notes warnings verdict passed")
    return record | {"units": deck.units or None, "error": deck.error or None}
