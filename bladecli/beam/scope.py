"""What a deck holds that a method cannot model: said in its report, or refused."""

from __future__ import annotations

from collections.abc import Callable

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck

_TAKE_PATHS = "`multipath`, `modes` or `campbell`"


def _has_offset(beam: Blade) -> bool:
    return bool(beam.cg_offset.any()) or any(point.cg_offset for point in beam.point_masses)


def _has_rotary_inertia(beam: Blade) -> bool:
    return any(point.inertia_flap or point.inertia_lag for point in beam.point_masses)


def _has_coupling(beam: Blade) -> bool:
    columns = (beam.coupling_flap, beam.coupling_lag, beam.coupling_axial)
    return any(values.any() for values in columns)


_FEATURES: dict[str, tuple[str, Callable[[Blade], bool]]] = {
    "lag": ("lag bending, twist and pitch", lambda beam: beam.ei_lag is not None),
    "torsion": ("torsion", lambda beam: beam.gj is not None),
    "axial": ("axial stretch", lambda beam: beam.ea is not None),
    "cg_offset": ("the offset of the centre of gravity", _has_offset),
    "rotary_inertia": ("the rotary inertia of point masses", _has_rotary_inertia),
    "coupling": ("the elastic coupling of torsion", _has_coupling),
    "tension_radius": (
        "the stiffening of torsion by tension",
        lambda beam: bool(beam.tension_radius.any()),
    ),
}


def _held(deck: Deck, feature: str) -> str:
    if feature == "precone":
        return "precone" if deck.rotor.precone else ""
    words, has = _FEATURES[feature]
    return words if any(map(has, (deck.blade, *(p.beam for p in deck.blade.paths)))) else ""


def left_out(deck: Deck, *features: str) -> tuple[str, ...]:
    """One note that names those of `features` that the deck holds, or none."""
    present = [words for feature in features if (words := _held(deck, feature))]
    return (f"In the deck, but not in this method: {'; '.join(present)}.",) if present else ()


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
