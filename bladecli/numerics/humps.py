"""The tops and flanks of many humps at once, for a function that is cheaper on whole arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from bladecli.numerics.arrays import Array

Humps: TypeAlias = "Callable[[Array], Array]"  # (hump, point) to (hump, point)

_SHARES = np.linspace(0, 1, 9)
_PASSES = 4


def tops(function: Humps, low: Array, high: Array) -> tuple[Array, Array]:
    """Where each hump is highest between `low` and `high`, and how high."""
    each = np.arange(len(low))
    for _ in range(_PASSES - 1):
        points = _between(low, high)
        values = function(points)
        best = values.argmax(axis=1)
        middle = np.clip(best, 1, len(_SHARES) - 2)
        low, high = points[each, middle - 1], points[each, middle + 1]
    before, at, after = (values[each, middle + step] for step in (-1, 0, 1))
    return points[each, best], np.where(
        best == middle, crests(before, at, after), values.max(axis=1)
    )


def crests(before: Array, at: Array, after: Array) -> Array:
    """The top of the parabola through three evenly spaced values, of which `at` is the highest."""
    bend = (at - before) + (at - after)
    return np.asarray(at + (after - before) ** 2 / (8 * np.where(bend > 0, bend, np.inf)))


def flanks(function: Humps, top: Array, foot: Array, level: float) -> Array:
    """Where each hump first falls to `level` on the way from `top`; or `foot`, if it does not.

    The last step is linear in the square of the height, which suits a hump like an ellipse.
    """
    each = np.arange(len(top))
    for _ in range(_PASSES):
        points = _between(top, foot)
        values = function(points) ** 2 - level**2
        fallen = values[:, 1:] <= 0
        last = np.where(fallen.any(axis=1), fallen.argmax(axis=1), len(_SHARES) - 2)
        top, foot = points[each, last], points[each, last + 1]
    above, below = np.maximum(values[each, last], 0), np.minimum(values[each, last + 1], 0)
    share = np.where(below < 0, above / np.where(below < 0, above - below, 1.0), 1.0)
    return np.asarray(top * (1 - share) + foot * share)


def _between(start: Array, end: Array) -> Array:
    return np.outer(start, 1 - _SHARES) + np.outer(end, _SHARES)
