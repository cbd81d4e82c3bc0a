"""Secant steps toward many fixed points at once, omega = Re p(omega), with bisection as a guard.

scipy's root finders take one equation at a time or need a bracket, and here a bracket is seldom
known. One call of the air loads for all the equations is also far quicker than one for each.
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array

_TOLERANCE = 1e-9  # of the frequency
_LONGEST_UNCHECKED = 1e-6  # a last step this short may be taken without the air loads


class Secant:
    """`cases` are those still unsolved, and `omega` the frequencies at which to try them next."""

    def __init__(self, omega: Array, beyond: Array | None, floor: float, ceiling: float) -> None:
        """At `beyond`, if it is given, each residual has the other sign."""
        self._floor, self._ceiling = floor, ceiling
        self.cases, self.omega = np.arange(len(omega)), np.clip(omega, floor, ceiling)
        self._beyond = self.omega if beyond is None else beyond  # `omega` until a sign changes
        self._last, self._last_value = self.omega, self.omega + 0j

    def step(self, value: Array) -> Array:
        """Takes p at each `omega`, and returns it; or its limit, where that is plain already."""
        omega = self.omega
        residual, change = (
            value.real - omega,
            np.where(omega == self._last, np.inf, omega - self._last),
        )
        trial = self._trial(residual, change)
        correction = (value - self._last_value) / change * (trial - omega)
        settled = (omega != self._last) & (np.abs(residual) < _LONGEST_UNCHECKED * omega)
        settled &= np.abs(correction) < _TOLERANCE * omega
        settled &= np.abs((value + correction).real - trial) < 1e-3 * _TOLERANCE * omega
        going = (np.abs(residual) > _TOLERANCE * omega) & (np.abs(trial - omega) > 1e-15 * omega)
        self._last, self._last_value, self.omega = omega, value, trial
        self.keep(going & ~settled)
        return np.where(going & settled, value + correction, value)

    def keep(self, which: Array) -> None:
        """Gives up the other cases."""
        self.cases, self.omega, self._beyond = (
            self.cases[which],
            self.omega[which],
            self._beyond[which],
        )
        self._last, self._last_value = self._last[which], self._last_value[which]

    def _trial(self, residual: Array, change: Array) -> Array:
        """The next frequencies. It also moves the far end of each bracket."""
        omega, last = self.omega, self._last
        last_residual = self._last_value.real - last
        beyond = np.where(self._beyond == last, omega, self._beyond)
        beyond = self._beyond = np.where(residual * last_residual < 0, last, beyond)
        slope, bracketed = (residual - last_residual) / change, beyond != omega
        # Until there is a bracket, the root lies on the side to which the residual points.
        slope = np.where((slope < -0.05) | (bracketed & (slope > 0)), slope, -1.0)
        trial = omega - residual / slope
        stalled = (omega != last) & (np.abs(residual) > 0.5 * np.abs(last_residual))
        outside = (trial - omega) * (trial - beyond) >= 0
        trial = np.where(bracketed & (stalled | outside), (omega + beyond) / 2, trial)
        onward = omega + np.sign(residual) * np.maximum(abs(trial - omega), 2 * abs(omega - last))
        return np.asarray(
            np.where(stalled & ~bracketed, onward, trial).clip(self._floor, self._ceiling)
        )
