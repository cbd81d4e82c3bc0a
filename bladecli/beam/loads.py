"""A load case as forces at the Gauss points of either beam."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Gravity, LoadCase, Loading, Wind
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array, snap
from bladecli.numerics.quadrature import Grid

FLAP, LAG, AXIAL, TORQUE = range(4)  # the columns of `applied`


def described(loading: Loading) -> str:
    """The words that pick out a case in a message."""
    azimuth = f", azimuth {loading.gravity.azimuth:g}" if loading.gravity else ""
    yaw = f", yaw rate {loading.yaw_rate:+g}" if loading.yaw_rate else ""
    case, name = loading.case, loading.loads.name
    which = f"load case '{name}'" if name else "the case"
    return f"{which} at {case.rpm:g} rpm, pitch {case.pitch:g}{azimuth}{yaw}"


def load_radii(loads: LoadCase, blade: Blade) -> tuple[Array, Array]:
    """Where the load per length has its corners, and where the point loads act.

    A curved blade's tip is nearer than its straightened one, so a load beyond it moves to it.
    """
    corners = loads.line.radius if loads.line else np.zeros(0)
    points = np.array([point.radius for point in loads.points])
    return corners.clip(blade.root, blade.tip), points.clip(blade.root, blade.tip)


def applied(
    deck: Deck, blade: Blade, grid: Grid, loading: Loading, stretch: Array | float = 1.0
) -> Array:
    """The loads from outside the blade, with their Gauss weights: (point, 4).

    `stretch` is the axis' length per unit of radius. The air loads of `flow` are not among them.
    """
    loads, per_length = loading.loads, np.zeros((len(grid.points), 4))
    if line := loads.line:
        for i, values in ((FLAP, line.flap), (LAG, line.lag), (TORQUE, line.torque)):
            if values is not None:
                per_length[:, i] = np.interp(grid.points, line.radius, values, left=0, right=0)
    if loads.wind:
        tip = blade.angle(loading.case.nose_up)[-1]
        normal = snap(np.array([math.cos(tip), math.sin(tip)]))
        chord = blade.interpolate(blade.column("chord"), grid.points)
        per_length[:, :AXIAL] += wind_pressure(loads.wind, deck) * np.outer(chord, normal)
    sizes = np.reshape([(p.flap, p.lag, p.axial, p.torque) for p in loads.points], (-1, 4))
    lumps = np.column_stack([grid.lump(load_radii(loads, blade)[1], size) for size in sizes.T])
    return np.asarray(per_length * (grid.weights * stretch)[:, None] + lumps)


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


def preloaded(deck: Deck, cases: Iterable[Case]) -> list[Loading]:
    """The steady loads that each case of `modes` or `campbell` vibrates about."""
    loads = deck.preload or LoadCase(name="")
    return [Loading(case, loads, loads.gravity[0] if loads.gravity else None) for case in cases]
