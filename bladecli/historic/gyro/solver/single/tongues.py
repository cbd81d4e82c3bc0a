"""The tongues of instability at one precession ratio, exactly; and the ratio that opens each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.solver.single import hill, hill_growth, many_peaks
from bladecli.historic.gyro.solver.single.equations import HillEquation
from bladecli.numerics.arrays import Array
from bladecli.numerics.peak import zero_beyond

NEUTRAL = 1e-10  # growth per radian below this is round-off
WEAKEST = 1e-5  # a tongue above the second order is reported if it grows faster than this
MOST_RATIO = 1.0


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
            hill_growth.growth(equation.series(self.ratio), np.array([[a0 - damping**2]])).item()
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


def unstable_parts(
    growth: many_peaks.PeakedCurves, bounds: Array, damping: float
) -> tuple[Array, Array]:
    """For each pair of bounds: the peak of `growth` less damping, and where that is positive."""
    top, peak = many_peaks.maxima(growth, bounds[:, 0], bounds[:, 1])
    edges, narrowed = bounds.copy(), (peak > damping) & (damping > 0)
    if narrowed.any():
        found = many_peaks.level_crossings(
            growth, top[narrowed].repeat(2), bounds[narrowed].ravel(), damping
        )
        edges[narrowed] = found.reshape(-1, 2)
    return peak - damping, edges


def _along_a0(equation: HillEquation, ratio: float) -> many_peaks.PeakedCurves:
    series = equation.series(ratio)
    return lambda a0: hill_growth.growth(series, a0 - equation.damping**2)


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
        return float(many_peaks.maxima(_along_a0(equation, ratio), low, high)[1][0]) - damping

    start = min(estimate or math.sqrt(damping), MOST_RATIO)
    if excess(start) > 0:
        return SafeRatio(centre, zero_beyond(excess, start, start / 10, 0.0), estimate)
    ratio = zero_beyond(lambda ratio: -excess(ratio), start, start / 10, MOST_RATIO)
    return SafeRatio(centre, ratio if ratio < MOST_RATIO else None, estimate)
