"""The twelve first-order equations of a turning beam: the bearingless-rotor paper's 21 to 32.

With six motions d and the six forces f that work on them, at a frequency omega,

    d' = SLOPES d + compliance f
    f' = (stiffness - omega^2 mass) d - SLOPES' f

Lag is toward the trailing edge: minus the paper's v. Precone, `tension_radius`, the elastic
couplings and point masses are additions to the paper's terms.

A point mass is on a rigid arm e, ahead of the axis. With c and s for the cosine and sine of the
chord's angle, the slope along the chord is a = c lag' - s flap', and the mass moves by

    flap + e c torsion,    lag + e s torsion,    axial + e a

and to second order by e a flap'/2, e a lag'/2 and -e torsion (c flap' + s lag'). Its terms follow
from its kinetic energy, and its potential, -m speed^2/2 times its squared distance from the shaft.
They are worked out here apart from the finite elements', so that each checks the other.
"""

import math
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade
from bladecli.numerics import Array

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
    arm_unbalance: Array  # m e, of point masses only
    arm_inertia: Array  # m e^2


def spread_inertia(at: Blade, nose_up: float) -> Inertia:
    unbalance, zero = at.mass * at.cg_offset, np.zeros_like(at.mass)
    spread = at.mass, unbalance, at.inertia_chord, at.inertia_normal + unbalance * at.cg_offset
    return Inertia(at.radius, at.angle(nose_up), *spread, zero, zero, zero, zero)


def point_inertia(blade: Blade, nose_up: float) -> Inertia:
    names = "radius mass cg_offset inertia_chord inertia_normal inertia_flap inertia_lag"
    rows = [attrgetter(*names.split())(body) for body in blade.point_masses]
    radius, m, e, chord, normal, flap, lag = np.reshape(rows, (-1, 7)).T
    angle = blade.interpolate(blade.angle(nose_up), radius)
    return Inertia(radius, angle, m, m * e, chord, normal + m * e**2, flap, lag, m * e, m * e**2)


def mass(of: Inertia) -> Array:
    """The terms in the frequency squared: (radius, 6, 6)."""
    c, s = np.cos(of.angle), np.sin(of.angle)
    along_chord = of.rotary_lag + of.arm_inertia
    return _symmetric(
        len(c),
        (FLAP, FLAP, of.mass),
        (LAG, LAG, of.mass),
        (AXIAL, AXIAL, of.mass),
        (TORSION, TORSION, of.chord + of.normal),
        (FLAP, TORSION, of.unbalance * c),
        (LAG, TORSION, of.unbalance * s),
        (FLAP_SLOPE, FLAP_SLOPE, of.rotary_flap * c * c + along_chord * s * s),
        (LAG_SLOPE, LAG_SLOPE, of.rotary_flap * s * s + along_chord * c * c),
        (FLAP_SLOPE, LAG_SLOPE, (of.rotary_flap - along_chord) * s * c),
        (AXIAL, FLAP_SLOPE, -of.arm_unbalance * s),
        (AXIAL, LAG_SLOPE, of.arm_unbalance * c),
    )


def stiffness(of: Inertia, spin: Spin, tension: Array | float = 0.0) -> Array:
    """The terms in the tension and the speed squared: (radius, 6, 6)."""
    c, s = np.cos(of.angle), np.sin(of.angle)
    upright, tilt = math.cos(spin.cone), math.sin(spin.cone)
    own_polar = of.chord + of.normal - of.arm_inertia
    spanwise = np.maximum(of.rotary_flap + of.rotary_lag - own_polar, 0) / 2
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
    if of.arm_inertia.any():
        matrix += spin.speed**2 * _arm_stiffness(of, upright, tilt)
    matrix[:, FLAP_SLOPE, FLAP_SLOPE] += tension
    matrix[:, LAG_SLOPE, LAG_SLOPE] += tension
    return matrix


def _arm_stiffness(of: Inertia, upright: float, tilt: float) -> Array:
    """What the slopes add to a point mass's potential, per unit of speed squared."""
    c, s = np.cos(of.angle), np.sin(of.angle)
    first, second = of.arm_unbalance, of.arm_inertia
    return _symmetric(
        len(c),
        (AXIAL, FLAP_SLOPE, first * s * upright**2),
        (AXIAL, LAG_SLOPE, -first * c * upright**2),
        (FLAP, FLAP_SLOPE, -first * s * upright * tilt),
        (FLAP, LAG_SLOPE, first * c * upright * tilt),
        (TORSION, FLAP_SLOPE, -2 * second * s * c * upright * tilt),
        (TORSION, LAG_SLOPE, second * (c * c - s * s) * upright * tilt),
        (FLAP_SLOPE, FLAP_SLOPE, -second * s * s * (upright**2 - tilt**2)),
        (LAG_SLOPE, LAG_SLOPE, second * c * c * tilt**2),
        (FLAP_SLOPE, LAG_SLOPE, second * s * c * (upright**2 - (1 + tilt**2) / 2)),
    )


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

    def product(inertia: Array, values: Array) -> Array:
        return np.asarray((values.T * (inertia * weights)) @ values)

    inertias = (of.mass, of.mass, of.chord + of.normal, of.mass)
    products = np.array([product(inertia, motions[:, i]) for i, inertia in enumerate(inertias)])
    if of.rotary_flap.any() or of.rotary_lag.any() or of.arm_inertia.any():
        c, s = np.cos(of.angle)[:, None], np.sin(of.angle)[:, None]
        flap, lag = motions[:, FLAP_SLOPE], motions[:, LAG_SLOPE]
        products[FLAP] += product(of.rotary_flap, c * flap + s * lag)
        products[LAG] += product(of.rotary_lag, c * lag - s * flap)
        products[:TORSION] += product(of.arm_inertia, s * flap), product(of.arm_inertia, c * lag)
    return products


def _symmetric(count: int, *entries: tuple[int, int, Array]) -> Array:
    matrix = np.zeros((count, 6, 6))
    for row, column, values in entries:
        matrix[:, row, column] = matrix[:, column, row] = values
    return matrix
