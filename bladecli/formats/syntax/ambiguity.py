"""Warnings of input that is read in its likelier way, where another reading exists."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from bladecli.errors import Place

_WARNINGS: ContextVar[list[str]] = ContextVar("warnings")


@contextmanager
def reading_warnings() -> Iterator[list[str]]:
    """Lists the warnings about whatever is read meanwhile, each once."""
    token = _WARNINGS.set([])
    try:
        yield _WARNINGS.get()
    finally:
        _WARNINGS.reset(token)


def warn_of_reading(message: str, place: Place) -> None:
    warnings = _WARNINGS.get([])
    if place.say(message) not in warnings:
        warnings.append(place.say(message))
