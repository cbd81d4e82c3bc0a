"""The report of `multipath`, after the printout of the bearingless-rotor program."""

import math

import numpy as np

from bladecli.formats.cards.block import MultipathOptions
from bladecli.model import Deck, Mode, Shape
from bladecli.numerics import Array, Pair, first_greatest
from bladecli.output import Block, Report, case_heading, modal, section, underlined
from bladecli.output.modal import frequency_summary
from bladecli.output.tables import Column, Record, figure, pairs, table
from . import echo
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
    lines = [] if options.brief else echo.data(deck, options) + echo.interpolated(deck)
    for found in result.cases:
        lines += case_heading(found.case) + echo.tensions(deck, found.tensions, options.brief)
        if found.determinants:
            lines += ["", *table(*_determinant_columns(found.determinants))]
        else:
            lines += _frequencies(found, options)
        if shaped:
            for index in range(len(found.modes)):
                lines += mode_lines(deck, options, found, index)
    answer = frequency_summary(result.cases)
    notes = (_SCALING, _LAYOUT) if deck.blade.paths else (_SCALING,)
    return Report(_NAME, answer, lines, notes if shaped else (), _AXES)


def _determinant_columns(found: Determinants) -> list[Column]:
    return [
        Column("FREQUENCY (RAD/SEC)", found.omega, 7),
        Column("NON-DIMENSIONAL FREQUENCY", found.non_dimensional, 7),
        Column("DETERMINANT", found.determinant, each=True),
    ]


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
