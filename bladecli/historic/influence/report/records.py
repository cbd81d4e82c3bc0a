"""The JSON and the CSV of `influence`. Angles are in degrees."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from bladecli.historic.influence.solver.response import TERMS, Curves, FlapResponse
from bladecli.historic.influence.solver.results import (
    Family,
    HarmonicResult,
    InfluenceCase,
    InfluenceResult,
)
from bladecli.model.deck import Deck
from bladecli.model.mode import ModalCase
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array
from bladecli.output import modal
from bladecli.output.stations import percent_errors
from bladecli.output.table import Column


def data(deck: Deck, result: InfluenceResult) -> dict[str, Any]:
    top = {"mass": deck.blade.mass_moment(), "root": deck.rotor.root}
    cases = {"cases": [_case(result, found) for found in result.cases]}
    return top | cases | ({"matrices": result.tables._asdict()} if result.tables else {})


def _case(result: InfluenceResult, found: InfluenceCase) -> dict[str, Any]:
    entry = modal.case_data(found.case) | {"elements": found.elements}
    for key, family in zip(("modes", "cantilever_modes"), found.families, strict=False):
        entry[key] = _modes(found.case, family)
    entry["harmonics"] = [_harmonic(result, harmonic) for harmonic in found.harmonics]
    if found.envelope:
        entry["azimuth"] = {"radius": result.radius} | found.envelope._asdict()
    if result.options.point_loads:
        entry["point_loads"] = [_curves(result, f, f.curves) for f in found.families if f.curves]
    return entry


def _modes(case: Case, family: Family) -> list[dict[str, Any]]:
    modes = zip(
        modal.modal_data(case, family.modes)["modes"], percent_errors(family.errors), strict=True
    )
    return [mode | {"error_percent": error} for mode, error in modes]


def _by_station(response: FlapResponse) -> dict[str, Array]:
    """The complex amplitudes, by the names that their two parts have in JSON and CSV."""
    terms = {f"{name}_moment": values for name, values in zip(TERMS, response.terms, strict=True)}
    damping = {"damping_load": response.damping_load, "damping_moment": response.damping_moment}
    return {"moment": response.moment, "deflection": response.deflection} | terms | damping


def _harmonic(result: InfluenceResult, harmonic: HarmonicResult) -> dict[str, Any]:
    at, response = harmonic.conditions, harmonic.response
    entry: dict[str, Any] = {"n": at.n, "root": at.root, "radius": result.radius}
    for name, values in _by_station(response).items():
        entry |= {f"{name}_cos": values.real, f"{name}_sin": -values.imag}
    angle = complex(response.hinge_angle) * 180 / math.pi
    return entry | {
        "hinge_angle_cos": None if at.undetermined else angle.real + 0.0,
        "hinge_angle_sin": None if at.undetermined else 0.0 - angle.imag,
        "error_percent": percent_errors([harmonic.error])[0],
    }


def _curves(result: InfluenceResult, family: Family, curves: Curves) -> dict[str, Any]:
    return {
        "root": family.root,
        "load": result.options.point_loads,
        "load_radius": result.point_load_radius,
        "radius": result.radius,
        "moment": curves.moment.T,
        "deflection": curves.deflection.T,
        "deflection_under_load": curves.under_load,
        "hinge_angle": np.degrees(curves.hinge_angle),
        "error_percent": percent_errors([family.curve_error])[0],
    }


def columns(deck: Deck, result: InfluenceResult) -> list[Column]:
    """The harmonics; without them, the point loads; without those, the modes."""
    if result.options.harmonics:
        return _harmonic_columns(result)
    if result.options.point_loads:
        return _curve_columns(result)
    found = [(each.case, family) for each in result.cases for family in each.families]
    errors = percent_errors(error for _, family in found for error in family.errors)
    return [
        *modal.modal_table([ModalCase(case, family.modes) for case, family in found]),
        Column("root", [family.root for _, family in found for _ in family.modes]),
        Column("error_percent", errors, decimals=4),
    ]


def _harmonic_columns(result: InfluenceResult) -> list[Column]:
    blocks = [(found.case, harmonic) for found in result.cases for harmonic in found.harmonics]
    size, named = len(result.radius), [_by_station(harmonic.response) for _, harmonic in blocks]
    table = [
        Column("rpm", np.repeat([case.rpm for case, _ in blocks], size)),
        Column("pitch", np.repeat([case.pitch for case, _ in blocks], size)),
        Column("n", np.repeat([harmonic.conditions.n for _, harmonic in blocks], size)),
        Column("radius", np.tile(result.radius, len(blocks))),
    ]
    for name in named[0]:
        values = np.concatenate([block[name] for block in named])
        scale = float(np.abs(values).max())
        table.append(Column(f"{name}_cos", values.real, scale=scale))
        table.append(Column(f"{name}_sin", -values.imag, scale=scale))
    return table


def _curve_columns(result: InfluenceResult) -> list[Column]:
    blocks = [(c.case, f.root, f.curves) for c in result.cases for f in c.families if f.curves]
    loads, radius = result.point_load_radius, result.radius
    size = len(loads) * len(radius)
    return [
        Column("rpm", np.repeat([case.rpm for case, _, _ in blocks], size)),
        Column("pitch", np.repeat([case.pitch for case, _, _ in blocks], size)),
        Column("root", [root for _, root, _ in blocks for _ in range(size)]),
        Column("load_radius", np.tile(np.repeat(loads, len(radius)), len(blocks))),
        Column("radius", np.tile(radius, len(loads) * len(blocks))),
        Column("moment", np.ravel([curves.moment.T for _, _, curves in blocks])),
        Column("deflection", np.ravel([curves.deflection.T for _, _, curves in blocks])),
    ]
