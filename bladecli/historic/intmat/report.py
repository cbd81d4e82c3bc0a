"""The report of `intmat`, laid out like the tables of Hunter, NASA TN D-6064."""

from collections.abc import Sequence

import numpy as np

from bladecli.model import Deck
from bladecli.numerics import Array, snap
from bladecli.output import Block, Report, case_heading, modal, section, underlined
from bladecli.output.modal import error_column, percent_errors
from bladecli.output.stations import paged, property_table, root_words
from bladecli.output.tables import Column, Record, figure, fixed, pairs, picked, plain, table
from . import solver

_AXES = "flap (w) toward the suction side, lag (v) toward the trailing edge."
_SOLVERS = {"qr": "QR TRANSFORMATION", "sweep": "SWEEPING AND ITERATION"}
_DENOMINATORS = (2, 12, 24, 720, 1440, 60480, 120960)  # of Appendix A, by degree


def text(deck: Deck, result: solver.IntmatResult) -> Report:
    name = "INTMAT: NATURAL VIBRATION CHARACTERISTICS BY INTEGRATING MATRICES"
    lines = property_table(deck, result.blade) + _method(deck, result)
    if result.matrix:
        lines += _matrix(deck, result.matrix, result.options.degree)
    for found in result.cases:
        directions = ("flap",) if result.blade.ei_lag is None else ("flap", "lag")
        errors = error_column(found.errors, result.options.refines)
        product = f"LARGEST MASS PRODUCT OF TWO MODES {fixed(found.orthogonality, 6)}"
        lines += [
            *case_heading(found.case),
            *section(f"NATURAL VIBRATION FREQUENCIES, WITH {found.intervals} INTERVALS"),
            *table(*modal.frequency_columns(found.case, found.modes), errors),
            *(["", f"ORTHOGONALITY: {product} (0 IS EXACT)"] if len(found.modes) > 1 else []),
            *section("MODAL DISPLACEMENTS"),
            *modal.shape_tables(found.modes, directions, deck.units),
        ]
    if result.comparisons:
        lines += _comparisons(result.comparisons)
    if result.study:
        lines += _study(result.study)
    answer = modal.frequency_summary(result.cases)
    return Report(name, answer, lines, (modal.SCALING,), _AXES)


def _method(deck: Deck, result: solver.IntmatResult) -> list[Block]:
    options, intervals = result.options, str(result.cases[0].intervals)
    if options.own_stations:
        intervals += ", BETWEEN THE BLADE'S OWN STATIONS"
    rows = [
        ("DEGREE OF INTEGRATING MATRIX", str(options.degree)),
        ("NUMBER OF INTERVALS", "REFINED TO CONVERGENCE" if options.refines else intervals),
        ("EIGENVALUE SOLUTION", _SOLVERS[options.solver]),
    ]
    if deck.rotor.flap_spring or deck.rotor.lag_spring:
        rows.insert(0, ("ROOT", root_words(deck)))
    return ["", *pairs(rows)]


def _comparisons(rows: Sequence[solver.MeasuredComparison]) -> list[Block]:
    errors = np.array([row.percent_error for row in rows])
    columns = [
        Column("PITCH\n(DEG)", [row.measured.pitch for row in rows], decimals=2),
        Column("MODE", [row.measured.mode for row in rows]),
        Column("NAME", [row.name.upper() for row in rows]),
        Column("SPEED\n(RPM)", [row.measured.rpm for row in rows]),
        Column("EXPERIMENTAL\n(HZ)", [row.measured.hz for row in rows], each=True),
        Column("COMPUTED\n(HZ)", [row.hz for row in rows], each=True),
        Column("PERCENT\nERROR", errors, decimals=2),
    ]
    mean, worst = fixed(np.abs(errors).mean(), 2), fixed(np.abs(errors).max(), 2)
    heading = underlined("MEASURED AND COMPUTED NATURAL VIBRATION FREQUENCIES")
    summary = f"SIZE OF THE ERROR: MEAN {mean} %, LARGEST {worst} %"
    return [*heading, "", *table(*columns), "", summary]


def _matrix(deck: Deck, matrix: solver.IntegratingMatrix, degree: int) -> list[Block]:
    widths, unit = np.diff(matrix.stations), deck.units.length
    radius = Column(f"RADIUS\n({unit})", matrix.stations)

    def columns(values: Array) -> list[Column]:
        scale = float(np.abs(values).max())
        return [Column(f"F{j}", v, 6, scale=scale) for j, v in enumerate(snap(values).T)]

    title, by_interval = f"({unit})", columns(matrix.by_interval)
    if np.ptp(widths) < 1e-9 * widths[0]:
        denominator = _DENOMINATORS[degree - 1]
        whole = np.rint(matrix.by_interval * denominator / widths[0]).astype(int)
        title = f"IN UNITS OF H/{denominator}, WITH H = {plain(widths[0])} {unit}"
        by_interval = [Column(f"F{j}", values) for j, values in enumerate(whole.T)]
    return [
        *section(f"MATRIX [A{degree}]: THE INTEGRAL OVER THE INTERVAL THAT ENDS AT EACH RADIUS"),
        *[title, "", *paged(radius, by_interval)],
        *section(f"INTEGRATING MATRIX [I] = [B][A{degree}]: THE INTEGRAL FROM THE ROOT ({unit})"),
        *paged(radius, columns(matrix.integral)),
    ]


def _study(study: solver.Study) -> list[Block]:
    subject, least = "A UNIFORM BEAM AT REST, WITH EI/(M L^4) = 1", 1e-4
    if study.case:
        subject = f"THIS BLADE AT {plain(study.case.rpm)} RPM, PITCH {plain(study.case.pitch)} DEG"
        least = 0.1  # the frequencies that it is measured from are themselves computed
    lines = underlined(f"PERCENT ERROR OF THE FREQUENCIES OF {subject}")
    exact = ", ".join(figure(omega, 6 if study.case else 8) for omega in study.omega)
    lines += [*section("MEASURED FROM THESE FREQUENCIES (RAD/SEC)"), exact]
    for degree in sorted({row.degree for row in study.rows}):
        rows = [row for row in study.rows if row.degree == degree]
        by_mode = enumerate(zip(*(row.percent for row in rows), strict=True), 1)
        columns = [Column(f"MODE {n}", values, 3, each=True, scale=least) for n, values in by_mode]
        lines += section(f"INTEGRATING MATRIX OF DEGREE {degree}")
        lines += table(Column("INTERVALS", [row.intervals for row in rows]), *columns)
    return lines


def data(deck: Deck, result: solver.IntmatResult) -> Record:
    top = {"mass": deck.blade.mass_moment(), **picked(result.options, "degree solver")}
    top["cases"] = [
        modal.modal_data(found.case, found.modes, found.errors)
        | {"intervals": found.intervals, "orthogonality": round(found.orthogonality, 6)}
        for found in result.cases
    ]
    if result.comparisons:
        top["measured"] = [
            picked(row.measured, "rpm pitch mode", measured_hz="hz")
            | picked(row, "name hz", error_percent="percent_error")
            for row in result.comparisons
        ]
    if result.matrix:
        top["matrix"] = picked(result.matrix, "by_interval integral", radius="stations")
    if study := result.study:
        rows = [
            picked(row, "degree intervals")
            | {"error_percent": [None if e is None else round(e, 6) + 0.0 for e in row.percent]}
            for row in study.rows
        ]
        top["study"] = {"of": result.options.study, "omega": study.omega, "rows": rows}
    return top


def columns(deck: Deck, result: solver.IntmatResult) -> list[Column]:
    cases = result.cases
    errors = percent_errors(error for found in cases for error in found.errors)
    return [
        *modal.modal_table(cases),
        Column("intervals", [found.intervals for found in cases for _ in found.modes]),
        Column("error_percent", errors, decimals=4),
    ]
