"""What the readers of a blade's description share: input, result, point masses, signs of slips."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import ANY, NOT_NEGATIVE, Entry, InputColumn, Range, Source, spread
from bladecli.model import AirReading, Blade, PointMass, Units, limits
from bladecli.model.rotor import Rotor
from bladecli.model.section import PartTable, Section, Solid
from bladecli.numerics import Array, first_true

MASS_KEYS = ("tip_mass", "tip_weight", "point_masses")
_OFFSETS = ("cg_offset", "cg_above", "cg_outboard")
_INERTIAS = ("inertia_chord", "inertia_normal", "inertia_flap", "inertia_lag")
_HEAVY = {"si": 100, "ips": 3}  # times the blade; a weight given as a mass is 386 times too much


class Context(NamedTuple):
    units: Units
    sense: float  # multiplies the deck's twist to make it nose-up
    materials: Entry
    foreign: Source | None = None  # another tool's file, when it was given in place of a deck

    def imported(self, entry: Entry) -> Source:
        return entry["file"].source() if entry["file"] or not self.foreign else self.foreign


class Description(NamedTuple):
    """A blade, and whatever else its description holds. The deck's own keys override these."""

    blade: Blade
    stations: tuple[float, ...] = ()  # the radii as given, if `blade.radius` holds more
    sections: tuple[Section, ...] = ()
    tables: tuple[PartTable, ...] = ()
    solid: Solid | None = None
    pitch_axis: float | None = None
    rotor: Rotor = Rotor()
    title: str = ""
    blocks: Mapping[str, object] = MappingProxyType({})  # options that it holds, by method
    notes: tuple[str, ...] = ()
    air_data: AirReading | None = None  # a file's, if the blade is known by them alone
    no_structure: InputError | None = None  # why such a blade has no mass or stiffness


def read_point_masses(entry: Entry, radius: Array, units: Units) -> tuple[PointMass, ...]:
    """The masses on a blade with these radii, from root to tip."""
    root, tip = float(radius[0]), float(radius[-1])
    span = Range(root, tip, f"a radius on the blade, from {root:g} to {tip:g}")
    masses = [_point_mass(item, span, units) for item in entry["point_masses"].items()]
    masses.append(PointMass(tip, _mass(entry["tip_mass"], entry["tip_weight"], units, 0.0)))
    return tuple(sorted(mass for mass in masses if mass != PointMass(mass.radius, 0.0)))


def _point_mass(entry: Entry, span: Range, units: Units) -> PointMass:
    if entry.is_list and len(pair := entry.items()) == 2:
        return PointMass(pair[0].number(span), pair[1].number(NOT_NEGATIVE))
    if not entry.is_mapping:
        raise entry.error("give each point mass as {radius: R, mass: M}.")
    entry.allow(*PointMass._fields, "weight")
    offsets = {name: entry[name].number(default=0.0) for name in _OFFSETS}
    inertias = {name: entry[name].number(NOT_NEGATIVE, default=0.0) for name in _INERTIAS}
    radius, mass = entry["radius"].number(span), _mass(entry["mass"], entry["weight"], units)
    return PointMass(radius, mass, **offsets, **inertias)


def _mass(mass: Entry, weight: Entry, units: Units, default: float | None = None) -> float:
    if not weight:
        return mass.number(NOT_NEGATIVE, default)
    name = mass.key.rpartition(".")[2]
    if mass:
        raise weight.error(f"`{name}` is given too. Keep one of the two.")
    if units.name == "si":
        raise weight.error(f"this is in lb, for `units: ips`. Give `{name}` in kg.")
    return weight.number(NOT_NEGATIVE) / units.gravity


def heavy_point_masses(blade: Blade, units: Units) -> tuple[str, ...]:
    """A warning of a point mass far heavier than the blade, which is likely a slip of units."""
    own = blade.mass_moment() - sum(point.mass for point in blade.point_masses)
    heaviest = max(blade.point_masses, key=lambda point: point.mass, default=None)
    if heaviest is None or not blade.mass.any() or heaviest.mass <= _HEAVY[units.name] * own:
        return ()
    pounds = f"It is read in lbf s^2/in, so it weighs {heaviest.mass * units.gravity:.4g} lb. "
    pounds += "For pounds, give `tip_weight`, or `weight` in a point mass."
    cure = "It is read in kg." if units.name == "si" else pounds
    times = heaviest.mass / own
    return (f"the mass at radius {heaviest.radius:g} is {times:.3g} times the blade's own. {cure}",)


# Of the length. Pounds for mass are 386 times too much; in SI, beams of unit size must pass.
_MOST_SAG = {"si": 20.0, "ips": 0.25}
_SLIGHT_TWIST = 0.8  # degrees
_STEEPEST_TWIST = 1.6  # just over a right angle in radians, as at a propeller's root
# The greatest size over the span. A fan's or a ship's blade reaches about 2.
_SLENDER, _STUBBY, _ABSURD = 1 / 300, 3, 30


def twist_warnings(blade: Blade) -> list[str]:
    """A constant twist is a setting, however small. One that varies so little is in radians."""
    slight = blade.ei_lag is not None and 0 < np.ptp(blade.twist) < _SLIGHT_TWIST
    message = "the twist changes by less than a degree. It is read in degrees, not radians."
    return [message] if slight else []


def typed_twist_warnings(blade: Blade) -> list[str]:
    """The same, and of a propeller's twist in radians, which may change by more."""
    largest = np.abs(blade.twist).max()
    if blade.ei_lag is None or np.ptp(blade.twist) < _SLIGHT_TWIST or largest > _STEEPEST_TWIST:
        return twist_warnings(blade)
    return [f"the twist is {largest:.3g} at most. It is read in degrees, not radians."]


def stiffness_warnings(blade: Blade) -> list[str]:
    swapped = blade.ei_lag is not None and np.mean(blade.ei_lag < blade.ei_flap / 1.5) > 0.5
    message = "the blade is stiffer in flap than in lag. Check that the two are not swapped."
    return [message] if swapped else []


def table_warnings(blade: Blade, units: Units) -> list[str]:
    """Every warning about properties that were typed."""
    warnings = typed_twist_warnings(blade) + stiffness_warnings(blade)
    sag = blade.mass_moment() * units.gravity * blade.length**2 / (8 * float(blade.ei_flap.max()))
    if sag > _MOST_SAG[units.name]:
        per_length = "in kg/m" if units.name == "si" else "in lbf s^2/in^2 (`weight` takes lb/in)"
        fault = f"clamped, the blade would sag by {sag:.2g} times its length under its own weight."
        warnings.append(f"{fault} Check that ei_flap is E times I, and that mass is {per_length}.")
    if blade.gj is not None and not (blade.inertia_chord + blade.inertia_normal).any():
        warnings.append("gj is given without inertia_chord or inertia_normal, which torsion needs.")
    return warnings


def plate_warnings(blade: Blade) -> tuple[str, ...]:
    """By the chord; or else by the width of a rectangle with the blade's radius of gyration."""
    at = blade.at(np.linspace(blade.root, blade.tip, 65)[1::2])
    if at.chord is not None:
        width = float(at.chord.mean())
    elif at.ei_lag is not None and at.ea is not None and at.mass.all():
        width = np.sqrt(12 * np.minimum(at.inertia_normal / at.mass, at.ei_lag / at.ea)).mean()
    else:
        return ()
    warning = (
        f"the blade is only {blade.length / (width or 1):.2g} times as long as it is wide, so it "
        "is more a plate than a beam. Any beam theory may be off by 10 % or more, above all in "
        "torsion. Check it with a shell or solid model."
    )
    return (warning,) if blade.mass.any() and blade.length < 4 * width else ()


def check_size(what: str, sizes: Array, radius: Array, place: Place, units: Units) -> None:
    """Refuse `sizes` that no blade of these radii has, and warn of unlikely ones."""
    size, span = float(sizes.max()), float(radius[-1] - radius[0])
    if _SLENDER * span <= size <= _STUBBY * span:
        return
    message = (
        f"a {what} of {size:g} is out of proportion to the blade's length of {span:g}. "
        f"Give the {what} and the radii both in {'metres' if units.name == 'si' else 'inches'}."
    )
    if size > _ABSURD * span:
        raise place.error(message)
    place.warn(message)


def check_radii(column: InputColumn, steps: bool = True) -> Array:
    """Radii that run outward from zero or more, with a repeat only where `steps` allows one."""
    radius = NOT_NEGATIVE.check(column)
    column.place.limit(len(radius), limits.STATIONS, "stations")
    column.check_outward(strictly=not steps)
    if radius[-1] == radius[0]:
        raise column.place.error("a blade needs two different radii or more: root and tip.")
    flat = np.concatenate([[True], np.diff(radius) == 0, [True]])
    if (i := first_true(flat[:-1] & flat[1:])) is not None:
        raise column.at(i).error(
            f"radius {radius[i]:g} is repeated where its values would have no effect. "
            "A step is one radius given twice, between the root and the tip."
        )
    return radius


def root_to_tip(column: InputColumn, radius: Array, within: Range) -> Array:
    """One value for all, a value for each radius, or the root's and the tip's."""
    if len(column.values) == 2:
        return np.asarray(np.interp(radius, radius[[0, -1]], within.check(column)))
    return spread(column, len(radius), within)


def check_offset(column: InputColumn, values: Array, radius: Array) -> None:
    """The axis must be one line, and stay within 80 degrees of the pitch axis."""
    steep = np.abs(np.diff(values)) > limits.STEEPEST_AXIS * np.diff(radius)
    if (i := first_true(steep)) is not None:
        raise column.at(i + 1).error(
            f"it changes by {values[i + 1] - values[i]:g} between radii {radius[i]:g} and "
            f"{radius[i + 1]:g}. Give a distance, not an angle, and keep the axis within 80 "
            "degrees of the pitch axis."
        )


AXIS_KEYS = ("prebend", "sweep")


def axis_offsets(radius: Array, *columns: InputColumn | None) -> list[Array | None]:
    """The prebend and the sweep at each station, where they are given."""
    found = [spread(column, len(radius), ANY) if column else None for column in columns]
    for column, values in zip(columns, found, strict=True):
        if column and values is not None:
            check_offset(column, values, radius)
    return found
