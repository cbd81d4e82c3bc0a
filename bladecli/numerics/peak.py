"""The maximum of a smooth function of one variable, and where it falls through zero."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

_MOST_STEPS = 20
PRECISION = 1e-10  # of a zero, which must not be at the origin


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


def bracket(
    function: Callable[[float], float], start: float, step: float, end: float
) -> tuple[float, float] | None:
    """From `start`, where the function is positive, toward `end`: the step in which it is not."""
    inner = start
    while inner != end:
        outer = min(inner + step, end) if end > start else max(inner - step, end)
        if function(outer) <= 0:
            return inner, outer
        inner, step = outer, 1.5 * step
    return None


def zero_beyond(function: Callable[[float], float], start: float, step: float, end: float) -> float:
    """Where a function that is positive at `start` first falls to zero toward `end`; else `end`.

    It is for quick commands, which importing scipy's `brentq` would make three times as slow.
    """
    function = cache(function)
    ends = bracket(function, start, step, end)
    return end if ends is None else _false_position(function, *ends)


def _false_position(function: Callable[[float], float], a: float, b: float) -> float:
    """With the weights of Anderson and Bjorck, and bisection where that is slow."""
    fa, fb = function(a), function(b)
    widths = [math.inf] * 3
    while abs(b - a) > 2 * (least := PRECISION * abs(b)):
        fraction = 0.5 if abs(b - a) > widths[-3] / 2 or fa == fb else fb / (fb - fa)
        widths.append(abs(b - a))
        x = b + math.copysign(min(max(fraction * widths[-1], least), widths[-1] - least), a - b)
        fx = function(x)
        if (fx > 0) != (fb > 0):
            a, fa = b, fb
        else:
            fa *= 1 - fx / fb if abs(fx) < abs(fb) else 0.5
        b, fb = x, fx
    return (a + b) / 2
