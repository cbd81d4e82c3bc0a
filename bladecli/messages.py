"""What messages share: safe text, and the nearest known word."""

import re
from collections.abc import Collection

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


def unknown(kind: str, word: str, known: Collection[str]) -> str:
    """Names the nearest known word, or lists them all."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:80], list(by_lower), n=1)
    if nearest:
        return f"unknown {kind} {quoted(word)}. Did you mean '{by_lower[nearest[0]]}'?"
    cure = f"Use one of: {', '.join(known)}." if known else "None is defined."
    return f"unknown {kind} {quoted(word)}. {cure}"
