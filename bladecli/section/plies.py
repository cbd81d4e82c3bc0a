"""The stresses in each ply of a section, recovered from its three-dimensional warping."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bladecli.model.section import Material, PlyStresses, Section
from bladecli.numerics.arrays import Array, distinct
from bladecli.section.elements import GAUSS, NODES, Quadrilaterals, Walls, quadratics
from bladecli.section.giavotto import solve_warping
from bladecli.section.laminate import Laminate
from bladecli.section.nominal import nominal_strains
from bladecli.section.whole import load_transfer

_SLIGHT = 1e-4  # of a stack's thickness


class _Columns(NamedTuple):
    """Lines up the elements, each with three nodes from its bottom to its top."""

    part: Array
    places: Array  # (column, node, x or y)
    depth: Array  # (column, node), as in `Walls`
    reach: Array  # (column, 2): the least and the greatest depth in its element
    strains: Array  # (column, node, component, load), in the wall's axes


class SolvedSection:
    """A section at a chord of 1, with its loads about the origin. `angles` are by part."""

    def __init__(
        self,
        elements: Quadrilaterals,
        walls: Walls,
        materials: Sequence[Material],
        angles: Sequence[Array],
    ) -> None:
        self.elements, self._walls = elements, walls
        self._laminates = list(map(Laminate, materials, angles))
        self.compliance, self._strains = solve_warping(elements, walls, self._laminates)

    def ply_stresses(self, section: Section) -> PlyStresses:
        """At the section's true size, per unit load about its reference point."""
        transfer = load_transfer(np.array([section.reference_point]))[0]
        loads, plies = load_scales(section.chord)[:, None] * transfer, self._plies
        return PlyStresses(
            points=np.concatenate([ply.points for ply in plies]) * section.chord,
            part=np.concatenate([ply.part for ply in plies]),
            angle=np.concatenate([ply.angle for ply in plies]),
            stress=np.concatenate([ply.stress for ply in plies]) @ loads,
            strain=np.concatenate([ply.strain for ply in plies]) @ loads,
            spanwise=np.concatenate([ply.spanwise for ply in plies]) @ loads,
        )

    @cached_property
    def _plies(self) -> list[PlyStresses]:
        columns, parts = self._columns(), enumerate(self._laminates)
        return [ply for part, laminate in parts for ply in _part_plies(columns, part, laminate)]

    def _columns(self) -> _Columns:
        """Up the middle of each element; and up its sides too, where that is a solid's corner."""
        elements, up = self.elements, quadratics(NODES, GAUSS)
        lines = [0, 1, 2] if elements.smooth else [1]
        strains = (np.kron(up[lines], up) @ self._strains.reshape(-1, 9, 36)).reshape(-1, 3, 6, 6)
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
