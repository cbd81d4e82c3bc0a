"""A layup's values by station: lists, or the columns of its `table`."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.formats.syntax.column_units import Dimension
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.table import Column, Table, heading_name
from bladecli.formats.syntax.tree import Node
from bladecli.model.units import Units

_LENGTH, _RATIO = (0, 1, 0, 0), (0, 0, 0, 0)
COLUMNS: dict[str, Dimension] = {
    "radius": _LENGTH,
    "chord": _LENGTH,
    "twist": (0, 0, 0, 1),
    "thickness_ratio": _RATIO,
    "pitch_axis": _RATIO,
}


class Stations:
    """A key beside the table overrides its column, unless the table came later."""

    def __init__(self, entry: Entry, layers: Sequence[str], units: Units) -> None:
        """`layers` are the names of those that have a thickness."""
        self._entry, self._columns, self._airfoils = entry, {}, []
        if entry["table"]:
            for name in (name for name in layers if heading_name(name) in (*COLUMNS, "airfoil")):
                message = f"the layer {name} has the name of another column. Rename the layer."
                raise entry["table"].error(message)
            table = entry["table"].table()
            dimensions = COLUMNS | dict.fromkeys(map(heading_name, layers), _LENGTH)
            self._airfoils = _airfoil_cells(table)
            self._columns = table.columns(dimensions, units, dimensions)

    def optional(self, name: str, beside: Entry | None = None) -> Column | None:
        """The column of this name, or the entry `beside` the table: by default the key so named."""
        entry = self._entry[name] if beside is None else beside
        if heading_name(name) in self._columns and not self._overrides(entry):
            return self._columns[heading_name(name)]
        return entry.column() if entry else None

    def required(self, name: str) -> Column:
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

    def _overrides(self, entry: Entry) -> bool:
        return bool(entry) and entry.node.layer >= self._entry["table"].node.layer


def _airfoil_cells(table: Table) -> list[Entry]:
    """The names under a heading `airfoil`, which `Table.columns` passes over as remarks."""
    body = table.body()
    head = (list(map(heading_name, row.cells)) for row in table.rows[: -len(body)])
    found = [names.index("airfoil") for names in head if "airfoil" in names and len(names) > 1]
    if not found:
        return []
    at, key = found[-1], f"{table.place.key}, column airfoil"
    cells = ((row.cells[at] if at < len(row.cells) else "", row.line) for row in body)
    return [
        Entry(Node(cell or None, table.place.file, line), key)
        for cell, line in cells
        if heading_name(cell) != "airfoil"
    ]
