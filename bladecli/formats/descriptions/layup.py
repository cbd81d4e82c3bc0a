"""The `layup` description: airfoils, and layers from the outside in, by lists or by a table."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from bladecli.errors import quoted
from bladecli.formats.syntax import Entry, Range, cell_entries, spread
from bladecli.formats.syntax.cells import Columns, InputColumn, TextColumn
from bladecli.formats.syntax.entry import FRACTION, NOT_NEGATIVE, POSITIVE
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
from .airfoil import RATIO, blended_airfoils, read_airfoils
from .angles import AngleColumn, is_stack, read_angles, warn_of_angled_sections, warn_of_angles
from .drawn import AXIS_COLUMNS, KEYS, MOST_STATIONS, described, read_axis, read_radii
from .layers import SHELL_KEYS, Listed, listed_layers, refuse
from .materials import read_material
from .placement import ARC_KEYS, Arcs, LayerStations, has_own_radii, is_by_arc, pairs_of

_STACK_CELL = re.compile(r"(?i)(?=.*\d)[-+±∓\d₀-₉./()\[\]_xst° ]{1,200}")
_OUTLINE = ("chord", "thickness_ratio", "max_thickness", "pitch_axis")
COLUMNS = ("radius", *_OUTLINE, *AXIS_COLUMNS)
_SHAPE_KEYS = (*_OUTLINE, "airfoil", "airfoils", "thickness_scale", "table")
_KEYS = (*KEYS, *_SHAPE_KEYS, "layers", "changes", "import")
_SIDES = {"both": (UPPER, LOWER), "upper": (UPPER,), "lower": (LOWER,)}
_MISSING = "this is missing. Give it as a list or a column of `table`."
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
            raise self._entry[name].error(_MISSING)
        return column

    def airfoils(self) -> list[Entry]:
        entry = self._entry["airfoil"]
        if self._airfoils and not entry.overrides(self._table):
            return self._airfoils
        return entry.items() or [entry]

    def angles(self, layer: str, beside: Entry) -> AngleColumn | None:
        """The column headed with the layer's name and `angle`, unless its key overrides that."""
        heading = _angle_heading(layer)
        if heading in self._stacks and not beside.overrides(self._table):
            return self._columns[heading], self._stacks[heading]
        return None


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
    listed = listed_layers(entry.allow(*_KEYS))
    walls = [one.name for one in listed if not one.entry["fill"].flag()]
    fills = [one.name for one in listed if one.name not in walls]
    columns = LayupColumns(entry, walls, fills, context.units)
    shape = _shape(entry, columns, context.units)
    axis = read_axis(shape.radius, map(columns.optional, AXIS_COLUMNS), context.sense)
    layup, stations = _with_layers(shape, listed, columns, context)
    entry["layers"].place.limit(len(stations), MOST_STATIONS, "drawn stations")
    axis = _axis_at(axis, stations)
    try:
        places, sections = layup_sections(layup, axis)
    except SectionError as error:
        raise entry["layers"].error(str(error)) from None
    given = np.searchsorted(places, np.searchsorted(stations, range(len(shape.radius))))
    marks = enumerate(zip(sections, (places % 1 == 0).tolist(), strict=True))
    sections = [one._replace(given=i in given, corner=corner) for i, (one, corner) in marks]
    items = [one.entry for one in listed if not one.removed]
    for item, layer in zip(items, layup.layers, strict=True):
        warn_of_angles(layer.angles, layup.radius, item["angle"].place)
    if any(section.angled for section in sections):
        warn_of_angled_sections(items, sections)
    return described(entry, items, sections, _axis_at(axis, places), context)


def _shape(entry: Entry, columns: LayupColumns, units: Units) -> Layup:
    """The outside, with no layers."""
    radius, chords = read_radii(columns.required("radius")), columns.required("chord")
    chord = _chord(chords, count := len(radius))
    description.check_size("chord", chord, radius, chords.place, units)
    centre = (given := columns.optional("pitch_axis")) and spread(given, count, FRACTION)
    ratios = _ratios(columns, chord)
    if entry["airfoils"]:
        if any(columns.airfoils()):
            raise entry["airfoils"].error("`airfoil` is given too. Keep one of the two.")
        if ratios is None:
            raise entry["thickness_ratio"].error(_MISSING)
        airfoils = blended_airfoils(entry["airfoils"], _scaled(ratios, entry["thickness_scale"]))
    else:
        airfoils = read_airfoils(columns.airfoils(), count)
        if ratios is None and entry["thickness_scale"]:
            ratios = np.array([one.ratio for one in airfoils])
        if ratios is not None:
            ratios = _scaled(ratios, entry["thickness_scale"])
            airfoils = list(map(Airfoil.thickened, airfoils, ratios))
    return Layup(radius, chord, Airfoil(*np.array(airfoils).transpose(1, 0, 2)), (), centre)


def _ratios(columns: LayupColumns, chord: Array) -> Array | None:
    """Each station's thickness over its chord, if that is given."""
    ratios, lengths = columns.optional("thickness_ratio"), columns.optional("max_thickness")
    if not lengths:
        return ratios and spread(ratios, len(chord), RATIO)
    if ratios:
        raise ratios.place.error("`max_thickness` is given too. Keep one of the two.")
    found = spread(lengths, len(chord), POSITIVE) / chord
    if found.min() < RATIO.low or found.max() > RATIO.high:
        reach = f"{found.min():.3g} to {found.max():.3g} chords"
        raise lengths.place.error(f"this is {reach}. Check its unit, or give `thickness_ratio`.")
    return found


def _scaled(ratios: Array, scale: Entry) -> Array:
    least, most = RATIO.low / ratios.min(), RATIO.high / ratios.max()
    return ratios * scale.number(Range(least, most, f"a factor of {least:.3g} to {most:.3g}"), 1.0)


def _axis_at(axis: BladeAxis, places: Array) -> BladeAxis:
    return BladeAxis._make(x if x is None else between(x, places) for x in axis)


def _with_layers(
    shape: Layup, listed: list[Listed], columns: LayupColumns, context: description.Context
) -> tuple[Layup, Array]:
    """At the stations that the layers need too, and those counted in the given ones."""
    kept = [one for one in listed if not one.removed]
    stations = LayerStations(shape, [x for one in listed for x in (one.entry, one.placing)])
    layers = [_layer(one, columns, shape.chord, context) for one in kept]
    _check_together(kept, layers)
    layup = shape._replace(layers=tuple(layers)).at(stations.places)
    arcs = Arcs(shape, stations, {one.name: one.entry for one in listed})
    for i, (one, layer) in enumerate(zip(kept, layup.layers, strict=True)):
        thickness = layer.thickness
        if has_own_radii(curve := one.entry["thickness"]):
            chord = np.interp(stations.own_radii(curve), shape.radius, shape.chord)
            _thickness(curve["value"].column(), chord, context)
            thickness = stations.values(curve, NOT_NEGATIVE)
        for entry in dict.fromkeys((one.entry, one.placing)):
            thickness = thickness * stations.share(entry)
        if (thickness > np.maximum(layer.thickness, layup.chord)).any():
            one.entry["scale"].refuse("the layer becomes thicker than the chord. Give less.")
        start, stop = arcs.of(one.entry) if layer.by_arc else (layer.start, layer.stop)
        layers[i] = layer._replace(thickness=thickness, start=start, stop=stop)
    layup = stacked(layup._replace(layers=tuple(layers)), [one.placing for one in kept])
    return without_hairlines(layup), stations.places


def _chord(column: InputColumn, count: int) -> Array:
    """A tip that comes to a point is drawn with a small chord, so that it has a section."""
    values = column.values.copy()
    if len(values) == count and values[-1] == 0:
        values[-1] = _POINTED_TIP * values.max()
    return spread(column._replace(values=values), count, POSITIVE)


def _check_together(listed: Sequence[Listed], layers: list[Layer]) -> None:
    angled = [layer.name for layer in layers if layer.angles.any()]
    by_arc = [layer.name for layer in layers if layer.by_arc]
    for one, layer in zip(listed, layers, strict=True):
        if angled and layer.material.shear_modulus is None:
            raise one.entry["material"].error(
                f"{layer.material.name} has no shear modulus, and with the angled plies of "
                f"{angled[0]} every layer needs one. Give it `shear_modulus`, or `poisson`."
            )
        if by_arc and layer.fill:
            raise one.entry["fill"].error(
                f"a fill needs every shell to be placed by `chord_range`, and {by_arc[0]} is "
                "placed by arc. Change that, or give the fill as a thick shell."
            )


def _layer(one: Listed, columns: LayupColumns, chord: Array, context: description.Context) -> Layer:
    """At the given stations. Its arcs, and a thickness on its own radii, are still to come."""
    name, entry, count = one.name, one.entry, len(chord)
    material = read_material(entry["material"], context.materials, context.units)
    if entry["material"].is_mapping:
        material = material._replace(name=name)
    angles = read_angles(entry["angle"], columns.angles(name, entry["angle"]), count, material)
    layer = Layer(name, material, (), 0 * chord, *_chord_range(entry, count), angles)
    if entry["fill"].flag():
        others = "thickness", "side", "web_at", "span", "scale", *ARC_KEYS
        refuse(entry, "a fill takes all the room that is left", *others)
        return layer._replace(fill=True)
    if not has_own_radii(entry["thickness"]):
        if (column := columns.optional(name, entry["thickness"])) is None:
            message = "Give the layer's thickness, or `fill: true`, or its column in `table`."
            raise entry["thickness"].error(f"this is missing. {message}")
        layer = layer._replace(thickness=_thickness(column, chord, context))
    if one.placing["web_at"]:
        refuse(entry, "a web joins the two surfaces at `web_at`", *SHELL_KEYS)
        start, stop = _web_at(one.placing["web_at"], count)
        return layer._replace(start=start, stop=stop)
    if by_arc := is_by_arc(entry):
        refuse(entry, "this layer is placed by arc", "chord_range", "side")
    side = entry["side"].choice(*_SIDES, default="both")
    return layer._replace(sides=_SIDES[side], by_arc=by_arc)


def _web_at(entry: Entry, count: int) -> Pair:
    """Where a web meets the lower and the upper surface."""
    if not entry.is_mapping:
        return entry.per_station(count, _WEB), entry.per_station(count, _WEB)
    cure = "Give a leaning web's two ends, as in {upper: 0.32, lower: 0.28}."
    entry.allow("upper", "lower")
    lower, upper = entry["lower"].required(cure), entry["upper"].required(cure)
    return lower.per_station(count, _WEB), upper.per_station(count, _WEB)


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
    cure = "give two fractions of the chord, the smaller first: [0.15, 0.45]."
    start, stop = pairs_of(entry, count, FRACTION, cure)
    return start, stop
