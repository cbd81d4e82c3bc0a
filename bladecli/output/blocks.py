"""A report is a list of blocks, which text and Markdown both render. A string is one plain line."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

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
