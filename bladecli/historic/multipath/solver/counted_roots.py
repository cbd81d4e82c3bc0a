"""The positive zeros of a function whose zeros can be counted, so that none is missed.

Counts isolate them, equal ones included; Chandrupatla's method then closes each bracket.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.numerics.arrays import Array

_TOLERANCE = 1e-12
_QUARTERS = np.array([0.25, 0.5, 0.75])


class SignedLog(NamedTuple):
    """Values of any size, as `sign * exp(log)`. The sign of a complex value is its phase."""

    sign: Array
    log: Array

    def over(self, log: Array) -> Array:
        """The values divided by exp(log), within the range of a float."""
        return np.asarray(self.sign * np.exp(np.clip(self.log - log, -200, 200)))


Function: TypeAlias = Callable[[Array], SignedLog]
RootCount: TypeAlias = Callable[[Array], Array]  # how many roots lie below each point


def counted_roots(
    function: Function, count: RootCount, low: float, high: float, most: int
) -> Array:
    """The roots between `low` and `high`, ascending, up to the `most`-th and any equal to it."""
    points, counts = _isolated(count, low, high, most)
    jumps = np.diff(counts) * (counts[:-1] < most)
    holding = np.flatnonzero(jumps)
    left, right = points[holding], points[holding + 1]
    roots = (left + right) / 2
    wide = right - left > _TOLERANCE * right
    if wide.any():
        roots[wide] = _closed(function, left[wide], right[wide])
    return np.repeat(roots, jumps[holding])


def _isolated(count: RootCount, low: float, high: float, most: int) -> tuple[Array, Array]:
    """Points between which lies one root at most, or a cluster that cannot be parted."""
    points = low + (high - low) * np.linspace(0, 1, most + 4) ** 3
    counts = count(points)
    while True:
        counts = np.maximum.accumulate(counts)  # round-off beside a root may undo a count
        left, right, jumps = points[:-1], points[1:], np.diff(counts)
        crowded = (jumps > 1) | ((jumps == 1) & (right > 4 * left))
        split = np.flatnonzero(crowded & (counts[:-1] < most) & (right - left > _TOLERANCE * right))
        if not len(split):
            return points, counts
        added = (left[split, None] * (right / left)[split, None] ** _QUARTERS).ravel()
        places = np.repeat(split + 1, len(_QUARTERS))
        points, counts = np.insert(points, places, added), np.insert(counts, places, count(added))


def _closed(function: Function, a: Array, b: Array) -> Array:
    """The root in each bracket. `a` is the newest point, `b` its opposite, and `c` the one lost."""
    ends = function(np.concatenate([a, b]))
    level = ends.log.reshape(2, -1).max(axis=0)
    fa, fb = ends.over(np.tile(level, 2)).reshape(2, -1)
    roots = np.where(np.abs(fa) < np.abs(fb), a, b)
    fraction, index, going = np.full(len(a), 0.5), np.arange(len(a)), fa * fb < 0
    while going.any():
        a, b, fa, fb, fraction, index = (
            values[going] for values in (a, b, fa, fb, fraction, index)
        )
        new = a + fraction * (b - a)
        value = function(new).over(level[index])
        same = np.sign(value) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = new, value
        roots[index] = np.where(np.abs(fa) < np.abs(fb), a, b)
        least = _TOLERANCE / 2 * a / np.abs(b - a)
        fraction = np.clip(_next_fraction(a, b, c, fa, fb, fc), least, 1 - least)
        going = (least < 0.5) & (fa != 0)
    return roots


def _next_fraction(a: Array, b: Array, c: Array, fa: Array, fb: Array, fc: Array) -> Array:
    """From `a` toward `b`: by inverse quadratic interpolation where that is safe, else a half."""
    with np.errstate(all="ignore"):
        along, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
        safe = (rise**2 < along) & ((1 - rise) ** 2 < 1 - along)
        fraction = fa / (fb - fa) * fc / (fb - fc)
        fraction += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    return np.where(safe, fraction, 0.5)
