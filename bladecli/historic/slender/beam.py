"""One beam's shape functions, found by integrating its strains outward from the root."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import Mesh
from bladecli.beam.span import span
from bladecli.historic.slender import basis
from bladecli.historic.slender.points import (
    AXIAL,
    FLAP,
    FLAP_SLOPE,
    LAG,
    LAG_SLOPE,
    TORSION,
    GaussPoints,
    PointProperties,
    ShapeFunctions,
    point_properties,
)
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import Grid

_ONCE = [FLAP_SLOPE, LAG_SLOPE, TORSION, AXIAL]  # what each strain is the derivative of
_ORDER = 5
_RUN = 200  # cells at a time, so that memory does not grow with the stations


class CellRun(NamedTuple):
    """Some cells of a beam."""

    points: GaussPoints
    edges: Array
    states: Array  # the six motions: (edge, 6, dof)


class MeshedBeam:
    """A blade or a load path on a mesh. Its degrees of dof run from `first` to `last`."""

    def __init__(
        self, blade: Blade, mesh: Mesh, nose_up: float, radii: Array, first: int, cubic: bool
    ) -> None:
        cuts = [np.array([element.start]) if cubic else element.cuts() for element in mesh]
        sampled = span(blade, np.concatenate([radii, *cuts]), _ORDER)
        self.blade, self.mesh, self.radii = blade, mesh, radii
        self._edges = sampled.grid.edges
        self._properties = point_properties(sampled, nose_up)
        self._compliance = basis.compliance_factor(sampled.at, nose_up)
        starts = np.searchsorted(self._edges, [element.start for element in mesh]).tolist()
        self._cells = [*starts, len(self._edges) - 1]
        directions = basis.flexible(blade)
        self._bases = [
            basis.cubic_basis(element, blade, nose_up)
            if cubic
            else basis.force_basis(element, directions, self._samples(i))
            for i, element in enumerate(mesh)
        ]
        each = len(basis.cubic_dofs(directions))
        sizes = [each if cubic else element.terms * len(directions) for element in mesh]
        self._columns = list(accumulate(sizes, initial=first))
        self.first, self.last = first, self._columns[-1]
        self.high_order = [
            np.arange(end if cubic else start + element.first_high_order * len(directions), end)
            for element, start, end in zip(mesh, self._columns, self._columns[1:], strict=False)
        ]

    def runs(self, state: Array, shapes: Array | None = None) -> Iterator[CellRun]:
        """From the root, whose motion is `state`, (6, dof), to the tip.

        Given `shapes`, its columns stand in for the degrees of dof.
        """
        state = state if shapes is None else state @ shapes
        for i, strains in enumerate(self._bases):
            columns = slice(self._columns[i], self._columns[i + 1])
            for edges, points in self._pieces(i):
                of = PointProperties._make(values[points] for values in self._properties)
                own = strains(of.radius, self._compliance[points])
                scaled, strain = (_widened(part, columns, state.shape[1], shapes) for part in own)
                run = _integrated(Grid(edges, _ORDER), state, of, scaled, strain)
                state = run.states[-1]
                yield run

    def _pieces(self, element: int) -> Iterator[tuple[Array, slice]]:
        for start in range(self._cells[element], self._cells[element + 1], _RUN):
            end = min(start + _RUN, self._cells[element + 1])
            yield self._edges[start : end + 1], slice(start * _ORDER, end * _ORDER)

    def _samples(self, element: int) -> Iterator[tuple[Array, Array, Array]]:
        of = self._properties
        return ((of.radius[p], of.length[p], self._compliance[p]) for _, p in self._pieces(element))


def _widened(own: Array, columns: slice, size: int, shapes: Array | None) -> Array:
    """An element's strains over the degrees of dof of the whole."""
    if shapes is not None:
        return np.asarray(own @ shapes[columns])
    if own.shape[2] == size:
        return own
    wide = np.zeros((*own.shape[:2], size))
    wide[..., columns] = own
    return wide


def _integrated(
    grid: Grid, state: Array, of: PointProperties, scaled: Array, strain: Array
) -> CellRun:
    """`strain` holds the two curvatures and, unless both are rigid, twist rate and stretch."""
    rows = _ONCE[: strain.shape[1]]
    once = grid.integral(strain)
    once += state[rows]
    twice = grid.integral(once[:, :2])
    twice += state[:2]
    states = np.zeros((len(grid.edges), *state.shape))
    states[:, rows] = grid.integral_to_edges(strain)
    states[:, :2] = grid.integral_to_edges(once[:, :2])
    still = np.zeros(twice[:, 0].shape)
    flap, lag = (ShapeFunctions(twice[:, i], once[:, i]) for i in (FLAP, LAG))
    torsion, axial = (
        ShapeFunctions(once[:, i], strain[:, i])
        if i < len(rows)
        else ShapeFunctions(still + state[i], still)
        for i in (TORSION, AXIAL)
    )
    return CellRun(GaussPoints(of, flap, lag, torsion, axial, scaled), grid.edges, states + state)
