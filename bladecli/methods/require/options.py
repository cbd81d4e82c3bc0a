"""The `require` block."""

import re
from typing import NamedTuple

from bladecli.formats.syntax import Entry, Range
from bladecli.model import DIRECTIONS, Deck, limits

_SIZE = Range(0, limits.MAGNITUDE, "a number above zero and below 1e30", open=True)
_PERCENT = Range(0, 100, "a percentage above 0 and below 100", open=True)
_ORDER = Range(0.01, 1e4, "a multiple of the rotor speed, from 0.01 to 10000")
_MOST_LINES = 200
_MODE_NAME = re.compile(rf"({'|'.join(DIRECTIONS)})[ _-]*([0-9]{{1,3}})")


class Limits(NamedTuple):
    """A value that equals its limit passes."""

    min: float | None = None
    max: float | None = None


class FrequencyLimits(NamedTuple):
    direction: str
    number: int
    hz: Limits

    @property
    def mode(self) -> str:
        return f"{self.direction} {self.number}"


class ResonanceLimit(NamedTuple):
    percent: float
    per_rev: tuple[float, ...]  # ascending; none stands for the lines of `campbell`


class RequireOptions(NamedTuple):
    """The defaults require nothing."""

    mass: Limits | None = None
    weight: Limits | None = None
    frequency: tuple[FrequencyLimits, ...] = ()
    resonance_margin: ResonanceLimit | None = None
    tip_deflection: Limits | None = None
    safety_factor: Limits | None = None
    stable: bool = False
    methods_agree: bool = False


def read(entry: Entry, deck: Deck) -> RequireOptions:
    entry.allow(*RequireOptions._fields)
    return RequireOptions(
        mass=_optional(entry["mass"], "max", "min"),
        weight=_optional(entry["weight"], "max", "min"),
        frequency=_frequencies(entry["frequency"]),
        resonance_margin=_resonance(entry["resonance_margin"]),
        tip_deflection=_optional(entry["tip_deflection"], "max"),
        safety_factor=_optional(entry["safety_factor"], "min"),
        stable=entry["stable"].flag(),
        methods_agree=entry["methods_agree"].flag(),
    )


def _optional(entry: Entry, *keys: str) -> Limits | None:
    return _limits(entry, *keys) if entry else None


def _limits(entry: Entry, *keys: str) -> Limits:
    """`keys` are the limits that make sense, the usual one first."""
    if not entry.is_mapping or not any(entry.allow(*keys)[key] for key in keys):
        raise entry.error(f"this needs a named limit. Write it as {{{keys[0]}: NUMBER}}.")
    low, high = (entry[key].number(_SIZE) if entry[key] else None for key in Limits._fields)
    if low is not None and high is not None and low > high:
        raise entry.error(f"min is {low:g} and max is {high:g}, so nothing can pass. Swap them.")
    return Limits(low, high)


def _frequencies(entry: Entry) -> tuple[FrequencyLimits, ...]:
    found: dict[str, FrequencyLimits] = {}
    for name, given in entry.named().items():
        if not given and not given.node.blank:  # removed, by null
            continue
        match = _MODE_NAME.fullmatch(name.strip().lower())
        if not match or not 1 <= int(match[2]) <= limits.MODES:
            raise given.error(
                f"this is no mode's name. Give one of {', '.join(DIRECTIONS)} and a number from 1 "
                f"to {limits.MODES}, as in `flap 1: {{min: 9}}`."
            )
        own = FrequencyLimits(match[1], int(match[2]), _limits(given, "min", "max"))
        if own.mode in found:
            raise given.error(f"{own.mode} is named twice. Give both its limits in one place.")
        found[own.mode] = own
    if entry and not entry.named():
        raise entry.error("this names no mode. Give one, as in `flap 1: {min: 9}`.")
    return tuple(found.values())


def _resonance(entry: Entry) -> ResonanceLimit | None:
    if not entry:
        return None
    if not entry.is_mapping:
        raise entry.error("this needs a named limit. Write it as {min: 10, per_rev: [1, 2, 3]}.")
    entry.allow("min", "per_rev")
    lines = sorted(set(entry["per_rev"].numbers(_ORDER).tolist())) if entry["per_rev"] else []
    if len(lines) > _MOST_LINES:
        raise entry["per_rev"].error(f"found {len(lines)} lines; give {_MOST_LINES} at most.")
    return ResonanceLimit(entry["min"].number(_PERCENT), tuple(lines))
