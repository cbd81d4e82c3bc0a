"""How the blade is mounted and turned, the air that it turns in, and its static load cases.

Flap and lag are the axes of the coned blade.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array

RAD_PER_SEC_PER_RPM = math.pi / 30


class Case(NamedTuple):
    """One speed and one pitch."""

    rpm: float
    pitch: float  # degrees, in the deck's own sense
    nose_up: float  # the same pitch in degrees nose-up, to be added to `Blade.twist`

    def __str__(self) -> str:
        return f"{self.rpm:g} rpm, pitch {self.pitch:g}"

    @property
    def speed(self) -> float:
        """In rad/s."""
        return self.rpm * RAD_PER_SEC_PER_RPM


class OperatingPoint(NamedTuple):
    """A case, and the air's speed along the shaft toward the suction side, if it is known."""

    case: Case
    flow: float | None = None

    def __str__(self) -> str:
        return str(self.case) + ("" if self.flow is None else f", flow {self.flow:g}")


class Damping(NamedTuple):
    """Of the clamped blade at rest: fractions of critical by mode, of which the last repeats."""

    flap: tuple[float, ...] = (0.0,)
    lag: tuple[float, ...] = (0.0,)
    torsion: tuple[float, ...] = (0.0,)  # and stretch

    def of(self, direction: str, number: int) -> float:
        ratios: tuple[float, ...] = getattr(self, direction, self.torsion)
        return ratios[:number][-1]


@dataclass(frozen=True)
class Rotor:
    """The `rotor` block. Precone is in degrees toward the suction side; springs are per radian.

    With a `schedule`, its rows are the cases, and `rpm` and `pitch` list the values in them.
    """

    rpm: tuple[float, ...] = (0.0,)
    pitch: tuple[float, ...] = (0.0,)
    precone: float = 0.0
    blades: int | None = None
    twist_sense: str = "nose_up"  # or feather
    root: str = "cantilever"  # or hinged, teetering, free
    lag_hinge: bool = False
    flap_spring: float = 0.0
    lag_spring: float = 0.0  # without its hinge, a spring is a clamp that yields
    pitch_spring: float | None = None
    schedule: tuple[OperatingPoint, ...] = ()
    damping_ratio: Damping = Damping()  # noqa: RUF009 - it is immutable
    stiffness_damping: tuple[float, ...] = ()  # BeamDyn's mu: seconds, for each of the six strains
    flap_damper: tuple[float, ...] = ()  # moment per rad/s at the hinge: one, or one for each blade
    lag_damper: tuple[float, ...] = ()

    @property
    def sense(self) -> float:
        """Turns the deck's twist or pitch into a nose-up angle, and back."""
        return -1.0 if self.twist_sense == "feather" else 1.0

    @property
    def hinge_springs(self) -> tuple[float | None, float | None]:
        """The flap and lag springs at the root: None where it is clamped."""
        flap = self.flap_spring if self.root != "cantilever" or self.flap_spring else None
        return flap, self.lag_spring if self.lag_hinge or self.lag_spring else None

    def case(self, rpm: float, pitch: float) -> Case:
        return Case(rpm, pitch, self.sense * pitch)

    @property
    def cases(self) -> tuple[Case, ...]:
        """The schedule's rows, or else every pair of speed and pitch, speed varying fastest."""
        return tuple(case for run in self.by_pitch() for case in run)

    def by_pitch(self) -> tuple[tuple[Case, ...], ...]:
        """The cases in their order, as runs that have one pitch each."""
        if self.schedule:
            cases = (point.case for point in self.schedule)
            return tuple(tuple(run) for _, run in groupby(cases, lambda case: case.pitch))
        return tuple(tuple(self.case(rpm, pitch) for rpm in self.rpm) for pitch in self.pitch)

    def speeds_at(self, pitch: float) -> tuple[float, ...]:
        """The speeds in rpm that go with one of the pitches."""
        paired = (point.case.rpm for point in self.schedule if point.case.pitch == pitch)
        return tuple(dict.fromkeys(paired)) or self.rpm

    def at_flow(self, flow: float) -> OperatingPoint:
        """The schedule's point at a flow, between its rows."""
        flows, *rest = zip(*sorted((p.flow, *p.case[:2]) for p in self.schedule), strict=True)
        rpm, pitch = (float(f"{np.interp(flow, flows, values):.12g}") for values in rest)
        return OperatingPoint(self.case(rpm, pitch), flow)

    def between(self, ends: Sequence[OperatingPoint], fraction: float) -> OperatingPoint:
        """The point at this fraction of the way from one to another."""
        first, second = np.array([(*point.case[:2], point.flow or 0.0) for point in ends])
        rpm, pitch, flow = (float(f"{x:.7g}") for x in first + fraction * (second - first))
        return OperatingPoint(self.case(rpm, pitch), None if ends[0].flow is None else flow)

    def without_flow(self) -> Rotor:
        """The same speeds and pitches, in a vacuum."""
        return replace(self, schedule=tuple(OperatingPoint(point.case) for point in self.schedule))

    def following(self, schedule: tuple[OperatingPoint, ...]) -> Rotor:
        """The same rotor on this schedule."""
        rpm = tuple(dict.fromkeys(point.case.rpm for point in schedule))
        pitch = tuple(dict.fromkeys(point.case.pitch for point in schedule))
        return replace(self, rpm=rpm, pitch=pitch, schedule=schedule)


class Air(NamedTuple):
    """Mass per volume and the speed of sound, in the deck's consistent units."""

    density: float
    sound_speed: float
    viscosity: float = 0.0  # dynamic
    is_liquid: bool = False


class LineLoad(NamedTuple):
    """Force per length, linear between these radii and zero outside them."""

    radius: Array
    flap: Array
    lag: Array
    torque: Array | None = None  # per length, nose-up about the pitch axis


class PointLoad(NamedTuple):
    radius: float
    flap: float
    lag: float
    axial: float = 0.0  # outward
    torque: float = 0.0  # nose-up


class Gravity(NamedTuple):
    azimuth: float  # degrees in the sense of rotation, from the blade's highest position
    shaft_elevation: float  # degrees by which the shaft's suction-side end points upward


class Wind(NamedTuple):
    """A storm. A negative speed strikes the suction side.

    With a drag coefficient it meets the planform broadside. Without one it is level, and the
    polars give its loads.
    """

    speed: float
    drag_coefficient: float | None = None
    yaw: tuple[float, ...] = ()  # degrees by which the nacelle is turned to the left: a case each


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
    flow: tuple[float, ...] = ()  # along the shaft, toward the suction side: one case for each

    @property
    def has_given_loads(self) -> bool:
        """Whether it holds more than the spin and the air loads of a flow."""
        return bool(self.line or self.points or self.gravity or self.wind or self.yaw_rates)

    @property
    def has_torque(self) -> bool:
        on_line = self.line is not None and self.line.torque is not None
        return on_line or any(point.torque for point in self.points)


class Loading(NamedTuple):
    """One load case at one speed, pitch, azimuth and sense of yaw."""

    case: Case
    loads: LoadCase
    gravity: Gravity | None = None
    yaw_rate: float | None = None  # positive where its load is toward the suction side
    flow: float | None = None  # it brings the air loads of the deck's `aero`
    wind_yaw: float | None = None  # of a storm whose loads are those of the polars

    @property
    def in_air(self) -> bool:
        """Whether the polars load the blade."""
        return self.flow is not None or self.wind_yaw is not None

    @property
    def conditions(self) -> str:
        azimuth = f", azimuth {self.gravity.azimuth:g}" if self.gravity else ""
        yaw = f", yaw rate {self.yaw_rate:+g}" if self.yaw_rate else ""
        storm = "" if self.wind_yaw is None else f", wind yaw {self.wind_yaw:g}"
        return f"{OperatingPoint(self.case, self.flow)}{azimuth}{yaw}{storm}"

    def __str__(self) -> str:
        """The words that pick it out in a message."""
        which = f"load case '{self.loads.name}'" if self.loads.name else "the case"
        return f"{which} at {self.conditions}"
