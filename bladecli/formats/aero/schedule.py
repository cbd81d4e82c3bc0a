"""`rotor.schedule`: rows of speed, pitch and flow, and what later keys do to them."""

import re
from dataclasses import replace

import numpy as np

from bladecli.formats.rotor import FLOW as FLOW
from bladecli.formats.rotor import SPEED
from bladecli.formats.syntax import ANGLE, Entry, InputColumn, spread
from bladecli.formats.syntax.compose import COMMAND_LINE
from bladecli.formats.syntax.table import heading_name
from bladecli.messages import quoted
from bladecli.model import Case, OperatingPoint, Rotor, Units, limits

_RANGES = {"rpm": SPEED, "pitch": ANGLE, "flow": FLOW}
# The headings that HAWC2, WISDEM, CCBlade and OpenFAST give the three columns, without spaces.
_HEADINGS = {
    "flow": r"flow|(mean|hubheight)?wind(speed|vel(ocity)?|1velx)?|wsp?|[uv](0|inf|hub)?|velocity",
    "rpm": r"rpm|(rot(or|ational|orrotational)?|shaft)(speed|rpm)",
    "pitch": r"(blade|bld|collective)?pitch(angle|1)?|collective",
}
_SPEED_OF_ROTATION = re.compile(r"(?i)(speed|omega)[\s_]*[(\[](rpm|rad/s|1/min)")
_LIKE_THE_FLOW = re.compile(r"(?i)^f[a-z]{2,4}$|wind|flow|vel|m/s|mph|knot|ft/s|in/s")
_WITHOUT = "To run without the schedule, give --rpm and --pitch."


def scheduled(top: Entry, rotor: Rotor, units: Units) -> tuple[Rotor, tuple[str, ...]]:
    """The rotor on its schedule, unless a later `rpm` or `pitch` replaces it; and notes."""
    block, entry = top["rotor"], top["rotor"]["schedule"]
    columns, notes = _columns(block, rotor, units)
    points = _points(entry, rotor, columns)
    keys = [key for key in ("rpm", "pitch") if block[key]]
    for key in keys:
        if block[key].node.layer == entry.node.layer:
            message = f"`schedule` is given too. Put {key} in its rows, and remove this."
            raise block[key].error(message)
    later = [key for key in keys if block[key].node.layer > entry.node.layer]
    if later:
        return _replaced(block, later, rotor, points[0].case), ()
    if points[0].flow is not None and _picks_rows(top):
        points = _at_flows(top["aero"]["flow"], rotor, points)
    _warn_of_radians(columns["pitch"])
    return rotor.following(points), notes


def _replaced(block: Entry, later: list[str], rotor: Rotor, first: Case) -> Rotor:
    """Of the speed and the pitch, one that no later key gives is that of the first row."""
    said = "this replaces the schedule. The {} is that of its first row, {:g}{}."
    if "pitch" not in later:
        block["rpm"].warn(said.format("pitch", first.pitch, ""))
        return replace(rotor, pitch=(first.pitch,))
    if "rpm" not in later:
        block["pitch"].warn(said.format("speed", first.rpm, " rpm"))
        return replace(rotor, rpm=(first.rpm,))
    return rotor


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


def _points(
    entry: Entry, rotor: Rotor, columns: dict[str, InputColumn]
) -> tuple[OperatingPoint, ...]:
    for name in ("rpm", "pitch"):
        if name not in columns:
            raise entry.error(f"the schedule has no {name}. Give rpm, pitch and, if wanted, flow.")
    count = max(len(column.values) for column in columns.values())
    values = {
        name: (spread(column, count, _RANGES[name], "rows") + 0.0).tolist()
        for name, column in columns.items()
    }
    rows = zip(values["rpm"], values["pitch"], values.get("flow", [None] * count), strict=True)
    return tuple(OperatingPoint(rotor.case(rpm, pitch), flow) for rpm, pitch, flow in rows)


def _columns(
    block: Entry, rotor: Rotor, units: Units
) -> tuple[dict[str, InputColumn], tuple[str, ...]]:
    """From a table, from a list for each column, or from a list of rows with keys; and notes."""
    entry = block["schedule"]
    if entry.is_mapping:
        entry.allow(*_RANGES)
        return {name: entry[name].column() for name in _RANGES if entry[name]}, ()
    rows = entry.items()
    if not any(row.is_mapping for row in rows):
        return _tabled(block, rotor, units)
    names = [name for name in _RANGES if any(row.allow(*_RANGES)[name] for row in rows)]
    lines = [row.node.line for row in rows]
    values = {name: np.array([row[name].number() for row in rows]) for name in names}
    return {name: InputColumn(values[name], entry.place, lines) for name in names}, ()


def _tabled(
    block: Entry, rotor: Rotor, units: Units
) -> tuple[dict[str, InputColumn], tuple[str, ...]]:
    """A table may be another program's, with its own headings and more columns."""
    table = block["schedule"].table()
    named, others = table.headed(_RANGES, units, _column_name, any_others=True)
    for heading in others if "flow" not in named else ():
        if _LIKE_THE_FLOW.search(heading):
            message = f"{quoted(heading)} may be the flow. Head it `flow`, or remove the column."
            raise others[heading].place.error(message)
    columns = block["schedule"].numbers_of(named)
    of_a_turbine = "flow" in named and re.match(r"(?i)wind|ws|[uv]", named["flow"].heading)
    pitched = "pitch" in columns and columns["pitch"].values.any()
    if of_a_turbine and pitched and rotor.sense > 0 and not block["twist_sense"]:
        raise block["twist_sense"].error(
            "this is missing, and the schedule seems to be a wind turbine's, whose pitch is toward "
            "feather. Give `feather`, or `nose_up`."
        )
    note = f"These columns of the schedule are passed over: {'; '.join(others)}."
    return columns, (note,) if any(others) else ()


def _column_name(heading: str) -> str:
    word = re.sub(r"[\W_]", "", heading_name(heading))
    named = (name for name, forms in _HEADINGS.items() if re.fullmatch(forms, word))
    return "rpm" if _SPEED_OF_ROTATION.match(heading) else next(named, heading_name(heading))


def _warn_of_radians(pitch: InputColumn) -> None:
    """ROSCO and windIO 1 keep pitch in radians. Degrees so small would be in round figures."""
    values, largest = pitch.values, np.abs(pitch.values).max()
    if not pitch.unit and largest <= np.pi / 2 and np.ptp(values) >= 0.02 and any(values * 10 % 1):
        message = f"the pitch is {largest:.3g} at most. It is read in degrees, not radians."
        pitch.place.warn(f"{message} Name its unit, as in `pitch (rad)` or `pitch (deg)`.")
