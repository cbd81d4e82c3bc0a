"""The single mode's forced motion: in closed form, and by integrating the nonlinear equation.

These are Sisto and Chang's equations 67 to 69 and 15, with the corrected forcing. Theta is the
angle through which the rotor has turned.
"""

import cmath
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.options import Cycle, ResponseOptions
from bladecli.numerics import Array, snap
from bladecli.numerics.roots import parabola_peaks
from .equations import Coefficients, HillEquation

_STEP = 0.04  # radians of the fastest motion
_STRIDE = 8  # steps between the points of a history
_RESONANT = 1e-9
ESCAPE = 10  # blade lengths


class Motion(NamedTuple):
    """One problem of forced motion."""

    blade: Coefficients
    equation: HillEquation
    cycle: Cycle
    ratio: float
    a0: float
    options: ResponseOptions

    @property
    def steps(self) -> int:
        series = self.equation.series(self.ratio)
        fastest = max(math.sqrt(self.a0 + series.size), series.fastest)
        return _STRIDE * math.ceil(self.duration * fastest / (_STEP * _STRIDE))

    @property
    def duration(self) -> float:
        return 2 * math.pi * self.options.revolutions


class ClosedForm(NamedTuple):
    """The steady motion is the sum of sine * sin(n theta) + cosine * cos(n theta)."""

    per_rev: Array
    sine: Array
    cosine: Array
    steady_peak: float
    free_amplitude: float
    peak: float  # the sum of all the amplitudes
    history: Array


class Integration(NamedTuple):
    """`peak` is None if the motion escapes, and then the history stops short."""

    peak: float | None
    history: Array


class TimeResponse(NamedTuple):
    """A closed form is None at a resonance, where it has no finite value."""

    theta: Array
    closed: ClosedForm | None
    equation_69: ClosedForm | None  # without the part of the 2/rev motion that 1/rev drives
    integrated: Integration  # with q3, as in Sisto and Chang's paper
    integrated_q4: Integration


Harmonics = dict[int, complex]  # by cycles in the common cycle; the motion is Im(U exp(i n theta))


def response(motion: Motion, length: float) -> TimeResponse:
    theta = np.linspace(0, motion.duration, motion.steps // _STRIDE + 1)
    bound = ESCAPE * max(length, *map(abs, motion.options.start))
    closed, cut = (_closed_form(motion, _steady(motion, q1), theta) for q1 in (motion.blade.q1, 0))
    plain, with_q4 = (_integrated(motion, q4, bound) for q4 in (0.0, motion.blade.q4))
    return TimeResponse(theta, closed, cut, plain, with_q4)


def _sines(*terms: tuple[int, complex]) -> Harmonics:
    """Terms gathered by frequency, with negative frequencies turned positive."""
    gathered: Harmonics = defaultdict(complex)
    for cycles, amplitude in terms:
        if cycles:
            gathered[abs(cycles)] += amplitude if cycles > 0 else -amplitude.conjugate()
        elif amplitude.imag:
            gathered[0] += 1j * amplitude.imag
    return gathered


def _forcing(motion: Motion) -> tuple[Harmonics, Harmonics]:
    """The right side of equation 76, to the first and to the second order."""
    (swings, turns), nu = motion.cycle, motion.cycle.frequency_ratio
    f1, f2 = motion.ratio * motion.blade.F1 / 4, motion.ratio**2 * motion.blade.F / 4
    return (
        _sines((turns + swings, f1 * (2 + nu)), (turns - swings, f1 * (2 - nu))),
        _sines((2 * turns, 2 * f2), (2 * (turns + swings), f2), (2 * (turns - swings), f2)),
    )


def _steady(motion: Motion, q1: float) -> Harmonics | None:
    """The first-order motion, and the second-order one that it helps to drive through q1."""
    swings, turns = motion.cycle
    first_force, second_force = _forcing(motion)
    first = _driven(motion, first_force)
    if first is None:
        return None
    shifts = (turns + swings, turns - swings, -turns + swings, -turns - swings)
    coupling = [(n + by, -motion.ratio * q1 / 4 * u) for n, u in first.items() for by in shifts]
    second = _driven(motion, _sines(*second_force.items(), *coupling))
    return None if second is None else _sines(*first.items(), *second.items())


def _driven(motion: Motion, force: Harmonics) -> Harmonics | None:
    steady = {}
    for cycles, amplitude in force.items():
        n = cycles / motion.cycle.revolutions
        stiffness = motion.a0 - n**2 + 2j * motion.equation.damping * n
        if amplitude and abs(stiffness) < _RESONANT:
            return None
        steady[cycles] = amplitude / stiffness if amplitude else 0j
    return steady


def _closed_form(motion: Motion, steady: Harmonics | None, theta: Array) -> ClosedForm | None:
    """Equations 67 to 69: the steady motion, and the free one that meets the start."""
    damping, (u0, slope0) = motion.equation.damping, motion.options.start
    k = cmath.sqrt(motion.a0 - damping**2)
    if steady is None or abs(k) < _RESONANT:
        return None
    per_rev = np.array(sorted(steady)) / motion.cycle.revolutions
    amplitudes = np.array([steady[cycles] for cycles in sorted(steady)])
    a = u0 - amplitudes.imag.sum()
    b = (slope0 - per_rev @ amplitudes.real + damping * a) / k
    free = [((a - s * 1j * b) / 2, s * 1j * k - damping) for s in (1, -1)]
    free_amplitude = float(sum(abs(size) for size, _ in free))
    count = math.ceil(motion.equation.period * per_rev.max() / _STEP)
    period = motion.equation.period / count * np.arange(-1, count + 2)
    return ClosedForm(
        per_rev,
        snap(amplitudes.real, np.abs(amplitudes).max(), 1e-12),
        snap(amplitudes.imag, np.abs(amplitudes).max(), 1e-12),
        _peak(_wave(steady, motion.cycle, period)),
        free_amplitude,
        free_amplitude + float(np.abs(amplitudes).sum()),
        _wave(steady, motion.cycle, theta) + sum((c * np.exp(s * theta)).real for c, s in free),
    )


def _wave(harmonics: Harmonics, cycle: Cycle, theta: Array) -> Array:
    turn = 1j * theta / cycle.revolutions
    return np.asarray(sum((u * np.exp(n * turn)).imag for n, u in harmonics.items()))


def _peak(values: Array) -> float:
    """The largest size of evenly sampled values, with a parabola through each peak."""
    size = np.abs(values)
    peaks = 1 + np.flatnonzero((size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))
    return float(parabola_peaks(*size[peaks + np.c_[-1:2]]).max(initial=size.max()))


def _terms(motion: Motion) -> tuple[list[float], ...]:
    """At every half step: the bracket, the factor of u^2, and the right side."""
    (swings, turns), nu = motion.cycle, motion.cycle.frequency_ratio
    theta = np.linspace(0, motion.duration, 2 * motion.steps + 1)
    # Under harmonic precession sin(theta) becomes these two, from the same Lagrangian.
    q3 = motion.ratio * motion.blade.q3 / 4
    coriolis = _sines((turns + swings, q3 * (2 - nu)), (turns - swings, q3 * (2 + nu)))
    terms = (
        motion.a0 + motion.equation.series(motion.ratio).at(theta)[:, 0],
        _wave(coriolis, motion.cycle, theta),
        sum(_wave(force, motion.cycle, theta) for force in _forcing(motion)),
    )
    return tuple(np.asarray(term).tolist() for term in terms)


def _integrated(motion: Motion, q4: float, bound: float) -> Integration:
    """Equation 15 by the classical Runge-Kutta method."""
    bracket, coriolis, force = _terms(motion)
    h, viscous = motion.duration / motion.steps, 2 * motion.equation.damping

    def acceleration(i: int, u: float, v: float) -> float:
        nonlinear = u * (coriolis[i] * u + q4 * (u * u - 2 * v * v))
        return (force[i] - bracket[i] * u - viscous * v + nonlinear) / (1 + 2 * q4 * u * u)

    u, v = motion.options.start
    history = [u]
    for i in range(0, 2 * motion.steps, 2):
        a1 = acceleration(i, u, v)
        a2 = acceleration(i + 1, u + h / 2 * v, v + h / 2 * a1)
        a3 = acceleration(i + 1, u + h / 2 * (v + h / 2 * a1), v + h / 2 * a2)
        a4 = acceleration(i + 2, u + h * (v + h / 2 * a2), v + h * a3)
        u, v = u + h * (v + h / 6 * (a1 + a2 + a3)), v + h / 6 * (a1 + 2 * (a2 + a3) + a4)
        if not abs(u) <= bound:
            return Integration(None, np.array(history[::_STRIDE]))
        history.append(u)
    return Integration(_peak(np.array(history)), np.array(history[::_STRIDE]))
