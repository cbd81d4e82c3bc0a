"""The answer that opens the report, and the peaks and rows of all cases that close it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.moments.report import peaks
from bladecli.methods.moments.solver.result import MomentsResult, StaticCase
from bladecli.methods.moments.solver.stress import unrated, weakest
from bladecli.model.deck import Deck
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array
from bladecli.output.blocks import Block, Paragraph, Verdict
from bladecli.output.heading import labelled, plain, section, underlined
from bladecli.output.table import Column, figure, table

_NO_VERDICT = "THIS IS STRENGTH OVER STRESS, AND NO VERDICT:"


def answer(cases: Sequence[StaticCase], units: Units) -> list[Block]:
    tip = max(np.hypot(*found.span.deflection[-1]) for found in cases)
    root = max(np.hypot(*found.span.moment[0]) for found in cases)
    return [
        *_verdict(cases, units),
        *labelled("GREATEST TIP DEFLECTION", f"{figure(tip, 4)} {units.length}"),
        *labelled("GREATEST ROOT MOMENT", f"{figure(root, 4)} {units.moment}"),
    ]


def text(deck: Deck, result: MomentsResult) -> list[Block]:
    cases = result.cases
    lines = peaks.tables(deck, cases, ", OVER ALL CASES") if len(cases) > 1 else []
    if weakest(cases) or len({found.loading.loads.name for found in cases}) > 1:
        columns = _labels(cases) + _results(cases, deck.units)
        lines += [*section("SUMMARY OF EACH CASE"), *table(columns)]
    return [*(underlined("ALL CASES") if lines and len(cases) > 1 else []), *lines]


def signed(value: float) -> str:
    return "+" * (value > 0) + plain(value)


def _labels(cases: Sequence[StaticCase]) -> list[Column]:
    """What tells the cases apart. A column that no case fills is left out."""
    asked = [found.loading for found in cases]
    inputs = {
        "SPEED\n(RPM)": [plain(one.case.rpm) for one in asked],
        "PITCH\n(DEG)": [plain(one.case.pitch) for one in asked],
        "FLOW": ["" if one.flow is None else plain(one.flow) for one in asked],
        "AZIMUTH\n(DEG)": [plain(one.gravity.azimuth) if one.gravity else "" for one in asked],
        "YAW\n(RAD/S)": [signed(one.yaw_rate) if one.yaw_rate else "" for one in asked],
    }
    return [
        Column("CASE", range(1, len(cases) + 1)),
        Column("LOAD CASE", [one.loads.name.upper() for one in asked]),
        *(Column(heading, cells) for heading, cells in inputs.items() if any(cells)),
    ]


def _results(cases: Sequence[StaticCase], units: Units) -> list[Column]:
    tip = np.array([found.span.deflection[-1] for found in cases])
    root = np.array([found.span.moment[0] for found in cases])
    twist = [found.span.torsion[-1] for found in cases if found.span.torsion is not None]
    factors = [(weak := weakest([found])) and weak.safety_factor for found in cases]
    return [
        *_planes("TIP", units.length, tip),
        *([Column("TIP TWIST\n(DEG)", np.degrees(twist), decimals=3)] if twist else []),
        *_planes("ROOT", units.moment, root),
        *([Column("STRESS\nRATIO", factors, 3, each=True)] if any(factors) else []),
    ]


def _planes(place: str, unit: str, values: Array) -> list[Column]:
    size, planes = float(np.abs(values).max()), enumerate(("FLAP", "LAG"))
    return [Column(f"{place} {name}\n({unit})", values[:, i], 4, scale=size) for i, name in planes]


def _verdict(cases: Sequence[StaticCase], units: Units) -> list[Block]:
    weak = weakest(cases)
    if not (weak and weak.worst and weak.safety_factor):
        return []
    peak, skipped = weak.worst, ", ".join(unrated(cases))
    line = (
        f"LEAST STRESS RATIO {figure(weak.safety_factor, 3)}: {weak.name} IN "
        f"{peak.words} AT RADIUS {figure(peak.radius, 4)} "
        f"{units.length}, CASE {peak.case + 1} ({cases[peak.case].loading.loads.name})"
    )
    line += f"; NOT COUNTING {skipped} (NO STRENGTH GIVEN)" if skipped else ""
    shear = "SHEAR, " if cases[0].stresses and cases[0].stresses.ply_peaks is None else ""
    return [
        Verdict(line.upper()),
        Paragraph(f"{_NO_VERDICT} {shear}BUCKLING AND FATIGUE ARE LEFT TO `STRENGTH`."),
    ]
