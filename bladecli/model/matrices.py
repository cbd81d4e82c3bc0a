"""A section's 6 by 6 matrices, to and from the named properties of a `Blade`.

The matrices are in BeamDyn's axes: X to the suction side, Y to the trailing edge, Z to the tip.
Their order is the forces along X, Y and Z, then the moments about them. So flap curvature is that
about Y, lag curvature is minus that about X, and torsion about Z is nose-up.
A strain whose stiffness is zero is rigid.
"""

from typing import Any

import numpy as np

from bladecli.numerics import Array, Pair, skew, snap
from .blade import Blade, PointMass

SHEAR_X, SHEAR_Y, AXIAL, ABOUT_X, ABOUT_Y, TORSION = range(6)


def compliances(blade: Blade) -> Array:
    """The strains per unit of section load about the reference axis: (station, 6, 6)."""
    if blade.stiffness_matrix is not None:
        return _compliance(blade.stiffness_matrix)
    shear_x, shear_y = blade.column("shear_above"), -blade.column("shear_offset")
    tension_x, tension_y = (blade.tension_centre() * [1, -1]).T
    # Each of these is a load about its own centre, as a row that multiplies the section loads.
    across, along, pull, about_x, about_y, about_z = np.eye(6)[:, :, None]
    flap, lag = about_y + tension_x * pull, tension_y * pull - about_x
    torque = about_z - shear_x * along + shear_y * across
    torque -= blade.coupling_flap * flap + blade.coupling_axial * (blade.ea is not None) * pull
    terms = [(across, blade.ga_flap), (along, blade.ga_lag)]
    terms += [(pull, blade.ea), (flap, blade.ei_flap)]
    if blade.ei_lag is not None:
        lean = blade.ei_cross / blade.ei_flap
        terms.append((lag - lean * flap, blade.ei_lag - lean * blade.ei_cross))
        torque -= blade.coupling_lag * lag
    terms.append((torque, blade.gj))
    rows = np.array([load / np.sqrt(k) for load, k in terms if k is not None]).transpose(2, 0, 1)
    return np.asarray(rows.swapaxes(1, 2) @ rows)


def finite_stiffnesses(blade: Blade) -> Array:
    """With any rigid strain as stiff as the stretch, which leaves the others as they are."""
    compliance = compliances(blade)
    rigid = np.diag(~np.einsum("nii->ni", compliance).any(axis=0))
    return inverses(compliance + rigid * compliance[:, AXIAL, AXIAL, None, None])


def inertias(blade: Blade) -> Array:
    """The mass matrices about the reference axis: (station, 6, 6)."""
    if blade.mass_matrix is not None:
        return blade.mass_matrix
    x = blade.column("shear_above") + blade.column("cg_above")
    y = -blade.column("shear_offset") - blade.cg_offset
    xx, yy = blade.inertia_normal + blade.mass * y**2, blade.inertia_chord + blade.mass * x**2
    return mass_matrices(blade.mass, x, y, xx, yy, xx + yy)


def body_inertias(blade: Blade) -> Array:
    """Each point mass's 6 by 6 matrix about the reference axis. It is at least a thin slice."""
    point = PointMass._make(np.transpose(blade.point_masses))
    at = blade.at(np.asarray(point.radius))
    x = at.column("shear_above") + point.cg_above
    y = -at.column("shear_offset") - point.cg_offset
    arm = skew(np.column_stack([x, y, point.cg_outboard]))
    velocity = np.concatenate([np.broadcast_to(np.eye(3), arm.shape), -arm], axis=2)
    matrices = velocity.swapaxes(1, 2) @ velocity * np.reshape(point.mass, (-1, 1, 1))
    matrices[:, ABOUT_X, ABOUT_X] += np.maximum(point.inertia_lag, point.inertia_normal)
    matrices[:, ABOUT_Y, ABOUT_Y] += np.maximum(point.inertia_flap, point.inertia_chord)
    matrices[:, TORSION, TORSION] += point.inertia_chord + point.inertia_normal
    return np.asarray(matrices)


def mass_matrices(mass: Array, x: Array, y: Array, xx: Array, yy: Array, polar: Array) -> Array:
    """From the centre of gravity, and the inertias about the axes X, Y and Z."""
    matrices = np.zeros((len(mass), 6, 6))
    matrices[:, SHEAR_X, TORSION], matrices[:, SHEAR_Y, TORSION] = -mass * y, mass * x
    matrices[:, AXIAL, ABOUT_X], matrices[:, AXIAL, ABOUT_Y] = mass * y, -mass * x
    matrices[:, ABOUT_X, ABOUT_Y] = -mass * x * y
    matrices += matrices.transpose(0, 2, 1)
    matrices[:, range(6), range(6)] = np.array([mass, mass, mass, xx, yy, polar]).T
    return matrices


def blade_of_matrices(radius: Array, stiffness: Array, mass: Array) -> Blade:
    """An untwisted, straight blade with these matrices, and with their reduction by name.

    The bending, stretch and torsion are those under no shear force, so they do not depend on the
    point that the matrices are about.
    """
    rigid = ~np.einsum("nii->ni", stiffness).any(axis=0)
    compliance = _compliance(stiffness + np.diag(rigid))
    twist = compliance[:, TORSION].T
    shear_centre = np.array([-twist[SHEAR_Y], twist[SHEAR_X]]) / twist[TORSION]
    elastic, tension_centre = _elastic(stiffness + np.diag(rigid))
    for name, k in (("ga_flap", SHEAR_X), ("ga_lag", SHEAR_Y)):  # at the shear centre
        elastic[name] = 1 / (compliance[:, k, k] - twist[k] ** 2 / twist[TORSION])
    for name, k in (("ga_flap", SHEAR_X), ("ga_lag", SHEAR_Y), ("ea", AXIAL), ("gj", TORSION)):
        if rigid[k]:
            del elastic[name]
    columns = elastic | _inertial(mass, shear_centre)
    for name, (x, y) in (("shear", shear_centre), ("tension", tension_centre - shear_centre)):
        columns[f"{name}_above"], columns[f"{name}_offset"] = snap(np.array([x, -y]), 1.0)
    return Blade(radius, stiffness_matrix=stiffness, mass_matrix=mass, **columns)


def term_sizes(matrices: Array) -> Array:
    """The scale of each term, which gives a matrix a diagonal of ones."""
    sizes = np.sqrt(np.einsum("nii->ni", matrices))
    return np.asarray(sizes[:, :, None] * sizes[:, None, :])


def inverses(matrices: Array) -> Array:
    """Of symmetric matrices whose terms differ widely in size."""
    sizes = term_sizes(matrices)
    inverse = np.linalg.inv(matrices / sizes) / sizes
    return np.asarray((inverse + inverse.transpose(0, 2, 1)) / 2)


def _compliance(stiffness: Array) -> Array:
    """A strain with no stiffness at all is rigid."""
    rigid = np.diag(~np.einsum("nii->ni", stiffness).any(axis=0))
    return np.asarray(inverses(stiffness + rigid) - rigid)


def _condensed(stiffness: Array) -> Pair:
    """With the first force zero: the rest of the matrix, and the first strain's couplings."""
    couplings = stiffness[:, 0, 1:] / stiffness[:, :1, 0]
    return stiffness[:, 1:, 1:] - stiffness[:, 1:, :1] * couplings[:, None], couplings.T


def _elastic(stiffness: Array) -> tuple[dict[str, Any], Array]:
    """The blade's elastic columns, and the tension centre."""
    slender = _condensed(_condensed(stiffness)[0])[0]  # axial, about X, about Y, torsion
    bending, (about_x, about_y, axial) = _condensed(slender)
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


def own_polar_inertia(matrices: Array) -> Array:
    """About the centre of gravity. It is negative in matrices that no section can have."""
    moments, centre = _mass_centre(matrices)
    return np.asarray(matrices[:, TORSION, TORSION] - (moments * centre).sum(axis=0))


def _mass_centre(matrices: Array) -> Pair:
    """The first moments of mass, and the centre of gravity: each (X or Y, station)."""
    mass = matrices[:, AXIAL, AXIAL]
    moments = np.array([matrices[:, SHEAR_Y, TORSION], -matrices[:, SHEAR_X, TORSION]])
    return moments, moments / np.where(mass > 0, mass, 1.0)


def _inertial(matrices: Array, shear_centre: Array) -> dict[str, Any]:
    moments, centre = _mass_centre(matrices)
    own = matrices[:, [ABOUT_Y, ABOUT_X], [ABOUT_Y, ABOUT_X]].T - moments * centre
    chord, normal = np.maximum(own, 0)
    # Torsion feels the polar inertia, which a file may give apart from the other two.
    polar = np.maximum(own_polar_inertia(matrices), 0)
    chord = polar * chord / np.where(chord > 0, chord + normal, 1.0)
    above, behind = snap(centre - shear_centre, 1.0)
    return {
        "mass": matrices[:, AXIAL, AXIAL],
        "cg_offset": -behind,
        "cg_above": above,
        "inertia_chord": chord,
        "inertia_normal": np.maximum(polar - chord, 0),
    }


def inverted(matrices: Array) -> Array:
    """The inverses of positive definite matrices, exactly symmetric and free of round-off."""
    inverse = inverses(matrices)
    return snap(inverse, term_sizes(inverse), 1e-9)


def load_transfer(points: Array) -> Array:
    """The loads about the origin per load about each of these (x, y): (point, 6, 6)."""
    x, y = points.T
    transfer = np.tile(np.eye(6), (len(points), 1, 1))
    transfer[:, ABOUT_X, AXIAL], transfer[:, ABOUT_Y, AXIAL] = x, -y
    transfer[:, TORSION, SHEAR_X], transfer[:, TORSION, SHEAR_Y] = -x, y
    return transfer
