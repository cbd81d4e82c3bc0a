"""The report of `gyro`: one heading, then each part that was solved.

Each part has a module here with `text`, `data` and `columns` of the deck and that part.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from bladecli.methods.gyro.solver import GyroResult
from bladecli.model.deck import Deck
from bladecli.output.heading import heading
from bladecli.output.table import Column

_NAMES = {
    "single": "spin and precession, single mode",
    "beam": "spin and precession, beam model",
    "flutter": "flutter in a subsonic cascade",
}


def _each(function: str, deck: Deck, result: GyroResult) -> dict[str, Any]:
    found = {}
    for name, part in result.parts():
        module = "bladecli.methods.flutter.report" if name == "flutter" else f"{__name__}.{name}"
        own = "body" if (name, function) == ("flutter", "text") else function
        found[name] = getattr(import_module(module), own)(deck, part)
    return found


def text(deck: Deck, result: GyroResult) -> list[str]:
    parts = _each("text", deck, result)
    lines = heading(deck, "GYRO: " + "; ".join(_NAMES[name] for name in parts), result.notes)
    return lines + [line for part in parts.values() for line in part]


def data(deck: Deck, result: GyroResult) -> dict[str, Any]:
    """Where two parts have one key, such as `cases`, it is the first part's."""
    merged: dict[str, Any] = {}
    for part in _each("data", deck, result).values():
        merged |= {key: value for key, value in part.items() if key not in merged}
    promised = () if result.single else ("unstable", "flutter")  # whichever the deck asked for
    return merged | {key: [] for key in promised if key not in merged}


def columns(deck: Deck, result: GyroResult) -> list[Column]:
    """One part's table; or two, one under the other, with a column that names the part."""
    tables: dict[str, list[Column]] = _each("columns", deck, result)
    if len(tables) == 1:
        return next(iter(tables.values()))
    values = {name: {c.heading: list(c.values) for c in table} for name, table in tables.items()}
    counts = {name: len(values[name][table[0].heading]) for name, table in tables.items()}
    stacked = {"part": Column("part", [name for name in tables for _ in range(counts[name])])}
    for column in (column for table in tables.values() for column in table):
        cells = [v for n in tables for v in values[n].get(column.heading, [None] * counts[n])]
        stacked.setdefault(column.heading, column._replace(values=cells))
    return list(stacked.values())
