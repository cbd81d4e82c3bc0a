"""The `strength` block: partial factors, section loads given directly, and fatigue cycles."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.formats.syntax.entry import POSITIVE, Entry, Range
from bladecli.methods.strength.options.cycles import Between, Revolving, read_cycles
from bladecli.methods.strength.options.given import GivenLoads, read_given
from bladecli.methods.strength.options.histories import Recorded, Recording, read_recordings
from bladecli.model.deck import Deck

_FACTOR = Range(1, 100, "a partial factor from 1 to 100; the safety factor is divided by it")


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

    def with_histories(self, deck: Deck) -> StrengthOptions:
        """With each `Recording` read."""
        unread = [item for item in self.fatigue if isinstance(item, Recording)]
        found = iter(read_recordings(unread, deck, self.years))
        items = (next(found) if isinstance(item, Recording) else item for item in self.fatigue)
        return self._replace(fatigue=tuple(items))


def read(entry: Entry, deck: Deck) -> StrengthOptions:
    entry.allow(*StrengthOptions._fields)
    loads = read_given(entry["loads"], deck)
    if entry["years"] and not entry["fatigue"]:
        raise entry["years"].error("this is the time that `fatigue` stands for. Give that too.")
    return StrengthOptions(
        partial_factors=_partial_factors(entry["partial_factors"]),
        loads=loads,
        fatigue=read_cycles(entry["fatigue"], deck, loads),
        years=entry["years"].number(POSITIVE) if entry["years"] else None,
    )


def _partial_factors(entry: Entry) -> PartialFactors:
    """One that is left out is the load's or the material's, so that none is forgotten."""
    entry.allow(*PartialFactors._fields)
    load, material = (entry[key].number(_FACTOR, 1.0) for key in ("load", "material"))
    return PartialFactors(
        load=load,
        material=material,
        buckling=entry["buckling"].number(_FACTOR, material),
        fatigue_load=entry["fatigue_load"].number(_FACTOR, load),
        fatigue=entry["fatigue"].number(_FACTOR, material),
    )
