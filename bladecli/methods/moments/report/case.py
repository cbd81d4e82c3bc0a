"""One case: its stiffnesses, deflections, internal loads and stress tables."""

from __future__ import annotations

import math

import numpy as np

from bladecli.methods.moments.report import peaks
from bladecli.methods.moments.report.properties import stiffness_unit
from bladecli.methods.moments.report.summary import signed
from bladecli.methods.moments.solver.result import MomentsResult, StaticCase, Stresses
from bladecli.model.deck import Deck
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, TORSION
from bladecli.model.section import SectionGeometry
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array, first_greatest
from bladecli.output.blocks import Block
from bladecli.output.heading import case_heading, plain, section
from bladecli.output.rows import StiffnessUnit, across, titled
from bladecli.output.table import Column, figure, fixed, pairs, table
from bladecli.rotor.response import Response

_FEW_STATIONS = 5


def text(deck: Deck, result: MomentsResult, index: int) -> list[Block]:
    found, geometry = result.cases[index], result.sections.geometry
    case, loads = found.loading.case, found.loading.loads
    gravity, yaw_rate = found.loading.gravity, found.loading.yaw_rate
    flow = found.loading.flow
    more = "" if flow is None else f", FLOW {plain(flow)} {deck.units.length}/SEC"
    more += f", AZIMUTH {plain(gravity.azimuth)} DEG" if gravity else ""
    more += f", YAW RATE {signed(yaw_rate)} RAD/SEC" if yaw_rate else ""
    more += f", LOAD CASE {loads.name.upper()} (CASE {index + 1})"
    lines = [*case_heading(case, more), "", f"BETA NAUGHT {plain(case.pitch)}"]
    lines += _stiffnesses(deck, found, stiffness_unit(deck, result)) + _deflections(deck, found)
    if found.stresses and geometry:
        lines += _stress_tables(found.stresses, geometry, found.stations, deck.units)
    lines += section("BENDING MOMENTS AND FORCES")
    lines += table(_internal_loads(found.stations, deck.units))
    if len(found.stations.radius) < _FEW_STATIONS and not deck.original:
        lines += _between(found.span.evenly(10), deck.units)
    lines += _root(deck, found)
    for number, path in enumerate(found.paths, 1):
        lines += section(f"LOAD PATH {number}, FROM THE HUB TO THE CLEVIS")
        lines += table(_internal_loads(path, deck.units)[1:])
    return lines + peaks.tables(deck, [found], "")


def _stiffnesses(deck: Deck, found: StaticCase, unit: StiffnessUnit) -> list[Block]:
    if deck.blade.ei_lag is None:
        return []
    axis = "BENDING AXIS" if deck.original else "TENSION CENTRE"
    lines: list[Block] = [
        "",
        f"BENDING STIFFNESSES ({unit}) ABOUT WINDMILL AXES REFERRED TO {axis}",
    ]
    for name, row in unit.rotated(found.stiffness).items():
        lines += [f"E*{name}{unit.divisor}", *across(row)]
    return lines


def _deflections(deck: Deck, found: StaticCase) -> list[Block]:
    deflection, lines = found.stations.deflection, []
    size = float(np.abs(deflection).max())
    for i, plane in enumerate(("FLAP",) if deck.blade.ei_lag is None else ("FLAP", "LEAD LAG")):
        row = Column("", deflection[:, i], 4, scale=size)
        lines += [
            "",
            f"IN THE {plane} DIRECTION",
            *titled(f"DEFLECTION ({deck.units.length})", row)[1:],
        ]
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


def _stress_tables(
    stresses: Stresses, of: SectionGeometry, at: Response, units: Units
) -> list[Block]:
    name, size = units.printed_stress
    peak = max(float(np.abs(row).max()) for row in stresses.upper + stresses.lower) / size
    # The paper's whole psi, and more only where that would be fewer than three digits.
    decimals = max(2 - math.floor(math.log10(peak) + 1e-9), 0) if peak else 0
    decimals += 1 if size > 1 else 0
    lines: list[Block] = [
        "",
        f"ORDER OF READING IS BENDING STRESS ABOVE X, X/CHORD, BENDING STRESS BELOW X ({name})",
        *(["EACH INCLUDES THE STRESS FROM THE TENSION"] if at.tension.any() else []),
    ]
    for i, chord in enumerate(of.chord):
        upper, lower = of.upper[i][:, 0] / chord, of.lower[i][:, 0] / chord
        rows = [
            Column("", stresses.upper[i] / size, decimals=decimals),
            Column("", upper, decimals=2),
            Column("", stresses.lower[i] / size, decimals=decimals),
        ]
        if upper.shape != lower.shape or np.abs(upper - lower).max() > 0.005:
            rows.append(Column("AT X/CHORD", lower, decimals=2))
        place = f"RADIUS {plain(at.radius[i])} {units.length}"
        lines += ["", f"STATION NUMBER {i + 1} ({place})", *across(*rows)]
    return lines


def _pair(name: str, values: Array, unit: str) -> list[Column]:
    size, planes = float(np.abs(values).max()) / 100, enumerate(("FLAP", "LAG"))
    return [Column(f"{plane} {name}\n({unit})", values[:, i], scale=size) for i, plane in planes]


def _internal_loads(at: Response, units: Units) -> list[Column]:
    return [
        Column("STATION", range(1, len(at.radius) + 1)),
        Column(f"RADIUS\n({units.length})", at.radius),
        *_pair("MOMENT", at.moment, units.moment),
        *_pair("SHEAR", at.shear, units.force),
        Column(f"TENSION\n({units.force})", at.tension),
        *_torque(at, units),
    ]


def _between(at: Response, units: Units) -> list[Block]:
    columns = [
        Column(f"RADIUS\n({units.length})", at.radius),
        *_pair("DEFLECTION", at.deflection, units.length),
        *([] if at.torsion is None else [_twist("TWIST\n(DEG)", at.torsion)]),
        *_pair("MOMENT", at.moment, units.moment),
    ]
    return [*section("BETWEEN THE STATIONS"), *table(columns)]


def _root(deck: Deck, found: StaticCase) -> list[Block]:
    units, span = deck.units, found.span
    rows = [("ROOT TENSION", f"{figure(span.tension[0])} {units.force}")]
    for name, values, unit in (
        ("SHEAR", span.shear, units.force),
        ("MOMENT", span.moment, units.moment),
    ):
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
    return ["", *pairs([*rows, ("GREATEST SLOPE", f"{fixed(found.slope, 2)} DEG")])]
