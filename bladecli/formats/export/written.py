"""What a writer gives back, and the way in which all of them write numbers and tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array, snap

DIGITS = 10  # far more than any blade is known to, and few enough to hide round-off
FLAP_ONLY = "The blade is flap only: it is written untwisted, and all but rigid in lag."


class Written(NamedTuple):
    content: str | bytes
    lost: tuple[str, ...] = ()  # what the deck holds and the file does not
    notes: tuple[str, ...] = ()
    table: str = ""  # a second file, where the format needs one
    warnings: tuple[str, ...] = ()


def figure(value: float, digits: int = DIGITS) -> str:
    return f"{value + 0.0:.{digits}g}"


def figures(values: Array, digits: int = DIGITS) -> list[str]:
    """A column's numbers. Where they may be negative, a tiny one is round-off about zero."""
    clean = snap(values, noise=1e-12) if values.min() <= 0 else values
    return [figure(value, digits) for value in clean.tolist()]


def rising_digits(*radii: Array) -> int:
    """The digits that keep different radii different."""
    values = set(np.concatenate(radii).tolist())
    return next(n for n in range(DIGITS, 18) if len({figure(v, n) for v in values}) == len(values))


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
