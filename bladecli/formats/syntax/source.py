"""A file's bytes as clean text, whatever encoding and line ends it was saved with."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from charset_normalizer import from_bytes

from bladecli.errors import NOWHERE, Place, printable
from bladecli.model import limits

STANDARD_INPUT = "standard input"

# Code page 850 takes any byte, so the numbers of a file in another code page are still read.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "cp850"]
_REPLACEMENTS = (
    *((ending, "\n") for ending in ("\r\r\n", "\r\n", "\r")),
    *((space, " ") for space in "\u00a0\u202f\u2009"),
    *((unseen, "") for unseen in "\ufeff\u200b\f"),
    ("\u2212", "-"),
)
# A narrow space is the typographer's thousands mark, and never parts two such groups in a list.
_NARROW_THOUSANDS = re.compile(r"((?<![\d.])\d{1,3}|\.\d{3})(\u202f\d{3})+(?!\d)")


class Source(NamedTuple):
    """A file's name as the user gave it, and its text with plain line ends, blanks and minuses."""

    name: str
    text: str
    raw: bytes = b""  # as it was saved
    encoding: str = "utf_8"

    def place(self, line: int = 0, key: str = "") -> Place:
        return Place(self.name, line, key)


_OPENED: ContextVar[list[str]] = ContextVar("opened")


@contextmanager
def files_opened() -> Iterator[list[str]]:
    """Lists the files that are read meanwhile, so that no output is written over one."""
    token = _OPENED.set([])
    try:
        yield _OPENED.get()
    finally:
        _OPENED.reset(token)


def to_be_read(path: str) -> None:
    """Count a file among the inputs, though only some commands will open it."""
    _OPENED.get([]).append(path)


def read_bytes(path: str, wanted_at: Place, limit: int) -> tuple[str, bytes]:
    """A file's name and content, or standard input's for `-`. `wanted_at` names the file."""
    try:
        if path == "-":
            path, raw = STANDARD_INPUT, sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                raw = file.read(limit + 1)
            to_be_read(path)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        message = f"cannot read {path}: {reason.lower()}. Check the name and the folder."
        raise wanted_at.error(message) from None
    if len(raw) > limit:
        message = f"the file is larger than the limit of {limit >> 20} MB. Use fewer rows."
        raise Place(path).error(message)
    return path, raw


def read_source(path: str, wanted_at: Place = NOWHERE, limit: int = limits.FILE_BYTES) -> Source:
    """The same as text."""
    path, raw = read_bytes(path, wanted_at, limit)
    # UTF-8 comes first, since the library alone ranks a Unicode minus below its garbled form.
    matches = from_bytes(raw, cp_isolation=_ENCODINGS, threshold=1)
    ranks = {"utf_8": 0 if 0 in raw else -1, "cp850": 1}
    decoded = min(matches, key=lambda match: (ranks.get(match.encoding, 0), match), default=None)
    if decoded is None or "\0" in str(decoded):
        message = "this is not a text file. If it is a workbook, save it as CSV; or else as UTF-8."
        raise Place(path).error(message)
    text = plain_text(str(decoded).rstrip("\x1a"))
    if text.startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    return Source(path, text, raw, decoded.encoding)


def plain_text(text: str) -> str:
    """The text with plain line ends, blanks and minuses, and no control characters."""
    if "\u202f" in text:
        text = _NARROW_THOUSANDS.sub(lambda number: number[0].replace("\u202f", ""), text)
    for old, new in _REPLACEMENTS:
        text = text.replace(old, new)
    return printable(text)


def beside(file: str, name: str) -> str:
    """The path of `name`, relative to the folder of `file`, with Windows habits forgiven."""
    folder = os.path.dirname(file)
    exact = os.path.join(folder, name)
    if name == "-" or os.path.exists(exact):
        return os.path.join(folder or ".", name) if name == "-" else exact
    name = name.replace("\\", "/")
    found = "/" if name.startswith("/") else folder
    for part in filter(None, name.split("/")):
        found = os.path.join(found, _in_any_case(found or ".", part))
    return found


def _in_any_case(folder: str, name: str) -> str:
    try:
        matches = [entry for entry in os.listdir(folder) if entry.lower() == name.lower()]
    except (OSError, ValueError):
        return name
    return matches[0] if len(matches) == 1 else name
