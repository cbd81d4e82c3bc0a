"""The search over the interblade phase for each mode's least damping, and its further roots.

A mode may have several roots beside an acoustic resonance, and wherever the air loads are large.
The residual is sampled there, and every change of its sign is solved. At a resonance a strip's air
loads fall to a cusp a fraction of a degree wide. A sweep steps over such dips, so each is solved
for, and searched on both sides.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import closest, modal_assurance
from bladecli.numerics import Array, Pair, distinct
from .pk import FlutterEquation, RootSet

_ABOUT_A_CUSP = 1 + np.array([-2e-3, -3e-4, 1e-10, 3e-4, 2e-3])
_FINEST, _COARSEST = 0.005, 0.06  # relative steps of the scan, for a few phases and for 181
_ON_CUSP = 1e-10  # radians: off the resonance by more than round-off
_BESIDE = np.radians([0.005, 0.04, 0.15, 0.5, 1.5])
_CUSP_OFFSETS = np.concatenate([-_BESIDE[::-1], [_ON_CUSP], _BESIDE])
_DEEPEST = 12  # cusps of each mode whose sides are searched
_HALVINGS, _LONG_STEP = 5, 0.08  # of the sweep's steps, if longer than this fraction of the contour
_WIDEST = 15.0  # degrees: a wider step could hide a whole band of flutter
_PASSES, _POINTS_IN_A_PASS = 5, 6  # of the search for a minimum
_ROUND_OFF = 1e-9  # degrees
_LINES = 64  # between reports of progress


def least_damped(equation: FlutterEquation, swept: RootSet, coarse: bool = False) -> RootSet:
    """Each mode's root at each phase, replaced by a less damped one if the mode has one there."""
    count = equation.count
    phases = swept.offset[::count]
    shift = np.abs(swept.value.reshape(-1, count) - equation.omega[:count]).max(axis=0)
    step = _COARSEST if coarse else min(max(_COARSEST * len(phases) / 181, _FINEST), _COARSEST)
    scan, cusps = _scan(equation, len(phases), step, shift), _cusps(equation, swept, shift)
    line, omega = map(np.concatenate, zip(scan, cusps, strict=True))
    inside = (equation.floor < omega) & (omega < equation.ceiling)
    line, omega = line[inside], omega[inside]
    above = equation.frequencies(omega, phases[line]) > omega[:, None]
    found = [_others(equation, swept, rank, line, omega, above[:, rank]) for rank in range(count)]
    more, lines = RootSet.join(roots for roots, _ in found), np.concatenate([at for _, at in found])
    # Each belongs to the mode whose root at that phase has the nearest shape.
    peers = swept.vector.reshape(len(phases), count, -1)[lines]
    mode = closest(modal_assurance(more.vector[..., None], peers.transpose(0, 2, 1)))[:, 0]
    everything = RootSet.join([swept, more._replace(mode=mode)])
    owner = np.concatenate([np.arange(len(swept.mode)), count * lines + mode])
    order = np.lexsort((equation.ranking(everything), owner))
    return everything.take(order[np.diff(owner[order], prepend=-1) > 0])


def _scan(equation: FlutterEquation, lines: int, step: float, shift: Array) -> Pair:
    """Lines and frequencies, out to twice as far from each mode as the air has moved its root."""
    knee = 2 * equation.omega[0]  # the steps are equal below it, and in proportion above
    omega = knee * np.sinh(np.arange(step, np.arcsinh(equation.ceiling / knee), step))
    omega = omega[(np.abs(omega[:, None] - equation.omega[: len(shift)]) < 2 * shift).any(axis=1)]
    return np.arange(lines).repeat(len(omega)), np.tile(omega, lines)


def _cusps(equation: FlutterEquation, swept: RootSet, shift: Array) -> Pair:
    """Lines and frequencies about each resonance that is within reach of a root."""
    slopes, omega = equation.loads.resonances.ravel(), swept.value.real[:, None]
    short = (swept.offset[:, None] - slopes * omega + np.pi) % (2 * np.pi) - np.pi
    # One strip can move a root by only its part of what all of them do.
    reach = min(1.0, 8 / len(slopes)) * shift[swept.mode, None]
    root, resonance = np.nonzero(np.abs(short) < np.abs(slopes) * reach)
    resonant = omega[root, 0] + short[root, resonance] / slopes[resonance]
    line = root // equation.count
    return line.repeat(len(_ABOUT_A_CUSP)), np.outer(resonant, _ABOUT_A_CUSP).ravel()


def _others(
    equation: FlutterEquation, swept: RootSet, rank: int, line: Array, omega: Array, above: Array
) -> tuple[RootSet, Array]:
    """The roots of one rank that the samples reveal, and the line of each."""
    known = swept.take(np.argsort(swept.rank, kind="stable").reshape(equation.count, -1)[rank])
    # The residual is taken to fall through the known root, and so between the ends of the range.
    ends = np.outer([0, 1 - 1e-8, 1 + 1e-8, np.inf], np.maximum(known.value.real, equation.floor))
    sampled = np.arange(len(line) + ends.size) < len(line)
    line = np.concatenate([line, np.tile(np.arange(len(known.mode)), 4)])
    omega = np.concatenate([omega, np.clip(ends, equation.floor, equation.ceiling).ravel()])
    above = np.concatenate([above, np.repeat([True, True, False, False], len(known.mode))])
    order = np.lexsort((omega, line))
    low, high = order[:-1], order[1:]
    kept = (line[low] == line[high]) & (above[low] != above[high]) & (sampled[low] | sampled[high])
    start, beyond = np.where(sampled[low], [low, high], [high, low])[:, kept]
    guess = known.take(line[start])._replace(value=omega[start] + 0j)
    return equation.of_rank(guess, omega[beyond]), line[start]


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
        within: Array = self.wrapped(radians) <= self.swept[-1] + _ROUND_OFF
        return within | self.whole_circle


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
    added, more = swept.take(slice(0)), np.radians(phases.added)
    if len(more):  # each is solved as in a sweep of many
        added = least_damped(equation, equation.all_roots(more, np.zeros_like(more)), coarse=True)
    grid = RootSet.join([swept, added])
    filled = _filled(equation, grid.take(np.argsort(grid.offset, kind="stable")))
    progress(0.65)
    cusps = _roots_at_cusps(equation, phases)
    beside = _beside_cusps(equation, cusps)
    progress(0.85)
    lowest = _minimised(equation, phases, [RootSet.join([grid, filled]), beside])
    between = RootSet.join([added, filled, cusps, beside.take(beside.offset != _ON_CUSP), lowest])
    return swept, between.take(phases.hold(between.phase))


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


def _roots_at_cusps(equation: FlutterEquation, phases: Phases) -> RootSet:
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
