"""The `verify` block."""

from __future__ import annotations

from bladecli.formats.syntax.entry import Entry, Range
from bladecli.model.deck import Deck
from bladecli.model.options.verify import VerifyOptions

_PERCENT = Range(0, 100, "a percentage above 0 and below 100", open=True)


def read(entry: Entry, deck: Deck) -> VerifyOptions:
    entry.allow("tolerance")
    return VerifyOptions(entry["tolerance"].number(_PERCENT, VerifyOptions().tolerance))
