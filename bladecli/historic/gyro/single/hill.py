"""Hill's equation, u'' + (a + V(t)) u = 0 with V periodic: its gaps in a, and its growth.

The gaps lie between pairs of periodic solutions. Gap n opens from a = (n pi/P)^2, where P is the
period, and gap 0 holds every a below the lowest. A 2 by 2 transfer matrix is four arrays, by row.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics import Array

NARROWEST = 1e-10  # a gap of less width than this may be round-off
_MOST_HARMONICS = 2500
Transfer: TypeAlias = "tuple[Array, ...]"

_PART = math.pi / 2  # short enough that no transfer matrix over it can overflow
_STEP = 0.25  # radians of the fastest product of V and u in one step
_BATCH = 20_000  # values in one array, so that the arrays stay in the cache


class Series(NamedTuple):
    """V(t) is the real part of the sum of amplitudes * exp(i frequencies t)."""

    frequencies: Array  # zero or more, each a whole number of cycles in the period
    amplitudes: Array  # (harmonic,); or (row, harmonic) for several equations at once
    period: float  # a whole multiple of pi

    def at(self, times: Array) -> Array:
        """(time, row)."""
        waves = np.exp(1j * np.outer(times, self.frequencies))
        return np.asarray((waves @ np.atleast_2d(self.amplitudes).T).real)

    @property
    def size(self) -> float:
        """A bound on V."""
        return float(np.abs(self.amplitudes).sum(axis=-1).max())

    @property
    def is_even(self) -> bool:
        return not self.amplitudes.imag.any()

    @property
    def fastest(self) -> float:
        return float(self.frequencies.max())


def gap_count(series: Series) -> int:
    """The last gap that may be wider than round-off.

    It is judged by Mathieu's equation, with the whole of V at its fastest frequency.
    """
    factor = series.size / (2 * series.fastest**2)
    order, width = 2, 2 * (series.fastest * factor) ** 2
    while width > NARROWEST:
        order, width = order + 1, width * factor / order**2
    reach = order * series.fastest / 2 + math.sqrt(series.size)
    return math.ceil(reach * series.period / math.pi)


def gaps(series: Series, count: int) -> Array:
    """The lower and upper edges of gaps 0 to `count`, as eigenvalues of Hill's matrix."""
    margin = 1.5 * series.fastest + math.sqrt(series.size)
    top = max(count + math.ceil(margin * series.period / math.pi), gap_count(series))
    if top > 2 * _MOST_HARMONICS:
        raise SolutionError(
            f"the stability boundaries need more than {_MOST_HARMONICS} harmonics. "
            "Use a weaker precession, or a frequency ratio that is a simpler fraction."
        )
    fourier = _fourier(series, top + 1)
    # One reach holds the periodic solutions, and one the antiperiodic.
    orders = (np.arange(-reach, reach + 1, 2) for reach in (top, top - 1))
    matrices = [matrix for n in orders for matrix in _hill_matrices(n, fourier, series.period)]
    edges = np.sort(np.concatenate([np.linalg.eigvalsh(matrix) for matrix in matrices]))
    return np.append(-np.inf, edges[: 2 * count + 1]).reshape(-1, 2)


def _fourier(series: Series, count: int) -> Array:
    """The coefficients of exp(2 pi i j t/P) in V, from j = 0 up."""
    cycles = np.rint(series.frequencies * series.period / (2 * math.pi)).astype(int)
    fourier = np.zeros(count, complex)
    np.add.at(fourier, cycles, np.where(cycles, series.amplitudes / 2, series.amplitudes.real))
    return fourier


def _hill_matrices(n: Array, fourier: Array, period: float) -> list[Array]:
    """The matrix on exp(i n pi t/P); for an even V, its two halves on cosines and on sines."""
    if fourier.imag.any():
        coupling = np.tril(fourier[np.abs(n[:, None] - n) // 2])  # eigvalsh reads this triangle
        return [np.diag((n * math.pi / period) ** 2) - coupling]
    matrices = []
    for kept, sign in ((n[n >= 0], 1), (n[n > 0], -1)):
        scale = np.where(kept, 1.0, math.sqrt(0.5))
        difference, total = np.abs(kept[:, None] - kept) // 2, (kept[:, None] + kept) // 2
        coupling = (fourier.real[difference] + sign * fourier.real[total]) * np.outer(scale, scale)
        matrices.append(np.diag((kept * math.pi / period) ** 2) - coupling)
    return matrices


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
