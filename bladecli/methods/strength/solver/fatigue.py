"""Fatigue along the fibres of each part: all sources of cycles, summed at each point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.strength.options import PartialFactors
from bladecli.methods.strength.options.cycles import Between, Revolving
from bladecli.methods.strength.solver.cases import CycleSource
from bladecli.methods.strength.solver.result import Check
from bladecli.model.section import Part
from bladecli.numerics.arrays import Array
from bladecli.section.cycles import LoadSeries, PointSearch, Swing
from bladecli.section.fatigue import fatigue_line
from bladecli.section.recovery import Recovery
from bladecli.section.strengths import strength_of


class _Worst(NamedTuple):
    """Of one part at one station."""

    usage: float  # the inverse of the reserve on stress
    severity: float
    fractions: Array  # of the damage, by item
    station: int
    point: Array


class FatigueSearch:
    """Takes the stations one at a time. `usage` is the inverse of the least reserve at each."""

    def __init__(
        self,
        recovery: Recovery,
        parts: Sequence[Part],
        sources: Sequence[CycleSource],
        radius: Array,
        factors: PartialFactors,
    ) -> None:
        self._recovery, self._parts, self._sources = recovery, parts, sources
        self._radius, self._load_factor = radius, factors.fatigue_load
        lines = (fatigue_line(part.material, factors.material, factors.fatigue) for part in parts)
        self._lines = {part: line for part, line in enumerate(lines) if line}
        self._found: dict[int, list[_Worst]] = {part: [] for part in self._lines}
        self.usage = np.zeros(len(radius))

    def visit(self, station: int) -> None:
        acting = [
            (item, cycles)
            for item, source in enumerate(self._sources if self._lines else ())
            for cycles in _cycles_at(source, station)
        ]
        if not acting:
            return
        items, sources = zip(*acting, strict=True)
        for part, line in self._lines.items():
            samples = self._recovery.samples(station, part, "along")
            if not samples:
                continue
            weights = np.array([sample.weight for sample in samples])
            found = [
                PointSearch(self._load_factor * s.stress[:, 0], line, sources).worst()
                for s in samples
            ]
            usage = float(weights @ [1 / wear.reserve for wear in found])
            if not usage:
                continue
            nearer = int(np.argmax(weights.round(6) * [wear.reserve < np.inf for wear in found]))
            wear = found[nearer]
            damages = (np.array(wear.by_source) / max(wear.by_source)) ** line.slope
            fractions = np.bincount(items, damages, len(self._sources)) / damages.sum()
            severity = float(weights @ [wear.severity for wear in found])
            self._found[part].append(
                _Worst(usage, severity, fractions, station, samples[nearer].points[wear.point])
            )
            self.usage[station] = max(self.usage[station], usage)

    def checks(self) -> Iterator[Check]:
        for part, found in self._found.items():
            if not found:
                continue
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
