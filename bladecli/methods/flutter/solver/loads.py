"""The generalised air loads of the blade's modes, summed over its strips."""

from __future__ import annotations

import math

import numpy as np

from bladecli.aero.cascade import BladeRow, Cascade, strip_coefficients
from bladecli.errors import SolutionError
from bladecli.methods.flutter.solver.flow import Flow
from bladecli.methods.flutter.solver.strips import AirStrips
from bladecli.model.rotor import Air
from bladecli.numerics.arrays import Array

_DIGITS = 5  # at the highest frequency; there are more at the frequencies of the modes


class CascadeLoads:
    """Q(omega, phase) at one operating point, for frequencies up to `highest`.

    `cases` is about how many pairs of the two will be asked for.
    """

    def __init__(
        self, strips: AirStrips, products: Array, flow: Flow, air: Air, highest: float, cases: int
    ) -> None:
        speed = flow.speed_at(strips.radius)
        self.mach: Array = speed / air.sound_speed
        self._k_per_omega = strips.chord / (2 * speed)
        self._axes, self._highest = strips.axis.tolist(), highest
        self._cascades = [
            _cascade(strips, i, float(self.mach[i]), highest * self._k_per_omega[i], flow, cases)
            for i in range(len(speed))
        ]
        pressure = air.density * speed**2 / 2
        self._size = products.shape[-1]
        weighted = (pressure * strips.chord**2)[:, None, None, None, None] * products
        self._weights = weighted.reshape(-1, self._size**2)

    @property
    def work(self) -> float:
        """What one matrix costs, in complex exponentials."""
        return sum(cascade.work for cascade in self._cascades)

    @property
    def resonances(self) -> Array:
        """The phases of acoustic resonance in radians, per rad/s: (strip, backward or forward)."""
        per_lam = np.array([cascade.row.resonances for cascade in self._cascades])
        return np.asarray(2 * self._k_per_omega[:, None] * per_lam)

    def matrices(self, omega: Array, phase: Array) -> Array:
        """(case, mode, mode), for pairs of a frequency and a phase in radians."""
        each = strip_coefficients(self._cascades, omega / self._highest, phase, self._axes)
        loads = each.reshape(len(omega), -1) @ self._weights
        return np.reshape(loads, (len(omega), self._size, self._size))


def _cascade(
    strips: AirStrips, i: int, mach: float, highest: float, flow: Flow, cases: int
) -> Cascade:
    row = BladeRow(mach, float(strips.pitch_chord[i]), math.radians(strips.stagger[i]))
    try:
        return Cascade(row, highest, _DIGITS, cases)
    except SolutionError as error:
        where = f"at tip Mach {flow.tip_mach:.4g} and radius {strips.radius[i]:.4g}"
        raise SolutionError(f"{where}, {error}") from None
