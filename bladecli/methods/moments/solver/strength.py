"""Peak stresses gathered by part or material over several cases, and the least safety factor."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from bladecli.methods.moments.solver.result import Peak, Peaks, StaticCase
from bladecli.methods.moments.solver.stress import first_greatest
from bladecli.model.section import Material
from bladecli.section.strengths import strength_of


def by_part(cases: Sequence[StaticCase]) -> list[Peaks]:
    found = (case.stresses.parts for case in cases if case.stresses)
    return [_worst(same[0].name, same) for same in zip(*found, strict=True)]


def by_material(cases: Sequence[StaticCase]) -> list[Peaks]:
    groups: dict[Material, list[Peaks]] = {}
    for part in by_part(cases):
        groups.setdefault(part.material, []).append(part)
    return [_worst(material.name, parts) for material, parts in groups.items()]


def weakest(cases: Sequence[StaticCase]) -> Peaks | None:
    """The material with the least safety factor, if any has a strength and a stress."""
    rated = [peaks for peaks in by_material(cases) if peaks.safety_factor]
    usage = np.array([1 / peaks.safety_factor for peaks in rated if peaks.safety_factor])
    return rated[first_greatest(usage)] if rated else None


def unrated(cases: Sequence[StaticCase]) -> list[str]:
    """The materials that no safety factor covers: they have a stress, and no strength."""
    return [one.name for one in by_material(cases) if one.found and not one.material.strength]


def missing_strengths(cases: Sequence[StaticCase]) -> list[tuple[str, str]]:
    """Each material and key for which a low default stands against one of its stresses."""
    found = (
        (one.name, strength_of(one.material, peak.kind, peak.stress < 0))
        for one in by_material(cases)
        for peak in one.found
    )
    return list(dict.fromkeys((name, own.default) for name, own in found if own and own.default))


def _worst(name: str, group: Sequence[Peaks]) -> Peaks:
    kinds = zip(*(peaks.each for peaks in group), strict=True)
    return Peaks(name, group[0].material, *map(_greatest, kinds))


def _greatest(peaks: Iterable[Peak | None]) -> Peak | None:
    found = [peak for peak in peaks if peak]
    if len(found) < 2:
        return found[0] if found else None
    return found[first_greatest(np.abs([peak.stress for peak in found]))]
