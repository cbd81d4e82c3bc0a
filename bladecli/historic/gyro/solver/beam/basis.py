"""A reduced basis: the low modes, and the residual flexibility of the rest.

Modes alone will not do: Coriolis forces stretch the blade, and that moves the narrow resonances.
"""

from __future__ import annotations

import numpy as np

from bladecli.historic import slender
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import lowest_eigenpairs

_HIGHEST = 1e13  # per rev squared: a shape above this has no mass but round-off


def shifted_stiffness(structure: slender.Structure, speed: float) -> Array:
    """Per speed squared, with the mass added, so that a free hinge has some too."""
    return np.asarray(structure.stiffness(speed) / speed**2 + structure.mass)


def residual_shapes(
    structure: slender.Structure, speed: float, modes: Array, loads: Array, least: float
) -> Array:
    """What the modes leave of the deflections under `loads`, which are columns, per speed squared.

    The shapes have unit energy. Those on which the loads do less work than `least` are dropped.
    """
    definite = shifted_stiffness(structure, speed)
    unit = modes / np.sqrt((modes * (definite @ modes)).sum(axis=0))
    real = np.hstack([loads.real, loads.imag])
    real = real[:, np.abs(real).max(axis=0) > 0]
    left = real - definite @ unit @ (unit.T @ real)
    shapes = np.linalg.solve(definite, left)
    work, coordinates = np.linalg.eigh(left.T @ shapes)
    kept = work > max(least, 1e-12 * work.max(initial=0.0))
    return np.asarray(shapes @ coordinates[:, kept] / np.sqrt(work[kept]))


def extended_modes(
    structure: slender.Structure, speed: float, modes: slender.Solution, loads: Array, least: float
) -> tuple[Array, Array]:
    """The modes, then their `residual_shapes` as modes: per rev, and vectors of unit mass."""
    shapes = residual_shapes(structure, speed, modes.vectors, loads, least)
    mass = shapes.T @ structure.mass @ shapes
    if mass.max(initial=0.0) < 1 / _HIGHEST:
        return modes.omega / speed, modes.vectors
    eigenvalues, coordinates = lowest_eigenpairs(
        np.eye(len(mass)) - mass, mass, len(mass), 1.0, _HIGHEST
    )
    omega = np.concatenate([modes.omega / speed, np.sqrt(eigenvalues)])
    return omega, np.hstack([modes.vectors, shapes @ coordinates])
