"""The blade in a windIO turbine file."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.formats.foreign.axis import Axis, check_axis, on_axis
from bladecli.formats.foreign.lines import shortened
from bladecli.formats.foreign.reading import Reading, present
from bladecli.formats.syntax.entry import FRACTION, NOT_NEGATIVE, Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.tree import parse
from bladecli.formats.windio import sections
from bladecli.formats.windio.included import IncludingEntry
from bladecli.formats.windio.sections import on_grid
from bladecli.formats.windio.turbine import (
    VERSION_1,
    VERSION_2,
    Version,
    axis_curves,
    curve,
    hub_radius,
    rotor_of,
    speed_entry,
)
from bladecli.model.blade import PointMass
from bladecli.numerics.arrays import Array, distinct

_LAYERS_ALONE = (
    "this is missing: the windIO file describes the blade by its layers alone, and the layers are "
    "not read. Add the stiffness and inertia matrices from a cross-section program, such as WISDEM."
)


def read(source: Source, entry: Entry) -> Reading:
    tree = parse(source)
    top = IncludingEntry(tree)
    blade = top["components"]["blade"]
    if not blade:
        raise blade.error("this is missing. Give a windIO turbine file that has a blade.")
    first = blade["outer_shape_bem"] or blade["elastic_properties_mb"]
    version = VERSION_1 if first else VERSION_2
    reading, axis = _version_1(blade) if first else _version_2(blade)
    curves, notes = axis_curves(axis, top, version)
    reading = on_axis(reading, _axis(curves, axis))
    reading = reading._replace(
        notes=(*reading.notes, *notes),
        hub=hub_radius(top),
        rotor=rotor_of(top, version),
        title=shortened(Entry(tree)["name"].text("")),
        dropped=(*reading.dropped, "the rest of the turbine"),
    )
    return _with_speed_note(reading, top)


def _version_1(blade: Entry) -> tuple[Reading, Entry]:
    """With the entry of its reference axis."""
    shape, elastic = blade["outer_shape_bem"], blade["elastic_properties_mb"]["six_x_six"]
    if not elastic:
        raise elastic.error(_LAYERS_ALONE)
    reading = sections.version_1(elastic)
    reading = _shaped(reading, elastic["twist"] or shape["twist"], shape["chord"], VERSION_1)
    return reading, elastic["reference_axis"] or shape["reference_axis"]


def _version_2(blade: Entry) -> tuple[Reading, Entry]:
    shape, elastic = blade["outer_shape"], blade["structure"]["elastic_properties"]
    if not elastic:
        raise elastic.error(_LAYERS_ALONE)
    reading = _shaped(sections.version_2(elastic), shape["twist"], shape["chord"], VERSION_2)
    points = _point_masses(elastic["point_mass"])
    reading = reading._replace(blade=replace(reading.blade, point_masses=points))
    mu = elastic["structural_damping"]["mu"]
    damping = present(("damping", mu.numbers() if mu else 0))
    reading = reading._replace(dropped=(*reading.dropped, *damping))
    return reading, blade["reference_axis"]


def _axis(curves: list[tuple[Array, Array]], entry: Entry) -> Axis:
    """The reference axis: x, y and z at the points of all three grids."""
    grid = distinct(np.concatenate([own for own, _ in curves]))
    points = np.array([np.interp(grid, *each) for each in curves]).T
    apart = np.diff(points[:, 2], prepend=-np.inf) > 1e-9 * np.ptp(points[:, 2])  # not round-off
    check_axis(points[apart], [entry.place] * len(grid))
    return Axis(grid[apart], points[apart])


def _shaped(reading: Reading, twist: Entry, chord: Entry, version: Version) -> Reading:
    grid, feather = curve(twist, version.twist)
    reading = reading.with_column("twist", grid, -feather * version.degrees)
    return reading.with_column("chord", *curve(chord, NOT_NEGATIVE)) if chord else reading


def _point_masses(entry: Entry) -> tuple[PointMass, ...]:
    if not entry:
        return ()
    grid = entry["grid"].numbers(FRACTION)
    pairs = zip(grid.tolist(), on_grid(entry["mass"], grid, NOT_NEGATIVE).tolist(), strict=True)
    return tuple(PointMass(position, mass) for position, mass in pairs if mass)


def _with_speed_note(reading: Reading, top: Entry) -> Reading:
    speed, rpm = speed_entry(top), reading.rotor.rpm[0]
    if speed is None:
        return reading.warned("The file gives no rotor speed: it is 0 rpm unless --rpm is given.")
    note = f"The file's {speed[0]}, {rpm:g} rpm, applies unless a speed is given."
    if speed[0] != "rated speed":
        note += " The file has no rated speed."
    return reading._replace(notes=(*reading.notes, *present((note, rpm))))
