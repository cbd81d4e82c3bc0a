"""The outer shape and the polars of a windIO turbine file. Version 1 has its angles in radians."""

from typing import NamedTuple

import numpy as np

from bladecli.formats.foreign import windio
from bladecli.formats.syntax import ANY, FRACTION, NOT_NEGATIVE, Entry, InputColumn, Range, Source
from bladecli.formats.syntax.yaml_tree import parse
from bladecli.model import AirReading, Polar
from bladecli.numerics import Array, distinct
from bladecli.numerics.interpolation import pchip
from .planform import QUARTER, SpanCurve, apart, joined
from .polar_table import by_reynolds, checked_polar


class _Airfoils(NamedTuple):
    """At each of `grid`: a polar, and its aerodynamic centre as a fraction of the chord."""

    grid: Array
    polars: list[Polar]
    centres: Array
    thicknesses: Array  # over the chord; zero where the file has none


def read_windio(source: Source) -> AirReading:
    top = windio.IncludingEntry(parse(source))
    blade = top["components"]["blade"]
    version, shape = windio.version_and_shape(blade)
    is_old = version is windio.VERSION_1
    axis, notes = windio.axis_curves((shape if is_old else blade)["reference_axis"], top, version)
    x, y, z = (SpanCurve(*curve) for curve in axis)
    chord, twist = _curve(shape["chord"], NOT_NEGATIVE), _curve(shape["twist"], version.twist)
    airfoils = _airfoils(shape, top["airfoils"], is_old)
    grid = joined(chord.radius, twist.radius)
    blend = _by_thickness(airfoils, shape, grid)
    weather = top["environment"]
    return AirReading(
        origin=f"the outer shape and the polars of a windIO {1 if is_old else 2} file",
        span=z.at(grid) - z.values[0],
        chord=chord.at(grid),
        twist=-twist.at(grid) * version.degrees,
        centre=_centre(shape, airfoils, grid, chord.at(grid)),
        centre_from_pitch_axis=False,
        prebend=x.at(grid),
        sweep=y.at(grid),
        polar_span=z.at(blend.radius) - z.values[0],
        polar_blend=blend.values,
        polars=tuple(airfoils.polars),
        hub=windio.hub_radius(top),
        rotor=windio.rotor_of(top, version),
        title=windio.title_of(top),
        density=weather["air_density"].optional(),
        sound_speed=weather["air_speed_sound"].optional(),
        viscosity=weather["air_dyn_viscosity"].optional(),
        notes=(*notes, "Between two airfoils, their polars are blended by the relative thickness."),
    )


def _curve(entry: Entry, within: Range = ANY) -> SpanCurve:
    return SpanCurve(*windio.curve(entry, within))


def _centre(shape: Entry, airfoils: _Airfoils, grid: Array, chord: Array) -> Array:
    """Ahead of the reference axis, and above it."""
    behind_nose = np.interp(grid, airfoils.grid, airfoils.centres) * chord
    if shape["pitch_axis"]:
        nose = _curve(shape["pitch_axis"]).at(grid) * chord
    else:
        nose = _curve(shape["section_offset_y"]).at(grid)
    above = _curve(shape["section_offset_x"]).at(grid) if shape["section_offset_x"] else 0 * grid
    return np.array([nose - behind_nose, above])


def _airfoils(shape: Entry, library: Entry, is_old: bool) -> _Airfoils:
    grid, airfoils = windio.placed_airfoils(shape, library, is_old)
    if is_old:
        polars = [_weighted(one, [one["polars"]], np.ones(1), windio.VERSION_1) for one in airfoils]
    else:
        polars = list(map(_blend, airfoils, shape["airfoils"].items()))
    centres = [airfoil["aerodynamic_center"].number(FRACTION, QUARTER) for airfoil in airfoils]
    thick = [(a["rthick"] or a["relative_thickness"]).number(NOT_NEGATIVE, 0.0) for a in airfoils]
    return _Airfoils(apart(grid), polars, np.array(centres), np.array(thick))


def _by_thickness(airfoils: _Airfoils, shape: Entry, grid: Array) -> SpanCurve:
    """The place among the polars. Between airfoils of one thickness it goes by the span.

    The thickness is the file's, or else that of the monotone cubic through the airfoils'.
    """
    own, count = airfoils.thicknesses, len(airfoils.grid)
    if count < 2 or not own.all():
        return SpanCurve(airfoils.grid, np.arange(count))
    grid = joined(grid, airfoils.grid)
    inner = np.searchsorted(airfoils.grid[1:-1], grid, "right")
    given = shape["rthick"] or shape["relative_thickness"]
    thickness = _curve(given).at(grid) if given else pchip(airfoils.grid, own, grid)
    step, by_span = np.diff(own)[inner], np.interp(grid, airfoils.grid, range(count))
    fraction = ((thickness - own[inner]) / np.where(step, step, 1.0)).clip(0, 1)
    return SpanCurve(grid, np.where(step, inner + fraction, by_span))


def _blend(airfoil: Entry, place: Entry) -> Polar:
    """Version 2 weights an airfoil's configurations, each of which has its Reynolds numbers."""
    known = {p["configuration"].text("default").lower(): p for p in airfoil["polars"].items()}
    if not known:
        raise airfoil["polars"].error("this is missing. Add the airfoil's polar.")
    named = place["configuration"].items()
    sets = [known[name.among(known, "configuration")]["re_sets"] for name in named]
    sets = sets or [known.get("default", next(iter(known.values())))["re_sets"]]
    weights = np.ones(1)
    if place["weight"] or len(sets) > 1:
        weights = place["weight"].per_station(len(sets), FRACTION, "configurations")
    if abs(weights.sum() - 1) > 0.011:
        raise place["weight"].error(f"these add up to {weights.sum():g}. Make them add up to 1.")
    return _weighted(airfoil, sets, weights / weights.sum(), windio.VERSION_2)


def _weighted(airfoil: Entry, lists: list[Entry], weights: Array, version: windio.Version) -> Polar:
    """The weighted sum of the lists' polars, at each Reynolds number of the first list."""
    for entry in lists:
        if not entry.items():
            raise entry.error("this is missing. Add the airfoil's polar.")
    own, *others = (
        [(one["re"].number(NOT_NEGATIVE, 0.0), one) for one in e.items()] for e in lists
    )
    tables = {}
    for number, polar in own:
        nearest = (min(each, key=lambda pair: abs(pair[0] - number))[1] for each in others)
        if number in tables:
            polar.warn("an earlier polar has this Reynolds number, and is used in its place.")
            continue
        table = _summed(airfoil["name"].text(), [polar, *nearest], weights, version)
        tables[number] = table._replace(reynolds=number)
    return by_reynolds(list(tables.values()), lists[0].place)


def _summed(name: str, polars: list[Entry], weights: Array, version: windio.Version) -> Polar:
    """On the angles that all of them cover."""
    place = polars[0].place
    keys = ["c_l", "c_d", "c_m"] if version is windio.VERSION_1 else ["cl", "cd", "cm"]
    keys = keys if all(one[keys[2]] for one in polars) else keys[:2]
    curves = [[_coefficient(one[key], version.degrees) for one in polars] for key in keys]
    forces = [curve.radius for curve in curves[0] + curves[1]]
    alpha = distinct(np.concatenate([curve.radius for row in curves for curve in row]))
    alpha = alpha[(alpha >= max(a[0] for a in forces)) & (alpha <= min(a[-1] for a in forces))]
    if not len(alpha):
        raise place.error("the grids have no angle in common. Give them one range.")
    values = [alpha, *(weights @ [curve.at(alpha) for curve in row] for row in curves)]
    columns = {
        key: InputColumn(column, place, [place.line] * len(alpha))
        for key, column in zip(("alpha", "cl", "cd", "cm"), values, strict=False)
    }
    return checked_polar(name, columns, place)


def _coefficient(entry: Entry, to_degrees: float) -> SpanCurve:
    alpha = entry["grid"].numbers() * to_degrees
    if (np.diff(alpha) < 0).any():
        raise entry["grid"].error("these must increase. List them from the least angle.")
    return SpanCurve(alpha, entry["values"].per_station(len(alpha), ANY, "angles"))
