"""Airfoil outlines of unit chord: NACA four- and five-digit, a circle, or given points."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array

_PIECES = 128
_SPACING = (1 - np.cos(np.linspace(0, np.pi, _PIECES + 1))) / 2
_DENSE = 2000  # points from which an outline is resampled
_POLYGON_POINTS = 12  # up to this many points are joined by straight lines
_CORNER = np.radians(85)

# Five-digit mean lines for a design lift of 0.3, by second and third digit: r, k1, k2 / k1.
FIVE_DIGIT_LINES = {
    "10": (0.0580, 361.4, 0.0),
    "20": (0.1260, 51.64, 0.0),
    "30": (0.2025, 15.957, 0.0),
    "40": (0.2900, 6.643, 0.0),
    "50": (0.3910, 3.230, 0.0),
    "21": (0.1300, 51.99, 0.000764),
    "31": (0.2170, 15.793, 0.00677),
    "41": (0.3180, 6.520, 0.0303),
    "51": (0.4410, 3.191, 0.1355),
}


class Airfoil(NamedTuple):
    """Both surfaces at the same x, closest at the edges. The points are on the last axis."""

    x: Array
    upper: Array
    lower: Array

    def thickened(self, ratio: float) -> Airfoil:
        """Scaled about its mean line to this thickness over chord."""
        mean, half = (self.upper + self.lower) / 2, self.upper - self.lower
        half = half * ratio / (2 * half.max())
        return Airfoil(self.x, mean + half, mean - half)


def circle() -> Airfoil:
    half = np.sqrt(_SPACING * (1 - _SPACING))
    return Airfoil(_SPACING, half, -half)


def naca_points(digits: str) -> Array:
    """Points for `resampled`. The thickness lies normal to the mean line; the tail is blunt."""
    x = (1 - np.cos(np.linspace(0, np.pi, _DENSE))) / 2
    form = 0.2969 * np.sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x)))
    camber, slope = mean_line(digits, x)
    offset = 1j * np.exp(1j * np.arctan(slope)) * form * int(digits[-2:]) / 20
    mean = x + 1j * camber
    return np.concatenate([(mean + offset)[:0:-1], mean - offset])


def mean_line(digits: str, x: Array) -> tuple[Array, Array]:
    """The height and slope of a NACA mean line."""
    if len(digits) == 4:
        m, p = int(digits[0]) / 100, int(digits[1]) / 10
        reach = np.where(x < p, p, 1 - p)
        return m * (1 - ((x - p) / reach) ** 2), 2 * m * (p - x) / reach**2
    r, k1, ratio = FIVE_DIGIT_LINES[digits[1:3]]
    scale, cubic = k1 / 6 * int(digits[0]) / 2, np.where(x < r, 1.0, ratio)
    tilt = ratio * (1 - r) ** 3 + r**3
    return scale * (cubic * (x - r) ** 3 - tilt * x + r**3), scale * (
        3 * cubic * (x - r) ** 2 - tilt
    )


def through(points: Array) -> Airfoil:
    """The outline through points x + iy that run from the trailing edge over the top and back."""
    points = points[np.abs(np.diff(points, prepend=np.inf)) > 1e-9]
    corners = len(points) - (points[0] == points[-1])
    return resampled(_smoothed(points) if corners > _POLYGON_POINTS else points)


def _smoothed(points: Array) -> Array:
    """More points, on cubics whose tangents are those of circles through three neighbours."""
    steps = np.diff(points)
    lengths = np.abs(steps)
    along = steps / lengths
    tangent = along[:-1] * lengths[1:] + along[1:] * lengths[:-1]
    tangent /= np.maximum(np.abs(tangent), 1e-30)
    # A long straight side, or either side of a corner, keeps its own direction.
    turn = np.abs(np.angle(along[1:] / along[:-1]))
    short, long = np.minimum(lengths[1:], lengths[:-1]), np.maximum(lengths[1:], lengths[:-1])
    corner = (turn > _CORNER) | (turn * short > 0.1) | ((long > 5 * short) & (long > 0.1))
    leaving = np.append(along[0], np.where(corner, along[1:], tangent)) * lengths
    arriving = np.append(np.where(corner, along[:-1], tangent), along[-1]) * lengths
    t = np.linspace(0, 1, _DENSE // len(steps) + 2)[:-1, None]
    bow = t * (1 - t) * ((1 - t) * (leaving - steps) - t * (arriving - steps))
    return np.append((points[:-1] + t * steps + bow).T, points[-1])


def resampled(points: Array) -> Airfoil:
    """The outline of straight lines through the points, at the x that all airfoils share."""
    x = points.real.min() + np.ptp(points.real) * _SPACING
    one, other = surfaces_at(points, x)
    return Airfoil(x, np.maximum(one, other), np.minimum(one, other))


def surfaces_at(points: Array, x: Array) -> list[Array]:
    """Each surface runs back from the foremost point; a shorter one is continued level."""
    nose = int(points.real.argmin())
    # Just inside the ends, so that an upright edge is met at its far corner.
    inside = np.clip(x, points.real.min() + 1e-12, points.real.max() - 1e-12)
    return [
        np.interp(inside, np.maximum.accumulate(surface.real), surface.imag)
        for surface in (points[nose::-1], points[nose:])
    ]
