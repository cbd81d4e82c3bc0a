"""A natural mode, as every method returns it."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from bladecli.numerics import Array
from .rotor import Case

DIRECTIONS = ("flap", "lag", "torsion", "axial")
DEFAULT_COUNT = 6  # of modes, where neither the deck nor an old program sets one


class Shape(NamedTuple):
    """Motion by radius: lengths, and torsion in radians, on one common scale."""

    radius: Array
    flap: Array
    lag: Array
    torsion: Array
    axial: Array


class Mode(NamedTuple):
    """A named mode. The largest motion in its own direction is 1, and positive at the tip."""

    direction: str
    number: int
    omega: float  # rad/s
    shares: tuple[float, ...]  # of the kinetic energy, in the order of DIRECTIONS
    shape: Shape
    path_shapes: tuple[Shape, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.direction} {self.number}"

    @property
    def hz(self) -> float:
        return self.omega / (2 * math.pi)


class ModalCase(NamedTuple):
    """The modes at one speed and pitch, in ascending frequency."""

    case: Case
    modes: tuple[Mode, ...]


class HasModes(Protocol):
    """Any method's result for one case."""

    @property
    def case(self) -> Case: ...
    @property
    def modes(self) -> Sequence[Mode]: ...
