"""Finite strips: the bifurcation of a long prismatic shell under forces along it and shear flows.

A node moves along the span, along x and y, and turns, all as exp(i k z) with k = pi / half-wave.
Across a strip the membrane motions are linear and the deflection is cubic. With the spanwise
motion taken a quarter wave ahead, the matrices are real unless plies or shear skew the buckle.
Each strip lies on its own neutral surface, and rigid arms tie its edges to the nodes.

A sandwich strip also shears through its core, as a Mindlin plate does. That strain is constant
across the strip in its own direction, and linear between the nodes in that of the span.

The shell is stable while its stiffness is positive definite. A banded Cholesky factorisation tells
that in microseconds, so the load factor is found by bisection, and only where it may be the least.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair, distinct, gauss

_COARSE_STEP = 0.3  # in the logarithm of the half-wave
_PRECISIONS = (1e-2, 2e-3, 1e-4)  # of the load factor, at that step, a third of it, and a ninth
_IN_THE_SECTION = [[1, 2], [5, 6]]  # of a strip's unknowns: x and y at either end
_ANCHOR = 1e-12  # springs to the ground, as a fraction of the stiffness
_QUARTER_WAVE = np.tile([1, 1, 1j], 3)  # the phase of each strain


class Strips(NamedTuple):
    """Points are x + iy. A strip's s runs from its first end to its second, and n to the left."""

    nodes: Array
    joins: Array  # (strip, 2): the node of each end
    ends: Array  # (strip, 2)
    stiffness: Array  # (strip, 6, 6), as a `Wall`'s
    core_shear: Array  # (strip,), as a `Wall`'s
    faces: Array  # (strip, 3, 3), as a `Wall`'s

    @property
    def drawn_together(self) -> Array:
        """The ends, each moved to the mean of those at its node."""
        middles = np.zeros(len(self.nodes), complex)
        np.add.at(middles, self.joins, self.ends / np.bincount(self.joins.ravel())[self.joins])
        return middles[self.joins]


class Bifurcation(NamedTuple):
    factor: float
    half_wave: float


class StripModel:
    """Forces are (strip, 3): the tension per width at either end, and the shear flow along s."""

    def __init__(self, strips: Strips) -> None:
        self._strips, self._dofs = strips, _banded_dofs(strips)
        diagonal = self._dofs[:, :, None] - self._dofs[:, None, :]
        self._shape = int(self._dofs.max()) + 1, int(diagonal.max()) + 1
        self._strip, row, column = np.nonzero(diagonal >= 0)
        lower = np.s_[:, self._strip, row, column]
        self._where = self._dofs[self._strip, column] * self._shape[1] + diagonal[lower[1:]]
        elastic, geometric = _element_matrices(strips, self._dofs.shape[1])
        self._elastic = np.array([self._bands(terms) for terms in elastic[lower]])
        self._geometric = geometric[lower].T

    def least(
        self,
        held: Array,
        scaled: Array,
        half_waves: tuple[float, float],
        below: float,
        rough: float = np.inf,
    ) -> Bifurcation | None:
        """The least factor on the `scaled` forces, if it is `below` this finite one.

        It is zero if the `held` forces alone buckle the shell. Well above `rough` it is found only
        to 0.5 %.
        """
        constant, growing = self._stiffness(held), self._loading(scaled)
        shortest, longest = np.log(half_waves)
        count = max(int(np.ceil((longest - shortest) / _COARSE_STEP)), 1)
        grid, step = np.linspace(shortest, longest, count + 1, retstep=True)
        trials, best = grid[np.argsort(np.abs(grid - grid.mean()), kind="stable")].tolist(), None
        for precision in _PRECISIONS:
            near = []  # a minimum within half a step lies at most step^2 / 2 lower, as for a plate
            for trial in trials:
                wave = np.pi / np.exp(trial)
                base, slope = _at(constant, wave), _at(growing, wave)
                if _is_stable(base + below * (1 + 0.7 * step**2) * slope):
                    continue
                near.append(trial)
                if not _is_stable(base + below * (1 - precision) * slope):
                    below = _critical(base, slope, below, precision)
                    best = Bifurcation(below, float(np.exp(trial)))
            if precision < _PRECISIONS[0] and below > 1.02 * rough:
                break
            step /= 3
            around = (trial + side * step for trial in near[::-1] for side in (0, -1, 1))
            trials = [trial for trial in around if shortest <= trial <= longest]
        return best

    def shape(self, held: Array, scaled: Array, found: Bifurcation) -> Array:
        """The motion in the section of each strip's ends, as x + iy with a greatest size of 1."""
        forces = held + found.factor * (1 - 2 * _PRECISIONS[-1]) * scaled
        matrix = _at(self._stiffness(forces), np.pi / found.half_wave)
        factorise, solve = _lapack(matrix.dtype)
        factor, vector = factorise(matrix.T, lower=1)[0], np.cos(np.arange(len(matrix)) ** 2.0)
        for _ in range(6):  # inverse iteration
            vector = solve(factor, vector / np.abs(vector).max(), lower=1)[0]
        motion = vector[self._dofs[:, _IN_THE_SECTION]]
        motion = (motion / motion.flat[np.abs(motion).argmax()]).real @ np.array([1, 1j])
        return np.asarray(motion / np.abs(motion).max())

    def distortion(self, loads: Array) -> Pair:
        """Under forces x + iy in the section's plane, the same all along it: (load, strip, end).

        It gives the motions, and the work of each load on each. Rigid motion is taken out.
        """
        places = self._strips.nodes[self._strips.joins]
        places = places - places.mean()
        loads = loads - loads.mean(axis=(1, 2), keepdims=True)
        turning = (loads * places.conj()).imag.sum(axis=(1, 2)) / (np.abs(places) ** 2).sum()
        loads = loads - 1j * turning[:, None, None] * places
        dofs, parts = self._dofs[:, _IN_THE_SECTION], np.stack([loads.real, loads.imag], axis=-1)
        forces = np.array([np.bincount(dofs.ravel(), p.ravel(), self._shape[0]) for p in parts])
        matrix = self._elastic[0].real.copy()
        matrix[:, 0] *= 1 + _ANCHOR
        factorise, solve = _lapack(matrix.dtype)
        motions = solve(factorise(matrix.T, lower=1)[0], forces.T, lower=1)[0]
        return motions.T[:, dofs] @ np.array([1, 1j]), forces @ motions

    def _bands(self, terms: Array) -> Array:
        """The lower bands of the strips' terms together: (column, diagonal)."""
        if np.iscomplexobj(terms):
            return self._bands(terms.real) + 1j * self._bands(terms.imag)
        return np.bincount(self._where, terms, math.prod(self._shape)).reshape(self._shape)

    def _loading(self, forces: Array) -> Array:
        """The geometric stiffness of these forces, by power of the wave number up to the second."""
        terms = self._geometric * forces[self._strip]
        pulled = self._bands(terms[:, 0] + terms[:, 1])
        sheared = 1j * self._bands(terms[:, 2]) if forces[:, 2].any() else 0 * pulled
        return np.array([0 * pulled, sheared, pulled])

    def _stiffness(self, forces: Array) -> Array:
        """Under these forces, by power of the wave number."""
        return np.concatenate([self._elastic[:3] + self._loading(forces), self._elastic[3:]])


def _at(by_power: Array, wave: float) -> Array:
    """Complex terms are summed as pairs of real ones, which is quicker."""
    terms = wave ** np.arange(len(by_power)) @ by_power.view(float).reshape(len(by_power), -1)
    return np.asarray(terms.view(by_power.dtype).reshape(by_power.shape[1:]))


@cache
def _lapack(kind: np.dtype[Any]) -> tuple[Any, Any]:
    """Banded Cholesky: the factorisation, and the solution."""
    from scipy.linalg import get_lapack_funcs

    factorise, solve = get_lapack_funcs(("pbtrf", "pbtrs"), dtype=kind)
    return factorise, solve


def _is_stable(bands: Array) -> bool:
    return not _lapack(bands.dtype)[0](bands.T, lower=1, overwrite_ab=1)[1]


def _critical(base: Array, slope: Array, unstable: float, precision: float) -> float:
    """The least factor that is found to be unstable."""
    stride = 1 + 4 * precision
    stable = unstable / stride
    while not _is_stable(base + stable * slope):
        if stride > 2 and not _is_stable(base.copy()):
            return 0.0
        stride = min(stride**3, 10.0)
        stable, unstable = stable / stride, stable
    while unstable > stable * (1 + precision):
        middle = (stable + unstable) / 2
        if _is_stable(base + middle * slope):
            stable = middle
        else:
            unstable = middle
    return unstable


def _banded_dofs(strips: Strips) -> Array:
    """Each strip's four unknowns at either end; and, if any strip has a core, its three shears."""
    from scipy.sparse import csgraph, csr_array

    links = np.ones(2 * len(strips.joins)), (strips.joins.ravel(), strips.joins[:, ::-1].ravel())
    order = csgraph.reverse_cuthill_mckee(csr_array(links), symmetric_mode=True)
    rank, cored = np.argsort(order)[strips.joins], strips.core_shear < np.inf
    keys = (rank[..., None] + np.arange(4) / 8).reshape(-1, 8)
    if cored.any():
        own = rank.min(axis=1) + 0.6 + np.arange(len(rank)) / (4 * len(rank))
        shears = np.where(cored[:, None], np.column_stack([own, rank + 0.5]), keys[:, :1])
        keys = np.hstack([keys, shears])
    return np.asarray(np.searchsorted(distinct(keys.ravel()), keys))


def _element_matrices(strips: Strips, size: int) -> Pair:
    """The elastic stiffness by power of k; and the geometric one of each force, over k^2 or i k."""
    x, weights = gauss(4)
    width, cored = np.abs(np.diff(strips.ends, axis=1)), strips.core_shear < np.inf
    present = np.hstack([np.ones((len(width), 8)), np.outer(cored, [1, 1, 1])])[:, None, None]
    motions, slopes, strains = ((f * present)[..., :size] for f in _shape_functions(width, x))
    arms, leaning = (each[:, None, :size, :size] for each in _arms(strips))
    stiffness = strips.stiffness
    if cored.any():  # the faces bend about their own middles, whether or not the core shears
        stiffness = np.pad(stiffness, ((0, 0), (0, 3), (0, 3)))
        stiffness[:, 3:6, 3:6] -= strips.faces
        stiffness[:, 6:, 6:] = strips.faces
    strains, phases = strains[..., : stiffness.shape[1], :], _QUARTER_WAVE[: stiffness.shape[1]]
    by_power = [strains[0] @ arms, *(strains[1:] @ arms + strains[:-1] @ leaning)]
    section = phases.conj()[:, None] * stiffness * phases
    if np.abs(section.imag).max() <= 1e-12 * np.abs(section).max():
        section = section.real
    weighted = (width * weights)[..., None, None] * section[:, None]
    stresses = [(weighted @ each).reshape(len(width), -1, size) for each in by_power]
    elastic = np.zeros((5, len(width), size, size), section.dtype)
    for i, strain in enumerate(by_power):
        for j, stress in enumerate(stresses):
            elastic[i + j] += strain.reshape(stress.shape).swapaxes(1, 2) @ stress
    core = np.array([[6, 0, 0], [0, 2, 1], [0, 1, 2]])[: size - 8, : size - 8] / 6
    elastic[0, cored, 8:, 8:] += (strips.core_shear * width[:, 0])[cored, None, None] * core
    moved, turned = motions @ arms, slopes @ arms
    squares, mixed = (each.swapaxes(2, 3) @ moved for each in (moved, turned))
    pulled = np.einsum("eg,sgij->esij", np.array([1 - x, x]) * weights, squares)
    sheared = np.einsum("g,sgij->sij", weights, mixed - mixed.swapaxes(2, 3))
    return elastic, np.array([*pulled, sheared]) * width[..., None]


def _shape_functions(width: Array, x: Array) -> tuple[Array, Array, Array]:
    """The motions and their slopes along s, (strip, point, 3, 11); and the strains by power of k.

    Each end has its motions along z, s and n, and its turn. Then come the core's shears.
    """
    spanwise, across, normal, own, shears = [0, 4], [1, 5], [2, 3, 6, 7, 8], 8, [9, 10]
    line, gradient = np.column_stack([1 - x, x]), np.array([-1, 1]) / width[..., None]
    hermite = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1], [0, 1, -3, 2]])
    powers, derivative = np.vander(x, 4, increasing=True), np.diag([1, 2, 3], 1)
    terms = (powers @ np.linalg.matrix_power(derivative, order) @ hermite.T for order in range(3))
    scales = (width[..., None] ** (np.array([0, 1, 0, 1, 1]) - order) for order in range(3))
    cubic, slope, curvature = map(np.multiply, terms, scales)
    motions, slopes = np.zeros((2, len(width), len(x), 3, 11))
    motions[..., 0, spanwise] = motions[..., 1, across] = line
    slopes[..., 0, spanwise] = slopes[..., 1, across] = gradient
    motions[..., 2, normal], slopes[..., 2, normal] = cubic, slope
    strains = np.zeros((3, len(width), len(x), 9, 11))
    constant, linear, quadratic = strains
    constant[..., 1, across] = constant[..., 2, spanwise] = gradient
    constant[..., 4, normal] = -curvature
    linear[..., 0, spanwise], linear[..., 2, across] = -line, line
    linear[..., 5, normal] = -2 * slope
    quadratic[..., 3, normal] = cubic
    strains[..., 6:, :] = strains[..., 3:6, :]  # the faces' curvatures, which no shear relieves
    constant[..., 5, shears], linear[..., 3, shears] = gradient, -line
    linear[..., 5, own] += 1
    return motions, slopes, strains


def _arms(strips: Strips) -> Pair:
    """The ends' motions per motion of their nodes, (strip, 11, 11): a constant, and a term in k."""
    along = np.diff(strips.ends, axis=1)[:, 0]
    along /= np.abs(along)
    constant, linear = np.zeros((2, len(along), 11, 11))
    constant[:, 8:, 8:] = np.eye(3)
    for first, arm in zip((0, 4), (strips.ends - strips.nodes[strips.joins]).T, strict=True):
        moved = np.column_stack([np.ones_like(arm), np.full_like(arm, 1j), 1j * arm])
        local = moved / along[:, None]
        constant[:, first, first] = constant[:, first + 3, first + 3] = 1.0
        constant[:, first + 1, first + 1 : first + 4] = local.real
        constant[:, first + 2, first + 1 : first + 4] = local.imag
        linear[:, first, first + 1], linear[:, first, first + 2] = -arm.real, -arm.imag
    return constant, linear
