"""Each part's stresses along the span, against its strengths: one by one, and together."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.model import Material
from bladecli.numerics import Array
from bladecli.section.failure.fatigue import LoadSeries
from bladecli.section.failure.recovery import COMPONENTS, Sample, by_sense
from bladecli.section.failure.stress import interaction_of, strength_of
from .cases import Loads
from .result import Check, StressPeak

_FEW_INSTANTS = 150  # with more, only those at which some stress peaks are kept
_NOISE = 1e-7  # of a case's greatest stress
_ALONE = 0.01  # an interaction this close to a single stress's factor is that stress
_TOGETHER = "interaction"


class _Measure(NamedTuple):
    """Of one part's stress: its size in one sense, or its usage by a criterion."""

    part: int
    direction: str
    compressive: bool
    components: list[int]
    size: Callable[[Array], Array]  # from (point, component, state) to (point, state)
    limit: float | None

    @property
    def kind(self) -> str:
        return self.direction if self.direction in ("shear", _TOGETHER) else "stress"


def _measures(part: int, material: Material) -> Iterator[_Measure]:
    for direction, components in COMPONENTS.items():
        for compressive in (False,) if direction == "shear" else (False, True):
            strength = strength_of(material, direction, compressive)
            size, limit = partial(_size, compressive), strength and strength.value
            yield _Measure(part, direction, compressive, components, size, limit)
    if criterion := interaction_of(material):
        yield _Measure(part, _TOGETHER, False, criterion.components, criterion.usage, 1.0)


def _size(compressive: bool, stress: Array) -> Array:
    return np.asarray(by_sense(stress)[int(compressive)])


class StressSearch:
    """Takes the stations one at a time. `usage` is by kind: the inverse of the least factor."""

    def __init__(self, loads: Loads, partial: float) -> None:
        parts, cases, radius = loads.parts, loads.cases, loads.stations.radius
        self._recovery, self._parts, self._cases = loads.recovery, parts, cases
        self._radius, self._partial = radius, partial
        self._measures = [m for i, part in enumerate(parts) for m in _measures(i, part.material)]
        if loads.recovery.incomplete:
            self._measures = [each for each in self._measures if each.kind != _TOGETHER]
        # By measure and case: the greatest, and its station.
        self._sizes = np.zeros((len(self._measures), len(cases)))
        self._stations = np.zeros(self._sizes.shape, int)
        self._reduced: dict[tuple[int, int], Array] = {}
        self.usage = {kind: np.zeros(len(radius)) for kind in ("stress", "shear", _TOGETHER)}

    def visit(self, station: int) -> None:
        if not (rows := [i for i, case in enumerate(self._cases) if case.at(station) is not None]):
            return
        states = [self._states(row, station) for row in rows]
        loads, starts = np.concatenate(states).T, np.cumsum([0, *map(len, states[:-1])])
        found = np.zeros((len(self._measures), loads.shape[1]))  # by measure and state
        for _, alike in groupby(enumerate(self._measures), lambda x: (x[1].part, x[1].components)):
            senses = list(alike)
            for sample in self._samples(station, senses[0][1]):
                stress = sample.under(loads)
                for i, measure in senses:
                    found[i] += sample.weight * measure.size(stress).max(axis=0)
        sizes = np.maximum.reduceat(found, starts, axis=1)
        greater = sizes > self._sizes[:, rows] * (1 + 1e-9)
        self._sizes[:, rows] = np.where(greater, sizes, self._sizes[:, rows])
        self._stations[:, rows] = np.where(greater, station, self._stations[:, rows])
        for measure, size in zip(self._measures, sizes.max(axis=1).tolist(), strict=True):
            if measure.limit:
                usage = self.usage[measure.kind]
                usage[station] = max(usage[station], self._partial * size / measure.limit)

    def _samples(self, station: int, measure: _Measure) -> list[Sample]:
        return self._recovery.samples(station, measure.part, measure.components)

    def _states(self, case: int, station: int) -> Array:
        loads = self._cases[case].at(station)
        assert loads is not None
        if len(loads) <= _FEW_INSTANTS:
            return loads
        if (case, station) not in self._reduced:
            series = LoadSeries(loads)
            each = ((m, sample) for m in self._measures for sample in self._samples(station, m))
            instants = {series.peak(sample.stress, measure.size) for measure, sample in each}
            self._reduced[case, station] = loads[sorted(instants) or [0]]
        return self._reduced[case, station]

    def peaks(self) -> Iterator[StressPeak]:
        single = [measure.kind != _TOGETHER for measure in self._measures]
        found = (self._sizes > _NOISE * self._sizes[single].max(axis=0)) & np.c_[single]
        return (self._peak(i, case) for i, case in np.argwhere(found).tolist())

    def checks(self, peaks: Sequence[StressPeak]) -> Iterator[Check]:
        for peak in peaks:
            if peak.strength:
                factor = peak.strength / abs(peak.stress) / self._partial
                name = self._cases[peak.case].name.load_case
                where = name, peak.part, peak.radius, peak.x, peak.y
                kind = "shear" if peak.direction == "shear" else "stress"
                check = Check(kind, factor, *where, peak.case, peak, peak.direction)
                yield check._replace(default_strength=peak.default_strength)
        for i, measure in enumerate(self._measures):
            if measure.kind == _TOGETHER:
                yield from self._interactions(i, measure)

    def _interactions(self, i: int, together: _Measure) -> Iterator[Check]:
        """In the cases where the part's stresses do not act singly."""
        own = [(j, m) for j, m in enumerate(self._measures[:i]) if m.part == together.part]
        single = np.max([self._sizes[j] / (m.limit or np.inf) for j, m in own], axis=0)
        part = self._parts[together.part]
        differs = (np.abs(self._sizes[i] - single) > _ALONE * single) & (self._sizes[i] > 0)
        for case in np.flatnonzero(differs).tolist():
            sample, point, loads = self._worst(i, case)
            at_point = sample.under(loads[:, None])[point]
            stress = dict(zip(together.components, at_point, strict=True))
            defaults = _defaults(part.material, [m for _, m in own], stress)
            name, radius = self._cases[case].name.load_case, self._radius[self._stations[i, case]]
            (x, y), factor = sample.points[point].tolist(), 1 / self._sizes[i, case].item()
            check = Check(_TOGETHER, factor / self._partial, name, part.name, float(radius), x, y)
            yield check._replace(case=case, default_strength=defaults)

    def _worst(self, i: int, case: int) -> tuple[Sample, int, Array]:
        """The section, the point and the loads at which a measure is greatest."""
        measure, station = self._measures[i], int(self._stations[i, case])
        sample = self._recovery.nearest_sample(station, measure.part, measure.components)
        loads = self._states(case, station)
        sizes = measure.size(sample.under(loads.T))
        point, state = np.argwhere(sizes >= sizes.max() * (1 - 1e-9))[0]
        return sample, point, loads[state]

    def _peak(self, i: int, case: int) -> StressPeak:
        measure, size = self._measures[i], self._sizes[i, case].item()
        sample, point, loads = self._worst(i, case)
        part, loads = self._parts[measure.part], sample.transfer @ loads
        scale = size / max(float(np.linalg.norm(sample.unit.stress[point] @ loads)), 1e-300)
        strain, (x, y) = sample.unit.strain[point] @ loads, sample.points[point].tolist()
        strength = strength_of(part.material, measure.direction, measure.compressive)
        return StressPeak(
            case=case,
            part=part.name,
            direction=measure.direction,
            stress=-size if measure.compressive else size,
            strain=float(np.hypot(*strain) if len(strain) == 2 else strain[0]) * scale,
            strength=measure.limit,
            radius=float(self._radius[self._stations[i, case]]),
            x=x,
            y=y,
            angle=float(sample.unit.angle[point]),
            default_strength=strength.default if strength else "",
        )


def _defaults(material: Material, measures: list[_Measure], stress: dict[int, Array]) -> str:
    """The missing key whose low default counts most at a point with this stress, if one counts."""
    shares = {"": 0.0}
    for measure in measures:
        strength = strength_of(material, measure.direction, measure.compressive)
        size = measure.size(np.array([[stress[c] for c in measure.components]])).item()
        if strength:
            shares[strength.default] = max(shares.get(strength.default, 0), size / strength.value)
    shares[""] *= 0.1
    return max(shares, key=shares.__getitem__)
