"""The two ways a run can fail, warnings about the input, and safe text for their messages."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

_WARNINGS: ContextVar[list[str]] = ContextVar("warnings")


@contextmanager
def reading_warnings() -> Iterator[list[str]]:
    """Lists the warnings about whatever is read meanwhile, each once."""
    token = _WARNINGS.set([])
    try:
        yield _WARNINGS.get()
    finally:
        _WARNINGS.reset(token)


class Place(NamedTuple):
    """Where in the input something stands. Any part may be unknown."""

    file: str = ""
    line: int = 0
    key: str = ""

    def __str__(self) -> str:
        where = f"{self.file}, line {self.line}" if self.line else self.file
        return ": ".join(part for part in (where, self.key) if part)

    def say(self, message: str) -> str:
        """The message with this place before it."""
        return f"{self}: {message}" if str(self) else message

    def error(self, message: str) -> "InputError":
        return InputError(message, self)

    def warn(self, *messages: str) -> None:
        """Of input that is read, but may not be what was meant. See `reading_warnings`."""
        warnings = _WARNINGS.get([])
        warnings += [said for said in map(self.say, messages) if said not in warnings]

    def one_or_each(self, found: int, what: str, count: int, of: str, hint: str = "") -> None:
        """Refuse any number of things but one for all of `count` stations, or one for each."""
        if found not in (1, count):
            cure = f"Give one for each, or a single one for all. {hint}".rstrip()
            raise self.error(f"found {found} {what} for {count} {of}. {cure}")

    def limit(self, count: float, most: int, what: str) -> None:
        if count > most:
            raise self.error(f"{count:.0f} {what} exceed the limit of {most}. Use fewer.")

    def on(self, line: int) -> "Place":
        return self._replace(line=line)


NOWHERE = Place()


class InputError(Exception):
    """The input is wrong. The message says what was found and what to do."""

    def __init__(self, message: str, place: Place = NOWHERE) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return self.place.say(self.message)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the `result` of what was finished."""

    def __init__(self, result: object) -> None:
        self.result = result


class SolutionError(Exception):
    """The input is well formed, but the method has no answer for it."""


class InstabilityError(SolutionError):
    """The blade has no steady shape, since it buckles or diverges."""


@contextmanager
def checked_arithmetic() -> Iterator[None]:
    """Turn an overflow or a NaN into an error, so that neither reaches a result."""
    import numpy as np

    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise SolutionError(
            f"the arithmetic broke down ({error}). Check the deck for a value of the wrong size."
        ) from error


_BLANKS = re.compile("[\v\f\r\x1c-\x1f\x85]")
# The other C0 and C1 controls but for tab and newline, and the two that reverse the text.
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\u202d\u202e]")


def printable(text: str) -> str:
    """Controls that are white space become blanks, and the others a visible mark."""
    return _CONTROLS.sub("\ufffd", _BLANKS.sub(" ", text))


def one_line(text: str) -> str:
    """The same for a name or a message, which must not begin a line of its own."""
    return printable(text).replace("\n", " ").replace("\t", " ")


def quoted(text: str) -> str:
    """The user's text for a message: short, and on one line."""
    text = " ".join(text[:200].split())
    return repr(text if len(text) <= 40 else text[:37] + "...")


_OTHER_NAMES = {
    "twist": ("blade_angle", "pitch_angle", "angle", "beta", "theta"),
    "max_thickness": ("thickness", "depth"),
    "thickness": ("wall", "wall_thickness"),
    "flow": ("wind", "wind_speed", "velocity", "airspeed"),
}


def unknown(kind: str, word: str, known: Collection[str]) -> str:
    """Names the nearest known word, or lists them all."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    meant = [name for name in by_lower if word.lower() in _OTHER_NAMES.get(name, ())]
    nearest = meant or get_close_matches(word.lower()[:80], list(by_lower), n=1)
    if nearest:
        return f"unknown {kind} {quoted(word)}. Did you mean '{by_lower[nearest[0]]}'?"
    cure = f"Use one of: {', '.join(known)}." if known else "None is defined."
    return f"unknown {kind} {quoted(word)}. {cure}"
