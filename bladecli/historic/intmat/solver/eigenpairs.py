"""The dominant eigenvalues of [N], by either of Hunter's two methods (NASA TN D-6064).

[N] is not symmetric. Both methods stop at the first eigenvalue that is not real and positive,
since no mode beyond it means anything.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array

_NOISE = 1e-13  # of the first eigenvalue: a smaller one is round-off, or a motion without mass
_REAL = 1e-6  # two equal eigenvalues may part into a complex pair by this much
_SETTLED = 1e-12
_SQUARINGS = 36  # 2^36 iterations part any two eigenvalues that differ in their tenth digit


class Eigenpairs(NamedTuple):
    omega: Array  # ascending
    vectors: Array  # as columns


def by_qr(matrix: Array, mass: Array, count: int) -> Eigenpairs:
    """The QR transformation, which finds all the eigenvalues at once."""
    values, vectors = np.linalg.eig(matrix)
    order = np.argsort(-np.abs(values), kind="stable")[:count]
    values, vectors = values[order], vectors[:, order]
    # The real and imaginary parts of a barely complex pair span the modes of one frequency.
    return _physical(values, np.where(values.imag < 0, vectors.imag, vectors.real), mass)


def by_sweeping(matrix: Array, mass: Array, count: int) -> Eigenpairs:
    """Sweeping and iteration, Appendix E: the power method with deflation."""
    sweeping = np.eye(len(matrix))
    found: list[tuple[float, Array]] = []
    for _ in range(min(count, len(matrix))):
        value, vector = _dominant(matrix @ sweeping)  # E8
        weighted = mass * vector
        if value <= 0 or weighted @ vector <= 0:
            break
        found.append((value, vector))
        sweeping -= np.outer(vector, weighted) / (weighted @ vector)  # E6b
    found.sort(key=lambda pair: -pair[0])
    vectors = np.reshape([vector for _, vector in found], (len(found), len(matrix))).T
    return _physical(np.array([value for value, _ in found]), vectors, mass)


def _dominant(matrix: Array) -> tuple[float, Array]:
    """E11 to E13, with the power k doubled at each step. The value is 0 if they never settle."""
    power, vector, value, residual = matrix, matrix[:, 0], 0.0, np.inf
    for _ in range(_SQUARINGS):
        sizes = np.linalg.norm(power, axis=0)
        if not sizes.any():
            break
        power = power / sizes.max()
        # The trial vector is the unit vector that has kept the most of the dominant mode.
        vector = power[:, np.argmax(np.round(sizes / sizes.max(), 6))]
        image = matrix @ vector
        value = float(image @ vector / (vector @ vector))
        residual = float(np.linalg.norm(image - value * vector))
        if residual <= _SETTLED * abs(value):
            break
        power = power @ power
    return (value if residual <= _REAL * abs(value) else 0.0), vector


def _physical(values: Array, vectors: Array, mass: Array) -> Eigenpairs:
    sound = values.real > _NOISE * np.abs(values).max(initial=0.0)
    sound &= np.abs(values.imag) <= _REAL * values.real
    sound &= mass @ vectors**2 > 0
    count = int(np.logical_and.accumulate(sound).sum())
    return Eigenpairs(values.real[:count] ** -0.5, vectors[:, :count])
