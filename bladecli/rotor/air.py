"""The air loads that a `flow` brings."""

from functools import lru_cache

import numpy as np

from bladecli.aero import validity
from bladecli.aero.bem import BladeElements
from bladecli.aero.validity import flat_rotor
from bladecli.model import Deck, Loading
from bladecli.numerics import Array

_MOST_CORNERS = 40
_TOWARD_TIP = np.array([0.9, 0.96, 0.985, 0.996, 0.9995])  # where the tip loss sets in


@lru_cache(maxsize=1)
def blade_elements(deck: Deck) -> BladeElements:
    """Made once for all the cases of a run."""
    return BladeElements(deck)


def air_corners(deck: Deck) -> Array:
    """Radii between which the air loads are smooth enough to integrate."""
    blade = blade_elements(deck).blade
    stations = blade.radius[:: 1 + len(blade.radius) // _MOST_CORNERS]
    radii = np.concatenate([stations, blade.tip * _TOWARD_TIP, [blade.tip]])
    return np.asarray(radii.clip(max=deck.blade.tip))


def air_warnings(deck: Deck, loading: Loading, radius: Array, twist: Array) -> tuple[str, ...]:
    """Where the model of the air fails, given the elastic twist. It may refuse the case, too."""
    assert loading.flow is not None
    air = blade_elements(deck)
    at_air = np.interp(air.radius, radius, twist)
    of_case = validity.check(air, loading.case, loading.flow, at_air)
    return (*air.blade.warnings, *flat_rotor(deck, air.blade), *of_case)


def air_notes(deck: Deck) -> tuple[str, ...]:
    blade = blade_elements(deck).blade
    twisting = (
        "The air loads are by blade-element momentum. They act at the quarter chord, with any "
        "pitching moment of the polars, and elastic twist changes the angle of attack."
    )
    return tuple(note for note in (twisting, blade.axis_note, *blade.notes) if note)
