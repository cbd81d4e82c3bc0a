"""BModes 3 input: the `.bmi` file and its table of sections."""

from dataclasses import replace

import numpy as np

from bladecli.beam.mesh import stiffness_doublings
from bladecli.formats.foreign.bmodes import COLUMNS, MULTIPLIERS, tip_mass
from bladecli.formats.foreign.reading import present
from bladecli.model import Blade, Deck
from bladecli.numerics import Array
from . import written
from .text import aligned, figure, figures, settings

USES = frozenset({"lag", "precone", "paths", "torsion", "axial", "cg_offset"})
USES |= {"rotary_inertia", "section_inertia"}
_UNITS = "(-) (deg) (deg) (kg/m) (kg-m) (kg-m) (Nm^2) (Nm^2) (Nm^2) (N) (m) (m) (m)"
_ELEMENTS = 80  # about; BModes gives each the properties of its middle
_SLENDER = 1e-3  # the radius of gyration over the length, where a blade has no inertia
# A rigid motion gets a stiffness that puts its first frequency thousands of times above flap's.
_RIGID_TORSION, _RIGID_AXIAL = 1e3, 1e9


def write(deck: Deck, table_name: str) -> written.Written:
    # Without torsion, a section's offset has no effect on the slender beam, and is not written.
    idle = deck.blade.gj is None and deck.blade.cg_offset.any()
    beam = written.cantilever(deck, USES - {"cg_offset"} if idle else USES)
    weighed, lighter = _with_some_mass(beam.blade)
    beam = beam._replace(blade=weighed, notes=(*beam.notes, *lighter))
    blade, title = beam.blade, deck.title or "Blade"
    mesh = figures(_mesh(beam), 7)
    lines = ["======================  BModes v3.00 main input file  ======================", title]
    lines += _block("General parameters", _general(deck, beam))
    lines += _block("Tip mass", _tip(beam))
    material = {"id_mat": ("1", "isotropic"), "sec_props_file": (f"'{table_name}'", "the sections")}
    lines += _block("Distributed properties", material)
    lines += _block("Scaling factors", {k: ("1.0", f"on {v}") for k, v in MULTIPLIERS.items()})
    lines += _block("Mesh", {"nselt": (str(len(mesh) - 1), "number of elements")})
    lines += ["Element ends as fractions of the length, el_loc()", " ".join(mesh), "", "END"]
    notes = present(
        ("BModes needs torsion: a rigid one is written as very stiff.", blade.gj is None),
        ("BModes needs stretch: a rigid one is written as very stiff.", blade.ea is None),
        ("BModes ignores the written precone and pitch.", [deck.rotor.precone, beam.case.pitch]),
        ("BModes leaves the tip mass out of the tension.", beam.tip_mass.mass * beam.case.rpm),
    )
    text, lost = "\n".join(lines) + "\n", beam.lost + _lost(deck.blade, beam)
    return written.Written(text, lost, beam.notes + notes, _table(beam, title))


def _with_some_mass(blade: Blade) -> tuple[Blade, tuple[str, ...]]:
    """BModes interpolates inertia over mass, so a station with all but no mass has no inertia."""
    weighed, notes = written.with_some_mass(blade)
    empty = blade.mass <= 0
    if (blade.inertia_chord + blade.inertia_normal)[empty].any():
        notes += ("The inertia of a station without mass is left out, as BModes needs.",)
    chord, normal = (np.where(empty, 0.0, v) for v in (blade.inertia_chord, blade.inertia_normal))
    return replace(weighed, inertia_chord=chord, inertia_normal=normal), notes


def _block(heading: str, values: dict[str, tuple[str, str]]) -> list[str]:
    return ["", f"--------- {heading} ".ljust(76, "-"), *settings(values)]


def _general(deck: Deck, beam: written.Cantilever) -> dict[str, tuple[str, str]]:
    return {
        "Echo": ("false", "echo the input"),
        "beam_type": ("1", "1 is a blade"),
        "rot_rpm": (figure(beam.case.rpm), "rotor speed (rpm)"),
        "rpm_mult": ("1.0", "factor on the speed"),
        "radius": (figure(beam.blade.tip), "tip radius, along the blade (m)"),
        "hub_rad": (figure(beam.blade.root), "root radius, along the blade (m)"),
        "precone": (figure(deck.rotor.precone), "toward the suction side (deg)"),
        "bl_thp": (figure(-beam.case.nose_up), "pitch toward feather (deg)"),
        "hub_conn": ("1", "1 is a cantilever"),
        "modepr": (str(deck.mode_count or 10), "number of modes to print"),
        "TabDelim": ("true", "tabs in the output"),
        "mid_node_tw": ("false", "twist at the middle of elements"),
    }


def _tip(beam: written.Cantilever) -> dict[str, tuple[str, str]]:
    point = beam.tip_mass
    twists = beam.blade.gj is not None
    torsion = point.inertia_chord + point.inertia_normal
    return {
        "tip_mass": (figure(point.mass), "mass (kg)"),
        "cm_loc": (figure(-point.cg_offset), "offset toward the trailing edge (m)"),
        "cm_axial": ("0", "offset along the blade (m)"),
        "ixx_tip": (figure(point.inertia_lag), "inertia in lag (kg m^2)"),
        "iyy_tip": (figure(point.inertia_flap), "inertia in flap (kg m^2)"),
        "izz_tip": (figure(torsion * twists), "inertia in torsion (kg m^2)"),
    } | dict.fromkeys(("ixy_tip", "izx_tip", "iyz_tip"), ("0", "product of inertia (kg m^2)"))


def _lost(given: Blade, beam: written.Cantilever) -> tuple[str, ...]:
    point = beam.tip_mass
    torsion = point.inertia_chord + point.inertia_normal
    read_back = tip_mass(point.mass, 0.0, point.inertia_lag, point.inertia_flap, torsion)
    differs = abs(read_back.inertia_chord - point.inertia_chord) > 1e-9 * torsion
    turned = given.gj is not None and given.ei_cross.any() and given.cg_offset.any()
    return present(
        ("the split of the tip mass's torsional inertia", differs),
        ("the direction of cg_offset, which is laid along the principal axis", turned),
    )


def _table(beam: written.Cantilever, title: str) -> str:
    blade = beam.blade
    gj, offset, chord, normal = _torsion(blade)
    ea = _RIGID_AXIAL * blade.ei_flap / blade.length**2 if blade.ea is None else blade.ea
    zero, stiffnesses = np.zeros_like(ea), (blade.ei_flap, np.asarray(blade.ei_lag), gj, ea)
    inertias = (blade.mass, chord, normal + blade.mass * offset**2)
    values = (beam.fractions, -blade.twist, -blade.twist, *inertias, *stiffnesses)
    columns = zip(COLUMNS, _UNITS.split(), (*values, -offset, zero, zero), strict=True)
    count = settings({"n_secs": (str(len(ea)), "number of sections")})
    rows = aligned([[name, unit, *figures(column)] for name, unit, column in columns])
    return "\n".join([title, *count, "", *rows]) + "\n"


def _torsion(blade: Blade) -> tuple[Array, Array, Array, Array]:
    """GJ, the offset and the two inertias. BModes needs some inertia in every element."""
    slight = blade.mass * (_SLENDER * blade.length) ** 2 / 2
    if blade.gj is None:
        return _RIGID_TORSION * blade.ei_flap, np.zeros_like(slight), slight, slight
    if not (blade.inertia_chord + blade.inertia_normal).any():
        return blade.gj, blade.cg_offset, slight * _SLENDER, slight * _SLENDER
    return blade.gj, blade.cg_offset, blade.inertia_chord, blade.inertia_normal


def _mesh(beam: written.Cantilever) -> Array:
    """Element ends at the stations that are not crowded, and between those that are far apart."""
    steep = (stiffness_doublings(beam.blade) - beam.blade.root) / beam.blade.length
    stations = np.sort(np.concatenate([beam.fractions, steep]))
    least = 0.1 / _ELEMENTS if len(stations) <= 2 * _ELEMENTS else 1 / _ELEMENTS
    ends = [0.0]
    for station in [*stations[stations < 1 - least].tolist(), 1.0]:
        gap = station - ends[-1]
        if gap >= least:
            ends += np.linspace(ends[-1], station, max(round(gap * _ELEMENTS), 1) + 1)[1:].tolist()
    return np.array(ends)
