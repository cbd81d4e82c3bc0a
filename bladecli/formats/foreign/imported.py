"""The `import` description: another tool's file, known by its content and set on its hub."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.descriptions.blade import check_radii, with_chord
from bladecli.formats.descriptions.description import Context, Description
from bladecli.formats.descriptions.plausibility import stiffness_warnings, twist_warnings
from bladecli.formats.descriptions.point_masses import MASS_KEYS, read_point_masses
from bladecli.formats.foreign.kinds import reader_of
from bladecli.formats.foreign.reading import Reading
from bladecli.formats.syntax.entry import NOT_NEGATIVE, POSITIVE, Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.table import Column
from bladecli.model.blade import Blade
from bladecli.model.units import SI

_KEYS = ("file", "hub_radius", "tip_radius", "chord", *MASS_KEYS)
_OWN_KEYS = {"hawc2.st.read": ("set",), "hawc2.reader.read": ("set", "body", "st_file")}


class NoLengthError(InputError):
    """The file gives its stations as fractions, and nobody gave the radii."""


def is_foreign(source: Source) -> bool:
    return reader_of(source) is not None


def read(entry: Entry, context: Context) -> Description:
    entry.allow(*_KEYS, *_OWN_KEYS["hawc2.reader.read"])
    source = entry["file"].source() if entry["file"] or not context.foreign else context.foreign
    reading = _reading(source, entry)
    hub, tip, notes, doubts = _radii(reading, entry, context.units.metres)
    blade = _placed(reading.blade.converted(SI, context.units), hub, tip)
    check_radii(Column(blade.radius, source.place(), [0] * len(blade.radius)))
    points = blade.point_masses + read_point_masses(entry, blade.radius, context.units)
    blade = with_chord(replace(blade, point_masses=tuple(sorted(points))), entry["chord"])
    if blade.mass_moment() <= 0:
        raise InputError("the blade has no mass. Give it some.", source.place())
    origin = f"Read from {reading.origin}."
    if reading.dropped:
        origin += f" In the file, but not in the model: {'; '.join(reading.dropped)}."
    doubts = (*reading.doubts, *doubts, *stiffness_warnings(blade), *twist_warnings(blade))
    return Description(
        blade,
        rotor=reading.rotor,
        title=reading.title,
        notes=(origin, *reading.notes, *notes, *doubts),
        warnings=tuple(map(source.place().say, doubts)),
    )


def _reading(source: Source, entry: Entry) -> Reading:
    reader = reader_of(source)
    if reader is None:
        raise entry["file"].error(
            f"{source.name} is no ElastoDyn, BModes, BeamDyn, windIO or HAWC2 file. "
            "For a deck use `extends`, and for a table use `blade.table`."
        )
    for key in _OWN_KEYS["hawc2.reader.read"]:
        if entry[key] and key not in _OWN_KEYS.get(reader, ()):
            raise entry[key].error("this goes with a HAWC2 htc file. Remove it.")
    module, _, function = reader.rpartition(".")
    reading: Reading = getattr(import_module(f"bladecli.formats.{module}"), function)(source, entry)
    return reading


def _radii(
    reading: Reading, entry: Entry, metres: float
) -> tuple[float, float, tuple[str, ...], tuple[str, ...]]:
    """The root and the tip in the deck's units, with a note and a doubt where there is one."""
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
    notes, doubts = [], []
    if length and abs(tip - hub - length) > 1e-6 * length:
        notes.append(f"The file's length of {length:.6g} is stretched to {tip - hub:.6g}.")
    if reading.hub is None and not (hub_key or tip_key):
        doubts.append(
            "The file gives no hub radius, so the root is on the axis and a turning blade is too "
            "soft. Give import.hub_radius."
        )
    return hub, tip, tuple(notes), tuple(doubts)


def _placed(blade: Blade, hub: float, tip: float) -> Blade:
    """The blade with its stations and point masses spread from `hub` to `tip`."""
    ends = [blade.root, blade.tip], [hub, tip]
    points = (p._replace(radius=float(np.interp(p.radius, *ends))) for p in blade.point_masses)
    return replace(blade, radius=np.interp(blade.radius, *ends), point_masses=tuple(points))
