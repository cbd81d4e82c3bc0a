"""The `solid` description: a tapered, pretwisted blade of one material."""

from dataclasses import replace

import numpy as np

from bladecli.formats.syntax import ANGLE, ANY, POSITIVE, Entry, InputColumn
from bladecli.model import Solid, Units
from bladecli.numerics import Array
from bladecli.section.geometry.solid_map import anticlockwise, fold, rectangles
from bladecli.section.solid import MOST_HELIX, between, drawn_solid, geometry, helix_fault
from bladecli.section.turning import BladeAxis
from . import description
from .description import check_radii, root_to_tip
from .drawn import axis_notes
from .materials import material_warnings, read_material

_KEYS = ("radius", "chord", "thickness", "nodes", "tip_nodes", "setting_angle", "material")
_MORE_KEYS = ("torsion_constant", *description.AXIS_KEYS, *description.MASS_KEYS)
_MOST_STATIONS = 1000
_TWIST = "The solid's nose-up twist is 90 degrees less its setting angle from the spin axis."
_AROUND = "round the boundary from a corner: corner, middle of a side, corner, and so on"
# The usual ways to list eight nodes, each with the rows that take them round the boundary.
_ORDERS = {
    _AROUND: [0, 1, 2, 3, 4, 5, 6, 7],
    "as four corners, then the middles of the four sides": [0, 4, 1, 5, 2, 6, 3, 7],
    "as rows of three, two and three": [0, 1, 2, 4, 7, 6, 5, 3],
}


def read(entry: Entry, context: description.Context) -> description.Description:
    solid, notes = _solid(entry.allow(*_KEYS, *_MORE_KEYS), context)
    _check_size(entry, solid, context)
    entry["material"].warn(*material_warnings(solid.material, context.units))
    shape = geometry(solid)
    fault = helix_fault(shape.helix)
    if shape.helix >= MOST_HELIX:
        raise entry["setting_angle"].error(fault)
    if fault:
        entry["setting_angle"].warn(fault)
    keys = (entry[key] for key in description.AXIS_KEYS)
    offsets = description.axis_offsets(solid.radius, *(_column(key, solid.radius) for key in keys))
    axis = BladeAxis(solid.radius, 90 - solid.setting_angle, *offsets)
    blade, drawn = drawn_solid(solid, axis)
    prebend, sweep = (x if x is None else np.interp(blade.radius, solid.radius, x) for x in offsets)
    blade, given = replace(blade, prebend=prebend, sweep=sweep), tuple(solid.radius.tolist())
    notes += _assumptions(solid, shape.radius) + axis_notes(axis, drawn)
    return description.Description(blade, given, tuple(drawn), solid=solid, notes=notes)


def _column(entry: Entry, radius: Array) -> InputColumn | None:
    """Two values are the root's and the tip's."""
    if not entry:
        return None
    values = root_to_tip(entry.column(), radius, ANY)
    return InputColumn(values, entry.place, [entry.place.line] * len(values))


def _solid(entry: Entry, context: description.Context) -> tuple[Solid, tuple[str, ...]]:
    radius = check_radii(entry["radius"].column(), steps=False)
    entry["radius"].place.limit(len(radius), _MOST_STATIONS, "radii")
    nodes, notes = _nodes(entry, radius, context.units)
    material = read_material(entry["material"], context.materials, context.units)
    if not material.density:
        raise entry["material"].error("the blade has no mass. Give a density above zero.")
    if entry["torsion_constant"] and material.shear_modulus is None:
        message = "torsion needs the material's `poisson` or `shear_modulus`. Give one."
        raise entry["torsion_constant"].error(message)
    entry["setting_angle"].required("Give the chord's angle from the spin axis: 90 is in the disc.")
    solid = Solid(
        radius,
        root_to_tip(entry["setting_angle"].column(), radius, ANGLE),
        nodes,
        material,
        is_rectangle=not entry["nodes"],
        torsion_constant=_torsion_constant(entry["torsion_constant"], radius),
        point_masses=description.read_point_masses(entry, radius, context.units),
    )
    return solid, notes


def _check_size(entry: Entry, solid: Solid, context: description.Context) -> None:
    """The larger of the chord and the thickness is held against the span."""
    sizes = np.ptp(solid.nodes, axis=1)
    larger = int(sizes.max(axis=0).argmax())
    what = ("chord", "thickness")[larger]
    place = entry[what if solid.is_rectangle else "nodes"].place
    description.check_size(what, sizes[:, larger], solid.radius, place, context.units)


def _torsion_constant(entry: Entry, radius: Array) -> Array | None:
    if not entry:
        return None
    values = entry.numbers(POSITIVE)
    return values if len(values) == 1 else entry.per_station(len(radius), POSITIVE)


def _nodes(entry: Entry, radius: Array, units: Units) -> tuple[Array, tuple[str, ...]]:
    """The nodes at each radius, anticlockwise, and a note if they were listed another way."""
    if not entry["nodes"]:
        entry["tip_nodes"].refuse("this goes with `nodes`, the root's. Give those too.")
        cure = "Give `chord` and `thickness`, or `nodes`."
        sizes = [entry[key].required(cure) for key in ("chord", "thickness")]
        return rectangles(*(root_to_tip(size.column(), radius, POSITIVE) for size in sizes)), ()
    tip_key = "tip_nodes" if entry["tip_nodes"] else "nodes"
    given = np.array([_eight_points(entry[key], units) for key in ("nodes", tip_key)])
    readings = {words: anticlockwise(given[:, order]) for words, order in _ORDERS.items()}
    words = next((words for words, ends in readings.items() if fold(ends[0]) is None), _AROUND)
    root, tip = readings[words]
    _check_unfolded(entry["nodes"], root, "the section", f"List the nodes {_AROUND}.")
    for section in between(root, tip, np.arange(16 if entry["tip_nodes"] else 0, 0, -1) / 16):
        what = "the tip's section, or one on the way to it,"
        _check_unfolded(entry[tip_key], section, what, "List the nodes in the order of `nodes`.")
    for key in ("chord", "thickness"):
        entry[key].refuse("`nodes` give the section too. Keep one, or set this to null.")
    nodes = between(root, tip, (radius - radius[0]) / np.ptp(radius))
    return nodes, () if words == _AROUND else (f"The section's nodes are read {words}.",)


def _eight_points(entry: Entry, units: Units) -> Array:
    table = entry.table()
    rows = table.body()
    for row in rows:
        if len(row.cells) != 2:
            message = f"found {len(row.cells)} values for a node; give two, as x and y."
            raise table.at(row).error(message)
    if len(rows) != 8:
        raise entry.error(f"found {len(rows)} nodes; give eight, {_AROUND}.")
    return np.array([table.numbers(row) * table.length_factor(units) for row in rows])


def _check_unfolded(entry: Entry, nodes: Array, what: str, cure: str) -> None:
    if (place := fold(nodes)) is not None:
        x, y = np.round(place, 12) + 0.0
        raise entry.error(
            f"{what} is folded over on itself, or has no area, near ({x:.3g}, {y:.3g}). {cure} "
            "Keep each middle node within the middle half of its side."
        )


def _assumptions(solid: Solid, radius: Array) -> tuple[str, ...]:
    stacking = "The sections are stacked on their shear centres, which make the reference axis."
    if (np.diff(radius) == 0).any():
        stacking += " A radius at which the rate of twist changes is listed twice."
    if solid.material.shear_modulus is None:
        rigid = "The material has no poisson or shear_modulus, so torsion and shear are rigid."
        return _TWIST, stacking, rigid
    return _TWIST, f"{stacking} Restrained warping is left out."
