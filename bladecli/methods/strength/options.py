"""The `strength` block: partial factors, section loads given directly, and sources of cycles."""

from collections.abc import Sequence
from typing import NamedTuple

from bladecli.formats.syntax import POSITIVE, Entry, Range
from bladecli.model import Deck
from .given import MOST_ITEMS, GivenLoads, read_given
from .histories import Recorded, Weibull
from .recordings import KEYS, Recording, recording

_KINDS = ("between", "revolving", "history")
_FORMS = (
    "give one of `{between: [CASE, CASE], count: N}`, `{revolving: CASE, hours: H}` and "
    "`{history: FILE, radius: R, axes: section}`."
)
_SLOPE, _MOST_SLOPES = Range(1, 50, "an S-N slope from 1 to 50"), 6
_SHAPE = Range(0.5, 10, "a Weibull shape from 0.5 to 10, where 2 is Rayleigh's")
_FACTOR = Range(1, 100, "a partial factor from 1 to 100; the safety factor is divided by it")


class Between(NamedTuple):
    """Cycles from one case to another."""

    name: str
    cases: tuple[str, str]
    cycles: float


class Revolving(NamedTuple):
    """Revolutions under a load case, with the weight and any yawing. One amount is None."""

    name: str
    cases: tuple[str]
    revolutions: float | None
    hours: float | None
    harmonics: bool  # whether the moments of `influence` are added


def read_cycles(
    entry: Entry, deck: Deck, given: Sequence[GivenLoads]
) -> tuple[Between | Revolving | Recording, ...]:
    items = entry.items()
    entry.place.limit(len(items), MOST_ITEMS, "items")
    cases = [case.name for case in deck.load_cases] or ["default"]
    found: list[Between | Revolving | Recording] = []
    for item in items:
        if not item.is_mapping or sum(bool(item[key]) for key in _KINDS) != 1:
            raise item.error(_FORMS)
        if item["between"]:
            found.append(_between(item, cases + [loads.name for loads in given]))
        elif item["revolving"]:
            found.append(_revolving(item, cases))
        else:
            item.allow("name", "count", "hours", *KEYS)
            found.append(recording(item, deck, *_amount(item)))
    names = [one.name for one in found]
    return tuple(
        one._replace(name=f"{one.name} ({number})") if (names + cases).count(one.name) > 1 else one
        for number, one in enumerate(found, 1)
    )


def _between(item: Entry, names: Sequence[str]) -> Between:
    item.allow("name", "between", "count")
    ends = item["between"].items()
    if len(ends) != 2:
        raise item["between"].error("give the names of two load cases, as in [run, parked].")
    first, second = (end.among(names, "load case") for end in ends)
    name = item["name"].text(f"{first} to {second}")
    return Between(name, (first, second), item["count"].number(POSITIVE))


def _amount(item: Entry) -> tuple[float | None, float | None]:
    """The count and the hours, of which there is one at most."""
    item.either("hours", "count")
    return item["count"].optional(), item["hours"].optional()


def _revolving(item: Entry, names: Sequence[str]) -> Revolving:
    item.allow("name", "revolving", "count", "hours", "harmonics")
    case, (count, hours) = item["revolving"].among(names, "load case"), _amount(item)
    if not (count or hours):
        raise item.error("say for how long: give `hours`, or the `count` of revolutions.")
    name = item["name"].text(f"{case}, revolving")
    return Revolving(name, (case,), count, hours, item["harmonics"].flag())


class PartialFactors(NamedTuple):
    load: float = 1.0
    material: float = 1.0  # on the strengths
    buckling: float = 1.0  # on the buckling load
    fatigue_load: float = 1.0
    fatigue: float = 1.0  # on the fatigue strength


class StrengthOptions(NamedTuple):
    partial_factors: PartialFactors = PartialFactors()
    loads: tuple[GivenLoads, ...] = ()
    fatigue: tuple[Between | Revolving | Recording | Recorded, ...] = ()
    years: float | None = None  # the time that the cycles stand for
    wind: Weibull | None = None  # shares the years among the histories
    slopes: tuple[float, ...] = (4.0, 10.0)  # of the equivalent loads, beside the materials' own


def read(entry: Entry, deck: Deck) -> StrengthOptions:
    entry.allow(*StrengthOptions._fields)
    loads = read_given(entry["loads"], deck)
    if entry["years"] and not entry["fatigue"]:
        raise entry["years"].error("this is the time that `fatigue` stands for. Give that too.")
    factors, years = _partial_factors(entry["partial_factors"]), entry["years"].optional()
    items, wind = read_cycles(entry["fatigue"], deck, loads), _wind(entry["wind"])
    unshared = (isinstance(one, Recording) and not (one.repeats or one.hours) for one in items)
    if not any(unshared):
        entry["wind"].refuse("this weights histories that have no `hours` or `count`. List some.")
    slopes = entry["slopes"].different(_SLOPE, _MOST_SLOPES) or StrengthOptions().slopes
    return StrengthOptions(factors, loads, items, years or (wind and 1.0), wind, slopes)


def _wind(entry: Entry) -> Weibull | None:
    if not entry:
        return None
    entry.allow(*Weibull._fields)
    return Weibull(entry["mean"].number(POSITIVE), entry["shape"].number(_SHAPE, 2.0))


def _partial_factors(entry: Entry) -> PartialFactors:
    """One that is left out is the load's or the material's, so that none is forgotten."""
    entry.allow(*PartialFactors._fields)
    load, material = (entry[key].number(_FACTOR, 1.0) for key in ("load", "material"))
    usual = PartialFactors(load, material, buckling=material, fatigue_load=load, fatigue=material)
    return PartialFactors(*(entry[k].number(_FACTOR, v) for k, v in usual._asdict().items()))
