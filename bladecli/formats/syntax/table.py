"""Tables as people save them: any separator, decimal commas, titles, units and empty rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.column_units import Dimension, fits, is_alien, is_unit, written
from bladecli.formats.syntax.spelling import unknown
from bladecli.model import limits
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array

_BRACKETED = re.compile(r"\s*[(\[](.*)[)\]]\s*$")
_HEADINGS = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]")
# A comment, but not a spreadsheet's #REF! or the ##### of a narrow column.
_COMMENT = re.compile(r"(^|\s)#(?![A-Z/]+[!?0A]|##+[\s,;]+[-+.\d][-+.,;\s\deE#]*$).*")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Column(NamedTuple):
    """A column's numbers, and the line of each."""

    values: Array
    place: Place
    lines: list[int]

    def error(self, index: int, message: str) -> InputError:
        return InputError(message, self.place._replace(line=self.lines[index]))


class Table(NamedTuple):
    """Rows of text, none of them empty. `place.key` names the table."""

    rows: list[Row]
    place: Place
    mark: str | None  # the decimal mark, where the cells show it

    def error(self, row: Row, message: str) -> InputError:
        return InputError(message, self.place._replace(line=row.line))

    def numbers(self, row: Row) -> Array:
        place = self.place._replace(line=row.line)
        return np.array([numbers.number(cell, place, self.mark) for cell in row.cells])

    def body(self) -> list[Row]:
        """The rows from the first one of numbers on, past any title, headings and units."""
        first = next((i for i, row in enumerate(self.rows) if _mostly_numbers(row)), None)
        if first is None:
            raise InputError("the table has no rows of numbers. Add them.", self.place)
        return self.rows[first:]

    def columns(
        self,
        names: Collection[str],
        units: Units,
        dimensions: Mapping[str, Dimension] | None = None,
    ) -> dict[str, Column]:
        """The columns under a row of headings, but for those of remarks and of row numbers.

        Each must be one of `names`, and any unit that it states must be of its dimension.
        """
        body = self.body()
        head = self.rows[: len(self.rows) - len(body)]
        top = self._heading_row(head, names)
        headings = [heading_name(cell) for cell in top.cells]
        body = [row for row in body if [heading_name(cell) for cell in row.cells] != headings]
        kept = [i for i, name in enumerate(headings) if name in names or not _is_aside(body, i)]
        self._check_headings(top, [headings[i] for i in kept], names)
        for row in body:
            if not kept[-1] < len(row.cells) <= len(headings):
                message = (
                    f"the row has {len(row.cells)} values, but there are {len(headings)} "
                    "headings. Give one value under each."
                )
                raise self.error(row, message)
        for row, i, unit in self._units(head, top, units):
            if i in kept:
                self._check_unit(row, headings[i], unit, units, (dimensions or {}).get(headings[i]))
        lines = [row.line for row in body]
        return {headings[i]: self._column(body, i, headings[i], lines) for i in kept}

    def _column(self, body: list[Row], index: int, name: str, lines: list[int]) -> Column:
        file, key = self.place.file, f"{self.place.key}, column {name}"
        cells = (numbers.number(r.cells[index], Place(file, r.line, key), self.mark) for r in body)
        return Column(np.fromiter(cells, float), Place(file, lines[0], key), lines)

    def _heading_row(self, head: list[Row], names: Collection[str]) -> Row:
        known = [sum(heading_name(cell) in names for cell in row.cells) for row in head]
        if not any(known):
            message = f"the table has no headings. Name its columns from: {', '.join(names)}."
            raise self.error(self.rows[0], message)
        return head[known.index(max(known))]

    def _check_headings(self, top: Row, headings: list[str], names: Collection[str]) -> None:
        for name in headings:
            if name not in names:
                raise self.error(top, unknown("column", name, names))
            if headings.count(name) > 1:
                raise self.error(top, f"the column {name} is given twice. Keep one.")

    def _units(self, head: list[Row], top: Row, units: Units) -> Iterator[tuple[Row, int, str]]:
        """Each stated unit with its column: in a heading's brackets, or in a row of its own."""
        for row in head:
            if row is top:
                found = (_BRACKETED.search(cell) for cell in row.cells)
                yield from ((row, i, unit[1]) for i, unit in enumerate(found) if unit)
            elif row.line > top.line and any(map(numbers.is_number, row.cells)):
                self.numbers(row)  # a damaged first row, not a row of units
            elif len(row.cells) == len(top.cells) <= 2 * sum(map(is_unit, row.cells)):
                yield from ((row, i, cell) for i, cell in enumerate(row.cells))
            elif row.line > top.line or all(map(is_unit, filter(None, row.cells))):
                for cell in (cell for cell in row.cells if is_alien(cell, units)):
                    self._check_unit(row, "a column", cell, units, None)

    def _check_unit(
        self, row: Row, name: str, unit: str, units: Units, dimension: Dimension | None
    ) -> None:
        if fits(unit, units, dimension):
            return
        wanted = (
            written(dimension, units) if dimension else f"{units.length.lower()} and {units.force}"
        )
        weight = " For lb/in, head it `weight`." * (name == "mass" and units.name == "ips")
        message = (
            f"{name} is in {numbers.quoted(unit)}, but with `units: {units.name}` it is read in "
            f"{wanted}, and columns are not converted. Convert it, or correct its unit.{weight}"
        )
        raise self.error(row, message)


def _is_aside(body: list[Row], index: int) -> bool:
    """Whether a column holds only remarks, or counts the rows."""
    cells = [row.cells[index] if index < len(row.cells) else "" for row in body]
    counts = ([str(n + first) for n in range(len(body))] for first in (0, 1))
    return not any(map(numbers.is_number, cells)) or (index == 0 and cells in counts)


def table_of(rows: list[Row], place: Place, mark: str | None = None) -> Table:
    """A table of these rows, without the empty ones and without empty columns at either side."""
    rows = [row for row in rows if any(row.cells)]
    if len(rows) > limits.STATIONS + 10:
        raise _too_long(place)
    for row in rows:
        while not row.cells[-1]:
            row.cells.pop()
    while rows and not any(row.cells[0] for row in rows if len(row.cells) > 1) and _indented(rows):
        rows = [Row(row.line, row.cells[1:] or row.cells) for row in rows]
    return Table(rows, place, numbers.decimal_mark(c for row in rows for c in row.cells) or mark)


def parse_table(text: str, place: Place, first_line: int = 1) -> Table:
    """The table in a text block or a file. `#` begins a comment."""
    lines: list[tuple[int, str]] = []
    for at, line in enumerate(re.finditer(r"(?m)^.*$", text), first_line):
        content = _COMMENT.sub("", line[0]) if "#" in line[0] else line[0]
        if content.strip(' \t,;"') and not content.lower().startswith("sep="):
            lines.append((at, content))
        if len(lines) > limits.STATIONS + 10:
            raise _too_long(place)
    separator = _separator([line for _, line in lines])
    try:
        rows = [Row(at, _split(line, separator)) for at, line in lines]
    except ValueError:
        raise InputError("the table has a row that is far too long. Check it.", place) from None
    return table_of(rows, place, "," if separator == ";" else None)


def _separator(lines: list[str]) -> str | None:
    """Judged on the rows of numbers, since a title may hold anything. None is white space."""
    numeric = [line for line in lines if re.match(r"""[\s,;|"']*[-+]?[.,]?\d""", line)][-50:]
    numeric = numeric or [line for line in lines if re.search(r"[\s,;|][-+]?\.?\d", line)][-50:]
    for separator in ";|":
        if 2 * sum(separator in line for line in numeric) > len(numeric):
            return separator
    if numeric and all("\t" in line.strip() for line in numeric):
        spaced = any(re.search(r"\d +[-+.\d]", line) for line in numeric)
        return "\t" if not spaced and all("\t" in line for line in lines[-len(numeric) :]) else None
    commas = sum("," in line and not _spaced_numbers(line) for line in numeric)
    return "," if 2 * commas > len(numeric) else None


def _spaced_numbers(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and '"' not in line and not re.search(r",\s|\s,|,\S*,|,$", line)


def _split(line: str, separator: str | None) -> list[str]:
    if line.count(separator or " ") > limits.CASES:
        raise ValueError(line)
    if separator is None:
        return _HEADINGS.findall(line) if "(" in line or "[" in line else line.split()
    if '"' not in line:
        cells = line.split(separator)
    else:
        cells = re.findall(rf'\s*("[^"]*"\s*|[^{separator}]*)[{separator}]', line + separator)
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    # Tabs that only line columns up leave empty cells, and a true gap is caught by the count.
    return [cell for cell in cells if cell] if separator == "\t" else cells


def _indented(rows: list[Row]) -> bool:
    return any(len(row.cells) > 1 for row in rows)


def _mostly_numbers(row: Row) -> bool:
    return 2 * sum(map(numbers.is_number, row.cells)) >= len(row.cells) and (
        numbers.is_number(row.cells[0]) or len(row.cells) > 2
    )


def heading_name(heading: str) -> str:
    """A heading as a key: in lower case, with underscores, and without its unit."""
    return re.sub(r"[\s-]+", "_", _BRACKETED.sub("", heading).strip().lower())


def _too_long(place: Place) -> InputError:
    return InputError(
        f"the table exceeds the limit of {limits.STATIONS} stations. Use fewer.", place
    )
