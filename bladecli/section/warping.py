"""Saint-Venant torsion of a solid section: its torsion constant and its shear centre."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss, legendre
from bladecli.section.solid_map import Samples, sampled

_LONG, _SHORT = 26, 12  # polynomials along the section and across it
_SPARE_POINTS = 4


class Torsion(NamedTuple):
    constant: float
    shear_centre: Array


def rectangle_constant(chord: Array, thickness: Array) -> Array:
    """Saint-Venant's series."""
    long, short = np.maximum(chord, thickness), np.minimum(chord, thickness)
    n = np.arange(1.0, 200.0, 2.0)[:, None]
    series = (np.tanh(n * np.pi * long / (2 * short)) / n**5).sum(axis=0)
    constant: Array = long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series)
    return constant


def torsion(nodes: Array) -> Torsion:
    """By the warping, a polynomial on the basic square, that leaves the least shear energy.

    The shear centre is Trefftz's: the pole about which the warping holds no plane part.
    """
    rough = sampled(nodes, 2, 2)
    if np.square(rough.along).sum() < (1 - 1e-9) * np.square(rough.across).sum():
        nodes = np.roll(nodes, 2, axis=0)
    at = sampled(nodes, _LONG + _SPARE_POINTS, _SHORT + _SPARE_POINTS)
    centroid, root = at.area @ at.place / at.area.sum(), np.sqrt(at.area)
    x, y = (at.place - centroid).T
    values, by_x, by_y = _warping_functions(at)
    gradients = np.vstack([root[:, None] * by_x, root[:, None] * by_y])
    unwarped = np.concatenate([-root * y, root * x])  # the shear strains of a unit rate of twist
    amounts = -np.linalg.solve(gradients.T @ gradients, gradients.T @ unwarped)
    plane = root[:, None] * np.stack([x, y], axis=1)
    tilt = np.linalg.solve(plane.T @ plane, plane.T @ (root * (values @ amounts)))
    constant = np.square(unwarped + gradients @ amounts).sum()
    return Torsion(float(constant), centroid + np.array([-tilt[1], tilt[0]]))


def _warping_functions(at: Samples) -> tuple[Array, Array, Array]:
    """Products of polynomials, but for the constant, and their derivatives by x and y."""
    (p, dp), (q, dq) = _polynomials(_LONG), _polynomials(_SHORT)
    values, first, second = (np.kron(a, b)[:, 1:] for a, b in ((p, q), (dp, q), (p, dq)))
    along, across = (side.T[..., None] / at.jacobian[:, None] for side in (at.along, at.across))
    return values, across[1] * first - along[1] * second, along[0] * second - across[0] * first


def _polynomials(count: int) -> tuple[Array, Array]:
    """Legendre's, and their derivatives, at the Gauss points."""
    x = 2 * gauss(count + _SPARE_POINTS)[0][:, None] - 1
    values = legendre(x[:, 0], count)
    return values, np.arange(count) * (np.roll(values, 1, axis=1) - x * values) / (1 - x * x)
