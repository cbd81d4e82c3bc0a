"""The units in which text and pictures give a rotor's totals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bladecli.methods.airloads.solver.result import AirCase
from bladecli.model.units import Units


class PrintedUnit(NamedTuple):
    name: str
    size: float  # in the deck's consistent units


def printed_units(cases: Sequence[AirCase], units: Units) -> tuple[PrintedUnit, ...]:
    """Those of force, moment and power. A horsepower is 6600 in lb/s."""
    if units.name == "ips":
        return PrintedUnit("lb", 1.0), PrintedUnit("lb in", 1.0), PrintedUnit("hp", 6600.0)
    largest = max(max(abs(found.power), abs(found.root_flap_moment)) for found in cases)
    prefix, size = ("k", 1e3) if largest >= 1e5 else ("", 1.0)
    return tuple(PrintedUnit(prefix + name, size) for name in ("N", "N m", "W"))
