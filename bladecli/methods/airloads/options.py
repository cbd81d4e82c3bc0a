"""The `airloads` block. The air data are under `aero`, since other methods use them too.

`rigid` is read with the deck, since it holds for their air loads as well.
"""

from typing import NamedTuple

from bladecli.formats.syntax import Entry
from bladecli.model import Deck


class AirloadsOptions(NamedTuple):
    span: bool = False  # whether text and CSV give the loads along the span in every case


def read(entry: Entry, deck: Deck) -> AirloadsOptions:
    for key in ("flow", "polar"):
        entry[key].refuse(f"this belongs under `aero`. Move it, or set aero.{key}.")
    return AirloadsOptions(entry.allow("span", "rigid")["span"].flag())
