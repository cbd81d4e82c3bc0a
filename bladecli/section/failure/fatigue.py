"""Fatigue damage by Miner's sum on the shifted Goodman line, and the point where it is worst.

    N = [(Rt + Rc - |2 gs Sm - Rt + Rc|) / (2 gf Sa)]^m

Sa is half a cycle's range and Sm its mean; Rt and Rc are the strengths, and gs and gf the partial
factors. A metal's line passes through a stated point instead, and only a tensile mean lowers it.

Rainflow counting pairs the instants of one point's history. The same pairs serve for any point
whose stress rises and falls with it, so a few counts rank all points, and only those that may be
the worst are counted themselves. A point is a row of stresses per unit of each section load.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model import Material, limits
from bladecli.numerics import Array, Pair
from bladecli.numerics.roots import zero_beyond
from .stress import strengths

GREATEST_DAMAGE = limits.MAGNITUDE  # it stands for a mean stress that alone exceeds the strength
_LARGEST, _SAMPLED = 150, 150  # the cycles that stand for all, in a ranking
_OUTLIERS = 30
_TOLERANCE = 1e-3  # on the severity, for a point that is left uncounted
_IN_STEP = 1 - 1e-9  # the correlation of two points that have the same pairs
_BLOCK = 6_000_000  # terms of stress per unit load, times instants, at a time
_FEW_REVERSALS = 100  # which the package counts fast enough, one at a time


class Cycles(NamedTuple):
    """Of stress. The cycles are on the last axis."""

    amplitude: Array
    mean: Array
    number: Array


class FatigueLine(NamedTuple):
    tension: float
    compression: float
    slope: float
    static_factor: float = 1.0
    fatigue_factor: float = 1.0
    one_cycle: float | None = None  # a metal's line, extended to the amplitude that fails at once

    def allowed(self, mean: Array) -> Array:
        """The amplitude that fails in one cycle about this mean."""
        mean = self.static_factor * mean
        room = np.minimum(self.tension - mean, self.compression + mean)
        if self.one_cycle is not None:
            room = np.where(room > 0, self.one_cycle * (1 - mean.clip(0) / self.tension), 0.0)
        return np.asarray(room / self.fatigue_factor)

    def severity(self, cycles: Cycles, scale: float = 1.0) -> Array:
        """The m-th root of the damage with every stress `scale` times as great.

        It is near proportional to the stress, and so stays in range where the damage would not.
        """
        amplitude = scale * cycles.amplitude
        allowed = np.maximum(self.allowed(scale * cycles.mean), amplitude / GREATEST_DAMAGE)
        ratio = amplitude / allowed.clip(1e-300)
        greatest = ratio.max(axis=-1, initial=1e-300, keepdims=True)
        total = (cycles.number * (ratio / greatest) ** self.slope).sum(axis=-1)
        return np.asarray(greatest[..., 0] * total ** (1 / self.slope))

    def damage(self, severity: float) -> float:
        """Miner's sum, from its m-th root."""
        most = GREATEST_DAMAGE ** (1 / self.slope)
        return float(severity**self.slope) if severity < most else GREATEST_DAMAGE

    def bound(self, greatest: float, count: float) -> float:
        """On the severity, and the inverse of the reserve, of cycles within this size of stress."""
        least = min(self.tension, self.compression, self.one_cycle or np.inf)
        factor = max(self.static_factor, self.fatigue_factor)
        return float(greatest * factor / least * (1 + count ** (1 / self.slope)))

    def reserve(self, cycles: Cycles) -> float:
        """The factor on all of one point's stresses that makes its damage 1."""

        def excess(logarithm: float) -> float:
            return float(np.log(self.severity(cycles, np.exp(logarithm))))

        if not (cycles.amplitude * cycles.number).any():
            return np.inf
        low = high = -float(np.log(self.severity(cycles._replace(mean=0 * cycles.mean))))
        while excess(low) > 0:
            low -= 1
        while excess(high) <= 0:
            high += 1
            if high > low + 100:  # so few cycles, and so favourable a mean, never do it
                return np.inf
        start, end = float(np.exp(low - 1e-3)), float(np.exp(high))
        return zero_beyond(lambda scale: -excess(np.log(scale)), start, end - start, end)


def fatigue_line(
    material: Material, static: float, fatigue: float, direction: str = "along"
) -> FatigueLine | None:
    """With these partial factors; None if the material lacks a strength or a slope.

    Every direction has the one slope. A metal's stated point is scaled with the strength.
    """
    (tension, compression), slope = strengths(material, direction), material.fatigue_slope
    if not (material.strength and tension and compression and slope):
        return None
    one_cycle = None
    if material.fatigue_range and material.fatigue_cycles:
        one_cycle = material.fatigue_range / 2 * material.fatigue_cycles ** (1 / slope)
        one_cycle *= tension / material.strength
    return FatigueLine(tension, compression, slope, static, fatigue, one_cycle)


class Pairs(NamedTuple):
    """Cycles as the two instants between which each runs."""

    first: Array
    second: Array
    number: Array


def rainflow_pairs(history: Array, repeats: bool) -> Pairs:
    """What is left over counts as half cycles; if the history `repeats`, they close in pairs."""
    import rainflow

    instants = np.arange(len(history))
    if repeats:
        start = int(history.argmax())
        instants = np.append(np.roll(instants, -start), start)
    instants = instants[np.append(True, np.diff(history[instants]) != 0)]
    if len(instants) > 2:
        rising = np.diff(history[instants]) > 0
        instants = instants[np.concatenate([[True], rising[1:] != rising[:-1], [True]])]
    instants, found = _without_inner_cycles(history, instants)
    if len(instants) < 3:  # which some versions of the package do not count
        found.append(Pairs(instants[:-1], instants[1:], np.full(len(instants) - 1, 0.5)))
    else:
        rest = np.fromiter(rainflow.extract_cycles(history[instants].tolist()), (float, 5))
        first, second = instants[rest[:, 3:].astype(int)].T
        found.append(Pairs(first, second, rest[:, 2]))
    return Pairs(*map(np.concatenate, zip(*found, strict=True)))


def _without_inner_cycles(history: Array, reversals: Array) -> tuple[Array, list[Pairs]]:
    """A range that both its neighbours enclose is a whole cycle. All such are taken out at once."""
    found = []
    while len(reversals) > _FEW_REVERSALS:
        ranges = np.abs(np.diff(history[reversals]))
        inner = 1 + np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:]))
        if 50 * len(inner) < len(reversals):
            break
        found.append(Pairs(reversals[inner], reversals[inner + 1], np.ones(len(inner))))
        reversals = np.delete(reversals, [inner, inner + 1])
    return reversals, found


class Swing(NamedTuple):
    """`count` cycles between the least and the greatest stress of some states of load."""

    loads: Array  # (state, 6)
    number: float

    def cycles(self, points: Array) -> Cycles:
        stress = points @ self.loads.T
        high, low = stress.max(axis=-1, keepdims=True), stress.min(axis=-1, keepdims=True)
        return Cycles((high - low) / 2, (high + low) / 2, np.array([self.number]))

    def bounds(self, points: Array) -> tuple[float, float]:
        """On the size of the stress, and on the number of cycles."""
        return float(np.abs(points @ self.loads.T).max()), self.number


class LoadSeries:
    """Histories of one section's loads, (instant, 6), end to end. Each happens `times` times."""

    def __init__(
        self,
        loads: Array,
        times: float | Array = 1.0,
        periodic: bool = False,
        starts: Sequence[int] = (0,),
    ) -> None:
        self.loads, self._periodic = loads, periodic
        each = np.broadcast_to(times, len(starts)).tolist()
        self._runs = list(zip(starts, [*starts[1:], len(loads)], each, strict=True))
        self._mean = loads.mean(axis=0)
        about = loads - self._mean
        size = np.abs(about).max(axis=0).clip(1e-300)
        variances, axes = np.linalg.eigh((about / size).T @ (about / size) / len(loads))
        kept = variances > 1e-14 * variances.max()
        whitened = about @ (axes[:, kept] / np.sqrt(variances[kept]) / size[:, None])
        self._spread = size[:, None] * axes[:, kept] * np.sqrt(variances[kept])
        self._distance = np.linalg.norm(whitened, axis=1)  # Mahalanobis'
        self._farthest = np.argsort(-self._distance, kind="stable")
        # Rare peaks do damage out of proportion to their variance, so they weigh in correlations.
        outliers = about[self._farthest[:_OUTLIERS]].T
        self._metric = np.hstack([self._spread, outliers / np.sqrt(outliers.shape[1])])
        self._counted = np.zeros((0, self._metric.shape[1]))
        self._pairs: list[Pairs] = []
        self._samples: list[Pairs] = []

    def bounds(self, points: Array) -> tuple[float, float]:
        """On the size of the stress, and on the number of cycles."""
        reach = np.linalg.norm(points @ self._spread, axis=1) * self._distance.max()
        count = sum(times * (end - start) / 2 for start, end, times in self._runs)
        return float((np.abs(points @ self._mean) + reach).max()), count

    def peak(self, stress: Array, measure: Callable[[Array], Array]) -> int:
        """The instant at which a measure of the stress is greatest at any point.

        `stress` is (point, component, load). The measure takes (point, component, state). It is
        convex and grows with the stress, so an instant's distance from the mean bounds it.
        """
        mean, axes = measure(stress @ self._mean[:, None])[:, 0], stress @ self._spread
        deviation = np.linalg.norm(np.maximum(measure(axes), measure(-axes)), axis=1)
        instant, greatest, start = 0, -np.inf, 0
        while start < len(self.loads):
            rivals = stress[mean + deviation * self._distance[self._farthest[start]] > greatest]
            if not len(rivals):
                break
            rows = self._farthest[start : start + min(start + 64, 64 + _BLOCK // rivals.size)]
            sizes = measure(rivals @ self.loads[rows].T).max(axis=0)
            if sizes.max() > greatest:
                instant, greatest = int(rows[sizes.argmax()]), float(sizes.max())
            start += len(rows)
        return instant

    def cycles(self, point: Array) -> Cycles:
        """Those of one point, counted."""
        correlation = self._correlations(point[None])[0]
        history = self.loads @ point
        if correlation.max(initial=0) > _IN_STEP:
            pairs = self._pairs[int(correlation.argmax())]
        else:
            pairs = self._counted_runs(history)
            self._counted = np.vstack([self._counted, self._directions(point[None])])
            self._pairs.append(pairs)
            self._samples.append(_sampled(pairs, history))
        return self._between(history[pairs.first], history[pairs.second], pairs.number)

    def _counted_runs(self, history: Array) -> Pairs:
        found = []
        for start, end, times in self._runs:
            first, second, number = rainflow_pairs(history[start:end], self._periodic or times != 1)
            found.append((start + first, start + second, times * number))
        return Pairs(*map(np.concatenate, zip(*found, strict=True)))

    def estimate(self, points: Array, line: FatigueLine, scale: float) -> Pair:
        """Each point's severity by the pairs of a counted one, and its correlation with that."""
        correlations, severity = self._correlations(points), np.zeros(len(points))
        nearest = correlations.argmax(axis=1)
        for index in set(nearest.tolist()):
            pairs, own = self._samples[index], nearest == index
            first, second = (points[own] @ self.loads[at].T for at in (pairs.first, pairs.second))
            severity[own] = line.severity(self._between(first, second, pairs.number), scale)
        steady = ~self._directions(points).any(axis=1)
        return severity, np.where(steady, 1.0, correlations.max(axis=1))

    def deviation(self, points: Array) -> Array:
        """A measure of how far each point's stress strays from its mean."""
        return np.asarray(np.linalg.norm(points @ self._metric, axis=1))

    def _between(self, first: Array, second: Array, count: Array) -> Cycles:
        return Cycles(np.abs(first - second) / 2, (first + second) / 2, count)

    def _directions(self, points: Array) -> Array:
        return np.asarray(points @ self._metric / self.deviation(points).clip(1e-300)[:, None])

    def _correlations(self, points: Array) -> Array:
        return np.asarray(np.abs(self._directions(points) @ self._counted.T))


def _sampled(pairs: Pairs, history: Array) -> Pairs:
    """The largest cycles, and some of the rest, each of which counts for its neighbours in size."""
    if len(pairs.number) <= _LARGEST + _SAMPLED:
        return pairs
    order = np.argsort(-np.abs(history[pairs.first] - history[pairs.second]), kind="stable")
    spaced = np.geomspace(_LARGEST, len(order), _SAMPLED, endpoint=False).astype(int)
    starts = np.union1d(np.arange(_LARGEST), spaced)
    chosen = order[(starts + np.append(starts[1:], len(order))) // 2]
    counts = np.add.reduceat(pairs.number[order], starts)
    return Pairs(pairs.first[chosen], pairs.second[chosen], counts)


class Wear(NamedTuple):
    """Of the worst points of one material. Severities are m-th roots of damage."""

    severity: float
    by_source: tuple[float, ...]  # at the most damaged point
    reserve: float  # the least factor on the stresses that makes some point's damage 1
    point: int  # where that is


class PointSearch:
    """Some points of one material, under all the cycles of their section."""

    def __init__(self, points: Array, line: FatigueLine, sources: Sequence[Swing | LoadSeries]):
        self._points, self._line, self._sources = points, line, sources
        self._series = [source for source in sources if isinstance(source, LoadSeries)]
        self._swings = [source.cycles(points) for source in sources if isinstance(source, Swing)]
        self._counted: dict[int, list[Cycles]] = {}
        for series in self._series:
            self._cycles(int(series.deviation(points).argmax()))

    def worst(self) -> Wear:
        point, severity = self._most_damaged(1.0)
        by_source = tuple(float(self._line.severity(each)) for each in self._cycles(point))
        reserve = self._reserve(point)
        while reserve < np.inf:
            rival = self._most_damaged(reserve)[0]
            if rival == point or (less := self._reserve(rival)) >= reserve * (1 - 1e-9):
                break
            point, reserve = rival, less
        return Wear(severity, by_source, reserve, point)

    def _cycles(self, index: int) -> list[Cycles]:
        if index not in self._counted:
            self._counted[index] = [source.cycles(self._points[index]) for source in self._sources]
        return self._counted[index]

    def _all_cycles(self, index: int) -> Cycles:
        return Cycles(*map(np.concatenate, zip(*self._cycles(index), strict=True)))

    def _reserve(self, index: int) -> float:
        return self._line.reserve(self._all_cycles(index))

    def _most_damaged(self, scale: float) -> tuple[int, float]:
        """By branch and bound. Borrowed pairs miss a cycle by about the correlation; its square
        is allowed for.
        """
        line = self._line
        exact = {i: float(line.severity(self._all_cycles(i), scale)) for i in self._counted}
        swings = [line.severity(cycles, scale) for cycles in self._swings]
        while True:
            estimates = (series.estimate(self._points, line, scale) for series in self._series)
            terms = np.array([*swings, *(s / c.clip(1e-3) ** 2 for s, c in estimates)])
            greatest = terms.max(initial=1e-300)
            bound = greatest * ((terms / greatest) ** line.slope).sum(axis=0) ** (1 / line.slope)
            bound[list(exact)] = -1.0
            rival, best = int(bound.argmax()), max(exact.values(), default=-1.0)
            if bound[rival] > best:
                exact[rival] = float(line.severity(self._all_cycles(rival), scale))
            if bound[rival] <= best * (1 + _TOLERANCE) or not self._series:
                return max(exact.items(), key=lambda item: item[1])
