"""Spanwise stress by plane sections (Perkins and Cromack, equation 3), and strengths against it.

Plane sections stay plane. The axes are the section's own: x runs along the chord toward the
trailing edge, and y toward the suction side. Loads may be arrays, or complex amplitudes.

The default strains lie under those of the usual glass and carbon plies, woods and foams.
"""

import math
from typing import NamedTuple

import numpy as np

from bladecli.model import Material, PlyStresses, Section
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL
from bladecli.numerics import Array


class SectionLoads(NamedTuple):
    """About the tension centre. A positive moment compresses the side that it bends toward."""

    tension: Array
    flap_moment: Array  # bends toward y
    lag_moment: Array  # bends toward x


def in_section_axes(tension: Array, flap: Array, lag: Array, angle: Array) -> SectionLoads:
    """From moments in the rotor's axes, where the chord is `angle` radians nose-up."""
    cos, sin = np.cos(angle), np.sin(angle)
    return SectionLoads(tension, flap * cos + lag * sin, lag * cos - flap * sin)


def strain_plane(section: Section, loads: SectionLoads) -> Array:
    """The strain at the tension centre, and its gradient along x and y: (..., 3)."""
    of = section.properties
    ea, ei_flap, ei_lag, ei_cross = of.ea, of.ei_flap, of.ei_lag, of.ei_cross
    determinant = ei_flap * ei_lag - ei_cross**2
    along_x = (loads.flap_moment * ei_cross - loads.lag_moment * ei_flap) / determinant
    along_y = (loads.lag_moment * ei_cross - loads.flap_moment * ei_lag) / determinant
    return np.stack([loads.tension / ea, along_x, along_y], axis=-1)


def strain_at(points: Array, tension_centre: Array, plane: Array) -> Array:
    """At (point, 2), from one section's `strain_plane`."""
    return np.asarray(plane[0] + (points - tension_centre) @ plane[1:])


def greatest_stress(section: Section, loads: SectionLoads) -> float:
    """The greatest magnitude in any part. Strain is linear, so it lies at a vertex."""
    plane = strain_plane(section, loads)
    centre = np.array(section.properties.tension_centre)
    polygons = ((part.material.modulus, p) for part in section.parts for p in part.polygons)
    return max(e * float(np.abs(strain_at(p, centre, plane)).max()) for e, p in polygons)


def ply_stresses(section: Section, warped: bool = True) -> PlyStresses:
    """Every ply's stresses and strains per unit of each of the six section loads.

    It serves any section of a `layup`, `sections` or `solid`, with angles or without. So
    `found.stress @ loads` is (point, component). The section's warping is solved when this is
    called, in some tens of milliseconds. That needs one piece, and a shear modulus for every
    material. Otherwise plane sections give the stress along the span alone, and so too if
    `warped` is false.
    """
    if warped and section.interior and section.properties.shear_compliance:
        return section.interior.ply_stresses(section)
    vertices = [np.concatenate([np.zeros((0, 2)), *part.polygons]) for part in section.parts]
    points = np.concatenate(vertices)
    part = np.repeat(range(len(vertices)), list(map(len, vertices)))
    stress, strain = np.zeros((2, 6, len(points), 6)).swapaxes(1, 2)  # the zeros stay unwritten
    strain[:, 0] = plane_strain(section, points)
    moduli = np.array([each.material.modulus for each in section.parts])[part]
    stress[:, 0] = moduli[:, None] * strain[:, 0]
    return PlyStresses(points, part, np.zeros(len(points)), stress, strain, stress[:, 0])


def plane_strain(section: Section, points: Array) -> Array:
    """Along the span by plane sections, per unit of each section load: (point, 6)."""
    centre, unit = np.array(section.properties.tension_centre), np.eye(6)
    x, y = centre - section.reference_point
    pull = unit[AXIAL]
    loads = SectionLoads(pull, unit[ABOUT_Y] + y * pull, x * pull - unit[ABOUT_X])
    return strain_at(points, centre, strain_plane(section, loads).T)


_SHEAR_STRAIN = 0.005
_TRANSVERSE_STRAIN = 0.002
_FIBROUS = 0.25  # G over E. Below it, fibres kink in compression well before they would break


class Strength(NamedTuple):
    value: float
    default: str = ""  # the key that the deck left out, where the value is a low default


def strength_of(material: Material, direction: str, compressive: bool) -> Strength | None:
    """Against a stress `along` the fibres, `across` them, or in `shear`. None if it is unknown."""
    if direction == "along":
        return _along(material, compressive)
    if direction == "shear":
        given, key = material.shear_strength, "shear_strength"
    else:
        given, key = material.transverse_strength, "transverse_strength"
        given = (compressive and material.transverse_compressive_strength) or given
    if given:
        return Strength(given)
    if not (material.strength and material.shear_modulus):
        return None
    least = min(material.strength, material.compressive_strength or math.inf)
    by_von_mises = least / math.sqrt(3) if direction == "shear" else least
    if material.is_isotropic:
        return Strength(by_von_mises)
    if direction == "shear":
        return Strength(min(_SHEAR_STRAIN * material.shear_modulus, by_von_mises), key)
    return Strength(min(_TRANSVERSE_STRAIN * material.across, by_von_mises), key)


def _along(material: Material, compressive: bool) -> Strength | None:
    if not material.strength:
        return None
    if compressive and material.compressive_strength:
        return Strength(material.compressive_strength)
    if compressive and (material.shear_modulus or math.inf) < _FIBROUS * material.modulus:
        return Strength(material.strength / 2, "compressive_strength")
    return Strength(material.strength)


def strengths(material: Material, direction: str = "along") -> tuple[float | None, float | None]:
    """The values against a positive stress, and against a negative one."""
    positive, negative = (strength_of(material, direction, sense) for sense in (False, True))
    return positive.value if positive else None, negative.value if negative else None


class Interaction(NamedTuple):
    """A criterion s'Q s + l's = 1, on some of a ply's stresses s."""

    components: list[int]  # of `PlyStresses`
    quadratic: Array
    linear: Array

    def usage(self, stress: Array) -> Array:
        """The inverse of the factor that meets it, from (point, component, state)."""
        rows = stress.swapaxes(0, 1).reshape(len(self.linear), -1)
        half, square = self.linear @ rows / 2, (rows * (self.quadratic @ rows)).sum(axis=0)
        return np.reshape(half + np.sqrt(np.maximum(half**2 + square, 0)), stress.shape[::2])


def interaction_of(material: Material) -> Interaction | None:
    """Von Mises' for an isotropic material, and Tsai and Wu's for any other.

    Tsai-Wu has F12 = -sqrt(F11 F22) / 2, and counts both shears along the fibres. Where an
    isotropic material's two strengths differ, the pressure enters as it does in Tsai-Wu.
    """
    known = [strengths(material, direction) for direction in ("along", "across", "shear")]
    if not all(map(all, known)):
        return None
    pull, push = np.array(known[: 3 - 2 * material.is_isotropic], float).T
    square, line = 1 / (pull * push), 1 / pull - 1 / push
    if material.is_isotropic:
        normal = np.array([1, 1, 0, 1, 0, 0])
        mises = np.diag(3 - 1.5 * normal) - np.outer(normal, normal) / 2
        return Interaction(list(range(6)), mises * square, normal * line)
    quadratic = np.diag(square[[0, 1, 2, 2]])
    quadratic[0, 1] = quadratic[1, 0] = -np.sqrt(square[0] * square[1]) / 2
    return Interaction([0, 1, 2, 4], quadratic, line[[0, 1, 2, 2]])


def stress_words(direction: str, stress: float) -> str:
    sense = "tension" if stress > 0 else "compression"
    return {"along": sense, "across": f"{sense} across the fibres", "shear": "shear"}[direction]
