"""The exact beam's modes anywhere on a route, from its solutions at a few points.

The steady shape and the matrices about it are smooth between the route's knots. So the matrices at
Chebyshev points are projected on the modes found there, and interpolated. The error is judged by
what the highest Chebyshev term does to each frequency, and points are added until it is small.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bladecli.beam.naming import EQUAL, Motions, path_radii, separation
from bladecli.errors import SolutionError
from bladecli.model import Deck, Loading
from bladecli.numerics import Array, Pair, lagrange
from bladecli.numerics.eigen import gyroscopic_modes, reduced_basis
from bladecli.progress import Progress
from bladecli.rotor.loads import preloaded
from bladecli.rotor.state import (
    TOLERANCE,
    Solved,
    Vibration,
    check_usable,
    converged,
    kinetic_energies,
    shapes_at,
    solved,
)
from .spectrum import BasisModes, Route

_NEAR_REST = 1e-4  # of the highest speed, in place of rest: a free hinge needs some speed to settle
_POINTS = 3, 5, 9  # of a piece, before it is cut in two
_MOST_CUTS = 5
_AIR_TOLERANCE = 1e-4  # polars are only piecewise smooth
_NEGLIGIBLE = 1e-7  # of a mode's energy, outside the reduced basis


class ExactSpectrum:
    """`anchor` is a position that the mesh must suit, beside the route's ends."""

    def __init__(
        self, deck: Deck, route: Route, anchor: float, count: int, radii: Array, progress: Progress
    ) -> None:
        self._deck, self._route, self._radii = deck, route, radii
        self._fastest = float(route.speeds(route.knots).max())
        first = list(dict.fromkeys([anchor, float(route.knots[0]), float(route.knots[-1])]))
        self._beam, found = converged(deck, [self._loading(x) for x in first], count)
        self._solved = dict(zip(first, found, strict=True))
        self.count = min(count, *(len(_modes(each).omega) for each in found))
        # By strain energy: the motion that a strain gives changes too much as the blade bends.
        self.weight: Array | None = _definite(_modes(found[0]))
        self.size, self.error = len(self._beam.stiffness), 0.0
        self.warnings: list[str] = []
        self._pieces: list[_Piece] = []
        for done, (start, end) in enumerate(pairwise(route.knots.tolist()), 1):
            self._pieces += self._fitted(start, end)
            self.warnings += self._at(start).air_warnings() + self._at(end).air_warnings()
            self._solved = {x: each for x, each in self._solved.items() if x >= end}
            progress(done, len(route.knots) - 1)
        check_usable(self.error)

    def __call__(self, positions: Array) -> BasisModes:
        which = np.searchsorted([piece.end for piece in self._pieces[:-1]], positions)
        members = [self._radii, *(path_radii(path.beam) for path in self._deck.blade.paths)]
        ends = np.cumsum([len(radii) for radii in members])
        omega = np.zeros((len(positions), self.count))
        vectors = np.zeros((len(positions), self.size, self.count), complex)
        for i in set(which.tolist()):
            inside = which == i
            omega[inside], vectors[inside] = self._pieces[i].modes(positions[inside])

        def describe(rows: Array, ranks: Array) -> tuple[Array, list[Motions]]:
            energies, values = np.zeros((4, len(rows))), np.zeros((4, ends[-1], len(rows)))
            for i in set(which[rows].tolist()):
                inside = which[rows] == i
                at, columns = positions[rows[inside]], vectors[rows[inside], :, ranks[inside]].T
                energies[:, inside], values[..., inside] = self._pieces[i].describe(at, columns)
            return energies, list(map(Motions, members, np.split(values, ends[:-1], axis=1)))

        return BasisModes(omega, vectors, describe)

    def _loading(self, position: float) -> Loading:
        point = self._route.point(position)
        if point.case.speed < _NEAR_REST * self._fastest:
            point = point._replace(case=point.case._replace(rpm=_NEAR_REST * self._route.rpm.max()))
        return preloaded(self._deck, [point])[0]

    def _at(self, position: float) -> Solved:
        if position not in self._solved:
            known = sorted(self._solved, key=lambda x: abs(x - position))[:3]
            weights = lagrange(np.array(known), np.array([position]))[0]
            if not min(known) < position < max(known):
                weights = np.eye(len(known))[0]
            near = [self._solved[x].steady for x in known]
            coordinates = weights @ [state.balance.shape.coordinates for state in near]
            guess = near[0].guess()._replace(coordinates=coordinates)
            loading = self._loading(position)
            self._solved[position] = solved(self._deck, self._beam, loading, self.count, guess)
        return self._solved[position]

    def _fitted(self, start: float, end: float, cuts: int = 0) -> Iterator["_Piece"]:
        piece = _Piece(self._route, start, end, self.count)
        windy = self._loading(start).flow is not None
        tolerance = _AIR_TOLERANCE if windy else TOLERANCE
        for points in _POINTS:
            positions = piece.chebyshev_points(points)
            found = [self._at(position) for position in positions]
            error = piece.error([_modes(each) for each in found])
            if error <= tolerance:
                break
        if error > tolerance and cuts < _MOST_CUTS and not (windy and cuts):
            middle = positions[points // 2]
            yield from self._fitted(start, middle, cuts + 1)
            yield from self._fitted(middle, end, cuts + 1)
            return
        self.error = max(self.error, error + max(each.error for each in found))
        piece.fit(found, self._radii)
        yield piece


def _modes(found: Solved) -> Vibration:
    assert found.vibration is not None
    return found.vibration


class _Piece:
    """A part of the route. On a range of speed, its variable is the squared speed."""

    def __init__(self, route: Route, start: float, end: float, count: int) -> None:
        self._route, self._start, self.end, self._count = route, start, end, count
        self._power = 1 if route.rotor.schedule else 2

    def chebyshev_points(self, count: int) -> list[float]:
        """Those of one count are among those of twice as many intervals."""
        self._nodes = (1 - np.sin(np.pi * np.linspace(0.5, -0.5, count))) / 2
        low, high = self._start**self._power, self.end**self._power
        inner = (low + (high - low) * self._nodes[1:-1]) ** (1 / self._power)
        return [self._start, *inner.tolist(), self.end]

    def error(self, found: list[Vibration]) -> float:
        """The greatest relative change of any frequency that the highest term makes."""
        weights = (-1.0) ** np.arange(len(found)) / (len(found) - 1)
        weights[[0, -1]] /= 2
        matrices = np.array([_per_speed(each) for each in found])
        stiffness, gyroscopic, mass = np.tensordot(weights, matrices, 1)
        errors, scale = [], max(each.shift for each in found)
        for each in found:
            omega, x = each.omega[: self._count], each.vectors[:, : self._count]
            coriolis = 1j * omega * _speed(each) * (gyroscopic @ x)
            forces = stiffness @ x + coriolis - omega**2 * (mass @ x)
            errors.append(np.abs((x.conj() * forces).sum(axis=0)) / (2 * omega**2 + 1e-2 * scale))
        return float(np.max(errors))

    def fit(self, found: list[Solved], radii: Array) -> None:
        modes = [_modes(each) for each in found]
        self._loadings, self._shift = [each.loading for each in found], max(m.shift for m in modes)
        definite = _definite(modes[-1], self._shift)
        vectors = np.hstack([each.vectors[:, : self._count + 1] for each in modes])
        self._basis = reduced_basis(vectors, definite, _NEGLIGIBLE)
        self._dual = self._basis.T @ definite
        self._matrices = self._basis.T @ np.array([_per_speed(m) for m in modes]) @ self._basis
        reduced = [(each.balance, each.motions.combined(self._basis)) for each in modes]
        self._energies = np.array([kinetic_energies(*each) for each in reduced])
        shapes = (shapes_at(*each, radii) for each in reduced)
        self._shapes = np.array([np.hstack([member.values for member in own]) for own in shapes])

    def _weights(self, positions: Array) -> Array:
        low, high = self._start**self._power, self.end**self._power
        return lagrange(self._nodes, (positions**self._power - low) / (high - low))

    def modes(self, positions: Array) -> Pair:
        """The frequencies and the vectors at each position."""
        weights, speeds = self._weights(positions), self._route.speeds(positions)
        stiffness, gyroscopic, mass = np.tensordot(weights, self._matrices, 1).swapaxes(0, 1)
        gyroscopic = gyroscopic * speeds[:, None, None]
        squares, vectors = gyroscopic_modes(stiffness, gyroscopic, mass, self._shift)
        if squares.min() < -1e-4 * self._shift:
            where = self._loadings[int(weights[np.argmin(squares[:, 0])].argmax())]
            raise SolutionError(f"near {where}, the blade is statically unstable.")
        rigid = squares <= 1e-7 * self._shift
        omega, vectors = np.sqrt(np.where(rigid, 0.0, squares)), vectors[..., : self._count + 1]
        omega = omega[:, : vectors.shape[2]]
        for i in np.flatnonzero((np.diff(omega) <= 10 * EQUAL * omega[:, 1:]).any(axis=1)):
            by_direction = np.tensordot(weights[i], self._energies, 1)
            energies = vectors[i].conj().T @ by_direction @ vectors[i]
            equal = np.where(np.diff(omega[i], prepend=-1) <= 10 * EQUAL * omega[i], 0, omega[i])
            vectors[i] = vectors[i] @ separation(np.maximum.accumulate(equal), energies.real)
        return omega[:, : self._count], self._basis @ vectors[..., : self._count]

    def describe(self, positions: Array, vectors: Array) -> Pair:
        """The kinetic energies, and the motions in phase, of one vector for each position."""
        weights, x = self._weights(positions).T, self._dual @ vectors
        energies = sum((part * (self._energies @ part)).sum(axis=2) for part in (x.real, x.imag))
        motions = np.einsum("pc,pdrc->drc", weights, self._shapes @ x.real)
        return np.einsum("pc,pdc->dc", weights, energies), motions


def _definite(modes: Vibration, shift: float | None = None) -> Array:
    """The stiffness, with enough of the mass that a rigid mode has energy too."""
    stiffness, _, mass = modes.matrices
    return np.asarray(stiffness + (shift or modes.shift) * mass)


def _speed(modes: Vibration) -> float:
    return float(np.linalg.norm(modes.balance.forcing.spin))


def _per_speed(modes: Vibration) -> Array:
    """The matrices, with the gyroscopic one for a unit speed."""
    return np.asarray(modes.matrices / np.array([1.0, _speed(modes) or 1.0, 1.0])[:, None, None])
