"""The energy terms of a turning blade, after section 4.3 of the bearingless-rotor report.

Each gives the matrix of a quadratic form. Shear and the rotary inertia of bending are left out.
"""

from __future__ import annotations

import numpy as np

from bladecli.beam.slender.points import GaussPoints, both_ways, integrate
from bladecli.numerics.arrays import Array


def elastic_stiffness(at: GaussPoints) -> Array | float:
    points, strains, freedoms = at.strain.shape
    return integrate(at.of.length.repeat(strains), at.strain.reshape(points * strains, freedoms))


def flap_mass(at: GaussPoints) -> Array | float:
    return integrate(at.of.mass, at.flap.value) + _rotary(at, at.of.inertia_flap, at.of.angle)


def lag_mass(at: GaussPoints) -> Array | float:
    along_chord = at.of.angle + np.pi / 2
    return integrate(at.of.mass, at.lag.value) + _rotary(at, at.of.inertia_lag, along_chord)


def torsion_mass(at: GaussPoints) -> Array | float:
    return integrate(at.of.inertia_chord + at.of.inertia_normal, at.torsion.value)


def axial_mass(at: GaussPoints) -> Array | float:
    return integrate(at.of.mass, at.axial.value)


def offset_mass(at: GaussPoints) -> Array | float:
    """Torsion moves a centre of gravity that is off the axis along the chord's normal."""
    if not at.of.unbalance.any():
        return 0.0
    normal = _toward(at.of.angle, at.flap.value, at.lag.value)
    return both_ways(at.of.unbalance, normal, at.torsion.value)


def tension_stiffness(at: GaussPoints, tension: Array) -> Array | float:
    return (
        integrate(tension, at.flap.slope)
        + integrate(tension, at.lag.slope)
        + integrate(tension * at.of.tension_arm, at.torsion.slope)
    )


def centrifugal_stiffness(at: GaussPoints, cone: float) -> Array | float:
    """Per unit of speed squared: tension stiffens, and motion away from the shaft softens."""
    of, upright = at.of, np.cos(cone) ** 2
    outward = at.axial.value * np.cos(cone) - at.flap.value * np.sin(cone)
    propeller = (of.inertia_normal - of.inertia_chord) * np.cos(2 * of.angle)
    spanwise = (of.inertia_flap + of.inertia_lag - of.inertia_chord - of.inertia_normal) / 2
    return (
        tension_stiffness(at, upright * of.tension)
        - integrate(of.mass, at.lag.value)
        - integrate(of.mass, outward)
        + integrate(upright * propeller, at.torsion.value)
        + integrate(np.cos(2 * cone) * np.maximum(spanwise, 0), at.flap.slope)
        + _offset_stiffness(at, cone, outward)
    )


def _offset_stiffness(at: GaussPoints, cone: float, outward: Array) -> Array | float:
    of, torsion = at.of, at.torsion.value
    if not of.unbalance.any():
        return 0.0
    normal_slope = _toward(of.angle, at.flap.slope, at.lag.slope)
    return (
        both_ways(of.unbalance * of.radius * np.cos(cone) ** 2, normal_slope, torsion)
        - both_ways(of.unbalance * np.sin(of.angle), at.lag.value, torsion)
        + both_ways(of.unbalance * np.cos(of.angle) * np.sin(cone), outward, torsion)
    )


def _rotary(at: GaussPoints, inertia: Array, angle: Array) -> Array | float:
    if not inertia.any():
        return 0.0
    return integrate(inertia, _toward(angle, at.flap.slope, at.lag.slope))


def _toward(angle: Array, flap: Array, lag: Array) -> Array:
    """The component along the normal of a chord at this angle."""
    return np.asarray(np.cos(angle)[:, None] * flap + np.sin(angle)[:, None] * lag)
