"""Static load cases. Flap and lag are the axes of the coned blade."""

from typing import NamedTuple

from bladecli.model.rotor import Case
from bladecli.numerics import Array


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
