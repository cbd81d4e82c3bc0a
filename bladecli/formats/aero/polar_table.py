"""A polar as a table, put in order and checked: XFOIL, XFLR5, plotters' CSV, QBlade and more.

All but plain columns have a row of headings, by which the columns are found.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from bladecli.errors import Place
from bladecli.formats.syntax import Columns, InputColumn, Range, Source, numbers
from bladecli.formats.syntax.cells import Row
from bladecli.formats.syntax.table import InputTable, heading_name, parse_table
from bladecli.model import Polar
from bladecli.numerics import Array

_RANGES = {
    "alpha": Range(-180.5, 360.5, "an angle of attack in degrees, from -180 to 360"),
    "cl": Range(-10, 10, "a lift coefficient from -10 to 10"),
    "cd": Range(-0.2, 5, "a drag coefficient from 0 to 5, and the columns as alpha, cl, cd"),
    "cm": Range(-5, 5, "a moment coefficient from -5 to 5"),
}
_MOST_TABLES, _LEAST_REYNOLDS = 50, 100
_SAME = 0.02  # in a coefficient, between two rows at one angle
_MOST_CONFLICTS = 2
_STEEPEST = 0.2  # lift per degree; a thin airfoil has 0.11
NO_ROWS = "the polar has no rows. If it is XFOIL's, the run failed: run it again."
_SPELLINGS = {
    "alpha": r"(alpha|alfa|aoa|a|\u03b1|angle|angleofattack)(deg(rees)?|rad(ians)?|\u00b0)?",
    "cl": r"cl|ca|cz|lift(coeff?(icient)?)?",
    "cd": r"cd|cw|cx|drag(coeff?(icient)?)?",
    "cm": r"cm(0?25|c?/?4)?|(pitching)?moment(coeff?(icient)?)?",
}
_NEEDED = ("alpha", "cl", "cd")
_CONNECTIVES = ("and", "&", "vs", "vs.", "versus", "against", "for", "from", "with", "the", "by")
_PHRASE = re.compile(r"(?i)\b(angle of attack|(lift|drag|(pitching )?moment) coeff\w*)")
_COMMENT = re.compile(r"(?m)^[ \t]*(?:!|%|//|#(?![A-Z/]+[!?0A]|##))+(.*)$")
_RADIANS = re.compile(r"(?i)(?<![a-z/])rad(ians?)?\b")


def checked_polar(name: str, columns: Columns, place: Place) -> Polar:
    """`columns` are alpha in degrees, cl, cd and perhaps cm, with their rows in any order."""
    table = np.array([_RANGES[key].check(columns[key]) for key in _RANGES if key in columns])
    table[0] = np.where(table[0] > 180.5, table[0] - 360, np.clip(table[0], -180, 180))
    table = _in_order(table, columns["alpha"])
    if table[0, -1] == 180 and -180 < table[0, 0] < -90:  # rows that ran from 0 to 360
        table = np.column_stack([[-180, *table[1:, -1]], table])
    polar = Polar(name, table[0], table[1], table[2], table[3] if "cm" in columns else None)
    alpha = polar.alpha
    if len(alpha) < 2:
        raise place.error("the polar has one angle alone. Give two or more.")
    if alpha[-1] <= 0 or alpha[0] >= 90:
        message = f"the angles run from {alpha[0]:g} to {alpha[-1]:g}. Give some between 0 and 90."
        raise place.error(message)
    if _seems_radians(polar):
        fault = f"the angles run from {alpha[0]:.4g} to {alpha[-1]:.4g}, and seem to be in radians."
        raise place.error(f"{fault} Give degrees, or head the columns `alpha (rad)  cl  cd`.")
    if 4 * (polar.cd < 0).sum() > len(alpha):
        raise place.error("the drag is negative at many angles. Give the columns as alpha, cl, cd.")
    place.warn(*_warnings(polar))
    return polar


def by_reynolds(tables: Sequence[Polar], place: Place) -> Polar:
    """One airfoil, from its polars at different Reynolds numbers."""
    place.limit(len(tables), _MOST_TABLES, "Reynolds numbers")
    if not tables:
        raise place.error("this names no polar. Give one or more.")
    first, *higher = sorted(tables, key=lambda polar: polar.reynolds)
    repeated = len({polar.reynolds for polar in tables}) < len(tables)
    if higher and (first.reynolds < _LEAST_REYNOLDS or repeated):
        found = ", ".join(f"{polar.reynolds:g}" if polar.reynolds else "none" for polar in tables)
        raise place.error(
            f"the Reynolds numbers are: {found}. Give each polar its own, of {_LEAST_REYNOLDS} or "
            "more. In a deck, write {1e5: FILE, 3e5: FILE}."
        )
    return first._replace(higher=tuple(higher))


def is_least_pressure(values: Array) -> bool:
    """Whether a column is Cpmin. A moment about the quarter chord never falls below -1."""
    return bool((values < 0).all() and values.min() < -1)


def _in_order(table: Array, angles: InputColumn) -> Array:
    """By rising angle. Of the rows at one angle, the first is kept."""
    order = np.argsort(table[0], kind="stable")
    table = table[:, order]
    repeat = np.diff(table[0], prepend=-np.inf) < 1e-6
    conflicts = np.flatnonzero(repeat[1:] & (np.abs(np.diff(table[1:])).max(axis=0) > _SAME)) + 1
    if len(conflicts) > _MOST_CONFLICTS:
        raise angles.at(int(order[conflicts[0]])).error(
            f"{len(conflicts)} angles are given again with other values, {table[0, conflicts[0]]:g}"
            " among them. Keep one polar in a file: one Reynolds number, and one sweep."
        )
    again = "the angle {:g} is given again with other values. Its first row is used."
    angles.place.warn(*map(again.format, table[0, conflicts]))
    return table[:, ~repeat]


def _seems_radians(polar: Polar) -> bool:
    """Within a few degrees, no airfoil's lift changes so much, nor is its drag a plate's."""
    reach = float(np.abs(polar.alpha).max())
    if reach > 6.5:
        return False
    is_circle = abs(reach - np.pi) < 0.01 or abs(reach - 2 * np.pi) < 0.01
    return bool(is_circle or np.ptp(polar.cl) > _STEEPEST * np.ptp(polar.alpha))


def _warnings(polar: Polar) -> Iterator[str]:
    alpha, cl, cd = polar.alpha, polar.cl, polar.cd
    if (cd < 0).any():
        yield f"the drag is negative at {alpha[cd.argmin()]:g} deg. It is used as it is."
    if alpha[-1] - alpha[0] > 359 and max(abs(cl[0] - cl[-1]), abs(cd[0] - cd[-1])) > _SAME:
        yield "the rows at -180 and 180 deg differ, though they are one angle."
    if alpha[-1] < 30 and cl[-1] > cl[:-1].max():
        yield (
            f"the lift is still rising at the last angle, {alpha[-1]:g} deg, so stall is taken to "
            "begin there. Give rows up to stall and past it."
        )
    lift, drag = (np.diff(np.interp([-2, 6], alpha, values))[0] for values in (cl, cd))
    if drag > 0.25 and drag > 3 * abs(lift):
        yield "the drag rises with the angle as lift does. Check the order of the columns."


def polar_table(source: Source, key: str) -> InputTable:
    """The file's rows. A comment that names the columns is kept, as their headings."""

    def uncommented(comment: re.Match[str]) -> str:
        words = re.sub(r"[(\[].*?[)\]]", " ", comment[1])
        names = [column_name(word) for word in re.findall(r"[^\s,;|]+", words)]
        is_heading = set(_NEEDED) <= set(names) and names[0]
        is_units = re.fullmatch(r"(?i)([\s,;()\[\]-]|deg|rad)+", comment[1])
        return comment[1] if is_heading or is_units else ""

    text = _PHRASE.sub(lambda phrase: phrase[0].replace(" ", "_"), source.text)
    return parse_table(_COMMENT.sub(uncommented, text), source.place(key=key))


def read_polar_table(table: InputTable, name: str) -> Polar:
    start = next((i for i, row in enumerate(table.rows) if _is_data(row)), len(table.rows))
    named = (i for i in reversed(range(start)) if _is_heading(table.rows[i]))
    top = next((i for i in named if not _is_sentence(table.rows[i])), None)
    if top is None:
        return _without_headings(table, start, name)
    headings = _headings(table.rows[top])
    where = _indices(table, table.rows[top], headings)
    start = next((i for i in range(top + 1, start) if _holds_numbers(table.rows[i])), start)
    columns = _columns(table, _body(table, start), where)
    if _RADIANS.search(" ".join(cell for row in table.rows[top:start] for cell in row.cells)):
        columns["alpha"] = columns["alpha"]._replace(values=np.degrees(columns["alpha"].values))
    if headings.count("cl") > 1:
        table.place.warn(f"{headings.count('cl')} polars stand side by side. The first is used.")
    return checked_polar(name, columns, table.place)


def _without_headings(table: InputTable, start: int, name: str) -> Polar:
    """alpha, cl and cd in this order, and cm if there are just four columns."""
    body = _body(table, start)
    width = sum(map(numbers.is_number, body[0].cells))
    for row in table.rows[:start][-1:]:
        if len(row.cells) == width and sum(map(numbers.is_number, row.cells)) >= width - 1:
            table.numbers(row)  # a damaged first row, not a title
    names = (*_NEEDED, "cm") if width == 4 else _NEEDED
    columns = _columns(table, body, {key: index for index, key in enumerate(names)})
    if width == 4:
        fourth = columns["cm"].values
        is_drag = (fourth > 0).all() and (fourth <= columns["cd"].values).all()  # XFOIL's CDp
        if is_drag or is_least_pressure(fourth):
            del columns["cm"]
    if width > len(columns):
        table.place.warn(
            f"the {width} columns have no headings, so only the first three are read: alpha, cl "
            "and cd. For a pitching moment, add headings with cm among them."
        )
    return checked_polar(name, columns, table.place)


def column_name(cell: str) -> str:
    """The column that a heading names, or nothing."""
    word = re.sub(r"[_.\"']", "", heading_name(cell))
    return next((name for name, form in _SPELLINGS.items() if re.fullmatch(form, word)), "")


def _headings(row: Row) -> list[str]:
    cells = row.cells if len(row.cells) > 1 else re.findall(r"[^\s,;]+", row.cells[0])
    return [column_name(cell) for cell in cells]


def _is_heading(row: Row) -> bool:
    """Two names may be no more than words of a title, unless the row begins with one."""
    headings = _headings(row)
    count = len(set(headings) - {""})
    return count > 2 or (count == 2 and any(headings[:2]))


def _is_sentence(row: Row) -> bool:
    """Whether a row that names coefficients is a title, such as "Cl and Cd against alpha"."""
    words = re.findall(r"[^\s,;]+", " ".join(row.cells))
    names = [name for name in map(column_name, words) if name in ("cl", "cd")]
    return any(word.lower() in _CONNECTIVES for word in words) and names[:2] != ["cd", "cl"]


def _is_data(row: Row) -> bool:
    """Three numbers in a row, perhaps after a name. No line of a known header has them."""
    return any(list(map(numbers.is_number, row.cells[i : i + 3])) == [True] * 3 for i in (0, 1))


def _holds_numbers(row: Row) -> bool:
    return any(map(numbers.is_number, row.cells))


def _indices(table: InputTable, top: Row, headings: list[str]) -> dict[str, int]:
    for name in _NEEDED:
        if name not in headings:
            message = f"the polar has no column {name}. Head its columns alpha, cl and cd."
            raise table.at(top).error(message)
    where = {name: headings.index(name) for name in _SPELLINGS if name in headings}
    widest = max((len(row.cells) for row in table.rows if row.line > top.line), default=0)
    among = top.cells[: max(where.values())]
    strange = [c for c in among if not column_name(c) and heading_name(c) not in ("cdp", "re")]
    if strange and widest and widest != len(headings):
        fault = f"there are {len(headings)} headings over {widest} columns."
        raise table.at(top).error(f"{fault} Give each column a heading of one word.")
    return where


def _body(table: InputTable, start: int) -> list[Row]:
    """The rows of numbers, all of one width, without rules, repeated headings and closing words."""
    unruled = (row for row in table.rows[start:] if set("".join(row.cells)) - set("-="))
    body = [row for row in unruled if _is_data(row) or not _is_heading(row)]
    while body and not _holds_numbers(body[-1]):
        body.pop()
    if not body:
        found = any([*map(numbers.is_number, row.cells)] == [True, True] for row in table.rows)
        message = "found two columns, as in an airfoil's outline. Give a polar: alpha, cl and cd."
        raise table.place.error(message if found else NO_ROWS)
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    for row in body:
        if len(row.cells) < width or any(map(numbers.is_number, row.cells[width : width + 1])):
            fault = f"the row has {len(row.cells)} values, where the others have {width}."
            raise table.at(row).error(f"{fault} Correct it, and keep one polar in a file.")
    return body


def _columns(table: InputTable, body: list[Row], where: dict[str, int]) -> Columns:
    width = len(body[0].cells)
    if max(where.values()) >= width:
        message = f"the rows have {width} values, fewer than the headings. Give one under each."
        raise table.at(body[0]).error(message)
    picked = (Row(row.line, [row.cells[i] for i in where.values()]) for row in body)
    values, lines = np.array([table.numbers(row) for row in picked]), [row.line for row in body]
    return {name: InputColumn(values[:, i], table.place, lines) for i, name in enumerate(where)}
