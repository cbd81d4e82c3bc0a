"""Subspace iteration: the block form of Rayleigh's iteration in Perkins and Cromack, section 4.4.

They bend one assumed shape at a time, which stalls where two frequencies are close. Here a block
of shapes is bent together, and the Rayleigh-Ritz method finds their best combinations. The rate
then depends on the gap to the first mode outside the block, not on the gap between neighbours.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics.arrays import Array

_SETTLED = 1e-9  # the change in a shape over one cycle
_MOST_CYCLES = 200


def lowest_modes(
    deflect: Callable[[Array], Array], mass: Array, count: int, block: int
) -> tuple[Array, Array]:
    """The lowest `count` squared frequencies, and their inertia loads at a modal mass of one.

    `deflect` turns columns of loads into deflections. `block` shapes are iterated: twice
    `count` is ample, and as many degrees of freedom must have mass.
    """
    # Shapes are held times the square root of the mass, which makes Gram-Schmidt a plain QR.
    sqrt_mass = np.sqrt(mass)[:, None]
    shapes = np.linalg.qr(_assumed(len(mass), block))[0]
    amplitudes = np.zeros(0)
    for _ in range(_MOST_CYCLES):
        found, assumed = np.hsplit(shapes, [len(amplitudes)])
        bent = sqrt_mass * deflect(sqrt_mass * assumed)
        bent -= found @ (found.T @ bent)
        quotients, ritz_vectors = np.linalg.eigh(-assumed.T @ bent)
        quotients, bent = -quotients, bent @ ritz_vectors
        change = np.linalg.norm(bent - assumed @ ritz_vectors * quotients, axis=0)
        settled = np.logical_and.accumulate(change < _SETTLED * quotients)
        amplitudes = np.concatenate([amplitudes, quotients[settled]])
        shapes = np.linalg.qr(np.hstack([found, bent]))[0]
        if len(amplitudes) >= count:
            return 1 / amplitudes[:count], sqrt_mass * shapes[:, :count]
    raise SolutionError(
        f"Rayleigh's iteration did not settle on mode {len(amplitudes) + 1}, which lies too far "
        "above the first. Ask for fewer modes, or check the deck for a value of the wrong size."
    )


def deflation(loads: Array, deflections: Array) -> Array:
    """The combinations of these modes' deflections that hold no lower mode, at unit modal mass.

    Bending magnifies whatever round-off has left of a low mode in the loads of a high one.
    """
    return np.linalg.inv(np.triu(loads.T @ deflections))


def _assumed(size: int, count: int) -> Array:
    """Shapes that hold some of every mode, and are the same on every run."""
    return np.sin(np.arange(1.0, size * count + 1) ** 2).reshape(size, count)
