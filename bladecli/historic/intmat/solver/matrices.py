"""The eigenproblem of equations 45 and 46 (Hunter, NASA TN D-6064).

A vector holds the flap at every station and then the lag. The two builders differ in one thing:
whether mass and stiffness are sampled at the stations, or integrated exactly between them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.span import span
from bladecli.historic.intmat.solver.integrating import (
    Polynomials,
    from_first,
    interval_matrix,
    to_last,
)
from bladecli.historic.spacing import SAME_RADIUS
from bladecli.model.blade import Blade
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array

Springs: TypeAlias = tuple[float | None, float | None]  # of the clamp, in flap and lag
RIGID_CLAMP: Springs = (None, None)


class Matrices(NamedTuple):
    """The factors of equations 45. All but `deflection` are the same for flap and lag."""

    stations: Array
    deflection: Callable[[float], Array]  # [I]^2 [S]^-1, at a nose-up pitch
    inertia: Array  # [F]^2 [m]
    centrifugal: Array  # [F][m][x] - [P]
    mass: Array  # [Q][I][m], the weights of the orthogonality relation E1


def dynamic_matrix(matrices: Matrices, case: Case) -> Array:
    """[N] = [H]^-1 [G], whose eigenvalues are 1 / omega^2."""
    size = len(matrices.stations)
    deflection = matrices.deflection(case.nose_up)
    by_direction = np.hsplit(deflection, len(deflection) // size)
    g = np.hstack([part @ matrices.inertia for part in by_direction])
    spin = np.hstack([part @ matrices.centrifugal for part in by_direction])
    spin[:, size:] -= g[:, size:]  # [C]: spin softens lag alone
    return np.linalg.solve(np.eye(len(g)) + case.speed**2 * spin, g)


def sampled(blade: Blade, springs: Springs, stations: Array, degree: int) -> Matrices:
    """Hunter's own matrices, from the properties at the stations."""
    intervals = interval_matrix(stations, degree)
    i, f = from_first(intervals), to_last(intervals)
    at = _at_stations(blade, stations).free_to_twist()
    shear = f * at.mass
    for point in blade.point_masses:
        inboard = int(np.argmin(np.abs(stations - point.radius)))
        shear[: inboard + 1, inboard] += point.mass
    twice = i @ i

    def deflection(nose_up: float) -> Array:
        bending = _by_direction(at, nose_up, lambda flexibility: twice * flexibility)
        return _with_springs(bending, springs, stations)

    centrifugal = shear * stations - np.diag(shear @ stations)
    return Matrices(stations, lru_cache(1)(deflection), f @ shear, centrifugal, shear[0])


def weighted(blade: Blade, springs: Springs, stations: Array, degree: int) -> Matrices:
    """The same products with the properties inside the integrals.

    Only the deflection and the moment are then polynomials, and those stay smooth where a table
    of properties has kinks. A double integral is a single one with a lever arm.
    """
    along = span(blade, stations, order=max(degree // 2 + 2, 5))
    grid, at, mass = along.grid, along.at.free_to_twist(), along.mass
    integrals = Polynomials(stations, degree, grid.points).by_interval
    arm, arms = grid.points - blade.root, (stations - blade.root)[:, None]

    def twice(flexibility: Array) -> Array:
        weighted_flexibility = flexibility * grid.weights
        product: Array = arms * from_first(integrals(weighted_flexibility))
        return product - from_first(integrals(weighted_flexibility * arm))

    def deflection(nose_up: float) -> Array:
        return _with_springs(_by_direction(at, nose_up, twice), springs, stations)

    shear, pull = to_last(integrals(mass)), to_last(integrals(mass * grid.points))
    inertia = to_last(integrals(mass * arm)) - arms * shear
    centrifugal = pull - np.diag(pull.sum(axis=1))
    return Matrices(stations, lru_cache(1)(deflection), inertia, centrifugal, shear[0])


def _by_direction(at: Blade, nose_up: float, block: Callable[[Array], Array]) -> Array:
    """A block for each term of [S]^-1 (equation C12); a flap-only blade has the first alone."""
    flexibility = at.flexibility(nose_up)
    if at.ei_lag is None:
        return block(flexibility[:, 0, 0])
    cross = block(flexibility[:, 0, 1])
    return np.block([[block(flexibility[:, 0, 0]), cross], [cross, block(flexibility[:, 1, 1])]])


def _with_springs(deflection: Array, springs: Springs, stations: Array) -> Array:
    """A clamp that yields turns the whole blade, by the moment at the root over its spring."""
    size, total = len(stations), deflection.copy()
    for root, spring in zip(range(0, len(total), size), springs, strict=False):
        if spring is not None:
            total[root : root + size, root] += (stations - stations[0]) / spring
    return total


def _at_stations(blade: Blade, stations: Array) -> Blade:
    """A repeated station takes the properties from just inboard of it, and then just outboard."""
    repeats = (np.diff(stations) == 0).astype(float)
    side = np.append(0.0, repeats) - np.append(repeats, 0.0)
    return blade.at(stations + side * SAME_RADIUS * blade.length)
