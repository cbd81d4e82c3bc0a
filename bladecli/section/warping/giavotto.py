"""A section's 6 by 6 compliance and its strains, from its three-dimensional warping.

The method is that of Giavotto and others (1983), for a prismatic beam far from its ends. A point
moves with the section, plus a warping w, so its strains are

    e = G psi + B w + N dw/dz

where psi holds the beam's six strains. The moments vary linearly along the span, as dF/dz = T F,
and so do psi = psi0 + z psi1 and w = w0 + z w1. Virtual work gives two problems with one matrix,
first for the rates and then for the values. The compliance is the energy of the strains at z = 0.

The loads are those of `model.matrices`, about the origin of the section's x and y. Their axes
are X = y and Y = x, which is a mirror, so vectors are swapped into them before anything is solved.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model.matrices import ABOUT_X, ABOUT_Y, SHEAR_X, SHEAR_Y
from bladecli.numerics import Array, Pair
from bladecli.section.mesh.elements import (
    GAUSS,
    WEIGHTS,
    Quadrilaterals,
    Walls,
    quadratics,
    shape_gradients,
)
from .laminate import Laminate

_RATES = np.zeros((6, 6))  # T
_RATES[ABOUT_X, SHEAR_Y], _RATES[ABOUT_Y, SHEAR_X] = 1, -1
_SUBLAYERS = 24  # through a stack's element, each with the mean stiffness of its plies


class Warping(NamedTuple):
    compliance: Array  # (6, 6)
    strains: Array  # (element, along, up, component, load), in the wall's axes


def solve_warping(elements: Quadrilaterals, walls: Walls, laminates: Sequence[Laminate]) -> Warping:
    """The elements form one piece, and `laminates` holds one for each part."""
    in_section, along_span, area = _strain_operators(elements, walls.tangent)
    rigid = along_span @ _rigid_motions(elements.places)
    material = _material_matrices(elements.part, walls.depth, area, laminates)

    def stresses(strains: Array) -> Array:
        """Times the area of each point."""
        return np.asarray(material @ _by_column(strains)).reshape(strains.shape)

    equations = _Equations(elements, (in_section, stresses(in_section)), (rigid, stresses(rigid)))
    warping_rate, strain_rate = equations.solve(np.zeros((len(area), 27, 6)), _RATES)
    rates = stresses(in_section @ warping_rate + rigid @ strain_rate)
    lengthwise = along_span @ warping_rate
    locked = stresses(lengthwise)
    forces = along_span.swapaxes(1, 2) @ rates - in_section.swapaxes(1, 2) @ locked
    warping, beam_strains = equations.solve(forces, np.eye(6) - _total(rigid, locked))
    strains = rigid @ beam_strains + in_section @ warping + lengthwise
    compliance = _total(strains, stresses(strains))
    return Warping((compliance + compliance.T) / 2, strains.reshape(-1, 3, 3, 6, 6))


def _by_column(strains: Array) -> Array:
    """(element, 54, n) as (element, along, 18, n): each column of three Gauss points."""
    return strains.reshape(len(strains), 3, 18, -1)


def _total(strains: Array, stresses: Array) -> Array:
    """The work of each of six fields of stress on each of six fields of strain."""
    return np.asarray(strains.reshape(-1, 6).T @ stresses.reshape(-1, 6))


def _strain_operators(elements: Quadrilaterals, tangent: Array) -> tuple[Array, Array, Array]:
    """B and N in the wall's axes, each (element, point and strain, node and motion); and areas."""
    shapes, gradients, area = shape_gradients(elements)
    gradients, t = gradients[:, :, ::-1], tangent.reshape(-1, 9, 1, 2)[..., ::-1]
    n = t[..., ::-1] * [1, -1]
    by_t, by_n = (t @ gradients).swapaxes(2, 3), (n @ gradients).swapaxes(2, 3)
    in_section, along_span = np.zeros((2, len(area), 9, 6, 9, 3))
    in_section[:, :, 1, :, :2] = by_t * t
    in_section[:, :, 2, :, 2:] = by_t
    in_section[:, :, 3, :, :2] = by_n * n
    in_section[:, :, 4, :, 2:] = by_n
    in_section[:, :, 5, :, :2] = by_t * n + by_n * t
    along_span[:, :, 0, :, 2] = shapes
    along_span[:, :, 2, :, :2] = shapes[..., None] * t
    along_span[:, :, 4, :, :2] = shapes[..., None] * n
    return in_section.reshape(-1, 54, 27), along_span.reshape(-1, 54, 27), area


def _rigid_motions(places: Array) -> Array:
    """Each node's motion per unit of the section's: (element, node and motion, 6)."""
    x, y = places[..., 1], places[..., 0]
    motions = np.zeros((*x.shape, 3, 6))
    motions[..., :3] = np.eye(3)
    motions[..., 0, 5], motions[..., 1, 5] = -y, x
    motions[..., 2, 3], motions[..., 2, 4] = y, -x
    return motions.reshape(-1, 27, 6)


def _material_matrices(
    part: Array, depth: Array, area: Array, laminates: Sequence[Laminate]
) -> Array:
    """The energy of the strains at each column of three Gauss points: (element, along, 18, 18).

    In a stack the strains are interpolated between those points and integrated ply by ply, so
    that the order of the plies counts when the wall bends or twists.
    """
    matrices = np.zeros((len(part), 3, 3, 6, 3, 6))
    for index, laminate in enumerate(laminates):
        own = part == index
        if np.ptp(laminate.angles):
            matrices[own] = _through_the_plies(laminate, depth[own])
        else:
            matrices[own] = np.kron(np.eye(3), laminate.stiffness).reshape(3, 6, 3, 6)
    scale = np.sqrt(area).reshape(-1, 3, 3).repeat(6, axis=2)
    return np.asarray(matrices.reshape(-1, 3, 18, 18) * scale[..., None] * scale[..., None, :])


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

    def __init__(self, elements: Quadrilaterals, in_section: Pair, of_beam: Pair) -> None:
        """Each pair is the strains and the stresses: of the warping, and of the beam's strains."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        (strains, stresses), (rigid, rigid_stress) = in_section, of_beam
        self._unknowns = (3 * elements.nodes[..., None] + np.arange(3)).reshape(-1, 27)
        self._size = int(self._unknowns.max()) + 1
        rows, columns = self._unknowns.repeat(27, axis=1), np.tile(self._unknowns, 27)
        terms = strains.swapaxes(1, 2) @ stresses
        _support(terms, elements.places)
        matrix = csc_array((terms.ravel(), (rows.ravel(), columns.ravel())))
        self._factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        self._border = self._assembled(strains.swapaxes(1, 2) @ rigid_stress)
        self._relief = self._factors.solve(self._border)
        self._corner = _total(rigid, rigid_stress) - self._border.T @ self._relief

    def _assembled(self, forces: Array) -> Array:
        index, loads = self._unknowns.ravel(), forces.reshape(-1, 6).T
        return np.column_stack([np.bincount(index, load, self._size) for load in loads])

    def solve(self, forces: Array, loads: Array) -> Pair:
        """The warping by element, and the beam's strains, under nodal forces and section loads."""
        warping = self._factors.solve(self._assembled(forces))
        beam_strains = np.linalg.solve(self._corner, loads - self._border.T @ warping)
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
    unknown = 3 * np.array([4, 4, 4, 4, 4, node]) + [0, 1, 2, crosswise, 2, 2]
    terms[element, unknown, unknown] *= 2
