"""The energy terms of a turning Euler-Bernoulli beam, and the inertia of its sections.

This follows Sisto and Chang's equations 27 to 38. A point at r, moving at v among the blade's
axes, has the further acceleration 2 W v + A r, where W is the cross product with the angular
velocity and A = W' + W W. So with d for its displacement, the mass is the integral of d.d, the
Coriolis matrix that of 2 d.W d, and the stiffness that of d.A d and of the work of A r on the
displacement of second order.

x is minus flap, y is lag, and z runs outward, so a turn about z is minus torsion. A section's
point lies xi toward the trailing edge and eta toward the suction side. The sections of an
Euler-Bernoulli beam have no rotary inertia in bending, but a point mass is on a rigid arm: the
slope along the chord moves it along the span, by -xi times that slope.

The other terms are those of section 4.3 of the bearingless-rotor paper.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import Span
from bladecli.numerics import Array, Pair, skew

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


POSITION, OUTWARD = -2, -1  # two columns after the motions: r itself, and a unit step along z
_SLOPE = np.zeros((3, 6))  # the change in the axis' tangent, for each of the six motions
_SLOPE[0, FLAP_SLOPE], _SLOPE[1, LAG_SLOPE] = -1.0, 1.0
_MOTIONS = np.s_[:, :POSITION, :POSITION]
_BY_DIRECTION = ([FLAP, FLAP_SLOPE], [LAG, LAG_SLOPE], [TORSION], [AXIAL])


def shaft_axes(cone: float) -> Array:
    """From the rotor's axes, whose x is the shaft, to those of a blade at this precone."""
    cos, sin = math.cos(cone), math.sin(cone)
    return np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])


def spin_cross(cone: float) -> Array:
    """W for a steady spin of unit speed. The precone is in radians."""
    return skew(shaft_axes(cone)[:, 0])


def first_order(of: PointProperties, operator: Array) -> Array:
    """The integral over the mass of d . operator d: (point, 8, 8).

    Rows and columns are the six motions, then `POSITION` and `OUTWARD`.
    """
    parts = _displacements(of)
    points = len(parts)
    weighted = _mass_moments(of) @ (operator @ parts).reshape(points, 4, -1)
    return np.asarray(parts.reshape(points, 12, 8).swapaxes(1, 2) @ weighted.reshape(points, 12, 8))


def second_order(of: PointProperties, gradient: Array) -> Array:
    """The stiffness from the work of A r, where A is `gradient`: (point, 6, 6).

    Twist draws a section's points toward the axis, and with the normal slope moves them along the
    span. Slope draws a point mass toward the axis. The shortening of the axis itself is
    `tension_stiffness`. The lateral force that grows with the radius, under precone or
    precession, is left out, as is the bending that it causes.
    """
    chord, normal = _section_axes(of)
    pull = chord @ gradient.T  # on a unit mass, per unit of xi
    form = np.zeros((len(chord), 6, 6))
    form[:, TORSION, TORSION] -= of.inertia_normal * (chord * pull).sum(axis=1)
    form[:, TORSION, TORSION] -= of.inertia_chord * (normal * (normal @ gradient.T)).sum(axis=1)
    outward = of.arm_inertia * pull[:, 2] - of.unbalance * of.radius * gradient[2, 2]
    form[:, TORSION] += 2 * outward[:, None] * (normal @ _SLOPE)
    form -= of.arm_inertia[:, None, None] * (chord @ _SLOPE)[:, :, None] * (pull @ _SLOPE)[:, None]
    return np.asarray((form + form.swapaxes(1, 2)) / 2)


def _displacements(of: PointProperties) -> Array:
    """d is the sum of four parts, times 1, xi, eta and a point mass's xi: (point, 4, 3, 8)."""
    chord, normal = _section_axes(of)
    parts = np.zeros((len(chord), 4, 3, 8))
    axis, by_xi, by_eta, by_arm = parts.swapaxes(0, 1)
    axis[:, 0, FLAP], axis[:, 1, LAG], axis[:, 2, AXIAL] = -1.0, 1.0, 1.0
    by_xi[..., TORSION], by_eta[..., TORSION] = -normal, chord
    by_arm[:, 2, :POSITION] = -chord @ _SLOPE
    axis[:, 2, POSITION], by_xi[..., POSITION], by_eta[..., POSITION] = of.radius, chord, normal
    axis[:, 2, OUTWARD] = 1.0
    return parts


def _mass_moments(of: PointProperties) -> Array:
    """The integrals over the mass of the products of those four factors: (point, 4, 4)."""
    zero = np.zeros_like(of.mass)
    moments = [
        [of.mass, -of.unbalance, zero, -of.arm_unbalance],
        [-of.unbalance, of.inertia_normal, zero, of.arm_inertia],
        [zero, zero, of.inertia_chord, zero],
        [-of.arm_unbalance, of.arm_inertia, zero, of.arm_inertia],
    ]
    return np.array(moments).transpose(2, 0, 1)


def _section_axes(of: PointProperties) -> Pair:
    """Toward the trailing edge, and toward the suction side: (point, 3)."""
    cos, sin, zero = np.cos(of.angle), np.sin(of.angle), np.zeros_like(of.angle)
    return np.array([sin, cos, zero]).T, np.array([-cos, sin, zero]).T


def elastic_stiffness(at: GaussPoints) -> Array:
    points, strains, dofs = at.strain.shape
    return integrate(at.of.length.repeat(strains), at.strain.reshape(points * strains, dofs))


def masses(at: GaussPoints) -> Array:
    """The mass in flap, lag, torsion and stretch, and then the terms that couple them."""
    section = first_order(at.of, np.eye(3))[_MOTIONS]
    motions = at.motions
    each = [sum(integrate(section[:, i, i], motions[i]) for i in rows) for rows in _BY_DIRECTION]
    matrices = np.array([*each, assemble(section * (1 - np.eye(6)), motions)])
    matrices[FLAP] += _rotary(at, at.of.inertia_flap, at.of.angle)
    matrices[LAG] += _rotary(at, at.of.inertia_lag, at.of.angle + np.pi / 2)
    return matrices


def tension_stiffness(at: GaussPoints, tension: Array) -> Array:
    bending = integrate(tension, at.flap.slope) + integrate(tension, at.lag.slope)
    return np.asarray(bending + integrate(tension * at.of.tension_arm, at.torsion.slope))


def rotation_stiffness(at: GaussPoints, gradient: Array) -> Array:
    """The stiffness in a field of acceleration A r, where A is `gradient`."""
    section = first_order(at.of, gradient)[_MOTIONS] + second_order(at.of, gradient)
    return assemble(section, at.motions) + tension_stiffness(at, -gradient[2, 2] * at.of.tension)


def centrifugal_stiffness(at: GaussPoints, cone: float) -> Array:
    """Per unit of speed squared: tension stiffens, and motion away from the shaft softens."""
    of, spin = at.of, spin_cross(cone)
    # What a point mass's own inertias leave for its second moment along the span.
    polar = of.inertia_chord + of.inertia_normal - of.arm_inertia
    spanwise = (of.inertia_flap + of.inertia_lag - polar) / 2
    own = integrate(math.cos(2 * cone) * np.maximum(spanwise, 0), at.flap.slope)
    return rotation_stiffness(at, spin @ spin) + own


def _rotary(at: GaussPoints, rotary_inertia: Array, angle: Array) -> Array | float:
    """Against the slope normal to a chord at this angle."""
    if not rotary_inertia.any():
        return 0.0
    slope = np.cos(angle)[:, None] * at.flap.slope + np.sin(angle)[:, None] * at.lag.slope
    return integrate(rotary_inertia, slope)
