"""The `influence` block."""

import math
from typing import NamedTuple

import numpy as np

from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.syntax import ANY, NOT_NEGATIVE, POSITIVE, Entry, InputColumn, Range, spread
from bladecli.formats.syntax.entry import TILT
from bladecli.model import Blade, Deck, Rotor
from bladecli.numerics import Array, Pair

_HIGHEST_HARMONIC = 100
_MOST_PRINTED = 200  # elements, where a table has a row and a column for each
_SLACK = 1e-4  # of the span: a radius that was rounded still reaches the root or the tip
_RECIPROCAL, _RESOLVED = 0.1, 0.002  # of two stations' deflections, and of the tip's
_DAMPING = Range(0, 1, "the coefficient g, twice the damping ratio, from 0 to 1")
_COLUMNS = ("radius", "cos", "sin")
_KEYS = ("elements", "structural_damping", "lift_slope", "airloads", "weight", "harmonics")
MOST_ELEMENTS = 1500


class HarmonicInput(NamedTuple):
    """An airload per length, or a measured moment, that varies n times a revolution.

    C cos(n psi) + S sin(n psi) is held as the complex number C - i S.
    """

    n: int
    radius: Array
    values: Array  # linear between the radii
    angle: complex = 0j  # radians: the rigid blade's flapping, or the measured hinge angle


class InfluenceOptions(NamedTuple):
    """Without `elements`, the elements are refined to convergence."""

    elements: int | None = None
    structural_damping: float = 0.0
    lift_slope: float = 0.0  # per radian; zero leaves out the aerodynamic damping
    airloads: str = "rigid"  # or rigid_total, measured
    weight: bool = False
    harmonics: tuple[HarmonicInput, ...] = ()  # in ascending n
    from_moments: bool = False  # the harmonics are measured moments, and not airloads
    point_loads: float = 0.0
    print_matrices: bool = False
    deflections: Array | None = None  # measured per unit of force, between the load stations


def is_hinged(rotor: Rotor, n: int) -> bool:
    """Whether the root turns under harmonic n.

    A teetering hub cannot turn under an even one. A clamp that yields is a hinge with a spring.
    """
    if rotor.root == "teetering":
        return n % 2 == 1
    return rotor.root == "hinged" or bool(rotor.flap_spring)


def read(entry: Entry, deck: Deck) -> InfluenceOptions:
    entry.allow(*_KEYS, "measured_moments", "point_loads", "print_matrices", "deflections")
    from_moments = bool(entry["measured_moments"])
    entry.either("harmonics", "measured_moments")
    entry.either("airloads", "measured_moments")
    kind = "measured" if from_moments else "rigid"
    options = InfluenceOptions(
        elements=entry["elements"].integer(2, MOST_ELEMENTS) if entry["elements"] else None,
        structural_damping=entry["structural_damping"].number(_DAMPING, 0.0),
        lift_slope=entry["lift_slope"].number(NOT_NEGATIVE, 0.0),
        airloads=entry["airloads"].choice("rigid", "rigid_total", "measured", default=kind),
        weight=entry["weight"].flag(),
        from_moments=from_moments,
        point_loads=entry["point_loads"].number(ANY, 0.0),
        print_matrices=entry["print_matrices"].flag(),
    )
    if entry["deflections"]:
        measured = _deflections(entry["deflections"].allow("table", "force"), deck)
        if options.elements not in (None, len(measured)):
            message = f"the deflections have {len(measured)} stations. Give that, or remove this."
            raise entry["elements"].error(message)
        options = options._replace(elements=len(measured), deflections=measured)
    _check_needs(entry, options, deck)
    listed = entry["measured_moments" if from_moments else "harmonics"]
    return options._replace(harmonics=_harmonics(listed, options, deck))


def _deflections(entry: Entry, deck: Deck) -> Array:
    """By Maxwell's reciprocity the matrix is symmetric, so its two halves are averaged."""
    table = entry["table"].table()
    rows = [table.numbers(row) for row in table.body()]
    entry.place.limit(len(rows), _MOST_PRINTED, "stations")
    for row, values in zip(table.body(), rows, strict=True):
        if len(values) != len(rows) or len(rows) < 2:
            fault = f"found {len(values)} numbers in one of {len(rows)} rows"
            raise table.at(row).error(f"{fault}. Give a square matrix, without its radii.")
    matrix = np.array(rows) * table.length_factor(deck.units) / entry["force"].number(POSITIVE, 1.0)
    own = np.diag(matrix)
    if own[0] < 0 or (np.diff(own) <= 0).any():
        message = "the diagonal must rise. Give positive deflections, from the root to the tip."
        raise table.place.error(message)
    allowed = _RECIPROCAL * np.sqrt(np.outer(own, own)) + _RESOLVED * own[-1]
    for i, j in np.argwhere(np.abs(matrix - matrix.T) > allowed)[:1]:
        fault = f"column {j + 1} should equal column {i + 1} of row {j + 1}, within 10 %"
        raise table.at(table.body()[i]).error(f"{fault}. Check both, and the clamp.")
    return np.asarray((matrix + matrix.T) / 2)


def _check_needs(entry: Entry, options: InfluenceOptions, deck: Deck) -> None:
    blade = deck.blade.joined() or deck.blade
    if options.lift_slope and blade.chord is None:
        cure = f"Give {deck.description}.chord, or remove this."
        raise entry["lift_slope"].error(f"aerodynamic damping needs a `chord`. {cure}")
    if 0 < options.lift_slope < 0.5:
        message = f"found {options.lift_slope:g}, which looks per degree. Give it per radian."
        raise entry["lift_slope"].error(message)
    if options.airloads == "rigid_total" and not options.lift_slope:
        message = "removing the flapping term needs `lift_slope`. Give it, such as 5.73."
        raise entry["airloads"].error(message)
    if options.print_matrices and options.elements is None:
        message = "the matrices are those of equal elements. Give `elements` too, such as 10."
        raise entry["print_matrices"].error(message)
    if (options.point_loads or options.print_matrices) and (options.elements or 0) > _MOST_PRINTED:
        message = f"this has a column for each element. Use {_MOST_PRINTED} elements or fewer."
        raise entry["point_loads" if options.point_loads else "print_matrices"].error(message)


def _harmonics(entry: Entry, options: InfluenceOptions, deck: Deck) -> tuple[HarmonicInput, ...]:
    found: dict[int, HarmonicInput] = {}
    name = "hinge_angle" if options.from_moments else "flapping"
    for item in entry.items():
        item.allow("n", *_COLUMNS, "table", f"{name}_cos", f"{name}_sin")
        n = item["n"].integer(0, _HIGHEST_HARMONIC)
        if n in found:
            raise item["n"].error(f"harmonic {n} is given twice. Add the two into one.")
        radius, values = _distribution(item, options.from_moments, deck)
        found[n] = HarmonicInput(n, radius, values, _angle(item, name, n, options, deck))
        if n == 0 and (values.imag.any() or found[n].angle.imag):
            raise item.error("harmonic 0 is steady and has no sine part. Give it under `cos`.")
    return tuple(found[n] for n in sorted(found))


def _distribution(item: Entry, from_moments: bool, deck: Deck) -> Pair:
    """The radii, and the complex values there."""
    columns = item["table"].columns(_COLUMNS) if item["table"] else {}
    columns |= {name: item[name].column() for name in _COLUMNS if item[name]}
    if not columns.keys() - {"radius"}:
        raise item.error("the harmonic has no values. Give `cos`, `sin` or a `table` of them.")
    if "radius" in columns:
        given, of = columns.pop("radius"), "radii"
    else:
        lines = [item.node.line] * len(deck.stations)
        given = InputColumn(np.array(deck.stations), item.place, lines)
        of = "stations of the blade (`radius` sets others)"
    if len(given.values) < 2:
        raise given.place.error("found one radius. Give two or more, from root to tip.")
    radius = check_radii(given, steps=not from_moments)
    _check_reach(given, from_moments, deck.blade.joined() or deck.blade)
    parts = {name: spread(column, len(radius), of=of) for name, column in columns.items()}
    return radius, parts.get("cos", 0.0) - 1j * parts.get("sin", np.zeros(len(radius)))


def _check_reach(radius: InputColumn, from_moments: bool, blade: Blade) -> None:
    first, last = radius.values[[0, -1]]
    reach = f"from radius {first:g} to {last:g}, but the blade from {blade.root:g} to {blade.tip:g}"
    if last > blade.tip + 0.01 * blade.length:
        raise radius.at(-1).error(
            f"the values run {reach}. End them at the tip; check their units."
        )
    if from_moments:
        if last < blade.root + 0.5 * blade.length or first > blade.root + 0.25 * blade.length:
            raise radius.at(0).error(
                f"the moments run {reach}. Give them from within the inner quarter of the span "
                "to beyond its middle, with radii measured from the shaft."
            )
    elif max(first - blade.root, blade.tip - last) > _SLACK * blade.length:
        cure = "Give them from root to tip, with zeros where there is no load."
        raise radius.at(0).error(f"the airloads do not cover the span: they run {reach}. {cure}")


def _angle(item: Entry, name: str, n: int, options: InfluenceOptions, deck: Deck) -> complex:
    """The harmonic's angle at the hinge, which must be given exactly where it has an effect."""
    cos, sin = item[f"{name}_cos"], item[f"{name}_sin"]
    angle = complex(cos.number(TILT, 0.0), -sin.number(TILT, 0.0)) * math.pi / 180
    hinged, total = is_hinged(deck.rotor, n), options.airloads == "rigid_total"
    if angle and not hinged:
        message = f"the root is clamped for harmonic {n}, so it has no such angle. Remove it."
        raise (cos or sin).error(message)
    if angle and not (total or options.from_moments):
        message = "the flapping angle goes with `airloads: rigid_total`. Set that, or remove this."
        raise (cos or sin).error(message)
    if hinged and not (cos or sin) and (options.from_moments or (total and n > 0)):
        blade = "a clamp that yields" if deck.rotor.root == "cantilever" else "a hinged blade"
        raise item.error(f"{blade} needs `{name}_cos` or `{name}_sin` here. Give it in degrees.")
    return angle
