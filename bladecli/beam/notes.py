"""The notes and warnings that several methods have in common."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from bladecli.model.deck import Deck
from bladecli.model.mode import Mode

PROMISE = 1e-4  # the relative error that no converged frequency should exceed
_MOST_WARNINGS = 8


def flap_only(deck: Deck) -> tuple[str, ...]:
    note = "The blade has no ei_lag, so it is flap only: twist and pitch do not enter."
    return (note,) if deck.blade.ei_lag is None else ()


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


def changing_names(cases: Iterable[Sequence[Mode]]) -> tuple[str, ...]:
    """A note, if the modes of these cases do not all bear the same names in the same order."""
    note = (
        "Each case names its modes afresh, by their energy, so a name may pass from one curve to "
        "another. Campbell follows modes by shape."
    )
    return (note,) if len({tuple(mode.name for mode in modes) for modes in cases}) > 1 else ()


def missing_modes(asked: int, found: int) -> tuple[str, ...]:
    warning = (
        f"Only {found} of the {asked} modes were found: the blade's mass moves in no more "
        "ways, or the rest lie millions of times higher."
    )
    return (warning,) if found < asked else ()


def unconverged(error: float) -> tuple[str, ...]:
    warning = f"The frequencies have not converged to 0.01 %: they may err by {100 * error:.1g} %."
    return (warning,) if error > PROMISE else ()


def few(warnings: Iterable[str]) -> tuple[str, ...]:
    """The first few different ones, and a count of the rest."""
    different = tuple(dict.fromkeys(warnings))
    if len(different) <= _MOST_WARNINGS + 1:
        return different
    more = f"There are {len(different) - _MOST_WARNINGS} more warnings like these."
    return (*different[:_MOST_WARNINGS], more)
