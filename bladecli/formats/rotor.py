"""The `rotor` and `air` blocks; `rotor.schedule`, and what later keys do to its rows."""

import re
from dataclasses import replace

import numpy as np

from bladecli.errors import quoted
from bladecli.model import Blade, limits
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Air, Case, Damping, OperatingPoint, Rotor
from bladecli.model.units import SI, Units
from .syntax import ANGLE, NOT_NEGATIVE, POSITIVE, Columns, Entry, InputColumn, Range, spread
from .syntax.compose import COMMAND_LINE
from .syntax.table import heading_name

_SEA_LEVEL = Air(density=1.225, sound_speed=340.3, viscosity=1.789e-5)
_WATER = Air(density=1000.0, sound_speed=1480.0, viscosity=1.14e-3, is_liquid=True)  # at 15 C
_LIGHTEST_LIQUID = 400.0  # kg/m^3
_HOLDING = ("lag_hinge", "flap_spring", "lag_spring", "pitch_spring")
CONE = Range(-90, 90, "degrees between -90 and 90", open=True)
RATIO = Range(0, 0.99, "a fraction of critical damping below 1, as 0.01 for 1 %")
SPEED = Range(0, 1e9, "a speed in rpm, of zero or more")


FLOW = Range(-1e6, 1e6, "the air's speed along the shaft, from -1e6 to 1e6")


def read_rotor(entry: Entry, given: Rotor) -> Rotor:
    """The block's keys on top of what the blade's description has `given`, but for `schedule`."""
    entry.allow(*Rotor.__dataclass_fields__)
    sense = read_twist_sense(entry, given.twist_sense)
    pitch = given.pitch if sense == given.twist_sense else tuple(0.0 - p for p in given.pitch)
    rotor = Rotor(
        rpm=entry["rpm"].floats(SPEED, given.rpm),
        pitch=entry["pitch"].floats(ANGLE, pitch),
        precone=entry["precone"].number(CONE, given.precone),
        blades=entry["blades"].integer(1, 1000) if entry["blades"] else given.blades,
        twist_sense=sense,
        root=entry["root"].choice("cantilever", "hinged", "teetering", "free", default=given.root),
        lag_hinge=entry["lag_hinge"].flag(given.lag_hinge),
        flap_spring=entry["flap_spring"].number(NOT_NEGATIVE, given.flap_spring),
        lag_spring=entry["lag_spring"].number(NOT_NEGATIVE, given.lag_spring),
        pitch_spring=entry["pitch_spring"].optional() or given.pitch_spring,
        damping_ratio=Damping()
        if entry["stiffness_damping"]
        else _damping(entry["damping_ratio"], given.damping_ratio),
        stiffness_damping=_stiffness_damping(entry, given.stiffness_damping),
        flap_damper=entry["flap_damper"].floats(NOT_NEGATIVE),
        lag_damper=entry["lag_damper"].floats(NOT_NEGATIVE),
    )
    cases = len(rotor.rpm) * len(rotor.pitch)
    entry["rpm"].place.limit(cases, limits.CASES, "pairs of speed and pitch")
    return rotor


def damping_ratios(entry: Entry, most: int = limits.MODES) -> tuple[float, ...]:
    """One, or one for each mode."""
    ratios = entry.floats(RATIO, (0.0,))
    entry.place.limit(len(ratios), most, "ratios")
    return ratios


def _damping(entry: Entry, given: Damping) -> Damping:
    if not entry.is_mapping:
        return Damping(*[damping_ratios(entry)] * 3) if entry else given
    entry.allow(*Damping._fields)
    own = (damping_ratios(entry[k]) if entry[k] else v for k, v in given._asdict().items())
    return Damping(*own)


def _stiffness_damping(block: Entry, given: tuple[float, ...]) -> tuple[float, ...]:
    """The deck's ratios replace a file's."""
    if entry := block["stiffness_damping"]:
        block.either("stiffness_damping", "damping_ratio")
        return tuple(entry.per_station(6, NOT_NEGATIVE, "strains").tolist())
    return () if block["damping_ratio"] else given


def read_twist_sense(entry: Entry, default: str = "nose_up") -> str:
    return entry["twist_sense"].choice("nose_up", "feather", default=default)


def check_mounting(entry: Entry, rotor: Rotor, blade: Blade, units: Units) -> None:
    """Refuse a root that this blade cannot have, and warn of an unlikely speed or hinge."""
    if rotor.root == "free" and any(rotor.rpm):
        raise entry["root"].error("a free blade hangs at rest. Give --rpm 0, or another root.")
    if blade.paths and rotor.root != "cantilever":
        raise entry["root"].error("load paths are clamped at the hub. Use `root: cantilever`.")
    for key in (key for key in _HOLDING if getattr(rotor, key)):
        if rotor.root == "free":
            raise entry[key].error("a free blade has no hub to hold it. Remove this.")
        if blade.paths and key != "pitch_spring":
            raise entry[key].error("load paths are clamped at the hub. Remove this.")
        if key.startswith("lag") and blade.ei_lag is None:
            raise entry[key].error("a flap-only blade has no lag. Give `ei_lag`, or remove this.")
    for way, spring in zip(("flap", "lag"), rotor.hinge_springs, strict=True):
        if damper := entry[f"{way}_damper"]:
            if spring is None:
                cure = "Give the hinge, or remove this."
                raise damper.error(f"this acts at a hinge, and the root has none. {cure}")
            damper.place.one_or_each(len(damper.floats()), "dampers", rotor.blades or 1, "blades")
    tip_speed = max(rotor.rpm) * RAD_PER_SEC_PER_RPM * blade.tip * units.metres
    if tip_speed >= 1000:
        entry["rpm"].warn(f"the tip moves at {tip_speed:.0f} m/s. Check the rpm and the radii.")
    if rotor.root == "teetering" and blade.root > 0:
        entry["root"].warn(
            f"the teeter hinge is put at the first radius, {blade.root:g}, which raises the "
            "frequencies. For a hinge on the shaft, begin the blade at radius 0 with a stiff hub."
        )


def fluid(density: float, units: Units) -> Air:
    """Air or water, whichever this density in kg/m^3 is nearer, with its usual properties."""
    usual = _WATER if density > _LIGHTEST_LIQUID else _SEA_LEVEL
    viscosity, speed = usual.viscosity * SI.factor(units, 1, -2), usual.sound_speed / units.metres
    return Air(density * SI.factor(units, 1, -4), speed, viscosity, usual.is_liquid)


def read_air(entry: Entry, units: Units, water: float | None = None) -> Air:
    """An unusual value draws a warning. `water` is an imported turbine's, in kg/m^3."""
    entry.allow("density", "sound_speed", "viscosity")
    to_deck = SI.factor(units, 1, -4) / units.mass_density(1.0)
    density = entry["density"].number(NOT_NEGATIVE, (water or _SEA_LEVEL.density) * to_deck)
    usual = fluid(density / to_deck, units)
    speed = entry["sound_speed"].number(POSITIVE, usual.sound_speed)
    if not is_air_or_water(density / to_deck):
        unit = "kg/m^3" if units.name == "si" else "lb/in^3"
        sea_level = _SEA_LEVEL.density * to_deck
        message = f"this is read in {unit}, in which sea level's is {sea_level:.5g}. Check it."
        entry["density"].warn(message)
    if not 0.4 < speed / usual.sound_speed < 3:
        unit = f"{units.length.lower()}/s"
        message = f"this is read in {unit}, in which the usual is {usual.sound_speed:.5g}."
        entry["sound_speed"].warn(f"{message} Check it.")
    viscosity = entry["viscosity"].number(POSITIVE, usual.viscosity)
    return Air(units.mass_density(density), speed, viscosity, usual.is_liquid)


def is_air_or_water(density: float) -> bool:
    """Or a vacuum. The density is in kg/m^3."""
    return not density or 0.0122 < density < 12.3 or 950 < density < 1060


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
    if later := [key for key in keys if block[key].node.layer > entry.node.layer]:
        return _replaced(block, later, rotor, points[0].case), ()
    if points[0].flow is not None and _picks_rows(top):
        points = _at_flows(top["aero"]["flow"], rotor.following(points))
    if "pitch" in columns:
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


def _at_flows(entry: Entry, rotor: Rotor) -> tuple[OperatingPoint, ...]:
    """The rows with these flows; for a flow between two rows, a row interpolated between them."""
    flows, found = np.array([point.flow for point in rotor.schedule]), list[OperatingPoint]()
    for flow in entry.floats(FLOW):
        if not flows.min() <= flow <= flows.max():
            span = f"the schedule's flows run from {flows.min():g} to {flows.max():g}"
            raise entry.error(f"found {flow:g}, but {span}. {_WITHOUT}")
        if flow not in flows and abs(np.sign(np.diff(flows)).sum()) < len(flows) - 1:
            message = f"no row of the schedule has {flow:g}, and its flows are not in order."
            raise entry.error(f"{message} {_WITHOUT}")
        found += [rotor.schedule[i] for i in np.flatnonzero(flows == flow)] or [rotor.at_flow(flow)]
        entry.place.limit(len(found), limits.CASES, "cases")
    return tuple(found)


def _points(entry: Entry, rotor: Rotor, columns: Columns) -> tuple[OperatingPoint, ...]:
    if "rpm" not in columns:
        raise entry.error("the schedule has no rpm. Give it, and pitch and flow if they change.")
    count = max(len(column.values) for column in columns.values())
    values = {
        name: (spread(column, count, _RANGES[name], "rows") + 0.0).tolist()
        for name, column in columns.items()
    }
    pitches = values.get("pitch", [rotor.pitch[0]] * count)
    flows = values.get("flow", [None] * count)
    rows = zip(values["rpm"], pitches, flows, strict=True)
    return tuple(OperatingPoint(rotor.case(rpm, pitch), flow) for rpm, pitch, flow in rows)


def _columns(block: Entry, rotor: Rotor, units: Units) -> tuple[Columns, tuple[str, ...]]:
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


def _tabled(block: Entry, rotor: Rotor, units: Units) -> tuple[Columns, tuple[str, ...]]:
    """A table may be another program's, with its own headings and more columns."""
    table = block["schedule"].table()
    named, others = table.headed(_RANGES, units, _column_name, any_others=True)
    for heading in others if "flow" not in named else ():
        if _LIKE_THE_FLOW.search(heading):
            message = f"{quoted(heading)} may be the flow. Head it `flow`, or remove the column."
            raise others[heading].place.error(message)
    if "pitch" not in named and any(others):  # one of them may be the pitch
        raise block["schedule"].error("the schedule has no pitch. Head a column `pitch`.")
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
