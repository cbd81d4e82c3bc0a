"""How a long analysis says how far it has come, without doing any I/O itself."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int], None]  # steps done, and steps in all


def silent(done: int, total: int) -> None:
    """Progress that nobody watches."""


def part_of(progress: Progress, before: int, parts: int) -> Progress:
    """The progress of one of some equal parts of a job."""
    return lambda done, total: progress(before * total + done, parts * total)
