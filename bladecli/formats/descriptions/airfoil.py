"""An airfoil, by its name or from a file's rows: put in order, scaled and checked."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.errors import Place, quoted
from bladecli.formats.syntax import Entry, Range, beside
from bladecli.formats.syntax.cells import Row
from bladecli.formats.syntax.table import InputTable
from bladecli.model import limits
from bladecli.numerics import Array, first_true
from bladecli.section.geometry import airfoil
from bladecli.section.geometry.airfoil import MOST_INTERVALS, ROUNDING, Airfoil
from .airfoil_file import MOST_POINTS, point_rows

RATIO = Range(0.001, 2, "thickness over chord as a fraction, such as 0.15")
_THINNEST, _THICKEST = 0.004, 2  # the height of an outline, over its chord
_SHORT_END = 0.03  # of the chord: a surface that ends farther from the tail may have been cut off
_NACA = re.compile(r"naca[\s_-]*(\d{4,5})", re.ASCII)
_WORST_MISFIT = 20  # a hundredth of the area, or a fiftieth of the chord


class _Points(NamedTuple):
    """Points x + iy, and the row that gave each."""

    z: Array
    rows: Sequence[Row]
    table: InputTable

    def taken(self, order: Array) -> "_Points":
        return _Points(self.z[order], [self.rows[i] for i in order], self.table)

    def at(self, index: int) -> Place:
        return self.table.at(self.rows[index])


def _listed_points(table: InputTable) -> _Points:
    values = _values(table)
    x = values[:, 0]
    # A CAD program's third column is a constant z, beside an x that runs there and back.
    one_way = (np.diff(x) >= 0).all() or (np.diff(x) <= 0).all()
    if values.shape[1] == 3 and (one_way or np.ptp(values[:, 2])):
        return _from_ordinates(table, values)
    return _in_selig_order(_Points(x + 1j * values[:, 1], table.rows, table))


def _values(table: InputTable) -> Array:
    """Two numbers in every row, or three, without any column that numbers the points."""
    values = [table.numbers(row) for row in table.rows]
    if any(len(found) == 2 for found in values) and not any(found[2:].any() for found in values):
        values = [found[:2] for found in values]
    width = 3 if 2 * sum(len(found) == 3 for found in values) > len(values) else 2
    for row, found in zip(table.rows, values, strict=True):
        if len(found) != width:
            cure = "Give x and y on every line, or x and the upper and the lower y on every line."
            raise table.at(row).error(f"the line has {len(found)} values. {cure}")
    array = np.array(values)
    return array[:, 1:] if width == 3 and _is_numbered(array) else array


def _is_numbered(values: Array) -> bool:
    """Whether the first column counts, and the second runs from the tail to the nose and back."""
    count, x = values[:, 0], values[:, 1]
    counts = count[0] in (0, 1) and (np.diff(count) == 1).all()
    return bool(counts and min(x[0], x[-1]) > x.min() + 0.75 * np.ptp(x) > values[:, 2].max())


def _from_ordinates(table: InputTable, values: Array) -> _Points:
    """Rows of x, upper y and lower y, from either edge, as points in Selig's order."""
    way = 1 if values[-1, 0] > values[0, 0] else -1
    if (i := first_true(way * np.diff(values[:, 0]) < 0)) is not None:
        cure = "With an upper and a lower y on each line, list x from edge to edge."
        raise table.at(table.rows[i + 1]).error(f"x turns back. {cure}")
    (x, upper, lower), rows = values[::way].T, list(table.rows[::way])
    return _Points(np.append((x + 1j * upper)[::-1], x + 1j * lower), rows[::-1] + rows, table)


def _in_selig_order(points: _Points) -> _Points:
    """A Lednicer file is known by its first pair: two counts, with the leading edge next."""
    upper, lower, x = points.z[0].real, points.z[0].imag, points.z[1:].real
    counts = upper % 1 == lower % 1 == 0 and min(upper, lower) >= 2 and len(x) > 2
    if not counts or x[0] > (x.min() + x.max()) / 2:
        return points
    if upper + lower != len(x):
        # A plate in whole millimetres may begin alike, with a corner of its trailing edge.
        if upper == x.max() and not len(airfoil.doubling_back(airfoil.from_tail(points.z))):
            return points
        message = f"the counts promise {upper:g} and {lower:g} points, but {len(x)} follow."
        raise points.at(0).error(f"{message} Correct the counts, or add the missing points.")
    return points.taken(np.r_[int(upper) : 0 : -1, int(upper) + 1 : len(x) + 1])


def _check_start(points: _Points) -> None:
    """A loop may start at the nose, unless that may be the tail of an airfoil drawn backwards."""
    if points.z[0].real >= 0.5:
        return
    loop = airfoil.from_tail(points.z)
    if points.z[-1].real < 0.5 and not len(airfoil.doubling_back(loop)):
        outline = airfoil.traced(loop)
        fore, aft = (outline.at(np.linspace(0, 0.5, 33) + half).area() for half in (0, 0.5))
        if aft <= 1.02 * fore:
            return
    raise points.at(0).error(
        "the outline starts at the leading edge, where x is least. List it from the trailing edge "
        "over the top and back (Selig), or put the two surfaces' counts of points before it "
        "(Lednicer)."
    )


def _check_ends(points: _Points) -> None:
    """The side that joins the last point to the first must be an edge, and not a missing piece."""
    z = points.z[np.abs(np.diff(points.z, prepend=np.inf)) > 0]
    short, beside, other = (0, 1, -1) if z[0].real < z[-1].real else (-1, -2, 0)
    gap, side = z[other] - z[short], z[short] - z[beside]
    like_the_others = abs(gap) <= 1.5 * max(abs(side), abs(z[other] - z[-1 - beside]))
    slanted_cut = gap.real < 0.25 and abs(np.angle(gap / side)) > np.radians(30)
    if gap.real > _SHORT_END and not (like_the_others or slanted_cut):
        raise points.at(short).error(
            f"this surface ends at {z[short].real:.3g} of the chord. Add the rest of it, "
            "or end with the first point again if a straight side closes the outline."
        )


def _check_depth(loop: _Points, ends: Array) -> None:
    # The side that closes a slightly short surface is not the file's, and may graze the other.
    x = loop.z.real
    if x.max() - _SHORT_END <= ends.min() < ends.max():
        x = np.minimum(x, ends.min())
    one, other = airfoil.surfaces_at(loop.z, x)
    depth = (one - other) * (1 if (one - other).sum() >= 0 else -1)
    if np.abs(depth).max() < ROUNDING:
        message = "the outline has no thickness. Give both of its surfaces."
        raise loop.table.at(loop.table.rows[0]).error(message)
    if depth[at := int(depth.argmin())] < -min(ROUNDING, depth.max() / 10):
        raise loop.at(at).error(
            f"the outline crosses itself: at {loop.z[at].real:.3g} of the chord the upper surface "
            "lies below the lower. Check the ordinates there."
        )


def _check_height(loop: _Points, scaled: bool) -> None:
    """An outline that is very thin may have x in percent and y in fractions, but for a plate."""
    height = np.ptp(loop.z.imag)
    too_thin = height < _THINNEST and scaled and airfoil.traced(loop.z).area() < 0.85 * height
    if too_thin or height > _THICKEST:
        raise loop.at(int(np.abs(loop.z.imag).argmax())).error(
            f"the outline's height is {height:.3g} times its chord. Give x and y in one unit: "
            "both as fractions of the chord, or both in percent."
        )


def read_airfoils(items: list[Entry], count: int) -> list[Airfoil]:
    """One for all of `count` stations, or one for each."""
    items[-1].place.one_or_each(len(items), "airfoils", count, "radii")
    entries: dict[str, Entry] = {}
    for item in items:
        item.required("Give a name such as naca4415, or a file's path.")
        entries.setdefault(item.text(), item)
    own = list(entries.values())
    drawn = dict(zip(entries, _on_one_grid(own, list(map(_airfoil, own))), strict=True))
    return [drawn[item.text()] for item in items] * (count // len(items))


def blended_airfoils(library: Entry, ratios: Array) -> list[Airfoil]:
    """One for each thickness ratio, from a list of names, files, or `{x, y, thickness_ratio}`."""
    library.place.limit(len(library.items()), limits.POLARS, "airfoils")
    known: dict[float, Airfoil] = {}
    for item in library.items():
        outline = _typed(item) if item.is_mapping else _airfoil(item)
        stated = item["thickness_ratio"].optional(RATIO) if item.is_mapping else None
        if (ratio := stated or round(outline.ratio, 4)) in known:
            raise item.error(f"another airfoil has the thickness ratio {ratio:g} too. Keep one.")
        known[ratio] = outline
    if not known:
        raise library.error("the list is empty. Give airfoils, such as [circle, naca4415].")
    return _on_one_grid([library] * len(ratios), airfoil.blended(known, ratios))


def _typed(item: Entry) -> Airfoil:
    x = item.allow("x", "y", "thickness_ratio")["x"].column()
    item.place.limit(len(x.values), MOST_POINTS, "points")
    y, rows = item["y"].per_station(len(x.values), of="values of x"), [Row(n, []) for n in x.lines]
    return _outline(_Points(x.values + 1j * y, rows, InputTable(rows, item.place)))


def _on_one_grid(entries: list[Entry], outlines: list[Airfoil]) -> list[Airfoil]:
    """The outlines at the same fractions of their chords, so that they can be lofted."""
    grid = airfoil.grid_for(outlines)
    if len(grid) > 2 * MOST_INTERVALS:
        for entry, outline in zip(entries, outlines, strict=True):
            if airfoil.misfit(outline, grid) > _WORST_MISFIT:
                raise entry.error(
                    "the blade's outlines have too many corners to be drawn truly: the limit is "
                    f"{MOST_INTERVALS} places along the chord. Simplify them, or use fewer."
                )
    return [outline.at(grid) for outline in outlines]


def _airfoil(entry: Entry) -> Airfoil:
    name = entry.text()
    if name.lower() in ("circle", "cylinder"):
        return airfoil.circle()
    if match := _NACA.fullmatch(name.lower()):
        return _naca(entry, match[1])
    if not re.search(r"[./\\]", name) and not os.path.isfile(beside(entry.node.file, name)):
        raise entry.error(
            f"unknown airfoil {quoted(name)}. Give a NACA four- or five-digit name such as "
            "naca4415 or naca23012, or circle, or the path of a file of coordinates."
        )
    return _outline(_listed_points(point_rows(entry.source(), entry.key)))


def _outline(given: _Points) -> Airfoil:
    front, length = given.z.real.min(), np.ptp(given.z.real)
    if len(given.z) < 4 or length == 0:
        message = "an outline needs four points or more, along a chord."
        raise given.at(-1).error(f"{message} Add them, or end a triangle with its first point.")
    scaled = abs(front) > 0.01 or abs(length - 1) > 0.01
    points = given._replace(z=(given.z - front) / length) if scaled else given
    _check_start(points)
    loop = points.taken(airfoil.tail_order(points.z))
    if len(back := airfoil.doubling_back(loop.z)):
        raise loop.at(back[0]).error(
            "the outline doubles back or crosses itself here. List the points in order, from the "
            "trailing edge over the top to the leading edge, and back below. A section is one "
            "piece with no overhang, such as half a pipe at most."
        )
    _check_ends(points)
    _check_depth(loop, ends=points.z[[0, -1]].real)
    _check_height(loop, scaled)
    return airfoil.through(points.z)


def _naca(entry: Entry, digits: str) -> Airfoil:
    if digits.endswith("00"):
        raise entry.error(f"NACA {digits} has no thickness: the last two digits are its percent.")
    if len(digits) == 4 and digits[0] != "0" and digits[1] == "0":
        raise entry.error(f"NACA {digits} has camber but no place for it. Check the second digit.")
    if len(digits) == 5 and (digits[0] == "6" or digits[1:3] not in airfoil.FIVE_DIGIT_LINES):
        raise entry.error(
            f"unknown airfoil NACA {digits}: a five-digit name has a second digit from 1 to 5 and "
            "a third of 0, or 1 for reflex. Give a 6-series or other airfoil as a coordinate file."
        )
    points = airfoil.naca_points(digits)
    if len(airfoil.doubling_back(points)):
        fault = f"the outline of NACA {digits} doubles back: it is too thick for so sharp a camber."
        raise entry.error(f"{fault} Use less of either, or move the camber aft.")
    return airfoil.traced(points)
