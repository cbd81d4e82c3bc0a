"""Section loads as named columns, and the table that holds their history."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.table import parse_table
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array

MOST_ROWS = 2_000_000
MOST_BYTES = 256 * 1024 * 1024
# In the order of `model.matrices`.
LOADS = ("flap_shear", "lag_shear", "tension", "lag_moment", "flap_moment", "torque")
SIGNS = np.array([1, 1, 1, -1, 1, 1])  # a moment that bends toward the trailing edge is about -X


class History(NamedTuple):
    """Columns by name, in the deck's units: some of `LOADS`, and perhaps `time` and `pitch`."""

    columns: Mapping[str, Array]
    axes: str | None = None  # where the file says: section, principal, blade or rotor
    source: str = ""  # the channels that were read


def stacked(columns: Mapping[str, Array], rows: int) -> Array:
    """The six section loads, (row, 6), with zero for any that is not given."""
    return np.asarray(np.column_stack([columns.get(n, np.zeros(rows)) for n in LOADS]) * SIGNS)


def read_table(entry: Entry, source: Source | None, units: Units) -> History:
    """A table with a row for each instant. `source` is the entry's file, if it names one."""
    if source is None:
        table = entry.table()
    else:
        table = parse_table(source.text, source.place(key=entry.key), most_rows=MOST_ROWS)
    columns = entry.numbers_of(table.headed(("time", *LOADS, "pitch"), units).named)
    if columns.keys().isdisjoint(LOADS):
        raise InputError(f"the table has no loads. Give some of: {', '.join(LOADS)}.", table.place)
    return History({name: column.values for name, column in columns.items()})
