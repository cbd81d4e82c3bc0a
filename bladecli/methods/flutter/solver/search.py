"""The search over the interblade phase for each mode's least damping.

At its acoustic resonances a strip's air loads fall to a cusp a fraction of a degree wide. A sweep
steps over such dips, so each is solved for, and searched on both sides.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.methods.flutter.solver.multiple import least_damped
from bladecli.methods.flutter.solver.pk import FlutterEquation, RootSet
from bladecli.numerics.arrays import Array, distinct

_ON_CUSP = 1e-10  # radians: off the resonance by more than round-off
_BESIDE = np.radians([0.005, 0.04, 0.15, 0.5, 1.5])
_CUSP_OFFSETS = np.concatenate([-_BESIDE[::-1], [_ON_CUSP], _BESIDE])
_DEEPEST = 12  # cusps of each mode whose sides are searched
_HALVINGS, _LONG_STEP = 5, 0.08  # of the sweep's steps, if longer than this fraction of the contour
_WIDEST = 15.0  # degrees: a wider step could hide a whole band of flutter
_PASSES, _POINTS_IN_A_PASS = 5, 6  # of the search for a minimum
_ROUND_OFF = 1e-9  # degrees
_LINES = 64  # between reports of progress


class Phases(NamedTuple):
    """The phases of the sweep, in degrees and ascending."""

    swept: Array
    continuous: bool  # whether those between them exist too

    @property
    def whole_circle(self) -> bool:
        """Whether the gap from the last to the first is no wider than the others."""
        widest = np.diff(self.swept).max(initial=0.0)
        return bool(self.swept[-1] + widest - self.swept[0] >= 360 - _ROUND_OFF)

    @property
    def added(self) -> Array:
        """Phases that divide each step that is too wide, the one that closes the circle too."""
        ends = self.swept.tolist()
        if self.whole_circle and ends[-1] < ends[0] + 360:
            ends.append(ends[0] + 360)
        counts = np.ceil((np.diff(ends) - _ROUND_OFF) / _WIDEST).astype(int)
        steps = zip(pairwise(ends), counts, strict=True)
        return np.concatenate([np.linspace(*step, count + 1)[1:-1] for step, count in steps])

    def wrapped(self, radians: Array) -> Array:
        """In degrees, from the first phase to one turn beyond it."""
        first = self.swept[0] - _ROUND_OFF
        return np.asarray((np.degrees(radians) - first) % 360 + first)

    def hold(self, radians: Array) -> Array:
        return np.asarray(
            self.whole_circle | (self.wrapped(radians) <= self.swept[-1] + _ROUND_OFF)
        )


def search(
    equation: FlutterEquation, phases: Phases, progress: Callable[[float], None]
) -> tuple[RootSet, RootSet]:
    """The roots at the swept phases, phase by phase, and those that were found between them."""
    angles, parts = np.radians(phases.swept), []
    for start in range(0, len(angles), _LINES):
        progress(0.5 * start / len(angles))
        some = angles[start : start + _LINES]
        parts.append(equation.all_roots(some, np.zeros_like(some)))
    progress(0.5)
    swept = least_damped(equation, RootSet.join(parts))
    if not phases.continuous:
        return swept, swept.take(np.arange(0))
    progress(0.55)
    added = _added(equation, phases, swept)
    grid = RootSet.join([swept, added])
    filled = _filled(equation, grid.take(np.argsort(grid.offset, kind="stable")))
    progress(0.65)
    cusps = _cusps(equation, phases)
    beside = _beside_cusps(equation, cusps)
    progress(0.85)
    lowest = _minimised(equation, phases, [RootSet.join([grid, filled]), beside])
    between = RootSet.join([added, filled, cusps, beside.take(beside.offset != _ON_CUSP), lowest])
    return swept, between.take(phases.hold(between.phase))


def _added(equation: FlutterEquation, phases: Phases, swept: RootSet) -> RootSet:
    """The roots at the added phases, each solved as in a sweep of many."""
    angles = np.radians(phases.added)
    if not len(angles):
        return swept.take(slice(0))
    return least_damped(equation, equation.all_roots(angles, np.zeros_like(angles)), coarse=True)


def _filled(equation: FlutterEquation, swept: RootSet) -> RootSet:
    """Roots between those of the sweep, wherever a mode's root moves far in one step."""
    by_mode = swept.value.reshape(-1, equation.count)
    size = np.hypot(np.ptp(by_mode.real, axis=0), np.ptp(by_mode.imag, axis=0))
    longest = _LONG_STEP * size + 1e-6 * equation.omega[: equation.count]
    left, right = swept.take(slice(-equation.count)), swept.take(slice(equation.count, None))
    found = []
    for _ in range(_HALVINGS):
        far = np.abs(right.value - left.value) > longest[left.mode]
        left, right = left.take(far), right.take(far)
        found.append(equation.follow(left._replace(offset=(left.offset + right.offset) / 2)))
        left, right = RootSet.join([left, found[-1]]), RootSet.join([found[-1], right])
    return RootSet.join(found)


def _cusps(equation: FlutterEquation, phases: Phases) -> RootSet:
    """Each mode's root at each strip's two resonances."""
    slopes = equation.loads.resonances.ravel()
    cusps = equation.all_roots(np.full(len(slopes), _ON_CUSP), slopes)
    return cusps.take(phases.hold(cusps.phase))


def _beside_cusps(equation: FlutterEquation, cusps: RootSet) -> RootSet:
    """Roots at widening steps to either side of each mode's deepest cusps."""
    order = np.argsort(equation.ranking(cusps), kind="stable")
    deepest = [order[cusps.mode[order] == mode][:_DEEPEST] for mode in range(equation.count)]
    chosen = np.concatenate(deepest)
    guesses = cusps.take(chosen.repeat(len(_CUSP_OFFSETS)))
    return equation.follow(guesses._replace(offset=np.tile(_CUSP_OFFSETS, len(chosen))))


def _minimised(equation: FlutterEquation, phases: Phases, groups: list[RootSet]) -> RootSet:
    """Each mode's least damped root of each group, moved to the minimum between its neighbours."""
    starts = [_lowest(equation, phases, g, mode) for g in groups for mode in distinct(g.mode)]
    best, width = RootSet.join(root for root, _ in starts), np.array([gap for _, gap in starts])
    count, half = len(width), _POINTS_IN_A_PASS // 2
    steps = np.delete(np.arange(-half, half + 1), half)
    for _ in range(_PASSES):
        width = width / (half + 1)
        guesses = best.take(np.tile(np.arange(count), _POINTS_IN_A_PASS))
        offset = guesses.offset + np.outer(steps, width).ravel()
        tried = RootSet.join([best, equation.follow(guesses._replace(offset=offset))])
        rank = np.where(phases.hold(tried.phase), equation.ranking(tried), np.inf)
        best = tried.take(count * rank.reshape(-1, count).argmin(axis=0) + np.arange(count))
    return best.take(best.offset != np.array([root.offset[0] for root, _ in starts]))


def _lowest(
    equation: FlutterEquation, phases: Phases, group: RootSet, mode: int
) -> tuple[RootSet, float]:
    """A mode's least damped root, and the wider of the gaps to its neighbours in the group."""
    own = group.take(group.mode == mode)
    rank = np.where(phases.hold(own.phase), equation.ranking(own), np.inf)
    root = own.take(rank.argmin(axis=0, keepdims=True))
    offsets = distinct(own.offset)
    place = int(np.searchsorted(offsets, root.offset[0]))
    return root, float(np.diff(offsets[max(place - 1, 0) : place + 2]).max())
