"""A stack of plies in the usual short form, such as [±45/0_2]s."""

from __future__ import annotations

import re

from bladecli.errors import InputError, Place
from bladecli.formats.syntax.numbers import quoted

MOST_PLIES = 500
_MOST_CHARACTERS, _DEEPEST = 2000, 10
_SIGNS = {"": (1,), "+": (1,), "-": (-1,), "±": (1, -1), "∓": (-1, 1)}
_PAIRS = {"+/-": "±", "-/+": "∓", "+-": "±", "-+": "∓"}
# Dashes, the multiplication sign, other brackets, a degree sign, and a subscript s.
_SPELLINGS = str.maketrans("\u2212\u2013\u2011\u00d7*[]{}\u00ba\u209b", "---xx()()°s")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_ANGLE = re.compile(r"\s*([-+±∓]?)\s*(\d+\.?\d*|\.\d+)\s*°?", re.ASCII)
_PLY_REPEAT = re.compile(r"\s*[_x]\s*(\d+)", re.ASCII)
_GROUP_SUFFIX = re.compile(r"\s*[_x]?\s*(\d+|s|t)", re.ASCII)
_OPEN, _CLOSE, _SLASH = (re.compile(rf"\s*{mark}") for mark in (r"\(", r"\)", "/"))
_FORM = "Put / between plies, _2 after one that repeats, and s after brackets to mirror them"


def read_stack(text: str, place: Place) -> list[float]:
    """Each ply's angle in degrees, from the outside in."""
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"the stack is over {_MOST_CHARACTERS} characters. Use repeats.", place)
    return _Parser(text, place).whole()


class _Parser:
    """By recursive descent: a sequence is terms between slashes, and a term may be a sequence."""

    def __init__(self, text: str, place: Place) -> None:
        self._given, self._place = text, place
        rest = re.sub("([₀-₉]+)", r"_\1", text.lower()).translate(_SPELLINGS).translate(_SUBSCRIPTS)
        for typed, sign in _PAIRS.items():
            rest = rest.replace(typed, sign)
        self._rest = rest.strip()

    def whole(self) -> list[float]:
        plies = self._sequence(0)
        if self._rest:
            raise self._unreadable()
        return plies

    def _sequence(self, depth: int) -> list[float]:
        plies = self._term(depth)
        while self._take(_SLASH):
            plies = self._repeated(plies + self._term(depth), 1)
        return plies

    def _term(self, depth: int) -> list[float]:
        if depth == _DEEPEST or not self._take(_OPEN):
            plies, repeat = self._angles(), self._take(_PLY_REPEAT)
            return self._repeated(plies, int(repeat[1])) if repeat else plies
        plies = self._sequence(depth + 1)
        if not self._take(_CLOSE):
            raise self._unreadable()
        while suffix := self._take(_GROUP_SUFFIX):
            if suffix[1] == "s":
                plies = self._repeated(plies + plies[::-1], 1)
            elif suffix[1] != "t":  # for "total": the stack as written
                plies = self._repeated(plies, int(suffix[1]))
        return plies

    def _angles(self) -> list[float]:
        found = self._take(_ANGLE)
        if not found:
            raise self._unreadable()
        sign, digits = found.groups()
        if float(digits) > 180 or re.match(r"0\d", digits):
            raise self._error(
                f"{digits} is no angle from 0 to 180 degrees. "
                f"If its last digit is a repeat, write {digits[:-1]}_{digits[-1]}."
            )
        return [each * float(digits) + 0.0 for each in _SIGNS[sign]]

    def _repeated(self, plies: list[float], count: int) -> list[float]:
        if not 0 < len(plies) * count <= MOST_PLIES:
            raise self._error(f"a repeat gives no plies, or over {MOST_PLIES}. Change it.")
        return plies * count

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._rest)
        if found:
            self._rest = self._rest[found.end() :]
        return found

    def _unreadable(self) -> InputError:
        where = f"at {quoted(self._rest.strip())}" if self._rest else "at its end"
        return self._error(f"the stack cannot be read {where}. {_FORM}: (+-45/0_2)s.")

    def _error(self, message: str) -> InputError:
        return InputError(f"in {quoted(self._given)}, {message}", self._place)
