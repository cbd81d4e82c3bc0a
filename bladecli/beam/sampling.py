"""The unloaded blade at Gauss points, in the axes of its root.

Everything is per unit of radius, so it holds the stretch of a curved axis.
"""

import math
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade
from bladecli.model.matrices import AXIAL, body_inertias, compliances, inertias
from bladecli.numerics import Array, Grid, Pair, Z, about, distinct, from_z, gauss, times, turned
from .mesh import stiffness_doublings

MOST_LUMPS = 400  # point masses, or loads in a case: any smaller ones are shared within a cell
_POINTS = 160  # aimed at, with three to five in a cell
_POINTS_PER_TERM = 4.5  # at least, so that the highest modes are integrated too
_NEGLIGIBLE = 1e-12  # a compliance this far below the bending one is that of a rigid strain
_MOST_CELLS = 400  # a table with more is averaged onto this many


class Sampled(NamedTuple):
    """Arrays are by Gauss point."""

    tangent: Array  # (point, 3): the rate of the axis' position with radius
    compliance: Array  # (point, 6, 6)
    inertia: Array  # (point, 6, 6): what each point carries, with its weight and point masses
    trapeze: Array  # (point, 6): the strains lose half of this times the squared rate of twist
    axes: Array  # (point, 3, 3): the sections' own, as columns
    shear_centre: Array  # (point, 3), from the reference axis


def frames(blade: Blade, radius: Array, inboard: Array | bool = False) -> Pair:
    """The axis' tangents, and the sections' axes as columns: tilted to it, then twisted."""
    places = blade.locate(radius, inboard)
    steps = np.diff(blade.axis(), axis=0)[places.inner]
    tangent = np.where(steps[:, 2:] > 0, steps, Z)
    tangent /= tangent[:, 2:]
    tilt = from_z(tangent / np.linalg.norm(tangent, axis=1, keepdims=True))
    return tangent, tilt @ about(Z, places.interpolate(blade.angle(0.0)))


def sampled(blade: Blade, edges: Array, loads: Array, cuts: Array) -> tuple[Grid, Sampled, float]:
    """The points, the values there, and what averaging a crowded table may do to a frequency.

    Cells end at each of `edges`, and none is much wider than those between `cuts`. The point loads
    at the radii `loads` and the largest point masses each get a cell of no width.
    """
    masses = [point.radius for point in sorted(blade.point_masses, key=lambda point: -point.mass)]
    lumps = distinct(np.concatenate([loads, masses[:MOST_LUMPS]]))
    table = distinct(np.concatenate([blade.radius, stiffness_doublings(blade)]))
    crowded, roughness = len(table) > _MOST_CELLS, max(1 - len(blade.radius) / len(table), 0.0)
    even = np.linspace(blade.root, blade.tip, _MOST_CELLS + 1)
    shared = max(len(loads), len(masses)) >= MOST_LUMPS  # the smaller lumps need narrow cells
    own = [even] if crowded else [table, even] if shared else [table]
    edges = distinct(np.concatenate([*own, edges, lumps]))
    edges = np.sort(np.concatenate([edges, lumps, _needed(cuts, edges)]))
    fewest = 4 if roughness > 0.25 else 3
    wanted = max(_POINTS, _POINTS_PER_TERM * len(cuts))
    grid = Grid(edges, min(max(math.ceil(wanted / len(edges)), fewest), 5))
    tangent, compliance, inertia, trapeze, axes, centre = _values(blade, grid.points)
    if crowded:
        tangent, compliance, inertia, trapeze = _averages(blade, grid, table)
    inertia = inertia * grid.weights[:, None, None]
    if blade.point_masses:
        radii = np.array([point.radius for point in blade.point_masses])
        inertia += grid.lump(radii, turned(frames(blade, radii)[1], body_inertias(blade)))
    error = 1e-5 + 2e-4 * roughness if crowded else 0.0  # as measured on random tables
    return grid, Sampled(tangent, compliance, inertia, trapeze, axes, centre), error


def _needed(cuts: Array, edges: Array) -> Array:
    """The inner cuts that have no edge near them."""
    inner, gaps = cuts[1:-1], np.diff(cuts)
    after = np.searchsorted(edges, inner).clip(1, len(edges) - 1)
    distance = np.minimum(inner - edges[after - 1], edges[after] - inner)
    return np.asarray(inner[distance > 0.3 * np.minimum(gaps[:-1], gaps[1:])])


def _values(blade: Blade, radius: Array) -> list[Array]:
    at, (tangent, axes) = blade.at(radius), frames(blade, radius)
    stretch = np.linalg.norm(tangent, axis=1)[:, None, None]
    compliance = _compliances(at, blade.length)
    trapeze = _trapeze(at, compliance).reshape(-1, 2, 3) @ axes.swapaxes(1, 2) / stretch
    matrices = (turned(axes, own) * stretch for own in (compliance, inertias(at)))
    centre = np.column_stack([at.column("shear_above"), -at.column("shear_offset"), 0 * radius])
    return [tangent, *matrices, trapeze.reshape(-1, 6), axes, times(axes, centre)]


def _compliances(at: Blade, length: float) -> Array:
    """With a stiffness such as 1e20 taken as rigid, which round-off would otherwise decide."""
    compliance = compliances(at)
    sizes = np.einsum("nii->ni", compliance) / np.repeat([length**2, 1.0], 3)
    largest = sizes.max(axis=1, keepdims=True)
    typical = np.partition(largest[:, 0], len(largest) // 2)[len(largest) // 2]
    flexible = sizes > _NEGLIGIBLE * np.maximum(largest, typical)
    return np.asarray(compliance * flexible[:, :, None] * flexible[:, None, :])


def _trapeze(at: Blade, compliance: Array) -> Array:
    """Twisting winds the fibres into helices, so a tension T adds T k^2 to GJ.

    BeamDyn has the reference axis' stretch for T / EA, which bending changes too.
    """
    by_tension = at.tension_radius[:, None] ** 2 * np.eye(6)[AXIAL]
    return np.asarray(by_tension + at.column("trapeze_stiffness")[:, None] * compliance[:, AXIAL])


def _averages(blade: Blade, grid: Grid, table: Array) -> list[Array]:
    """Each point's values as their means over the length that its weight stands for."""
    before = np.cumsum(gauss(grid.order)[1]) - gauss(grid.order)[1]
    starts = (grid.edges[:-1, None] + grid.widths[:, None] * before).ravel()
    fine = Grid(distinct(np.concatenate([starts, table])), 2)
    first = np.searchsorted(fine.points, starts).clip(max=len(fine.points) - 1)
    lengths = np.add.reduceat(fine.weights, first)
    return [
        (np.add.reduceat(values.T * fine.weights, first, axis=-1) / lengths).T
        for values in _values(blade, fine.points)[:4]
    ]
