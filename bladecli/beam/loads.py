"""A load case as forces at the Gauss points of either beam."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Gravity, LineLoad, LoadCase, Loading, Wind
from bladecli.model.rotor import Case, OperatingPoint, Rotor
from bladecli.numerics.arrays import Array, snap
from bladecli.numerics.quadrature import Grid

FLAP, LAG, AXIAL, TORQUE = range(4)  # the columns of `applied`
_UNLOADED = LoadCase(name="")


def described(loading: Loading) -> str:
    """The words that pick out a case in a message."""
    azimuth = f", azimuth {loading.gravity.azimuth:g}" if loading.gravity else ""
    yaw = f", yaw rate {loading.yaw_rate:+g}" if loading.yaw_rate else ""
    flow = "" if loading.flow is None else f", flow {loading.flow:g}"
    case, name = loading.case, loading.loads.name
    which = f"load case '{name}'" if name else "the case"
    return f"{which} at {case.rpm:g} rpm, pitch {case.pitch:g}{flow}{azimuth}{yaw}"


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
    loads = loading.loads
    spread = per_length(loads.line, grid) if loads.line else np.zeros((len(grid.points), 4))
    if loads.wind:
        tip = blade.angle(loading.case.nose_up)[-1]
        normal = snap(np.array([math.cos(tip), math.sin(tip)]))
        chord = blade.interpolate(blade.column("chord"), grid.points)
        spread[:, :AXIAL] += wind_pressure(loads.wind, deck) * np.outer(chord, normal)
    sizes = np.reshape([(p.flap, p.lag, p.axial, p.torque) for p in loads.points], (-1, 4))
    lumps = np.column_stack([grid.lump(load_radii(loads, blade)[1], size) for size in sizes.T])
    return np.asarray(spread * (grid.weights * stretch)[:, None] + lumps)


def per_length(line: LineLoad, grid: Grid) -> Array:
    """At the points, in the columns of `applied`."""
    values = np.zeros((len(grid.points), 4))
    for i, load in ((FLAP, line.flap), (LAG, line.lag), (TORQUE, line.torque)):
        if load is not None:
            values[:, i] = np.interp(grid.points, line.radius, load, left=0, right=0)
    return values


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


def operating_points(rotor: Rotor, loads: LoadCase) -> list[OperatingPoint]:
    """Where a load case acts: at its own speeds, pitches and flows, or else at the rotor's.

    On a schedule, a flow alone takes the speed and the pitch that the schedule has there.
    """
    rows = rotor.schedule
    if rows and not (loads.rpm or loads.pitch):
        if not loads.flow:
            return list(rows)
        if rows[0].flow is not None:
            return [OperatingPoint(_scheduled(rotor, flow), flow) for flow in loads.flow]
        cases = [row.case for row in rows]
    elif rows and not (loads.rpm and loads.pitch):
        pairs = (
            (rpm, pitch)
            for row in rows
            for pitch in loads.pitch or [row.case.pitch]
            for rpm in loads.rpm or [row.case.rpm]
        )
        cases = [rotor.case(*pair) for pair in dict.fromkeys(pairs)]
    else:
        pitches, speeds = loads.pitch or rotor.pitch, loads.rpm or rotor.rpm
        cases = [rotor.case(rpm, pitch) for pitch in pitches for rpm in speeds]
    return [OperatingPoint(case, flow) for case in cases for flow in loads.flow or (None,)]


def _scheduled(rotor: Rotor, flow: float) -> Case:
    flows, rpm, pitch = np.array(
        sorted((p.flow, p.case.rpm, p.case.pitch) for p in rotor.schedule)
    ).T
    return rotor.case(*(float(f"{np.interp(flow, flows, x):.12g}") for x in (rpm, pitch)))


def preloaded(deck: Deck, points: Iterable[OperatingPoint]) -> list[Loading]:
    """The steady loads that each case of `modes` or `campbell` vibrates about."""
    loads = deck.preload or _UNLOADED
    gravity, flow = (*loads.gravity, None)[0], (*loads.flow, None)[0]
    scheduled = deck.aero is not None  # without polars, the schedule's flow only labels its rows
    return [
        Loading(case, loads, gravity, flow=own if scheduled and own is not None else flow)
        for case, own in points
    ]


def rotor_points(rotor: Rotor) -> tuple[OperatingPoint, ...]:
    """The rotor's cases, with the schedule's flows."""
    return rotor.schedule or tuple(map(OperatingPoint, rotor.cases))


def unloaded_flow(deck: Deck, theory: str = "exact") -> tuple[str, ...]:
    """A warning, if the schedule has a flow that does not load the blade."""
    if all(point.flow is None for point in deck.rotor.schedule):
        return ()
    if deck.aero is None:
        return ("The schedule's flow brings no load, since the deck has no polars. Give `aero`.",)
    cure = "The slender beam leaves out the load of the schedule's flow. Use --theory exact."
    return (cure,) if theory == "slender" else ()
