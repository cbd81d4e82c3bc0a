"""The stations of a `layup` or of `sections`, ready to be meshed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bladecli.model.section import Material, PlyStresses, Section
from bladecli.numerics.arrays import Array
from bladecli.section.mesh import Drawing, mesh_of

if TYPE_CHECKING:  # the full solution, and scipy with it, is imported only when it is needed
    from bladecli.section.elements import Quadrilaterals, Walls
    from bladecli.section.layup import Layup
    from bladecli.section.plies import SolvedSection


class DrawnStations(NamedTuple):
    radius: Array
    chord: Array
    names: Sequence[str]  # of the parts
    materials: Sequence[Material]
    angles: Sequence[Array]  # by part: (station, ply), in degrees
    draw: Callable[[slice, bool], Drawing]  # some stations, finely for areas or else for warping
    walls: Callable[[int, Quadrilaterals], Walls] | None = None  # how one station's plies lie
    layup: Layup | None = None  # at these stations, if they are drawn from one

    @property
    def densities(self) -> Array:
        return np.array([material.density for material in self.materials])

    def moduli(self, rows: slice = slice(None)) -> Array:
        """E along the span, and G or else zero: (2, station, part)."""
        given = [(material.modulus, material.shear_modulus or 0.0) for material in self.materials]
        moduli = np.transpose(given)[:, None].repeat(len(self.radius[rows]), axis=1)
        for part, angles in enumerate(self.angles):
            if angles.any():
                from bladecli.section.laminate import membrane_moduli

                moduli[:, :, part] = membrane_moduli(self.materials[part], angles[rows])
        return moduli


@dataclass(frozen=True, eq=False)
class DrawnInterior:
    """One of those stations. Its warping is solved once, when it is first needed."""

    drawn: DrawnStations
    index: int

    @cached_property
    def solved(self) -> SolvedSection:
        """At a chord of 1. Every material has a shear modulus, and the section is in one piece."""
        from bladecli.section.elements import level_walls, trapezoid_elements
        from bladecli.section.plies import SolvedSection

        drawn, index = self.drawn, self.index
        elements = trapezoid_elements(mesh_of(drawn.draw(slice(index, index + 1), False)))
        walls = drawn.walls(index, elements) if drawn.walls else level_walls(elements)
        angles = [plies[index] for plies in drawn.angles]
        return SolvedSection(elements, walls, drawn.materials, angles)

    def ply_stresses(self, section: Section) -> PlyStresses:
        return self.solved.ply_stresses(section)


def layup_of(sections: Sequence[Section]) -> Layup | None:
    """The layup that these were drawn from, if any, with a station for each."""
    interior = sections[0].interior if sections else None
    return interior.drawn.layup if isinstance(interior, DrawnInterior) else None
