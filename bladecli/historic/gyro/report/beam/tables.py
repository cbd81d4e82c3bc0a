"""The beam model as text. Static deflections keep the axes of Sisto and Chang."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.beam.response import ResponseHarmonic
from bladecli.historic.gyro.solver.beam.result import (
    AtPitch,
    BeamCase,
    BeamResult,
    Precessing,
    Scan,
)
from bladecli.historic.gyro.solver.beam.stability import NEUTRAL, Resonance
from bladecli.model.deck import Deck
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.model.solid import Solid
from bladecli.model.units import Units
from bladecli.output.blocks import Block
from bladecli.output.check import blade_summary
from bladecli.output.heading import case_heading, labelled, listed, plain, section, underlined
from bladecli.output.modal import error_bound, frequency_columns
from bladecli.output.table import Column, figure, pairs, table

_REPORT_AXES = (
    "x and u lie along the spin axis, against flap; y and v lie in the plane of rotation, with "
    "lag. Px and Py are forces at the tip."
)
_MODES_ACROSS = 3


def text(deck: Deck, part: BeamResult) -> list[Block]:
    lines = [*blade_summary(deck), *(_solid(deck.solid, deck.units) if deck.solid else [])]
    lines += [*section("THE BEAM MODEL"), *pairs(_model(part))]
    lines += _static("STATIC TIP DEFLECTIONS, AT REST", part.pitches, [], deck.units)
    for found in part.cases:
        lines += _case(found, deck.units)
    for pitch in part.pitches:
        for scan in pitch.scans:
            lines += _scan(scan, pitch.pitch, part.options)
    return lines + (_pretwists(part.pretwisted, deck.units) if part.pretwisted else [])


def _solid(solid: Solid, units: Units) -> list[Block]:
    shape = "RECTANGLE" if solid.is_rectangle else "EIGHT NODES"
    columns = [
        Column(f"RADIUS\n({units.length})", solid.radius),
        Column(f"CHORD\n({units.length})", solid.chord),
        Column(f"THICKNESS\n({units.length})", solid.thickness),
        Column("SETTING ANGLE\n(DEG)", solid.setting_angle, decimals=3),
    ]
    return [*section(f"THE SOLID: {shape}"), *table(columns)]


def _model(part: BeamResult) -> list[tuple[str, str]]:
    options, error = part.options, error_bound(max(pitch.error for pitch in part.pitches))
    converged = f"CONVERGED: FREQUENCIES WITHIN {plain(100 * error)} %"
    rows = [("ELEMENTS", f"{options.elements}, EQUAL" if options.elements else converged)]
    if options.precession_rate:
        rows.append(("PRECESSION RATE", f"{listed(options.precession_rate)} RAD/SEC"))
    elif options.precession_ratio:
        rows.append(("PRECESSION RATIO", f"{listed(options.precession_ratio)} OF THE SPIN"))
    else:
        return [*rows, ("PRECESSION", "NONE: GIVE GYRO.PRECESSION_RATE OR GYRO.PRECESSION_RATIO")]
    ratio = options.precession_frequency_ratio
    return [
        *rows,
        ("PRECESSION", f"HARMONIC, AT {plain(ratio)} PER REV" if ratio else "STEADY"),
        ("DAMPING, C/OMEGA", plain(options.damping)),
        ("RESONANCES FOLLOWED", f"UP TO ORDER {options.resonance_order} IN THE PRECESSION RATIO"),
        ("NEUTRAL BAND", f"GROWTH UNDER {NEUTRAL:.0E} PER RADIAN OF SPIN COUNTS AS NONE"),
    ]


def _static(title: str, blades: Sequence[AtPitch], more: list[Column], units: Units) -> list[Block]:
    held = [each.flexibility for each in blades if each.flexibility is not None]
    if not held:
        return [*section(title), "NONE: THE BLADE TURNS FREELY ON ITS HINGE."]
    (flap, cross), (_, lag) = np.transpose(held, (1, 2, 0))
    unit = f"\n({units.length}/{units.force})"
    values = {"U PER PX": flap, "U PER PY = V PER PX": -cross, "V PER PY": lag}
    scale = 1e-4 * float(np.abs(held).max())
    columns = [
        *more,
        Column("PITCH\n(DEG)", [plain(each.pitch) for each in blades]),
        *(Column(name + unit, each, 6, scale=scale) for name, each in values.items()),
    ]
    return [*section(title), *labelled("AXES", _REPORT_AXES), "", *table(columns)]


def _case(found: BeamCase, units: Units) -> list[Block]:
    lines = [*case_heading(found.case), *section("NATURAL FREQUENCIES, WITHOUT PRECESSION")]
    lines += table(frequency_columns(found.case, found.modes))
    if found.precessing:
        lines += [*section("STABILITY"), *table(_stability(found.precessing))]
    for under in found.precessing:
        if under.ratio:
            title = f"FORCED RESPONSE TO PRECESSION AT {figure(under.rate)} RAD/SEC: AMPLITUDES"
            lines += [*section(title), *_response(under, units)]
    return lines


def _stability(rows: Sequence[Precessing]) -> list[Column]:
    return [
        Column("PRECESSION\nRATIO", [row.ratio for row in rows], each=True),
        Column("RATE\n(RAD/SEC)", [row.rate for row in rows], each=True),
        Column("VERDICT", ["STABLE" if row.stable else "UNSTABLE" for row in rows]),
        Column("GROWTH\nPER RADIAN", [row.growth for row in rows], decimals=6),
        Column("NEAREST RESONANCE", [_resonance(row.resonance, row.modes) for row in rows]),
        Column("ORDER", [row.resonance.order for row in rows]),
        Column("OFF BY\n(PER REV)", [row.detuning for row in rows], decimals=4),
    ]


def _resonance(resonance: Resonance, modes: tuple[str, str]) -> str:
    return f"{' + '.join(modes).upper()} = {resonance.per_rev:.4g} PER REV"


def _response(under: Precessing, units: Units) -> list[Block]:
    if not under.harmonics:
        return ["NONE: NOTHING BOUNDS IT. SEE THE NOTES."]
    amplitudes = np.abs([(h.tip, h.moment) for h in under.harmonics])
    tips, moments = np.vstack([amplitudes, amplitudes.sum(axis=0)[None]]).transpose(1, 2, 0)
    length, moment = f"\n({units.length})", f"\n({units.moment})"
    # Small amplitudes keep their digits, but not those that round-off in the large ones reaches.
    small_tip, small_moment = 1e-5 * tips[:2].max(), 1e-5 * moments.max()
    columns = [
        Column("PER\nREV", [*(f"{h.per_rev:.4g}" for h in under.harmonics), "SUM"]),
        Column(f"TIP\nFLAP{length}", tips[0], each=True, scale=small_tip),
        Column(f"TIP\nLAG{length}", tips[1], each=True, scale=small_tip),
        Column("TIP\nTORSION\n(DEG)", tips[2], decimals=5),
        Column(f"ROOT FLAP\nMOMENT{moment}", moments[0], each=True, scale=small_moment),
        Column(f"ROOT LAG\nMOMENT{moment}", moments[1], each=True, scale=small_moment),
        Column(f"ROOT\nTORQUE{moment}", moments[2], each=True, scale=small_moment),
        *_stress(under.harmonics, units),
    ]
    unreached = [] if under.stable else ["", "THE BLADE IS UNSTABLE, SO IT NEVER SETTLES TO THIS."]
    return table(columns) + unreached


def _stress(harmonics: Sequence[ResponseHarmonic], units: Units) -> list[Column]:
    name, size = units.printed_stress
    stresses = [h.stress / size for h in harmonics if h.stress is not None]
    return [Column(f"ROOT\nSTRESS\n({name})", [*stresses, sum(stresses)])] if stresses else []


def _scan(scan: Scan, pitch: float, options: GyroOptions) -> list[Block]:
    amount = plain(scan.precession.amount)
    precession = f"RATE {amount} RAD/SEC" if scan.precession.is_rate else f"RATIO {amount}"
    low, high = (plain(speed / RAD_PER_SEC_PER_RPM) for speed in (scan.low, scan.high))
    title = (
        f"UNSTABLE SPEEDS, {low} TO {high} RPM: PRECESSION {precession}, PITCH {plain(pitch)} DEG"
    )
    depth = (
        f"Every resonance up to order {options.resonance_order} was followed, down to a growth "
        f"of {NEUTRAL:.0E} per radian."
    )
    if any(band.low == scan.low or band.high == scan.high for band in scan.bands):
        depth += " A band that begins or ends with the scan goes on beyond it."
    found = table(_bands(scan)) if scan.bands else ["NONE."]
    return [*underlined(title), "", *found, "", *labelled("SCAN", depth)]


def _bands(scan: Scan) -> list[Column]:
    low, high, peak, growth = np.array([band[:4] for band in scan.bands]).T
    causes = [_resonance(b.cause, modes) for b, modes in zip(scan.bands, scan.modes, strict=True)]
    return [
        Column("FROM\n(RPM)", low / RAD_PER_SEC_PER_RPM, 7),
        Column("TO\n(RPM)", high / RAD_PER_SEC_PER_RPM, 7),
        Column("WIDTH\n(%)", 100 * (high - low) / peak, decimals=4),
        Column("PEAK AT\n(RPM)", peak / RAD_PER_SEC_PER_RPM, 6),
        Column("PEAK GROWTH\nPER RADIAN", growth, decimals=7),
        Column("RESONANCE", causes),
        Column("ORDER", [band.cause.order for band in scan.bands]),
    ]


def _pretwists(blades: Sequence[tuple[float, AtPitch]], units: Units) -> list[Block]:
    twists = [Column("PRETWIST\n(DEG)", [plain(pretwist) for pretwist, _ in blades])]
    title = "STATIC TIP DEFLECTIONS AGAINST PRETWIST"
    lines = _static(title, [each for _, each in blades], twists, units)
    lines += ["", "NATURAL FREQUENCIES AGAINST PRETWIST AND SPEED"]
    rows = [(pretwist, found) for pretwist, each in blades for found in each.cases]
    count = min(len(found.modes) for _, found in rows)
    for first in range(0, count, _MODES_ACROSS):
        columns = [
            Column("PRETWIST\n(DEG)", [plain(pretwist) for pretwist, _ in rows]),
            Column("PITCH\n(DEG)", [plain(found.case.pitch) for _, found in rows]),
            Column("SPEED\n(RPM)", [plain(found.case.rpm) for _, found in rows]),
        ]
        for i in range(first, min(first + _MODES_ACROSS, count)):
            modes = [found.modes[i] for _, found in rows]
            columns.append(Column(f"MODE {i + 1}\n(HZ)", [mode.hz for mode in modes], 6))
            columns.append(Column("NAME", [mode.name.upper() for mode in modes]))
        lines += ["", *table(columns)]
    return lines
