"""A table's text as rows of cells, and its columns as numbers in the deck's units.

A line is split only when its row is asked for, so a million of them take little memory.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, zip_longest
from typing import NamedTuple, TypeAlias, overload

import numpy as np

from bladecli.errors import Place, quoted
from bladecli.model import Units, limits
from bladecli.numerics import Array, first_true
from . import numbers
from .units import Quantity, factor, split_unit

# What a spreadsheet shows in place of a value, in English and in other languages.
ERROR_VALUE = r"#(?:[\u00a1\u00bf]?[A-Z\u0410-\u042f/]+[!?0A]|(?:NV|N/[BD]|\u041d/\u0414)\b)"
_TOO_NARROW = r"###+(?:[\s,;]+[-+.\d][-+.,;\s\deE#]*$|[,;\t][-+.]?\d)"
_COMMENT = re.compile(rf"(^|\s)(?!{ERROR_VALUE}|{_TOO_NARROW})#.*")
_HEADINGS = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]")
_MOST_REMARKS = 50


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_numeric(self) -> bool:
        """Whether it is a row of numbers, perhaps with a name before them or words after."""
        mostly = 2 * sum(map(numbers.is_number, self.cells)) >= len(self.cells) > 0
        return mostly and (numbers.is_number(self.cells[0]) or len(self.cells) > 2)


class Rows(Sequence[Row]):
    """Lines of text with their numbers, and the function that splits one."""

    def __init__(self, lines: list[int], texts: list[str], split: Callable[[str], list[str]]):
        self._lines, self._texts, self._split = lines, texts, split

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[Row]:
        return map(Row, self._lines, map(self._split, self._texts))

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> Rows: ...

    def __getitem__(self, index: int | slice) -> Row | Rows:
        if isinstance(index, slice):
            return Rows(self._lines[index], self._texts[index], self._split)
        return Row(self._lines[index], self._split(self._texts[index]))


class SplitText(NamedTuple):
    rows: Rows  # those that hold anything, without the columns that hold nothing
    remarks: list[Row]  # the first lines that are wholly comment, without their `#`
    separator: str | None  # None is white space


def split_rows(text: str, place: Place, first_line: int, most_rows: int) -> SplitText:
    """The rows of a text. It may have some titles beside its `most_rows`."""
    lines: list[int] = []
    texts: list[str] = []
    remarks: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), first_line):
        content = _COMMENT.sub("", line) if "#" in line else line
        if content.strip(' \t,;"') and not content.startswith(("sep=", "SEP=")):
            lines.append(number)
            texts.append(content)
        elif content != line and len(lines) + len(remarks) < _MOST_REMARKS:
            remarks.append((number, line.strip().lstrip("# ")))
    check_length(len(lines), most_rows, place)
    separator = _separator(texts[-500:])
    if texts and max(texts, key=len).count(separator or " ") > limits.CASES:
        raise place.error("the table has a row that is far too long. Check it.")
    split = partial(_split, separator, separator == "\t" and not _is_grid(texts))
    if separator and (empty := _empty_columns(Rows(lines, texts, split))):
        split = partial(_without_columns, empty, split)
    comments = [Row(number, _split(separator, False, line)) for number, line in remarks]
    return SplitText(Rows(lines, texts, split), [row for row in comments if row.cells], separator)


def check_length(rows: int, most_rows: int, place: Place) -> None:
    if rows > most_rows + 10:
        raise place.error(f"the table exceeds the limit of {most_rows} rows. Use fewer.")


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
    return len(words) > 1 and '"' not in line and not re.search(r",\s|\s,|,\S*,|,$|\d [a-z]", line)


def _tabs_part_every_number(lines: list[str]) -> bool:
    """Spaces between digits must be those of thousands, in rows that tabs divide alike."""
    rows = [[cell.strip() for cell in line.split("\t") if cell.strip()] for line in lines]
    spaced = [cell for row in rows for cell in row if re.search(r"\d +[-+.\d]", cell)]
    is_proved = len({len(line.split()) for line in lines}) > 1 or any(" 0" in c for c in spaced)
    alike = len(set(map(len, rows))) == 1
    return not spaced or (alike and is_proved and all(map(numbers.has_spaced_thousands, spaced)))


def _is_grid(lines: list[str]) -> bool:
    """Whether tabs divide the headings and all the rows alike, as a spreadsheet's do.

    An empty cell then keeps its place. Otherwise the tabs only line the columns up.
    """
    tabs = lines[-1].count("\t")
    first = next(i for i, line in enumerate(lines) if line.count("\t") == tabs)
    alike = all(line.count("\t") == tabs for line in lines[first:])
    return alike and not Row(0, _split("\t", True, lines[first])).is_numeric


def _split(separator: str | None, packed: bool, line: str) -> list[str]:
    """Without the empty cells at its end; and if `packed`, without any."""
    if separator is None:
        return _HEADINGS.findall(line) if "(" in line or "[" in line else line.split()
    if '"' in line or "'" in line:
        blanks = " *" if separator == "\t" else r"\s*"
        cell = rf'{blanks}("[^"]*"{blanks}|[^{separator}]*)[{separator}]'
        cells = list(map(_unquoted, re.findall(cell, line + separator)))
    else:
        cells = list(map(str.strip, line.split(separator)))
    while cells and not cells[-1]:
        cells.pop()
    return list(filter(None, cells)) if packed else cells


def _unquoted(cell: str) -> str:
    """An apostrophe that only follows a number stays: it may mean feet."""
    cell = cell.strip().strip('"').strip()
    return cell.strip("'").strip() if cell.startswith("'") else cell


def _empty_columns(rows: Rows) -> set[int]:
    """Those that are empty in the last row and in all others. A lone title counts for none."""
    empty = {i for i, cell in enumerate(rows[-1].cells) if not cell}
    for row in rows:
        if not empty:
            break
        if len(row.cells) > 1:
            empty -= {i for i, cell in enumerate(row.cells) if cell}
    return empty


def _without_columns(empty: set[int], split: Callable[[str], list[str]], line: str) -> list[str]:
    return [cell for i, cell in enumerate(split(line)) if cell or i not in empty]


_BATCH = 200_000  # cells that are held apart at a time


class InputColumn(NamedTuple):
    """A column's numbers, and the line of each."""

    values: Array
    place: Place
    lines: Sequence[int]
    ambiguity: str = ""  # as in a `NumberList`
    whole: float | None = None
    unit: str = ""  # that which the input stated, from which the values have been converted

    def at(self, index: int) -> Place:
        """The place of one value, or of the single value that stands for all."""
        return self.place.on(self.lines[index % len(self.lines)])

    def check_outward(self, strictly: bool = False) -> None:
        """Of radii."""
        radius, gaps = self.values, np.diff(self.values)
        if (i := first_true(gaps <= 0 if strictly else gaps < 0)) is not None:
            message = f"radius {radius[i + 1]:g} follows {radius[i]:g}. List them from root to tip."
            raise self.at(i + 1).error(message)

    def converted(
        self, unit: str, quantity: Quantity | None, units: Units, place: Place
    ) -> InputColumn:
        """From the `unit` that is stated at `place`, if any is."""
        if not unit:
            return self
        size = factor(unit, quantity, units, place)
        # Millimetres are divided by 1000, so that 260 mm is the very number that 0.26 m is.
        values = self.values / round(1 / size) if 1 / size % 1 == 0 else self.values * size
        if np.abs(values).max(initial=0) > limits.MAGNITUDE:
            raise place.error("this is out of range: sizes run up to 1e30. Check the unit.")
        return self._replace(values=values, whole=self.whole and self.whole * size, unit=unit)


Columns: TypeAlias = dict[str, InputColumn]  # by name


class TextColumn(NamedTuple):
    """A column's cells, as one text with a line for each: a long table's take least room so."""

    text: str
    place: Place
    lines: Sequence[int]
    heading: str = ""
    unit: str = ""  # as its heading or a row of units states it
    unit_line: int = 0
    mark: str | None = None  # the decimal mark that it proves, or else its neighbours do
    usual_mark: str | None = None  # the one that goes with the separator

    @property
    def cells(self) -> list[str]:
        return self.text.split("\n")

    def numbers(self, quantity: Quantity | None, units: Units) -> InputColumn:
        """Its values in the deck's units."""
        cells, mark = self.cells, self.mark or self.usual_mark
        is_guess = not self.mark and mark and "," in self.text
        if is_guess and (cell := next(filter(numbers.needs_mark, cells), None)):
            self.place.on(self.lines[cells.index(cell)]).warn(
                f"{quoted(cell)} is read with a decimal comma, as is usual between "
                "semicolons. If the comma separates thousands, remove it."
            )
        values = numbers.plain_numbers(self.text, mark)
        if values is not None:
            column = InputColumn(values, self.place, self.lines)
        else:
            places = (self.place.on(line) for line in self.lines)
            column = measured(cells, places, mark, quantity, units)._replace(place=self.place)
        if column.unit:  # the cells' own units say more than the heading's
            return column
        return column.converted(self.unit, quantity, units, self.place.on(self.unit_line))


def measured(
    cells: Iterable[str],
    places: Iterable[Place],
    mark: str | None,
    quantity: Quantity | None,
    units: Units | None,
) -> InputColumn:
    """Numbers that may each name a unit, as `2 mm` does. Then all but the zeros must.

    Without `units`, as in another tool's file, they are plain numbers.
    """
    values, lines, named, bare = [], [], "", None
    for cell, place in zip(cells, places, strict=True):
        text, unit = split_unit(cell) if units else (cell, "")
        value = numbers.number(text, place, mark)
        if unit and units:
            one = InputColumn(np.array([value]), place, [place.line])
            value, named = float(one.converted(unit, quantity, units, place).values[0]), unit
        elif value:
            bare = bare or (cell, place)
        values.append(value)
        lines.append(place.line)
    if named and bare:
        message = f"{quoted(bare[0])} has no unit, and others beside it have. Give it one."
        raise bare[1].error(message)
    return InputColumn(np.array(values), Place(), lines, unit=named)


class Transposed(NamedTuple):
    """Some columns of a table, each as the `text` of a `TextColumn`."""

    texts: dict[int, str]
    lines: list[int]
    shortest: Row
    longest: Row

    def check_widths(self, fewest: int, most: int, place: Place) -> None:
        for row in (self.longest, self.shortest):
            if not fewest <= len(row.cells) <= most:
                found = f"the row has {len(row.cells)} values, but there are {most} headings"
                raise place.on(row.line).error(f"{found}. Give one value under each.")


def transposed(rows: Iterable[Row], wanted: Sequence[int], place: Place) -> Transposed:
    """The `wanted` columns of these rows. A cell that a row lacks is empty."""
    pieces: dict[int, list[str]] = {index: [] for index in wanted}
    lines: list[int] = []
    extremes: list[Row] = []
    rest = iter(rows)
    while batch := list(islice(rest, 1 + _BATCH // len(extremes[0].cells) if extremes else 1)):
        at, cells = zip(*batch, strict=True)
        lines += at
        widths = list(map(len, cells))
        extremes += [batch[widths.index(width)] for width in (max(widths), min(widths))]
        columns = list(islice(zip_longest(*cells, fillvalue=""), max(wanted) + 1))
        for index, found in pieces.items():
            found.append("\n".join(columns[index] if index < len(columns) else [""] * len(batch)))
    if not lines:
        raise place.error("the table has no rows of numbers. Add them.")
    texts = {index: "\n".join(pieces.pop(index)) for index in wanted}
    shortest, longest = (pick(extremes, key=lambda row: len(row.cells)) for pick in (min, max))
    return Transposed(texts, lines, shortest, longest)
