"""What an energy term sees: the blade and its shape functions at a run of Gauss points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.beam.span import Span
from bladecli.numerics import Array

# The six motions of a section: four displacements, then the two slopes.
FLAP, LAG, TORSION, AXIAL, FLAP_SLOPE, LAG_SLOPE = range(6)


class ShapeFunctions(NamedTuple):
    """One motion for a unit value of each degree of freedom (dof): (point, dof)."""

    value: Array
    slope: Array


class PointProperties(NamedTuple):
    """By point. The Gauss weights and the point masses are in all but the first three."""

    radius: Array
    angle: Array  # of the chord, nose-up in radians
    tension_arm: Array  # the square of `tension_radius`
    length: Array
    mass: Array
    unbalance: Array  # mass times its offset ahead of the elastic axis
    inertia_chord: Array
    inertia_normal: Array  # about the elastic axis
    arm_unbalance: Array  # of point masses only: mass times offset
    arm_inertia: Array  # and times the offset squared
    inertia_flap: Array  # rotary, of point masses only
    inertia_lag: Array
    tension: Array  # per unit of speed squared, without precone


class GaussPoints(NamedTuple):
    """Flap is toward the suction side, lag toward the trailing edge, and torsion nose-up."""

    of: PointProperties
    flap: ShapeFunctions
    lag: ShapeFunctions
    torsion: ShapeFunctions
    axial: ShapeFunctions
    strain: Array  # (point, strain, dof), scaled so that its square is twice the energy

    @property
    def motions(self) -> list[Array]:
        """The six motions in their order, each (point, dof)."""
        displacements = [self.flap.value, self.lag.value, self.torsion.value, self.axial.value]
        return [*displacements, self.flap.slope, self.lag.slope]


def integrate(weight: Array, functions: Array) -> Array:
    """The matrix of the integral of `weight` times each product of two functions."""
    if not (weight.any() and functions.any()):
        return np.zeros((functions.shape[1], functions.shape[1]))
    return np.asarray((functions.T * weight) @ functions)


def assemble(section: Array, motions: Sequence[Array]) -> Array:
    """The matrix over the degrees of freedom, from one over `motions` at each point."""
    matrix = np.zeros((motions[0].shape[1], motions[0].shape[1]))
    moves = np.array([motion.any() for motion in motions])
    acting = section.any(axis=0) & moves & moves[:, None]
    for i, motion in enumerate(motions):
        forces = [section[:, i, j, None] * other for j, other in enumerate(motions) if acting[i, j]]
        if forces:
            matrix += motion.T @ np.asarray(sum(forces))
    return matrix


def point_properties(span: Span, nose_up: float) -> PointProperties:
    at, weights, bodies = span.at, span.grid.weights, span.at.point_masses

    def lumped(values: list[float]) -> Array:
        return span.lumped(values) if any(values) else np.zeros_like(weights)

    arm_unbalance = lumped([body.mass * body.cg_offset for body in bodies])
    arm_inertia = lumped([body.mass * body.cg_offset**2 for body in bodies])
    normal = weights * (at.inertia_normal + at.mass * at.cg_offset**2) + arm_inertia
    return PointProperties(
        radius=at.radius,
        angle=at.angle(nose_up),
        tension_arm=at.tension_radius**2,
        length=weights,
        mass=span.mass,
        unbalance=weights * at.mass * at.cg_offset + arm_unbalance,
        inertia_chord=weights * at.inertia_chord + lumped([body.inertia_chord for body in bodies]),
        inertia_normal=normal + lumped([body.inertia_normal for body in bodies]),
        arm_unbalance=arm_unbalance,
        arm_inertia=arm_inertia,
        inertia_flap=lumped([body.inertia_flap for body in bodies]),
        inertia_lag=lumped([body.inertia_lag for body in bodies]),
        tension=span.tension * weights,
    )
