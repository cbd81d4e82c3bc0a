"""Numbers as people write them: every usual spelling, with either decimal mark."""

import re
from collections.abc import Iterable

import numpy as np

from bladecli.errors import Place
from bladecli.messages import quoted
from bladecli.model import limits
from bladecli.numerics import Array

BOTH_MARKS = ".,"  # as a decimal mark: the cells contradict each other

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII)
# A number with a decimal comma, perhaps with points between its thousands.
_COMMA = re.compile(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+(e[-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_POINT_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+", re.ASCII)
_EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_SPACED = re.compile(r"[-+]?[1-9]\d{0,2}([ '_\u2019])\d{3}(\1\d{3})*([.,]\d*)?", re.ASCII)
# FORTRAN's D exponent, a word processor's dashes, and APL's high minus.
_SPELLINGS = str.maketrans({"d": "e", "\u2013": "-", "\u2011": "-", "\u00af": "-"})


def _tidy(text: str) -> str:
    text = text.strip().lower().translate(_SPELLINGS)
    return re.sub("[ '_\u2019]", "", text) if _SPACED.fullmatch(text) else text


def is_number(text: str) -> bool:
    """Whether the text is one number, with either decimal mark."""
    text = _tidy(text)
    return any(form.fullmatch(text) for form in (_PLAIN, _COMMA, _GROUPED, _POINT_GROUPED))


def has_spaced_thousands(text: str) -> bool:
    """Whether the text may be one number with spaces between its thousands."""
    return " " in text and bool(_SPACED.fullmatch(text))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells prove: a point, a comma, `BOTH_MARKS` or None."""
    proved: set[str | None] = set()
    for cell in cells:
        marks = cell.count(".") + cell.count(",")
        if marks > 1 or (marks and ("," if "," in cell else ".") not in proved):
            proved.add(_proved_mark(_tidy(cell)))
    return "".join(mark for mark in BOTH_MARKS if mark in proved) or None


def column_mark(text: str) -> str | None:
    """The same of a text with a cell on each line. With one kind of mark, one proof is enough."""
    if re.search(r"[.,][^\n]*[.,]", text) or ("." in text and "," in text):
        return decimal_mark(text.split("\n"))
    marked = (cell[0] for cell in re.finditer(r"(?m)^[^\n.,]*[.,].*", text))
    return next(filter(None, (_proved_mark(_tidy(cell)) for cell in marked)), None)


def _proved_mark(text: str) -> str | None:
    """0,5 and 1.200.000 prove a comma, 0.5 and 1,200,000 a point, and 1,200 and 1.200 neither."""
    with_comma = bool(_COMMA.fullmatch(text) or _POINT_GROUPED.fullmatch(text))
    with_point = bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))
    if with_comma == with_point:
        return None
    return "," if with_comma else "."


def needs_mark(text: str) -> bool:
    """Whether the number is one like 1,200 or 1.200, whose value depends on the decimal mark."""
    return bool(_EITHER_MARK.fullmatch(text.strip()))


def number(text: str, place: Place, mark: str | None = None) -> float:
    """One finite number. `mark` is the decimal mark of its neighbours, where that is known."""
    plain = text
    if mark in (",", BOTH_MARKS) or not _PLAIN.fullmatch(plain):
        plain = _without_marks(_tidy(text), place, mark)
    if not _PLAIN.fullmatch(plain):
        raise place.error(_not_a_number(text))
    value = float(plain)
    if abs(value) > limits.MAGNITUDE:
        message = f"{quoted(text)} is out of range: sizes run up to 1e30. Check its exponent."
        raise place.error(message)
    return value if abs(value) >= limits.MAGNITUDE**-2 else 0.0


def plain_numbers(text: str, mark: str | None) -> Array | None:
    """What `number` gives for each line of a text, all at once; None unless every one is plain."""
    if mark == "," and "." not in text and not re.search(r",(?!\d)", text):
        text = text.replace(",", ".")
    elif mark in (",", BOTH_MARKS):
        return None
    try:
        values = None if re.search("[^-+.0-9eE\n]", text) else np.array(text.split("\n"), float)
    except ValueError:
        return None
    if values is None or np.abs(values).max() > limits.MAGNITUDE:
        return None
    return np.where(np.abs(values) >= limits.MAGNITUDE**-2, values, 0.0)


def _not_a_number(text: str) -> str:
    found = f"found {quoted(text)}" if text.strip() else "found nothing"
    message = f"{found}; expected a finite number, such as 12.5 or 2.2e6."
    words = text[:200].split()
    if len(words) > 1 and all(map(is_number, words)):
        return f"{message} In a list or a row, put the same separator between all the numbers."
    return message


def _without_marks(text: str, place: Place, mark: str | None) -> str:
    comma, grouped = _COMMA.fullmatch(text), _GROUPED.fullmatch(text)
    if _POINT_GROUPED.fullmatch(text) and text.count(".") > 1:
        return text.replace(".", "")
    explained = mark in (".", ",") if "," in text else mark in (".", None)
    if needs_mark(text) and not explained:
        raise place.error(ambiguous_mark(text))
    if comma and (mark == "," or not grouped):
        return text.replace(".", "").replace(",", ".")
    return text.replace(",", "") if grouped else text


def ambiguous_mark(text: str) -> str:
    whole, fraction = re.sub("[.,]", "", text), text.replace(",", ".")
    return (
        f"{quoted(text)} is ambiguous: its mark may be a decimal mark or separate thousands. "
        f"Write {whole} or {fraction}0."
    )
