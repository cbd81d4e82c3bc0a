"""The speeds at which a frequency is a given multiple of the speed.

The k-th frequency over the speed can only fall as the speed rises, since the elastic stiffness
counts for ever less. So it meets each line once at most, and the ends of a sweep tell whether.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.methods.campbell.solver.spectrum import Roots, Spectrum
from bladecli.numerics.arrays import Array

_ON_THE_LINE = 1e-6  # a hinged blade flaps at just 1 per rev, and crosses nothing


class Meetings(NamedTuple):
    """By crossing."""

    place: Array  # of the mode, in ascending frequency
    per_rev: Array
    speed: Array
    roots: Roots


def meetings(spectrum: Spectrum, speeds: Array, omega: Array, per_rev: Array) -> Meetings | None:
    """Every crossing within ascending `speeds`, at which the frequencies are `omega`."""
    lines = np.outer(speeds, per_rev)[:, None]
    above = omega[..., None] > lines * (1 + _ON_THE_LINE)
    below = omega[..., None] < lines * (1 - _ON_THE_LINE)
    place, line = np.nonzero(above.any(axis=0) & below.any(axis=0))
    if not len(place):
        return None
    ends = np.array(
        [len(speeds) - 1 - above[::-1, place, line].argmax(axis=0), below[:, place, line].argmax(0)]
    )
    low, high = speeds[ends] ** 2
    before, after = omega[ends, place] ** 2 - (per_rev[line] * speeds[ends]) ** 2
    guess = low + (high - low) * before / (before - after)
    return _newton(spectrum, place, per_rev[line], guess, low, high)


def _newton(
    spectrum: Spectrum, place: Array, per_rev: Array, square: Array, low: Array, high: Array
) -> Meetings:
    """Solves omega^2 = per_rev^2 * square, for the squared speed, within brackets."""
    roots = spectrum(np.sqrt(square))
    each, going = np.arange(len(place)), np.ones(len(place), bool)
    for _ in range(80):
        excess = roots.omega[each, place] ** 2 - per_rev**2 * square
        low, high = np.where(excess > 0, square, low), np.where(excess > 0, high, square)
        fall = per_rev**2 - spectrum.slopes(roots.vectors[each, :, place])
        aim = square + excess / np.maximum(fall, 1e-12 * per_rev**2)
        settled = (np.abs(aim - square) <= 1e-5 * square) | (high - low <= 1e-7 * square)
        inside = (low <= aim) & (aim <= high) & (aim > 0)
        otherwise = np.where(settled, square, (low + high) / 2)
        square = np.where(going, np.where(inside, aim, otherwise), square)
        going &= ~settled
        if not going.any():
            return Meetings(place, per_rev, np.sqrt(square), roots)
        roots.omega[going], roots.vectors[going] = spectrum(np.sqrt(square[going]))
    raise SolutionError("a crossing could not be pinned down. Sweep a narrower range of speed.")
