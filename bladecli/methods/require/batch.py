"""The report of `require` on many decks: one verdict, and one table of all their requirements."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bladecli.messages import one_line
from bladecli.methods.require import report
from bladecli.methods.require.options import Limits
from bladecli.methods.require.result import Requirement, RequireResult, worst_verdict
from bladecli.output import (
    Block,
    Column,
    Record,
    Verdict,
    labelled,
    page,
    picked,
    render,
    table,
    underlined,
)
from bladecli.output.heading import warning_blocks
from bladecli.output.markdown import document


class CheckedDeck(NamedTuple):
    """One file's outcome, without the deck itself, so that many fit in memory."""

    file: str
    result: RequireResult  # with the deck's own warnings too
    title: str = ""
    units: str = ""
    error: str = ""

    @classmethod
    def refused(cls, file: str, error: str) -> CheckedDeck:
        """A file that could not be checked has one row, which fails."""
        row = Requirement("deck", "", Limits(), "failed", reason=error)
        return cls(file, RequireResult((row,), notes=(), warnings=(), theory=""), error=error)


def rendered(decks: Sequence[CheckedDeck], form: str) -> str:
    if form == "json":
        return render.json_text(_data(decks))
    if form == "csv":
        return render.csv_table(_columns(decks))
    lines = [line for deck in decks for line in _deck_lines(deck)]
    short = [deck for deck in decks if not deck.result.passed]
    verdict = Verdict(f"{_overall(decks).upper()}: {len(short or decks)} OF {len(decks)} DECKS")
    if form == "markdown":
        return document("bladecli require", [verdict, *_failures(decks)], _warnings(decks), lines)
    failed = [f"{deck.result.verdict.upper()}: {one_line(deck.file)}" for deck in short]
    warned = warning_blocks(_warnings(decks))
    return page(["REQUIRE: EACH DECK'S REQUIREMENTS", "", verdict, *failed, *warned, *lines])


def _overall(decks: Sequence[CheckedDeck]) -> str:
    return worst_verdict(deck.result.verdict for deck in decks)


def _deck_lines(deck: CheckedDeck) -> list[Block]:
    title = one_line(f"{deck.file}: {deck.title}" if deck.title else deck.file)
    if deck.error:
        return [*underlined(title), "", *labelled("ERROR", one_line(deck.error))]
    return [*underlined(title), "", *report.findings(deck.result.requirements)]


def _failures(decks: Sequence[CheckedDeck]) -> list[Block]:
    """A row for each requirement that is not met, with the reason in place of a missing case."""
    rows = [(deck.file, r) for deck in decks for r in deck.result.requirements if not r.passed]
    if not rows:
        return []
    *figures, governing = report.text_columns([each for _, each in rows])
    why = [each.reason or case for (_, each), case in zip(rows, governing.values, strict=True)]
    return table(Column("FILE", [file for file, _ in rows]), *figures, Column("WHY", why))


def _warnings(decks: Sequence[CheckedDeck]) -> list[str]:
    """Each once, after the files that have it."""
    files: dict[str, list[str]] = {}
    for deck in decks:
        for warning in deck.result.warnings:
            files.setdefault(warning, []).append(deck.file)
    return [f"{', '.join(names)}: {warning}" for warning, names in files.items()]


def _data(decks: Sequence[CheckedDeck]) -> Record:
    return {
        "command": "require",
        "warnings": _warnings(decks),
        "verdict": _overall(decks),
        "passed": all(deck.result.passed for deck in decks),
        "requirements": [
            {"file": deck.file} | report.record(each)
            for deck in decks
            for each in deck.result.requirements
        ],
        "decks": [
            picked(deck, "file title")
            | picked(deck.result, "notes warnings verdict passed")
            | {"units": deck.units or None, "error": deck.error or None}
            for deck in decks
        ],
    }


def _columns(decks: Sequence[CheckedDeck]) -> list[Column]:
    owners = [deck for deck in decks for _ in deck.result.requirements]
    return [
        Column("file", [one_line(deck.file) for deck in owners]),
        *report.csv_columns([each for deck in decks for each in deck.result.requirements]),
        Column("units", [deck.units for deck in owners]),
        Column("title", [deck.title for deck in owners]),
    ]
