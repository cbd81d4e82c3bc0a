"""Which beam a run takes: the slender one if it carries all that bears on the answer."""

from __future__ import annotations

from dataclasses import replace

from bladecli.errors import InputError
from bladecli.model.deck import Deck
from bladecli.model.features import held

MOST_LUMPS = 400  # point masses, and point loads in one case
_OLD_DESCRIPTIONS = ("sections", "cards", "solid")
BEYOND_SLENDER = ("shear", "curved_axis", "centres")


def exact_reason(deck: Deck, static: bool = False) -> str | None:
    """Why the exact beam is taken, in words that follow "since"; None for the slender beam.

    A static run may still turn to the exact beam, where `may_turn_exact`, if it bends far.
    """
    if deck.theory == "slender":
        if deck.rotor.root == "free":
            raise deck.error("theory", "only the exact beam can be free. Remove this.")
        return None
    if static and deck.original:
        if deck.theory or deck.rotor.root == "free":
            raise deck.error(
                "original", "the old program knows only the slender beam. Remove this."
            )
        return None
    obstacle = _obstacle(deck)
    if asked := _asked(deck, static):
        if obstacle:
            raise obstacle
        return asked
    return None if obstacle or deck.description in _OLD_DESCRIPTIONS else _needed(deck, static)


def may_turn_exact(deck: Deck) -> bool:
    free_choice = deck.theory is None and deck.description not in _OLD_DESCRIPTIONS
    return free_choice and not deck.original and can_be_exact(deck)


def can_be_exact(deck: Deck) -> bool:
    return _obstacle(deck) is None


def exact_deck(deck: Deck) -> Deck:
    """The deck with its whole blade, as one beam from hub to tip."""
    whole = deck.under("exact")
    return replace(whole, blade=whole.blade.joined() or whole.blade)


def _asked(deck: Deck, static: bool) -> str | None:
    """The keys that ask for the exact beam, whatever describes the blade."""
    if deck.theory == "exact":
        return "it was asked for"
    if deck.rotor.root == "free":
        return "the blade is free"
    if deck.rotor.pitch_spring:
        return "the root has a pitch spring"
    if deck.preload and not static:
        return "the deck has a preload"
    if static and any(case.has_torque for case in deck.load_cases):
        return "a load case has a torque"
    scheduled = any(point.flow is not None for point in deck.rotor.schedule)
    if scheduled and deck.aero and not static:
        return "the schedule's flow loads the blade"
    flows = scheduled or bool(deck.flow) or any(case.flow for case in deck.load_cases)
    if flows and deck.aero and deck.blade.gj is not None and static:
        return "the air twists the blade"
    return None


def _needed(deck: Deck, static: bool) -> str | None:
    if deck.description == "layup":
        return "a layup has offsets between its sections' centres"
    features = held(deck)
    if deck.under("exact").blade.matrices():
        return "the blade has 6 by 6 matrices"
    if deck.description == "import" and not static:
        return None
    bearing = [*BEYOND_SLENDER, *(["coupling"] if static else [])]
    if static and _has_body_forces(deck):
        bearing.append("cg_offset")
    found = [words for name, words in features.items() if name in bearing]
    return f"the blade has {found[0]}" if found else None


def _has_body_forces(deck: Deck) -> bool:
    turns = (any(case.rpm or deck.rotor.rpm) or bool(case.gravity) for case in deck.load_cases)
    return any(turns) if deck.load_cases else any(deck.rotor.rpm)


def _obstacle(deck: Deck) -> InputError | None:
    """What keeps this deck with the slender beam, if anything does."""
    blade = deck.under("exact").blade
    joined = blade.joined()
    beams = [blade, *(path.beam for path in blade.paths)]
    if (
        joined is None
        or any(beam.columns().keys() - joined.columns() for beam in beams)
        or (blade.paths and any(beam.matrices() for beam in beams))
    ):
        message = (
            "the exact beam is one beam from hub to tip, and this blade stands on load paths. "
            "They stay with the slender beam: use --theory slender."
        )
        return deck.error(f"{deck.description}.paths", message)
    lumps = max([len(joined.point_masses), *(len(case.points) for case in deck.load_cases)])
    if lumps > MOST_LUMPS:
        message = (
            f"{lumps} point masses or loads exceed the exact beam's limit of {MOST_LUMPS}. Spread "
            "them along the span, or use --theory slender."
        )
        return deck.error("theory", message)
    return None
