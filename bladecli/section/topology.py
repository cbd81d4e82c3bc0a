"""How a mesh's trapezoids are joined: their shared nodes, and the pieces that they form."""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array, distinct
from bladecli.section.mesh import Cells, Mesh

SAME_NODE = 1e-7  # of the chord


def corner_nodes(mesh: Mesh, cells: Cells) -> Array:
    """Flat indices into the levels, where levels that touch are one node: (corner, cell).

    The corners are left bottom, left top, right bottom and right top.
    """
    stations, slices, count = mesh.levels.shape
    apart = np.diff(mesh.levels, prepend=-np.inf) > SAME_NODE
    node = np.maximum.accumulate(np.where(apart.ravel(), np.arange(stations * slices * count), 0))
    corner = (cells.station * slices + cells.strip) * count + cells.slot
    corners: Array = node[corner + np.array([0, 1, count, count + 1])[:, None]]
    return corners


def in_one_piece(cells: Cells, nodes: Array, stations: int) -> Array:
    """By station, whether every cell is joined to the rest along an edge. A point is no joint."""
    left, right = nodes[0] != nodes[1], nodes[2] != nodes[3]
    below = np.flatnonzero((nodes[1, :-1] == nodes[0, 1:]) & (nodes[3, :-1] == nodes[2, 1:]))
    beginning = np.full(nodes.max() + 1, -1)  # the cell whose left edge rises from each node
    beginning[nodes[0, left]] = np.flatnonzero(left)
    before = np.flatnonzero(right & (beginning[nodes[2]] >= 0))
    one, other = np.append(below, before), np.append(below + 1, beginning[nodes[2, before]])
    pieces = distinct(_components(len(left), one, other)[left | right])
    return np.asarray(np.bincount(cells.station[pieces], minlength=stations) == 1)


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
