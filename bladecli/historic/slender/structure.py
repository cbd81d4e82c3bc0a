"""A blade at one pitch, on its load paths and their clevis: assembled, refined and solved."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.beam.mesh import Element, Mesh, divided, features, refined_where_failing
from bladecli.beam.naming import Motions, named_modes, path_radii, shape_radii
from bladecli.errors import SolutionError
from bladecli.model import DIRECTIONS, RAD_PER_SEC_PER_RPM, Blade, Deck, ModalCase, Mode, Rotor
from bladecli.numerics import Array
from bladecli.numerics.eigen import lowest_eigenpairs, null_space, quadratic
from bladecli.rotor.state import EXTRA_MODES, TOLERANCE, check_usable
from . import energy
from .beam import MeshedBeam
from .energy import AXIAL, FLAP, FLAP_SLOPE, LAG, LAG_SLOPE, TORSION, GaussPoints

_MOST_ITERATIONS = 100
Term: TypeAlias = Callable[[GaussPoints], Array]

_WIDEST = 1e13  # a squared frequency this far above the first elastic one is round-off


class Arm(NamedTuple):
    """An assembled load path, over the degrees of freedom of the whole rotor blade."""

    ahead: float
    above: float
    tip: Array  # its state at the clevis
    elastic: Array
    centrifugal: Array  # of its own mass
    taut: Array  # the stiffness that a unit tension gives it

    @property
    def clevis(self) -> Array:
        """The state on the blade's axis, if the clevis follows this path."""
        state = self.tip.copy()
        state[FLAP] -= self.ahead * self.tip[TORSION]
        state[LAG] -= self.above * self.tip[TORSION]
        state[AXIAL] += self.above * self.tip[FLAP_SLOPE] - self.ahead * self.tip[LAG_SLOPE]
        return state


class Clevis:
    """`free` turns the degrees of freedom that the clevis leaves into all of them.

    The paths' come first, `count` of them. Only those in `tied` move a path's tip; the others
    keep their meaning, and their order, at the end.
    """

    def __init__(self, arms: Sequence[Arm], count: int, tied: Array) -> None:
        size = arms[0].tip.shape[1]
        gaps = np.vstack([arm.clevis - arms[0].clevis for arm in arms])
        joint = null_space(gaps[:, tied])
        kept = np.delete(np.arange(size), tied)
        self.free: Array = np.zeros((size, joint.shape[1] + len(kept)))
        self.free[tied, : joint.shape[1]] = joint
        self.free[kept, joint.shape[1] :] = np.eye(len(kept))
        self.position: Array = np.zeros(size, int)  # of each kept dof among the free ones
        self.position[kept] = joint.shape[1] + np.arange(len(kept))
        self._arms = arms
        self._own = self.free[:, : self.free.shape[1] - (size - count)]
        self._stretches = [_pure_stretch(arm.tip) for arm in arms]

    def tension_fractions(self, speed: float, pull: float) -> Array:
        """Each path's fraction of a tension of `pull` times the speed squared.

        These are equations 87 to 92 of the bearingless-rotor paper.
        """
        fractions = np.full(len(self._arms), 1 / len(self._arms))
        if len(fractions) == 1:
            return fractions
        load = self._own.T @ self._arms[0].clevis[AXIAL]
        for _ in range(_MOST_ITERATIONS):
            each = [
                arm.elastic + speed**2 * (arm.centrifugal + pull * fraction * arm.taut)
                for arm, fraction in zip(self._arms, fractions, strict=True)
            ]
            motion = self._own @ np.linalg.solve(self._own.T @ sum(each) @ self._own, load)
            pulls = zip(self._stretches, each, strict=True)
            fractions, last = np.array([y @ k @ motion for y, k in pulls]), fractions
            if np.abs(fractions - last).max() < 1e-7:
                return fractions
        raise SolutionError("the paths' tensions do not settle. Check their offsets and `ea`.")


def _pure_stretch(tip: Array) -> Array:
    """Values of the dofs that move a path's tip outward by 1, and in no other way."""
    sizes = np.linalg.norm(tip, axis=1)
    sizes[sizes == 0] = 1.0
    return np.asarray(np.linalg.pinv(tip / sizes[:, None], 1e-12)[:, AXIAL] / sizes[AXIAL])


class Solution(NamedTuple):
    """The lowest modes at one speed, ascending."""

    omega: Array
    vectors: Array  # (dof, mode), of unit mass
    errors: Array  # (element, mode): what each element's highest-order terms do to each frequency

    @property
    def error(self) -> Array:
        """Each frequency's relative error, as estimated: it errs on the high side."""
        return np.asarray(self.errors.sum(axis=0))


class _Assembled(NamedTuple):
    elastic: Array
    centrifugal: Array
    masses: Array  # as `energy.masses` gives them
    motions: Motions
    tip: Array


class Structure:
    """The matrices `elastic`, `mass` and `centrifugal(speed)`, over one set of coordinates.

    `motions` holds the four motions of each of those at the chosen radii: the blade's, then each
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
        paths = [self._assemble(beam, hub) for beam in self.beams[:-1]]
        arms = [
            Arm(path.ahead, path.above, part.tip, part.elastic, part.centrifugal, _taut(beam, hub))
            for path, part, beam in zip(blade.paths, paths, self.beams[:-1], strict=True)
        ]
        self._root = arms[0].clevis if arms else hub
        parts = [self._assemble(self.beams[-1], self._root), *paths]
        self.motions = [part.motions for part in parts]
        elastic = np.sum([part.elastic for part in parts], axis=0)
        centrifugal = np.sum([part.centrifugal for part in parts], axis=0)
        masses = np.sum([part.masses for part in parts], axis=0)
        elastic[range(len(hinges)), range(len(hinges))] += list(hinges.values())
        # With the strain energy as the norm, this is Dunkerley's bound on the elastic eigenvalues.
        self._lowest = 1 / np.einsum("kii->i", masses)[len(hinges) :].sum()
        self._clevis = self._join(arms) if arms else None
        if self._clevis:
            free = self._clevis.free
            elastic, centrifugal = free.T @ elastic @ free, free.T @ centrifugal @ free
            masses = free.T @ masses @ free
        self.elastic: Array = elastic
        self._centrifugal: Array = centrifugal
        self.energies: Array = masses[: len(DIRECTIONS)]
        self.mass: Array = masses.sum(axis=0)

    def _assemble(self, beam: MeshedBeam, root: Array) -> _Assembled:
        size = root.shape[1]
        elastic, centrifugal = np.zeros((2, size, size))
        masses = np.zeros((len(DIRECTIONS) + 1, size, size))
        motions = np.zeros((len(DIRECTIONS), len(beam.radii), size))
        for run in beam.runs(root):
            elastic += energy.elastic_stiffness(run.points)
            centrifugal += energy.centrifugal_stiffness(run.points, self._cone)
            masses += energy.masses(run.points)
            inside = (run.edges[0] <= beam.radii) & (beam.radii <= run.edges[-1])
            states = run.states[np.searchsorted(run.edges, beam.radii[inside])]
            motions[:, inside] = states[:, : len(DIRECTIONS)].transpose(1, 0, 2)
        tip = run.states[-1]
        return _Assembled(elastic, centrifugal, masses, Motions(beam.radii, motions), tip)

    def _join(self, arms: list[Arm]) -> Clevis:
        """Tie the paths' tips together, and put all else in terms of the dofs that are left."""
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

    def centrifugal(self, speed: float) -> Array:
        """The stiffness that rotation adds, per unit of speed squared."""
        if self._clevis is None:
            return np.asarray(self._centrifugal)
        tensions = self._pull * self._clevis.tension_fractions(speed, self._pull)
        return np.asarray(self._centrifugal + np.tensordot(tensions, self._taut, 1))

    def stiffness(self, speed: float) -> Array:
        return np.asarray(self.elastic + speed**2 * self.centrifugal(speed))

    def integrate(self, term: Term, shapes: Array | None = None) -> Array:
        """The sum of a further term, of any shape, over the blade and its paths.

        Given `shapes`, such as some modes' vectors, the term sees its columns as the degrees of
        freedom. A path's `tension` is its own mass's alone.
        """
        free = shapes
        if self._clevis:
            free = self._clevis.free if shapes is None else self._clevis.free @ shapes
        starts = [np.zeros_like(self._root)] * (len(self.beams) - 1) + [self._root]
        beams = zip(self.beams, starts, strict=True)
        return np.asarray(sum(term(run.points) for b, root in beams for run in b.runs(root, free)))

    def blade_points(self, shapes: Array) -> Iterator[GaussPoints]:
        """The blade without its paths, with the columns of `shapes` as the degrees of freedom."""
        free = self._clevis.free @ shapes if self._clevis else shapes
        return (run.points for run in self.beams[-1].runs(self._root, free))

    def solve(self, speed: float, count: int) -> Solution:
        """The lowest modes, as many of `count` as there are. The speed is in rad/s."""
        stiffness, shift = self.stiffness(speed), speed**2 + 1e-4 * self._lowest
        try:
            ceiling = _WIDEST * (speed**2 + self._lowest)
            eigenvalues, vectors = lowest_eigenpairs(stiffness, self.mass, count, shift, ceiling)
        except np.linalg.LinAlgError:
            raise self.unstable(speed) from None
        noise = 1e-10 * speed**2 + 1e-22 * self._lowest  # round-off about a rigid motion
        if (eigenvalues < -noise).any():
            raise self.unstable(speed)
        omega = np.sqrt(np.where(eigenvalues > noise, eigenvalues, 0.0))
        top = [quadratic(stiffness[s[:, None], s], vectors[s]) for s in self.high_order]
        return Solution(omega, vectors, np.abs(top) / (2 * np.where(omega > 0, eigenvalues, shift)))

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


def _taut(beam: MeshedBeam, root: Array) -> Array:
    """The stiffness that a unit tension gives a load path."""
    runs = (run.points for run in beam.runs(root))
    return np.asarray(sum(energy.tension_stiffness(at, at.of.length) for at in runs))


def _beams(
    blade: Blade, meshes: Sequence[Mesh], nose_up: float, radii: Array, first: int, cubic: bool
) -> list[MeshedBeam]:
    beams = []
    for path, mesh in zip(blade.paths, meshes, strict=False):
        beams.append(MeshedBeam(path.beam, mesh, nose_up, path_radii(path.beam), first, cubic))
        first = beams[-1].last
    return [*beams, MeshedBeam(blade, meshes[-1], nose_up, radii, first, cubic)]


_MOST_DOFS, _DOFS_PER_MODE = 700, 6  # beyond these, refinement stops and the error stands
_MOST_PASSES = 30
_FIRST_MASSES, _FIRST_STEPS = 40, 8  # the rest become ends only if the error calls for it


def converged(
    blade: Blade,
    rotor: Rotor,
    nose_up: float,
    speeds: Iterable[float],
    count: int,
    radii: Array | None = None,
) -> tuple[Structure, dict[float, Solution]]:
    """A structure whose lowest `count` modes have converged over the range of `speeds`, in rad/s.

    Its motions are at `radii`. The solutions are those at the two ends of the range; their
    `error` says how far they have converged: it is the change in each frequency if every element
    lost the top third of its terms. Elements that add most to it are raised in degree, or cut.
    """
    speeds = list(speeds)
    radii = shape_radii(blade, count) if radii is None else radii
    beams = _paths_first(blade)
    waves = count * (1.0 if blade.ei_lag is None else 0.7) / (blade.tip - beams[0].root)
    meshes = [_first_mesh(beam, waves * beam.length) for beam in beams]
    for _ in range(_MOST_PASSES):
        structure = Structure(blade, rotor, nose_up, meshes, radii)
        ends = {s: structure.solve(s, count + EXTRA_MODES) for s in {min(speeds), max(speeds)}}
        errors = np.hstack([solution.errors[:, :count] for solution in ends.values()])
        finer = refined_where_failing(beams, meshes, errors / TOLERANCE)
        if finer is None or len(structure.mass) > _MOST_DOFS + _DOFS_PER_MODE * count:
            break
        meshes = finer
    check_usable(float(errors.sum(axis=0).max()))
    return structure, ends


def _first_mesh(beam: Blade, waves: float) -> Mesh:
    """A mesh that is likely to hold this many half waves over the beam."""
    masses, steps = features(beam)
    ends = [*masses[:_FIRST_MASSES], *steps[:_FIRST_STEPS]]
    return divided(beam, ends, len(ends), lambda part: 4 + 7 * part**0.5 + 2.2 * waves * part)


def equal_elements(
    blade: Blade, rotor: Rotor, nose_up: float, elements: int, radii: Array
) -> Structure:
    """The blade, and each path, as this many of Sisto and Chang's elements. No error is known."""
    edges = (np.linspace(beam.root, beam.tip, elements + 1) for beam in _paths_first(blade))
    meshes = [tuple(Element(a, b, 2) for a, b in pairwise(own.tolist())) for own in edges]
    return Structure(blade, rotor, nose_up, meshes, radii, cubic=True)


def _paths_first(blade: Blade) -> list[Blade]:
    """In the order of a `Structure`'s meshes."""
    return [*(path.beam for path in blade.paths), blade]


def modal_cases(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float]]:
    """The lowest modes of each of the rotor's cases, and their error. One pitch has one mesh."""
    blade = deck.blade.slender()
    for cases in deck.rotor.by_pitch():
        speeds = (case.speed for case in cases)
        structure, solved = converged(blade, deck.rotor, cases[0].nose_up, speeds, count)
        for case in cases:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + EXTRA_MODES)
            error = float(solution.error[:count].max())
            check_usable(error)
            yield ModalCase(case, structure.modes(solution, count)), error
