"""Rayleigh's iteration with Schmidt orthogonalisation: Perkins and Cromack, section 4.4.

The report bends one assumed shape at a time, and stalls where two frequencies are close. Here a
block of shapes is bent together, and Rayleigh's quotient picks the best mixes of them. The rate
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
    `count` is ample, and there must be as many ways for the mass to move.
    """
    # Shapes are held times the root of the mass, which makes Schmidt's sweep a plain QR.
    root = np.sqrt(mass)[:, None]
    shapes = np.linalg.qr(_assumed(len(mass), block))[0]
    amplitudes = np.zeros(0)
    for _ in range(_MOST_CYCLES):
        found, assumed = np.hsplit(shapes, [len(amplitudes)])
        bent = root * deflect(root * assumed)
        bent -= found @ (found.T @ bent)
        quotients, mixes = np.linalg.eigh(-assumed.T @ bent)
        quotients, bent = -quotients, bent @ mixes
        change = np.linalg.norm(bent - assumed @ mixes * quotients, axis=0)
        settled = np.logical_and.accumulate(change < _SETTLED * quotients)
        amplitudes = np.concatenate([amplitudes, quotients[settled]])
        shapes = np.linalg.qr(np.hstack([found, bent]))[0]
        if len(amplitudes) >= count:
            return 1 / amplitudes[:count], root * shapes[:, :count]
    raise SolutionError(
        f"Rayleigh's iteration did not settle on mode {len(amplitudes) + 1}, which lies too far "
        "above the first. Ask for fewer modes, or check the deck for a value of the wrong size."
    )


def sweep(loads: Array, deflections: Array) -> Array:
    """The mixes of these modes' deflections that are clean of lower modes, at unit modal mass.

    Bending magnifies whatever round-off has left of a low mode in the loads of a high one.
    """
    return np.linalg.inv(np.triu(loads.T @ deflections))


def _assumed(size: int, count: int) -> Array:
    """Shapes that hold some of every mode, and are the same on every run."""
    return np.sin(np.arange(1.0, size * count + 1) ** 2).reshape(size, count)
