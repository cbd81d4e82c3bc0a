"""Each part's greatest stresses against its strengths, one direction at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.strength.solver.cases import CaseLoads
from bladecli.methods.strength.solver.result import Check, StressPeak
from bladecli.model.section import Part
from bladecli.numerics.arrays import Array
from bladecli.section.cycles import LoadSeries
from bladecli.section.recovery import COMPONENTS, Recovery, Sample, by_sense
from bladecli.section.strengths import strength_of, strengths

_FEW_INSTANTS = 150  # with more, only those at which some stress peaks are kept
_NOISE = 1e-7  # of a case's greatest stress
_SHEAR_ANGLES = np.linspace(0, 2 * np.pi, 16, endpoint=False)


class _Greatest(NamedTuple):
    """By sense (positive, negative) and case."""

    size: Array
    station: Array


class StressSearch:
    """Takes the stations one at a time. `usage` is by kind: the inverse of the least factor."""

    def __init__(
        self,
        recovery: Recovery,
        parts: Sequence[Part],
        cases: Sequence[CaseLoads],
        radius: Array,
        partial: float,
    ) -> None:
        self._recovery, self._parts, self._cases = recovery, parts, cases
        self._radius, self._partial = radius, partial
        self._greatest = {
            (part, direction): _Greatest(np.zeros((2, len(cases))), np.zeros((2, len(cases)), int))
            for part in range(len(parts))
            for direction in COMPONENTS
        }
        self._reduced: dict[tuple[int, int], Array] = {}
        self.usage = {kind: np.zeros(len(radius)) for kind in ("stress", "shear")}

    def visit(self, station: int) -> None:
        rows = [i for i, case in enumerate(self._cases) if case.at(station) is not None]
        if not rows:
            return
        samples = {key: self._recovery.samples(station, *key) for key in self._greatest}
        states = [
            self._states(row, station, [s for some in samples.values() for s in some])
            for row in rows
        ]
        loads, starts = np.concatenate(states).T, np.cumsum([0, *map(len, states[:-1])])
        for (part, direction), some in samples.items():
            if not some:
                continue
            by_state = sum(one.weight * by_sense(one.stress @ loads).max(axis=1) for one in some)
            sizes, greatest = (
                np.maximum.reduceat(by_state, starts, axis=1),
                self._greatest[part, direction],
            )
            greater = sizes > greatest.size[:, rows] * (1 + 1e-9)
            greatest.size[:, rows] = np.where(greater, sizes, greatest.size[:, rows])
            greatest.station[:, rows] = np.where(greater, station, greatest.station[:, rows])
            limits, usage = (
                strengths(self._parts[part].material, direction),
                self.usage[_kind(direction)],
            )
            if limits[0]:
                own = self._partial * (sizes.max(axis=1) / np.array(limits)).max()
                usage[station] = max(usage[station], own)

    def peaks(self) -> Iterator[StressPeak]:
        noise = _NOISE * np.max([found.size for found in self._greatest.values()], axis=(0, 1))
        for (part, direction), greatest in self._greatest.items():
            for sense, case in np.argwhere(greatest.size > noise).tolist():
                yield self._peak(part, direction, sense, case)

    def checks(self, peaks: Sequence[StressPeak]) -> Iterator[Check]:
        for peak in peaks:
            if peak.strength:
                factor, name = (
                    peak.strength / abs(peak.stress) / self._partial,
                    self._cases[peak.case].name,
                )
                place = peak.radius, peak.x, peak.y
                yield Check(
                    _kind(peak.direction),
                    factor,
                    name.load_case,
                    peak.part,
                    *place,
                    case=peak.case,
                    peak=peak,
                    default_strength=peak.default_strength,
                )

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
        greatest = self._greatest[part, direction]
        station, sign = int(greatest.station[sense, case]), -1.0 if sense else 1.0
        sample = max(
            self._recovery.samples(station, part, direction), key=lambda s: round(s.weight, 6)
        )
        loads = self._states(case, station).T
        sizes = by_sense(sample.stress @ loads)[sense]
        point, state = np.argwhere(sizes >= sizes.max() * (1 - 1e-9))[0]
        strain = sample.strain[point] @ loads[:, state]
        size = float(greatest.size[sense, case])
        x, y = sample.points[point].tolist()
        strength = strength_of(self._parts[part].material, direction, compressive=bool(sense))
        return StressPeak(
            case=case,
            part=self._parts[part].name,
            direction=direction,
            stress=sign * size,
            strain=float(np.hypot(*strain) if len(strain) == 2 else strain[0])
            * size
            / max(float(sizes.max()), 1e-300),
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
