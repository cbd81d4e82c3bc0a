"""The tail of a slowly converging series as a short weighted sum, by the Abel-Plana formula.

With a = n + 1/2, and f analytic to the right of a,

    f(n + 1) + f(n + 2) + ... = int_a^inf f dr - i int_0^inf [f(a + it) - f(a - it)] w(t) dt,

where w(t) = 1/(exp(2 pi t) + 1).
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss

CLEARANCE = 3  # terms that must lie between the last singularity of f and the tail
FASTEST = 2.0  # the largest |rate| that the rule can follow


def tail_rule(last: int, rate: complex, digits: float) -> tuple[Array, Array]:
    """Complex nodes and weights that sum f(r) over the integers beyond `last`.

    Far out, f goes as exp(-c rate r) for any c from 1 to FASTEST/|rate|.
    """
    efolds = digits * math.log(10)
    step = 5.5 / efolds
    # The first integral follows the ray on which f decays without oscillating.
    u = np.arange(-math.log(efolds), math.log(2 + efolds / (CLEARANCE * abs(rate))) + step, step)
    along = CLEARANCE * np.exp(u - np.exp(-u)) * abs(rate) / rate
    t, w = _odd_gauss(math.ceil(0.8 * digits))
    nodes = last + 0.5 + np.concatenate([along, 1j * t, -1j * t])
    return nodes, np.concatenate([step * along * (1 + np.exp(-u)), -1j * w, 1j * w])


@cache
def _odd_gauss(order: int) -> tuple[Array, Array]:
    """The Gauss rule for odd functions of t against w(t), by the Lanczos process in t^2."""
    x, weights = gauss(150)
    t = 25 * x
    measure = 25 * weights * t / (np.exp(2 * np.pi * t) + 1)
    basis = np.sqrt(measure / measure.sum())[:, None]
    while basis.shape[1] < order:
        basis = np.linalg.qr(np.column_stack([basis, t * t * basis[:, -1]]))[0]
    squares, vectors = np.linalg.eigh(basis.T @ (basis * (t * t)[:, None]))
    return np.sqrt(squares), measure.sum() * vectors[0] ** 2 / np.sqrt(squares)
