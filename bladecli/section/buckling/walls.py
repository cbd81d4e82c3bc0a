"""A wall's stiffness, by classical lamination theory.

The axes are z along the span, s across the strip, and n normal to it. Strains are in the order
zz, ss, zs, followed by the three curvatures.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.model.section import Material
from bladecli.numerics.arrays import Array
from bladecli.section.laminate import IN_PLANE, to_ply_axes

ASSUMED_POISSON = 0.3
_SOFT = 0.1  # a core or a soft fill has less than this fraction of its faces' E or G
_SLIGHT = 0.02  # of the bending stiffness: a coat that adds less is no core


class Ply(NamedTuple):
    layer: str
    material: Material
    thickness: float
    angle: float  # degrees from z toward s


class Wall(NamedTuple):
    layers: tuple[str, ...]
    neutral: float  # the depth of the neutral surface under the first ply's face
    stiffness: Array  # 6 by 6, about that surface
    spanwise: float  # force per width and strain along the span, with the other forces zero
    core_shear: float  # the transverse shear stiffness of a sandwich; infinite without a core


def has_assumed_constants(material: Material) -> bool:
    """Whether the deck leaves the stiffness across the span open."""
    return material.poisson is None


def is_soft(material: Material, face: Material) -> bool:
    return bool((_moduli(material) < _SOFT * _moduli(face)).any())


def wall_of(plies: Sequence[Ply]) -> Wall:
    """The plies are listed from the face toward +n."""
    sheets = np.array([_plane_stress(ply.material, ply.angle) for ply in plies])
    thickness = np.array([ply.thickness for ply in plies])
    depth = np.cumsum(thickness) - thickness / 2
    # Taken across the strip, where a coupling of stretch and bending would lock the element.
    neutral = float(np.average(depth, weights=sheets[:, 1, 1] * thickness))
    height = neutral - depth
    moments = thickness * np.array([np.ones_like(height), height, height**2 + thickness**2 / 12])
    a, b, d = np.tensordot(moments, sheets, 1)
    compliance = _core_compliance(plies, depth) + _lining_compliance(plies, depth)
    return Wall(
        layers=tuple(dict.fromkeys(ply.layer for ply in plies)),
        neutral=neutral,
        stiffness=np.vstack([np.hstack([a, b]), np.hstack([b, d])]),
        spanwise=float(1 / np.linalg.inv(a)[0, 0]),
        core_shear=1 / compliance if compliance else np.inf,
    )


def _moduli(material: Material) -> Array:
    return np.array([material.modulus, _shear_modulus(material)])


def _shear_modulus(material: Material) -> float:
    return material.shear_modulus or material.modulus / (2 * (1 + ASSUMED_POISSON))


@lru_cache(maxsize=1024)
def _plane_stress(material: Material, angle: float) -> Array:
    """Stress per strain in the wall's axes. Without other data, E2 is the lesser of E and 2 G."""
    along, shear = material.modulus, _shear_modulus(material)
    if material.poisson is None:
        across, poisson = min(along, 2 * shear), ASSUMED_POISSON
    else:
        across, poisson = material.transverse_modulus or along, material.poisson
    compliance = np.diag([1 / along, 1 / across, 1 / shear])
    compliance[0, 1] = compliance[1, 0] = -poisson / along
    turn = to_ply_axes(np.array(angle))[IN_PLANE, IN_PLANE]
    return np.asarray(turn.T @ np.linalg.inv(compliance) @ turn)


def _core_compliance(plies: Sequence[Ply], depth: Array) -> float:
    """c / (G d^2), for a core c thick between faces whose middles lie d apart."""
    moduli = np.array([_moduli(ply.material) for ply in plies])
    faces = np.minimum(np.maximum.accumulate(moduli), np.maximum.accumulate(moduli[::-1])[::-1])
    core = np.flatnonzero((moduli < _SOFT * faces).any(axis=1)).tolist()
    if not core:
        return 0.0
    weights = moduli[:, 0] * [ply.thickness for ply in plies]
    outer, inner = (
        np.average(depth[face], weights=weights[face])
        for face in (slice(core[0]), slice(core[-1] + 1, None))
    )
    compliance = sum(plies[i].thickness / _shear_modulus(plies[i].material) for i in core)
    return float(compliance / (inner - outer) ** 2)


def _lining_compliance(plies: Sequence[Ply], depth: Array) -> float:
    """Of soft layers with a face on one side, which give a fraction f of the bending stiffness.

    They carry f of the shear force, so by energy it is f^2 / (5/6 G c).
    """
    modulus, shear = np.array([_moduli(ply.material) for ply in plies]).T
    faces = np.flatnonzero(shear >= _SOFT * shear.max())
    within = slice(faces[0], faces[-1] + 1)
    thickness = np.array([ply.thickness for ply in plies])
    soft = np.ones(len(plies), bool)
    soft[within] = False
    if not soft.any():
        return 0.0

    def bending(own: slice) -> float:
        weights = (modulus * thickness)[own]
        height = depth[own] - np.average(depth[own], weights=weights)
        return float(weights @ (height**2 + thickness[own] ** 2 / 12))

    fraction = 1 - bending(within) / bending(slice(None))
    stiffness = 5 / 6 * (shear * thickness)[soft].sum()
    return float(fraction**2 / stiffness) if fraction > _SLIGHT else 0.0
