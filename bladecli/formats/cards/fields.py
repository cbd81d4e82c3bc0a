"""The numbers on one card: in FORTRAN's columns (5I5 and 5E14.7), or typed freely."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bladecli.errors import quoted

PER_CARD = 5
INTEGER_WIDTH, REAL_WIDTH = 5, 14
_IMPLIED_DECIMALS = 7

_INTEGER = re.compile(r"[-+]?\d{1,9}", re.ASCII)
# An exponent may lack its letter, and old printers left a blank for its plus sign.
_REAL = re.compile(
    r"(?P<sign>[-+]?) *(?P<digits>\d+\.?\d*|\.\d+)"
    r"(?:(?:[ED] ?|(?=[-+]))(?P<power>[-+]?\d{1,3}))?",
    re.ASCII | re.IGNORECASE,
)
_SEPARATED = re.compile(r"[^\s,;\"]+")
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+]\d*\.)")
_REPEATED = re.compile(r"([1-9]\d{0,4})\*(.+)", re.ASCII)
# A number that a thousands mark or a blank has cut, whose end would pass for padding or a comment.
_CUT = re.compile(
    r"(?<![\w.+-])[1-9]\d{0,2}[, ]0\d\d(?![\d.])|[\d.] +[ED][-+0]\d+\b", re.ASCII | re.IGNORECASE
)
_LONGEST = 60  # characters in a number


class Field(NamedTuple):
    """A number as the deck's reader spells it, and the columns in which it stood."""

    value: str
    first: int
    last: int
    typed: str  # empty for a blank field
    implied: bool = False  # whether FORTRAN put in its decimal point

    @property
    def columns(self) -> str:
        return f"columns {self.first}-{self.last}"


class Unreadable(Exception):
    """Some columns of a card are at fault. The caller knows the card and the line."""

    def __init__(self, first: int, last: int, message: str) -> None:
        super().__init__(f"columns {first}-{last}: {message}")


def fixed_fields(line: str, count: int, integers: bool) -> list[Field]:
    """The first `count` fields. Words after them, and all past column 72, are a comment."""
    width = INTEGER_WIDTH if integers else REAL_WIDTH
    fields = []
    for start in range(0, count * width, width):
        text = line[start : start + width]
        field = _field(text.strip(" "), start + 1, start + width, integers, implied=True)
        if field is None:
            kind = "whole number" if integers else "number"
            raise _misplaced(start, width, f"found {quoted(text)}, which is not one {kind}")
        if _spills(line, start + width, width, start == (count - 1) * width):
            raise _misplaced(start, width, f"the number runs on past column {start + width}")
        fields.append(field)
    rest = line[: PER_CARD * width + 1][count * width :]
    _refuse_surplus(free_words(rest, count * width), count)
    return fields


def _misplaced(start: int, width: int, fault: str) -> Unreadable:
    cure = f"Keep each number within its {width} columns, or type every card free-format."
    return Unreadable(start + 1, start + width, f"{fault}. {cure}")


def _spills(line: str, end: int, width: int, last: bool) -> bool:
    """Whether a number runs on past column `end`, rather than touching a whole one."""
    after = line[end : end + width].partition(" ")[0]
    if not after or line[end - 1] == " " or after[0] in "!#":
        return False
    return last or not (len(after) == width or after[0] in "+-" or "." in after)


def free_words(line: str, shift: int = 0) -> list[tuple[str, int]]:
    """Each word before any comment, with its first column."""
    words = []
    for found in _SEPARATED.finditer(re.split("[!#]", line, maxsplit=1)[0]):
        column = found.start() + shift + 1
        for word in _TOUCHING.split(found[0]):
            words.append((word, column))
            column += len(word)
    return words


def free_fields(line: str, most: int, integers: bool) -> list[Field]:
    """Up to `most` numbers, where `3*0.5` stands for three. Words after the last are a comment."""
    fields: list[Field] = []
    words = free_words(line)
    for i, (word, column) in enumerate(words):
        if len(fields) == most:
            _refuse_surplus(words[i:], most)
            break
        repeated = _REPEATED.fullmatch(word)
        times, text = (int(repeated[1]), repeated[2]) if repeated else (1, word)
        last = column + len(word) - 1
        field = _field(text, column, last, integers, implied=False)
        if field is None:
            expected = "a whole number" if integers else "a number, such as 12.5 or 2.2E6"
            raise Unreadable(column, last, f"found {quoted(word)}; expected {expected}.")
        if len(fields) + times > most:
            raise _surplus(word, column, most)
        fields += [field] * times
    if fields and not integers and (cut := _CUT.search(line)) and cut.start() < fields[-1].last:
        message = f"found {quoted(cut[0])}, which seems to be one number. Remove the mark in it."
        raise Unreadable(cut.start() + 1, cut.end(), message)
    return fields


def _field(text: str, first: int, last: int, integers: bool, implied: bool) -> Field | None:
    if not text or integers:
        whole = not text or _INTEGER.fullmatch(text)
        return Field(text or "0", first, last, text) if whole else None
    if len(text) > _LONGEST or not (real := _REAL.fullmatch(text)):
        return None
    implied = implied and "." not in real["digits"] and int(real["digits"]) != 0
    power = int(real["power"] or 0) - _IMPLIED_DECIMALS * implied
    return Field(f"{real['sign']}{real['digits']}e{power}", first, last, text, implied)


def _refuse_surplus(words: Sequence[tuple[str, int]], count: int) -> None:
    for word, column in words:
        field = _field(word, column, column, integers=False, implied=False)
        if field is None:
            return
        if float(field.value):
            raise _surplus(word, column, count)


def _surplus(word: str, column: int, count: int) -> Unreadable:
    message = (
        f"found {quoted(word)} after the {count} that this line should hold. Check that the card "
        "is in its columns, that no card or number before it is missing, and NPATH, NS1 and NS2."
    )
    return Unreadable(column, column + len(word) - 1, message)


def is_fixed(first: str, others: Sequence[str]) -> bool:
    """Whether these cards are in FORTRAN's columns, though a few may have slipped."""
    reals = [line[: PER_CARD * REAL_WIDTH].rstrip() for line in others]
    reals = [line for line in reals if len(line) > INTEGER_WIDTH]
    cards = [_leading_fields(line, integers=False) for line in reals]
    flush = sum(
        bool(fields) and all(line[f.last - 1 : f.last].strip() for f in fields if f.typed)
        for line, fields in zip(reals, cards, strict=True)
    )
    if 2 * flush > len(reals):
        return True
    # Numbers may stand anywhere in their fields if they have their own decimal points.
    pointed = all(fields and not any(f.implied for f in fields) for fields in cards)
    wide = any(len(fields) > 1 for fields in cards)
    return pointed and wide and bool(_leading_fields(first[:25], integers=True))


def _leading_fields(line: str, integers: bool) -> list[Field]:
    """The fields before any comment; none if they do not keep to their columns."""
    line = re.split(r"[!#]| [A-Za-z]", line, maxsplit=1)[0].rstrip()
    width = INTEGER_WIDTH if integers else REAL_WIDTH
    try:
        return fixed_fields(line, -(-len(line) // width), integers)
    except Unreadable:
        return []
