"""How a long analysis says how far it has come, without doing any I/O itself."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

_Step = TypeVar("_Step")
Progress: TypeAlias = Callable[[int, int], None]  # steps done, and steps in all


def silent(done: int, total: int) -> None:
    """Progress that nobody watches."""


_READING: ContextVar[Progress] = ContextVar("reading", default=silent)


@contextmanager
def watched(progress: Progress) -> Iterator[None]:
    """Meanwhile `reading` reports here. A real blade's sections take seconds to read."""
    token = _READING.set(progress)
    try:
        yield
    finally:
        _READING.reset(token)


def reading(before: int, parts: int) -> Progress:
    """The progress of one part of the reading of a deck."""
    return part_of(_READING.get(), before, parts)


def part_of(progress: Progress, before: int, parts: int) -> Progress:
    """The progress of one of some equal parts of a job."""
    return lambda done, total: progress(before * total + done, parts * total)


def counted(steps: Iterable[_Step], total: int, progress: Progress) -> Iterator[_Step]:
    """The same steps, each reported as it is done."""
    for done, step in enumerate(steps, 1):
        progress(done, total)
        yield step
