"""What `campbell` finds."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.model.mode import ModalCase, Mode
from bladecli.model.rotor import Case, OperatingPoint


class Crossing(NamedTuple):
    pitch: float
    mode: str
    per_rev: float
    rpm: float
    flow: float | None = None  # on a schedule that has one

    @property
    def hz(self) -> float:
        return self.per_rev * self.rpm / 60


class Margin(NamedTuple):
    """A mode at the operating speed, against the nearest per-rev line."""

    pitch: float
    mode: str
    hz: float
    per_rev: float
    nearest: float
    percent: float  # by which the frequency lies above that line
    flow: float | None = None


class Whirl(NamedTuple):
    """The frequencies in Hz at which a rigid hub sees one mode of three or more equal blades."""

    backward: float  # the blade's less the speed: a forward whirl, where that is negative
    collective: float
    forward: float


def whirl(case: Case, mode: Mode) -> Whirl:
    """By Coleman's multi-blade transformation."""
    return Whirl(abs(mode.hz - case.rpm / 60), mode.hz, mode.hz + case.rpm / 60)


class CampbellResult(NamedTuple):
    mass: float
    cases: tuple[ModalCase, ...]
    between: tuple[ModalCase, ...]  # further speeds within a coarse sweep, to draw it smoothly
    crossings: tuple[Crossing, ...]
    margins: tuple[Margin, ...]
    operating_rpm: float | None
    per_rev: tuple[float, ...]
    error: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str = "slender"
    frame: str = "rotating"  # or fixed: the reports add each mode's `whirl`
    schedule: tuple[OperatingPoint, ...] = ()  # one for each of `cases`, if they follow one
