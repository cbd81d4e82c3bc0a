"""A table's text as rows of cells: its comments, its separator and its quotes."""

from __future__ import annotations

import re
from typing import NamedTuple

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.ambiguity import warn_of_reading
from bladecli.model import limits

# What a spreadsheet shows in place of a value, in English and in other languages.
ERROR_VALUE = r"#(?:[\u00a1\u00bf]?[A-Z\u0410-\u042f/]+[!?0A]|(?:NV|N/[BD]|\u041d/\u0414)\b)"
_TOO_NARROW = r"###+(?:[\s,;]+[-+.\d][-+.,;\s\deE#]*$|[,;\t][-+.]?\d)"
_COMMENT = re.compile(rf"(^|\s)(?!{ERROR_VALUE}|{_TOO_NARROW})#.*")
_HEADINGS = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_numeric(self) -> bool:
        """Whether it is a row of numbers, perhaps with a name before them or words after."""
        mostly = 2 * sum(map(numbers.is_number, self.cells)) >= len(self.cells) > 0
        return mostly and (numbers.is_number(self.cells[0]) or len(self.cells) > 2)


def split_rows(text: str, place: Place, first_line: int) -> tuple[list[Row], str | None]:
    """The rows that hold anything, and their separator. None is white space."""
    lines: list[tuple[int, str]] = []
    for at, line in enumerate(re.finditer(r"(?m)^.*$", text), first_line):
        content = _COMMENT.sub("", line[0]) if "#" in line[0] else line[0]
        if content.strip(' \t,;"') and not content.lower().startswith("sep="):
            lines.append((at, content))
        check_length(len(lines), place)
    separator = _separator([line for _, line in lines])
    if any(line.count(separator or " ") > limits.CASES for _, line in lines):
        raise InputError("the table has a row that is far too long. Check it.", place)
    rows = [Row(at, _split(line, separator)) for at, line in lines]
    return (_without_padding(rows, place) if separator == "\t" else rows), separator


def check_length(rows: int, place: Place) -> None:
    if rows > limits.STATIONS + 10:
        message = f"the table exceeds the limit of {limits.STATIONS} stations. Use fewer."
        raise InputError(message, place)


def _separator(lines: list[str]) -> str | None:
    """Judged on the rows of numbers, since a title may hold anything."""
    numeric = [line for line in lines if re.match(r"""[\s,;|"']*[-+]?[.,]?\d""", line)][-50:]
    numeric = numeric or [line for line in lines if re.search(r"[\s,;|][-+]?\.?\d", line)][-50:]
    for separator in ";|":
        if 2 * sum(separator in line for line in numeric) > len(numeric):
            return separator
    if numeric and all("\t" in line.strip() for line in numeric):
        spaced = not _tabs_part_every_number(numeric)
        return "\t" if not spaced and all("\t" in line for line in lines[-len(numeric) :]) else None
    commas = sum("," in line and not _spaced_numbers(line) for line in numeric)
    return "," if 2 * commas > len(numeric) else None


def _spaced_numbers(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and '"' not in line and not re.search(r",\s|\s,|,\S*,|,$", line)


def _tabs_part_every_number(lines: list[str]) -> bool:
    """Spaces between digits must be those of thousands, in rows that tabs divide alike."""
    rows = [[cell.strip() for cell in line.split("\t") if cell.strip()] for line in lines]
    spaced = [cell for row in rows for cell in row if re.search(r"\d +[-+.\d]", cell)]
    if not spaced:
        return True
    alike, alike_as_words = (
        len(set(counts)) == 1
        for counts in ([len(row) for row in rows], [len(line.split()) for line in lines])
    )
    is_proved = not alike_as_words or any(" 0" in cell for cell in spaced)
    return alike and is_proved and all(map(numbers.has_spaced_thousands, spaced))


def _split(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return _HEADINGS.findall(line) if "(" in line or "[" in line else line.split()
    if '"' not in line:
        cells = line.split(separator)
    else:
        blanks = " *" if separator == "\t" else r"\s*"
        cell = rf'{blanks}("[^"]*"{blanks}|[^{separator}]*)[{separator}]'
        cells = re.findall(cell, line + separator)
    return [_unquoted(cell.strip()) for cell in cells]


def _unquoted(cell: str) -> str:
    """An apostrophe that only follows a number stays: it may mean feet."""
    cell = cell.strip('"').strip()
    return cell.strip("'").strip() if cell.startswith("'") else cell


def _without_padding(rows: list[Row], place: Place) -> list[Row]:
    """Tabs that only line columns up leave empty cells, and so does a gap in a spreadsheet.

    A spreadsheet's rows all have as many tabs, and there an empty cell keeps its place.
    """
    packed = [Row(row.line, [cell for cell in row.cells if cell]) for row in rows]
    width = len(rows[-1].cells)
    grid = [i for i, row in enumerate(rows) if len(row.cells) == width and len(packed[i].cells) > 1]
    used = [j for j in range(width) if any(rows[i].cells[j] for i in grid)]
    gapped = [i for i in grid if len(packed[i].cells) < len(used)]
    if (
        not gapped
        or any(len(r.cells) != width for r in rows[grid[0] :])
        or packed[grid[0]].is_numeric
    ):
        return packed
    if len({len(packed[i].cells) for i in grid}) == 1:
        message = (
            "the tabs are taken to line the columns up, so empty cells are passed over. "
            "If this row has a gap, fill it; if not, put one tab between cells."
        )
        warn_of_reading(message, place._replace(line=rows[gapped[-1]].line))
        return packed
    for i in grid:
        packed[i] = Row(rows[i].line, [rows[i].cells[j] for j in used])
    return packed
