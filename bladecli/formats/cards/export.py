"""Any deck as a card file of the bearingless-rotor program."""

from __future__ import annotations

from bladecli.formats.cards.writer import NAMED_ON_THE_CARDS, USES, card_text, card_warnings
from bladecli.formats.export.omissions import beyond_the_blade, not_written
from bladecli.formats.export.written import FLAP_ONLY, Written
from bladecli.formats.foreign.reading import present
from bladecli.model.deck import Deck


def write(deck: Deck) -> Written:
    flap_only = deck.blade.ei_lag is None
    notes = present(
        ("The cards are in inches and pounds.", deck.units.name != "ips"),
        ("The pitch is added to the twist, BETA.", deck.rotor.pitch[0] and not flap_only),
        (FLAP_ONLY, flap_only),
    )
    lost = not_written(deck, USES | set(NAMED_ON_THE_CARDS)) + beyond_the_blade(deck, {"multipath"})
    return Written(card_text(deck), lost, notes, warnings=card_warnings(deck))
