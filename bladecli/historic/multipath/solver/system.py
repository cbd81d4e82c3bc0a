"""The beams and their joint together: the frequency determinant, and the count of its zeros."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.historic.multipath.solver import beam as beams
from bladecli.historic.multipath.solver.beam import CellTable, RotatingBeam
from bladecli.historic.multipath.solver.clevis import Joint
from bladecli.historic.multipath.solver.counted_roots import SignedLog, counted_roots
from bladecli.historic.multipath.solver.equations import Inertia, point_inertia
from bladecli.historic.multipath.solver.riccati import RiccatiSweep, sweep
from bladecli.historic.multipath.solver.transfer import SegmentChain, chain
from bladecli.numerics.arrays import Array

_MATRICES = 8000  # transfer matrices in memory at once
_WIDEST = 1e13  # times a point mass's own lowest eigenvalue: beyond, it swamps the stiffness
_ZERO_PER_REV = 1e-8  # an eigenvalue below this times the speed squared is integration error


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
        parts = []
        for start in range(0, len(eigenvalues), size):
            try:
                parts.append(self._measured(measure, eigenvalues[start : start + size]))
            except np.linalg.LinAlgError:  # a trial fell exactly on a resonance of some part
                parts.append(
                    self._measured(measure, eigenvalues[start : start + size] * (1 + 1e-13))
                )
        return np.concatenate(parts, axis=-1)

    def _measured(
        self, measure: Callable[[list[RiccatiSweep], Array], Array], eigenvalues: Array
    ) -> Array:
        sweeps = [sweep(chain, eigenvalues) for chain in self.chains]
        return measure(sweeps, self.joint.stiffness([swept.stiffness for swept in sweeps]))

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
        found = counted_roots(self.determinant, self.counts, self.noise, self.ceiling, most)
        return np.concatenate([zeros, found])


def _count(sweeps: list[RiccatiSweep], joint: Array) -> Array:
    at_joint = (np.linalg.eigvals(joint).real < 0).sum(axis=1) if joint.size else 0
    return np.asarray(at_joint + sum(swept.counts() for swept in sweeps))


def _determinant(sweeps: list[RiccatiSweep], joint: Array) -> Array:
    signs, logs = np.linalg.slogdet(np.concatenate([swept.pivots for swept in sweeps]))
    sign, log = np.linalg.slogdet(joint)
    return np.array([sign * signs.prod(axis=0), log + logs.sum(axis=0)])


class SystemBuilder:
    """Builds systems that reach as high as is needed, and no higher."""

    def __init__(self, parts: Sequence[RotatingBeam], joint: Joint) -> None:
        self._beams, self._joint = parts, joint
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
