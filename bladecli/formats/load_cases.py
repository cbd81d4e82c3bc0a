"""The load cases of the `moments` block: one in the block itself, and more under `load_cases`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladecli.model import Deck, Gravity, LineLoad, LoadCase, PointLoad, Wind, limits
from bladecli.numerics import Array
from .rotor import FLOW, SPEED
from .syntax import ANGLE, FRACTION, POSITIVE, Entry, InputColumn, Range
from .syntax.entry import TILT

_PER_LENGTH = ("flap_load", "lag_load", "torque_load")
_LINE_KEYS = (*_PER_LENGTH, "load_radius")
LOAD_KEYS = (
    *(*_LINE_KEYS, "table", "flap_force", "lag_force", "point_loads"),
    *("gravity", "wind", "yaw_rate", "rpm", "pitch", "flow"),
)


def with_loads(deck: Deck, top: Entry) -> Deck:
    """Also with the axis that the 1978 programs bend about, which MOMENTS passed on to FREQ."""
    cases = _load_cases(top["moments"], deck) if top["moments"] else ()
    deck = replace(deck, load_cases=cases, preload=_preload(top["preload"], cases))
    if axis := top["moments"]["bending_axis"]:
        fractions = axis.per_station(len(deck.stations), FRACTION, "stations")
        return replace(deck, bending_axis=fractions)
    return deck


def _load_cases(entry: Entry, deck: Deck) -> tuple[LoadCase, ...]:
    """A case that is set to nothing is left out, so that a deck can drop one that it inherits."""
    cases = entry["load_cases"]
    if not cases.is_mapping:
        cases.refuse("give each case under its name, as in `gust: {flap_load: 300}`.")
    named = {name: block.allow(*LOAD_KEYS) for name, block in cases.named().items() if block}
    if not named or any(entry[key] for key in LOAD_KEYS):
        if "default" in map(str.lower, named):
            message = "the loads outside `load_cases` go by this name. Choose another."
            raise cases["default"].error(message)
        named = {"default": entry} | named
    return tuple(_load_case(name, block, deck) for name, block in named.items())


def _preload(entry: Entry, cases: Sequence[LoadCase]) -> LoadCase | None:
    """The load case that `modes` and `campbell` vibrate about."""
    if not entry:
        return None
    if not (named := {case.name: case for case in cases}):
        raise entry.error("this names a load case of `moments`, and the deck has none. Add one.")
    case = named[entry.among(named, "load case")]
    yaws = case.wind.yaw if case.wind else ()
    if max(map(len, (case.gravity, case.flow, yaws))) > 1 or case.yaw_rates:
        message = "a preload is one steady load. Give one azimuth, flow or yaw, and no yaw_rate."
        raise entry.error(message)
    return case


def _load_case(name: str, entry: Entry, deck: Deck) -> LoadCase:
    wind = _wind(entry["wind"], deck)
    parked = (0.0,) if wind else ()
    if wind and wind.yaw and any(entry["rpm"].floats(SPEED)):
        raise entry["rpm"].error(
            "a storm by the polars is for a parked rotor. Give `flow` instead."
        )
    reach = _on_blade(deck)
    points = [_point_load(item, reach) for item in entry["point_loads"].items()]
    yaw = abs(entry["yaw_rate"].number(default=0.0))
    return LoadCase(
        name=" ".join(name.split()),
        line=_line_load(entry, deck),
        points=tuple(sorted(_segment_forces(entry, deck) + points)),
        gravity=_gravity(entry["gravity"], deck.support.nacelle.tilt),
        wind=wind,
        yaw_rates=(yaw, -yaw) if yaw else (),
        rpm=entry["rpm"].floats(SPEED, parked),
        pitch=entry["pitch"].floats(ANGLE),
        flow=_flows(entry, deck),
    )


def _flows(entry: Entry, deck: Deck) -> tuple[float, ...]:
    if not (flow := entry["flow"]):
        return ()

    if deck.aero is None:
        raise flow.error("this needs the blade's polars. Give them, as in `aero: {polar: FILE}`.")
    if entry["wind"]:
        raise flow.error("`wind` is given too, and both are the air's load. Keep one.")
    scheduled = [row.flow for row in deck.rotor.schedule if row.flow is not None]
    if not scheduled or entry["rpm"] or entry["pitch"]:
        return flow.floats(FLOW)
    if len(set(scheduled)) < len(scheduled):
        raise flow.error("the schedule repeats a flow, so it cannot set this case. Give its rpm.")
    low, high = min(scheduled), max(scheduled)
    words = f"a flow of the schedule, from {low:g} to {high:g}, or this case's own rpm and pitch"
    return flow.floats(Range(low, high, words))


def _on_blade(deck: Deck) -> Range:
    """A curved blade may be measured along its axis. What lies past its tip moves to the tip."""
    root, tip = (deck.blade.joined() or deck.blade).root, deck.blade.slender().tip
    return Range(root, tip, f"a radius on the blade, from {root:.12g} to {tip:.12g}")


def _line_load(entry: Entry, deck: Deck) -> LineLoad | None:
    given, loads = entry["load_radius"], [entry[key] for key in _PER_LENGTH]
    if table := entry["table"]:
        for key in _LINE_KEYS:
            entry[key].refuse("`table` gives the loads per length too. Set one of the two to null.")
        columns = table.columns(("radius", *_PER_LENGTH))
        if "radius" not in columns or len(columns) < 2:
            raise table.error("give a column `radius`, with a column such as `flap_load`.")
        radius = _load_radii(table, columns["radius"], deck)
        flap, lag, torque = (columns[k].values if k in columns else 0 * radius for k in _PER_LENGTH)
    elif any(loads):
        radius = _load_radii(given, given.column(), deck) if given else np.array(deck.stations)
        of = "load radii" if given else "stations"
        flap, lag, torque = (e.per_station(len(radius), of=of) if e else 0 * radius for e in loads)
    else:
        given.refuse("no load goes with these radii. Give `flap_load` or `lag_load`.")
        return None
    return LineLoad(radius, flap, lag, torque if torque.any() else None)


def _load_radii(entry: Entry, column: InputColumn, deck: Deck) -> Array:
    radius = _on_blade(deck).check(column)
    column.check_outward()
    if radius[0] == radius[-1]:
        raise entry.error("give two different radii or more. For one, use `point_loads`.")
    entry.place.limit(len(radius), limits.STATIONS, "radii")
    return radius


def _segment_forces(entry: Entry, deck: Deck) -> list[PointLoad]:
    """As in Perkins and Cromack: a force at the middle of each segment between two stations."""
    stations = np.array(deck.stations)
    middles = (stations[1:] + stations[:-1]) / 2
    flap, lag = (
        e.per_station(len(middles), of="segments between stations") if e else 0 * middles
        for e in (entry["flap_force"], entry["lag_force"])
    )
    loads = map(PointLoad, middles.tolist(), flap.tolist(), lag.tolist())
    return [load for load in loads if load.flap or load.lag]


def _point_load(entry: Entry, reach: Range) -> PointLoad:
    parts = ("flap", "lag", "axial", "torque")
    if not (entry.is_mapping and any(entry.allow(*PointLoad._fields)[part] for part in parts)):
        form = "{radius: R, flap: F}, with any `lag`, `axial` or `torque`"
        raise entry.error(f"give each point load as {form}.")
    sizes = {part: entry[part].number(default=0.0) for part in parts}
    return PointLoad(entry["radius"].number(reach), **sizes)


def _gravity(entry: Entry, tilt: float) -> tuple[Gravity, ...]:
    if not entry:
        return ()
    if entry.is_mapping:
        entry.allow(*Gravity._fields)
        elevation = entry["shaft_elevation"].number(TILT, default=tilt)
        if entry["azimuth"]:
            return tuple(Gravity(a, elevation) for a in entry["azimuth"].numbers(ANGLE).tolist())
        if abs(elevation) == 90:
            return (Gravity(0.0, elevation),)
    elif not entry.is_list and entry.text().lower() in ("false", "no", "off"):
        return ()
    raise entry.error(
        "say which way the weight acts: `{azimuth: 90}` for a level blade on a level shaft "
        "(0 is straight up), or `{shaft_elevation: 90}` for a helicopter."
    )


def _wind(entry: Entry, deck: Deck) -> Wind | None:
    if not entry:
        return None
    if not entry.is_mapping:
        raise entry.error(
            "give the storm as {speed: V, yaw: DEGREES} or {speed: V, drag_coefficient: CD}."
        )
    entry.allow(*Wind._fields)
    entry.either("yaw", "drag_coefficient")
    if not entry["drag_coefficient"]:
        if deck.aero is None:
            entry["drag_coefficient"].required("Give it, or the blade's polars under `aero`.")
        return Wind(entry["speed"].number(), None, entry["yaw"].floats(ANGLE, (0.0,)))
    if deck.blade.chord is None and deck.aero is None:
        cure = f"Give `{deck.description}.chord`."
        raise entry.error(f"the wind acts on the planform, and this blade has none. {cure}")
    return Wind(entry["speed"].number(), entry["drag_coefficient"].number(POSITIVE))
