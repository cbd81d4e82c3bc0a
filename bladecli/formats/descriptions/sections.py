"""The `sections` description: the NEWF tables of Perkins and Cromack, appendix L."""

from collections.abc import Sequence

import numpy as np

from bladecli.formats.syntax import Entry
from bladecli.formats.syntax.cells import Row
from bladecli.formats.syntax.table import InputTable
from bladecli.model import Material, PartTable
from bladecli.numerics import Array
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.mesh.trapezoids import SectionError
from bladecli.section.tables import Layout, depth_of, layout_of, overshoot, presence, table_sections
from . import description
from .drawn import AXIS_COLUMNS, KEYS, described, listed_parts, read_axis, read_radii
from .materials import FATIGUE_KEYS, STRENGTHS, with_strengths

MOST_POINTS = 401
_DEEPEST = 4  # chords: a spar alone may be deeper than it is wide
_PART_KEYS = "name", "x", "y", "side", "shear_modulus", "shear_strength", *STRENGTHS, *FATIGUE_KEYS
_SIDES = {"upper": UPPER, "lower": LOWER}


def read(entry: Entry, context: description.Context) -> description.Description:
    entry.allow(*KEYS, "parts")
    radius = read_radii(entry["radius"].column())
    columns = [entry[key].column() if entry[key] else None for key in AXIS_COLUMNS]
    axis = read_axis(radius, columns, context.sense)
    items = listed_parts(entry["parts"], "{name: upper skin, y: NEWF1, x: NEWF12X}")
    tables = tuple(_part(item, n, len(radius), context) for n, item in enumerate(items, 1))
    layout = layout_of(tables)
    _check_shape(items, tables, layout)
    description.check_size("chord", layout.chord, radius, entry["parts"].place, context.units)
    _warn_of_shape(entry["parts"], tables, layout)
    try:
        sections = table_sections(axis, tables, layout)
    except SectionError as error:
        raise entry["parts"].error(str(error)) from None
    return described(entry, items, sections, axis, context)._replace(tables=tables)


def _check_shape(items: list[Entry], tables: Sequence[PartTable], layout: Layout) -> None:
    for item, table in zip(items, tables, strict=True):
        size = np.abs(np.column_stack([table.x, table.y, table.thickness])).max(axis=1)
        for i in np.flatnonzero(size > 100 * layout.chord):
            raise item.error(
                f"station {i + 1} has a length of {size[i]:g}, but a chord of {layout.chord[i]:g}. "
                "Give x from the leading edge, and all lengths in one unit."
            )
    if len(layout.outline) < 2:
        return
    upper, lower = tables[layout.outline[UPPER]], tables[layout.outline[LOWER]]
    if np.array_equal(upper.x, lower.x):
        both = (presence(upper) & presence(lower))[:, None]
        for i, j in np.argwhere(both & (lower.y - upper.y > 1e-3 * layout.chord[:, None])):
            raise items[layout.outline[UPPER]]["y"].error(
                f"the outline crosses itself: at station {i + 1}, point {j + 1}, {upper.name} lies "
                f"below {lower.name}. Check the two ordinates and their signs."
            )


def _warn_of_shape(parts: Entry, tables: Sequence[PartTable], layout: Layout) -> None:
    ratio = np.ptp(np.hstack([table.y for table in tables]), axis=1) / layout.chord
    for i in np.flatnonzero(ratio > _DEEPEST)[:1]:
        parts.warn(f"station {i + 1} is {ratio[i]:.3g} chords deep. Give x and y in one unit.")
    for item, table in zip(parts.items(), tables, strict=True):
        for i in np.flatnonzero(overshoot(table, layout.chord) > 0.1 * depth_of(tables))[:1]:
            item.warn(
                f"at station {i + 1} a parabola of {table.name} swings far beyond its points. "
                "Space each three more evenly, and put any corner at point 3, 5, 7 and so on."
            )


def _part(entry: Entry, number: int, stations: int, context: description.Context) -> PartTable:
    name = entry.allow(*_PART_KEYS)["name"].text(f"part {number}")
    along, table = entry["x"].table(), entry["y"].table()
    x = _distances(along, stations) * along.length_factor(context.units)
    modulus, density = _modulus_and_density(table, stations)
    material = with_strengths(entry, Material(name, modulus, context.units.mass_density(density)))
    values = np.array([_ordinates(table, row, x.shape[1]) for row in table.body()[1:]])
    values *= table.length_factor(context.units)
    side = _SIDES[entry["side"].choice(*_SIDES)] if entry["side"] else None
    return PartTable(name, material, values[:, 0], x, values[:, 1:], side)


def _distances(table: InputTable, stations: int) -> Array:
    rows = table.body()
    if len(rows) != stations:
        message = f"the table has {len(rows)} rows for {stations} radii. Give one for each station."
        raise table.at(rows[min(stations, len(rows) - 1)]).error(message)
    counts = [len(row.cells) for row in rows]
    usual = max(counts[:50], key=lambda count: (counts.count(count), count % 2))
    for row, count in zip(rows, counts, strict=True):
        if count != usual:
            message = f"the row has {count} points, but others have {usual}. Give each as many."
            raise table.at(row).error(message)
    if usual % 2 == 0 or not 3 <= usual <= MOST_POINTS:
        raise table.at(rows[0]).error(
            f"the rows have {usual} points. Give an odd number from 3 to {MOST_POINTS}: "
            "a parabola passes through points 1-2-3, the next through 3-4-5, and so on."
        )
    x = np.array([table.numbers(row) for row in rows])
    for i, j in np.argwhere(np.diff(x) <= 0):
        raise table.at(rows[i]).error(
            f"x runs backwards or stands still: {x[i, j + 1]:g} follows {x[i, j]:g}. "
            "List the points from the leading edge to the trailing edge."
        )
    return x


def _modulus_and_density(table: InputTable, stations: int) -> tuple[float, float]:
    """From a y table's first row. Whatever follows the two is filler."""
    first, rows = table.body()[0], len(table.body()) - 1
    if rows != stations:
        raise table.at(table.rows[-1]).error(
            f"the table has {rows} rows after its first, for {stations} radii. "
            "Give a row of modulus and density, then one row for each station."
        )
    values = table.numbers(first)
    if len(values) < 2 or values[0] <= 0 or values[1] < 0:
        message = "the first row must begin with a modulus above 0 and a density of 0 or more."
        raise table.at(first).error(message)
    return float(values[0]), float(values[1])


def _ordinates(table: InputTable, row: Row, points: int) -> Array:
    """A station's thickness, then its ordinates."""
    values = table.numbers(row)
    if len(values) != points + 1:
        raise table.at(row).error(
            f"the row has {len(values)} values, but its x table has {points} points. "
            f"Give {points + 1}: the wall thickness, then an ordinate for each point."
        )
    if values[0] < 0:
        message = f"the thickness is {values[0]:g}. Give a wall's thickness, or 0 for a solid."
        raise table.at(row).error(message)
    return values
