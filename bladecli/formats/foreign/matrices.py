"""A section's 6 by 6 stiffness and mass matrices, reduced to the properties of a slender beam.

The matrices are in BeamDyn's axes: X to the suction side, Y to the trailing edge, Z to the tip.
Their order is the forces along X, Y and Z, then the moments about them. They may be about any
point of the section: the result does not depend on which.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from bladecli.formats.foreign.reading import NEGATIVE_INERTIA, Reading, held
from bladecli.formats.syntax.table import Column
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array, snap

SHEAR_X, SHEAR_Y, AXIAL, ABOUT_X, ABOUT_Y, TORSION = range(6)
_SLIGHT = 1e-6  # an offset that is not worth a mention, in metres


def mass_matrices(mass: Array, x: Array, y: Array, xx: Array, yy: Array, polar: Array) -> Array:
    """From the centre of gravity, and the inertias about the axes X, Y and Z."""
    matrices = np.zeros((len(mass), 6, 6))
    matrices[:, SHEAR_X, TORSION], matrices[:, SHEAR_Y, TORSION] = -mass * y, mass * x
    matrices[:, AXIAL, ABOUT_X], matrices[:, AXIAL, ABOUT_Y] = mass * y, -mass * x
    matrices[:, ABOUT_X, ABOUT_Y] = -mass * x * y
    matrices += matrices.transpose(0, 2, 1)
    matrices[:, range(6), range(6)] = np.array([mass, mass, mass, xx, yy, polar]).T
    return matrices


def beam(origin: str, stations: Column, stiffness: Array, mass: Array) -> Reading:
    """An untwisted blade. A strain with no stiffness at any station is taken to be rigid."""
    given = np.abs(np.einsum("nii->ni", stiffness)).max(axis=0) > 0
    given[[ABOUT_X, ABOUT_Y]] = True
    stiffness = _checked(stiffness + np.diag(~given), stations)
    shear_centre = _shear_centre(stiffness)
    elastic, tension_centre = _elastic(stiffness)
    if not given[AXIAL]:
        del elastic["ea"]
    if not given[TORSION]:
        del elastic["gj"]
    inertial, normal_offset, sound = _inertial(mass, shear_centre, stations)
    dropped = held(
        ("shear deformation and its coupling terms", given[:AXIAL]),
        ("the rotary inertia of bending", mass[:, [ABOUT_X, ABOUT_Y], [ABOUT_X, ABOUT_Y]]),
        ("the tension centre's offset", np.abs(tension_centre - shear_centre) > _SLIGHT),
        ("the centre of gravity's offset normal to the chord", np.abs(normal_offset) > _SLIGHT),
    )
    blade = Blade(stations.values, **elastic, **inertial)
    return Reading(origin, blade, dropped=dropped, doubts=() if sound else (NEGATIVE_INERTIA,))


def _checked(stiffness: Array, stations: Column) -> Array:
    diagonal = stiffness[:, range(6), range(6)]
    for station, k in np.argwhere(diagonal <= 0)[:1]:
        message = f"K{k + 1}{k + 1} is {diagonal[station, k]:g}; give a stiffness above zero."
        raise stations.error(station, f"at station {station + 1}, {message}")
    unit = stiffness / _sizes(stiffness)
    for station, i, j in np.argwhere(np.abs(unit - unit.transpose(0, 2, 1)) > 0.01)[:1]:
        message = f"K{i + 1}{j + 1} differs from K{j + 1}{i + 1}. Make the matrix symmetric."
        raise stations.error(station, f"at station {station + 1}, {message}")
    for station in np.flatnonzero(np.linalg.eigvalsh(unit)[:, 0] < 1e-12)[:1]:
        message = "the stiffness matrix is not positive definite. Check its coupling terms."
        raise stations.error(station, f"at station {station + 1}, {message}")
    symmetric: Array = (stiffness + stiffness.transpose(0, 2, 1)) / 2
    return symmetric


def _sizes(stiffness: Array) -> Array:
    """The scale of each term, which gives the matrix a diagonal of ones."""
    root = np.sqrt(np.einsum("nii->ni", stiffness))
    return np.asarray(root[:, :, None] * root[:, None, :])


def _shear_centre(stiffness: Array) -> Array:
    """The point at which a shear force causes no twist: (X or Y, station)."""
    sizes = _sizes(stiffness)
    twist = (np.linalg.inv(stiffness / sizes) / sizes)[:, TORSION].T
    return np.asarray(np.array([-twist[SHEAR_Y], twist[SHEAR_X]]) / twist[TORSION])


def _released(stiffness: Array) -> tuple[Array, Array]:
    """With the first force zero: the rest of the matrix, and the first strain's couplings."""
    couplings = stiffness[:, 0, 1:] / stiffness[:, :1, 0]
    return stiffness[:, 1:, 1:] - stiffness[:, 1:, :1] * couplings[:, None], couplings.T


def _elastic(stiffness: Array) -> tuple[dict[str, Any], Array]:
    """The blade's elastic columns, and the tension centre."""
    slender = _released(_released(stiffness)[0])[0]  # axial, about X, about Y, torsion
    bending, (about_x, about_y, axial) = _released(slender)
    # Flap curvature is that about Y, and lag curvature is minus that about X.
    flap, lag, cross = bending[:, 1, 1], bending[:, 0, 0], -bending[:, 0, 1]
    flap_torsion, lag_torsion = bending[:, 1, 2], -bending[:, 0, 2]
    determinant = flap * lag - cross**2
    coupling_flap = (lag * flap_torsion - cross * lag_torsion) / determinant
    coupling_lag = (flap * lag_torsion - cross * flap_torsion) / determinant
    gj = bending[:, 2, 2] - coupling_flap * flap_torsion - coupling_lag * lag_torsion
    columns = {
        "ei_flap": flap,
        "ei_lag": lag,
        "ei_cross": snap(cross, np.sqrt(flap * lag)),
        "gj": gj,
        "ea": slender[:, 0, 0],
        "coupling_flap": snap(coupling_flap, np.sqrt(gj / flap)),
        "coupling_lag": snap(coupling_lag, np.sqrt(gj / lag)),
        "coupling_axial": snap(axial, np.sqrt(gj / slender[:, 0, 0])),
    }
    return columns, np.array([-about_y, about_x])


def _inertial(
    matrices: Array, shear_centre: Array, stations: Column
) -> tuple[dict[str, Any], Array, bool]:
    """The blade's inertial columns, the offset that they leave out, and whether they are sound."""
    mass = matrices[:, AXIAL, AXIAL]
    for station in np.flatnonzero(mass < 0)[:1]:
        raise stations.error(station, f"the mass is {mass[station]:g}; give zero or more.")
    moments = np.array([matrices[:, SHEAR_Y, TORSION], -matrices[:, SHEAR_X, TORSION]])
    centre = moments / np.where(mass > 0, mass, 1.0)
    own = matrices[:, [ABOUT_Y, ABOUT_X], [ABOUT_Y, ABOUT_X]].T - moments * centre
    chord, normal = np.maximum(own, 0)
    # Torsion feels the polar inertia, which a file may give apart from the other two.
    polar = matrices[:, TORSION, TORSION] - (moments * centre).sum(axis=0)
    sound = bool((polar >= -1e-3 * matrices[:, TORSION, TORSION]).all())
    polar = np.maximum(polar, 0)
    chord = polar * chord / np.where(chord > 0, chord + normal, 1.0)
    across, behind = snap(centre - shear_centre, 1.0)
    columns = {
        "mass": mass,
        "cg_offset": -behind,
        "inertia_chord": chord + mass * across**2,
        "inertia_normal": np.maximum(polar - chord, 0),
    }
    return columns, across, sound
