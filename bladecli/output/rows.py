"""Values by station written across the page, as the 1978 terminal sessions print them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.model import Units
from bladecli.numerics import Array, snap
from bladecli.output.blocks import WIDTH, Block, Table, TableCells
from bladecli.output.tables import Column, cells

_LEAST_WIDTH = 9


def across(*rows: Column) -> list[Block]:
    """Each column as a row, after its heading. Long rows go on below, keeping together."""
    texts = [cells(row) for row in rows]
    margin = max(len(row.heading) for row in rows)
    width = max(_LEAST_WIDTH, 1 + max(len(cell) for text in texts for cell in text))
    longest, fitting = max(map(len, texts)), max((WIDTH + 5 - margin) // width, 1)
    count = longest if longest <= fitting else min(fitting, 10)
    lines: list[str] = []
    for first in range(0, longest, count):
        lines += [""] if first and len(rows) > 1 else []
        for row, text in zip(rows, texts, strict=True):
            shown = "".join(cell.rjust(width) for cell in text[first : first + count])
            lines.append(row.heading.ljust(margin) + shown)
    return [Table(lines, _as_tables([row.heading.strip() for row in rows], texts, count))]


def _as_tables(headings: list[str], texts: list[list[str]], count: int) -> list[TableCells]:
    """Rows that all have headings become columns. Others stay rows, `count` cells at a time."""
    longest = max(map(len, texts))
    rows = [text + [""] * (longest - len(text)) for text in texts]
    if all(headings) and len(rows) > 1:
        return [TableCells(headings, rows, [True] * len(rows))]
    columns = list(zip(*rows, strict=True))
    labels = [tuple(headings)] if any(headings) else []
    parts = (labels + columns[first : first + count] for first in range(0, longest, count))
    return [TableCells([""] * len(part), part, [True] * len(part)) for part in parts]


def titled(title: str, row: Column) -> list[Block]:
    return ["", title, *across(row)]


def sizes(values: Array, heading: str = "") -> Column:
    """A row of quantities that may fall by powers of ten toward the tip: four digits of each."""
    return Column(heading, values, 4, each=True, scale=1e-9 * float(np.abs(values).max()))


class StiffnessUnit(NamedTuple):
    """The power of ten by which stiffnesses are divided, 1E7 in the 1978 run."""

    power: int
    units: Units

    @classmethod
    def of(cls, stiffness: Array, units: Units) -> StiffnessUnit:
        """The power that gives the greatest sum of flap and lag stiffness two whole digits."""
        greatest = float((stiffness[:, 0, 0] + stiffness[:, 1, 1]).max())
        return cls(math.floor(math.log10(greatest) + 1e-9) - 1, units)

    @property
    def divisor(self) -> str:
        return f"/1E{self.power}" if self.power else ""

    def __str__(self) -> str:
        return f"{self.units.stiffness} {self.divisor}".strip()

    def row(self, values: Array, heading: str = "") -> Column:
        return sizes(values / 10.0**self.power, heading)

    def rotated(self, stiffness: Array) -> dict[str, Column]:
        """IXX resists flap and IYY lag. A flap-only blade has only the first."""
        flap, lag = stiffness[:, 0, 0], stiffness[:, 1, 1]
        if not lag.any():
            return {"IXX": self.row(flap)}
        cross = snap(stiffness[:, 0, 1], flap + lag)
        return {"IXX": self.row(flap), "IYY": self.row(lag), "IXY": self.row(cross)}


def line_mass(mass: Array, units: Units) -> tuple[Array, str]:
    """As a handbook gives it: pounds of weight to the inch, or kilograms to the metre."""
    if units.name == "ips":
        return mass * units.gravity, "POUNDS PER INCH"
    return mass, "KILOGRAMS PER METRE"
