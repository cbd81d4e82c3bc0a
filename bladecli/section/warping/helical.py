"""The stress of a pretwisted solid's helical fibres: Sisto and Chang, chapter 4, equation 9.

With a pretwist a, a rate of twist t stretches a fibre at a distance d from the axis by a d^2 t.
The section's own stretch and bending relieve the plane that fits this best, and the rest stays as
stress. So when tension untwists a blade, the middle of its chord is pulled and its edges relaxed.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade, Material, PlyStresses, Section
from bladecli.model.matrices import AXIAL, TORSION, compliances
from bladecli.numerics import Array
from bladecli.section.geometry.solid_map import boundary, shape_functions
from bladecli.section.mesh.elements import level_walls, solid_elements
from .laminate import Laminate
from .plies import SolvedSection


class Helix(NamedTuple):
    """Of one section that is pretwisted, and elastic in torsion. Its axis is the shear centre."""

    pretwist: float  # radians nose-up per length
    coupling: Array  # the torque that the fibres carry per tension, flap moment and lag moment
    saint_venant: float  # GJ without the fibres

    def strain(self, section: Section, points: Array) -> Array:
        """At (point, 2), per unit rate of twist, under no tension and no bending moment."""
        axial, flap, lag = self.coupling
        x, y = (points - section.properties.tension_centre).T
        distance_squared = np.square(points - section.reference_point).sum(axis=1)
        return np.asarray(self.pretwist * distance_squared - axial + flap * y + lag * x)

    def twist_rate(self, section: Section) -> Array:
        """Per unit of each section load."""
        axial, flap, lag = self.coupling
        x, y = np.subtract(section.properties.tension_centre, section.reference_point)
        torque = np.array([0, 0, -axial - flap * y - lag * x, lag, -flap, 1])
        return np.asarray(torque / section.properties.gj)

    def added_to(self, found: PlyStresses, section: Section) -> PlyStresses:
        """From the stresses of the same section in a blade without pretwist.

        Shear stress carries GJ times the rate of twist, in place of the whole torque.
        """
        rate, loads = self.twist_rate(section), np.eye(6)
        loads[TORSION] = self.saint_venant * rate
        stress, strain = found.stress @ loads, found.strain @ loads
        stretch = np.outer(self.strain(section, found.points), rate)
        pull = section.parts[0].material.modulus * stretch
        stress[:, 0] += pull
        strain[:, 0] += stretch
        return found._replace(stress=stress, strain=strain, spanwise=found.spanwise @ loads + pull)


class SolidInterior(NamedTuple):
    nodes: Array  # (8, 2), with x from the leading edge
    helix: Helix | None = None

    def ply_stresses(self, section: Section) -> PlyStresses:
        shape = (self.nodes / section.chord).round(12).tobytes()
        return _solved(shape, section.parts[0].material).ply_stresses(section)


@lru_cache(maxsize=32)
def _solved(shape: bytes, material: Material) -> SolvedSection:
    elements = solid_elements(np.frombuffer(shape).reshape(8, 2))
    return SolvedSection(elements, level_walls(elements), [Laminate(material, np.zeros(1))])


def helix_of(section: Section) -> Helix | None:
    return section.interior.helix if isinstance(section.interior, SolidInterior) else None


def has_helical_fibres(sections: Sequence[Section]) -> bool:
    return any(map(helix_of, sections))


def fibre_points(section: Section) -> Array:
    """Round a solid's edge and along its two middle lines: its stress need not peak at a corner."""
    assert isinstance(section.interior, SolidInterior)
    return np.asarray(_fibre_shapes() @ section.interior.nodes)


@cache
def _fibre_shapes() -> Array:
    line = np.outer(np.linspace(-1, 1, 33), [1, 0])
    middles = shape_functions(np.vstack([line, line[:, ::-1]]))
    return np.vstack([boundary(np.arange(0, 8, 1 / 16)), middles])


def torsion_table(whole: Blade) -> Array:
    """By station: the rate of twist per unit of each section load, then k^2 of the tension."""
    return np.column_stack([compliances(whole)[:, TORSION], whole.tension_radius**2])


def elastic_loads(loads: Array, torsion: Array) -> Array:
    """Section loads (..., 6), less the torque that the tension T carries: T k^2 times the twist.

    Stress is linear in what is left. `torsion` holds rows of `torsion_table`.
    """
    compliance, trapeze = torsion[..., :6], torsion[..., 6] * loads[..., AXIAL]
    rate = (compliance * loads).sum(axis=-1) / (1 + compliance[..., TORSION] * trapeze)
    return np.asarray(loads - (trapeze * rate)[..., None] * np.eye(6)[TORSION])
