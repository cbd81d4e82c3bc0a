"""Maxima and level crossings of many single-peaked curves at once, by ever finer grids.

It suits a function that is far cheaper on whole arrays than point by point.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from bladecli.numerics.arrays import Array

PeakedCurves: TypeAlias = "Callable[[Array], Array]"  # (curve, point) to (curve, point)

_FRACTIONS = np.linspace(0, 1, 9)
_PASSES = 4


def maxima(function: PeakedCurves, low: Array, high: Array) -> tuple[Array, Array]:
    """Where each curve is highest between `low` and `high`, and how high."""
    each = np.arange(len(low))
    for _ in range(_PASSES - 1):
        points = _between(low, high)
        values = function(points)
        best = values.argmax(axis=1)
        middle = np.clip(best, 1, len(_FRACTIONS) - 2)
        low, high = points[each, middle - 1], points[each, middle + 1]
    before, at, after = (values[each, middle + step] for step in (-1, 0, 1))
    return points[each, best], np.where(
        best == middle, parabola_peaks(before, at, after), values.max(axis=1)
    )


def parabola_peaks(before: Array, at: Array, after: Array) -> Array:
    """The maximum of the parabola through three evenly spaced values, the highest being `at`."""
    curvature = (at - before) + (at - after)
    return np.asarray(at + (after - before) ** 2 / (8 * np.where(curvature > 0, curvature, np.inf)))


def level_crossings(function: PeakedCurves, start: Array, end: Array, level: float) -> Array:
    """Where each curve first falls to `level` on the way from `start`; or `end`, if it does not.

    The last step is linear in the square of the height, which suits a curve like an ellipse.
    """
    each = np.arange(len(start))
    for _ in range(_PASSES):
        points = _between(start, end)
        values = function(points) ** 2 - level**2
        fallen = values[:, 1:] <= 0
        last = np.where(fallen.any(axis=1), fallen.argmax(axis=1), len(_FRACTIONS) - 2)
        start, end = points[each, last], points[each, last + 1]
    above, below = np.maximum(values[each, last], 0), np.minimum(values[each, last + 1], 0)
    fraction = np.where(below < 0, above / np.where(below < 0, above - below, 1.0), 1.0)
    return np.asarray(start * (1 - fraction) + end * fraction)


def _between(start: Array, end: Array) -> Array:
    return np.outer(start, 1 - _FRACTIONS) + np.outer(end, _FRACTIONS)
