"""Hill's equation, u'' + (a + V(t)) u = 0 with V periodic: the values of a at which u grows.

They are the gaps between pairs of periodic solutions. Gap n opens from a = (n pi/P)^2, where P
is the period, and gap 0 holds every a below the lowest periodic solution.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics.arrays import Array

NARROWEST = 1e-10  # a gap of less width than this may be round-off
_MOST_HARMONICS = 2500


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
    matrices = [
        matrix
        for reach in (top, top - 1)  # one holds the periodic solutions, one the antiperiodic
        for matrix in _hill_matrices(np.arange(-reach, reach + 1, 2), fourier, series.period)
    ]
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
