"""The speeds at which a frequency of the slender beam is a given multiple of the speed.

The k-th frequency over the speed can only fall as the speed rises, since the elastic stiffness
counts for ever less. So it meets each line once at most, and the ends of a sweep tell whether.
"""

from __future__ import annotations

import numpy as np

from bladecli.errors import SolutionError
from bladecli.methods.campbell.solver.crossings import Meetings
from bladecli.methods.campbell.solver.slender import SpeedSpectrum
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array

_ON_THE_LINE = 1e-6  # a hinged blade flaps at just 1 per rev, and crosses nothing


def falling_meetings(
    spectrum: SpeedSpectrum, speeds: Array, omega: Array, per_rev: Array
) -> Meetings | None:
    """Every crossing within ascending `speeds`, at which the frequencies are `omega`."""
    if speeds[0] == 0 and not omega.all():  # at rest, a rigid mode is on every line at once
        crawl = 1e-3 * speeds[-1:]
        after = np.searchsorted(speeds, crawl)
        speeds, omega = (
            np.insert(speeds, after, crawl),
            np.insert(omega, after, spectrum.at(crawl).omega, 0),
        )
    lines = np.outer(speeds, per_rev)[:, None]
    above = omega[..., None] > lines * (1 + _ON_THE_LINE)
    below = omega[..., None] < lines * (1 - _ON_THE_LINE)
    rank, line = np.nonzero(above.any(axis=0) & below.any(axis=0))
    if not len(rank):
        return None
    ends = np.array(
        [len(speeds) - 1 - above[::-1, rank, line].argmax(axis=0), below[:, rank, line].argmax(0)]
    )
    low, high = speeds[ends] ** 2
    before, after = omega[ends, rank] ** 2 - (per_rev[line] * speeds[ends]) ** 2
    guess = low + (high - low) * before / (before - after)
    return _newton(spectrum, rank, per_rev[line], guess, low, high)


def _newton(
    spectrum: SpeedSpectrum, rank: Array, per_rev: Array, square: Array, low: Array, high: Array
) -> Meetings:
    """Solves omega^2 = per_rev^2 * square, for the squared speed, within brackets."""
    found = spectrum.at(np.sqrt(square))
    each, going = np.arange(len(rank)), np.ones(len(rank), bool)
    for _ in range(80):
        excess = found.omega[each, rank] ** 2 - per_rev**2 * square
        low, high = np.where(excess > 0, square, low), np.where(excess > 0, high, square)
        fall = per_rev**2 - spectrum.slopes(found.vectors[each, :, rank])
        aim = square + excess / np.maximum(fall, 1e-12 * per_rev**2)
        settled = (np.abs(aim - square) <= 1e-5 * square) | (high - low <= 1e-7 * square)
        inside = (low <= aim) & (aim <= high) & (aim > 0)
        otherwise = np.where(settled, square, (low + high) / 2)
        square = np.where(going, np.where(inside, aim, otherwise), square)
        going &= ~settled
        if not going.any():
            return Meetings(rank, per_rev, np.sqrt(square) / RAD_PER_SEC_PER_RPM, found.vectors)
        found.omega[going], found.vectors[going] = spectrum.at(np.sqrt(square[going]))
    raise SolutionError("a crossing could not be pinned down. Sweep a narrower range of speed.")
