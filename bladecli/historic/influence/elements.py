"""The blade as concentrated masses and flexibilities, and their matrices (Mayo, NACA TN 4304).

Stations are distances from the root or hinge, Mayo's r - h, and they run outward.

The unknowns are the moment in each segment and, last, the hinge angle. The equations are the
balance of moments at each moment station and, last, at the hinge. A clamped root drops both.
"""

import math
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import Span, span
from bladecli.historic.refinement import SAME_RADIUS, MeshDensity, apart, sharp_changes
from bladecli.model import Blade
from bladecli.numerics import Array, Grid, Pair, distinct
from .options import HarmonicInput

_PARTS = 20  # fitted elements give their results at these equal parts of the span
_MOST_CHANGES = 150
_NOISE = 1e-13  # of the first eigenvalue: a smaller one is round-off, or a motion without mass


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
    measured: Array | None = None  # in its place: each kink's angle under each segment's moment

    @property
    def root(self) -> float:
        return float(self.edges[0])

    def loads(self, load: HarmonicInput) -> Array:
        """The integral of a load per length over each element."""
        edges = self.edges
        grid = Grid(distinct(np.append(edges, np.clip(load.radius, edges[0], edges[-1]))), 1)
        running = grid.integral_to_edges(np.interp(grid.points, load.radius, load.values))
        return np.diff(running[np.searchsorted(grid.edges, edges)])

    def deflection(self, at: Array) -> Array:
        """[[Z_M] {r - h}] of equations 10 and A14."""
        levers, measured = arms(self.kinks, at).T, self.measured
        bending = levers * self.flexibility if measured is None else levers @ measured
        return np.column_stack([bending, at])

    def pull(self, at: Array) -> Array:
        """The terms m r of [F], equation A8, for the masses outboard of each station."""
        stations = self.mass_stations
        return np.where(stations > at[:, None], self.mass * (self.root + stations), 0.0)


def equal_elements(blade: Blade, count: int, deflections: Array | None = None) -> Elements:
    """Mayo's elements (figures 2 and 3): the first is two segments, and the last is rigid.

    An element's mass and load are integrals over it, and a segment's stiffness is the harmonic
    mean. A point mass moves to its element's centre, which is an error of first order.
    Measured `deflections` are [Z_M][r], so they give [Z_M] as Mayo suggests after equation A15.
    """
    width, edges = blade.length / count, np.linspace(blade.root, blade.tip, count + 1)
    segments = np.insert(edges[:-1], 1, blade.root + width / 4)
    table = span(blade, np.append(segments, blade.tip), order=6)
    centres = width * (np.arange(count) + 0.5)
    found = Elements(
        edges,
        load_stations=centres,
        damping=_damping(blade, edges),
        mass_stations=centres,
        mass=_totals(table, edges, table.mass),
        moment_stations=np.concatenate([[width / 8, 5 * width / 8], centres[1:-1]]),
        kinks=np.append(0.0, centres[:-1]),  # equation A12
        flexibility=_totals(table, np.append(segments, blade.tip), _flexibility(table))[:-1],
    )
    if deflections is None:
        return found
    angles = np.linalg.solve(arms(found.kinks, centres).T, deflections)
    return found._replace(measured=angles @ np.linalg.inv(arms(found.moment_stations, centres)))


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
    density = MeshDensity(blade, radii)
    counts = np.maximum(np.floor(count * density.fractions + 0.5 + 1e-6), 1).astype(int)
    return np.concatenate([radii[:1], *(piece[1:] for piece in density.divided(counts))])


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


def _flexibility(table: Span) -> Array:
    """The change of slope at each point under a unit moment, with the blade free to twist."""
    return np.asarray(table.grid.weights / table.at.free_to_twist().ei_flap)


def _damping(blade: Blade, edges: Array) -> Array:
    centres = (edges[:-1] + edges[1:]) / 2
    chord = 0.0 if blade.chord is None else blade.interpolate(blade.chord, centres)
    return np.asarray(chord * centres * np.diff(edges))


def _totals(table: Span, edges: Array, weighted: Array) -> Array:
    """Weighted values summed between edges. A repeated edge holds the point mass that is on it."""
    points = table.grid.points
    part = (np.searchsorted(edges, points) + np.searchsorted(edges, points, "right") - 1) // 2
    return np.bincount(np.clip(part, 0, len(edges) - 2), weighted, len(edges) - 1)


def _centroids(table: Span, edges: Array, weighted: Array) -> Pair:
    """The station and the total of each part that holds anything."""
    totals = _totals(table, edges, weighted)
    moments = _totals(table, edges, weighted * (table.grid.points - edges[0]))
    return moments[totals > 0] / totals[totals > 0], totals[totals > 0]


class Terms(NamedTuple):
    """Moments and deflections at some stations. All but `arms` multiply the unknowns."""

    arms: Array  # [r], for airloads
    deflection: Array  # [[Z_M] {r - h}]
    centrifugal: Array  # [F] times the deflection
    inertia: Array  # [M_zV] times the deflection
    damping: Array  # [r][A] times the deflection, over -rho a / 2
    weight: Array  # the moment of the masses under unit acceleration
    coning: Array  # and under one that is equal to their radius


class Tables(NamedTuple):
    """Mayo's matrices, with rows and columns from the root outward."""

    moment_stations: Array  # the hinge is first
    deflection_stations: Array
    identity: Array  # Table I; here and in `deflection` the first column is the hinge angle
    centrifugal: Array  # Table II
    deflection: Array  # Tables III and IX
    inertia: Array  # Tables IV and VIII
    arms: Array  # Tables V and X
    damping: Array  # the diagonal of Table VI


def arms(at: Array, loads: Array) -> Array:
    """[r] of equation A2: a load inboard of a station has no moment about it."""
    return np.asarray(np.maximum(loads - at[:, None], 0.0))


def terms(elements: Elements, at: Array) -> Terms:
    own, of_masses = elements.deflection(at), elements.deflection(elements.mass_stations)
    forces, load_arms = elements.pull(at), arms(at, elements.load_stations)
    inertia = arms(at, elements.mass_stations) * elements.mass
    return Terms(
        arms=load_arms,
        deflection=own,
        centrifugal=forces @ of_masses - forces.sum(axis=1, keepdims=True) * own,
        inertia=inertia @ of_masses,
        damping=load_arms * elements.damping @ elements.deflection(elements.load_stations),
        weight=inertia.sum(axis=1),
        coning=inertia @ (elements.root + elements.mass_stations),
    )


def tables(elements: Elements, half_rho_a: float) -> Tables:
    """The matrices of equal elements, whose masses are at their load stations."""
    moments = np.append(0.0, elements.moment_stations)
    stations = np.sort(np.append(elements.load_stations, elements.moment_stations[:2]))
    placed = (elements.load_stations[:, None] == stations).astype(float)
    forces = elements.pull(moments)
    own = moments[:, None] == stations
    load_arms = arms(moments, elements.load_stations)
    return Tables(
        moment_stations=moments,
        deflection_stations=stations,
        identity=np.diag((moments > 0).astype(float)),
        centrifugal=forces @ placed - forces.sum(axis=1, keepdims=True) * own,
        deflection=np.roll(elements.deflection(stations), 1, axis=1),
        inertia=load_arms * elements.mass @ placed,
        arms=load_arms @ placed,
        damping=-half_rho_a * elements.damping @ placed,
    )


class FlapModes(NamedTuple):
    omega: Array
    shapes: Array  # (radius, mode), each of length 1 and of either sign


class ElementSystem(NamedTuple):
    elements: Elements
    spring: float  # moment per radian at the hinge
    stations: Array  # where the results are wanted
    equations: Terms
    results: Terms

    def stiffness(self, speed: float, g: float = 0.0) -> Array:
        """The first two terms of equation 11. A hinge spring is damped like the blade."""
        own = np.append(np.ones(len(self.elements.kinks)), self.spring)
        matrix: Array = np.diag(own * (1 + 1j * g if g else 1))
        return matrix + speed**2 * self.equations.centrifugal

    def is_free(self, speed: float) -> bool:
        """Whether a hinged blade has nothing at all to hold it against flapping."""
        return not speed and not self.spring


def system(elements: Elements, spring: float, radii: Array) -> ElementSystem:
    stations = radii - elements.root
    equations = terms(elements, np.append(elements.moment_stations, 0.0))
    return ElementSystem(elements, spring, stations, equations, terms(elements, stations))


def solved(matrix: Array, right: Array, hinged: bool) -> Array:
    """Equation 12; or equation 17, with a hinge angle of zero."""
    kept = len(matrix) if hinged else len(matrix) - 1
    unknowns = np.zeros(right.shape, np.result_type(matrix, right))
    unknowns[:kept] = np.linalg.solve(matrix[:kept, :kept], right[:kept])
    return unknowns


def natural(
    system: ElementSystem, speed: float, hinged: bool, count: int, radii: Array
) -> FlapModes:
    """The lowest modes, from the response to the masses' own inertia loads."""
    inertia, shift = system.equations.inertia, _shift(system, speed) if hinged else 0.0
    shifted = system.stiffness(speed) + shift * inertia
    values, vectors = np.linalg.eig(solved(shifted, inertia, hinged))
    order = np.argsort(-np.abs(values), kind="stable")[:count]
    sound = (values[order].real > _NOISE * np.abs(values).max()) & (values[order].imag == 0)
    order = order[np.logical_and.accumulate(sound)]
    squares = np.maximum(1 / values[order].real - shift, 0.0)
    if hinged and system.is_free(speed):
        squares[:1] = 0.0
    shapes = system.elements.deflection(radii - system.elements.root) @ vectors[:, order].real
    lengths = np.linalg.norm(shapes, axis=0)
    return FlapModes(np.sqrt(squares), shapes / np.where(lengths > 0, lengths, 1.0))


def _shift(system: ElementSystem, speed: float) -> float:
    """The spectral shift, a stiffness per mass, for a hinged blade that turns slowly.

    It lies between the flapping and the first bending, so that neither is lost in round-off.
    """
    elements = system.elements
    inertia = float(elements.mass @ elements.mass_stations**2) or 1.0
    flexibility = elements.flexibility if elements.measured is None else elements.measured
    bending = 1 / (inertia * abs(float(flexibility.sum())))
    flapping = speed**2 + system.spring / inertia
    return math.sqrt(bending * min(flapping or bending, bending))
