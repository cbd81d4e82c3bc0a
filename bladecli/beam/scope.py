"""What a deck holds that a method cannot model: said in its report, or refused."""

from __future__ import annotations

from collections.abc import Set

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import omitted

_TAKE_PATHS = "`multipath`, `modes` or `campbell`"
# A text report names these features when they are left out. It is stored and diffed, so the list
# cannot grow. `omissions` warns of all that matter.
_NOTED = (
    *("precone", "lag", "torsion", "axial", "cg_offset", "coupling", "tension_radius"),
    "rotary_inertia",
)


def left_out(deck: Deck, uses: Set[str]) -> tuple[str, ...]:
    """The report's note on what the deck holds and a method does not use, or none."""
    named = [words for name, words in omitted(deck, uses).items() if name in _NOTED]
    return (f"In the deck, but not in this method: {'; '.join(named)}.",) if named else ()


def single_beam(deck: Deck, command: str, instead: str = _TAKE_PATHS) -> Blade:
    """The blade as one beam from hub to tip, for a method that knows no load paths."""
    blade = deck.blade.joined()
    if blade is None:
        message = (
            f"`{command}` takes one beam from hub to tip, and this blade stands on load paths. "
            f"Use {instead}."
        )
        raise deck.error(f"{deck.description}.paths", message)
    return blade
