"""The blade's elastic properties in a windIO 2 turbine file, whose matrices are BeamDyn's."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from bladecli.formats.descriptions.blade import check_radii
from bladecli.formats.foreign.axis import Axis, check_axis, on_axis
from bladecli.formats.foreign.lines import shortened
from bladecli.formats.foreign.matrices import beam
from bladecli.formats.foreign.reading import FEATHERING, Reading, fractions, held
from bladecli.formats.foreign.stations import with_column
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax.entry import ANGLE, ANY, FRACTION, NOT_NEGATIVE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.table import Column
from bladecli.formats.syntax.tree import parse
from bladecli.model.blade import Blade, PointMass
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, mass_matrices
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array, distinct

_INERTIAL = ("cm_x", "cm_y", "i_edge", "i_flap", "i_plr")


def read(source: Source, entry: Entry) -> Reading:
    top = Entry(parse(source))
    components = _part(top, "components")
    blade, hub = _part(components, "blade"), _part(components, "hub")
    elastic = _elastic_properties(blade)
    reading = _sections(elastic)
    axis, shape = _axis(_part(blade, "reference_axis")), _part(blade, "outer_shape")
    points = _point_masses(elastic["point_mass"])
    reading = reading.changed(lambda each: replace(_with_shape(each, shape), point_masses=points))
    reading = on_axis(reading, axis)
    rotor = _rotor(_part(top, "assembly"), hub, _part(top, "control"))
    damping = elastic["structural_damping"]["mu"]
    rest = held(("damping", damping.numbers() if damping else 0), ("the rest of the turbine", 1))
    speed = f"The file's rated speed, {rotor.rpm[0]:g} rpm, applies unless a speed is given."
    return reading._replace(
        hub=hub["diameter"].number(NOT_NEGATIVE) / 2 if hub["diameter"] else None,
        rotor=rotor,
        title=shortened(top["name"].text("")),
        dropped=(*reading.dropped, *rest),
        notes=(speed,) if rotor.rpm[0] else (),
    )


def _part(parent: Entry, key: str) -> Entry:
    """A block, which `!include` may have put in a file of its own."""
    entry = parent[key]
    if isinstance(entry.node.value, str) and entry.text().lower().endswith((".yaml", ".yml")):
        return Entry(parse(entry.source()), entry.key)
    return entry


def _elastic_properties(blade: Entry) -> Entry:
    if blade["outer_shape_bem"]:
        raise blade["outer_shape_bem"].error("this is windIO 1. Convert the file to windIO 2.")
    elastic = _part(_part(blade, "structure"), "elastic_properties")
    if not elastic:
        raise elastic.error(
            "this is missing, and the layers are not read. "
            "Add the stiffness and inertia matrices from a cross-section program."
        )
    return elastic


def _sections(elastic: Entry) -> Reading:
    stiff, inert = elastic["stiffness_matrix"], elastic["inertia_matrix"]
    stiff_grid, inert_grid = _grid(stiff), _grid(inert)
    grid = distinct(np.concatenate([stiff_grid, inert_grid]))
    stiffness = np.zeros((len(grid), 6, 6))
    for i, j in combinations_with_replacement(range(6), 2):
        term = stiff[f"K{i + 1}{j + 1}"]
        values = _values(term, stiff_grid) if i == j in (3, 4) else _optional(term, stiff_grid)
        stiffness[:, i, j] = stiffness[:, j, i] = np.interp(grid, stiff_grid, values)
    inertial = [_values(inert["mass"], inert_grid, NOT_NEGATIVE)]
    inertial += [_optional(inert[key], inert_grid) for key in _INERTIAL]
    mass, x, y, edge, flap, polar = (np.interp(grid, inert_grid, values) for values in inertial)
    masses = mass_matrices(mass, x, y, edge, flap, polar if polar.any() else edge + flap)
    if inert["i_cp"]:
        product = np.interp(grid, inert_grid, _optional(inert["i_cp"], inert_grid))
        masses[:, ABOUT_X, ABOUT_Y] = masses[:, ABOUT_Y, ABOUT_X] = -product
    stations = Column(grid, stiff.place, [stiff.place.line] * len(grid))
    return beam("a windIO 2 file", stations, stiffness, masses)


def _grid(entry: Entry) -> Array:
    column = entry["grid"].column()
    check_radii(column, steps=False)
    return fractions(column)


def _values(entry: Entry, grid: Array, within: Range = ANY) -> Array:
    return entry.per_station(len(grid), within, "points of the grid")


def _optional(entry: Entry, grid: Array) -> Array:
    """Zeros for a term that is absent, or that holds the schema's default of two zeros."""
    return _values(entry, grid) if entry and entry.numbers().any() else np.zeros(len(grid))


def _curve(entry: Entry, within: Range = ANY) -> tuple[Array, Array]:
    grid = _grid(entry)
    return grid, _values(entry["values"], grid, within)


def _axis(entry: Entry) -> Axis:
    """The reference axis: x, y and z at the points of all three grids."""
    curves = [_curve(entry[key]) for key in "xyz"]
    if not (np.diff(curves[2][1]) > 0).all():
        raise entry["z"]["values"].error("these must increase. List them from root to tip.")
    grid = distinct(np.concatenate([own for own, _ in curves]))
    points = np.array([np.interp(grid, *curve) for curve in curves]).T
    check_axis(points, [entry.place] * len(grid))
    return Axis(grid, points)


def _with_shape(blade: Blade, shape: Entry) -> Blade:
    grid, twist = _curve(shape["twist"], ANGLE)
    blade = with_column(blade, "twist", grid, -twist)
    if not shape["chord"]:
        return blade
    return with_column(blade, "chord", *_curve(shape["chord"], NOT_NEGATIVE))


def _point_masses(entry: Entry) -> tuple[PointMass, ...]:
    if not entry:
        return ()
    grid = entry["grid"].numbers(FRACTION)
    pairs = zip(grid.tolist(), _values(entry["mass"], grid, NOT_NEGATIVE).tolist(), strict=True)
    return tuple(PointMass(position, mass) for position, mass in pairs if mass)


def _rotor(assembly: Entry, hub: Entry, control: Entry) -> Rotor:
    # The cone angle is always away from the tower, and the suction side is always downwind.
    side = assembly["rotor_orientation"].choice("upwind", "downwind", default="upwind")
    count = assembly["number_of_blades"]
    return replace(
        FEATHERING,
        rpm=(control["rated_rotor_speed"].number(SPEED, 0.0),),
        precone=hub["cone_angle"].number(CONE, 0.0) * (1 if side == "downwind" else -1) + 0.0,
        blades=count.integer(1, 1000) if count else None,
    )
