"""A file's bytes as clean text, whatever encoding and line ends it was saved with."""

from __future__ import annotations

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from bladecli.errors import NOWHERE, InputError, Place
from bladecli.formats.syntax.printable import printable
from bladecli.model import limits

STANDARD_INPUT = "standard input"

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACEMENTS = (
    ("\r\r\n", "\n"),
    ("\r\n", "\n"),
    ("\r", "\n"),
    ("\ufeff", ""),
    ("\u200b", ""),
    ("\u2212", "-"),
    ("\u00a0", " "),
    ("\u202f", " "),
    ("\u2009", " "),
    ("\f", ""),
)
# A narrow space is the typographer's thousands mark, and never parts two such groups in a list.
_NARROW_THOUSANDS = re.compile(r"((?<![\d.])\d{1,3}|\.\d{3})(\u202f\d{3})+(?!\d)")


class Source(NamedTuple):
    """A file's name as the user gave it, and its text with plain line ends, blanks and minuses."""

    name: str
    text: str
    raw: bytes = b""  # as it was saved
    guessed: bool = False  # whether it is no Unicode, and was taken for code page 1252

    def place(self, line: int = 0, key: str = "") -> Place:
        return Place(self.name, line, key)

    def garbles(self, words: str) -> bool:
        """Whether words from this file look like those of a code page other than the Western."""
        return self.guessed and bool(re.search(r"[^\x00-\x7f]{3}|[\xc3\ufffd]", words))


_OPENED: ContextVar[list[str]] = ContextVar("opened")


@contextmanager
def files_opened() -> Iterator[list[str]]:
    """Lists the files that are read meanwhile, so that no output is written over one."""
    token = _OPENED.set([])
    try:
        yield _OPENED.get()
    finally:
        _OPENED.reset(token)


def read_source(path: str, wanted_at: Place = NOWHERE, limit: int = limits.FILE_BYTES) -> Source:
    """Read a file, or standard input for `-`. `wanted_at` is the place that names the file."""
    try:
        if path == "-":
            path, raw = STANDARD_INPUT, sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                raw = file.read(limit + 1)
            _OPENED.get([]).append(path)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        message = f"cannot read {path}: {reason.lower()}. Check the name and the folder."
        raise InputError(message, wanted_at) from None
    if len(raw) > limit:
        message = f"the file is larger than the limit of {limit >> 20} MB. Use fewer stations."
        raise InputError(message, Place(path))
    text, guessed = _decode(raw, Place(path))
    text = plain_text(text.rstrip("\x1a"))
    if text.startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    return Source(path, text, raw, guessed)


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


def _decode(raw: bytes, place: Place) -> tuple[str, bool]:
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive. Save it as CSV or text.", place)
    wide = next((name for mark, name in _MARKS if raw.startswith(mark)), _unmarked_utf16(raw))
    raw = raw if wide else raw.removeprefix(codecs.BOM_UTF8)
    # Numbers and keys are the same in every Windows code page, so only a title can suffer.
    try:
        text, guessed = raw.decode(wide or "utf-8"), False
    except UnicodeDecodeError:
        text, guessed = "\0" if wide else raw.decode("cp1252", "replace"), True
    if "\0" in text:
        raise InputError("this is not a text file, or it is damaged. Save it as UTF-8 text.", place)
    return text, guessed


def _unmarked_utf16(raw: bytes) -> str | None:
    head = raw[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
