"""The transition matrices of a periodic system, by Radau IIA collocation.

Motions that the steps follow keep their damping. Far faster ones die out, so they are not aliased
into a false resonance.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from .arrays import Array, Pair
from .quadrature import gauss, legendre


@cache
def radau(stages: int) -> Pair:
    """The nodes on (0, 1], and the weights that integrate from 0 to each."""
    n = np.arange(1.0, stages)
    jacobi = np.diag(n / np.sqrt(4 * n * n - 1), -1)
    jacobi[-1, -1] = stages / (2 * stages - 1)
    nodes = (np.linalg.eigvalsh(jacobi) + 1) / 2
    x, w = gauss(stages)
    integrals = np.array([c * w @ legendre(2 * c * x - 1, stages) for c in nodes])
    return nodes, integrals @ np.linalg.inv(legendre(2 * nodes - 1, stages))


def step_transitions(
    matrix: Callable[[float], Array], period: float, steps: int
) -> Iterator[Array]:
    """For x' = matrix(t) x: across each equal step of one period."""
    (nodes, weights), step = radau(4), period / steps
    for start in range(steps):
        matrices = np.hstack([matrix(step * (start + node)) for node in nodes])
        unit = np.eye(len(matrices))
        coupled = np.kron(step * weights, np.ones(unit.shape)) * np.tile(matrices, (len(nodes), 1))
        stages = np.linalg.solve(np.eye(len(coupled)) - coupled, np.tile(unit, (len(nodes), 1)))
        yield stages[-len(unit) :].copy()
