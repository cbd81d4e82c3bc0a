"""What the readers of a blade's description share: input, result, point masses, signs of slips."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax import ANGLE, NOT_NEGATIVE, Entry, InputColumn, Range, Source, spread
from bladecli.model import (
    AirReading,
    Blade,
    Material,
    PartTable,
    PointMass,
    Rotor,
    Section,
    Solid,
    Units,
    limits,
)
from bladecli.numerics import Array, first_true
from bladecli.section.build import blade_of, torsion_ratio
from .materials import material_warnings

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
    pounds = f"It is read in lbf s^2/in, so it weighs {heaviest.mass * units.gravity:.4g} lb. "
    pounds += "For pounds, give `tip_weight`, or `weight` in a point mass."
    cure = "It is read in kg." if units.name == "si" else pounds
    times = heaviest.mass / own
    return (f"the mass at radius {heaviest.radius:g} is {times:.3g} times the blade's own. {cure}",)


def refuse_curved_axis(entry: Entry) -> Entry:
    for key in ("sweep", "prebend"):
        entry[key].refuse(
            f"only a `blade` deck takes `{key}`. To get one, remove this key and run "
            "`bladecli convert FILE --to deck`. It gives no stresses."
        )
    return entry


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


DRAWN_KEYS = ("radius", "twist", *MASS_KEYS)
MOST_STATIONS = 2000
MOST_PARTS = 40
_NO_UNTWIST = "Pretwist does not stiffen these sections in torsion, nor does tension untwist them."
_PLIES = (
    "The angled plies' stiffness comes from each section's three-dimensional warping, which holds "
    "away from the clamp and from point loads. A stack's thickness is that of all its plies."
)
_PRETWISTED = 0.1  # (rate of twist x chord)^2 EI / GJ, of which a fifteenth stiffens a thin plate
_SLACK = 0.05  # a `torsion_ratio`


def read_radii(column: InputColumn) -> Array:
    radius = check_radii(column)
    column.place.limit(len(radius), MOST_STATIONS, "drawn stations")
    return radius


def read_twist(column: InputColumn | None, count: int, context: Context) -> Array:
    """Nose-up degrees at each station."""
    return spread(column, count, ANGLE) * context.sense + 0.0 if column else np.zeros(count)


def listed_parts(entry: Entry, example: str) -> list[Entry]:
    if not (items := entry.items()):
        raise entry.error(f"this is missing. Give a list of entries such as {example}.")
    entry.place.limit(len(items), MOST_PARTS, "entries")
    return items


def described(
    entry: Entry,
    items: Sequence[Entry],
    sections: Sequence[Section],
    twist: Array,
    context: Context,
) -> Description:
    """The blade of these sections. `items` are the entries of their parts."""
    radius = np.array([section.radius for section in sections])
    blade = blade_of(sections, twist, read_point_masses(entry, radius, context.units))
    if not blade.mass.any():
        raise entry.error("the blade has no mass. Give its materials a density.")
    _warn_of_parts(items, sections, context)
    _warn_of_blade(entry, sections, blade)
    return Description(
        blade,
        stations=tuple(section.radius for section in sections if section.given),
        sections=tuple(sections),
        notes=_notes(sections) + (_NO_UNTWIST,) * bool(blade.gj is not None and np.ptp(twist)),
    )


def _notes(sections: Sequence[Section]) -> tuple[str, ...]:
    rigid = sections[0].properties.gj is None
    centres = "tension centres" if rigid else "shear centres"
    line = centres if sections[0].pitch_axis is None else "pitch axis"
    stacking = f"The sections are stacked on their {line}, and that line is the reference axis."
    if rigid:
        reason = "Torsion and shear are rigid, since not every material has a shear modulus."
        return (f"{stacking} {reason}",)
    if not any(section.properties.joined for section in sections):
        return (f"{stacking} Shear deformation and restrained warping are left out.",)
    plies = [_PLIES] * any(section.angled for section in sections)
    return (f"{stacking} Restrained warping is left out.", *plies)


def _warn_of_parts(items: Sequence[Entry], sections: Sequence[Section], context: Context) -> None:
    users: dict[Material, Entry] = {}  # the first entry that uses each
    for index, (part, item) in enumerate(zip(sections[0].parts, items, strict=True)):
        users.setdefault(part.material, item)
        if not any(section.parts[index].polygons for section in sections):
            item.warn(f"{part.name} has no area: it is empty, or others cover it.")
    for material, item in users.items():
        item.warn(*material_warnings(material, context.units))
    lacking = [material for material in users if material.shear_modulus is None]
    if 0 < len(lacking) < len(users):
        message = f"{lacking[0].name} has no shear_modulus, so torsion is rigid. Give it one."
        users[lacking[0]].warn(message)


def _warn_of_blade(entry: Entry, sections: Sequence[Section], blade: Blade) -> None:
    entry["twist"].warn(*typed_twist_warnings(blade))
    if loose := [section.radius for section in sections if not section.properties.joined]:
        shear = "left out" if len(loose) == len(sections) else "taken from the nearest whole one"
        entry.warn(
            f"the section at radius {loose[0]:g} is in pieces that are not joined, or that touch "
            "only at a point. They are taken to bend as one, which needs a skin or a web between "
            f"them, and its shear deformation is {shear}."
        )
    if slack := [s.radius for s in sections if s.given and torsion_ratio(s) < _SLACK]:
        fault = f"the section at radius {slack[0]:g} has very little torsional stiffness."
        entry.warn(f"{fault} Check that its walls close a cell and that its parts touch.")
    if _pretwist(blade) > _PRETWISTED:
        entry["twist"].warn(
            f"the blade is thin and strongly twisted. {_NO_UNTWIST} Its twist under load, its "
            "torsion frequency and its stress may be far off: check them with a `solid`."
        )
    if any(section.coarse for section in sections):
        entry.warn(
            "the sections are too intricate for their full warping, so each layer is taken as an "
            "isotropic sheet of its own E and G. An open wall's GJ may be too high. Merge layers."
        )


def _pretwist(blade: Blade) -> float:
    """The mean along the span of the number that `_PRETWISTED` bounds."""
    if blade.gj is None:
        return 0.0
    width = np.diff(blade.radius)
    ratio = blade.column("chord") ** 2 * blade.column("ei_lag") / blade.gj
    turns = np.radians(np.diff(blade.twist)) ** 2 * (ratio[1:] + ratio[:-1]) / 2
    return float((turns[width > 0] / width[width > 0]).sum() / blade.length)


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
