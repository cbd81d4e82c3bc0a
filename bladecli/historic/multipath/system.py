"""The beams and their clevis together: the frequency determinant, and the count of its zeros.

Counts isolate the zeros, equal ones included; Chandrupatla's method then closes each bracket.

The paper's clevis leaves out the motion that twist gives an offset path, while its equilibrium
keeps the torque. That problem is not symmetric: its eigenvalues cannot be counted, and may be
complex. They are found together by Aberth's method, starting from those of the rigid clevis.
The argument principle then shows that none was missed.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics import Array, Pair
from bladecli.numerics.roots import bracketed_roots
from . import beam as beams
from .beam import CellTable, RotatingBeam
from .equations import Inertia, point_inertia
from .rotor import Joint, original_joint
from .transfer import RiccatiSweep, SegmentChain, chain, sweep

_TOLERANCE = 1e-12
_QUARTERS = np.array([0.25, 0.5, 0.75])
_MATRICES = 8000  # transfer matrices in memory at once
_WIDEST = 1e13  # times a point mass's own lowest eigenvalue: beyond, it swamps the stiffness
_ZERO_PER_REV = 1e-8  # an eigenvalue below this times the speed squared is integration error
_ORIGINAL_TOLERANCE = 1e-11
_EXTRA_SEEDS = 3  # further seeds, since an eigenvalue may move past its neighbours
_LONGEST_STEP = 0.3
_REAL = 1e-7  # a smaller imaginary part, relatively, is round-off


class SignedLog(NamedTuple):
    """Values of any size, as `sign * exp(log)`. The sign of a complex value is its phase."""

    sign: Array
    log: Array

    def over(self, log: Array) -> Array:
        """The values divided by exp(log), within the range of a float."""
        return np.asarray(self.sign * np.exp(np.clip(self.log - log, -200, 200)))


class BeamSystem(NamedTuple):
    """An eigenvalue is a frequency squared. The load paths come first, and the blade last."""

    chains: tuple[SegmentChain, ...]
    joint: Joint
    noise: float  # an eigenvalue smaller than this is zero

    @property
    def ceiling(self) -> float:
        return self.chains[0].ceiling

    def each(
        self, measure: Callable[[list[RiccatiSweep], Array], Array], eigenvalues: Array
    ) -> Array:
        """A measure of the sweeps and the joint's stiffness, with the trials on its last axis."""
        size = max(_MATRICES // sum(len(chain.series) for chain in self.chains), 1)

        def measured(some: Array) -> Array:
            sweeps = [sweep(chain, some) for chain in self.chains]
            return measure(sweeps, self.joint.stiffness([swept.stiffness for swept in sweeps]))

        parts = []
        for some in np.split(eigenvalues, range(size, len(eigenvalues), size)):
            try:
                parts.append(measured(some))
            except np.linalg.LinAlgError:  # a trial fell exactly on a resonance of some part
                parts.append(measured(some * (1 + 1e-13)))
        return np.concatenate(parts, axis=-1)

    def counts(self, eigenvalues: Array) -> Array:
        """How many eigenvalues lie below each of these. It holds only for a rigid clevis."""
        return self.each(_count, eigenvalues)

    def below(self, eigenvalue: float) -> int:
        return int(self.counts(np.array([eigenvalue]))[0])

    def determinant(self, eigenvalues: Array) -> SignedLog:
        """Equation 58 times each path's det T12, which removes its poles."""
        sign, log = self.each(_determinant, eigenvalues)
        return SignedLog(sign, log.real)

    def printed_determinant(self, eigenvalues: Array) -> SignedLog:
        """Equation 58 as it stands."""
        sign, log = self.each(lambda sweeps, joint: _determinant(sweeps[-1:], joint), eigenvalues)
        return SignedLog(sign, log + self.joint.log_scale)

    def eigenvalues(self, most: int) -> Array:
        """The lowest `most` eigenvalues, or all below the ceiling; and any that equal the last."""
        zeros = np.zeros(self.below(self.noise))
        points, counts = self._isolated(most)
        jumps = np.diff(counts) * (counts[:-1] < most)
        if not len(holding := np.flatnonzero(jumps)):
            return zeros
        ends = points[[holding, holding + 1]]
        at_ends = self.determinant(ends.ravel())
        level = at_ends.log.reshape(2, -1).max(axis=0)
        values = at_ends.over(np.tile(level, 2)).reshape(2, -1)
        values[:, values.prod(axis=0) > 0] = [[1], [-1]]  # a cluster, which is already narrow
        roots = bracketed_roots(
            lambda x, i: self.determinant(x).over(level[i]), ends, values, _TOLERANCE * ends[1]
        )
        return np.concatenate([zeros, np.repeat(roots, jumps[holding])])

    def _isolated(self, most: int) -> Pair:
        """Points between which lies one root at most, or a cluster that cannot be parted."""
        points = self.noise + (self.ceiling - self.noise) * np.linspace(0, 1, most + 4) ** 3
        counts = self.counts(points)
        while True:
            counts = np.maximum.accumulate(counts)  # round-off beside a root may undo a count
            left, right, jumps = points[:-1], points[1:], np.diff(counts)
            crowded = (jumps > 1) | ((jumps == 1) & (right > 4 * left))
            wide = right - left > _TOLERANCE * right
            split = np.flatnonzero(crowded & wide & (counts[:-1] < most))
            if not len(split):
                return points, counts
            added = (left[split, None] * (right / left)[split, None] ** _QUARTERS).ravel()
            places = np.repeat(split + 1, len(_QUARTERS))
            points = np.insert(points, places, added)
            counts = np.insert(counts, places, self.counts(added))


def _count(sweeps: list[RiccatiSweep], joint: Array) -> Array:
    at_joint = (np.linalg.eigvals(joint).real < 0).sum(axis=1) if joint.size else 0
    return np.asarray(at_joint + sum(swept.counts() for swept in sweeps))


def _determinant(sweeps: list[RiccatiSweep], joint: Array) -> Array:
    signs, logs = np.linalg.slogdet(np.concatenate([swept.pivots for swept in sweeps]))
    sign, log = np.linalg.slogdet(joint)
    return np.array([sign * signs.prod(axis=0), log + logs.sum(axis=0)])


class SystemBuilder:
    """Builds systems that reach as high as is needed, and no higher."""

    def __init__(self, parts: Sequence[RotatingBeam], joint: Joint, original: bool) -> None:
        self._beams, self._joint = parts, joint
        self.original = original  # whether the paper's clevis is wanted in place of `joint`
        self._tables = [beams.cell_table(beam) for beam in parts]
        spin = parts[-1].spin
        points = [point_inertia(beam.blade, spin.nose_up) for beam in parts]
        lumped, spread = _flexibilities(self._tables, points)
        self._lowest = 1 / (lumped + spread)
        self._widest = _WIDEST / lumped if lumped else np.inf
        self._noise = _ZERO_PER_REV * spin.speed**2 + 1e-16 * self._lowest

    def reaching(self, ceiling: float) -> BeamSystem:
        """A stable system whose transfer matrices hold up to this eigenvalue."""
        ceiling = max(ceiling, self._lowest, 4 * self._noise)
        parts = list(zip(self._beams, self._tables, strict=True))
        nodes = [beams.segments(beam, cells, ceiling) for beam, cells in parts]
        if sum(map(len, nodes)) > beams.MOST_SEGMENTS:
            raise beams.too_many_segments()
        chains = (chain(*part, ends, ceiling) for part, ends in zip(parts, nodes, strict=True))
        system = BeamSystem(tuple(chains), self._joint, self._noise)
        if system.below(-self._noise):
            raise beams.unstable(self._beams[-1].spin)
        return system

    def holding(self, count: int, highest: float = np.inf) -> BeamSystem:
        """A system with `count` eigenvalues below its ceiling, or with all below `highest`."""
        highest = min(highest, self._widest)
        ceiling = self._lowest + self._beams[-1].spin.speed ** 2
        while ceiling < highest and beams.waves(self._tables, ceiling) < count:
            ceiling *= 1.5
        while True:
            system = self.reaching(min(ceiling, highest))
            if ceiling >= highest or system.below(system.ceiling) >= count:
                return system
            ceiling *= 2.5

    def lowest(self, count: int, highest: float) -> tuple[BeamSystem, Array]:
        """A system and its lowest eigenvalues, in order."""
        if self.original:
            return _original_eigenvalues(self, count, highest)
        system = self.holding(count, highest)
        return system, system.eigenvalues(count)


def _flexibilities(tables: Sequence[CellTable], points: Sequence[Inertia]) -> tuple[float, float]:
    """Inertia times flexibility, of point masses and of the rest: Dunkerley's 1 / omega^2."""
    sizes = [
        [s.total(v)[0] for v in (s.bending[:, 0], s.twisting, s.stretching, s.mass, s.polar)]
        for s in tables
    ]
    bending, twisting, stretching, mass, polar = np.sum(sizes, axis=0)
    length = tables[-1].edges[-1] - min(cells.edges[0] for cells in tables)
    moving = bending * length**2 + stretching
    lumped = sum(
        (p.mass * moving + (p.chord + p.normal) * twisting).sum()
        + (p.rotary_flap + p.rotary_lag).sum() * bending
        for p in points
    )
    return float(lumped), float(mass * moving + polar * twisting)


def _original_eigenvalues(
    builder: SystemBuilder, count: int, highest: float
) -> tuple[BeamSystem, Array]:
    """The system with the paper's clevis, and its lowest eigenvalues by their real parts."""
    rigid = builder.holding(count + _EXTRA_SEEDS, 2 * highest)
    system = rigid._replace(joint=original_joint(rigid.joint))
    eigenvalues, seeds = np.zeros(0, complex), rigid.eigenvalues(count + _EXTRA_SEEDS)
    for _ in range(8):
        eigenvalues = np.sort(np.append(eigenvalues, _aberth(system, eigenvalues, seeds)))
        positive = eigenvalues[eigenvalues.real > 0]
        top = min(positive[count - 1].real if len(positive) >= count else system.ceiling, highest)
        seeds = _missing(system, eigenvalues, top)
        if not len(seeds):
            found = positive[positive.real <= top * (1 + _REAL)]
            return system, np.where(np.abs(found.imag) < _REAL * found.real, found.real, found)
    fault = "the eigenvalues of the original clevis cannot be found for these offsets."
    raise SolutionError(f"{fault} Leave out --original to solve the rigid clevis.")


def _aberth(system: BeamSystem, known: Array, seeds: Array) -> Array:
    """The eigenvalues other than `known` to which the seeds lead; some may lead to none."""
    eigenvalues = seeds * (1 + 1e-3j * np.cos(2.0 * np.arange(len(seeds)) + 0.5))
    errors = np.full(len(eigenvalues), 1e-3)  # each one's last correction, relatively
    for _ in range(80):
        within = np.abs(eigenvalues) < 2 * system.ceiling
        going = np.flatnonzero((errors > _ORIGINAL_TOLERANCE) & within)
        if not len(going):
            break
        trial = eigenvalues[going]
        nudge = trial * np.clip(1e-3 * errors[going], 1e-13, 1e-6)
        values = system.determinant(np.concatenate([trial, trial + nudge]))
        here, there = values.over(np.tile(values.log.reshape(2, -1).max(axis=0), 2)).reshape(2, -1)
        gaps = trial[:, None] - np.append(eigenvalues, known)
        others = (1 / np.where(gaps == 0, np.inf, gaps)).sum(axis=1)
        step = here / ((there - here) / nudge - here * others)
        errors[going] = np.abs(step / trial)
        eigenvalues[going] -= step * _LONGEST_STEP / np.maximum(errors[going], _LONGEST_STEP)
    return np.asarray(eigenvalues[errors < _REAL])


def _missing(system: BeamSystem, known: Array, top: float) -> Array:
    """A seed for each other eigenvalue within a circle through zero and `top`.

    With the known ones divided out, the determinant's phase winds once round the circle for each.
    """
    radius = 0.5005 * max(top, system.noise)
    circle = radius * (1 - np.exp(2j * np.pi * np.linspace(0, 1, 8 * len(known) + 64)))
    sign, log = system.determinant(circle)
    logs = np.log(sign) + log - np.log(circle[:, None] - known).sum(axis=1)
    changes = np.diff(logs.real) + 1j * np.diff(np.unwrap(logs.imag))
    count = round(changes.imag.sum() / (2 * np.pi))
    total = (circle[1:] + circle[:-1]) / 2 @ changes / (2j * np.pi)
    return np.full(abs(count), total / (count or 1))
