"""Which rows of a blade's table are the deck's own stations."""

from __future__ import annotations

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array


def station_rows(deck: Deck, blade: Blade) -> Array:
    """Indices into `blade.radius`, without the rows that were built between the stations."""
    if deck.sections:
        return np.flatnonzero([section.given for section in deck.sections])
    return np.arange(len(blade.radius))
