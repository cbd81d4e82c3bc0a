"""A section's 6 by 6 compliance and its strains, from its three-dimensional warping.

The method is that of Giavotto and others (1983), for a beam far from its ends. Here the bar may be
twisted and curved: its sections' axes turn by k per length. A point moves with the section, plus a
warping w, so its strains are

    e = G psi + B w + N dw/dz

where psi holds the beam's six strains. They are in axes that follow the lofting lines, along which
a point's length is g = 1 + k1 Y - k2 X times the axis'. The loads change as dF/dz = T F. With
w = X F and psi = Y F, and D for the material, virtual work gives

    B'D (B X + G Y + N X T) = N'D (B X + G Y + N X T) T
    G'D (B X + G Y + N X T) = I

T has the eigenvalues 0 and +-i |k|. In its eigenvectors the columns part, first those of the
moments and then those of the forces. The compliance is the energy of the strains.

The loads are those of `model.matrices`, about the origin of the section's x and y. Their axes
are X = y and Y = x, which is a mirror, so vectors are swapped into them before anything is solved.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model.matrices import load_transfer
from bladecli.numerics import Array, Pair, Z, skew
from bladecli.section.mesh.elements import (
    GAUSS,
    WEIGHTS,
    Quadrilaterals,
    Walls,
    quadratics,
    shape_gradients,
)
from .laminate import Laminate

# A `Laminate`'s strain of each pair of z, t and n; and so the strains per slope of the motions.
_STRAINS = np.eye(6)[[[0, 2, 4], [2, 1, 5], [4, 5, 3]]]
_PER_SLOPE = np.einsum("abs,cd->bcsda", _STRAINS, np.eye(3)).reshape(9, 54)
_SUBLAYERS = 24  # through a stack's element, each with the mean stiffness of its plies


_Stresses = Callable[[Array], Array]


class Turn(NamedTuple):
    """How a bar is twisted and curved, in units of its chord."""

    rate: Array = np.zeros(3)  # k: radians about X, Y and Z, per length
    axis: Array = np.zeros(2)  # the x and y about which the sections turn


STRAIGHT = Turn()


def solve_warping(
    elements: Quadrilaterals, walls: Walls, laminates: Sequence[Laminate], turn: Turn
) -> Pair:
    """The compliance; and the strains in the wall's axes: (element, along, up, component, load).

    The elements form one piece, and `laminates` holds one for each part.
    """
    elements = elements._replace(places=elements.places - turn.axis)
    in_section, along_span, weight = _strain_operators(elements, walls.tangent, turn.rate)
    # By virtual work, a node's motion per unit of the section's is the transpose of this:
    of_nodes = load_transfer(elements.places.reshape(-1, 2))[..., :3].reshape(-1, 9, 6, 3)
    rigid = along_span @ of_nodes.transpose(0, 3, 1, 2).reshape(-1, 27, 6)
    material = _material_matrices(elements.part, walls.depth, laminates)

    def stresses(strains: Array) -> Array:
        columns = strains.reshape(len(strains), 3, 18, -1)  # each of three Gauss points
        return np.asarray(material @ columns).reshape(strains.shape)

    waves = []
    for rate, of in _eigenvectors(turn.rate):
        turning = in_section + rate * along_span if rate else in_section
        waves.append((_Equations(elements, turning, rigid, stresses), of))

    def solved(forces: Array, loads: Array) -> list[Array]:
        each = ([x @ of.conj().T for x in eq.solve(forces @ of, loads @ of)] for eq, of in waves)
        return [np.real(np.tensordot([1, 2][: len(x)], x, 1)) for x in zip(*each, strict=True)]

    k, lever = skew(turn.rate), skew(Z)
    of_moments = solved(np.zeros((len(weight), 27, 3)), np.eye(6)[:, 3:])
    warping_rate, strain_rate = (-x @ lever for x in of_moments)
    second = of_moments[0] @ (lever @ k + k @ lever)
    rates = stresses(in_section @ warping_rate + rigid @ strain_rate + along_span @ second)
    locked = stresses(along_span @ warping_rate)
    forces = along_span.swapaxes(1, 2) @ rates - in_section.swapaxes(1, 2) @ locked
    of_forces = solved(forces, np.eye(6)[:, :3] - _total(rigid, locked))
    warping, beam = (np.concatenate(x, axis=-1) for x in zip(of_forces, of_moments, strict=True))
    change = -np.block([[k, 0 * k], [lever, k]])  # T
    strains = rigid @ beam + in_section @ warping + along_span @ (warping @ change)
    strains = strains @ load_transfer(-turn.axis[None])[0]
    compliance = _total(strains, stresses(strains))
    strains = strains.reshape(-1, 3, 3, 6, 6) / weight.reshape(-1, 3, 3, 1, 1)
    return (compliance + compliance.T) / 2, strains


def _eigenvectors(k: Array) -> list[tuple[complex, Array]]:
    """Of the map from v to -k x v, as columns. A complex one stands for its conjugate too."""
    if not k.any():
        return [(0.0, np.eye(3))]
    along, first, _ = np.linalg.svd(k[None])[2]
    second = np.cross(k, first) / np.linalg.norm(k)
    return [
        (0.0, along[:, None]),
        (1j * float(np.linalg.norm(k)), (first + 1j * second)[:, None] / 2**0.5),
    ]


def _total(strains: Array, stresses: Array) -> Array:
    """The work of each field of stress on each field of strain."""
    return np.tensordot(strains, stresses, ([0, 1], [0, 1]))


def _strain_operators(elements: Quadrilaterals, tangent: Array, k: Array) -> tuple[Array, ...]:
    """B and N in the wall's axes, each (element, point and strain, motion and node).

    They are times the third result, the root of each point's area, so that a sum is an integral.
    """
    shapes, gradients, area = shape_gradients(elements)
    places = np.pad(shapes @ elements.places[..., ::-1], ((0, 0), (0, 0), (0, 1)))
    lofting = Z + np.cross(k, places)
    z = lofting / np.linalg.norm(lofting, axis=2, keepdims=True)
    n = np.cross(np.pad(tangent.reshape(-1, 9, 2)[..., ::-1], ((0, 0), (0, 0), (0, 1))), z)
    n /= np.linalg.norm(n, axis=2, keepdims=True)
    axes = np.stack([z, np.cross(z, n), n], axis=2)
    # A step along each of these axes is one along the lofting line, and one within the section.
    forward = axes[..., 2:] / lofting[:, :, None, 2:]
    within = (axes - forward * lofting[:, :, None])[..., :2] @ gradients[:, :, ::-1]

    weight = np.sqrt(area * lofting[..., 2])
    per_slope = (axes.reshape(-1, 9) * weight.reshape(-1, 1) @ _PER_SLOPE).reshape(-1, 9, 18, 3)
    along_span = (per_slope @ (forward * shapes[:, None])).reshape(-1, 54, 27)
    in_section = (per_slope @ within).reshape(-1, 54, 27)
    if k.any():
        in_section += along_span @ np.kron(skew(k), np.eye(9))
    return in_section, along_span, weight


def _material_matrices(part: Array, depth: Array, laminates: Sequence[Laminate]) -> Array:
    """The energy of the strains at each column of three Gauss points: (element, along, 18, 18).

    In a stack the strains are interpolated between those points and integrated ply by ply, so
    that the order of the plies counts when the wall bends or twists.
    """
    matrices = np.array([np.kron(np.eye(3), each.stiffness) for each in laminates])[part, None]
    if stacks := [index for index, laminate in enumerate(laminates) if np.ptp(laminate.angles)]:
        matrices = matrices.repeat(3, axis=1)
    for index in stacks:
        own = part == index
        matrices[own] = _through_the_plies(laminates[index], depth[own]).reshape(-1, 3, 18, 18)
    return matrices


def _through_the_plies(laminate: Laminate, depth: Array) -> Array:
    """Per unit area at each Gauss point: (element, along, up, 6, up, 6)."""
    along, up = np.append(0, np.cumsum(WEIGHTS)), np.linspace(0, 1, _SUBLAYERS + 1)
    corners = quadratics(along, GAUSS) @ depth @ quadratics(up, GAUSS).T
    sides, faces = (corners[..., 1:] + corners[..., :-1]), (corners[:, 1:] + corners[:, :-1])
    middle = (sides[:, 1:] + sides[:, :-1]) / 4
    half = np.maximum(np.abs(np.diff(sides, axis=1)), np.abs(np.diff(faces, axis=2))) / 4
    shapes = quadratics(up[:-1, None] + GAUSS / _SUBLAYERS, GAUSS) / np.sqrt(WEIGHTS)
    products = np.einsum("g,sga,sgb->abs", WEIGHTS / _SUBLAYERS, shapes, shapes)
    stiffness = laminate.weighted_stiffness(middle - half, middle + half, products.reshape(9, -1))
    return stiffness.reshape(-1, 3, 3, 3, 6, 6).swapaxes(3, 4)


class _Equations:
    """Giavotto's matrix, with the warping factorised and the beam's strains as a border."""

    def __init__(
        self, elements: Quadrilaterals, strains: Array, rigid: Array, stresses: _Stresses
    ) -> None:
        """`strains` are the warping's, and `rigid` those of the beam's strains."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        self._unknowns = (3 * elements.nodes[:, None] + np.c_[:3]).reshape(-1, 27)
        each = np.arange(self._unknowns.size)
        self._sums = csc_array((np.ones(len(each)), (self._unknowns.ravel(), each)))
        work, of_rigid = strains.conj().swapaxes(1, 2), stresses(rigid)
        terms = work @ stresses(strains)
        _support(terms, elements.places)
        i, j = np.nonzero(terms.any(axis=0))  # without angles or turning, nearly half are zero
        where = self._unknowns[:, i].ravel(), self._unknowns[:, j].ravel()
        matrix = csc_array((terms[:, i, j].ravel(), where))
        self._factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        self._border = self._assembled(work @ of_rigid)
        self._relief = self._factors.solve(self._border)
        self._corner = _total(rigid, of_rigid) - self._border.conj().T @ self._relief

    def _assembled(self, forces: Array) -> Array:
        return np.asarray(self._sums @ forces.reshape(-1, forces.shape[2]))

    def solve(self, forces: Array, loads: Array) -> Pair:
        """The warping by element, and the beam's strains, under nodal forces and section loads."""
        warping = self._factors.solve(self._assembled(forces))
        beam_strains = np.linalg.solve(self._corner, loads - self._border.conj().T @ warping)
        return (warping - self._relief @ beam_strains)[self._unknowns], beam_strains


def _support(terms: Array, places: Array) -> None:
    """Six springs at three nodes, against the warping that repeats the section's own motion.

    They are statically determinate, so they carry no force and their stiffness does not matter.
    """
    centres = places[:, 4] @ np.array([1, 1j])
    first = int(np.argmax(np.abs(centres - centres.mean())))
    second = int(np.argmax(np.abs(centres - centres[first])))
    line = centres[second] - centres[first]
    aside = np.abs(((places @ np.array([1, 1j]) - centres[first]) / line).imag)
    third, node = np.unravel_index(np.argmax(aside), aside.shape)
    crosswise = 0 if abs(line.real) > abs(line.imag) else 1  # X is the section's y
    element = np.array([first, first, first, second, second, third])
    unknown = 9 * np.array([0, 1, 2, crosswise, 2, 2]) + [4, 4, 4, 4, 4, node]
    terms[element, unknown, unknown] *= 2
