"""The checks of 6 by 6 matrices, whether a deck or another tool's file gives them."""

from dataclasses import replace

import numpy as np

from bladecli.formats.syntax import InputColumn
from bladecli.model import Blade
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    AXIAL,
    TORSION,
    blade_of_matrices,
    mass_matrices,
    own_polar_inertia,
    term_sizes,
)
from bladecli.numerics import Array

NEGATIVE_INERTIA = (
    "At some stations the inertia is less than the mass's offset alone gives, and is raised to "
    "that. Check the point that it is measured about."
)


def checked_blade(stations: InputColumn, stiffness: Array, mass: Array) -> Blade:
    """The blade of these matrices. A strain with no stiffness anywhere is rigid."""
    rigid = ~np.einsum("nii->ni", stiffness).any(axis=0)
    rigid[[ABOUT_X, ABOUT_Y]] = False
    stiffness = _checked(stiffness + np.diag(rigid), stations) - np.diag(rigid)
    line_mass = mass[:, AXIAL, AXIAL]
    if (line_mass < 0).any():
        station = int(np.argmax(line_mass < 0))
        raise stations.error(station, f"the mass is {line_mass[station]:g}; give zero or more.")
    if (own_polar_inertia(mass) < -1e-3 * mass[:, TORSION, TORSION]).any():
        stations.place.warn(NEGATIVE_INERTIA)
    return replace(blade_of_matrices(stations.values, stiffness, mass), mass_matrix=physical(mass))


def rigid_section(given: Array) -> Array:
    """Symmetric matrices with the mass of M33, the centre of M16 and M26, and these inertias."""
    mass = given[:, AXIAL, AXIAL]
    x, y = np.array([given[:, 1, TORSION], -given[:, 0, TORSION]]) / np.where(
        mass > 0, mass, np.inf
    )
    matrices = mass_matrices(mass, x, y, *np.zeros((3, len(mass))))
    matrices[:, 3:, 3:] = (given + given.transpose(0, 2, 1))[:, 3:, 3:] / 2
    return matrices


def physical(given: Array) -> Array:
    """Mass matrices that a body can have: no inertia about the centre of gravity is negative."""
    matrices = rigid_section(given)
    mass, moments = matrices[:, AXIAL, AXIAL, None, None], matrices[:, :3, 3:]
    own = matrices[:, 3:, 3:] - moments.transpose(0, 2, 1) @ moments / np.where(mass > 0, mass, 1.0)
    # No product of inertia exceeds the mean of its two moments.
    diagonal = np.abs(np.einsum("nii->ni", own))
    bound = (diagonal[:, :, None] + diagonal[:, None]) / 2
    values, axes = np.linalg.eigh(own.clip(-bound, bound))
    matrices[:, 3:, 3:] += own.clip(-bound, bound) - own
    matrices[:, 3:, 3:] -= axes * np.minimum(values, 0)[:, None] @ axes.transpose(0, 2, 1)
    return matrices


def _checked(stiffness: Array, stations: InputColumn) -> Array:
    """The matrices made exactly symmetric, if each is nearly so, and positive definite."""
    diagonal = np.einsum("nii->ni", stiffness)
    if (diagonal <= 0).any():
        station, k = np.argwhere(diagonal <= 0)[0]
        message = f"K{k + 1}{k + 1} is {diagonal[station, k]:g}; give a stiffness above zero."
        raise stations.error(station, f"at station {station + 1}, {message}")
    unit = stiffness / term_sizes(stiffness)
    skew = np.abs(unit - unit.transpose(0, 2, 1)) > 0.01
    if skew.any():
        station, i, j = np.argwhere(skew)[0]
        message = f"K{i + 1}{j + 1} differs from K{j + 1}{i + 1}. Make the matrix symmetric."
        raise stations.error(station, f"at station {station + 1}, {message}")
    singular = np.linalg.eigvalsh(unit)[:, 0] < 1e-12
    if singular.any():
        station = int(np.argmax(singular))
        message = "the stiffness matrix is not positive definite. Check its coupling terms."
        raise stations.error(station, f"at station {station + 1}, {message}")
    return np.asarray((stiffness + stiffness.transpose(0, 2, 1)) / 2)
