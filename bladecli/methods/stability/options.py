"""The `stability` block."""

from typing import NamedTuple

from bladecli.formats.syntax import Entry
from bladecli.model import Deck


class StabilityOptions(NamedTuple):
    aerodynamics: str = "unsteady"  # or steady, none


def read(entry: Entry, deck: Deck) -> StabilityOptions:
    entry.allow(*StabilityOptions._fields)
    return StabilityOptions(
        entry["aerodynamics"].choice("unsteady", "steady", "none", default="unsteady")
    )
