"""A stack of plies as one material: classical lamination theory, in three dimensions.

The plies have the same strains in the wall's plane and the same stresses across it. So the energy
is that of each ply in plane stress, plus one term for the stresses across the wall.

The wall's axes are z along the span, t along the wall and n normal to it. A fibre runs along
cos(angle) z + sin(angle) t. Strains are in the order zz, tt, zt, nn, nz, nt, and in a ply's own
axes 11, 22, 12, 33, 13, 23.
"""

import numpy as np

from bladecli.model import Material
from bladecli.numerics import Array, Pair

IN_PLANE, ACROSS = slice(0, 3), slice(3, 6)
_MOST_POISSON = 0.49  # an incompressible material has no stiffness matrix


def ply_stiffness(material: Material) -> Array:
    """Stress per strain in the ply's axes. The material has a shear modulus.

    One that gives only E and G has a low modulus across it, and no Poisson's ratio.
    """
    along, shear = material.modulus, material.shear_modulus or 0.0
    across, poisson = material.across, material.poisson or 0.0
    transverse = material.transverse_poisson
    if transverse is None:
        poisson = transverse = min(poisson, _MOST_POISSON)
    moduli = [along, across, shear, across, shear, across / (2 * (1 + transverse))]
    compliance = np.diag(1 / np.array(moduli))
    compliance[0, [1, 3]] = compliance[[1, 3], 0] = -poisson / along
    compliance[1, 3] = compliance[3, 1] = -transverse / across
    return np.linalg.inv(compliance)


def to_ply_axes(angles: Array) -> Array:
    """Ply strains per wall strain, for angles in degrees of any shape: (..., 6, 6)."""
    c, s = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    zero, one = np.zeros_like(c), np.ones_like(c)
    rows = [
        [c * c, s * s, c * s, zero, zero, zero],
        [s * s, c * c, -c * s, zero, zero, zero],
        [-2 * c * s, 2 * c * s, c * c - s * s, zero, zero, zero],
        [zero, zero, zero, one, zero, zero],
        [zero, zero, zero, zero, c, s],
        [zero, zero, zero, zero, -s, c],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def membrane_moduli(material: Material, angles: Array) -> Pair:
    """E along the span and G, of a free sheet of these plies. `angles` is (station, ply)."""
    turn = to_ply_axes(angles)[..., IN_PLANE, IN_PLANE]
    plane_stress = np.linalg.inv(np.linalg.inv(ply_stiffness(material))[IN_PLANE, IN_PLANE])
    compliance = np.linalg.inv((turn.swapaxes(-1, -2) @ plane_stress @ turn).mean(axis=-3))
    return 1 / compliance[..., 0, 0], 1 / compliance[..., 2, 2]


class Laminate:
    """Equally thick plies of one material, at depths from 0 on the outside to 1."""

    def __init__(self, material: Material, angles: Array) -> None:
        self.angles = angles
        self.ply_stiffness = ply_stiffness(material)
        turn = to_ply_axes(self.angles)
        plies = turn.swapaxes(1, 2) @ self.ply_stiffness @ turn
        yielding = np.linalg.inv(plies[:, ACROSS, ACROSS])
        contraction = yielding @ plies[:, ACROSS, IN_PLANE]
        self._plane_stress = plies[:, IN_PLANE, IN_PLANE] - plies[:, IN_PLANE, ACROSS] @ contraction
        strained = np.hstack([contraction.mean(axis=0), np.eye(3)])
        stressed = np.linalg.solve(yielding.mean(axis=0), strained)  # across the wall, per strain
        self._across = strained.T @ stressed
        own = np.tile(np.eye(6), (len(plies), 1, 1))
        own[:, ACROSS] = yielding @ stressed
        own[:, ACROSS, IN_PLANE] -= contraction
        self.ply_strains: Array = turn @ own  # (ply, 6, 6): in its axes, per strain of the wall
        self.stiffness: Array = self._across.copy()  # the mean of the plies, in the wall's axes
        self.stiffness[IN_PLANE, IN_PLANE] += self._plane_stress.mean(axis=0)

    def weighted_stiffness(self, outer: Array, inner: Array, weights: Array) -> Array:
        """Weighted sums of the stiffnesses of sublayers, each the mean between two depths.

        The depths are (..., sublayer), `weights` (sum, sublayer), and the result (..., sum, 6, 6).
        """
        count, plies = len(self.angles), self._plane_stress.reshape(-1, 9)
        outer = np.clip(outer, 0, 1 - 1e-6)
        depths = count * np.array([outer, np.clip(inner, outer + 1e-6, 1)])
        ply = np.minimum(depths.astype(int), count - 1)
        means = plies.take(ply[0], axis=0)
        mixed = ply[0] != ply[1]  # a sublayer that lies across plies
        depths, ply = depths[:, mixed], ply[:, mixed]
        running = (np.cumsum(plies, axis=0) - plies)[ply] + (depths - ply)[..., None] * plies[ply]
        means[mixed] = (running[1] - running[0]) / (depths[1] - depths[0])[:, None]
        sums = weights @ means
        stiffness = np.zeros((*sums.shape[:-1], 6, 6))
        stiffness[..., IN_PLANE, IN_PLANE] = sums.reshape(*sums.shape[:-1], 3, 3)
        return np.asarray(stiffness + weights.sum(axis=1)[:, None, None] * self._across)
