"""A layup's values by station: lists, or the columns of its `table`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from bladecli.formats.descriptions.angles import (
    GivenAngles,
    angles_of_column,
    angles_of_entry,
    is_stack,
)
from bladecli.formats.syntax.columns import InputColumn, TextColumn
from bladecli.formats.syntax.entry import Entry, cell_entries
from bladecli.formats.syntax.numbers import quoted
from bladecli.formats.syntax.quantities import DEGREES, LENGTH, quantity_of
from bladecli.formats.syntax.table import heading_name
from bladecli.model.units import Units

_STACK_CELL = re.compile(r"(?i)(?=.*\d)[-+±∓\d₀-₉./()\[\]_xst° ]{1,200}")
COLUMNS = ("radius", "chord", "twist", "thickness_ratio", "pitch_axis")


class LayupColumns:
    """A key beside the table overrides its column, unless the table came later."""

    def __init__(
        self, entry: Entry, layers: Sequence[str], fills: Sequence[str], units: Units
    ) -> None:
        """`layers` are the names of those that have a thickness, and `fills` of the others."""
        self._entry = entry
        self._columns: dict[str, InputColumn] = {}
        self._airfoils: list[Entry] = []
        self.stray_stacks: list[str] = []  # a warning for each column of stacks that is not read
        self._stacks: dict[str, list[str]] = {}
        if not entry["table"]:
            return
        clashes = [name for name in layers if heading_name(name) in (*COLUMNS, "airfoil")]
        if clashes:
            message = f"the layer {clashes[0]} has the name of another column. Rename the layer."
            raise entry["table"].error(message)
        thicknesses = list(map(heading_name, layers))
        angles = [h for h in map(_angle_heading, (*layers, *fills)) if h not in thicknesses]
        named, others = entry["table"].headed((*COLUMNS, *thicknesses, *angles, "airfoil"))
        self._airfoils = cell_entries(named.pop("airfoil", None))
        for name, column in named.items():
            if name in angles:  # a stack stands as 0 among the numbers
                self._stacks[name] = column.cells
                plain = ("0" if is_stack(cell) else cell for cell in column.cells)
                column = column._replace(text="\n".join(plain))
            quantity = (
                DEGREES if name in angles else quantity_of(name) if name in COLUMNS else LENGTH
            )
            self._columns[name] = column.numbers(quantity, units)
        self.stray_stacks = _stray_stacks(others.values())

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


def _stray_stacks(others: Iterable[TextColumn]) -> list[str]:
    """Text under an unknown heading is passed over, so a mistyped heading would lose its stacks."""
    return [
        column.place.say(
            f"the column that holds {quoted(cell)} is passed over as text. If these are a layer's "
            "plies, head it with the layer's name and `angle`."
        )
        for column in others
        if _STACK_CELL.fullmatch(cell := column.cells[0]) and is_stack(cell)
    ]
