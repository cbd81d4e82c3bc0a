"""Units as engineers write them, the unit of each deck key, and the factors between the two.

pint holds the sizes. It is slow to load, so a unit that is the deck's own never reaches it.
"""

import re
from collections import Counter
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from bladecli.errors import Place, quoted
from bladecli.model import MATRIX_LENGTHS, Units

if TYPE_CHECKING:
    from pint import UnitRegistry


class Quantity(NamedTuple):
    """The unit in which a deck of each system gives a value."""

    si: str
    ips: str
    also: tuple[str, ...] = ()  # other ways to write it, whose dimension may differ


_Terms = tuple[tuple[str, int], ...]  # each word with its power

# The usual words by their lower case, each with what it may mean. The dimension picks the meaning.
_WORDS: dict[str, tuple[str, ...]] = {
    name.lower(): (name,)
    for name in (
        *("m", "mm", "cm", "km", "ft", "kg", "g", "t", "slug", "N", "daN", "MN", "GN", "kgf"),
        *("kip", "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "s", "ms", "min", "rad", "rpm", "mph"),
        *("kph", "knot", "W", "kW", "MW", "hp", "lbf", "percent", "feet", "foot", "tonne"),
    )
}
_WORDS |= dict.fromkeys(("lb", "lbs", "pound", "pounds"), ("lbf", "lb"))
_WORDS |= dict.fromkeys(("in", "inch", "inches"), ("inch",))
_WORDS |= dict.fromkeys(("metre", "metres", "meter", "meters"), ("m",))
_WORDS |= dict.fromkeys(("millimetre", "millimetres", "millimeter", "millimeters"), ("mm",))
_WORDS |= dict.fromkeys(("deg", "degree", "degrees"), ("deg",))
_WORDS |= dict.fromkeys(("radian", "radians"), ("rad",))
_WORDS |= dict.fromkeys(("sec", "second", "seconds"), ("s",))
_WORDS |= dict.fromkeys(("h", "hr", "hour", "hours"), ("hour",))
_WORDS |= dict.fromkeys(("kt", "kts", "knots"), ("knot",))
_WORDS |= {"lbm": ("lb",), "oz": ("ozf", "oz"), "kn": ("kN", "knot"), "msi": ("Mpsi",)}
_WORDS |= {"hz": ("rps",), "rev": ("turn",), "mil": ("thou",)}
_WORDS |= dict.fromkeys(("ton", "tons", "grad"), ())  # each has several sizes

_SPELLINGS = str.maketrans("\u00b9\u00b2\u00b3\u2074\u207b\u00b7\u22c5_", "1234-   ") | {
    ord("\u00b0"): " deg",
    ord("%"): " percent",
    ord('"'): " in",
}
_JOINED = re.compile(r"(?i)\b((?:k|m|g|da)?n|kg|lb[fs]?|kip|in|ft)(m|mm|cm|in|ft|lb[fs]?)(?![a-z])")
_TERM = re.compile(r"[\s*.(-]*([^\W\d]+)(?:(?:\^|\*\*)?[({]?(-?[1-9])(?![\d.])[)}]?)?[\s).]*")
_MULTIPLIER = re.compile(r"(?i)1e|10\^|1000|10\*\*|^[x\u00d7*] ?\d")
_NUMBERS = re.compile(r"(?:[-+.,;:'_\s\d]|(?<=[\d.])[eEdD][-+]?\d)*")
_UNIT_START = re.compile(r'[^\W\d_]|[\u00b0%"]')


def split_unit(text: str) -> tuple[str, str]:
    """The numbers that a text begins with, and the unit after them, or nothing."""
    found = _NUMBERS.match(text)
    assert found is not None
    numbers, unit = found[0].strip(), text[found.end() :].strip()
    if unit.startswith("/") and numbers.endswith(" 1"):  # as in 300 1/min
        numbers, unit = numbers[:-2], f"1{unit}"
    elif not _UNIT_START.match(unit) or not re.search(r"\d\.?$", numbers):
        return text, ""
    return numbers, unit


def is_unit(text: str) -> bool:
    """Whether this is made of the usual words for units, or is a multiplier such as x1000."""
    terms = _terms(text)
    usual = bool(terms) and all(word.lower() in _WORDS for word, _ in terms or ())
    return usual or bool(_MULTIPLIER.search(text))


def is_any_unit(text: str) -> bool:
    """The same, for the rare words too."""
    return is_unit(text) or any(_size(meaning) for meaning in _meanings(_terms(text)) if meaning)


def is_own(text: str, units: Units) -> bool:
    """Whether every word of this unit is a base unit of the deck's system."""
    base = {"si": ("m", "kg", "N", "Pa"), "ips": ("inch", "lbf", "lb", "psi")}[units.name]
    own = {*base, "s", "deg", "rpm"}
    return any(own >= {word for word, _ in meaning} for meaning in _meanings(_terms(text)))


def factor(stated: str, quantity: Quantity | None, units: Units, place: Place) -> float:
    """What turns a value in the `stated` unit into the deck's. None is a plain number."""
    own: str = getattr(quantity, units.name) if quantity else ""
    meanings = _meanings(_terms(stated))
    for spelling in (own, *(quantity.also if quantity else ())):
        if _meanings(_terms(spelling))[0] in meanings:
            return 1.0
    wanted = _size(_meanings(_terms(own))[0])
    sizes = [size for size in map(_size, meanings) if size]
    assert wanted is not None
    for size, dimension in sizes:
        if dimension == wanted[1]:
            return float(f"{size / wanted[0]:.14g}")
    cure = f"Give {own}, or another unit of that dimension." if own else "Give a plain number."
    if sizes:
        raise place.error(f"the unit {quoted(stated)} has the wrong dimension. {cure}")
    if _MULTIPLIER.search(stated) or re.search(r"(?<![\w^*-])\d", stated):
        message = f"the factor in {quoted(stated)} may multiply the values or divide them."
        raise place.error(f"{message} Remove it, and name a unit such as kN or mm.")
    raise place.error(f"{quoted(stated)} is not a unit with one known size. {cure}")


def _terms(text: str) -> _Terms | None:
    """None if it is no product of words. A dash has no terms, and means a plain number."""
    text = text.strip().translate(_SPELLINGS).replace(" per ", "/")
    text = _JOINED.sub(lambda j: j[0] if j[0].lower() in _WORDS else f"{j[1]} {j[2]}", text)
    terms: list[tuple[str, int]] = []
    for index, part in enumerate(text.split("/")):
        if not index and part.strip(" -") in ("", "1"):
            continue
        if len(part) > 60 or _TERM.sub("", part):
            return None
        sign = -1 if index else 1
        terms += [(word, sign * int(power or 1)) for word, power in _TERM.findall(part)]
    return tuple(terms) if len(terms) < 7 else None


def _meanings(terms: _Terms | None) -> list[_Terms]:
    """The same product in pint's words, in each way that it may be meant."""
    if terms is None:
        return []
    choices = (
        (word,) if word == "mN" else _WORDS.get(word.lower(), (word.lower(),)) for word, _ in terms
    )
    found = []
    for words in product(*choices):
        powers: Counter[str] = Counter()
        for word, (_, power) in zip(words, terms, strict=True):
            powers[word] += power
        found.append(tuple(sorted((word, power) for word, power in powers.items() if power)))
    return found


@cache
def _size(terms: _Terms) -> tuple[float, Any] | None:
    """In pint's root units, among which the radian counts. None if a word is unknown."""
    from pint import PintError

    registry = _registry()
    unit = registry.Unit("")
    try:
        for word, power in terms:
            unit *= registry.Unit(registry.get_name(word)) ** power
        size, root = registry.get_root_units(unit)
    except (PintError, ValueError):
        return None
    return None if size is None else (float(size.real), root)


@cache
def _registry() -> "UnitRegistry[float]":
    from pint import UnitRegistry

    return UnitRegistry()


LENGTH = Quantity("m", "in")
DEGREES = Quantity("deg", "deg")

# A name with a dot holds only under that parent, and `*` stands for any key there.
_NAMES = {
    LENGTH: (
        "radius load_radius hub_radius tip_radius tension_radius chord semichord thickness offset "
        "prebend sweep cg_offset cg_above cg_outboard shear_offset shear_above tension_offset "
        "tension_above coupling_axial tip_deflection tower_clearance height diameter overhang "
        "shaft_height cg hub_cg pivot width max_thickness"
    ),
    DEGREES: (
        "twist beta pitch precone setting_angle angle azimuth shaft_elevation pretwist phase "
        "tip_flow_angle flapping_cos flapping_sin hinge_angle_cos hinge_angle_sin tilt yaw "
        "tip_twist"
    ),
    Quantity("rpm", "rpm", ("1/min", "r/min", "U/min")): "rpm operating_rpm scan_rpm",
    Quantity("rad/s", "rad/s"): (
        "yaw_rate precession_rate frequencies multipath.start multipath.step multipath.end"
    ),
    Quantity("Hz", "Hz"): "hz frequency.*",
    Quantity("m/s", "in/s"): "flow speed sound_speed axial_speed wind.mean",
    Quantity("s", "s"): "time start stiffness_damping",
    Quantity("h", "h"): "hours",
    Quantity("year", "year"): "years",
    Quantity("%", "%"): "resonance_margin tolerance",
    Quantity("1/rad", "1/rad"): "lift_slope",
    Quantity("N", "lbf"): (
        "ea ga_flap ga_lag flap_force lag_force flap lag axial flap_shear lag_shear tension "
        "tip_weight point_masses.weight require.weight influence.point_loads thrust "
        "deflections.force"
    ),
    Quantity("W", "lbf in/s"): "power",
    Quantity("Pa s", "lbf s/in^2"): "viscosity",
    Quantity("", ""): "damping_ratio.*",
    Quantity("N m s/rad", "lbf in s/rad"): (
        "flap_damper lag_damper yaw_damper generator_damper drive_train.damper"
    ),
    Quantity("N m/m", "lbf in/in"): "torque_load",
    Quantity("N/m", "lbf/in"): "weight flap_load lag_load cos sin",
    Quantity("N m", "lbf in"): (
        "torque flap_moment lag_moment measured_moments.cos measured_moments.sin"
    ),
    Quantity("N m/rad", "lbf in/rad"): "flap_spring lag_spring pitch_spring yaw_spring spring",
    Quantity(
        "N m^2", "lbf in^2"
    ): "ei_flap ei_lag ei_cross gj trapeze_stiffness ei_fore_aft ei_side",
    Quantity("m^4", "in^4"): "torsion_constant",
    Quantity("Pa", "psi"): (
        "modulus shear_modulus transverse_modulus strength compressive_strength shear_strength "
        "transverse_strength transverse_compressive_strength fatigue_range"
    ),
    Quantity("kg/m^3", "lbm/in^3"): "density",
    Quantity(
        "kg", "lbf s^2/in"
    ): "tip_mass point_masses.mass require.mass nacelle.mass hub_mass bearing_mass modes.mass",
    Quantity("kg/m", "lbf s^2/in^2"): "mass",
    Quantity("kg m", "lbf s^2"): "inertia_chord inertia_normal",
    Quantity("kg m^2", "lbf s^2 in"): (
        "inertia_flap inertia_lag point_masses.inertia_chord point_masses.inertia_normal "
        "yaw_inertia hub_inertia generator_inertia"
    ),
}
_QUANTITIES = {name: quantity for quantity, names in _NAMES.items() for name in names.split()}
# The terms of the 6 by 6 matrices, by the power of length beyond that of the first term.
_MATRIX_TERMS = {"k": ("ea", "torque", "gj"), "m": ("mass", "tip_mass", "inertia_chord")}
_QUANTITIES |= {
    f"{letter}{i + 1}{j + 1}": _QUANTITIES[like[MATRIX_LENGTHS[i, j]]]
    for letter, like in _MATRIX_TERMS.items()
    for i in range(6)
    for j in range(i, 6)
}
_OF_THE_PARENT = ("from", "to", "step", "min", "max", "value")


def quantity_of(key: str) -> Quantity | None:
    """Of a dotted key, such as `blade.point_masses[2].mass` or `blade.table.chord`."""
    names = ["", *(name for name in re.sub(r"\[\d+\]", "", key.lower()).split(".") if name)]
    while len(names) > 2 and names[-1] in _OF_THE_PARENT and names[-2] != "multipath":
        names.pop()
    *_, parent, name = ["", *(name for name in names if name != "table")]
    found = (_QUANTITIES.get(each) for each in (f"{parent}.{name}", f"{parent}.*", name))
    return next(filter(None, found), None)
