"""The `require` block."""

import re
from typing import Any, NamedTuple

from bladecli.formats.syntax import ANGLE, ANY, NOT_NEGATIVE, Entry, Range
from bladecli.methods.campbell.options import per_rev_lines
from bladecli.model import DIRECTIONS, Deck, limits

_SIZE = Range(0, limits.MAGNITUDE, "a number above zero and below 1e30", open=True)
_PERCENT = Range(0, 100, "a percentage above 0 and below 100", open=True)
_FORMS: dict[str, tuple[Any, ...]] = {  # each one's range, and its limits
    "mass": (_SIZE, "max", "min"),
    "weight": (_SIZE, "max", "min"),
    "tip_deflection": (_SIZE, "max"),
    "tip_twist": (ANGLE, "max", "min"),
    "tower_clearance": (NOT_NEGATIVE, "min"),
    "thrust": (ANY, "max", "min"),
    "power": (ANY, "min", "max"),
    "safety_factor": (_SIZE, "min"),
    "damping_ratio": (Range(-0.5, 0.5, "a fraction of critical up to 0.5: for 1 %, 0.01"), "min"),
}
QUANTITIES = (*_FORMS, "resonance_margin")  # and each mode's frequency
_TINY = 1e-30
_MODE_NAME = re.compile(rf"({'|'.join(DIRECTIONS)})[ _-]*([0-9]{{1,3}})")


class Limits(NamedTuple):
    """A value that equals its limit passes."""

    min: float | None = None
    max: float | None = None

    @property
    def are_signed(self) -> bool:
        """Whether one is not above zero, and so cannot be meant for a size."""
        return any(limit is not None and limit <= 0 for limit in self)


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
    tip_twist: Limits | None = None
    tower_clearance: Limits | None = None
    thrust: Limits | None = None
    power: Limits | None = None
    safety_factor: Limits | None = None
    stable: bool = False
    damping_ratio: Limits | None = None
    methods_agree: bool = False


def read(entry: Entry, deck: Deck) -> RequireOptions:
    entry.allow(*RequireOptions._fields)
    plain: dict[str, Any] = {n: _limits(entry[n], *form) for n, form in _FORMS.items() if entry[n]}
    return RequireOptions(
        **plain,
        frequency=_frequencies(entry["frequency"]),
        resonance_margin=_resonance(entry["resonance_margin"]),
        stable=entry["stable"].flag(),
        methods_agree=entry["methods_agree"].flag(),
    )


def _limits(entry: Entry, within: Range, *keys: str) -> Limits:
    """`keys` are the limits that make sense, the usual one first."""
    if not entry.is_mapping or not any(entry.allow(*keys)[key] for key in keys):
        raise entry.error(f"this needs a named limit. Write it as {{{keys[0]}: NUMBER}}.")
    low, high = (entry[key].optional(within) for key in Limits._fields)
    if low is not None and high is not None and low > high:
        raise entry.error(f"min is {low:g} and max is {high:g}, so nothing can pass. Swap them.")
    return Limits(low, high)


def named_mode(name: str) -> tuple[str, int] | None:
    """Its direction and its number."""
    match = _MODE_NAME.fullmatch(name.strip().lower())
    return (match[1], int(match[2])) if match and 1 <= int(match[2]) <= limits.MODES else None


def measuring(asked: RequireOptions, name: str, sense: int) -> RequireOptions:
    """With this requirement, if it lacks it: for the greatest value, or with -1 for the least."""
    token = Limits(max=_TINY) if sense > 0 else Limits(min=_TINY)
    if mode := named_mode(name.removeprefix("frequency")):
        is_asked = any(own[:2] == mode for own in asked.frequency)
        more = (*asked.frequency, FrequencyLimits(*mode, token))
        return asked if is_asked else asked._replace(frequency=more)
    own: dict[str, Any] = {name: ResonanceLimit(_TINY, ()) if name == "resonance_margin" else token}
    return asked if getattr(asked, name) else asked._replace(**own)


def _frequencies(entry: Entry) -> tuple[FrequencyLimits, ...]:
    found: dict[str, FrequencyLimits] = {}
    for name, given in entry.named().items():
        if not given and not given.node.blank:  # removed, by null
            continue
        if not (mode := named_mode(name)):
            raise given.error(
                f"this is no mode's name. Give one of {', '.join(DIRECTIONS)} and a number from 1 "
                f"to {limits.MODES}, as in `flap 1: {{min: 9}}`."
            )
        own = FrequencyLimits(*mode, _limits(given, _SIZE, "min", "max"))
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
    return ResonanceLimit(entry["min"].number(_PERCENT), per_rev_lines(entry["per_rev"]))
