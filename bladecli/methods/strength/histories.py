"""Histories of section loads, read one file at a time: how often each happens, and their cycles.

The loads wait in a temporary file, which is on disk once it is large, and come back one radius at
a time.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, NamedTuple

import numpy as np

from bladecli.formats.histories import LOADS, History, stacked
from bladecli.formats.rotor import FLOW
from bladecli.formats.syntax import Entry
from bladecli.model import Deck
from bladecli.numerics import Array, first_true
from bladecli.progress import Progress, counted
from bladecli.section.failure.fatigue import rainflow_pairs
from .given import Axes, absent_loads, read_axes
from .recordings import Recording, Run, runs

HOURS_IN_A_YEAR = 8766
MOST_ROWS_AT_A_RADIUS = 5_000_000  # for stresses; equivalent loads alone have no such limit
_GAP = 20  # times the median step
_SAME_WIND = 0.45  # m/s: the seeds of one wind speed differ by less in their means


class Weibull(NamedTuple):
    mean: float
    shape: float

    def shares(self, winds: Array, seconds: Array, apart: float) -> Array:
        """Each run's fraction of all time. A speed stands for all that are nearest to it.

        Runs whose winds lie less than `apart` from the lowest among them share by their length.
        """
        firsts: list[float] = []
        for wind in np.sort(winds).tolist():
            firsts += [wind] if not firsts or wind - firsts[-1] > apart else []
        group = np.searchsorted(firsts, winds, "right") - 1
        speeds = np.bincount(group, winds) / np.bincount(group)
        scale = self.mean / math.gamma(1 + 1 / self.shape)
        above = np.exp(-(((speeds[:-1] + speeds[1:]) / 2 / scale) ** self.shape))
        probability = -np.diff([1.0, *above, 0.0])
        return np.asarray((probability / np.bincount(group, seconds))[group] * seconds)


class EquivalentLoad(NamedTuple):
    """The range of equal cycles at 1 Hz that do the same damage, with no mean correction."""

    load: str
    radius: float
    slope: float
    range: float
    axes: str


@dataclass
class Recorded:
    """One item's histories. Lists are by run, or by radius and then by run."""

    name: str
    radii: tuple[float, ...] = ()
    axes: list[Axes] = field(default_factory=list)  # by radius, of the first run
    absent: tuple[str, ...] = ()  # the loads that are taken as zero
    channels: str = ""  # of OpenFAST, at the first radius
    seconds: list[float] = field(default_factory=list)  # zero without a `time`
    winds: list[float | None] = field(default_factory=list)
    hours: float | None = None  # that it stands for, where `times` comes of them
    times: Array = field(default_factory=lambda: np.zeros((0, 0)))  # each run's repeats
    sizes: list[list[dict[str, Array]]] = field(default_factory=list)  # see `_cycle_sizes`
    stored: list[list[tuple[int, int]]] = field(default_factory=list)  # each offset and rows

    def series(self, place: int, store: IO[bytes]) -> tuple[Array, Axes]:
        """At one radius, the runs end to end: their loads, and their axes."""
        counts = [rows for _, rows in self.stored[place]]
        table: Array = np.empty((sum(counts), 7), self.precision)
        for end, (offset, rows) in zip(np.cumsum(counts), self.stored[place], strict=True):
            store.seek(offset)
            raw = store.read(rows * table.strides[0])
            table[end - rows : end] = np.frombuffer(raw, table.dtype).reshape(rows, 7)
        nose_up = table[:, 6] if table[:, 6].any() else np.zeros(1)
        return table[:, :6].astype(float), self.axes[place]._replace(nose_up=nose_up)

    @property
    def precision(self) -> type:
        """Many radii are kept in single precision, which still holds more than any output does."""
        return float if len(self.radii) == 1 else np.float32


class HistoryReader:
    """`store` takes the loads, if stresses will be found from them."""

    def __init__(self, deck: Deck, slopes: Array, store: IO[bytes] | None) -> None:
        self._deck, self._slopes, self._store = deck, slopes, store

    def read(
        self,
        recordings: Sequence[Recording],
        years: float | None,
        wind: Weibull | None,
        progress: Progress,
    ) -> list[Recorded]:
        found = [(one, Recorded(one.name)) for one in recordings]
        each = ((one, into, run) for one, into in found for run in runs(one, self._deck))
        for one, into, run in counted(each, sum(len(one.paths) for one in recordings), progress):
            self._add(one, into, run)
        for one, into in found:
            if one.item["flow"]:
                into.winds = one.item["flow"].per_station(len(one.paths), FLOW, "files").tolist()
        _set_times(found, years, wind, self._deck.units.metres)
        return [into for _, into in found]

    def _add(self, own: Recording, into: Recorded, run: Run) -> None:
        if is_first := not into.radii:
            into.radii = run.radii
            into.sizes, into.stored = [[] for _ in run.radii], [[] for _ in run.radii]
        for place, history in enumerate(run.histories):
            columns = _from_start(own.item, history)
            axes = self._axes(own.item, history, columns.get("pitch"))
            if is_first:
                into.axes.append(axes._replace(nose_up=np.zeros(1)))
                into.channels = into.channels or history.source
            if run.radii != into.radii or axes.name != into.axes[place].name:
                fault = f"{run.name} has other channels than the first."
                raise own.item["history"].error(f"{fault} Give it an item of its own.")
            into.absent = tuple(x for x in LOADS if x in (*into.absent, *absent_loads(columns)))
            if not place:
                into.seconds.append(_seconds(own, run.name, columns.get("time")))
                wind = history.columns.get("flow")
                into.winds.append(None if wind is None else float(wind.mean()))
            timed = [load for load in LOADS if load in columns and "time" in columns]
            into.sizes[place].append({x: _cycle_sizes(columns[x], self._slopes) for x in timed})
            if self._store:
                self._keep(own.item, into, place, columns, axes)

    def _axes(self, item: Entry, history: History, pitch: Array | None) -> Axes:
        deck = self._deck
        twisted = bool(deck.sections) and deck.description != "solid" and deck.blade.twist.any()
        needs_sense = twisted and history.axes in ("blade", "rotor")
        if needs_sense and "rotor.twist_sense" not in deck.places:
            raise deck.place("rotor.twist_sense").error(
                "this is missing, and OpenFAST's loads must be turned by the blade's twist. Give "
                "`feather` if the twist is as in OpenFAST, or else `nose_up`."
            )
        return read_axes(item, deck, history.axes, pitch)

    def _keep(
        self, item: Entry, into: Recorded, place: int, columns: dict[str, Array], axes: Axes
    ) -> None:
        assert self._store is not None
        rows = len(next(iter(columns.values())))
        into.stored[place].append((self._store.tell(), rows))
        total = sum(count for _, count in into.stored[place])
        item.place.limit(total, MOST_ROWS_AT_A_RADIUS, "rows at one radius")
        table: Array = np.empty((rows, 7), into.precision)
        table[:, :6], table[:, 6] = stacked(columns, rows), axes.nose_up
        try:
            self._store.write(table.data)
        except OSError as error:
            cure = "Set TMPDIR to a folder with 30 bytes free for each row at each radius."
            raise item.error(f"the loads cannot be stored: {error.strerror}. {cure}") from None


def _from_start(item: Entry, history: History) -> dict[str, Array]:
    columns, time = dict(history.columns), history.columns.get("time")
    if time is None:
        for key in ("hours", "start"):
            item[key].refuse("this needs the history's `time`, in seconds. Add that column.")
    elif (row := first_true(np.diff(time) <= 0)) is not None:
        raise item["history"].error(
            f"the time goes from {time[row]:g} to {time[row + 1]:g} at row {row + 2} of the "
            "values. List the rows in order, and each instant once."
        )
    elif item["start"]:
        first = np.searchsorted(time, item["start"].number())
        columns = {name: values[first:] for name, values in columns.items()}
    if len(next(iter(columns.values()))) < 2:
        raise item["start" if item["start"] else "history"].error(
            "a history needs two rows or more."
        )
    return columns


def _seconds(own: Recording, name: str, time: Array | None) -> float:
    """The length of a run, with a warning of gaps in it."""
    if time is None:
        return 0.0
    steps = np.diff(time)
    gaps = steps > _GAP * np.quantile(steps, 0.5, method="lower")
    if steps[gaps].sum() > 0.05 * steps.sum() and not own.repeats:
        own.item["history"].warn(
            f"The history {name} has a gap of {steps.max():.4g} seconds in its time. Gaps count as "
            f"calm, so its damage in a given time may be {steps.sum() / steps[~gaps].sum():.3g} "
            "times too low. Close the gaps, or give a `count`."
        )
    return float(steps.sum())


def _cycle_sizes(history: Array, slopes: Array) -> Array:
    """For each slope m, the m-th root of the sum of the ranges to the power m."""
    first, second, number = rainflow_pairs(history, repeats=False)
    return _norms(np.abs(history[first] - history[second])[:, None], number, slopes)


def _norms(sizes: Array, counts: Array, slopes: Array) -> Array:
    greatest = sizes.max(axis=0, initial=1e-300)
    return np.asarray(greatest * (counts @ (sizes / greatest) ** slopes) ** (1 / slopes))


def _set_times(
    found: Sequence[tuple[Recording, Recorded]],
    years: float | None,
    wind: Weibull | None,
    metres: float,
) -> None:
    """How often each run happens. Those with no amount of their own fill the `years`."""
    open_ended = [(one, into) for one, into in found if years and not (one.repeats or one.hours)]
    if len(open_ended) > 1 and not wind:
        cure = "Several items share `years`: give each `hours` or a `count`, or `strength.wind`."
        raise open_ended[0][0].item["hours"].error(f"this is missing. {cure}")
    for one, into in open_ended:
        if not all(into.seconds):
            cure = "the history has no `time` by which to fill `years`. Give either."
            raise one.item["count"].error(f"this is missing, and {cure}")
        if wind and None in into.winds:
            cure = "`strength.wind` needs each run's mean wind. Give it, or output Wind1VelX."
            raise one.item["flow"].error(f"this is missing, and {cure}")
        into.hours = HOURS_IN_A_YEAR * (years or 0.0)
    for one, into in found:
        into.hours = into.hours or one.hours
        times = 3600 * into.hours / sum(into.seconds) if into.hours else one.repeats or 1.0
        into.times = np.full((len(into.radii), len(into.seconds)), times)
    if wind:
        _by_wind([into for _, into in open_ended], wind, _SAME_WIND / metres)


def _by_wind(items: Sequence[Recorded], wind: Weibull, apart: float) -> None:
    """At each radius, among the runs that are known there."""
    for radius in {radius for item in items for radius in item.radii}:
        there = [item for item in items if radius in item.radii]
        winds, seconds = np.hstack([np.array([item.winds, item.seconds], float) for item in there])
        times = wind.shares(np.abs(winds), seconds, apart) * 3600 * (there[0].hours or 0) / seconds
        ends = np.cumsum([len(item.seconds) for item in there])
        for item, own in zip(there, np.split(times, ends[:-1]), strict=True):
            item.times[item.radii.index(radius)] = own


def equivalent_loads(items: Sequence[Recorded], slopes: Array) -> Iterator[EquivalentLoad]:
    """Over all the runs that have a `time`, each as often as it happens."""
    terms: dict[tuple[float, int, str], list[tuple[Array, float, float]]] = {}
    for item in items:
        by_radius = zip(item.radii, item.axes, item.sizes, item.times, strict=True)
        for radius, axes, sizes, times in by_radius:
            for own, count, seconds in zip(sizes, times, item.seconds, strict=True):
                for load, size in own.items():
                    key = radius, LOADS.index(load), axes.name
                    terms.setdefault(key, []).append((size, count, seconds))
    for (radius, index, axes_name), rows in sorted(terms.items()):
        each, counts, lengths = map(np.array, zip(*rows, strict=True))
        ranges = _norms(each, counts / (counts @ lengths), slopes)
        for slope, size in zip(slopes.tolist(), ranges.tolist(), strict=True):
            yield EquivalentLoad(LOADS[index], radius, slope, size, axes_name)
