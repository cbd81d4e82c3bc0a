"""One set of elements, ready to be solved at any speed (Mayo, NACA TN 4304, equations 11 to 18)."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.historic.influence.solver.elements import Elements
from bladecli.historic.influence.solver.matrices import Terms, deflection, terms
from bladecli.numerics.arrays import Array

_NOISE = 1e-13  # of the first eigenvalue: a smaller one is round-off, or a motion without mass


class FlapModes(NamedTuple):
    omega: Array
    shapes: Array  # (radius, mode), each of length 1 and of either sign


class ElementSystem(NamedTuple):
    elements: Elements
    spring: float  # moment per radian at the hinge
    stations: Array  # where the results are wanted
    equations: Terms
    results: Terms

    def stiffness(self, speed: float, g: float = 0.0) -> Array:
        """The first two terms of equation 11. A hinge spring is damped like the blade."""
        own = np.append(np.ones(len(self.elements.kinks)), self.spring)
        matrix: Array = np.diag(own * (1 + 1j * g if g else 1))
        return matrix + speed**2 * self.equations.centrifugal

    def is_free(self, speed: float) -> bool:
        """Whether a hinged blade has nothing at all to hold it against flapping."""
        return not speed and not self.spring


def system(elements: Elements, spring: float, radii: Array) -> ElementSystem:
    stations = radii - elements.root
    equations = terms(elements, np.append(elements.moment_stations, 0.0))
    return ElementSystem(
        elements=elements,
        spring=spring,
        stations=stations,
        equations=equations,
        results=terms(elements, stations),
    )


def solved(matrix: Array, right: Array, hinged: bool) -> Array:
    """Equation 12; or equation 17, with a hinge angle of zero."""
    kept = len(matrix) if hinged else len(matrix) - 1
    unknowns = np.zeros(right.shape, np.result_type(matrix, right))
    unknowns[:kept] = np.linalg.solve(matrix[:kept, :kept], right[:kept])
    return unknowns


def natural(
    system: ElementSystem, speed: float, hinged: bool, count: int, radii: Array
) -> FlapModes:
    """The lowest modes, from the response to the masses' own inertia loads."""
    inertia, shift = system.equations.inertia, _shift(system, speed) if hinged else 0.0
    values, vectors = np.linalg.eig(
        solved(system.stiffness(speed) + shift * inertia, inertia, hinged)
    )
    order = np.argsort(-np.abs(values), kind="stable")[:count]
    sound = (values[order].real > _NOISE * np.abs(values).max()) & (values[order].imag == 0)
    order = order[np.logical_and.accumulate(sound)]
    squares = np.maximum(1 / values[order].real - shift, 0.0)
    if hinged and system.is_free(speed):
        squares[:1] = 0.0
    shapes = deflection(system.elements, radii - system.elements.root) @ vectors[:, order].real
    lengths = np.linalg.norm(shapes, axis=0)
    return FlapModes(np.sqrt(squares), shapes / np.where(lengths > 0, lengths, 1.0))


def _shift(system: ElementSystem, speed: float) -> float:
    """The spectral shift, a stiffness per mass, for a hinged blade that turns slowly.

    It lies between the flapping and the first bending, so that neither is lost in round-off.
    """
    elements = system.elements
    inertia = float(elements.mass @ elements.mass_stations**2) or 1.0
    bending = 1 / (inertia * float(elements.flexibility.sum()))
    flapping = speed**2 + system.spring / inertia
    return math.sqrt(bending * min(flapping or bending, bending))
