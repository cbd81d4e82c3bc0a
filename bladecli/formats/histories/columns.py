"""What the readers of section loads share: the loads' names, and long blocks of numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax.numbers import quoted
from bladecli.model import limits
from bladecli.numerics.arrays import Array

MOST_ROWS = 2_000_000
MOST_BYTES = 256 * 1024 * 1024
# In the order of `model.matrices`, with their dimensions.
LOADS = {
    "flap_shear": (1, 0, 0, 0),
    "lag_shear": (1, 0, 0, 0),
    "tension": (1, 0, 0, 0),
    "lag_moment": (1, 1, 0, 0),
    "flap_moment": (1, 1, 0, 0),
    "torque": (1, 1, 0, 0),
}
SIGNS = np.array([1, 1, 1, -1, 1, 1])  # a moment that bends toward the trailing edge is about -X


class History(NamedTuple):
    """Columns by name, in the deck's units: some of `LOADS`, and perhaps `time` and `pitch`."""

    columns: Mapping[str, Array]
    axes: str | None = None  # where the file says: section, blade or rotor
    source: str = ""  # the channels that were read


def stacked(columns: Mapping[str, Array], rows: int) -> Array:
    """The six section loads, (row, 6), with zero for any that is not given."""
    return np.asarray(np.column_stack([columns.get(n, np.zeros(rows)) for n in LOADS]) * SIGNS)


def number_block(
    lines: list[str], separator: str | None, width: int, wanted: Sequence[int], first: Place
) -> Array:
    """The `wanted` columns of rows of `width` plain numbers. `first` is the first line's place."""
    if len(lines) > MOST_ROWS + 10:
        message = f"the history exceeds the limit of {MOST_ROWS} rows. Split it into several."
        raise InputError(message, first._replace(line=0))
    widths = [len(_cells(line, separator)) for line in lines]
    rows = [line for line, count in zip(lines, widths, strict=True) if count]
    if not rows:
        raise InputError("there are no rows of numbers under the headings. Add them.", first)
    try:
        values = np.loadtxt(rows, delimiter=separator, usecols=wanted, ndmin=2, quotechar='"')
    except ValueError:
        raise _first_fault(lines, separator, width, wanted, first) from None
    if set(widths) - {0, width} or not (np.abs(values) <= limits.MAGNITUDE).all():
        raise _first_fault(lines, separator, width, wanted, first)
    return values


def _cells(line: str, separator: str | None) -> list[str]:
    content = line.partition("#")[0].rstrip(f" \t{separator or ''}")
    return content.split(separator) if content else []


def _first_fault(
    lines: list[str], separator: str | None, width: int, wanted: Sequence[int], first: Place
) -> InputError:
    for number, line in enumerate(lines, first.line):
        cells, place = _cells(line, separator), first._replace(line=number)
        if cells and len(cells) != width:
            message = f"the row has {len(cells)} values, but there are {width} headings."
            return InputError(f"{message} Complete it, or remove it.", place)
        for cell in (cells[index].strip(' \t"') for index in wanted if cells):
            if not _is_plain(cell):
                return InputError(f"found {quoted(cell)}; expected a plain, finite number.", place)
    return InputError("the rows cannot be read. Give plain numbers, with one separator.", first)


def _is_plain(cell: str) -> bool:
    try:
        return abs(float(cell)) <= limits.MAGNITUDE
    except ValueError:
        return False
