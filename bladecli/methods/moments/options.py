"""The `moments` block. Its load cases are read with the deck, since `preload` may name one."""

import math
from typing import NamedTuple

from bladecli.formats.load_cases import LOAD_KEYS
from bladecli.formats.syntax import Entry
from bladecli.model import Deck, LoadCase, Rotor, limits


class MomentsOptions(NamedTuple):
    large_slope: bool = True


def read(entry: Entry, deck: Deck) -> MomentsOptions:
    entry.allow(*LOAD_KEYS, "load_cases", "large_slope", "bending_axis")
    count = sum(
        _speeds_and_pitches(case, deck.rotor)
        * math.prod(len(x) or 1 for x in (case.flow or deck.flow, case.gravity, case.yaw_rates))
        * max(len(case.wind.yaw) if case.wind else 1, 1)
        for case in deck.load_cases
    )
    entry.place.limit(count, limits.CASES, "cases of loads, speeds, pitches and azimuths")
    return MomentsOptions(entry["large_slope"].flag(True))


def _speeds_and_pitches(case: LoadCase, rotor: Rotor) -> int:
    if rotor.schedule and not (case.rpm and case.pitch):
        return len(rotor.schedule) * (len(case.rpm or case.pitch) or 1)
    return len(case.rpm or rotor.rpm) * len(case.pitch or rotor.pitch)
