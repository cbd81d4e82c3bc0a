"""The message for a word that is not one of the known ones."""

from __future__ import annotations

from collections.abc import Collection

from bladecli.formats.syntax.numbers import quoted


def unknown(kind: str, word: str, known: Collection[str]) -> str:
    """Names the nearest known word, or lists them all."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower()[:80], list(by_lower), n=1)
    if nearest:
        return f"unknown {kind} {quoted(word)}. Did you mean '{by_lower[nearest[0]]}'?"
    cure = f"Use one of: {', '.join(known)}." if known else "None is defined."
    return f"unknown {kind} {quoted(word)}. {cure}"
