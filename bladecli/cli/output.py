"""What reaches the terminal and files: reports, progress, and messages with their exit status."""

import io
import os
import stat
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TextIO

import click

from bladecli.errors import InputError, SolutionError, one_line, printable
from bladecli.progress import Progress, silent

STANDARD_OUTPUT = (None, "-", "/dev/stdout")
_PAUSE = 0.1  # seconds before the first drawing
_TEMPLATE = "%(label)s [%(bar)s] %(info)s"
_LOOK: dict[str, Any] = {"bar_template": _TEMPLATE, "width": 30, "empty_char": " ", "show_eta": 0}
_ERASE_LINE_ABOVE = "\x1b[A\x1b[K"
VERDICT_FAILED, BAD_INPUT, NO_SOLUTION = 1, 2, 3


class _Pipe(io.FileIO):
    """Its reader may leave early, as `head` does. The command goes on to its own exit status."""

    _failed = False

    def write(self, content: Any, /) -> int:
        if self._failed:  # said once, and not again as Python exits
            return len(content)
        try:
            return super().write(content)
        except BrokenPipeError:
            return len(content)
        except OSError as error:
            self._failed = True
            raise _unwritable("standard output", error) from None


def outlasting_its_reader(stream: TextIO | None) -> TextIO:
    """A standard stream in which a closed pipe is no error, whoever writes to it."""
    if stream is None:  # closed before the start
        return io.TextIOWrapper(io.FileIO(os.devnull, "w"), "utf-8")
    if stream.isatty():
        return stream
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=True)


def warn(message: str) -> None:
    sys.stderr.write(f"{printable(message)}\n")
    sys.stderr.flush()


def warning_lines(warnings: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"warning: {one_line(warning)}" for warning in dict.fromkeys(warnings))


def warn_all(warnings: Iterable[str]) -> None:
    for line in warning_lines(warnings):
        warn(line)


def emit(
    text: str | bytes, path: str | None = None, beside: Mapping[str, bytes] | None = None
) -> None:
    """Write text, as UTF-8, to a file or else to standard output; and any files `beside` it."""
    to_file = path not in STANDARD_OUTPUT
    if isinstance(text, bytes) and not to_file and sys.stdout.isatty():
        text = text.decode(errors="replace")  # another tool's file, which is else kept as it was
    content = printable(text).encode(errors="replace") if isinstance(text, str) else text
    write_files({**(beside or {}), **({str(path): content} if to_file else {})})
    if not to_file:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()


def check_targets(targets: Iterable[str | None], inputs: Iterable[str] = ()) -> None:
    """Refuse, before any work, a file that cannot be written or that would replace an input."""
    taken = {os.path.realpath(path): "is an input" for path in inputs}
    for path in targets:
        if path is None or path in STANDARD_OUTPUT:
            continue
        real = os.path.realpath(path)
        if _is_standard_input(real):
            taken[real] = "is the standard input"
        if real in taken:
            raise InputError(f"{path} {taken[real]}, and would be lost. Choose another name.")
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            reason = "it is a folder" if os.path.isdir(real) else "its folder does not exist"
            raise InputError(f"cannot write {path}: {reason}. Name a file in an existing folder.")
        taken[real] = "is named twice"


def _is_standard_input(path: str) -> bool:
    """As in `bladecli modes - -o deck.yaml < deck.yaml`."""
    try:
        return os.path.isfile(path) and os.path.samestat(os.fstat(0), os.stat(path))
    except OSError:
        return False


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
        raise _unwritable(path, error) from None


def _unwritable(path: str, error: OSError) -> InputError:
    reason = (error.strerror or "unknown cause").lower()
    return InputError(f"cannot write {path}: {reason}. Choose another place.")


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    began, bar = time.monotonic(), None

    def draw(done: int, total: int) -> None:
        nonlocal bar
        if time.monotonic() - began < _PAUSE:
            return
        if bar is None:
            shown.callback(click.echo, _ERASE_LINE_ABOVE, nl=False, err=True)
            drawn = click.progressbar(length=100, label=label, file=sys.stderr, **_LOOK)
            bar = shown.enter_context(drawn)
        bar.update(min(100 * done // max(total, 1), 100) - bar.pos)

    with ExitStack() as shown:
        yield draw


def overall(statuses: Collection[int]) -> int:
    """The exit status of many decks: that of bad input if there was any, or else the highest."""
    return BAD_INPUT if BAD_INPUT in statuses else max(statuses, default=0)


def explain(error: Exception) -> tuple[int, str]:
    """The exit status and the message."""
    if isinstance(error, InputError):
        return BAD_INPUT, str(error)
    if isinstance(error, SolutionError):
        return NO_SOLUTION, str(error)
    if isinstance(error, MemoryError):
        return NO_SOLUTION, "the memory ran out. Ask for fewer stations, modes or cases."
    if os.environ.get("BLADECLI_TRACEBACK"):
        raise error
    return NO_SOLUTION, (
        f"a fault in bladecli itself ({type(error).__name__}: {error}). "
        "Please report it with the deck; BLADECLI_TRACEBACK=1 shows where it lies."
    )
