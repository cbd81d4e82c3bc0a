"""The stresses of a blade with angled plies, from all six section loads.

They are known per unit load at the sections that were solved in full. Any other place takes the
peaks of the solved sections on either side, each under the loads that strain it as that place is
strained, and interpolates them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.moments.solver.result import Peak, Peaks, Response, Stresses
from bladecli.methods.moments.solver.stress import Places, first_greatest
from bladecli.model.blade import Blade
from bladecli.model.matrices import AXIAL
from bladecli.model.section import Material, PlyStresses, Section, Surface
from bladecli.numerics.arrays import Array, snap
from bladecli.section.stress import in_section_axes, ply_stresses
from bladecli.section.whole import load_transfer

_KINDS = ("along", "along", "across", "across", "shear")  # in the order of `Peaks.found`
_SIGNS = np.array([1, -1, 1, -1, 1])
_NOISE = 1e-6  # of the greatest stress in a section


class _Solved(NamedTuple):
    section: Section
    unit: PlyStresses
    weights: Array  # (section,): how much it counts at each of the blade's
    loads: Array  # (6, 6): its loads per generalised strain
    surfaces: tuple[Array, Array]  # upper and lower: (point, load), along the span


def section_loads(whole: Blade, nose_up: float, span: Response, places: Places) -> Array:
    """About the reference axis: (place, 6).

    The slender beam's tension acts at the tension centre, and its shear at the shear centre.
    """
    at = span.at(places.edge)
    if at.section_loads is not None:
        return at.section_loads
    angle = places.interpolate(whole.angle(nose_up)[:, None])[:, 0]
    moments = in_section_axes(at.tension, at.moment[:, 0], at.moment[:, 1], angle)
    forces = in_section_axes(at.tension, at.shear[:, 0], at.shear[:, 1], angle)
    shear = np.column_stack([-whole.column("shear_offset"), whole.column("shear_above")])
    apart = np.column_stack([-whole.column("tension_offset"), whole.column("tension_above")])
    zero = np.zeros_like(at.tension)
    sheared = np.column_stack([forces.flap_moment, forces.lag_moment, zero, zero, zero, zero])
    bent = np.column_stack([zero, zero, at.tension, -moments.lag_moment, moments.flap_moment, zero])
    loads = load_transfer(places.interpolate(shear)) @ sheared[..., None]
    loads += load_transfer(places.interpolate(shear + apart)) @ bent[..., None]
    return np.asarray(loads[..., 0])


class PlyRecovery:
    """What all the cases of one blade have in common. `whole` is the blade with its matrices."""

    def __init__(self, sections: Sequence[Section], whole: Blade) -> None:
        self._sections, self._stiffness = sections, whole.matrices()["stiffness_matrix"]
        self._present = np.array([[bool(p.polygons) for p in s.parts] for s in sections], float)
        self._solved = [
            _solved(section, _weights(sections, i), _loads_per_strain(self._stiffness[i]))
            for i, section in enumerate(sections)
            if section.interpolated is None
        ]

    def stresses(self, places: Places, loads: Array, rows: Array, case: int) -> Stresses:
        """The stress table of the sections in `rows`, and each part's peaks along the span."""
        stiffness = places.interpolate(self._stiffness.reshape(-1, 36)).reshape(-1, 6, 6)
        strains = np.linalg.solve(_loads_per_strain(stiffness), loads[..., None])[..., 0]
        weights = places.interpolate(np.column_stack([one.weights for one in self._solved]))
        present = places.interpolate(self._present) > 1e-9
        curves, parts = [], []
        for part in range(present.shape[1]):
            holding = weights * [bool((one.unit.part == part).any()) for one in self._solved]
            holding *= present[:, part, None] / holding.sum(axis=1, keepdims=True).clip(1e-300)
            curves.append(self._curves(part, holding, strains))
            parts.append(self._peaks(part, curves[-1], holding, strains, places, case))
        columns, found = places.sections[rows], np.array(curves)
        upper, lower = (
            tuple(
                self._table(side, row, strains[i], weights[i])
                for row, i in zip(rows, columns, strict=True)
            )
            for side in (0, 1)
        )
        return Stresses(
            upper=upper,
            lower=lower,
            radius=places.radius,
            highest=found[:, 0],
            lowest=-found[:, 1],
            station_columns=columns,
            parts=tuple(parts),
            ply_peaks=found[:, 2:],
        )

    def _curves(self, part: int, weights: Array, strains: Array) -> Array:
        """The size of each kind of peak: (kind, place)."""
        curves = np.zeros((len(_KINDS), len(strains)))
        for solved, weight in zip(self._solved, weights.T, strict=True):
            if (near := weight > 0).any():
                curves[:, near] += weight[near] * _sizes(solved, part, strains[near]).max(axis=1)
        rated = _checked_kinds(self._sections[0].parts[part].material)
        return snap(curves * np.array(rated)[:, None], noise=_NOISE)

    def _peaks(
        self, part: int, curves: Array, weights: Array, strains: Array, places: Places, case: int
    ) -> Peaks:
        name, material = self._sections[0].parts[part].name, self._sections[0].parts[part].material
        chords = places.interpolate(np.array([[section.chord] for section in self._sections]))

        def peak(kind: int) -> Peak | None:
            place = first_greatest(curves[kind], _NOISE)
            if not curves[kind, place]:
                return None
            solved = self._solved[first_greatest(weights[place], _NOISE)]
            sizes = _sizes(solved, part, strains[[place]])[kind, :, 0]
            point = np.flatnonzero(solved.unit.part == part)[first_greatest(sizes, _NOISE)]
            x, y = (solved.unit.points[point] * chords[place] / solved.section.chord).tolist()
            stress, radius = float(_SIGNS[kind] * curves[kind, place]), float(places.radius[place])
            angle = float(solved.unit.angle[point])
            return Peak(stress, name, radius, x, y, case, kind=_KINDS[kind], angle=angle)

        return Peaks(name, material, *map(peak, range(len(_KINDS))))

    def _table(self, side: int, row: int, strains: Array, weights: Array) -> Array:
        """Along the span, at the points of one surface."""
        section = self._sections[row]
        stress = sum(
            weight * one.surfaces[side] @ one.loads @ strains
            for one, weight in zip(self._solved, weights, strict=True)
            if weight
        )
        covered = (section.upper, section.lower)[side].modulus > 0
        return snap(np.where(covered, stress, 0.0), noise=_NOISE)


def _weights(sections: Sequence[Section], solved: int) -> Array:
    """How much one solved section counts at each."""
    own = [section.interpolated or (i, i, 0.0) for i, section in enumerate(sections)]
    inner, outer, fraction = np.transpose(own)
    return np.asarray((inner == solved) * (1 - fraction) + (outer == solved) * fraction)


def _loads_per_strain(stiffness: Array) -> Array:
    """The Cholesky factor, scaled so that equal generalised strains strain any section alike."""
    stretch = stiffness[..., AXIAL, AXIAL, None, None]
    return np.asarray(np.linalg.cholesky(stiffness) * np.sqrt(stretch))


def _solved(section: Section, weights: Array, loads: Array) -> _Solved:
    unit = ply_stresses(section)
    surfaces = (
        _outermost(section, unit, section.upper, 1),
        _outermost(section, unit, section.lower, -1),
    )
    return _Solved(section, unit, weights, loads, surfaces)


def _outermost(section: Section, unit: PlyStresses, surface: Surface, side: int) -> Array:
    """The stress along the span per unit load, at each point of a surface: (point, load)."""
    x = unit.points[:, 0]
    order = np.lexsort((side * unit.points[:, 1], np.round(x / section.chord, 9)))
    top = order[np.diff(x[order], append=np.inf) > 1e-8 * section.chord]
    stresses = []
    for at in surface.points[:, 0]:
        own = top[unit.part[top] == unit.part[top[np.abs(x[top] - at).argmin()]]]
        stresses.append([np.interp(at, x[own], values) for values in unit.spanwise[own].T])
    return np.array(stresses)


def _sizes(solved: _Solved, part: int, strains: Array) -> Array:
    """Each kind of stress where it has its own sign, and else zero: (kind, point, place)."""
    unit = solved.unit.stress[solved.unit.part == part][:, [0, 1, 2, 4]]
    along, across, shear, between_plies = (unit @ (solved.loads @ strains.T)).swapaxes(0, 1)
    sizes = np.array([along, -along, across, -across, np.hypot(shear, between_plies)])
    return np.asarray(sizes.clip(0))


def _checked_kinds(material: Material) -> list[bool]:
    """A ply has all of them. Another material has those for which it is given a strength."""
    across = material.is_ply or bool(material.transverse_strength)
    return [True, True, across, across, material.is_ply or bool(material.shear_strength)]
