"""The equations of motion under spin and precession: Sisto and Chang, equations 27 to 38.

Every inertia force is linear in the matrices W and A of `rotation`, so the blade is integrated
once for each of their nine entries. Time is the angle of spin, and the axes are `rotation`'s.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from bladecli.historic import slender
from bladecli.historic.gyro.solver.beam.floquet import PeriodicSystem
from bladecli.historic.gyro.solver.beam.rotation import Rotation
from bladecli.historic.slender import energy, inertia
from bladecli.historic.slender.inertia import OUTWARD, POSITION, spin_cross
from bladecli.historic.slender.points import AXIAL, assemble
from bladecli.numerics.arrays import Array

_MOST_DOFS, _LOWER_MODES = 360, 240
_UNIT_MATRICES = np.eye(9).reshape(3, 3, 3, 3)


def _by_entry(term: Callable[[Array], Array]) -> Array:
    """A term that is linear in a 3 by 3 matrix, for each entry of it: (3, 3, ...)."""
    return np.array([[term(unit) for unit in row] for row in _UNIT_MATRICES])


def _products(at: slender.GaussPoints) -> Array:
    """The integral over the mass of d_i d_j: (3, 3, dof + 2, dof + 2).

    The last two displacements d are `POSITION` and `OUTWARD`.
    """
    motions = [np.pad(motion, ((0, 0), (0, 2))) for motion in at.motions]
    position, outward = np.zeros((2, *motions[0].shape))
    position[:, POSITION] = outward[:, OUTWARD] = 1.0
    columns = [*motions, position, outward]
    return _by_entry(lambda unit: assemble(inertia.first_order(at.of, unit), columns))


def _stiffness(at: slender.GaussPoints) -> Array:
    return _by_entry(lambda unit: energy.rotation_stiffness(at, unit))


def _arms(at: slender.GaussPoints) -> Array:
    """The integral over the mass of d_i r_j: (3, 3, dof). Stretch is too small to be an arm."""

    def term(unit: Array) -> Array:
        section = inertia.first_order(at.of, unit)[..., POSITION]
        each = [section[:, i] @ motion for i, motion in enumerate(at.motions) if i != AXIAL]
        return np.asarray(sum(each))

    return _by_entry(term)


class Equations:
    """A structure with its inertia forces. A `basis` holds shapes over its dofs, as columns.

    `products` and `arms` are over `coordinates`: the degrees of freedom themselves, or a very fine
    mesh's lower modes, which keeps the memory small.
    """

    def __init__(self, structure: slender.Structure, precone: float, top_speed: float) -> None:
        self.structure, self.cone = structure, math.radians(precone)
        shapes = self.coordinates = np.eye(len(structure.mass))
        if len(shapes) > _MOST_DOFS:
            shapes = structure.solve(top_speed, _LOWER_MODES).vectors
            self.coordinates = shapes.T @ structure.mass
        self.products = structure.integrate(_products, shapes)
        self.arms = structure.integrate(_arms, shapes)
        self._moving = self.products[..., :POSITION, :POSITION]
        self._stiffness = structure.integrate(_stiffness, shapes)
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
