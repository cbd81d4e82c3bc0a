"""BModes' `.bmi` file, which is positional.

Its twist and pitch are toward feather, and its offsets toward the trailing edge.
"""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.bmodes.sections import MULTIPLIERS, column_range, read_scaled
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import FEATHERING, Reading, present, rigid_body
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.model.blade import PointMass

GENERAL = ("beam_type", "rot_rpm", "rpm_mult", "radius", "hub_rad", "precone", "bl_thp", "hub_conn")
_PRINTING = ("modepr", "tabdelim", "mid_node_tw")
_PRODUCTS = ("ixy_tip", "izx_tip", "iyz_tip")
TIP = ("tip_mass", "cm_loc", "cm_axial", "ixx_tip", "iyy_tip", "izz_tip", *_PRODUCTS)
_ORDER = (*GENERAL, *_PRINTING, *TIP, "id_mat", "sec_props_file", *MULTIPLIERS)
_SLIGHT_TURN = 2.0  # degrees
_TIP_INERTIAS = (
    "The tip mass's inertias turn with the tip's twist and pitch here. BModes keeps them in the "
    "rotor's axes, so its frequencies differ."
)
_FLAG = re.compile(r"(?i)\.?(t|f|true|false)\.?")


def read_main(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    at = _positions(file)

    def number(name: str, within: Range = ANY) -> float:
        return file.number_at(at[name], name, within) if name in at else 0.0

    if number("hub_conn") != 1:
        message = "only a cantilevered blade is read. Give 1; `rotor.root` can then set a hinge."
        raise InputError(message, file.place(at["hub_conn"], "hub_conn"))
    hub = number("hub_rad", NOT_NEGATIVE)
    tip = number("radius", Range(hub, np.inf, f"a radius beyond hub_rad, {hub:g}", open=True))
    scales = {column: number(name, column_range(column)) for name, column in MULTIPLIERS.items()}
    reading = read_scaled(file.source_at(at["sec_props_file"], "sec_props_file"), scales)
    mass, *inertias = (number(name, NOT_NEGATIVE) for name in ("tip_mass", *TIP[3:6]))
    point = tip_mass(mass, number("cm_loc"), *inertias)._replace(cg_outboard=number("cm_axial"))
    points = (point,) if mass or any(inertias) else ()
    rotor = replace(
        FEATHERING,
        rpm=(number("rot_rpm", SPEED) * number("rpm_mult", NOT_NEGATIVE),),
        pitch=(number("bl_thp", ANGLE),),
        precone=number("precone", CONE),
    )
    dropped = present(
        ("the tip mass's products of inertia", [number(name) for name in _PRODUCTS]),
        ("the mesh", True),
    )
    turned = abs(reading.blade.twist[-1] - rotor.pitch[0]) > _SLIGHT_TURN
    differs = (
        "BModes itself ignores precone and pitch, leaves a tip mass out of the tension, and on a "
        "coarse mesh gives frequencies several percent too low."
    )
    return reading._replace(
        origin="a BModes file and its section table",
        blade=replace(reading.blade, point_masses=points),
        hub=hub,
        length=tip - hub,
        rotor=rotor,
        title=file.title(1) if at["beam_type"] > 2 else "",
        dropped=(*reading.dropped, *dropped),
        warnings=reading.warnings
        + present((_TIP_INERTIAS, turned and point.inertia_flap != point.inertia_lag)),
        notes=reading.notes + present((differs, [mass, rotor.precone, *rotor.pitch])),
    )


def tip_mass(mass: float, behind: float, lag: float, flap: float, torsion: float) -> PointMass:
    return rigid_body(1.0, mass, flap, lag, torsion)._replace(cg_offset=-behind + 0.0)


def _positions(file: Lines) -> dict[str, int]:
    """The line of each value. Labels vary, so they serve only to catch a line out of place."""
    settings = [i for i in range(min(len(file.texts), 100)) if _is_setting(file, i)]
    settings = settings[settings.index(_beam_type_line(file, settings)) :]
    names, after = list(_ORDER), _ORDER.index("id_mat")
    if len(settings) > after and not numbers.is_number(file.value(settings[after])):
        names.remove("cm_axial")  # before version 3
    for name, index in zip(names, settings, strict=False):
        if file.label(index) in _ORDER and file.label(index) != name:
            message = f"expected {name} here. Look for a line that is missing or repeated."
            raise InputError(message, file.place(index, file.label(index)))
    if len(settings) < len(names):
        message = "the file ends before this value. Complete it."
        raise InputError(message, file.source.place(key=names[len(settings)]))
    return dict(zip(names, settings, strict=False))


def _beam_type_line(file: Lines, settings: list[int]) -> int:
    """The line of that label, or else the first after the flag Echo. It must say a blade."""
    lines = [index for index in settings if file.label(index) == "beam_type"]
    lines += [b for a, b in pairwise(settings) if _is_flag(file, a) and not _is_flag(file, b)]
    if not lines:
        message = "this is missing. Put it on the line after Echo, and give 1 for a blade."
        raise InputError(message, file.source.place(key="beam_type"))
    if file.count_at(lines[0], "beam_type", 1, 2) == 2:
        message = "2 is a tower, and only blades are read. Give a blade's file, of beam_type 1."
        raise InputError(message, file.place(lines[0], "beam_type"))
    return lines[0]


def _is_flag(file: Lines, index: int) -> bool:
    return bool(_FLAG.fullmatch(file.value(index)))


def _is_setting(file: Lines, index: int) -> bool:
    """Whether a line begins with a number, a flag or a file's name, and is not a heading."""
    word = file.texts[index].split()[0]
    if word.startswith(("--", "==")):
        return False
    named = re.search(r"""^["']|\d|\w\.\w""", word) or file.label(index) in _ORDER
    return bool(named) or _is_flag(file, index)
