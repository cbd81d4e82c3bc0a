"""Where a frequency is a given multiple of the speed, on any route.

A bent blade's frequency over the speed may rise as well as fall, and so may any along a schedule.
So each frequency's distance from each line is scanned for changes of sign. A step is halved
wherever the distance bends enough to reach zero and turn back within it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.methods.campbell.solver.route import Route, Spectrum
from bladecli.numerics.arrays import Array

_ON_THE_LINE = 1e-5  # a hinged blade flaps at just 1 per rev, and crosses nothing
_MOST_HALVINGS = 10
_SETTLED = 3e-4  # of the bracket: a secant step this short leaves an error near its square


class LineCrossings(NamedTuple):
    """By crossing."""

    rank: Array  # of the mode, in ascending frequency
    per_rev: Array
    position: Array
    vectors: Array  # of every mode there


def line_crossings(
    spectrum: Spectrum, route: Route, positions: Array, omega: Array, per_rev: Array
) -> LineCrossings | None:
    """Every crossing within ascending `positions`, at which the frequencies are `omega`."""
    for halving in range(_MOST_HALVINGS + 1):
        lines = np.outer(route.speeds(positions), per_rev)[:, None]
        gaps = omega[..., None] - lines  # (position, mode, line)
        gaps[np.abs(gaps) <= _ON_THE_LINE * lines] = 0.0
        suspect = _may_hide_crossings(positions, gaps)
        if not len(suspect) or halving == _MOST_HALVINGS:
            break
        middles = (positions[suspect] + positions[suspect + 1]) / 2
        omega = np.insert(omega, suspect + 1, spectrum(middles).omega, axis=0)
        positions = np.insert(positions, suspect + 1, middles)
    # Each position's bracket begins at the last one before it that is off the line.
    steps = np.arange(len(positions))[:, None, None]
    off_the_line = np.maximum.accumulate(np.where(gaps != 0, steps, 0))[:-1]
    before, rank, line = np.nonzero(np.take_along_axis(gaps, off_the_line, 0) * gaps[1:] < 0)
    if not len(rank):
        return None
    ends = np.array([off_the_line[before, rank, line], before + 1])
    return _illinois(spectrum, route, rank, per_rev[line], positions[ends], gaps[ends, rank, line])


def _may_hide_crossings(positions: Array, gaps: Array) -> Array:
    """The steps across which a gap keeps its sign, though its curve may stray to zero.

    A parabola strays from its chord by an eighth of the step times the change of slope between
    chords, and a corner by up to half. The whole is allowed.
    """
    widths = np.diff(positions)[:, None, None]
    bends = np.abs(np.diff(np.diff(gaps, axis=0) / widths, axis=0))
    bends = np.concatenate([bends[:1], bends, bends[-1:]])
    stray = np.maximum(bends[:-1], bends[1:]) * widths
    nearest = np.minimum(np.abs(gaps[:-1]), np.abs(gaps[1:]))
    return np.flatnonzero(((gaps[:-1] * gaps[1:] > 0) & (nearest < stray)).any(axis=(1, 2)))


def _illinois(
    spectrum: Spectrum, route: Route, rank: Array, per_rev: Array, ends: Array, gaps: Array
) -> LineCrossings:
    """False position on all the brackets at once. `ends` and `gaps` are (2, crossing)."""
    tolerance, going = _SETTLED * (ends[1] - ends[0]), np.arange(len(rank))
    position = _secant(ends, gaps)
    vectors = np.zeros((len(rank), spectrum.size, spectrum.count), complex)
    for _ in range(60):
        at = position[going]
        pairs = spectrum(at)
        gap = pairs.omega[np.arange(len(going)), rank[going]] - per_rev[going] * route.speeds(at)
        crossed = gap * gaps[1, going] < 0
        estimate = _secant(np.array([ends[1, going], at]), np.array([gaps[1, going], gap]))
        ends[0, going] = np.where(crossed, ends[1, going], ends[0, going])
        gaps[0, going] = np.where(crossed, gaps[1, going], gaps[0, going] / 2)
        ends[1, going], gaps[1, going], vectors[going] = at, gap, pairs.vectors
        inside = (estimate - ends[0, going]) * (estimate - at) <= 0
        position[going] = np.where(inside, estimate, _secant(ends[:, going], gaps[:, going]))
        going = going[np.abs(position[going] - at) > tolerance[going]]
        if not len(going):
            return LineCrossings(rank, per_rev, position, vectors)
    raise SolutionError("a crossing could not be pinned down. Sweep a narrower range of speed.")


def _secant(ends: Array, gaps: Array) -> Array:
    change = gaps[1] - gaps[0]
    step = gaps[1] * (ends[1] - ends[0]) / np.where(change != 0, change, np.inf)
    return np.asarray(ends[1] - step)
