"""An airfoil file of AeroDyn 15: labelled lines, and then one table or more."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.aero.polar_rows import PolarReading, checked_polar
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.syntax.source import Source

_COUNT = re.compile(r"(?im)^[ \t;,]*[^\s!]+[ \t,;]+NumAlf\b")


def is_aerodyn_polar(source: Source) -> bool:
    return bool(_COUNT.search(source.text))


def read_aerodyn_polar(
    source: Source, name: str, where: Mapping[str, int] | None = None
) -> PolarReading:
    """The first table. `where` counts each column from 0, if a main file gives their order."""
    file = Lines(source)
    at = file.find("NumAlf", repeats=True)
    if at is None:
        message = "NumAlf is missing, so this is no airfoil file of AeroDyn 15. Check its name."
        raise InputError(message, source.place())
    count, width = file.count_at(at, "NumAlf"), file.leading_numbers(at + 1)
    if where is None:
        where = {key: i for i, key in enumerate(("alpha", "cl", "cd", "cm")[: max(width, 3)])}
    names = [f"column {i + 1}" for i in range(max(width, max(where.values()) + 1))]
    table = file.table(at + 1, count, names, "NumAlf")
    reading = checked_polar(
        name, {key: table[names[i]] for key, i in where.items()}, source.place()
    )
    angles = table[names[where["alpha"]]]
    if (falls := np.diff(angles.values) < 0).any():
        place = angles.place._replace(line=angles.lines[int(falls.argmax()) + 1])
        reading = reading.warned(place, "the angles fall here, and are sorted. Check for a slip.")
    if file.leading_numbers(at + 1 + count) >= 3:
        message = f"more than {count} rows follow, and the rest are not read. Check the count."
        reading = reading.warned(file.place(at, "NumAlf"), message)
    tables = file.find("NumTabs")
    if tables is not None and (total := file.count_at(tables, "NumTabs", 1)) > 1:
        message = f"the first of these {total} tables is used, whatever the Reynolds number."
        reading = reading.warned(file.place(tables, "NumTabs"), message)
    return reading
