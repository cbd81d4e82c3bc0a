"""A layup's values by station: lists, or the columns of its `table`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bladecli.formats.descriptions.angles import (
    GivenAngles,
    angles_of_column,
    angles_of_entry,
    is_stack,
)
from bladecli.formats.syntax.column_units import Dimension
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.numbers import quoted
from bladecli.formats.syntax.table import InputColumn, Row, Table, heading_name
from bladecli.formats.syntax.tree import Node
from bladecli.model.units import Units

_LENGTH, _RATIO, _ANGLE = (0, 1, 0, 0), (0, 0, 0, 0), (0, 0, 0, 1)
_STACK_CELL = re.compile(r"(?i)(?=.*\d)[-+±∓\d₀-₉./()\[\]_xst° ]{1,200}")
COLUMNS: dict[str, Dimension] = {
    "radius": _LENGTH,
    "chord": _LENGTH,
    "twist": _ANGLE,
    "thickness_ratio": _RATIO,
    "pitch_axis": _RATIO,
}


class LayupColumns:
    """A key beside the table overrides its column, unless the table came later."""

    def __init__(
        self, entry: Entry, layers: Sequence[str], fills: Sequence[str], units: Units
    ) -> None:
        """`layers` are the names of those that have a thickness, and `fills` of the others."""
        self._entry, self._columns, self._airfoils = entry, {}, []
        self.stray_stacks: list[str] = []  # a warning for each column of stacks that is not read
        self._stacks: dict[str, list[str]] = {}
        if not entry["table"]:
            return
        clashes = [name for name in layers if heading_name(name) in (*COLUMNS, "airfoil")]
        if clashes:
            message = f"the layer {clashes[0]} has the name of another column. Rename the layer."
            raise entry["table"].error(message)
        table, thicknesses = entry["table"].table(), list(map(heading_name, layers))
        angles = [h for h in map(_angle_heading, (*layers, *fills)) if h not in thicknesses]
        dimensions = COLUMNS | dict.fromkeys(thicknesses, _LENGTH) | dict.fromkeys(angles, _ANGLE)
        self._airfoils = _airfoil_cells(table)
        for heading in angles:
            table, self._stacks[heading] = _without_stacks(table, heading)
        self._columns = table.columns(dimensions, units, dimensions)
        self.stray_stacks = _stray_stacks(table)

    def optional(self, name: str, beside: Entry | None = None) -> InputColumn | None:
        """The column of this name, or the entry `beside` the table: by default the key so named."""
        entry = self._entry[name] if beside is None else beside
        if heading_name(name) in self._columns and not self._overrides(entry):
            return self._columns[heading_name(name)]
        return entry.column() if entry else None

    def required(self, name: str) -> InputColumn:
        column = self.optional(name)
        if column is None:
            message = "this is missing. Give it as a list or a column of `table`."
            raise self._entry[name].error(message)
        return column

    def airfoils(self) -> list[Entry]:
        entry = self._entry["airfoil"]
        if self._airfoils and not self._overrides(entry):
            return self._airfoils
        return entry.items() or [entry]

    def angles(self, layer: str, beside: Entry) -> GivenAngles | None:
        """From the layer's `angle`, or from the column headed with its name and `angle`."""
        heading = _angle_heading(layer)
        if heading in self._stacks and heading in self._columns and not self._overrides(beside):
            return angles_of_column(self._columns[heading], self._stacks[heading])
        return angles_of_entry(beside) if beside else None

    def _overrides(self, entry: Entry) -> bool:
        return bool(entry) and entry.node.layer >= self._entry["table"].node.layer


def _angle_heading(layer: str) -> str:
    return f"{heading_name(layer)}_angle"


def _column_index(table: Table, heading: str) -> int | None:
    head = (list(map(heading_name, row.cells)) for row in table.rows[: -len(table.body())])
    found = [names.index(heading) for names in head if heading in names and len(names) > 1]
    return found[-1] if found else None


def _without_stacks(table: Table, heading: str) -> tuple[Table, list[str]]:
    """The table with 0 in place of each stack under this heading, and that column as it was."""
    at, body = _column_index(table, heading), table.body()
    if at is None:
        return table, []
    rows, cells = table.rows[: -len(body)], []
    for row in body:
        cell = row.cells[at] if at < len(row.cells) else ""
        if heading_name(cell) == heading:  # the headings again, as on a new page
            continue
        cells.append(cell)
        numeric = [*row.cells[:at], "0", *row.cells[at + 1 :]] if is_stack(cell) else row.cells
        rows.append(Row(row.line, numeric))
    return table._replace(rows=rows), cells


def _stray_stacks(table: Table) -> list[str]:
    """Text under an unknown heading is passed over, so a mistyped heading would lose its stacks."""
    row = table.body()[0]
    return [
        table.place._replace(line=row.line).say(
            f"the column that holds {quoted(cell)} is passed over as text. If these are a layer's "
            "plies, head it with the layer's name and `angle`."
        )
        for cell in row.cells
        if _STACK_CELL.fullmatch(cell) and is_stack(cell)
    ]


def _airfoil_cells(table: Table) -> list[Entry]:
    """The names under a heading `airfoil`, which `Table.columns` passes over as text."""
    at, key = _column_index(table, "airfoil"), f"{table.place.key}, column airfoil"
    if at is None:
        return []
    cells = ((row.cells[at] if at < len(row.cells) else "", row.line) for row in table.body())
    return [
        Entry(Node(cell or None, table.place.file, line), key)
        for cell, line in cells
        if heading_name(cell) != "airfoil"
    ]
