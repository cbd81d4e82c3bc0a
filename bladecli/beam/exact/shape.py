"""The shape that strains give the beam, and the small motions about it.

With R the rotation of a section from its unloaded attitude, t the unloaded tangent, and primes for
rates with radius, the force strain g and the moment strain k give

    R' = R skew(k)        position' = R (t + g)
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.exact.elements import ExactBeam
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import Grid
from bladecli.numerics.rotations import Z, about, skew, times

_MOST_ITERATIONS = 200


class BentShape(NamedTuple):
    """Arrays are by Gauss point."""

    coordinates: Array  # of the degrees of freedom
    root: Array  # the root's rotation, pitch included
    hinge_axes: Array  # (hinge, 3), each as the hinges before it have turned it
    rotation: Array  # (point, 3, 3)
    curvature: Array  # the moment strain, in the unloaded axes
    twist_rate: Array
    tangent: Array  # the rate of the position
    position: Array  # from the root


class SmallMotions(NamedTuple):
    """By point, component and column, in the blade's root axes."""

    motion: Array  # (point, 6, column): the displacement, then the small rotation
    slope: Array  # the displacement's rate with radius
    strain: Array  # (point, 6, column), turned with the sections
    twist_rate: Array  # (point, column)
    root: Array  # (6, column)

    def combined(self, coordinates: Array) -> SmallMotions:
        """The motions of these combinations of the columns."""
        return SmallMotions._make(_product(field, coordinates) for field in self)

    def at(self, grid: Grid, radii: Array) -> Array:
        """`motion` at any radii."""
        rates = np.concatenate([self.slope, self.strain[:, 3:]], axis=1)
        return np.asarray(grid.integral_at(rates, radii) + self.root)


def _product(field: Array, coordinates: Array) -> Array:
    flat = field.reshape(-1, field.shape[-1])
    product = flat @ coordinates.real
    if np.iscomplexobj(coordinates):
        product = product + 1j * (flat @ coordinates.imag)
    return np.reshape(product, (*field.shape[:-1], -1))


def bent_shape(beam: ExactBeam, coordinates: Array, pitch: float) -> BentShape:
    """The hinges turn in their order, and then the blade by `pitch`, in radians nose-up."""
    root, axes = np.eye(3), np.zeros(beam.hinge_axes.shape)
    for i, axis in enumerate(beam.hinge_axes):
        axes[i] = root @ axis
        root = root @ about(axis, coordinates[i])
    root = root @ about(Z, pitch)
    strain = _product(beam.strains, coordinates[:, None])[..., 0]
    twist_rate = (strain[:, 3:] * beam.direction).sum(axis=1)
    strain -= beam.at.trapeze * twist_rate[:, None] ** 2 / 2
    rotation = root @ _rotations(beam.grid, strain[:, 3:])
    tangent = times(rotation, beam.at.tangent + strain[:, :3])
    position = beam.grid.integral(tangent)
    return BentShape(
        coordinates, root, axes, rotation, strain[:, 3:], twist_rate, tangent, position
    )


def _rotations(grid: Grid, curvature: Array) -> Array:
    """By Picard's iteration, which converges as the exponential series of the whole angle does."""
    cross = skew(curvature)
    term = np.broadcast_to(np.eye(3), cross.shape)
    rotation = term.copy()
    for _ in range(_MOST_ITERATIONS):
        term = grid.integral(term @ cross)
        rotation += term
        if np.abs(term).max() < 1e-14:
            break
    return rotation


def rotation_at(beam: ExactBeam, shape: BentShape, radii: Array) -> Array:
    turning = shape.rotation @ skew(shape.curvature)
    return np.asarray(shape.root + beam.grid.integral_at(turning, radii))


def small_motions(beam: ExactBeam, shape: BentShape) -> SmallMotions:
    """Those of a unit step in each degree of freedom."""
    points, _, size = beam.strains.shape
    twist_rate = (beam.direction[:, None] @ beam.strains[:, 3:])[:, 0]
    strain = beam.strains
    if beam.at.trapeze.any():
        strain = (
            strain - (beam.at.trapeze * shape.twist_rate[:, None])[..., None] * twist_rate[:, None]
        )
    strain = (shape.rotation[:, None] @ strain.reshape(points, 2, 3, size)).reshape(-1, 6, size)
    root = np.zeros((6, size))
    root[3:, : len(beam.hinges)] = shape.hinge_axes.T
    return _integrated(beam.grid, shape, strain, twist_rate, root)


def rigid_motions(beam: ExactBeam, shape: BentShape) -> SmallMotions:
    """The six of a free body."""
    points = len(beam.grid.points)
    return _integrated(beam.grid, shape, np.zeros((points, 6, 6)), np.zeros((points, 6)), np.eye(6))


def _integrated(
    grid: Grid, shape: BentShape, strain: Array, twist_rate: Array, root: Array
) -> SmallMotions:
    motion = np.empty(strain.shape)
    motion[:, 3:] = grid.integral(strain[:, 3:]) + root[3:]
    slope = strain[:, :3] - skew(shape.tangent) @ motion[:, 3:]
    motion[:, :3] = grid.integral(slope) + root[:3]
    return SmallMotions(motion, slope, strain, twist_rate, root)
