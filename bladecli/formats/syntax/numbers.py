"""Numbers and lists as people write them. A space or a comma may part two, or lie within one."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place, quoted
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
    fault = f"{quoted(text)} is ambiguous: its mark may be a decimal mark or separate thousands."
    return f"{fault} Write {whole} or {fraction}0."


_OUTLIER = 100  # times its largest neighbour: a number so large may be two with no comma between


class NumberList(NamedTuple):
    values: Array
    ambiguity: str = ""  # the text's two readings, if it has two, and the cure
    whole: float | None = None  # the one number that it may well be, as [12 500] is


def bracketed_list(text: str, place: Place) -> NumberList:
    """What stands in brackets with no comma, as in [400 250 120]."""
    text = " ".join(text.split())
    if not has_spaced_thousands(text) or " 0" in text:
        return number_list(text, place)
    words = text.split()
    values = np.array([float(word.replace(",", ".")) for word in words])
    is_short = len(words[0].lstrip("+-")) < 3
    whole = number(text, place) if is_short else None
    return NumberList(values, _split_ambiguity(text), whole)


def number_list(text: str, place: Place) -> NumberList:
    """Numbers separated by spaces, commas or semicolons; or a range, `start:stop:step`."""
    if text.count(":") == 2:
        return NumberList(_range(text, place))
    cells, ambiguity = _cells(text.strip(), place)
    place.limit(len(cells), limits.CASES, "numbers")
    mark = decimal_mark(cells)
    if ";" in text and not mark and (cell := next(filter(needs_mark, cells), None)):
        place.warn(ambiguous_mark(cell))
    if mark == BOTH_MARKS and ";" not in text:
        cure = "Write decimal points, with a comma and a space between the numbers."
        place.warn(f"{quoted(text)} has two uses of the comma or the point. {cure}")
    return NumberList(np.array([number(cell, place, mark) for cell in cells]), ambiguity)


def _range(text: str, place: Place) -> Array:
    start, stop, step = (number(part, place) for part in text.split(":"))
    values = stepped(start, stop, step, place)
    fits_other_order = stop != 0 and (step - start) / stop >= 1
    if abs(step) > abs(stop - start) and fits_other_order:
        cure = f"For steps of {stop:g}, write {start:g}:{step:g}:{stop:g}."
        place.warn(f"{quoted(text)} is read as start:stop:step, so it ends at {stop:g}. {cure}")
    return values


def _cells(text: str, place: Place) -> tuple[list[str], str]:
    """The text of each number, and any ambiguity."""
    if ";" in text:
        cells = [cell.strip() for cell in text.strip(";").split(";", limits.CASES)]
        if ambiguity := joined_ambiguity(cells):
            warn_as_read(ambiguity, len(cells), place)
        return cells, ambiguity
    if re.search(r",\s|\s,", text):
        return _between_commas(text.rstrip(","), place), ""
    words = text.split(maxsplit=limits.CASES)
    if len(words) > 1:
        return _between_spaces(text, words, place)
    if "," not in text:
        return words, ""
    if is_number(text):
        raise place.error(
            f"{quoted(text)} is ambiguous: a comma may be a decimal comma, or separate thousands "
            "or the numbers of a list. Write one number with a decimal point alone, "
            "or a list in brackets."
        )
    check_commas(text, place)
    return text.split(",", limits.CASES), ""


def _between_commas(text: str, place: Place) -> list[str]:
    cells = re.split(r"(?<!\s)(?:\s*,\s+|\s+,\s*)", text, maxsplit=limits.CASES)
    spaced = [cell for cell in cells if len(cell.split(maxsplit=1)) > 1]
    words = re.split(r"\s*,\s+|\s+,?\s*", text, maxsplit=limits.CASES)
    if spaced and all(map(has_spaced_thousands, spaced)):
        if not joined_ambiguity(cells):
            return cells
        warn_as_read(joined_ambiguity(cells), len(words), place)
    for cell in spaced:
        _check_spaces(cell, words, place)
    return words


def _between_spaces(text: str, words: list[str], place: Place) -> tuple[list[str], str]:
    if not has_spaced_thousands(text):
        _check_spaces(text, words, place)
        return words, ""
    if _is_surely_one_number(text):
        return [text], ""
    if len(words[0].lstrip("+-")) == 1 or " 000" in text:
        raise _spaced_thousands(text, place)
    return words, _split_ambiguity(text)


def _check_spaces(text: str, words: Sequence[str], place: Place) -> None:
    """Refuse 0 1 000 2 000, where 000 is no number of its own."""
    cut = re.search(r"(?<![\d.,])[1-9]\d{0,2} 0\d\d(?!\d)", text)
    if cut and not _is_zero_padded(words):
        raise _spaced_thousands(cut[0], place)
    if dip := re.search(r"\d{3} +([1-9]\d? \d{3})(?!\d)", text):  # as in 900 1 400
        warn_as_read(_split_ambiguity(dip[1]), len(words), place)


def _spaced_thousands(text: str, place: Place) -> InputError:
    cure = "Remove them, or put a comma and a space between the numbers of a list."
    return place.error(f"{quoted(text)} seems to have spaces between thousands. {cure}")


def check_commas(text: str, place: Place) -> None:
    """Refuse a list that commas alone divide, if one stands before a zero, as in 12,000."""
    cut = re.search(r"(?<![\d.])\d+,0\d+", text)
    if cut and not _is_zero_padded(re.findall(r"[^\s,]+", text)):
        raise place.error(
            f"the comma in {quoted(cut[0])} seems to be within a number. Write each number with "
            "a decimal point alone, and a list's numbers without leading zeros."
        )


def _is_zero_padded(words: Sequence[str]) -> bool:
    """Whether these are numbers of one width, as in 005 050 100, and not groups of thousands."""
    digits = [word.lstrip("+-") for word in words]
    one_width = len({len(word) for word in digits}) == 1
    return one_width and (digits[0].startswith("0") or (len(digits) > 2 and "000" not in digits))


def _is_surely_one_number(text: str) -> bool:
    """Whether spaced digits have a group with a leading zero, which no list would have."""
    may_be_two = re.search(r" 000 [1-9]\d\d \d", text)
    return " 0" in text and not may_be_two and not _is_zero_padded(text.split())


def warn_as_read(ambiguity: str, count: int, place: Place) -> None:
    read = "one number" if count == 1 else f"{count} numbers"
    place.warn(f"this is read as {read}, but {ambiguity}")


def _split_ambiguity(text: str) -> str:
    words = text.split()
    fault = f"{quoted(text)} may be {len(words)} numbers, or one with spaces between thousands."
    return f"{fault} Write [{', '.join(words)}] or {''.join(words)}."


def joined_ambiguity(cells: Sequence[str]) -> str:
    """Of cells such as `1 200` in a list: empty if the list shows that each is one number."""
    spaced = [cell for cell in cells if has_spaced_thousands(cell)]
    if not spaced or any(map(_is_surely_one_number, spaced)) or _suits_its_list(spaced, cells):
        return ""
    words = spaced[0].split()
    cure = f"Write {''.join(words)} or {', '.join(words)}."
    return f"{quoted(spaced[0])} may be one number, or lack a comma. {cure}"


def _suits_its_list(spaced: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether spaced cells are of their neighbours' size, and would break the order if split."""
    try:
        parts = [float(word) for cell in cells for word in cell.split()]
        largest = max(abs(float(cell.replace(" ", ""))) for cell in spaced)
        neighbour = max((abs(float(cell)) for cell in cells if " " not in cell), default=0.0)
    except ValueError:
        return False
    shortest = min(len(cell.split()[0].lstrip("+-")) for cell in spaced)
    in_order = len({a < b for a, b in pairwise(parts) if a != b}) < 2
    if 0 < _OUTLIER * neighbour < largest or (shortest == 3 and not neighbour):
        return False
    return shortest == 1 or not in_order


def stepped(start: float, stop: float, step: float, place: Place) -> Array:
    """From `start` in equal steps, up to and including `stop`."""
    if step == 0 or (stop - start) * step < 0:
        message = f"a step of {step:g} never leads from {start:g} to {stop:g}. Change the step."
        raise place.error(message)
    steps = (stop - start) / step
    place.limit(round(min(steps, 1e30)) + 1, limits.CASES, "numbers")
    values = counted(start, step, math.floor(steps + 1e-9) + 1)
    return values if abs(values[-1] - stop) <= 1e-9 * abs(step) else np.append(values, stop)


def counted(start: float, step: float, count: int) -> Array:
    """`count` numbers in equal steps, without the round-off that turns 0.3 into 0.30000004."""
    values = start + step * np.arange(count)
    size = float(np.abs(values).max())
    return np.round(values, 13 - math.floor(math.log10(size))) + 0.0 if size else values
