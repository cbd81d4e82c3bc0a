"""The JSON and CSV of `moments`, in the deck's units and the common axes."""

from collections.abc import Sequence

import numpy as np

from bladecli.model import Deck, Material
from bladecli.numerics import Array
from bladecli.output import Column, Record, picked
from bladecli.output.modal import case_data
from bladecli.rotor.response import CELLS, Response
from bladecli.section.failure.stress import strengths
from .result import (
    MomentsResult,
    Peaks,
    StaticCase,
    Stations,
    by_material,
    by_part,
    missing_strengths,
    unrated,
    weakest,
)

_TOTALS = "thrust power tower_clearance"
_PEAKS = Peaks._fields[2:]
_STRENGTHS: tuple[str, ...] = ("strength", "compressive_strength", "transverse_strength")
_STRENGTHS += ("transverse_compressive_strength", "shear_strength")


def data(deck: Deck, result: MomentsResult) -> Record:
    return {
        "original": deck.original,
        **picked(result, "theory weight mass rotor_inertia"),
        "sections": _sections(result.sections),
        "cases": [_case(found, deck) for found in result.cases],
    } | _strength(result.cases)


def _sections(stations: Stations) -> Record:
    record, geometry = stations._asdict(), stations.geometry
    del record["geometry"], record["couplings"]
    if stations.couplings:
        record |= stations.couplings._asdict()
        record["coupling"] = record.pop("words")
    if geometry:
        record |= {"chord": geometry.chord, "area": geometry.area}
        for name in ("tension_centre", "mass_centre", "shear_centre"):
            points = getattr(geometry, name)
            record[name] = None if points is None else {"x": points[:, 0], "y": points[:, 1]}
        for side, rows in (("upper", geometry.upper), ("lower", geometry.lower)):
            record[f"x_{side}"] = [points[:, 0] for points in rows]
            record[f"y_{side}"] = [points[:, 1] for points in rows]
    return record


def _case(found: StaticCase, deck: Deck) -> Record:
    stresses, stiffness = found.stresses, found.stiffness
    loads = _loads(found.stations)
    span = None if deck.original else found.span.evenly(CELLS)
    has_lag = stiffness[:, 1, 1].any()
    about_axis = found.stations.section_loads
    return {
        **_label(found),
        **picked(found.loading, "flow wind_yaw"),
        **picked(found, _TOTALS),
        **_motion(found.stations),
        **loads,
        **({} if about_axis is None else {"section_loads": about_axis}),
        "ei_xx": stiffness[:, 0, 0],
        "ei_yy": stiffness[:, 1, 1] if has_lag else None,
        "ei_xy": stiffness[:, 0, 1] if has_lag else None,
        "stress_upper": stresses and stresses.upper,
        "stress_lower": stresses and stresses.lower,
        "root": {name: float(values[0]) + 0.0 for name, values in loads.items()},
        "hinge_angle": dict(zip(("flap", "lag"), found.hinge_angles, strict=True)),
        "greatest_slope": found.slope,
        "span": span and _motion(span) | _loads(span),
        "paths": [_motion(path) | _loads(path) for path in found.paths],
    } | _strength([found])


def _label(found: StaticCase) -> Record:
    case, loads = found.loading.case, found.loading.loads
    gravity, yaw_rate = found.loading.gravity, found.loading.yaw_rate
    azimuth = gravity and gravity.azimuth
    return case_data(case) | {"load_case": loads.name, "azimuth": azimuth, "yaw_rate": yaw_rate}


def _motion(at: Response) -> dict[str, Array]:
    motion = {"radius": at.radius, "flap": at.deflection[:, 0], "lag": at.deflection[:, 1]}
    return motion | ({} if at.axial is None else picked(at, "axial torsion"))


def _loads(at: Response) -> dict[str, Array]:
    names = ("flap_moment", "lag_moment", "flap_shear", "lag_shear", "tension", "torque")
    loads = zip(names, (*at.moment.T, *at.shear.T, at.tension, at.torque), strict=True)
    return {name: values for name, values in loads if values is not None}


def _strength(cases: Sequence[StaticCase]) -> Record:
    weak = weakest(cases)
    return {
        "parts": [_peaks(one) | {"material": one.material.name} for one in by_part(cases)],
        "materials": [_peaks(one) for one in by_material(cases)],
        "safety_factor": weak and weak.safety_factor,
        "unrated_materials": unrated(cases),
        "missing_strengths": [{"material": m, "key": key} for m, key in missing_strengths(cases)],
    }


def _peaks(found: Peaks) -> Record:
    """Those across the fibres and in shear are there only if any was found."""
    kinds = len(_PEAKS) if any(found.each[2:]) else 2
    peaks = {k: p and p._asdict() for k, p in zip(_PEAKS[:kinds], found.each, strict=False)}
    limits = dict(zip(_STRENGTHS[:kinds], _strengths(found.material), strict=False))
    return picked(found, "name safety_factor") | peaks | limits


def _strengths(material: Material) -> tuple[float | None, ...]:
    return *strengths(material), *strengths(material, "across"), strengths(material, "shear")[0]


def columns(deck: Deck, result: MomentsResult) -> list[Column]:
    """A row for each station of each case, and for each place along its load paths."""
    each = [picked(c.loading, "flow wind_yaw") | picked(c, _TOTALS) for c in result.cases]
    blocks, given = [], [key for key in each[0] if any(own[key] is not None for own in each)]
    for found, own in zip(result.cases, each, strict=True):
        for path, at in enumerate((found.stations, *found.paths)):
            labels = _label(found) | ({"path": path or None} if found.paths else {})
            block = {name: [value] * len(at.radius) for name, value in labels.items()}
            of_case = {key: [own[key]] * len(at.radius) for key in given}
            blocks.append(block | _motion(at) | _loads(at) | _station_strength(found) | of_case)
    return [
        Column(name, [v for block in blocks for v in block[name]], each=name == "safety_factor")
        for name in blocks[0]
    ]


def _station_strength(found: StaticCase) -> Record:
    """Each station's greatest tension and compression, and its least safety factor."""
    if not (stresses := found.stresses):
        return {}
    highest = stresses.highest[:, stresses.station_columns]
    lowest = stresses.lowest[:, stresses.station_columns]
    limits = np.array([[s or np.inf for s in _strengths(p.material)] for p in stresses.parts])
    usage = np.maximum(highest / limits[:, :1], -lowest / limits[:, 1:2]).max(axis=0)
    if stresses.ply_peaks is not None:
        others = stresses.ply_peaks[..., stresses.station_columns] / limits[:, 2:, None]
        usage = np.maximum(usage, others.max(axis=(0, 1)))
    return {
        "stress_tension": highest.max(axis=0),
        "stress_compression": lowest.min(axis=0),
        "safety_factor": [float(f"{1 / used:.7g}") if used else None for used in usage.tolist()],
    }
