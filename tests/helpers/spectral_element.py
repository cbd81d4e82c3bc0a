"""BeamDyn's discretisation of a straight blade at rest: one element, and the trapezoidal rule."""

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigh


def spectral_hertz(blade, order, refine, count=8):
    """The first frequencies of a whole blade with matrices. Its twist is taken as it is given."""
    steps = np.arange((len(blade.radius) - 1) * refine + 1) / refine
    at = blade.at(np.interp(steps, np.arange(len(blade.radius)), blade.radius))
    weights = np.convolve(np.diff(at.radius), [0.5, 0.5])
    x = 2 * (at.radius - blade.root) / blade.length - 1
    slopes = legendre.legvander(x, order - 1)
    values = legendre.legval(x, legendre.legint(np.eye(order), lbnd=-1)).T * blade.length / 2
    c, s = np.cos(np.radians(at.twist)), np.sin(np.radians(at.twist))
    turn = np.tile(np.eye(6), (len(x), 1, 1))  # from the root's axes to the section's
    turn[:, :2, :2] = turn[:, 3:5, 3:5] = np.array([[c, s], [-s, c]]).transpose(2, 0, 1)
    shear = np.zeros((6, 6))
    shear[0, 4], shear[1, 3] = -1, 1
    motion = np.kron(turn, np.ones(order)) * np.tile(values, 6)[:, None]
    strain = np.kron(turn, np.ones(order)) * np.tile(slopes, 6)[:, None]
    strain += np.kron(turn @ shear, np.ones(order)) * np.tile(values, 6)[:, None]
    stiffness, mass = (
        shapes.reshape(-1, 6 * order).T
        @ (weights[:, None, None] * matrix @ shapes).reshape(-1, 6 * order)
        for shapes, matrix in ((strain, at.stiffness_matrix), (motion, at.mass_matrix))
    )
    return eigh(mass, stiffness, eigvals_only=True)[::-1][:count] ** -0.5 / (2 * np.pi)
