"""The rotor speeds at which the blade's own a0 lies in a tongue.

The search is in slowness, the inverse of speed: a0 rises with it, and so does the precession
ratio if it is the rate that is held.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.solver.precession import Precession
from bladecli.historic.gyro.solver.single import hill_growth, tongues
from bladecli.historic.gyro.solver.single.coefficients import Coefficients
from bladecli.historic.gyro.solver.single.equations import HillEquation
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array
from bladecli.numerics.peak import zero_beyond

_SAMPLES = np.linspace(0, 1, 17) ** 2


class TongueSpeeds(NamedTuple):
    """Unstable speeds. The higher is infinite if a0 stays in the tongue however fast it spins."""

    centre: float
    rpm: tuple[float, float]
    growth: float  # at its peak, per radian of spin and net of damping


class _Path(NamedTuple):
    """The blade's way across the stability chart as the rotor slows."""

    equation: HillEquation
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


def unstable_speeds(
    equation: HillEquation, blade: Coefficients, precession: Precession
) -> list[TongueSpeeds]:
    """Every band of this equation, down to the speed that equals the precession rate."""
    path = _Path(equation, blade, precession)
    spans = list(_spans(path)) if precession.amount else []
    if not spans:
        return []
    bounds = np.array([span for _, span in spans])
    peaks, edges = tongues.unstable_parts(path.growth, bounds, equation.damping)
    return [
        TongueSpeeds(equation.per_rev(n) ** 2, (_rpm(slow), _rpm(fast)), peak)
        for (n, _), peak, (fast, slow) in zip(spans, peaks.tolist(), edges.tolist(), strict=True)
        if tongues.matters(equation, n, peak)
    ]


def _rpm(slowness: float) -> float:
    return 1 / (slowness * RAD_PER_SEC_PER_RPM) if slowness else math.inf


def _spans(path: _Path) -> Iterator[tuple[int, tuple[float, float]]]:
    """Each tongue that the path meets before damping is counted, with its range of slowness."""
    end, numbers = path.end()
    if not end:
        return
    bounds = cache(path.equation.bounds)

    def heights(slowness: float, count: int) -> Array:
        """Of a0 above the two edges of each tongue up to `count`."""
        at = np.array(slowness)
        return np.asarray(path.a0(at) - bounds(float(path.ratio(at)), count))

    def crossing(tongue: int, edge: int, i: int) -> float:
        """Between sample i and the next."""
        count = tongue if path.precession.is_rate else max(numbers)  # one ratio, one matrix
        above, below = samples[i], samples[i + 1]
        if sampled[i, tongue, edge] <= 0:
            above, below = below, above
        return zero_beyond(lambda x: float(heights(x, count)[tongue, edge]), above, end, below)

    samples = (end * _SAMPLES).tolist()
    sampled = np.array([heights(slowness, max(numbers)) for slowness in samples])
    for n in numbers:
        over_lower, over_upper = sampled[:, n].T
        changes = np.argwhere(np.diff(sampled[:, n] > 0, axis=0)).tolist()  # sample, then edge
        marks = [samples[i] for i in (0, -1) if over_lower[i] > 0 >= over_upper[i]]
        widths = [(over_lower - over_upper)[i : i + 2].max() for i, _ in changes]
        if marks or any(tongues.may_matter(path.equation, n, width) for width in widths):
            marks += [crossing(n, edge, i) for i, edge in changes]
            marks.sort()  # the path enters at one, and leaves at the next
            yield from ((n, span) for span in zip(marks[::2], marks[1::2], strict=True))
