"""The `aero` block, the air data that an imported file brings, and a blade that has only those."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from bladecli.errors import NOWHERE, InputError, reading_warnings
from bladecli.formats.descriptions.description import Context, Description, check_radii
from bladecli.formats.foreign.imported import AERODYN, OPENFAST, WINDIO, air_kind, named_files
from bladecli.formats.foreign.reading import present
from bladecli.formats.rotor import FLOW, fluid, is_air_or_water
from bladecli.formats.syntax import FRACTION, NOT_NEGATIVE, STANDARD_INPUT, Entry, Source
from bladecli.model import SI, Aero, AeroBlade, Air, AirReading, Blade, Deck
from bladecli.numerics import Array, Pair
from . import planform

_THICKEST, _FURTHEST = 0.15, 0.5  # chords: how far above and ahead of the axis a centre can lie
_ANOTHER_AXIS = (
    "the blade's axis is not swept as the air data's is, and the sections are moved along with it. "
    "If instead it crosses the chord elsewhere, give aero.pitch_axis: 0.5 for HAWC2's axis."
)


def placed(reading: AirReading, top: Entry, deck: Deck) -> AeroBlade:
    """The air data in the deck's units, from the root of its blade."""
    entry, structure = top["aero"], deck.blade
    scale = stretch = 1 / deck.units.metres
    if top["import"]["tip_radius"] and not entry["import"]:
        stretch = structure.length / float(reading.span[-1])
    radius, chord = structure.root + reading.span * stretch, reading.chord * scale
    own = np.array([reading.prebend, reading.sweep]) * stretch
    offsets = planform.axis_offsets(structure, radius)
    apart = np.abs(offsets - own).max(axis=1) > 0.05 * chord.max()
    ahead, above = reading.centre * scale
    note = "The aerodynamic centre's distance from the blade's axis is that of the air data's file."
    if entry["pitch_axis"]:
        given = planform.SpanCurve(radius, 0 * radius + entry["pitch_axis"].number(FRACTION))
        ahead, above, note = planform.quarter_chord(deck, radius, chord, given)
    elif reading.centre_from_pitch_axis:
        found = _on_the_sections(reading.centre * scale - offsets, reading.twist, chord)
        ahead, above, note = (
            (*found, note) if found else planform.quarter_chord(deck, radius, chord, None)
        )
    elif deck.pitch_axis is not None:
        ahead, above, note = planform.quarter_chord(deck, radius, chord, None)
    else:
        entry.warn(*present((_ANOTHER_AXIS, offsets[1].any() and apart[1])))
    blade = AeroBlade(
        radius=radius,
        chord=chord,
        twist=reading.twist + 0.0,
        ahead=ahead,
        above=above,
        polar_radius=structure.root + reading.polar_span * stretch,
        polar_blend=reading.polar_blend,
        polars=reading.polars,
        hub_radius=planform.read_hub_radius(entry["hub_radius"], radius, structure.root),
        air=_air(reading, top["air"], deck),
        axis=planform.air_axis(structure, radius, own),
        axis_note=note,
        unswept=reading.unswept,
        notes=(f"The air data are from {reading.origin}.", *reading.notes),
    )
    return planform.checked(blade, entry, deck)


def _on_the_sections(centre: Array, twist: Array, chord: Array) -> Pair | None:
    """Ahead of the structure's axis and above it, from the flap and lag distances to that axis.

    An offset beyond the section is a prebend or a sweep that the structure lacks, and no lever.
    Without the prebend, the centre lies on the chord through the axis. A sweep hides its place.
    """
    (flap, lag), sin, cos = centre, np.sin(np.radians(twist)), np.cos(np.radians(twist))
    ahead, above = flap * sin - lag * cos, flap * cos + lag * sin
    outboard = np.arange(len(chord)) >= len(chord) / 2
    wide = np.maximum.accumulate(chord[::-1])[::-1].clip(min=chord.max() / 4)
    if (np.abs(above) > _THICKEST * wide)[outboard].any():
        ahead, above = -lag / np.copysign(np.abs(cos).clip(min=0.3), cos), 0 * above
    return None if (np.abs(ahead) > _FURTHEST * wide)[outboard].any() else (ahead, above)


def _air(reading: AirReading, given: Entry, deck: Deck) -> Air:
    """The file's, but for what the deck gives."""
    air, units = deck.air, deck.units
    if reading.density is not None and not given["density"]:
        air = fluid(reading.density, units)
        if not is_air_or_water(reading.density):
            fault = f"The file's fluid has {reading.density:g} kg/m^3"
            NOWHERE.warn(f"{fault}, which is neither air nor water. Check it.")
    speed = reading.sound_speed and reading.sound_speed / units.metres
    viscosity = reading.viscosity and reading.viscosity * SI.factor(units, 1, -2)
    return air._replace(
        sound_speed=deck.air.sound_speed if given["sound_speed"] else speed or air.sound_speed,
        viscosity=deck.air.viscosity if given["viscosity"] else viscosity or air.viscosity,
    )


_SHAPE_KEYS = ("polar", "radius", "chord", "twist", "table", "tip_radius")
_KEYS = (*_SHAPE_KEYS, "pitch_axis", "hub_radius", "import", "flow")
# Where a windIO file is refused for want of a structure that can be read.
_NO_STRUCTURE = ("elastic_properties", "six_x_six")


def with_aero(deck: Deck, top: Entry, source: Source | None, read: AirReading | None) -> Deck:
    """The deck with its air data, if it has any. `source` is the imported blade's file."""
    entry = checked_keys(top["aero"])
    deck = replace(deck, flow=tuple(flow + 0.0 for flow in entry["flow"].floats(FLOW)))
    if has_own_shape(entry):
        return replace(deck, aero=Aero(_warned(partial(planform.read_planform, top, deck))))
    if read or (name := entry["import"]):
        blade = _warned(lambda: placed(read or read_air_file(name.source(), name), top, deck))
        air = blade.air if blade.air.is_liquid else deck.air
        return replace(deck, aero=Aero(partial(_in_one_sense, blade, deck)), air=air)
    if source and (kind := air_kind(source)):
        later = partial(_read_later, source, os.getcwd(), top, replace(deck, blocks={}))
        return replace(deck, aero=Aero(later), files=named_files(source, kind))
    for key in ("pitch_axis", "hub_radius"):
        if entry[key]:
            raise entry["polar"].error(f"this is missing, and `{key}` is of no use without it.")
    return deck


def _warned(read: Callable[[], AeroBlade]) -> AeroBlade:
    """The air data with the warnings of their reading, which only their users give."""
    with reading_warnings() as warnings:
        return read()._replace(warnings=tuple(warnings))


def _in_one_sense(blade: AeroBlade, deck: Deck) -> AeroBlade:
    """Refuse a turbine's air data on a typed blade whose angles were left to be read as nose-up."""
    typed = deck.has_structure and deck.description not in ("import", "solid")
    if typed and "rotor.twist_sense" not in deck.places:
        opposed = deck.blade.interpolate(deck.blade.twist, blade.radius) @ blade.twist < 0
        if opposed or any(deck.rotor.pitch):
            raise deck.place("rotor.twist_sense").error(
                "this is missing, and the air data's program has twist and pitch toward feather. "
                "Give `feather` if the deck's angles are so too, or else `nose_up`."
            )
    return blade


def checked_keys(entry: Entry) -> Entry:
    for key in _SHAPE_KEYS if entry.allow(*_KEYS)["import"] else ():
        entry[key].refuse("`import` gives this too. Keep one, or set the other to null.")
    return entry


def has_own_shape(entry: Entry) -> bool:
    return any(entry[key] for key in _SHAPE_KEYS)


def read_air_file(source: Source, named_at: Entry) -> AirReading:
    from .aerodyn import read_aerodyn, read_openfast
    from .windio import read_windio

    if kind := air_kind(source):
        return {WINDIO: read_windio, OPENFAST: read_openfast, AERODYN: read_aerodyn}[kind](source)
    fault = f"{source.name} is no main file of AeroDyn 15, nor an OpenFAST or windIO file."
    raise named_at.error(f"{fault} For a polar use `polar`, and for chords and twists use `table`.")


def _read_later(source: Source, folder: str, top: Entry, deck: Deck) -> AeroBlade:
    """`folder` was the working one when the deck was read: a script may have left it since."""
    if folder != os.getcwd() and source.name != STANDARD_INPUT:
        source = source._replace(name=os.path.join(folder, source.name))
    return _warned(lambda: placed(read_air_file(source, top["import"]), top, deck))


def read(entry: Entry, context: Context) -> Description:
    message = (
        "this gives the blade's shape alone, which only `airloads` takes. Add its mass and "
        "stiffness under one of: blade, sections, layup, solid, cards, import."
    )
    error = entry.error(message)
    if not has_own_shape(checked_keys(entry)) and (entry["import"] or context.foreign):
        source = entry["import"].source() if entry["import"] else context.foreign
        assert source is not None
        return _of_file(source, entry, entry["hub_radius"], context)._replace(no_structure=error)
    columns, _ = planform.read_columns(entry)
    if "radius" not in columns:
        raise entry["radius"].error("this is missing, and the deck describes no blade. Give it.")
    return Description(_stand_in(check_radii(columns["radius"])), no_structure=error)


def instead_of(error: InputError, top: Entry, context: Context) -> Description:
    """A windIO file's air data, where `error` says that it has no structure; or else the error."""
    if error.place.key.endswith(_NO_STRUCTURE) and not top["aero"]["import"]:
        source = context.imported(top["import"])
        if air_kind(source) == WINDIO and not has_own_shape(checked_keys(top["aero"])):
            found = _of_file(source, top["aero"], top["import"]["hub_radius"], context)
            return found._replace(no_structure=error)
    raise error


def _of_file(source: Source, entry: Entry, hub_key: Entry, context: Context) -> Description:
    reading, metres = read_air_file(source, entry["import"]), context.units.metres
    if reading.hub is None and not hub_key:
        message = f"the file gives no hub radius. Give it, as in --set {hub_key.key}=1.5."
        raise hub_key.error(message)
    hub = hub_key.number(NOT_NEGATIVE, (reading.hub or 0.0) / metres)
    blade = _stand_in(hub + np.array([0, reading.span[-1] / metres]))
    rpm = reading.rotor.rpm[0]
    notes = (f"The file's speed, {rpm:g} rpm, applies unless a speed is given.",)
    found = Description(blade, rotor=reading.rotor, title=reading.title, air_data=reading)
    return found._replace(notes=notes) if rpm else found


def _stand_in(radius: Array) -> Blade:
    return Blade(radius, mass=np.zeros(len(radius)), ei_flap=np.zeros(len(radius)))
