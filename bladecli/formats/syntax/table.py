"""Tables as people save them: any separator, decimal commas, titles, units and empty rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import dropwhile, takewhile
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.ambiguity import warn_of_reading
from bladecli.formats.syntax.cells import ERROR_VALUE, check_length, split_rows
from bladecli.formats.syntax.cells import Row as Row
from bladecli.formats.syntax.column_units import (
    Dimension,
    fits,
    is_alien,
    is_unit,
    unit_in_title,
    written,
)
from bladecli.formats.syntax.spelling import unknown
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array

_BRACKETED = re.compile(r"\s*[(\[](.*)[)\]]\s*$")
_NO_VALUE = re.compile(rf"{ERROR_VALUE}|#+$|=|(?i:nan|n/a|[-+]?inf)$|[-+~<>]?[.,]?\d(?!/)")
_COUNTERS = {"", "#", "i", "id", "idx", "index", "n", "no", "nr", "num", "number", "row", "point"}
_COUNTERS |= {"st", "sta", "stn", "station", "node", "section", "element", "item", "unnamed"}
_TITLE_ROWS = 50  # the most that are searched for the headings, if some look like numbers


class InputColumn(NamedTuple):
    """A column's numbers, and the line of each."""

    values: Array
    place: Place
    lines: list[int]
    ambiguity: str = ""  # as in a `NumberList`
    whole: float | None = None

    def error(self, index: int, message: str) -> InputError:
        return InputError(message, self.place._replace(line=self.lines[index]))


class Table(NamedTuple):
    """Rows of text, none of them empty. `place.key` names the table."""

    rows: list[Row]
    place: Place
    mark: str | None  # the decimal mark, where the cells or else the separator show it
    usual_mark: str | None = None  # the one that goes with the separator

    def error(self, row: Row, message: str) -> InputError:
        return InputError(message, self.place._replace(line=row.line))

    def numbers(self, row: Row) -> Array:
        place = self.place._replace(line=row.line)
        return np.array([numbers.number(cell, place, self.mark) for cell in row.cells])

    def body(self) -> list[Row]:
        """The rows from the first one of numbers on, past any title, headings and units."""
        first = next((i for i, row in enumerate(self.rows) if row.is_numeric), None)
        if first is None:
            raise InputError("the table has no rows of numbers. Add them.", self.place)
        return self.rows[first:]

    def columns(
        self,
        names: Collection[str],
        units: Units,
        dimensions: Mapping[str, Dimension] | None = None,
    ) -> dict[str, InputColumn]:
        """The columns under a row of headings, but for those of text and of row numbers.

        Each must be one of `names`, and any unit that it states must be of its dimension.
        """
        titles, top, beneath, body = self._parts(names)
        headings = _headings(top)
        tops = [top, *(row for row in body if _repeats(row, headings))]
        body = [row for row in body if not _repeats(row, headings)]
        kept = [i for i, n in enumerate(headings) if n in names or not self._is_aside(top, body, i)]
        self._check_headings(top, [headings[i] for i in kept], names)
        self._check_widths(body, kept[-1] + 1, len(headings))
        for row, i, unit in self._units(titles, tops, beneath, units):
            if i in kept:
                self._check_unit(row, headings[i], unit, units, (dimensions or {}).get(headings[i]))
        mark = numbers.decimal_mark(row.cells[i] for row in body for i in kept)
        return {headings[i]: self._column(body, i, headings[i], mark) for i in kept}

    def _parts(self, names: Collection[str]) -> tuple[list[Row], Row, list[Row], list[Row]]:
        """The titles, the row of headings, the rows of words beneath it, and the rows of values."""
        head = self.rows[:_TITLE_ROWS] + list(takewhile(_is_words, self.rows))[_TITLE_ROWS:]
        known = [sum(name in names for name in _headings(row)) for row in head]
        if not any(known):
            self.body()
            message = f"the table has no headings. Name its columns from: {', '.join(names)}."
            raise self.error(self.rows[0], message)
        at = known.index(max(known))
        titles, top, rest = self.rows[:at], self.rows[at], self.rows[at + 1 :]
        for row in titles:
            if row.is_numeric and sum(map(numbers.is_number, row.cells)) >= max(known[at], 2):
                raise self.error(row, "this row of numbers is above the headings. Move it below.")
        named = [i for i, name in enumerate(_headings(top)) if name in names]
        beneath = list(takewhile(lambda row: not _holds_values(row, named), rest))
        if len(beneath) == len(rest):
            raise InputError("the table has no rows of numbers. Add them.", self.place)
        return titles, top, beneath, rest[len(beneath) :]

    def _is_aside(self, top: Row, body: list[Row], index: int) -> bool:
        """Whether a column holds only text, or counts the rows."""
        cells = [row.cells[index] if index < len(row.cells) else "" for row in body]
        heading, place = top.cells[index], self.place._replace(line=top.line)
        if not any(map(numbers.is_number, cells)):
            if all(map(_is_quantity, cells)):
                message = "is taken for text, and is not read. If it should be, correct its heading"
                warn_of_reading(f"the column {numbers.quoted(heading)} {message}.", place)
            return True
        counts = ([str(n + first) for n in range(len(body))] for first in (0, 1))
        if index > 0 or cells not in counts:
            return False
        if re.split(r"[_.:]", heading_name(heading))[0] not in _COUNTERS:
            message = "is taken for row numbers, and is not read. Correct its heading, or use `row`"
            warn_of_reading(f"the column {numbers.quoted(heading)} {message}.", place)
        return True

    def _check_widths(self, body: list[Row], fewest: int, most: int) -> None:
        for row in body:
            if not fewest <= len(row.cells) <= most:
                message = (
                    f"the row has {len(row.cells)} values, but there are {most} "
                    "headings. Give one value under each."
                )
                raise self.error(row, message)

    def _column(
        self, body: list[Row], index: int, name: str, table_mark: str | None
    ) -> InputColumn:
        """Its own cells show a column's decimal mark best, then the others, then the separator."""
        file, key = self.place.file, f"{self.place.key}, column {name}"
        cells, lines = [row.cells[index] for row in body], [row.line for row in body]
        proved = numbers.decimal_mark(cells) or table_mark
        places = [Place(file, line, key) for line in lines]
        mark = proved or self.usual_mark
        values = [numbers.number(c, place, mark) for c, place in zip(cells, places, strict=True)]
        if not proved and mark and (cell := next(filter(numbers.needs_mark, cells), None)):
            message = (
                f"{numbers.quoted(cell)} is read with a decimal comma, as is usual between "
                "semicolons. If the comma separates thousands, remove it."
            )
            warn_of_reading(message, places[cells.index(cell)])
        return InputColumn(np.array(values), places[0], lines)

    def _check_headings(self, top: Row, headings: list[str], names: Collection[str]) -> None:
        for name in headings:
            if name not in names:
                raise self.error(top, unknown("column", name, names))
            if headings.count(name) > 1:
                raise self.error(top, f"the column {name} is given twice. Keep one.")

    def _units(
        self, titles: list[Row], tops: list[Row], beneath: list[Row], units: Units
    ) -> Iterator[tuple[Row, int, str]]:
        """Each stated unit with its column: in a heading's brackets, or in a row of its own."""
        for row in tops:
            found = (_BRACKETED.search(cell) for cell in row.cells)
            yield from ((row, i, unit[1]) for i, unit in enumerate(found) if unit)
        for at, row in enumerate((*titles, *beneath)):
            if len(row.cells) == len(tops[0].cells) <= 2 * sum(map(is_unit, row.cells)):
                yield from ((row, i, cell) for i, cell in enumerate(row.cells))
                continue
            if at >= len(titles) or all(map(is_unit, filter(None, row.cells))):
                for cell in (cell for cell in row.cells if is_alien(cell, units)):
                    self._check_unit(row, "a column", cell, units, None)
            if unit := unit_in_title(" ".join(row.cells)):
                message = (
                    f"this line speaks of {unit}, but the columns are read in `units: "
                    f"{units.name}` and are not converted. Convert them, or reword the line."
                )
                warn_of_reading(message, self.place._replace(line=row.line))

    def _check_unit(
        self, row: Row, name: str, unit: str, units: Units, dimension: Dimension | None
    ) -> None:
        if fits(unit, units, dimension):
            return
        wanted = (
            written(dimension, units) if dimension else f"{units.length.lower()} and {units.force}"
        )
        weight = " For lb/in, head it `weight`." if (name, units.name) == ("mass", "ips") else ""
        message = (
            f"{name} is in {numbers.quoted(unit)}, but with `units: {units.name}` it is read in "
            f"{wanted}, and columns are not converted. Convert it, or correct its unit.{weight}"
        )
        raise self.error(row, message)


def _headings(row: Row) -> list[str]:
    return [heading_name(cell) for cell in row.cells]


def _repeats(row: Row, headings: list[str]) -> bool:
    return heading_name(row.cells[0]) == headings[0] and _headings(row) == headings


def _is_words(row: Row) -> bool:
    return not row.is_numeric


def _holds_values(row: Row, named: list[int]) -> bool:
    """Whether a row below the headings is one of values, however damaged, and not of units."""
    cells = [row.cells[i] for i in named if i < len(row.cells)]
    damaged = sum(bool(_NO_VALUE.match(cell)) for cell in cells)
    return any(map(numbers.is_number, row.cells)) or 2 * damaged > len(named)


def _is_quantity(cell: str) -> bool:
    """Whether a cell is a number with its unit, such as 12 deg."""
    return bool(re.match(r"[-+]?[.,]?\d", cell)) and is_unit(
        re.sub(r"^[-+.,\d]+(e.?\d+)?", "", cell)
    )


def table_of(rows: list[Row], place: Place, mark: str | None = None) -> Table:
    """A table of these rows, without the empty ones and without empty columns at either side.

    `mark` is the decimal mark, unless the rows of numbers show one. A title proves nothing.
    """
    rows = [row for row in rows if any(row.cells)]
    check_length(len(rows), place)
    for row in rows:
        while not row.cells[-1]:
            row.cells.pop()
    while _is_indented(rows):
        rows = [Row(row.line, row.cells[1:] or row.cells) for row in rows]
    cells = (cell for row in dropwhile(_is_words, rows) for cell in row.cells)
    return Table(rows, place, numbers.decimal_mark(cells) or mark, mark)


def parse_table(text: str, place: Place, first_line: int = 1) -> Table:
    """The table in a text block or a file. `#` begins a comment."""
    rows, separator = split_rows(text, place, first_line)
    return table_of(rows, place, "," if separator == ";" else None)


def _is_indented(rows: list[Row]) -> bool:
    firsts = [row.cells[0] for row in rows if len(row.cells) > 1]
    return bool(firsts) and not any(firsts)


def heading_name(heading: str) -> str:
    """A heading as a key: in lower case, with underscores, and without its unit."""
    return re.sub(r"[\s-]+", "_", _BRACKETED.sub("", heading).strip().lower())
