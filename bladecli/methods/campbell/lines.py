"""The per-rev lines, the whirls of the fixed frame, and each mode's margin from the lines."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.model import Case, Mode, OperatingPoint
from bladecli.numerics import snap


class Whirl(NamedTuple):
    """The frequencies in Hz at which a rigid hub sees one mode of three or more equal blades."""

    backward: float  # the blade's less the speed: a forward whirl, where that is negative
    collective: float
    forward: float


def whirl(case: Case, mode: Mode) -> Whirl:
    """By Coleman's multi-blade transformation."""
    return Whirl(abs(mode.hz - case.rpm / 60), mode.hz, mode.hz + case.rpm / 60)


class Margin(NamedTuple):
    """A mode at the operating speed, against the nearest per-rev line."""

    pitch: float
    mode: str
    hz: float
    per_rev: float
    nearest: float
    percent: float  # by which the frequency lies above that line
    flow: float | None = None
    whirl: str | None = None  # backward or forward, with which the mode's name then ends


class PerRevLines(NamedTuple):
    """Ascending multiples of the speed: for the blade's own frequencies, and for its whirls."""

    own: tuple[float, ...]
    of_whirls: tuple[float, ...] = ()

    def on_the_blade(self) -> dict[float, list[tuple[float, str | None]]]:
        """By the blade's frequency per rev, ascending: each line met there, and by which whirl."""
        every: list[tuple[float, float, str | None]] = [(n, n, None) for n in self.own]
        for n in self.of_whirls:
            every += [(1 + n, n, "backward"), (1 - n, n, "backward"), (n - 1, n, "forward")]
        found: dict[float, list[tuple[float, str | None]]] = {}
        for own, line, way in sorted(every, key=lambda each: round(each[0], 9)):
            if own > 0:
                found.setdefault(round(own, 9), []).append((line, way))
        return found

    @property
    def highest(self) -> float:
        """Any mode of the blade above this many per rev is further from every line."""
        return max(self.on_the_blade())

    def margins(self, mode: Mode, point: OperatingPoint) -> Iterator[Margin]:
        for way in (None, *("backward", "forward") * bool(self.of_whirls)):
            hz = getattr(whirl(point.case, mode), way or "collective")
            per_rev, name = 60 * hz / point.case.rpm, named(mode.name, way)
            nearest = min(self.of_whirls if way else self.own, key=lambda n: abs(per_rev / n - 1))
            percent = 100 * float(snap(np.array(per_rev / nearest - 1), 1.0, 1e-7))
            yield Margin(point.case.pitch, name, hz, per_rev, nearest, percent, point.flow, way)


def named(mode: str, way: str | None) -> str:
    return f"{mode} {way}" if way else mode
