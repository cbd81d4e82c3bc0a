"""The bands of rotor speed in which precession makes the blade unstable.

Most are far too narrow for a grid to hit. So Floquet analysis on a grid gives the frequencies,
those place each resonance, and a search climbs from there to its peak and down to its edges.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.solver.beam import stability
from bladecli.historic.gyro.solver.beam.equations import Equations
from bladecli.historic.gyro.solver.beam.stability import NEUTRAL, Excitation, FreeMotions, Resonance
from bladecli.numerics.arrays import Array
from bladecli.numerics.peak import PRECISION, bracket, maximise
from bladecli.progress import Progress

_GRID_STEP = 0.04  # in the logarithm of the speed
_LEAST_POINTS, _MOST_POINTS = 12, 300
_HALVINGS, _JUMP = 4, 0.01  # a step is halved where precession shifts a frequency by more, per rev
_TRIALS = 8  # Floquet analyses that one resonance takes, on average
_REACH = 1.25  # a peak is sought within this factor of the resonance's speed


class UnstableBand(NamedTuple):
    """Speeds are in rad/s. A band that runs past the scan is cut off at its end."""

    low: float
    high: float
    peak: float
    growth: float  # at the peak, per radian of spin
    cause: Resonance


class BandSearch:
    """One scan. `work` says what it will cost, and `bands` carries it out."""

    def __init__(
        self, equations: Equations, excitation: Excitation, low: float, high: float, count: int
    ) -> None:
        self._equations, self._setting = equations, excitation
        self._count = len(equations.structure.solve(low, count).omega)  # it may have fewer
        self._low, self._high = low, high
        self._tried: dict[float, FreeMotions] = {}
        points = min(max(math.log(high / low) / _GRID_STEP, _LEAST_POINTS), _MOST_POINTS)
        self._grid: list[float] = np.geomspace(low, high, math.ceil(points)).tolist()

    @property
    def work(self) -> float:
        """A rough count of the arithmetic, from the two ends."""
        speeds = [self._low, self._high]
        slow, fast = (self._reduced(speed) for speed in speeds)
        resonances = _resonances(speeds, [slow.omega, fast.omega], self._setting)
        each = stability.work(fast, self._setting) + 20 * len(self._equations.structure.mass) ** 3
        return each * (len(self._grid) + _TRIALS * len(resonances))

    def bands(self, progress: Progress) -> tuple[UnstableBand, ...]:
        grid = [self._low]
        for done, speed in enumerate(self._grid[1:], 1):
            grid += self._refined(grid[-1], speed, _HALVINGS)
            progress(done, 4 * len(self._grid))
        spans: list[tuple[float, float]] = []

        def take(speed: float) -> None:
            if self._at(speed).growth > NEUTRAL and not any(a <= speed <= b for a, b in spans):
                spans.append(self._span(speed))

        resonances = _resonances(grid, [self._at(speed).omega for speed in grid], self._setting)
        for done, (speed, resonance) in enumerate(resonances, 1):
            take(self._peak(speed, resonance))
            progress(len(resonances) + 3 * done, 4 * len(resonances))
        for speed in grid:
            take(speed)
        return tuple(self._band(low, high) for low, high in _merged(spans))

    def _refined(self, low: float, high: float, halvings: int) -> list[float]:
        """Speeds after `low`, up to `high`: close together where two modes trade their motions."""
        before, after = (self._at(speed).omega - self._at(speed).mean for speed in (low, high))
        if not halvings or np.abs(after - before).max() < _JUMP:
            return [high]
        middle = (low + high) / 2
        return self._refined(low, middle, halvings - 1) + self._refined(middle, high, halvings - 1)

    def _reduced(self, speed: float) -> stability.Reduced:
        return stability.reduced(self._equations, self._setting, speed, self._count)

    def _at(self, speed: float) -> FreeMotions:
        if speed not in self._tried:
            self._tried[speed] = stability.free_motions(self._reduced(speed), self._setting)
        return self._tried[speed]

    def _peak(self, speed: float, resonance: Resonance) -> float:
        bounds = max(speed / _REACH, self._low), min(speed * _REACH, self._high)
        return maximise(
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
        stable = [x for x, found in self._tried.items() if found.growth <= NEUTRAL]
        below = max((x for x in stable if x < speed), default=self._low)
        above = min((x for x in stable if x > speed), default=self._high)
        return _edge(excess, speed, step, below), _edge(excess, speed, step, above)

    def _band(self, low: float, high: float) -> UnstableBand:
        def growth(speed: float) -> float:
            return self._at(speed).growth

        best = max((speed for speed in self._tried if low <= speed <= high), key=growth)
        peak = maximise(growth, best, (high - low) / 50, (low, high), 0.0)
        return UnstableBand(
            low, high, peak, growth(peak), self._at(peak).cause(self._setting.cycle)
        )


def _edge(excess: Callable[[float], float], start: float, step: float, end: float) -> float:
    """Where `excess`, which is positive at `start`, first falls to zero toward `end`; or `end`."""
    from scipy.optimize import brentq

    ends = bracket(excess, start, step, end)
    return end if ends is None else float(brentq(excess, *ends, rtol=PRECISION, maxiter=200))


def _resonances(
    speeds: list[float], frequencies: list[Array], excitation: Excitation
) -> list[tuple[float, Resonance]]:
    """Where a sum of two frequencies crosses a multiple of the spin, or turns back close to one."""
    ratios = np.array([excitation.precession.ratio(speed) for speed in speeds])
    omega, found = np.array(frequencies).T, []
    first, second = np.triu_indices(len(omega))
    for per_rev, order in sorted(excitation.multiples(), key=lambda multiple: multiple[1]):
        close = 2 * ratios ** min(order, 2) + _GRID_STEP**2
        gaps = omega[first] + omega[second] - per_rev
        for i in np.flatnonzero((gaps < close).any(axis=1) & (gaps > -close).any(axis=1)):
            resonance = Resonance(int(first[i]), int(second[i]), per_rev, order)
            found += [(speed, resonance) for speed in _approaches(np.array(speeds), gaps[i], close)]
    return found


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
