"""Static load cases. Flap and lag are the axes of the coned blade."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.numerics.arrays import Array


class LineLoad(NamedTuple):
    """Force per length, linear between these radii and zero outside them."""

    radius: Array
    flap: Array
    lag: Array


class PointLoad(NamedTuple):
    radius: float
    flap: float
    lag: float


class Gravity(NamedTuple):
    azimuth: float  # degrees in the sense of rotation, from the blade's highest position
    shaft_elevation: float  # degrees by which the shaft's suction-side end points upward


class Wind(NamedTuple):
    """A storm that meets the planform broadside. A negative speed strikes the suction side."""

    speed: float
    drag_coefficient: float


class LoadCase(NamedTuple):
    """Loads that act together. Speeds or pitches of its own replace the rotor's."""

    name: str = "default"
    line: LineLoad | None = None
    points: tuple[PointLoad, ...] = ()
    gravity: tuple[Gravity, ...] = ()  # one case for each
    wind: Wind | None = None
    yaw_rates: tuple[float, ...] = ()  # rad/s: one rate with either sign, and a case for each
    rpm: tuple[float, ...] = ()
    pitch: tuple[float, ...] = ()
