"""The kernel for many cases, with all that is smooth in it interpolated by Chebyshev series.

Only the few pressure waves that can come near resonance are not smooth in the frequency and the
phase. They and the wakes are still computed for each case. The many others are summed once, on a
grid, which is several times quicker wherever there are more cases than points in the grid.
"""

from __future__ import annotations

import math

import numpy as np

from bladecli.aero.cascade.cases import FREQUENCIES, LOG_FREQUENCIES, PHASES, Cases, chebyshev
from bladecli.aero.cascade.kernel import Kernel, pressure_waves, wakes
from bladecli.numerics.arrays import Array

GRID_POINTS = FREQUENCIES * PHASES
_MARGIN = 2.0  # radians of phase: a wave that comes this near a singularity is not interpolated
_TOLERANCE = 1e-7  # on the last terms of each series, as a fraction of the kernel's size


class KernelTable:
    """Stands in for a `Kernel`, for `lam` up to its highest, if `error` is small enough."""

    def __init__(self, kernel: Kernel) -> None:
        self._row, self._x, self._highest = kernel.row, kernel.x, kernel.highest
        self._orders = _singular_orders(kernel)
        (lam, to_lam), (phase, to_phase) = _nodes(FREQUENCIES), _nodes(PHASES)
        lam = (lam + 1) * kernel.highest / 2
        grid = lam.repeat(PHASES), np.tile(np.pi * phase, FREQUENCIES)
        smooth = kernel.upwash(*grid) - self._singular_part(*grid)
        series = to_phase @ smooth.reshape(FREQUENCIES, PHASES, -1)
        series = np.tensordot(to_lam, series, 1)
        lam, to_lam = _nodes(LOG_FREQUENCIES)
        log_factor = kernel.log_factor((lam + 1) * kernel.highest / 2)
        log_series = to_lam @ log_factor.reshape(LOG_FREQUENCIES, -1)
        # Near the load the kernel is beta/(2 pi x), which sets its size.
        size = kernel.row.beta / (2 * np.pi * np.tile(kernel.x, 2))
        last_terms = np.vstack([series[-1], series[:, -1], log_series[-2:]])
        self.error = float((np.abs(last_terms) / size).max())
        # As pairs of reals, so that a real matrix can multiply them.
        self._series = series.reshape(GRID_POINTS, -1).view(float)
        self._log_series = log_series.view(float)

    def samples(self, cases: Cases) -> Array:
        """As `Kernel.samples`."""
        shape = len(cases.phase), 2, -1
        upwash = self._singular_part(self._highest * cases.fraction, cases.phase)
        upwash += (cases.grid_terms @ self._series).view(complex).reshape(shape)
        log_factor = (cases.frequency_terms @ self._log_series).view(complex).reshape(shape)
        return np.concatenate([upwash, log_factor], axis=1)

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
    return points, np.linalg.inv(chebyshev(points, count))
