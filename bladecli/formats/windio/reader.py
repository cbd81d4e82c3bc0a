"""The blade in a windIO turbine file. Version 1 is in radians and rad/s; 2 in degrees and rpm."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.formats.foreign.axis import Axis, check_axis, on_axis
from bladecli.formats.foreign.lines import shortened
from bladecli.formats.foreign.reading import FEATHERING, Reading, held
from bladecli.formats.foreign.stations import with_column
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax.entry import ANGLE, ANY, FRACTION, NOT_NEGATIVE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.tree import parse
from bladecli.formats.windio import sections
from bladecli.formats.windio.included import IncludingEntry
from bladecli.formats.windio.sections import grid_of, on_grid
from bladecli.model.blade import PointMass
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array, distinct

_RADIANS = Range(-math.pi / 2, math.pi / 2, "radians, as windIO 1 has them, within pi/2", open=True)
_LAYERS_ALONE = (
    "this is missing: the windIO file describes the blade by its layers alone, and the layers are "
    "not read. Add the stiffness and inertia matrices from a cross-section program, such as WISDEM."
)


class _Units(NamedTuple):
    """A version's angles and speeds."""

    degrees: float  # in one unit
    rpm: float
    twist: Range
    cone: Range


_VERSION_1 = _Units(math.degrees(1), 1 / RAD_PER_SEC_PER_RPM, _RADIANS, _RADIANS)
_VERSION_2 = _Units(1.0, 1.0, ANGLE, CONE)


def read(source: Source, entry: Entry) -> Reading:
    tree = parse(source)
    top = IncludingEntry(tree)
    components = top["components"]
    blade, hub = components["blade"], components["hub"]
    if not blade:
        raise blade.error("this is missing. Give a windIO turbine file that has a blade.")
    first = blade["outer_shape_bem"] or blade["elastic_properties_mb"]
    reading, units = (_version_1(blade), _VERSION_1) if first else (_version_2(blade), _VERSION_2)
    hub = hub["outer_shape_bem"] or hub
    reading = reading._replace(
        hub=hub["diameter"].number(NOT_NEGATIVE) / 2 if hub["diameter"] else None,
        title=shortened(Entry(tree)["name"].text("")),
        dropped=(*reading.dropped, "the rest of the turbine"),
    )
    return _with_speed(_on_rotor(reading, top["assembly"], hub, units), top["control"], units)


def _version_1(blade: Entry) -> Reading:
    shape, elastic = blade["outer_shape_bem"], blade["elastic_properties_mb"]["six_x_six"]
    if not elastic:
        raise elastic.error(_LAYERS_ALONE)
    reading = sections.version_1(elastic)
    reading = _shaped(reading, elastic["twist"] or shape["twist"], shape["chord"], _VERSION_1)
    return on_axis(reading, _axis(elastic["reference_axis"] or shape["reference_axis"]))


def _version_2(blade: Entry) -> Reading:
    shape, elastic = blade["outer_shape"], blade["structure"]["elastic_properties"]
    if not elastic:
        raise elastic.error(_LAYERS_ALONE)
    reading = _shaped(sections.version_2(elastic), shape["twist"], shape["chord"], _VERSION_2)
    points = _point_masses(elastic["point_mass"])
    reading = reading.changed(lambda each: replace(each, point_masses=points))
    mu = elastic["structural_damping"]["mu"]
    damping = held(("damping", mu.numbers() if mu else 0))
    reading = reading._replace(dropped=(*reading.dropped, *damping))
    return on_axis(reading, _axis(blade["reference_axis"]))


def _curve(entry: Entry, within: Range = ANY) -> tuple[Array, Array]:
    grid = grid_of(entry)
    return grid, on_grid(entry["values"], grid, within)


def _axis(entry: Entry) -> Axis:
    """The reference axis: x, y and z at the points of all three grids."""
    curves = [_curve(entry[key]) for key in "xyz"]
    if not (np.diff(curves[2][1]) > 0).all():
        raise entry["z"]["values"].error("these must increase. List them from root to tip.")
    grid = distinct(np.concatenate([own for own, _ in curves]))
    points = np.array([np.interp(grid, *curve) for curve in curves]).T
    apart = np.diff(points[:, 2], prepend=-np.inf) > 1e-9 * np.ptp(points[:, 2])  # not round-off
    check_axis(points[apart], [entry.place] * len(grid))
    return Axis(grid[apart], points[apart])


def _shaped(reading: Reading, twist: Entry, chord: Entry, units: _Units) -> Reading:
    grid, feather = _curve(twist, units.twist)
    reading = reading.changed(lambda b: with_column(b, "twist", grid, -feather * units.degrees))
    if not chord:
        return reading
    lengths = _curve(chord, NOT_NEGATIVE)
    return reading.changed(lambda blade: with_column(blade, "chord", *lengths))


def _point_masses(entry: Entry) -> tuple[PointMass, ...]:
    if not entry:
        return ()
    grid = entry["grid"].numbers(FRACTION)
    pairs = zip(grid.tolist(), on_grid(entry["mass"], grid, NOT_NEGATIVE).tolist(), strict=True)
    return tuple(PointMass(position, mass) for position, mass in pairs if mass)


def _on_rotor(reading: Reading, assembly: Entry, hub: Entry, units: _Units) -> Reading:
    # The cone angle is always away from the tower, and the suction side is always downwind.
    side = assembly["rotor_orientation"].choice("upwind", "downwind", default="upwind")
    cone, count = hub["cone_angle"].number(units.cone, 0.0), assembly["number_of_blades"]
    rotor = replace(
        FEATHERING,
        precone=cone * units.degrees * (1 if side == "downwind" else -1) + 0.0,
        blades=count.integer(1, 1000) if count else None,
    )
    return reading._replace(rotor=rotor)


def _with_speed(reading: Reading, control: Entry, units: _Units) -> Reading:
    """A rated speed came with version 2.1. Earlier files give the controller's highest."""
    speeds = {
        "rated speed": control["rated_rotor_speed"],
        "maximum speed VS_maxspd": control["torque"]["VS_maxspd"],
        "maximum speed max_rotor_speed": control["max_rotor_speed"],
    }
    name = next((name for name, speed in speeds.items() if speed), None)
    if name is None:
        return reading.warned("The file gives no rotor speed: it is 0 rpm unless --rpm is given.")
    rpm = speeds[name].number(SPEED) * units.rpm
    note = f"The file's {name}, {rpm:g} rpm, applies unless a speed is given."
    if name != "rated speed":
        note += " The file has no rated speed."
    return reading._replace(rotor=replace(reading.rotor, rpm=(rpm,)), notes=held((note, rpm)))
