"""Nominal strains in place of the singular ones at inside corners, ends of layers and fibre Vs.

A drawn section has sharp corners where a built one has fillets and tapers. The strains there grow
without limit as the mesh is refined, so they say nothing of strength. A point near one takes the
strains of the nearest clear point of its part and side, but keeps its own strain along the span.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.numerics.arrays import Array, distinct
from bladecli.section.elements import Quadrilaterals, Walls
from bladecli.section.laminate import Laminate

_CORNERS = np.array([0, 2, 6, 8])
_BESIDE = np.array([[1, 3], [1, 5], [7, 3], [7, 5]])  # the mid-side nodes next to each corner
_KINK = np.radians(35)
_CLEAREST = 0.9  # in a part that lies wholly within reach, such as a short web, its middle serves
_WALLS, _FARTHEST = 3.0, 0.05  # the reach of a singularity, in mean walls and at most in chords


def nominal_strains(
    elements: Quadrilaterals, walls: Walls, laminates: Sequence[Laminate], strains: Array
) -> Array:
    """`strains` are (element, node, component, load), at the three nodes up each one's middle."""
    places = elements.places @ np.array([1, 1j])
    singular = _singular_points(elements, walls, laminates)
    reach = min(_WALLS * _mean_wall(elements.nodes, places), _FARTHEST)
    points, part, side = places[:, 3:6].ravel(), elements.part.repeat(3), walls.side.repeat(3)
    clearance = np.abs(points[:, None] - singular).min(axis=1, initial=2 * reach)
    beside = _parts_in_strip(places[:, 4].real, elements.part).repeat(3)
    own, found = strains.reshape(-1, 6, 6), strains.reshape(-1, 6, 6).copy()
    for index, laminate in enumerate(laminates):
        within = np.flatnonzero(part == index)
        if not len(within):
            continue
        near = clearance[within] < min(reach, _CLEAREST * clearance[within].max())
        moved, clear = within[near], within[~near]
        # A wall with more layers has less shear strain, so it is the last choice for a thinner one.
        thicker = beside[clear] & ~beside[moved, None] != 0
        opposite = side[moved, None] != side[clear]
        distance = np.abs(points[moved, None] - points[clear]) + thicker + 4 * opposite
        source = clear[distance.round(9).argmin(axis=1)]  # so that round-off breaks no tie
        pulled = np.linalg.inv(laminate.stiffness)[:, :1]
        found[moved] = own[source] + pulled / pulled[0] * (own[moved, :1] - own[source, :1])
    return found.reshape(strains.shape)


def _singular_points(
    elements: Quadrilaterals, walls: Walls, laminates: Sequence[Laminate]
) -> Array:
    """As x + iy."""
    nodes, size = elements.nodes[:, _CORNERS], int(elements.nodes.max()) + 1
    filled = np.zeros((size, len(laminates)))  # the angle that each part fills round each node
    np.add.at(filled, (nodes, elements.part[:, None]), _corner_angles(elements))
    whole = filled.sum(axis=1)
    inside_corner = (whole > np.pi + _KINK) & (whole < 2 * np.pi - 1e-3)
    layer_end = ((filled > 0) & (filled < np.pi - _KINK)).any(axis=1) & (whole > np.pi - _KINK)
    angled = np.array([laminate.angles.any() for laminate in laminates])[elements.part]
    tangents = walls.tangent.reshape(-1, 9, 2)[angled][:, _CORNERS] @ np.array([1, 1j])
    mean, count = np.zeros(size, complex), np.bincount(nodes[angled].ravel(), minlength=size)
    np.add.at(mean, nodes[angled], tangents)
    singular = inside_corner | layer_end | (np.abs(mean) < np.cos(_KINK / 2) * count)
    places = np.zeros(size, complex)
    places[elements.nodes] = elements.places @ np.array([1, 1j])
    return np.asarray(places[singular])


def _corner_angles(elements: Quadrilaterals) -> Array:
    """(element, corner), as two turns from the centre, so that a side of no length adds none."""
    places = elements.places @ np.array([1, 1j])
    sides = places[:, _BESIDE] - places[:, _CORNERS, None]
    turns = np.abs(np.angle(sides * (places[:, 4:5] - places[:, _CORNERS]).conj()[..., None]))
    has_length = elements.nodes[:, _BESIDE] != elements.nodes[:, _CORNERS, None]
    return np.asarray((turns * has_length).sum(axis=2))


def _mean_wall(nodes: Array, places: Array) -> float:
    """Twice the area over the length of the free edges."""
    middles, ends = [1, 3, 5, 7], np.array([[0, 0, 2, 6], [2, 6, 8, 8]])
    free = np.bincount(nodes.ravel())[nodes[:, middles]] == 1
    perimeter = np.abs(places[:, ends[0]] - places[:, ends[1]])[free].sum()
    area = ((places[:, 7] - places[:, 1]).real * (places[:, 5] - places[:, 3]).imag).sum()
    return float(2 * area / perimeter)


def _parts_in_strip(x: Array, part: Array) -> Array:
    """For each element, one bit for each part that lies at the same x."""
    strip = np.searchsorted(distinct(x), x)
    bits = np.zeros(strip.max() + 1, np.int64)
    np.bitwise_or.at(bits, strip, 1 << part.astype(np.int64))
    return bits[strip]
