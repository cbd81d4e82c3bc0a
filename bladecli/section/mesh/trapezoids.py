"""Overlapping parts to a mesh of trapezoids, each of one part: its joints, polygons and integrals.

A drawing holds curves that run the whole chord, and bands of material between pairs of them.
Slices normal to the chord pass through every corner and every crossing of the curves, so that
between two slices the curves are straight and keep their order. Each gap between neighbouring
curves is then a trapezoid, and it goes to the first band that covers it.

The integrals are those of Perkins and Cromack (UM-WF-TR-78-8), section 4.1, but exact for the mesh.
"""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from bladecli.model import SectionProperties
from bladecli.numerics import Array, Pair, distinct, snap
from bladecli.section.geometry.curves import Curve, Face

VOID = -1
TOUCHING = 1e-9  # of the chord: curves this close are one
_SAME_SLICE = 1e-7
MOST_WORK = 20_000_000  # for one station: its slices times its curves squared
TOO_INTRICATE = (
    "the sections are too intricate to solve in reasonable time and memory. "
    "Merge neighbouring plies or parts of one material, or use fewer stations or points."
)
SAME_NODE = 1e-7  # of the chord
TWO_POINTS = 0.5 + np.array([-1, 1]) * 12**-0.5  # of Gauss, from 0 to 1


class SectionError(Exception):
    """The geometry cannot be solved. The message says why, and the reader adds the place."""


class Region(NamedTuple):
    """The material of one part between two curves, over a stretch of the chord."""

    part: int
    curves: tuple[int, int]
    start: Array  # (station,)
    stop: Array
    within: tuple[int, ...] = ()  # two more curves, between which it must lie too


class Drawing(NamedTuple):
    curves: list[Curve | Face]
    stops: dict[int, int]  # for each face, the curve that it may not pass: itself, if it is free
    bands: list[Region]  # where they overlap, the earlier one counts


class Cells(NamedTuple):
    """The quadrilaterals that hold material, in the order of station and strip, and then upward."""

    station: Array
    strip: Array  # between this slice and the next
    part: Array
    bottom: Array  # (2, cell): the left and the right corner, as x + iy
    top: Array

    def at(self, along: Array | float, up: Array | float) -> tuple[Array, Array, Array]:
        """The points at local coordinates from 0 to 1, and their derivatives by each."""
        run, top_run = self.bottom[1] - self.bottom[0], self.top[1] - self.top[0]
        rise = self.top[0] - self.bottom[0] + along * (top_run - run)
        return self.bottom[0] + along * run + up * rise, run + up * (top_run - run), rise


class JoinedCells(NamedTuple):
    """A node is a flat index into `shape`: its station, its slice, and its place on that."""

    cells: Cells
    nodes: Array  # (corner, cell): left bottom, left top, right bottom and right top
    shape: tuple[int, ...]

    def edges(self) -> Array:
        """A number for each cell's left, bottom, top and right edge; or -1 if it is one node."""
        one, other = self.nodes[[0, 0, 1, 2]], self.nodes[[1, 2, 3, 3]]
        low, high = np.minimum(one, other), np.maximum(one, other)
        return np.where(low < high, low * 2 * self.shape[2] + high - low, -1)


class Mesh(NamedTuple):
    """A station with fewer slices than the others repeats its last."""

    x: Array  # (station, slice)
    levels: Array  # (station, slice, level), ascending
    owner: Array  # (station, strip, slot): a part, or VOID

    def joined(self) -> JoinedCells:
        """Levels that touch are one node."""
        station, strip, slot = np.nonzero(self.owner != VOID)
        count = self.levels.shape[2]
        corners = (
            (station * self.x.shape[1] + strip) * count + slot + np.c_[[0, 1, count, count + 1]]
        )
        points = self.x.ravel()[corners // count] + 1j * self.levels.ravel()[corners]
        apart = np.diff(self.levels, prepend=-np.inf).ravel() > SAME_NODE
        node = np.maximum.accumulate(np.where(apart, np.arange(apart.size), 0))
        cells = Cells(station, strip, self.owner[station, strip, slot], points[::2], points[1::2])
        return JoinedCells(cells, node[corners], self.levels.shape)


def mesh_of(drawing: Drawing) -> Mesh:
    x = _first_slices(drawing)
    heights = np.stack([curve.at(x) for curve in drawing.curves], axis=-1)
    if drawing.stops:
        x, heights = _stopped(drawing, x, heights)
    x, heights = _uncrossed(x, heights)
    levels = np.sort(heights, axis=-1)
    return Mesh(x, levels, _owners(drawing.bands, x, heights, levels))


def _first_slices(drawing: Drawing) -> Array:
    """At the ends of the bands, the points of the curves, and the sharp points of the faces."""
    ends = np.array([(band.start, band.stop) for band in drawing.bands])
    front, back = ends[:, 0].min(axis=0)[:, None], ends[:, 1].max(axis=0)[:, None]
    points = {id(curve.x): curve.x for curve in drawing.curves if isinstance(curve, Curve)}
    wanted = [*ends.transpose(0, 2, 1), *points.values()]
    for index, face in enumerate(drawing.curves):
        if isinstance(face, Face):
            used = ends[[index in band.curves for band in drawing.bands]][..., None]
            covered = (face.x > used[:, 0].min(axis=0)) & (face.x < used[:, 1].max(axis=0))
            sharp = face.sharp & covered
            wanted.append(np.where(sharp, face.x, front)[:, sharp.any(axis=0)])
    return _distinct(np.clip(np.hstack(wanted), front, back))


def _distinct(x: Array) -> Array:
    """Each row in order and without repeats, but for the last value, which pads it."""
    x = np.sort(x, axis=1)
    repeat = np.diff(x, prepend=-np.inf) < _SAME_SLICE
    kept = np.where(repeat, -np.inf, x).max(axis=1, keepdims=True)
    return np.sort(np.where(repeat, kept, x), axis=1)[:, : (~repeat).sum(axis=1).max()]


def _stopped(drawing: Drawing, x: Array, heights: Array) -> Pair:
    """Clip each face at its stop, with a slice where they meet."""
    faces, stops = list(drawing.stops), list(drawing.stops.values())
    sides = np.array([face.side for face in drawing.curves if isinstance(face, Face)])
    gap = heights[..., faces] - heights[..., stops]
    station, strip, face = np.nonzero(_changes_sign(gap[:, :-1], gap[:, 1:]))
    left, right = gap[station, strip, face], gap[station, strip + 1, face]
    x, heights = _sliced(x, heights, station, strip, left / (left - right))
    own, stop = heights[..., faces], heights[..., stops]
    heights[..., faces] = np.where(sides * (own - stop) > 0, own, stop)
    return x, heights


def _uncrossed(x: Array, heights: Array) -> Pair:
    """Add a slice wherever two curves cross."""
    order = np.argsort(heights[:, :-1] + heights[:, 1:], axis=-1, kind="stable")
    tangled = np.zeros(order.shape[:2], bool)
    for end in (heights[:, :-1], heights[:, 1:]):
        tangled |= (np.diff(np.take_along_axis(end, order, -1)) < -TOUCHING).any(axis=-1)
    station, strip = np.nonzero(tangled)
    one, other = np.triu_indices(heights.shape[2], 1)
    left, right = heights[station, strip], heights[station, strip + 1]
    left, right = left[:, one] - left[:, other], right[:, one] - right[:, other]
    row, pair = np.nonzero(_changes_sign(left, right))
    fraction = left[row, pair] / (left[row, pair] - right[row, pair])
    return _sliced(x, heights, station[row], strip[row], fraction)


def _changes_sign(left: Array, right: Array) -> Array:
    return (np.minimum(left, right) < -TOUCHING) & (np.maximum(left, right) > TOUCHING)


def _sliced(x: Array, heights: Array, station: Array, strip: Array, fraction: Array) -> Pair:
    """More slices, each a fraction of the way across a strip. `station` ascends."""
    if not len(station):
        return x, heights
    place = np.arange(len(station)) - np.searchsorted(station, station)
    added = np.repeat(x[:, :1], place.max() + 1, axis=1)
    added[station, place] = x[station, strip] * (1 - fraction) + x[station, strip + 1] * fraction
    finer = _distinct(np.hstack([x, added]))
    if finer.shape[1] * heights.shape[2] ** 2 > 2 * MOST_WORK:
        raise SectionError(TOO_INTRICATE)
    # Padding repeats a slice with its heights, so any index among the repeats will do.
    index = Curve(x, np.arange(x.size, dtype=float).reshape(x.shape)).at(finer)
    before = np.minimum(index.astype(int), x.size - 2)
    rows, part = heights.reshape(x.size, -1), (index - before)[..., None]
    return finer, rows[before] * (1 - part) + rows[before + 1] * part


def _owners(bands: list[Region], x: Array, heights: Array, levels: Array) -> Array:
    """Each trapezoid's part, judged at its middle."""
    curves = np.moveaxis(heights[:, :-1] + heights[:, 1:], -1, 0) / 2
    across = (levels[:, :-1] + levels[:, 1:]) / 2
    middle, centre = (x[:, :-1] + x[:, 1:]) / 2, (across[..., :-1] + across[..., 1:]) / 2
    owner = np.full(centre.shape, VOID, np.int16)
    for band in reversed(bands):
        covered = np.nonzero((middle > band.start[:, None]) & (middle < band.stop[:, None]))
        above = [centre[covered] > curves[i][covered][:, None] for i in band.curves + band.within]
        inside = (above[0] != above[1]) & (above[-2] != above[-1])
        owner[covered] = np.where(inside, band.part, owner[covered])
    owner[(np.diff(across) < TOUCHING) | (np.diff(x) == 0)[..., None]] = VOID
    return owner


def in_one_piece(mesh: JoinedCells) -> Array:
    """By station, whether every cell is joined to the rest along an edge. A point is no joint."""
    edges = mesh.edges()
    order = np.argsort(edges.ravel(), kind="stable")
    ordered, cell = edges.ravel()[order], order % edges.shape[1]
    shared = np.flatnonzero((np.diff(ordered) == 0) & (ordered[1:] >= 0))
    labels = _components(edges.shape[1], cell[shared], cell[shared + 1])
    pieces = distinct(labels[(edges[0] >= 0) | (edges[3] >= 0)])
    return np.asarray(np.bincount(mesh.cells.station[pieces], minlength=mesh.shape[0]) == 1)


def _components(count: int, one: Array, other: Array) -> Array:
    """For each vertex of a graph, the lowest that its edges lead to: by hooking and halving."""
    label = np.arange(count)
    while len(one):
        label[np.maximum(one, other)] = np.minimum(one, other)
        while not np.array_equal(label, parent := label[label]):
            label = parent
        one, other = label[one], label[other]
        one, other = one[one != other], other[one != other]
    return label


def polygons_of(cells: Cells, chord: Array, parts: int) -> list[list[list[Array]]]:
    """By station and part, the polygons in true lengths: each (vertex, 2), anticlockwise."""
    found: list[list[list[Array]]] = [[[] for _ in range(parts)] for _ in chord]
    pieces = _chained(_stacked(cells))
    follows = (np.diff(pieces.strip) == 1) & (np.diff(pieces.part) == 0)
    follows &= np.diff(pieces.station) == 0
    for edge in (pieces.bottom, pieces.top):
        follows &= np.abs(edge[0, 1:] - edge[1, :-1]) < 100 * TOUCHING
    first = np.flatnonzero(np.append(True, ~follows))
    vertices, ends = _vertices(pieces, first, chord)
    rows = zip(pieces.station[first].tolist(), pieces.part[first].tolist(), strict=True)
    for (station, part), start, stop in zip(rows, [0, *ends], ends, strict=False):
        found[station][part].append(vertices[start:stop])
    return found


def _stacked(cells: Cells) -> Cells:
    """Join the cells of a part that lie on one another."""
    joins = (np.diff(cells.station) == 0) & (np.diff(cells.strip) == 0) & (np.diff(cells.part) == 0)
    joins &= np.abs(cells.bottom[:, 1:] - cells.top[:, :-1]).max(axis=0) < 100 * TOUCHING
    lowest, highest = np.append(True, ~joins), np.append(~joins, True)
    return _picked(cells, np.flatnonzero(lowest))._replace(top=cells.top[:, highest])


def _chained(cells: Cells) -> Cells:
    """Order the cells so that each part's lowest run along the chord, then its next lowest."""
    group = cells.station * (int(cells.part.max()) + 1) + cells.part
    column = group * (cells.strip.max() + 1) + cells.strip
    order = np.argsort(column, kind="stable")
    rank = np.arange(len(order)) - np.searchsorted(column[order], column[order])
    return _picked(cells, order[np.argsort(group[order] * (rank.max() + 1) + rank, kind="stable")])


def _picked(cells: Cells, index: Array) -> Cells:
    return Cells(*(values.take(index, axis=-1) for values in cells))


def _vertices(cells: Cells, first: Array, chord: Array) -> tuple[Array, list[int]]:
    """Along the bottom of each run of cells and back along its top; and where each run ends."""
    counts = np.diff(first, append=len(cells.part))
    ends = np.cumsum(2 * counts + 2)
    run = np.repeat(np.arange(len(first)), counts)
    step = np.arange(len(run)) - first[run]
    forward, backward = (ends - 2 * counts - 2)[run] + step, ends[run] - 1 - step
    points, size = np.empty(ends[-1], complex), chord[cells.station]
    for end in (0, 1):
        points[forward + end] = cells.bottom[end] * size
        points[backward - end] = cells.top[end] * size
    return np.column_stack([points.real, points.imag]), ends.tolist()


def part_integrals(cells: Cells, chord: Array, parts: int) -> Array:
    """The integrals of 1, x, y, x^2, y^2 and x y, in true lengths: (6, station, part)."""
    sums = np.zeros((6, len(cells.part)))
    for along, up in product(TWO_POINTS, repeat=2):  # they are exact for a quadrilateral
        point, run, rise = cells.at(along, up)
        x, y, area = point.real, point.imag, (run.conj() * rise).imag / 4
        for total, term in zip(sums, (1, x, y, x * x, y * y, x * y), strict=True):
            total += area * term
    group = cells.station * parts + cells.part
    by_part = np.array([np.bincount(group, row, len(chord) * parts) for row in sums])
    scale = np.repeat(chord, parts) ** np.array([2, 3, 3, 4, 4, 4])[:, None]
    return np.reshape(by_part * scale, (6, len(chord), parts))


def _weighted(integrals: Array, weights: Array) -> tuple[Array, ...]:
    """By station: the weighted area, its centroid, and the moments xx, yy and xy about that.

    `weights` are (part,) or (station, part). With none, the centroid is at the origin.
    """
    total, qx, qy, xx, yy, xy = (integrals * weights).sum(axis=-1)
    divisor = np.where(total > 0, total, 1.0)
    x, y = qx / divisor, snap(qy, np.sqrt(total * yy)) / divisor
    xx, yy, xy = xx - x * qx, yy - y * qy, xy - x * qy
    return total, np.column_stack([x, y]), xx, yy, snap(xy, xx + yy)


def properties_of(integrals: Array, moduli: Array, densities: Array) -> list[SectionProperties]:
    """Each station's properties, but for those of torsion and shear."""
    ea, tension, ei_lag, ei_flap, ei_cross = _weighted(integrals, moduli)
    mass, centre, normal, chord, cross = _weighted(integrals, densities)
    centre = np.where(mass[:, None] > 0, centre, tension)
    centres = {"tension_centre": tension, "mass_centre": centre}
    elastic = {"ea": ea, "ei_flap": ei_flap, "ei_lag": ei_lag, "ei_cross": ei_cross}
    inertial = {"inertia_chord": chord, "inertia_normal": normal, "inertia_cross": cross}
    rows = rows_of(area=integrals[0].sum(axis=-1), mass=mass, **elastic, **inertial, **centres)
    return [SectionProperties(**row) for row in rows]


def rows_of(**columns: Array) -> list[dict[str, Any]]:
    """From arrays by station to each station's plain numbers, or tuples of them."""
    lists = (map(tuple, c.tolist()) if c.ndim > 1 else c.tolist() for c in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
