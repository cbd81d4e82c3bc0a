"""Section loads that the user already has, as tables or as histories, and their axes."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.formats import histories
from bladecli.formats.histories import LOADS, History, stacked
from bladecli.formats.syntax import ANGLE, Entry, Range, Source, beside, read_source, to_be_read
from bladecli.formats.syntax.source import read_bytes
from bladecli.model import Deck
from bladecli.numerics import Array, first_true

MOST_ITEMS = 200
_MOST_RADII = 2000
_COLUMNS = ("radius", *LOADS)
_AXES = (
    "say which axes the loads are in: `section` for each section's chord, `blade` for axes that "
    "turn with the pitch and not with the twist, or `rotor` for flap along the shaft."
)
HOURS_IN_A_YEAR = 8766
KEYS = ("history", "radius", "axes", "about", "pitch", "blade", "gauge", "node", "start")
_MOST_ROWS_IN_ALL = 2 * histories.MOST_ROWS


class Axes(NamedTuple):
    name: str  # section, blade or rotor; or principal, as ElastoDyn has them
    nose_up: Array  # the pitch in degrees, once or by instant; zero but in the rotor's axes
    about: str  # tension_centre or reference_axis: where the tension acts


class GivenLoads(NamedTuple):
    """One case. The loads are linear between the radii, and unknown outside them."""

    name: str
    radius: Array
    loads: Array  # (radius, 6), ordered and signed as in `model.matrices`
    axes: Axes
    absent: tuple[str, ...]  # the loads that are taken as zero


def read_given(entry: Entry, deck: Deck) -> tuple[GivenLoads, ...]:
    if entry and not entry.is_mapping:
        example = "`test: {axes: section, radius: 0.5, flap_moment: 300}`"
        raise entry.error(f"give each case under its name, as in {example}.")
    named = {" ".join(name.split()): block for name, block in entry.named().items() if block}
    entry.place.limit(len(named), MOST_ITEMS, "cases")
    for name, block in named.items():
        if name.lower() in ([case.name.lower() for case in deck.load_cases] or ["default"]):
            raise block.error("a load case of `moments` has this name too. Choose another.")
    return tuple(_given(name, block, deck) for name, block in named.items())


def on_blade(deck: Deck) -> Range:
    blade = deck.blade.joined() or deck.blade
    words = f"a radius on the blade, from {blade.root:.12g} to {blade.tip:.12g}"
    return Range(blade.root, blade.tip, words)


def _absent(columns: Mapping[str, Array]) -> tuple[str, ...]:
    return tuple(name for name in LOADS if name not in columns)


def read_axes(
    entry: Entry, deck: Deck, known: str | None = None, pitch: Array | None = None
) -> Axes:
    """`known` are the axes that a file states, and `pitch` is its column."""
    if not (known or entry["axes"]):
        raise entry["axes"].error(_AXES)
    name = known or entry["axes"].choice("section", "blade", "rotor")
    usual = "reference_axis" if known else "tension_centre"
    about = entry["about"].choice("tension_centre", "reference_axis", default=usual)
    if name != "rotor":
        if entry["pitch"] or pitch is not None:
            message = f"the {name}'s axes turn with the pitch. Remove it, or give `axes: rotor`."
            raise entry["pitch"].error(message)
        return Axes(name, np.zeros(1), about)
    if entry["pitch"] and pitch is not None:
        raise entry["pitch"].error("the history has a column of pitch too. Keep one.")
    if pitch is None:
        if not entry["pitch"] and len(deck.rotor.pitch) > 1:
            raise entry["pitch"].error("the rotor has several pitches. Give that of these loads.")
        pitch = np.array([entry["pitch"].number(ANGLE, deck.rotor.pitch[0])])
    return Axes(name, deck.rotor.sense * pitch, about)


def _given(name: str, entry: Entry, deck: Deck) -> GivenLoads:
    entry.allow("axes", "about", "pitch", "table", *_COLUMNS)
    if entry["table"]:
        entry.either("table", *_COLUMNS)
        found = entry["table"].columns(_COLUMNS)
        if "radius" not in found:
            raise entry["table"].error("give a column `radius`, with one such as `flap_moment`.")
        radii = found.pop("radius")
        columns = {key: column.values for key, column in found.items()}
    else:
        radii = entry["radius"].column()
        columns = {key: entry[key].per_station(len(radii.values)) for key in LOADS if entry[key]}
    radius = on_blade(deck).check(radii)
    if not columns:
        raise entry.error(f"there are no loads. Give some of: {', '.join(LOADS)}.")
    radii.check_outward()
    repeated = np.diff(radius) == 0
    lost = repeated & (np.append(True, repeated[:-1]) | np.append(repeated[1:], True))
    if len(radius) > 1 and lost.any():
        message = "a radius may stand twice, for a jump, and only between the first and the last."
        raise radii.at(int(lost.argmax()) + 1).error(f"{message} Give other loads as a new case.")
    entry.place.limit(len(radius), _MOST_RADII, "radii")
    loads = stacked(columns, len(radius))
    return GivenLoads(name, radius, loads, read_axes(entry, deck), _absent(columns))


class Recording(NamedTuple):
    """A history that has not been read yet. One amount at most is given."""

    name: str
    item: Entry
    path: str | None  # None for a table in the deck
    folder: str  # the working one when the deck was read: a script may have left it since
    repeats: float | None
    hours: float | None


class Recorded(NamedTuple):
    """A history of the loads at one radius."""

    name: str
    radius: float
    loads: Array  # (instant, 6), ordered and signed as in `model.matrices`
    axes: Axes
    times: float
    absent: tuple[str, ...]  # the loads that are taken as zero
    channels: str  # of OpenFAST
    hours: float | None = None  # that it stands for, where `times` comes of them
    steps: Array | None = None  # in seconds, between its rows


def recording(item: Entry, count: float | None, hours: float | None) -> Recording:
    if path := _path(item["history"]):
        to_be_read(path)
    name = item["name"].text(os.path.basename(path) if path else "history")
    return Recording(name, item, path, os.getcwd(), count, hours)


def _path(entry: Entry) -> str | None:
    """The file that the entry names, unless it holds a table or names one under `data`."""
    name = entry.node.value
    if not isinstance(name, str) or entry.node.block or "\n" in name.strip():
        return None
    path = beside(entry.node.file, name.strip())
    return path if os.path.isfile(path) or any(mark in name for mark in "./\\") else None


def read_recordings(
    recordings: Sequence[Recording], deck: Deck, years: float | None
) -> list[Recorded]:
    """Read each. With `years`, one that has no amount of its own stands for all that time."""
    open_ended = [one for one in recordings if years and not (one.repeats or one.hours)]
    if len(open_ended) > 1:
        cure = "Several histories share `years`: give each `hours` or a `count`."
        raise open_ended[0].item["hours"].error(f"this is missing. {cure}")
    found: list[Recorded] = []
    for one in recordings:
        found.append(_recorded(one, deck, years if one in open_ended else None))
        one.item.place.limit(sum(len(x.loads) for x in found), _MOST_ROWS_IN_ALL, "rows in all")
    return found


def _recorded(recording: Recording, deck: Deck, years: float | None) -> Recorded:
    item = recording.item
    history, radius = _history(item, _source(recording), deck)
    columns = dict(history.columns)
    time = _checked_time(item, columns.get("time"))
    if time is not None and item["start"]:
        columns = {name: values[time >= item["start"].number()] for name, values in columns.items()}
    rows = len(next(iter(columns.values())))
    if rows < 2:
        key = "start" if item["start"] else "history"
        raise item[key].error("a history needs two rows or more.")
    if years and time is None:
        raise item["count"].error(
            "this is missing, and the history has no `time` by which to fill `years`. Give either."
        )
    hours = years * HOURS_IN_A_YEAR if years else recording.hours
    return Recorded(
        name=recording.name,
        radius=radius,
        loads=stacked(columns, rows),
        axes=read_axes(item, deck, history.axes, columns.get("pitch")),
        times=3600 * hours / float(np.ptp(columns["time"])) if hours else recording.repeats or 1.0,
        absent=_absent(columns),
        channels=history.source,
        hours=hours,
        steps=None if time is None else np.diff(columns["time"]),
    )


def _source(recording: Recording) -> Source | None:
    path, entry = recording.path, recording.item["history"]
    if path is None:
        return None
    if recording.folder != os.getcwd():
        path = os.path.join(recording.folder, path)
    if _is_binary(path):
        return Source(path, "", read_bytes(path, entry.place, histories.MOST_BYTES)[1])
    return read_source(path, entry.place, histories.MOST_BYTES)


def _is_binary(path: str) -> bool:
    return path.lower().endswith(".outb")


def _history(item: Entry, source: Source | None, deck: Deck) -> tuple[History, float]:
    """With its radius."""
    radii = on_blade(deck)
    if source is None or not (_is_binary(source.name) or histories.is_openfast_output(source)):
        for key in ("blade", "gauge", "node"):
            item[key].refuse("this is for OpenFAST's output, and not for a table. Remove it.")
        history = histories.read_table(item["history"], source, deck.units)
        return history, item["radius"].number(radii)
    item["axes"].refuse("OpenFAST's channels have axes of their own. Remove this.")
    item.either("node", "gauge")
    gauge, node = (item[key].integer(0, 999, 0) for key in ("gauge", "node"))
    radius = item["radius"].number(radii, None if gauge or node else radii.low)
    if not (gauge or node) and radius > radii.low + 0.01 * (radii.high - radii.low):
        raise item["radius"].error("without `gauge`, the loads are the root's. Give the gauge.")
    station = histories.Station(item["blade"].integer(1, 9, 1), gauge, node)
    read = histories.read_binary if _is_binary(source.name) else histories.read_openfast
    history = read(source, station, deck)
    twisted = deck.description != "solid" and deck.blade.twist.any()
    if history.axes in ("blade", "rotor") and twisted and "rotor.twist_sense" not in deck.places:
        raise deck.place("rotor.twist_sense").error(
            "this is missing, and OpenFAST's loads must be turned by the blade's twist. Give "
            "`feather` if the twist is as in OpenFAST, or else `nose_up`."
        )
    return history, radius


def _checked_time(item: Entry, time: Array | None) -> Array | None:
    if time is None:
        for key in ("hours", "start"):
            item[key].refuse("this needs the history's `time`, in seconds. Add that column.")
    elif (row := first_true(np.diff(time) <= 0)) is not None:
        raise item["history"].error(
            f"the time goes from {time[row]:g} to {time[row + 1]:g} at row {row + 2} of the "
            "values. List the rows in order, and each instant once."
        )
    return time
