"""Finite strips: the bifurcation of a long prismatic shell under forces along its length.

A node moves along the span, along x and y, and turns, all as exp(i k z) with k = pi / half-wave.
Across a strip the membrane motions are linear and the deflection is cubic. With the spanwise
motion taken a quarter wave ahead, the matrices are real unless angled plies skew the buckle.
Each strip lies on its own neutral surface, and rigid arms tie its edges to the nodes.

The shell is stable while its stiffness is positive definite. A banded Cholesky factorisation tells
that in microseconds, so the load factor is found by bisection, and only where it may be the least.
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair, gauss

_COARSE_STEP = 0.3  # in the logarithm of the half-wave
_PRECISIONS = (1e-2, 2e-3, 1e-4)  # of the load factor, at that step, a third of it, and a ninth
_KEPT_WAVES = 60
_QUARTER_WAVE = np.array([1, 1, 1j, 1, 1, 1j])  # the phase of each strain


class Strips(NamedTuple):
    """Points are x + iy. A strip's s runs from its first end to its second, and n to the left."""

    nodes: Array
    joins: Array  # (strip, 2): the node of each end
    ends: Array  # (strip, 2)
    stiffness: Array  # (strip, 6, 6), as a `Wall`'s


class Bifurcation(NamedTuple):
    factor: float
    half_wave: float


class StripModel:
    """`forces` is (load, strip, 2): the tension per width at each end, per unit of each load."""

    def __init__(self, strips: Strips, forces: Array) -> None:
        from scipy.linalg import get_lapack_funcs

        self._rank = _banded_order(strips)
        dofs = (4 * self._rank[strips.joins][..., None] + np.arange(4)).reshape(-1, 8)
        elastic, geometric = _element_matrices(strips, forces)
        size = 4 * len(strips.nodes)
        self._elastic, self._geometric = (_bands(m, dofs, size) for m in (elastic, geometric))
        self._by_wave: dict[float, Array] = {}
        self._factorise, self._solve = get_lapack_funcs(("pbtrf", "pbtrs"), (self._elastic,))

    def least(
        self, held: Array, scaled: Array, half_waves: tuple[float, float], below: float
    ) -> Bifurcation | None:
        """The least factor on the `scaled` loads, if it is `below` this finite one.

        It is zero if the `held` loads alone buckle the shell.
        """
        constant, growing = np.tensordot([held, scaled], self._geometric, 1)
        shortest, longest = np.log(half_waves)
        count = max(int(np.ceil((longest - shortest) / _COARSE_STEP)), 1)
        grid, step = np.linspace(shortest, longest, count + 1, retstep=True)
        trials, best = grid[np.argsort(np.abs(grid - grid.mean()), kind="stable")].tolist(), None
        for precision in _PRECISIONS:
            near = []  # a minimum within half a step lies at most step^2 / 2 lower, as for a plate
            for trial in trials:
                wave = np.pi / np.exp(trial)
                base, slope = self._stiffness(wave) + wave**2 * constant, wave**2 * growing
                if self._is_stable(base + below * (1 + 0.7 * step**2) * slope):
                    continue
                near.append(trial)
                if not self._is_stable(base + below * (1 - precision) * slope):
                    below = self._critical(base, slope, below, precision)
                    best = Bifurcation(below, float(np.exp(trial)))
            step /= 3
            around = (trial + side * step for trial in near[::-1] for side in (0, -1, 1))
            trials = [trial for trial in around if shortest <= trial <= longest]
        return best

    def shape(self, held: Array, scaled: Array, found: Bifurcation) -> Array:
        """Each node's motion in the section, as x + iy with a greatest size of 1."""
        wave = np.pi / found.half_wave
        loads = held + found.factor * (1 - 2 * _PRECISIONS[-1]) * scaled
        matrix = self._stiffness(wave) + wave**2 * np.tensordot(loads, self._geometric, 1)
        factor = self._factorise(matrix.T, lower=1)[0]
        vector = np.cos(np.arange(len(matrix)) ** 2.0)
        for _ in range(6):  # inverse iteration
            vector = self._solve(factor, vector / np.abs(vector).max(), lower=1)[0]
        motion = vector.reshape(-1, 4)[self._rank, 1:3]
        motion = (motion / motion.flat[np.abs(motion).argmax()]).real @ np.array([1, 1j])
        return np.asarray(motion / np.abs(motion).max())

    def _stiffness(self, wave: float) -> Array:
        """Every load is tried at the same wave numbers, so the last few are kept."""
        if wave not in self._by_wave:
            if len(self._by_wave) > _KEPT_WAVES:
                self._by_wave.clear()
            terms = wave ** np.arange(5) @ self._elastic.reshape(5, -1)
            self._by_wave[wave] = terms.reshape(self._elastic.shape[1:])
        return self._by_wave[wave]

    def _is_stable(self, bands: Array) -> bool:
        return not self._factorise(bands.T, lower=1, overwrite_ab=1)[1]

    def _critical(self, base: Array, slope: Array, unstable: float, precision: float) -> float:
        """The least factor that is found to be unstable."""
        if not self._is_stable(base.copy()):
            return 0.0
        stride = 1 + 4 * precision
        stable = unstable / stride
        while not self._is_stable(base + stable * slope):
            stride = min(stride**3, 10.0)
            stable, unstable = stable / stride, stable
        while unstable > stable * (1 + precision):
            middle = (stable + unstable) / 2
            if self._is_stable(base + middle * slope):
                stable = middle
            else:
                unstable = middle
        return unstable


def _banded_order(strips: Strips) -> Array:
    """Each node's rank in a breadth-first walk, as in the ordering of Cuthill and McKee."""
    neighbours: list[list[int]] = [[] for _ in strips.nodes]
    for first, second in strips.joins.tolist():
        neighbours[first].append(second)
        neighbours[second].append(first)
    rank: dict[int, int] = {}
    for start in np.argsort(strips.nodes.real, kind="stable").tolist():
        queue = [start]
        for node in queue:
            if node not in rank:
                rank[node] = len(rank)
                queue.extend(neighbours[node])
    return np.array([rank[node] for node in range(len(neighbours))])


def _bands(elements: Array, dofs: Array, size: int) -> Array:
    """From (term, strip, 8, 8) to the lower bands of each term: (term, column, diagonal)."""
    diagonal = dofs[:, :, None] - dofs[:, None, :]
    strip, row, column = np.nonzero(diagonal >= 0)
    bands = np.zeros((len(elements), size, diagonal.max() + 1), elements.dtype)
    where = dofs[strip, column], diagonal[strip, row, column]
    for term, values in zip(bands, elements[:, strip, row, column], strict=True):
        np.add.at(term, where, values)
    return bands


def _element_matrices(strips: Strips, forces: Array) -> Pair:
    """The elastic stiffness by power of k, and the geometric one over k^2 by load."""
    x, weights = gauss(4)
    width = np.abs(np.diff(strips.ends, axis=1))
    motions, strains = _shape_functions(width, x)
    arms, leaning = (each[:, None] for each in _arms(strips))
    by_power = [strains[0] @ arms, *(strains[1:] @ arms + strains[:-1] @ leaning)]
    section = _QUARTER_WAVE.conj()[:, None] * strips.stiffness * _QUARTER_WAVE
    if np.abs(section.imag).max() <= 1e-12 * np.abs(section).max():
        section = section.real
    weighted = (width * weights)[..., None, None] * section[:, None]
    elastic = np.zeros((5, len(width), 8, 8), section.dtype)
    for i, left in enumerate(by_power):
        for j, right in enumerate(by_power):
            elastic[i + j] += (left.swapaxes(2, 3) @ weighted @ right).sum(axis=1)
    moved = motions @ arms
    tension = forces @ np.array([1 - x, x]) * width * weights
    return elastic, np.einsum("lsg,sgij->lsij", tension, moved.swapaxes(2, 3) @ moved)


def _shape_functions(width: Array, x: Array) -> Pair:
    """The motions (strip, point, 3, 8), and the strains by power of k (3, strip, point, 6, 8).

    Each end has its motions along z, s and n, and its slope.
    """
    spanwise, across, normal = [0, 4], [1, 5], [2, 3, 6, 7]
    line, gradient = np.column_stack([1 - x, x]), np.array([-1, 1]) / width[..., None]
    hermite = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]).T
    powers, derivative = np.vander(x, 4, increasing=True), np.diag([1, 2, 3], 1)
    terms = (powers @ np.linalg.matrix_power(derivative, order) @ hermite for order in range(3))
    scales = (width[..., None] ** (np.array([0, 1, 0, 1]) - order) for order in range(3))
    cubic, slope, curvature = map(np.multiply, terms, scales)
    motions = np.zeros((len(width), len(x), 3, 8))
    motions[..., 0, spanwise] = motions[..., 1, across] = line
    motions[..., 2, normal] = cubic
    strains = np.zeros((3, len(width), len(x), 6, 8))
    constant, linear, quadratic = strains
    constant[..., 1, across] = constant[..., 2, spanwise] = gradient
    constant[..., 4, normal] = -curvature
    linear[..., 0, spanwise], linear[..., 2, across] = -line, line
    linear[..., 5, normal] = -2 * slope
    quadratic[..., 3, normal] = cubic
    return motions, strains


def _arms(strips: Strips) -> Pair:
    """The ends' motions per motion of their nodes, (strip, 8, 8): a constant, and a term in k."""
    along = np.diff(strips.ends, axis=1)[:, 0]
    along /= np.abs(along)
    constant, linear = np.zeros((2, len(along), 8, 8))
    for first, arm in zip((0, 4), (strips.ends - strips.nodes[strips.joins]).T, strict=True):
        moved = np.column_stack([np.ones_like(arm), np.full_like(arm, 1j), 1j * arm])
        local = moved / along[:, None]
        constant[:, first, first] = constant[:, first + 3, first + 3] = 1.0
        constant[:, first + 1, first + 1 : first + 4] = local.real
        constant[:, first + 2, first + 1 : first + 4] = local.imag
        linear[:, first, first + 1], linear[:, first, first + 2] = -arm.real, -arm.imag
    return constant, linear
