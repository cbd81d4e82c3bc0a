"""The cases that a deck asks for, and the forces of each at the points of the span."""

from __future__ import annotations

import math

import numpy as np

from bladecli.beam.span import Span
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver.result import Loading
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Gravity, LoadCase, Wind
from bladecli.numerics.arrays import Array, snap


def loadings(deck: Deck) -> list[Loading]:
    """Every load case at each of its pitches, speeds, azimuths and yaws, the last fastest."""
    rotor = deck.rotor
    return [
        Loading(rotor.case(rpm, pitch), loads, gravity, yaw_rate)
        for loads in deck.options(MomentsOptions).load_cases
        for pitch in loads.pitch or rotor.pitch
        for rpm in loads.rpm or rotor.rpm
        for gravity in loads.gravity or (None,)
        for yaw_rate in loads.yaw_rates or (None,)
    ]


def described(loading: Loading) -> str:
    """The words that pick out a case in a message."""
    azimuth = f", azimuth {loading.gravity.azimuth:g}" if loading.gravity else ""
    yaw = f", yaw rate {loading.yaw_rate:+g}" if loading.yaw_rate else ""
    case, name = loading.case, loading.loads.name
    return f"load case '{name}' at {case.rpm:g} rpm, pitch {case.pitch:g}{azimuth}{yaw}"


def load_radii(loads: LoadCase, blade: Blade) -> tuple[Array, Array]:
    """Where the load per length has its corners, and where the point loads act."""
    corners = loads.line.radius.clip(blade.root, blade.tip) if loads.line else np.zeros(0)
    return corners, np.array([point.radius for point in loads.points])


def applied(deck: Deck, blade: Blade, along: Span, loading: Loading) -> Array:
    """The forces from outside the blade: (point, 2), flap then lag."""
    grid, loads = along.grid, loading.loads
    per_length = np.zeros((len(grid.points), 2))
    if loads.line:
        for i, values in enumerate((loads.line.flap, loads.line.lag)):
            per_length[:, i] = np.interp(grid.points, loads.line.radius, values, left=0, right=0)
    if loads.wind:
        tip = blade.angle(loading.case.nose_up)[-1]
        normal = snap(np.array([math.cos(tip), math.sin(tip)]))
        per_length += wind_pressure(loads.wind, deck) * np.outer(_chord(deck, along), normal)
    radius, *forces = np.array(loads.points).reshape(-1, 3).T
    lumps = np.column_stack([grid.lump(radius, force) for force in forces])
    return np.asarray(per_length * grid.weights[:, None] + lumps)


def _chord(deck: Deck, along: Span) -> Array:
    """At the points. It is zero on a load path that has none."""
    own, radius = deck.blade, along.grid.points
    if along.at.chord is not None:
        return along.at.chord
    assert own.chord is not None  # the deck's reader refuses a wind without one
    return np.asarray(own.interpolate(own.chord, radius) * (radius >= own.root))


def wind_pressure(wind: Wind, deck: Deck) -> float:
    """The force on a unit of planform area."""
    return deck.air.density * wind.speed * abs(wind.speed) / 2 * wind.drag_coefficient


def gyroscopic(loading: Loading, precone: float) -> Array:
    """The greatest Coriolis force of yawing, per mass and radius: flap, lag, and outward.

    It lies along the shaft, and is twice the yaw rate times the speed of the section.
    """
    cone = math.radians(precone)
    along_shaft = 2 * (loading.yaw_rate or 0.0) * loading.case.speed * math.cos(cone)
    return np.asarray(along_shaft * np.array([math.cos(cone), 0.0, math.sin(cone)]))


def gravity_direction(gravity: Gravity, precone: float) -> Array:
    """Straight down, in the coned blade's axes: flap, lag, and outward."""
    azimuth, elevation, cone = np.radians([gravity.azimuth, gravity.shaft_elevation, precone])
    shaft = -math.sin(elevation)
    radial = -math.cos(elevation) * math.cos(azimuth)
    forward = math.cos(elevation) * math.sin(azimuth)
    flap = shaft * math.cos(cone) - radial * math.sin(cone)
    outward = shaft * math.sin(cone) + radial * math.cos(cone)
    return snap(np.array([flap, -forward, outward]))
