"""The momentum balance of one annulus: the inflow angle at which a blade element works.

The method is Ning's (Wind Energy 17, 2014): one residual in the inflow angle psi, with Prandtl's
tip and hub losses and Buhl's thrust for an axial induction a above 0.4. With the tangential
induction a', let u = 1 / (1 - a) and v = cos psi / (1 + a'). Then the undisturbed air meets the
plane of rotation at the angle atan2(u sin psi, v), which depends on neither speed. So one table
of that angle against psi brackets the solutions for all speeds at one pitch.

A section that is swept by L spans cos L of the annulus' width, and cos L of its in-plane force
turns the air, of whose swirl it meets cos L.
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from bladecli.numerics.roots import bracketed_roots
from bladecli.numerics.rotations import wrapped
from .polars import Polars

# Solutions that are closer than these steps are not told apart. Large angles are met near the hub.
_DEGREES = np.concatenate([np.arange(0.5, 30, 0.5), np.arange(30, 48), np.arange(48, 91, 3)])
_FORWARD = np.concatenate([[1e-6, 1e-5, 1e-4, 1e-3, 3e-3], np.radians(_DEGREES)])
_BACKWARD = np.pi - _FORWARD[::-1]  # an idling, feathered blade drives the air faster than itself
_INFLOW_TOLERANCE = 3e-8  # on the last step, relative; the error after it is far less
_MOST_STEPS, _NUDGE = 5, 1e-7  # of Newton's method, and radians for its derivative
_LAST_STEP = 1e-5  # relative; the error after it is near its square
_ROW_SPACING = 8.0  # more than the range of an angle


class Annuli(NamedTuple):
    """The rings that the blade elements sweep. The arrays broadcast against each other."""

    theta: Array  # twist and pitch, in radians nose-up
    sign: Array  # 1 where the air passes toward the suction side, and -1 where it is driven back
    solidity: Array
    tip_gap: Array  # the exponent of Prandtl's tip loss, times sin psi
    hub_gap: Array
    position: Array  # among the polars
    reynolds: Array
    swirl: Array  # the squared cosine of the sweep

    def take(self, index: Array) -> "Annuli":
        return Annuli._make(values[index] for values in self)


class ElementState(NamedTuple):
    """A blade element at one inflow angle."""

    alpha: Array
    normal: Array  # the coefficient of force along the air's path through the disc
    driving: Array  # and in the direction of rotation
    u: Array
    axial: Array  # u sin psi
    tangential: Array  # v

    @property
    def free_angle(self) -> Array:
        """The angle of the undisturbed air that gives this inflow, from -90 to 270 degrees."""
        return np.asarray(np.pi / 2 - np.arctan2(self.tangential, self.axial))


def element(polars: Polars, annuli: Annuli, psi: Array) -> ElementState:
    alpha = wrapped(annuli.theta + annuli.sign * psi)
    cl, cd = polars.lift_and_drag(annuli.position, annuli.reynolds, alpha)
    sin, cos, lift = np.sin(psi), np.cos(psi), annuli.sign * cl
    normal, driving = lift * cos + cd * sin, lift * sin - cd * cos
    opening = np.maximum(sin, 1e-9)
    loss = _prandtl(annuli.tip_gap / opening) * _prandtl(annuli.hub_gap / opening)
    loading = annuli.solidity / (4 * loss * opening)
    k = loading * normal / opening
    buhl = 5 / 3 - loss + np.sqrt(np.abs(loss * (2 * k - 4 / 3 + loss)))
    u = np.where(k <= 2 / 3, 1 + k, buhl)
    return ElementState(
        alpha, normal, driving, u, u * opening, cos - loading * driving * annuli.swirl
    )


def _prandtl(exponent: Array) -> Array:
    return np.asarray(2 / np.pi * np.arccos(np.exp(-np.minimum(exponent, 40))))


def inflow_angle(
    polars: Polars, annuli: Annuli, which: Array, free_angle: Array, known: Array
) -> Array:
    """psi for each `free_angle`, on the annulus that `which` names; zero if there is no solution.

    Near stall there may be several, and that with the least angle of attack is taken.
    `known` holds one of them, or zero.
    """
    psi = _solved_within(_FORWARD, polars, annuli, which, free_angle, known)
    if (rest := (psi == 0) & (free_angle > 0)).any():
        own = annuli.take(which[rest])
        psi[rest] = _solved_within(
            _BACKWARD, polars, own, np.arange(rest.sum()), free_angle[rest], known[rest]
        )
    return psi


def inflow_near(polars: Polars, annuli: Annuli, free_angle: Array, psi: Array) -> Array:
    """By Newton's method from `psi`; zero where that fails."""
    nudges = np.array([[0.0], [_NUDGE]])
    for _ in range(_MOST_STEPS):
        angle, nudged = element(polars, annuli, psi + nudges).free_angle
        slope = (nudged - angle) / _NUDGE
        step = (free_angle - angle) / np.maximum(slope, 1e-6)
        psi = np.clip(psi + step, _FORWARD[0], _FORWARD[-1])
        if (settled := np.abs(step) <= _LAST_STEP * psi).all():
            break
    return np.where(settled, psi, 0.0)


def _solved_within(
    grid: Array, polars: Polars, annuli: Annuli, row: Array, target: Array, known: Array
) -> Array:
    table = element(polars, annuli.take(np.arange(len(annuli.theta))[:, None]), grid).free_angle
    middle, centre = (grid[:-1] + grid[1:]) / 2, (grid[0] + grid[-1]) / 2
    edge_on = centre + wrapped(-annuli.sign * annuli.theta - centre)  # where alpha is zero
    order = np.argsort(np.abs(middle - edge_on[:, None]), axis=1, kind="stable")
    rank = _first_bracket(table, order, row, target)
    cell = order[row, rank.clip(max=len(middle) - 1)]
    psi = np.where(
        (rank < len(middle)) & (grid[cell] <= known) & (known <= grid[cell + 1]), known, 0.0
    )
    found = (rank < len(middle)) & (psi == 0)
    row, wanted = row[found], target[found]
    ends = cell[found] + np.array([[0], [1]])

    def error(psi: Array, i: Array) -> Array:
        return np.asarray(element(polars, annuli.take(row[i]), psi).free_angle - wanted[i])

    tolerance = _INFLOW_TOLERANCE * grid[ends[1]]
    psi[found] = bracketed_roots(error, grid[ends], table[row, ends] - wanted, tolerance)
    return psi


def _first_bracket(table: Array, order: Array, row: Array, target: Array) -> Array:
    """For each target, the first of its row's cells, in `order`, whose ends enclose it.

    The cells spread outward from one place, so the range that they cover only grows, and can be
    searched by bisection. The rows are set apart and searched as one.
    """
    rows = np.arange(len(table))[:, None]
    start = order + rows * table.shape[1]
    ends = table.take(start), table.take(start + 1)
    places = []
    for way, reach in ((1, np.maximum(*ends)), (-1, -np.minimum(*ends))):
        reach = np.maximum.accumulate(reach, axis=1) + _ROW_SPACING * rows
        places.append(np.searchsorted(reach.ravel(), way * target + _ROW_SPACING * row))
    return np.asarray(np.maximum(*places) - row * order.shape[1])
