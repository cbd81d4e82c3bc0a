"""`rotor.schedule`: rows of speed, pitch and flow, and what later keys do to them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.aero.block import FLOW as FLOW
from bladecli.formats.rotor import SPEED
from bladecli.formats.syntax.compose import COMMAND_LINE
from bladecli.formats.syntax.entry import ANGLE, Entry, spread
from bladecli.formats.syntax.table import InputColumn, Row, Table
from bladecli.model import limits
from bladecli.model.rotor import OperatingPoint, Rotor
from bladecli.model.units import Units

_RANGES = {"rpm": SPEED, "pitch": ANGLE, "flow": FLOW}
_DIMENSIONS = {"rpm": (0, 0, 0, 0), "pitch": (0, 0, 0, 1), "flow": (0, 1, -1, 0)}
_RPM = r"\s*(rpm|(1|r|rev)\s*/\s*min|min\^?-1)\s*"
_WITHOUT = "To run without the schedule, give --rpm and --pitch."


def scheduled(top: Entry, rotor: Rotor, units: Units) -> tuple[Rotor, tuple[str, ...]]:
    """The rotor on its schedule, unless a later `rpm` or `pitch` replaces it; and any warning."""
    block, entry = top["rotor"], top["rotor"]["schedule"]
    points = _points(entry, rotor, units)
    keys = [key for key in ("rpm", "pitch") if block[key]]
    for key in keys:
        if block[key].node.layer == entry.node.layer:
            message = f"`schedule` is given too. Put {key} in its rows, and remove this."
            raise block[key].error(message)
    later = [key for key in keys if block[key].node.layer > entry.node.layer]
    if later:
        return _replaced(block, later, rotor, points)
    if points[0].flow is not None and _picks_rows(top):
        points = _at_flows(top["aero"]["flow"], rotor, points)
    return rotor.following(points), ()


def _replaced(
    block: Entry, later: list[str], rotor: Rotor, points: tuple[OperatingPoint, ...]
) -> tuple[Rotor, tuple[str, ...]]:
    first, message = points[0].case, "this replaces the schedule."
    if "pitch" not in later:
        rotor = replace(rotor, pitch=(first.pitch,))
        message += f" The pitch is that of its first row, {first.pitch:g}."
    if "rpm" not in later:
        rotor = replace(rotor, rpm=(first.rpm,))
        message += f" The speed is that of its first row, {first.rpm:g} rpm."
    return rotor, (block[later[0]].place.say(message),) if len(later) == 1 else ()


def _picks_rows(top: Entry) -> bool:
    """Whether `aero.flow` came after a schedule that has flows of its own."""
    flow, schedule = top["aero"]["flow"], top["rotor"]["schedule"]
    if not flow or flow.node.file == COMMAND_LINE:
        return bool(flow)
    if flow.node.file == schedule.node.file:
        raise flow.error("`rotor.schedule` gives the flow too. Keep one of the two.")
    return schedule.node.file not in (top.node.file, COMMAND_LINE)


def _at_flows(
    entry: Entry, rotor: Rotor, points: tuple[OperatingPoint, ...]
) -> tuple[OperatingPoint, ...]:
    """The rows with these flows; for a flow between two rows, a row interpolated between them."""
    table = np.array([(point.flow, point.case.rpm, point.case.pitch) for point in points])
    flows, rpm, pitch = (table if table[0, 0] <= table[-1, 0] else table[::-1]).T
    rows: dict[float | None, list[OperatingPoint]] = {}
    for point in points:
        rows.setdefault(point.flow, []).append(point)
    wanted = entry.numbers(FLOW).tolist()
    for flow in (flow for flow in wanted if flow not in rows):
        if not flows.min() < flow < flows.max():
            span = f"the schedule's flows run from {flows.min():g} to {flows.max():g}"
            raise entry.error(f"found {flow:g}, but {span}. {_WITHOUT}")
        if (np.diff(flows) <= 0).any():
            message = f"no row of the schedule has {flow:g}, and its flows are not in order."
            raise entry.error(f"{message} {_WITHOUT}")
        case = rotor.case(*(float(f"{np.interp(flow, flows, x):.12g}") for x in (rpm, pitch)))
        rows[flow] = [OperatingPoint(case, flow)]
    if sum(len(rows[flow]) for flow in wanted) > limits.CASES:
        raise entry.error(f"these exceed the limit of {limits.CASES} cases. Use fewer.")
    return tuple(point for flow in wanted for point in rows[flow])


def _points(entry: Entry, rotor: Rotor, units: Units) -> tuple[OperatingPoint, ...]:
    columns = _columns(entry, units)
    for name in ("rpm", "pitch"):
        if name not in columns:
            message = f"the schedule has no {name}. Give rpm, pitch and, if wanted, flow."
            raise InputError(message, entry.place)
    count = max(len(column.values) for column in columns.values())
    values = {
        name: (spread(column, count, _RANGES[name], "rows") + 0.0).tolist()
        for name, column in columns.items()
    }
    rows = zip(values["rpm"], values["pitch"], values.get("flow", [None] * count), strict=True)
    return tuple(OperatingPoint(rotor.case(rpm, pitch), flow) for rpm, pitch, flow in rows)


def _columns(entry: Entry, units: Units) -> dict[str, InputColumn]:
    """From a table, from a list for each column, or from a list of rows with keys."""
    if entry.is_mapping:
        entry.allow(*_RANGES)
        return {name: entry[name].column() for name in _RANGES if entry[name]}
    rows = entry.items()
    if not any(row.is_mapping for row in rows):
        return _without_rpm_unit(entry.table()).columns(_RANGES, units, _DIMENSIONS)
    names = [name for name in _RANGES if any(row.allow(*_RANGES)[name] for row in rows)]
    lines = [row.node.line for row in rows]
    return {
        name: InputColumn(np.array([row[name].number() for row in rows]), entry.place, lines)
        for name in names
    }


def _without_rpm_unit(table: Table) -> Table:
    """`rpm` is no unit of the deck's systems, so it is taken out of the headings."""
    count = len(table.rows) - len(table.body())
    head: list[Row] = []
    for row in table.rows[:count]:
        cells = [re.sub(rf"(?i)(?<=\w)\s*[(\[]{_RPM}[)\]]", "", cell) for cell in row.cells]
        if not re.search("(?i)pitch|flow", " ".join(cells)):
            cells = [re.sub(rf"(?i)^[(\[]?{_RPM}[)\]]?$", "-", cell) for cell in cells]
        head.append(Row(row.line, cells))
    return table._replace(rows=head + table.rows[count:])
