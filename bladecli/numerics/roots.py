"""The maxima and the roots of functions of one variable.

Those that take arrays suit a function that is far cheaper on whole arrays than by points.
"""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

import numpy as np

from .arrays import Array, Pair

_MOST_STEPS = 20
PeakedCurves: TypeAlias = "Callable[[Array], Array]"  # (curve, point) to (curve, point)

_FRACTIONS = np.linspace(0, 1, 9)
_PASSES = 4


def maximise(
    function: Callable[[float], float],
    start: float,
    step: float,
    bounds: tuple[float, float],
    enough: float,
) -> float:
    """The maximum near `start`, by successive parabolas, until one gains less than `enough`."""

    def inside(x: float) -> float:
        return min(max(x, bounds[0]), bounds[1])

    step = min(step, (bounds[1] - bounds[0]) / 2)
    middle = min(max(start, bounds[0] + step), bounds[1] - step)
    values = {x: function(x) for x in map(inside, (middle - step, middle, middle + step))}
    for _ in range(_MOST_STEPS):
        best = max(values, key=values.__getitem__)
        if len(values) < 3:
            break
        a, b, c = sorted(sorted(values, key=lambda x: abs(x - best))[:3])
        slope = (values[b] - values[a]) / (b - a)
        curvature = ((values[c] - values[b]) / (c - b) - slope) / (c - a)
        uphill = (c - a) * (2 if values[c] > values[a] else -2)
        x = inside((a + b - slope / curvature) / 2 if curvature < 0 else best + uphill)
        if x in values:
            break
        values[x] = function(x)
        if curvature < 0 and -curvature * (x - best) ** 2 < max(enough, 1e-7 * abs(values[best])):
            break
    return max(values, key=values.__getitem__)


def zero_beyond(function: Callable[[float], float], start: float, step: float, end: float) -> float:
    """Where a function that is positive at `start` first falls to zero toward `end`; else `end`."""
    each, inner = np.vectorize(cache(function), otypes=[float]), start
    while inner != end:
        outer = min(inner + step, end) if end > start else max(inner - step, end)
        if each(outer) <= 0:
            ends = np.array([[inner], [outer]])
            tolerance = 1e-12 * np.abs(ends).max(axis=0)
            return float(bracketed_roots(lambda x, _: each(x), ends, each(ends), tolerance)[0])
        inner, step = outer, 1.5 * step
    return end


def maxima(function: PeakedCurves, low: Array, high: Array) -> Pair:
    """Where each curve is highest between `low` and `high`, and how high."""
    each = np.arange(len(low))
    for _ in range(_PASSES - 1):
        points = np.outer(low, 1 - _FRACTIONS) + np.outer(high, _FRACTIONS)
        values = function(points)
        best = values.argmax(axis=1)
        middle = np.clip(best, 1, len(_FRACTIONS) - 2)
        low, high = points[each, middle - 1], points[each, middle + 1]
    peaks = parabola_peaks(*(values[each, middle + step] for step in (-1, 0, 1)))
    return points[each, best], np.where(best == middle, peaks, values.max(axis=1))


def parabola_peaks(before: Array, at: Array, after: Array) -> Array:
    """The maximum of the parabola through three evenly spaced values, the highest being `at`."""
    curvature = (at - before) + (at - after)
    return np.asarray(at + (after - before) ** 2 / (8 * np.where(curvature > 0, curvature, np.inf)))


def bracketed_roots(
    function: Callable[[Array, Array], Array], ends: Array, values: Array, tolerance: Array
) -> Array:
    """Chandrupatla's method on many brackets at once, until each step is within its tolerance.

    `ends` and their `values` are (2, bracket). `function` takes points and their brackets' indices.
    """
    (a, b), (fa, fb) = ends, values  # `a` is the newest point, `b` its opposite, `c` the one lost
    roots, index = a + fa / np.where(fa == fb, np.inf, fa - fb) * (b - a), np.arange(len(a))
    while len(index):
        value = function(roots[index], index)
        same = np.sign(value) == np.sign(fa)
        (c, fc), (b, fb) = np.where(same, [[a, fa], [b, fb]], [[b, fb], [a, fa]])
        a, fa = roots[index], value
        with np.errstate(all="ignore"):  # inverse quadratic interpolation, where that is safe
            along, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
            safe = (rise**2 < along) & ((1 - rise) ** 2 < 1 - along)
            step = fa / (fc - fb) * ((c - a) * fb / (fc - fa) - (b - a) * fc / (fb - fa))
        step = np.where(safe, step, (b - a) / 2 * (fa != 0))
        roots[index] += step
        going = np.abs(step) > tolerance[index]
        a, b, fa, fb, index = (x[going] for x in (a, b, fa, fb, index))
    return np.asarray(roots)


def may_hide_roots(positions: Array, gaps: Array) -> Array:
    """The steps across which any of `gaps` keeps its sign, though its curve may stray to zero.

    A parabola strays from its chord by an eighth of the step times the change of slope between
    chords, and a corner by up to half. The whole is allowed.
    """
    gaps, widths = gaps.reshape(len(positions), -1), np.diff(positions)[:, None]
    bends = np.abs(np.diff(np.diff(gaps, axis=0) / widths, axis=0))
    bends = np.concatenate([bends[:1], bends, bends[-1:]])
    stray = np.fmax(bends[:-1], bends[1:]) * widths
    nearest = np.minimum(np.abs(gaps[:-1]), np.abs(gaps[1:]))
    return np.flatnonzero(((gaps[:-1] * gaps[1:] > 0) & (nearest < stray)).any(axis=1))
