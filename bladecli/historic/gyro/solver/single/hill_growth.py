"""How fast the solutions of Hill's equation grow, by Floquet's theory, at many points at once.

A 2 by 2 transfer matrix is a tuple of four arrays, row by row.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from bladecli.historic.gyro.solver.single.hill import Series
from bladecli.numerics.arrays import Array

Transfer: TypeAlias = "tuple[Array, ...]"

_PART = math.pi / 2  # short enough that no transfer matrix over it can overflow
_STEP = 0.25  # radians of the fastest product of V and u in one step
_BATCH = 20_000  # values in one array, so that the arrays stay in the cache


def growth(series: Series, a: Array) -> Array:
    """The larger Floquet exponent's real part at each a, which is (row, point); 0 if stable."""
    return _exponent(_transfers(series, a), series)


def growth_rows(series: Series, a: Array) -> Iterator[Array]:
    """`growth` at the same ascending values of a in every row, a few rows at a time.

    A transfer matrix is an entire function of a. So it is integrated at a few Chebyshev points
    only, and their polynomial gives it elsewhere to round-off.
    """
    middle, half = (a[-1] + a[0]) / 2, max((a[-1] - a[0]) / 2, 1e-3)
    count = 10 + math.ceil(3 * math.sqrt(half))
    angles, orders = math.pi * (np.arange(count) + 0.5) / count, np.arange(count)
    wanted = np.arccos(np.clip((a - middle) / half, -1, 1))
    spread = np.linalg.solve(np.cos(np.outer(orders, angles)), np.cos(np.outer(orders, wanted)))
    nodes = middle + half * np.cos(angles)[None]
    rows = max(_BATCH // max(len(a), count * _steps(series, nodes)), 1)
    for first in range(0, len(series.amplitudes), rows):
        some = series._replace(amplitudes=series.amplitudes[first : first + rows])
        parts = (tuple(entry @ spread for entry in part) for part in _transfers(some, nodes))
        yield _exponent(parts, some)


def _steps(series: Series, a: Array) -> int:
    """In one part of the period: a power of two."""
    fastest = series.fastest + 2 * math.sqrt(np.abs(a).max() + series.size)
    return int(2 ** math.ceil(math.log2(_PART * fastest / _STEP)))


def _transfers(series: Series, a: Array) -> Iterator[Transfer]:
    """The transfer matrix of (u, u') over each part of the period, or of its half if V is even."""
    steps, parts = _steps(series, a), round(series.period / _PART) // (2 if series.is_even else 1)
    h, points = _PART / steps, np.broadcast(series.amplitudes[..., :1], a).size
    together = max(_BATCH // (steps * points), 1)
    for first in range(0, parts, together):
        count = min(together, parts - first)
        middles = first * _PART + h * (np.arange(count * steps) + 0.5)
        early, late = (series.at(middles + side * h / math.sqrt(12))[..., None] for side in (-1, 1))
        each = _magnus_step(a + (early + late) / 2, late - early, h)  # (step, row, point)
        while len(each[0]) > count:
            each = _product(tuple(e[1::2] for e in each), tuple(e[::2] for e in each))
        yield from zip(*each, strict=True)


def _magnus_step(mean: Array, rise: Array, h: float) -> Transfer:
    """The fourth-order step, from a + V at two Gauss points. It is exact for a constant V."""
    skew = math.sqrt(3) * h * h / 12 * rise
    z = skew * skew - h * h * mean
    cosh = 1 + z * (1 / 2 + z * (1 / 24 + z * (1 / 720 + z / 40320)))  # of the square root of z
    sinh = 1 + z * (1 / 6 + z * (1 / 120 + z * (1 / 5040 + z / 362880)))  # and divided by it
    return cosh + sinh * skew, sinh * h, -h * sinh * mean, cosh - sinh * skew


def _product(later: Transfer, earlier: Transfer) -> Transfer:
    (a, b, c, d), (e, f, g, h) = later, earlier
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def _exponent(parts: Iterable[Transfer], series: Series) -> Array:
    """From the larger multiplier. The product is rescaled as it goes, so it cannot overflow."""
    parts = iter(parts)
    whole, logarithm = next(parts), np.zeros(())
    for part in parts:
        size = sum(np.abs(entry) for entry in whole)
        whole = _product(part, tuple(entry / size for entry in whole))
        logarithm = logarithm + np.log(size)
    a, b, c, d = whole
    if series.is_even:  # the second half of the period mirrors the first
        (a, b, c, d), logarithm = _product((d, b, c, a), whole), 2 * logarithm
    # This is trace^2/4 - det, without the cancellation that would hide a narrow gap.
    excess = (a - d) ** 2 / 4 + b * c
    multiplier = np.where(excess > 0, np.abs(a + d) / 2 + np.sqrt(np.abs(excess)), 1.0)
    rate = np.maximum(np.log(multiplier) + logarithm, 0.0) / series.period
    return np.where(excess > 0, rate, 0.0)
