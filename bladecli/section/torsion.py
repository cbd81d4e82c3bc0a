"""Torsional stiffness and shear centre, from Saint-Venant's warping function by finite elements.

The warping w minimises GJ = integral of G ((dw/dx - y)^2 + (dw/dy + x)^2) over the material,
so closed cells, open walls, cores and solid sections need no formulas of their own. The shear
centre is Trefftz's: the pole about which the warping, weighted by E, bends the section nowhere.
Each trapezoid of the mesh is one bilinear element.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model.section import Material
from bladecli.numerics.arrays import Array, snap
from bladecli.section.mesh import VOID, Cells, Mesh

_SLOT_AREA = 0.012  # of the chord squared: a slot that holds more material is split
_MOST_SPLITS = 6
_SAME_NODE = 1e-7
_ANCHOR = 1e-7  # a weak spring that gives each loose piece no mean warping

# The four Gauss points; and the corners, as left bottom, left top, right bottom, right top.
_ALONG = 0.5 + np.array([-1, -1, 1, 1])[:, None] * 12**-0.5
_UP = 0.5 + np.array([-1, 1, -1, 1])[:, None] * 12**-0.5
_SHAPE = np.hstack([(1 - _ALONG) * (1 - _UP), (1 - _ALONG) * _UP, _ALONG * (1 - _UP), _ALONG * _UP])
_BY_ALONG = np.hstack([_UP - 1, -_UP, 1 - _UP, _UP])
_BY_UP = np.hstack([_ALONG - 1, 1 - _ALONG, -_ALONG, _ALONG])


class Torsion(NamedTuple):
    gj: Array  # (station,)
    shear_centre: Array  # (station, 2)


class _Points(NamedTuple):
    """The Gauss points of every element: (point, element)."""

    x: Array
    y: Array
    area: Array
    by_x: Array  # (corner, point, element): the slopes of the shape functions
    by_y: Array


def torsion_of(mesh: Mesh, chord: Array, materials: Sequence[Material]) -> Torsion:
    """Every material has a shear modulus."""
    mesh = _split(mesh)
    cells = mesh.cells()
    at, nodes = _gauss_points(cells), _nodes(mesh, cells)
    shear = np.array([material.shear_modulus for material in materials])[cells.part] * at.area
    axial = np.array([material.modulus for material in materials])[cells.part] * at.area
    warping = _warping(at, nodes, shear, axial, mesh.levels.shape)[nodes]
    strain_x = np.einsum("ipe,ie->pe", at.by_x, warping) - at.y
    strain_y = np.einsum("ipe,ie->pe", at.by_y, warping) + at.x
    gj = np.bincount(cells.station, (shear * (strain_x**2 + strain_y**2)).sum(axis=0), len(chord))
    centre = _shear_centre(cells.station, at, _SHAPE @ warping, axial)
    return Torsion(gj * chord**4, snap(centre, 1.0, 1e-6) * chord[:, None])


def _split(mesh: Mesh) -> Mesh:
    """More levels where the material is deep, since the warping is not linear across it."""
    heights = np.diff(mesh.levels)
    areas = (heights[:, :-1] + heights[:, 1:]) / 2 * np.diff(mesh.x)[..., None]
    fullest = np.where(mesh.owner == VOID, 0, areas).sum(axis=1).max(axis=0)
    counts = np.minimum(fullest // _SLOT_AREA + 1, _MOST_SPLITS).astype(int)
    slot = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(slot)) - np.searchsorted(slot, slot)) / counts[slot]
    levels = mesh.levels[..., slot] + share * heights[..., slot]
    return Mesh(mesh.x, np.concatenate([levels, mesh.levels[..., -1:]], -1), mesh.owner[..., slot])


def _gauss_points(cells: Cells) -> _Points:
    x, bottom, top = (v[0] + _ALONG * (v[1] - v[0]) for v in (cells.x, cells.bottom, cells.top))
    width, height = cells.x[1] - cells.x[0], top - bottom
    rise = (1 - _UP) * (cells.bottom[1] - cells.bottom[0]) + _UP * (cells.top[1] - cells.top[0])
    by_y = _BY_UP.T[..., None] / height
    by_x = (_BY_ALONG.T[..., None] - rise * by_y) / width
    return _Points(x, bottom + _UP * height, width * height / 4, by_x, by_y)


def _nodes(mesh: Mesh, cells: Cells) -> Array:
    """Each corner's flat index into the levels, where levels that touch share a node."""
    stations, slices, count = mesh.levels.shape
    apart = np.diff(mesh.levels, prepend=-np.inf) > _SAME_NODE
    node = np.maximum.accumulate(np.where(apart.ravel(), np.arange(stations * slices * count), 0))
    corner = (cells.station * slices + cells.strip) * count + cells.slot
    corners: Array = node[corner + np.array([0, 1, count, count + 1])[:, None]]
    return corners


def _warping(
    at: _Points, nodes: Array, shear: Array, axial: Array, shape: tuple[int, ...]
) -> Array:
    """The warping at every node, flat."""
    size, count = int(np.prod(shape)), shape[2]
    flow_x, flow_y = at.by_x * shear, at.by_y * shear
    stiffness = np.einsum("ipe,jpe->ije", flow_x, at.by_x)
    stiffness += np.einsum("ipe,jpe->ije", flow_y, at.by_y)
    stiffness[range(4), range(4)] += _ANCHOR * shear.sum() / axial.sum() * (_SHAPE.T @ axial)
    forces = np.einsum("ipe,pe->ie", flow_x, at.y) - np.einsum("ipe,pe->ie", flow_y, at.x)

    def assembled(*pairs: tuple[slice, slice]) -> Array:
        index = [nodes[rows, None] * count + nodes[columns] % count for rows, columns in pairs]
        values = [stiffness[pair] for pair in pairs]
        return np.bincount(np.ravel(index), np.ravel(values), size * count).reshape(*shape, count)

    left, right = slice(0, 2), slice(2, 4)
    own, onward = assembled((left, left), (right, right)), assembled((left, right))
    diagonal = own[..., range(count), range(count)]
    own[..., range(count), range(count)] = np.where(diagonal > 0, diagonal * (1 + 1e-14), 1.0)
    load = np.bincount(nodes.ravel(), forces.ravel(), size).reshape(shape)
    return _solve_slices(own, onward, load).ravel()


def _solve_slices(own: Array, onward: Array, load: Array) -> Array:
    """Block elimination from the leading edge to the trailing edge, at all stations at once."""
    beside = np.concatenate([onward, load[..., None]], axis=-1)
    for i in range(own.shape[1]):
        beside[:, i] = np.linalg.solve(own[:, i], beside[:, i])
        if i + 1 < own.shape[1]:
            carried = onward[:, i].transpose(0, 2, 1) @ beside[:, i]
            own[:, i + 1] -= carried[..., :-1]
            beside[:, i + 1, :, -1] -= carried[..., -1]
    solution = beside[..., -1:].copy()
    for i in reversed(range(own.shape[1] - 1)):
        solution[:, i] -= beside[:, i, :, :-1] @ solution[:, i + 1]
    return solution


def _shear_centre(station: Array, at: _Points, warping: Array, axial: Array) -> Array:
    """About a pole (p, q) the warping is w - q x + p y: fit w by a plane, and read off the pole."""

    def mean(values: Array) -> Array:
        return np.bincount(station, (axial * values).sum(axis=0)) / total

    total = np.bincount(station, axial.sum(axis=0))
    x, y = at.x - mean(at.x)[station], at.y - mean(at.y)[station]
    xx, yy, xy, wx, wy = mean(x * x), mean(y * y), mean(x * y), mean(warping * x), mean(warping * y)
    determinant = xx * yy - xy**2
    return np.column_stack([(wx * xy - wy * xx) / determinant, (wx * yy - wy * xy) / determinant])
