"""The report of `multipath`, after the printout of the bearingless-rotor paper's Appendix A."""

from __future__ import annotations

from typing import Any

from bladecli.formats.cards.controls import MultipathOptions
from bladecli.historic.multipath.report import echo, shapes
from bladecli.historic.multipath.solver.result import Determinants, MultipathCase, MultipathResult
from bladecli.model.deck import Deck
from bladecli.model.mode import ModalCase
from bladecli.output import modal
from bladecli.output.blocks import Block
from bladecli.output.heading import Report, case_heading, section
from bladecli.output.modal import frequency_summary
from bladecli.output.table import Column, table

_NAME = "MULTIPATH: NATURAL VIBRATION OF A BLADE ON MULTIPLE LOAD PATHS, BY TRANSFER MATRICES"
_AXES = "the report's: flapwise up, chordwise toward the leading edge, torsion nose-up."


def text(deck: Deck, result: MultipathResult) -> Report:
    options = result.options
    shaped = options.stage in ("modes", "shapes")
    lines = [] if options.brief else echo.data(deck, options) + echo.interpolated(deck)
    for found in result.cases:
        lines += case_heading(found.case) + echo.tensions(deck, found.tensions, options.brief)
        if found.determinants:
            lines += ["", *table(_determinant_columns(found.determinants))]
        else:
            lines += _frequencies(found, options)
        if shaped:
            for index in range(len(found.modes)):
                lines += shapes.mode_lines(deck, options, found, index)
    answer = frequency_summary([found.modes for found in result.cases])
    return Report(_NAME, answer, lines, shapes.notes(deck) if shaped else (), _AXES)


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
        lines += table([Column("MODE", found.numbers), name, *rates])
    if len(found.modes) < (options.most or 0):
        lines += ["", f"NUMBER OF FREQUENCIES DETECTED WITHIN RANGE = {len(found.modes)}"]
    return lines


def data(deck: Deck, result: MultipathResult) -> dict[str, Any]:
    options = result.options
    cases = [_case_data(found, options) for found in result.cases]
    return {"mass": result.mass, "stage": options.stage, "cases": cases}


def _case_data(found: MultipathCase, options: MultipathOptions) -> dict[str, Any]:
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
        modes = modal.modal_table([ModalCase(found.case, found.modes) for found in result.cases])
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
