"""What the two drawn descriptions, `sections` and `layup`, read and say alike."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from bladecli.formats.syntax import ANGLE, Entry, InputColumn, spread
from bladecli.model import Blade, Material, Section, Units
from bladecli.numerics import Array
from bladecli.section.build import blade_of, is_turned, torsion_ratio, untwisting
from bladecli.section.turning import BladeAxis, rates_of_turn
from . import description
from .materials import material_warnings

AXIS_COLUMNS = ("twist", *description.AXIS_KEYS)
KEYS = ("radius", *AXIS_COLUMNS, *description.MASS_KEYS)
MOST_STATIONS = 2000
_MOST_PARTS = 40
_CURVED = "The sections stand normal to the curved axis, and loads per length are per length of it."
_TURNED = (
    "The sections warp as those of a twisted, curved bar, whose fibres at 0 degrees follow the "
    "lofting lines. A mode in which a hollow section distorts may be up to 20 % too high."
)
_PLIES = (
    "The angled plies' stiffness comes from each section's three-dimensional warping, which holds "
    "away from the clamp and from point loads. A stack's thickness is that of all its plies."
)
_SLACK = 0.05  # a `torsion_ratio`


def read_radii(column: InputColumn) -> Array:
    radius = description.check_radii(column)
    column.place.limit(len(radius), MOST_STATIONS, "drawn stations")
    return radius


def read_axis(radius: Array, columns: Iterable[InputColumn | None], sense: float) -> BladeAxis:
    """From the columns of `AXIS_COLUMNS`, where they are given. Its twist is nose-up."""
    given, *offsets = columns
    twist = spread(given, len(radius), ANGLE) * sense + 0.0 if given else np.zeros(len(radius))
    return BladeAxis(radius, twist, *description.axis_offsets(radius, *offsets))


def listed_parts(entry: Entry, example: str, most: int = _MOST_PARTS) -> list[Entry]:
    if not (items := entry.items()):
        raise entry.error(f"this is missing. Give a list of entries such as {example}.")
    entry.place.limit(len(items), most, "entries")
    return items


def described(
    entry: Entry,
    items: Sequence[Entry],
    sections: Sequence[Section],
    axis: BladeAxis,
    context: description.Context,
) -> description.Description:
    """The blade of these sections, by which `axis` is given. `items` are their parts' entries."""
    radius = np.array([section.radius for section in sections])
    masses = description.read_point_masses(entry, radius, context.units)
    blade = replace(blade_of(sections, axis.twist, masses), prebend=axis.prebend, sweep=axis.sweep)
    if not is_turned(sections):
        pretwist = rates_of_turn(axis, radius, blade.column("chord"))[:, 2]
        blade = untwisting(blade, sections, pretwist)
    if not blade.mass.any():
        raise entry.error("the blade has no mass. Give its materials a density.")
    _warn_of_parts(items, sections, context.units)
    _warn_of_blade(entry, sections, blade)
    return description.Description(
        blade,
        stations=tuple(section.radius for section in sections if section.given),
        sections=tuple(sections),
        notes=_notes(sections) + axis_notes(axis, sections),
    )


def axis_notes(axis: BladeAxis, sections: Sequence[Section]) -> tuple[str, ...]:
    curved = axis.prebend is not None or axis.sweep is not None
    return (*[_CURVED] * curved, *[_TURNED] * is_turned(sections))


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


def _warn_of_parts(items: Sequence[Entry], sections: Sequence[Section], units: Units) -> None:
    users: dict[Material, Entry] = {}  # the first entry that uses each
    for index, (part, item) in enumerate(zip(sections[0].parts, items, strict=True)):
        users.setdefault(part.material, item)
        if not any(section.parts[index].polygons for section in sections):
            item.warn(f"{part.name} has no area: it is empty, or others cover it.")
    for material, item in users.items():
        item.warn(*material_warnings(material, units))
    lacking = [material for material in users if material.shear_modulus is None]
    if 0 < len(lacking) < len(users):
        message = f"{lacking[0].name} has no shear_modulus, so torsion is rigid. Give it one."
        users[lacking[0]].warn(message)


def _warn_of_blade(entry: Entry, sections: Sequence[Section], blade: Blade) -> None:
    entry["twist"].warn(*description.typed_twist_warnings(blade))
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
    if any(section.coarse for section in sections):
        entry.warn(
            "the sections are too intricate for their full warping, so each layer is taken as an "
            "untwisted sheet of its own E and G. An open wall's GJ may be too high. Merge layers."
        )
