"""The beam model as text, JSON and CSV. Static deflections in text keep Sisto and Chang's axes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.model import RAD_PER_SEC_PER_RPM, Deck, Solid, Units
from bladecli.output import Block, Column, Record, figure, pairs, picked, plain, table
from bladecli.output.blocks import case_heading, labelled, section, underlined
from bladecli.output.modal import case_data, error_bound, frequency_columns, modal_data
from bladecli.output.stations import blade_summary
from bladecli.output.tables import EACH, listed, record_columns
from .response import ResponseHarmonic
from .solver import AtPitch, BeamCase, BeamResult, Precessing, Scan
from .stability import NEUTRAL, Resonance

_REPORT_AXES = (
    "x and u lie along the spin axis, against flap; y and v lie in the plane of rotation, with "
    "lag. Px and Py are forces at the tip."
)
_MODES_ACROSS = 3

_TIP = ("tip_flap", "tip_lag", "tip_torsion")
_MOMENTS = ("root_flap_moment", "root_lag_moment", "root_torque")
_FORCES = ("root_flap_shear", "root_lag_shear", "root_tension")
_FLEXIBILITY = ("flap_per_flap_force", "flap_per_lag_force", "lag_per_lag_force")
_CSV = (
    "record pretwist pitch rpm precession_ratio precession_rate name omega hz per_rev order stable "
    f"growth detuning rpm_from rpm_to {' '.join(_TIP + _MOMENTS + _FORCES)} root_stress "
    + " ".join(_FLEXIBILITY)
)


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
    return [*section(f"THE SOLID: {shape}"), *table(*columns)]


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
    return [*section(title), *labelled("AXES", _REPORT_AXES), "", *table(*columns)]


def _case(found: BeamCase, units: Units) -> list[Block]:
    lines = [*case_heading(found.case), *section("NATURAL FREQUENCIES, WITHOUT PRECESSION")]
    lines += table(*frequency_columns(found.case, found.modes))
    if found.precessing:
        rows = found.precessing
        stability = [
            Column("PRECESSION\nRATIO", [row.ratio for row in rows], each=True),
            Column("RATE\n(RAD/SEC)", [row.rate for row in rows], each=True),
            Column("VERDICT", ["STABLE" if row.stable else "UNSTABLE" for row in rows]),
            Column("GROWTH\nPER RADIAN", [row.growth for row in rows], decimals=6),
            Column("NEAREST RESONANCE", [_resonance(row.resonance, row.modes) for row in rows]),
            Column("ORDER", [row.resonance.order for row in rows]),
            Column("OFF BY\n(PER REV)", [row.detuning for row in rows], decimals=4),
        ]
        lines += [*section("STABILITY"), *table(*stability)]
    for under in found.precessing:
        if under.ratio:
            title = f"FORCED RESPONSE TO PRECESSION AT {figure(under.rate)} RAD/SEC: AMPLITUDES"
            lines += [*section(title), *_response(under, units)]
    return lines


def _resonance(resonance: Resonance, modes: tuple[str, str]) -> str:
    return f"{' + '.join(modes).upper()} = {resonance.per_rev:.4g} PER REV"


def _response(under: Precessing, units: Units) -> list[Block]:
    if not under.harmonics:
        return ["NONE: NOTHING BOUNDS IT. SEE THE WARNINGS."]
    amplitudes = np.abs([(h.tip, h.moment) for h in under.harmonics])
    tips, moments = np.vstack([amplitudes, amplitudes.sum(axis=0)[None]]).transpose(1, 2, 0)
    length, moment = f"\n({units.length})", f"\n({units.moment})"
    # Small amplitudes keep their digits, but not those that round-off in the large ones reaches.
    small_tip, small_moment = 1e-5 * tips[:2].max(), 1e-5 * moments.max()
    name, size = units.printed_stress
    stresses = [h.stress / size for h in under.harmonics if h.stress is not None]
    stress = [Column(f"ROOT\nSTRESS\n({name})", [*stresses, sum(stresses)])] if stresses else []
    columns = [
        Column("PER\nREV", [*(f"{h.per_rev:.4g}" for h in under.harmonics), "SUM"]),
        Column(f"TIP\nFLAP{length}", tips[0], each=True, scale=small_tip),
        Column(f"TIP\nLAG{length}", tips[1], each=True, scale=small_tip),
        Column("TIP\nTORSION\n(DEG)", tips[2], decimals=5),
        Column(f"ROOT FLAP\nMOMENT{moment}", moments[0], each=True, scale=small_moment),
        Column(f"ROOT LAG\nMOMENT{moment}", moments[1], each=True, scale=small_moment),
        Column(f"ROOT\nTORQUE{moment}", moments[2], each=True, scale=small_moment),
        *stress,
    ]
    unreached = [] if under.stable else ["", "THE BLADE IS UNSTABLE, SO IT NEVER SETTLES TO THIS."]
    return table(*columns) + unreached


def _scan(scan: Scan, pitch: float, options: GyroOptions) -> list[Block]:
    amount = plain(scan.precession.amount)
    precession = f"RATE {amount} RAD/SEC" if scan.precession.is_rate else f"RATIO {amount}"
    low, high = (plain(speed / RAD_PER_SEC_PER_RPM) for speed in (scan.low, scan.high))
    title = f"UNSTABLE SPEEDS, {low} TO {high} RPM: PRECESSION {precession}"
    depth = (
        f"Every resonance up to order {options.resonance_order} was followed, down to a growth "
        f"of {NEUTRAL:.0E} per radian."
    )
    if any(band.low == scan.low or band.high == scan.high for band in scan.bands):
        depth += " A band that begins or ends with the scan goes on beyond it."
    found = table(*_bands(scan)) if scan.bands else ["NONE."]
    heading = underlined(f"{title}, PITCH {plain(pitch)} DEG")
    return [*heading, "", *found, "", *labelled("SCAN", depth)]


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
        lines += ["", *table(*columns)]
    return lines


def data(deck: Deck, part: BeamResult) -> Record:
    options = part.options
    scans = [(pitch.pitch, scan) for pitch in part.pitches for scan in pitch.scans]
    return {
        "mass": part.mass,
        **picked(options, "elements precession_frequency_ratio damping resonance_order"),
        "least_growth": NEUTRAL,
        "static": [_static_data(pitch) for pitch in part.pitches if pitch.flexibility is not None],
        "cases": [_case_data(found) for found in part.cases],
        "scans": [
            {"pitch": pitch, **scan.precession.record, "rpm": _rpm(scan.low, scan.high)}
            for pitch, scan in scans
        ],
        "unstable": [band for pitch, scan in scans for band in _bands_data(pitch, scan)],
        "pretwist": [
            {"pretwist": pretwist, **_static_data(each), "cases": list(map(_case_data, each.cases))}
            for pretwist, each in part.pretwisted
        ],
    }


def _static_data(blade: AtPitch) -> Record:
    if blade.flexibility is None:
        return {"pitch": blade.pitch}
    values = blade.flexibility[np.triu_indices(2)].tolist()
    return {"pitch": blade.pitch, **dict(zip(_FLEXIBILITY, values, strict=True))}


def _case_data(found: BeamCase) -> Record:
    precessions = [
        _stability_data(under) | {"harmonics": [_harmonic(h) for h in under.harmonics]}
        for under in found.precessing
    ]
    return modal_data(found.case, found.modes) | {"precessions": precessions}


def _stability_data(under: Precessing) -> Record:
    own = picked(under, "stable growth detuning", precession_ratio="ratio", precession_rate="rate")
    return own | _resonance_data(under.resonance, under.modes)


def _resonance_data(resonance: Resonance, modes: tuple[str, str]) -> Record:
    return {"name": " + ".join(modes), "per_rev": resonance.per_rev, "order": resonance.order}


def _harmonic(harmonic: ResponseHarmonic) -> Record:
    """Amplitudes, and the parts of each in the cosine and the sine of per_rev times the azimuth."""
    values = np.concatenate([harmonic.tip, harmonic.moment, harmonic.force])

    def named(numbers: Any) -> Record:
        return dict(zip(_TIP + _MOMENTS + _FORCES, (numbers + 0.0).tolist(), strict=True))

    parts = {"cos": named(values.real), "sin": named(-values.imag)}
    return picked(harmonic, "per_rev", root_stress="stress") | named(np.abs(values)) | parts


def _rpm(*speeds: float) -> list[float]:
    return [speed / RAD_PER_SEC_PER_RPM for speed in speeds]


def _bands_data(pitch: float, scan: Scan) -> Iterator[Record]:
    for band, modes in zip(scan.bands, scan.modes, strict=True):
        speeds = {"rpm": _rpm(band.low, band.high), "peak_rpm": _rpm(band.peak)[0]}
        cause = {"growth": band.growth} | _resonance_data(band.cause, modes)
        yield {"pitch": pitch} | scan.precession.record | speeds | cause


def columns(deck: Deck, part: BeamResult) -> list[Column]:
    """A row for each static deflection, mode, verdict, harmonic and band; `record` says which."""
    rows = [row for pitch in part.pitches for row in _rows(pitch)]
    for pretwist, each in part.pretwisted:
        rows += [row | {"pretwist": pretwist} for row in _rows(each)]
    formats: Record = dict.fromkeys(_CSV.split(), EACH) | {"tip_torsion": {}}
    for peers in (_TIP[:2], _MOMENTS, _FORCES, _FLEXIBILITY):
        largest = max(abs(row.get(name, 0.0)) for row in rows for name in peers)
        formats |= {name: {"scale": 1e-3 * largest} for name in peers}
    formats |= {"growth": {"decimals": 8}, "detuning": {"decimals": 6}}
    return record_columns(rows, _CSV, **formats)


def _rows(blade: AtPitch) -> Iterator[Record]:
    if blade.flexibility is not None:
        yield {"record": "static", **_static_data(blade)}
    for found in blade.cases:
        case = case_data(found.case)
        for mode in modal_data(found.case, found.modes)["modes"]:
            yield {"record": "mode", **case, **mode}
        for under in found.precessing:
            yield {"record": "stability", **case, **_stability_data(under)}
            precession = {"precession_ratio": under.ratio, "precession_rate": under.rate}
            for harmonic in under.harmonics:
                yield {"record": "response", **case, **precession, **_harmonic(harmonic)}
    for scan in blade.scans:
        for band in _bands_data(blade.pitch, scan):
            speeds = dict(zip(("rpm_from", "rpm_to"), band["rpm"], strict=True))
            yield {"record": "unstable", **band, **speeds, "rpm": band["peak_rpm"]}
