"""Tables as people save them: any separator, decimal commas, titles, units and empty rows."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, takewhile
from typing import NamedTuple

import numpy as np

from bladecli.errors import Place, quoted, unknown
from bladecli.model import Units, limits
from bladecli.numerics import Array
from . import numbers
from .cells import ERROR_VALUE, Row, TextColumn, split_rows, transposed
from .units import LENGTH, factor, is_any_unit, is_own, is_unit, split_unit

_BRACKETED = re.compile(r"[\s_]*[(\[](.*)[)\]]\s*$")
_UP_TO_A_UNIT = re.compile(r"[^(\[]*[(\[][^)\]]*[)\]]|[^(\[]*[a-zA-Z][^(\[]*$")
_IN_A_TITLE = re.compile(
    r"(?i)(?:\bin |\bunits?:? |[(\[])(mm|cm|ft|feet|inches|radians|k?n-?m|mn-?m|kn|mph|"
    r"(?:milli|centi)?met(?:re|er)s)\b"
)
_NO_VALUE = re.compile(rf"{ERROR_VALUE}|#+$|=|(?i:nan|n/a|[-+]?inf)$|[-+~<>]?[.,]?\d(?!/)")
_COUNTERS = {"", "#", "i", "id", "idx", "index", "n", "no", "nr", "num", "number", "row", "point"}
_COUNTERS |= {"st", "sta", "stn", "station", "node", "section", "element", "item", "unnamed"}
_TITLE_ROWS = 50  # the most that are searched for the headings, if some look like numbers


def heading_name(heading: str) -> str:
    """A heading as a key: in lower case, with underscores, and without its unit."""
    return re.sub(r"[\s-]+", "_", _BRACKETED.sub("", heading).strip().lower())


class Headed(NamedTuple):
    """A table's columns: those that were asked for by their names, and the rest by heading."""

    named: dict[str, TextColumn]
    others: dict[str, TextColumn]


class _Parts(NamedTuple):
    headings: Row
    above: list[Row]  # titles, and perhaps units
    beneath: list[Row]  # rows of words, such as units
    body: Sequence[Row]


@dataclass(frozen=True)
class InputTable:
    """Rows of text, none of them empty. `place.key` names the table."""

    rows: Sequence[Row]
    place: Place
    usual_mark: str | None = None  # the decimal mark that goes with the separator
    remarks: Sequence[Row] = ()  # comments, which may hold the headings or the units

    @cached_property
    def mark(self) -> str | None:
        """The decimal mark, where the cells or else the separator show it. A title shows none."""
        cells = (cell for row in dropwhile(_is_words, self.rows) for cell in row.cells)
        return numbers.decimal_mark(cells) or self.usual_mark

    def at(self, row: Row) -> Place:
        return self.place.on(row.line)

    def numbers(self, row: Row) -> Array:
        place = self.place.on(row.line)
        return np.array([numbers.number(cell, place, self.mark) for cell in row.cells])

    def body(self) -> Sequence[Row]:
        """The rows from the first one of numbers on, past any title, headings and units."""
        first = next((i for i, row in enumerate(self.rows) if row.is_numeric), None)
        if first is None:
            raise self.place.error("the table has no rows of numbers. Add them.")
        return self.rows[first:]

    def length_factor(self, units: Units) -> float:
        """For a table of lengths without headings: the size of the unit that its top states."""
        first = self.body()[0].line
        sizes: dict[float, Row] = {}
        for row in takewhile(lambda row: row.line < first, self.rows):
            stated = _IN_A_TITLE.findall(" ".join(row.cells))
            stated += [unit for unit in map(_unit_of, row.cells) if is_unit(unit)]
            stated += row.cells if all(map(is_unit, row.cells)) else []
            place = self.place.on(row.line)
            if not all(is_own(unit, units) for unit in stated):
                sizes |= {factor(unit, LENGTH, units, place): row for unit in stated}
        if len(sizes) > 1:
            message = "the table's lengths are in several units. Give them all in one."
            raise self.at([*sizes.values()][-1]).error(message)
        return next(iter(sizes), 1.0)

    def headed(
        self,
        names: Collection[str],
        units: Units,
        naming: Callable[[str], str] = heading_name,
        any_others: bool = False,
    ) -> Headed:
        """The columns under a row of headings, which `naming` turns into `names`.

        Other columns may hold text or row numbers; and with `any_others`, anything.
        """
        parts = self._parts(names, naming)
        top, found = parts.headings, [naming(cell) for cell in parts.headings.cells]
        stated = self._units(parts, [name in names for name in found], units)
        body = transposed(self._without_repeats(parts, naming), range(len(found)), self.place)
        texts = body.texts.items()
        numeric = {i: t for i, t in texts if found[i] in names or self._holds_values(top, i, t)}
        for name in (found[i] for i in numeric):
            if name not in names and not any_others:
                raise self.at(top).error(unknown("column", name, names))
            if name in names and found.count(name) > 1:
                raise self.at(top).error(f"the column {name} is given twice. Keep one.")
        body.check_widths(max(numeric) + 1, len(found), self.place)
        marks = {i: numbers.column_mark(_numbers_of(text)) for i, text in numeric.items()}
        shared = "".join(sorted(set().union(*filter(None, marks.values())), reverse=True))
        headed = Headed({}, {})
        for i, text in body.texts.items():
            kind, name = (0, found[i]) if found[i] in names else (1, top.cells[i])
            place = Place(self.place.file, body.lines[0], f"{self.place.key}, column {name}")
            mark = marks.get(i) or shared or None
            unit = stated.get(i, ("", 0))
            column = TextColumn(text, place, body.lines, top.cells[i], *unit, mark, self.usual_mark)
            headed[kind][name] = column
        return headed

    def _parts(self, names: Collection[str], naming: Callable[[str], str]) -> _Parts:
        """The headings are the row with most of the names. A comment counts only if none has."""
        width, words = len(self.rows[-1].cells) if self.rows else 0, takewhile(_is_words, self.rows)
        head = [*self.rows[:_TITLE_ROWS], *[*words][_TITLE_ROWS:]]
        for candidates in (head, self.remarks):
            rows = [_regrouped(row, width) for row in candidates]
            known = [sum(naming(cell) in names for cell in row.cells) for row in rows]
            if any(known):
                break
        else:
            self.body()
            message = f"the table has no headings. Name its columns from: {', '.join(names)}."
            raise self.at(self.rows[0]).error(message)
        top = rows[known.index(max(known))]
        above = [row for row in head if row.line < top.line]
        for row in above:
            if row.is_numeric and sum(map(numbers.is_number, row.cells)) >= max(*known, 2):
                raise self.at(row).error("these numbers are above the headings. Move them below.")
        rest = self.rows[len(above) + (candidates is head) :]
        named = [i for i, cell in enumerate(top.cells) if naming(cell) in names]
        beneath = list(takewhile(lambda row: not _is_row_of_values(row, named), rest))
        return _Parts(top, above, beneath, rest[len(beneath) :])

    def _without_repeats(self, parts: _Parts, naming: Callable[[str], str]) -> Iterator[Row]:
        """The body without the headings that stand in it again, as on a new page."""
        top = parts.headings.cells
        start, names = top[0][:1].lower(), [*map(naming, top)]
        for row in parts.body:
            if row.cells[0][:1].lower() != start or [*map(naming, row.cells)] != names:
                yield row
            elif [*map(_unit_of, row.cells)] != [*map(_unit_of, top)]:
                raise self.at(row).error("these headings have other units than the first. Use one.")

    def _holds_values(self, top: Row, index: int, text: str) -> bool:
        """Whether a column with an unknown heading holds more than text or row numbers."""
        cells = text.split("\n")
        if not any(map(_is_quantity, dict.fromkeys(cells))):
            return False
        first = int(cells[0] == "1")
        if index or any(cell != str(number) for number, cell in enumerate(cells, first)):
            return True
        if re.split(r"[_.:]", heading_name(top.cells[0]))[0] not in _COUNTERS:
            message = "is taken for row numbers, and is not read. Correct its heading, or use `row`"
            self.at(top).warn(f"the column {quoted(top.cells[0])} {message}.")
        return False

    def _units(self, parts: _Parts, named: list[bool], units: Units) -> dict[int, tuple[str, int]]:
        """Each named column's unit and its line: from the heading, or from a row of units."""
        top = parts.headings
        stated = {i: (_unit_of(c), top.line) for i, c in enumerate(top.cells) if _unit_of(c)}
        end = parts.body[0].line if parts.body else 0
        remarks = [row for row in self.remarks if top.line != row.line < end]
        prose = []
        for row in (*parts.above, *parts.beneath, *remarks):
            cells = _units_in(row, named, row in parts.beneath)
            if cells and len(cells) == len(named):
                for i, unit in ((i, unit) for i, unit in enumerate(cells) if unit and named[i]):
                    if stated.setdefault(i, (unit, row.line))[0].lower() != unit.lower():
                        message = f"{top.cells[i]} is given a second unit, {unit}. Keep one."
                        raise self.at(row).error(message)
            elif not all(is_own(unit, units) for unit in cells if is_unit(unit)):
                message = f"found {len(cells)} units for {len(named)} columns. Give each its own"
                raise self.at(row).error(f"{message}, in brackets: (kN m), or (-) for none.")
            elif not cells:
                prose.append(row)
        for row in prose if all(is_own(unit, units) for unit, _ in stated.values()) else ():
            self._check_title(row, units, row in remarks)
        return stated

    def _check_title(self, row: Row, units: Units, is_comment: bool) -> None:
        """A title such as "Lengths in mm" does not say which columns it means."""
        for unit in _IN_A_TITLE.findall(" ".join(row.cells)):
            if not is_own(unit, units):
                message = (
                    f"this line speaks of {unit}, but no column does. Put each unit in its "
                    f"heading, as in `chord (mm)`, or reword the line."
                )
                if not is_comment:
                    raise self.at(row).error(message)
                self.at(row).warn(message)


def _unit_of(heading: str) -> str:
    found = _BRACKETED.search(heading)
    return found[1].strip() if found else ""


def _units_in(row: Row, named: list[bool], is_beneath: bool) -> list[str]:
    """The cells of a row of units, without their brackets; none if it is another kind of row."""
    if is_beneath and any(map(_unit_of, row.cells)) and len(row.cells) == len(named):
        return [_unit_of(cell) or (cell if is_unit(cell) else "") for cell in row.cells]
    cells = [cell.strip("()[] ") for cell in row.cells]
    filled = [cell for cell in cells if cell.strip("-")]
    known = sum(map(is_unit, filled))
    if is_beneath and not known:
        known = sum(map(is_any_unit, filled))
    if not known or (2 * known if is_beneath or len(cells) == len(named) else known) < len(filled):
        return []
    padding = len(named) - len(cells) if "" in cells or not any(named[len(cells) :]) else 0
    return cells + [""] * padding


def _regrouped(row: Row, width: int) -> Row:
    """Headings of several words in a table that spaces divide, each up to its bracketed unit.

    HAWC2 puts the count of rows before the first, or a column's number after each.
    """
    if len(row.cells) == width:
        return row
    groups = _UP_TO_A_UNIT.findall(" ".join(row.cells))
    cells = [group.lstrip("0123456789,; \t").strip() for group in groups]
    return Row(row.line, cells) if len(cells) == width > 1 else row


def _is_words(row: Row) -> bool:
    return not row.is_numeric


def _is_row_of_values(row: Row, named: list[int]) -> bool:
    """Whether a row below the headings is one of values, however damaged, and not of units."""
    cells = [row.cells[i] for i in named if i < len(row.cells)]
    damaged = sum(bool(_NO_VALUE.match(cell)) for cell in cells)
    return any(map(numbers.is_number, row.cells)) or 2 * damaged > len(named)


def _is_quantity(cell: str) -> bool:
    """Whether a cell is a number, alone or with a unit."""
    text, unit = split_unit(cell)
    return numbers.is_number(text) and (not unit or is_unit(unit))


def _numbers_of(text: str) -> str:
    """A column's text, without any units."""
    if not re.search("[^-+.,\\deE\\n]", text):
        return text
    return "\n".join(split_unit(cell)[0] for cell in text.split("\n"))


def parse_table(
    text: str, place: Place, first_line: int = 1, most_rows: int = limits.STATIONS
) -> InputTable:
    """The table in a text block or a file. `#` begins a comment."""
    rows, remarks, separator = split_rows(text, place, first_line, most_rows)
    return InputTable(rows, place, "," if separator == ";" else None, remarks)
