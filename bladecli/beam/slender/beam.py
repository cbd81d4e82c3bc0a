"""One beam's shape functions, found by integrating its strains outward from the root."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from bladecli.beam.slender import basis
from bladecli.beam.slender.mesh import Mesh
from bladecli.beam.slender.points import Amounts, Field, GaussPoints, amounts
from bladecli.beam.span import span
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import Grid

# The rows of a state: the four motions, then the two slopes.
FLAP, LAG, TORSION, AXIAL, FLAP_SLOPE, LAG_SLOPE = range(6)
_ONCE = [FLAP_SLOPE, LAG_SLOPE, TORSION, AXIAL]  # what each strain is the derivative of
_ORDER = 5
_RUN = 200  # cells at a time, so that memory does not grow with the stations


class Run(NamedTuple):
    """Some cells of a beam."""

    points: GaussPoints
    edges: Array
    states: Array  # (edge, 6, freedom)


class Beam:
    """A blade or a load path on a mesh. Its freedoms are those from `first` to `last`."""

    def __init__(
        self, blade: Blade, mesh: Mesh, nose_up: float, radii: Array, first: int, cubic: bool
    ) -> None:
        cuts = [np.array([element.start]) if cubic else element.cuts() for element in mesh]
        sampled = span(blade, np.concatenate([radii, *cuts]), _ORDER)
        self.blade, self.mesh, self.radii = blade, mesh, radii
        self._edges = sampled.grid.edges
        self._amounts = amounts(sampled, nose_up)
        self._compliance = basis.compliance(sampled.at, nose_up)
        starts = np.searchsorted(self._edges, [element.start for element in mesh]).tolist()
        self._cells = [*starts, len(self._edges) - 1]
        directions = basis.flexible(blade)
        self._bases = [
            basis.cubic_basis(element, blade, nose_up)
            if cubic
            else basis.force_basis(element, directions, self._samples(i))
            for i, element in enumerate(mesh)
        ]
        each = len(basis.cubic_freedoms(directions))
        sizes = [each if cubic else element.terms * len(directions) for element in mesh]
        self._columns = list(accumulate(sizes, initial=first))
        self.first, self.last = first, self._columns[-1]
        self.high_order = [
            np.arange(end if cubic else start + element.first_high_order * len(directions), end)
            for element, start, end in zip(mesh, self._columns, self._columns[1:], strict=False)
        ]

    def runs(self, state: Array, free: Array | None = None) -> Iterator[Run]:
        """From the root, whose motion is `state`, (6, freedom), to the tip.

        Given `free`, its columns are the freedoms: each is a mix of the plain ones.
        """
        state = state if free is None else state @ free
        for i, strains in enumerate(self._bases):
            columns = slice(self._columns[i], self._columns[i + 1])
            for edges, points in self._pieces(i):
                of = Amounts._make(values[points] for values in self._amounts)
                own = strains(of.radius, self._compliance[points])
                scaled, strain = (_widened(part, columns, state.shape[1], free) for part in own)
                run = _integrated(Grid(edges, _ORDER), state, of, scaled, strain)
                state = run.states[-1]
                yield run

    def _pieces(self, element: int) -> Iterator[tuple[Array, slice]]:
        for start in range(self._cells[element], self._cells[element + 1], _RUN):
            end = min(start + _RUN, self._cells[element + 1])
            yield self._edges[start : end + 1], slice(start * _ORDER, end * _ORDER)

    def _samples(self, element: int) -> Iterator[tuple[Array, Array, Array]]:
        of = self._amounts
        return ((of.radius[p], of.length[p], self._compliance[p]) for _, p in self._pieces(element))


def _widened(own: Array, columns: slice, size: int, free: Array | None) -> Array:
    """An element's strains over the freedoms of the whole."""
    if free is not None:
        return np.asarray(own @ free[columns])
    if own.shape[2] == size:
        return own
    wide = np.zeros((*own.shape[:2], size))
    wide[..., columns] = own
    return wide


def _integrated(grid: Grid, state: Array, of: Amounts, scaled: Array, strain: Array) -> Run:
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
    flap, lag = (Field(twice[:, i], once[:, i]) for i in (FLAP, LAG))
    torsion, axial = (
        Field(once[:, i], strain[:, i]) if i < len(rows) else Field(still + state[i], still)
        for i in (TORSION, AXIAL)
    )
    return Run(GaussPoints(of, flap, lag, torsion, axial, scaled), grid.edges, states + state)
