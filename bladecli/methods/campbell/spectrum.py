"""The modes along a range of speed or a schedule: their tracking, and their per-rev crossings.

A bent blade's frequency over the speed may rise as well as fall, and so may any along a schedule.
So each frequency's distance from each line is scanned for changes of sign. A step is halved
wherever the distance bends enough to reach zero and turn back within it.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple, Protocol

import numpy as np

from bladecli.beam import naming
from bladecli.beam.naming import Motions
from bladecli.historic.slender.structure import Structure, converged
from bladecli.model import RAD_PER_SEC_PER_RPM, Blade, Case, Mode, OperatingPoint, Rotor
from bladecli.numerics import Array
from bladecli.numerics.eigen import quadratic
from bladecli.numerics.roots import bracketed_roots, may_hide_roots
from bladecli.rotor.axes import pitch_of
from bladecli.rotor.state import EXTRA_MODES

_ON_THE_LINE = 1e-5  # a hinged blade flaps at just 1 per rev, and crosses nothing
_MOST_HALVINGS = 10
_SETTLED = 3e-4  # of the bracket: a step this short leaves an error near its square


class Route(NamedTuple):
    """Speed, pitch and flow, linear between these knots. Off a schedule, a position is in rpm."""

    rotor: Rotor
    knots: Array
    rpm: Array
    pitch: Array
    flow: Array | None = None

    def speeds(self, positions: Array) -> Array:
        """In rad/s."""
        return np.asarray(self._rpm(positions) * RAD_PER_SEC_PER_RPM)

    def cases(self, positions: Array) -> list[Case]:
        pitch = np.interp(positions, self.knots, self.pitch)
        return list(map(self.rotor.case, self._rpm(positions).tolist(), pitch.tolist()))

    def _rpm(self, positions: Array) -> Array:
        return np.interp(positions, self.knots, self.rpm) if self.rotor.schedule else positions

    def point(self, position: float) -> OperatingPoint:
        flow = None if self.flow is None else float(np.interp(position, self.knots, self.flow))
        return OperatingPoint(self.cases(np.array([position]))[0], flow)


class BasisModes(NamedTuple):
    """The lowest modes at some positions.

    `describe` takes indices of positions and of modes, as pairs. It gives those modes' kinetic
    energies, (direction, pair), and their motions.
    """

    omega: Array  # (position, mode), ascending
    vectors: Array  # (position, degree of freedom, mode)
    describe: Callable[[Array, Array], tuple[Array, list[Motions]]]


class Spectrum(Protocol):
    """The modes anywhere on a route."""

    count: int  # of modes
    size: int  # the numbers in one mode's vector
    error: float  # the largest estimate of any solve so far
    weight: Array | None  # of the vectors in the modal assurance criterion
    warnings: list[str]

    def __call__(self, positions: Array) -> BasisModes: ...


class Tracker:
    """The lowest `count` modes at the last position of `pairs`, with the names they have there."""

    def __init__(self, pairs: BasisModes, weight: Array | None, count: int) -> None:
        self._references, self._weight = pairs.vectors[-1, :, :count], weight
        ranks = np.arange(self._references.shape[1])
        energies, _ = pairs.describe(np.full(len(ranks), len(pairs.omega) - 1), ranks)
        self.directions = naming.main_directions(naming.energy_fractions(energies))
        self.numbers = naming.numbered(self.directions)
        self.names = [mode.name for mode in self.modes(pairs)[-1]]

    def spanned(self, vectors: Array) -> Array:
        """The fraction of each tracked shape that these modes can make up: (position, tracked)."""
        weight = np.eye(len(self._references)) if self._weight is None else self._weight
        adjoint = (weight @ vectors).conj().swapaxes(1, 2)
        products = adjoint @ self._references
        parts = products.conj() * (np.linalg.pinv(adjoint @ vectors, hermitian=True) @ products)
        sizes = (self._references.conj() * (weight @ self._references)).real.sum(axis=0)
        return np.asarray(parts.real.sum(axis=1) / sizes)

    def ranks(self, vectors: Array) -> Array:
        """Where each tracked mode stands among the modes: (position, tracked)."""
        assurance = naming.modal_assurance(self._references, vectors, self._weight)
        return naming.tracked(assurance, self.directions)

    def modes(self, pairs: BasisModes) -> list[tuple[Mode, ...]]:
        """The tracked modes at each position, in ascending frequency."""
        ranks = self.ranks(pairs.vectors)
        positions, count = ranks.shape
        tracked, ranks = np.argsort(ranks).ravel(), np.sort(ranks).ravel()
        rows = np.repeat(np.arange(positions), count)
        energies, motions = pairs.describe(rows, ranks)
        kinds, numbers = (np.take(x, tracked).tolist() for x in (self.directions, self.numbers))
        omega, fractions = pairs.omega[rows, ranks], naming.energy_fractions(energies)
        modes = naming.scaled_modes(omega, fractions, kinds, numbers, motions)
        return [modes[i : i + count] for i in range(0, len(modes), count)]


class LineCrossings(NamedTuple):
    """By crossing."""

    rank: Array  # of the mode, in ascending frequency
    per_rev: Array
    position: Array
    vectors: Array  # of every mode there


def line_crossings(
    spectrum: Spectrum, route: Route, positions: Array, omega: Array, per_rev: Array
) -> LineCrossings | None:
    """Every crossing within ascending `positions`, at which the frequencies are `omega`."""
    for halving in range(_MOST_HALVINGS + 1):
        lines = np.outer(route.speeds(positions), per_rev)[:, None]
        gaps = omega[..., None] - lines  # (position, mode, line)
        gaps[np.abs(gaps) <= _ON_THE_LINE * lines] = 0.0
        suspect = may_hide_roots(positions, gaps)
        if not len(suspect) or halving == _MOST_HALVINGS:
            break
        middles = (positions[suspect] + positions[suspect + 1]) / 2
        omega = np.insert(omega, suspect + 1, spectrum(middles).omega, axis=0)
        positions = np.insert(positions, suspect + 1, middles)
    # Each position's bracket begins at the last one before it that is off the line.
    steps = np.arange(len(positions))[:, None, None]
    off_the_line = np.maximum.accumulate(np.where(gaps != 0, steps, 0))[:-1]
    before, rank, line = np.nonzero(np.take_along_axis(gaps, off_the_line, 0) * gaps[1:] < 0)
    if not len(rank):
        return None
    ends = np.array([off_the_line[before, rank, line], before + 1])
    vectors = np.zeros((len(rank), spectrum.size, spectrum.count), complex)

    def gap(at: Array, i: Array) -> Array:
        omega, vectors[i], _ = spectrum(at)
        return np.asarray(omega[range(len(i)), rank[i]] - per_rev[line[i]] * route.speeds(at))

    tolerance = _SETTLED * np.ptp(positions[ends], axis=0)
    found = bracketed_roots(gap, positions[ends], gaps[ends, rank, line], tolerance)
    return LineCrossings(rank, per_rev[line], found, vectors)


class _Point(NamedTuple):
    omega: Array
    energies: Array  # (direction, mode)
    motions: list[Motions]
    vectors: Array


class SlenderSpectrum:
    """Its vectors are the shapes in the blade's own axes, so a name holds as the blade pitches."""

    weight: Array | None = None

    def __init__(self, blade: Blade, route: Route, count: int, radii: Array) -> None:
        self._blade, self._route, self._radii = blade, route, radii
        self.count, self.error = count, 0.0
        self.warnings: list[str] = []
        self._structure = lru_cache(maxsize=2)(partial(self._assembled, count))
        self._at = lru_cache(maxsize=512)(self._solved)
        self.size, self.count = self._at(float(route.knots[0])).vectors.shape

    def __call__(self, positions: Array) -> BasisModes:
        points = [self._at(position) for position in positions.tolist()]

        def describe(rows: Array, ranks: Array) -> tuple[Array, list[Motions]]:
            beams = zip(*(point.motions for point in points), strict=True)
            return np.array([point.energies for point in points])[rows, :, ranks].T, [
                Motions(beam[0].radius, np.stack([m.values for m in beam], 2)[:, :, rows, ranks])
                for beam in beams
            ]

        omega = np.array([point.omega for point in points])
        return BasisModes(omega, np.array([point.vectors for point in points]), describe)

    def _assembled(self, count: int, nose_up: float) -> Structure:
        rotor, speeds = self._route.rotor, self._route.speeds(self._route.knots).tolist()
        return converged(self._blade, rotor, nose_up, speeds, count, self._radii)[0]

    def _solved(self, position: float) -> _Point:
        blade, case = self._blade, self._route.point(position).case
        structure = self._structure(case.nose_up)
        solution = structure.solve(case.speed, self.count + EXTRA_MODES)
        self.error = max(self.error, float(solution.error[: self.count].max()))
        products = solution.vectors.T @ structure.energies @ solution.vectors
        vectors = solution.vectors @ naming.separation(solution.omega, products)[:, : self.count]
        energies, motions = quadratic(structure.energies, vectors), structure.motions_of(vectors)
        own = _own(motions[0], energies, pitch_of(blade, case))
        return _Point(solution.omega[: self.count], energies, motions, own)


def _own(motions: Motions, energies: Array, pitch: float) -> Array:
    """Bending in the pitched axes, torsion and stretch, each at the size of its kinetic energy."""
    flap, lag, torsion, axial = motions.values
    cos, sin = math.cos(pitch), math.sin(pitch)
    bending = np.vstack([cos * flap + sin * lag, cos * lag - sin * flap])
    parts = ((bending, energies[0] + energies[1]), (torsion, energies[2]), (axial, energies[3]))
    return np.vstack([x * np.sqrt(np.abs(e) / ((x**2).sum(axis=0) + 1e-300)) for x, e in parts])
