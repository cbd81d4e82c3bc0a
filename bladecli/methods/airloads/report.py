"""The report of `airloads`: the rotor, the totals, their coefficients, and the span's loads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.airloads.options import AirloadsOptions
from bladecli.methods.airloads.solver import AirCase, AirloadsResult
from bladecli.model import Deck, Units
from bladecli.numerics import Array, distinct
from bladecli.output import (
    Block,
    Column,
    Record,
    Report,
    case_heading,
    figure,
    labelled,
    pairs,
    plain,
    section,
    table,
)
from bladecli.output.tables import value_range

_AXES = (
    "flow, thrust and flap toward the suction side; lag and torque toward the trailing edge. "
    "Power is what the shaft supplies, so it is negative where the rotor delivers it."
)
_FEW_CASES = 6  # whose loads along the span are printed unasked
_ROWS = (6, 30)  # the fewest and the most in a table along the span
_MOST_SECTIONS = 1_500_000  # cases times radii, whose text takes about 600 MB to make
_DIGITS = 8  # of the loads along the span: a map of them is long, and slow to write in full


class PrintedUnit(NamedTuple):
    name: str
    size: float  # in the deck's consistent units


def printed_units(cases: Sequence[AirCase], units: Units) -> tuple[PrintedUnit, ...]:
    """Those of force, moment and power. A horsepower is 6600 in lb/s."""
    if units.name == "ips":
        return PrintedUnit("lb", 1.0), PrintedUnit("lb in", 1.0), PrintedUnit("hp", 6600.0)
    largest = max(max(abs(found.power), abs(found.root_flap_moment)) for found in cases)
    prefix, size = ("k", 1e3) if largest >= 1e5 else ("", 1.0)
    return tuple(PrintedUnit(prefix + name, size) for name in ("N", "N m", "W"))


def text(deck: Deck, result: AirloadsResult) -> Report:
    name = "AIRLOADS: STEADY AIR LOADS BY BLADE-ELEMENT MOMENTUM"
    lines = _rotor(deck, result) + _totals(result.cases, deck.units) + _coefficients(result.cases)
    if len(result.cases) > _FEW_CASES and not deck.options(AirloadsOptions).span:
        lines += ["", "FOR THE LOADS ALONG THE SPAN, GIVE --span OR FEWER CASES."]
    else:
        rows = _printed_rows(result)
        lines += [line for found in result.cases for line in _case(deck, result, found, rows)]
    return Report(name, _answer(result.cases, deck.units), lines, axes=_AXES)


def _answer(cases: Sequence[AirCase], units: Units) -> list[Block]:
    force, _, power = printed_units(cases, units)
    thrusts, powers = [c.thrust / force.size for c in cases], [c.power / power.size for c in cases]
    return [
        *labelled("THRUST", f"{value_range(thrusts, 4)} {force.name}"),
        *labelled("POWER", f"{value_range(powers, 4)} {power.name}"),
    ]


def _rotor(deck: Deck, result: AirloadsResult) -> list[Block]:
    blade, units = result.blade, deck.units
    density = figure(blade.air.density / units.mass_density(1.0))
    names = list(dict.fromkeys(polar.name for polar in blade.polars))
    area = float(np.diff(blade.radius) @ (blade.chord[1:] + blade.chord[:-1])) / 2
    rows = [
        ("BLADES", str(deck.rotor.blades)),
        ("RADIUS", f"{plain(blade.radius[0])} TO {plain(blade.tip)} {units.length}"),
        ("HUB RADIUS", f"{plain(blade.hub_radius)} {units.length}"),
        ("SOLIDITY", figure((deck.rotor.blades or 0) * area / (np.pi * blade.tip**2), 4)),
        ("AIR DENSITY", f"{density} {'KG/M^3' if units.name == 'si' else 'LB/IN^3'}"),
        (
            "POLARS",
            ", ".join(names) if len(names) <= 3 else f"{len(names)}, {names[0]} TO {names[-1]}",
        ),
    ]
    return [*section("THE ROTOR"), *pairs(rows)]


def _direction(power: float) -> str:
    if power == 0:
        return ""
    return "ABSORBED" if power > 0 else "DELIVERED"


def _totals(cases: Sequence[AirCase], units: Units) -> list[Block]:
    force, moment, power = printed_units(cases, units)
    thrust, torque, watts, flap, lag = np.array(
        [(c.thrust, c.torque, c.power, c.root_flap_moment, c.root_lag_moment) for c in cases]
    ).T
    drag = float(np.abs(torque).max()) / cases[0].tip_radius
    columns = [
        Column("CASE", range(1, len(cases) + 1)),
        Column(f"FLOW\n{units.length}/SEC", [found.flow for found in cases]),
        Column("SPEED\nRPM", [found.case.rpm for found in cases]),
        Column("PITCH\nDEG", [found.case.pitch for found in cases], decimals=3),
        Column(f"THRUST\n{force.name.upper()}", thrust / force.size, scale=drag / force.size),
        Column(f"TORQUE\n{moment.name.upper()}", torque / moment.size),
        Column(f"POWER\n{power.name.upper()}", watts / power.size),
        Column("POWER IS", list(map(_direction, watts.tolist()))),
        Column(
            f"ROOT FLAP\n{moment.name.upper()}",
            flap / moment.size,
            scale=float(np.abs(lag).max()) / moment.size,
        ),
    ]
    return [*section("THE WHOLE ROTOR, AND THE MOMENT ON ONE BLADE"), *table(*columns)]


def _coefficients(cases: Sequence[AirCase]) -> list[Block]:
    """A table for each kind of rotor that the flows make of it, with the state of the span."""
    turbine = {n: found.turbine for n, found in enumerate(cases, 1)}
    propeller = {n: found.propeller for n, found in enumerate(cases, 1)}
    hover = {n: found.hover for n, found in enumerate(cases, 1)}
    return [
        *_kind(
            "AS A TURBINE: CT = T / (RHO V^2 A / 2), CP = -P / (RHO V^3 A / 2)",
            {"TIP-SPEED\nRATIO": 3, "CT": 4, "CP": 4},
            {n: values for n, values in turbine.items() if values},
            cases,
        ),
        *_kind(
            "AS A PROPELLER: J = -V / (N D), CT = T / (RHO N^2 D^4), CP = P / (RHO N^3 D^5)",
            {"J": 4, "CT": 5, "CP": 5, "EFFICIENCY": 4},
            {n: values for n, values in propeller.items() if values},
            cases,
        ),
        *_kind(
            "IN HOVER: CT = T / (RHO A (OMEGA R)^2), CP = P / (RHO A (OMEGA R)^3)",
            {"CT": 6, "CP": 7, "FIGURE\nOF MERIT": 4},
            {n: values for n, values in hover.items() if values},
            cases,
        ),
    ]


def _kind(
    title: str,
    decimals: dict[str, int],
    rows: dict[int, Sequence[float | None]],
    cases: Sequence[AirCase],
) -> list[Block]:
    if not rows:
        return []
    values = zip(decimals.items(), zip(*rows.values(), strict=True), strict=True)
    own = [cases[number - 1] for number in rows]
    columns = [
        Column("CASE", list(rows)),
        *(Column(name, column, decimals=places) for (name, places), column in values),
        Column("% OF SPAN\nBEYOND DATA", [round(100 * found.beyond_data) for found in own]),
        Column("% OF SPAN IN\nDEEP STALL", [round(100 * found.stalled) for found in own]),
    ]
    return [*section(title), *table(*columns)]


def _printed_rows(result: AirloadsResult) -> Array:
    """The stations; or, if they are too few or too many, radii that are evenly spread."""
    radius, wanted = result.radius, result.blade.radius
    if not _ROWS[0] <= len(wanted) <= _ROWS[1]:
        wanted = np.linspace(radius[0], radius[-1], 21)
    rows = np.abs(radius - wanted[:, None]).argmin(axis=1)
    return distinct(rows)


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
        columns.append(
            Column(f"NOSE-UP\n{units.moment}/{units.length}", found.pitching_moment[rows])
        )
    if found.induction.any():
        columns.append(
            Column("AXIAL\nINDUCTION", _where(loaded, found.induction[rows]), decimals=3)
        )
    flow = f", FLOW {plain(found.flow)} {units.length}/SEC"
    return [*case_heading(found.case, flow), *_summary(found, units), "", *table(*columns)]


def _where(holds: Array, values: Array) -> list[float | None]:
    return [value if kept else None for kept, value in zip(holds, values.tolist(), strict=True)]


def _summary(found: AirCase, units: Units) -> list[Block]:
    _, moment, unit = printed_units([found], units)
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
        "hub_radius": blade.hub_radius,
        "tip_radius": blade.tip,
        "density": blade.air.density,
        "radius": radius,
        "chord": np.interp(radius, blade.radius, blade.chord),
        "twist": deck.rotor.sense * np.interp(radius, blade.radius, blade.twist),
        "cases": [
            _totals_data(found)
            | {"radius": radius}
            | {name: rows[i] for name, rows in spans.items()}
            for i, found in enumerate(result.cases)
        ],
        "refused": [
            {"flow": flow, "rpm": case.rpm, "pitch": case.pitch, "reason": reason}
            for case, flow, reason in result.refused
        ],
    }


def columns(deck: Deck, result: AirloadsResult) -> list[Column]:
    """A row for each case; or, with `span`, for each radius of each case."""
    rows = [_totals_data(found) for found in result.cases]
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


def _totals_data(found: AirCase) -> Record:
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
