"""Peak stresses and their ratios to the strengths, of one case and of all together."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.methods.moments.solver.result import Peak, Peaks, StaticCase
from bladecli.methods.moments.solver.stress import by_material, by_part
from bladecli.model.deck import Deck
from bladecli.model.units import Units
from bladecli.output.blocks import Block
from bladecli.output.heading import plain, section
from bladecli.output.table import Column, table


def tables(deck: Deck, cases: Sequence[StaticCase], extent: str) -> list[Block]:
    """By part, and by material where that says more."""
    parts, materials = by_part(cases), by_material(cases)
    if not any(peaks.found for peaks in parts):
        return []
    lines = section(f"PEAK STRESS OF EACH PART{extent}")
    lines += table(_columns("PART", parts, deck.units, numbered=len(cases) > 1))
    rated = any(peaks.material.strength or peaks.safety_factor for peaks in materials)
    if rated or len(materials) < len(parts):
        columns = _columns("MATERIAL", materials, deck.units, numbered=len(cases) > 1)
        lines += section(f"PEAK STRESS OF EACH MATERIAL{extent}")
        lines += table(columns + (_safety(materials, deck.units) if rated else []))
    return lines


def _rows(found: Sequence[Peaks]) -> list[tuple[Peaks, Peak]]:
    return [(one, peak) for one in found for peak in one.found]


def _columns(title: str, found: Sequence[Peaks], units: Units, numbered: bool) -> list[Column]:
    (name, size), length = units.printed_stress, units.length
    owners, peaks = zip(*_rows(found), strict=True)
    extent = max(max(abs(peak.x), abs(peak.y)) for peak in peaks)
    return [
        Column(title, [owner.name.upper() for owner in owners]),
        *(_plies(peaks) if any(peak.kind != "along" for peak in peaks) else []),
        Column(f"STRESS\n({name})", [peak.stress / size for peak in peaks], 4),
        *([Column("CASE", [peak.case + 1 for peak in peaks])] if numbered else []),
        *([Column("IN PART", [peak.part.upper() for peak in peaks])] if title != "PART" else []),
        Column(f"RADIUS\n({length})", [peak.radius for peak in peaks], 4),
        Column(f"X\n({length})", [peak.x for peak in peaks], 4, scale=extent),
        Column(f"Y\n({length})", [peak.y for peak in peaks], 4, scale=extent),
    ]


def _plies(peaks: Sequence[Peak]) -> list[Column]:
    return [
        Column("PLY\n(DEG)", [plain(round(peak.angle, 1)) for peak in peaks]),
        Column("KIND", [peak.kind.upper() for peak in peaks]),
    ]


def _safety(materials: Sequence[Peaks], units: Units) -> list[Column]:
    name, size = units.printed_stress
    rows = _rows(materials)
    limits = [(limit := owner.strength(peak)) and limit / size for owner, peak in rows]
    factors = [owner.factor(peak) for owner, peak in rows]
    return [
        Column(f"STRENGTH\n({name})", limits, 4),
        Column("STRESS\nRATIO", factors, 3, each=True),
    ]
