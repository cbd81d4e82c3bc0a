"""A blade's polars, linear in the angle of attack and in the radius."""

from __future__ import annotations

import numpy as np

from bladecli.aero.viterna import data_range, extended
from bladecli.model.aero import AeroBlade, Polar
from bladecli.numerics.arrays import Array

_SPACING = 8.0  # radians between polars on the joined table: more than a turn
_LATEST_STALL = 25.0  # degrees
_LEAST_LIFT = 0.2  # a section with less, such as a cylinder, does not stall


def wrapped(angle: Array) -> Array:
    """Radians from -pi to pi."""
    turns: Array = angle - 2 * np.pi * np.rint(angle / (2 * np.pi))
    return turns


class Polars:
    """The extended polars lie end to end on one table, so that one interpolation serves them all.

    A section's `position` counts along `AeroBlade.polars`: 2.25 is a quarter of the way from the
    third to the fourth. Angles are in radians.
    """

    def __init__(self, blade: AeroBlade) -> None:
        chord = float(np.interp(0.75 * blade.tip, blade.radius, blade.chord))
        self.aspect_ratio = blade.tip / (chord or float(blade.chord.max()))
        self._radius = blade.polar_radius
        given = list({id(polar): polar for polar in blade.polars}.values())
        order = [id(polar) for polar in given]
        which = [order.index(id(polar)) for polar in (*blade.polars, blade.polars[-1])]
        whole = [extended(polar, self.aspect_ratio) for polar in given]
        self._offset = _SPACING * np.array(which)
        self._alpha = np.concatenate(
            [_SPACING * i + np.radians(_padded(p.alpha, 181.0)) for i, p in enumerate(whole)]
        )
        self._forces = np.concatenate([_padded(p.cl + 1j * p.cd) for p in whole])
        self._cm = np.concatenate([_padded(0 * p.cl if p.cm is None else p.cm) for p in whole])
        self._data = np.radians([data_range(polar) for polar in given])[which]
        self._stall = np.radians([_stall_angles(polar) for polar in given])[which]

    def position(self, radius: Array) -> Array:
        return np.asarray(np.interp(radius, self._radius, np.arange(len(self._radius))))

    def lift_and_drag(self, position: Array, alpha: Array) -> tuple[Array, Array]:
        both = self._blended(self._forces, position, alpha)
        return both.real, both.imag

    def moment(self, position: Array, alpha: Array) -> Array:
        return self._blended(self._cm, position, alpha)

    def beyond_data(self, position: Array, alpha: Array) -> Array:
        """Whether a polar that is blended here has been extended to reach this angle."""
        inner, outer = self._data[position.astype(int)], self._data[np.ceil(position).astype(int)]
        low, high = np.maximum(inner, outer)[:, 0], np.minimum(inner, outer)[:, 1]
        outside: Array = (alpha < low - 1e-9) | (alpha > high + 1e-9)
        return outside

    def past_stall(self, position: Array, alpha: Array) -> Array:
        """How far the angle lies past that of the greatest or the least lift; negative within."""
        low, high = (np.interp(position, np.arange(len(a)), a) for a in self._stall.T)
        past: Array = np.maximum(low - alpha, alpha - high)
        return past

    def _blended(self, table: Array, position: Array, alpha: Array) -> Array:
        index = position.astype(int)
        inner = np.interp(alpha + self._offset[index], self._alpha, table)
        if not self._offset.any():
            return np.asarray(inner)
        outer = np.interp(alpha + self._offset[index + 1], self._alpha, table)
        return np.asarray(inner + (outer - inner) * (position - index))


def _padded(values: Array, end: float | None = None) -> Array:
    """With a row more at each end, which keeps a polar apart from its neighbours on the table."""
    first, last = (values[0], values[-1]) if end is None else (-end, end)
    return np.concatenate([[first], values, [last]])


def _stall_angles(polar: Polar) -> tuple[float, float]:
    attached = np.abs(polar.alpha) <= _LATEST_STALL
    alpha, cl = polar.alpha[attached], polar.cl[attached]
    if len(cl) < 2 or np.ptp(cl) < _LEAST_LIFT:
        return -180.0, 180.0
    high = float(alpha[cl.argmax()])
    low = float(alpha[cl.argmin()])
    # Data that begin near zero say nothing of the negative stall.
    return min(low, -10.0) if low == polar.alpha[0] else low, high
