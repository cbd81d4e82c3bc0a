"""Numbers as people write them: every usual spelling, lists, and ranges."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.model import limits
from bladecli.numerics.arrays import Array

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII)
# A number with a decimal comma, perhaps with points between its thousands.
_COMMA = re.compile(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+(e[-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_POINT_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+", re.ASCII)
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}([ '_\u2019]\d{3})+([.,]\d*)?", re.ASCII)
# FORTRAN's D exponent, a word processor's dashes, and APL's high minus.
_SPELLINGS = str.maketrans({"d": "e", "\u2013": "-", "\u2011": "-", "\u00af": "-"})


def _tidy(text: str) -> str:
    text = text.strip().lower().translate(_SPELLINGS)
    return re.sub("[ '_\u2019]", "", text) if _SPACED.fullmatch(text) else text


def is_number(text: str) -> bool:
    """Whether the text is one number, with either decimal mark."""
    text = _tidy(text)
    return any(form.fullmatch(text) for form in (_PLAIN, _COMMA, _GROUPED, _POINT_GROUPED))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells prove, or None if they prove neither."""
    point = False
    for cell in cells:
        if "," in cell:
            text = _tidy(cell)
            if _COMMA.fullmatch(text) and not _GROUPED.fullmatch(text):
                return ","
        if not point and "." in cell:
            point = is_number(cell) and not _POINT_GROUPED.fullmatch(_tidy(cell))
    return "." if point else None


def number(text: str, place: Place, mark: str | None = None) -> float:
    """One finite number. `mark` is the decimal mark of its neighbours, where that is known."""
    plain = text
    if mark == "," or not _PLAIN.fullmatch(plain):
        plain = _without_marks(_tidy(text), place, mark)
    if not _PLAIN.fullmatch(plain):
        found = f"found {quoted(text)}" if text.strip() else "found nothing"
        raise InputError(f"{found}; expected a finite number, such as 12.5 or 2.2e6.", place)
    value = float(plain)
    if abs(value) > limits.MAGNITUDE:
        message = f"{quoted(text)} is out of range: sizes run up to 1e30. Check its exponent."
        raise InputError(message, place)
    return value if abs(value) >= limits.MAGNITUDE**-2 else 0.0


def _without_marks(text: str, place: Place, mark: str | None) -> str:
    comma, grouped = _COMMA.fullmatch(text), _GROUPED.fullmatch(text)
    if _POINT_GROUPED.fullmatch(text) and text.count(".") > 1:
        return text.replace(".", "")
    if (comma and grouped and not mark) or (mark == "," and _POINT_GROUPED.fullmatch(text)):
        whole, fraction = re.sub("[.,]", "", text), text.replace(",", ".")
        message = (
            f"{quoted(text)} is ambiguous: its mark may be a decimal mark or separate thousands. "
            f"Write {whole} or {fraction}0."
        )
        raise InputError(message, place)
    if comma and (mark == "," or not grouped):
        return text.replace(".", "").replace(",", ".")
    return text.replace(",", "") if grouped else text


def number_list(text: str, place: Place) -> Array:
    """Numbers separated by spaces, commas or semicolons; or a range, `start:stop:step`."""
    if text.count(":") == 2:
        start, stop, step = (number(part, place) for part in text.split(":"))
        return stepped(start, stop, step, place)
    cells = _cells(text.strip(), place)
    check_count(len(cells), place)
    mark = decimal_mark(cells)
    return np.array([number(cell, place, mark) for cell in cells])


def _cells(text: str, place: Place) -> list[str]:
    if ";" in text:
        return text.strip(";").split(";", limits.CASES)
    if re.search(r",\s|\s,", text):
        return re.split(r"\s*,\s+|\s+,?\s*", text.rstrip(","), maxsplit=limits.CASES)
    words = text.split(maxsplit=limits.CASES)
    if len(words) > 1 and _SPACED.fullmatch(text) and re.search(r"^\d | 0", text):
        message = f"{quoted(text)} seems to have spaces between thousands."
        raise InputError(f"{message} Remove them, or put a list in brackets.", place)
    if len(words) != 1 or "," not in text:
        return words
    if is_number(text):
        message = (
            f"{quoted(text)} is ambiguous: a comma may be a decimal comma, or separate thousands "
            "or the numbers of a list. Write one number with a decimal point alone, "
            "or a list in brackets."
        )
        raise InputError(message, place)
    return text.split(",", limits.CASES)


def stepped(start: float, stop: float, step: float, place: Place) -> Array:
    """From `start` in equal steps, up to and including `stop`."""
    if step == 0 or (stop - start) * step < 0:
        message = f"a step of {step:g} never leads from {start:g} to {stop:g}. Change the step."
        raise InputError(message, place)
    steps = (stop - start) / step
    check_count(steps + 1, place)
    values = counted(start, step, math.floor(steps + 1e-9) + 1)
    return values if abs(values[-1] - stop) <= 1e-9 * abs(step) else np.append(values, stop)


def counted(start: float, step: float, count: int) -> Array:
    """`count` numbers in equal steps, without the round-off that turns 0.3 into 0.30000004."""
    values = start + step * np.arange(count)
    size = float(np.abs(values).max())
    return np.round(values, 13 - math.floor(math.log10(size))) + 0.0 if size else values


def check_count(count: float, place: Place) -> None:
    if count > limits.CASES + 0.5:
        message = f"the list is longer than the limit of {limits.CASES} numbers. Use fewer."
        raise InputError(message, place)


def quoted(text: str) -> str:
    """The user's text for a message: short, and on one line."""
    text = " ".join(text[:200].split())
    return repr(text if len(text) <= 40 else text[:37] + "...")
