"""What `influence` was given, and the matrices of Tables I to X (Mayo, NACA TN 4304)."""

import math
from collections.abc import Sequence

import numpy as np

from bladecli.historic.influence.options import HarmonicInput
from bladecli.historic.influence.results import InfluenceResult
from bladecli.model import Deck
from bladecli.numerics import Array
from bladecli.output import Block, Column, pairs, plain, section, table
from bladecli.output.stations import paged, property_table, thinned

_MOST_ROWS = 50
_DENSITY = {"si": "KG/M^3", "ips": "LB SEC^2/IN^4"}


def echo(deck: Deck, result: InfluenceResult) -> list[Block]:
    lines = property_table(deck, result.blade, with_chord=bool(result.options.lift_slope))
    lines += ["", *pairs(_settings(deck, result))]
    return lines + (_harmonics(deck, result) if result.options.harmonics else [])


def _settings(deck: Deck, result: InfluenceResult) -> list[tuple[str, str]]:
    options, rotor, units = result.options, deck.rotor, deck.units
    rows = [
        ("ROOT", f"{rotor.root.upper()}, AT RADIUS {plain(result.blade.root)} {units.length}"),
        ("NUMBER OF ELEMENTS", str(options.elements or "REFINED TO CONVERGENCE")),
    ]
    if rotor.flap_spring:
        rows.append(("FLAP SPRING", f"{plain(rotor.flap_spring)} {units.moment}/RAD"))
    if rotor.root == "cantilever" and (rotor.lag_hinge or rotor.lag_spring):
        rows.append(("LAG HINGE" if rotor.lag_hinge else "LAG SPRING", "NO EFFECT ON FLAP ALONE"))
    if options.harmonics:
        rows.append(("STRUCTURAL DAMPING G", plain(options.structural_damping)))
    if options.harmonics and options.lift_slope:
        rows.append(("LIFT-CURVE SLOPE", f"{plain(options.lift_slope)} PER RAD"))
        rows.append(("AIR DENSITY", f"{plain(deck.air.density)} {_DENSITY[units.name]}"))
    return rows


def _harmonics(deck: Deck, result: InfluenceResult) -> list[Block]:
    units, options = deck.units, result.options
    given = [(h, thinned(len(h.radius), _MOST_ROWS)) for h in options.harmonics]
    values = np.concatenate([h.values[rows] for h, rows in given])
    title, unit, angle = "AIRLOADS", units.load, "RIGID FLAPPING"
    if options.from_moments:
        title, unit, angle = "MEASURED STRUCTURAL MOMENTS", units.moment, "HINGE ANGLE"
    scale = float(np.abs(values).max())
    columns = [
        Column("HARMONIC", [h.n for h, rows in given for _ in rows]),
        Column(f"RADIUS\n({units.length})", np.concatenate([h.radius[rows] for h, rows in given])),
        Column(f"COS\n({unit})", values.real, 6, scale=scale),
        Column(f"SIN\n({unit})", -values.imag, 6, scale=scale),
    ]
    if any(len(rows) < len(h.radius) for h, rows in given):
        title += " (AT SOME OF THEIR RADII)"
    return [*section(title), *table(*columns), *_angles(angle, options.harmonics)]


def _angles(name: str, harmonics: Sequence[HarmonicInput]) -> list[Block]:
    angles = np.array([harmonic.angle for harmonic in harmonics]) * 180 / math.pi
    scale = float(np.abs(angles).max())
    columns = [
        Column("HARMONIC", [harmonic.n for harmonic in harmonics]),
        Column(f"{name}\nCOS (DEG)", angles.real, scale=scale),
        Column(f"{name}\nSIN (DEG)", -angles.imag, scale=scale),
    ]
    return ["", *table(*columns)] if scale else []


def matrix_tables(deck: Deck, result: InfluenceResult) -> list[Block]:
    """From the tip inward, as Mayo has them. A clamped root has no hinge row or column."""
    tables, units = result.tables, deck.units
    if tables is None:
        return []
    first = 0 if result.cases[0].families[0].hinged else 1
    moments = [_place(s / result.blade.length) for s in tables.moment_stations[first:]]
    stations = [_place(s / result.blade.length) for s in tables.deflection_stations]
    unknowns = moments if first else ["HINGE\nANGLE", *moments[1:]]
    deflection = tables.deflection * np.where(tables.moment_stations > 0, 1e6, 1.0)
    inertia = f"{units.force} SEC^2"

    def by_moment(title: str, values: Array) -> list[Block]:
        return _matrix(title, "MOMENT", moments, stations, values[first:])

    identity = tables.identity[first:, first:].astype(int)
    lines = _matrix("MODIFIED IDENTITY MATRIX", "MOMENT", moments, unknowns, identity)
    lines += by_moment(f"CENTRIFUGAL-FORCE MATRIX [F] ({inertia})", tables.centrifugal)
    for case in {case.rpm: case for case in deck.rotor.cases if case.rpm}.values():
        title = f"CENTRIFUGAL-FORCE MATRIX OMEGA^2 [F] ({units.force}) AT {plain(case.rpm)} RPM"
        lines += by_moment(title, case.speed**2 * tables.centrifugal)
    lines += by_moment(f"VERTICAL-INERTIA MATRIX [MZV] ({inertia})", tables.inertia)
    title = f"DEFLECTION MATRIX [ZM] X 10^6 (1/{units.force})"
    title += "" if first else f", AND R - H ({units.length})"
    lines += _matrix(title, "DEFLECTION", stations, unknowns, deflection[:, first:])
    lines += by_moment(f"INTEGRATING MATRIX [R] ({units.length})", tables.arms)
    title = f"AERODYNAMIC DAMPING MATRIX [A] ({inertia}/{units.length})"
    lines += _matrix(title, "LOAD", stations, ["DIAGONAL"], tables.damping[:, None])
    title = "MATRICES. STATIONS ARE (R - H)/(TIP - H), WITH THE ROOT OR HINGE AT RADIUS H."
    return ["", title, *lines]


def _place(fraction: float) -> str:
    return plain(round(fraction, 6))


def _matrix(title: str, kind: str, rows: list[str], names: list[str], values: Array) -> list[Block]:
    columns = [Column(name, v[::-1], 7) for name, v in zip(names, values.T, strict=True)]
    return section(title) + paged(Column(f"{kind}\nSTATION", rows[::-1]), columns[::-1])
