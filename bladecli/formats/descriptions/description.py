"""What the readers of a blade's description share: their input, their result and point masses."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from bladecli.errors import InputError
from bladecli.formats.syntax import NOT_NEGATIVE, Entry, Range, Source
from bladecli.model import AirReading, Blade, PartTable, PointMass, Rotor, Section, Solid, Units
from bladecli.numerics import Array

MASS_KEYS = ("tip_mass", "tip_weight", "point_masses")
_OFFSETS = ("cg_offset", "cg_above", "cg_outboard")
_INERTIAS = ("inertia_chord", "inertia_normal", "inertia_flap", "inertia_lag")
_HEAVY = {"si": 100, "ips": 3}  # times the blade; a weight given as a mass is 386 times too much


class Context(NamedTuple):
    units: Units
    sense: float  # multiplies the deck's twist to make it nose-up
    materials: Entry
    foreign: Source | None = None  # another tool's file, when it was given in place of a deck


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
    cure = (
        "It is read in kg."
        if units.name == "si"
        else f"It is read in lbf s^2/in, so it weighs {heaviest.mass * units.gravity:.4g} lb. "
        "For pounds, give `tip_weight`, or `weight` in a point mass."
    )
    times = heaviest.mass / own
    return (f"the mass at radius {heaviest.radius:g} is {times:.3g} times the blade's own. {cure}",)


def refuse_curved_axis(entry: Entry) -> Entry:
    for key in ("sweep", "prebend"):
        entry[key].refuse(
            f"only a `blade` deck takes `{key}`. To get one, remove this key and run "
            "`bladecli convert FILE --to deck`. It gives no stresses."
        )
    return entry
