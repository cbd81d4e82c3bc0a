"""The energy terms of a turning Euler-Bernoulli beam, each as the matrix of a quadratic form.

They are those of section 4.3 of the bearingless-rotor paper. The inertia terms come from
`inertia`, but for a point mass's own rotary inertia, which is added here.
"""

from __future__ import annotations

import math

import numpy as np

from bladecli.historic.slender import inertia
from bladecli.historic.slender.points import (
    AXIAL,
    FLAP,
    FLAP_SLOPE,
    LAG,
    LAG_SLOPE,
    TORSION,
    GaussPoints,
    assemble,
    integrate,
)
from bladecli.numerics.arrays import Array

_MOTIONS = np.s_[:, : inertia.POSITION, : inertia.POSITION]
_BY_DIRECTION = ([FLAP, FLAP_SLOPE], [LAG, LAG_SLOPE], [TORSION], [AXIAL])


def elastic_stiffness(at: GaussPoints) -> Array:
    points, strains, dofs = at.strain.shape
    return integrate(at.of.length.repeat(strains), at.strain.reshape(points * strains, dofs))


def masses(at: GaussPoints) -> Array:
    """The mass in flap, lag, torsion and stretch, and then the terms that couple them."""
    section = inertia.first_order(at.of, np.eye(3))[_MOTIONS]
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
    section = inertia.first_order(at.of, gradient)[_MOTIONS] + inertia.second_order(at.of, gradient)
    return assemble(section, at.motions) + tension_stiffness(at, -gradient[2, 2] * at.of.tension)


def centrifugal_stiffness(at: GaussPoints, cone: float) -> Array:
    """Per unit of speed squared: tension stiffens, and motion away from the shaft softens."""
    of, spin = at.of, inertia.spin_cross(cone)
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
