"""The first pages of the printout: the data, their interpolated values, and the tensions."""

import numpy as np

from bladecli.formats.cards.block import STAGES, MultipathOptions
from bladecli.model import Blade, Deck, Units
from bladecli.numerics import Array, snap
from bladecli.output import Block, Column, pairs, plain, section, table, underlined
from bladecli.output.stations import root_words
from bladecli.output.tables import cells, listed
from .rotor import BLADE_POINTS, PATH_POINTS, Tensions

_ACROSS, _WIDTH = 4, 18
_ORDINALS = ("THE FIRST LOAD PATH", "THE SECOND LOAD PATH", "THE THIRD LOAD PATH")


def data(deck: Deck, options: MultipathOptions) -> list[Block]:
    blade, length = deck.blade, deck.units.length
    rows = _controls(options) + _sizes(deck, options)
    lines: list[Block] = ["", *pairs((label, f"= {value}") for label, value in rows if value)]
    for i, path in enumerate(blade.paths):
        lines += underlined(f"PROPERTIES OF {_path_name(i)}") + _given(deck, path.beam)
        where = f"Y, Z DISTANCES BETWEEN LOAD PATH NO: {i + 1} AND THE BLADE ({length}) ARE"
        lines += ["", f"{where} = {plain(path.ahead)}, {plain(path.above)}"]
    return lines + underlined("PROPERTIES OF THE BLADE") + _given(deck, blade)


def _controls(options: MultipathOptions) -> list[tuple[str, str]]:
    stage = f"{STAGES.index(options.stage) + 1} ({options.stage.upper()})"
    rows = [("EXECUTION STAGE REQUIRED IS", stage), ("PLOT INDEX IS", f"{options.line_plots:d}")]
    if options.stage != "determinants":
        rows.append(("NUMBER OF FREQUENCIES REQUIRED", str(options.most)))
    names = "STARTING FREQUENCY", "FREQUENCY INCREMENTS", "ENDING FREQUENCY"
    scan = zip(names, (options.start, options.step, options.end), strict=True)
    return rows + [(f"{name} (RAD/SEC)", plain(v)) for name, v in scan if v is not None]


def _sizes(deck: Deck, options: MultipathOptions) -> list[tuple[str, str]]:
    blade, length = deck.blade, deck.units.length
    beams = [path.beam for path in blade.paths]
    return [
        (f"RADIUS OF THE ROTOR ({length})", plain(blade.tip)),
        (f"LENGTH OF INBOARD SEGMENTS ({length})", _once([beam.length for beam in beams])),
        (f"LENGTH OF THE BLADE ({length})", plain(blade.length)),
        (f"SEMI-CHORD ({length})", plain(options.semichord)),
        ("ROTATIONAL SPEED (RPM)", listed(deck.rotor.rpm)),
        ("NUMBER OF DATA POINTS FOR INBOARD SEGMENTS", _once([len(b.radius) for b in beams])),
        ("NUMBER OF DATA POINTS FOR BLADE", str(len(blade.radius))),
        ("NUMBER OF LOAD PATHS", str(len(beams) or 1)),
        ("NUMBER OF TENSION ITERATIONS", str(options.iterations) if len(beams) > 1 else ""),
        ("ROOT", "" if beams else root_words(deck)),
        ("PRECONE (DEGREES)", plain(deck.rotor.precone) if deck.rotor.precone else ""),
    ]


def _once(values: list[float]) -> str:
    """Each path's value, or one if they are all equal."""
    return listed(values[:1] if len(set(values)) == 1 else values)


def _path_name(index: int) -> str:
    return _ORDINALS[index] if index < len(_ORDINALS) else f"LOAD PATH # {index + 1}"


def _given(deck: Deck, beam: Blade) -> list[Block]:
    units = deck.units
    where = f"DATA POINT LOCATIONS, FROM THE AXIS ({units.length})"
    lines = _values(where, beam.radius) + _properties(deck, beam)
    if beam.point_masses:
        columns = [
            Column(f"RADIUS ({units.length})", [point.radius for point in beam.point_masses], 7),
            Column(f"MASS ({units.mass})", [point.mass for point in beam.point_masses], 7),
        ]
        lines += section("POINT MASSES") + table(*columns)
    return lines


def interpolated(deck: Deck) -> list[Block]:
    """The values that the original integrates. Here the stations themselves are integrated."""
    beams = [(_path_name(i), path.beam, PATH_POINTS) for i, path in enumerate(deck.blade.paths)]
    lines: list[Block] = []
    for name, beam, count in [*beams, ("THE BLADE", deck.blade, BLADE_POINTS)]:
        lines += underlined(f"INTERPOLATED VALUES FOR {name}, {count} EQUIDISTANT VALUES")
        lines += _properties(deck, beam.at(np.linspace(beam.root, beam.tip, count)))
    return lines


def _headings(units: Units) -> tuple[dict[str, str], dict[str, str]]:
    """Of the properties that the cards have, and of those that they lack."""
    inertia = f"({units.mass} {units.length})" if units.name == "si" else "(LB SEC^2)"
    cards = {
        "mass": f"MASS PER UNIT LENGTH ({units.mass_per_length})",
        "ei_flap": f"FLAPWISE BENDING STIFFNESS ({units.stiffness})",
        "ei_lag": f"CHORDWISE BENDING STIFFNESS ({units.stiffness})",
        "gj": f"TORSIONAL STIFFNESS ({units.stiffness})",
        "cg_offset": f"DISTANCE BETWEEN MASS AND ELASTIC AXIS ({units.length})",
        "twist": "TWIST, TO WHICH EACH CASE ADDS ITS PITCH (DEGREES)",
        "inertia_chord": f"MASS MOMENT OF INERTIA ABOUT THE CHORD {inertia}",
        "inertia_normal": "MASS MOMENT OF INERTIA ABOUT AN AXIS PERPENDICULAR TO THE CHORD "
        f"THROUGH THE C.G. {inertia}",
        "ea": f"AXIAL STIFFNESS ({units.force})",
    }
    others = {
        "ei_cross": f"EI_CROSS ({units.stiffness})",
        "tension_radius": f"TENSION_RADIUS ({units.length})",
        "coupling_flap": "COUPLING_FLAP",
        "coupling_lag": "COUPLING_LAG",
        "coupling_axial": f"COUPLING_AXIAL ({units.length})",
    }
    return cards, others


def _properties(deck: Deck, beam: Blade) -> list[Block]:
    columns = beam.columns() | {"twist": beam.twist * deck.rotor.sense}
    cards, others = _headings(deck.units)
    lines: list[Block] = []
    for name, title in (cards | others).items():
        if name not in columns:
            lines += ["", f"{title}: RIGID"]
        elif name in cards or columns[name].any():
            lines += _values(title, columns[name])
    return lines


def tensions(deck: Deck, found: Tensions, brief: bool) -> list[Block]:
    """Along each beam and for each iteration, unless `brief`; then those that are used."""
    force = f"({deck.units.force})"
    lines = [] if brief else _iterations(found, force)
    if not brief:
        lines += _values(f"THE TENSIONS IN THE BLADE ARE {force}", found.blade, each=False)
    if not deck.blade.paths:
        root = cells(Column("", found.at_clevis, 6))[0]
        return [*lines, "", f"TENSION AT THE ROOT {force} = {root}"]
    columns = [
        Column("LOAD PATH", range(1, len(found.at_clevis) + 1)),
        Column(f"AT THE CLEVIS {force}", found.at_clevis, 6),
        Column(f"AT THE ROOT {force}", found.at_clevis + found.own[:, 0], 6),
    ]
    return lines + section("THE FINAL TENSIONS IN THE LOAD PATHS ARE") + table(*columns)


def _iterations(found: Tensions, force: str) -> list[Block]:
    if not len(found.own):
        return []
    title = f"STARTING TENSIONS IN THE LOAD PATHS AT THE CLEVIS ARE {force}"
    lines = _values(title, found.passes[0], each=False)
    for n, at_clevis in enumerate(found.passes if len(found.own) > 1 else found.passes[:1]):
        first = "THE FOLLOWING ARE THE STARTING TENSIONS"
        lines += ["", f"THE TENSIONS AFTER ITERATION # {n} ARE" if n else first]
        for i, along in enumerate(found.own + at_clevis[:, None], 1):
            title = f"THE TENSION COEFFICIENTS IN LOAD PATH # {i} ARE {force}"
            lines += _values(title, along, each=False)
    return lines


def _values(title: str, values: Array, each: bool = True) -> list[Block]:
    """Four to a line: data to seven digits of `each`, or results to six of the largest."""
    shown = cells(Column("", snap(values, noise=1e-14), 7 if each else 6, each=each))
    rows = (shown[i : i + _ACROSS] for i in range(0, len(shown), _ACROSS))
    return ["", title, *("".join(cell.rjust(_WIDTH) for cell in row) for row in rows)]
