"""The control cards, which are the options of `multipath`. Each card's name stands beside it."""

from typing import NamedTuple

from bladecli.formats.syntax import Entry
from bladecli.model import limits

STAGES = ("determinants", "modes", "frequencies", "shapes")  # ISTAGE 1 to 4
DEFAULT_COUNT = 10
MOST_ITERATIONS = 100


class MultipathOptions(NamedTuple):
    """Frequencies are in rad/s."""

    stage: str = "modes"
    most: int | None = None  # NF: how many modes
    start: float = 0.0  # H1
    step: float | None = None  # H, which only the table of determinants uses
    end: float | None = None  # H2
    frequencies: tuple[float, ...] = ()  # FREQEN
    iterations: int = 2  # ITR
    semichord: float = 1.0  # SCH
    line_plots: bool = False  # IPLOT
    characters: str = " .*"  # BLANK, DOT, STAR
    brief: bool = False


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


def characters(entry: Entry, default: str) -> str:
    text = entry.node.value if entry else default
    if not isinstance(text, str) or len(text) != len(default) or not text.isprintable():
        raise entry.error(f'give {len(default)} in quotes, such as "{default}".')
    return text
