"""The stresses per unit section load at any radius, from those of the sections on either side.

Each of those bears the loads that strain it as the section at that radius is strained, and what
is found in them is interpolated. Without angled plies or a strong twist, plane sections give the
stress along the span, and a section's warping is solved only where other stresses are wanted.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple
from weakref import proxy

import numpy as np

from bladecli.model import Blade, Places, PlyStresses, Section
from bladecli.model.matrices import AXIAL, TORSION, compliances, finite_stiffnesses
from bladecli.numerics import Array
from bladecli.numerics.interpolation import with_kinks
from bladecli.section.build import interior_of, is_coupled, is_turned
from .stress import plane_strain, ply_stresses

COMPONENTS = {"along": [0], "across": [1], "shear": [2, 4]}  # of `PlyStresses`
_SPREAD, _MOST_SOLVED = 12, 60  # sections, of a blade without angled plies
_KINK = 0.04  # of a part's area
KINDS = ("along", "along", "across", "across", "shear")  # of stress, each in tension first


class Sample(NamedTuple):
    """One part of one section, which stands for a radius with this weight."""

    weight: float
    unit: PlyStresses  # the section's own, in the components that were asked for
    transfer: Array  # its loads, per load at that radius
    scale: float  # that radius' chord over its own

    @property
    def points(self) -> Array:
        return self.unit.points * self.scale

    @property
    def stress(self) -> Array:
        """(point, component, load)."""
        return self.under(np.eye(6))

    def under(self, loads: Array) -> Array:
        """From (6, state) to (point, component, state)."""
        stress = self.unit.stress.reshape(-1, 6) @ (self.transfer @ loads)
        return np.reshape(stress, (*self.unit.stress.shape[:2], -1))


class Recovery:
    """The stresses at some places, under section loads about the reference axis.

    `incomplete` lists the radii of sections whose shear and transverse stresses are unknown.
    """

    def __init__(self, sections: Sequence[Section], blade: Blade, places: Places) -> None:
        self.sections, self.places = sections, places
        self.angled = any(section.angled for section in sections)
        drawn = np.array([[bool(part.polygons) for part in s.parts] for s in sections], float)
        self._present = places.interpolate(drawn) > 1e-9  # (place, part)
        stiffness = finite_stiffnesses(blade)
        self._own = _loads_per_strain(stiffness)
        self._strains = np.linalg.inv(_loads_per_strain(places.interpolate(stiffness)))
        self._chord = places.interpolate(np.array([section.chord for section in sections]))
        self._torsion, self._warped = None, is_coupled(sections)
        if is_turned(sections):
            rows = np.column_stack([compliances(blade)[:, TORSION], blade.tension_radius**2])
            self._torsion = places.interpolate(rows)
        # The checks pass along the span, and do not come back soon.
        self._unit = lru_cache(maxsize=30)(lambda i, warped: ply_stresses(sections[i], warped))
        # A proxy, so that the stresses are freed with their owner and need no garbage collection.
        self._of_part = lru_cache(maxsize=200)(partial(Recovery._part_of, proxy(self)))
        self._neighbours = cache(partial(_solved_neighbours, sections))  # only if warping is wanted
        self.incomplete = [s.radius for s in sections if not s.properties.shear_compliance]

    def elastic(self, loads: Array, places: Array | slice = slice(None)) -> Array:
        """Loads (place, state, 6), less the torque that a twisted blade's tension T carries.

        That is T k^2 times the rate of twist. Stress is linear in what is left.
        """
        if self._torsion is None:
            return loads
        compliance = self._torsion[places, None, :6]
        trapeze = self._torsion[places, None, 6] * loads[..., AXIAL]
        rate = (compliance * loads).sum(axis=-1) / (1 + compliance[..., TORSION] * trapeze)
        return np.asarray(loads - (trapeze * rate)[..., None] * np.eye(6)[TORSION])

    def _weights(self, place: int, warped: bool) -> dict[int, float]:
        """How much each section counts there. Only some have their warping solved."""
        inner, fraction = int(self.places.inner[place]), float(self.places.fraction[place])
        found: dict[int, float] = defaultdict(float)
        for index, weight in ((inner, 1 - fraction), (inner + 1, fraction)):
            before, after, part = self._neighbours()[index] if warped else (index, index, 0.0)
            found[before] += weight * (1 - part)
            found[after] += weight * part
        return {index: weight for index, weight in found.items() if weight > 1e-9}

    def nearest_sample(self, place: int, part: int, components: Sequence[int]) -> Sample:
        """The one of `samples` that has the most weight."""
        return max(self.samples(place, part, components), key=lambda one: round(one.weight, 6))

    def samples(self, place: int, part: int, components: Sequence[int]) -> list[Sample]:
        """None where the part is absent. Their weights add up to 1."""
        if not self._present[place, part]:
            return []
        warped, samples = self._warped or list(components) != COMPONENTS["along"], []
        for index, weight in self._weights(place, warped).items():
            if len((unit := self._of_part(index, warped, part, tuple(components))).part):
                transfer = self._own[index] @ self._strains[place]
                scale = self._chord[place] / self.sections[index].chord
                samples.append(Sample(weight, unit, transfer, scale))
        total = sum(one.weight for one in samples)
        return [one._replace(weight=one.weight / total) for one in samples]

    def _part_of(
        self, index: int, warped: bool, part: int, components: tuple[int, ...]
    ) -> PlyStresses:
        unit = self._unit(index, warped)
        own = np.flatnonzero(unit.part == part)
        stress, strain = (x[own[:, None], components] for x in (unit.stress, unit.strain))
        return PlyStresses(
            unit.points[own], unit.part[own], unit.angle[own], stress, strain, unit.spanwise[own]
        )

    def greatest(self, loads: Array) -> Array:
        """The size of each of `KINDS` under loads (place, state, 6): (part, kind, place, state).

        Without angled plies, only the stress along the span is found.
        """
        parts, strains = self._present.shape[1], loads @ self._strains.swapaxes(1, 2)
        found = np.zeros((parts, len(KINDS), *loads.shape[:2]))
        total = np.zeros((parts, len(loads)))
        near: dict[int, dict[int, float]] = defaultdict(dict)
        for place in range(len(loads)):
            for index, weight in self._weights(place, self._warped).items():
                near[index][place] = weight
        for index, by_place in near.items():
            places, weights = list(by_place), np.array(list(by_place.values()))
            unit, own = self._unit(index, self._warped), strains[places] @ self._own[index].T
            for part in set(unit.part.tolist()):
                points, sizes = unit.part == part, []
                for components in list(COMPONENTS.values())[: 3 if self.angled else 1]:
                    stress = unit.stress[np.ix_(points, components)] @ own.reshape(-1, 6).T
                    if len(components) == 1:
                        stress = np.array([stress.max(axis=0), stress.min(axis=0)])
                    sizes.extend(by_sense(stress).max(axis=1))
                peaks = np.reshape(sizes[: len(KINDS)], (-1, *own.shape[:2]))
                found[part][: len(peaks), places] += weights[:, None] * peaks
                total[part, places] += weights
        return np.asarray(found * (self._present.T / total.clip(1e-300))[:, None, :, None])

    def along_surfaces(self, place: int, row: int) -> list[Array]:
        """The stress along the span at the upper and lower points of a section: (point, load)."""
        section = self.sections[row]
        surfaces = section.upper, section.lower
        if not self._warped:
            return [x.modulus[:, None] * plane_strain(section, x.points) for x in surfaces]
        found = np.zeros((2, len(surfaces[0].points), 6))
        for index, weight in self._weights(place, warped=True).items():
            section, unit = self.sections[index], self._unit(index, True)
            own = [_outermost(section, unit, side) for side in (1, -1)]
            found += weight * np.array(own) @ self._own[index] @ self._strains[place]
        return [x * (each.modulus > 0)[:, None] for x, each in zip(found, surfaces, strict=True)]


def by_sense(stress: Array) -> Array:
    """From (point, component, state) to (sense, point, state). Shear has only the first sense."""
    if stress.shape[1] == 2:
        resultant = np.hypot(stress[:, 0], stress[:, 1])
        return np.array([resultant, np.zeros_like(resultant)])
    return np.array([stress[:, 0], -stress[:, 0]]).clip(0)


def _outermost(section: Section, unit: PlyStresses, side: int) -> Array:
    """The stress along the span per unit load, at each point of a surface: (point, load)."""
    surface = (section.upper if side > 0 else section.lower).points
    elements = interior_of(section).solved.elements
    if elements.smooth:  # a solid's stress is near a polynomial
        low, size = unit.points.min(axis=0), np.ptp(unit.points, axis=0)
        own, wanted = (_powers((points - low) / size) for points in (unit.points, surface))
        return np.asarray(wanted @ np.linalg.lstsq(own, unit.spanwise, rcond=1e-6)[0])
    outer = np.diff(elements.strip[::side], append=-1)[::side] != 0
    wanted = elements.places[outer, 4 + side] * section.chord
    top = np.array([np.abs(unit.points - point).sum(axis=1).argmin() for point in wanted])
    x = unit.points[:, 0]
    stresses = []
    for at in surface[:, 0]:
        own = top[unit.part[top] == unit.part[top[np.abs(x[top] - at).argmin()]]]
        stresses.append([np.interp(at, x[own], values) for values in unit.spanwise[own].T])
    return np.array(stresses)


def _powers(points: Array) -> Array:
    """Of x up to the sixth, times those of y up to the second."""
    x, y = points.T[..., None] ** np.arange(7)
    return np.reshape(x[:, :, None] * y[:, None, :3], (len(points), -1))


def _loads_per_strain(stiffness: Array) -> Array:
    """The Cholesky factor, scaled so that equal generalised strains strain any section alike."""
    axial = stiffness[:, AXIAL, AXIAL, None, None]
    return np.asarray(np.linalg.cholesky(stiffness) * np.sqrt(axial))


def _solved_neighbours(sections: Sequence[Section]) -> list[tuple[int, int, float]]:
    """For each section, the two whose warping is solved, and its fraction of the way between.

    Coupled ones have had theirs chosen. Others are spread along the span, with both sides of each
    step, each end of a part, and the sections where it is thinnest, thickest or changes sharply.
    """
    if is_coupled(sections):
        return [section.interpolated or (i, i, 0.0) for i, section in enumerate(sections)]
    sizes = np.array([[part.area / s.chord**2 for part in s.parts] for s in sections])
    changes = (np.diff([s.radius for s in sections]) == 0) | np.diff(sizes > 0, axis=0).any(axis=1)
    steps, every = np.flatnonzero(changes), np.arange(len(sections))
    spread = np.linspace(0, every[-1], _SPREAD).round().astype(int)
    extremes = [sizes.argmax(axis=0), np.where(sizes > 0, sizes, np.inf).argmin(axis=0)]
    kept = np.isin(every, np.concatenate([spread, steps, steps + 1, *extremes]))
    allowed = _KINK * (sizes + 0.1 * sizes.max(axis=0))
    solved = np.flatnonzero(with_kinks(every, sizes.T, allowed.T, kept, _MOST_SOLVED))
    inner = solved[np.searchsorted(solved, every, "right") - 1]
    outer = solved[np.searchsorted(solved, every)]
    fraction = (every - inner) / np.maximum(outer - inner, 1)
    return list(zip(inner.tolist(), outer.tolist(), fraction.tolist(), strict=True))
