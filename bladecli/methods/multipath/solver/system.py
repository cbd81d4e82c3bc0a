"""The beams and their joint together: the frequency determinant, and the count of its roots."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.multipath.solver import beam as beams
from bladecli.methods.multipath.solver.beam import Beam, Survey
from bladecli.methods.multipath.solver.clevis import Joint
from bladecli.methods.multipath.solver.equations import Inertia, point_inertia
from bladecli.methods.multipath.solver.riccati import Sweep, sweep
from bladecli.methods.multipath.solver.transfer import Chain, chain
from bladecli.numerics.arrays import Array
from bladecli.numerics.counted_roots import Logged, counted_roots

_MATRICES = 8000  # transfer matrices in memory at once
_WIDEST = 1e13  # beyond this times its own lowest root, a point mass swamps the beam's stiffness
_ZERO_PER_REV = 1e-8  # a root below this times the speed squared is the integration's error


class System(NamedTuple):
    """A root is a frequency squared. The load paths come first, and the blade last."""

    chains: tuple[Chain, ...]
    joint: Joint
    noise: float  # a root smaller than this is zero

    @property
    def ceiling(self) -> float:
        return self.chains[0].ceiling

    def each(self, measure: Callable[[list[Sweep], Array], Array], roots: Array) -> Array:
        """A measure of the sweeps and the joint's stiffness, with the roots on its last axis."""
        size = max(_MATRICES // sum(len(chain.series) for chain in self.chains), 1)
        parts = []
        for start in range(0, len(roots), size):
            try:
                parts.append(self._measured(measure, roots[start : start + size]))
            except np.linalg.LinAlgError:  # a trial fell exactly on a root of some part
                parts.append(self._measured(measure, roots[start : start + size] * (1 + 1e-13)))
        return np.concatenate(parts, axis=-1)

    def _measured(self, measure: Callable[[list[Sweep], Array], Array], roots: Array) -> Array:
        sweeps = [sweep(chain, roots) for chain in self.chains]
        return measure(sweeps, self.joint.stiffness([swept.stiffness for swept in sweeps]))

    def counts(self, roots: Array) -> Array:
        """How many roots lie below each of these. It holds only for a rigid clevis."""
        return self.each(_count, roots)

    def below(self, root: float) -> int:
        return int(self.counts(np.array([root]))[0])

    def determinant(self, roots: Array) -> Logged:
        """Equation 58 times each path's det T12, which removes its poles."""
        sign, log = self.each(_determinant, roots)
        return Logged(sign, log.real)

    def printed_determinant(self, roots: Array) -> Logged:
        """Equation 58 as it stands."""
        sign, log = self.each(lambda sweeps, joint: _determinant(sweeps[-1:], joint), roots)
        return Logged(sign, log + self.joint.log_scale)

    def roots(self, most: int) -> Array:
        """The lowest `most` roots, or all below the ceiling; and any that equal the last."""
        zeros = np.zeros(self.below(self.noise))
        found = counted_roots(self.determinant, self.counts, self.noise, self.ceiling, most)
        return np.concatenate([zeros, found])


def _count(sweeps: list[Sweep], joint: Array) -> Array:
    at_joint = (np.linalg.eigvals(joint).real < 0).sum(axis=1) if joint.size else 0
    return np.asarray(at_joint + sum(swept.counts() for swept in sweeps))


def _determinant(sweeps: list[Sweep], joint: Array) -> Array:
    signs, logs = np.linalg.slogdet(np.concatenate([swept.pivots for swept in sweeps]))
    sign, log = np.linalg.slogdet(joint)
    return np.array([sign * signs.prod(axis=0), log + logs.sum(axis=0)])


class Builder:
    """Builds systems that reach as high as is needed, and no higher."""

    def __init__(self, parts: Sequence[Beam], joint: Joint) -> None:
        self._beams, self._joint = parts, joint
        self._surveys = [beams.survey(beam) for beam in parts]
        spin = parts[-1].spin
        points = [point_inertia(beam.blade, spin.nose_up) for beam in parts]
        lumped, spread = _flexibilities(self._surveys, points)
        self._lowest = 1 / (lumped + spread)
        self._widest = _WIDEST / lumped if lumped else np.inf
        self._noise = _ZERO_PER_REV * spin.speed**2 + 1e-16 * self._lowest

    def reaching(self, ceiling: float) -> System:
        """A stable system whose transfer matrices hold up to this root."""
        ceiling = max(ceiling, self._lowest, 4 * self._noise)
        parts = list(zip(self._beams, self._surveys, strict=True))
        nodes = [beams.segments(beam, cells, ceiling) for beam, cells in parts]
        if sum(map(len, nodes)) > beams.MOST_SEGMENTS:
            raise beams.too_many_segments()
        chains = (chain(*part, ends, ceiling) for part, ends in zip(parts, nodes, strict=True))
        system = System(tuple(chains), self._joint, self._noise)
        if system.below(-self._noise):
            raise beams.unstable(self._beams[-1].spin)
        return system

    def holding(self, count: int, highest: float = np.inf) -> System:
        """A system with `count` roots below its ceiling, unless there are fewer below `highest`."""
        highest, ceiling = (
            min(highest, self._widest),
            self._lowest + self._beams[-1].spin.speed ** 2,
        )
        while ceiling < highest and beams.waves(self._surveys, ceiling) < count:
            ceiling *= 1.5
        while True:
            system = self.reaching(min(ceiling, highest))
            if ceiling >= highest or system.below(system.ceiling) >= count:
                return system
            ceiling *= 2.5


def _flexibilities(surveys: Sequence[Survey], points: Sequence[Inertia]) -> tuple[float, float]:
    """Inertia times flexibility, of the point masses and of the rest: above 1 / the lowest root."""
    sizes = [
        [s.total(v)[0] for v in (s.bending[:, 0], s.twisting, s.stretching, s.mass, s.polar)]
        for s in surveys
    ]
    bending, twisting, stretching, mass, polar = np.sum(sizes, axis=0)
    length = surveys[-1].edges[-1] - min(cells.edges[0] for cells in surveys)
    moving = bending * length**2 + stretching
    lumped = sum(
        (p.mass * moving + (p.chord + p.normal) * twisting).sum()
        + (p.rotary_flap + p.rotary_lag).sum() * bending
        for p in points
    )
    return float(lumped), float(mass * moving + polar * twisting)
