"""What `airloads` finds, with the coefficients as each kind of rotor defines them."""

from __future__ import annotations

import math
from typing import NamedTuple

from bladecli.model.aero import AeroBlade
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array


class TurbineCoefficients(NamedTuple):
    """On the wind's dynamic pressure and the disc's area. `cp` is of the power delivered."""

    tip_speed_ratio: float
    ct: float
    cp: float


class PropellerCoefficients(NamedTuple):
    """On the diameter and the revolutions per second."""

    advance_ratio: float
    ct: float
    cp: float
    efficiency: float | None  # where it is driven, and thrusts


class HoverCoefficients(NamedTuple):
    """On the tip speed and the disc's area. `cp` is the torque's coefficient too."""

    ct: float
    cp: float
    figure_of_merit: float | None


class AirCase(NamedTuple):
    """One operating point. The signs are those of `aero.bem`."""

    case: Case
    flow: float
    thrust: float
    torque: float
    root_flap_moment: float
    root_lag_moment: float
    flap_load: Array
    lag_load: Array
    pitching_moment: Array
    angle_of_attack: Array
    induction: Array
    tip_mach: float
    beyond_data: float
    stalled: float
    density: float
    tip_radius: float

    @property
    def power(self) -> float:
        return self.torque * self.case.speed + 0.0

    @property
    def turbine(self) -> TurbineCoefficients | None:
        force = 0.5 * self.density * self.flow**2 * math.pi * self.tip_radius**2
        if self.flow <= 0 or not force:
            return None
        ratio = self.case.speed * self.tip_radius / self.flow
        cp = 0.0 - self.power / (force * self.flow)
        return TurbineCoefficients(ratio, self.thrust / force, cp)

    @property
    def propeller(self) -> PropellerCoefficients | None:
        diameter = 2 * self.tip_radius
        speed = self.case.rpm / 60 * diameter
        force = self.density * (speed * diameter) ** 2
        if self.flow > 0 or not force:
            return None
        ratio, ct, cp = abs(self.flow) / speed, self.thrust / force, self.power / (force * speed)
        return PropellerCoefficients(ratio, ct, cp, ratio * ct / cp if cp > 0 and ct >= 0 else None)

    @property
    def hover(self) -> HoverCoefficients | None:
        speed = self.case.speed * self.tip_radius
        force = self.density * math.pi * (self.tip_radius * speed) ** 2
        if self.flow or not force:
            return None
        ct, cp = self.thrust / force, self.power / (force * speed)
        return HoverCoefficients(ct, cp, abs(ct) ** 1.5 / (math.sqrt(2) * cp) if cp > 0 else None)


class RefusedPoint(NamedTuple):
    case: Case
    flow: float
    reason: str


class AirloadsResult(NamedTuple):
    blade: AeroBlade
    radius: Array
    cases: tuple[AirCase, ...]
    refused: tuple[RefusedPoint, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
