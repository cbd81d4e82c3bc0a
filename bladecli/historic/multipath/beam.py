"""The blade or one load path, turning; and its division into segments and Runge-Kutta steps."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.model import RAD_PER_SEC_PER_RPM, Blade
from bladecli.numerics import Array, distinct
from . import equations
from .equations import AXIAL, FLAP_SLOPE, LAG_SLOPE, TORSION, Spin

MOST_SEGMENTS = 4000
_MOST_CELLS = 200_000
_STEPS = 12  # to a segment, at least
_CHANGE = 0.085  # across a cell: of the logarithm of a stiffness, or twice the twist in radians


class RotatingBeam(NamedTuple):
    """A load path is swept outward from its clamped root, and the blade inward from its tip."""

    blade: Blade
    spin: Spin
    radii: Array  # at which its shapes are wanted
    is_path: bool = False
    pull: float = 0.0  # the tension at its outer end

    def tension(self, radius: Array, inboard: bool = False) -> Array:
        """Equations 20 and 80. Just `inboard` of a point mass, the beam carries that too."""
        blade = self.blade
        r, m = blade.radius, blade.mass
        beyond = _totals_beyond(_moment(r[:-1], m[:-1], r[1:], m[1:]))
        outer = np.clip(np.searchsorted(r, radius, "right"), 1, len(r) - 1)
        here = blade.interpolate(m, radius)
        moment = beyond[outer] + _moment(radius, here, r[outer], m[outer])
        if blade.point_masses:
            at, mass = np.array(sorted((p.radius, p.mass) for p in blade.point_masses)).T
            carried = np.searchsorted(at, radius, "left" if inboard else "right")
            moment += _totals_beyond(at * mass)[carried]
        return np.asarray(self.pull + (self.spin.speed * math.cos(self.spin.cone)) ** 2 * moment)


def _moment(inner: Array, inner_mass: Array, outer: Array, outer_mass: Array) -> Array:
    """The integral of a linear mass times the radius."""
    weighted = inner_mass * (2 * inner + outer) + outer_mass * (inner + 2 * outer)
    return np.asarray((outer - inner) * weighted / 6)


def _totals_beyond(values: Array) -> Array:
    return np.append(np.cumsum(values[::-1])[::-1], 0.0)


def unstable(spin: Spin) -> SolutionError:
    return SolutionError(
        f"the blade is statically unstable at {spin.speed / RAD_PER_SEC_PER_RPM:.6g} rpm: rotation "
        "overcomes its stiffness, or buckles a load path, so it has no natural frequency there. "
        "Stiffen it, or lower the speed."
    )


class CellTable(NamedTuple):
    """Cells across which a beam changes little, and its sizes per length in each."""

    edges: Array
    tension: Array
    mass: Array
    polar: Array  # the inertia in torsion
    unbalance: Array  # |m e| times the radius
    bending: Array  # compliances: (cell, 2) for the soft plane and the stiff one
    twisting: Array
    stretching: Array

    def total(self, values: Array, edges: Array | None = None) -> Array:
        """The integral of values by cell between each two edges; by default, over the beam."""
        running = np.append(0.0, np.cumsum(values * np.diff(self.edges)))
        ends = self.edges[[0, -1]] if edges is None else edges
        return np.asarray(np.diff(np.interp(ends, self.edges, running)).clip(min=0.0))


def cell_table(beam: RotatingBeam) -> CellTable:
    edges = _smooth_cells(beam)
    at = beam.blade.at((edges[:-1] + edges[1:]) / 2)
    tension = beam.tension(at.radius)
    of = equations.spread_inertia(at, beam.spin.nose_up)
    own = np.einsum("nii->in", equations.compliance(at, beam.spin.nose_up, tension))
    soft = own[FLAP_SLOPE] + own[LAG_SLOPE]
    stiff = np.zeros_like(soft) if at.ei_lag is None else 1 / (at.ei_flap + at.ei_lag)
    return CellTable(
        edges=edges,
        tension=tension,
        mass=at.mass,
        polar=of.chord + of.normal,
        unbalance=np.abs(of.unbalance) * at.radius,
        bending=np.column_stack([soft, stiff]),
        twisting=own[TORSION],
        stretching=own[AXIAL],
    )


def _smooth_cells(beam: RotatingBeam) -> Array:
    """Edges at the stations, and wherever else one step could not follow the stiffness."""
    blade = beam.blade
    masses = [point.radius for point in blade.point_masses]
    edges = distinct(np.concatenate([blade.radius, beam.radii, masses]))
    for _ in range(12):
        inner = _measures(beam, edges[:-1], inboard=False)
        outer = _measures(beam, edges[1:], inboard=True)
        change = np.abs(outer - inner)
        pieces = np.clip(np.ceil(change.max(axis=0) / _CHANGE), 1, 8).astype(int)
        if pieces.max() == 1:
            break
        if pieces.sum() > _MOST_CELLS:
            raise SolutionError("the stiffness changes too often and too sharply. Smooth it.")
        edges = _split(edges, pieces)
    return edges


def _measures(beam: RotatingBeam, radius: Array, inboard: bool) -> Array:
    at = beam.blade.at(radius, inboard)
    stiffnesses = [at.ei_flap, *([] if at.ea is None else [at.ea])]
    if at.ei_lag is not None:
        stiffnesses.append(at.ei_lag - at.ei_cross**2 / at.ei_flap)
    if at.gj is not None:
        stiffnesses.append(at.gj + beam.tension(radius, inboard) * at.tension_radius**2)
    if np.min(stiffnesses) <= 0:
        raise unstable(beam.spin)
    return np.vstack([np.log(stiffnesses), 2 * at.angle(0.0)])


def _split(edges: Array, pieces: Array) -> Array:
    """Each interval in its number of equal pieces."""
    counted = np.append(0, np.cumsum(pieces))
    return distinct(np.interp(np.arange(counted[-1] + 1), counted, edges))


def segments(beam: RotatingBeam, cells: CellTable, ceiling: float) -> Array:
    """The ends of segments so short that none, as a cantilever, resonates below `ceiling`.

    That makes the count of eigenvalues exact, and keeps the transfer matrices from growing.
    """
    edges = distinct(np.append([p.radius for p in beam.blade.point_masses], cells.edges[[0, -1]]))
    while True:
        size = _relative_lengths(cells, edges, ceiling, beam.spin.speed**2)
        pieces = np.maximum(np.ceil(np.minimum(size, MOST_SEGMENTS)), 1).astype(int)
        if pieces.max() == 1:
            return edges
        finer = _split(edges, np.minimum(pieces, 8))
        if pieces.sum() >= MOST_SEGMENTS or len(finer) == len(edges):
            raise too_many_segments()
        edges = finer if pieces.max() > 64 else _split(edges, pieces)


def _relative_lengths(cells: CellTable, edges: Array, ceiling: float, spin: float) -> Array:
    """Each segment's length over the longest allowed. `spin` is the speed squared.

    This is Dunkerley's bound, as if all the inertia were at the free end.
    """
    total = partial(cells.total, edges=edges)
    mass, bending, twisting = total(cells.mass), total(cells.bending[:, 0]), total(cells.twisting)
    pull = total(np.maximum(cells.tension / 3, -cells.tension))
    quartic = (ceiling + spin) * mass * bending * np.diff(edges) ** 2
    square = (ceiling + spin) * (total(cells.polar) * twisting + mass * total(cells.stretching))
    square += pull * bending + spin * total(cells.unbalance) * np.sqrt(bending * twisting)
    return np.asarray(np.sqrt(square / 2 + np.sqrt(square**2 / 4 + quartic)))


def too_many_segments() -> SolutionError:
    return SolutionError(
        f"the transfer matrices would need more than {MOST_SEGMENTS} segments. Ask for fewer "
        "modes or lower frequencies, check that no stiffness is far too small, or use `modes`."
    )


def steps(cells: CellTable, nodes: Array) -> Array:
    """The ends of the Runge-Kutta steps, which include every node and every cell's edge."""
    return distinct(np.append(cells.edges, _split(nodes, np.full(len(nodes) - 1, _STEPS))))


def waves(tables: Sequence[CellTable], eigenvalue: float) -> float:
    """About how many modes lie below `eigenvalue`: the half waves that fit along the beams."""
    total = 0.0
    for cells in tables:
        taut = np.maximum(cells.tension, 0)[:, None] * cells.bending / 2
        inertial = eigenvalue * cells.mass[:, None] * cells.bending
        numbers = np.sqrt(np.sqrt(taut**2 + inertial) - np.sqrt(taut**2)).sum(axis=1)
        numbers += np.sqrt(eigenvalue * cells.polar * cells.twisting)
        numbers += np.sqrt(eigenvalue * cells.mass * cells.stretching)
        total += float(numbers @ np.diff(cells.edges)) / math.pi
    return total
