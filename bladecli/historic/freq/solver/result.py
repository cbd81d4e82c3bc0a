"""What `freq` finds, by the correct method or by the 1978 arithmetic."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.model.mode import Mode
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array


class Printed(NamedTuple):
    """A mode's shape on FREQ's scale: u is lag and v is flap."""

    u: Array
    v: Array
    searched: bool = False  # found by the 1978 search over sines, and given at mid-segments


class FreqCase(NamedTuple):
    case: Case
    modes: tuple[Mode, ...]
    printed: tuple[Printed, ...]  # one for each mode, at the radii of its shape
    stiffness: Array  # (station, 2, 2) in the rotor's axes, flap then lag


class FreqResult(NamedTuple):
    mass: float
    radius: Array  # of the stations
    line_mass: Array  # by station
    cases: tuple[FreqCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    original: bool = False  # found by the 1978 arithmetic
