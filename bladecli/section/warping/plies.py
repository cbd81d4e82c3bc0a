"""The stresses in each ply, from the section's warping, with nominal strains at singular points.

A drawn section has sharp corners where a built one has fillets and tapers. The strains there grow
without limit as the mesh is refined, so they say nothing of strength. A point near one takes the
strains of the nearest clear point of its part and side, but keeps its own strain along the span.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bladecli.model import PlyStresses, Section
from bladecli.model.matrices import load_transfer
from bladecli.numerics import Array, distinct
from bladecli.section.mesh.elements import GAUSS, NODES, Quadrilaterals, Walls, quadratics
from .giavotto import Turn, solve_warping
from .laminate import Laminate

_CORNERS = np.array([0, 2, 6, 8])
_BESIDE = np.array([[1, 3], [1, 5], [7, 3], [7, 5]])  # the mid-side nodes next to each corner
_KINK = np.radians(35)
_CLEAREST = 0.9  # in a part that lies wholly within reach, such as a short web, its middle serves
_WALLS, _FARTHEST = 3.0, 0.05  # the reach of a singularity, in mean walls and at most in chords
_SLIGHT = 1e-4  # of a stack's thickness


def nominal_strains(
    elements: Quadrilaterals, walls: Walls, laminates: Sequence[Laminate], strains: Array
) -> Array:
    """`strains` are (element, node, component, load), at the three nodes up each one's middle."""
    # Parts that share a laminate are one layer, which the deck has cut.
    elements = elements._replace(
        part=np.array(list(map(laminates.index, laminates)))[elements.part]
    )
    places = elements.places @ np.array([1, 1j])
    singular = _singular_points(elements, walls, laminates)
    reach = min(_WALLS * _mean_wall(elements.nodes, places), _FARTHEST)
    points, part, side = places[:, 3:6].ravel(), elements.part.repeat(3), walls.side.repeat(3)
    clearance = np.abs(points[:, None] - singular).min(axis=1, initial=2 * reach)
    strip, thicker = elements.strip.repeat(3), _has_more_parts(elements)
    own, found = strains.reshape(-1, 6, 6), strains.reshape(-1, 6, 6).copy()
    for index, laminate in enumerate(laminates):
        within = np.flatnonzero(part == index)
        if not len(within):
            continue
        near = clearance[within] < min(reach, _CLEAREST * clearance[within].max())
        moved, clear = within[near], within[~near]
        # A wall with more layers has less shear strain, so it is the last choice for a thinner one.
        penalty = thicker[strip[clear], strip[moved, None]] + 4 * (side[moved, None] != side[clear])
        distance = np.abs(points[moved, None] - points[clear]) + penalty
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
    area = ((places[:, 7] - places[:, 1]).conj() * (places[:, 5] - places[:, 3])).imag.sum()
    return float(2 * area / perimeter)


def _has_more_parts(elements: Quadrilaterals) -> Array:
    """(strip, strip): whether the first holds a part that the second lacks."""
    holds = np.zeros((elements.strip.max() + 1, elements.part.max() + 1))
    holds[elements.strip, elements.part] = 1
    return np.asarray(holds @ (1 - holds).T > 0)


class _Columns(NamedTuple):
    """Lines up the elements, each with three nodes from its bottom to its top."""

    part: Array
    places: Array  # (column, node, x or y)
    depth: Array  # (column, node), as in `Walls`
    reach: Array  # (column, 2): the least and the greatest depth in its element
    strains: Array  # (column, node, component, load), in the wall's axes


class SolvedSection:
    """A section at a chord of 1, with its loads about the origin. `laminates` are by part."""

    def __init__(
        self, elements: Quadrilaterals, walls: Walls, laminates: list[Laminate], turn: Turn
    ) -> None:
        self.elements, self._walls, self._laminates = elements, walls, laminates
        self.compliance, self._strains = solve_warping(elements, walls, laminates, turn)

    def ply_stresses(self, section: Section) -> PlyStresses:
        """At the section's true size, per unit load about its reference point."""
        transfer = load_transfer(np.array([section.reference_point]))[0]
        loads, parts = load_scales(section.chord)[:, None] * transfer, enumerate(self._laminates)
        plies = [ply for i, laminate in parts for ply in _part_plies(self._columns, i, laminate)]
        points, part, angle, *per_load = map(np.concatenate, zip(*plies, strict=True))
        return PlyStresses(points * section.chord, part, angle, *(x @ loads for x in per_load))

    @cached_property
    def _columns(self) -> _Columns:
        """Up the middle of each element; and up its sides too, where that is a solid's corner."""
        elements, up = self.elements, quadratics(NODES, GAUSS)
        lines = [0, 1, 2] if elements.smooth else [1]
        strains = (np.kron(up[lines], up) @ self._strains.reshape(-1, 9, 36)).reshape(-1, 3, 6, 6)
        del self._strains  # a real blade's sections would fill the memory
        if not elements.smooth:
            strains = nominal_strains(elements, self._walls, self._laminates, strains)
        depth = up @ self._walls.depth @ up.T
        reach = np.column_stack([depth.min(axis=(1, 2)), depth.max(axis=(1, 2))])
        return _Columns(
            part=elements.part.repeat(len(lines)),
            places=elements.at(NODES[lines], NODES).reshape(-1, 3, 2),
            depth=depth[:, lines].reshape(-1, 3),
            reach=reach.repeat(len(lines), axis=0),
            strains=strains,
        )


def load_scales(chord: float | Array) -> Array:
    """The loads that strain a section of chord 1 as unit loads strain one of this chord."""
    return np.asarray(np.asarray(chord)[..., None] ** -np.array([2.0, 2, 2, 3, 3, 3]))


def _part_plies(columns: _Columns, part: int, laminate: Laminate) -> Iterator[PlyStresses]:
    """For each angle, from the outer face of its first ply to the inner face of its last."""
    for angle in distinct(laminate.angles):
        plies = np.flatnonzero(laminate.angles == angle)
        outer, inner = np.array([plies[0], plies[-1] + 1]) / len(laminate.angles)
        outer, inner = (outer if outer > 0 else -np.inf), (inner if inner < 1 else np.inf)
        least, greatest = columns.reach.T
        own = (columns.part == part) & (least < inner - _SLIGHT) & (greatest > outer + _SLIGHT)
        shapes = quadratics(_heights(columns.depth[own], outer, inner))
        wall = (shapes @ columns.strains[own].reshape(-1, 3, 36)).reshape(-1, 6, 6)
        strain = laminate.ply_strains[plies[0]] @ wall
        yield PlyStresses(
            points=(shapes @ columns.places[own]).reshape(-1, 2),
            part=np.full(len(strain), part),
            angle=np.full(len(strain), angle),
            stress=laminate.ply_stiffness @ strain,
            strain=strain,
            spanwise=laminate.stiffness[0] @ wall,
        )


def _heights(depth: Array, outer: float, inner: float) -> Array:
    """The bottom, middle and top of the stretch of each column that lies between two depths.

    A column that runs along the plies, as in a web, is taken whole.
    """
    rise = depth[:, 2:] - depth[:, :1]
    crosses = np.abs(rise) > _SLIGHT
    ends = (np.clip(depth[:, ::2], outer, inner) - depth[:, :1]) / np.where(crosses, rise, 1.0)
    bottom, top = np.where(crosses, np.clip(ends, 0, 1), NODES[::2]).T
    return np.column_stack([bottom, (bottom + top) / 2, top])
