"""A history as a table of named columns, one row to each instant.

A short table is read as any other in a deck. Of a long one only the top is: the rest must then be
plain numbers in the same form, which numpy reads, and the two readings must agree.
"""

from __future__ import annotations

import re

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.histories.columns import LOADS, History, number_block
from bladecli.formats.syntax.cells import split_rows
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.table import InputColumn, Table, heading_name, parse_table
from bladecli.model import limits
from bladecli.model.units import Units

_DIMENSIONS = {"time": (0, 0, 1, 0), **LOADS, "pitch": (0, 0, 0, 1)}
_TOP = 300  # lines


def read_table(entry: Entry, source: Source | None, units: Units) -> History:
    """`source` is the file that the entry names, if it names one."""
    if source is None or source.text.count("\n") <= limits.STATIONS:
        table = parse_table(source.text, source.place(key=entry.key)) if source else entry.table()
        return History({name: column.values for name, column in _columns(table, units).items()})
    lines, place = source.text.split("\n"), source.place(key=entry.key)
    top = "\n".join(lines[:_TOP])
    known = _columns(parse_table(top, place), units)
    rows, separator = split_rows(top, place, 1)
    first = next(iter(known.values())).lines[0]
    names = ([heading_name(cell) for cell in row.cells] for row in rows if row.line < first)
    headings = next(found for found in names if known.keys() <= set(found))
    while not headings[-1]:
        headings.pop()
    body = "\n".join(lines[first - 1 :])
    if separator != "," and "," in body and not re.search(r"\d\.\d", body):
        body = body.replace(",", ".")
    wanted = [headings.index(name) for name in known]
    separator = None if separator == "\t" and "" not in headings else separator
    values = number_block(
        body.split("\n"), separator, len(headings), wanted, place._replace(line=first)
    )
    for column, found in zip(known.values(), values.T, strict=True):
        if not np.allclose(found[: len(column.values)], column.values, rtol=1e-12, atol=0):
            message = f"a table of over {limits.STATIONS} rows must hold plain numbers, as 1234.5."
            raise InputError(message, column.place)
    return History(dict(zip(known, values.T, strict=True)))


def _columns(table: Table, units: Units) -> dict[str, InputColumn]:
    columns = table.columns(_DIMENSIONS, units, _DIMENSIONS)
    if not columns.keys() & LOADS.keys():
        raise InputError(f"the table has no loads. Give some of: {', '.join(LOADS)}.", table.place)
    return columns
