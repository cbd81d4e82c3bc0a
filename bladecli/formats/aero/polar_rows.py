"""A polar's rows, from any format, put in order and checked."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax.columns import InputColumn
from bladecli.formats.syntax.entry import Range
from bladecli.model.aero import Polar
from bladecli.numerics.arrays import Array

_RANGES = {
    "alpha": Range(-180.5, 360.5, "an angle of attack in degrees, from -180 to 360"),
    "cl": Range(-10, 10, "a lift coefficient from -10 to 10"),
    "cd": Range(-0.2, 5, "a drag coefficient from 0 to 5, and the columns as alpha, cl, cd"),
    "cm": Range(-5, 5, "a moment coefficient from -5 to 5"),
}
_SAME = 0.02  # in a coefficient, between two rows at one angle
_MOST_CONFLICTS = 2
_STEEPEST = 0.2  # lift per degree; a thin airfoil has 0.11
NO_ROWS = "the polar has no rows. If it is XFOIL's, the run failed: run it again."


class PolarReading(NamedTuple):
    polar: Polar
    warnings: tuple[str, ...]

    def warned(self, place: Place, message: str) -> PolarReading:
        return self._replace(warnings=(*self.warnings, place.say(message)))


def checked_polar(name: str, columns: dict[str, InputColumn], place: Place) -> PolarReading:
    """`columns` are alpha in degrees, cl, cd and perhaps cm, with their rows in any order."""
    table = np.array([_RANGES[key].check(columns[key]) for key in _RANGES if key in columns])
    table[0] = np.where(table[0] > 180.5, table[0] - 360, np.clip(table[0], -180, 180))
    table, warnings = _in_order(table, columns["alpha"])
    if table[0, -1] == 180 and -180 < table[0, 0] < -90:  # rows that ran from 0 to 360
        table = np.column_stack([[-180, *table[1:, -1]], table])
    polar = Polar(name, table[0], table[1], table[2], table[3] if "cm" in columns else None)
    _check(polar, place)
    return PolarReading(polar, tuple(map(place.say, (*warnings, *_warnings(polar)))))


def is_least_pressure(values: Array) -> bool:
    """Whether a column is Cpmin. A moment about the quarter chord never falls below -1."""
    return bool((values < 0).all() and values.min() < -1)


def _in_order(table: Array, angles: InputColumn) -> tuple[Array, list[str]]:
    """By rising angle. Of the rows at one angle, the first is kept."""
    order = np.argsort(table[0], kind="stable")
    table = table[:, order]
    repeat = np.diff(table[0], prepend=-np.inf) < 1e-6
    conflicts = np.flatnonzero(repeat[1:] & (np.abs(np.diff(table[1:])).max(axis=0) > _SAME)) + 1
    if len(conflicts) > _MOST_CONFLICTS:
        message = (
            f"{len(conflicts)} angles are given again with other values, {table[0, conflicts[0]]:g}"
            " among them. Keep one polar in a file: one Reynolds number, and one sweep."
        )
        raise angles.error(int(order[conflicts[0]]), message)
    again = "the angle {:g} is given again with other values. Its first row is used."
    return table[:, ~repeat], [again.format(angle) for angle in table[0, conflicts]]


def _check(polar: Polar, place: Place) -> None:
    alpha = polar.alpha
    if len(alpha) < 2:
        raise InputError("the polar has one angle alone. Give two or more.", place)
    if alpha[-1] <= 0 or alpha[0] >= 90:
        message = f"the angles run from {alpha[0]:g} to {alpha[-1]:g}. Give some between 0 and 90."
        raise InputError(message, place)
    if _seems_radians(polar):
        message = (
            f"the angles run from {alpha[0]:.4g} to {alpha[-1]:.4g}, and seem to be in radians. "
            "Give degrees, or head the columns `alpha (rad)  cl  cd`."
        )
        raise InputError(message, place)
    if 4 * (polar.cd < 0).sum() > len(alpha):
        message = "the drag is negative at many angles. Give the columns as alpha, cl, cd."
        raise InputError(message, place)


def _seems_radians(polar: Polar) -> bool:
    """Within a few degrees, no airfoil's lift changes so much, nor is its drag a plate's."""
    reach = float(np.abs(polar.alpha).max())
    if reach > 6.5:
        return False
    is_circle = abs(reach - np.pi) < 0.01 or abs(reach - 2 * np.pi) < 0.01
    return bool(is_circle or np.ptp(polar.cl) > _STEEPEST * np.ptp(polar.alpha))


def _warnings(polar: Polar) -> Iterator[str]:
    alpha, cl, cd = polar.alpha, polar.cl, polar.cd
    if (cd < 0).any():
        yield f"the drag is negative at {alpha[cd.argmin()]:g} deg. It is used as it is."
    if alpha[-1] - alpha[0] > 359 and max(abs(cl[0] - cl[-1]), abs(cd[0] - cd[-1])) > _SAME:
        yield "the rows at -180 and 180 deg differ, though they are one angle."
    if alpha[-1] < 30 and cl[-1] > cl[:-1].max():
        yield (
            f"the lift is still rising at the last angle, {alpha[-1]:g} deg, so stall is taken to "
            "begin there. Give rows up to stall and past it."
        )
    lift, drag = (np.diff(np.interp([-2, 6], alpha, values))[0] for values in (cl, cd))
    if drag > 0.25 and drag > 3 * abs(lift):
        yield "the drag rises with the angle as lift does. Check the order of the columns."
