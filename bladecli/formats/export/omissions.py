"""What a written file leaves out: all in the deck but the features that its writer declares."""

from __future__ import annotations

from collections.abc import Set

from bladecli.model.deck import Deck
from bladecli.model.features import omitted


def not_written(deck: Deck, uses: Set[str]) -> tuple[str, ...]:
    """The words for each feature of the deck that is not among `uses`."""
    rest = omitted(deck, {*uses, "flow"})  # `aero` is named with the other blocks
    if "hinge" in rest:
        root = "the free root" if deck.rotor.root == "free" else "the hinges"
        rest["hinge"] = f"{root}, so the root is clamped"
    return tuple(rest.values())


def beyond_the_blade(deck: Deck, kept: Set[str] = frozenset()) -> tuple[str, ...]:
    """What a deck holds besides its blade and its rotor, but for the keys that are `kept`."""
    lost = ["the geometry and materials, which stresses need"] if deck.sections else []
    given = {
        "run": bool(deck.run),
        "original": deck.original,
        "theory": deck.theory == "slender",
        "aero": "aero" in deck.places,
    }
    keys = [*deck.blocks, *(key for key, is_given in given.items() if is_given)]
    return (*lost, *(f"`{key}`" for key in keys if key not in kept))
