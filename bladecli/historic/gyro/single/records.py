"""The single mode as JSON and CSV."""

import math
from collections.abc import Iterator
from typing import Any

from bladecli.historic.gyro.precession import Precession
from bladecli.historic.gyro.single.coefficients import Coefficients
from bladecli.historic.gyro.single.response import ClosedForm
from bladecli.historic.gyro.single.solver import (
    Chart,
    Forced,
    SingleAtPitch,
    SingleCase,
    SingleResult,
)
from bladecli.historic.gyro.single.tongues import SafeRatio, SingleStability, Tongue, TongueSpeeds
from bladecli.model import Deck
from bladecli.output import Column
from bladecli.output.modal import case_data

_CSV_DECIMALS = {
    **dict.fromkeys(("growth", "tongue_growth"), 9),
    **dict.fromkeys(("margin", "centre", "lower", "upper", "formula_lower", "formula_upper"), 7),
    "speed_margin": 6,
}
_CSV = (
    "rpm pitch a0 precession_ratio precession_rate verdict growth margin speed_margin "
    "centre lower upper formula_lower formula_upper tongue_growth"
)


def data(deck: Deck, part: SingleResult) -> dict[str, Any]:
    """`coefficients` are the first pitch's. Each case has its own too."""
    lists: dict[str, list[dict[str, Any]]] = {}
    for setting in part.settings:
        for key, entries in _lists(part, setting).items():
            lists.setdefault(key, []).extend({"pitch": setting.pitch} | entry for entry in entries)
    return {
        "model": "single_mode",
        "mass": deck.blade.mass_moment(),
        "precession_frequency_ratio": part.cycle.frequency_ratio,
        "damping": part.options.damping,
        "coefficients": _coefficients(part.settings[0].coefficients),
        "cases": [_case(setting, case) for setting in part.settings for case in setting.cases],
    } | lists


def _lists(part: SingleResult, setting: SingleAtPitch) -> dict[str, list[dict[str, Any]]]:
    bands = zip(part.precessions, setting.bands, strict=False)
    return {
        "tongues": [_tongue(tongue) for tongue in setting.tongues],
        "safe_ratios": [_safe(safe) for safe in setting.safe_ratios],
        "unstable": [_band(precession, band) for precession, own in bands for band in own],
        "responses": [_forced(forced) for forced in setting.forced],
        "charts": [_chart(setting.chart)] if setting.chart else [],
    }


def _coefficients(of: Coefficients) -> dict[str, Any]:
    return of._asdict() | {"frequency": of.frequency or None}


def _case(setting: SingleAtPitch, found: SingleCase) -> dict[str, Any]:
    safe = setting.safe_ratio if setting.safe_ratios else 0.0
    return case_data(found.case) | {
        "a0": found.a0,
        "coefficients": _coefficients(setting.coefficients),
        "safe_precession_rate": None if safe is None else safe * found.case.speed,
        "verdicts": [_verdict(found, verdict) for verdict in found.verdicts if verdict],
    }


def _verdict(found: SingleCase, verdict: SingleStability) -> dict[str, Any]:
    return {
        "precession_ratio": verdict.ratio,
        "precession_rate": verdict.ratio * found.case.speed,
        "stable": verdict.stable,
        "growth": verdict.growth,
        "margin": verdict.margin,
        "nearest_centre": verdict.nearest,
        "speed_margin": verdict.speed_margin,
    }


def _tongue(tongue: Tongue) -> dict[str, Any]:
    return {
        "centre": tongue.centre,
        "precession_ratio": tongue.ratio,
        "edges": tongue.edges,
        "formula_edges": tongue.formula_edges,
        "growth": tongue.growth,
    }


def _safe(safe: SafeRatio) -> dict[str, Any]:
    return {"centre": safe.centre, "precession_ratio": safe.exact, "formula": safe.formula}


def _band(precession: Precession, band: TongueSpeeds) -> dict[str, Any]:
    return {
        "precession_rate" if precession.is_rate else "precession_ratio": precession.amount,
        "centre": band.centre,
        "rpm": [rpm if math.isfinite(rpm) else None for rpm in band.rpm],
        "growth": band.growth,
    }


def _forced(forced: Forced) -> dict[str, Any]:
    found, closed = forced.response, forced.response.closed
    return {
        "rpm": forced.rpm,
        "precession_ratio": forced.ratio,
        "a0": forced.a0,
        "stable": forced.stable,
        "harmonics": _harmonics(closed) if closed else None,
        "steady_peak": closed.steady_peak if closed else None,
        "free_amplitude": closed.free_amplitude if closed else None,
        "peak": closed.peak if closed else None,
        "equation_69_peak": found.equation_69.peak if found.equation_69 else None,
        "integrated_peak": found.integrated.peak,
        "integrated_peak_q4": found.integrated_q4.peak,
        "history": {
            "theta": found.theta,
            "closed_form": closed.history if closed else None,
            "integrated": found.integrated.history,
            "integrated_q4": found.integrated_q4.history,
        },
    }


def _harmonics(closed: ClosedForm) -> dict[str, Any]:
    return {"per_rev": closed.per_rev, "sin": closed.sine, "cos": closed.cosine}


def _chart(chart: Chart) -> dict[str, Any]:
    return {
        "a0": chart.a0,
        "precession_ratio": chart.ratio,
        "unstable_points": chart.unstable_points,
        "growth": chart.growth,
    }


def columns(deck: Deck, part: SingleResult) -> list[Column]:
    """A row for each tongue of each precession of each case, with that case's verdict."""
    rows = [row for setting in part.settings for row in _rows(part, setting)]
    return [
        Column(key, [row.get(key) for row in rows], decimals=_CSV_DECIMALS.get(key), each=True)
        for key in _CSV.split()
    ]


def _rows(part: SingleResult, setting: SingleAtPitch) -> Iterator[dict[str, Any]]:
    tongues: dict[float | None, list[dict[str, Any]]] = {}
    for tongue in setting.tongues:
        tongues.setdefault(tongue.ratio, []).append(_tongue_row(tongue))
    for found in setting.cases:
        case = case_data(found.case) | {"a0": found.a0}
        if not part.precessions:
            yield case
        for precession, verdict in zip(part.precessions, found.verdicts, strict=True):
            row = case | {"precession_rate": precession.rate(found.case.speed)}
            if verdict:
                row |= _verdict(found, verdict) | {"verdict": verdict.word}
            elif not precession.is_rate:
                row["precession_ratio"] = precession.amount
            yield from (row | tongue for tongue in tongues.get(row.get("precession_ratio"), [{}]))


def _tongue_row(tongue: Tongue) -> dict[str, Any]:
    edges = (*(tongue.edges or (None, None)), *(tongue.formula_edges or (None, None)))
    named = dict(zip(("lower", "upper", "formula_lower", "formula_upper"), edges, strict=True))
    return named | {"centre": tongue.centre, "tongue_growth": tongue.growth}
