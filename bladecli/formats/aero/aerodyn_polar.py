"""AeroDyn's airfoil files: those of version 15, with labelled lines, and those of version 13.

Either may hold several tables, for Reynolds numbers or for the settings of a flap.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.aero.polar_rows import PolarReading, checked_polar, is_least_pressure
from bladecli.formats.aero.polar_table import column_name
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.syntax.columns import InputColumn
from bladecli.formats.syntax.source import Source
from bladecli.model.aero import Polar
from bladecli.numerics.arrays import distinct

_COUNT = re.compile(r"(?im)^[ \t;,]*[^\s!]+[ \t,;]+NumAlf\b")
_TABLES_OF_13 = re.compile(r"(?im)^[ \t;,]*\d+[ \t,;]+number of (airfoil )?tables")
_COLUMNS = ("alpha", "cl", "cd", "cm")
FIRST_TABLE, BY_REYNOLDS, BY_SETTING = 1, 2, 3  # the values of AeroDyn's AFTabMod


class PolarLayout(NamedTuple):
    """What an AeroDyn main file says of its airfoil files."""

    columns: Mapping[str, int]  # each counted from 0
    tables: int  # its AFTabMod


def is_aerodyn_polar(source: Source) -> bool:
    return bool(_COUNT.search(source.text) or _TABLES_OF_13.search(source.text))


def read_aerodyn_polar(
    source: Source, name: str, layout: PolarLayout | None = None
) -> PolarReading:
    """The polar that AeroDyn would run with: a flap's tables are taken at a setting of zero."""
    file = Lines(source)
    starts = file.each("NumAlf")
    if not starts:
        if layout is None and _TABLES_OF_13.search(source.text):
            return _version_13(file, name)
        message = "NumAlf is missing, so this is no airfoil file of AeroDyn 15. Check its name."
        raise InputError(message, source.place())
    count = file.find("NumTabs")
    starts = starts[: 1 if count is None else file.count_at(count, "NumTabs", 1)]
    if len(starts) == 1 or (layout and layout.tables == FIRST_TABLE):
        return _table(file, starts[0], name, layout)
    labels = (file.each("UserProp") or file.each("Ctrl"))[: len(starts)]
    settings = [file.number_at(index, "UserProp") for index in labels]
    if (layout and layout.tables == BY_REYNOLDS) or len(set(settings)) < len(starts):
        return _first(_table(file, starts[0], name, layout), len(starts), file.place(starts[0]))
    return _at_zero([_table(file, at, name, layout) for at in starts], settings)


def _table(file: Lines, at: int, name: str, layout: PolarLayout | None) -> PolarReading:
    """The one whose count of rows is on line `at`."""
    count, width = file.count_at(at, "NumAlf", 1), max(file.leading_numbers(at + 1), 3)
    stated = layout.columns if layout else _headed_columns(file, at, width)
    where = stated or dict(zip(_COLUMNS, range(width), strict=False))
    names = [f"column {i + 1}" for i in range(max(width, max(where.values()) + 1))]
    table = file.table(at + 1, count, names, "NumAlf")
    columns = {key: table[names[i]] for key, i in where.items()}
    if not stated and "cm" in columns and is_least_pressure(columns["cm"].values):
        del columns["cm"]
    reading = _polar(name, columns, file.source.place())
    if file.leading_numbers(at + 1 + count) >= 3:
        message = f"more than {count} rows follow, and the rest are not read. Check the count."
        reading = reading.warned(file.place(at, "NumAlf"), message)
    return reading


def _headed_columns(file: Lines, at: int, width: int) -> dict[str, int]:
    """The columns by the comment above the rows, if it names them."""
    below = file.numbers[at + 1] - 1 if at + 1 < len(file.numbers) else 0
    for comment in file.source.text.split("\n")[file.numbers[at] : below]:
        words = re.findall(r"[^\s,;!#%]+", re.sub(r"[(\[].*?[)\]]", " ", comment))
        names = [column_name(word) for word in words[:width]]
        if set(_COLUMNS[:3]) <= set(names):
            return {key: names.index(key) for key in _COLUMNS if key in names}
    return {}


def _polar(name: str, columns: dict[str, InputColumn], place: Place) -> PolarReading:
    """A single row holds at every angle, as for a round root."""
    angles = columns["alpha"]
    if len(angles.values) == 1:
        lines = [angles.lines[0]] * 2
        columns = {k: InputColumn(c.values.repeat(2), c.place, lines) for k, c in columns.items()}
        columns["alpha"] = InputColumn(np.array([-180.0, 180.0]), angles.place, lines)
    reading = checked_polar(name, columns, place)
    if (falls := np.diff(angles.values) < 0).any():
        place = angles.place._replace(line=angles.lines[int(falls.argmax()) + 1])
        return reading.warned(place, "the angles fall here, and are sorted. Check for a slip.")
    return reading


def _first(reading: PolarReading, count: int, place: Place) -> PolarReading:
    message = f"the first of these {count} tables is used, whatever the Reynolds number."
    return reading.warned(place, message) if count > 1 else reading


def _at_zero(tables: Sequence[PolarReading], settings: Sequence[float]) -> PolarReading:
    """Linear between the two settings on either side of zero, or else the nearest table."""
    order = sorted(range(len(settings)), key=settings.__getitem__)
    place = float(np.interp(0.0, np.take(settings, order), np.arange(len(order))))
    below, above = (tables[order[int(end(place))]] for end in (np.floor, np.ceil))
    if below is above:
        return below
    alpha, weight = distinct(np.append(below.polar.alpha, above.polar.alpha)), place % 1
    cl, cd, cm = (
        None
        if low is None or high is None
        else (1 - weight) * np.interp(alpha, below.polar.alpha, low)
        + weight * np.interp(alpha, above.polar.alpha, high)
        for low, high in ((getattr(below.polar, k), getattr(above.polar, k)) for k in _COLUMNS[1:])
    )
    assert cl is not None and cd is not None
    return PolarReading(Polar(below.polar.name, alpha, cl, cd, cm), below.warnings + above.warnings)


def _version_13(file: Lines, name: str) -> PolarReading:
    """Lines of a value and its description, and then rows of numbers alone.

    Several tables follow one another, each with such lines, or else stand side by side.
    """
    at = next(i for i, text in enumerate(file.texts) if _TABLES_OF_13.match(text))
    count, place = file.count_at(at, "the number of tables", 1), file.source.place()
    runs = groupby(range(at + 1, len(file.texts)), lambda index: _is_row(file, index))
    blocks = [list(rows) for is_row, rows in runs if is_row]
    if len(blocks) not in (1, count):
        message = f"found {len(blocks)} runs of rows for {count} tables. Check the rows near here."
        raise InputError(message, file.place(blocks[0][-1] + 1 if blocks else at))
    tables = [one for rows in blocks for one in _side_by_side(file, rows, count // len(blocks))]
    readings = [_polar(name, columns, place) for columns in tables]
    if len(blocks) == 1:  # the line below the count gives each table's parameter
        labels = [float(cell) for cell in file.cells(at + 1)[: file.leading_numbers(at + 1)]]
    else:
        lines = (i for i, text in enumerate(file.texts) if "control setting" in text.lower())
        labels = [file.number_at(index, "the control setting") for index in lines]
    if len(set(labels)) == count > 1 and min(labels) <= 0:  # no Reynolds number is so low
        return _at_zero(readings, labels)
    return _first(readings[0], count, file.place(at))


def _is_row(file: Lines, index: int) -> bool:
    return 3 <= file.leading_numbers(index) == len(file.cells(index))


def _side_by_side(file: Lines, rows: list[int], count: int) -> list[dict[str, InputColumn]]:
    """One column of angles, and then cl, cd and perhaps cm for each of `count` tables."""
    width = file.leading_numbers(rows[0])
    each, rest = divmod(width - 1, count)
    if rest or each < 2:
        message = f"found {width} columns for {count} tables. Give alpha, then cl and cd for each."
        raise InputError(message, file.place(rows[0]))
    names = [f"column {i + 1}" for i in range(width)]
    alpha, *columns = file.table(rows[0], len(rows), names, "").values()
    return [
        dict(zip(_COLUMNS, [alpha, *columns[first : first + each]], strict=False))
        for first in range(0, len(columns), each)
    ]
