"""A mesh's trapezoids joined into a few polygons for each part."""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.section.mesh import TOUCHING, Cells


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
    joins &= (cells.bottom[:, 1:] - cells.top[:, :-1]).max(axis=0) < 100 * TOUCHING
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
    x, y, size = np.empty(ends[-1]), np.empty(ends[-1]), chord[cells.station]
    for end in (0, 1):
        x[forward + end] = x[backward - end] = cells.x[end] * size
        y[forward + end], y[backward - end] = cells.bottom[end] * size, cells.top[end] * size
    return np.column_stack([x, y]), ends.tolist()
