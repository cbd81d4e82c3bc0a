"""The list under `strength.fatigue`. Each item is one source of cycles, and their damage adds."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.formats.histories import openfast
from bladecli.formats.histories.columns import MOST_BYTES, MOST_ROWS, History, stacked
from bladecli.formats.histories.table import read_table
from bladecli.formats.syntax.entry import POSITIVE, Entry
from bladecli.formats.syntax.source import Source, beside, read_source
from bladecli.formats.syntax.spelling import unknown
from bladecli.methods.strength.options.given import (
    MOST_ITEMS,
    Axes,
    GivenLoads,
    absent_loads,
    on_blade,
    read_axes,
)
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array

_FORMS = (
    "give one of `{between: [CASE, CASE], count: N}`, `{revolving: CASE, hours: H}` and "
    "`{history: FILE, radius: R, axes: section}`."
)
_HISTORY_KEYS = ("radius", "axes", "about", "pitch", "blade", "gauge", "start")
_MOST_ROWS_IN_ALL = 2 * MOST_ROWS


class Between(NamedTuple):
    """Cycles from one case to another."""

    name: str
    cases: tuple[str, str]
    cycles: float


class Revolving(NamedTuple):
    """Revolutions under a load case, with the weight and any yawing. One amount is None."""

    name: str
    case: str
    revolutions: float | None
    hours: float | None
    harmonics: bool  # whether the moments of `influence` are added


class Recorded(NamedTuple):
    """A history of the loads at one radius."""

    name: str
    radius: float
    loads: Array  # (instant, 6), ordered and signed as in `model.matrices`
    axes: Axes
    times: float
    absent: tuple[str, ...]  # the loads that are taken as zero
    channels: str  # of OpenFAST
    hours: float | None = None  # that it stands for, where `times` comes of them
    steps: Array | None = None  # in seconds, between its rows


def read_cycles(
    entry: Entry, deck: Deck, given: Sequence[GivenLoads]
) -> tuple[Between | Revolving | Recorded, ...]:
    items = entry.items()
    if len(items) > MOST_ITEMS:
        raise entry.error(f"{len(items)} items exceed the limit of {MOST_ITEMS}. Merge some.")
    cases = [case.name for case in deck.load_cases] or ["default"]
    found: list[Between | Revolving | Recorded] = []
    for item in items:
        forms = [
            key for key in ("between", "revolving", "history") if item.is_mapping and item[key]
        ]
        if len(forms) != 1:
            raise item.error(_FORMS)
        if item["between"]:
            found.append(_between(item, cases + [loads.name for loads in given]))
        else:
            found.append(_revolving(item, cases) if item["revolving"] else _recorded(item, deck))
        if sum(len(one.loads) for one in found if isinstance(one, Recorded)) > _MOST_ROWS_IN_ALL:
            raise item.error(f"the histories exceed {_MOST_ROWS_IN_ALL} rows in all. Use fewer.")
    names = [one.name for one in found]
    return tuple(
        one._replace(name=f"{one.name} ({number})") if (names + cases).count(one.name) > 1 else one
        for number, one in enumerate(found, 1)
    )


def _case(entry: Entry, names: Sequence[str]) -> str:
    found = next((name for name in names if name.lower() == entry.text().lower()), None)
    if found is None:
        raise entry.error(unknown("load case", entry.text(), names))
    return found


def _between(item: Entry, names: Sequence[str]) -> Between:
    item.allow("name", "between", "count")
    ends = item["between"].items()
    if len(ends) != 2:
        raise item["between"].error("give the names of two load cases, as in [run, parked].")
    first, second = (_case(end, names) for end in ends)
    name = item["name"].text(f"{first} to {second}")
    return Between(name, (first, second), item["count"].number(POSITIVE))


def _amount(item: Entry) -> tuple[float | None, float | None]:
    """The count and the hours, of which there is one at most."""
    if item["count"] and item["hours"]:
        raise item["hours"].error("`count` is given too. Keep one of the two.")
    count, hours = (item[key].number(POSITIVE) if item[key] else None for key in ("count", "hours"))
    return count, hours


def _revolving(item: Entry, names: Sequence[str]) -> Revolving:
    item.allow("name", "revolving", "count", "hours", "harmonics")
    case, (count, hours) = _case(item["revolving"], names), _amount(item)
    if not (count or hours):
        raise item.error("say for how long: give `hours`, or the `count` of revolutions.")
    name = item["name"].text(f"{case}, revolving")
    return Revolving(name, case, count, hours, item["harmonics"].flag())


def _recorded(item: Entry, deck: Deck) -> Recorded:
    item.allow("name", "history", "count", "hours", *_HISTORY_KEYS)
    source = _file(item["history"])
    history, radius = _history(item, source, deck)
    columns = dict(history.columns)
    time = _checked_time(item, columns.get("time"))
    if time is not None and item["start"]:
        columns = {name: values[time >= item["start"].number()] for name, values in columns.items()}
    rows = len(next(iter(columns.values())))
    if rows < 2:
        raise item["start" if item["start"] else "history"].error(
            "a history needs two rows or more."
        )
    count, hours = _amount(item)
    return Recorded(
        name=item["name"].text(os.path.basename(source.name) if source else "history"),
        radius=radius,
        loads=stacked(columns, rows),
        axes=read_axes(item, deck, history.axes, columns.get("pitch")),
        times=3600 * hours / float(np.ptp(columns["time"])) if hours else count or 1.0,
        absent=absent_loads(columns),
        channels=history.source,
        hours=hours,
        steps=None if time is None else np.diff(columns["time"]),
    )


def _file(entry: Entry) -> Source | None:
    """The file that the entry names, unless it holds a table or names one under `data`."""
    path = entry.node.value
    if not isinstance(path, str) or entry.node.block or "\n" in path.strip():
        return None
    path = beside(entry.node.file, path.strip())
    if path.lower().endswith(".outb"):
        raise entry.error(
            "this is OpenFAST's binary output. Give its text one: set OutFileFmt to 1."
        )
    if not os.path.isfile(path) and not any(mark in entry.text() for mark in "./\\"):
        return None
    if os.path.isfile(path) and os.path.getsize(path) > MOST_BYTES:
        raise entry.error(
            f"the file exceeds the limit of {MOST_BYTES >> 20} MB. Split it, or drop columns."
        )
    return read_source(path, entry.place, MOST_BYTES)


def _history(item: Entry, source: Source | None, deck: Deck) -> tuple[History, float]:
    """With its radius."""
    radii = on_blade(deck)
    if source is None or not openfast.is_openfast_output(source):
        for key in ("blade", "gauge"):
            if item[key]:
                raise item[key].error(
                    "this picks OpenFAST's channels, and the history is a table. Remove it."
                )
        return read_table(item["history"], source, deck.units), item["radius"].number(radii)
    if item["axes"]:
        raise item["axes"].error("OpenFAST's channels have axes of their own. Remove this.")
    gauge = item["gauge"].integer(0, 999, 0)
    radius = item["radius"].number(radii, None if gauge else radii.low)
    if not gauge and radius > radii.low + 0.01 * (radii.high - radii.low):
        raise item["radius"].error(
            "without `gauge`, the loads are the root's. Give the gauge at this radius."
        )
    return openfast.read_openfast(source, item["blade"].integer(1, 9, 1), gauge, deck), radius


def _checked_time(item: Entry, time: Array | None) -> Array | None:
    if time is None:
        for key in ("hours", "start"):
            if item[key]:
                raise item[key].error(
                    "this needs the history's `time`, in seconds. Add that column."
                )
    elif (backward := np.diff(time) <= 0).any():
        row = int(backward.argmax())
        message = (
            f"the time goes from {time[row]:g} to {time[row + 1]:g} at row {row + 2} of the values."
        )
        raise item["history"].error(f"{message} List the rows in order, and each instant once.")
    return time
