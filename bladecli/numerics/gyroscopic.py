"""The free vibration of M x'' + G x' + K x = 0, with G skew and K positive semi-definite.

In the modes of K and M, with frequencies w, the state (x', w x) obeys an equation whose matrix is
skew. So the frequencies are the eigenvalues of a Hermitian matrix, after Meirovitch (1974).
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array


def gyroscopic_modes(stiffness: Array, gyroscopic: Array, mass: Array) -> tuple[Array, Array]:
    """Ascending squared frequencies, and vectors of unit mass, for one system or a stack.

    Each vector has the phase that makes its real part greatest. The vectors are real if G is zero.
    A negative square is that of K and M alone: the system is statically unstable.
    """
    inverse = np.linalg.inv(np.linalg.cholesky(mass)).swapaxes(-1, -2)
    # Reduced bases put their stiffest vectors last, and LAPACK keeps small eigenvalues accurate
    # when the matrix is graded the other way.
    reduced = (inverse.swapaxes(-1, -2) @ stiffness @ inverse)[..., ::-1, ::-1]
    squares, vectors = np.linalg.eigh(reduced)
    modes, size = inverse @ vectors[..., ::-1, :], mass.shape[-1]
    if not gyroscopic.any():
        return squares, modes
    state = np.zeros((*mass.shape[:-2], 2 * size, 2 * size), complex)
    state[..., :size, :size] = 1j * (modes.swapaxes(-1, -2) @ gyroscopic @ modes)
    each = np.arange(size)
    state[..., size + each, each] = np.sqrt(np.maximum(squares, 0))
    omega, states = np.linalg.eigh(state)
    omega, velocities = omega[..., size:], states[..., :size, size:]
    # A rigid motion is a double zero, whose state may hold no velocity at all.
    rigid = omega <= 1e-12 * omega[..., -1:]
    velocities = np.where(rigid[..., None, :], np.eye(size), velocities)
    phase = np.exp(-0.5j * np.angle((velocities**2).sum(axis=-2, keepdims=True)))
    velocities *= phase / np.linalg.norm(velocities, axis=-2, keepdims=True)
    return np.where(squares < 0, squares, omega**2), modes @ velocities
