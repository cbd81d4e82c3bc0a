"""The one path from an exception, or a failed verdict, to a message and an exit status."""

from __future__ import annotations

import os
from collections.abc import Collection

from bladecli.errors import InputError, SolutionError

VERDICT_FAILED, BAD_INPUT, NO_SOLUTION = 1, 2, 3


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
