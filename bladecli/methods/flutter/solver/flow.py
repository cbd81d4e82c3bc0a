"""The operating points of a flutter analysis: a uniform axial inflow, and a rotor speed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.model.deck import Deck
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Case
from bladecli.numerics.arrays import Array


class Flow(NamedTuple):
    """One operating point."""

    case: Case
    axial_speed: float
    tip_mach: float  # relative to the blade

    def speed_at(self, radius: Array) -> Array:
        """The speed of the air relative to the blade."""
        return np.asarray(np.hypot(self.axial_speed, self.case.speed * radius))

    def angle_at(self, radius: Array) -> Array:
        """Its direction, in degrees from the spin axis."""
        return np.asarray(np.degrees(np.arctan2(self.case.speed * radius, self.axial_speed)))


class Inflow(NamedTuple):
    """How the flow changes with speed at one pitch: its tip angle is fixed, or its axial speed."""

    deck: Deck
    options: FlutterOptions
    pitch: float
    tip_angle: float  # degrees from the spin axis

    def flows(self) -> list[Flow]:
        """At each tip Mach number, or else at each of the rotor's speeds: slowest first."""
        if self.options.tip_mach:
            return [self.at_mach(mach) for mach in self.options.tip_mach]
        return [self._at_rpm(rpm) for rpm in sorted(set(self.deck.rotor.speeds_at(self.pitch)))]

    def at_mach(self, tip_mach: float) -> Flow:
        relative, axial = tip_mach * self.deck.air.sound_speed, self.options.axial_speed
        if axial is None:
            axial = relative * math.sin(math.radians(90 - self.tip_angle))
        if axial > relative:
            raise self.deck.error(
                f"{self.options.key}.axial_speed",
                f"found {axial:g}, but at tip Mach {tip_mach:g} the whole relative speed is "
                f"{relative:.5g}. Lower it, or raise `tip_mach`.",
            )
        rpm = math.sqrt(relative**2 - axial**2) / self.deck.blade.tip / RAD_PER_SEC_PER_RPM
        return Flow(self.deck.rotor.case(rpm, self.pitch), axial, tip_mach)

    def _at_rpm(self, rpm: float) -> Flow:
        case, axial = self.deck.rotor.case(rpm, self.pitch), self.options.axial_speed
        tangential = case.speed * self.deck.blade.tip
        if axial is None and self.tip_angle <= 0:
            raise self.deck.error(
                f"{self.options.key}.tip_flow_angle",
                "a flow along the spin axis does not follow from a rotor speed. "
                "Give `tip_mach` or `axial_speed`.",
            )
        if axial is None:
            axial = tangential * math.tan(math.radians(90 - self.tip_angle))
        if not (axial or tangential):
            raise self.deck.error(
                f"{self.options.key}.tip_mach",
                "at 0 rpm no air flows past the blade. "
                "Give `tip_mach`, or rotor speeds above zero.",
            )
        return Flow(case, axial, math.hypot(axial, tangential) / self.deck.air.sound_speed)
