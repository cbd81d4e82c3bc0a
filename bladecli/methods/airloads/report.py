"""The report of `airloads`: the rotor, the totals, their coefficients, and the span's loads."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from bladecli.model import Deck, Units
from bladecli.numerics import Array, distinct
from bladecli.output import Block, Column, Record, figure, pairs, picked, plain, table
from bladecli.output.blocks import Report, case_heading, flow_words, labelled, section
from bladecli.output.modal import case_data
from bladecli.output.tables import PrintedUnit, printed_units, record_columns, value_range
from bladecli.rotor.air import is_flexible
from .options import AirloadsOptions
from .solver import AirCase, AirloadsResult

_AXES = (
    "flow, thrust and flap toward the suction side; lag and torque toward the trailing edge. "
    "Power is what the shaft supplies, so it is negative where the rotor delivers it."
)
_KINDS = {  # each one's title, and the heading and decimals of each coefficient
    "turbine": (
        "AS A TURBINE: CT = T / (RHO V^2 A / 2), CP = -P / (RHO V^3 A / 2)",
        {"TIP-SPEED\nRATIO": 3, "CT": 4, "CP": 4},
    ),
    "propeller": (
        "AS A PROPELLER: J = -V / (N D), CT = T / (RHO N^2 D^4), CP = P / (RHO N^3 D^5)",
        {"J": 4, "CT": 5, "CP": 5, "EFFICIENCY": 4},
    ),
    "hover": (
        "IN HOVER: CT = T / (RHO A (OMEGA R)^2), CP = P / (RHO A (OMEGA R)^3)",
        {"CT": 6, "CP": 7, "FIGURE\nOF MERIT": 4},
    ),
}
_COEFFICIENTS = {  # their keys in JSON and CSV
    "turbine": ("tip_speed_ratio", "turbine_ct", "turbine_cp"),
    "propeller": ("advance_ratio", "propeller_ct", "propeller_cp", "efficiency"),
    "hover": ("hover_ct", "hover_cp", "figure_of_merit"),
}
_FEW_CASES = 6  # whose loads along the span are printed unasked
_ROWS = (6, 30)  # the fewest and the most in a table along the span
_MOST_SECTIONS = 1_500_000  # cases times radii, whose text takes about 600 MB to make
_DIGITS = 8  # of the loads along the span: a map of them is long, and slow to write in full


def units_of(cases: Sequence[AirCase], units: Units) -> tuple[PrintedUnit, ...]:
    return printed_units(units, max(max(abs(c.power), abs(c.root_flap_moment)) for c in cases))


def text(deck: Deck, result: AirloadsResult) -> Report:
    name = "AIRLOADS: STEADY AIR LOADS BY BLADE-ELEMENT MOMENTUM"
    lines = _rotor(deck, result) + _totals(result.cases, deck.units) + _coefficients(result.cases)
    if len(result.cases) > _FEW_CASES and not deck.options(AirloadsOptions).span:
        lines += ["", "FOR THE LOADS ALONG THE SPAN, GIVE --span OR FEWER CASES."]
    else:
        rows = _printed_rows(result)
        lines += [line for found in result.cases for line in _case(deck, result, found, rows)]
    cases = result.cases
    force, _, power = units_of(cases, deck.units)
    thrusts, powers = [c.thrust / force.size for c in cases], [c.power / power.size for c in cases]
    answer = [
        *labelled("THRUST", f"{value_range(thrusts, 4)} {force.name}"),
        *labelled("POWER", f"{value_range(powers, 4)} {power.name}"),
    ]
    return Report(name, answer, lines, axes=_AXES)


def _rotor(deck: Deck, result: AirloadsResult) -> list[Block]:
    blade, units = result.blade, deck.units
    density = figure(blade.air.density / units.mass_density(1.0))
    names = list(dict.fromkeys(polar.name for polar in blade.polars))
    many = f"{len(names)}, {names[0]} TO {names[-1]}"
    area = float(np.diff(blade.radius) @ (blade.chord[1:] + blade.chord[:-1])) / 2
    rows = [
        ("BLADES", str(deck.rotor.blades)),
        ("RADIUS", f"{plain(blade.radius[0])} TO {plain(blade.tip)} {units.length}"),
        ("HUB RADIUS", f"{plain(blade.hub_radius)} {units.length}"),
        ("SOLIDITY", figure((deck.rotor.blades or 0) * area / (np.pi * blade.tip**2), 4)),
        ("AIR DENSITY", f"{density} {'KG/M^3' if units.name == 'si' else 'LB/IN^3'}"),
        ("BLADE", "BENT AND TWISTED BY ITS LOADS" if is_flexible(deck) else "RIGID"),
        ("POLARS", ", ".join(names) if len(names) <= 3 else many),
    ]
    return [*section("THE ROTOR"), *pairs(rows)]


def _totals(cases: Sequence[AirCase], units: Units) -> list[Block]:
    force, moment, power = units_of(cases, units)
    thrust, torque, watts, flap, lag = np.array(
        [(c.thrust, c.torque, c.power, c.root_flap_moment, c.root_lag_moment) for c in cases]
    ).T
    lagging = float(np.abs(lag).max()) / moment.size
    drag = float(np.abs(torque).max()) / cases[0].tip_radius
    columns = [
        Column("CASE", range(1, len(cases) + 1)),
        Column(f"FLOW\n{units.length}/SEC", [found.flow for found in cases]),
        Column("SPEED\nRPM", [found.case.rpm for found in cases]),
        Column("PITCH\nDEG", [found.case.pitch for found in cases], decimals=3),
        Column(f"THRUST\n{force.name.upper()}", thrust / force.size, scale=drag / force.size),
        Column(f"TORQUE\n{moment.name.upper()}", torque / moment.size),
        Column(f"POWER\n{power.name.upper()}", watts / power.size),
        Column("POWER IS", [("", "ABSORBED", "DELIVERED")[int(np.sign(w))] for w in watts]),
        Column(f"ROOT FLAP\n{moment.name.upper()}", flap / moment.size, scale=lagging),
    ]
    return [*section("THE WHOLE ROTOR, AND THE MOMENT ON ONE BLADE"), *table(*columns)]


def _coefficients(cases: Sequence[AirCase]) -> list[Block]:
    """A table for each kind of rotor that the flows make of it, with the state of the span."""
    lines: list[Block] = []
    for kind, (title, decimals) in _KINDS.items():
        own = {n: found for n, found in enumerate(cases, 1) if getattr(found, kind)}
        values = zip(*(getattr(found, kind) for found in own.values()), strict=True)
        named = zip(decimals.items(), values, strict=False)
        columns = [
            Column("CASE", list(own)),
            *(Column(name, column, decimals=places) for (name, places), column in named),
            Column("% OF SPAN\nBEYOND DATA", [round(100 * c.beyond_data) for c in own.values()]),
            Column("% OF SPAN IN\nDEEP STALL", [round(100 * c.stalled) for c in own.values()]),
        ]
        lines += [*section(title), *table(*columns)] if own else []
    return lines


def _printed_rows(result: AirloadsResult) -> Array:
    """The stations; or, if they are too few or too many, radii that are evenly spread."""
    radius, wanted = result.radius, result.blade.radius
    if not _ROWS[0] <= len(wanted) <= _ROWS[1]:
        wanted = np.linspace(radius[0], radius[-1], 21)
    return distinct(np.abs(radius - wanted[:, None]).argmin(axis=1))


def _case(deck: Deck, result: AirloadsResult, found: AirCase, rows: Array) -> list[Block]:
    blade, units, radius = result.blade, deck.units, result.radius[rows]
    twist = deck.rotor.sense * np.interp(radius, blade.radius, blade.twist)
    loaded = (found.flap_load[rows] != 0) | (found.lag_load[rows] != 0)
    largest = float(np.abs(found.lag_load).max())
    columns = [
        Column(f"RADIUS\n{units.length}", radius),
        Column(f"CHORD\n{units.length}", np.interp(radius, blade.radius, blade.chord), digits=4),
        Column("TWIST\nDEG", twist, decimals=2),
        Column("ATTACK\nDEG", _where(loaded, found.angle_of_attack[rows]), decimals=2),
        Column(f"FLAP LOAD\n{units.load}", found.flap_load[rows], scale=largest),
        Column(f"LAG LOAD\n{units.load}", found.lag_load[rows]),
    ]
    if found.pitching_moment.any():
        columns += [Column(f"NOSE-UP\n{units.moment}/{units.length}", found.pitching_moment[rows])]
    if found.induction.any():
        columns += [Column("AXIAL\nINDUCTION", _where(loaded, found.induction[rows]), decimals=3)]
    if found.flap.any():
        columns += [Column(f"FLAP\n{units.length}", found.flap[rows], 4)]
    if np.abs(found.torsion).max() > 1e-5:
        columns += [Column("TORSION\nDEG", np.degrees(found.torsion[rows]), decimals=2)]
    heading = case_heading(found.case, flow_words(found.flow, units))
    return [*heading, *_summary(found, units), "", *table(*columns)]


def _where(holds: Array, values: Array) -> list[float | None]:
    return [value if kept else None for kept, value in zip(holds, values.tolist(), strict=True)]


def _summary(found: AirCase, units: Units) -> list[Block]:
    _, moment, unit = units_of([found], units)
    power = "The rotor is at rest, and takes no power."
    if found.case.rpm:
        verb = "delivers" if found.power < 0 else "absorbs"
        power = f"The rotor {verb} {figure(abs(found.power) / unit.size)} {unit.name}."
    flap, lag = found.root_flap_moment / moment.size, found.root_lag_moment / moment.size
    roots = f"{figure(flap, scale=abs(lag))} {moment.name} in flap and {figure(lag)} in lag"
    span = f"{100 * found.beyond_data:.0f} % of the span lies beyond the polars' data"
    return [
        *labelled("POWER", power),
        *labelled("ROOT", f"One blade's air loads give {roots}."),
        *labelled("SPAN", f"{span}. The tip's Mach number is {found.tip_mach:.2f}."),
    ]


def data(deck: Deck, result: AirloadsResult) -> Record:
    blade = result.blade
    _check_size(deck, result)
    radius = result.radius.tolist()
    spans = {name: _rounded(values).tolist() for name, values in _spans(result).items()}
    return {
        "blades": deck.rotor.blades,
        **picked(blade, "hub_radius", tip_radius="tip", density="air.density"),
        "radius": radius,
        "chord": np.interp(radius, blade.radius, blade.chord),
        "twist": deck.rotor.sense * np.interp(radius, blade.radius, blade.twist),
        "cases": [
            _totals_data(found) | {"radius": radius} | {k: rows[i] for k, rows in spans.items()}
            for i, found in enumerate(result.cases)
        ],
        "refused": [case_data(each.case) | picked(each, "flow reason") for each in result.refused],
    }


def columns(deck: Deck, result: AirloadsResult) -> list[Column]:
    """A row for each case; or, with `span`, for each radius of each case."""
    rows = [_totals_data(found) for found in result.cases]
    if not deck.options(AirloadsOptions).span:
        return record_columns(rows, " ".join(rows[0]))
    _check_size(deck, result)
    count = len(result.radius)
    named = {k: np.repeat([row[k] for row in rows], count) for k in ("flow", "rpm", "pitch")}
    named |= {"radius": np.tile(result.radius, len(rows))} | _spans(result)
    return [Column(name, values.ravel().tolist()) for name, values in named.items()]


def _check_size(deck: Deck, result: AirloadsResult) -> None:
    most = _MOST_SECTIONS // len(result.radius)
    if len(result.cases) > most:
        raise deck.place("aero.flow").error(
            f"the loads along the span of {len(result.cases)} cases are too many to write; the "
            f"limit is {most}. Run fewer at a time, or take the totals alone with --format csv."
        )


def _totals_data(found: AirCase) -> Record:
    record = {"flow": found.flow} | case_data(found.case)
    record |= picked(found, "thrust torque power root_flap_moment root_lag_moment")
    for kind, keys in _COEFFICIENTS.items():
        record |= dict(zip_longest(keys, getattr(found, kind) or ()))
    return record | picked(found, "tip_mach beyond_data stalled")


def _spans(result: AirloadsResult) -> dict[str, Array]:
    """Each by (case, radius)."""
    names = "flap_load lag_load pitching_moment angle_of_attack induction flap torsion"
    return {n: np.array([getattr(found, n) for found in result.cases]) for n in names.split()}


def _rounded(values: Array) -> Array:
    """To `_DIGITS` of each case's largest."""
    largest = np.maximum(np.abs(values).max(axis=1, keepdims=True), 1e-12)
    scale = 10.0 ** np.maximum(_DIGITS - np.ceil(np.log10(largest)), 0)
    return np.asarray(np.rint(values * scale) / scale + 0.0)
