"""An element's strains, for a unit value of each of its degrees of freedom.

The strains are the flap and lag curvatures, the rate of twist and the stretch. Each element's
functions are made orthonormal in strain energy, so no ratio of stiffnesses spoils the matrices.
The degrees of freedom are ordered by polynomial, then by direction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from bladecli.beam.mesh import Element
from bladecli.model.blade import Blade
from bladecli.model.mode import DIRECTIONS
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss, legendre

# From radii and their `compliance_factor` to the scaled strains and the strains, by point and dof.
Basis: TypeAlias = Callable[[Array, Array], tuple[Array, Array]]


def flexible(beam: Blade) -> list[int]:
    """The directions in which this beam itself is not rigid."""
    stiffnesses = (beam.ei_flap, beam.ei_lag, beam.gj, beam.ea)
    return [i for i, values in enumerate(stiffnesses) if values is not None]


def _strain_count(beam: Blade) -> int:
    """The two curvatures alone, where they are all there is: it halves the work."""
    return 2 if beam.gj is None and beam.ea is None else len(DIRECTIONS)


def compliance_factor(at: Blade, nose_up: float) -> Array:
    """C, where strain = C r and the energy is r.r / 2: (point, strain, flexible direction)."""
    factor = np.zeros((len(DIRECTIONS), len(DIRECTIONS), len(at.radius)))
    normal, chordwise, torsion, axial = factor  # curvatures in the section's axes, at first
    normal[0] = at.ei_flap**-0.5
    if at.gj is not None:
        torsion[2] = at.gj**-0.5
        normal[2] = -at.coupling_flap * torsion[2]
    if at.ei_lag is not None:
        chordwise[1] = (at.ei_lag - at.ei_cross**2 / at.ei_flap) ** -0.5
        normal[1] = -at.ei_cross / at.ei_flap * chordwise[1]
        chordwise[2] = -at.coupling_lag * torsion[2]
    if at.ea is not None:
        axial[3] = at.ea**-0.5
        axial[2] = -at.coupling_axial * torsion[2]
    angle = at.angle(nose_up)
    c, s = np.cos(angle), np.sin(angle)
    factor[0], factor[1] = c * normal - s * chordwise, s * normal + c * chordwise
    return factor[: _strain_count(at), flexible(at)].transpose(2, 0, 1)


def force_basis(
    element: Element, directions: list[int], samples: Iterable[tuple[Array, Array, Array]]
) -> Basis:
    """The strains that polynomial moments, torque and tension cause in the blade as it is.

    Forces are smooth where stiffness is not, so a few terms span any number of stations.
    `samples` are the radii, weights and compliance factors of the element's Gauss points, in runs.
    """

    def raw(radius: Array, factor: Array) -> Array:
        x = 2 * (radius - element.start) / (element.end - element.start) - 1
        terms = legendre(x, element.terms)[:, None, :, None]
        forces = factor[:, directions].transpose(0, 2, 1)[:, :, None, :]
        return np.reshape(terms * forces, (len(x), len(directions), -1))

    size = element.terms * len(directions)
    triangle = np.zeros((0, size))
    for radius, weight, factor in samples:
        rows = (raw(radius, factor) * np.sqrt(weight)[:, None, None]).reshape(-1, size)
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows]), mode="r"))
    unit = np.linalg.inv(triangle)

    def strains(radius: Array, factor: Array) -> tuple[Array, Array]:
        scaled = (raw(radius, factor).reshape(-1, size) @ unit).reshape(len(radius), -1, size)
        return scaled, factor @ scaled

    return strains


def cubic_dofs(directions: list[int]) -> list[tuple[int, int]]:
    """Polynomial and direction: curvatures are linear, and twist rate and stretch constant."""
    return [(term, d) for term in (0, 1) for d in directions if term == 0 or d < 2]


def cubic_basis(element: Element, beam: Blade, nose_up: float) -> Basis:
    """The element of Sisto and Chang: cubic bending, linear torsion and stretch.

    As in their Appendix C, the strain energy is that of two Gauss points.
    """
    directions, width = flexible(beam), element.end - element.start
    terms, along = np.array(cubic_dofs(directions)).T

    def polynomials(radius: Array) -> Array:
        return legendre(2 * (radius - element.start) / width - 1, 2)

    def raw(radius: Array) -> Array:
        return polynomials(radius)[:, None, terms] * np.eye(_strain_count(beam))[:, along]

    pair = element.start + width * gauss(2)[0]
    factor = compliance_factor(beam.at(pair), nose_up)[:, directions]
    sampled = np.linalg.solve(factor, raw(pair)[:, directions])
    rows = sampled.reshape(-1, len(terms)) * (width / 2) ** 0.5
    unit = np.linalg.inv(np.asarray(np.linalg.qr(rows, mode="r")))
    # The line through the two samples has, integrated exactly, just their energy.
    line = np.tensordot(np.linalg.inv(polynomials(pair)), sampled @ unit, 1)
    return lambda radius, _: (np.tensordot(polynomials(radius), line, 1), raw(radius) @ unit)
