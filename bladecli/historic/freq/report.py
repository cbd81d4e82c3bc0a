"""The report of `freq`, after the terminal session of FREQ: Perkins and Cromack, Appendix I."""

import numpy as np

from bladecli.model import Deck
from bladecli.output import Column, Record, Report, case_heading, figure, modal, section, table
from bladecli.output.blocks import Block
from bladecli.output.stations import blade_summary
from bladecli.output.tables import StiffnessUnit, across, line_mass, sizes
from .solver import FreqCase, FreqResult

_AXES = "V is flap, toward the suction side; U is lead-lag, toward the trailing edge."
_SCALING = "Each shape is scaled so that its greatest motion, U and V together, is 1."


def text(deck: Deck, result: FreqResult) -> Report:
    name = "FREQ: NATURAL FREQUENCIES AND MODE SHAPES BY RAYLEIGH'S METHOD"
    lines = [] if deck.original else blade_summary(deck)
    for found in result.cases:
        lines += case_heading(found.case) + _input_record(deck, result, found)
        for mode, printed in zip(found.modes, found.printed, strict=True):
            lines += [
                "",
                *(["NO CONVERGENCE OF ORTHOGONAL VECTORS"] if printed.searched else []),
                f"OMEGA {figure(mode.omega, 4)} RAD/SEC",
                f"FREQUENCY, HERTZ {figure(mode.hz, 4)}",
                f"MODE SHAPE ({mode.name.upper()})",
                *across(
                    Column("R   ", mode.shape.radius),
                    Column("U", printed.u, decimals=3),
                    Column("V", printed.v, decimals=3),
                ),
            ]
        lines += section("SUMMARY") + table(*modal.frequency_columns(found.case, found.modes))
    answer = modal.frequency_summary(result.cases)
    return Report(name, answer, lines, () if deck.original else (_SCALING,), _AXES)


def _input_record(deck: Deck, result: FreqResult, found: FreqCase) -> list[Block]:
    units = deck.units
    unit = StiffnessUnit.of(found.stiffness, units)
    mass, per_length = line_mass(result.line_mass, units)
    stiffnesses = unit.rotated(found.stiffness)
    gaps = np.diff(result.radius)
    even = np.ptp(gaps) <= 1e-9 * gaps.max()
    return [
        *section(f"INPUT RECORD: R, H ({units.length}); MASS ({per_length}); I TIMES E ({unit})"),
        *across(
            Column("R", result.radius),
            sizes(mass, "MASS"),
            *(row._replace(heading=name) for name, row in stiffnesses.items()),
        ),
        *(across(Column("H   ", gaps[:1])) if even else []),
    ]


def data(deck: Deck, result: FreqResult) -> Record:
    cases = [modal.modal_data(found.case, found.modes) for found in result.cases]
    return {"original": deck.original, "mass": result.mass, "cases": cases}


def columns(deck: Deck, result: FreqResult) -> list[Column]:
    return modal.modal_table(result.cases)
