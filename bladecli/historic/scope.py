"""What a deck holds that a historic method cannot model: named in its report, or refused."""

from __future__ import annotations

from collections.abc import Set

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import omitted
from bladecli.rotor.notes import flap_only

_TAKE_PATHS = "`multipath`, `modes` or `campbell`"
_OF_SECTIONS = {"lag", "torsion", "axial", "cg_offset", "coupling", "tension_radius", "trapeze"}
_OF_SECTIONS |= {"rotary_inertia", "section_inertia", "shear", "centres", "matrices", "flow"}


def left_out(deck: Deck, uses: Set[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumption and the warning that name what the deck holds and a method does not use.

    A paper's simpler sections are an assumption. Another mounting, axis or load is a warning.
    """
    rest = omitted(deck, uses)
    assumed = "; ".join(words for name, words in rest.items() if name in _OF_SECTIONS)
    warned = "; ".join(words for name, words in rest.items() if name not in _OF_SECTIONS)
    note = f"In the deck, but not in this method: {assumed}. `verify` measures the difference."
    warning = f"This method leaves out {warned}. `modes` and `moments` take the whole blade."
    return (note,) * bool(assumed), (warning,) * bool(warned)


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


def fixed_precone(deck: Deck) -> tuple[str, ...]:
    note = "Precone is a fixed tilt; the steady bending that it causes is left out."
    return (note,) if deck.rotor.precone else ()


def free_vibration(deck: Deck) -> tuple[str, ...]:
    """What natural modes assume of this deck, by any method that takes precone and hinges."""
    teetering = (
        "Teetering: these are the antisymmetric modes, of a hinged blade. "
        "For the symmetric ones set rotor.root=cantilever.",
    )
    return (
        "Small vibrations in a vacuum, without shear deformation or Coriolis coupling.",
        *flap_only(deck),
        *fixed_precone(deck),
        *(teetering if deck.rotor.root == "teetering" else ()),
    )
