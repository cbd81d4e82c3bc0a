"""A place in a deck, read as the type that its reader asks for."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place, quoted, unknown
from bladecli.model import Units, limits
from bladecli.numerics import Array, first_true
from . import numbers
from .cells import Columns, InputColumn, Row, TextColumn, check_length, measured
from .numbers import bracketed_list, counted, joined_ambiguity, number_list, stepped, warn_as_read
from .source import Source, beside, read_source
from .table import Headed, InputTable, parse_table
from .units import quantity_of, split_unit
from .yaml_tree import Node

_FLAGS = {"true": True, "yes": True, "on": True, "1": True}
_FLAGS |= {"false": False, "no": False, "off": False, "0": False}
_ROUND_OFF = 5e-6  # of a limit: half a unit in its sixth digit


class Range(NamedTuple):
    """The values that a number may take, and their name in a message."""

    low: float
    high: float
    words: str
    open: bool = False  # whether the ends are left out

    def check(self, column: InputColumn) -> Array:
        """The column's values, or an error at the first that is out of range."""
        values = column.values
        if self.open:
            excluded = (values <= self.low) | (values >= self.high)
        else:  # a radius of 1.8 lies on a blade that ends at 1.7999999999999998
            within = values.clip(self.low, self.high)
            close = np.abs(values - within) <= _ROUND_OFF * np.abs(within)
            values = np.where(close, within, values)
            excluded = (values < self.low) | (values > self.high)
        if (index := first_true(excluded)) is not None:
            which = f" as value {index + 1}" if len(column.values) > 1 else ""
            raise column.at(index).error(
                f"found {column.values[index]:g}{which}; give {self.words}."
            )
        return values


ANY = Range(-np.inf, np.inf, "a number")
POSITIVE = Range(0, np.inf, "a number above zero", open=True)
NOT_NEGATIVE = Range(0, np.inf, "zero or more")
FRACTION = Range(0, 1, "a fraction from 0 to 1")
ANGLE = Range(-360, 360, "degrees from -360 to 360")
TILT = Range(-90, 90, "degrees from -90 to 90")


class Entry:
    """A value with its dotted key. It is false where the deck leaves it out or empty.

    Each reading method returns its `default` for an absent entry, and without one refuses it.
    With the deck's `units`, a number may name its own unit, and is converted.
    """

    def __init__(
        self,
        node: Node,
        key: str = "",
        data: Mapping[str, Node] | None = None,
        units: Units | None = None,
    ) -> None:
        self.node = node
        self.key = key
        self._data = data or {}
        self._units = units

    def __bool__(self) -> bool:
        return self.node.value is not None

    def __getitem__(self, key: str) -> Entry:
        children = self._children() if self else {}
        node = children.get(key.lower(), Node(None, self.node.file, self.node.line))
        return Entry(node, f"{self.key}.{key}" if self.key else key, self._data, self._units)

    @property
    def place(self) -> Place:
        return Place(self.node.file, self.node.line, self.key)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.node.value, dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.node.value, list)

    def holding(self, node: Node) -> Entry:
        """The same place in the deck, with another value."""
        return Entry(node, self.key, self._data, self._units)

    def error(self, message: str) -> InputError:
        return self.place.error(message)

    def warn(self, *messages: str) -> None:
        self.place.warn(*messages)

    def required(self, cure: str) -> Entry:
        """This entry, which the deck must give."""
        if not self:
            raise self.error(f"this is missing. {cure}")
        return self

    def refuse(self, message: str) -> None:
        """An error, if the deck gives this entry."""
        if self:
            raise self.error(message)

    def either(self, key: str, *others: str) -> None:
        """Refuse this mapping's `key` beside any of the `others`."""
        for other in (other for other in others if self[other]):
            self[key].refuse(f"`{other}` is given too. Keep one of the two.")

    def among(self, names: Collection[str], kind: str) -> str:
        """The one of these names that this entry gives, in any letter case."""
        for name in (name for name in names if name.lower() == self.text().lower()):
            return name
        raise self.error(unknown(kind, self.text(), names))

    def allow(self, *keys: str) -> Entry:
        """Refuse any key but these, and return this entry."""
        known = {key.lower() for key in keys}
        for key, node in (self._children() if self else {}).items():
            child = self[node.name or key]
            if key not in known:
                message = unknown("key", node.name or key, keys)
                if key.isdigit() and node.value is None:
                    message = f"a comma cuts a number before {key}. Write it without the comma."
                elif ":" in key:
                    message = "put a space after the colon."
                raise child.error(message)
            if node.blank and self.key:
                raise child.error("this has no value. Give one, or remove the key.")
        return self

    def named(self) -> dict[str, Entry]:
        """The entries of a mapping whose keys the user chooses, by their names as written."""
        names = [node.name or key for key, node in self._children().items()] if self else []
        return {name: self[name] for name in names}

    def items(self) -> list[Entry]:
        """The entries of a list. Anything else is a list of one, and nothing a list of none."""
        if not isinstance(self.node.value, list):
            return [self] if self else []
        nodes = enumerate(self.node.value, 1)
        return [Entry(node, f"{self.key}[{i}]", self._data, self._units) for i, node in nodes]

    def text(self, default: str | None = None) -> str:
        if not self and default is not None:
            return default
        return " ".join(self._scalar("text").split())

    def choice(self, *options: str, default: str | None = None) -> str:
        if not self and default is not None:
            return default
        word = self._scalar(f"one of {', '.join(options)}")
        tidy = word.strip().lower().replace("-", "_").replace(" ", "_")
        if tidy not in options:
            raise self.error(unknown("choice", word, options))
        return tidy

    def flag(self, default: bool = False) -> bool:
        word = self._scalar("true or false").strip().lower() if self else str(int(default))
        if word not in _FLAGS:
            raise self._expected("true or false")
        return _FLAGS[word]

    def number(self, within: Range = ANY, default: float | None = None) -> float:
        if not self and default is not None:
            return default
        return float(within.check(self._measured([self], self.key, within.words))[0])

    def optional(self, within: Range = POSITIVE) -> float | None:
        return self.number(within) if self else None

    def floats(self, within: Range = ANY, default: tuple[float, ...] = ()) -> tuple[float, ...]:
        return tuple(self.numbers(within).tolist()) if self else default

    def different(self, within: Range, most: int) -> tuple[float, ...]:
        """A list's numbers without their repeats."""
        values = tuple(dict.fromkeys(self.floats(within)))
        self.place.limit(len(values), most, "values")
        return values

    def integer(self, low: int, high: int, default: int | None = None) -> int:
        words = f"a whole number from {low} to {high}"
        value = self.number(Range(low, high, words), default)
        if value != int(value):
            raise self._expected(words)
        return int(value)

    def column(self) -> InputColumn:
        """A list of numbers in any of the deck's forms, with the line of each."""
        entry = self._looked_up()
        if entry.is_list and not entry._lacks_commas:
            column = entry._measured(entry.items(), self.key)
            cells = [item._scalar("a number") for item in entry.items()]
            if ambiguity := joined_ambiguity(cells):
                warn_as_read(ambiguity, len(cells), entry.place)
                column = column._replace(ambiguity=ambiguity)
        else:
            column = entry._range(self.key) if entry.is_mapping else entry._listed(self.key)
        if not len(column.values):
            raise entry.error("the list is empty. Give at least one number.")
        return column

    def numbers(self, within: Range = ANY) -> Array:
        """A list of any length, so that no count can settle an ambiguity."""
        column, entry = self.column(), self._looked_up()
        is_split = entry._lacks_commas or not entry.is_list
        # Three groups of digits would be millions, which no such list holds.
        if not column.ambiguity or (is_split and len(column.values) > 2):
            return within.check(column)
        if column.whole is not None and abs(column.values[0]) < 10:
            column = column._replace(values=np.array([column.whole]))
        elif entry.is_list:
            raise entry.error(column.ambiguity)
        warn_as_read(column.ambiguity, len(column.values), column.place)
        return within.check(column)

    def per_station(self, count: int, within: Range = ANY, of: str = "radii") -> Array:
        """One number for all of `count` stations, or one for each."""
        return spread(self.column(), count, within, of)

    def table(self) -> InputTable:
        """A text block, a list of rows, a name under `data`, or the path of a file."""
        entry = self._looked_up()
        if entry.is_list:
            rows = [Row(row.node.line, row._cells()) for row in entry.items()]
            rows = [row for row in rows if any(row.cells)]
            check_length(len(rows), limits.STATIONS, entry.place)
            return InputTable(rows, entry.place)
        text = entry._scalar("a table")
        if "\n" in text.strip() or entry.node.block:
            return parse_table(text, entry.place, entry.node.line + entry.node.block)
        if self._data and not any(mark in text for mark in "./\\"):
            raise entry.error(unknown("table", text, [node.name for node in self._data.values()]))
        source = entry.source()
        return parse_table(source.text, source.place(key=entry.key))

    def headed(self, names: Collection[str]) -> Headed:
        """The columns of this entry's table as text. Others must hold text or row numbers."""
        assert self._units is not None
        return self.table().headed(names, self._units)

    def columns(self, names: Collection[str]) -> dict[str, InputColumn]:
        """The same as numbers, in the deck's units."""
        return self.numbers_of(self.headed(names).named)

    def overrides(self, table: Entry) -> bool:
        """Whether this is given, and no later deck or setting gave the table beside it."""
        return bool(self) and self.node.layer >= table.node.layer

    def with_lists(self, columns: Columns, names: Collection[str]) -> Columns:
        """The columns of this block's `table`, and its lists of these names."""
        listed = (n for n in names if self[n].overrides(self["table"]) or n not in columns)
        return columns | {name: self[name].column() for name in listed if self[name]}

    def numbers_of(self, columns: Mapping[str, TextColumn]) -> dict[str, InputColumn]:
        """Columns of this entry's table, each in the unit of the key of its name."""
        assert self._units is not None
        return {
            name: column.numbers(quantity_of(f"{self.key}.{name}"), self._units)
            for name, column in columns.items()
        }

    def source(self) -> Source:
        """The file that this entry names, relative to the deck that holds the entry."""
        name = self._scalar("the path of a file").strip()
        return read_source(beside(self.node.file, name), self.place)

    def _looked_up(self) -> Entry:
        value = self.node.value
        node = self._data.get(value.strip().lower()) if isinstance(value, str) else None
        return Entry(node, f"data.{node.name}", units=self._units) if node else self

    @property
    def _lacks_commas(self) -> bool:
        """Whether this is a list such as [400 250 120], which YAML takes for one item."""
        items = self.node.value
        only = items[0].value if isinstance(items, list) and len(items) == 1 else None
        return isinstance(only, str) and len(split_unit(only)[0].split(maxsplit=1)) > 1

    def _measured(self, items: list[Entry], key: str, expected: str = "a number") -> InputColumn:
        """The numbers of these entries, in the unit of the dotted `key`."""
        cells = [item._scalar(expected) for item in items]
        mark = numbers.decimal_mark(split_unit(c)[0] for c in cells) if len(cells) > 1 else None
        column = measured(cells, (i.place for i in items), mark, quantity_of(key), self._units)
        return column._replace(place=self.place)

    def _listed(self, key: str) -> InputColumn:
        """Numbers in one text. A unit after the last is that of all."""
        text = (self.items()[0] if self.is_list else self)._scalar("a number or a list of numbers")
        if self._data and text.strip().isidentifier():
            names = [node.name for node in self._data.values()]
            raise self.error(unknown("name under data", text, names))
        text, unit = split_unit(text) if self._units else (text, "")
        if re.search(r"[\s,;]\d", unit):
            cure = "or write [2 mm, 3 mm], or a range as {from: 2 mm, to: 5 mm, count: 4}."
            raise self.error(f"give one unit after the last number and no word before it, {cure}")
        found = (bracketed_list if self.is_list else number_list)(text, self.place)
        lines = [self.node.line] * len(found.values)
        column = InputColumn(found.values, self.place, lines, found.ambiguity, found.whole)
        if self._units is None:
            return column
        return column.converted(unit, quantity_of(key), self._units, self.place)

    def _range(self, key: str) -> InputColumn:
        self.allow("from", "to", "step", "count")
        if sum(bool(self[name]) for name in ("to", "step", "count")) != 2:
            raise self.error("a range needs `from` and two of `to`, `step` and `count`.")
        given = self._measured([self["from"], *filter(None, (self["to"], self["step"]))], key)
        start, second, *step = given.values.tolist()
        if step:
            values = stepped(start, second, step[0], self.place)
        elif self["step"]:
            values = counted(start, second, self["count"].integer(1, limits.CASES))
        else:
            steps = self["count"].integer(2, limits.CASES) - 1
            values = np.append(counted(start, (second - start) / steps, steps), second)
        return given._replace(values=values, lines=[self.node.line] * len(values))

    def _cells(self) -> list[str]:
        if self.is_list and not self._lacks_commas:
            return [item._scalar("a number") for item in self.items()]
        row = self.items()[0] if self.is_list else self
        rows = parse_table(row._scalar("a row of numbers"), self.place).rows
        return [cell for row in rows for cell in row.cells]

    def _children(self) -> dict[str, Node]:
        if not isinstance(self.node.value, dict):
            raise self._expected("keys with values, each as `key: value`")
        return self.node.value

    def _scalar(self, expected: str) -> str:
        if not isinstance(self.node.value, str):
            raise self._expected(expected)
        return self.node.value

    def _expected(self, expected: str) -> InputError:
        value = self.node.value
        if value is None:
            return self.error(f"this is missing. Give {expected}.")
        kind = "a list" if self.is_list else "keys with values"
        found = quoted(value) if isinstance(value, str) else kind
        cure = " Put a space after the colon." if re.match(r"'\w+:\S", found) else ""
        return self.error(f"found {found}; expected {expected}.{cure}")


def cell_entries(column: TextColumn | None) -> list[Entry]:
    """A table's column of names, such as files, with an entry for each cell."""
    if column is None:
        return []
    cells = zip(column.cells, column.lines, strict=True)
    return [Entry(Node(c or None, column.place.file, line), column.place.key) for c, line in cells]


def spread(column: InputColumn, count: int, within: Range = ANY, of: str = "radii") -> Array:
    """A column's one value for all of `count` stations, or its value for each."""
    if column.whole is not None and len(column.values) != count:
        column = column._replace(values=np.array([column.whole]))
    elif column.whole is not None and (count == 2 or abs(column.values[0]) < 10):
        raise column.place.error(column.ambiguity)
    column.place.one_or_each(len(column.values), "values", count, of, column.ambiguity)
    if column.ambiguity:
        warn_as_read(column.ambiguity, len(column.values), column.place)
    return np.full(count, within.check(column))
