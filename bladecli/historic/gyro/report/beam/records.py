"""The beam model as JSON and CSV, in flap, lag and nose-up torsion."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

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
from bladecli.output.modal import case_data, modal_data
from bladecli.output.table import Column

Record = dict[str, Any]

_TIP = ("tip_flap", "tip_lag", "tip_torsion")
_MOMENTS = ("root_flap_moment", "root_lag_moment", "root_torque")
_FORCES = ("root_flap_shear", "root_lag_shear", "root_tension")
_FLEXIBILITY = ("flap_per_flap_force", "flap_per_lag_force", "lag_per_lag_force")
# The columns of the CSV, each with its decimals if its size is known.
_HEADINGS: dict[str, int | None] = {
    **dict.fromkeys(("record", "pretwist", "pitch", "rpm", "precession_ratio", "precession_rate")),
    **dict.fromkeys(("name", "omega", "hz", "per_rev", "order", "stable")),
    "growth": 8,
    "detuning": 6,
    **dict.fromkeys(("rpm_from", "rpm_to", *_TIP, *_MOMENTS, *_FORCES, "root_stress")),
    **dict.fromkeys(_FLEXIBILITY),
}


def data(deck: Deck, part: BeamResult) -> Record:
    options = part.options
    scans = [(pitch.pitch, scan) for pitch in part.pitches for scan in pitch.scans]
    return {
        "mass": part.mass,
        "elements": options.elements,
        "precession_frequency_ratio": options.precession_frequency_ratio,
        "damping": options.damping,
        "resonance_order": options.resonance_order,
        "least_growth": NEUTRAL,
        "static": [_static(pitch) for pitch in part.pitches if pitch.flexibility is not None],
        "cases": [_case(found) for found in part.cases],
        "scans": [
            {"pitch": pitch, **_precession(scan), "rpm": _rpm(scan.low, scan.high)}
            for pitch, scan in scans
        ],
        "unstable": [band for pitch, scan in scans for band in _bands(pitch, scan)],
        "pretwist": [
            {"pretwist": pretwist, **_static(each), "cases": [_case(c) for c in each.cases]}
            for pretwist, each in part.pretwisted
        ],
    }


def _static(blade: AtPitch) -> Record:
    if blade.flexibility is None:
        return {"pitch": blade.pitch}
    values = blade.flexibility[np.triu_indices(2)].tolist()
    return {"pitch": blade.pitch, **dict(zip(_FLEXIBILITY, values, strict=True))}


def _case(found: BeamCase) -> Record:
    precessions = [
        _stability(under) | {"harmonics": [_harmonic(h) for h in under.harmonics]}
        for under in found.precessing
    ]
    return modal_data(found.case, found.modes) | {"precessions": precessions}


def _stability(under: Precessing) -> Record:
    return {
        "precession_ratio": under.ratio,
        "precession_rate": under.rate,
        "stable": under.stable,
        "growth": under.growth,
        **_resonance(under.resonance, under.modes),
        "detuning": under.detuning,
    }


def _resonance(resonance: Resonance, modes: tuple[str, str]) -> Record:
    return {"name": " + ".join(modes), "per_rev": resonance.per_rev, "order": resonance.order}


def _harmonic(harmonic: ResponseHarmonic) -> Record:
    """Amplitudes, and the parts of each in the cosine and the sine of per_rev times the azimuth."""
    values = np.concatenate([harmonic.tip, harmonic.moment, harmonic.force])

    def named(numbers: Any) -> Record:
        return dict(zip(_TIP + _MOMENTS + _FORCES, (numbers + 0.0).tolist(), strict=True))

    return {
        "per_rev": harmonic.per_rev,
        **named(np.abs(values)),
        "root_stress": harmonic.stress,
        "cos": named(values.real),
        "sin": named(-values.imag),
    }


def _precession(scan: Scan) -> Record:
    key = "precession_rate" if scan.precession.is_rate else "precession_ratio"
    return {key: scan.precession.amount}


def _rpm(*speeds: float) -> list[float]:
    return [speed / RAD_PER_SEC_PER_RPM for speed in speeds]


def _bands(pitch: float, scan: Scan) -> Iterator[Record]:
    for band, modes in zip(scan.bands, scan.modes, strict=True):
        yield {
            "pitch": pitch,
            **_precession(scan),
            "rpm": _rpm(band.low, band.high),
            "peak_rpm": _rpm(band.peak)[0],
            "growth": band.growth,
            **_resonance(band.cause, modes),
        }


def columns(deck: Deck, part: BeamResult) -> list[Column]:
    """A row for each static deflection, mode, verdict, harmonic and band; `record` says which."""
    rows = [row for pitch in part.pitches for row in _rows(pitch)]
    for pretwist, each in part.pretwisted:
        rows += [row | {"pretwist": pretwist} for row in _rows(each)]
    scales = dict.fromkeys(_TIP, 0.0)
    for peers in (_TIP[:2], _MOMENTS, _FORCES, _FLEXIBILITY):
        largest = max(abs(row.get(name, 0.0)) for row in rows for name in peers)
        scales |= dict.fromkeys(peers, 1e-3 * largest)
    return [
        Column(
            name,
            [row.get(name) for row in rows],
            decimals=decimals,
            scale=scales.get(name, 0.0),
            each=name not in scales,
        )
        for name, decimals in _HEADINGS.items()
    ]


def _rows(blade: AtPitch) -> Iterator[Record]:
    if blade.flexibility is not None:
        yield {"record": "static", **_static(blade)}
    for found in blade.cases:
        case = case_data(found.case)
        for mode in found.modes:
            per_rev = mode.omega / found.case.speed if found.case.rpm else None
            frequency = {"omega": mode.omega, "hz": mode.hz, "per_rev": per_rev}
            yield {"record": "mode", **case, "name": mode.name, **frequency}
        for under in found.precessing:
            verdict = {"stable": str(under.stable).lower()}
            yield {"record": "stability", **case, **_stability(under), **verdict}
            precession = {"precession_ratio": under.ratio, "precession_rate": under.rate}
            for harmonic in under.harmonics:
                yield {"record": "response", **case, **precession, **_harmonic(harmonic)}
    for scan in blade.scans:
        for band in _bands(blade.pitch, scan):
            speeds = dict(zip(("rpm_from", "rpm_to"), band["rpm"], strict=True))
            yield {"record": "unstable", **band, **speeds, "rpm": band["peak_rpm"]}
