"""Each part's fatigue along the span: along its fibres, across them, and in shear."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from bladecli.section.failure.fatigue import LoadSeries, PointSearch, Swing, fatigue_line
from bladecli.section.failure.recovery import COMPONENTS
from bladecli.section.failure.stress import strength_of
from .cases import CycleSource, Loads
from .options import Between, PartialFactors, Revolving
from .result import Check


class _Worst(NamedTuple):
    """Of one part at one station."""

    usage: float  # the inverse of the reserve on stress
    severity: float
    fractions: Array  # of the damage, by item
    station: int
    point: Array
    direction: str


class FatigueSearch:
    """Takes the stations one at a time. `usage` is the inverse of the least reserve at each."""

    def __init__(self, loads: Loads, factors: PartialFactors) -> None:
        parts, radius = loads.parts, loads.stations.radius
        self._recovery, self._parts, self._sources = loads.recovery, parts, loads.sources
        self._radius, self._load_factor = radius, factors.fatigue_load
        self._lines = {
            (i, direction): line
            for i, part in enumerate(parts)
            for direction in COMPONENTS
            if (line := fatigue_line(part.material, factors.material, factors.fatigue, direction))
        }
        self._found: dict[int, list[_Worst]] = defaultdict(list)
        self.usage = np.zeros(len(radius))

    def visit(self, station: int) -> None:
        each = enumerate(self._sources if self._lines else ())
        if not (acting := [(i, own) for i, source in each for own in _cycles_at(source, station)]):
            return
        reached: dict[int, float] = defaultdict(float)  # by part, in the directions done so far
        for part, direction in self._lines:
            if found := self._worst(station, part, direction, acting, reached[part]):
                self._found[part].append(found)
                self.usage[station] = max(self.usage[station], found.usage)
                reached[part] = max(reached[part], min(found.usage, found.severity, 1.0))

    def _worst(
        self,
        station: int,
        part: int,
        direction: str,
        acting: Sequence[tuple[int, Swing | LoadSeries]],
        reached: float,
    ) -> _Worst | None:
        """None if this stress cannot do the harm that another has `reached`."""
        line, (items, sources) = self._lines[part, direction], zip(*acting, strict=True)
        if not (samples := self._recovery.samples(station, part, COMPONENTS[direction])):
            return None
        # A metal's line tells a tensile mean from a compressive one, and shear has no such sense.
        signs = [1, -1] if direction == "shear" and line.one_cycle else [1]
        stresses = [np.vstack([sign * one.stress for sign in signs]) for one in samples]
        points = [self._load_factor * each.reshape(-1, 6) for each in stresses]
        sizes, counts = np.array([source.bounds(np.vstack(points)) for source in sources]).T
        if line.bound(sizes.max(), counts.sum()) <= reached:
            return None
        weights = np.array([sample.weight for sample in samples])
        found = [PointSearch(each, line, sources).worst() for each in points]
        if not (usage := float(weights @ [1 / wear.reserve for wear in found])):
            return None
        nearer = int(np.argmax(weights.round(6) * [wear.reserve < np.inf for wear in found]))
        wear, places = found[nearer], samples[nearer].points
        damages = (np.array(wear.by_source) / max(wear.by_source)) ** line.slope
        fractions = np.bincount(items, damages, len(self._sources)) / damages.sum()
        severity = float(weights @ [wear.severity for wear in found])
        point = places[wear.point // len(COMPONENTS[direction]) % len(places)]
        return _Worst(usage, severity, fractions, station, point, direction)

    def checks(self) -> Iterator[Check]:
        for part, found in sorted(self._found.items()):
            weakest = max(found, key=lambda one: float(f"{one.usage:.8g}"))
            worn = max(found, key=lambda one: float(f"{one.severity:.8g}"))
            damage = self._lines[part, worn.direction].damage(worn.severity)
            x, y = weakest.point.tolist()
            strength = strength_of(self._parts[part].material, weakest.direction, compressive=True)
            yield Check(
                kind="fatigue",
                factor=1 / weakest.usage,
                load_case=self._sources[int(weakest.fractions.round(9).argmax())].item.name,
                part=self._parts[part].name,
                radius=float(self._radius[weakest.station]),
                x=x,
                y=y,
                direction=weakest.direction,
                damage=damage,
                damage_by_item=tuple((damage * worn.fractions).tolist()),
                default_strength=strength.default if strength else "",
            )


def _cycles_at(source: CycleSource, station: int) -> list[Swing | LoadSeries]:
    loads = [found for case in source.cases if (found := case.at(station)) is not None]
    if len(loads) < len(source.cases):
        return []
    if isinstance(source.item, Between):
        return [Swing(np.concatenate(loads), source.amount)]
    if isinstance(source.item, Revolving):
        return [LoadSeries(one, source.amount / len(loads), periodic=True) for one in loads]
    starts, times = source.runs[station]
    return [LoadSeries(loads[0], times, starts=starts.tolist())]
