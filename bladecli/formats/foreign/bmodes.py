"""BModes' `.bmi` file, which is positional, and its table of sections.

Its twist and pitch are toward feather, and its offsets toward the trailing edge.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bladecli.formats.descriptions.blade import NEGATIVE_INERTIA
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax import Source, numbers
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import Blade, PointMass
from bladecli.numerics import Array, first_true
from .lines import Lines
from .reading import FEATHERING, Reading, fractions, present, rigid_body

# Each multiplier of the main file, and the column that it scales.
MULTIPLIERS = {
    "sec_mass_mult": "mass_den",
    "flp_iner_mult": "flp_iner",
    "lag_iner_mult": "edge_iner",
    "flp_stff_mult": "flp_stff",
    "edge_stff_mult": "edge_stff",
    "tor_stff_mult": "tor_stff",
    "axial_stff_mult": "axial_stff",
    "cg_offst_mult": "cg_offst",
    "sc_offst_mult": "sc_offst",
    "tc_offst_mult": "tc_offst",
}
COLUMNS = ("sec_loc", "str_tw", "tw_iner", *MULTIPLIERS.values())
_UNSCALED = dict.fromkeys(MULTIPLIERS.values(), 1.0)
_ORIGIN = "As in BModes, cg_offst and edge_iner are measured from the elastic axis."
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


def column_range(column: str) -> Range:
    """The values that a column, or its multiplier, may take."""
    return POSITIVE if column.endswith("stff") else ANY if "offst" in column else NOT_NEGATIVE


def read_table(source: Source, entry: Entry, scales: Mapping[str, float] = _UNSCALED) -> Reading:
    """The table with each column's multiplier applied as BModes 3 applies it."""
    file = Lines(source)
    stated = 1 if (labelled := file.find("n_secs")) is None else labelled
    count = file.count_at(stated, "n_secs")
    table = file.table(file.next_numbers(stated + 1, "n_secs"), count, COLUMNS, "n_secs")
    of = {name: column_range(name).check(table[name]) for name in scales}
    twist = ANGLE.check(table["str_tw"])
    turn = np.radians(ANGLE.check(table["tw_iner"]) - twist)
    moved = (of["edge_iner"] - of["flp_iner"]) * np.sin(turn) ** 2
    # The inertias are scaled after they are turned to the elastic axes, and the tension centre's
    # distance from the shear centre is scaled by the multipliers of both.
    of["flp_iner"], of["edge_iner"] = of["flp_iner"] + moved, of["edge_iner"] - moved
    of["tc_offst"] = (of["tc_offst"] - of["sc_offst"]) * scales["sc_offst"]
    of = {name: values * scales[name] for name, values in of.items()}
    normal = of["edge_iner"] - of["mass_den"] * of["cg_offst"] ** 2
    source.place().warn(*present((NEGATIVE_INERTIA, normal < -1e-3 * of["edge_iner"])))
    lag = of["edge_stff"] - of["axial_stff"] * of["tc_offst"] ** 2  # about the tension centre
    if (i := first_true(lag <= 0)) is not None:
        message = "this must exceed axial_stff * (tc_offst - sc_offst)^2. Check the offsets."
        raise table["edge_stff"].at(i).error(message)
    blade = Blade(
        fractions(table["sec_loc"]),
        mass=of["mass_den"],
        ei_flap=of["flp_stff"],
        ei_lag=lag,
        twist=-twist,
        gj=of["tor_stff"],
        ea=of["axial_stff"],
        cg_offset=-of["cg_offst"],
        inertia_chord=of["flp_iner"],
        inertia_normal=np.maximum(normal, 0),
        shear_offset=_ahead(of["sc_offst"]),
        tension_offset=_ahead(of["tc_offst"]),
    )
    return Reading(
        "a BModes section table",
        blade,
        title=file.title(0) if stated else "",
        dropped=present(("the product of inertia", moved)),
        notes=present((_ORIGIN, of["cg_offst"])),
    )


def _ahead(behind: Array) -> Array | None:
    return 0.0 - behind if behind.any() else None


def read_main(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    at = _positions(file)

    def number(name: str, within: Range = ANY) -> float:
        return file.number_at(at[name], name, within) if name in at else 0.0

    if number("hub_conn") != 1:
        message = "only a cantilevered blade is read. Give 1; `rotor.root` can then set a hinge."
        raise file.place(at["hub_conn"], "hub_conn").error(message)
    hub = number("hub_rad", NOT_NEGATIVE)
    tip = number("radius", Range(hub, np.inf, f"a radius beyond hub_rad, {hub:g}", open=True))
    scales = {column: number(name, column_range(column)) for name, column in MULTIPLIERS.items()}
    reading = read_table(file.source_at(at["sec_props_file"], "sec_props_file"), entry, scales)
    mass, *inertias = (number(name, NOT_NEGATIVE) for name in ("tip_mass", *TIP[3:6]))
    point = tip_mass(mass, number("cm_loc"), *inertias)._replace(cg_outboard=number("cm_axial"))
    points = (point,) if mass or any(inertias) else ()
    rpm = number("rot_rpm", SPEED) * number("rpm_mult", NOT_NEGATIVE)
    pitch = number("bl_thp", ANGLE)
    rotor = replace(FEATHERING, rpm=(rpm,), pitch=(pitch,), precone=number("precone", CONE))
    dropped = present(("the tip mass's products of inertia", [number(name) for name in _PRODUCTS]))
    turned = abs(reading.blade.twist[-1] - rotor.pitch[0]) > _SLIGHT_TURN
    if turned and point.inertia_flap != point.inertia_lag:
        source.place().warn(_TIP_INERTIAS)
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
        dropped=(*reading.dropped, *dropped, "the mesh"),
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
            raise file.place(index, file.label(index)).error(message)
    if len(settings) < len(names):
        message = "the file ends before this value. Complete it."
        raise file.source.place(key=names[len(settings)]).error(message)
    return dict(zip(names, settings, strict=False))


def _beam_type_line(file: Lines, settings: list[int]) -> int:
    """The line of that label, or else the first after the flag Echo. It must say a blade."""
    lines = [index for index in settings if file.label(index) == "beam_type"]
    lines += [b for a, b in pairwise(settings) if _is_flag(file, a) and not _is_flag(file, b)]
    if not lines:
        message = "this is missing. Put it on the line after Echo, and give 1 for a blade."
        raise file.source.place(key="beam_type").error(message)
    if file.count_at(lines[0], "beam_type", 1, 2) == 2:
        message = "2 is a tower, and only blades are read. Give a blade's file, of beam_type 1."
        raise file.place(lines[0], "beam_type").error(message)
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
