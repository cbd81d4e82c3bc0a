"""The `blade` description: properties by station."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.descriptions.description import Context, Description
from bladecli.formats.descriptions.plausibility import table_doubts
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, POSITIVE, Entry, Range, spread
from bladecli.formats.syntax.table import Column
from bladecli.model import limits
from bladecli.model.blade import COLUMNS, Blade, LoadPath, PointMass
from bladecli.numerics.arrays import Array

RANGES = (
    dict.fromkeys(COLUMNS, ANY)
    | dict.fromkeys(("ei_flap", "ei_lag", "gj", "ea"), POSITIVE)
    | dict.fromkeys(("mass", "weight", "chord", "tension_radius"), NOT_NEGATIVE)
    | dict.fromkeys(("inertia_chord", "inertia_normal"), NOT_NEGATIVE)
    | {"twist": ANGLE}
)
_NAMES = ("radius", *RANGES)
_DIMENSIONS = {
    name: (force, length, 2 * name.startswith(("mass", "inertia")), int(name == "twist"))
    for name, (force, length) in (COLUMNS | {"radius": (0, 1), "weight": (1, -1)}).items()
}
_KEYS = (*_NAMES, "table", "tip_mass", "point_masses")


def read(entry: Entry, context: Context) -> Description:
    blade = _beam(entry.allow(*_KEYS, "paths"), context)
    paths = tuple(_path(item, blade, context) for item in entry["paths"].items())
    if len(paths) > 1 and any(path.beam.ea is None for path in paths):
        raise entry["paths"].error("every path needs `ea`, which sets its share of the tension.")
    if blade.mass_moment() <= 0:
        raise entry["mass"].error("the blade has no mass. Give it some.")
    blade = replace(blade, paths=paths)
    doubts = table_doubts(blade, context.units)
    return Description(blade, warnings=tuple(map(entry.place.say, doubts)))


def check_radii(column: Column, steps: bool = True) -> Array:
    """Radii that run outward from zero or more, with a repeat only where `steps` allows one."""
    radius = NOT_NEGATIVE.check(column)
    if len(radius) > limits.STATIONS:
        message = f"{len(radius)} stations exceed the limit of {limits.STATIONS}. Use fewer."
        raise InputError(message, column.place)
    gaps = np.diff(radius)
    for i in np.flatnonzero(gaps < 0 if steps else gaps <= 0)[:1]:
        message = f"radius {radius[i + 1]:g} follows {radius[i]:g}. List them from root to tip."
        raise column.error(i + 1, message)
    if radius[-1] == radius[0]:
        raise InputError("a blade needs two different radii or more: root and tip.", column.place)
    flat = np.concatenate([[True], gaps == 0, [True]])
    for i in np.flatnonzero(flat[:-1] & flat[1:])[:1]:
        message = (
            f"radius {radius[i]:g} is repeated where its values would have no effect. "
            "A step is one radius given twice, between the root and the tip."
        )
        raise column.error(i, message)
    return radius


def _beam(entry: Entry, context: Context) -> Blade:
    columns = _columns(entry, context)
    radius = check_radii(columns.pop("radius"))
    values: dict[str, Any] = {
        name: spread(column, len(radius), RANGES[name]) for name, column in columns.items()
    }
    if "weight" in values:
        values["mass"] = values.pop("weight") / context.units.gravity
    if "twist" in values:
        values["twist"] = values["twist"] * context.sense
    if "ei_cross" in values:
        excess = values["ei_cross"] ** 2 >= values["ei_flap"] * values.get("ei_lag", 0)
        for i in np.flatnonzero(excess)[:1]:
            message = "ei_cross needs ei_lag, and its square must be less than ei_flap * ei_lag."
            raise columns["ei_cross"].error(i % len(columns["ei_cross"].lines), message)
    return Blade(radius, point_masses=read_point_masses(entry, radius), **values)


def _columns(entry: Entry, context: Context) -> dict[str, Column]:
    """The table's columns and the lists beside it. A list wins, unless the table came later."""
    table = entry["table"]
    columns = table.table().columns(_NAMES, context.units, _DIMENSIONS) if table else {}
    for name in (name for name in _NAMES if entry[name]):
        if name not in columns or entry[name].node.layer >= table.node.layer:
            columns[name] = entry[name].column()
    if "weight" in columns and "mass" in columns:
        raise InputError("`mass` is given too. Keep one of the two.", columns["weight"].place)
    if "weight" in columns and context.units.name == "si":
        message = "`weight` is in lb/in, for `units: ips`. Give `mass` in kg/m."
        raise InputError(message, columns["weight"].place)
    for name in ("radius", "weight" if "weight" in columns else "mass", "ei_flap"):
        if name not in columns:
            raise entry[name].error("this is missing. Give it as a list or a column of `table`.")
    return columns


def read_point_masses(entry: Entry, radius: Array) -> tuple[PointMass, ...]:
    """The `point_masses` and `tip_mass` of any description with these radii."""
    root, tip = float(radius[0]), float(radius[-1])
    span = Range(root, tip, f"a radius on the blade, from {root:g} to {tip:g}")
    masses = [_point_mass(item, span) for item in entry["point_masses"].items()]
    masses.append(PointMass(tip, entry["tip_mass"].number(NOT_NEGATIVE, default=0.0)))
    return tuple(sorted(mass for mass in masses if any(mass[1:])))


def _point_mass(entry: Entry, span: Range) -> PointMass:
    if entry.is_list and len(pair := entry.items()) == 2:
        return PointMass(pair[0].number(span), pair[1].number(NOT_NEGATIVE))
    if not entry.is_mapping:
        raise entry.error("give each point mass as {radius: R, mass: M}.")
    entry.allow(*PointMass._fields)
    offset = entry["cg_offset"].number(default=0.0)
    inertias = (entry[name].number(NOT_NEGATIVE, default=0.0) for name in PointMass._fields[3:])
    radius, mass = entry["radius"].number(span), entry["mass"].number(NOT_NEGATIVE)
    return PointMass(radius, mass, offset, *inertias)


def _path(entry: Entry, blade: Blade, context: Context) -> LoadPath:
    beam = _beam(entry.allow(*_KEYS, "offset"), context)
    if abs(beam.tip - blade.root) > 1e-9 * blade.tip:
        message = (
            f"the path ends at radius {beam.tip:g}, but the blade begins at {blade.root:g}. "
            "Both must be the radius of the clevis."
        )
        raise entry["radius"].error(message)
    if (beam.ei_lag is None) != (blade.ei_lag is None):
        raise entry["ei_lag"].error("give `ei_lag` for the blade and every path, or for none.")
    offset = entry["offset"].numbers() if entry["offset"] else np.zeros(2)
    if len(offset) != 2:
        raise entry["offset"].error(f"found {len(offset)} values; give two: [ahead, above].")
    return LoadPath(beam, float(offset[0]), float(offset[1]))


def with_chord(blade: Blade, entry: Entry) -> Blade:
    """The blade of a format that may lack a chord, with the one that the deck adds."""
    if not entry:
        return blade
    column = entry.column()
    if len(column.values) == 2:
        chord = np.interp(blade.radius, [blade.root, blade.tip], POSITIVE.check(column))
        return replace(blade, chord=chord)
    return replace(blade, chord=spread(column, len(blade.radius), POSITIVE))
