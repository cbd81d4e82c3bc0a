"""The `multipath` block, whose keys override what the cards say."""

from __future__ import annotations

from bladecli.formats.syntax.entry import NOT_NEGATIVE, POSITIVE, Entry
from bladecli.model import limits
from bladecli.model.deck import Deck
from bladecli.model.options.multipath import MOST_ITERATIONS, STAGES, MultipathOptions

_KEYS = tuple(key for key in MultipathOptions._fields if key != "most")


def read(entry: Entry, deck: Deck) -> MultipathOptions:
    entry.allow(*_KEYS)
    given, listed = deck.multipath or MultipathOptions(), entry["frequencies"]
    options = MultipathOptions(
        stage=entry["stage"].choice(*STAGES, default="shapes" if listed else given.stage),
        most=given.most,
        start=entry["start"].number(NOT_NEGATIVE, given.start),
        step=entry["step"].number(POSITIVE) if entry["step"] else given.step,
        end=entry["end"].number(POSITIVE) if entry["end"] else given.end,
        frequencies=tuple(listed.numbers(POSITIVE).tolist()) if listed else given.frequencies,
        iterations=entry["iterations"].integer(0, MOST_ITERATIONS, given.iterations),
        semichord=entry["semichord"].number(POSITIVE, given.semichord),
        line_plots=entry["line_plots"].flag(given.line_plots),
        characters=_characters(entry["characters"], given.characters),
        brief=entry["brief"].flag(),
    )
    check_stage(options, entry["step"], entry["end"], listed)
    return options


def check_stage(options: MultipathOptions, step: Entry, end: Entry, frequencies: Entry) -> None:
    """Refuse options that their stage cannot run with, at the entry that is to blame."""
    if options.stage == "shapes":
        if not 1 <= len(options.frequencies) <= limits.MODES:
            message = f"shapes at given frequencies need 1 to {limits.MODES} of them, in rad/s."
            raise frequencies.error(message)
        return
    if options.end is not None and options.end < options.start:
        message = f"the range ends at {options.end:g} rad/s, below its start, {options.start:g}."
        raise end.error(f"{message} Raise the end.")
    if options.stage != "determinants":
        return
    if options.end is None or options.step is None:
        missing = end if options.end is None else step
        raise missing.error("the table of determinants needs this. Give it in rad/s, above zero.")
    if options.end - options.start >= limits.CASES * options.step:
        raise step.error(f"the table would pass the limit of {limits.CASES} rows. Raise the step.")


def character(entry: Entry, default: str) -> str:
    """One of the line printer's characters."""
    return _characters(entry, default) if entry.node.value != "" else " "


def _characters(entry: Entry, default: str) -> str:
    text = entry.node.value if entry else default
    if not isinstance(text, str) or len(text) != len(default) or not text.isprintable():
        raise entry.error(f'give {len(default)} in quotes, such as "{default}".')
    return text
