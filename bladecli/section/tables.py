"""The NEWF tables of Perkins and Cromack (UM-WF-TR-78-8, appendix L) as true geometry.

A parabola passes through points 1-2-3 of a row, another through 3-4-5, and so on, as in their
function INTEG. A wall lies inside that curve, and a solid between it and the chord line.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.model import PartTable, Section, Surface
from bladecli.numerics import Array
from .anisotropic import refined
from .build import DrawnStations, reused, sections_of
from .geometry.curves import LOWER, UPPER, Curve, Face, inner_face
from .mesh.trapezoids import Drawing, Region
from .turning import BladeAxis

# How far a straight line may stray from its parabola, as a fraction of the section's depth.
_FINE, _COARSE = 2.5e-4, 5e-4
_MOST_PIECES = 2000  # in one row
_COARSE_SLICES = 48
_WHOLE = 0.98  # of the chord
_GAP = 1e-3  # of the chord: too little to matter
_BASE = 0  # the index of the chord line among the curves


class Layout(NamedTuple):
    """Which side each part is on, and the part that is the outline of each side, if any."""

    sides: list[int]
    outline: dict[int, int]
    chord: Array


@reused
def table_sections(axis: BladeAxis, tables: Sequence[PartTable], layout: Layout) -> list[Section]:
    radius = axis.radius
    names, materials = [table.name for table in tables], [table.material for table in tables]
    angles, draw = [np.zeros((len(radius), 1))] * len(tables), partial(_drawing, tables, layout)
    drawn = DrawnStations(radius, layout.chord, names, materials, angles, draw)
    surfaces = zip(_surfaces(tables, layout, UPPER), _surfaces(tables, layout, LOWER), strict=True)
    return refined(drawn, sections_of(drawn, list(surfaces)), axis)


def layout_of(tables: Sequence[PartTable]) -> Layout:
    """Of the parts that span the whole chord, the highest and the lowest are the skins.

    A part is upper if it lies above the line midway between them. Without two skins the chord line
    serves, and the widest part of each side is its outline.
    """
    reach = np.ptp(np.hstack([table.x for table in tables]), axis=1)
    widths = [float(np.mean((table.x[:, -1] - table.x[:, 0]) / reach)) for table in tables]
    present = np.array([presence(table) for table in tables])
    whole = [part for part, width in enumerate(widths) if width > _WHOLE and present[part].any()]
    shared = np.asarray(present[whole].all(axis=0))  # the stations at which to compare them
    heights = {p: _mean_height(tables[p], shared if shared.any() else slice(None)) for p in whole}
    skins = [pick(whole, key=heights.__getitem__) for pick in (max, min) if len(whole) > 1]
    curves = [Curve(tables[part].x, tables[part].y) for part in skins]
    closed = np.asarray(present[skins].all(axis=0))
    sides = [table.side or _side(table, curves, closed) for table in tables]
    narrowest_first = sorted(range(len(tables)), key=lambda part: (round(widths[part], 2), -part))
    outline = {sides[part]: part for part in narrowest_first}
    outline |= {s: part for s, part in zip((UPPER, LOWER), skins, strict=False) if sides[part] == s}
    own = np.ptp(np.hstack([tables[part].x for part in outline.values()]), axis=1)
    return Layout(sides, outline, np.where(own > _WHOLE * reach, own, reach))


def presence(table: PartTable) -> Array:
    """By station: a row of zeros leaves the part out, wherever the chord line lies."""
    return np.asarray((table.thickness > 0) | table.y.any(axis=1))


def _mean_height(table: PartTable, stations: Array | slice) -> float:
    widths, y = np.diff(table.x[stations]), table.y[stations]
    return float((widths * (y[:, :-1] + y[:, 1:]) / 2).sum() / widths.sum())


def _side(table: PartTable, skins: Sequence[Curve], closed: Array) -> int:
    """Judged at the `closed` stations, which have both skins, if the part is at any of them."""
    above, own = table.y - sum(skin.at(table.x) / 2 for skin in skins), presence(table)
    return UPPER if above[own & closed if (own & closed).any() else own].sum() > 0 else LOWER


def depth_of(tables: Sequence[PartTable]) -> Array:
    """By station, the height that holds every ordinate and the chord line."""
    y = np.hstack([table.y for table in tables])
    return np.asarray(y.max(axis=1, initial=0) - y.min(axis=1, initial=0))


def overshoot(table: PartTable, chord: Array) -> Array:
    """By station, how far the parabolas swing above or below all the ordinates of their row."""
    y = _parabolas(table, _COARSE * chord).y
    return np.asarray(np.maximum(y.max(1) - table.y.max(1), table.y.min(1) - y.min(1)))


def _drawing(tables: Sequence[PartTable], layout: Layout, rows: slice, fine: bool) -> Drawing:
    """Curve 0 is the chord line, and the curves of the parts follow it in their order."""
    size = layout.chord[rows, None]
    tables = [
        t._replace(thickness=t.thickness[rows] / size[:, 0], x=t.x[rows] / size, y=t.y[rows] / size)
        for t in tables
    ]
    depth = depth_of(tables)
    outer = [_parabolas(table, (_FINE if fine else _COARSE) * depth) for table in tables]
    curves: list[Curve | Face] = [_chord_line(outer, layout), *outer]
    stops, bands = {}, []
    for part, (table, side) in enumerate(zip(tables, layout.sides, strict=True)):
        start, stop, wall = table.x[:, 0], table.x[:, -1], table.thickness > 0
        if not wall.all():
            solid = presence(table) & ~wall
            bands.append(Region(part, (part + 1, _BASE), start, np.where(solid, stop, start)))
        if wall.any():
            face = len(curves)
            bands.append(Region(part, (part + 1, face), start, np.where(wall, stop, start)))
            curves.append(inner_face(outer[part], table.thickness, side, fine))
            other = _opposite(tables, layout, part)
            if other is None:
                stops[face] = face
            elif (barrier := _barrier(table, side, tables[other], outer[other])) is None:
                stops[face] = other + 1
            else:
                stops[face] = len(curves)
                curves.append(barrier)
    return Drawing(curves, stops, bands)


def _opposite(tables: Sequence[PartTable], layout: Layout, part: int) -> int | None:
    """The part that a wall stops at: the other half of its tube, or else the opposite outline."""
    own, facing = tables[part], -layout.sides[part]
    halves = [
        index
        for index, other in enumerate(tables)
        if layout.sides[index] == facing
        and other.thickness.any()
        and presence(other)[own.thickness > 0].all()
        and np.abs(other.x[:, [0, -1]] - own.x[:, [0, -1]]).max() < 0.01
        and np.abs(other.y[:, [0, -1]] - own.y[:, [0, -1]]).max(axis=0).min() < 1e-4
    ]
    if halves:
        return min(halves, key=lambda index: (abs(index - part), -index * facing))
    return layout.outline.get(facing)


def _barrier(wall: PartTable, side: int, other: PartTable, curve: Curve) -> Curve | None:
    """The `other` part's curve, moved out of a wall's reach wherever that part is not in its way.

    That is beyond its ends, and at stations where it is left out or lies behind the wall.
    None if there is no such place.
    """
    shared = np.clip(wall.x, other.x[:, :1], other.x[:, -1:])
    behind = side * (curve.at(shared) - Curve(wall.x, wall.y).at(shared)).mean(axis=1) > _GAP
    clear = (~presence(other) | behind)[:, None]
    short = (other.x[:, [0, -1]] - wall.x[:, [0, -1]]) * [1, -1] > 1 - _WHOLE
    if not (clear | short)[wall.thickness > 0].any():
        return None
    away = -side * (np.abs(wall.y).max(axis=1) + wall.thickness + 1)[:, None]
    x, y = curve.x, np.where(clear, away, curve.y)
    ends = np.where(short, away, y[:, [0, -1]])
    x = np.hstack([x[:, :1] - _GAP, x, x[:, -1:] + _GAP])
    return Curve(x, np.hstack([ends[:, :1], y, ends[:, 1:]]))


def _parabolas(table: PartTable, tolerance: Array) -> Curve:
    """The parabolas of a table, each in enough straight pieces for the `tolerance` by station."""
    (x0, x1, x2), (y0, y1, y2) = ((v[:, :-2:2], v[:, 1::2], v[:, 2::2]) for v in (table.x, table.y))
    slope = (y1 - y0) / (x1 - x0)
    bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)
    sag = np.abs(bend) * (x2 - x0) ** 2 / 4 / np.maximum(tolerance, 1e-12)[:, None]
    counts = np.minimum(np.sqrt(sag.max(axis=0)).astype(int) + 2, _MOST_PIECES // sag.shape[1])
    arc = np.repeat(np.arange(len(counts)), counts)
    fraction = (np.arange(len(arc)) - np.searchsorted(arc, arc)) / counts[arc]
    x = x0[:, arc] + fraction * (x2 - x0)[:, arc]
    y = y0[:, arc] + (x - x0[:, arc]) * (slope[:, arc] + bend[:, arc] * (x - x1[:, arc]))
    # Chords cut inside an arc, so move the points between its ends out until the area is exact.
    y -= (bend * (x2 - x0) ** 2 / (6 * counts * (counts - 1)))[:, arc] * (fraction > 0)
    return Curve(np.hstack([x, x2[:, -1:]]), np.hstack([y, y2[:, -1:]]))


def _chord_line(outer: Sequence[Curve], layout: Layout) -> Curve:
    """Where camber takes the chord line outside the section, the nearer skin stands in for it."""
    skins = [outer[part] for part in layout.outline.values()]
    front, back = skins[0].x[:, :1], skins[0].x[:, -1:]
    even = front + (back - front) * np.linspace(0, 1, _COARSE_SLICES + 1)
    x = np.sort(np.hstack([even, *(skin.x for skin in skins)]), axis=1)
    if len(skins) < 2:
        return Curve(x, np.zeros_like(x))
    return Curve(x, np.clip(0, *(outer[layout.outline[side]].at(x) for side in (LOWER, UPPER))))


def _surfaces(tables: Sequence[PartTable], layout: Layout, side: int) -> list[Surface]:
    """The tabled points of one side's outline. A side without one is the chord line."""
    table = tables[layout.outline[side if side in layout.outline else -side]]
    y, modulus = table.y, np.full(table.x.shape, table.material.modulus) * presence(table)[:, None]
    if side not in layout.outline:
        y, modulus = np.zeros_like(y), modulus * (table.thickness == 0)[:, None]
    return list(map(Surface, np.stack([table.x, y], axis=-1), modulus))
