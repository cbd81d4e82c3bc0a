"""The axes of the coned, pitched blade, and how they lie to the ground."""

import math

import numpy as np

from bladecli.model import Blade, Case, Gravity, Support
from bladecli.numerics import Array, about, snap

_X, _Y = np.eye(3)[:2]


def pitch_of(blade: Blade, case: Case) -> float:
    """In radians nose-up. Pitch does not enter a blade that is flap only."""
    return 0.0 if blade.ei_lag is None else math.radians(case.nose_up)


def ground_axes(azimuth: float, shaft_elevation: float, precone: float) -> Array:
    """Downwind, left and up, as columns in the coned blade's axes. The angles are in degrees."""
    turn, elevation, cone = np.radians([azimuth, shaft_elevation, precone])
    return snap(about(_Y, -cone) @ about(_X, -turn) @ about(_Y, elevation))


def gravity_direction(gravity: Gravity, precone: float) -> Array:
    """Straight down, in the coned blade's axes: flap, lag, and outward."""
    return np.asarray(0.0 - ground_axes(*gravity, precone)[:, 2])


def tower_clearance(support: Support, precone: float, tips: Array) -> float | None:
    """From the tip to the tower's wall as it passes; negative once it has struck.

    `tips` are its unloaded and its loaded position, in the coned blade's axes.
    """
    nacelle, outline = support.nacelle, support.tower.outline
    if nacelle.overhang is None or outline is None:
        return None
    along, *across = (tips @ ground_axes(0.0, 0.0, precone)).T
    lowest = np.column_stack([along + nacelle.overhang, 0 * along, -np.hypot(*across)])
    (unloaded, _, _), (downwind, _, height) = lowest @ about(_Y, math.radians(nacelle.tilt))
    wall = np.interp(height + nacelle.shaft_height, *outline) / 2
    return float(math.copysign(1.0, nacelle.overhang or unloaded) * downwind - wall)
