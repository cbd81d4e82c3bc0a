"""The rotor speeds at which the blade's own a0 lies in a tongue.

The search is in slowness, the inverse of speed: a0 rises with it, and so does the precession
ratio if it is the rate that is held.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.analysis.gyro.precession import Precession
from bladecli.analysis.gyro.single import tongues
from bladecli.analysis.gyro.single.coefficients import Coefficients
from bladecli.analysis.gyro.single.equations import Equation
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics import hill_growth, search
from bladecli.numerics.arrays import Array

_SAMPLES = np.linspace(0, 1, 17) ** 2


class Band(NamedTuple):
    """Unstable speeds. The higher is infinite if a0 stays in the tongue however fast it spins."""

    centre: float
    rpm: tuple[float, float]
    growth: float  # at its peak, per radian of spin and net of damping


class _Path(NamedTuple):
    """The blade's way across the stability chart as the rotor slows."""

    equation: Equation
    blade: Coefficients
    precession: Precession

    def a0(self, slowness: Array) -> Array:
        return (self.blade.frequency * slowness) ** 2 + self.blade.a0_limit

    def ratio(self, slowness: Array) -> Array:
        held, is_rate = self.precession
        return held * slowness if is_rate else np.full(slowness.shape, held)

    def growth(self, slowness: Array) -> Array:
        series = self.equation.series(self.ratio(slowness).ravel())
        shifted = self.a0(slowness).reshape(-1, 1) - self.equation.damping**2
        return hill_growth.growth(series, shifted).reshape(slowness.shape)

    def end(self) -> tuple[float, list[int]]:
        """The slowness beyond which no tongue has a width, and the tongues before it."""
        held, is_rate = self.precession
        slowness = tongues.MOST_RATIO / held if is_rate else math.inf
        for _ in range(2):  # a shorter path has a smaller ratio, and so fewer tongues
            ratio = held * slowness if is_rate else held
            numbers = self.equation.tongues(ratio)
            size = self.equation.series(ratio).size + self.equation.damping**2
            rise = self.equation.per_rev(max(numbers)) ** 2 + size - self.blade.a0_limit
            slowness = min(slowness, math.sqrt(max(rise, 0.0)) / self.blade.frequency)
        return slowness, numbers


def unstable_speeds(equation: Equation, blade: Coefficients, precession: Precession) -> list[Band]:
    """Every band of this equation, down to the speed that equals the precession rate."""
    path = _Path(equation, blade, precession)
    spans = list(_spans(path)) if precession.amount else []
    if not spans:
        return []
    bounds = np.array([span for _, span in spans])
    peaks, edges = tongues.unstable_parts(path.growth, bounds, equation.damping)
    return [
        Band(equation.per_rev(n) ** 2, (_rpm(slow), _rpm(fast)), peak)
        for (n, _), peak, (fast, slow) in zip(spans, peaks.tolist(), edges.tolist(), strict=True)
        if tongues.matters(equation, n, peak)
    ]


def _rpm(slowness: float) -> float:
    return 1 / (slowness * RAD_PER_SEC_PER_RPM) if slowness else math.inf


def _spans(path: _Path) -> Iterator[tuple[int, tuple[float, float]]]:
    """Each tongue that the path meets before damping is counted, with its range of slowness."""
    end, numbers = path.end()

    @cache
    def bounds(ratio: float) -> Array:
        return path.equation.bounds(ratio, max(numbers))[: max(numbers) + 1]

    def heights(slowness: float) -> Array:
        """Of a0 above each tongue's two edges."""
        at = np.array(slowness)
        return np.asarray(path.a0(at) - bounds(float(path.ratio(at))))

    samples = (end * _SAMPLES).tolist()
    sampled = np.array([heights(slowness) for slowness in samples])  # (sample, tongue, edge)
    for n in numbers if end else ():
        crossings = list(_crossings(path.equation, n, samples, sampled[:, n], heights))
        ends = [samples[i] for i in (0, -1) if sampled[i, n, 0] > 0 > sampled[i, n, 1]]
        for low, high in pairwise(sorted(crossings + ends)):
            over_lower, over_upper = heights((low + high) / 2)[n]
            if over_lower > 0 > over_upper:
                yield n, (low, high)


def _crossings(
    equation: Equation,
    tongue: int,
    samples: list[float],
    sampled: Array,
    heights: Callable[[float], Array],
) -> Iterator[float]:
    """Where the path crosses either edge of one tongue, unless that is too narrow to matter."""

    def height(edge: int, slowness: float) -> float:
        return float(heights(slowness)[tongue, edge])

    changes = np.argwhere(np.diff(sampled > 0, axis=0)).tolist()
    widths = sampled[:, 0] - sampled[:, 1]
    if any(tongues.may_matter(equation, tongue, widths[i : i + 2].max()) for i, _ in changes):
        for i, edge in changes:
            yield search.root(partial(height, edge), samples[i], samples[i + 1])
