"""The polars that a deck names, each read by its content: a table, or AeroDyn 13's or 15's file.

Either may hold several tables, for Reynolds numbers or for the settings of a flap.
"""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place, unknown
from bladecli.formats.foreign.lines import Lines, twice
from bladecli.formats.syntax import Columns, Entry, Source, numbers
from bladecli.model import Polar, limits
from bladecli.numerics import Array, distinct, first_true
from .polar_table import (
    by_reynolds,
    checked_polar,
    column_name,
    is_least_pressure,
    polar_table,
    read_polar_table,
)

_COUNT = re.compile(r"(?im)^[ \t;,]*[^\s!]+[ \t,;]+NumAlf\b")
_TABLES_OF_13 = re.compile(r"(?im)^[ \t;,]*\d+[ \t,;]+number of (airfoil )?tables")
# As XFOIL, XFLR5, airfoil plotters and QBlade state it.
_REYNOLDS = re.compile(
    r"(?i)(?:\bRe *=|\bReynolds(?: number)?)[\s,;=:]*(\d[\d.]*(?:,\d{3})*(?: ?e ?[-+]?\d+)?)"
)
_HEADER = 5000  # characters
_COLUMNS = ("alpha", "cl", "cd", "cm")
FIRST_TABLE, BY_REYNOLDS, BY_SETTING = 1, 2, 3  # the values of AeroDyn's AFTabMod
# The count of sets; that of the first set's polars; then a polar's number, rows and thickness.
_HAWC2_PC = re.compile(
    r"\s*\d+(?:[ \t]+[^\d\s].*)?\s*\n\s*\d+(?:[ \t]+[^\d\s].*)?\s*\n\s*1\s+\d+\s+[\d.]+"
)


class PolarLayout(NamedTuple):
    """What an AeroDyn main file says of its airfoil files."""

    columns: Mapping[str, int]  # each counted from 0
    tables: int  # its AFTabMod


def read_aerodyn_polar(source: Source, name: str, layout: PolarLayout | None = None) -> Polar:
    """The polar that AeroDyn would run with: a flap's tables are taken at a setting of zero."""
    file = Lines(source)
    starts = file.each("NumAlf")
    if not starts:
        if layout is None and _TABLES_OF_13.search(source.text):
            return _version_13(file, name)
        message = "NumAlf is missing, so this is no airfoil file of AeroDyn 15. Check its name."
        raise source.place().error(message)
    count = file.find("NumTabs")
    starts = starts[: 1 if count is None else file.count_at(count, "NumTabs", 1)]
    if len(starts) == 1 or (layout and layout.tables == FIRST_TABLE):
        stated = [file.number_at(index, "Re") for index in file.each("Re")[:1] if not layout]
        return _table(file, starts[0], name, layout)._replace(reynolds=1e6 * sum(stated))
    labels = (file.each("UserProp") or file.each("Ctrl"))[: len(starts)]
    settings = [file.number_at(index, "UserProp") for index in labels]
    if (layout and layout.tables == BY_REYNOLDS) or len(set(settings)) < len(starts):
        tables = [_table(file, at, name, layout) for at in starts]
        millions = [file.number_at(index, "Re") for index in file.each("Re")[: len(starts)]]
        return _in_millions(tables, millions, file.place(starts[0]))
    return _at_zero([_table(file, at, name, layout) for at in starts], settings)


def _table(file: Lines, at: int, name: str, layout: PolarLayout | None) -> Polar:
    """The one whose count of rows is on line `at`."""
    count, width = file.count_at(at, "NumAlf", 1), max(file.leading_numbers(at + 1), 3)
    stated = layout.columns if layout else _headed_columns(file, at, width)
    where = stated or dict(zip(_COLUMNS, range(width), strict=False))
    names = [f"column {i + 1}" for i in range(max(width, max(where.values()) + 1))]
    table = file.table(at + 1, count, names, "NumAlf")
    columns = {key: table[names[i]] for key, i in where.items()}
    if not stated and "cm" in columns and is_least_pressure(columns["cm"].values):
        del columns["cm"]
    if file.leading_numbers(at + 1 + count) >= 3:
        message = f"more than {count} rows follow, and the rest are not read. Check the count."
        file.place(at, "NumAlf").warn(message)
    return _polar(name, columns, file.source.place())


def _headed_columns(file: Lines, at: int, width: int) -> dict[str, int]:
    """The columns by the comment above the rows, if it names them."""
    below = file.numbers[at + 1] - 1 if at + 1 < len(file.numbers) else 0
    for comment in file.source.text.split("\n")[file.numbers[at] : below]:
        words = re.findall(r"[^\s,;!#%]+", re.sub(r"[(\[].*?[)\]]", " ", comment))
        names = [column_name(word) for word in words[:width]]
        if set(_COLUMNS[:3]) <= set(names):
            return {key: names.index(key) for key in _COLUMNS if key in names}
    return {}


def _polar(name: str, columns: Columns, place: Place) -> Polar:
    """A single row holds at every angle, as for a round root."""
    angles = columns["alpha"]
    if len(angles.values) == 1:
        columns = twice(columns, "alpha", -180, 180)
    if (i := first_true(np.diff(angles.values) < 0)) is not None:
        angles.at(i + 1).warn("the angles fall here, and are sorted. Check for a slip.")
    return checked_polar(name, columns, place)


def _in_millions(tables: Sequence[Polar], millions: Sequence[float], place: Place) -> Polar:
    """An airfoil file's tables. A number over 1000 is no longer in millions."""
    if len(set(millions)) != len(tables) or len(millions) > len(tables) or min(millions) < 1e-4:
        said = f"the first of these {len(tables)} tables is used, since they do not each state"
        place.warn(f"{said} a Reynolds number of their own.")
        return tables[0]
    each = zip(tables, millions, strict=True)
    return by_reynolds([p._replace(reynolds=n if n > 1000 else 1e6 * n) for p, n in each], place)


def _at_zero(tables: Sequence[Polar], settings: Sequence[float]) -> Polar:
    """Linear between the two settings on either side of zero, or else the nearest table."""
    order = sorted(range(len(settings)), key=settings.__getitem__)
    place = float(np.interp(0.0, np.take(settings, order), np.arange(len(order))))
    below, above = (tables[order[int(end(place))]] for end in (np.floor, np.ceil))
    alpha = distinct(np.append(below.alpha, above.alpha))

    def blended(name: str) -> Array:
        low, high = (np.interp(alpha, end.alpha, getattr(end, name)) for end in (below, above))
        return np.asarray(low + place % 1 * (high - low))

    cm = None if below.cm is None or above.cm is None else blended("cm")
    return Polar(below.name, alpha, blended("cl"), blended("cd"), cm)


def _version_13(file: Lines, name: str) -> Polar:
    """Lines of a value and its description, and then rows of numbers alone.

    Several tables follow one another, each with such lines, or else stand side by side.
    """
    at = next(i for i, text in enumerate(file.texts) if _TABLES_OF_13.match(text))
    count, place = file.count_at(at, "the number of tables", 1), file.source.place()
    runs = groupby(range(at + 1, len(file.texts)), lambda index: _is_row(file, index))
    blocks = [list(rows) for is_row, rows in runs if is_row]
    if len(blocks) not in (1, count):
        message = f"found {len(blocks)} runs of rows for {count} tables. Check the rows near here."
        raise file.place(blocks[0][-1] + 1 if blocks else at).error(message)
    tables = [one for rows in blocks for one in _side_by_side(file, rows, count // len(blocks))]
    readings = [_polar(name, columns, place) for columns in tables]
    if len(blocks) == 1:  # the line below the count gives each table's parameter
        labels = [float(cell) for cell in file.cells(at + 1)[: file.leading_numbers(at + 1)]]
    else:
        lines = (i for i, text in enumerate(file.texts) if "control setting" in text.lower())
        labels = [file.number_at(index, "the control setting") for index in lines]
    if len(set(labels)) == count > 1 and min(labels) <= 0:  # no Reynolds number is so low
        return _at_zero(readings, labels)
    if len(blocks) > 1:
        lines = (i for i, text in enumerate(file.texts) if re.search(r"(?i)\d\s+reynolds", text))
        labels = [file.number_at(index, "the Reynolds number") for index in lines if index > at]
    return readings[0] if count == 1 else _in_millions(readings, labels, file.place(at))


def _is_row(file: Lines, index: int) -> bool:
    return 3 <= file.leading_numbers(index) == len(file.cells(index))


def _side_by_side(file: Lines, rows: list[int], count: int) -> list[Columns]:
    """One column of angles, and then cl, cd and perhaps cm for each of `count` tables."""
    width = file.leading_numbers(rows[0])
    each, rest = divmod(width - 1, count)
    if rest or each < 2:
        message = f"found {width} columns for {count} tables. Give alpha, then cl and cd for each."
        raise file.place(rows[0]).error(message)
    names = [f"column {i + 1}" for i in range(width)]
    alpha, *columns = file.table(rows[0], len(rows), names, "").values()
    return [
        dict(zip(_COLUMNS, [alpha, *columns[first : first + each]], strict=False))
        for first in range(0, len(columns), each)
    ]


def read_polars(names: list[Entry], key: Entry, stations: int, data: Entry) -> tuple[Polar, ...]:
    """One polar, or one for each station. `data` is the deck's own block.

    A list of any other length is one airfoil at several Reynolds numbers, if its files state them.
    """
    if not names:
        raise key.error("this is missing. Give a polar's file, or one for each station.")
    entries = {_identity(name): name for name in reversed(names)}
    key.place.limit(len(entries), limits.POLARS, "polars")
    read = {identity: _airfoil(name, data) for identity, name in entries.items()}
    polars = tuple(read[_identity(name)] for name in names)
    if len(polars) != stations and len({p.reynolds for p in polars} - {0.0}) == len(polars):
        return (by_reynolds([table for polar in polars for table in polar.tables], key.place),)
    key.place.one_or_each(len(names), "polars", stations, "radii")
    return polars


def _airfoil(entry: Entry, data: Entry) -> Polar:
    """A polar; a list of them that state their Reynolds numbers; or each under its number."""
    if entry.is_mapping:
        named = entry.named().items()
        stated = [(_read(one, data), numbers.number(text, one.place)) for text, one in named]
        tables = [polar._replace(reynolds=number, higher=()) for polar, number in stated]
    elif entry.is_list and not is_table(entry):
        tables = [table for one in entry.items() for table in _read(one, data).tables]
    else:
        return _read(entry, data)
    return by_reynolds(tables, entry.place)


def _identity(name: Entry) -> str:
    return name.node.value if isinstance(name.node.value, str) else name.key


def _read(entry: Entry, data: Entry) -> Polar:
    """From a name under `data`, a table that is written in place, or a file."""
    name, text = entry.key, entry.node.value
    if isinstance(text, str) and data[text.strip()]:
        name, entry = text.strip(), data[text.strip()]
        text = entry.node.value
    if entry.is_list:
        return read_polar_table(entry.table(), name)
    if not isinstance(text, str):
        raise entry.error("expected a polar: a file, a name under `data`, or a table.")
    if "\n" in text.strip() or entry.node.block:
        source = Source(entry.node.file, "\n" * (entry.node.line + entry.node.block - 1) + text)
    else:
        source = _file(entry, data)
        name = os.path.basename(source.name)
    if _HAWC2_PC.match(source.text):
        raise source.place().error(
            "this is a HAWC2 pc file, which holds a set of polars by thickness. Save each polar as "
            "a file of its own, with the columns alpha, cl, cd and cm."
        )
    if _COUNT.search(source.text) or _TABLES_OF_13.search(source.text):  # AeroDyn 15 or 13
        return read_aerodyn_polar(source, name)
    polar = read_polar_table(polar_table(source, entry.key), name)
    stated = _REYNOLDS.search(source.text[:_HEADER])
    number = re.sub(r"[ ,]", "", stated[1]) if stated else ""
    return polar._replace(reynolds=float(number) if numbers.is_number(number) else 0.0)


def _file(entry: Entry, data: Entry) -> Source:
    try:
        return entry.source()
    except InputError:
        if not data or any(mark in entry.text() for mark in "./\\"):
            raise
    raise entry.error(unknown("polar", entry.text(), list(data.named())))


def is_table(entry: Entry) -> bool:
    """Whether this is a list of rows of numbers, and not of names or of further tables."""
    cells = (cell.node.value for row in entry.items() if row.is_list for cell in row.items())
    return any(
        isinstance(cell, str) and re.match(r"[-+.\d]+([eE][-+]?\d+)?([\s,;]|$)", cell)
        for cell in cells
    )
