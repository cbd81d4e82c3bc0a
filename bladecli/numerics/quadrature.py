"""Gauss quadrature on a row of cells, with running integrals from either end.

`numpy.polynomial` has `legvander` and `leggauss`, but its import would slow every command.
"""

from functools import cache

import numpy as np

from .arrays import Array, Pair


def legendre(x: Array, count: int) -> Array:
    """The first `count` Legendre polynomials at `x` in [-1, 1], as columns."""
    rows = np.ones((max(count, 2), len(x)))
    rows[1] = x
    for n in range(2, count):
        rows[n] = (2 - 1 / n) * x * rows[n - 1] - (1 - 1 / n) * rows[n - 2]
    return rows[:count].T


def lagrange(nodes: Array, points: Array) -> Array:
    """Each node's weight in the polynomial through them, or through each point's own row."""
    values = np.ones((len(points), nodes.shape[-1]))
    for shift in range(1, nodes.shape[-1]):
        other = np.roll(nodes, shift, axis=-1)
        values *= (points[:, None] - other) / (nodes - other)
    return values


@cache
def gauss(order: int) -> Pair:
    """Gauss-Legendre points and weights on [0, 1], by the Golub-Welsch algorithm."""
    n = np.arange(1, order)
    x, vectors = np.linalg.eigh(np.diag(n / np.sqrt(4.0 * n * n - 1), -1))
    return (x + 1) / 2, vectors[0] ** 2


@cache
def _running_weights(order: int) -> Array:
    """Row i integrates the polynomial through the Gauss points from 0 to point i."""
    x, _ = gauss(order)
    powers = np.arange(order)
    integrals = x[:, None] ** (powers + 1) / (powers + 1)
    return np.linalg.solve(np.vander(x, increasing=True).T, integrals.T).T


class Grid:
    """Gauss points in the cells between `edges`. Arrays hold the points on their first axis.

    A repeated edge makes a cell of no width, which can carry a concentrated value.
    `beyond` is the exact transpose of `integral`, so operators built of the two are symmetric.
    """

    def __init__(self, edges: Array, order: int) -> None:
        x, w = gauss(order)
        self.edges, self.order = edges, order
        self.widths: Array = np.diff(edges)
        self.points: Array = (edges[:-1, None] + self.widths[:, None] * x).ravel()
        self.weights: Array = (self.widths[:, None] * w).ravel()

    def integral(self, values: Array) -> Array:
        """The integral from the first edge to each point."""
        cells = self._by_cell(values) * self.widths[:, None, None]
        running = _running_weights(self.order) @ cells
        running[1:] += np.cumsum(gauss(self.order)[1] @ cells[:-1], axis=0)[:, None]
        return np.reshape(running, values.shape)

    def integral_to_edges(self, values: Array) -> Array:
        """The integral from the first edge to each edge."""
        cells = (gauss(self.order)[1] @ self._by_cell(values)) * self.widths[:, None]
        running = np.zeros((len(self.edges), cells.shape[1]), cells.dtype)
        np.cumsum(cells, axis=0, out=running[1:])
        return running.reshape(len(self.edges), *values.shape[1:])

    def integral_at(self, values: Array, positions: Array) -> Array:
        """The integral from the first edge to any positions, by each cell's own polynomial."""
        cells = self._by_cell(values)
        partial = self._weights_within(positions) @ cells[self._cell_of(positions)]
        whole = self.integral_to_edges(values)[self._cell_of(positions)]
        return np.asarray(whole + partial.reshape(whole.shape))

    def beyond_at(self, amounts: Array, positions: Array, inboard: Array) -> Array:
        """The total outboard of any positions. Where `inboard`, an amount at one is in it."""
        cell, weights = self._cell_of(positions), self.weights.reshape(-1, 1, self.order)
        passed = self._weights_within(positions) / np.where(weights > 0, weights, np.inf)[cell]
        whole = self.beyond_edges(amounts)
        first = np.searchsorted(self.edges, positions).clip(max=len(self.widths))
        on_edge = self.edges[first] == positions
        edge = np.where(inboard, first, np.searchsorted(self.edges, positions, "right") - 1)
        between = whole[cell] - (passed @ self._by_cell(amounts)[cell]).reshape(whole[cell].shape)
        between[on_edge] = whole[edge[on_edge]]
        return np.asarray(between)

    def _cell_of(self, positions: Array) -> Array:
        after = np.searchsorted(self.edges, positions, "right")
        return np.asarray((after - 1).clip(0, len(self.widths) - 1))

    def _weights_within(self, positions: Array) -> Array:
        """Those that integrate from each position's inner edge to it: (position, 1, point)."""
        cell, powers = self._cell_of(positions), np.arange(self.order)
        width = self.widths[cell][:, None]
        x = (positions - self.edges[cell])[:, None] / np.where(width > 0, width, 1.0)
        monomials = np.linalg.inv(gauss(self.order)[0][:, None] ** powers)
        return np.asarray((width * x ** (powers + 1) / (powers + 1) @ monomials)[:, None])

    def beyond(self, weighted: Array) -> Array:
        """The total outboard of each point, of values that already include their weights."""
        cells = self._by_cell(weighted)
        running = (_running_weights(self.order).T / gauss(self.order)[1][:, None]) @ cells
        running[:-1] += np.cumsum(cells[:0:-1].sum(axis=1), axis=0)[::-1, None]
        return np.reshape(running, weighted.shape)

    def beyond_edges(self, weighted: Array) -> Array:
        """The total outboard of each edge, of values that already include their weights."""
        cells = self._by_cell(weighted).sum(axis=1)
        running = np.zeros((len(self.edges), cells.shape[1]), cells.dtype)
        running[:-1] = np.cumsum(cells[::-1], axis=0)[::-1]
        return running.reshape(len(self.edges), *weighted.shape[1:])

    def lump(self, positions: Array, amounts: Array) -> Array:
        """Concentrated amounts as weighted values at the points.

        One at a repeated edge goes to that cell of no width. Any other is shared among its cell's
        points by Lagrange's weights, which keep its work on the cell's polynomials.
        """
        x, weights = gauss(self.order)
        first = np.searchsorted(self.edges, positions).clip(max=len(self.widths) - 1)
        has_cell = (self.edges[first] == positions) & (self.widths[first] == 0)
        cell = np.where(has_cell, first, self._cell_of(positions))
        within = (positions - self.edges[cell]) / np.where(has_cell, 1.0, self.widths[cell])
        shares = np.where(has_cell[:, None], weights, lagrange(x, within))
        cells = np.zeros((len(self.widths), self.order, *amounts.shape[1:]))
        np.add.at(cells, cell, np.einsum("np,n...->np...", shares, amounts))
        return cells.reshape(-1, *amounts.shape[1:])

    def _by_cell(self, values: Array) -> Array:
        return values.reshape(len(self.widths), self.order, values.size // len(self.points))
