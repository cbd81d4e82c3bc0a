"""The p-k iteration of Sisto and Chang, section 5.3, by secant steps on many roots at once.

scipy's root finders take one equation at a time or need a bracket, and here a bracket is seldom
known. One call of the air loads for all the equations is also far quicker than one for each.

The motion goes as exp(i p t). A root p is the square root of an eigenvalue of
diag(omega_j^2) - Q(omega, phase) whose real part is that omega; its imaginary part is the damping.
Roots are solved in order of frequency, so none is lost or found twice where modes come close.
A root is sought along a line, phase = offset + slope * omega. A line of no slope is a fixed phase.
A line beside an acoustic resonance never crosses it, so the air loads are smooth along it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import closest, modal_assurance, one_to_one
from bladecli.numerics import Array
from .strips import CascadeLoads

_TOLERANCE = 1e-9  # of the frequency
_LONGEST_UNCHECKED = 1e-6  # a last step this short may be taken without the air loads
HEADROOM = 1.5  # roots are sought up to this many times the highest frequency in a vacuum
_FLOOR = 1e-3  # and down to this fraction of the lowest
_AT_A_CUSP = 1e-4  # what round-off leaves where the residual has an infinite slope
_STEPS_BY_SHAPE, _MOST_STEPS = 12, 100
_ENTRIES = 500_000  # of the matrices that are held at once


class Secant:
    """`cases` are those still unsolved, and `omega` the frequencies at which to try them next."""

    def __init__(self, omega: Array, beyond: Array | None, floor: float, ceiling: float) -> None:
        """At `beyond`, if it is given, each residual has the other sign."""
        self._floor, self._ceiling = floor, ceiling
        self.cases, self.omega = np.arange(len(omega)), np.clip(omega, floor, ceiling)
        self._beyond = self.omega if beyond is None else beyond  # `omega` until a sign changes
        self._last, self._last_value = self.omega, self.omega + 0j

    def step(self, value: Array) -> Array:
        """Takes p at each `omega`, and returns it; or its limit, where that is plain already."""
        omega = self.omega
        residual = value.real - omega
        change = np.where(omega == self._last, np.inf, omega - self._last)
        trial = self._trial(residual, change)
        correction = (value - self._last_value) / change * (trial - omega)
        settled = (omega != self._last) & (np.abs(residual) < _LONGEST_UNCHECKED * omega)
        settled &= np.abs(correction) < _TOLERANCE * omega
        settled &= np.abs((value + correction).real - trial) < 1e-3 * _TOLERANCE * omega
        going = (np.abs(residual) > _TOLERANCE * omega) & (np.abs(trial - omega) > 1e-15 * omega)
        self._last, self._last_value, self.omega = omega, value, trial
        self.keep(going & ~settled)
        return np.where(going & settled, value + correction, value)

    def keep(self, which: Array) -> None:
        """Gives up the other cases."""
        self.cases, self.omega = self.cases[which], self.omega[which]
        self._beyond = self._beyond[which]
        self._last, self._last_value = self._last[which], self._last_value[which]

    def _trial(self, residual: Array, change: Array) -> Array:
        """The next frequencies. It also moves the far end of each bracket."""
        omega, last = self.omega, self._last
        last_residual = self._last_value.real - last
        beyond = np.where(self._beyond == last, omega, self._beyond)
        beyond = self._beyond = np.where(residual * last_residual < 0, last, beyond)
        slope, bracketed = (residual - last_residual) / change, beyond != omega
        # Until there is a bracket, the root lies on the side to which the residual points.
        slope = np.where((slope < -0.05) | (bracketed & (slope > 0)), slope, -1.0)
        trial = omega - residual / slope
        stalled = (omega != last) & (np.abs(residual) > 0.5 * np.abs(last_residual))
        outside = (trial - omega) * (trial - beyond) >= 0
        trial = np.where(bracketed & (stalled | outside), (omega + beyond) / 2, trial)
        onward = omega + np.sign(residual) * np.maximum(abs(trial - omega), 2 * abs(omega - last))
        trial = np.where(stalled & ~bracketed, onward, trial)
        return np.asarray(trial.clip(self._floor, self._ceiling))


class RootSet(NamedTuple):
    """Roots, or guesses at them, each on its own line."""

    mode: Array
    rank: Array  # among the eigenvalues at its own frequency, from the lowest
    offset: Array
    slope: Array
    value: Array  # complex
    vector: Array  # (root, mode): its squares are in the ratio of the strain energies
    converged: Array

    @property
    def phase(self) -> Array:
        return np.asarray(self.offset + self.slope * self.value.real)

    def take(self, which: Array | slice) -> RootSet:
        return RootSet._make(field[which] for field in self)

    def put(self, which: Array, others: RootSet) -> None:
        for field, values in zip(self, others, strict=True):
            field[which] = values

    def copy(self) -> RootSet:
        return RootSet._make(field.copy() for field in self)

    @staticmethod
    def join(parts: Iterable[RootSet]) -> RootSet:
        return RootSet._make(np.concatenate(fields) for fields in zip(*parts, strict=True))


class FlutterEquation:
    """The flutter equation in the modes of frequencies `omega`, of which `count` are solved for."""

    def __init__(self, omega: Array, count: int, damping_ratio: float, loads: CascadeLoads) -> None:
        self.omega, self.count, self.loads = omega, count, loads
        self.floor, self.ceiling = _FLOOR * omega[0], HEADROOM * omega[count - 1]
        in_vacuum = omega * complex(np.sqrt(1 - damping_ratio**2), damping_ratio)
        self._stiffness = np.diag(in_vacuum**2)

    def all_roots(self, offset: Array, slope: Array) -> RootSet:
        """One root for each mode on each line, line by line.

        The n-th lowest frequency is continuous in omega, however the modes mix. So each rank has
        a root, and no two ranks have the same; only then are the roots matched with the modes.
        """
        rank = np.tile(np.arange(self.count), len(offset))
        lines = offset.repeat(self.count), slope.repeat(self.count)
        in_vacuum = self.omega[rank] + 0j, np.eye(len(self.omega), dtype=complex)[rank]
        found = self.of_rank(RootSet(rank, rank, *lines, *in_vacuum, np.zeros(len(rank), bool)))
        shapes = found.vector.reshape(len(offset), self.count, -1).transpose(0, 2, 1)
        mac = modal_assurance(np.eye(len(self.omega), self.count), shapes)
        first = self.count * np.arange(len(offset))[:, None]
        return found.take((first + one_to_one(mac)).ravel())._replace(mode=rank)

    def of_rank(self, guess: RootSet, beyond: Array | None = None) -> RootSet:
        """The roots of the guesses' ranks. At `beyond`, each residual has the other sign."""
        found, secant = guess.copy(), Secant(guess.value.real, beyond, self.floor, self.ceiling)
        self._finish(guess, found, secant, _MOST_STEPS)
        return found

    def follow(self, guess: RootSet) -> RootSet:
        """The roots of the guesses' shapes; or of their ranks, where shapes change too fast."""
        found, secant = guess.copy(), Secant(guess.value.real, None, self.floor, self.ceiling)
        changed_rank = np.zeros(len(guess.mode), bool)
        for _ in range(_STEPS_BY_SHAPE):
            if len(secant.cases):
                self._step(guess, found, secant, by_shape=True)
                changed_rank |= found.rank != guess.rank
        # One that has kept its rank would only repeat these steps, so it carries on from them.
        found.converged[secant.cases] = False
        secant.keep(~changed_rank[secant.cases])
        self._finish(guess, found, secant, _MOST_STEPS - _STEPS_BY_SHAPE)
        if (lost := changed_rank & ~found.converged).any():
            found.put(lost, self.of_rank(guess.take(lost)))
        return found

    def frequencies(self, omega: Array, phase: Array) -> Array:
        """The real parts of the lowest eigenvalues with the air loads of these: (case, rank)."""
        found = np.empty((len(omega), self.count))
        for part in self._batches(len(omega)):
            matrices = self._stiffness - self.loads.matrices(omega[part], phase[part])
            found[part] = np.sort(np.sqrt(np.linalg.eigvals(matrices)).real)[:, : self.count]
        return found

    def ranking(self, roots: RootSet) -> Array:
        """The damping without its round-off, so that every machine picks the same root as least."""
        damping = np.round(roots.value.imag / self.omega[roots.mode], 10)
        return np.where(roots.converged, damping, np.inf)

    def diverges(self, phase: Array) -> bool:
        """Whether the steady air loads overcome the stiffness at any of these phases."""
        slow = np.full(len(phase), self.floor)
        steady = (self.loads.matrices(slow[i], phase[i]) for i in self._batches(len(phase)))
        return any((np.linalg.eigvals(self._stiffness.real - q).real < 0).any() for q in steady)

    def _finish(self, guess: RootSet, found: RootSet, secant: Secant, steps: int) -> None:
        for _ in range(steps):
            if not len(secant.cases):
                return
            self._step(guess, found, secant, by_shape=False)
        found.converged[secant.cases] = False

    def _step(self, guess: RootSet, found: RootSet, secant: Secant, by_shape: bool) -> None:
        """One step of the unsolved cases, whose latest values go into `found`."""
        cases, omega = secant.cases, secant.omega
        for part in self._batches(len(cases)):
            trial = guess.take(cases[part])._replace(value=omega[part])
            found.put(cases[part], self._eigenpairs(trial, by_shape))
        found.value[cases] = secant.step(found.value[cases])

    def _eigenpairs(self, guess: RootSet, by_shape: bool) -> RootSet:
        """The eigenvalues of the guesses' shapes or ranks, with the air loads of the guesses."""
        omega, cases = guess.value.real, np.arange(len(guess.mode))
        squares, vectors = np.linalg.eig(self._stiffness - self.loads.matrices(omega, guess.phase))
        values, vectors = np.sqrt(squares), self.omega[:, None] * vectors
        order, rank = np.argsort(values.real), guess.rank
        if by_shape:
            chosen = closest(modal_assurance(guess.vector[..., None], vectors))
            rank = (order == chosen).argmax(axis=1)
        value, vector = values[cases, order[cases, rank]], vectors[cases, :, order[cases, rank]]
        close = np.abs(value.real - omega) < _AT_A_CUSP * omega
        return guess._replace(rank=rank, value=value, vector=vector, converged=close)

    def _batches(self, cases: int) -> Iterable[slice]:
        size = _ENTRIES // (self._stiffness.size + 4 * len(self.loads.mach))
        return (slice(start, start + size) for start in range(0, cases, size))
