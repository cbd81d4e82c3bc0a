"""The kernel for many cases, with all that is smooth in it interpolated by Chebyshev series.

Only the few pressure waves that can come near resonance are not smooth in the frequency and the
phase. They and the wakes are still computed for each case. The many others are summed once, on a
grid, which is several times quicker wherever there are more cases than points in the grid.
"""

from __future__ import annotations

import math

import numpy as np

from bladecli.aero.cascade.kernel import Kernel, pressure_waves, wakes, wrapped
from bladecli.numerics.arrays import Array

_FREQUENCIES, _PHASES = 14, 19  # points of the grid
_LOG_FREQUENCIES = 24  # for G, whose waves are shorter
GRID_POINTS = _FREQUENCIES * _PHASES
_MARGIN = 2.0  # radians of phase: a wave that comes this near a singularity is not interpolated
_TOLERANCE = 1e-7  # on the last terms of each series, as a fraction of the kernel's size
_ORDERS = np.arange(_LOG_FREQUENCIES, dtype=float)


class KernelTable:
    """Stands in for a `Kernel`, for `lam` up to its highest, if `error` is small enough."""

    def __init__(self, kernel: Kernel) -> None:
        self._row, self._x, self._highest = kernel.row, kernel.x, kernel.highest
        self._orders = _singular_orders(kernel)
        (lam, to_lam), (phase, to_phase) = _nodes(_FREQUENCIES), _nodes(_PHASES)
        lam = (lam + 1) * kernel.highest / 2
        grid = lam.repeat(_PHASES), np.tile(np.pi * phase, _FREQUENCIES)
        smooth = kernel.upwash(*grid) - self._singular_part(*grid)
        series = to_phase @ smooth.reshape(_FREQUENCIES, _PHASES, -1)
        series = np.tensordot(to_lam, series, 1)
        lam, to_lam = _nodes(_LOG_FREQUENCIES)
        log_factor = kernel.log_factor((lam + 1) * kernel.highest / 2)
        log_series = to_lam @ log_factor.reshape(_LOG_FREQUENCIES, -1)
        # Near the load the kernel is beta/(2 pi x), which sets its size.
        size = kernel.row.beta / (2 * np.pi * np.tile(kernel.x, 2))
        last_terms = np.vstack([series[-1], series[:, -1], log_series[-2:]])
        self.error = float((np.abs(last_terms) / size).max())
        # As pairs of reals, so that a real matrix can multiply them.
        self._series = series.reshape(GRID_POINTS, -1).view(float)
        self._log_series = log_series.view(float)

    def upwash(self, lam: Array, phase: Array) -> Array:
        phase = wrapped(phase)
        terms = (
            self._of_frequency(lam, _FREQUENCIES)[:, :, None]
            * _polynomials(phase / np.pi, _PHASES)[:, None]
        )
        smooth = (terms.reshape(len(lam), -1) @ self._series).view(complex)
        return np.asarray(smooth.reshape(len(lam), 2, -1) + self._singular_part(lam, phase))

    def log_factor(self, lam: Array) -> Array:
        values: Array = (self._of_frequency(lam, _LOG_FREQUENCIES) @ self._log_series).view(complex)
        return values.reshape(len(lam), 2, -1)

    def _of_frequency(self, lam: Array, count: int) -> Array:
        return _polynomials(np.minimum(lam * (2 / self._highest) - 1, 1.0), count)

    def _singular_part(self, lam: Array, phase: Array) -> Array:
        lam, phase = lam[:, None], phase[:, None]
        amplitude, exponent = pressure_waves(self._row, self._orders, lam, phase)
        part = (amplitude[:, :, None] @ np.exp(exponent[..., None] * self._x))[:, :, 0]
        part[0] -= wakes(self._row, self._x, lam, phase)
        return np.asarray(part.swapaxes(0, 1))


def tabulated(kernel: Kernel) -> KernelTable | Kernel:
    """Its table; or the kernel itself, where the waves are too short for the grid."""
    table = KernelTable(kernel)
    return table if table.error < _TOLERANCE else kernel


def _singular_orders(kernel: Kernel) -> Array:
    """Wave r has the phase plus 2 pi r. It is singular at resonance, and where a wake is met."""
    row = kernel.row
    per_lam = [*row.resonances, -row.pitch_chord * math.sin(row.stagger), 0.0]
    low = kernel.highest * min(per_lam) - _MARGIN - math.pi
    high = kernel.highest * max(per_lam) + _MARGIN + math.pi
    return np.arange(math.ceil(low / (2 * math.pi)), math.floor(high / (2 * math.pi)) + 1.0)


def _nodes(count: int) -> tuple[Array, Array]:
    """Chebyshev's points, and the matrix from values there to the series' coefficients."""
    points = np.cos(np.pi * (np.arange(count) + 0.5) / count)
    return points, np.linalg.inv(_polynomials(points, count))


def _polynomials(x: Array, count: int) -> Array:
    """(point, degree). numpy's `chebvander` loops over degrees, which is slow for few points."""
    return np.asarray(np.cos(np.arccos(x)[:, None] * _ORDERS[:count]))
