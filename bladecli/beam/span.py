"""A blade at Gauss points that integrate its table exactly, point masses included."""

from typing import NamedTuple

import numpy as np

from bladecli.model import Blade
from bladecli.numerics import Array, Grid, distinct


class Span(NamedTuple):
    """Arrays are by Gauss point. A point mass has a cell of no width to itself."""

    grid: Grid
    at: Blade  # the properties at the points
    mass: Array  # what each point carries: weights and point masses are in it
    tension: Array  # per unit of speed squared, without precone

    def lumped(self, values: Array | list[float]) -> Array:
        """A value for each of the blade's point masses, as weighted values at the Gauss points."""
        radii = np.array([point.radius for point in self.at.point_masses])
        return self.grid.lump(radii, np.asarray(values, dtype=float))


def span(blade: Blade, edges: Array, order: int = 4, lumps: Array | None = None) -> Span:
    """Cells end at every station and each of `edges`; each of `lumps` gets a cell of no width."""
    masses = np.array([point.radius for point in blade.point_masses])
    repeated = distinct(masses if lumps is None else np.concatenate([masses, lumps]))
    cuts = distinct(np.concatenate([blade.radius, edges, repeated, stiffness_doublings(blade)]))
    grid = Grid(np.sort(np.concatenate([cuts, repeated])), order)
    at = blade.at(grid.points)
    points = grid.lump(masses, np.array([point.mass for point in blade.point_masses]))
    mass = at.mass * grid.weights + points
    return Span(grid, at, mass, grid.beyond(mass * grid.points))


def stiffness_doublings(blade: Blade) -> Array:
    """Radii between stations at which a stiffness has doubled: its inverse is smooth between."""
    radii = [np.zeros(0)]
    for values in (blade.ei_flap, blade.ei_lag, blade.gj, blade.ea):
        if values is None:
            continue
        ratio = values[1:] / values[:-1]
        pieces = np.ceil(np.abs(np.log2(ratio)) - 1e-9).astype(int)
        for i in np.flatnonzero((pieces > 1) & (np.diff(blade.radius) > 0)):
            fraction = (ratio[i] ** (np.arange(1, pieces[i]) / pieces[i]) - 1) / (ratio[i] - 1)
            radii.append(blade.radius[i] + fraction * (blade.radius[i + 1] - blade.radius[i]))
    return np.minimum(np.concatenate(radii), blade.tip)
