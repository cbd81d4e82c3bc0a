"""How the blade is mounted and turned, and the air it turns in."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

RAD_PER_SEC_PER_RPM = math.pi / 30


class Case(NamedTuple):
    """One speed and one pitch."""

    rpm: float
    pitch: float  # degrees, in the deck's own sense
    nose_up: float  # the same pitch in degrees nose-up, to be added to `Blade.twist`

    @property
    def speed(self) -> float:
        """In rad/s."""
        return self.rpm * RAD_PER_SEC_PER_RPM


class OperatingPoint(NamedTuple):
    """A case, and the air's speed along the shaft toward the suction side, if it is known."""

    case: Case
    flow: float | None = None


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
