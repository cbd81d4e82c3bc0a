"""The `import` description: another tool's file, known by its content and set on its hub."""

from dataclasses import replace
from importlib import import_module
from typing import NamedTuple, cast

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.descriptions import description
from bladecli.formats.descriptions.blade import check_radii, with_chord
from bladecli.formats.descriptions.description import stiffness_warnings, twist_warnings
from bladecli.formats.syntax import NOT_NEGATIVE, POSITIVE, Entry, InputColumn, Source
from bladecli.model import SI, Blade, Places, Units
from bladecli.numerics import Array
from .kinds import FileKind, kind_of
from .reading import Reading, with_radii

_KEYS = ("file", "hub_radius", "tip_radius", "chord", *description.MASS_KEYS)
_HTC_KEYS = ("set", "body", "st_file")
_OWN_KEYS = {FileKind.HAWC2_ST: ("set",), FileKind.HAWC2_HTC: _HTC_KEYS}


class NoLengthError(InputError):
    """The file gives its stations as fractions, and nobody gave the radii."""


class _Span(NamedTuple):
    """The root and the tip, in the deck's units."""

    hub: float
    tip: float
    stretch: float  # their distance, over the file's
    notes: tuple[str, ...]


def read(entry: Entry, context: description.Context) -> description.Description:
    entry.allow(*_KEYS, *_HTC_KEYS)
    source = entry["file"].source() if entry["file"] or not context.foreign else context.foreign
    reading = _reading(source, entry)
    span = _span(reading, entry, context.units.metres)
    blade = reading.blade.converted(SI, context.units)
    blade = with_radii(blade, blade.radius[[0, -1]], np.array([span.hub, span.tip]))
    prebend, sweep = (None if x is None else x * span.stretch for x in (blade.prebend, blade.sweep))
    blade = replace(blade, prebend=prebend, sweep=sweep)  # a stretched axis keeps its shape
    check_radii(InputColumn(blade.radius, source.place(), [0] * len(blade.radius)))
    stations = blade.radius
    if reading.stations is not None:
        stations = np.interp(reading.stations, [0, 1], [span.hub, span.tip])
    blade = _with_additions(blade, stations, entry, context.units)
    if blade.mass_moment() <= 0:
        raise source.place().error("the blade has no mass. Give it some.")
    source.place().warn(*stiffness_warnings(blade), *twist_warnings(blade))
    rest = f" In the file, but not in the model: {'; '.join(reading.dropped)}."
    read_from = f"Read from {reading.origin}.{rest * any(reading.dropped)}"
    return description.Description(
        blade,
        tuple(stations.tolist()),
        pitch_axis=reading.pitch_axis,
        rotor=reading.rotor,
        title=reading.title,
        notes=(read_from, *reading.notes, *span.notes),
    )


def _with_additions(blade: Blade, stations: Array, entry: Entry, units: Units) -> Blade:
    """The deck's point masses and chord. A mass within a curved axis' length may pass its tip."""
    added = description.read_point_masses(entry, blade.slender().radius, units)
    points = (point._replace(radius=min(point.radius, blade.tip)) for point in added)
    blade = replace(blade, point_masses=tuple(sorted((*blade.point_masses, *points))))
    if not entry["chord"]:
        return blade
    chord = with_chord(blade.at(stations), entry["chord"]).column("chord")
    inboard = np.append(np.diff(blade.radius) == 0, False)
    return replace(blade, chord=Places.among(stations, blade.radius, inboard).interpolate(chord))


def _reading(source: Source, entry: Entry) -> Reading:
    if (kind := kind_of(source)) is None:
        raise entry["file"].error(
            f"{source.name} is no ElastoDyn, BModes, BeamDyn, windIO or HAWC2 file. "
            "For a deck use `extends`, and for a table use `blade.table`."
        )
    for key in (key for key in _HTC_KEYS if key not in _OWN_KEYS.get(kind, ())):
        entry[key].refuse("this goes with a HAWC2 htc file. Remove it.")
    module, function, *_ = kind.value
    read = getattr(import_module(f"bladecli.formats.foreign.{module}"), function)
    return cast(Reading, read(source, entry))


def _span(reading: Reading, entry: Entry, metres: float) -> _Span:
    """Where the blade lies, by the file and by the deck."""
    hub_key, tip_key = entry["hub_radius"], entry["tip_radius"]
    if reading.length is None and not (hub_key and tip_key):
        message = (
            f"{reading.origin} does not give the blade's length. Give its main file instead, or "
            "both radii: --set import.hub_radius=1.5 --set import.tip_radius=63, for example."
        )
        raise NoLengthError(message, (tip_key if hub_key else hub_key).place)
    length = (reading.length or 0.0) / metres
    if reading.hub is None and tip_key:
        hub = hub_key.number(NOT_NEGATIVE, max(tip_key.number(POSITIVE) - length, 0.0))
    else:
        hub = hub_key.number(NOT_NEGATIVE, (reading.hub or 0.0) / metres)
    tip = tip_key.number(POSITIVE, float(f"{hub + length:.15g}"))
    if tip - hub <= 1e-9 * tip:
        raise tip_key.error(f"found {tip:g}; give a radius beyond the hub's, {hub:g}.")
    notes = []
    if length and abs(tip - hub - length) > 1e-6 * length:
        notes.append(f"The file's length of {length:.6g} is stretched to {tip - hub:.6g}.")
    if reading.hub is None and not (hub_key or tip_key):
        entry.warn(
            "The file gives no hub radius, so the root is on the axis and a turning blade is too "
            "soft. Give import.hub_radius."
        )
    stretch = (tip - hub) / length if notes else 1.0
    return _Span(hub, tip, stretch, tuple(notes))
