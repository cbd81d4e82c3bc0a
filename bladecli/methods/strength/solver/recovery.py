"""The stresses per unit section load at any radius, from those of the sections on either side.

Each of those bears the loads that strain it as the section at that radius is strained, and what
is found in them is interpolated. Without angled plies, plane sections give the stress along the
span, as in `moments`. A section's warping is solved only where other stresses are wanted.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.strength.solver.stations import CheckStations
from bladecli.model.blade import Blade
from bladecli.model.matrices import AXIAL, finite_stiffnesses
from bladecli.model.section import PlyStresses, Section
from bladecli.numerics.arrays import Array
from bladecli.section.stress import ply_stresses

COMPONENTS = {"along": [0], "across": [1], "shear": [2, 4]}  # of `PlyStresses`
_MOST_SOLVED = 12  # sections of a blade without plies, but for its steps


class Sample(NamedTuple):
    """One part of one section, which stands for a radius with this weight."""

    weight: float
    points: Array  # (point, 2), scaled to that radius
    angle: Array
    stress: Array  # (point, component, load): one component, or the two of shear
    strain: Array


class Recovery:
    """`incomplete` lists the radii of sections whose shear and transverse stresses are unknown."""

    def __init__(self, sections: Sequence[Section], whole: Blade, stations: CheckStations) -> None:
        self._sections, self._stations = sections, stations
        self._angled = any(section.angled for section in sections)
        self._present = np.array([[bool(part.polygons) for part in s.parts] for s in sections])
        stiffness = finite_stiffnesses(whole)
        self._own, self._local = map(
            _loads_per_strain, (stiffness, stations.of_sections(stiffness))
        )
        self._chord = stations.of_sections(np.array([section.chord for section in sections]))
        self._neighbours = _solved_neighbours(sections)
        self._found: dict[tuple[int, bool], PlyStresses] = {}
        self.incomplete = [s.radius for s in sections if not s.properties.shear_compliance]

    def samples(self, station: int, part: int, direction: str) -> list[Sample]:
        """None where the part is absent. Their weights add up to 1."""
        inner, fraction = (
            int(self._stations.inner[station]),
            float(self._stations.fraction[station]),
        )
        weights = {inner: 1 - fraction, inner + 1: fraction}
        if not any(
            self._present[index, part] and weight > 1e-9 for index, weight in weights.items()
        ):
            return []
        warped = self._angled or direction != "along"
        if warped:
            weights = self._of_solved(weights)
        units = {i: self._unit(i, warped) for i, weight in weights.items() if weight > 1e-9}
        units = {i: unit for i, unit in units.items() if (unit.part == part).any()}
        total, samples = sum(weights[index] for index in units), []
        for index, unit in units.items():
            own, transfer = (
                unit.part == part,
                self._own[index] @ np.linalg.inv(self._local[station]),
            )
            stress, strain = (
                x[own][:, COMPONENTS[direction]] @ transfer for x in (unit.stress, unit.strain)
            )
            points = unit.points[own] * self._chord[station] / self._sections[index].chord
            samples.append(Sample(weights[index] / total, points, unit.angle[own], stress, strain))
        return samples

    def _of_solved(self, weights: dict[int, float]) -> dict[int, float]:
        found: dict[int, float] = defaultdict(float)
        for index, weight in weights.items():
            inner, outer, fraction = self._neighbours[index]
            found[inner] += weight * (1 - fraction)
            found[outer] += weight * fraction
        return found

    def _unit(self, index: int, warped: bool) -> PlyStresses:
        if (index, warped) not in self._found:
            if len(self._found) > 100:  # the checks pass along the span, and do not come back soon
                del self._found[next(iter(self._found))]
            self._found[index, warped] = ply_stresses(self._sections[index], warped)
        return self._found[index, warped]


def _loads_per_strain(stiffness: Array) -> Array:
    """The Cholesky factor, scaled so that equal generalised strains strain any section alike."""
    return np.asarray(
        np.linalg.cholesky(stiffness) * np.sqrt(stiffness[:, AXIAL, AXIAL, None, None])
    )


def _solved_neighbours(sections: Sequence[Section]) -> list[tuple[int, int, float]]:
    """For each section, the two whose warping is solved, and its fraction of the way between.

    Plies have had theirs chosen. Otherwise they are spread along the span, with both sides of each
    step, each end of a part, and the sections where it is thinnest and thickest.
    """
    if sections[0].compliance is not None:
        return [section.interpolated or (i, i, 0.0) for i, section in enumerate(sections)]
    sizes = np.array([[part.area / s.chord**2 for part in s.parts] for s in sections])
    changes = (np.diff([s.radius for s in sections]) == 0) | np.diff(sizes > 0, axis=0).any(axis=1)
    steps, every = np.flatnonzero(changes), np.arange(len(sections))
    spread = np.linspace(0, every[-1], _MOST_SOLVED).round().astype(int)
    extremes = [sizes.argmax(axis=0), np.where(sizes > 0, sizes, np.inf).argmin(axis=0)]
    solved = np.unique(np.concatenate([spread, steps, steps + 1, *extremes]))
    inner = solved[np.searchsorted(solved, every, "right") - 1]
    outer = solved[np.searchsorted(solved, every)]
    fraction = (every - inner) / np.maximum(outer - inner, 1)
    return list(zip(inner.tolist(), outer.tolist(), fraction.tolist(), strict=True))
