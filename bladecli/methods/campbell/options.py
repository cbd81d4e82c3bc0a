"""The `campbell` block: its per-rev lines, the fixed frame's whirls, and each mode's margin."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.formats.syntax import Entry, Range
from bladecli.model import Case, Deck, Mode, OperatingPoint, Rotor
from bladecli.numerics import snap

_ORDER = Range(0.01, 1e4, "a multiple of the rotor speed, from 0.01 to 10000")
_MOST_LINES = 200
_USUAL = tuple(map(float, range(1, 11)))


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


class CampbellOptions(NamedTuple):
    per_rev: tuple[float, ...] = ()
    frame: str = "rotating"  # or fixed, which adds the whirl frequencies that the hub sees

    def lines(self, rotor: Rotor) -> PerRevLines:
        """Equal blades drive the hub at multiples of their number, so those are the whirls' own."""
        passing = tuple(n * (rotor.blades or 1) for n in _USUAL[:3])
        return PerRevLines(
            self.per_rev or _USUAL, (self.per_rev or passing) * (self.frame == "fixed")
        )


def read(entry: Entry, deck: Deck) -> CampbellOptions:
    entry.allow("operating_rpm", *CampbellOptions._fields)  # the first is read with the deck
    frame = entry["frame"].choice("rotating", "fixed", default="rotating")
    if frame == "fixed" and (deck.rotor.blades or 0) < 3:
        raise entry["frame"].error(
            "whirl frequencies are those of three blades or more; with fewer, the hub sees no "
            "constant frequency. Give `rotor.blades`, or remove this."
        )
    return CampbellOptions(per_rev_lines(entry["per_rev"]), frame)


def per_rev_lines(entry: Entry) -> tuple[float, ...]:
    return tuple(sorted(entry.different(_ORDER, _MOST_LINES)))
