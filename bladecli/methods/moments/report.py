"""The report of `moments`, after the terminal session of MOMENTS: Perkins and Cromack, App. C."""

import math
from collections.abc import Sequence

import numpy as np

from bladecli.model import Deck, SectionGeometry, Units
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, TORSION
from bladecli.numerics import Array, first_greatest
from bladecli.output import Block, Column, Paragraph, Verdict, figure, fixed, pairs, plain, table
from bladecli.output.blocks import Report, case_heading, flow_words, labelled, section, underlined
from bladecli.output.tables import StiffnessUnit, across, printed_units, titled
from bladecli.rotor.response import Response
from . import echo, records
from .result import MomentsResult, Peaks, StaticCase, by_material, by_part, unrated, weakest

_NO_VERDICT = "THIS IS STRENGTH OVER STRESS, AND NO VERDICT:"
_FEW_STATIONS = 5
_AXES = (
    "In a section, x runs from the leading edge along the chord, and y toward the suction side. "
    "Flap is toward the suction side and lead-lag toward the trailing edge. A positive flap "
    "moment compresses the suction (upper) side. Tension is positive."
)


def _tables(deck: Deck, cases: Sequence[StaticCase], extent: str) -> list[Block]:
    """By part, and by material where that says more."""
    parts, materials = by_part(cases), by_material(cases)
    if not any(peaks.found for peaks in parts):
        return []
    lines = section(f"PEAK STRESS OF EACH PART{extent}")
    lines += table(*_columns("PART", parts, deck.units, numbered=len(cases) > 1))
    rated = any(peaks.material.strength or peaks.safety_factor for peaks in materials)
    if rated or len(materials) < len(parts):
        lines += section(f"PEAK STRESS OF EACH MATERIAL{extent}")
        lines += table(*_columns("MATERIAL", materials, deck.units, len(cases) > 1, rated))
    return lines


def _columns(
    title: str, found: Sequence[Peaks], units: Units, numbered: bool, rated: bool = False
) -> list[Column]:
    (name, size), length = units.printed_stress, units.length
    rows = [(one, peak) for one in found for peak in one.found]
    owners, peaks = zip(*rows, strict=True)
    angles = Column("PLY\n(DEG)", [plain(round(peak.angle, 1)) for peak in peaks])
    kinds = Column("KIND", [peak.kind.upper() for peak in peaks])
    limits = Column(f"STRENGTH\n({name})", [(s := o.strength(p)) and s / size for o, p in rows], 4)
    ratios = Column("STRESS\nRATIO", [owner.factor(peak) for owner, peak in rows], 3, each=True)
    extent = max(max(abs(peak.x), abs(peak.y)) for peak in peaks)
    return [
        Column(title, [owner.name.upper() for owner in owners]),
        *([angles, kinds] if any(peak.kind != "along" for peak in peaks) else []),
        Column(f"STRESS\n({name})", [peak.stress / size for peak in peaks], 4),
        *([Column("CASE", [peak.case + 1 for peak in peaks])] if numbered else []),
        *([Column("IN PART", [peak.part.upper() for peak in peaks])] if title != "PART" else []),
        Column(f"RADIUS\n({length})", [peak.radius for peak in peaks], 4),
        Column(f"X\n({length})", [peak.x for peak in peaks], 4, scale=extent),
        Column(f"Y\n({length})", [peak.y for peak in peaks], 4, scale=extent),
        *([limits, ratios] if rated else []),
    ]


def _summary(deck: Deck, result: MomentsResult) -> list[Block]:
    cases = result.cases
    lines = _tables(deck, cases, ", OVER ALL CASES") if len(cases) > 1 else []
    if weakest(cases) or len({(c.loading.loads.name, *c.loading[-2:]) for c in cases}) > 1:
        tip = np.array([found.span.deflection[-1] for found in cases])
        root = np.array([found.span.moment[0] for found in cases])
        twist = [found.span.torsion[-1] for found in cases if found.span.torsion is not None]
        factors = [(weak := weakest([found])) and weak.safety_factor for found in cases]
        gaps = [found.tower_clearance for found in cases]
        results = [
            *_planes("TIP {}", deck.units.length, tip),
            *([Column("TIP TWIST\n(DEG)", np.degrees(twist), decimals=3)] if twist else []),
            *_planes("ROOT {}", deck.units.moment, root),
            *([Column(f"CLEARANCE\n({deck.units.length})", gaps, 4)] if any(gaps) else []),
            *([Column("STRESS\nRATIO", factors, 3, each=True)] if any(factors) else []),
        ]
        lines += [*section("SUMMARY OF EACH CASE"), *table(*_labels(cases), *results)]
    return [*(underlined("ALL CASES") if lines and len(cases) > 1 else []), *lines]


def _labels(cases: Sequence[StaticCase]) -> list[Column]:
    """What tells the cases apart. A column that no case fills is left out."""
    asked = [found.loading for found in cases]
    inputs = {
        "SPEED\n(RPM)": [plain(one.case.rpm) for one in asked],
        "PITCH\n(DEG)": [plain(one.case.pitch) for one in asked],
        "FLOW": ["" if one.flow is None else plain(one.flow) for one in asked],
        "AZIMUTH\n(DEG)": [plain(one.gravity.azimuth) if one.gravity else "" for one in asked],
        "WIND YAW\n(DEG)": ["" if one.wind_yaw is None else plain(one.wind_yaw) for one in asked],
        "YAW\n(RAD/S)": [f"{one.yaw_rate:+.7g}" if one.yaw_rate else "" for one in asked],
    }
    return [
        Column("CASE", range(1, len(cases) + 1)),
        Column("LOAD CASE", [one.loads.name.upper() for one in asked]),
        *(Column(heading, cells) for heading, cells in inputs.items() if any(cells)),
    ]


def _planes(heading: str, unit: str, values: Array, finer: int = 1) -> list[Column]:
    """Flap and lag. The lesser gets decimals down to those of the greater over `finer`."""
    digits, size = 4 if finer == 1 else 5, float(np.abs(values).max()) / finer
    names = (f"{heading.format(plane)}\n({unit})" for plane in ("FLAP", "LAG"))
    return [Column(name, values[:, i], digits, scale=size) for i, name in enumerate(names)]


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
    left = f"{shear}BUCKLING AND FATIGUE ARE LEFT TO `STRENGTH`."
    return [Verdict(line.upper()), Paragraph(f"{_NO_VERDICT} {left}")]


def _case(deck: Deck, result: MomentsResult, index: int) -> list[Block]:
    found, geometry = result.cases[index], result.sections.geometry
    case, loads = found.loading.case, found.loading.loads
    gravity, yaw_rate = found.loading.gravity, found.loading.yaw_rate
    more = flow_words(found.loading.flow, deck.units)
    more += f", AZIMUTH {plain(gravity.azimuth)} DEG" if gravity else ""
    more += f", YAW RATE {yaw_rate:+.7g} RAD/SEC" if yaw_rate else ""
    if found.loading.wind_yaw is not None:
        more += f", WIND YAW {plain(found.loading.wind_yaw)} DEG"
    more += f", LOAD CASE {loads.name.upper()} (CASE {index + 1})"
    lines = [*case_heading(case, more), "", f"BETA NAUGHT {plain(case.pitch)}"]
    lines += _stiffnesses(deck, found, StiffnessUnit.of(result.cases[0].stiffness, deck.units))
    lines += _deflections(deck, found)
    lines += _stress_tables(found, geometry, deck.units)
    lines += section("BENDING MOMENTS AND FORCES")
    lines += table(*_internal_loads(found.stations, deck.units))
    if len(found.stations.radius) < _FEW_STATIONS and not deck.original:
        lines += _between(found.span.evenly(10), deck.units)
    lines += _root(deck, found)
    for number, path in enumerate(found.paths, 1):
        lines += section(f"LOAD PATH {number}, FROM THE HUB TO THE CLEVIS")
        lines += table(*_internal_loads(path, deck.units)[1:])
    return lines + _tables(deck, [found], "")


def _stiffnesses(deck: Deck, found: StaticCase, unit: StiffnessUnit) -> list[Block]:
    if deck.blade.ei_lag is None:
        return []
    axis = "BENDING AXIS" if deck.original else "TENSION CENTRE"
    title = f"BENDING STIFFNESSES ({unit}) ABOUT WINDMILL AXES REFERRED TO {axis}"
    lines: list[Block] = ["", title]
    for name, row in unit.rotated(found.stiffness).items():
        lines += [f"E*{name}{unit.divisor}", *across(row)]
    return lines


def _deflections(deck: Deck, found: StaticCase) -> list[Block]:
    deflection, lines = found.stations.deflection, list[Block]()
    size = float(np.abs(deflection).max())
    for i, plane in enumerate(("FLAP",) if deck.blade.ei_lag is None else ("FLAP", "LEAD LAG")):
        row = Column("", deflection[:, i], 4, scale=size)
        lines += ["", f"IN THE {plane} DIRECTION", f"DEFLECTION ({deck.units.length})"]
        lines += across(row)
    axial, torsion = found.stations.axial, found.stations.torsion
    if axial is not None and torsion is not None:
        outward = Column("", axial, 4, scale=size / 100)
        lines += titled(f"RADIAL MOTION, OUTWARD ({deck.units.length})", outward)
        lines += titled("ELASTIC TWIST, NOSE-UP (DEG)", _twist("", torsion))
    return lines


def _twist(heading: str, torsion: Array) -> Column:
    return Column(heading, np.degrees(torsion), 4, scale=0.001)


def _torque(at: Response, units: Units) -> list[Column]:
    """In the root's axes; and about the section's own axis, which is what twists it."""
    if at.torque is None or at.section_loads is None:
        return []
    size = float(np.abs(at.moment).max()) / 1e4
    return [
        Column(f"TORQUE\n({units.moment})", at.torque, scale=size),
        Column(f"ON SECTION\n({units.moment})", at.section_loads[:, TORSION], scale=size),
    ]


def _stress_tables(found: StaticCase, of: SectionGeometry | None, units: Units) -> list[Block]:
    stresses, at = found.stresses, found.stations
    if not (stresses and of):
        return []
    name, size = units.printed_stress
    peak = max(float(np.abs(row).max()) for row in stresses.upper + stresses.lower) / size
    # The paper's whole psi, and more only where that would be fewer than three digits.
    decimals = max(2 - math.floor(math.log10(peak) + 1e-9), 0) if peak else 0
    decimals += 1 if size > 1 else 0
    order = f"ORDER OF READING IS BENDING STRESS ABOVE X, X/CHORD, BENDING STRESS BELOW X ({name})"
    lines: list[Block] = ["", order]
    lines += ["EACH INCLUDES THE STRESS FROM THE TENSION"] if at.tension.any() else []
    for i, chord in enumerate(of.chord):
        upper, lower = of.upper[i][:, 0] / chord, of.lower[i][:, 0] / chord
        sides = stresses.upper, stresses.lower
        top, bottom = (Column("", side[i] / size, decimals=decimals) for side in sides)
        rows = [top, Column("", upper, decimals=2), bottom]
        if upper.shape != lower.shape or np.abs(upper - lower).max() > 0.005:
            rows.append(Column("AT X/CHORD", lower, decimals=2))
        place = f"RADIUS {plain(at.radius[i])} {units.length}"
        lines += ["", f"STATION NUMBER {i + 1} ({place})", *across(*rows)]
    return lines


def _internal_loads(at: Response, units: Units) -> list[Column]:
    return [
        Column("STATION", range(1, len(at.radius) + 1)),
        Column(f"RADIUS\n({units.length})", at.radius),
        *_planes("{} MOMENT", units.moment, at.moment, 100),
        *_planes("{} SHEAR", units.force, at.shear, 100),
        Column(f"TENSION\n({units.force})", at.tension),
        *_torque(at, units),
    ]


def _between(at: Response, units: Units) -> list[Block]:
    columns = [
        Column(f"RADIUS\n({units.length})", at.radius),
        *_planes("{} DEFLECTION", units.length, at.deflection, 100),
        *([] if at.torsion is None else [_twist("TWIST\n(DEG)", at.torsion)]),
        *_planes("{} MOMENT", units.moment, at.moment, 100),
    ]
    return [*section("BETWEEN THE STATIONS"), *table(*columns)]


def _root(deck: Deck, found: StaticCase) -> list[Block]:
    units, span = deck.units, found.span
    rows = [("ROOT TENSION", f"{figure(span.tension[0])} {units.force}")]
    for name, values in (("SHEAR", span.shear), ("MOMENT", span.moment)):
        unit = units.force if name == "SHEAR" else units.moment
        flap, lag = (figure(value, scale=float(np.abs(values).max()) / 100) for value in values[0])
        rows.append((f"ROOT {name}", f"FLAP {flap}, LAG {lag} {unit}"))
    if span.torque is not None:
        torque = figure(span.torque[0], scale=float(np.abs(span.moment).max()) / 1e4)
        rows.append(("ROOT TORQUE", f"{torque} {units.moment}"))
    if span.section_loads is not None and span.tension[0]:
        about_x, about_y = span.section_loads[0, [ABOUT_X, ABOUT_Y]]
        size = float(np.abs(span.moment).max()) / 100
        own = f"FLAPWISE {figure(about_y, scale=size)}, EDGEWISE {figure(-about_x, scale=size)}"
        rows.append(("ABOUT THE REFERENCE AXIS", f"{own} {units.moment}"))
    moment = np.hypot(*span.moment.T)
    if place := first_greatest(moment):
        where = f"NEAR RADIUS {figure(span.radius[place], 3)} {units.length}"
        rows.append(("GREATEST MOMENT", f"{figure(moment[place], 4)} {units.moment} {where}"))
    if any(found.hinge_angles):
        flap, lag = (fixed(angle, 3) for angle in found.hinge_angles)
        rows.append(("HINGE ANGLE", f"FLAP {flap}, LAG {lag} DEG"))
    if found.thrust is not None and found.power is not None:
        force, _, power = printed_units(units, max(abs(found.power), abs(span.moment[0, 0])))
        sense = ("", "ABSORBED", "DELIVERED")[int(np.sign(found.power))]
        rows.append(("ROTOR THRUST", f"{figure(found.thrust / force.size)} {force.name.upper()}"))
        watts = f"{figure(found.power / power.size)} {power.name.upper()} {sense}"
        rows.append(("ROTOR POWER", watts.strip()))
    if found.tower_clearance is not None:
        rows.append(("TOWER CLEARANCE", f"{figure(found.tower_clearance, 4)} {units.length}"))
    return ["", *pairs([*rows, ("GREATEST SLOPE", f"{fixed(found.slope, 2)} DEG")])]


data, columns = records.data, records.columns


def text(deck: Deck, result: MomentsResult) -> Report:
    name = "MOMENTS: SECTION PROPERTIES, DEFLECTIONS AND STRESSES"
    lines = echo.echo_text(deck, result) + echo.properties_text(deck, result)
    for index in range(len(result.cases)):
        lines += _case(deck, result, index)
    tip = max(np.hypot(*found.span.deflection[-1]) for found in result.cases)
    root = max(np.hypot(*found.span.moment[0]) for found in result.cases)
    opening = _verdict(result.cases, deck.units)
    opening += labelled("GREATEST TIP DEFLECTION", f"{figure(tip, 4)} {deck.units.length}")
    opening += labelled("GREATEST ROOT MOMENT", f"{figure(root, 4)} {deck.units.moment}")
    if gaps := [c.tower_clearance for c in result.cases if c.tower_clearance is not None]:
        opening += labelled("LEAST TOWER CLEARANCE", f"{figure(min(gaps), 4)} {deck.units.length}")
    lines += _summary(deck, result) + (["", "END OF PROGRAM"] if deck.original else [])
    return Report(name, opening, lines, axes=_AXES)
