"""The search over the interblade phase for each mode's least damping.

At its acoustic resonances a strip's air loads fall to a cusp a fraction of a degree wide. A sweep
steps over such dips, and beside one a mode may have three roots at the same phase.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bladecli.analysis.gyro.flutter.pk import Equation, Roots
from bladecli.numerics.arrays import Array, distinct

_ON_CUSP = 1e-10  # radians or relative frequency: off the resonance by more than round-off
_BESIDE = np.radians([0.005, 0.04, 0.15, 0.5, 1.5])
_RUNGS = np.concatenate([-_BESIDE[::-1], [_ON_CUSP], _BESIDE])
_PROBES = 1 + np.array([-2e-3, -3e-4, _ON_CUSP, 3e-4, 2e-3])
_DEEPEST = 12  # cusps of each mode whose sides are searched
_ZOOMS, _ZOOM_POINTS = 5, 6
_LINES = 64  # between reports of progress


class Phases(NamedTuple):
    """The phases of the sweep, in degrees and ascending."""

    swept: Array
    continuous: bool  # whether those between them exist too

    @property
    def whole_circle(self) -> bool:
        """Whether the gap from the last to the first is no wider than the others."""
        widest = np.diff(self.swept).max(initial=0.0)
        return bool(self.swept[-1] + widest - self.swept[0] >= 360 - 1e-9)

    def wrapped(self, radians: Array) -> Array:
        """In degrees, from the first phase to one turn beyond it."""
        return np.asarray((np.degrees(radians) - self.swept[0]) % 360 + self.swept[0])

    def hold(self, radians: Array) -> Array:
        return np.asarray(self.whole_circle | (self.wrapped(radians) <= self.swept[-1]))


def search(
    equation: Equation, phases: Phases, progress: Callable[[float], None]
) -> tuple[Roots, Roots]:
    """The roots at the swept phases, phase by phase, and those that were found between them."""
    angles, parts = np.radians(phases.swept), []
    for start in range(0, len(angles), _LINES):
        progress(0.5 * start / len(angles))
        some = angles[start : start + _LINES]
        parts.append(equation.all_roots(some, np.zeros_like(some)))
    progress(0.5)
    swept = _least_damped_of_several(equation, Roots.join(parts))
    if not phases.continuous:
        return swept, swept.take(np.arange(0))
    progress(0.6)
    cusps = _cusps(equation, phases)
    ladders = _ladders(equation, cusps)
    progress(0.85)
    lowest = _zoomed(equation, phases, [swept, ladders])
    between = Roots.join([cusps, ladders.take(ladders.offset != _ON_CUSP), lowest])
    return swept, between.take(phases.hold(between.phase))


def ranking(equation: Equation, roots: Roots) -> Array:
    """The damping without its round-off, so that every machine picks the same root as least."""
    damping = np.round(roots.value.imag / equation.omega[roots.mode], 10)
    return np.where(roots.converged, damping, np.inf)


def _least_damped_of_several(equation: Equation, swept: Roots) -> Roots:
    """Replace each root by a less damped one of the same mode and phase, if a cusp makes one."""
    owner, probes = _probes(equation, swept)
    omega = swept.value.real[owner]
    away = np.sign(probes.value.real - omega)
    # A residual that points away from the known root has another root on either side of it.
    doubtful = equation.residual(probes) * away > 0
    owner, probes = owner[doubtful], probes.take(doubtful)
    inner = equation.of_rank(probes, beyond=(omega * (1 + 1e-8 * away))[doubtful])
    more = Roots.join([inner, equation.of_rank(probes)])
    # Each belongs to the mode whose root at that phase has the nearest shape.
    peers = np.tile(owner - swept.mode[owner], 2)[:, None] + np.arange(equation.count)
    mode = np.abs(np.einsum("rpm,rm->rp", swept.vector[peers].conj(), more.vector)).argmax(axis=1)
    everything = Roots.join([swept, more._replace(mode=mode)])
    owners = np.concatenate([np.arange(len(swept.mode)), peers[:, 0] + mode])
    order = np.lexsort((ranking(equation, everything), owners))
    return everything.take(order[np.diff(owners[order], prepend=-1) > 0])


def _probes(equation: Equation, swept: Roots) -> tuple[Array, Roots]:
    """Guesses about each resonant frequency that is within reach of a root, and whose they are."""
    slopes, omega = equation.loads.resonances.ravel(), swept.value.real[:, None]
    short = (swept.offset[:, None] - slopes * omega + np.pi) % (2 * np.pi) - np.pi
    # One strip can move a root by only its share of what all of them do.
    shift = np.abs(swept.value - equation.omega[swept.mode]).reshape(-1, equation.count)
    reach = min(1.0, 8 / len(slopes)) * shift.max(axis=0)[swept.mode, None]
    reach = np.minimum(reach, omega / 2)
    root, resonance = np.nonzero(np.abs(short) < np.abs(slopes) * reach)
    resonant = omega[root, 0] + short[root, resonance] / slopes[resonance]
    owner, probed = root.repeat(len(_PROBES)), np.outer(resonant, _PROBES).ravel()
    inside = (equation.floor < probed) & (probed < equation.ceiling)
    return owner[inside], swept.take(owner[inside])._replace(value=probed[inside] + 0j)


def _cusps(equation: Equation, phases: Phases) -> Roots:
    """Each mode's root at each strip's two resonances."""
    slopes = equation.loads.resonances.ravel()
    cusps = equation.all_roots(np.full(len(slopes), _ON_CUSP), slopes)
    return cusps.take(phases.hold(cusps.phase))


def _ladders(equation: Equation, cusps: Roots) -> Roots:
    """Roots at widening steps to either side of each mode's deepest cusps."""
    order = np.argsort(ranking(equation, cusps), kind="stable")
    deepest = [order[cusps.mode[order] == mode][:_DEEPEST] for mode in range(equation.count)]
    chosen = np.concatenate(deepest)
    guesses = cusps.take(chosen.repeat(len(_RUNGS)))
    return equation.follow(guesses._replace(offset=np.tile(_RUNGS, len(chosen))))


def _zoomed(equation: Equation, phases: Phases, groups: list[Roots]) -> Roots:
    """Each mode's least damped root of each group, moved to the minimum between its neighbours."""
    starts = [_lowest(equation, phases, g, mode) for g in groups for mode in distinct(g.mode)]
    best, width = Roots.join(root for root, _ in starts), np.array([gap for _, gap in starts])
    count, half = len(width), _ZOOM_POINTS // 2
    steps = np.delete(np.arange(-half, half + 1), half)
    for _ in range(_ZOOMS):
        width = width / (half + 1)
        guesses = best.take(np.tile(np.arange(count), _ZOOM_POINTS))
        offset = guesses.offset + np.outer(steps, width).ravel()
        tried = Roots.join([best, equation.follow(guesses._replace(offset=offset))])
        rank = np.where(phases.hold(tried.phase), ranking(equation, tried), np.inf)
        best = tried.take(count * rank.reshape(-1, count).argmin(axis=0) + np.arange(count))
    return best.take(best.offset != np.array([root.offset[0] for root, _ in starts]))


def _lowest(equation: Equation, phases: Phases, group: Roots, mode: int) -> tuple[Roots, float]:
    """A mode's least damped root, and the wider of the gaps to its neighbours in the group."""
    own = group.take(group.mode == mode)
    rank = np.where(phases.hold(own.phase), ranking(equation, own), np.inf)
    root = own.take(rank.argmin(keepdims=True))
    offsets = distinct(own.offset)
    place = int(np.searchsorted(offsets, root.offset[0]))
    return root, float(np.diff(offsets[max(place - 1, 0) : place + 2]).max())
