"""Saint-Venant's torsion and flexure of a solid section, by polynomials over the whole of it.

The equations are in `saint_venant`. G and E are 1, so GJ is the torsion constant.
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss, legendre
from bladecli.section.saint_venant import ShearProperties, shear_properties
from bladecli.section.solid_map import Samples, sampled

_LONG, _SHORT = 26, 12  # polynomials along the section and across it
_EXTRA_POINTS = 4


def rectangle_constant(chord: Array, thickness: Array) -> Array:
    """Saint-Venant's series."""
    long, short = np.maximum(chord, thickness), np.minimum(chord, thickness)
    n = np.arange(1.0, 200.0, 2.0)[:, None]
    series = (np.tanh(n * np.pi * long / (2 * short)) / n**5).sum(axis=0)
    constant: Array = long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series)
    return constant


def torsion(nodes: Array) -> ShearProperties:
    """By the warping, a polynomial on the basic square, that leaves the least energy."""
    rough = sampled(nodes, 2, 2)
    if np.square(rough.along).sum() < (1 - 1e-9) * np.square(rough.across).sum():
        nodes = np.roll(nodes, 2, axis=0)
    at = sampled(nodes, _LONG + _EXTRA_POINTS, _SHORT + _EXTRA_POINTS)
    centroid, weight = at.area @ at.place / at.area.sum(), np.sqrt(at.area)
    place = at.place - centroid
    values, by_x, by_y = _warping_functions(at)
    gradients = np.vstack([weight[:, None] * by_x, weight[:, None] * by_y])
    # The shear strains of a unit rate of twist, and the loads of flexure.
    unwarped = np.concatenate([-weight * place[:, 1], weight * place[:, 0]])
    growth = values.T @ (at.area[:, None] * place)
    loads = np.column_stack([-gradients.T @ unwarped, growth])
    coefficients = np.linalg.solve(gradients.T @ gradients, loads)
    constant = np.square(unwarped + gradients @ coefficients[:, 0]).sum()
    work = growth.T @ coefficients
    found = shear_properties(constant, place.T * at.area @ place, work[:, 0], work[:, 1:])
    return found._replace(shear_centre=centroid + found.shear_centre)


def _warping_functions(at: Samples) -> tuple[Array, Array, Array]:
    """Products of polynomials, but for the constant, and their derivatives by x and y."""
    (p, dp), (q, dq) = _polynomials(_LONG), _polynomials(_SHORT)
    values, first, second = (np.kron(a, b)[:, 1:] for a, b in ((p, q), (dp, q), (p, dq)))
    along, across = (side.T[..., None] / at.jacobian[:, None] for side in (at.along, at.across))
    return values, across[1] * first - along[1] * second, along[0] * second - across[0] * first


def _polynomials(count: int) -> tuple[Array, Array]:
    """Legendre's, and their derivatives, at the Gauss points."""
    x = 2 * gauss(count + _EXTRA_POINTS)[0][:, None] - 1
    values = legendre(x[:, 0], count)
    return values, np.arange(count) * (np.roll(values, 1, axis=1) - x * values) / (1 - x * x)
