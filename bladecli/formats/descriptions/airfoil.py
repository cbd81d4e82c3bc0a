"""An airfoil: by its name, or from a file of coordinates."""

from __future__ import annotations

import os
import re
from itertools import takewhile

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import beside
from bladecli.formats.syntax.table import Row, Table, parse_table
from bladecli.numerics.arrays import Array
from bladecli.section import airfoil
from bladecli.section.airfoil import Airfoil
from bladecli.section.chord_grid import on_one_grid
from bladecli.section.smoothing import through

_NACA = re.compile(r"naca[\s_-]*(\d{4,5})", re.ASCII)
_OTHER_BLOCK = re.compile(r"(camber|chord) line", re.IGNORECASE)
_ROUNDING = 1e-4  # of the chord: the error that printed ordinates may have
_THINNEST, _THICKEST = 0.004, 2  # the height of an outline, over its chord


def read_airfoils(items: list[Entry], count: int) -> list[Airfoil]:
    """One for all of `count` stations, or one for each."""
    if len(items) not in (1, count):
        message = (
            f"found {len(items)} airfoils for {count} radii. Give one for each, or one for all."
        )
        raise items[-1].error(message)
    known: dict[str, Airfoil] = {}
    for item in items:
        if not item:
            raise item.error("this is missing. Give a name such as naca4415, or a file's path.")
        if item.text() not in known:
            known[item.text()] = _airfoil(item)
    known = dict(zip(known, on_one_grid(list(known.values())), strict=True))
    return [known[item.text()] for item in items] * (count // len(items))


def _airfoil(entry: Entry) -> Airfoil:
    name = entry.text()
    if name.lower() in ("circle", "cylinder"):
        return airfoil.circle()
    if match := _NACA.fullmatch(name.lower()):
        return _naca(entry, match[1])
    if re.search(r"[./\\]", name) or os.path.isfile(beside(entry.node.file, name)):
        source = entry.source()
        return _from_table(parse_table(source.text, source.place(key=entry.key)))
    raise entry.error(
        f"unknown airfoil {numbers.quoted(name)}. Give a NACA four- or five-digit name such as "
        "naca4415 or naca23012, or circle, or the path of a Selig or Lednicer file."
    )


def _naca(entry: Entry, digits: str) -> Airfoil:
    if digits.endswith("00"):
        raise entry.error(
            f"NACA {digits} has no thickness. The last two digits are its percentage."
        )
    if len(digits) == 4 and digits[0] != "0" and digits[1] == "0":
        raise entry.error(f"NACA {digits} has camber but no place for it. Check the second digit.")
    if len(digits) == 5 and (digits[0] == "6" or digits[1:3] not in airfoil.FIVE_DIGIT_LINES):
        raise entry.error(
            f"unknown airfoil NACA {digits}: a five-digit name has a second digit from 1 to 5 and "
            "a third of 0, or 1 for reflex. Give a 6-series or other airfoil as a coordinate file."
        )
    points = airfoil.naca_points(digits)
    if len(_doubling_back(points)):
        raise entry.error(
            f"the outline of NACA {digits} doubles back: it is too thick for so sharp a camber. "
            "Use less of either, or move the camber aft."
        )
    return airfoil.traced(points)


def _from_table(table: Table) -> Airfoil:
    rows = _coordinate_rows(table)
    values = _coordinates(table, rows)
    # A CAD program's third column is a constant z, beside an x that runs there and back.
    one_way = (np.diff(values[:, 0]) >= 0).all() or (np.diff(values[:, 0]) <= 0).all()
    if values.shape[1] == 3 and (one_way or np.ptp(values[:, 2])):
        points, rows = _from_ordinates(table, values, rows)
    else:
        points, rows = _in_selig_order(table, values[:, 0] + 1j * values[:, 1], rows)
    front, length = points.real.min(), np.ptp(points.real)
    if len(points) < 4 or length == 0:
        raise table.error(
            rows[-1], "an outline needs four points or more, along a chord. Add them."
        )
    if abs(front) > 0.01 or abs(length - 1) > 0.01:
        points = (points - front) / length
    if points[0].real < 0.5:
        message = (
            "the outline starts at the leading edge. List it from the trailing edge over the top "
            "and back (Selig), or put the two surfaces' counts of points before it (Lednicer)."
        )
        raise table.error(rows[0], message)
    _check_outline(table, points, rows)
    _check_height(table, points, rows)
    return through(points)


def _coordinate_rows(table: Table) -> list[Row]:
    """The rows after the title, up to the camber or chord line that a plotter's export adds."""
    data = (i for i, row in enumerate(table.rows) if _is_point(row, first=i == 0))
    rows = table.rows[next(data, len(table.rows)) :]
    if not rows:
        raise InputError("the file has no coordinates. Give one x and one y a line.", table.place)
    return list(takewhile(lambda row: not _OTHER_BLOCK.match(" ".join(row.cells)), rows))


def _coordinates(table: Table, rows: list[Row]) -> Array:
    """Two numbers in every row, or three."""
    values = [table.numbers(row) for row in rows]
    if any(len(found) == 2 for found in values) and not any(found[2:].any() for found in values):
        values = [found[:2] for found in values]
    width = 3 if 2 * sum(len(found) == 3 for found in values) > len(rows) else 2
    for row, found in zip(rows, values, strict=True):
        if len(found) != width:
            cure = "Give x and y on every line, or x and the upper and the lower y on every line."
            raise table.error(row, f"the line has {len(found)} values. {cure}")
    return np.array(values)


def _from_ordinates(table: Table, values: Array, rows: list[Row]) -> tuple[Array, list[Row]]:
    """Rows of x, upper y and lower y, from either edge, as points in Selig's order."""
    way = 1 if values[-1, 0] > values[0, 0] else -1
    for i in np.flatnonzero(way * np.diff(values[:, 0]) < 0)[:1]:
        message = (
            "x turns back. With an upper and a lower y on each line, list x from edge to edge."
        )
        raise table.error(rows[i + 1], message)
    (x, upper, lower), rows = values[::way].T, rows[::way]
    return np.append((x + 1j * upper)[::-1], x + 1j * lower), rows[::-1] + rows


def _is_point(row: Row, first: bool) -> bool:
    """A title may hold a number, but a later line that has one among two is a damaged point."""
    found = [numbers.is_number(cell) for cell in row.cells[:2]]
    return found == [True, True] or (not first and found == [True, False] and len(row.cells) == 2)


def _in_selig_order(table: Table, points: Array, rows: list[Row]) -> tuple[Array, list[Row]]:
    """A Lednicer file is known by its first pair: two counts, with the leading edge next."""
    upper, lower = points[0].real, points[0].imag
    counts = upper % 1 == lower % 1 == 0 and min(upper, lower) >= 2 and len(points) > 3
    if not counts or points[1].real > (points[1:].real.min() + points[1:].real.max()) / 2:
        return points, rows
    if upper + lower != len(points) - 1:
        message = (
            f"the counts promise {upper:g} and {lower:g} points, but {len(points) - 1} follow. "
            "Correct the counts, or add the missing points."
        )
        raise table.error(rows[0], message)
    order = [*range(int(upper), 0, -1), *range(int(upper) + 1, len(points))]
    return points[order], [rows[i] for i in order]


def _check_outline(table: Table, points: Array, rows: list[Row]) -> None:
    for i in _doubling_back(points)[:1]:
        message = (
            "the outline doubles back or crosses itself here. List the points in order, "
            "from the trailing edge over the top to the leading edge, and back below."
        )
        raise table.error(rows[i], message)
    short = 0 if points[0].real < points[-1].real else -1
    if points[short].real < points.real.max() - 0.03:
        message = f"this surface ends at {points[short].real:.3g} of the chord. Add the rest of it."
        raise table.error(rows[short], message)
    one, other = airfoil.surfaces_at(points, np.minimum(points.real, points[short].real))
    depth = (one - other) * (1 if (one - other).sum() >= 0 else -1)
    if depth[at := int(depth.argmin())] < -_ROUNDING:
        message = (
            f"the outline crosses itself: at {points[at].real:.3g} of the chord the upper surface "
            "lies below the lower. Check the ordinates there."
        )
        raise table.error(rows[at], message)
    if depth.max() < 10 * _ROUNDING:
        raise table.error(rows[0], "the outline has no thickness. Give both of its surfaces.")


def _check_height(table: Table, points: Array, rows: list[Row]) -> None:
    height = np.ptp(points.imag)
    if not _THINNEST <= height <= _THICKEST:
        message = (
            f"the outline's height is {height:.3g} times its chord. Give x and y in one unit: "
            "both as fractions of the chord, or both in percent."
        )
        raise table.error(rows[int(np.abs(points.imag).argmax())], message)


def _doubling_back(points: Array) -> Array:
    """The indices of points that lie ahead of one nearer the nose on their surface."""
    nose, index, x = int(points.real.argmin()), np.arange(len(points)), points.real
    surfaces = index[nose::-1], index[nose:]
    return np.concatenate([s[x[s] < np.maximum.accumulate(x[s]) - _ROUNDING] for s in surfaces])
