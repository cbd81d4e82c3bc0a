"""The `gyro` block, and the precession that it gives both models.

See Sisto and Chang, equations 1, 75 and 81. The `flutter` block has a reader of its own.
"""

import math
from typing import NamedTuple

import numpy as np

from bladecli.errors import quoted
from bladecli.formats.syntax import ANGLE, ANY, NOT_NEGATIVE, Entry, Range, numbers
from bladecli.model import Deck, limits
from bladecli.numerics import distinct

_MOST_PRECESSIONS = 100
_MOST_PRETWISTS = 200
_RATIO = Range(0, 1, "the precession rate over the spin speed, from 0 to 1")
_RATE = Range(0, 1e6, "a rate in rad/s, of zero or more")
_FREQUENCY = Range(0, 10, "the precession's frequency over the spin speed, from 0 to 10")
_SCAN = Range(0, 1e9, "speeds in rpm, above zero", open=True)
_CHART_A0 = Range(-10, 100, "values of a0 from -10 to 100")
_A0 = Range(0, 1e6, "a number above zero and below 1e6", open=True)
_PARAMETER = Range(-1000, 1000, "a number from -1000 to 1000")
_REVOLUTIONS = Range(0.1, 1000, "from 0.1 to 1000 revolutions")
_COEFFICIENTS = {"a0": _A0} | dict.fromkeys(("a1", "q1", "q2"), _PARAMETER)
_COEFFICIENTS |= {"q3": ANY, "q4": NOT_NEGATIVE, "F": ANY, "F1": ANY}


class ChartOptions(NamedTuple):
    """The grid of the stability chart, each axis ascending."""

    a0: tuple[float, ...]
    precession_ratio: tuple[float, ...]


class ResponseOptions(NamedTuple):
    """The single mode's motion in time."""

    a0: float | None = None  # None is the blade's own, at each speed
    start: tuple[float, float] = (0.0, 0.0)  # tip deflection, and its slope per radian of spin
    revolutions: float = 10.0


class Precession(NamedTuple):
    """One precession of the deck, which keeps either its rate or its ratio as the speed changes."""

    amount: float
    is_rate: bool

    @property
    def record(self) -> dict[str, float]:
        """Under its key in the deck."""
        return {"precession_rate" if self.is_rate else "precession_ratio": self.amount}

    def ratio(self, speed: float) -> float:
        """Epsilon: the precession rate over the spin speed, which is in rad/s and above zero."""
        return self.amount / speed if self.is_rate else self.amount

    def rate(self, speed: float) -> float:
        """In rad/s."""
        return self.amount if self.is_rate else self.amount * speed


class GyroOptions(NamedTuple):
    """At most one of `precession_ratio` and `precession_rate` holds values."""

    model: str = "beam"  # or single_mode
    precession_ratio: tuple[float, ...] = ()  # precession rate over spin speed
    precession_rate: tuple[float, ...] = ()  # rad/s
    precession_frequency_ratio: float = 0.0  # over spin speed; 0 is steady precession
    damping: float = 0.0  # c/omega: the decay of every free vibration per radian of spin
    scan_rpm: tuple[float, float] | None = None  # ascending, and above zero
    # The beam model alone:
    elements: int | None = None  # None is a converged mesh
    resonance_order: int = 4  # the highest power of the precession ratio that is followed
    pretwist: tuple[float, ...] = ()  # degrees from root to tip, each in place of the solid's own
    # The single mode alone:
    shape: str = "cosine"  # or shrouded
    coefficients: tuple[tuple[str, float], ...] = ()  # by name, in place of the blade's own
    coriolis_amplitudes: tuple[float, float] | None = None  # A and B of equation 41
    chart: ChartOptions | None = None
    response: ResponseOptions | None = None

    @property
    def precessions(self) -> tuple[Precession, ...]:
        """Each precession that the deck gives, in its order."""
        values = self.precession_rate or self.precession_ratio
        return tuple(Precession(value, bool(self.precession_rate)) for value in values)


def read(entry: Entry, deck: Deck) -> GyroOptions:
    entry.allow(*GyroOptions._fields, "flutter")
    if entry["precession_ratio"] and entry["precession_rate"]:
        message = "`precession_ratio` is given too. Keep one, or set the other to null."
        raise entry["precession_rate"].error(message)
    if deck.solid is None:
        entry["pretwist"].refuse("only a `solid` can be given other pretwists. Remove this key.")
    most_pretwists = min(_MOST_PRETWISTS, limits.CASES // len(deck.rotor.cases))
    given = entry["coefficients"].allow(*_COEFFICIENTS)
    options = GyroOptions(
        model=entry["model"].choice("beam", "single_mode", default="beam"),
        precession_ratio=entry["precession_ratio"].different(_RATIO, _MOST_PRECESSIONS),
        precession_rate=entry["precession_rate"].different(_RATE, _MOST_PRECESSIONS),
        precession_frequency_ratio=_frequency_ratio(entry["precession_frequency_ratio"]),
        damping=deck.damping,
        scan_rpm=_scan(entry["scan_rpm"]),
        elements=entry["elements"].integer(1, limits.EQUAL_ELEMENTS) if entry["elements"] else None,
        resonance_order=entry["resonance_order"].integer(1, 8, GyroOptions().resonance_order),
        pretwist=entry["pretwist"].different(ANGLE, most_pretwists),
        shape=entry["shape"].choice("cosine", "shrouded", default="cosine"),
        coefficients=tuple((n, given[n].number(r)) for n, r in _COEFFICIENTS.items() if given[n]),
        coriolis_amplitudes=_pair(entry["coriolis_amplitudes"], "[A, B]"),
        chart=_chart(entry["chart"]),
        response=_response(entry["response"]),
    )
    if options.scan_rpm and not options.precessions:
        message = "a scan needs a precession. Give `precession_ratio` or `precession_rate`."
        raise entry["scan_rpm"].error(message)
    return options


def _frequency_ratio(entry: Entry) -> float:
    """A number, or a fraction such as 1/3."""
    text = "" if entry.is_list or entry.is_mapping else entry.text("")
    above, stroke, below = text.partition("/")
    if not stroke:
        return entry.number(_FREQUENCY, 0.0)
    top, bottom = (numbers.number(part.strip(), entry.place) for part in (above, below))
    if bottom <= 0 or not 0 <= top / bottom <= _FREQUENCY.high:
        raise entry.error(f"found {quoted(text)}; give {_FREQUENCY.words}.")
    return top / bottom


def _pair(entry: Entry, words: str, within: Range = ANY) -> tuple[float, float] | None:
    if not entry:
        return None
    values = entry.numbers(within).tolist()
    if len(values) != 2:
        raise entry.error(f"this takes two numbers, and has {len(values)}. Give {words}.")
    return values[0], values[1]


def _scan(entry: Entry) -> tuple[float, float] | None:
    speeds = _pair(entry, "[lowest, highest]", _SCAN)
    if speeds and speeds[0] >= speeds[1]:
        raise entry.error(f"found {speeds[0]:g}, then {speeds[1]:g}. Give [lowest, highest].")
    return speeds


def _allow_or_flag(entry: Entry, *keys: str) -> Entry | None:
    """A block that may also be `true`, for its defaults, or `false`."""
    if entry.is_mapping:
        return entry.allow(*keys)
    return Entry(entry.node._replace(value={}), entry.key) if entry.flag() else None


def _chart(given: Entry) -> ChartOptions | None:
    entry = _allow_or_flag(given, *ChartOptions._fields)
    if entry is None:
        return None
    across, up = entry["a0"], entry["precession_ratio"]
    a0 = distinct(across.numbers(_CHART_A0)) if across else np.linspace(0, 1.5, 400)
    ratio = distinct(up.numbers(_RATIO)) if up else np.linspace(0, 0.5, 200)
    entry.place.limit(len(a0) * len(ratio), limits.CHART_POINTS, "points")
    return ChartOptions(tuple(a0.tolist()), tuple(ratio.tolist()))


def _response(given: Entry) -> ResponseOptions | None:
    entry, default = _allow_or_flag(given, *ResponseOptions._fields), ResponseOptions()
    if entry is None:
        return None
    return ResponseOptions(
        a0=entry["a0"].optional(_A0),
        start=_pair(entry["start"], "[deflection, slope per radian]") or default.start,
        revolutions=entry["revolutions"].number(_REVOLUTIONS, default.revolutions),
    )


LONGEST_PERIOD = 100  # revolutions: enough for any frequency ratio with two decimals
_SAME = 1e-6  # a frequency ratio this close to a fraction is that fraction


class Cycle(NamedTuple):
    """The precession swings `swings` times while the rotor turns `revolutions` times."""

    swings: int
    revolutions: int

    @property
    def frequency_ratio(self) -> float:
        return self.swings / self.revolutions

    @property
    def period(self) -> float:
        """Of the rotor's angular velocity in its own axes, in radians of spin."""
        both_odd = self.swings % 2 and self.revolutions % 2
        return math.pi * self.revolutions * (1 if both_odd else 2)


def common_cycle(deck: Deck, options: GyroOptions, longest: int) -> Cycle:
    """The shortest cycle of spin and precession together. Steady precession gives (0, 1)."""
    ratio = options.precession_frequency_ratio
    cycles = [Cycle(max(round(ratio * n), int(ratio > 0)), n) for n in range(1, longest + 1)]
    nearest = min(cycles, key=lambda cycle: abs(cycle.frequency_ratio - ratio))
    if abs(nearest.frequency_ratio - ratio) <= _SAME:
        return nearest
    raise deck.place("gyro.precession_frequency_ratio").error(
        f"at {ratio:.10g} the precession and the spin have no common period within {longest} "
        "revolutions, and Floquet analysis needs one. Give a simple fraction: the nearest is "
        f"{nearest.swings}/{nearest.revolutions}."
    )


def hill_cycle(deck: Deck, options: GyroOptions) -> Cycle:
    """The single mode's cycle. Hill's matrix grows with it and with the precession's frequency."""
    nu = options.precession_frequency_ratio
    if nu and options.coriolis_amplitudes:
        raise deck.place("gyro.coriolis_amplitudes").error(
            "the Coriolis tongues are for steady precession. "
            "Remove this, or set `precession_frequency_ratio: 0`."
        )
    return common_cycle(deck, options, int(LONGEST_PERIOD * min(2 / (1 + nu), 1)))
