"""One beam's shape functions, found by integrating its elements' strains outward from the root.

The strains are the flap and lag curvatures, the rate of twist and the stretch. Each element's
functions are made orthonormal in strain energy, so no ratio of stiffnesses spoils the matrices.
The degrees of freedom are ordered by polynomial, then by direction.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.mesh import Element, Mesh, span
from bladecli.model import DIRECTIONS, Blade
from bladecli.numerics import Array, Grid, Pair, gauss, legendre
from . import energy

# From radii and their `compliance_factor` to the scaled strains and the strains, by point and dof.
Basis: TypeAlias = Callable[[Array, Array], Pair]
# What each strain is the derivative of.
_ONCE = [energy.FLAP_SLOPE, energy.LAG_SLOPE, energy.TORSION, energy.AXIAL]
_ORDER = 5
_RUN = 200  # cells at a time, so that memory does not grow with the stations


def flexible(beam: Blade) -> list[int]:
    """The directions in which this beam itself is not rigid."""
    stiffnesses = (beam.ei_flap, beam.ei_lag, beam.gj, beam.ea)
    return [i for i, values in enumerate(stiffnesses) if values is not None]


def _strain_count(beam: Blade) -> int:
    """The two curvatures alone, where they are all there is: it halves the work."""
    return 2 if beam.gj is None and beam.ea is None else len(DIRECTIONS)


def compliance_factor(at: Blade, nose_up: float) -> Array:
    """C, where strain = C r and the energy is r.r / 2: (point, strain, flexible direction)."""
    factor = np.zeros((len(DIRECTIONS), len(DIRECTIONS), len(at.radius)))
    normal, chordwise, torsion, axial = factor  # curvatures in the section's axes, at first
    normal[0] = at.ei_flap**-0.5
    if at.gj is not None:
        torsion[2] = at.gj**-0.5
        normal[2] = -at.coupling_flap * torsion[2]
    if at.ei_lag is not None:
        chordwise[1] = (at.ei_lag - at.ei_cross**2 / at.ei_flap) ** -0.5
        normal[1] = -at.ei_cross / at.ei_flap * chordwise[1]
        chordwise[2] = -at.coupling_lag * torsion[2]
    if at.ea is not None:
        axial[3] = at.ea**-0.5
        axial[2] = -at.coupling_axial * torsion[2]
    angle = at.angle(nose_up)
    c, s = np.cos(angle), np.sin(angle)
    factor[0], factor[1] = c * normal - s * chordwise, s * normal + c * chordwise
    return factor[: _strain_count(at), flexible(at)].transpose(2, 0, 1)


def force_basis(
    element: Element, directions: list[int], samples: Iterable[tuple[Array, Array, Array]]
) -> Basis:
    """The strains that polynomial moments, torque and tension cause in the blade as it is.

    Forces are smooth where stiffness is not, so a few terms span any number of stations.
    `samples` are the radii, weights and compliance factors of the element's Gauss points, in runs.
    """

    def raw(radius: Array, factor: Array) -> Array:
        x = 2 * (radius - element.start) / (element.end - element.start) - 1
        terms = legendre(x, element.terms)[:, None, :, None]
        forces = factor[:, directions].transpose(0, 2, 1)[:, :, None, :]
        return np.reshape(terms * forces, (len(x), len(directions), -1))

    size = element.terms * len(directions)
    triangle = np.zeros((0, size))
    for radius, weight, factor in samples:
        rows = (raw(radius, factor) * np.sqrt(weight)[:, None, None]).reshape(-1, size)
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows]), mode="r"))
    unit = np.linalg.inv(triangle)

    def strains(radius: Array, factor: Array) -> Pair:
        scaled = (raw(radius, factor).reshape(-1, size) @ unit).reshape(len(radius), -1, size)
        return scaled, factor @ scaled

    return strains


def cubic_dofs(directions: list[int]) -> list[tuple[int, int]]:
    """Polynomial and direction: curvatures are linear, and twist rate and stretch constant."""
    return [(term, d) for term in (0, 1) for d in directions if term == 0 or d < 2]


def cubic_basis(element: Element, beam: Blade, nose_up: float) -> Basis:
    """The element of Sisto and Chang: cubic bending, linear torsion and stretch.

    As in their Appendix C, the strain energy is that of two Gauss points.
    """
    directions, width = flexible(beam), element.end - element.start
    terms, along = np.array(cubic_dofs(directions)).T

    def polynomials(radius: Array) -> Array:
        return legendre(2 * (radius - element.start) / width - 1, 2)

    def raw(radius: Array) -> Array:
        return polynomials(radius)[:, None, terms] * np.eye(_strain_count(beam))[:, along]

    pair = element.start + width * gauss(2)[0]
    factor = compliance_factor(beam.at(pair), nose_up)[:, directions]
    sampled = np.linalg.solve(factor, raw(pair)[:, directions])
    rows = sampled.reshape(-1, len(terms)) * (width / 2) ** 0.5
    unit = np.linalg.inv(np.asarray(np.linalg.qr(rows, mode="r")))
    # The line through the two samples has, integrated exactly, just their energy.
    line = np.tensordot(np.linalg.inv(polynomials(pair)), sampled @ unit, 1)
    return lambda radius, _: (np.tensordot(polynomials(radius), line, 1), raw(radius) @ unit)


class CellRun(NamedTuple):
    """Some cells of a beam."""

    points: energy.GaussPoints
    edges: Array
    states: Array  # the six motions: (edge, 6, dof)


class MeshedBeam:
    """A blade or a load path on a mesh. Its degrees of freedom run from `first` to `last`."""

    def __init__(
        self, blade: Blade, mesh: Mesh, nose_up: float, radii: Array, first: int, cubic: bool
    ) -> None:
        cuts = [np.array([element.start]) if cubic else element.cuts() for element in mesh]
        sampled = span(blade, np.concatenate([radii, *cuts]), _ORDER)
        self.blade, self.mesh, self.radii = blade, mesh, radii
        self._edges = sampled.grid.edges
        self._properties = energy.point_properties(sampled, nose_up)
        self._compliance = compliance_factor(sampled.at, nose_up)
        starts = np.searchsorted(self._edges, [element.start for element in mesh]).tolist()
        self._cells = [*starts, len(self._edges) - 1]
        directions = flexible(blade)
        self._bases = [cubic_basis(element, blade, nose_up) for element in mesh if cubic] or [
            force_basis(element, directions, self._samples(i)) for i, element in enumerate(mesh)
        ]
        each = len(cubic_dofs(directions))
        sizes = [each if cubic else element.terms * len(directions) for element in mesh]
        self._columns = list(accumulate(sizes, initial=first))
        self.first, self.last = first, self._columns[-1]
        self.high_order = [  # the top third of the terms, whose energy measures the error
            np.arange(end if cubic else end - max(element.terms // 3, 2) * len(directions), end)
            for element, end in zip(mesh, self._columns[1:], strict=True)
        ]

    def runs(self, state: Array, shapes: Array | None = None) -> Iterator[CellRun]:
        """From the root, whose motion is `state`, (6, dof), to the tip.

        Given `shapes`, its columns stand in for the degrees of freedom.
        """
        state = state if shapes is None else state @ shapes
        for i, strains in enumerate(self._bases):
            columns = slice(self._columns[i], self._columns[i + 1])
            for edges, points in self._pieces(i):
                of = energy.PointProperties._make(values[points] for values in self._properties)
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
    """An element's strains over the degrees of freedom of the whole."""
    if shapes is not None:
        return np.asarray(own @ shapes[columns])
    if own.shape[2] == size:
        return own
    wide = np.zeros((*own.shape[:2], size))
    wide[..., columns] = own
    return wide


def _integrated(
    grid: Grid, state: Array, of: energy.PointProperties, scaled: Array, strain: Array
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
    flap, lag = (energy.ShapeFunctions(twice[:, i], once[:, i]) for i in (energy.FLAP, energy.LAG))
    torsion, axial = (
        energy.ShapeFunctions(once[:, i], strain[:, i])
        if i < len(rows)
        else energy.ShapeFunctions(still + state[i], still)
        for i in (energy.TORSION, energy.AXIAL)
    )
    points = energy.GaussPoints(of, flap, lag, torsion, axial, scaled)
    return CellRun(points, grid.edges, states + state)
