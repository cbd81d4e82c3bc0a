"""A column of a table or a list: as text, and as numbers in the deck's units."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.cells import Row
from bladecli.formats.syntax.units import Quantity, factor, split_unit
from bladecli.messages import quoted
from bladecli.model import Units, limits
from bladecli.numerics import Array

_BATCH = 200_000  # cells that are held apart at a time


class InputColumn(NamedTuple):
    """A column's numbers, and the line of each."""

    values: Array
    place: Place
    lines: Sequence[int]
    ambiguity: str = ""  # as in a `NumberList`
    whole: float | None = None
    unit: str = ""  # that which the input stated, from which the values have been converted

    def error(self, index: int, message: str) -> InputError:
        return self.place.on(self.lines[index]).error(message)

    def converted(
        self, unit: str, quantity: Quantity | None, units: Units, place: Place
    ) -> InputColumn:
        """From the `unit` that is stated at `place`, if any is."""
        if not unit:
            return self
        size = factor(unit, quantity, units, place)
        values, whole = _scaled(self.values, size), self.whole and self.whole * size
        if np.abs(values).max(initial=0) > limits.MAGNITUDE:
            raise place.error("this is out of range: sizes run up to 1e30. Check the unit.")
        return self._replace(values=values, whole=whole, unit=unit)


def _scaled(values: Array, size: float) -> Array:
    """Millimetres are divided by 1000, so that 260 mm is the very number that 0.26 m is."""
    return values / round(1 / size) if 1 / size == round(1 / size) else values * size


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
        if not self.mark and mark and "," in self.text:
            self._warn_of_mark(cells)
        values = numbers.plain_numbers(self.text, mark)
        if values is not None:
            column = InputColumn(values, self.place, self.lines)
        else:
            places = (self.place.on(line) for line in self.lines)
            column = measured(cells, places, mark, quantity, units)._replace(place=self.place)
        if column.unit:  # the cells' own units say more than the heading's
            return column
        return column.converted(self.unit, quantity, units, self.place.on(self.unit_line))

    def _warn_of_mark(self, cells: list[str]) -> None:
        if cell := next(filter(numbers.needs_mark, cells), None):
            self.place.on(self.lines[cells.index(cell)]).warn(
                f"{quoted(cell)} is read with a decimal comma, as is usual between "
                "semicolons. If the comma separates thousands, remove it."
            )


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
                raise place.on(row.line).error(
                    f"the row has {len(row.cells)} values, but there are {most} "
                    "headings. Give one value under each."
                )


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
