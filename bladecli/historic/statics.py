"""Flap-lag bending of an Euler-Bernoulli beam: Perkins and Cromack, equations 1 and 2.

Curvature is integrated twice from the root, as they do, but by Gauss collocation on cells
that are split until it has converged. Tension makes the moment depend on the deflection, so
the cells are solved together, as a chain. `moments` and `freq` use this. The finite elements,
against which `verify` checks it, do not.
"""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from bladecli.beam.mesh import Span, span
from bladecli.errors import SolutionError
from bladecli.model import Blade
from bladecli.numerics import Array, Grid, Pair, gauss, legendre

_ROUGHNESS = 1e-10  # the fraction of the energy that a cell's highest term may hold
_MOST_SPLITS, _MOST_NEW_CELLS = 16, 10_000
Answer = TypeVar("Answer")
_Springs = Sequence[float | None]


class Chain:
    """Link i has the unknowns x = [state, own] and the energy x' energy[i] x / 2 - force[i]' x.

    It hands the state `passing[i] @ x` to the next. The first state is `free @ angles`, and
    each of those angles has one of `springs`. Unless the energy has a least value, that is,
    unless the chain is stable, LinAlgError is raised. The cost is linear in the number of links.
    """

    def __init__(self, energy: Array, passing: Array, free: Array, springs: Array) -> None:
        count, size, width = passing.shape
        pivots = np.empty((count, width - size, width - size))
        relaxed = np.empty((count, width, size))  # x for each unit state, with no force
        relaxed[:, :size] = np.eye(size)
        beyond = np.zeros((size, size))  # the stiffness of all that lies past a link
        for i in reversed(range(count)):
            whole = energy[i] + passing[i].T @ beyond @ passing[i]
            pivots[i] = whole[size:, size:]
            relaxed[i, size:] = -np.linalg.solve(pivots[i], whole[size:, :size])
            beyond = relaxed[i].T @ whole @ relaxed[i]
        self._base = free @ _inverse(free.T @ beyond @ free + np.diag(springs)) @ free.T
        self._own = _inverse(pivots)
        self._relaxed = relaxed
        self._carried = passing @ relaxed
        self._added = passing[:, :, size:]

    def solve(self, force: Array) -> Array:
        """The unknowns under these forces. Both are (link, unknown, column)."""
        count, size, _ = self._carried.shape
        pulls = np.zeros((count + 1, size, force.shape[2]))
        pulls[:-1] = self._relaxed.swapaxes(1, 2) @ force
        for i in reversed(range(count - 1)):
            pulls[i] += self._carried[i].T @ pulls[i + 1]
        own = self._own @ (force[:, size:] + self._added.swapaxes(1, 2) @ pulls[1:])
        states = np.concatenate([[self._base @ pulls[0]], self._added[:-1] @ own[:-1]])
        for i in range(count - 1):
            states[i + 1] += self._carried[i] @ states[i]
        unknowns: Array = self._relaxed @ states
        unknowns[:, size:] += own
        return unknowns


def _inverse(definite: Array) -> Array:
    inverse_factor = np.linalg.inv(np.linalg.cholesky(definite))
    return np.asarray(inverse_factor.swapaxes(-1, -2) @ inverse_factor)


class Bending:
    """A blade at one pitch, free to twist, ready to be bent. If unstable, it raises LinAlgError.

    `tension` is by point. `pull` is by point and direction: the force that a unit deflection
    adds there. `springs` are those of the flap and lag hinges, with None for a clamp.
    Loads and motions are (point, direction, column); a flap-only blade has one direction.
    A state is (cell, unknown, column): the deflection and slope at the cell's inner edge, then
    the curvature at its points, scaled so that the squares add up to twice the bending energy.
    """

    def __init__(
        self, along: Span, nose_up: float, tension: Array, pull: Array, springs: _Springs
    ) -> None:
        grid, cells = along.grid, len(along.grid.widths)
        self.order, self.directions = grid.order, direction_count(along.at)
        size = self.directions
        deflection, slope = _integrals(grid, _flexibility_factor(along.at.free_to_twist(), nose_up))
        self._deflection = deflection[:, :-1].reshape(cells, self.order * size, -1)
        self._slope = slope[:, :-1].reshape(self._deflection.shape)
        self._passing = np.concatenate([deflection[:, -1], slope[:, -1]], axis=1)
        energy = (
            np.diag([0.0] * 2 * size + [1.0] * self.order * size)
            + _squares(np.repeat(tension * grid.weights, size), self._slope)
            - _squares(pull[:, :size], self._deflection)
        )
        hinges = {size + d: k for d, k in enumerate(springs[:size]) if k is not None}
        free = np.eye(2 * size)[:, list(hinges)]
        self._chain = Chain(energy, self._passing, free, np.array(list(hinges.values()), float))

    def solve(self, loads: Array) -> Array:
        """The state under these forces at the points."""
        by_cell = loads.reshape(len(self._passing), -1, loads.shape[-1])
        return self._chain.solve(self._deflection.swapaxes(1, 2) @ by_cell)

    def deflection(self, state: Array) -> Array:
        return np.reshape(self._deflection @ state, (-1, self.directions, state.shape[2]))

    def slope(self, state: Array) -> Array:
        return np.reshape(self._slope @ state, (-1, self.directions, state.shape[2]))

    def at_edges(self, state: Array) -> Pair:
        """The deflection and the slope at each edge of the grid."""
        size = self.directions
        ends = np.concatenate([state[:, : 2 * size], self._passing[-1:] @ state[-1:]])
        return ends[:, :size], ends[:, size:]

    def energy(self, state: Array) -> Array:
        """Twice the energy of bending, by column."""
        return np.asarray(np.square(state[:, 2 * self.directions :]).sum(axis=(0, 1)))

    def roughness(self, state: Array, energy: Array) -> Array:
        """By cell, the largest fraction of `energy` in any curvature's highest-order term."""
        x, w = gauss(self.order)
        highest = legendre(2 * x - 1, self.order)[:, -1] * np.sqrt((2 * self.order - 1) * w)
        curvature = state[:, 2 * self.directions :].reshape(len(state), self.order, -1)
        terms = (highest @ curvature).reshape(len(state), self.directions, -1)
        return np.asarray((np.square(terms).sum(axis=1) / energy).max(axis=1))


def direction_count(blade: Blade) -> int:
    return 1 if blade.ei_lag is None else 2


def _flexibility_factor(at: Blade, nose_up: float) -> Array:
    """By point, the Cholesky factor of the flexibility in the chord's axes, turned to the rotor's.

    It must be smooth along the span, or a smooth curvature would seem rough. The principal axes
    are not: they swap where `ei_flap` passes `ei_lag`.
    """
    if at.ei_lag is None:
        return np.asarray(at.ei_flap[:, None, None] ** -0.5)
    angle, lean = at.angle(nose_up), at.ei_cross / at.ei_flap
    c, s = np.cos(angle), np.sin(angle)
    axes = np.array([[c, -s - lean * c], [s, c - lean * s]])
    factors: Array = axes / np.sqrt(np.array([at.ei_flap, at.ei_lag - lean * at.ei_cross]))
    return factors.transpose(2, 0, 1)


def _integrals(grid: Grid, factor: Array) -> Pair:
    """Deflection and slope for each unknown: (cell, point then outer edge, direction, unknown)."""
    order, cells, size = grid.order, len(grid.widths), factor.shape[1]
    unit = Grid(np.array([0.0, 1.0]), order)
    running = np.vstack([unit.integral(np.eye(order)), unit.weights])
    scale = np.sqrt(grid.widths[:, None] / unit.weights)
    turns = factor.reshape(cells, order, size, size) * scale[..., None, None]
    slope = np.zeros((cells, order + 1, size, (2 + order) * size))
    slope[..., size : 2 * size] = np.eye(size)
    turned = np.einsum("ij,cjab->ciajb", running, turns)
    slope[..., 2 * size :] = turned.reshape(cells, order + 1, size, -1)
    rise = grid.widths[:, None, None] * (running @ slope[:, :-1].reshape(cells, order, -1))
    deflection = rise.reshape(slope.shape)
    deflection[..., :size] = np.eye(size)
    return deflection, slope


def _squares(weights: Array, motion: Array) -> Array:
    """By cell, the matrix of the sum of weight times motion squared."""
    return np.asarray(motion.swapaxes(1, 2) @ (weights.reshape(len(motion), -1, 1) * motion))


def centrifugal(along: Span, speed: float, precone: float) -> Pair:
    """At each point, the force along the coned blade, and the `pull` of `Bending`."""
    cone = math.radians(precone)
    outward = speed**2 * along.mass
    pull = np.outer(outward, [math.sin(cone) ** 2, 1.0])
    return outward * along.grid.points * math.cos(cone) ** 2, pull


def converged(
    blade: Blade,
    edges: Array,
    attempt: Callable[[Span], tuple[Answer, Array]],
    points: int = 600,
    lumps: Array | None = None,
) -> Answer:
    """The answer of `attempt`, on cells that are split until the roughness it gives is small.

    A table of many stations gets fewer points to a cell, so as to have about `points` in all.
    """
    cells = len(blade.radius) + len(edges) + 2 * len(blade.point_masses)
    order = min(max(math.ceil(points / cells), 3), 8)
    along = span(blade, edges, order, lumps)
    most = 3 * len(along.grid.edges) + _MOST_NEW_CELLS
    for _ in range(_MOST_SPLITS):
        answer, roughness = attempt(along)
        if roughness.max() <= _ROUGHNESS:
            return answer
        edges = _split(along.grid, roughness / _ROUGHNESS)
        if len(edges) > most:
            break
        along = span(blade, edges, order, lumps)
    raise SolutionError(
        "the integration along the span did not converge: the blade bends like a string, or its "
        "stiffness jumps about. Check that ei_flap is E times I, in the deck's units."
    )


def _split(grid: Grid, excess: Array) -> Array:
    """Edges that cut each rough cell into as many pieces as should smooth it, up to four."""
    pieces = np.where(excess > 1, np.minimum(np.ceil(1.2 * excess ** (0.5 / grid.order)), 4), 1)
    fractions = np.arange(1, 4) / pieces[:, None]
    cuts = grid.edges[:-1, None] + grid.widths[:, None] * fractions
    return np.concatenate([grid.edges, cuts[fractions < 1]])
