"""The JSON and the CSV of `airloads`."""

from __future__ import annotations

from typing import Any

import numpy as np

from bladecli.methods.airloads.options import AirloadsOptions
from bladecli.methods.airloads.solver.result import AirCase, AirloadsResult
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array
from bladecli.output.table import Column

_MOST_SECTIONS = 1_500_000  # cases times radii, whose text takes about 600 MB to make
_DIGITS = 8  # of the loads along the span: a map of them is long, and slow to write in full


def data(deck: Deck, result: AirloadsResult) -> dict[str, Any]:
    blade = result.blade
    _check_size(deck, result)
    radius = result.radius.tolist()
    spans = {name: _rounded(values).tolist() for name, values in _spans(result).items()}
    return {
        "blades": deck.rotor.blades,
        "hub_radius": blade.hub_radius,
        "tip_radius": blade.tip,
        "density": blade.air.density,
        "radius": radius,
        "chord": np.interp(radius, blade.radius, blade.chord),
        "twist": deck.rotor.sense * np.interp(radius, blade.radius, blade.twist),
        "cases": [
            _totals(found) | {"radius": radius} | {name: rows[i] for name, rows in spans.items()}
            for i, found in enumerate(result.cases)
        ],
        "refused": [
            {"flow": flow, "rpm": case.rpm, "pitch": case.pitch, "reason": reason}
            for case, flow, reason in result.refused
        ],
    }


def columns(deck: Deck, result: AirloadsResult) -> list[Column]:
    """A row for each case; or, with `span`, for each radius of each case."""
    rows = [_totals(found) for found in result.cases]
    if not deck.options(AirloadsOptions).span:
        return [Column(name, [row[name] for row in rows]) for name in rows[0]]
    _check_size(deck, result)
    count = len(result.radius)
    labels = {
        name: np.repeat([row[name] for row in rows], count) for name in ("flow", "rpm", "pitch")
    }
    labels["radius"] = np.tile(result.radius, len(rows))
    return [
        Column(name, values.ravel().tolist()) for name, values in (labels | _spans(result)).items()
    ]


def _check_size(deck: Deck, result: AirloadsResult) -> None:
    most = _MOST_SECTIONS // len(result.radius)
    if len(result.cases) > most:
        raise deck.error(
            "aero.flow",
            f"the loads along the span of {len(result.cases)} cases are too many to write; the "
            f"limit is {most}. Run fewer at a time, or take the totals alone with --format csv.",
        )


def _totals(found: AirCase) -> dict[str, Any]:
    turbine, propeller, hover = found.turbine, found.propeller, found.hover
    return {
        "flow": found.flow,
        "rpm": found.case.rpm,
        "pitch": found.case.pitch,
        "thrust": found.thrust,
        "torque": found.torque,
        "power": found.power,
        "root_flap_moment": found.root_flap_moment,
        "root_lag_moment": found.root_lag_moment,
        "tip_speed_ratio": turbine and turbine.tip_speed_ratio,
        "turbine_ct": turbine and turbine.ct,
        "turbine_cp": turbine and turbine.cp,
        "advance_ratio": propeller and propeller.advance_ratio,
        "propeller_ct": propeller and propeller.ct,
        "propeller_cp": propeller and propeller.cp,
        "efficiency": propeller and propeller.efficiency,
        "hover_ct": hover and hover.ct,
        "hover_cp": hover and hover.cp,
        "figure_of_merit": hover and hover.figure_of_merit,
        "tip_mach": found.tip_mach,
        "beyond_data": found.beyond_data,
        "stalled": found.stalled,
    }


def _spans(result: AirloadsResult) -> dict[str, Array]:
    """Each by (case, radius)."""
    cases = result.cases
    return {
        "flap_load": np.array([found.flap_load for found in cases]),
        "lag_load": np.array([found.lag_load for found in cases]),
        "pitching_moment": np.array([found.pitching_moment for found in cases]),
        "angle_of_attack": np.array([found.angle_of_attack for found in cases]),
        "induction": np.array([found.induction for found in cases]),
    }


def _rounded(values: Array) -> Array:
    """To `_DIGITS` of each case's largest."""
    largest = np.maximum(np.abs(values).max(axis=1, keepdims=True), 1e-12)
    scale = 10.0 ** np.maximum(_DIGITS - np.ceil(np.log10(largest)), 0)
    return np.asarray(np.rint(values * scale) / scale + 0.0)
