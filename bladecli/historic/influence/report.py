"""The report of `influence`: the input, Mayo's Tables I to X, the modes and the harmonics."""

import math

import numpy as np

from bladecli.model import Case, Deck, ModalCase
from bladecli.numerics import Array, first_greatest
from bladecli.output import Block, Report, case_heading, labelled, modal, section
from bladecli.output.modal import error_column, percent_errors
from bladecli.output.stations import paged, property_table, thinned
from bladecli.output.tables import Column, Record, figure, fixed, pairs, picked, plain, table
from .elements import Tables
from .problem import TERMS, Curves, FlapResponse
from .solver import Envelope, Family, HarmonicResult, InfluenceCase, InfluenceResult

_MOST_ECHOED = 50
_DENSITY = {"si": "KG/M^3", "ips": "LB SEC^2/IN^4"}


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
    given = [(h, thinned(len(h.radius), _MOST_ECHOED)) for h in options.harmonics]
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
    lines = section(title) + table(*columns)
    angles = np.array([h.angle for h in options.harmonics]) * 180 / math.pi
    if angles.any():
        orders = Column("HARMONIC", [h.n for h in options.harmonics])
        lines += ["", *table(orders, *_parts(angle, "DEG", angles, n=1))]
    return lines


def _matrix_tables(deck: Deck, result: InfluenceResult, tables: Tables) -> list[Block]:
    """From the tip inward, as Mayo has them. A clamped root has no hinge row or column."""
    units = deck.units
    first = 0 if result.cases[0].families[0].hinged else 1
    moments = [plain(round(s / result.blade.length, 6)) for s in tables.moment_stations[first:]]
    stations = [plain(round(s / result.blade.length, 6)) for s in tables.deflection_stations]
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


def _matrix(title: str, kind: str, rows: list[str], names: list[str], values: Array) -> list[Block]:
    columns = [Column(name, v[::-1], 7) for name, v in zip(names, values.T, strict=True)]
    return section(title) + paged(Column(f"{kind}\nSTATION", rows[::-1]), columns[::-1])


_AXES = (
    "loads and deflections are positive toward the suction side, and a positive moment puts that "
    "side in compression. Harmonic n is C cos(n psi) + S sin(n psi) at azimuth psi."
)
_MOST_ROWS = 26


def text(deck: Deck, result: InfluenceResult) -> Report:
    name = "INFLUENCE: SPANWISE MOMENTS AND DEFLECTIONS BY THE MATRIX METHOD"
    notes = [modal.SCALING]
    if len(result.radius) > _MOST_ROWS and (result.options.harmonics or result.options.point_loads):
        notes.append(f"Tables show some of {len(result.radius)} stations; JSON and CSV have all.")
    stiff = result.options.deflections is None
    lines = property_table(deck, result.blade, bool(result.options.lift_slope), stiff)
    lines += ["", *pairs(_settings(deck, result))]
    lines += _harmonics(deck, result) if result.options.harmonics else []
    lines += _matrix_tables(deck, result, result.tables) if result.tables else []
    for found in result.cases:
        lines += _case(deck, result, found)
    answer = modal.frequency_summary(result.cases)
    if peaks := [np.abs(found.envelope.peak).max() for found in result.cases if found.envelope]:
        greatest = f"{figure(max(peaks), 4)} {deck.units.moment}"
        answer = [*labelled("GREATEST MOMENT IN A REVOLUTION", greatest), *answer]
    return Report(name, answer, lines, tuple(notes), _AXES)


def _case(deck: Deck, result: InfluenceResult, found: InfluenceCase) -> list[Block]:
    lines = case_heading(found.case, f", {found.elements} ELEMENTS")
    for family in found.families:
        lines += _modes(deck, result, found.case, family)
    for harmonic in found.harmonics:
        lines += _harmonic(deck, result, harmonic)
    if found.envelope and any(harmonic.conditions.n for harmonic in found.harmonics):
        lines += _envelope(deck, result, found.envelope)
    for family in found.families:
        if family.curves:
            lines += _curves(deck, result, family, family.curves)
    return lines


def _modes(deck: Deck, result: InfluenceResult, case: Case, family: Family) -> list[Block]:
    errors = error_column(family.errors, refined=not result.options.elements)
    lines = section(f"NATURAL FREQUENCIES OF THE {family.root.upper()} BLADE")
    lines += table(*modal.frequency_columns(case, family.modes), errors)
    if result.options.harmonics:
        return lines
    return lines + section("NATURAL MODES") + modal.shape_tables(family.modes, ["flap"], deck.units)


def _rows(deck: Deck, result: InfluenceResult, *sizes: Array) -> tuple[Array, Column]:
    """The stations to print, which include the largest of each of `sizes`; and their radii."""
    rows = thinned(len(result.radius), _MOST_ROWS, map(first_greatest, sizes))
    return rows, Column(f"RADIUS\n({deck.units.length})", result.radius[rows])


def _parts(name: str, unit: str, values: Array, n: int) -> list[Column]:
    """The cosine and sine parts of complex amplitudes. A steady one has only the first."""
    scale = float(np.abs(values).max())
    if n == 0:
        return [Column(f"{name}\n({unit})", values.real, scale=scale)]
    parts = (("COS", values.real), ("SIN", -values.imag))
    return [Column(f"{name}\n{part} ({unit})", v, scale=scale) for part, v in parts]


def _error(result: InfluenceResult, error: float | None) -> str:
    if error is None:
        return "THE ERROR IS NOT ESTIMATED"
    name = "ESTIMATED ERROR" if result.options.elements else "LAST CHANGE"
    return f"{name} {fixed(100 * error, 3)} % OF THE LARGEST MOMENT"


def _harmonic(deck: Deck, result: InfluenceResult, harmonic: HarmonicResult) -> list[Block]:
    units, at, response = deck.units, harmonic.conditions, harmonic.response
    n = at.n
    found = response.terms[0] if result.options.from_moments else response.moment
    rows, radius = _rows(deck, result, np.abs(found))
    columns = [radius, *_parts("MOMENT", units.moment, response.moment[rows], n)]
    if result.options.from_moments:
        columns += _parts("AERO MOMENT", units.moment, found[rows], n)
    elif n:
        columns.append(Column(f"MOMENT\nSIZE ({units.moment})", np.abs(response.moment[rows])))
    columns += _parts("DEFLECTION", units.length, response.deflection[rows], n)
    title = f"HARMONIC {n}: STRUCTURAL MOMENTS AND DEFLECTIONS OF THE {at.root.upper()} BLADE"
    lines = [*section(title), *table(*columns), "", *_hinge(deck, harmonic)]
    lines += [_error(result, harmonic.error)]
    lines += _term_tables(deck, harmonic, rows, radius)
    if at.air:
        columns = [radius, *_parts("LOAD", units.load, response.damping_load[rows], n)]
        columns += _parts("MOMENT", units.moment, response.damping_moment[rows], n)
        lines += section(f"HARMONIC {n}: AERODYNAMIC DAMPING LOADS") + table(*columns)
    return lines


def _hinge(deck: Deck, harmonic: HarmonicResult) -> list[Block]:
    at, response, unit = harmonic.conditions, harmonic.response, deck.units.moment

    def parts(value: complex, scale: float) -> str:
        cos, sin = (figure(part, 5, max(scale, abs(value))) for part in (value.real, -value.imag))
        return f"COS {cos}, SIN {sin}" if at.n else cos

    if at.undetermined:
        moment = parts(response.moment[0], float(np.abs(response.moment).max()))
        return [f"HINGE ANGLE UNDETERMINED; THE LOAD'S HINGE MOMENT ({unit}): {moment}"]
    angle = complex(response.hinge_angle) * 180 / math.pi
    return [f"HINGE ANGLE (DEG): {parts(angle, 1e-3)}"] if at.hinged else []


def _term_tables(deck: Deck, harmonic: HarmonicResult, rows: Array, radius: Column) -> list[Block]:
    """The terms of equation 7 that are present, which sum to the structural moment."""
    n, response = harmonic.conditions.n, harmonic.response
    named = [(name, v) for name, v in zip(TERMS, response.terms, strict=True) if v.any()]
    named.append(("sum", response.moment))
    scale, lines = float(np.abs(response.terms).max()), []
    for part, turn in ((", COSINE PART", 1), (", SINE PART", 1j)) if n else (("", 1),):
        columns = [
            Column(name.upper().replace("_", "\n"), (turn * values[rows]).real, 6, scale=scale)
            for name, values in named
        ]
        lines += section(f"HARMONIC {n}{part}: EACH TERM'S MOMENT ({deck.units.moment})")
        lines += table(radius, *columns)
    return lines


def _envelope(deck: Deck, result: InfluenceResult, summed: Envelope) -> list[Block]:
    unit, scale = deck.units.moment, float(np.abs(summed.peak).max())
    rows, radius = _rows(deck, result, np.abs(summed.peak), summed.alternating)
    moments = picked(summed, "mean alternating maximum minimum peak").items()
    columns = [Column(f"{name.upper()}\n({unit})", v[rows], scale=scale) for name, v in moments]
    azimuth = [
        round(summed.peak_azimuth[i], 1) % 360 if summed.alternating[i] else None for i in rows
    ]
    return [
        *section("STRUCTURAL MOMENT ROUND THE AZIMUTH, ALL HARMONICS SUMMED"),
        *table(radius, *columns, Column("AZIMUTH OF\nPEAK (DEG)", azimuth, decimals=1)),
    ]


def _curves(deck: Deck, result: InfluenceResult, family: Family, curves: Curves) -> list[Block]:
    units, load_radius = deck.units, result.point_load_radius
    rows, radius = _rows(deck, result, np.abs(curves.moment).max(axis=1))
    load = f"{plain(result.options.point_loads)} {units.force}"
    cause = f"OF THE {family.root.upper()} BLADE DUE TO A STEADY LOAD OF {load} AT EACH RADIUS"

    def block(values: Array) -> list[Block]:
        scale = float(np.abs(values).max())
        names = (f"LOAD AT\n{figure(r, 5, result.blade.tip)}" for r in load_radius)
        pairs = zip(names, values[rows].T, strict=True)
        return paged(radius, [Column(name, column, 6, scale=scale) for name, column in pairs])

    lines = [*section(f"STRUCTURAL MOMENT ({units.moment}) {cause}"), *block(curves.moment)]
    lines += ["", _error(result, family.curve_error)]
    lines += [*section(f"DEFLECTION ({units.length}) {cause}"), *block(curves.deflection)]
    by_load = [
        Column(f"LOAD AT\n({units.length})", load_radius),
        Column(f"DEFLECTION\nTHERE ({units.length})", curves.under_load, 6),
        Column("HINGE ANGLE\n(DEG)", np.degrees(curves.hinge_angle)),
    ]
    return [*lines, "", *table(*by_load if family.hinged else by_load[:-1])]


def data(deck: Deck, result: InfluenceResult) -> Record:
    top = {"mass": deck.blade.mass_moment(), "root": deck.rotor.root}
    cases = {"cases": [_case_data(result, found) for found in result.cases]}
    return top | cases | ({"matrices": result.tables._asdict()} if result.tables else {})


def _case_data(result: InfluenceResult, found: InfluenceCase) -> Record:
    entry = modal.case_data(found.case) | {"elements": found.elements}
    for key, family in zip(("modes", "cantilever_modes"), found.families, strict=False):
        entry[key] = modal.modal_data(found.case, family.modes, family.errors)["modes"]
    entry["harmonics"] = [_harmonic_data(result, harmonic) for harmonic in found.harmonics]
    if found.envelope:
        entry["azimuth"] = {"radius": result.radius} | found.envelope._asdict()
    if result.options.point_loads:
        curves = [(family, family.curves) for family in found.families if family.curves]
        entry["point_loads"] = [_curves_data(result, *each) for each in curves]
    return entry


def _by_station(response: FlapResponse) -> dict[str, Array]:
    """The complex amplitudes, by the names that their two parts have in JSON and CSV."""
    terms = {f"{name}_moment": values for name, values in zip(TERMS, response.terms, strict=True)}
    damping = {"damping_load": response.damping_load, "damping_moment": response.damping_moment}
    return {"moment": response.moment, "deflection": response.deflection} | terms | damping


def _harmonic_data(result: InfluenceResult, harmonic: HarmonicResult) -> Record:
    at, response = harmonic.conditions, harmonic.response
    entry: Record = {"n": at.n, "root": at.root, "radius": result.radius}
    for name, values in _by_station(response).items():
        entry |= {f"{name}_cos": values.real, f"{name}_sin": -values.imag}
    angle = complex(response.hinge_angle) * 180 / math.pi
    return entry | {
        "hinge_angle_cos": None if at.undetermined else angle.real + 0.0,
        "hinge_angle_sin": None if at.undetermined else 0.0 - angle.imag,
        "error_percent": percent_errors([harmonic.error])[0],
    }


def _curves_data(result: InfluenceResult, family: Family, curves: Curves) -> Record:
    return {
        "root": family.root,
        **picked(result, "radius", load="options.point_loads", load_radius="point_load_radius"),
        **picked(curves, moment="moment.T", deflection="deflection.T"),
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
