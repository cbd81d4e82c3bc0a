"""The blade in a windIO turbine file, of version 1 or 2. Its matrices are BeamDyn's.

Version 1 is in radians and rad/s; version 2 in degrees and rpm.
"""

import math
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from bladecli.formats.descriptions.blade import symmetric
from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax import InputColumn, Source
from bladecli.formats.syntax.entry import ANGLE, ANY, FRACTION, NOT_NEGATIVE, Entry, Range
from bladecli.formats.syntax.yaml_tree import parse
from bladecli.model import RAD_PER_SEC_PER_RPM, PointMass, Rotor, limits
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, mass_matrices
from bladecli.numerics import Array, Pair, distinct
from .lines import shortened
from .reading import FEATHERING, Axis, Reading, beam, check_axis, fractions, on_axis, present

_SAME_DIAMETER = 0.02
_RADIANS = Range(-math.pi / 2, math.pi / 2, "radians, as windIO 1 has them, within pi/2", open=True)
_INERTIAL = ("cm_x", "cm_y", "i_edge", "i_flap", "i_plr")
_NO_STRUCTURE = "Give the blade's layers, or its stiffness and inertia matrices."


class IncludingEntry(Entry):
    """An entry whose children are read from the files that they name. The tree keeps no tags."""

    def __getitem__(self, key: str) -> Entry:
        entry = super().__getitem__(key)
        for _ in range(limits.NESTING):
            value = entry.node.value
            if not (isinstance(value, str) and value.lower().endswith((".yaml", ".yml", ".json"))):
                return IncludingEntry(entry.node, entry.key)
            entry = Entry(parse(entry.source()), entry.key)
        raise entry.error("the files include each other without end. Look for a loop.")


class Version(NamedTuple):
    """A version's angles and speeds."""

    degrees: float  # in one unit
    rpm: float
    twist: Range
    cone: Range


VERSION_1 = Version(math.degrees(1), 1 / RAD_PER_SEC_PER_RPM, _RADIANS, _RADIANS)
VERSION_2 = Version(1.0, 1.0, ANGLE, CONE)


def curve(entry: Entry, within: Range = ANY) -> Pair:
    """Its grid and its values."""
    grid = grid_of(entry)
    return grid, on_grid(entry["values"], grid, within)


def axis_curves(entry: Entry, top: Entry, version: Version) -> tuple[list[Pair], tuple[str, ...]]:
    """x, y and z of a reference axis; and a note, if z is stretched to the rotor's diameter.

    WISDEM stretches it so as it reads a file, and many of its files hold the axis unstretched.
    """
    x, y, (grid, z) = (curve(entry[key]) for key in "xyz")
    if not (np.diff(z) > 0).all():
        raise entry["z"]["values"].error("these must increase. List them from root to tip.")
    stated = top["assembly"]["rotor_diameter"].number(NOT_NEGATIVE, 0.0)
    cone = math.radians(rotor_of(top, version).precone)
    drawn = 2 * (float(z[-1]) + (hub_radius(top) or 0.0)) * math.cos(cone)
    if not stated or drawn <= 0 or abs(drawn / stated - 1) <= _SAME_DIAMETER:
        return [x, y, (grid, z)], ()
    note = (
        f"The reference axis makes a rotor of {drawn:.5g} m. As in WISDEM, it is stretched by "
        f"{stated / drawn:.4g}, for the file's rotor_diameter of {stated:g} m."
    )
    return [x, y, (grid, z * stated / drawn)], (note,)


def version_and_shape(blade: Entry) -> tuple[Version, Entry]:
    if blade["outer_shape_bem"] or blade["elastic_properties_mb"]:
        return VERSION_1, blade["outer_shape_bem"]
    return VERSION_2, blade["outer_shape"]


def title_of(top: Entry) -> str:
    return shortened(Entry(top.node)["name"].text(""))


def hub_radius(top: Entry) -> float | None:
    diameter = _hub(top)["diameter"]
    return diameter.number(NOT_NEGATIVE) / 2 if diameter else None


def speed_entry(top: Entry) -> tuple[str, Entry] | None:
    """With its name. A rated speed came with version 2.1; earlier files give only the highest."""
    control = top["control"]
    speeds = {
        "rated speed": control["rated_rotor_speed"],
        "maximum speed VS_maxspd": control["torque"]["VS_maxspd"],
        "maximum speed max_rotor_speed": control["max_rotor_speed"],
    }
    return next(((name, speed) for name, speed in speeds.items() if speed), None)


def rotor_of(top: Entry, version: Version) -> Rotor:
    # The cone angle is always away from the tower, and the suction side is always downwind.
    side = top["assembly"]["rotor_orientation"].choice("upwind", "downwind", default="upwind")
    cone = _hub(top)["cone_angle"].number(version.cone, 0.0) * version.degrees
    count, speed = top["assembly"]["number_of_blades"], speed_entry(top)
    return replace(
        FEATHERING,
        rpm=(speed[1].number(SPEED) * version.rpm if speed else 0.0,),
        precone=cone if side == "downwind" else 0.0 - cone,
        blades=count.integer(1, 1000) if count else None,
    )


def _hub(top: Entry) -> Entry:
    hub = top["components"]["hub"]
    return hub["outer_shape_bem"] or hub


def grid_of(entry: Entry) -> Array:
    column = entry["grid"].column()
    check_radii(column, steps=False)
    return fractions(column)


def on_grid(entry: Entry, grid: Array, within: Range = ANY) -> Array:
    return entry.per_station(len(grid), within, "points of the grid")


def _from_rows(entry: Entry, grid: Array) -> Array:
    own, rows = grid_of(entry), entry["values"].items()
    if len(rows) != len(own):
        message = f"found {len(rows)} rows for {len(own)} points of the grid. Give one for each."
        raise entry["values"].error(message)
    terms = [row.numbers() for row in rows]
    for row, values in zip(rows, terms, strict=True):
        if len(values) != 21:
            raise row.error(f"found {len(values)} numbers; give the 21 upper terms, row by row.")
    return symmetric([np.interp(grid, own, values) for values in np.transpose(terms)])


def _stiffnesses(stiff: Entry, grid: Array) -> Array:
    own, terms = grid_of(stiff), []
    for i, j in combinations_with_replacement(range(6), 2):
        term = stiff[f"K{i + 1}{j + 1}"]
        values = on_grid(term, own) if i == j in (ABOUT_X, ABOUT_Y) else _optional(term, own)
        terms.append(np.interp(grid, own, values))
    return symmetric(terms)


def _masses(inert: Entry, grid: Array) -> Array:
    own = grid_of(inert)
    given = [on_grid(inert["mass"], own, NOT_NEGATIVE)]
    given += [_optional(inert[key], own) for key in _INERTIAL]
    mass, x, y, edge, flap, polar = (np.interp(grid, own, values) for values in given)
    matrices = mass_matrices(mass, x, y, edge, flap, polar if polar.any() else edge + flap)
    product = np.interp(grid, own, _optional(inert["i_cp"], own))
    if product.any():
        matrices[:, ABOUT_X, ABOUT_Y] = matrices[:, ABOUT_Y, ABOUT_X] = -product
    return matrices


def _optional(entry: Entry, grid: Array) -> Array:
    """Zeros for a term that is absent, or that holds the schema's default of two zeros."""
    return on_grid(entry, grid) if entry and entry.numbers().any() else np.zeros(len(grid))


def read(source: Source, entry: Entry) -> Reading:
    top = IncludingEntry(parse(source))
    blade = top["components"]["blade"].required("Give a windIO turbine file that has a blade.")
    version, shape = version_and_shape(blade)
    twist, axis = shape["twist"], blade["reference_axis"]
    if is_old := version is VERSION_1:
        elastic = blade["elastic_properties_mb"]["six_x_six"].required(_NO_STRUCTURE)
        twist, axis = (elastic[key] or shape[key] for key in ("twist", "reference_axis"))
    else:
        elastic = blade["structure"]["elastic_properties"].required(_NO_STRUCTURE)
    reading, (grid, feather) = _sections(elastic, is_old), curve(twist, version.twist)
    reading = reading.with_column("twist", grid, -feather * version.degrees)
    if shape["chord"]:
        reading = reading.with_column("chord", *curve(shape["chord"], NOT_NEGATIVE))
    curves, notes = axis_curves(axis, top, version)
    rotor, mu = rotor_of(top, version), elastic["structural_damping"]["mu"]
    if any(mu.floats(NOT_NEGATIVE)):
        factors = mu.per_station(6, NOT_NEGATIVE, "strains")
        rotor = replace(rotor, stiffness_damping=tuple(factors.tolist()))
    return on_axis(reading, _axis(curves, axis))._replace(
        notes=(*notes, *speed_note(top, rotor.rpm[0])),
        hub=hub_radius(top),
        rotor=rotor,
        title=title_of(top),
        dropped=("the rest of the turbine",),
    )


def _sections(elastic: Entry, is_old: bool) -> Reading:
    """Each term is a list. In early files, each matrix is a row of its 21 upper terms."""
    stiff = elastic["stiff_matrix" if is_old else "stiffness_matrix"]
    inert = elastic["inertia_matrix"]
    grid = distinct(np.concatenate([grid_of(stiff), grid_of(inert)]))
    stiffness = (_from_rows if is_old and not stiff["K44"] else _stiffnesses)(stiff, grid)
    mass = (_from_rows if is_old and not inert["mass"] else _masses)(inert, grid)
    stations = InputColumn(grid, stiff.place, [stiff.place.line] * len(grid))
    reading = beam(f"a windIO {1 if is_old else 2} file", stations, stiffness, mass)
    points = _point_masses(elastic["point_mass"])
    return reading._replace(blade=replace(reading.blade, point_masses=points))


def speed_note(top: Entry, rpm: float) -> tuple[str, ...]:
    if (speed := speed_entry(top)) is None:
        top.warn("The file gives no rotor speed: it is 0 rpm unless --rpm is given.")
        return ()
    note = f"The file's {speed[0]}, {rpm:g} rpm, applies unless a speed is given."
    return present((note + " The file has no rated speed." * (speed[0] != "rated speed"), rpm))


def _axis(curves: list[Pair], entry: Entry) -> Axis:
    """The reference axis: x, y and z at the points of all three grids."""
    grid = distinct(np.concatenate([own for own, _ in curves]))
    points = np.array([np.interp(grid, *each) for each in curves]).T
    apart = np.diff(points[:, 2], prepend=-np.inf) > 1e-9 * np.ptp(points[:, 2])  # not round-off
    check_axis(points[apart], [entry.place] * len(grid))
    return Axis(grid[apart], points[apart])


def _point_masses(entry: Entry) -> tuple[PointMass, ...]:
    if not entry:
        return ()
    grid = entry["grid"].numbers(FRACTION)
    pairs = zip(grid.tolist(), on_grid(entry["mass"], grid, NOT_NEGATIVE).tolist(), strict=True)
    return tuple(PointMass(position, mass) for position, mass in pairs if mass)


def included(item: Entry) -> Entry:
    """An item of a list, which may be in a file of its own."""
    node = parse(item.source()) if isinstance(item.node.value, str) else item.node
    return IncludingEntry(node, item.key)


def placed_airfoils(shape: Entry, library: Entry, is_old: bool) -> tuple[Array, list[Entry]]:
    """The fractions of the span at which the blade has an airfoil, and each one's entry."""
    library.required("Add the airfoils.")
    known = {item["name"].text(): item for item in map(included, library.items())}
    where = shape["airfoil_position" if is_old else "airfoils"]
    places = where["labels"].items() if is_old else where.items()
    if not 0 < len(places) <= limits.POLARS:
        raise where.error(f"found {len(places)} airfoils; give from 1 to {limits.POLARS}.")
    if is_old:
        grid, names = where["grid"].per_station(len(places), FRACTION, "labels"), places
    else:
        grid = np.array([place["spanwise_position"].number(FRACTION) for place in places])
        names = [place["name"] for place in places]
    if (np.diff(grid) < 0).any():
        raise where.error("the positions must increase. List them from root to tip.")
    return grid, [known.get(name.text()) or known[name.among(known, "airfoil")] for name in names]
