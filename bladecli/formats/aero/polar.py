"""A polar as a table: XFOIL, XFLR5, airfoil plotters' CSV, QBlade, or plain columns."""

from __future__ import annotations

import os

import numpy as np

from bladecli.formats.syntax.entry import Entry
from bladecli.model.aero import Polar


def read_polars(
    names: list[Entry], key: Entry, stations: int
) -> tuple[tuple[Polar, ...], tuple[str, ...]]:
    """One polar, or one for each station; and their warnings."""
    if len(names) not in (1, stations):
        raise key.error(f"found {len(names)} polars for {stations} radii. Give one, or one each.")
    polars = []
    for name in names:
        table = name.table()
        rows = np.array([table.numbers(row) for row in table.body()]).T
        cm = rows[3] if len(rows) == 4 else None
        polars.append(Polar(os.path.basename(table.place.file), rows[0], rows[1], rows[2], cm))
    return tuple(polars), ()
