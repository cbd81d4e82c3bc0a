"""The unsteady air loads of a subsonic cascade, by collocation, after Smith (ARC R&M 3709).

Per unit span, with plunge h and lift along the same normal, and pitch and moment nose-up:

    lift = rho V^2 c (CL_h h/c + CL_alpha alpha) / 2
    moment = rho V^2 c^2 (CM_h h/c + CM_alpha alpha) / 2
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.errors import Place, SolutionError
from bladecli.numerics import Array
from .kernel import GRID_POINTS, BladeRow, Cases, Kernel, KernelTable

_MOST_SAMPLES = 500
_BATCH = 30_000  # complex numbers in one array: enough to vectorise, few enough for the cache
_DIGITS = 9


class _Chord(NamedTuple):
    """The points of the chord, and the matrices that carry samples of the kernel to them."""

    load: Array  # the trailing edge is not among them, which is Kutta's condition
    upwash: Array
    samples: Array  # the positive half of the Chebyshev points at which the kernel is summed
    of_samples: Array  # (upwash * load, sample): those of K, and then those of G
    of_beta: Array  # (upwash * load,)


class Cascade:
    """The air loads of one row, to about `digits` digits at reduced frequencies to `highest`.

    `cases` is about how many will be asked for: for many, the kernel is put in a table.
    """

    def __init__(self, row: BladeRow, highest: float, digits: float, cases: int = 1) -> None:
        self.row, self._highest = row, highest
        self._chord = _chord(*_resolution(row, 2 * highest, digits))
        # The sums keep about a digit more than they are asked for.
        kernel = Kernel(row, self._chord.samples, 2 * highest, digits - 1)
        table = KernelTable(kernel) if cases > 2 * GRID_POINTS else None
        self._kernel = table if table and table.resolves else kernel
        terms = kernel.terms if self._kernel is kernel else GRID_POINTS / 2
        self.batch = math.ceil(_BATCH / max(terms, len(self._chord.of_beta)))  # cases at a time
        # What one case costs without the table, in complex exponentials.
        self.work = kernel.terms + self._chord.of_samples.size / 100

    def solve(self, cases: Cases, axis: float) -> Array:
        """The coefficients of one batch."""
        chord, count = self._chord, len(self._chord.load)
        lam, samples = 2 * self._highest * cases.fraction, self._kernel.samples(cases)
        # As pairs of reals, the samples take half the arithmetic.
        pairs = np.ascontiguousarray(samples.reshape(len(lam), -1).T).view(float)
        influence = (chord.of_samples @ pairs).view(complex).T + self.row.beta * chord.of_beta
        upwash = np.empty((len(lam), count, 2), complex)
        upwash[..., 0] = plunge = 1j * lam[:, None]
        upwash[..., 1] = plunge * (axis - chord.upwash) - 1
        loads = np.linalg.solve(influence.reshape(-1, count, count), upwash)
        return np.asarray(np.array([[2.0] * count, 2 * (axis - chord.load)]) @ loads)


def strip_coefficients(
    cascades: Sequence[Cascade], fraction: Array, phase: Array, axes: Sequence[float]
) -> Array:
    """(case, cascade, 2, 2), where each cascade is at the same `fraction` of its highest k."""
    found = np.empty((len(phase), len(cascades), 2, 2), complex)
    size = min(cascade.batch for cascade in cascades)
    for start in range(0, len(phase), size):
        part = slice(start, start + size)
        cases = Cases(fraction[part], phase[part])
        for i, (cascade, axis) in enumerate(zip(cascades, axes, strict=True)):
            found[part, i] = cascade.solve(cases, axis)
    return found


def _resolution(row: BladeRow, lam: float, digits: float) -> tuple[int, int]:
    """How many loads and samples resolve the shortest wave and the nearest blade."""
    # The kernel is singular at the next blade; a polynomial converges as its Bernstein ellipse.
    z = row.neighbour
    ellipse = math.acosh(max((abs(z - 1) + abs(z + 1)) / 2, 1 + 1e-12))
    waves = row.wavenumber(lam)
    for_waves = waves + 1.3 * (digits**2 * waves) ** (1 / 3) + digits / 2
    samples = max(digits * math.log(10) / ellipse, for_waves)
    if samples > _MOST_SAMPLES:
        close = "the blades are too close together", "a larger spacing or a smaller stagger"
        short = "the waves are too short", "a lower Mach number or frequency"
        cause, cure = close if samples > for_waves else short
        raise SolutionError(f"{cause} for the cascade theory to be resolved. Use {cure}.")
    loads = max(0.3 * samples + 2, 0.55 * for_waves + 1)
    return math.ceil(loads), 2 * math.ceil(samples / 2)


@lru_cache(maxsize=8)
def _chord(count: int, samples: int) -> _Chord:
    """The influence is H(d) - beta/(2 pi d) + G(d) L, where L integrates ln|d| exactly."""
    psi, theta = np.pi * np.arange(count) / count, np.pi * (np.arange(count) + 0.5) / count
    load, upwash = (1 - np.cos(psi)) / 2, (1 - np.cos(theta)) / 2
    d = (upwash[:, None] - load).ravel()
    n = np.arange(1, count)
    log = -2 * math.log(2) - 2 * (np.cos(theta[:, None] * n) / n) @ np.cos(n[:, None] * psi)
    half = np.cos(np.pi * (np.arange(samples // 2) + 0.5) / samples)
    x = np.concatenate([half, -half])
    degree = np.arange(samples)[:, None]
    series = np.cos(degree * np.arccos(x)) * np.where(degree, 2, 1) / samples
    interpolate = series.T @ np.cos(degree * np.arccos(d))
    of_log_factor = interpolate * (log.ravel() - np.log(np.abs(x))[:, None])
    of_beta = ((1 / x) @ interpolate - 1 / d) / (2 * np.pi)
    return _Chord(load, upwash, half, np.vstack([interpolate, of_log_factor]).T, of_beta)


def coefficients(
    mach: float, k: float, pitch_chord: float, stagger: float, phase: float, axis: float
) -> Array:
    """`[[CL_h, CL_alpha], [CM_h, CM_alpha]]` at k = omega c/(2V). Angles are in degrees."""
    mach = _checked("mach", mach, lambda v: 0 <= v < 1, "a Mach number from 0 to below 1")
    k = _checked("k", k, lambda v: v >= 1e-8, "a reduced frequency of 1e-8 or more")
    pitch_chord = _checked("pitch_chord", pitch_chord, lambda v: v > 0, "a ratio above zero")
    stagger = _checked("stagger", stagger, lambda v: abs(v) < 90, "degrees between -90 and 90")
    phase = _checked("phase", phase, math.isfinite, "an angle in degrees")
    axis = _checked("axis", axis, math.isfinite, "a distance in chords from the leading edge")
    cascade = Cascade(BladeRow(mach, pitch_chord, math.radians(stagger)), k, _DIGITS)
    return np.asarray(cascade.solve(Cases(np.ones(1), np.radians([phase % 360])), axis)[0])


def _checked(name: str, given: float, allowed: Callable[[float], bool], words: str) -> float:
    try:
        value = float(given)
    except (TypeError, ValueError):
        raise Place(key=name).error(f"found {given!r}; give one number: {words}.") from None
    if not (math.isfinite(value) and allowed(value)):
        raise Place(key=name).error(f"found {value:g}; give {words}.")
    return value
