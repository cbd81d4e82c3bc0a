"""A layer's `angle`: degrees, or a stack of plies in the short form, such as [±45/0_2]s."""

import re
from collections.abc import Sequence

import numpy as np

from bladecli.errors import InputError, Place, quoted
from bladecli.formats.syntax import Entry, InputColumn, Range
from bladecli.model import Material, Section
from bladecli.numerics import Array
from .materials import PLY_KEYS

# A table's column, whose numbers stand where its cells are not stacks; and those cells.
AngleColumn = tuple[InputColumn, list[str]]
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
_DEGREES = Range(-180, 180, "degrees from -180 to 180")
_STACK_MARKS = re.compile(r"[/()\[\]±∓°₀-₉]|\+-|-\+|\d\s*[_x*\u00d7]\s*\d")
_SHARP_TURN = 45.0  # degrees from one station to the next
_GUESSED = 0.05  # of EA: in a part that has less, a guess at the transverse constants is harmless
_THINNEST = 2e-4  # of the chord, for the mean wall


def read_stack(text: str, place: Place) -> list[float]:
    """Each ply's angle in degrees, from the outside in."""
    if len(text) > _MOST_CHARACTERS:
        raise place.error(f"the stack is over {_MOST_CHARACTERS} characters. Use repeats.")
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
        if not (found := self._take(_ANGLE)):
            raise self._unreadable()
        sign, digits = found.groups()
        if float(digits) > 180 or re.match(r"0\d", digits):
            cure = f"If its last digit is a repeat, write {digits[:-1]}_{digits[-1]}."
            raise self._error(f"{digits} is no angle from 0 to 180 degrees. {cure}")
        return [each * float(digits) + 0.0 for each in _SIGNS[sign]]

    def _repeated(self, plies: list[float], count: int) -> list[float]:
        if not 0 < len(plies) * count <= MOST_PLIES:
            raise self._error(f"a repeat gives no plies, or over {MOST_PLIES}. Change it.")
        return plies * count

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._rest):
            self._rest = self._rest[found.end() :]
        return found

    def _unreadable(self) -> InputError:
        where = f"at {quoted(self._rest.strip())}" if self._rest else "at its end"
        return self._error(f"the stack cannot be read {where}. {_FORM}: (+-45/0_2)s.")

    def _error(self, message: str) -> InputError:
        return self._place.error(f"in {quoted(self._given)}, {message}")


def is_stack(text: object) -> bool:
    return isinstance(text, str) and bool(_STACK_MARKS.search(text))


def read_angles(entry: Entry, tabled: AngleColumn | None, count: int, material: Material) -> Array:
    """(station, ply), in degrees. The deck has one row for the blade, or one for each station."""
    place = entry.place
    if tabled:
        column, cells = tabled
        place = column.place
        each = zip(_DEGREES.check(column).tolist(), column.lines, cells, strict=True)
        rows = [read_stack(c, place.on(line)) if is_stack(c) else [a] for a, line, c in each]
    elif not entry:
        return np.zeros((count, 1))
    elif any(is_stack(item.node.value) for item in entry.items()):
        texts = ((item.text(), item) for item in entry.items())
        rows = [read_stack(t, x.place) if is_stack(t) else [x.number(_DEGREES)] for t, x in texts]
    else:
        rows = entry.numbers(_DEGREES)[:, None].tolist()
    hint = "For a stack of plies, put / between them: 45/-45/0."
    place.one_or_each(len(rows), "values", count, "radii", hint)
    if len(set(map(len, rows))) > 1:
        raise place.error(
            "the stacks differ in their number of plies from station to station. Give plies that "
            "drop off as a layer of their own. For one stack, put / between its plies: +-45/0."
        )
    angles: Array = np.full((count, len(rows[0])), rows) + 0.0
    if angles.any() and not material.is_ply:
        raise place.error(
            f"{material.name} has no transverse constants, so its fibres cannot be turned. Give "
            f"it {PLY_KEYS}, all of one ply. If its moduli are the laminate's, remove `angle`."
        )
    return angles


def warn_of_angles(angles: Array, radius: Array, place: Place) -> None:
    """Of a stack that was written as a list, and of radians."""
    first, last = angles[:-1], angles[1:]
    sharp = (np.abs(last - first) >= _SHARP_TURN) | ((last == -first) & (last != 0))
    sharp &= (np.diff(radius) > 0)[:, None]
    if sharp.any():
        station, ply = np.argwhere(sharp)[0]
        inner, outer = first[station, ply], last[station, ply]
        place.warn(
            f"the fibres turn steadily from {inner:g} to {outer:g} degrees between radii "
            f"{radius[station]:g} and {radius[station + 1]:g}. For a stack of plies, write "
            f"{inner:g}/{outer:g}. For a step, repeat the radius."
        )
    if np.abs(angles).max() < 1.58 and (10 * angles % 1).any():
        place.warn(f"the angle is read as {np.abs(angles).max():g} degrees, not radians.")


def warn_of_angled_sections(items: Sequence[Entry], sections: Sequence[Section]) -> None:
    """Of what makes the full solution doubtful. `items` are the entries of the parts."""
    solved = [section for section in sections if section.interpolated is None]
    for index, item in enumerate(items):
        material = sections[0].parts[index].material
        fraction = max(material.modulus * s.parts[index].area / s.properties.ea for s in solved)
        if material.poisson is None and fraction > _GUESSED:
            item.warn(
                f"{material.name} has no transverse constants, so it gets a low modulus "
                "across the span, and no Poisson's ratio. Beside angled plies that can move "
                "the couplings by some percent. Give it `transverse_modulus` and `poisson`."
            )
    if thin := [s.radius for s in solved if s.properties.area < 2 * _THINNEST * s.chord**2]:
        items[0].warn(
            f"the walls at radius {thin[0]:g} are under {_THINNEST:g} of the chord, so the shear "
            "stiffness there is rough. Check the thicknesses."
        )
