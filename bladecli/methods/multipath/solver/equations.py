"""The twelve first-order equations of a turning beam: equations 21 to 32 of the report.

With six motions d and the six forces f that work on them, at a squared frequency `root`,

    d' = SLOPES d + compliance f
    f' = (stiffness - root * mass) d - SLOPES' f

Lag is toward the trailing edge: minus the report's v. Precone, `tension_radius`, the elastic
couplings and point masses are additions to the report's terms.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array

FLAP, LAG, TORSION, AXIAL, FLAP_SLOPE, LAG_SLOPE = range(6)
BENDING = slice(FLAP_SLOPE, LAG_SLOPE + 1)
SLOPES = np.zeros((6, 6))
SLOPES[FLAP, FLAP_SLOPE] = SLOPES[LAG, LAG_SLOPE] = 1.0


class Spin(NamedTuple):
    speed: float  # rad/s
    cone: float  # radians
    nose_up: float  # the pitch, in degrees


class Inertia(NamedTuple):
    """By radius: per length along a beam, or whole for point masses."""

    radius: Array
    angle: Array  # of the chord, nose-up in radians
    mass: Array
    unbalance: Array  # m e
    chord: Array  # m km1^2
    normal: Array  # m km2^2, about the elastic axis
    rotary_flap: Array
    rotary_lag: Array


def spread_inertia(at: Blade, nose_up: float) -> Inertia:
    unbalance, none = at.mass * at.cg_offset, np.zeros_like(at.mass)
    normal = at.inertia_normal + unbalance * at.cg_offset
    angle = at.angle(nose_up)
    return Inertia(at.radius, angle, at.mass, unbalance, at.inertia_chord, normal, none, none)


def point_inertia(blade: Blade, nose_up: float) -> Inertia:
    radius, mass, offset, chord, normal, flap, lag = np.reshape(blade.point_masses, (-1, 9)).T[:7]
    angle = blade.interpolate(blade.angle(nose_up), radius)
    return Inertia(radius, angle, mass, mass * offset, chord, normal + mass * offset**2, flap, lag)


def mass(of: Inertia) -> Array:
    """The terms in the frequency squared: (radius, 6, 6)."""
    c, s = np.cos(of.angle), np.sin(of.angle)
    return _symmetric(
        len(c),
        (FLAP, FLAP, of.mass),
        (LAG, LAG, of.mass),
        (AXIAL, AXIAL, of.mass),
        (TORSION, TORSION, of.chord + of.normal),
        (FLAP, TORSION, of.unbalance * c),
        (LAG, TORSION, of.unbalance * s),
        (FLAP_SLOPE, FLAP_SLOPE, of.rotary_flap * c * c + of.rotary_lag * s * s),
        (LAG_SLOPE, LAG_SLOPE, of.rotary_flap * s * s + of.rotary_lag * c * c),
        (FLAP_SLOPE, LAG_SLOPE, (of.rotary_flap - of.rotary_lag) * s * c),
    )


def stiffness(of: Inertia, spin: Spin, tension: Array | float = 0.0) -> Array:
    """The terms in the tension and the speed squared: (radius, 6, 6)."""
    c, s = np.cos(of.angle), np.sin(of.angle)
    upright, tilt = math.cos(spin.cone), math.sin(spin.cone)
    spanwise = np.maximum(of.rotary_flap + of.rotary_lag - of.chord - of.normal, 0) / 2
    matrix = spin.speed**2 * _symmetric(
        len(c),
        (LAG, LAG, -of.mass),
        (AXIAL, AXIAL, -of.mass * upright**2),
        (FLAP, FLAP, -of.mass * tilt**2),
        (FLAP, AXIAL, of.mass * upright * tilt),
        (TORSION, TORSION, (of.normal - of.chord) * (c * c - s * s) * upright**2),
        (LAG, TORSION, -of.unbalance * s),
        (FLAP, TORSION, -of.unbalance * c * tilt**2),
        (AXIAL, TORSION, of.unbalance * c * upright * tilt),
        (FLAP_SLOPE, TORSION, of.unbalance * of.radius * c * upright**2),
        (LAG_SLOPE, TORSION, of.unbalance * of.radius * s * upright**2),
        (FLAP_SLOPE, FLAP_SLOPE, spanwise * (upright**2 - tilt**2)),
    )
    matrix[:, FLAP_SLOPE, FLAP_SLOPE] += tension
    matrix[:, LAG_SLOPE, LAG_SLOPE] += tension
    return matrix


def compliance(at: Blade, nose_up: float, tension: Array) -> Array:
    """Strain per force: (radius, 6, 6). It is zero for a rigid motion."""
    matrix = np.zeros((len(at.radius), 6, 6))
    matrix[:, BENDING, BENDING] = at.flexibility(nose_up)
    if at.ea is not None:
        matrix[:, AXIAL, AXIAL] = 1 / at.ea
    if at.gj is None:
        return matrix
    angle = at.angle(nose_up)
    c, s = np.cos(angle), np.sin(angle)
    chordwise = at.coupling_lag * (at.ei_lag is not None)
    twisting = np.zeros((len(at.radius), 6))  # the strains of a unit rate of twist
    twisting[:, TORSION] = 1.0
    twisting[:, AXIAL] = -at.coupling_axial * (at.ea is not None)
    twisting[:, FLAP_SLOPE] = -at.coupling_flap * c + chordwise * s
    twisting[:, LAG_SLOPE] = -at.coupling_flap * s - chordwise * c
    per_torque = twisting / (at.gj + tension * at.tension_radius**2)[:, None]
    return np.asarray(matrix + twisting[:, :, None] * per_torque[:, None, :])


def rigid_motions(blade: Blade) -> Array:
    """Whether each of the six motions is one in which this beam does not deform."""
    lag = blade.ei_lag is None
    return np.array([False, lag, blade.gj is None, blade.ea is None, False, lag])


def mass_products(of: Inertia, weights: Array, motions: Array) -> Array:
    """The kinetic products (direction, mode, mode) of `motions`, which are (radius, 6, mode)."""

    def product(amount: Array, values: Array) -> Array:
        return np.asarray((values.T * (amount * weights)) @ values)

    amounts = (of.mass, of.mass, of.chord + of.normal, of.mass)
    products = np.array([product(amount, motions[:, i]) for i, amount in enumerate(amounts)])
    if of.rotary_flap.any() or of.rotary_lag.any():
        c, s = np.cos(of.angle)[:, None], np.sin(of.angle)[:, None]
        flap, lag = motions[:, FLAP_SLOPE], motions[:, LAG_SLOPE]
        products[FLAP] += product(of.rotary_flap, c * flap + s * lag)
        products[LAG] += product(of.rotary_lag, c * lag - s * flap)
    return products


def _symmetric(count: int, *entries: tuple[int, int, Array]) -> Array:
    matrix = np.zeros((count, 6, 6))
    for row, column, values in entries:
        matrix[:, row, column] = matrix[:, column, row] = values
    return matrix
