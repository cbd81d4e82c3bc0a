"""A user's text without the control characters that a terminal would obey."""

from __future__ import annotations

import re

_BLANKS = re.compile("[\v\f\r\x1c-\x1f\x85]")
# The other C0 and C1 controls but for tab and newline, and the two that reverse the text.
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\u202d\u202e]")


def printable(text: str) -> str:
    """Controls that are white space become blanks, and the others a visible mark."""
    return _CONTROLS.sub("\ufffd", _BLANKS.sub(" ", text))


def one_line(text: str) -> str:
    """The same for a name or a message, which must not begin a line of its own."""
    return printable(text).replace("\n", " ").replace("\t", " ")
