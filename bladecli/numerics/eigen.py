"""The lowest modes of a symmetric pencil, and of M x'' + G x' + K x = 0 with G skew.

The method is shift and invert, with a new shift for those that lie far above the first.

In the modes of K and M, with frequencies w, the state (x', w x) obeys an equation whose matrix is
skew. So the frequencies are the eigenvalues of a Hermitian matrix.
"""

import numpy as np

from .arrays import Array, Pair

_REACH = 1e7  # how far above its lowest shifted eigenvalue one solve is trusted
_MASSLESS = 1e-12  # of the largest inverse eigenvalue; a motion without mass is given this much


def lowest_eigenpairs(
    stiffness: Array, mass: Array, count: int, shift: float, ceiling: float
) -> Pair:
    """Up to `count` eigenvalues of K x = value M x below `ceiling`, and vectors of unit mass.

    K + shift M must be positive definite, or LinAlgError is raised. M may be singular.
    """
    found = np.zeros((len(mass), 0))
    while True:
        inverses, vectors = _inverse_eigenpairs(stiffness + shift * mass, mass)
        limit = _REACH / inverses[0]
        trusted = min(count, int(np.count_nonzero(inverses > 1 / min(limit, ceiling + shift))))
        new = slice(found.shape[1], trusted)
        found = np.hstack([found, vectors[:, new] / np.sqrt(inverses[new])])
        if trusted == min(count, len(mass)) or limit >= ceiling:
            break
        shift = limit / 1e2
    found /= np.sqrt(quadratic(mass, found))
    eigenvalues = quadratic(stiffness, found)
    order = np.argsort(eigenvalues, kind="stable")
    return eigenvalues[order], found[:, order]


def _inverse_eigenpairs(definite: Array, mass: Array) -> Pair:
    """The eigenvalues of M x = value K x, descending, with vectors of unit stiffness."""
    inverse = np.linalg.inv(np.linalg.cholesky(definite))
    eigenvalues, vectors = np.linalg.eigh(inverse @ mass @ inverse.swapaxes(-1, -2))
    return eigenvalues[..., ::-1], inverse.swapaxes(-1, -2) @ vectors[..., ::-1]


def quadratic(matrix: Array, vectors: Array) -> Array:
    """x' A x for each column x."""
    return np.asarray((vectors * (matrix @ vectors)).sum(axis=-2))


def null_space(rows: Array) -> Array:
    """Orthonormal columns that every row sends to zero. The rows may be of any scale."""
    sizes = np.linalg.norm(rows, axis=1)
    rows = rows[sizes > 0] / sizes[sizes > 0, None]
    if not len(rows):
        return np.eye(rows.shape[1])
    _, singular, right = np.linalg.svd(rows)
    return right[np.count_nonzero(singular > 1e-13) :].T


def gyroscopic_modes(
    stiffness: Array, gyroscopic: Array, mass: Array, shift: Array | float
) -> Pair:
    """Ascending squared frequencies, and vectors of unit mass, for one system or a stack.

    K + shift M must be positive definite, or LinAlgError is raised. Each vector has the phase that
    makes its real part greatest. A negative square is that of K and M alone, and means that the
    system is statically unstable.
    """
    shift = np.asarray(shift)[..., None]
    inverses, vectors = _inverse_eigenpairs(stiffness + shift[..., None] * mass, mass)
    inverses = np.maximum(inverses, _MASSLESS * inverses[..., :1])
    modes = vectors / np.sqrt(inverses)[..., None, :]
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
    plain = (omega <= 1e-13 * omega[..., -1:]) | (np.abs(gyroscopic).max((-1, -2))[..., None] == 0)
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
