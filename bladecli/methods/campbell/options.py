"""The `campbell` block."""

from typing import NamedTuple

from bladecli.formats.syntax import Entry, Range
from bladecli.model import Deck, Rotor
from .lines import PerRevLines

_ORDER = Range(0.01, 1e4, "a multiple of the rotor speed, from 0.01 to 10000")
_MOST_LINES = 200
_USUAL = tuple(map(float, range(1, 11)))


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
