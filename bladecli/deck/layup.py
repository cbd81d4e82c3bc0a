"""The `layup` description: airfoils, and layers from the outside in."""

from __future__ import annotations

import numpy as np

from bladecli.deck import geometric
from bladecli.deck.airfoil import read_airfoils
from bladecli.deck.description import Context, Description
from bladecli.deck.entry import FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.deck.materials import read_material
from bladecli.model.section import Section
from bladecli.numerics.arrays import Array
from bladecli.section.airfoil import Airfoil
from bladecli.section.curves import LOWER, UPPER
from bladecli.section.layup import Layer, Layup, between, layup_sections
from bladecli.section.mesh import SectionError

_KEYS = (*geometric.KEYS, "chord", "airfoil", "thickness_ratio", "pitch_axis", "layers")
_SIDES = {"both": (UPPER, LOWER), "upper": (UPPER,), "lower": (LOWER,)}
_RATIO = Range(0.001, 2, "thickness over chord as a fraction, such as 0.15")
_WEB = Range(0, 1, "a place inside the chord, as a fraction between 0 and 1", open=True)


def read(entry: Entry, context: Context) -> Description:
    radius = geometric.read_radii(entry.allow(*_KEYS))
    chord = entry["chord"].per_station(len(radius), POSITIVE)
    twist = geometric.read_twist(entry, len(radius), context)
    axis = entry["pitch_axis"].per_station(len(radius), FRACTION) if entry["pitch_axis"] else None
    airfoils = _outlines(entry, len(radius))
    items = geometric.listed_parts(entry["layers"], "{material: glass, thickness: 0.002}")
    layers = tuple(_layer(item, n, chord, context) for n, item in enumerate(items, 1))
    try:
        places, sections = layup_sections(Layup(radius, chord, airfoils, layers))
    except SectionError as error:
        raise entry["layers"].error(str(error)) from None
    if axis is not None:
        pairs = zip(sections, between(axis, places).tolist(), strict=True)
        sections = [section._replace(pitch_axis=at * section.chord) for section, at in pairs]
    found = geometric.described(entry, items, sections, between(twist, places), context)
    return found._replace(notes=found.notes + _axis_note(sections))


def _outlines(entry: Entry, count: int) -> Airfoil:
    airfoils = read_airfoils(entry["airfoil"], count)
    if entry["thickness_ratio"]:
        ratios = entry["thickness_ratio"].per_station(count, _RATIO)
        airfoils = [one.thickened(ratio) for one, ratio in zip(airfoils, ratios, strict=True)]
    return Airfoil(*np.array(airfoils).transpose(1, 0, 2))


def _layer(entry: Entry, number: int, chord: Array, context: Context) -> Layer:
    entry.allow("name", "material", "thickness", "chord_range", "side", "web_at", "fill")
    name, count = entry["name"].text(f"layer {number}"), len(chord)
    material = read_material(entry["material"], context.materials, context.units)
    if entry["material"].is_mapping:
        material = material._replace(name=name)
    if entry["fill"].flag():
        _refuse(entry, "a fill takes all the room that is left", "thickness", "side", "web_at")
        return Layer(name, material, (), np.zeros(count), *_chord_range(entry, count), fill=True)
    thickness = _thickness(entry["thickness"], chord, context)
    if entry["web_at"]:
        _refuse(entry, "a web joins the two surfaces at `web_at`", "chord_range", "side")
        centre = entry["web_at"].per_station(count, _WEB)
        return Layer(name, material, (), thickness, centre, centre)
    sides = _SIDES[entry["side"].choice(*_SIDES, default="both")]
    return Layer(name, material, sides, thickness, *_chord_range(entry, count))


def _refuse(entry: Entry, reason: str, *keys: str) -> None:
    for key in keys:
        if entry[key]:
            raise entry[key].error(f"{reason}, so it has no `{key}`. Remove it.")


def _thickness(entry: Entry, chord: Array, context: Context) -> Array:
    if not entry:
        raise entry.error("this is missing. Give the layer's thickness, or `fill: true`.")
    thickness = entry.per_station(len(chord), NOT_NEGATIVE)
    for i in np.flatnonzero(thickness > chord)[:1]:
        unit = "metres" if context.units.name == "si" else "inches"
        message = f"a thickness of {thickness[i]:g} exceeds the chord of {chord[i]:g}. Give {unit}."
        raise entry.error(message)
    for i in np.flatnonzero((thickness > 0) & (thickness < 1e-5 * chord))[:1]:
        message = f"a thickness of {thickness[i]:g} is under 1e-5 of the chord. Give more, or 0."
        raise entry.error(message)
    return thickness


def _chord_range(layer: Entry, count: int) -> tuple[Array, Array]:
    """One pair of fractions for all stations, or a pair for each."""
    entry = layer["chord_range"]
    if not entry:
        return np.zeros(count), np.ones(count)
    items = entry.items() if any(item.is_list for item in entry.items()) else [entry]
    if len(items) not in (1, count):
        message = f"found {len(items)} ranges for {count} radii. Give one for each, or one for all."
        raise entry.error(message)
    pairs = [item.numbers(FRACTION) for item in items]
    for item, pair in zip(items, pairs, strict=True):
        if len(pair) != 2 or pair[0] >= pair[1]:
            raise item.error("give two fractions of the chord, the smaller first: [0.15, 0.45].")
    start, stop = np.array(pairs).T
    return np.full(count, start), np.full(count, stop)


def _axis_note(sections: list[Section]) -> tuple[str, ...]:
    """How far the beam's axis is from where the deck puts the pitch axis."""
    gaps = [
        abs((s.properties.shear_centre or s.properties.tension_centre)[0] - s.pitch_axis) / s.chord
        for s in sections
        if s.pitch_axis is not None
    ]
    if not gaps or max(gaps) < 0.005:
        return ()
    return (
        "The beam's axis is put on the pitch axis, from which it lies up to "
        f"{100 * max(gaps):.0f} % of the chord away.",
    )
