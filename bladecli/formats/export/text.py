"""The text of a written file: numbers, tables, labelled values and rules."""

from collections.abc import Mapping, Sequence

from bladecli.numerics import Array, snap

DIGITS = 10  # far more than any blade is known to, and few enough to hide round-off


def figure(value: float, digits: int = DIGITS) -> str:
    return f"{value + 0.0:.{digits}g}"


def figures(values: Array, digits: int = DIGITS) -> list[str]:
    """A column's numbers. Where they may be negative, a tiny one is round-off about zero."""
    clean = snap(values, noise=1e-12) if values.min() <= 0 else values
    return [figure(value, digits) for value in clean.tolist()]


def aligned(columns: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table whose columns each begin with their headings."""
    widths = [max(map(len, column)) for column in columns]
    rows = zip(*columns, strict=True)
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def settings(values: Mapping[str, tuple[str, str]]) -> list[str]:
    """Lines of a value, its label and its meaning, from each label's value and meaning."""
    return [f"{value:>14}  {label:<15} - {meaning}" for label, (value, meaning) in values.items()]


def rule(heading: str) -> str:
    """A line that heads a part of an OpenFAST file."""
    return f"---------------------- {heading} ".ljust(80, "-")
