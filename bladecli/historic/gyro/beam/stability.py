"""Floquet stability at one speed, and the bands of unstable speed: Sisto and Chang, section 4.4.

Most bands are far too narrow for a grid to hit. So Floquet analysis on a grid gives the
frequencies, those place each resonance, and a search climbs to its peak and down to its edges.
"""

import math
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import closest, modal_assurance
from bladecli.historic.gyro.options import Cycle, Precession
from bladecli.numerics import Array
from bladecli.numerics.roots import maximise, zero_beyond
from bladecli.progress import Progress
from .equations import (
    SLOWEST,
    Equations,
    PeriodicSystem,
    extended_modes,
    orders,
    rotation,
    state_modes,
    step_count,
    transitions,
)

NEUTRAL = 1e-6  # growth per radian of spin that is not told from none
_MARGIN = 0.5  # per rev: how far beyond the last resonance modes are still followed
_SLOW = 0.01  # per rev: keeps a free hinge's action finite
_DEAD = 0.05  # per radian: a motion that decays this much faster than its damping is not followed
_MIXED = 0.3  # a motion with this much of the greatest assurance in a mode may be that mode's
_HIGHEST_NAMED = 16  # order
_LEAST_WORK = 1e-10  # per rev squared: a shape that would shift no eigenvalue this much is dropped
_GRID_STEP = 0.04  # in the logarithm of the speed
_LEAST_POINTS, _MOST_POINTS = 12, 300
_HALVINGS, _JUMP = 4, 0.01  # a step is halved where precession shifts a frequency by more, per rev
_TRIALS = 8  # Floquet analyses that one resonance takes, on average
_REACH = 1.25  # a peak is sought within this factor of the resonance's speed


class Resonance(NamedTuple):
    """Two modes, counted from 0, whose frequencies add up to `per_rev` times the spin."""

    first: int
    second: int
    per_rev: float
    order: int  # the power of the precession ratio that drives it


class Excitation(NamedTuple):
    """The precession, the damping, and the highest order of resonance that is followed."""

    precession: Precession
    cycle: Cycle
    decay: float
    order: int

    @property
    def fastest_term(self) -> float:
        """Per rev, of the terms of first order."""
        return 1 + self.cycle.frequency_ratio

    @property
    def reach(self) -> float:
        """Per rev: the greatest sum of two frequencies that is followed."""
        return self.order * self.fastest_term + _MARGIN

    def multiples(self) -> list[tuple[float, int]]:
        """Each sum of frequencies, per rev, that resonates, with its order."""
        reached = orders(self.cycle, self.order).items()
        return [(n / self.cycle.revolutions, order) for n, order in reached if n]


class Reduced(NamedTuple):
    """The equations in a few shapes, and the modes of their mean over time."""

    system: PeriodicSystem
    omega: Array  # per rev, ascending
    projection: Array  # (sense, mode, state): from (q, q') to the square root of each mode's action
    followed: int  # the modes that are low enough to resonate


class FreeMotions(NamedTuple):
    """Floquet's solutions, each an exponential times a periodic motion.

    They are seen in the modes of `Reduced`: by sense (forward, backward), mode and motion.
    """

    mean: Array  # those modes' own frequencies
    growths: Array  # per radian of spin
    assurance: Array  # the modal assurance criterion, weighted by action
    frequencies: Array  # per rev, at which each motion turns in each mode

    @property
    def growth(self) -> float:
        return float(self.growths.max())

    @property
    def omega(self) -> Array:
        """Each mode's frequency under precession: that of the motion which holds most of it."""
        own = closest(self.assurance[0])
        return np.asarray(self.frequencies[0, np.arange(len(own)), own])

    def excess(self, resonance: Resonance) -> float:
        """Smooth in the speed, and above zero just where this resonance outgrows `NEUTRAL`.

        Without damping it is the square of the growth, or minus that of half the detuning.
        """
        first, second = resonance.first, resonance.second
        assurance = self.assurance[[0, 1], [first, second]]
        held = assurance >= _MIXED * assurance.max(axis=1, keepdims=True)
        one, other = np.nonzero(held[0, :, None] & held[1] & ~np.eye(held.shape[1], dtype=bool))
        total = self.frequencies[0, first, one] + self.frequencies[1, second, other]
        apart = self.growths[one] - self.growths[other] + 1j * (total - resonance.per_rev)
        needed = NEUTRAL + np.maximum(-(self.growths[one] + self.growths[other]) / 2, 0.0)
        square = apart**2 / 4
        return float((square.real - needed**2 + (square.imag / needed) ** 2 / 4).max(initial=-1.0))

    def cause(self, cycle: Cycle) -> Resonance:
        """The resonance that the fastest-growing motion is made of."""
        motion = np.argmax(self.growths)
        modes = np.argmax(self.assurance[..., motion], axis=1).tolist()
        harmonic = abs(round(cycle.revolutions * self.frequencies[[0, 1], modes, motion].sum()))
        order = orders(cycle, _HIGHEST_NAMED).get(harmonic, _HIGHEST_NAMED)
        return Resonance(min(modes), max(modes), harmonic / cycle.revolutions, order)


def reduced(equations: Equations, excitation: Excitation, speed: float, count: int) -> Reduced:
    """`count` modes, among them all that are followed, and the residual flexibility of the rest."""
    turning = rotation(excitation.precession.ratio(speed), excitation.cycle, equations.cone)
    plain = equations.structure.solve(speed, count)
    followed = int(np.count_nonzero(plain.omega + plain.omega[0] < excitation.reach * speed))
    forces = equations.couplings(turning, plain.vectors[:, :followed])
    loads = np.hstack([f for part in forces for f in part[turning.harmonics >= 0]])
    own, basis = plain.omega / speed, plain.vectors
    if followed:
        own, basis = extended_modes(equations.structure, speed, plain, loads, _LEAST_WORK)
    system = equations.system(speed, turning, excitation.decay, basis)
    mean = system.harmonics.tolist().index(0)
    damping, stiffness = system.damping[mean].real, system.stiffness[mean].real
    own = np.sqrt(np.maximum(np.diag(stiffness), SLOWEST**2))
    omega, states = state_modes(own, (damping - damping.T) / 2)
    kept = slice(len(own), len(own) + len(plain.omega))
    scales = np.append(own, np.ones(len(own))) / np.sqrt(omega[kept, None] + _SLOW)
    backward = states[:, kept].T * scales
    return Reduced(system, omega[kept], np.array([backward.conj(), backward]), followed)


def work(problem: Reduced, excitation: Excitation) -> float:
    """A rough count of the arithmetic in `free_motions`."""
    steps = step_count(excitation.cycle.period, _fastest(problem, excitation))
    return float(steps * (8 * len(problem.system.mass)) ** 3 if problem.followed else 0)


def _fastest(problem: Reduced, excitation: Excitation) -> float:
    """Per rev: the highest mode that is followed, with its side bands of second order."""
    return float(problem.omega[max(problem.followed - 1, 0)]) + 2 * excitation.fastest_term


def free_motions(problem: Reduced, excitation: Excitation) -> FreeMotions:
    """If no mode is low enough to resonate, each simply decays as the damping says."""
    period, omega, followed = excitation.cycle.period, problem.omega, problem.followed
    if not followed:
        assurance = np.eye(2 * len(omega)).reshape(2, len(omega), -1)
        growths = np.full(2 * len(omega), -excitation.decay)
        frequencies = np.broadcast_to(omega[:, None], assurance.shape)
        return FreeMotions(omega, growths, assurance, frequencies)
    carried = transitions(problem.system, period, _fastest(problem, excitation))
    multipliers, starts = np.linalg.eig(carried[-1])
    growths = np.log(np.maximum(np.abs(multipliers), 1e-300)) / period
    alive = growths > -excitation.decay - _DEAD
    frequencies = _frequencies(problem, carried @ starts, period)
    return FreeMotions(omega, growths, alive * _assurance(problem.projection @ starts), frequencies)


def _assurance(amplitudes: Array) -> Array:
    """The modal assurance criterion of each mode with each motion: (sense, mode, motion).

    It is scaled down in a sense that holds less than half of the motion's action.
    """
    actions = (np.abs(amplitudes) ** 2).sum(axis=1, keepdims=True)
    weight = np.minimum(2 * actions / (actions.sum(axis=0) + 1e-300), 1.0)
    return np.asarray(weight * modal_assurance(np.eye(amplitudes.shape[1]), amplitudes))


def _frequencies(problem: Reduced, states: Array, period: float) -> Array:
    """A multiplier gives a frequency but for a multiple; counting turns on the way settles it."""
    omega, followed = problem.omega[:, None], slice(problem.followed)
    forward, backward = problem.projection[:, None, followed] @ states
    histories = np.array([forward, backward.conj()])  # (sense, step, mode, motion)
    expected = histories[:, :-1] * np.exp(1j * omega[followed] * period / (len(states) - 1))
    gained = np.zeros((2, len(omega), states.shape[-1]))
    gained[:, followed] = np.angle(histories[:, 1:] * expected.conj()).sum(axis=1)
    return np.asarray(omega + gained / period)


def nearest(omega: Array, excitation: Excitation) -> Resonance:
    """The resonance, of those followed, from which these frequencies are least detuned."""
    multiples = excitation.multiples()
    first, second = np.triu_indices(len(omega))
    gaps = np.abs((omega[first] + omega[second])[:, None] - [m for m, _ in multiples])
    pair, multiple = np.unravel_index(np.argmin(np.round(gaps, 9)), gaps.shape)
    return Resonance(int(first[pair]), int(second[pair]), *multiples[multiple])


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
        each = work(fast, self._setting) + 20 * len(self._equations.structure.mass) ** 3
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
        merged: list[list[float]] = []
        for low, high in sorted(spans):
            if not merged or low > merged[-1][1]:
                merged.append([low, high])
            merged[-1][1] = max(merged[-1][1], high)
        return tuple(self._band(*span) for span in merged)

    def _refined(self, low: float, high: float, halvings: int) -> list[float]:
        """Speeds after `low`, up to `high`: close together where two modes trade their motions."""
        before, after = (self._at(speed).omega - self._at(speed).mean for speed in (low, high))
        if not halvings or np.abs(after - before).max() < _JUMP:
            return [high]
        middle = (low + high) / 2
        return self._refined(low, middle, halvings - 1) + self._refined(middle, high, halvings - 1)

    def _reduced(self, speed: float) -> Reduced:
        return reduced(self._equations, self._setting, speed, self._count)

    def _at(self, speed: float) -> FreeMotions:
        if speed not in self._tried:
            self._tried[speed] = free_motions(self._reduced(speed), self._setting)
        return self._tried[speed]

    def _peak(self, speed: float, resonance: Resonance) -> float:
        bounds = max(speed / _REACH, self._low), min(speed * _REACH, self._high)
        step, enough = 1e-3 * speed, NEUTRAL**2 / 100
        return maximise(lambda x: self._at(x).excess(resonance), speed, step, bounds, enough)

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
        return zero_beyond(excess, speed, step, below), zero_beyond(excess, speed, step, above)

    def _band(self, low: float, high: float) -> UnstableBand:
        def growth(speed: float) -> float:
            return self._at(speed).growth

        best = max((speed for speed in self._tried if low <= speed <= high), key=growth)
        peak = maximise(growth, best, (high - low) / 50, (low, high), 0.0)
        cause = self._at(peak).cause(self._setting.cycle)
        return UnstableBand(low, high, peak, growth(peak), cause)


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
