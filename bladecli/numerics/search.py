"""Searches along one variable: a root in a bracket, and the tops and flanks of many humps."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from bladecli.numerics.arrays import Array

Humps: TypeAlias = "Callable[[Array], Array]"  # (hump, point) to (hump, point)

_SHARES = np.linspace(0, 1, 17)
_PASSES = 4
_MOST_STEPS = 100


def root(function: Callable[[float], float], a: float, b: float, rtol: float = 1e-12) -> float:
    """Where a function changes sign between a and b, by the Anderson-Bjorck method."""
    at_a, at_b = function(a), function(b)
    for _ in range(_MOST_STEPS):
        x = b - at_b * (b - a) / (at_b - at_a)
        if abs(x - b) <= rtol * abs(x):
            break
        at_x = function(x)
        if (at_x > 0) != (at_b > 0):
            a, at_a = b, at_b
        else:
            at_a *= 1 - at_x / at_b if abs(at_x) < abs(at_b) else 0.5
        b, at_b = x, at_x
    return x


def tops(function: Humps, low: Array, high: Array) -> tuple[Array, Array]:
    """Where each hump is highest between `low` and `high`, and how high."""
    each, last = np.arange(len(low)), len(_SHARES) - 1
    for _ in range(_PASSES):
        points = _between(low, high)
        values = function(points)
        best = values.argmax(axis=1)
        low, high = points[each, np.maximum(best - 1, 0)], points[each, np.minimum(best + 1, last)]
    return points[each, best], values[each, best]


def flanks(function: Humps, top: Array, foot: Array, level: float) -> Array:
    """Where each hump first falls to `level` on the way from `top`; or `foot`, if it does not."""
    each = np.arange(len(top))
    for _ in range(_PASSES + 1):
        points = _between(top, foot)
        values = function(points) - level
        fallen = values[:, 1:] <= 0
        last = np.where(fallen.any(axis=1), fallen.argmax(axis=1), len(_SHARES) - 2)
        top, foot = points[each, last], points[each, last + 1]
    above, below = np.maximum(values[each, last], 0), np.minimum(values[each, last + 1], 0)
    share = np.where(below < 0, above / np.where(below < 0, above - below, 1.0), 1.0)
    return np.asarray(top * (1 - share) + foot * share)


def _between(start: Array, end: Array) -> Array:
    return np.outer(start, 1 - _SHARES) + np.outer(end, _SHARES)
