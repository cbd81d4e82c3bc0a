"""The report of `multipath`, after the printout of the bearingless-rotor program."""

import math

import numpy as np

from bladecli.formats.cards.block import STAGES, MultipathOptions
from bladecli.model import Blade, Deck, Mode, Shape, Units
from bladecli.numerics import Array, Pair, first_greatest, snap
from bladecli.output import Block, Report, case_heading, modal, section, underlined
from bladecli.output.stations import root_words
from bladecli.output.tables import Column, Record, cells, figure, listed, pairs, plain, table
from .rotor import BLADE_POINTS, PATH_POINTS, Tensions
from .solver import Determinants, MultipathCase, MultipathResult

_SCALING = "Each mode's largest deflection over the semi-chord, or twist in radians, is 1."
_LAYOUT = "A table runs along the first load path and then the blade, so it has the clevis twice."
_TITLES = {
    "flap": "FLAPWISE DEFLECTION/SEMI-CHORD",
    "lag": "CHORDWISE DEFLECTION/SEMI-CHORD",
    "torsion": "TORSIONAL DEFLECTION (RAD)",
    "axial": "AXIAL DISPLACEMENT/SEMI-CHORD",
}
_ACROSS = 3
_HALF_WIDTH = 30  # characters, for a deflection of 1
# Values smaller than these get no more decimals, which would be round-off.
_SMALLEST_SHAPE, _SMALLEST = 1e-2, 1e-4
_NAME = "MULTIPATH: NATURAL VIBRATION OF A BLADE ON MULTIPLE LOAD PATHS, BY TRANSFER MATRICES"
_AXES = "the report's: flapwise up, chordwise toward the leading edge, torsion nose-up."
_VALUES_ACROSS, _WIDTH = 4, 18
_ORDINALS = ("THE FIRST LOAD PATH", "THE SECOND LOAD PATH", "THE THIRD LOAD PATH")


def _echo(deck: Deck, options: MultipathOptions) -> list[Block]:
    blade, length = deck.blade, deck.units.length
    beams = [path.beam for path in blade.paths]
    rows = _controls(options)
    rows += [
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


def _interpolated(deck: Deck) -> list[Block]:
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


def _tensions(deck: Deck, found: Tensions, brief: bool) -> list[Block]:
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
    rows = (shown[i : i + _VALUES_ACROSS] for i in range(0, len(shown), _VALUES_ACROSS))
    return ["", title, *("".join(cell.rjust(_WIDTH) for cell in row) for row in rows)]


def mode_lines(
    deck: Deck, options: MultipathOptions, found: MultipathCase, index: int
) -> list[Block]:
    mode = found.modes[index]
    rates = (("RAD/SEC", mode.omega), ("HERTZ", mode.hz), ("CYCLES/MINUTE", 60 * mode.hz))
    lines = underlined(f"MODE NUMBER = {found.numbers[index]} ({mode.name.upper()})")
    lines += ["    ".join(f"FREQ. {unit} = {figure(rate, 7)}" for unit, rate in rates)]
    directions = [d for d in deck.blade.directions if d != "axial" or mode.direction == d]
    factors = _factors(mode, directions, options.semichord)
    for direction in directions:
        lines += _direction(mode, direction, factors[direction], options)
    if mode.path_shapes:
        lines += ["", *_clevis(mode, found.slopes[index], factors, options.semichord)]
    return lines


def _factors(mode: Mode, directions: list[str], semichord: float) -> dict[str, float]:
    """From the mode's own scale and axes to the original printout's."""
    per = {"flap": 1 / semichord, "lag": -1 / semichord, "torsion": 1.0, "axial": 1 / semichord}
    beams = (*mode.path_shapes, mode.shape)
    values = np.concatenate([per[d] * getattr(beam, d) for beam in beams for d in directions])
    largest = float(values[first_greatest(np.abs(values), noise=1e-7)]) or 1.0
    return {direction: factor / largest for direction, factor in per.items()}


def _direction(mode: Mode, direction: str, factor: float, options: MultipathOptions) -> list[Block]:
    def along(*beams: Shape) -> Pair:
        radius = np.concatenate([beam.radius for beam in beams])
        motion = np.concatenate([getattr(beam, direction) for beam in beams])
        return radius / mode.shape.radius[-1], factor * motion

    station, deflection = along(*mode.path_shapes[:1], mode.shape)
    lines = section(_TITLES[direction]) + _folded(station, deflection)
    for number, path in enumerate(mode.path_shapes[1:], 2):
        lines += section(f"{_TITLES[direction]} LOAD PATH # {number}") + _folded(*along(path))
    if options.line_plots:
        once = np.diff(station, prepend=-1.0) > 1e-8
        lines += ["", *_line_plot(deflection[once], options.characters)]
    return lines


def _folded(station: Array, deflection: Array) -> list[Block]:
    """Down the first pair of columns, then the second, then the third."""
    depth = math.ceil(len(station) / _ACROSS)
    blanks = [None] * (depth * _ACROSS - len(station))
    stations, deflections = station.tolist() + blanks, deflection.tolist() + blanks
    size = max(float(np.abs(deflection).max()), _SMALLEST_SHAPE)
    columns = []
    for start in range(0, len(station), depth):
        columns.append(Column("STA X/L", stations[start : start + depth], decimals=4))
        columns.append(Column("DEFLN", deflections[start : start + depth], scale=size))
    return table(*columns)


def _line_plot(deflection: Array, characters: str) -> list[Block]:
    """Subroutine PLOT: a line for each station from the root down, and -1 to 1 across."""
    blank, dot, star = tuple(characters)
    places = np.floor(np.round(_HALF_WIDTH * (deflection + 1) + 0.5, 6)).astype(int)
    lines: list[Block] = []
    for row, place in enumerate(places.tolist()):
        line = [blank if row else dot] * (2 * _HALF_WIDTH + 1)
        line[_HALF_WIDTH] = dot
        line[place] = star
        lines.append("    " + "".join(line))
    return lines


def _clevis(
    mode: Mode, slopes: tuple[float, float], factors: dict[str, float], semichord: float
) -> list[Block]:
    stretch = "AXIAL DISPLACEMENT/SEMI-CHORD OF LOAD PATH #"
    rows = [
        (f"{stretch} {i}", figure(path.axial[-1] * factors["axial"], scale=_SMALLEST))
        for i, path in enumerate(mode.path_shapes, 1)
    ]
    names = (("FLAPWISE", "flap"), ("CHORDWISE", "lag"))
    for (name, direction), slope in zip(names, slopes, strict=True):
        value = figure(slope * semichord * factors[direction], scale=_SMALLEST)
        rows.append((f"{name} BENDING SLOPE (RAD)", value))
    return pairs((f"{label} AT THE CLEVIS", f"= {value}") for label, value in rows)


def text(deck: Deck, result: MultipathResult) -> Report:
    options = result.options
    shaped = options.stage in ("modes", "shapes")
    lines = [] if options.brief else _echo(deck, options) + _interpolated(deck)
    for found in result.cases:
        lines += case_heading(found.case) + _tensions(deck, found.tensions, options.brief)
        if found.determinants:
            omega = Column("FREQUENCY (RAD/SEC)", found.determinants.omega, 7)
            scaled = Column("NON-DIMENSIONAL FREQUENCY", found.determinants.non_dimensional, 7)
            determinant = Column("DETERMINANT", found.determinants.determinant, each=True)
            lines += ["", *table(omega, scaled, determinant)]
        else:
            lines += _frequencies(found, options)
        if shaped:
            for index in range(len(found.modes)):
                lines += mode_lines(deck, options, found, index)
    answer = modal.frequency_summary(result.cases)
    notes = (_SCALING, _LAYOUT) if deck.blade.paths else (_SCALING,)
    return Report(_NAME, answer, lines, notes if shaped else (), _AXES)


def _frequencies(found: MultipathCase, options: MultipathOptions) -> list[Block]:
    lines: list[Block] = []
    if found.modes:
        _, name, omega, hz, *per_rev = modal.frequency_columns(found.case, found.modes)
        rates = [omega._replace(digits=7), hz._replace(heading="HERTZ", digits=7), *per_rev]
        if options.stage == "shapes":
            rates.insert(0, Column("GIVEN", options.frequencies, 7, each=True))
        lines += section("THE NATURAL FREQUENCIES OF THE SYSTEM ARE:")
        lines += table(Column("MODE", found.numbers), name, *rates)
    if len(found.modes) < (options.most or 0):
        lines += ["", f"NUMBER OF FREQUENCIES DETECTED WITHIN RANGE = {len(found.modes)}"]
    return lines


def data(deck: Deck, result: MultipathResult) -> Record:
    options = result.options
    cases = [_case_data(found, options) for found in result.cases]
    return {"mass": result.mass, "stage": options.stage, "cases": cases}


def _case_data(found: MultipathCase, options: MultipathOptions) -> Record:
    case = modal.modal_data(found.case, found.modes)
    for i, (mode, (flap, lag)) in enumerate(zip(case["modes"], found.slopes, strict=True)):
        mode["clevis_slope"] = {"flap": flap, "lag": lag}
        if options.stage == "shapes":
            mode["given_omega"] = options.frequencies[i]
    case["path_tension"] = found.tensions.at_clevis
    if found.complex_omega:
        case["complex_omega"] = [{"real": z.real, "imag": z.imag} for z in found.complex_omega]
    if found.determinants:
        case["determinants"] = found.determinants._asdict()
    return case


def columns(deck: Deck, result: MultipathResult) -> list[Column]:
    """A row for each mode of each case; in the first stage, for each trial frequency."""
    if result.options.stage != "determinants":
        modes = modal.modal_table(result.cases)
        numbers = [number for found in result.cases for number in found.numbers]
        return [c._replace(values=numbers) if c.heading == "mode" else c for c in modes]
    rows = [
        (found.case.rpm, found.case.pitch, *row)
        for found in result.cases
        for row in zip(*(values.tolist() for values in found.determinants or ()), strict=True)
    ]
    names = ("rpm", "pitch", *Determinants._fields)
    by_column = zip(names, zip(*rows, strict=True), strict=True)
    return [Column(name, values, each=name == "determinant") for name, values in by_column]
