"""Finite rotations as 3 by 3 matrices, many at a time: the last axes hold the components."""

import numpy as np

from .arrays import Array

Z = np.array([0.0, 0.0, 1.0])
_NEXT, _LAST = np.array([[1, 2, 0], [2, 0, 1]])


def skew(vectors: Array) -> Array:
    """The matrices of the cross product: `skew(a) @ b` is a x b."""
    matrices = np.zeros((*vectors.shape, 3), vectors.dtype)
    x, y, z = vectors[..., 0], vectors[..., 1], vectors[..., 2]
    matrices[..., 2, 1], matrices[..., 0, 2], matrices[..., 1, 0] = x, y, z
    matrices[..., 1, 2], matrices[..., 2, 0], matrices[..., 0, 1] = -x, -y, -z
    return matrices


def times(matrices: Array, vectors: Array) -> Array:
    """Each matrix times its vector."""
    return np.asarray((matrices @ vectors[..., None])[..., 0])


def about(axis: Array, angles: Array | float) -> Array:
    """The rotations by these angles about one unit axis, by Rodrigues' formula."""
    turn, angles = skew(axis), np.asarray(angles)[..., None, None]
    return np.asarray(np.eye(3) + np.sin(angles) * turn + (1 - np.cos(angles)) * (turn @ turn))


def from_z(directions: Array) -> Array:
    """The least rotations that take the z axis to these unit vectors."""
    turn = skew(directions @ skew(np.array([0.0, 0.0, -1.0])))
    return np.asarray(np.eye(3) + turn + turn @ turn / (1 + directions[..., 2, None, None]))


def twist_angles(rotations: Array, axes: Array) -> Array:
    """The twist about each unit axis, in the swing-twist decomposition of each rotation.

    A quaternion (w, v) twists by 2 atan(v.axis / w). Here both are multiplied by 4 w.
    """
    antisymmetric = rotations - rotations.swapaxes(-1, -2)
    along = (antisymmetric[..., [2, 0, 1], [1, 2, 0]] * axes).sum(axis=-1)
    return np.asarray(2 * np.arctan2(along, 1 + np.trace(rotations, axis1=-2, axis2=-1)))


def turned(rotations: Array, matrices: Array) -> Array:
    """6 by 6 matrices of a force and a moment, in the axes that the rotations lead to."""
    both = np.zeros(matrices.shape)
    both[..., :3, :3] = both[..., 3:, 3:] = rotations
    return np.asarray(both @ matrices @ both.swapaxes(-1, -2))


def wrapped(angle: Array) -> Array:
    """Radians from -pi to pi."""
    return np.asarray(angle - 2 * np.pi * np.rint(angle / (2 * np.pi)))


def cross(a: Array, b: Array) -> Array:
    """As `np.cross`, in a fraction of its time."""
    return np.asarray(a[..., _NEXT] * b[..., _LAST] - a[..., _LAST] * b[..., _NEXT])


def dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", a, b))
