"""The p-k iteration of Sisto and Chang, section 5.3, for many roots at once.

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

from bladecli.beam.tracking import closest, modal_assurance, one_to_one
from bladecli.methods.flutter.solver.loads import CascadeLoads
from bladecli.methods.flutter.solver.secant import Secant
from bladecli.numerics.arrays import Array

HEADROOM = 1.5  # roots are sought up to this many times the highest frequency in a vacuum
_FLOOR = 1e-3  # and down to this fraction of the lowest
_AT_A_CUSP = 1e-4  # what round-off leaves where the residual has an infinite slope
_STEPS_BY_SHAPE, _MOST_STEPS = 12, 100
_ENTRIES = 500_000  # of the matrices that are held at once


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
        guess = RootSet(
            mode=rank,
            rank=rank,
            offset=offset.repeat(self.count),
            slope=slope.repeat(self.count),
            value=self.omega[rank].astype(complex),
            vector=np.eye(len(self.omega), dtype=complex)[rank],
            converged=np.zeros(len(rank), bool),
        )
        found = self.of_rank(guess)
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
            squares = np.linalg.eigvals(
                self._stiffness - self.loads.matrices(omega[part], phase[part])
            )
            found[part] = np.sort(np.sqrt(squares).real)[:, : self.count]
        return found

    def ranking(self, roots: RootSet) -> Array:
        """The damping without its round-off, so that every machine picks the same root as least."""
        damping = np.round(roots.value.imag / self.omega[roots.mode], 10)
        return np.where(roots.converged, damping, np.inf)

    def diverges(self, phase: Array) -> bool:
        """Whether the steady air loads overcome the stiffness at any of these phases."""
        slow = np.full(len(phase), self.floor)
        steady = (
            self.loads.matrices(slow[part], phase[part]) for part in self._batches(len(phase))
        )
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
