"""The blade as concentrated masses, airloads and flexibilities (Mayo, NACA TN 4304, appendix).

Stations are distances from the root or hinge, Mayo's r - h, and they run outward.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.span import Span, span
from bladecli.historic.influence.options import HarmonicInput
from bladecli.historic.spacing import SAME_RADIUS, apart, mesh_density, sharp_changes
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array, distinct
from bladecli.numerics.quadrature import Grid

_PARTS = 20  # fitted elements give their results at these equal parts of the span
_MOST_CHANGES = 150


class Elements(NamedTuple):
    """Each element carries an airload and a mass, and each segment one moment."""

    edges: Array  # radii of the elements' ends
    load_stations: Array
    damping: Array  # c r dr, by load station
    mass_stations: Array
    mass: Array
    moment_stations: Array
    kinks: Array  # where each segment's change of slope is concentrated
    flexibility: Array  # the integral of 1 / EI over each segment

    @property
    def root(self) -> float:
        return float(self.edges[0])

    @property
    def size(self) -> int:
        return len(self.load_stations)


def equal_elements(blade: Blade, count: int) -> Elements:
    """Mayo's elements (figures 2 and 3): the first is two segments, and the last is rigid.

    An element's mass and load are integrals over it, and a segment's stiffness is the harmonic
    mean. A point mass moves to its element's centre, which is an error of first order.
    """
    width, edges = blade.length / count, np.linspace(blade.root, blade.tip, count + 1)
    segments = np.insert(edges[:-1], 1, blade.root + width / 4)
    table = span(blade, np.append(segments, blade.tip), order=6)
    centres = width * (np.arange(count) + 0.5)
    return Elements(
        edges,
        load_stations=centres,
        damping=_damping(blade, edges),
        mass_stations=centres,
        mass=_totals(table, edges, table.mass),
        moment_stations=np.concatenate([[width / 8, 5 * width / 8], centres[1:-1]]),
        kinks=np.append(0.0, centres[:-1]),  # equation A12
        flexibility=_totals(table, np.append(segments, blade.tip), _flexibility(table))[:-1],
    )


def fitted_stations(blade: Blade, loads: tuple[HarmonicInput, ...]) -> Array:
    """Radii for the results of fitted elements: equal parts, and wherever something is abrupt."""
    steps = [load.radius[1:][np.diff(load.radius) == 0] for load in loads]
    load_steps = distinct(np.concatenate([np.zeros(0), *steps]))[:_MOST_CHANGES]
    abrupt = apart(blade, np.append(sharp_changes(blade, _MOST_CHANGES), load_steps))
    equal = np.linspace(blade.root, blade.tip, _PARTS + 1)
    is_new = np.abs(equal[:, None] - abrupt).min(axis=1) > SAME_RADIUS * blade.length
    return np.sort(np.append(abrupt, equal[is_new]))


def fitted_edges(blade: Blade, radii: Array, count: int) -> Array:
    """The ends, `radii` among them, of about `count` elements: short where the blade bends."""
    density = mesh_density(blade)
    counts = np.maximum(np.floor(count * density.fractions(radii) + 0.5 + 1e-6), 1).astype(int)
    return np.concatenate([radii[:1], *(piece[1:] for piece in density.divided(radii, counts))])


def halved(edges: Array) -> Array:
    return np.sort(np.append(edges, (edges[:-1] + edges[1:]) / 2))


def fitted_elements(blade: Blade, edges: Array) -> Elements:
    """Elements of any widths, with each mass and each flexibility at its own centroid.

    A point mass on an edge is a mass of its own. The error is then a smooth second-order one,
    steps or no steps, and can be extrapolated away.
    """
    table = span(blade, edges, order=6)
    on_edges = {point.radius for point in blade.point_masses}.intersection(edges.tolist())
    mass_stations, mass = _centroids(table, np.sort([*edges, *on_edges]), table.mass)
    kinks, flexibility = _centroids(table, edges, _flexibility(table))
    return Elements(
        edges,
        load_stations=(edges[:-1] + edges[1:]) / 2 - blade.root,
        damping=_damping(blade, edges),
        mass_stations=mass_stations,
        mass=mass,
        moment_stations=kinks,
        kinks=kinks,
        flexibility=flexibility,
    )


def element_loads(elements: Elements, load: HarmonicInput) -> Array:
    """The integral of a load per length over each element."""
    edges = elements.edges
    grid = Grid(distinct(np.append(edges, np.clip(load.radius, edges[0], edges[-1]))), 1)
    running = grid.integral_to_edges(np.interp(grid.points, load.radius, load.values))
    return np.diff(running[np.searchsorted(grid.edges, edges)])


def _flexibility(table: Span) -> Array:
    """The change of slope at each point under a unit moment, with the blade free to twist."""
    return np.asarray(table.grid.weights / table.at.free_to_twist().ei_flap)


def _damping(blade: Blade, edges: Array) -> Array:
    centres = (edges[:-1] + edges[1:]) / 2
    chord = 0.0 if blade.chord is None else blade.interpolate(blade.chord, centres)
    damping: Array = chord * centres * np.diff(edges)
    return damping


def _totals(table: Span, edges: Array, weighted: Array) -> Array:
    """Weighted values summed between edges. A repeated edge holds the point mass that is on it."""
    points = table.grid.points
    part = (np.searchsorted(edges, points) + np.searchsorted(edges, points, "right") - 1) // 2
    return np.bincount(np.clip(part, 0, len(edges) - 2), weighted, len(edges) - 1)


def _centroids(table: Span, edges: Array, weighted: Array) -> tuple[Array, Array]:
    """The station and the total of each part that holds anything."""
    totals = _totals(table, edges, weighted)
    moments = _totals(table, edges, weighted * (table.grid.points - edges[0]))
    return moments[totals > 0] / totals[totals > 0], totals[totals > 0]
