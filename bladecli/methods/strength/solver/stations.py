"""The radii at which the blade is checked."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.methods.moments.solver.result import CELLS
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array, distinct


class CheckStations(NamedTuple):
    """A step or a point load has one on either side of it."""

    radius: Array
    inboard: Array  # whether it lies on the inboard side of whatever is at its radius
    inner: Array  # the section inboard of it
    fraction: Array  # of the way to the next

    def of_sections(self, values: Array) -> Array:
        """From values by section."""
        inner, outer = values[self.inner], values[self.inner + 1]
        return np.asarray((inner.T * (1 - self.fraction) + outer.T * self.fraction).T)

    def sampled(self, radius: Array, values: Array) -> Array:
        """From values at other radii, among which a repeated one is a jump."""
        if len(radius) == 1:
            return values.repeat(len(self.radius), axis=0)
        return located(radius, self.radius, self.inboard).of_sections(values)

    def within(self, first: float, last: float) -> Array:
        """The indices of those from one radius to another."""
        return np.flatnonzero((self.radius >= first) & (self.radius <= last))


def located(table: Array, radius: Array, inboard: Array) -> CheckStations:
    """These radii among those of a table."""
    left, right = (np.searchsorted(table, radius, side) for side in ("left", "right"))
    inner = (np.where(inboard, left, right) - 1).clip(0, len(table) - 2)
    width = table[inner + 1] - table[inner]
    fraction = np.where(
        width > 0, (radius - table[inner]) / np.where(width > 0, width, 1), ~inboard
    )
    return CheckStations(radius, inboard, inner, fraction.clip(0, 1))


def stations_of(blade: Blade, jumps: Array, more: Array) -> CheckStations:
    """Every section, each of `more`, both sides of the `jumps` in load, and even steps between.

    The even steps depend on the blade alone, so a load that is added never takes one away.
    """
    masses = [point.radius for point in blade.point_masses]
    jumps = distinct(np.concatenate([jumps, masses, blade.steps]).clip(blade.root, blade.tip))
    needed = distinct(np.concatenate([blade.radius, jumps, more]))
    even = np.linspace(blade.root, blade.tip, CELLS + 1)
    apart = np.abs(even[:, None] - blade.radius).min(axis=1) > 0.25 * blade.length / CELLS
    radius = np.sort(np.append(distinct(np.append(needed, even[apart])), jumps[jumps < blade.tip]))
    return located(blade.radius, radius, np.diff(radius, prepend=-np.inf) > 0)


def turned_loads(loads: Array, nose_up: Array) -> Array:
    """Section loads (..., 6), in axes that are turned nose-up by these radians (...)."""
    cos, sin = np.cos(nose_up)[..., None], np.sin(nose_up)[..., None]
    flap, lag, turned = loads[..., [0, 3]], loads[..., [1, 4]], loads.copy()
    turned[..., [0, 3]], turned[..., [1, 4]] = cos * flap + sin * lag, cos * lag - sin * flap
    return turned
