"""The single mode as JSON and CSV."""

import math
from collections.abc import Iterator

from bladecli.model import Deck
from bladecli.output import Column, Record, picked
from bladecli.output.modal import case_data
from bladecli.output.tables import EACH, record_columns
from .equations import Coefficients
from .solver import Forced, SingleAtPitch, SingleCase, SingleResult
from .tongues import SingleStability, TongueSpeeds

_TONGUE, _RATIO = "centre edges formula_edges growth", {"precession_ratio": "ratio"}
_DECIMALS = {"growth": 9, "tongue_growth": 9, "speed_margin": 6}
_DECIMALS |= dict.fromkeys(["margin", "centre", "lower", "upper"], 7)
_DECIMALS |= {"formula_lower": 7, "formula_upper": 7}
_CSV = (
    "rpm pitch a0 precession_ratio precession_rate verdict growth margin speed_margin "
    "centre lower upper formula_lower formula_upper tongue_growth"
)


def data(deck: Deck, part: SingleResult) -> Record:
    """`coefficients` are the first pitch's. Each case has its own too."""
    lists: dict[str, list[Record]] = {}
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


def _lists(part: SingleResult, setting: SingleAtPitch) -> dict[str, list[Record]]:
    bands = zip(part.precessions, setting.bands, strict=False)
    safe, chart = setting.safe_ratios, setting.chart
    return {
        "tongues": [picked(tongue, _TONGUE, **_RATIO) for tongue in setting.tongues],
        "safe_ratios": [picked(s, "centre formula", precession_ratio="exact") for s in safe],
        "unstable": [precession.record | _band(band) for precession, own in bands for band in own],
        "responses": [_forced(forced) for forced in setting.forced],
        "charts": [picked(chart, "a0 unstable_points growth", **_RATIO)] if chart else [],
    }


def _coefficients(of: Coefficients) -> Record:
    return of._asdict() | {"frequency": of.frequency or None}


def _case(setting: SingleAtPitch, found: SingleCase) -> Record:
    safe = setting.safe_ratio if setting.safe_ratios else 0.0
    return case_data(found.case) | {
        "a0": found.a0,
        "coefficients": _coefficients(setting.coefficients),
        "safe_precession_rate": None if safe is None else safe * found.case.speed,
        "verdicts": [_verdict(found, verdict) for verdict in found.verdicts if verdict],
    }


def _verdict(found: SingleCase, verdict: SingleStability) -> Record:
    own = picked(verdict, "stable growth margin speed_margin", nearest_centre="nearest", **_RATIO)
    return own | {"precession_rate": verdict.ratio * found.case.speed}


def _band(band: TongueSpeeds) -> Record:
    rpm = [rpm if math.isfinite(rpm) else None for rpm in band.rpm]
    return picked(band, "centre growth") | {"rpm": rpm}


def _forced(forced: Forced) -> Record:
    found, closed = forced.response, forced.response.closed
    return {
        **picked(forced, "rpm a0 stable", **_RATIO),
        "harmonics": closed and picked(closed, "per_rev", sin="sine", cos="cosine"),
        **{key: getattr(closed, key, None) for key in ("steady_peak", "free_amplitude", "peak")},
        "equation_69_peak": found.equation_69 and found.equation_69.peak,
        **picked(found, integrated_peak="integrated.peak", integrated_peak_q4="integrated_q4.peak"),
        "history": {"theta": found.theta, "closed_form": closed and closed.history}
        | picked(found, integrated="integrated.history", integrated_q4="integrated_q4.history"),
    }


def columns(deck: Deck, part: SingleResult) -> list[Column]:
    """A row for each tongue of each precession of each case, with that case's verdict."""
    rows = [row for setting in part.settings for row in _rows(part, setting)]
    formats = {key: EACH | {"decimals": _DECIMALS.get(key)} for key in _CSV.split()}
    return record_columns(rows, _CSV, **formats)


def _rows(part: SingleResult, setting: SingleAtPitch) -> Iterator[Record]:
    tongues: dict[float | None, list[Record]] = {}
    for tongue in setting.tongues:
        edges = (*(tongue.edges or (None, None)), *(tongue.formula_edges or (None, None)))
        named = dict(zip(("lower", "upper", "formula_lower", "formula_upper"), edges, strict=True))
        tongue_row = named | {"centre": tongue.centre, "tongue_growth": tongue.growth}
        tongues.setdefault(tongue.ratio, []).append(tongue_row)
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
