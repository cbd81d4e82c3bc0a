"""The tongues of instability, the speeds at which the blade lies in one, and its verdict.

The search is in slowness, the inverse of speed: a0 rises with it, and so does the precession
ratio if it is the rate that is held.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.options import Precession
from bladecli.model import RAD_PER_SEC_PER_RPM
from bladecli.numerics import Array, Pair
from bladecli.numerics.roots import PeakedCurves, bracketed_roots, maxima, zero_beyond
from . import hill
from .equations import Coefficients, HillEquation

NEUTRAL = 1e-10  # growth per radian below this is round-off
WEAKEST = 1e-5  # a tongue above the second order is reported if it grows faster than this
MOST_RATIO = 1.0
_SAMPLES = np.linspace(0, 1, 17) ** 2


class Tongue(NamedTuple):
    """Edges are values of a0, and None where damping closes the tongue."""

    centre: float
    ratio: float
    edges: tuple[float, float] | None
    formula_edges: tuple[float, float] | None
    has_formula: bool
    growth: float  # at its peak, per radian of spin and net of damping


class SafeRatio(NamedTuple):
    """The precession ratio below which damping keeps one tongue closed. None: at least 1."""

    centre: float
    exact: float | None
    formula: float | None


class TongueSet:
    """All that the equations say at one precession ratio."""

    def __init__(self, equations: Sequence[HillEquation], ratio: float) -> None:
        self.ratio = ratio
        self._bounds: list[tuple[HillEquation, dict[int, Array]]] = []
        for equation in equations:
            numbers = equation.tongues(ratio)
            edges = equation.bounds(ratio, max(numbers))
            self._bounds.append((equation, {n: edges[n] for n in numbers}))
        found = (t for equation, bounds in self._bounds for t in _tongues(equation, bounds, ratio))
        self.tongues = tuple(sorted(found, key=lambda tongue: tongue.centre))

    def growth(self, a0: float) -> float:
        """Per radian of spin and net of damping, in any tongue however weak."""
        damping = self._bounds[0][0].damping
        rates = [
            hill.growth(equation.series(self.ratio), np.array([[a0 - damping**2]])).item()
            for equation, bounds in self._bounds
            if any(low < a0 < high and high - low > hill.NARROWEST for low, high in bounds.values())
        ]
        return max(rates, default=0.0) - damping


def may_matter(equation: HillEquation, tongue: int, width: float) -> bool:
    """Whether a tongue is worth integrating. A narrow one's growth is near a quarter of width/k."""
    if tongue in equation.main:
        return True
    return width > equation.per_rev(tongue) * (WEAKEST + equation.damping)


def matters(equation: HillEquation, tongue: int, growth: float) -> bool:
    return growth > (NEUTRAL if tongue in equation.main else WEAKEST)


def unstable_parts(growth: PeakedCurves, bounds: Array, damping: float) -> Pair:
    """For each pair of bounds: the peak of `growth` less damping, and where that is positive."""
    top, peak = maxima(growth, bounds[:, 0], bounds[:, 1])
    edges, narrowed = bounds.copy(), (peak > damping) & (damping > 0)

    def excess(points: Array, _: object = None) -> Array:
        """In squares, since a tongue's growth is like an ellipse."""
        return np.asarray(growth(points[None])[0] ** 2 - damping**2)

    if narrowed.any():
        ends = np.array([top[narrowed].repeat(2), bounds[narrowed].ravel()])
        values = np.array([*map(excess, ends)])
        falls, found = values[1] < 0, ends[1].copy()
        tolerance = 1e-8 * np.ptp(ends[:, falls], axis=0)
        found[falls] = bracketed_roots(excess, ends[:, falls], values[:, falls], tolerance)
        edges[narrowed] = found.reshape(-1, 2)
    return peak - damping, edges


def _along_a0(equation: HillEquation, ratio: float) -> PeakedCurves:
    series = equation.series(ratio)
    return lambda a0: hill.growth(series, a0 - equation.damping**2)


def _tongues(equation: HillEquation, bounds: dict[int, Array], ratio: float) -> list[Tongue]:
    kept = [n for n, (low, high) in bounds.items() if may_matter(equation, n, high - low)]
    if not kept:
        return []
    wide, damping = np.array([bounds[n] for n in kept]), equation.damping
    peaks, edges = unstable_parts(_along_a0(equation, ratio), wide, damping)
    tongues = []
    for n, peak, (low, high) in zip(kept, peaks.tolist(), edges.tolist(), strict=True):
        formula, is_open = equation.main.get(n), matters(equation, n, peak)
        if is_open or n in equation.main:
            exact = (low, high) if is_open or not damping else None
            series = formula.edges(ratio, damping) if formula else None
            growth = peak if abs(peak) > NEUTRAL else 0.0
            centre = equation.per_rev(n) ** 2
            tongues.append(Tongue(centre, ratio, exact, series, formula is not None, growth))
    return tongues


def safe_ratio(equation: HillEquation, tongue: int) -> SafeRatio:
    """Where the tongue's peak growth equals the damping, which is above zero."""
    formula, damping = equation.main[tongue], equation.damping
    estimate = formula.safe_ratio(damping) if formula else None
    centre = equation.per_rev(tongue) ** 2

    @cache  # the start is tried twice
    def excess(ratio: float) -> float:
        low, high = equation.bounds(ratio, tongue)[tongue, :, None]
        return float(maxima(_along_a0(equation, ratio), low, high)[1][0]) - damping

    start = min(estimate or math.sqrt(damping), MOST_RATIO)
    if excess(start) > 0:
        return SafeRatio(centre, zero_beyond(excess, start, start / 10, 0.0), estimate)
    ratio = zero_beyond(lambda ratio: -excess(ratio), start, start / 10, MOST_RATIO)
    return SafeRatio(centre, ratio if ratio < MOST_RATIO else None, estimate)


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
        return hill.growth(series, shifted).reshape(slowness.shape)

    def end(self) -> tuple[float, list[int]]:
        """The slowness beyond which no tongue has a width, and the tongues before it."""
        held, is_rate = self.precession
        slowness = MOST_RATIO / held if is_rate else math.inf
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
    peaks, edges = unstable_parts(path.growth, bounds, equation.damping)
    return [
        TongueSpeeds(equation.per_rev(n) ** 2, (_rpm(slow), _rpm(fast)), peak)
        for (n, _), peak, (fast, slow) in zip(spans, peaks.tolist(), edges.tolist(), strict=True)
        if matters(equation, n, peak)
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
        if marks or any(may_matter(path.equation, n, width) for width in widths):
            marks += [crossing(n, edge, i) for i, edge in changes]
            marks.sort()  # the path enters at one, and leaves at the next
            yield from ((n, span) for span in zip(marks[::2], marks[1::2], strict=True))


class SingleStability(NamedTuple):
    """A margin is negative inside a tongue, and None if there is no tongue to measure it from."""

    ratio: float
    growth: float  # per radian of spin, net of damping
    margin: float | None  # in a0, to the nearest edge of an open tongue at this ratio
    nearest: float | None  # that tongue's centre
    speed_margin: float | None  # the fraction by which the speed must change to reach an edge

    @property
    def stable(self) -> bool:
        return self.growth <= NEUTRAL

    @property
    def word(self) -> str:
        return "stable" if self.stable else "unstable"


def verdict(
    tongue_set: TongueSet, a0: float, rpm: float, bands: Sequence[TongueSpeeds]
) -> SingleStability:
    growth = tongue_set.growth(a0)
    tongues = [
        (_clearance(a0, t.edges), t.centre) for t in tongue_set.tongues if t.edges and t.growth > 0
    ]
    margin, nearest = min(tongues) if tongues else (None, None)
    speed_margin = min((_clearance(rpm, band.rpm) / rpm for band in bands if rpm), default=None)
    if growth > NEUTRAL and (margin is None or margin > 0):  # in a tongue too weak to be listed
        margin, nearest, speed_margin = 0.0, None, 0.0
    return SingleStability(tongue_set.ratio, growth, margin, nearest, speed_margin)


def _clearance(value: float, edges: tuple[float, float]) -> float:
    low, high = edges
    return max(low - value, value - high)
