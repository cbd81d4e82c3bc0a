"""The equations of motion under spin and precession: Sisto and Chang, equations 27 to 38.

Every inertia force is linear in the matrices W and A of `rotation`, so the blade is integrated
once for each of their nine entries. Time is the angle of spin, and the axes are `rotation`'s.
"""

from __future__ import annotations

import math

import numpy as np

from bladecli.beam import slender
from bladecli.beam.slender import energy
from bladecli.beam.slender.points import both_ways
from bladecli.methods.gyro.solver.beam.rotation import Rotation, spin_cross
from bladecli.numerics.arrays import Array
from bladecli.numerics.floquet import PeriodicSystem

POSITION, OUTWARD = -2, -1  # two columns after the freedoms: r itself, and a unit step along z
_MOST_FREEDOMS, _LOWER_MODES = 360, 240


def inertia_products(at: slender.GaussPoints) -> Array:
    """The integral over the mass of d_i d_j, for each pair of displacements d: (3, 3, n, n).

    A section's point at (xi, eta) moves by axis + xi * by_xi + eta * by_eta: equation 27.
    """
    of, (chord, normal) = at.of, _section_axes(at)
    points, freedoms = at.flap.value.shape
    axis, by_xi, by_eta = np.zeros((3, points, 3, freedoms + 2))
    axis[..., :POSITION] = np.stack([-at.flap.value, at.lag.value, at.axial.value], axis=1)
    by_xi[..., :POSITION] = -at.torsion.value[:, None] * normal[..., None]
    by_eta[..., :POSITION] = at.torsion.value[:, None] * chord[..., None]
    axis[:, 2, POSITION], by_xi[..., POSITION], by_eta[..., POSITION] = of.radius, chord, normal
    axis[:, 2, OUTWARD] = 1.0
    axis, by_xi, by_eta = (part.reshape(points, -1) for part in (axis, by_xi, by_eta))
    products = np.zeros((axis.shape[1], axis.shape[1]))
    products += slender.integrate(of.mass, axis) - both_ways(of.unbalance, axis, by_xi)
    products += slender.integrate(of.inertia_normal, by_xi) + slender.integrate(
        of.inertia_chord, by_eta
    )
    return products.reshape(3, freedoms + 2, 3, freedoms + 2).transpose(0, 2, 1, 3)


def shortening(at: slender.GaussPoints) -> Array:
    """The stiffness, per entry of A, of the displacements of second order: (3, 3, n, n).

    Twist draws a section's points toward the axis, and slope draws the blade toward its root.
    """
    of, (chord, normal), torsion = at.of, _section_axes(at), at.torsion.value
    terms = np.zeros((3, 3, torsion.shape[1], torsion.shape[1]))
    for i, j in np.ndindex(2, 2):
        along, across = chord[:, i] * chord[:, j], normal[:, i] * normal[:, j]
        terms[i, j] = -slender.integrate(
            of.inertia_normal * along + of.inertia_chord * across, torsion
        )
    slope = normal[:, 1:2] * at.lag.slope - normal[:, :1] * at.flap.slope
    offset = both_ways(of.unbalance * of.radius, slope, torsion)
    terms[2, 2] = -energy.tension_stiffness(at, of.tension) - offset
    return terms


def _section_axes(at: slender.GaussPoints) -> tuple[Array, Array]:
    """Toward the trailing edge, and toward the suction side: (point, 3)."""
    c, s = np.cos(at.of.angle), np.sin(at.of.angle)
    return np.stack([s, c, 0 * c], axis=1), np.stack([-c, s, 0 * c], axis=1)


class Equations:
    """A structure with its inertia forces. A `basis` holds shapes in its freedoms, as columns.

    `products` are over coordinates, which `coordinates` makes of the freedoms. They are the
    freedoms themselves, or a very fine mesh's lower modes, which keeps the memory small.
    """

    def __init__(self, structure: slender.Structure, precone: float, top_speed: float) -> None:
        self.structure, self.cone = structure, math.radians(precone)
        shapes = self.coordinates = np.eye(len(structure.mass))
        if len(shapes) > _MOST_FREEDOMS:
            shapes = structure.solve(top_speed, _LOWER_MODES).vectors
            self.coordinates = shapes.T @ structure.mass
        self.products = structure.integrate(inertia_products, shapes)
        self._moving = self.products[..., :POSITION, :POSITION]
        self._stiffness = self._moving + structure.integrate(shortening, shapes)
        if len(structure.beams) > 1:
            # What the terms of the structure's own mass leave is the blade's pull on its paths.
            own = structure.integrate(lambda at: energy.centrifugal_stiffness(at, self.cone))
            pull = (structure.centrifugal(top_speed) - own) / math.cos(self.cone) ** 2
            self._stiffness[2, 2] -= shapes.T @ pull @ shapes

    def spin_coriolis(self, basis: Array) -> Array:
        """The Coriolis forces of spin alone, for a unit rate of each shape."""
        return self._applied(2 * spin_cross(self.cone), self._moving, basis)

    def couplings(self, turning: Rotation, basis: Array) -> tuple[Array, Array]:
        """By harmonic: each shape's Coriolis forces, and the stiffness that precession adds."""
        coriolis = self._applied(2 * turning.cross, self._moving, basis)
        added = turning.gradient - turning.spin_gradient
        return coriolis, self._applied(added, self._stiffness, basis)

    def _applied(self, entries: Array, integrals: Array, basis: Array) -> Array:
        return np.tensordot(entries, self.coordinates.T @ (integrals @ (self.coordinates @ basis)))

    def forces(self, turning: Rotation) -> Array:
        """By harmonic, the forces on the undeflected blade."""
        per_entry = self.products[..., :POSITION, POSITION] @ self.coordinates
        return -np.tensordot(turning.gradient, per_entry)

    def system(self, speed: float, turning: Rotation, decay: float, basis: Array) -> PeriodicSystem:
        """Equation 38, with the Coriolis matrix, and a damping of 2 * decay * M."""
        mass = basis.T @ self.structure.mass @ basis
        steady = basis.T @ self.structure.stiffness(speed) @ basis / speed**2
        coriolis, added = (basis.T @ forces for forces in self.couplings(turning, basis))
        damping = coriolis + turning.constant * 2 * decay * mass
        stiffness = added + turning.constant * steady
        return PeriodicSystem(mass, damping, stiffness, turning.harmonics, turning.base)
