"""How a drawn blade's sections turn along its twisted, curved axis, and whether that matters.

The axis and the twist are straight between stations. A kink acts over about a chord, so the rates
are differences over a chord or more, and do not depend on how many stations give the shape.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model import Section
from bladecli.model.section import by_station
from bladecli.numerics import Array, Z, about, from_z, snap

_SLIGHT = 0.06  # the mean of `_severity`. A thin plate's GJ then changes by 0.4 %
_UTMOST = 0.5  # so that a short open stretch, whose GJ is tiny, does not decide for the blade
_STRAIGHT = 0.02  # radians per chord, as in a turbine's prebend: only a membrane would flatten
_TIGHTEST = 0.7  # a curvature, times the section's reach from its axis


class BladeAxis(NamedTuple):
    """By station, as a `Blade` has them."""

    radius: Array
    twist: Array  # degrees nose-up
    prebend: Array | None = None
    sweep: Array | None = None

    def at(self, radius: Array) -> Array:
        """The prebend, sweep and twist in radians there: (radius, 3)."""
        given = (self.prebend, self.sweep, np.radians(self.twist))
        rows = (0 * radius if x is None else np.interp(radius, self.radius, x) for x in given)
        return np.column_stack(list(rows))


def rates_of_turn(axis: BladeAxis, radius: Array, chord: Array) -> Array:
    """Radians per length about each section's own X, Y and Z: (section, 3)."""
    root, tip = axis.radius[[0, -1]]
    inner, outer = np.maximum(radius - chord / 2, root), np.minimum(radius + chord / 2, tip)
    slope = (axis.at(outer) - axis.at(inner)) / (outer - inner)[:, None]
    step = np.minimum(2 * chord, (tip - root) / 2)
    before, middle, after = (
        axis.at(radius.clip(root + step, tip - step) + i * step) for i in (-1, 0, 1)
    )
    bend = snap(before - 2 * middle + after, tip) / step[:, None] ** 2 * (1 - Z)
    tangent = slope * (1 - Z) + Z
    stretch = np.linalg.norm(tangent, axis=1, keepdims=True)
    frames = from_z(tangent / stretch) @ about(Z, axis.at(radius)[:, 2])
    curvature = (np.cross(tangent, bend)[:, None] @ frames)[:, 0] / stretch**3
    return np.asarray(snap(curvature * (1 - Z) + slope * Z / stretch, 1 / tip))


def turns_much(sections: Sequence[Section], rates: Array) -> bool:
    """Whether the turning changes the sections' warping, beyond an untwisting under tension."""
    if not all(section.properties.shear_compliance for section in sections):
        return False
    severity, radius = _severity(sections, rates).clip(0, _UTMOST), by_station(sections, "radius")
    return bool(np.diff(radius) @ (severity[1:] + severity[:-1]) / 2 > _SLIGHT * np.ptp(radius))


def _severity(sections: Sequence[Section], rates: Array) -> Array:
    """Twist stiffens a slender section in torsion, and curvature flattens a thin-walled one."""
    chord, area, gj, lag = (by_station(sections, n) for n in ("chord", "area", "gj", "ei_lag"))
    curvature = np.linalg.norm(rates[:, :2], axis=1) * chord
    flattening = (curvature > _STRAIGHT) * curvature * chord**2 / (2 * area)
    return np.asarray((rates[:, 2] * chord) ** 2 * lag / gj + flattening**2)


def within_reach(section: Section, rate: Array) -> Array:
    """The rate, with a curvature no tighter than this section can follow."""
    points = np.vstack([section.upper.points, section.lower.points]) - section.reference_point
    tightness = np.abs(points @ (rate[:2] * [1, -1])).max() / _TIGHTEST
    return np.asarray(rate / np.append([max(tightness, 1.0)] * 2, 1.0))
