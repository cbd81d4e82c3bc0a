"""The structure of a text report, which its lines carry so that it can be set in Markdown too.

A report is a list of strings. The functions that lay out a heading, a paragraph or a table mark
the first of their lines with what they laid out, and `blocks` reads the marks back.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias


class Heading(NamedTuple):
    text: str
    level: int  # 1 for the report's name, 2 for a case, 3 for a section


class Paragraph(NamedTuple):
    text: str
    label: str = ""


class TableCells(NamedTuple):
    """A table as it is printed, column by column."""

    headings: Sequence[str]
    columns: Sequence[Sequence[str]]
    numeric: Sequence[bool]


class PlainLines(NamedTuple):
    """Lines with no mark and no blank between them: sentences, a formula or a character plot."""

    lines: Sequence[str]


Block: TypeAlias = Heading | Paragraph | TableCells | PlainLines


class _Marked(str):
    lines: list[str]
    blocks: Sequence[Block]


def marked(lines: list[str], *stand_for: Block) -> list[str]:
    """The same lines, which now say what blocks they stand for."""
    if not lines:
        return lines
    first = _Marked(lines[0])
    first.lines, first.blocks = lines, stand_for
    return [first, *lines[1:]]


def blocks(lines: Sequence[str]) -> Iterator[Block]:
    """A report's blocks. Lines that were cut or changed after their marking count as plain."""
    plain: list[str] = []
    place = 0
    while place < len(lines):
        line = lines[place]
        if isinstance(line, _Marked) and lines[place : place + len(line.lines)] == line.lines:
            found, count = line.blocks, len(line.lines)
        elif line.strip():
            plain.append(line.rstrip())
            place += 1
            continue
        else:
            found, count = (), 1
        if plain:
            yield PlainLines(plain)
        yield from found
        plain, place = [], place + count
    if plain:
        yield PlainLines(plain)
