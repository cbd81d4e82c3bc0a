"""The `verify` block."""

from typing import NamedTuple

from bladecli.formats.syntax import Entry, Range
from bladecli.model import Deck

_PERCENT = Range(0, 100, "a percentage above 0 and below 100", open=True)


class VerifyOptions(NamedTuple):
    tolerance: float = 0.05  # the largest spread that passes, in percent


def read(entry: Entry, deck: Deck) -> VerifyOptions:
    entry.allow("tolerance")
    return VerifyOptions(entry["tolerance"].number(_PERCENT, VerifyOptions().tolerance))
