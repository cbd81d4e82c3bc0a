"""The `layup` description: airfoils, and layers from the outside in, by lists or by a table."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from bladecli.errors import quoted
from bladecli.formats.syntax import Columns
from bladecli.formats.syntax.cells import InputColumn, TextColumn
from bladecli.formats.syntax.entry import (
    FRACTION,
    NOT_NEGATIVE,
    POSITIVE,
    Entry,
    Range,
    cell_entries,
    spread,
)
from bladecli.formats.syntax.table import heading_name
from bladecli.formats.syntax.units import DEGREES, LENGTH, quantity_of
from bladecli.model import Units
from bladecli.numerics import Array, Pair, first_true
from bladecli.section.geometry.airfoil import Airfoil
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.layup import layup_sections
from bladecli.section.mesh.layup import Layer, Layup, between
from bladecli.section.mesh.placing import stacked, without_hairlines
from bladecli.section.mesh.trapezoids import SectionError
from bladecli.section.turning import BladeAxis
from . import description
from .airfoil import read_airfoils
from .angles import (
    GivenAngles,
    angles_of_column,
    angles_of_entry,
    checked_angles,
    is_stack,
    warn_of_angled_sections,
    warn_of_angles,
)
from .drawn import KEYS, MOST_PARTS, described, listed_parts, read_radii, read_twist
from .materials import read_material

_STACK_CELL = re.compile(r"(?i)(?=.*\d)[-+±∓\d₀-₉./()\[\]_xst° ]{1,200}")
COLUMNS = ("radius", "chord", "twist", "thickness_ratio", "pitch_axis", "prebend", "sweep")
_KEYS = (*KEYS, "chord", "airfoil", "thickness_ratio", "pitch_axis", "table", "layers")
_PLACE_KEYS = ("chord_range", "side", "web_at", "fill")
_LAYER_KEYS = ("name", "material", "thickness", "angle", "layers", *_PLACE_KEYS)
_SIDES = {"both": (UPPER, LOWER), "upper": (UPPER,), "lower": (LOWER,)}
_RATIO = Range(0.001, 2, "thickness over chord as a fraction, such as 0.15")
_POINTED_TIP = 0.002  # of the greatest chord
_WEB = Range(0, 1, "a place inside the chord, as a fraction between 0 and 1", open=True)


class LayupColumns:
    """A key beside the table overrides its column, unless the table came later."""

    def __init__(
        self, entry: Entry, layers: Sequence[str], fills: Sequence[str], units: Units
    ) -> None:
        """`layers` are the names of those that have a thickness, and `fills` of the others."""
        self._entry, self._table = entry, entry["table"]
        self._columns: Columns = {}
        self._airfoils: list[Entry] = []
        self._stacks: dict[str, list[str]] = {}
        if not entry["table"]:
            return
        if clashes := [name for name in layers if heading_name(name) in (*COLUMNS, "airfoil")]:
            message = f"the layer {clashes[0]} has the name of another column. Rename the layer."
            raise entry["table"].error(message)
        thicknesses = list(map(heading_name, layers))
        angles = [h for h in map(_angle_heading, (*layers, *fills)) if h not in thicknesses]
        named, others = entry["table"].headed((*COLUMNS, *thicknesses, *angles, "airfoil"))
        self._airfoils = cell_entries(named.pop("airfoil", None))
        for name, column in named.items():
            if name in angles:  # a stack stands as 0 among the numbers
                self._stacks[name] = column.cells
                plain = ("0" if is_stack(cell) else cell for cell in column.cells)
                column = column._replace(text="\n".join(plain))
            quantity = quantity_of(name) if name in COLUMNS else LENGTH
            self._columns[name] = column.numbers(DEGREES if name in angles else quantity, units)
        _warn_of_stray_stacks(others.values())

    def optional(self, name: str, beside: Entry | None = None) -> InputColumn | None:
        """The column of this name, or the entry `beside` the table: by default the key so named."""
        entry = self._entry[name] if beside is None else beside
        if heading_name(name) in self._columns and not entry.overrides(self._table):
            return self._columns[heading_name(name)]
        return entry.column() if entry else None

    def required(self, name: str) -> InputColumn:
        if (column := self.optional(name)) is None:
            message = "this is missing. Give it as a list or a column of `table`."
            raise self._entry[name].error(message)
        return column

    def airfoils(self) -> list[Entry]:
        entry = self._entry["airfoil"]
        if self._airfoils and not entry.overrides(self._table):
            return self._airfoils
        return entry.items() or [entry]

    def angles(self, layer: str, beside: Entry) -> GivenAngles | None:
        """From the layer's `angle`, or from the column headed with its name and `angle`."""
        heading = _angle_heading(layer)
        if (
            heading in self._stacks
            and heading in self._columns
            and not beside.overrides(self._table)
        ):
            return angles_of_column(self._columns[heading], self._stacks[heading])
        return angles_of_entry(beside) if beside else None


def _angle_heading(layer: str) -> str:
    return f"{heading_name(layer)}_angle"


def _warn_of_stray_stacks(others: Iterable[TextColumn]) -> None:
    """Text under an unknown heading is passed over, so a mistyped heading would lose its stacks."""
    for column in others:
        if _STACK_CELL.fullmatch(cell := column.cells[0]) and is_stack(cell):
            column.place.warn(
                f"the column that holds {quoted(cell)} is passed over as text. If these are a "
                "layer's plies, head it with the layer's name and `angle`."
            )


def read(entry: Entry, context: description.Context) -> description.Description:
    entry.allow(*_KEYS)
    listed = listed_parts(entry["layers"], "{material: glass, thickness: 0.002}")
    items, names, webs = zip(*_flattened(listed), strict=True)
    entry["layers"].place.limit(len(items), MOST_PARTS, "layers")
    walls = [name for name, item in zip(names, items, strict=True) if not item["fill"].flag()]
    stations = LayupColumns(entry, walls, [n for n in names if n not in walls], context.units)
    radius, chords = read_radii(stations.required("radius")), stations.required("chord")
    chord = _chord(chords, len(radius))
    description.check_size("chord", chord, radius, chords.place, context.units)
    twist = read_twist(stations.optional("twist"), len(radius), context)
    offsets = description.axis_offsets(radius, *map(stations.optional, description.AXIS_KEYS))
    airfoils = _outlines(stations, len(radius))
    layers = [_layer(*x, stations, chord, context) for x in zip(items, names, webs, strict=True)]
    _check_shear_moduli(items, layers)
    centre = (given := stations.optional("pitch_axis")) and spread(given, len(radius), FRACTION)
    layup = Layup(radius, chord, airfoils, tuple(layers), centre)
    axis = BladeAxis(radius, twist, *offsets)
    try:
        places, sections = layup_sections(without_hairlines(stacked(layup, webs)), axis)
    except SectionError as error:
        raise entry["layers"].error(str(error)) from None
    for item, layer in zip(items, layers, strict=True):
        warn_of_angles(layer.angles, radius, item["angle"].place)
    if any(section.angled for section in sections):
        warn_of_angled_sections(items, sections)
    axis = BladeAxis._make(x if x is None else between(x, places) for x in axis)
    return described(entry, items, sections, axis, context)


def _flattened(listed: list[Entry]) -> Iterator[tuple[Entry, str, Entry]]:
    """Each layer, with its name and the entry that places it: itself, or the web that lists it."""
    for number, item in enumerate(listed, 1):
        if not item["layers"]:
            yield item, item.allow(*_LAYER_KEYS)["name"].text(f"layer {number}"), item
            continue
        item.allow(*_LAYER_KEYS)["web_at"].required("Only a web has `layers`.")
        of_one_layer = "material", "thickness", "angle", "chord_range", "side", "fill"
        _refuse(item, "this web is its `layers`", *of_one_layer)
        name = item["name"].text(f"layer {number}")
        layers = listed_parts(item["layers"], "{material: foam, thickness: 0.02}")
        for n, own in enumerate(layers, 1):
            own.allow("name", "material", "thickness", "angle")
            yield own, own["name"].text(f"{name} {n}"), item


def _chord(column: InputColumn, count: int) -> Array:
    """A tip that comes to a point is drawn with a small chord, so that it has a section."""
    values = column.values.copy()
    if len(values) == count and values[-1] == 0:
        values[-1] = _POINTED_TIP * values.max()
    return spread(column._replace(values=values), count, POSITIVE)


def _check_shear_moduli(items: Sequence[Entry], layers: list[Layer]) -> None:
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
    entry: Entry,
    name: str,
    web: Entry,
    stations: LayupColumns,
    chord: Array,
    context: description.Context,
) -> Layer:
    count = len(chord)
    material = read_material(entry["material"], context.materials, context.units)
    if entry["material"].is_mapping:
        material = material._replace(name=name)
    angles = checked_angles(stations.angles(name, entry["angle"]), count, material)
    if entry["fill"].flag():
        _refuse(entry, "a fill takes all the room that is left", "thickness", "side", "web_at")
        return Layer(name, material, (), 0 * chord, *_chord_range(entry, count), angles, fill=True)
    if (column := stations.optional(name, entry["thickness"])) is None:
        message = "Give the layer's thickness, or `fill: true`, or its column in `table`."
        raise entry["thickness"].error(f"this is missing. {message}")
    thickness = _thickness(column, chord, context)
    if web["web_at"]:
        _refuse(entry, "a web joins the two surfaces at `web_at`", "chord_range", "side")
        return Layer(name, material, (), thickness, *_web_at(web["web_at"], count), angles)
    sides = _SIDES[entry["side"].choice(*_SIDES, default="both")]
    return Layer(name, material, sides, thickness, *_chord_range(entry, count), angles)


def _web_at(entry: Entry, count: int) -> Pair:
    """Where a web meets the lower and the upper surface."""
    if not entry.is_mapping:
        return entry.per_station(count, _WEB), entry.per_station(count, _WEB)
    cure = "Give a leaning web's two ends, as in {upper: 0.32, lower: 0.28}."
    lower, upper = (
        entry.allow("upper", "lower")[side].required(cure) for side in ("lower", "upper")
    )
    return lower.per_station(count, _WEB), upper.per_station(count, _WEB)


def _refuse(entry: Entry, reason: str, *keys: str) -> None:
    for key in keys:
        entry[key].refuse(f"{reason}, so it has no `{key}`. Remove it.")


def _thickness(column: InputColumn, chord: Array, context: description.Context) -> Array:
    thickness = spread(column, len(chord), NOT_NEGATIVE)
    # Where a tip comes to a point, a skin of the usual thickness only makes it solid.
    thick = thickness > np.maximum(chord, 0.1 * chord.max())
    thin = (thickness > 0) & (thickness < 1e-5 * chord)
    if (i := first_true(thick)) is not None:
        unit = "metres" if context.units.name == "si" else "inches"
        message = f"a thickness of {thickness[i]:g} exceeds the chord of {chord[i]:g}. Give {unit}."
        raise column.at(i).error(message)
    if (i := first_true(thin)) is not None:
        message = f"a thickness of {thickness[i]:g} is under 1e-5 of the chord. Give more, or 0."
        raise column.at(i).error(message)
    return thickness


def _chord_range(layer: Entry, count: int) -> Pair:
    """One pair of fractions for all stations, or a pair for each."""
    if not (entry := layer["chord_range"]):
        return np.zeros(count), np.ones(count)
    items = entry.items() if any(item.is_list for item in entry.items()) else [entry]
    entry.place.one_or_each(len(items), "ranges", count, "radii")
    pairs = [item.numbers(FRACTION) for item in items]
    for item, pair in zip(items, pairs, strict=True):
        if len(pair) != 2 or pair[0] >= pair[1]:
            raise item.error("give two fractions of the chord, the smaller first: [0.15, 0.45].")
    start, stop = np.array(pairs).T
    return np.full(count, start), np.full(count, stop)
