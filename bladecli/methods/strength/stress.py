"""Each part's stresses along the span: the greatest against its strengths, and their fatigue."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from bladecli.section.failure.fatigue import LoadSeries, PointSearch, Swing, fatigue_line
from bladecli.section.failure.recovery import COMPONENTS, Sample, by_sense
from bladecli.section.failure.stress import strength_of, strengths
from .cases import CycleSource, Loads
from .options import Between, PartialFactors, Revolving
from .result import Check, StressPeak

_FEW_INSTANTS = 150  # with more, only those at which some stress peaks are kept
_NOISE = 1e-7  # of a case's greatest stress
_SHEAR_ANGLES = np.linspace(0, 2 * np.pi, 16, endpoint=False)


class StressSearch:
    """Takes the stations one at a time. `usage` is by kind: the inverse of the least factor."""

    def __init__(self, loads: Loads, partial: float) -> None:
        parts, cases, radius = loads.parts, loads.cases, loads.stations.radius
        self._recovery, self._parts, self._cases = loads.recovery, parts, cases
        self._radius, self._partial = radius, partial
        keys = list(product(range(len(parts)), COMPONENTS))
        # By sense (positive, negative) and case: the greatest stress, and its station.
        self._sizes = {key: np.zeros((2, len(cases))) for key in keys}
        self._stations = {key: np.zeros((2, len(cases)), int) for key in keys}
        self._reduced: dict[tuple[int, int], Array] = {}
        self.usage = {kind: np.zeros(len(radius)) for kind in ("stress", "shear")}

    def visit(self, station: int) -> None:
        if not (rows := [i for i, case in enumerate(self._cases) if case.at(station) is not None]):
            return
        samples = {key: self._recovery.samples(station, *key) for key in self._sizes}
        every = [sample for some in samples.values() for sample in some]
        states = [self._states(row, station, every) for row in rows]
        loads, starts = np.concatenate(states).T, np.cumsum([0, *map(len, states[:-1])])
        for (part, direction), some in samples.items():
            if not some:
                continue
            by_state = sum(one.weight * by_sense(one.stress @ loads).max(axis=1) for one in some)
            sizes = np.maximum.reduceat(by_state, starts, axis=1)
            greatest, where = self._sizes[part, direction], self._stations[part, direction]
            greater = sizes > greatest[:, rows] * (1 + 1e-9)
            greatest[:, rows] = np.where(greater, sizes, greatest[:, rows])
            where[:, rows] = np.where(greater, station, where[:, rows])
            limits = strengths(self._parts[part].material, direction)
            usage = self.usage[_kind(direction)]
            if limits[0]:
                own = self._partial * (sizes.max(axis=1) / np.array(limits)).max()
                usage[station] = max(usage[station], own)

    def peaks(self) -> Iterator[StressPeak]:
        noise = _NOISE * np.max(list(self._sizes.values()), axis=(0, 1))
        for (part, direction), sizes in self._sizes.items():
            for sense, case in np.argwhere(sizes > noise).tolist():
                yield self._peak(part, direction, sense, case)

    def checks(self, peaks: Sequence[StressPeak]) -> Iterator[Check]:
        for peak in peaks:
            if peak.strength:
                factor = peak.strength / abs(peak.stress) / self._partial
                name = self._cases[peak.case].name.load_case
                where = name, peak.part, peak.radius, peak.x, peak.y
                check = Check(_kind(peak.direction), factor, *where, peak.case, peak)
                yield check._replace(default_strength=peak.default_strength)

    def _states(self, case: int, station: int, samples: Sequence[Sample] = ()) -> Array:
        loads = self._cases[case].at(station)
        assert loads is not None
        if len(loads) <= _FEW_INSTANTS:
            return loads
        if (case, station) not in self._reduced:
            series = LoadSeries(loads)
            instants = {series.peak(points) for sample in samples for points in _senses(sample)}
            self._reduced[case, station] = loads[sorted(instants) or [0]]
        return self._reduced[case, station]

    def _peak(self, part: int, direction: str, sense: int, case: int) -> StressPeak:
        station, sign = int(self._stations[part, direction][sense, case]), -1.0 if sense else 1.0
        sample = self._recovery.nearest_sample(station, part, direction)
        loads = self._states(case, station).T
        sizes = by_sense(sample.stress @ loads)[sense]
        point, state = np.argwhere(sizes >= sizes.max() * (1 - 1e-9))[0]
        strain = sample.strain[point] @ loads[:, state]
        size = float(self._sizes[part, direction][sense, case])
        (x, y), scale = sample.points[point].tolist(), size / max(float(sizes.max()), 1e-300)
        strength = strength_of(self._parts[part].material, direction, compressive=bool(sense))
        return StressPeak(
            case=case,
            part=self._parts[part].name,
            direction=direction,
            stress=sign * size,
            strain=float(np.hypot(*strain) if len(strain) == 2 else strain[0]) * scale,
            strength=strength.value if strength else None,
            radius=float(self._radius[station]),
            x=x,
            y=y,
            angle=float(sample.angle[point]),
            default_strength=strength.default if strength else "",
        )


def _kind(direction: str) -> str:
    return "shear" if direction == "shear" else "stress"


def _senses(sample: Sample) -> list[Array]:
    """Sets of stresses per unit load, among which the greatest is each of `by_sense`."""
    if sample.stress.shape[1] == 1:
        return [sample.stress[:, 0], -sample.stress[:, 0]]
    return [np.array([np.cos(angle), np.sin(angle)]) @ sample.stress for angle in _SHEAR_ANGLES]


class _Worst(NamedTuple):
    """Of one part at one station."""

    usage: float  # the inverse of the reserve on stress
    severity: float
    fractions: Array  # of the damage, by item
    station: int
    point: Array


class FatigueSearch:
    """Takes the stations one at a time. `usage` is the inverse of the least reserve at each."""

    def __init__(self, loads: Loads, factors: PartialFactors) -> None:
        parts, radius = loads.parts, loads.stations.radius
        self._recovery, self._parts, self._sources = loads.recovery, parts, loads.sources
        self._radius, self._load_factor = radius, factors.fatigue_load
        lines = (fatigue_line(part.material, factors.material, factors.fatigue) for part in parts)
        self._lines = {part: line for part, line in enumerate(lines) if line}
        self._found: dict[int, list[_Worst]] = defaultdict(list)
        self.usage = np.zeros(len(radius))

    def visit(self, station: int) -> None:
        each = enumerate(self._sources if self._lines else ())
        if not (acting := [(i, own) for i, source in each for own in _cycles_at(source, station)]):
            return
        items, sources = zip(*acting, strict=True)
        for part, line in self._lines.items():
            if not (samples := self._recovery.samples(station, part, "along")):
                continue
            weights = np.array([sample.weight for sample in samples])
            stresses = (self._load_factor * sample.stress[:, 0] for sample in samples)
            found = [PointSearch(each, line, sources).worst() for each in stresses]
            if not (usage := float(weights @ [1 / wear.reserve for wear in found])):
                continue
            nearer = int(np.argmax(weights.round(6) * [wear.reserve < np.inf for wear in found]))
            wear = found[nearer]
            damages = (np.array(wear.by_source) / max(wear.by_source)) ** line.slope
            fractions = np.bincount(items, damages, len(self._sources)) / damages.sum()
            severity = float(weights @ [wear.severity for wear in found])
            point = samples[nearer].points[wear.point]
            self._found[part].append(_Worst(usage, severity, fractions, station, point))
            self.usage[station] = max(self.usage[station], usage)

    def checks(self) -> Iterator[Check]:
        for part, found in sorted(self._found.items()):
            weakest = max(found, key=lambda one: float(f"{one.usage:.8g}"))
            worn = max(found, key=lambda one: float(f"{one.severity:.8g}"))
            damage = self._lines[part].damage(worn.severity)
            x, y = weakest.point.tolist()
            compression = strength_of(self._parts[part].material, "along", compressive=True)
            yield Check(
                kind="fatigue",
                factor=1 / weakest.usage,
                load_case=self._sources[int(weakest.fractions.round(9).argmax())].item.name,
                part=self._parts[part].name,
                radius=float(self._radius[weakest.station]),
                x=x,
                y=y,
                damage=damage,
                damage_by_item=tuple((damage * worn.fractions).tolist()),
                default_strength=compression.default if compression else "",
            )


def _cycles_at(source: CycleSource, station: int) -> list[Swing | LoadSeries]:
    loads = [found for case in source.cases if (found := case.at(station)) is not None]
    if len(loads) < len(source.cases):
        return []
    if isinstance(source.item, Between):
        return [Swing(np.concatenate(loads), source.amount)]
    periodic = isinstance(source.item, Revolving)
    return [LoadSeries(one, source.amount / len(loads), periodic) for one in loads]
