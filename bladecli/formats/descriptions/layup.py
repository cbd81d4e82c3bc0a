"""The `layup` description: airfoils, and layers from the outside in."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from bladecli.formats.descriptions import geometric
from bladecli.formats.descriptions.airfoil import read_airfoils
from bladecli.formats.descriptions.angles import (
    angle_warnings,
    angled_section_warnings,
    checked_angles,
)
from bladecli.formats.descriptions.description import Context, Description
from bladecli.formats.descriptions.layup_table import LayupColumns
from bladecli.formats.descriptions.materials import read_material
from bladecli.formats.descriptions.proportions import check_size
from bladecli.formats.descriptions.straight import refuse_curved_axis
from bladecli.formats.syntax.columns import InputColumn
from bladecli.formats.syntax.entry import FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range, spread
from bladecli.model.section import Section
from bladecli.numerics.arrays import Array
from bladecli.section.airfoil import Airfoil
from bladecli.section.curves import LOWER, UPPER
from bladecli.section.layup import Layer, Layup, between, layup_sections
from bladecli.section.mesh import SectionError

_KEYS = (*geometric.KEYS, "chord", "airfoil", "thickness_ratio", "pitch_axis", "table", "layers")
_PLACE_KEYS = ("chord_range", "side", "web_at", "fill")
_LAYER_KEYS = ("name", "material", "thickness", "angle", *_PLACE_KEYS)
_SIDES = {"both": (UPPER, LOWER), "upper": (UPPER,), "lower": (LOWER,)}
_RATIO = Range(0.001, 2, "thickness over chord as a fraction, such as 0.15")
_POINTED_TIP = 0.002  # of the greatest chord
_WEB = Range(0, 1, "a place inside the chord, as a fraction between 0 and 1", open=True)


def read(entry: Entry, context: Context) -> Description:
    refuse_curved_axis(entry).allow(*_KEYS)
    items = geometric.listed_parts(entry["layers"], "{material: glass, thickness: 0.002}")
    names = [item.allow(*_LAYER_KEYS)["name"].text(f"layer {n}") for n, item in enumerate(items, 1)]
    walls = [name for name, item in zip(names, items, strict=True) if not item["fill"].flag()]
    stations = LayupColumns(entry, walls, [n for n in names if n not in walls], context.units)
    radius, chords = geometric.read_radii(stations.required("radius")), stations.required("chord")
    chord = _chord(chords, len(radius))
    warnings = check_size("chord", chord, radius, chords.place, context.units)
    twist = geometric.read_twist(stations.optional("twist"), len(radius), context)
    airfoils = _outlines(stations, len(radius))
    layers = [_layer(*named, stations, chord, context) for named in zip(items, names, strict=True)]
    _check_shear_moduli(items, layers)
    axis = stations.optional("pitch_axis")
    layup = Layup(
        radius, chord, airfoils, tuple(layers), axis and spread(axis, len(radius), FRACTION)
    )
    try:
        places, sections = layup_sections(layup)
    except SectionError as error:
        raise entry["layers"].error(str(error)) from None
    if any(layer.material.is_ply for layer in layers):
        warnings += (*stations.stray_stacks, *_ply_warnings(items, layers, radius, sections))
    found = geometric.described(entry, items, sections, between(twist, places), context)
    return found._replace(
        notes=found.notes + _axis_note(sections), warnings=warnings + found.warnings
    )


def _chord(column: InputColumn, count: int) -> Array:
    """A tip that comes to a point is drawn with a small chord, so that it has a section."""
    values = column.values.copy()
    if len(values) == count and values[-1] == 0:
        values[-1] = _POINTED_TIP * values.max()
    return spread(column._replace(values=values), count, POSITIVE)


def _ply_warnings(
    items: list[Entry], layers: list[Layer], radius: Array, sections: list[Section]
) -> Iterator[str]:
    for item, layer in zip(items, layers, strict=True):
        yield from angle_warnings(layer.angles, radius, item["angle"].place)
    if any(section.angled for section in sections):
        yield from angled_section_warnings(items, sections)


def _check_shear_moduli(items: list[Entry], layers: list[Layer]) -> None:
    angled = [layer.name for layer in layers if layer.angles.any()]
    for item, layer in zip(items, layers, strict=True):
        if angled and layer.material.shear_modulus is None:
            raise item["material"].error(
                f"{layer.material.name} has no shear modulus, and with the angled plies of "
                f"{angled[0]} every layer needs one. Give it `shear_modulus`, or `poisson`."
            )


def _outlines(stations: LayupColumns, count: int) -> Airfoil:
    airfoils = read_airfoils(stations.airfoils(), count)
    if column := stations.optional("thickness_ratio"):
        ratios = spread(column, count, _RATIO)
        airfoils = [one.thickened(ratio) for one, ratio in zip(airfoils, ratios, strict=True)]
    return Airfoil(*np.array(airfoils).transpose(1, 0, 2))


def _layer(
    entry: Entry, name: str, stations: LayupColumns, chord: Array, context: Context
) -> Layer:
    count = len(chord)
    material = read_material(entry["material"], context.materials, context.units)
    if entry["material"].is_mapping:
        material = material._replace(name=name)
    angles = checked_angles(stations.angles(name, entry["angle"]), count, material)
    if entry["fill"].flag():
        _refuse(entry, "a fill takes all the room that is left", "thickness", "side", "web_at")
        return Layer(
            name, material, (), np.zeros(count), *_chord_range(entry, count), angles, fill=True
        )
    column = stations.optional(name, entry["thickness"])
    if column is None:
        message = "Give the layer's thickness, or `fill: true`, or its column in `table`."
        raise entry["thickness"].error(f"this is missing. {message}")
    thickness = _thickness(column, chord, context)
    if entry["web_at"]:
        _refuse(entry, "a web joins the two surfaces at `web_at`", "chord_range", "side")
        centre = entry["web_at"].per_station(count, _WEB)
        return Layer(name, material, (), thickness, centre, centre, angles)
    sides = _SIDES[entry["side"].choice(*_SIDES, default="both")]
    return Layer(name, material, sides, thickness, *_chord_range(entry, count), angles)


def _refuse(entry: Entry, reason: str, *keys: str) -> None:
    for key in keys:
        if entry[key]:
            raise entry[key].error(f"{reason}, so it has no `{key}`. Remove it.")


def _thickness(column: InputColumn, chord: Array, context: Context) -> Array:
    thickness = spread(column, len(chord), NOT_NEGATIVE)
    # Where a tip comes to a point, a skin of the usual thickness only makes it solid.
    thick = thickness > np.maximum(chord, 0.1 * chord.max())
    thin = (thickness > 0) & (thickness < 1e-5 * chord)
    if thick.any():
        i = int(thick.argmax())
        unit = "metres" if context.units.name == "si" else "inches"
        message = f"a thickness of {thickness[i]:g} exceeds the chord of {chord[i]:g}. Give {unit}."
        raise column.error(i % len(column.lines), message)
    if thin.any():
        i = int(thin.argmax())
        message = f"a thickness of {thickness[i]:g} is under 1e-5 of the chord. Give more, or 0."
        raise column.error(i % len(column.lines), message)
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
