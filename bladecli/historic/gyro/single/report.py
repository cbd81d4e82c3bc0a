"""The single mode's text report: the equation, its tongues, the chart and the forced motion."""

import math
from collections.abc import Sequence

import numpy as np

from bladecli.historic.gyro.options import ResponseOptions
from bladecli.model import Deck
from bladecli.numerics import Array
from bladecli.output import Block, labelled, section, underlined
from bladecli.output.stations import blade_summary
from bladecli.output.tables import Column, cells, figure, fixed, listed, pairs, plain, table
from .equations import Coefficients
from .response import ESCAPE, ClosedForm, Integration
from .solver import Chart, Forced, SingleAtPitch, SingleResult
from .tongues import WEAKEST, Tongue

_COLUMNS, _ROWS = 80, 25
_LABELS_APART = 10  # columns
_STEADY = [
    "U'' + 2 D U' + [A0 + EPS^2 A1 + EPS Q1 COS TH + EPS^2 Q2 COS 2TH] U - EPS Q3 U^2 SIN TH",
    "    + Q4 [2 U^2 U'' + 2 U U'^2 - U^3] = EPS F1 SIN TH + EPS^2 F SIN 2TH",
]
_HARMONIC = [
    "U'' + 2 D U' + [A0 + EPS Q1 C COS TH + EPS^2 C^2 (A1 + Q2 COS 2TH)] U",
    "    - EPS Q3 U^2 (C SIN TH - S) + Q4 [2 U^2 U'' + 2 U U'^2 - U^3]",
    "    = EPS F1 (C SIN TH + S) + EPS^2 F C^2 SIN 2TH",
    "WHERE C = COS(NU TH) AND S = (NU/2) SIN(NU TH) COS TH.",
]
_GROWTH = "GROWTH\n(PER RAD)"
_SEARCHED = (
    "The search covers the tongues of the first two orders, and any other that grows faster than "
    f"{figure(WEAKEST, 2)} per radian of spin, at speeds above the precession rate."
)


def chart_lines(chart: Chart) -> list[Block]:
    """Each character stands for a block of the grid, and each label for its block's first point."""
    sizes = zip(chart.growth.shape, (_ROWS, _COLUMNS), strict=True)
    rows, across = (np.arange(min(n, most)) * n // min(n, most) for n, most in sizes)
    a0, eps = (f"FROM {plain(axis[0])} TO {plain(axis[-1])}" for axis in (chart.a0, chart.ratio))
    some, every = (
        join.reduceat(join.reduceat(chart.growth > 0, rows, axis=0), across, axis=1)
        for join in (np.logical_or, np.logical_and)
    )
    marks = np.where(every, "#", np.where(some, "+", " "))
    labels = cells(Column("", chart.ratio[rows], 3))
    margin = max(3, *map(len, labels))
    plot = [f"{label:>{margin}} |{''.join(row)}" for label, row in zip(labels, marks, strict=True)]
    return [
        *section("STABILITY CHART OF THE LINEAR EQUATION, BY FLOQUET ANALYSIS"),
        f"A0 {a0}, EPS {eps}: {chart.unstable_points} OF "
        f"{len(chart.a0)} BY {len(chart.ratio)} POINTS ARE UNSTABLE.",
        "# MARKS A BLOCK OF POINTS THAT ARE ALL UNSTABLE, AND + ONE IN WHICH SOME ARE.",
        "",
        f"{'EPS':>{margin}}",
        *plot[::-1],
        *(" " * (margin + 2) + line for line in _axis(chart.a0[across])),
    ]


def _axis(values: Array) -> list[str]:
    ticks = "".join("-" if i % _LABELS_APART else "+" for i in range(len(values)))
    labels = cells(Column("", values[::_LABELS_APART], 4))
    return [f"{ticks}  A0", "".join(f"{label} ".ljust(_LABELS_APART) for label in labels)]


def text(deck: Deck, part: SingleResult) -> list[Block]:
    lines = [*blade_summary(deck), *_equation(deck, part)]
    for setting in part.settings:
        angle = f"{fixed(setting.coefficients.setting_angle, 3)} DEG FROM THE SPIN AXIS"
        lines += underlined(f"PITCH {plain(setting.pitch)} DEG, SETTING ANGLE {angle}")
        lines += _coefficients(setting.coefficients, deck.units.length)
        lines += _tongues(setting.tongues) if setting.tongues else []
        lines += _safe_precession(setting)
        lines += _verdicts(part, setting)
        lines += _speeds(part, setting) if setting.bands else []
        lines += chart_lines(setting.chart) if setting.chart else []
        if part.options.response:
            lines += _response(part.options.response, setting.forced, deck.units.length)
    return lines


def _equation(deck: Deck, part: SingleResult) -> list[Block]:
    options, (swings, turns) = part.options, part.cycle
    rows = [("ASSUMED SHAPE", options.shape.upper())]
    if options.precession_rate:
        rows.append(("PRECESSION RATE", f"{listed(options.precession_rate)} RAD/SEC"))
    else:
        rows.append(("PRECESSION RATIO, EPS", listed(options.precession_ratio) or "NONE GIVEN"))
    frequency = f"{swings}/{turns} PER REV" if swings else "0 (STEADY)"
    rows += [("PRECESSION FREQUENCY, NU", frequency), ("DAMPING, D", plain(options.damping))]
    if options.coriolis_amplitudes:
        amplitudes = f"{listed(options.coriolis_amplitudes)} {deck.units.length}"
        rows.append(("FREE VIBRATION, A AND B", f"{amplitudes}, FOR THE CORIOLIS TERM"))
    return [*section("EQUATION OF MOTION"), *(_HARMONIC if swings else _STEADY), "", *pairs(rows)]


def _coefficients(of: Coefficients, length: str) -> list[Block]:
    a0 = figure(of.a0_limit, 6)
    if of.frequency:
        a0 = f"({figure(of.frequency, 6)} RAD/SEC / SPIN SPEED)^2 + {a0}"
    rows = [("A0", a0), *((n.upper(), figure(getattr(of, n), 6, 1.0)) for n in ("a1", "q1", "q2"))]
    units = {"q3": f"/{length}", "q4": f"/{length}^2", "F": length, "F1": length}
    rows += [(n.upper(), f"{figure(getattr(of, n), 6)} {unit}") for n, unit in units.items()]
    return [*section("COEFFICIENTS"), *pairs(rows)]


def _tongues(tongues: Sequence[Tongue]) -> list[Block]:
    closed = ("CLOSED", "CLOSED")
    series = [t.formula_edges or (closed if t.has_formula else (None, None)) for t in tongues]
    exact = [t.edges or closed for t in tongues]
    columns = [
        Column("EPS", [t.ratio for t in tongues], 4, each=True),
        Column("CENTRE\n(A0)", [t.centre for t in tongues], decimals=6),
        *(
            Column(f"{name}\n{side}", [pair[i] for pair in edges], decimals=7)
            for name, edges in (("FORMULA", series), ("EXACT", exact))
            for i, side in enumerate(("LOWER", "UPPER"))
        ),
        Column(f"PEAK {_GROWTH}", [t.growth for t in tongues], decimals=8),
    ]
    note = (
        "A tongue above the second order has no formula, and is listed if it grows faster than "
        f"{figure(WEAKEST, 2)} per radian of spin. Nor is there a formula where two centres meet."
    )
    title = "TRANSITION CURVES: THE VALUES OF A0 BETWEEN WHICH THE MOTION GROWS"
    return [*section(title), *table(*columns), "", *labelled("NOTE", note)]


def _safe_precession(setting: SingleAtPitch) -> list[Block]:
    lines, found = section("SAFE PRECESSION"), setting.safe_ratios
    if not found:
        return [*lines, "WITHOUT DAMPING ANY PRECESSION OPENS THE TONGUES: THE SAFE RATE IS ZERO."]
    lines += table(
        Column("CENTRE\n(A0)", [safe.centre for safe in found], decimals=6),
        Column("FORMULA\nSAFE EPS", [safe.formula for safe in found], each=True),
        Column("EXACT\nSAFE EPS", [safe.exact or "OVER 1" for safe in found], each=True),
    )
    if setting.safe_ratio is None:
        return [*lines, "", "DAMPING KEEPS THESE TONGUES CLOSED UP TO EPS = 1."]
    rates = [setting.safe_ratio * each.case.speed for each in setting.cases]
    at = f": {figure(rates[0])} RAD/SEC AT THIS SPEED" if len(rates) == 1 and rates[0] else ""
    return [*lines, "", f"EVERY TONGUE IS CLOSED BELOW EPS = {figure(setting.safe_ratio)}{at}."]


def _verdicts(part: SingleResult, setting: SingleAtPitch) -> list[Block]:
    lines = section("STABILITY OF THIS BLADE")
    rows = [(each, v) for each in setting.cases for v in each.verdicts or (None,)]
    columns = [
        Column("SPEED\n(RPM)", [each.case.rpm for each, _ in rows], 6),
        Column("A0", [each.a0 for each, _ in rows], 6, each=True),
    ]
    if not part.precessions:
        return [*lines, *table(*columns), "", "GIVE PRECESSION_RATIO OR _RATE FOR A VERDICT."]
    speed_margins = [v and v.speed_margin and 100 * v.speed_margin for _, v in rows]
    columns += [
        Column("EPS", [v and v.ratio for _, v in rows], 4, each=True),
        Column("RATE\n(RAD/SEC)", [v and v.ratio * c.case.speed for c, v in rows], 4, each=True),
        Column("VERDICT", [v.word.upper() if v else "TOO SLOW" for _, v in rows]),
        Column(_GROWTH, [v and v.growth for _, v in rows], decimals=8),
        Column("MARGIN\nIN A0", [v and v.margin for _, v in rows], decimals=6),
        Column("NEAREST\nCENTRE", [v and v.nearest for _, v in rows], decimals=4),
        Column("MARGIN IN\nSPEED (%)", speed_margins, decimals=3),
    ]
    note = "A margin is negative inside a tongue, and blank if there is none to be reached."
    if not all(v for _, v in rows):
        note += " A rotor at rest, or slower than its precession, has no verdict."
    return [*lines, *table(*columns), "", *labelled("NOTE", note)]


def _speeds(part: SingleResult, setting: SingleAtPitch) -> list[Block]:
    scan = part.options.scan_rpm
    within = f", FROM {plain(scan[0])} TO {plain(scan[1])} RPM" if scan else ""
    lines = section(f"ROTOR SPEEDS AT WHICH THIS BLADE IS UNSTABLE{within}")
    rows = [
        (precession.amount, band)
        for precession, bands in zip(part.precessions, setting.bands, strict=True)
        for band in bands or (None,)
    ]
    if not any(band for _, band in rows):
        return [*lines, "NONE.", "", *labelled("NOTE", _SEARCHED)]
    highest = [b and (b.rpm[1] if math.isfinite(b.rpm[1]) else "NO LIMIT") for _, b in rows]
    held = "RATE\n(RAD/SEC)" if part.options.precession_rate else "EPS"
    lines += table(
        Column(held, [amount for amount, _ in rows], 4, each=True),
        Column("CENTRE\n(A0)", [b.centre if b else "NONE" for _, b in rows], decimals=6),
        Column("FROM\n(RPM)", [b and b.rpm[0] for _, b in rows], 7, each=True),
        Column("TO\n(RPM)", highest, 7, each=True),
        Column(f"PEAK {_GROWTH}", [b and b.growth for _, b in rows], decimals=8),
    )
    return [*lines, "", *labelled("NOTE", _SEARCHED)]


def _response(asked: ResponseOptions, forced: Sequence[Forced], length: str) -> list[Block]:
    found = [each.response for each in forced]
    peaks = {
        "STEADY\nMOTION": [r.closed.steady_peak if r.closed else "RESONANT" for r in found],
        "CLOSED\nFORM": [_peak(r.closed) for r in found],
        "EQ. 69": [_peak(r.equation_69) for r in found],
        "INTEGRATED\nWITHOUT Q4": [_peak(r.integrated) for r in found],
        "INTEGRATED\nWITH Q4": [_peak(r.integrated_q4) for r in found],
    }
    columns = [
        *_points(forced),
        Column("LINEAR\nVERDICT", ["STABLE" if each.stable else "UNSTABLE" for each in forced]),
        *(Column(heading, values, 4, each=True) for heading, values in peaks.items()),
    ]
    u0, slope = map(plain, asked.start)
    note = (
        f"The motion starts from u = {u0}, u' = {slope}, and is integrated over "
        f"{plain(asked.revolutions)} revolutions. The closed form adds the amplitudes of the free "
        "and steady motions, and holds for small, stable motion; eq. 69 leaves out the part of "
        "the steady motion that q1 drives."
    )
    if any(r.integrated.peak is None or r.integrated_q4.peak is None for r in found):
        note += f" A motion escapes when it passes {ESCAPE} times the blade's length."
    lines = [*section(f"FORCED VIBRATION: PEAK TIP DEFLECTION ({length})"), *table(*columns)]
    return [*lines, "", *labelled("NOTE", note), *_harmonics(forced, length)]


def _peak(motion: ClosedForm | Integration | None) -> float | str:
    if motion is None:
        return "RESONANT"
    return "ESCAPES" if motion.peak is None else motion.peak


def _points(forced: Sequence[Forced]) -> list[Column]:
    speeds = Column("SPEED\n(RPM)", [each.rpm for each in forced], 6)
    return [
        *([] if forced[0].rpm is None else [speeds]),
        Column("A0", [each.a0 for each in forced], 6, each=True),
        Column("EPS", [each.ratio for each in forced], 4, each=True),
    ]


def _harmonics(forced: Sequence[Forced], length: str) -> list[Block]:
    closed = ((each, form) for each in forced if (form := each.response.closed))
    terms = ((e, *t) for e, c in closed for t in zip(c.per_rev, c.sine, c.cosine, strict=True))
    rows = [term for term in terms if any(term[2:])]
    if not rows:
        return []
    points, per_rev, sines, cosines = zip(*rows, strict=True)
    columns = [
        *_points(points),
        Column("N\n(PER REV)", per_rev, decimals=4),
        Column(f"SIN N TH\n({length})", sines, each=True),
        Column(f"COS N TH\n({length})", cosines, each=True),
    ]
    return [*section("THE STEADY MOTION IN CLOSED FORM"), *table(*columns)]
