"""The p-k iteration of Sisto and Chang, section 5.3, for many roots at once.

The motion goes as exp(i p t). A root p is the square root of an eigenvalue of
diag(omega_j^2) - Q(omega, phase) whose real part is that omega; its imaginary part is the damping.
A root is sought along a line, phase = offset + slope * omega. A line of no slope is a fixed phase.
A line beside an acoustic resonance never crosses it, so the air loads are smooth along it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.tracking import closest, modal_assurance, one_to_one
from bladecli.methods.flutter.solver.loads import AirLoads
from bladecli.numerics.arrays import Array

# From guesses, and the eigenvalues and eigenvectors at each: which eigenvalue is the guess's.
Choice: TypeAlias = Callable[["Roots", Array, Array], Array]

HEADROOM = 1.5  # roots are sought up to this many times the highest frequency in a vacuum
_FLOOR = 1e-3  # and down to this share of the lowest
_TOLERANCE = 1e-9
_AT_A_CUSP = 1e-4  # what round-off leaves where the residual has an infinite slope
_STEPS_BY_SHAPE, _MOST_STEPS = 12, 100
_ENTRIES = 500_000  # of the matrices that are held at once


class Roots(NamedTuple):
    """Roots, or guesses at them, each on its own line."""

    mode: Array
    rank: Array  # among the eigenvalues at its own frequency, from the lowest
    offset: Array
    slope: Array
    value: Array  # complex
    vector: Array  # (root, mode): its squares are the modes' shares of the strain energy
    converged: Array

    @property
    def phase(self) -> Array:
        return np.asarray(self.offset + self.slope * self.value.real)

    def take(self, which: Array | slice) -> Roots:
        return Roots._make(field[which] for field in self)

    @staticmethod
    def join(parts: Iterable[Roots]) -> Roots:
        return Roots._make(np.concatenate(fields) for fields in zip(*parts, strict=True))


class Equation:
    """The flutter equation in the modes of frequencies `omega`, of which `count` are solved for."""

    def __init__(self, omega: Array, count: int, damping_ratio: float, loads: AirLoads) -> None:
        self.omega, self.count, self.loads = omega, count, loads
        self.floor, self.ceiling = _FLOOR * omega[0], HEADROOM * omega[count - 1]
        in_vacuum = omega * complex(np.sqrt(1 - damping_ratio**2), damping_ratio)
        self._stiffness = np.diag(in_vacuum**2)

    def all_roots(self, offset: Array, slope: Array) -> Roots:
        """One root for each mode on each line, line by line.

        The n-th lowest frequency is continuous in omega, however the modes mix. So each rank has
        a root, and no two ranks share one; only then are the roots matched with the modes.
        """
        rank = np.tile(np.arange(self.count), len(offset))
        lines = np.repeat([offset, slope], self.count, axis=1)
        unit = np.eye(len(self.omega), dtype=complex)[rank]
        guess = Roots(rank, rank, lines[0], lines[1], self.omega[rank] + 0j, unit, rank < 0)
        found = self.of_rank(guess)
        shapes = found.vector.reshape(len(offset), self.count, -1).transpose(0, 2, 1)
        mac = modal_assurance(np.eye(len(self.omega), self.count), shapes)
        first = self.count * np.arange(len(offset))[:, None]
        return found.take((first + one_to_one(mac)).ravel())._replace(mode=rank)

    def of_rank(self, guess: Roots, beyond: Array | None = None) -> Roots:
        """The roots of the guesses' ranks. At `beyond`, each residual has the other sign."""
        return self._iterate(guess, _by_rank, _MOST_STEPS, beyond)

    def follow(self, guess: Roots) -> Roots:
        """The roots of the guesses' shapes; or of their ranks, where shapes change too fast."""
        found = self._iterate(guess, _by_shape, _STEPS_BY_SHAPE)
        lost = ~found.converged
        for field, again in zip(found, self.of_rank(guess.take(lost)), strict=True):
            field[lost] = again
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

    def ranking(self, roots: Roots) -> Array:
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

    def _iterate(
        self, guess: Roots, choose: Choice, steps: int, beyond: Array | None = None
    ) -> Roots:
        found = Roots._make(field.copy() for field in guess)
        search = _Secant(np.clip(guess.value.real, self.floor, self.ceiling), beyond)
        for _ in range(steps):
            cases, omega = search.cases, search.omega
            if not len(cases):
                break
            latest = self._eigenpairs(guess.take(cases)._replace(value=omega + 0j), choose)
            for field, values in zip(found, latest, strict=True):
                field[cases] = values
            search.step(latest.value.real - omega, self.floor, self.ceiling)
        found.converged[search.cases] = False
        return found

    def _eigenpairs(self, guess: Roots, choose: Choice) -> Roots:
        """The chosen eigenvalues, with the air loads of the guesses' frequencies."""
        parts = []
        for part in map(guess.take, self._batches(len(guess.mode))):
            loads = self.loads.matrices(part.value.real, part.phase)
            squares, vectors = np.linalg.eig(self._stiffness - loads)
            values, vectors = np.sqrt(squares), self.omega[:, None] * vectors
            vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
            chosen = np.arange(len(values)), choose(part, values, vectors)
            value, vector = values[chosen], vectors.transpose(0, 2, 1)[chosen]
            rank = np.argsort(np.argsort(values.real))[chosen]
            close = np.abs(value.real - part.value.real) < _AT_A_CUSP * part.value.real
            parts.append(part._replace(rank=rank, value=value, vector=vector, converged=close))
        return Roots.join(parts)

    def _batches(self, cases: int) -> Iterable[slice]:
        size = _ENTRIES // (self._stiffness.size + 4 * len(self.loads.mach))
        return (slice(start, start + size) for start in range(0, cases, size))


def _by_rank(guess: Roots, values: Array, vectors: Array) -> Array:
    return np.asarray(np.argsort(values.real)[np.arange(len(values)), guess.rank])


def _by_shape(guess: Roots, values: Array, vectors: Array) -> Array:
    return closest(modal_assurance(guess.vector[..., None], vectors))[:, 0]


class _Secant:
    """Secant steps toward the zeros of many residuals, with bisection where they stall."""

    def __init__(self, omega: Array, beyond: Array | None) -> None:
        self.cases, self.omega = np.arange(len(omega)), omega
        self._beyond = omega if beyond is None else beyond  # `omega` itself until a sign changes
        self._last, self._last_residual = omega, np.zeros_like(omega)

    def step(self, residual: Array, floor: float, ceiling: float) -> None:
        omega, last = self.omega, self._last
        beyond = np.where(self._beyond == last, omega, self._beyond)
        beyond = np.where(residual * self._last_residual < 0, last, beyond)
        slope = (residual - self._last_residual) / np.where(omega == last, np.inf, omega - last)
        bracketed = beyond != omega
        # Until there is a bracket, the root lies on the side to which the residual points.
        slope = np.where((slope < -0.05) | (bracketed & (slope > 0)), slope, -1.0)
        trial = omega - residual / slope
        stalled = (omega != last) & (np.abs(residual) > 0.5 * np.abs(self._last_residual))
        outside = (trial - omega) * (trial - beyond) >= 0
        trial = np.where(bracketed & (stalled | outside), (omega + beyond) / 2, trial)
        onward = omega + np.sign(residual) * np.maximum(abs(trial - omega), 2 * abs(omega - last))
        trial = np.clip(np.where(stalled & ~bracketed, onward, trial), floor, ceiling)
        going = (np.abs(residual) > _TOLERANCE * omega) & (np.abs(trial - omega) > 1e-15 * omega)
        self.cases, self.omega, self._beyond = self.cases[going], trial[going], beyond[going]
        self._last, self._last_residual = omega[going], residual[going]
