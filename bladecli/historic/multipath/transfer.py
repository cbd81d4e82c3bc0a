"""The transfer matrices of a beam's segments, by Runge-Kutta, condensed toward the clevis.

Each is integrated once, as a power series in the frequency squared, and then serves every trial.
The paper multiplies them out, and their growth swamps the higher modes. Carrying the dynamic
stiffness Z (Riccati) loses nothing, and its pivots count the modes (Wittrick and Williams).
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair
from . import equations
from .beam import CellTable, RotatingBeam, steps
from .equations import rigid_motions

_TERMS = 7  # the next is under 1 / 14!, as the segments are short
_BLOCK = 1000  # steps at a time, so that memory does not grow with the stations


class SegmentChain(NamedTuple):
    """A beam's segments and nodes in the order of its sweep.

    The forces of a state are those that hold the part already swept: f = Z d.
    """

    beam: RotatingBeam
    nodes: Array
    points: Array  # the ends of the steps
    ceiling: float  # the largest eigenvalue for which the series holds
    series: Array  # (segment, power, 144), in eigenvalue / ceiling
    point_stiffness: Array  # (node, 6, 6), of the point masses
    point_mass: Array


class RungeKuttaStep(NamedTuple):
    """One step in each of several segments."""

    steps: Array  # step i leads from `points[i]` to `points[i + 1]`
    before: Array  # (step, 12, column)
    after: Array
    bow: Array  # how far the middle lies from the mean of the two


def chain(beam: RotatingBeam, cells: CellTable, nodes: Array, ceiling: float) -> SegmentChain:
    """With a `ceiling` of zero, the static transfer matrices."""
    way = 1 if beam.is_path else -1
    nodes, points = nodes[::way], steps(cells, nodes)[::way]
    terms = _TERMS if ceiling else 1
    states = np.tile(np.eye(12, 12 * terms), (len(nodes) - 1, 1, 1))
    raised = ceiling * np.eye(12 * terms, k=12)
    for _ in march(beam, nodes, points, states, lambda motions: motions @ raised):
        pass  # only the final `states` are wanted
    series = states.reshape(-1, 12, terms, 12).transpose(0, 2, 1, 3).reshape(-1, terms, 144)
    point_stiffness, point_mass = np.zeros((2, len(nodes), 6, 6))
    of = equations.point_inertia(beam.blade, beam.spin.nose_up)
    at = np.searchsorted(way * nodes, way * of.radius)
    np.add.at(point_stiffness, at, equations.stiffness(of, beam.spin))
    np.add.at(point_mass, at, equations.mass(of))
    return SegmentChain(beam, nodes, points, ceiling, series, point_stiffness, point_mass)


def march(
    beam: RotatingBeam,
    nodes: Array,
    points: Array,
    states: Array,
    times_eigenvalue: Callable[[Array], Array],
) -> Iterator[RungeKuttaStep]:
    """Carry `states`, (segment, 12, column), across all the segments side by side, in place."""
    way = 1 if beam.is_path else -1
    firsts = np.searchsorted(way * points, way * nodes)
    owner = np.repeat(np.arange(len(states)), np.diff(firsts))
    turn = np.arange(len(owner)) - firsts[owner]
    order = np.argsort(turn, kind="stable")
    for start in range(0, len(order), _BLOCK):
        block = order[start : start + _BLOCK]
        system, mass = _coefficients(beam, points[block], points[block + 1])
        cuts = np.flatnonzero(np.diff(turn[block], prepend=-1, append=-1)).tolist()
        for a, b in pairwise(cuts):
            segments = owner[block[a:b]]
            before = states[segments]
            after, bow = _runge_kutta(system[:, a:b], mass[:, a:b], before, times_eigenvalue)
            states[segments] = after
            yield RungeKuttaStep(block[a:b], before, after, bow)


def _runge_kutta(
    system: Array, mass: Array, state: Array, times_eigenvalue: Callable[[Array], Array]
) -> Pair:
    def change(point: int, value: Array) -> Array:
        rate: Array = system[point] @ value
        rate[:, 6:] -= mass[point] @ times_eigenvalue(value[:, :6])
        return rate

    first = change(0, state)
    second = change(1, state + first / 2)
    third = change(1, state + second / 2)
    fourth = change(2, state + third)
    return state + (first + fourth + 2 * (second + third)) / 6, (first - fourth) / 8


def samples(beam: RotatingBeam, starts: Array, ends: Array) -> Iterator[tuple[Array, bool]]:
    """The radii of steps' starts, middles and ends; and which side of each lies in its step."""
    yield starts, not beam.is_path
    yield (starts + ends) / 2, False
    yield ends, beam.is_path


def _coefficients(beam: RotatingBeam, starts: Array, ends: Array) -> Pair:
    """Equation 33's matrix without its inertia, and the inertia, times each step's length."""
    system, mass = np.zeros((3, len(starts), 12, 12)), np.zeros((3, len(starts), 6, 6))
    slopes = equations.SLOPES if beam.is_path else -equations.SLOPES
    system[..., :6, :6], system[..., 6:, 6:] = slopes, -slopes.T
    for i, (radius, inboard) in enumerate(samples(beam, starts, ends)):
        at, tension = beam.blade.at(radius, inboard), beam.tension(radius, inboard)
        of = equations.spread_inertia(at, beam.spin.nose_up)
        system[i, :, :6, 6:] = equations.compliance(at, beam.spin.nose_up, tension)
        system[i, :, 6:, :6] = equations.stiffness(of, beam.spin, tension)
        mass[i] = equations.mass(of)
    length = np.abs(ends - starts)[:, None, None]
    return system * length, mass * length


class RiccatiSweep(NamedTuple):
    """Arrays are by segment, then by trial eigenvalue."""

    is_path: bool
    matrices: Array  # (12, 12): the transfer matrix
    starts: Array  # (12, 6): the states that can stand at its start, as columns
    pivots: Array  # the motions at its end that follow from them
    stiffness: Array  # by trial: Z at the last node

    def counts(self) -> Array:
        """How many eigenvalues lie below each trial, with the last node clamped."""
        free = slice(1 if self.is_path else 0, None)
        # Its eigenvalues are those of 1 + (the segment's flexibility) Z.
        gains = np.linalg.solve(self.matrices[free, :, :6, :6], self.pivots[free])
        return np.asarray((np.linalg.eigvals(gains).real < 0).sum(axis=(0, 2)))

    def carried(self, loads: Array) -> Array:
        """Loads at the nodes, (node, trial, 6, 1), as what each feels from those before it."""
        carried = loads.copy()
        if self.is_path:
            carried[0] = 0.0
        for i, (matrix, start) in enumerate(zip(self.matrices, self.starts, strict=True)):
            passed = matrix[..., 6:] @ carried[i]
            held = matrix[:, 6:] @ start @ np.linalg.solve(self.pivots[i], passed[:, :6])
            carried[i + 1] += passed[:, 6:] - held
        return carried

    def states(self, carried: Array, last: Array) -> Array:
        """The state at each segment's start, (segment, trial, 12, 1), from the last motion."""
        states = np.empty((*self.starts.shape[:3], 1))
        for i in reversed(range(len(states))):
            moved = last + self.matrices[i, :, :6, 6:] @ carried[i]
            last = np.linalg.solve(self.pivots[i], moved)
            states[i] = self.starts[i] @ last
            states[i, :, 6:] -= carried[i]
        return states


def sweep(chain: SegmentChain, eigenvalues: Array) -> RiccatiSweep:
    count, terms, _ = chain.series.shape
    powers = (eigenvalues[:, None] / (chain.ceiling or 1.0)) ** np.arange(terms)
    matrices = np.reshape(powers @ chain.series, (count, len(eigenvalues), 12, 12))
    starts = np.zeros((count + 1, len(eigenvalues), 12, 6), matrices.dtype)
    starts[..., :6, :] = np.eye(6)
    if chain.beam.blade.point_masses:
        inertia = eigenvalues[:, None, None] * chain.point_mass[:, None]
        starts[..., 6:, :] = chain.point_stiffness[:, None] - inertia
    if chain.beam.is_path:
        # The root is clamped; a motion in which the path is rigid is held at the clevis instead.
        rigid = rigid_motions(chain.beam.blade)
        starts[0] = np.vstack([np.diag(rigid), np.diag(~rigid)])
    pivots = np.empty((count, len(eigenvalues), 6, 6), matrices.dtype)
    for i in range(count):
        end = matrices[i] @ starts[i]
        pivots[i] = end[:, :6]
        starts[i + 1, :, 6:] += end[:, 6:] @ np.linalg.inv(end[:, :6])
    return RiccatiSweep(chain.beam.is_path, matrices, starts[:-1], pivots, starts[-1, :, 6:])
