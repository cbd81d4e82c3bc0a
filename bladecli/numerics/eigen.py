"""The lowest roots of a symmetric pencil, each to its own relative accuracy."""

from __future__ import annotations

import numpy as np

from bladecli.numerics.arrays import Array

_REACH = 1e7  # how far above its lowest shifted root one solve is trusted


def lowest_roots(
    stiffness: Array, mass: Array, count: int, shift: float, ceiling: float
) -> tuple[Array, Array]:
    """Up to `count` roots of K x = root M x below `ceiling`, and their vectors, of unit mass.

    K + shift M must be positive definite, or LinAlgError is raised. M may be singular.
    """
    found = np.zeros((len(mass), 0))
    while True:
        inverses, vectors = _inverse_roots(stiffness + shift * mass, mass)
        limit = _REACH / inverses[0]
        trusted = min(count, int(np.count_nonzero(inverses > 1 / min(limit, ceiling + shift))))
        new = slice(found.shape[1], trusted)
        found = np.hstack([found, vectors[:, new] / np.sqrt(inverses[new])])
        if trusted == min(count, len(mass)) or limit >= ceiling:
            break
        shift = limit / 1e2
    found /= np.sqrt(quadratic(mass, found))
    roots = quadratic(stiffness, found)
    order = np.argsort(roots, kind="stable")
    return roots[order], found[:, order]


def _inverse_roots(definite: Array, mass: Array) -> tuple[Array, Array]:
    """The roots of M x = root K x, descending, with vectors of unit stiffness."""
    unit = np.linalg.inv(np.linalg.cholesky(definite))
    roots, vectors = np.linalg.eigh(unit @ mass @ unit.T)
    return roots[::-1], unit.T @ vectors[:, ::-1]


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
