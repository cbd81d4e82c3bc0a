"""The bands of rotor speed in which precession makes the blade unstable.

Most are far too narrow for a grid to hit. So each resonance is placed from the frequencies alone,
and Floquet analysis climbs from there to its peak. A grid is tried too, for whatever else grows.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.analysis.gyro.beam import stability
from bladecli.analysis.gyro.beam.equations import Equations
from bladecli.analysis.gyro.beam.stability import NEUTRAL, Exponents, Resonance, Setting
from bladecli.analysis.progress import Progress
from bladecli.numerics.arrays import Array
from bladecli.numerics.floquet import step_count
from bladecli.numerics.peak import summit, zero_beyond

_GRID_STEP = 0.04  # in the logarithm of the speed
_LEAST_POINTS, _MOST_POINTS = 12, 300
_TRIALS = 8  # Floquet analyses that one resonance takes, on average
_REACH = 1.25  # a peak is sought within this factor of the resonance's speed


class Band(NamedTuple):
    """Speeds are in rad/s. A band that runs past the scan is cut off at its end."""

    low: float
    high: float
    peak: float
    growth: float  # at the peak, per radian of spin
    cause: Resonance


class Search:
    """One scan. It places the resonances at once, and `bands` then follows them up."""

    def __init__(
        self, equations: Equations, setting: Setting, low: float, high: float, count: int
    ) -> None:
        self._equations, self._setting, self._count = equations, setting, count
        self._low, self._high = low, high
        self._tried: dict[float, Exponents] = {}
        points = min(max(math.log(high / low) / _GRID_STEP, _LEAST_POINTS), _MOST_POINTS)
        self._grid: list[float] = np.geomspace(low, high, math.ceil(points)).tolist()
        self._problems = {speed: self._reduced(speed) for speed in self._grid}
        followed = max(problem.followed for problem in self._problems.values())
        omega = np.array([problem.omega[:followed] for problem in self._problems.values()])
        self.resonances = list(_resonances(np.array(self._grid), omega, setting))

    @property
    def work(self) -> float:
        """A rough count of the arithmetic that `bands` will take."""
        period, last = self._setting.cycle.period, self._problems[self._high]
        steps = step_count(period, stability.fastest_followed(last, self._setting))
        each = steps * (8 * len(last.omega)) ** 3 + 20 * len(self._equations.structure.mass) ** 3
        return float(each * (len(self._grid) + _TRIALS * len(self.resonances)))

    def bands(self, progress: Progress) -> tuple[Band, ...]:
        spans: list[tuple[float, float]] = []
        starts = [*self.resonances, *((speed, None) for speed in self._grid)]
        for done, (speed, resonance) in enumerate(starts, 1):
            if resonance is not None:
                speed = self._peak(speed, resonance)
            if self._at(speed).growth > NEUTRAL and not any(a <= speed <= b for a, b in spans):
                spans.append(self._span(speed))
            progress(done, len(starts))
        return tuple(self._band(low, high) for low, high in _merged(spans))

    def _reduced(self, speed: float) -> stability.Reduced:
        return stability.reduced(self._equations, self._setting, speed, self._count)

    def _at(self, speed: float) -> Exponents:
        if speed not in self._tried:
            problem = self._problems.get(speed) or self._reduced(speed)
            self._tried[speed] = stability.exponents(problem, self._setting)
        return self._tried[speed]

    def _peak(self, speed: float, resonance: Resonance) -> float:
        bounds = max(speed / _REACH, self._low), min(speed * _REACH, self._high)
        return summit(
            lambda x: self._at(x).excess(resonance), speed, 1e-3 * speed, bounds, NEUTRAL**2 / 100
        )

    def _span(self, speed: float) -> tuple[float, float]:
        """The ends of the band that holds this speed."""
        decay, cause = self._setting.decay, self._at(speed).cause(self._setting.cycle)

        def excess(x: float) -> float:
            """Its sign is that of the whole blade's growth, whichever resonance is the cause."""
            found = self._at(x)
            if found.growth > NEUTRAL:
                return (found.growth + decay) ** 2 - (NEUTRAL + decay) ** 2
            return -abs(found.excess(cause))

        step = speed * min(self._at(speed).growth + decay, _GRID_STEP)
        low, high = (zero_beyond(excess, speed, step, end) for end in (self._low, self._high))
        return low, high

    def _band(self, low: float, high: float) -> Band:
        def growth(speed: float) -> float:
            return self._at(speed).growth

        best = max((speed for speed in self._tried if low <= speed <= high), key=growth)
        peak = summit(growth, best, (high - low) / 50, (low, high), 0.0)
        return Band(low, high, peak, growth(peak), self._at(peak).cause(self._setting.cycle))


def _resonances(speeds: Array, omega: Array, setting: Setting) -> Iterator[tuple[float, Resonance]]:
    """Where a sum of two frequencies crosses a multiple of the spin, or turns back close to one."""
    ratios = np.array([setting.precession.ratio(speed) for speed in speeds.tolist()])
    for per_rev, order in sorted(setting.multiples(), key=lambda multiple: multiple[1]):
        close = 2 * ratios ** min(order, 2) + _GRID_STEP**2
        for first, second in np.transpose(np.triu_indices(omega.shape[1])).tolist():
            resonance = Resonance(first, second, per_rev, order)
            gap = omega[:, first] + omega[:, second] - per_rev
            for speed in _approaches(speeds, gap, close):
                yield speed, resonance


def _approaches(speeds: Array, gap: Array, close: Array) -> list[float]:
    crossed = (gap[:-1] > 0) != (gap[1:] > 0)
    i, size = np.flatnonzero(crossed), np.pad(np.abs(gap), 1, constant_values=np.inf)
    crossings = speeds[i] + (speeds[i + 1] - speeds[i]) * gap[i] / (gap[i] - gap[i + 1])
    least = (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:]) & (size[1:-1] < close)
    apart = ~np.pad(crossed, (1, 0)) & ~np.pad(crossed, (0, 1))
    return [*crossings.tolist(), *speeds[least & apart].tolist()]


def _merged(spans: list[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1]:
            low, end = merged.pop()
            high = max(high, end)
        merged.append((low, high))
    return merged
