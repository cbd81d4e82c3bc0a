"""A report as the text of JSON or of CSV."""

import io
from typing import Any

from bladecli.errors import SolutionError
from bladecli.model import Deck
from .tables import NOT_FINITE, Column, cells

_CSV_DIGITS = 7
# `csv` quotes a cell that holds any character of the line's end. Some spreadsheets split at these.
_ROW_END = ";\t\n"


def json_text(data: dict[str, Any]) -> str:
    """Indented, but with each array of numbers on one line."""
    import json

    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_plain).encode

    def text(value: Any, indent: str) -> str:
        inner = indent + "  "
        if isinstance(value, dict) and value:
            items = (f"{inner}{encode(key)}: {text(item, inner)}" for key, item in value.items())
            return "{\n" + ",\n".join(items) + f"\n{indent}}}"
        if isinstance(value, list | tuple) and value and isinstance(value[0], dict | str):
            return "[\n" + ",\n".join(inner + text(item, inner) for item in value) + f"\n{indent}]"
        return encode(value)

    try:
        return text(data, "") + "\n"
    except ValueError:
        raise SolutionError(NOT_FINITE) from None


def _plain(array: Any) -> Any:
    return (array + 0.0 if array.dtype.kind == "f" else array).tolist()


def csv_text(columns: list[Column], deck: Deck) -> str:
    """One row of headings and one table, with the units and the title on every row."""
    return csv_table(columns, units=deck.units.name, title=deck.title)


def csv_table(columns: list[Column], **on_every_row: str) -> str:
    import csv

    body = [_csv_cells(column) for column in columns]
    rows = [[_csv_word(column.heading) for column in columns] + list(on_every_row)]
    tail = [_csv_word(text) for text in on_every_row.values()]
    rows += [[*row, *tail] for row in zip(*body, strict=True)]
    text = io.StringIO()
    csv.writer(text, lineterminator=_ROW_END).writerows(rows)
    return text.getvalue().replace(_ROW_END, "\n")


def _csv_cells(column: Column) -> list[str]:
    words = (str(value).lower() if isinstance(value, bool) else value for value in column.values)
    values = [_csv_word(value) if isinstance(value, str) else value for value in words]
    return cells(column._replace(values=values, digits=max(column.digits, _CSV_DIGITS)))


def _csv_word(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
