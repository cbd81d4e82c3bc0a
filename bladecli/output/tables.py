"""The one table formatter. It prints only stable digits, so the bytes are the same everywhere.

Values by station may also go across the page, as the 1978 terminal sessions print them.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from bladecli.errors import SolutionError
from bladecli.model import Units
from bladecli.numerics import Array, snap
from .blocks import WIDTH, Block, Table, TableCells

NOT_FINITE = "a result is not finite. Check the deck for a value of the wrong size."
EACH = {"each": True}  # a format for `record_columns`
Record: TypeAlias = dict[str, Any]  # an object of JSON, or a row of CSV
_GAP = "  "
_LEAST_WIDTH = 9  # of a cell in a row that goes across
_GUARD = 4  # digits past the last printed one that are rounded off first, to settle ties


class Column(NamedTuple):
    """Numbers or text under a heading, which may have several lines. None is left blank.

    Numbers get `digits` significant digits of the column's largest, so round-off prints as 0.
    """

    heading: str
    values: Iterable[Any]
    digits: int = 5
    decimals: int | None = None  # this many decimals instead, for a quantity of a known size
    each: bool = False  # each number gets `digits` of its own: for those that hold no round-off
    scale: float = 0.0  # the size of the column's peers, where it may hold only round-off


def fixed(value: float, decimals: int) -> str:
    """A number with this many decimals, and never a negative zero."""
    if not math.isfinite(value):
        raise SolutionError(NOT_FINITE)
    return f"{round(round(float(value), decimals + _GUARD), decimals) + 0.0:.{max(decimals, 0)}f}"


def figure(value: float, digits: int = 5, scale: float = 0.0) -> str:
    """A number to `digits` significant digits of itself, or of `scale` if that is larger."""
    return _at_power(value, digits, _power(max(abs(value), scale), digits))


def listed(values: Sequence[float]) -> str:
    """A few inputs in full, or the range of many."""
    if len(values) > 10:
        return f"{len(values)} VALUES FROM {plain(min(values))} TO {plain(max(values))}"
    return ", ".join(map(plain, values))


def plain(value: float) -> str:
    """An input as its author would write it: up to seven digits, with no trailing zeros."""
    mantissa, mark, exponent = figure(value, 7).partition("E")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent


def value_range(values: Sequence[float], digits: int) -> str:
    return " TO ".join(dict.fromkeys(figure(end(values), digits) for end in (min, max)))


def _power(size: float, digits: int) -> int:
    if not size or not math.isfinite(size):
        return 0
    return int(f"{size * (1 + 1e-11):.{digits - 1}e}".partition("e")[2])


def _at_power(value: float, digits: int, power: int) -> str:
    if -4 <= power < max(digits, 6):
        return fixed(value, max(digits - 1 - power, 0))
    return f"{fixed(value / 10.0**power, digits - 1)}E{power:+03d}"


def cells(column: Column) -> list[str]:
    """The column's values as text, unpadded."""
    values = _listed(column.values)
    largest = max((abs(v) for v in values if isinstance(v, float)), default=0.0)
    power = _power(max(largest, column.scale), column.digits)

    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return "" if value is None else str(value)
        if column.decimals is not None:
            return fixed(value, column.decimals)
        if column.each:
            return figure(value, column.digits, column.scale)
        return _at_power(value, column.digits, power)

    return [cell(value) for value in values]


def table(*given: Column) -> list[Block]:
    """Lines of fixed columns: text to the left, numbers to the right on their decimal points."""
    depth = max(column.heading.count("\n") + 1 if column.heading else 0 for column in given)
    columns = [column._replace(values=_listed(column.values)) for column in given]
    bodies = [cells(column) for column in columns]
    padded = [_padded(column, body, depth) for column, body in zip(columns, bodies, strict=True)]
    lines = [_GAP.join(row).rstrip() for row in zip(*padded, strict=True)]
    numeric = [not _is_text(column) for column in columns]
    return [Table(lines, [TableCells([column.heading for column in columns], bodies, numeric)])]


def pairs(rows: Iterable[tuple[str, str]]) -> list[Block]:
    """Labelled values, one to a line, with the values in a column."""
    labels, values = zip(*rows, strict=True)
    return table(Column("", labels), Column("", values))


def picked(record: object, names: str = "", **renamed: str) -> Record:
    """These attributes under their own names, and others, such as `a.b`, under new ones."""
    paths = {name: name for name in names.split()} | renamed
    return {key: attrgetter(path)(record) for key, path in paths.items()}


def record_columns(rows: Sequence[Record], names: str, **formats: Record) -> list[Column]:
    """These keys of the rows. `formats` holds the fields of any column that needs some."""
    return [Column(n, [row.get(n) for row in rows], **formats.get(n, {})) for n in names.split()]


def _listed(values: Iterable[Any]) -> list[Any]:
    return list(values.tolist() if isinstance(values, np.ndarray) else values)


def _is_text(column: Column) -> bool:
    return all(value is None or isinstance(value, str) for value in column.values)


def _padded(column: Column, body: list[str], depth: int) -> list[str]:
    heading = (column.heading.split("\n") + [""] * depth)[:depth]
    is_text = _is_text(column)
    if column.each and not is_text:
        tails = [len(cell) - len(cell.partition(".")[0]) for cell in body]
        longest = max(tails)
        body = [cell + " " * (longest - tail) for cell, tail in zip(body, tails, strict=True)]
    width = max(map(len, heading + body), default=0)
    return [(cell.ljust if is_text else cell.rjust)(width) for cell in heading + body]


def across(*rows: Column) -> list[Block]:
    """Each column as a row, after its heading. Long rows go on below, keeping together."""
    texts = [cells(row) for row in rows]
    margin = max(len(row.heading) for row in rows)
    width = max(_LEAST_WIDTH, 1 + max(len(cell) for text in texts for cell in text))
    longest, fitting = max(map(len, texts)), max((WIDTH + 5 - margin) // width, 1)
    count = longest if longest <= fitting else min(fitting, 10)
    lines: list[str] = []
    for first in range(0, longest, count):
        lines += [""] if first and len(rows) > 1 else []
        for row, text in zip(rows, texts, strict=True):
            shown = "".join(cell.rjust(width) for cell in text[first : first + count])
            lines.append(row.heading.ljust(margin) + shown)
    return [Table(lines, _as_tables([row.heading.strip() for row in rows], texts, count))]


def _as_tables(headings: list[str], texts: list[list[str]], count: int) -> list[TableCells]:
    """Rows that all have headings become columns. Others stay rows, `count` cells at a time."""
    longest = max(map(len, texts))
    rows = [text + [""] * (longest - len(text)) for text in texts]
    if all(headings) and len(rows) > 1:
        return [TableCells(headings, rows, [True] * len(rows))]
    columns = list(zip(*rows, strict=True))
    labels = [tuple(headings)] if any(headings) else []
    parts = (labels + columns[first : first + count] for first in range(0, longest, count))
    return [TableCells([""] * len(part), part, [True] * len(part)) for part in parts]


def titled(title: str, row: Column) -> list[Block]:
    return ["", title, *across(row)]


def sizes(values: Array, heading: str = "") -> Column:
    """A row of quantities that may fall by powers of ten toward the tip: four digits of each."""
    return Column(heading, values, 4, each=True, scale=1e-9 * float(np.abs(values).max()))


class StiffnessUnit(NamedTuple):
    """The power of ten by which stiffnesses are divided, 1E7 in the 1978 run."""

    power: int
    units: Units

    @classmethod
    def of(cls, stiffness: Array, units: Units) -> StiffnessUnit:
        """The power that gives the greatest sum of flap and lag stiffness two whole digits."""
        greatest = float((stiffness[:, 0, 0] + stiffness[:, 1, 1]).max())
        return cls(math.floor(math.log10(greatest) + 1e-9) - 1, units)

    @property
    def divisor(self) -> str:
        return f"/1E{self.power}" if self.power else ""

    def __str__(self) -> str:
        return f"{self.units.stiffness} {self.divisor}".strip()

    def row(self, values: Array, heading: str = "") -> Column:
        return sizes(values / 10.0**self.power, heading)

    def rotated(self, stiffness: Array) -> dict[str, Column]:
        """IXX resists flap and IYY lag. A flap-only blade has only the first."""
        flap, lag = stiffness[:, 0, 0], stiffness[:, 1, 1]
        if not lag.any():
            return {"IXX": self.row(flap)}
        cross = snap(stiffness[:, 0, 1], flap + lag)
        return {"IXX": self.row(flap), "IYY": self.row(lag), "IXY": self.row(cross)}


class PrintedUnit(NamedTuple):
    name: str
    size: float  # in the deck's consistent units


def line_mass(mass: Array, units: Units) -> tuple[Array, str]:
    """As a handbook gives it: pounds of weight to the inch, or kilograms to the metre."""
    if units.name == "ips":
        return mass * units.gravity, "POUNDS PER INCH"
    return mass, "KILOGRAMS PER METRE"


def printed_units(units: Units, largest: float) -> tuple[PrintedUnit, ...]:
    """Of force, moment and power, by the largest of the last two. A horsepower is 6600 in lb/s."""
    if units.name == "ips":
        return PrintedUnit("lb", 1.0), PrintedUnit("lb in", 1.0), PrintedUnit("hp", 6600.0)
    prefix, size = ("k", 1e3) if largest >= 1e5 else ("", 1.0)
    return tuple(PrintedUnit(prefix + name, size) for name in ("N", "N m", "W"))
