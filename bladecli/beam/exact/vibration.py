"""The natural modes about a steady shape, with Coriolis forces.

A torque that keeps its direction is not conservative. It is taken as semi-tangential, by keeping
the symmetric part of the stiffness, so a stable shape has only undamped modes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.exact.equations import Balance, work_matrix
from bladecli.beam.exact.sampling import frames
from bladecli.beam.exact.shape import SmallMotions, rigid_motions, rotation_at
from bladecli.beam.exact.steady import Steady
from bladecli.beam.shapes import Motions, named_modes
from bladecli.errors import SolutionError
from bladecli.model.mode import Mode
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import lowest_eigenpairs
from bladecli.numerics.gyroscopic import gyroscopic_modes, reduced_basis
from bladecli.numerics.rotations import Z, skew, times

_WIDEST = 1e11  # a squared frequency this far above the first elastic one is not sought
_EXTRA_MODES = 4  # in the basis, for Coriolis forces to couple the highest with


class Vibration(NamedTuple):
    """The lowest modes, ascending, and the matrices that they come from."""

    balance: Balance
    motions: SmallMotions  # of each degree of freedom
    matrices: Array  # stiffness, gyroscopic and mass
    omega: Array
    vectors: Array  # (degree of freedom, mode), of unit mass
    shift: float  # a squared frequency that makes the stiffness definite, if the mass is added

    def errors(self, count: int) -> Array:
        """What each element's residual does to each frequency, relatively: (element, mode)."""
        omega, modes = self.omega[:count], self.motions.combined(self.vectors[:, :count])
        energies = self.balance.beam.unresolved(self.balance.vibratory_loads(modes, omega))
        return np.asarray(energies / (2 * np.where(omega > 0, omega**2, np.inf)))

    def modes(self, count: int, radii: Array) -> tuple[Mode, ...]:
        """The lowest `count` modes, named, with the part of each shape that is in phase."""
        modes = self.motions.combined(self.vectors)
        shapes = Motions(radii, shapes_at(self.balance, modes, radii).real)
        return named_modes(self.omega, kinetic_energies(self.balance, modes).real, shapes, count)


def vibration(state: Steady, count: int) -> Vibration:
    """The lowest `count` modes, or as many as there are. A free blade's are the elastic ones."""
    balance, motions = state.balance, state.motions
    clamped = 0.0
    if balance.beam.rotor.root == "free":
        clamped = float((motions.motion * (balance.mass @ motions.motion)).sum())
        motions = _in_free_flight(balance, motions)
    stiffness = (state.stiffness + state.stiffness.T) / 2
    mass, gyroscopic = work_matrix(motions.motion, balance.mass @ motions.motion), 0 * stiffness
    # With the strain energy as the norm, this is Dunkerley's bound on the first elastic mode.
    flexibility = np.diag(mass)[len(balance.beam.hinges) :].sum()
    if flexibility <= 1e-12 * clamped:
        raise SolutionError("no bending moves any of the blade's mass, so it has no elastic modes.")
    first = 1 / flexibility
    spin = float(balance.forcing.spin @ balance.forcing.spin)
    shift, floor = spin + 1e-4 * first, 1e-9 * spin + 1e-20 * first
    try:
        squares, vectors = lowest_eigenpairs(
            stiffness, mass, count + _EXTRA_MODES, shift, _WIDEST * (spin + first)
        )
    except np.linalg.LinAlgError:
        raise _unstable() from None
    if squares[0] < -floor:
        raise _unstable()
    if balance.gyroscopic.any():
        gyroscopic = work_matrix(motions.motion, balance.gyroscopic @ motions.motion)
        # The higher modes count by their residual flexibility under the Coriolis forces.
        definite = stiffness + shift * mass
        response = np.linalg.solve(definite, gyroscopic @ vectors)
        basis = reduced_basis(np.hstack([vectors, response]), definite, 1e-10)
        k, g, m = basis.T @ np.array([stiffness, gyroscopic, mass]) @ basis
        squares, coordinates = gyroscopic_modes(k, g, m, shift)
        vectors = basis @ coordinates[:, : vectors.shape[1]]
    omega = np.sqrt(np.where(squares > floor, squares, 0.0))[: min(count, vectors.shape[1])]
    matrices = np.array([stiffness, gyroscopic, mass])
    return Vibration(balance, motions, matrices, omega, vectors[:, :count], shift)


def _unstable() -> SolutionError:
    return SolutionError(
        "the blade is statically unstable on its hinge, so it has no natural frequency there. "
        "Give the hinge a spring or an offset."
    )


def _in_free_flight(balance: Balance, motions: SmallMotions) -> SmallMotions:
    """Each motion with the rigid one that leaves it no momentum."""
    rigid = rigid_motions(balance.beam, balance.shape)
    momenta = balance.mass @ rigid.motion
    length = np.array([balance.beam.blade.length] * 3 + [1.0] * 3)
    inertia = work_matrix(momenta, rigid.motion) * np.outer(length, length)
    inverse = np.linalg.pinv(inertia, 1e-13, hermitian=True) * np.outer(length, length)
    recoil = rigid.combined(inverse @ work_matrix(momenta, motions.motion))
    return SmallMotions._make(own - back for own, back in zip(motions, recoil, strict=True))


def kinetic_energies(balance: Balance, of: SmallMotions) -> Array:
    """The mass products of the columns in flap, lag, torsion and stretch: (4, column, column).

    As in the slender beam, they are those of the elastic axis and of the inertia about it.
    """
    beam, mass = balance.beam, balance.mass
    at, (_, axes) = beam.blade.at(beam.grid.points), frames(beam.blade, beam.grid.points)
    offset = np.column_stack([at.column("shear_above"), -at.column("shear_offset"), 0 * at.radius])
    arm, rotation = skew(times(balance.shape.rotation @ axes, offset)), of.motion[:, 3:]
    displacement = of.motion[:, :3] - arm @ rotation
    about_it = np.concatenate([arm, np.broadcast_to(np.eye(3), arm.shape)], axis=1)
    inertia = about_it.swapaxes(1, 2) @ mass @ about_it
    axis = times(balance.shape.rotation, beam.direction)
    twist = axis[:, None] @ rotation
    slopes = rotation - axis[:, :, None] * twist

    def product(weights: Array, motion: Array) -> Array:
        return np.asarray(motion.conj().T * weights @ motion)

    flap, lag, axial = (product(mass[:, 0, 0], displacement[:, i]) for i in range(3))
    return np.array(
        [
            flap + product(inertia[:, 1, 1], slopes[:, 1]),
            lag + product(inertia[:, 0, 0], slopes[:, 0]),
            product((axis * times(inertia, axis)).sum(axis=1), twist[:, 0]),
            axial,
        ]
    )


def shapes_at(balance: Balance, of: SmallMotions, radii: Array) -> Array:
    """The flap, lag, torsion and axial motion at these radii: (4, radius, column)."""
    beam = balance.beam
    motion, rotation = of.at(beam.grid, radii), rotation_at(beam, balance.shape, radii)
    axis = rotation @ frames(beam.blade, radii, inboard=True)[1] @ Z
    return np.array(
        [motion[:, 0], motion[:, 1], (axis[:, None] @ motion[:, 3:])[:, 0], motion[:, 2]]
    )
