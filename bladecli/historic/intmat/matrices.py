"""Integrating matrices on any stations, and the eigenproblem (Hunter, NASA TN D-6064).

Each interval integrates the polynomial through the stations nearest to it. A repeated station
parts the stations into pieces, and no polynomial reaches from one piece into the next.

A vector holds the flap at every station and then the lag. The two builders differ in one thing:
whether mass and stiffness are sampled at the stations, or integrated exactly between them.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.mesh import span
from bladecli.historic.refinement import SAME_RADIUS, MeshDensity, apart, sharp_changes
from bladecli.model import Blade, Case, Deck
from bladecli.numerics import Array, Grid, Pair, distinct, first_true, lagrange
from .options import MOST_INTERVALS, MOST_PIECES, IntmatOptions

Springs: TypeAlias = tuple[float | None, float | None]  # of the clamp, in flap and lag


class Polynomials:
    """The polynomials of one degree through values at the stations, seen at some points.

    Every piece must have at least `degree` intervals.
    """

    def __init__(self, stations: Array, degree: int, points: Array) -> None:
        self._size = len(stations)
        interval = np.searchsorted(stations, points, "right") - 1
        self._interval = np.clip(interval, 0, self._size - 2)
        first, last = piece_ends(stations)
        piece = np.searchsorted(first, self._interval, "right") - 1
        # Each interval's polynomial is centred on it, but stays within its piece.
        start = np.clip(self._interval - (degree - 1) // 2, first[piece], last[piece] - degree)
        self._columns: Array = start[:, None] + np.arange(degree + 1)
        self._values = lagrange(stations[self._columns], points)

    def interpolating(self) -> Array:
        """The matrix from values at the stations to values at the points."""
        matrix = np.zeros((len(self._values), self._size))
        np.put_along_axis(matrix, self._columns, self._values, axis=1)
        return matrix

    def by_interval(self, weights: Array) -> Array:
        """[A] of equation 8 for points with these weights: row i is the interval that ends at i."""
        cells = (self._interval[:, None] + 1) * self._size + self._columns
        sums = np.bincount(cells.ravel(), (self._values * weights[:, None]).ravel(), self._size**2)
        return sums.reshape(self._size, self._size)


def interval_matrix(stations: Array, degree: int) -> Array:
    """[A_r] of Appendix A."""
    grid = Grid(stations, degree // 2 + 1)
    return Polynomials(stations, degree, grid.points).by_interval(grid.weights)


def from_first(intervals: Array) -> Array:
    """[I] = [B][A], equation 12: the integral from the first station to each."""
    return np.cumsum(intervals, axis=0)


def to_last(intervals: Array) -> Array:
    """[F] = ([Dn] - [1])[I], equation 41: the integral from each station to the last."""
    matrix = np.zeros_like(intervals)
    matrix[:-1] = np.cumsum(intervals[:0:-1], axis=0)[::-1]
    return matrix


def piece_ends(stations: Array) -> Pair:
    """The index of the first and of the last station of each piece."""
    repeats = np.flatnonzero(np.diff(stations) == 0)
    return np.append(0, repeats + 1), np.append(repeats, len(stations) - 1)


def interval_count(stations: Array) -> int:
    return int(np.count_nonzero(np.diff(stations)))


def pieces(blade: Blade) -> Array:
    """The radii between which the blade has no step and no point mass."""
    masses = [point.radius for point in blade.point_masses]
    return apart(blade, np.concatenate([blade.steps, masses]))


def chosen_stations(deck: Deck, blade: Blade, options: IntmatOptions) -> Array:
    """The stations that `intervals` asks for."""
    edges, degree = pieces(blade), options.degree
    if options.intervals is None:
        return _own_stations(deck, blade, edges, degree)
    needed = degree * (len(edges) - 1)
    if options.intervals < needed:
        raise deck.place("intmat.intervals").error(
            f"found {options.intervals}, but steps and point masses part this blade into "
            f"{len(edges) - 1} pieces, and degree {degree} needs {degree} intervals in each. "
            f"Give {needed} or more, lower the `degree`, or leave `intervals` out."
        )
    return equal_stations(edges, options.intervals, degree)


def equal_stations(edges: Array, intervals: int, degree: int) -> Array:
    """Equal intervals in each piece, allotted so that the widest is as narrow as it can be."""
    lengths = np.diff(edges) / (edges[-1] - edges[0])
    counts = np.full(len(lengths), degree)
    for _ in range(intervals - counts.sum()):
        counts[np.argmax(np.round(lengths / counts, 12))] += 1
    ends = zip(pairwise(edges), counts, strict=True)
    return np.concatenate([np.linspace(start, end, count + 1) for (start, end), count in ends])


def _own_stations(deck: Deck, blade: Blade, edges: Array, degree: int) -> Array:
    given = np.concatenate([deck.stations, blade.radius[blade.radius < deck.stations[0]]])
    stations = np.sort(np.concatenate([distinct(np.concatenate([given, edges])), edges[1:-1]]))
    first, last = piece_ends(stations)
    if interval_count(stations) > MOST_INTERVALS:
        message = f"the blade has more than {MOST_INTERVALS} intervals. Leave `intervals` out."
        raise deck.place("intmat.intervals").error(message)
    if (i := first_true(last - first < degree)) is not None:
        raise deck.place("intmat.intervals").error(
            f"degree {degree} needs {degree} intervals, but the blade's stations give "
            f"{last[i] - first[i]} from radius {edges[i]:g} to {edges[i + 1]:g}. "
            "Lower the `degree`, give a number of intervals, or leave `intervals` out."
        )
    return stations


def refined_stations(blade: Blade, degree: int, intervals: int) -> Iterator[Array]:
    """About this many intervals, fitted to the blade; then twice as many, and so on."""
    density = MeshDensity(blade, apart(blade, sharp_changes(blade, MOST_PIECES - 1)))
    counts = np.maximum(np.ceil(intervals * density.fractions - 1e-6), degree).astype(int)
    while counts.sum() <= MOST_INTERVALS:
        yield np.concatenate(density.divided(counts))
        counts = 2 * counts


class Matrices(NamedTuple):
    """The factors of equations 45. All but `deflection` are the same for flap and lag."""

    stations: Array
    deflection: Callable[[float], Array]  # [I]^2 [S]^-1, at a nose-up pitch
    inertia: Array  # [F]^2 [m]
    centrifugal: Array  # [F][m][x] - [P]
    mass: Array  # [Q][I][m], the weights of the orthogonality relation E1

    def dynamic(self, case: Case) -> Array:
        """[N] = [H]^-1 [G], whose eigenvalues are 1 / omega^2."""
        size = len(self.stations)
        deflection = self.deflection(case.nose_up)
        by_direction = np.hsplit(deflection, len(deflection) // size)
        g = np.hstack([part @ self.inertia for part in by_direction])
        spin = np.hstack([part @ self.centrifugal for part in by_direction])
        spin[:, size:] -= g[:, size:]  # [C]: spin softens lag alone
        return np.linalg.solve(np.eye(len(g)) + case.speed**2 * spin, g)


def sampled(blade: Blade, springs: Springs, stations: Array, degree: int) -> Matrices:
    """Hunter's own matrices, from the properties at the stations."""
    intervals = interval_matrix(stations, degree)
    i, f = from_first(intervals), to_last(intervals)
    at = _at_stations(blade, stations).free_to_twist()
    shear = f * at.mass
    for point in blade.point_masses:
        inboard = int(np.argmin(np.abs(stations - point.radius)))
        shear[: inboard + 1, inboard] += point.mass
    deflection = partial(_deflection, at, partial(np.multiply, i @ i), springs, stations)
    centrifugal = shear * stations - np.diag(shear @ stations)
    return Matrices(stations, lru_cache(1)(deflection), f @ shear, centrifugal, shear[0])


def weighted(blade: Blade, springs: Springs, stations: Array, degree: int) -> Matrices:
    """The same products with the properties inside the integrals.

    Only the deflection and the moment are then polynomials, and those stay smooth where a table
    of properties has kinks. A double integral is a single one with a lever arm.
    """
    along = span(blade, stations, order=max(degree // 2 + 2, 5))
    grid, at, mass = along.grid, along.at.free_to_twist(), along.mass
    integrals = Polynomials(stations, degree, grid.points).by_interval
    arm, arms = grid.points - blade.root, (stations - blade.root)[:, None]

    def twice(flexibility: Array) -> Array:
        weighted_flexibility = flexibility * grid.weights
        product: Array = arms * from_first(integrals(weighted_flexibility))
        return product - from_first(integrals(weighted_flexibility * arm))

    deflection = partial(_deflection, at, twice, springs, stations)
    shear, pull = to_last(integrals(mass)), to_last(integrals(mass * grid.points))
    inertia = to_last(integrals(mass * arm)) - arms * shear
    centrifugal = pull - np.diag(pull.sum(axis=1))
    return Matrices(stations, lru_cache(1)(deflection), inertia, centrifugal, shear[0])


def _deflection(
    at: Blade, twice: Callable[[Array], Array], springs: Springs, stations: Array, nose_up: float
) -> Array:
    """A block for each term of [S]^-1 (equation C12); a flap-only blade has the first alone."""
    flexibility, size = at.flexibility(nose_up), len(stations)
    total = twice(flexibility[:, 0, 0])
    if at.ei_lag is not None:
        cross = twice(flexibility[:, 0, 1])
        total = np.block([[total, cross], [cross, twice(flexibility[:, 1, 1])]])
    # A clamp that yields turns the whole blade, by the moment at the root over its spring.
    for root, spring in zip(range(0, len(total), size), springs, strict=False):
        if spring is not None:
            total[root : root + size, root] += (stations - stations[0]) / spring
    return total


def _at_stations(blade: Blade, stations: Array) -> Blade:
    """A repeated station takes the properties from just inboard of it, and then just outboard."""
    repeats = (np.diff(stations) == 0).astype(float)
    side = np.append(0.0, repeats) - np.append(repeats, 0.0)
    return blade.at(stations + side * SAME_RADIUS * blade.length)
