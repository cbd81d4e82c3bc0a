"""The layout of every text report, and the headings within it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from bladecli.model import Case, Deck, Units
from .blocks import Block, Heading, Paragraph
from .tables import plain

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


def case_heading(case: Case, more: str = "") -> list[Block]:
    """The underlined heading of one speed and pitch."""
    return underlined(f"ROTOR SPEED {plain(case.rpm)} RPM, PITCH {plain(case.pitch)} DEG{more}")


def underlined(title: str) -> list[Block]:
    return [Heading(title, level=2)]


def flow_words(flow: float | None, units: Units) -> str:
    """What a flow adds to a case's heading."""
    return "" if flow is None else f", FLOW {plain(flow)} {units.length}/SEC"
