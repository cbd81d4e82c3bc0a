"""The stress table and each part's peak stresses along the span, by `section.recovery`."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from bladecli.methods.moments.result import Peak, Peaks, StaticCase, Stresses
from bladecli.model import Material
from bladecli.numerics import Array, first_greatest, snap
from bladecli.section.failure.recovery import KINDS, Recovery, by_sense
from bladecli.section.failure.strengths import strength_of

_SIGNS = (1, -1, 1, -1, 1)  # of `KINDS`
_NOISE = 1e-7  # of a case's greatest stress
_BATCH = 200  # cases at a time


def stresses(recovery: Recovery, loads: Array, rows: Array, columns: Array) -> Iterator[Stresses]:
    """Of each case, from loads (place, case, 6). The sections `rows` are at `columns`."""
    loads, parts = recovery.elastic(loads), recovery.sections[0].parts
    checked = np.array([_checked_kinds(part.material) for part in parts])
    surfaces = list(map(recovery.along_surfaces, columns.tolist(), rows.tolist()))
    for case in range(loads.shape[1]):
        if case % _BATCH == 0:
            greatest = recovery.greatest(loads[:, case : case + _BATCH])
        curves = snap(greatest[..., case % _BATCH] * checked[..., None], None, _NOISE)
        own = loads[:, case]
        upper, lower = (
            tuple(
                snap(pair[side] @ own[place], curves.max(), _NOISE)
                for pair, place in zip(surfaces, columns, strict=True)
            )
            for side in (0, 1)
        )
        peaks = (
            Peaks(part.name, part.material, *_peaks(recovery, i, curves[i], own, case))
            for i, part in enumerate(parts)
        )
        yield Stresses(
            upper=upper,
            lower=lower,
            radius=recovery.places.radius,
            highest=curves[:, 0],
            lowest=-curves[:, 1],
            station_columns=columns,
            parts=tuple(peaks),
            ply_peaks=curves[:, 2:] if recovery.angled else None,
        )


def _peaks(
    recovery: Recovery, part: int, curves: Array, loads: Array, case: int
) -> Iterator[Peak | None]:
    """The greatest of each kind, with its point."""
    for kind, sign, curve in zip(KINDS, _SIGNS, curves, strict=True):
        if not curve.any():
            yield None
            continue
        place = first_greatest(curve, _NOISE)
        sample = recovery.nearest_sample(place, part, kind)
        sizes = by_sense(sample.stress @ loads[place, :, None])[int(sign < 0), :, 0]
        point, radius = first_greatest(sizes, _NOISE), float(recovery.places.radius[place])
        (x, y), name = sample.points[point].tolist(), recovery.sections[0].parts[part].name
        angle = float(sample.angle[point])
        yield Peak(sign * float(curve[place]), name, radius, x, y, case, kind, angle)


def _checked_kinds(material: Material) -> list[bool]:
    """A ply has all of them. Another material has those for which it is given a strength."""
    across = material.is_ply or bool(material.transverse_strength)
    return [True, True, across, across, material.is_ply or bool(material.shear_strength)]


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
