"""The operating points that a diagram runs through: a range of speed, or the rotor's schedule."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from bladecli.beam.naming import Motions
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Case, OperatingPoint, Rotor
from bladecli.numerics.arrays import Array


class Route(NamedTuple):
    """Speed, pitch and flow, each linear in a position between these knots."""

    rotor: Rotor
    knots: Array
    rpm: Array
    pitch: Array
    flow: Array | None = None

    def speeds(self, positions: Array) -> Array:
        """In rad/s."""
        return np.asarray(self._rpm(positions) * RAD_PER_SEC_PER_RPM)

    def cases(self, positions: Array) -> list[Case]:
        pitch = np.interp(positions, self.knots, self.pitch)
        return list(map(self.rotor.case, self._rpm(positions).tolist(), pitch.tolist()))

    def _rpm(self, positions: Array) -> Array:
        return np.interp(positions, self.knots, self.rpm) if self.rotor.schedule else positions

    def point(self, position: float) -> OperatingPoint:
        flow = None if self.flow is None else float(np.interp(position, self.knots, self.flow))
        return OperatingPoint(self.cases(np.array([position]))[0], flow)


def speed_range(rotor: Rotor, low: float, high: float, pitch: float) -> Route:
    """A position on it is the speed in rpm."""
    rpm = np.array([low, high])
    return Route(rotor, knots=rpm, rpm=rpm, pitch=np.full(2, pitch))


def along_schedule(rotor: Rotor) -> Route:
    """A position on it counts the rows from 0."""
    rpm, pitch = np.array([(row.case.rpm, row.case.pitch) for row in rotor.schedule]).T
    flow = None if rotor.schedule[0].flow is None else np.array([r.flow for r in rotor.schedule])
    return Route(rotor, np.arange(len(rpm), dtype=float), rpm, pitch, flow)


class BasisModes(NamedTuple):
    """The lowest modes at some positions.

    `describe` takes indices of positions and of modes, as pairs. It gives those modes' kinetic
    energies, (direction, pair), and their motions.
    """

    omega: Array  # (position, mode), ascending
    vectors: Array  # (position, degree of freedom, mode)
    describe: Callable[[Array, Array], tuple[Array, list[Motions]]]


class Spectrum(Protocol):
    """The modes anywhere on a route."""

    count: int  # of modes
    size: int  # the numbers in one mode's vector
    error: float  # the largest estimate of any solve so far
    weight: Array | None  # of the vectors in the modal assurance criterion
    warnings: list[str]

    def __call__(self, positions: Array) -> BasisModes: ...
