"""Floquet stability at one speed: Sisto and Chang, section 4.4, with the Coriolis matrix kept."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.analysis.gyro.beam.basis import extended_modes
from bladecli.analysis.gyro.beam.equations import Equations
from bladecli.analysis.gyro.beam.rotation import orders, rotation
from bladecli.analysis.gyro.beam.vibration import SLOWEST
from bladecli.analysis.gyro.precession import Cycle, Precession
from bladecli.numerics.arrays import Array
from bladecli.numerics.floquet import PeriodicSystem, gyroscopic_modes, monodromy

NEUTRAL = 1e-6  # growth per radian of spin that is not told from none
_MARGIN = 0.5  # per rev: how far beyond the last resonance modes are still followed
_LEAST_WORK = 1e-10  # per rev squared: a shape that would shift no root by this much is dropped


class Resonance(NamedTuple):
    """Two modes, counted from 0, whose frequencies add up to `per_rev` times the spin."""

    first: int
    second: int
    per_rev: float
    order: int  # the power of the precession ratio that drives it

    def detuning(self, omega: Array) -> float:
        return float(omega[self.first] + omega[self.second]) - self.per_rev


class Setting(NamedTuple):
    """What a stability problem holds beside the blade and its speed."""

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
    projection: Array  # from (q, q') to the modes: those of frequency -omega[::-1], then omega
    followed: int  # the modes that are low enough to resonate


class Exponents(NamedTuple):
    """The free motions, each exp(exponent * time) times a periodic one."""

    omega: Array
    values: Array  # per radian; the imaginary parts are known but for multiples of `spacing`
    shares: Array  # (mode as in `Reduced.projection`, motion)
    spacing: float

    @property
    def growth(self) -> float:
        return float(self.values.real.max())

    def excess(self, resonance: Resonance) -> float:
        """Smooth in the speed, and above zero just where this resonance outgrows `NEUTRAL`.

        Without damping it is the square of the growth, or minus that of half the detuning.
        """
        n, detuning = len(self.omega), resonance.detuning(self.omega)
        shares = self.shares[n + resonance.first] + self.shares[n - 1 - resonance.second]
        pair = np.argsort(shares)[-2:]
        one, other = self.values[pair[np.argsort(-self.shares[n + resonance.first, pair])]]
        apart = detuning + math.remainder((one - other).imag - detuning, self.spacing)
        square = complex((one - other).real, apart) ** 2 / 4
        needed = NEUTRAL + max(-(one + other).real / 2, 0.0)
        return float(square.real - needed**2 + (square.imag / needed) ** 2 / 4)

    def cause(self, cycle: Cycle) -> Resonance:
        """The resonance that the fastest-growing motion is made of."""
        n, shares = len(self.omega), self.shares[:, np.argmax(self.values.real)]
        first, second = sorted((int(np.argmax(shares[n:])), int(np.argmax(shares[n - 1 :: -1]))))
        total = float(self.omega[first] + self.omega[second])
        reached = orders(cycle, math.ceil(total) + 8)
        # Among multiples that are about as near, the one of lowest order is the cause.
        harmonic = min(
            reached, key=lambda k: (abs(k / cycle.revolutions - total) + 1e-3) * 2 ** reached[k]
        )
        return Resonance(first, second, harmonic / cycle.revolutions, reached[harmonic])


def reduced(equations: Equations, setting: Setting, speed: float, count: int) -> Reduced:
    """`count` modes, which must include all that are followed, and the static yield of the rest."""
    turning = rotation(setting.precession.ratio(speed), setting.cycle, equations.cone)
    plain = equations.structure.solve(speed, count)
    followed = int(np.count_nonzero(plain.omega + plain.omega[0] < setting.reach * speed))
    forces = equations.couplings(turning, plain.vectors[:, :followed])
    loads = np.hstack([f for part in forces for f in part[turning.harmonics >= 0]])
    own, basis = plain.omega / speed, plain.vectors
    if followed:
        own, basis = extended_modes(equations.structure, speed, plain, loads, _LEAST_WORK)
    system = equations.system(speed, turning, setting.decay, basis)
    damping, stiffness = (part[system.harmonics == 0][0].real for part in system[1:3])
    own = np.sqrt(np.maximum(np.diag(stiffness), SLOWEST**2))
    omega, states = gyroscopic_modes(own, (damping - damping.T) / 2)
    projection = states.conj().T * np.concatenate([own, np.ones(len(own))])
    return Reduced(system, omega[len(own) :], projection, followed)


def fastest_followed(problem: Reduced, setting: Setting) -> float:
    """Per rev: the highest mode that is followed, with its side bands of second order."""
    return float(problem.omega[max(problem.followed - 1, 0)]) + 2 * setting.fastest_term


def exponents(problem: Reduced, setting: Setting) -> Exponents:
    """If no mode is low enough to resonate, each simply decays as the damping says."""
    period, omega = setting.cycle.period, problem.omega
    if not problem.followed:
        values = 1j * np.concatenate([-omega[::-1], omega]) - setting.decay
        return Exponents(omega, values, np.eye(len(values)), 2 * math.pi / period)
    carried = monodromy(problem.system, period, fastest_followed(problem, setting))
    multipliers, motions = np.linalg.eig(carried)
    values = (np.log(np.maximum(np.abs(multipliers), 1e-300)) + 1j * np.angle(multipliers)) / period
    energies = np.abs(problem.projection @ motions) ** 2
    return Exponents(omega, values, energies / energies.sum(axis=0), 2 * math.pi / period)


def nearest(omega: Array, setting: Setting) -> Resonance:
    """The resonance, up to the setting's order, from which these frequencies are least detuned."""
    multiples = setting.multiples()
    first, second = np.triu_indices(len(omega))
    gaps = np.abs((omega[first] + omega[second])[:, None] - [m for m, _ in multiples])
    pair, multiple = np.unravel_index(np.argmin(np.round(gaps, 9)), gaps.shape)
    return Resonance(int(first[pair]), int(second[pair]), *multiples[multiple])
