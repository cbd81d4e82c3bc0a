"""The report of `campbell`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bladecli.methods.campbell.solver import CampbellResult, Crossing, Margin
from bladecli.model.deck import Deck
from bladecli.model.mode import ModalCase
from bladecli.output import modal
from bladecli.output.check import blade_summary
from bladecli.output.heading import heading, listed, plain, section, underlined
from bladecli.output.table import Column, table

_ACROSS = 8


def text(deck: Deck, result: CampbellResult) -> list[str]:
    anchor = result.operating_rpm or max(found.case.rpm for found in result.cases)
    naming = f"Modes are named at {plain(anchor)} rpm, and known at other speeds by their shapes."
    notes = (*result.notes, naming, modal.convergence(result.error, "slender"))
    lines = heading(deck, "CAMPBELL: FREQUENCIES AGAINST ROTOR SPEED", notes) + blade_summary(deck)
    speeds = len(result.cases) // len(deck.rotor.pitch)
    for i, pitch in enumerate(deck.rotor.pitch):
        lines += underlined(f"PITCH {plain(pitch)} DEG")
        lines += _frequencies(result.cases[i * speeds : (i + 1) * speeds])
        lines += section(f"CROSSINGS WITH THE PER-REV LINES: {listed(result.per_rev)}")
        lines += _crossings([c for c in result.crossings if c.pitch == pitch], result.operating_rpm)
        lines += _margins([m for m in result.margins if m.pitch == pitch], result)
    return lines


def _frequencies(cases: Sequence[ModalCase]) -> list[str]:
    names = [mode.name for mode in cases[0].modes]
    hz = [{mode.name: mode.hz for mode in found.modes} for found in cases]
    lines = ["", "FREQUENCIES (HZ)"]
    for first in range(0, len(names), _ACROSS):
        curves = [
            Column(name.upper(), [row[name] for row in hz], each=True)
            for name in names[first : first + _ACROSS]
        ]
        lines += ["", *table([Column("RPM", [found.case.rpm for found in cases], 6), *curves])]
    return lines


def _crossings(crossings: Sequence[Crossing], operating: float | None) -> list[str]:
    if not crossings:
        return ["NONE WITHIN THE SWEEP"]
    columns = [
        Column("MODE", [c.mode.upper() for c in crossings]),
        Column("LINE", [f"{plain(c.per_rev)}P" for c in crossings]),
        Column("RPM", [c.rpm for c in crossings], each=True),
        Column("HZ", [c.hz for c in crossings], each=True),
    ]
    if operating:
        share = [100 * c.rpm / operating for c in crossings]
        columns.append(Column("% OF OPERATING SPEED", share, decimals=1))
    return table(columns)


def _line(margin: Margin, highest: float) -> str:
    return f"{'ABOVE ' * (margin.per_rev >= highest + 0.5)}{plain(margin.nearest)}P"


def _margins(margins: Sequence[Margin], result: CampbellResult) -> list[str]:
    operating, highest = result.operating_rpm, result.per_rev[-1]
    if not operating:
        return ["", "NO MARGINS: GIVE THE OPERATING SPEED AS CAMPBELL.OPERATING_RPM"]
    columns = [
        Column("MODE", [m.mode.upper() for m in margins]),
        Column("HZ", [m.hz for m in margins], each=True),
        Column("PER REV", [m.per_rev for m in margins], each=True),
        Column("NEAREST LINE", [_line(m, highest) for m in margins]),
        Column(
            "MARGIN (% OF THE LINE)",
            [m.percent if m.per_rev < highest + 0.5 else None for m in margins],
            decimals=1,
        ),
    ]
    return [*section(f"MARGINS AT THE OPERATING SPEED, {plain(operating)} RPM"), *table(columns)]


def data(deck: Deck, result: CampbellResult) -> dict[str, Any]:
    return {
        "mass": result.mass,
        "error_estimate": modal.error_bound(result.error),
        "operating_rpm": result.operating_rpm,
        "crossings": [crossing._asdict() | {"hz": crossing.hz} for crossing in result.crossings],
        "margins": [margin._asdict() for margin in result.margins],
        "cases": [modal.modal_data(*found) for found in result.cases],
    }


def columns(deck: Deck, result: CampbellResult) -> list[Column]:
    return modal.modal_table(result.cases)
