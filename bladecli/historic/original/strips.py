"""Section properties as functions INDEX and INTEG summed them: Appendices E and F."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.model.section import PartTable
from bladecli.numerics.arrays import Array

_STRIPS = 10


class StripIntegrals(NamedTuple):
    """Integrals over a part, by station, with x from the leading edge and y from the chord."""

    area: Array
    x: Array
    y: Array
    xx: Array
    xy: Array
    yy: Array


def strip_integrals(table: PartTable) -> StripIntegrals:
    x, y, slope, dx = _strips(table)
    thickness = table.thickness[:, None, None]
    terms = np.where(thickness > 0, _wall(x, y, slope, dx, thickness), _solid(x, y, dx))
    return StripIntegrals(*terms.sum(axis=(2, 3)))


def _strips(table: PartTable) -> tuple[Array, Array, Array, Array]:
    """Ten strips under the parabola through each three points: (station, parabola, strip)."""
    x0, x1, x2 = (table.x[:, start::2][:, : table.x.shape[1] // 2, None] for start in range(3))
    y0, y1, y2 = (table.y[:, start::2][:, : table.y.shape[1] // 2, None] for start in range(3))
    first = (y1 - y0) / (x1 - x0)
    second = ((y2 - y1) / (x2 - x1) - first) / (x2 - x0)
    dx = (x2 - x0) / _STRIPS
    x = x0 + dx * (np.arange(_STRIPS) + 0.5)
    return x, y0 + (x - x0) * (first + second * (x - x1)), first + second * (2 * x - x0 - x1), dx


def _wall(x: Array, y: Array, slope: Array, dx: Array, thickness: Array) -> Array:
    """Lines 27 to 46. A wall whose middle crosses the chord line is cut off there."""
    side, secant = np.sign(y[..., 1:2]), np.hypot(1, slope)
    middle = y - side * thickness / 2 * secant
    whole = np.sign(middle) == side
    area = np.where(whole, thickness * dx * secant, np.abs(y * dx))
    y = np.where(whole, middle, y / 2)
    return np.asarray(area * np.array([np.ones_like(x), x, y, x * x, x * y, y * y]))


def _solid(x: Array, y: Array, dx: Array) -> Array:
    """Lines 16 to 25. D1: the area is negative below the chord. D2: the factor of a quarter."""
    terms = [np.ones_like(x), x, y / 2, 0.25 * x * x, x * y / 2, y * y / 3]
    return np.asarray(y * dx * np.array(terms))
