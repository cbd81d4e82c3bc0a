"""Writing to the terminal and to files. A file is written whole or not at all."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TextIO

from bladecli.errors import InputError

STANDARD_OUTPUT = (None, "-", "/dev/stdout")


def warn(message: str) -> None:
    with _until_closed(sys.stderr):
        sys.stderr.write(f"{message}\n")
        sys.stderr.flush()


def warning_lines(warnings: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"warning: {warning}" for warning in dict.fromkeys(warnings))


def warn_all(warnings: Iterable[str]) -> None:
    for line in warning_lines(warnings):
        warn(line)


def emit(
    text: str | bytes, path: str | None = None, beside: Mapping[str, bytes] | None = None
) -> None:
    """Write text, as UTF-8, to a file or else to standard output; and any files `beside` it."""
    content = text.encode(errors="replace") if isinstance(text, str) else text
    to_file = path not in STANDARD_OUTPUT
    write_files({**(beside or {}), **({str(path): content} if to_file else {})})
    if not to_file:
        with _writing("standard output"), _until_closed(sys.stdout):
            sys.stdout.buffer.write(content)
            sys.stdout.buffer.flush()


@contextmanager
def _until_closed(stream: TextIO) -> Iterator[None]:
    """A reader may leave early, as `head` does. The command goes on to its own exit status."""
    try:
        yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def check_targets(targets: Iterable[str | None], inputs: Iterable[str] = ()) -> None:
    """Refuse, before any work, a file that cannot be written or that would replace an input."""
    taken = {os.path.realpath(path): "is an input" for path in inputs}
    for path in targets:
        if path is None or path in STANDARD_OUTPUT:
            continue
        real = os.path.realpath(path)
        if real in taken:
            raise InputError(f"{path} {taken[real]}, and would be lost. Choose another name.")
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            reason = "it is a folder" if os.path.isdir(real) else "its folder does not exist"
            raise InputError(f"cannot write {path}: {reason}. Name a file in an existing folder.")
        taken[real] = "is named twice"


def write_files(files: Mapping[str, bytes]) -> None:
    """Write each beside its target, and move them into place once all are whole."""
    drafts: dict[str, str] = {}
    try:
        for path, content in files.items():
            with _writing(path):
                _write_draft(path, content, drafts)
        for draft, path in drafts.items():
            with _writing(path):
                os.replace(draft, path)
    finally:
        for draft in drafts:
            with suppress(OSError):
                os.remove(draft)


def _write_draft(path: str, content: bytes, drafts: dict[str, str]) -> None:
    mode = os.stat(path).st_mode if os.path.exists(path) else None
    if mode is not None and not stat.S_ISREG(mode):  # a pipe or a device cannot be replaced
        with suppress(BrokenPipeError), open(path, "wb") as device:
            device.write(content)
        return
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(0, "it is read-only")
    real = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(real), f".bladecli-{os.urandom(6).hex()}")
    drafts[draft] = real
    with open(draft, "xb") as file:
        file.write(content)
    if mode is not None:
        os.chmod(draft, stat.S_IMODE(mode))


@contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = (error.strerror or "unknown cause").lower()
        raise InputError(f"cannot write {path}: {reason}. Choose another place.") from None
