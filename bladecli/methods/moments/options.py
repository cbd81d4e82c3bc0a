"""The `moments` block. Its load cases are read with the deck, since `preload` may name one."""

from typing import NamedTuple

from bladecli.formats.load_cases import LOAD_KEYS
from bladecli.formats.syntax import Entry
from bladecli.model import Deck, LoadCase, Rotor, limits
from bladecli.numerics import Array


class MomentsOptions(NamedTuple):
    large_slope: bool = True
    bending_axis: Array | None = None  # chord fraction by station, for the 1978 arithmetic


def read(entry: Entry, deck: Deck) -> MomentsOptions:
    entry.allow(*LOAD_KEYS, "load_cases", "large_slope", "bending_axis")
    _check_count(entry, deck.load_cases, deck)
    return MomentsOptions(entry["large_slope"].flag(True), deck.bending_axis)


def _check_count(entry: Entry, cases: tuple[LoadCase, ...], deck: Deck) -> None:
    rotor = deck.rotor
    count = sum(
        _speeds_and_pitches(case, rotor)
        * (len(case.flow or deck.flow) or 1)
        * (len(case.gravity) or 1)
        * (len(case.yaw_rates) or 1)
        for case in cases
    )
    if count > limits.CASES:
        message = (
            f"the loads, speeds, pitches and azimuths make {count} cases, and the limit is "
            f"{limits.CASES}. Use fewer."
        )
        raise entry.error(message)


def _speeds_and_pitches(case: LoadCase, rotor: Rotor) -> int:
    if rotor.schedule and not (case.rpm and case.pitch):
        return len(rotor.schedule) * (len(case.rpm or case.pitch) or 1)
    return len(case.rpm or rotor.rpm) * len(case.pitch or rotor.pitch)
