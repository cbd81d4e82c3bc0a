"""The eight-node isoparametric section: Sisto and Chang, chapter 4, equations 21 to 25.

Nodes run anticlockwise from a corner, and may have any number of leading axes: (..., 8, 2).
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair, gauss, legendre

# Where each node lies on the basic square.
SQUARE = np.array([[-1, -1], [0, -1], [1, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]], float)
# The shape functions of equations 22 and 23 span these powers of the square's two coordinates.
_POWERS = np.array([[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2], [2, 1], [1, 2]])
_FINE = 32  # Gauss points each way, among which a fold is sought
_LONG, _SHORT = 26, 12  # polynomials of the warping, along the section and across it
_EXTRA_POINTS = 4


class Samples(NamedTuple):
    """A section at the Gauss points of the square, its second coordinate varying fastest."""

    place: Array  # (..., point, 2)
    along: Array  # its derivative by the square's first coordinate
    across: Array  # and by the second
    weights: Array  # (point,), which add up to the square's area

    @property
    def jacobian(self) -> Array:
        a, b = self.along, self.across
        return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])

    @property
    def area(self) -> Array:
        """What each point stands for: equation 24."""
        return np.asarray(self.jacobian * self.weights)


def rectangles(chord: Array, thickness: Array) -> Array:
    """The nodes of each rectangle, from its leading edge and its chord line."""
    return np.asarray((SQUARE + np.array([1, 0])) / 2 * np.stack([chord, thickness], -1)[:, None])


def shape_functions(points: Array, by: int | None = None) -> Array:
    """Their values at points of the square, or their derivatives `by` a coordinate."""
    powers, factors = _POWERS, np.ones(8)
    if by is not None:
        powers, factors = np.maximum(_POWERS - np.eye(2, dtype=int)[by], 0), _POWERS[:, by]
    at_nodes = (SQUARE[:, None] ** _POWERS).prod(axis=2)
    return np.asarray(factors * (points[:, None] ** powers).prod(axis=2) @ np.linalg.inv(at_nodes))


def sampled(nodes: Array, along: int, across: int) -> Samples:
    """The section at this many Gauss points each way."""
    (x, wx), (y, wy) = gauss(along), gauss(across)
    points = 2 * np.stack([x.repeat(across), np.tile(y, along)], axis=1) - 1
    place, first, second = (shape_functions(points, by) @ nodes for by in (None, 0, 1))
    return Samples(place, first, second, 4 * np.outer(wx, wy).ravel())


def anticlockwise(nodes: Array) -> Array:
    """The same sections, from the same corner, the way round that the first has a positive area."""
    clockwise = sampled(nodes[0], 2, 2).area.sum() < 0
    return nodes[:, -np.arange(8)] if clockwise else nodes


def fold(nodes: Array) -> Array | None:
    """The place at which one section's map is most turned over, or None if it nowhere is."""
    at = sampled(nodes, _FINE, _FINE)
    size = np.square(nodes - nodes.mean(axis=0)).sum()
    jacobian = np.round(at.jacobian / (size or 1.0), 13)
    return None if jacobian.min() > 0 else np.asarray(at.place[np.argmin(jacobian)])


def boundary(steps: Array) -> Array:
    """The shape functions round the edge, where step i is node i: (step, 8)."""
    around = [np.interp(steps, np.arange(8), SQUARE[:, axis], period=8) for axis in (0, 1)]
    return shape_functions(np.stack(around, axis=1))


def torsion(nodes: Array) -> list[float]:
    """With G as 1: GJ, Trefftz's shear centre, and the three terms of the shear compliance there.

    The warping is the polynomial on the square that leaves the least energy.
    """
    rough = sampled(nodes, 2, 2)
    if np.square(rough.along).sum() < (1 - 1e-9) * np.square(rough.across).sum():
        nodes = np.roll(nodes, 2, axis=0)
    at = sampled(nodes, _LONG + _EXTRA_POINTS, _SHORT + _EXTRA_POINTS)
    centroid, weight = at.area @ at.place / at.area.sum(), np.sqrt(at.area)[:, None]
    place, (p, dp), (q, dq) = at.place - centroid, _polynomials(_LONG), _polynomials(_SHORT)
    values, first, second = (np.kron(a, b)[:, 1:] for a, b in ((p, q), (dp, q), (p, dq)))
    along, across = (side.T[..., None] / at.jacobian[:, None] for side in (at.along, at.across))
    by_x, by_y = across[1] * first - along[1] * second, along[0] * second - across[0] * first
    gradients = np.vstack([weight * by_x, weight * by_y])
    unwarped = (weight * place[:, ::-1] * [-1, 1]).T.ravel()  # the shear of a unit rate of twist
    growth = values.T @ (at.area[:, None] * place)  # the loads of flexure
    loads = np.column_stack([-gradients.T @ unwarped, growth])
    warping = np.linalg.solve(gradients.T @ gradients, loads)
    flexibility = np.linalg.inv(place.T * at.area @ place)
    work = flexibility @ growth.T @ warping
    shear, centre = work[:, 1:] @ flexibility, centroid + work[::-1, 0] * [-1, 1]
    return [np.square(unwarped + gradients @ warping[:, 0]).sum(), *centre, *shear.flat[[0, 3, 1]]]


def _polynomials(count: int) -> Pair:
    """Legendre's, and their derivatives, at the Gauss points."""
    x = 2 * gauss(count + _EXTRA_POINTS)[0][:, None] - 1
    values = legendre(x[:, 0], count)
    return values, np.arange(count) * (np.roll(values, 1, axis=1) - x * values) / (1 - x * x)
