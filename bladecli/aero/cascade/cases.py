"""Frequencies and phases at which several cascades are solved, with what they have in common."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from bladecli.numerics.arrays import Array

FREQUENCIES, PHASES = 14, 19  # terms in the Chebyshev series of a kernel's table
LOG_FREQUENCIES = 24  # for G, whose waves are shorter


class Cases:
    """Each frequency is a `fraction`, up to 1, of a cascade's highest. Phases are in radians."""

    def __init__(self, fraction: Array, phase: Array) -> None:
        self.fraction, self.phase = fraction, wrapped(phase)

    @cached_property
    def frequency_terms(self) -> Array:
        return chebyshev(2 * self.fraction - 1, LOG_FREQUENCIES)

    @cached_property
    def grid_terms(self) -> Array:
        """Each product of a polynomial in the frequency and one in the phase: (case, term)."""
        of_phase = chebyshev(self.phase / np.pi, PHASES)
        products = self.frequency_terms[:, :FREQUENCIES, None] * of_phase[:, None]
        return np.asarray(products.reshape(len(of_phase), -1))


def wrapped(phase: Array) -> Array:
    """From -pi to pi."""
    return np.asarray((phase + np.pi) % (2 * np.pi) - np.pi)


def chebyshev(x: Array, count: int) -> Array:
    """(point, degree). numpy's `chebvander` loops over degrees, which is slow for few points."""
    return np.asarray(np.cos(np.arccos(x)[:, None] * np.arange(count)))
