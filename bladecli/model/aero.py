"""The blade as the air meets it: its planform, and the polars of its sections."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from bladecli.numerics import Array
from .rotor import Air, Rotor


class Polar(NamedTuple):
    """An airfoil's coefficients by rising angle of attack, in degrees."""

    name: str
    alpha: Array
    cl: Array
    cd: Array
    cm: Array | None = None  # nose-up, about the quarter chord
    reynolds: float = 0.0  # where it is known
    higher: "tuple[Polar, ...]" = ()  # the same airfoil at further, rising Reynolds numbers

    @property
    def tables(self) -> "tuple[Polar, ...]":
        return (self, *self.higher)


class AeroBlade(NamedTuple):
    """Arrays are by `radius`, which rises strictly, and are linear between stations."""

    radius: Array
    chord: Array
    twist: Array  # degrees, always nose-up
    ahead: Array  # the quarter chord, along the chord from the blade's reference axis
    above: Array  # and across it, toward the suction side
    polar_radius: Array
    polar_blend: Array  # by `polar_radius`: 2.25 is a quarter from the third polar to the fourth
    polars: tuple[Polar, ...]
    hub_radius: float  # for the hub loss
    air: Air  # the deck's, or else that of the file that the blade came from
    axis: Array  # (point, 3): the prebend, sweep and rising radius of the axis that meets the air
    axis_note: str  # how `ahead` was found, for a report that uses it
    unswept: bool = False  # AeroDyn's BEM_Mod 1: a turning section meets the air as if not swept
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def tip(self) -> float:
        return float(self.radius[-1])


class Aero:
    """A deck's air data. An imported file's are read when first asked for, and may then fail."""

    def __init__(self, blade: AeroBlade | Callable[[], AeroBlade]) -> None:
        self._blade = blade

    @cached_property
    def blade(self) -> AeroBlade:
        return self._blade() if callable(self._blade) else self._blade


class AirReading(NamedTuple):
    """In SI, by `span`, the distance from the root along the pitch axis."""

    origin: str  # as it follows "The air data are from"
    span: Array
    chord: Array
    twist: Array  # degrees nose-up
    centre: Array  # the aerodynamic centre, (2, station): as the offsets of `AeroBlade`
    centre_from_pitch_axis: bool  # if so, it is (flap, lag) at zero pitch, with prebend and sweep
    prebend: Array
    sweep: Array
    polar_span: Array
    polar_blend: Array
    polars: tuple[Polar, ...]
    hub: float | None = None  # where the file gives it
    rotor: Rotor = Rotor(twist_sense="feather")
    title: str = ""
    density: float | None = None
    sound_speed: float | None = None
    viscosity: float | None = None  # dynamic
    unswept: bool = False
    notes: tuple[str, ...] = ()
