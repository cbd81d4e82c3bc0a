"""A report as blocks, which text and Markdown both render, and its layout. A string is one line."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from bladecli.model import Case, Deck, Units

WIDTH = 100


class Verdict(NamedTuple):
    """The line that says how a run came out."""

    text: str

    def lines(self) -> list[str]:
        return [self.text]


class Heading(NamedTuple):
    text: str
    level: int  # 2 for a case, which is underlined, and 3 for a section

    def lines(self) -> list[str]:
        return ["", self.text, "-" * len(self.text) if self.level == 2 else ""]


class Paragraph(NamedTuple):
    """It hangs from its label, or else from its first line."""

    text: str
    label: str = ""

    def lines(self) -> list[str]:
        first = f"{self.label}:".ljust(6) + " " if self.label else ""
        rest = " " * (len(first) or 4)
        return textwrap.wrap(
            self.text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
        )


class TableCells(NamedTuple):
    """A table as it is printed, column by column."""

    headings: Sequence[str]
    columns: Sequence[Sequence[str]]
    numeric: Sequence[bool]


class Table(NamedTuple):
    """Its lines of fixed columns, and its cells as one or more tables of Markdown."""

    rows: list[str]
    parts: Sequence[TableCells]

    def lines(self) -> list[str]:
        return self.rows


Block: TypeAlias = str | Verdict | Heading | Paragraph | Table


def page(blocks: Iterable[Block]) -> str:
    """As text."""
    lines = ([block] if isinstance(block, str) else block.lines() for block in blocks)
    return "".join(f"{line.rstrip()}\n" for own in lines for line in own)


AXES = "flap toward the suction side, lag toward the trailing edge, torsion nose-up."


class Report(NamedTuple):
    """What a method has to say, before it is laid out with its assumptions and warnings."""

    name: str
    answer: list[Block]  # its verdict or chief figures, in a few lines
    body: list[Block]
    notes: tuple[str, ...] = ()  # beyond those of the result
    axes: str = AXES

    def assumptions(self, deck: Deck, notes: Iterable[str]) -> list[Block]:
        """The units, the axes, and every note."""
        units, every = deck.units, dict.fromkeys((*notes, *self.notes, *deck.notes))
        sense = "toward feather" if deck.rotor.twist_sense == "feather" else "nose-up"
        return [
            *labelled("UNITS", f"{units.length}, {units.force}, SEC; mass in {units.mass}."),
            *labelled("AXES", f"{self.axes} Twist and pitch are in degrees, {sense}."),
            *(block for note in every for block in labelled("NOTE", note)),
        ]

    def laid_out(
        self, deck: Deck, notes: Iterable[str], warnings: Iterable[str], as_paper: bool
    ) -> list[Block]:
        """From the answer to the assumptions; or as a paper's session, which they precede."""
        top: list[Block] = [self.name.upper(), *([deck.title] if deck.title else []), ""]
        warned, assumed = warning_blocks(warnings, deck), self.assumptions(deck, notes)
        if as_paper:
            return [*top, *assumed, *warned, *self.body]
        answer = [*self.answer, *(["", *warned] if warned else [])]
        return [*top, *answer, *self.body, *section("ASSUMPTIONS"), *assumed]


def warning_blocks(warnings: Iterable[str], deck: Deck | None = None) -> list[Block]:
    """Without the deck's files and lines, which would make a stored report differ for no cause."""
    files = [*deck.files, *(place.file for place in deck.places.values())] if deck else []
    place = re.compile(rf"^(?:{'|'.join(map(re.escape, set(files)))})(?:, line \d+)?: ")
    return [block for text in warnings for block in labelled("WARNING", place.sub("", text))]


def labelled(label: str, text: str) -> list[Block]:
    """A paragraph in capitals, hanging from its label."""
    return [Paragraph(text.upper(), label)] if text else []


def section(title: str) -> list[Block]:
    """A heading within a report, with a blank line on either side."""
    return [Heading(title, level=3)]


def underlined(title: str) -> list[Block]:
    return [Heading(title, level=2)]


def case_heading(case: Case, more: str = "") -> list[Block]:
    """The underlined heading of one speed and pitch."""
    return underlined(f"ROTOR SPEED {case.rpm:.7g} RPM, PITCH {case.pitch + 0.0:.7g} DEG{more}")


def flow_words(flow: float | None, units: Units) -> str:
    """What a flow adds to a case's heading."""
    return "" if flow is None else f", FLOW {flow + 0.0:.7g} {units.length}/SEC"
