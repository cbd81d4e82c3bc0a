"""The lowest eigenvalues of a symmetric pencil, each to its own relative accuracy.

The method is shift and invert, with a new shift for those that lie far above the first.
"""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array

_REACH = 1e7  # how far above its lowest shifted eigenvalue one solve is trusted


def lowest_eigenpairs(
    stiffness: Array, mass: Array, count: int, shift: float, ceiling: float
) -> tuple[Array, Array]:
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


def _inverse_eigenpairs(definite: Array, mass: Array) -> tuple[Array, Array]:
    """The eigenvalues of M x = value K x, descending, with vectors of unit stiffness."""
    inverse_factor = np.linalg.inv(np.linalg.cholesky(definite))
    eigenvalues, vectors = np.linalg.eigh(inverse_factor @ mass @ inverse_factor.T)
    return eigenvalues[::-1], inverse_factor.T @ vectors[:, ::-1]


def quadratic(matrix: Array, vectors: Array) -> Array:
    """x' A x for each column x."""
    values: Array = (vectors * (matrix @ vectors)).sum(axis=-2)
    return values


def null_space(rows: Array) -> Array:
    """Orthonormal columns that every row sends to zero. The rows may be of any scale."""
    sizes = np.linalg.norm(rows, axis=1)
    rows = rows[sizes > 0] / sizes[sizes > 0, None]
    if not len(rows):
        return np.eye(rows.shape[1])
    _, singular, right = np.linalg.svd(rows)
    return right[np.count_nonzero(singular > 1e-13) :].T
