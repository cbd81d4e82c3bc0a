"""BeamDyn's one spectral element, and the cheapest that holds a blade's first frequencies.

Its displacements and rotations are polynomials of one order, integrated by the trapezoidal rule.
A time step costs about the square of the order, times the number of points.
"""

from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import work_matrix
from bladecli.formats.foreign.beamdyn import untwisted_angle
from bladecli.model import Places
from bladecli.numerics import Array, Z, about, from_z, legendre, skew, turned
from .beamdyn_stations import WrittenStations

LOWEST_ORDER, HIGHEST_ORDER = 6, 18  # the first is that of BeamDyn's fit to the key points
CHEAPEST = (
    "The element's order is {}, the lowest that holds the first six frequencies to 0.5 %. "
    "For another, give --order."
)
MODES, _AIM = 6, 0.004  # the rest is for the highest order's own error, and for that fit
_POINTS_PER_ORDER = 4


class SpectralElement(NamedTuple):
    order: int
    refine: int  # the intervals of the rule between two stations


def fitted(points: Array, z: Array, derivative: int = 0) -> Array:
    """BeamDyn's blade lies along its least-squares polynomial through the key points."""
    columns = (np.polynomial.Legendre.fit(points[:, 2], own, LOWEST_ORDER) for own in points.T)
    return np.column_stack([column.deriv(derivative)(z) for column in columns])


def frequencies(points: Array, written: WrittenStations, element: SpectralElement) -> Array:
    """At rest, in rad/s and ascending. `points` are the key points."""
    order, refine = element
    rows = np.arange(len(written.radius), dtype=float)
    places = Places.among(rows, np.arange(rows[-1] * refine + 1) / refine)
    z = places.interpolate(written.radius) - written.radius[0]
    along, tangent = fitted(points, z), fitted(points, z, 1)[:, :3]
    stretch, weights = np.linalg.norm(tangent, axis=1), np.convolve(np.diff(z), [0.5, 0.5])
    twist = np.radians(untwisted_angle(along[:, :3]) - along[:, 3])
    axes = from_z(tangent / stretch[:, None]) @ about(Z, twist)
    terms = legendre(2 * z / z[-1] - 1, order + 1)
    # The integral of each Legendre polynomial from the root:
    lower = np.column_stack([-terms[:, 0], terms[:, :-2]])
    values = (terms[:, 1:] - lower) / (2 * np.arange(order) + 1) * z[-1] / 2
    motion, strain = (np.kron(np.eye(6), x[:, None, :]) for x in (values, terms[:, :-1]))
    strain[:, :3] += skew(tangent) @ motion[:, 3:]
    stiffness, mass = (
        work_matrix(shapes, (turned(axes, places.interpolate(own)).T * scale).T @ shapes)
        for shapes, own, scale in (
            (strain, written.stiffness, weights / stretch),
            (motion, written.mass, weights * stretch),
        )
    )
    unit = np.linalg.inv(np.linalg.cholesky(stiffness))
    return np.asarray(np.linalg.eigvalsh(unit @ mass @ unit.T)[::-1][: 2 * MODES] ** -0.5)


def cheapest(points: Array, written: WrittenStations) -> SpectralElement:
    """The lowest order, and then the fewest points."""
    finest = SpectralElement(HIGHEST_ORDER, written.refine)
    wanted = frequencies(points, written, finest)[:MODES]

    def holds(element: SpectralElement) -> bool:
        if element.refine * len(written.radius) < _POINTS_PER_ORDER * element.order:
            return False
        errors = frequencies(points, written, element)[:MODES] / wanted - 1
        return bool(np.abs(errors).max() <= _AIM)

    orders = (finest._replace(order=order) for order in range(LOWEST_ORDER, HIGHEST_ORDER))
    lowest = next(filter(holds, orders), finest)
    coarser = (lowest._replace(refine=refine) for refine in range(1, written.refine))
    return next(filter(holds, coarser), lowest)
