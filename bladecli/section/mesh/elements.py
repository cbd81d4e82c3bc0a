"""Nine-node quadrilaterals over one section: one on each trapezoid, or a grid over a solid.

Walls bend within the section, and elements of four nodes would lock. An element's nodes, and its
Gauss points, are indexed first along the chord and then up.
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, distinct, gauss
from bladecli.section.geometry.solid_map import shape_functions
from .trapezoids import SAME_NODE, TOO_INTRICATE, VOID, Cells, JoinedCells, Mesh, SectionError

NODES = np.array([0.0, 0.5, 1.0])
GAUSS, WEIGHTS = gauss(3)
MOST_ELEMENTS = 10_000
_SLIVER = 5e-6  # of the chord: a narrower strip would spoil the equations' condition
_TALLEST = 0.04  # of the chord: a taller edge is split
_WIDE, _NARROW = 0.005, 0.25  # a strip over this much of the chord gives up this much of itself
_SOLID_GRID, _THIN_GRID, _THIN = (16, 12), (20, 4), 8  # the last is a width over a depth


class Quadrilaterals(NamedTuple):
    nodes: Array  # (element, 9): the nodes' numbers
    places: Array  # (element, 9, 2): their x and y
    part: Array  # (element,)
    strip: Array  # (element,): those of one strip lie on one another, from the bottom up
    smooth: bool = False  # True of a solid, which has no inside corners and no ends of layers

    def at(self, along: Array, up: Array) -> Array:
        """x and y on a grid of local coordinates from 0 to 1: (element, along, up, 2)."""
        shapes = np.kron(quadratics(along), quadratics(up))
        return np.asarray(shapes @ self.places).reshape(-1, len(along), len(up), 2)


class Walls(NamedTuple):
    """How the plies lie at each Gauss point: (element, along, up)."""

    tangent: Array  # and x or y: the direction that a positive angle turns the fibres toward
    depth: Array  # from 0 at the part's first ply to 1 at its last
    side: Array  # (element,): UPPER or LOWER in a shell, and else zero


def level_walls(elements: Quadrilaterals) -> Walls:
    """Plies that lie along the chord."""
    shape = (len(elements.part), 3, 3)
    return Walls(np.tile([-1.0, 0.0], (*shape, 1)), np.full(shape, 0.5), np.zeros(shape[0], int))


def quadratics(at: Array, through: Array = NODES) -> Array:
    """Lagrange's polynomials through three points: (..., 3)."""
    return np.asarray(at[..., None] ** np.arange(3) @ np.linalg.inv(np.vander(through, 3, True)))


def shape_gradients(elements: Quadrilaterals) -> tuple[Array, Array, Array]:
    """At the Gauss points: the nine shapes, their gradients, and the area that each point has.

    They are (point, node), (element, point, x or y, node) and (element, point).
    """
    values = quadratics(GAUSS)
    slopes = np.column_stack([4 * GAUSS - 3, 4 - 8 * GAUSS, 4 * GAUSS - 1])
    local = np.stack([np.kron(slopes, values), np.kron(values, slopes)], axis=1)
    jacobian = local @ (elements.places - elements.places[:, 4:5])[:, None]
    (a, b), (c, d) = np.moveaxis(jacobian, (2, 3), (0, 1))
    determinant = a * d - b * c
    inverse = np.moveaxis(np.array([[d, -b], [-c, a]]) / determinant, (0, 1), (2, 3))
    area = np.abs(determinant) * np.kron(WEIGHTS, WEIGHTS)
    return np.kron(values, values), inverse @ local, area


def trapezoid_elements(mesh: Mesh) -> Quadrilaterals:
    """Of a mesh of one station."""
    return quadrilaterals(_split_where_tall(_graded(_without_slivers(mesh))).joined())


def quadrilaterals(mesh: JoinedCells) -> Quadrilaterals:
    """One on each cell of one station. An edge of no length is one node."""
    edges = mesh.edges()
    kept = (edges[0] >= 0) | (edges[3] >= 0)
    if kept.sum() > MOST_ELEMENTS:
        raise SectionError(TOO_INTRICATE)
    cells, corners = Cells(*(each[..., kept] for each in mesh.cells)), mesh.nodes[:, kept]
    middles = np.where(edges[:, kept] < 0, corners[[0, 0, 1, 2]], edges[:, kept] + corners.max())
    nodes = np.vstack([corners, middles, -1 - np.arange(kept.sum())])[[0, 4, 1, 5, 8, 6, 2, 7, 3]].T
    points = cells.at(NODES.repeat(3)[:, None], np.tile(NODES, 3)[:, None])[0].T
    places = np.stack([points.real, points.imag], axis=-1)
    return Quadrilaterals(
        np.searchsorted(distinct(nodes.ravel()), nodes), places, cells.part, cells.strip
    )


def _without_slivers(mesh: Mesh) -> Mesh:
    """Each very narrow strip shrinks to a slice. Whatever touched at either side touches there."""
    wide = np.diff(mesh.x[0]) > _SLIVER
    first = np.flatnonzero(np.append(True, wide))
    levels = mesh.levels[0]
    gaps = np.diff(levels)
    gaps = np.where(np.minimum.reduceat(gaps, first) > SAME_NODE, gaps[first], 0.0)
    levels = np.cumsum(np.hstack([levels[first, :1], gaps]), axis=1)
    return Mesh(mesh.x[:, first], levels[None], mesh.owner[:, wide])


def _graded(mesh: Mesh) -> Mesh:
    """With a narrow strip on each side of a web or of a layer's end, where the strains gather."""
    x, levels, owner = mesh.x[0], mesh.levels[0], mesh.owner[0]
    ends = (owner[:-1] != owner[1:]) & (np.diff(levels[1:-1]) > SAME_NODE)
    slices, wide = np.flatnonzero(ends.any(axis=1)) + 1, np.diff(x) > _WIDE
    added = [slices[wide[slices - 1]] - _NARROW, slices[wide[slices]] + _NARROW]
    places = np.sort(np.concatenate([np.arange(len(x)), *added]))
    inner, fraction = places[:-1].astype(int), places[:-1, None] % 1
    levels = np.vstack([levels[inner] + fraction * (levels[inner + 1] - levels[inner]), levels[-1]])
    return Mesh(np.interp(places, np.arange(len(x)), x)[None], levels[None], mesh.owner[:, inner])


def _split_where_tall(mesh: Mesh) -> Mesh:
    """Each tall edge in three or five, so that a symmetric section keeps a symmetric mesh.

    Every slot gets the same new levels. Where they are not needed they lie on the old ones.
    """
    heights, filled = np.diff(mesh.levels), np.pad(mesh.owner != VOID, ((0, 0), (1, 1), (0, 0)))
    tall = np.where(filled[:, :-1] | filled[:, 1:], heights, 0.0)[..., None]
    pieces = np.where(tall > 3 * _TALLEST, 5, np.where(tall > _TALLEST, 3, 1))
    fractions = np.clip((np.arange(5) - (5 - pieces) / 2) / pieces, 0, 1)
    levels = mesh.levels[..., :-1, None] + fractions * heights[..., None]
    levels = np.concatenate([levels.reshape(*mesh.x.shape, -1), mesh.levels[..., -1:]], axis=-1)
    return Mesh(mesh.x, levels, mesh.owner.repeat(5, axis=-1))


def solid_elements(boundary: Array) -> Quadrilaterals:
    """Of a section of eight boundary nodes. They are closest at its edges."""
    first, second = (np.linalg.norm(boundary[i] - boundary[i + 4]) for i in (3, 1))
    counts = _THIN_GRID if max(first, second) > _THIN * min(first, second) else _SOLID_GRID
    counts = counts if first >= second else counts[::-1]
    along, up = (
        np.interp(np.arange(2 * n + 1) / 2, np.arange(n + 1), -np.cos(np.linspace(0, np.pi, n + 1)))
        for n in counts
    )
    square = np.column_stack([along.repeat(len(up)), np.tile(up, len(along))])
    grid = np.arange(len(square)).reshape(len(along), len(up))
    nodes = np.lib.stride_tricks.sliding_window_view(grid, (3, 3))[::2, ::2].reshape(-1, 9)
    places = (shape_functions(square) @ boundary)[nodes]
    strip = np.arange(len(nodes)) // counts[1]
    return Quadrilaterals(nodes, places, 0 * strip, strip, smooth=True)
