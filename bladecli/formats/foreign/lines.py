"""Files in the manner of NREL's programs: a value and then its label on a line, and tables."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bladecli.errors import Place, quoted
from bladecli.formats.syntax import ANY, Range, Source, beside, numbers, read_source
from bladecli.formats.syntax.cells import Columns, InputColumn, Row
from bladecli.model import limits
from bladecli.numerics import Array

_MOST_LINES = 16 * limits.STATIONS  # a BeamDyn station takes fifteen
_LONGEST_LINE = 4000  # what lies beyond is comment
_TITLE_WIDTH = 100
_VALUE = r"""\s*("[^"]*"|'[^']*'|[^\s;]+?)(?:[\s;]|,(?![-+.\d])|$)"""
_LABEL = r"[\s,;]*([A-Za-z]\w*(?: ?\(\d\))?)?"
_SETTING = re.compile(_VALUE + _LABEL)
_SPACED_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2} \d{3}(?!\d)")
_COMMA_NUMBER = r"(?<![^\s;])[-+]?\d*,\d+(?:[eEdD][-+]?\d+)?(?![^\s;])"


PERCENT = Range(0, 100, "a percentage of critical damping, from 0 to 100")


def plain_label(label: str) -> str:
    """One spelling for `BldFile(1)`, `BldFile1` and `BLDFILE(1)`."""
    return label.lower().replace("(", "").replace(")", "").replace(" ", "")


class Lines:
    """A file's lines without the empty ones and the comments. Indices count those that remain."""

    def __init__(self, source: Source, comments: str = "!#%", edges: str = " \t,;") -> None:
        if source.text.count("\n") > _MOST_LINES:
            message = f"the file exceeds the limit of {limits.STATIONS} stations. Use fewer."
            raise source.place().error(message)
        self.source = source
        lines = [line[:_LONGEST_LINE].strip(edges).strip() for line in source.text.split("\n")]
        self.numbers = [n for n, line in enumerate(lines, 1) if line and line[0] not in comments]
        self.texts = [lines[n - 1] for n in self.numbers]
        self.mark = _decimal_mark(source.text[:100_000])

    def place(self, index: int, key: str = "") -> Place:
        return self.source.place(self.numbers[index] if index < len(self.numbers) else 0, key)

    def title(self, index: int) -> str:
        """The text of a line, cut to fit a report; nothing if it is a rule or a setting."""
        words = self.texts[index].split() if index < len(self.texts) else []
        is_setting = words[2:3] == ["-"] and numbers.is_number(self.value(index))
        title = " ".join(words)
        return "" if is_setting or title.startswith(("--", "==")) else shortened(title)

    def value(self, index: int) -> str:
        """A line's first word, or what it begins with in quotes."""
        found = _SETTING.match(self.texts[index])
        return found[1].strip("\"'").strip() if found else ""

    def label(self, index: int) -> str:
        """The word after a line's value, in its plain spelling."""
        found = _SETTING.match(self.texts[index])
        return plain_label(found[2] or "") if found else ""

    def number_at(self, index: int, key: str, within: Range = ANY) -> float:
        place = self.place(index, key)
        if index >= len(self.texts):
            raise place.error("the file ends before this value. Complete it.")
        if _SPACED_THOUSANDS.match(self.texts[index]):
            message = "this may be one number with spaces in it, or two. Write one, without spaces."
            raise place.error(message)
        return checked(numbers.number(self.value(index), place, self.mark), within, place)

    def count_at(self, index: int, key: str, low: int = 2, high: int = limits.STATIONS) -> int:
        words = f"a whole number from {low} to {high}"
        value = self.number_at(index, key, Range(low, high, words))
        if value != int(value):
            raise self.place(index, key).error(f"found {value:g}; give {words}.")
        return int(value)

    def source_at(self, index: int, key: str) -> Source:
        """The file that a line names, relative to this one."""
        return read_source(beside(self.source.name, self.value(index)), self.place(index, key))

    def named(self, label: str) -> "Lines":
        """The file that `label` names, the first time that it stands."""
        return Lines(self.source_at(self.index(label, repeats=True), label))

    @cached_property
    def _labels(self) -> dict[str, list[int]]:
        labels: dict[str, list[int]] = {}
        for index, text in enumerate(self.texts):
            if text[:7].lower() == "outlist":
                break
            if text.lstrip()[:2] in ("--", "=="):  # a heading, which may be a label's word
                continue
            if index > 1 or numbers.is_number(self.value(index)):  # not the rule or the title
                labels.setdefault(self.label(index), []).append(index)
        return labels

    def each(self, label: str) -> list[int]:
        """Every line that sets `label`."""
        return self._labels.get(plain_label(label), [])

    def find(self, label: str, repeats: bool = False) -> int | None:
        """The line that sets `label`, if any does; the first, where the format `repeats` it."""
        found = self.each(label)
        if not found and label.endswith("(1)"):  # typed without the blade's number
            found, repeats = self.each(label[:-3]), True
        if len(found) > 1 and not repeats:
            first, second = (self.numbers[index] for index in found[:2])
            message = f"this is given twice, on lines {first} and {second}. Keep one."
            raise self.place(found[1], label).error(message)
        if not found:
            self._refuse_damaged(label)
        return found[0] if found else None

    def _refuse_damaged(self, label: str) -> None:
        """A label with no value or with several must not pass for one that is absent."""
        name = plain_label(label)
        for index, text in enumerate(self.texts[2:400], 2):
            if text[:7].lower() == "outlist":
                return
            words = text.partition(" - ")[0].replace(";", " ").split()[:4]
            if name[:4] in text.lower() and name in map(plain_label, words):
                message = "expected one value before this label, on its line. Give one."
                raise self.place(index, label).error(message)

    def index(self, label: str, repeats: bool = False) -> int:
        if (index := self.find(label, repeats)) is None:
            message = f"this is missing. Add a line with its value and then the word {label}."
            raise self.source.place(key=label).error(message)
        return index

    def number(self, label: str, within: Range = ANY, default: float | None = None) -> float:
        if default is not None and self.find(label) is None:
            return default
        return self.number_at(self.index(label), label, within)

    def word(self, label: str) -> str:
        """The value of `label` as text, or nothing."""
        index = self.find(label)
        return "" if index is None else self.value(index)

    def is_on(self, label: str) -> bool:
        """Whether a flag or a switch is given, and is neither false nor zero."""
        index = self.find(label, repeats=True)
        return index is not None and self.value(index).lower().lstrip(".")[:1] not in "f0"

    def cells(self, index: int) -> list[str]:
        text = self.texts[index].partition("!")[0].lower().replace(";", " ").replace('"', " ")
        return (text if self.mark else text.replace(",", " ")).split()

    def headings(self, index: int) -> list[str]:
        """The names on a line, without their units and without a comment after them."""
        text = re.sub(r"[(\[][^()\[\]]*[)\]]|[!#%].*", " ", self.texts[index])
        return re.findall(r"""[^\s,;"']+""", text)

    def leading_numbers(self, index: int) -> int:
        """How many numbers a line begins with; none past the end of the file."""
        cells = self.cells(index) if index < len(self.texts) else []
        return next((i for i, cell in enumerate(cells) if not numbers.is_number(cell)), len(cells))

    def next_numbers(self, start: int, key: str) -> int:
        """The first line from `start` on that is a row of numbers, past headings and units."""
        for index in range(start, len(self.texts)):
            if any(map(numbers.is_number, self.cells(index)[:2])):
                return index
        raise self.place(start - 1, key).error("no rows of numbers follow. Add them.")

    def row(self, index: int, width: int, key: str) -> Row:
        """A line of `width` numbers, as text. Words after them are comment."""
        if index >= len(self.texts):
            message = "the file ends inside the table. Add the missing rows, or lower the count."
            raise self.place(len(self.texts) - 1, key).error(message)
        cells = self.cells(index)
        if len(cells) < width or any(map(numbers.is_number, cells[width : width + 1])):
            count = self.leading_numbers(index)
            fault = f"found {count} numbers in {quoted(self.texts[index])}; expected {width}."
            raise self.place(index, key).error(f"{fault} Check the row, and the count of rows.")
        return Row(self.numbers[index], cells[:width])

    def values(self, row: Row, keys: Sequence[str]) -> list[float]:
        file = self.source.name
        pairs = zip(row.cells, keys, strict=True)
        return [numbers.number(cell, Place(file, row.line, key), self.mark) for cell, key in pairs]

    def refuse_more_rows(self, index: int, width: int, stated: int, key: str) -> None:
        """A row at `index`, just past the table, shows that the count on line `stated` is short."""
        if self.leading_numbers(index) >= width:
            message = "more rows follow than are stated here. Correct the count."
            raise self.place(stated, key).error(message)

    def table(self, start: int, count: int, names: Sequence[str], key: str) -> Columns:
        """`count` rows from `start` on, by column. `key` names the count."""
        rows = [self.row(index, len(names), key) for index in range(start, start + count)]
        table: Array = np.array([self.values(row, names) for row in rows])
        lines = [row.line for row in rows]
        columns = zip(names, table.T, strict=True)
        return {name: InputColumn(x, self.place(start, name), lines) for name, x in columns}

    def headed_table(self, counted: str, columns: Sequence[str]) -> Columns:
        """The table below the count, found by its headings, whichever others a version has.

        Its first column is a fraction of the length. One row holds everywhere.
        """
        stated, first = self.index(counted), columns[0]
        count = self.count_at(stated, counted, low=1)
        spelling = {name.lower(): name for name in columns}
        for index in range(stated + 1, len(self.texts)):
            if first.lower() in self.texts[index].lower():
                names = [spelling.get(cell.lower(), cell) for cell in self.headings(index)]
                if wrong := [name for name in columns if names.count(name) != 1]:
                    message = f"the headings must name {wrong[0]} once. Correct them."
                    raise self.place(index).error(message)
                start = self.next_numbers(index + 1, first)
                table = self.table(start, count, names, counted)
                if count > 1:
                    return table
                self.refuse_more_rows(start + 1, len(columns), stated, counted)
                return twice(table, first, 0, 1)
        message = f"the table has no headings. Put a line above it that names {', '.join(columns)}."
        raise self.source.place().error(message)


def checked(value: float, within: Range, place: Place) -> float:
    return float(within.check(InputColumn(np.array([value]), place, [place.line]))[0])


def shortened(title: str) -> str:
    if len(title) <= _TITLE_WIDTH:
        return title
    return title[: _TITLE_WIDTH - 3].rsplit(" ", 1)[0] + " ..."


def _decimal_mark(text: str) -> str | None:
    """A comma if most numbers have one, and not all of those could separate thousands.

    Otherwise commas separate values, as in FORTRAN.
    """
    if not re.search(r"\d,\d", text):
        return None
    with_commas = re.findall(_COMMA_NUMBER, text)
    most = len(with_commas) > len(re.findall(r"\d\.\d", text))
    return "," if most and numbers.decimal_mark(with_commas) == "," else None


def twice(row: Columns, key: str, *ends: float) -> Columns:
    """A table of one row, which holds everywhere, as two rows with these `ends` under `key`."""
    rows = {n: InputColumn(c.values.repeat(2), c.place, [*c.lines] * 2) for n, c in row.items()}
    return rows | {key: rows[key]._replace(values=np.array(ends, float))}
