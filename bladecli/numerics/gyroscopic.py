"""The free vibration of M x'' + G x' + K x = 0, with G skew and K positive semi-definite.

In the modes of K and M, with frequencies w, the state (x', w x) obeys an equation whose matrix is
skew. So the frequencies are the eigenvalues of a Hermitian matrix.
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array

_MASSLESS = 1e-12  # of the largest inverse eigenvalue; a motion without mass is given this much


def gyroscopic_modes(
    stiffness: Array, gyroscopic: Array, mass: Array, shift: Array | float
) -> tuple[Array, Array]:
    """Ascending squared frequencies, and vectors of unit mass, for one system or a stack.

    K + shift M must be positive definite, or LinAlgError is raised. Each vector has the phase that
    makes its real part greatest. A negative square is that of K and M alone, and means that the
    system is statically unstable.
    """
    shift = np.asarray(shift)[..., None]
    inverse = np.linalg.inv(np.linalg.cholesky(stiffness + shift[..., None] * mass))
    inverses, vectors = np.linalg.eigh(inverse @ mass @ inverse.swapaxes(-1, -2))
    inverses = np.maximum(inverses, _MASSLESS * inverses[..., -1:])[..., ::-1]
    modes = inverse.swapaxes(-1, -2) @ vectors[..., ::-1] / np.sqrt(inverses)[..., None, :]
    squares, size = 1 / inverses - shift, mass.shape[-1]
    if not gyroscopic.any():
        return squares, modes
    state = np.zeros((*mass.shape[:-2], 2 * size, 2 * size), complex)
    state[..., :size, :size] = 1j * (modes.swapaxes(-1, -2) @ gyroscopic @ modes)
    each = np.arange(size)
    state[..., size + each, each] = np.sqrt(np.maximum(squares, 0))
    omega, states = np.linalg.eigh(state)
    omega, velocities = omega[..., size:], states[..., :size, size:]
    # A rigid motion is a double zero, whose state may hold no velocity at all.
    plain = (omega <= 1e-13 * omega[..., -1:]) | (
        np.abs(gyroscopic).max(axis=(-1, -2))[..., None] == 0
    )
    velocities = np.where(plain[..., None, :], np.eye(size), velocities)
    phase = np.exp(-0.5j * np.angle((velocities**2).sum(axis=-2, keepdims=True)))
    velocities *= phase / np.linalg.norm(velocities, axis=-2, keepdims=True)
    return np.where(squares < 0, squares, omega**2), modes @ velocities


def reduced_basis(vectors: Array, definite: Array, negligible: float) -> Array:
    """Real columns, orthonormal in `definite`, that span these columns and their conjugates.

    A direction is dropped if it holds less than `negligible` of the energy of every column.
    """
    energies = (vectors.conj() * (definite @ vectors)).real.sum(axis=0)
    unit = vectors[:, energies > 0] / np.sqrt(energies[energies > 0])
    if np.iscomplexobj(unit):
        unit = np.hstack([unit.real, unit.imag])
    weights, combinations = np.linalg.eigh(unit.T @ definite @ unit)
    kept = weights > negligible
    return np.asarray(unit @ (combinations[:, kept] / np.sqrt(weights[kept])))
