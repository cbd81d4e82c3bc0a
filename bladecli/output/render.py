"""A report as the text of a page, of JSON or of CSV."""

from __future__ import annotations

from typing import Any

from bladecli.errors import SolutionError
from bladecli.model.deck import Deck
from bladecli.output.table import NOT_FINITE, Column, cells

_CSV_DIGITS = 7


def page(lines: list[str]) -> str:
    return "".join(f"{line.rstrip()}\n" for line in lines)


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
    body = [_csv_cells(column) for column in columns]
    rows = [[column.heading for column in columns] + ["units", "title"]]
    tail = [deck.units.name, _csv_word(deck.title)]
    rows += [[*row, *tail] for row in zip(*body, strict=True)]
    return "".join(",".join(row) + "\n" for row in rows)


def _csv_cells(column: Column) -> list[str]:
    values = [_csv_word(value) if isinstance(value, str) else value for value in column.values]
    return cells(column._replace(values=values, digits=max(column.digits, _CSV_DIGITS)))


def _csv_word(text: str) -> str:
    """Text that no spreadsheet takes for a formula, whichever separator it splits at."""
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    needs_quotes = any(mark in text for mark in ',;"\t\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text
