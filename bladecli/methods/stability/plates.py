"""Air data for a deck that has none, but whose `flutter` block gives flat plates and their flow."""

from dataclasses import replace

import numpy as np

from bladecli.formats.aero.planform import QUARTER, apart
from bladecli.methods.flutter.options import FlutterOptions
from bladecli.model import Aero, AeroBlade, Deck, Polar

_ANGLES = np.array([-20.0, 20.0])
_PLATE = Polar("flat plate", _ANGLES, 2 * np.pi * np.radians(_ANGLES), np.full(2, 0.01))
_NOTE = (
    "The deck has no polars, so its sections are the flat plates of `flutter`, with a drag "
    "coefficient of 0.01. For a real blade's answer, give `aero.polar`."
)


def has_flat_plates(deck: Deck) -> bool:
    flutter = deck.given(FlutterOptions)
    stated = flutter is not None and flutter.axial_speed is not None and deck.rotor.blades
    return bool(stated) and deck.aero is None and deck.blade.chord is not None


def with_flat_plates(deck: Deck) -> tuple[Deck, tuple[str, ...]]:
    """The deck, and a note if it has gained them."""
    if not has_flat_plates(deck):
        return deck, ()
    blade, flutter = deck.blade, deck.options(FlutterOptions)
    radius, chord = apart(blade.radius), blade.column("chord")
    axis = np.interp(radius, deck.stations, flutter.elastic_axis) if flutter.elastic_axis else 0.5
    plates = AeroBlade(
        radius=radius,
        chord=chord,
        twist=blade.twist,
        ahead=(axis - QUARTER) * chord + blade.column("shear_offset"),
        above=0 * chord,
        polar_radius=radius[:1],
        polar_blend=np.zeros(1),
        polars=(_PLATE,),
        hub_radius=blade.root,
        air=deck.air,
        axis=np.column_stack([blade.axis()[:, :2], radius]),
        axis_note="",
    )
    return replace(deck, aero=Aero(plates), flow=(0.0 - (flutter.axial_speed or 0.0),)), (_NOTE,)
