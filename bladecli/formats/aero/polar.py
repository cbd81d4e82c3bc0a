"""The polars that a deck names, each read by its content."""

from __future__ import annotations

import os
import re

from bladecli.errors import InputError
from bladecli.formats.aero.aerodyn_polar import is_aerodyn_polar, read_aerodyn_polar
from bladecli.formats.aero.polar_rows import PolarReading
from bladecli.formats.aero.polar_table import polar_table, read_polar_table
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.spelling import unknown
from bladecli.model import limits
from bladecli.model.aero import Polar

# The count of sets; that of the first set's polars; then a polar's number, rows and thickness.
_HAWC2_PC = re.compile(
    r"\s*\d+(?:[ \t]+[^\d\s].*)?\s*\n\s*\d+(?:[ \t]+[^\d\s].*)?\s*\n\s*1\s+\d+\s+[\d.]+"
)


def read_polars(
    names: list[Entry], key: Entry, stations: int, data: Entry
) -> tuple[tuple[Polar, ...], tuple[str, ...]]:
    """One polar, or one for each station; and their warnings. `data` is the deck's own block."""
    if not names:
        raise key.error("this is missing. Give a polar's file, or one for each station.")
    if len(names) not in (1, stations):
        raise key.error(
            f"found {len(names)} polars for {stations} radii. "
            "Give one for each, or a single polar for all."
        )
    entries = {_identity(name): name for name in reversed(names)}
    if len(entries) > limits.POLARS:
        raise key.error(f"{len(entries)} polars exceed the limit of {limits.POLARS}. Use fewer.")
    read = {identity: _read(name, data) for identity, name in entries.items()}
    found = [read[_identity(name)] for name in names]
    warnings = dict.fromkeys(warning for one in found for warning in one.warnings)
    return tuple(one.polar for one in found), tuple(warnings)


def _identity(name: Entry) -> str:
    return name.node.value if isinstance(name.node.value, str) else name.key


def _read(entry: Entry, data: Entry) -> PolarReading:
    """From a name under `data`, a table that is written in place, or a file."""
    name, text = entry.key, entry.node.value
    if isinstance(text, str) and data[text.strip()]:
        name, entry = text.strip(), data[text.strip()]
        text = entry.node.value
    if entry.is_list:
        return read_polar_table(entry.table(), name)
    if not isinstance(text, str):
        raise entry.error("expected a polar: a file, a name under `data`, or a table.")
    if "\n" in text.strip() or entry.node.block:
        source = Source(entry.node.file, "\n" * (entry.node.line + entry.node.block - 1) + text)
    else:
        source = _file(entry, data)
        name = os.path.basename(source.name)
    if _HAWC2_PC.match(source.text):
        raise InputError(
            "this is a HAWC2 pc file, which holds a set of polars by thickness. Save each polar as "
            "a file of its own, with the columns alpha, cl, cd and cm.",
            source.place(),
        )
    if is_aerodyn_polar(source):
        return read_aerodyn_polar(source, name)
    return read_polar_table(polar_table(source, entry.key), name)


def _file(entry: Entry, data: Entry) -> Source:
    try:
        return entry.source()
    except InputError:
        if not data or any(mark in entry.text() for mark in "./\\"):
            raise
    raise entry.error(unknown("polar", entry.text(), list(data.named())))
