"""The `aero` block, and the air data that another tool's file brings without one."""

from __future__ import annotations

from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.model.aero import Aero, AeroBlade
from bladecli.model.deck import Deck

SHAPE_KEYS = ("polar", "radius", "chord", "twist", "pitch_axis", "table")


def read_aero(top: Entry, deck: Deck, foreign: Source | None) -> Aero | None:
    entry = top["aero"].allow(*SHAPE_KEYS, "hub_radius", "flow")
    if not any(entry[key] for key in SHAPE_KEYS):
        return None
    from functools import partial

    from bladecli.formats.aero.planform import read_planform
    from bladecli.formats.aero.schedule import FLOW

    flow = tuple(entry["flow"].numbers(FLOW).tolist()) if entry["flow"] else ()
    return Aero(partial(_given, read_planform(entry, deck)), flow)


def _given(blade: AeroBlade) -> AeroBlade:
    return blade
