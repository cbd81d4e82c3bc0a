"""A blade at one pitch, assembled once for every speed."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.shapes import Motions, named_modes
from bladecli.beam.slender import energy
from bladecli.beam.slender.beam import FLAP_SLOPE, LAG_SLOPE, Beam
from bladecli.beam.slender.clevis import Arm, Clevis
from bladecli.beam.slender.mesh import Mesh
from bladecli.beam.slender.points import GaussPoints
from bladecli.errors import SolutionError
from bladecli.model.blade import Blade
from bladecli.model.mode import DIRECTIONS, Mode
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Rotor
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import lowest_roots, quadratic

Term: TypeAlias = Callable[[GaussPoints], "Array | float"]

_MASSES = (energy.flap_mass, energy.lag_mass, energy.torsion_mass, energy.axial_mass)
_WIDEST = 1e13  # a squared frequency this far above the first elastic one is round-off


class Solution(NamedTuple):
    """The lowest modes at one speed, ascending."""

    omega: Array
    vectors: Array  # (freedom, mode), of unit mass
    errors: Array  # (element, mode): what each element's top terms do to each frequency

    @property
    def error(self) -> Array:
        """Each frequency's relative error, as estimated: it errs on the high side."""
        return np.asarray(self.errors.sum(axis=0))


class _Assembled(NamedTuple):
    matrices: Array  # one for each term
    motions: Motions
    tip: Array


class Structure:
    """The matrices `elastic`, `mass` and `centrifugal(speed)`, over the same freedoms.

    `motions` holds the four motions of each freedom at the chosen radii: the blade's, then each
    load path's. `energies` splits the mass by direction.
    """

    def __init__(
        self,
        blade: Blade,
        rotor: Rotor,
        nose_up: float,
        meshes: Sequence[Mesh],
        radii: Array,
        cubic: bool = False,
    ) -> None:
        """`meshes` are those of the load paths, then the blade's."""
        self._cone = math.radians(rotor.precone)
        springs = zip((FLAP_SLOPE, LAG_SLOPE), rotor.hinge_springs, strict=True)
        hinges = {slope: spring for slope, spring in springs if spring is not None}
        self.beams = _beams(blade, meshes, nose_up, radii, len(hinges), cubic)
        self.high_order = [top for beam in self.beams for top in beam.high_order]
        hub = np.zeros((6, self.beams[-1].last))
        hub[list(hinges), range(len(hinges))] = 1.0
        paths = [self._assemble(beam, hub, _taut) for beam in self.beams[:-1]]
        arms = [
            Arm(path.ahead, path.above, part.tip, *part.matrices[[0, 1, -1]])
            for path, part in zip(blade.paths, paths, strict=True)
        ]
        self._root = arms[0].clevis if arms else hub
        own = self._assemble(self.beams[-1], self._root)
        matrices = own.matrices + sum(part.matrices[:-1] for part in paths)
        matrices[0][range(len(hinges)), range(len(hinges))] += list(hinges.values())
        # With the strain energy as the norm, this is Dunkerley's bound on the first elastic root.
        self._first_root = 1 / np.einsum("kii->i", matrices[2:])[len(hinges) :].sum()
        self.motions = [part.motions for part in (own, *paths)]
        self._clevis = self._join(arms) if arms else None
        if self._clevis:
            matrices = self._clevis.free.T @ matrices @ self._clevis.free
        self.elastic, self._centrifugal, offset, *energies = matrices
        self.energies = np.array(energies)
        self.mass: Array = self.energies.sum(axis=0) + offset

    def _assemble(self, beam: Beam, root: Array, *more: Term) -> _Assembled:
        terms = (energy.elastic_stiffness, self._spin, energy.offset_mass, *_MASSES, *more)
        matrices = np.zeros((len(terms), root.shape[1], root.shape[1]))
        motions = np.zeros((len(DIRECTIONS), len(beam.radii), root.shape[1]))
        for run in beam.runs(root):
            for matrix, term in zip(matrices, terms, strict=True):
                matrix += term(run.points)
            inside = (run.edges[0] <= beam.radii) & (beam.radii <= run.edges[-1])
            states = run.states[np.searchsorted(run.edges, beam.radii[inside])]
            motions[:, inside] = states[:, : len(DIRECTIONS)].transpose(1, 0, 2)
        return _Assembled(matrices, Motions(beam.radii, motions), run.states[-1])

    def _spin(self, at: GaussPoints) -> Array | float:
        return energy.centrifugal_stiffness(at, self._cone)

    def _join(self, arms: list[Arm]) -> Clevis:
        """Tie the paths' tips together, and put all else in terms of the freedoms left."""
        count = self.beams[-1].first
        high_order = np.concatenate([top for beam in self.beams[:-1] for top in beam.high_order])
        clevis = Clevis(arms, count, np.delete(np.arange(count), high_order))
        self.high_order = [clevis.position[top] for top in self.high_order]
        self.motions = [Motions(radius, values @ clevis.free) for radius, values in self.motions]
        self._taut = clevis.free.T @ np.array([arm.taut for arm in arms]) @ clevis.free
        blade = self.beams[-1].blade
        outboard = blade.mass_moment(1) - sum(path.beam.mass_moment(1) for path in blade.paths)
        self._pull = outboard * math.cos(self._cone) ** 2
        return clevis

    @property
    def is_linear(self) -> bool:
        """Whether `centrifugal` is the same at every speed: tension may shift between paths."""
        return len(self.beams) <= 2

    def centrifugal(self, speed: float) -> Array:
        """The stiffness that rotation adds, per unit of speed squared."""
        if self._clevis is None:
            return np.asarray(self._centrifugal)
        tensions = self._pull * self._clevis.shares(speed, self._pull)
        return np.asarray(self._centrifugal + np.tensordot(tensions, self._taut, 1))

    def stiffness(self, speed: float) -> Array:
        return np.asarray(self.elastic + speed**2 * self.centrifugal(speed))

    def integrate(self, term: Term, mixes: Array | None = None) -> Array:
        """The sum of a further term, of any shape, over the blade and its paths.

        Given `mixes`, such as some modes' vectors, the term sees its columns as the freedoms.
        The result is a plain zero if every amount is. A path's `tension` is its own mass's alone.
        """
        free = mixes
        if self._clevis:
            free = self._clevis.free if mixes is None else self._clevis.free @ mixes
        roots = [np.zeros_like(self._root)] * (len(self.beams) - 1) + [self._root]
        beams = zip(self.beams, roots, strict=True)
        return np.asarray(sum(term(run.points) for b, root in beams for run in b.runs(root, free)))

    def solve(self, speed: float, count: int) -> Solution:
        """The lowest modes, as many of `count` as there are. The speed is in rad/s."""
        stiffness, shift = self.stiffness(speed), speed**2 + 1e-4 * self._first_root
        try:
            ceiling = _WIDEST * (speed**2 + self._first_root)
            roots, vectors = lowest_roots(stiffness, self.mass, count, shift, ceiling)
        except np.linalg.LinAlgError:
            raise self.unstable(speed) from None
        omega = self.frequencies(roots, speed)
        top = [quadratic(stiffness[s[:, None], s], vectors[s]) for s in self.high_order]
        return Solution(omega, vectors, np.abs(top) / (2 * np.where(omega > 0, roots, shift)))

    def frequencies(self, roots: Array, speed: float | Array) -> Array:
        """The square roots, by speed and mode. Round-off about a rigid motion becomes zero."""
        noise = 1e-10 * np.square(speed) + 1e-22 * self._first_root
        if (negative := roots < -noise).any():
            raise self.unstable(float(np.broadcast_to(speed, roots.shape)[negative].min()))
        return np.sqrt(np.where(roots > noise, roots, 0.0))

    def unstable(self, speed: float) -> SolutionError:
        stiffness = self.stiffness(speed)
        scale = (np.diag(self.elastic) + speed**2 * np.abs(np.diag(self._centrifugal))) ** 0.5
        scale[scale == 0] = 1.0
        worst = np.linalg.eigh(stiffness / np.outer(scale, scale))[1][:, :1] / scale[:, None]
        direction = DIRECTIONS[int(np.argmax(quadratic(self.energies, worst)))]
        return SolutionError(
            f"the blade is statically unstable at {speed / RAD_PER_SEC_PER_RPM:.6g} rpm: rotation "
            f"overcomes its stiffness, mainly in {direction}, so it diverges and has no natural "
            "frequency there. Stiffen it, or lower the speed."
        )

    def motions_of(self, vectors: Array) -> list[Motions]:
        """The motions of these columns: the blade's, then each load path's."""
        return [Motions(radius, values @ vectors) for radius, values in self.motions]

    def modes(self, solution: Solution, count: int) -> tuple[Mode, ...]:
        """The lowest `count` modes, named and scaled. Solve for two more, if there are any."""
        vectors = solution.vectors
        blade, *paths = self.motions_of(vectors)
        return named_modes(solution.omega, vectors.T @ self.energies @ vectors, blade, count, paths)


def _taut(at: GaussPoints) -> Array | float:
    return energy.tension_stiffness(at, at.of.length)


def _beams(
    blade: Blade, meshes: Sequence[Mesh], nose_up: float, radii: Array, first: int, cubic: bool
) -> list[Beam]:
    beams = []
    for path, mesh in zip(blade.paths, meshes, strict=False):
        along = np.linspace(path.beam.root, path.beam.tip, 11)
        beams.append(Beam(path.beam, mesh, nose_up, along, first, cubic))
        first = beams[-1].last
    return [*beams, Beam(blade, meshes[-1], nose_up, radii, first, cubic)]
