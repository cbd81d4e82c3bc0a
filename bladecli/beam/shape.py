"""The shape that strains give the beam, and the small motions about it.

With R the rotation of a section from its unloaded attitude, t the unloaded tangent, and primes for
rates with radius, the force strain g and the moment strain k give

    R' = R skew(k)        position' = R (t + g)
"""

from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics import Array, Z, about, skew, times
from .elements import ExactBeam, Tree

_MOST_ITERATIONS = 200
_MOST_CLOSINGS = 20


class BentShape(NamedTuple):
    """Arrays are by Gauss point."""

    coordinates: Array  # of the degrees of freedom
    redundant: Array  # the strains that close the loops of the load paths
    root: Array  # the root's rotation, pitch included
    hinge_axes: Array  # (hinge, 3), each as the hinges before it have turned it
    rotation: Array  # (point, 3, 3)
    curvature: Array  # the moment strain, in the unloaded axes
    twist_rate: Array
    tangent: Array  # the rate of the position
    position: Array  # from the root
    closure: Array  # the redundant strains that open a unit gap at the clevis: (strain, gap)


class SmallMotions(NamedTuple):
    """By point, component and column, in the blade's root axes."""

    motion: Array  # (point, 6, column): the displacement, then the small rotation
    slope: Array  # the displacement's rate with radius
    strain: Array  # (point, 6, column), turned with the sections
    twist_rate: Array  # (point, column)
    root: Array  # (6, column)
    coordinates: Array  # of the degrees of freedom, then the redundant strains: (strain, column)

    def combined(self, coordinates: Array) -> "SmallMotions":
        """The motions of these combinations of the columns."""
        return SmallMotions._make(_product(field, coordinates) for field in self)

    def at(self, grid: Tree, member: int, radii: Array) -> Array:
        """`motion` at any radii of the blade or of a load path."""
        rates = np.concatenate([self.slope, self.strain[:, 3:]], axis=1)
        return np.asarray(grid.integral_at(rates, member, radii) + self.root)


def _product(field: Array, coordinates: Array) -> Array:
    flat = field.reshape(-1, field.shape[-1])
    product = flat @ coordinates.real
    if np.iscomplexobj(coordinates):
        product = product + 1j * (flat @ coordinates.imag)
    return np.reshape(product, (*field.shape[:-1], coordinates.shape[1]))


def bent_shape(beam: ExactBeam, coordinates: Array, pitch: float) -> BentShape:
    """The hinges turn in their order, and then the blade by `pitch`, in radians nose-up.

    Newton's method finds the redundant strains that close the gaps at a clevis.
    """
    shape = _open_shape(beam, coordinates, np.zeros(len(beam.loops)), pitch)
    if not len(beam.loops):
        return shape
    ends, columns = beam.grid.ends, slice(len(coordinates), None)
    for _ in range(_MOST_CLOSINGS):
        # The gaps that are closed are combinations of those in the axes of the clevis.
        loops = (beam.loops.reshape(-1, 3) @ shape.rotation[ends[0]].T).reshape(beam.loops.shape)
        rates = _gaps(beam, _of_columns(beam, shape, columns).motion)
        closure = np.linalg.solve(loops @ rates, loops)
        turn = shape.rotation[ends] @ shape.rotation[ends[0]].T
        angles = (turn - turn.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]] / 2
        apart = np.hstack([shape.position[ends] - shape.position[ends[0]], angles])[1:].ravel()
        if np.abs(loops @ apart).max() < 3e-15 * len(ends):
            break
        shape = _open_shape(beam, coordinates, shape.redundant - closure @ apart, pitch)
    if np.abs(loops @ apart).max() > 1e-9:
        raise SolutionError("the load paths bend too far to meet at the clevis. Lighten the load.")
    return shape._replace(closure=closure)


def _gaps(beam: ExactBeam, motion: Array) -> Array:
    """By which each further path's end moves from the first one's: (gap, column)."""
    ends = motion[beam.grid.ends]
    return np.reshape(ends[1:] - ends[0], (-1, motion.shape[2]))


def _open_shape(beam: ExactBeam, coordinates: Array, redundant: Array, pitch: float) -> BentShape:
    root, axes = np.eye(3), np.zeros(beam.hinge_axes.shape)
    for i, axis in enumerate(beam.hinge_axes):
        axes[i] = root @ axis
        root = root @ about(axis, coordinates[i])
    root = root @ about(Z, pitch)
    strain = _product(beam.strains, np.append(coordinates, redundant)[:, None])[..., 0]
    twist_rate = (strain[:, 3:] * beam.direction).sum(axis=1)
    strain -= beam.at.trapeze * twist_rate[:, None] ** 2 / 2
    rotation = root @ _rotations(beam.grid, strain[:, 3:])
    tangent = times(rotation, beam.unloaded_tangent(pitch) + strain[:, :3])
    along = rotation, strain[:, 3:], twist_rate, tangent, beam.grid.integral(tangent)
    return BentShape(coordinates, redundant, root, axes, *along, closure=np.zeros((0, 0)))


def _rotations(grid: Tree, curvature: Array) -> Array:
    """By Picard's iteration, which converges as the exponential series of the whole angle does."""
    cross = skew(curvature)
    term = grid.integral(cross)
    rotation = term + np.eye(3)
    for _ in range(_MOST_ITERATIONS):
        if np.abs(term).max() < 1e-14:
            break
        term = grid.integral(term @ cross)
        rotation += term
    return rotation


def rotation_at(beam: ExactBeam, shape: BentShape, member: int, radii: Array) -> Array:
    turning = shape.rotation @ skew(shape.curvature)
    return np.asarray(shape.root + beam.grid.integral_at(turning, member, radii))


def small_motions(beam: ExactBeam, shape: BentShape, basis: Array | None = None) -> SmallMotions:
    """Those of each degree of freedom, or of each column of `basis`. The clevis stays closed."""
    if basis is not None and not len(beam.loops):
        return _strained(beam, shape, _product(beam.strains, basis), basis)
    motions, size = _of_columns(beam, shape, slice(None)), len(shape.coordinates)
    if not len(beam.loops):
        return motions
    closed = np.vstack([np.eye(size), -shape.closure @ _gaps(beam, motions.motion[..., :size])])
    return motions.combined(closed if basis is None else closed @ basis)


def _of_columns(beam: ExactBeam, shape: BentShape, columns: slice) -> SmallMotions:
    coordinates = np.eye(beam.strains.shape[2])[:, columns]
    return _strained(beam, shape, beam.strains[..., columns], coordinates)


def _strained(beam: ExactBeam, shape: BentShape, strain: Array, coordinates: Array) -> SmallMotions:
    """The motions of these coordinates, whose strains are given."""
    points, _, size = strain.shape
    twist_rate = (beam.direction[:, None] @ strain[:, 3:])[:, 0]
    if beam.at.trapeze.any():
        winding = beam.at.trapeze * shape.twist_rate[:, None]
        strain = strain - winding[..., None] * twist_rate[:, None]
    strain = (shape.rotation[:, None] @ strain.reshape(points, 2, 3, size)).reshape(-1, 6, size)
    root = np.zeros((6, size))
    root[3:] = shape.hinge_axes.T @ coordinates[: len(beam.hinges)]
    return _integrated(beam.grid, shape, strain, twist_rate, root, coordinates)


def rigid_motions(beam: ExactBeam, shape: BentShape) -> SmallMotions:
    """The root's six: along X, Y and Z, and then about them."""
    points, _, size = beam.strains.shape
    strain, twist_rate = np.zeros((points, 6, 6)), np.zeros((points, 6))
    return _integrated(beam.grid, shape, strain, twist_rate, np.eye(6), np.zeros((size, 6)))


def _integrated(
    grid: Tree, shape: BentShape, strain: Array, twist_rate: Array, root: Array, coordinates: Array
) -> SmallMotions:
    motion = np.empty(strain.shape)
    motion[:, 3:] = grid.integral(strain[:, 3:]) + root[3:]
    slope = strain[:, :3] - skew(shape.tangent) @ motion[:, 3:]
    motion[:, :3] = grid.integral(slope) + root[:3]
    return SmallMotions(motion, slope, strain, twist_rate, root, coordinates)
