"""The `multipath` block, whose keys override what the cards say."""

from bladecli.formats.cards import block
from bladecli.formats.cards.block import MOST_ITERATIONS, STAGES, MultipathOptions
from bladecli.formats.syntax import NOT_NEGATIVE, POSITIVE, Entry
from bladecli.model import Deck

_KEYS = tuple(key for key in MultipathOptions._fields if key != "most")


def read(entry: Entry, deck: Deck) -> MultipathOptions:
    entry.allow(*_KEYS)
    given, listed = deck.options(MultipathOptions), entry["frequencies"]
    options = MultipathOptions(
        stage=entry["stage"].choice(*STAGES, default="shapes" if listed else given.stage),
        most=given.most,
        start=entry["start"].number(NOT_NEGATIVE, given.start),
        step=entry["step"].number(POSITIVE) if entry["step"] else given.step,
        end=entry["end"].number(POSITIVE) if entry["end"] else given.end,
        frequencies=listed.floats(POSITIVE, given.frequencies),
        iterations=entry["iterations"].integer(0, MOST_ITERATIONS, given.iterations),
        semichord=entry["semichord"].number(POSITIVE, given.semichord),
        line_plots=entry["line_plots"].flag(given.line_plots),
        characters=block.characters(entry["characters"], given.characters),
        brief=entry["brief"].flag(),
    )
    block.check_stage(options, entry["step"], entry["end"], listed)
    return options
