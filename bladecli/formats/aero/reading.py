"""The air data of another tool's file, and their place on the deck's blade."""

import numpy as np

from bladecli.errors import NOWHERE
from bladecli.formats.aero.planform import (
    SpanCurve,
    axis_offsets,
    checked,
    quarter_chord,
    read_hub_radius,
)
from bladecli.formats.foreign.reading import present
from bladecli.formats.syntax import FRACTION, Entry
from bladecli.model import SI, AeroBlade, Air, AirReading, Deck
from bladecli.numerics import Array

_ANOTHER_AXIS = (
    "the blade's axis is not swept as the air data's is, and the sections are moved along with it. "
    "If instead it crosses the chord elsewhere, give aero.pitch_axis: 0.5 for HAWC2's axis."
)


def placed(reading: AirReading, top: Entry, deck: Deck) -> AeroBlade:
    """The air data in the deck's units, from the root of its blade."""
    entry, structure = top["aero"], deck.blade
    scale = 1 / deck.units.metres
    stretch = scale
    if top["import"]["tip_radius"] and not entry["import"]:
        stretch = structure.length / float(reading.span[-1])
    radius = structure.root + reading.span * stretch
    axis, chord = axis_offsets(structure, radius), reading.chord * scale
    ahead, above = _centre(reading, scale, axis)
    note = "The aerodynamic centre's distance from the blade's axis is that of the air data's file."
    if entry["pitch_axis"]:
        given = SpanCurve(radius, np.full(len(radius), entry["pitch_axis"].number(FRACTION)))
        ahead, above, note = quarter_chord(deck, radius, chord, given)
    elif not reading.centre_from_pitch_axis and deck.pitch_axis is not None:
        ahead, above, note = quarter_chord(deck, radius, chord, None)
    elif not reading.centre_from_pitch_axis and axis[1].any():
        apart = np.abs(axis[1] - reading.sweep * stretch).max() > 0.05 * chord.max()
        entry.warn(*present((_ANOTHER_AXIS, apart)))
    blade = AeroBlade(
        radius=radius,
        chord=chord,
        twist=reading.twist + 0.0,
        ahead=ahead,
        above=above,
        polar_radius=structure.root + reading.polar_span * stretch,
        polars=reading.polars,
        hub_radius=read_hub_radius(entry["hub_radius"], radius, structure.root),
        air=_air(reading, top["air"], deck),
        prebend=reading.prebend * stretch,
        sweep=reading.sweep * stretch,
        axis_note=note,
        notes=(f"The air data are from {reading.origin}.", *reading.notes),
    )
    return checked(blade, entry, deck)


def _centre(reading: AirReading, scale: float, axis: tuple[Array, Array]) -> tuple[Array, Array]:
    first, second = reading.centre * scale
    if not reading.centre_from_pitch_axis:
        return first, second
    flap, lag = first - axis[0], second - axis[1]
    sin, cos = np.sin(np.radians(reading.twist)), np.cos(np.radians(reading.twist))
    return flap * sin - lag * cos, flap * cos + lag * sin


def _air(reading: AirReading, given: Entry, deck: Deck) -> Air:
    """The file's, but for what the deck gives."""
    air, density = deck.air, reading.density
    if density is not None and not given["density"]:
        air = air._replace(density=density * SI.factor(deck.units, 1, -4))
        if density and not 0.01 < density < 12 and not 990 < density < 1060:
            message = f"The file's fluid has {density:g} kg/m^3, which is neither air nor water."
            NOWHERE.warn(f"{message} Check it.")
    if reading.sound_speed is not None and not given["sound_speed"]:
        air = air._replace(sound_speed=reading.sound_speed / deck.units.metres)
    return air
