"""The `intmat` block."""

from __future__ import annotations

from typing import NamedTuple

MOST_DEGREE = 7
MOST_INTERVALS = 1000


class Measurement(NamedTuple):
    """One measured frequency. Modes are counted from 1 in ascending frequency."""

    rpm: float
    pitch: float
    mode: int
    hz: float


class IntmatOptions(NamedTuple):
    """With neither `intervals` nor `own_stations`, the stations are refined to convergence."""

    degree: int = 5
    intervals: int | None = None
    own_stations: bool = False  # the deck's stations, however they are spaced
    solver: str = "qr"  # or sweep
    print_matrix: bool = False
    study: str | None = None  # uniform or blade
    measured: tuple[Measurement, ...] = ()

    @property
    def refines(self) -> bool:
        return self.intervals is None and not self.own_stations
