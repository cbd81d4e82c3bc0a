"""Integrating matrices of any degree, on any stations (Hunter, NASA TN D-6064, equations 1 to 13).

Each interval integrates the polynomial through the stations nearest to it. A repeated station
parts the stations into pieces, and no polynomial reaches from one piece into the next.
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import Grid


class Polynomials:
    """The polynomials of one degree through values at the stations, seen at some points.

    Every piece must have at least `degree` intervals.
    """

    def __init__(self, stations: Array, degree: int, points: Array) -> None:
        self._size = len(stations)
        interval = np.searchsorted(stations, points, "right") - 1
        self._interval = np.clip(interval, 0, self._size - 2)
        first = _first_stations(stations, degree)[self._interval]
        self._columns: Array = first[:, None] + np.arange(degree + 1)
        self._values = _lagrange(stations[self._columns], points)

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


def piece_ends(stations: Array) -> tuple[Array, Array]:
    """The index of the first and of the last station of each piece."""
    repeats = np.flatnonzero(np.diff(stations) == 0)
    return np.append(0, repeats + 1), np.append(repeats, len(stations) - 1)


def _first_stations(stations: Array, degree: int) -> Array:
    """Where each interval's polynomial begins: centred on it, but within its piece."""
    first, last = piece_ends(stations)
    interval = np.arange(len(stations) - 1)
    piece = np.searchsorted(first, interval, "right") - 1
    begins: Array = np.clip(interval - (degree - 1) // 2, first[piece], last[piece] - degree)
    return begins


def _lagrange(nodes: Array, points: Array) -> Array:
    """Each point's Lagrange polynomials on its own row of nodes."""
    values = np.ones_like(nodes)
    for shift in range(1, nodes.shape[1]):
        other = np.roll(nodes, shift, axis=1)
        values *= (points[:, None] - other) / (nodes - other)
    return values
