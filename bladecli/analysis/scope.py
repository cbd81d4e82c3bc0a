"""What a deck holds that a method cannot model: said in its report, or refused."""

from __future__ import annotations

from collections.abc import Callable

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck


def _has_offset(deck: Deck) -> bool:
    return bool(deck.blade.cg_offset.any()) or any(p.cg_offset for p in deck.blade.point_masses)


def _has_rotary_inertia(deck: Deck) -> bool:
    return any(p.inertia_flap or p.inertia_lag for p in deck.blade.point_masses)


def _has_coupling(deck: Deck) -> bool:
    blade = deck.blade
    columns = (blade.coupling_flap, blade.coupling_lag, blade.coupling_axial)
    return any(values.any() for values in columns)


_FEATURES: dict[str, tuple[str, Callable[[Deck], bool]]] = {
    "precone": ("precone", lambda deck: bool(deck.rotor.precone)),
    "lag": ("lag bending, twist and pitch", lambda deck: deck.blade.ei_lag is not None),
    "torsion": ("torsion", lambda deck: deck.blade.gj is not None),
    "axial": ("axial stretch", lambda deck: deck.blade.ea is not None),
    "cg_offset": ("the offset of the centre of gravity", _has_offset),
    "rotary_inertia": ("the rotary inertia of point masses", _has_rotary_inertia),
    "coupling": ("the elastic coupling of torsion", _has_coupling),
    "tension_radius": (
        "the stiffening of torsion by tension",
        lambda deck: bool(deck.blade.tension_radius.any()),
    ),
}


def left_out(deck: Deck, *features: str) -> tuple[str, ...]:
    """One note that names those of `features` that the deck holds, or none."""
    present = [words for words, held in (_FEATURES[name] for name in features) if held(deck)]
    return (f"In the deck, but not in this method: {'; '.join(present)}.",) if present else ()


def single_beam(deck: Deck, command: str) -> Blade:
    """The blade as one beam from hub to tip, for a method that knows no load paths."""
    blade = deck.blade.joined()
    if blade is None:
        message = (
            f"`{command}` takes one beam from hub to tip, and this blade stands on load paths. "
            "Use `multipath`, `modes` or `campbell`."
        )
        raise deck.error(f"{deck.description}.paths", message)
    return blade
