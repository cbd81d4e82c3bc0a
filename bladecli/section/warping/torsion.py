"""Saint-Venant's torsion and flexure of drawn sections, by bilinear finite elements.

Torsion: the warping w minimises GJ = integral of G ((dw/dx - y)^2 + (dw/dy + x)^2).
Flexure: div(G grad f) = -E x, and the same with y, each measured from the tension centre. The
shear stresses G grad f then balance a bending stress that grows along the span. Poisson's ratio
is left out, so a rectangle has the shear stiffness 5/6 GA, and a thin tube GA / 2.

The shear centre is Trefftz's: the pole about which the warping bends the section nowhere. About a
pole (p, q) the warping is w - q x + p y, so a plane fitted to w gives the pole.
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, snap
from bladecli.section.mesh.trapezoids import (
    TWO_POINTS,
    VOID,
    Cells,
    JoinedCells,
    Mesh,
    in_one_piece,
)

_SLOT_AREA = 0.012  # of the chord squared: a slot that holds more material is split
_MOST_SPLITS = 6
_ANCHOR = 1e-7  # a weak spring that gives each loose piece no mean warping

# The four Gauss points; and the corners, as left bottom, left top, right bottom, right top.
_ALONG, _UP = TWO_POINTS[[0, 0, 1, 1], None], TWO_POINTS[[0, 1, 0, 1], None]
_SHAPE = np.hstack([(1 - _ALONG) * (1 - _UP), (1 - _ALONG) * _UP, _ALONG * (1 - _UP), _ALONG * _UP])
_BY_ALONG = np.hstack([_UP - 1, -_UP, 1 - _UP, _UP])
_BY_UP = np.hstack([_ALONG - 1, 1 - _ALONG, -_ALONG, _ALONG])


class _Points(NamedTuple):
    """The Gauss points of every element: (point, element)."""

    x: Array
    y: Array
    area: Array
    by_x: Array  # (corner, point, element): the slopes of the shape functions
    by_y: Array


def torsion_of(
    mesh: JoinedCells, chord: Array, moduli: Array, shear_moduli: Array
) -> dict[str, Array]:
    """Fields of `SectionProperties`, by station. The moduli are (station, part)."""
    cells, nodes, at = mesh.cells, mesh.nodes, _gauss_points(mesh.cells)
    shear = shear_moduli[cells.station, cells.part] * at.area
    axial = moduli[cells.station, cells.part] * at.area
    starts = np.searchsorted(cells.station, np.arange(len(chord)))

    def by_station(values: Array) -> Array:
        """From (..., element) to (station, ...)."""
        return np.moveaxis(np.add.reduceat(values, starts, axis=-1), -1, 0)

    place = np.array([at.x, at.y])
    centre = by_station((axial * place).sum(axis=1)) / by_station(axial.sum(axis=0))[:, None]
    place -= centre.T[:, None, cells.station]
    growth = _SHAPE.T @ (axial * place)  # the nodal forces of flexure: (x or y, corner, element)
    solved = _warping(at, nodes, shear, axial, growth, mesh.shape)[:, nodes]
    strain_x = np.einsum("ipe,ie->pe", at.by_x, solved[0]) - at.y
    strain_y = np.einsum("ipe,ie->pe", at.by_y, solved[0]) + at.x
    gj = by_station((shear * (strain_x**2 + strain_y**2)).sum(axis=0))
    bending = by_station(np.einsum("ape,bpe->abe", axial * place, place))
    work = by_station(np.einsum("aie,bie->abe", growth, solved))
    energy = work[..., 1:] + by_station(_bubble_energy(cells, place, axial, shear))
    flexibility = np.linalg.inv(bending)
    slopes = (flexibility @ work[..., :1])[..., 0]
    centre = snap(slopes[:, ::-1] * [-1, 1], 1.0, 1e-6) * chord[:, None]
    compliance = flexibility @ energy @ flexibility / chord[:, None, None] ** 2
    # If it is not joined, GJ is the sum of the pieces', and the compliance means nothing.
    gj, terms, joined = gj * chord**4, compliance[:, [0, 1, 0], [0, 1, 1]], in_one_piece(mesh)
    return {"gj": gj, "shear_centre": centre, "shear_compliance": terms, "joined": joined}


def split_where_deep(mesh: Mesh) -> Mesh:
    """More levels where the material is deep, since the warping is not linear across it."""
    heights = np.diff(mesh.levels)
    areas = (heights[:, :-1] + heights[:, 1:]) / 2 * np.diff(mesh.x)[..., None]
    fullest = np.where(mesh.owner == VOID, 0, areas).sum(axis=1).max(axis=0)
    counts = np.minimum(fullest // _SLOT_AREA + 1, _MOST_SPLITS).astype(int)
    slot = np.repeat(np.arange(len(counts)), counts)
    fraction = (np.arange(len(slot)) - np.searchsorted(slot, slot)) / counts[slot]
    levels = mesh.levels[..., slot] + fraction * heights[..., slot]
    return Mesh(mesh.x, np.concatenate([levels, mesh.levels[..., -1:]], -1), mesh.owner[..., slot])


def _bubble_energy(cells: Cells, place: Array, axial: Array, shear: Array) -> Array:
    """The energy of flexure that a tall element misses: (2, 2, element).

    Up a web, a load q per area makes the shear stress vary where the element's is constant. For
    a mean q and a change d over the height h, that adds (q^2 / 12 + d^2 / 720) h^2 / G per area.
    """
    height = np.abs(cells.top - cells.bottom).mean(axis=0)
    mean = place.mean(axis=1)
    energy = mean * mean[:, None] / 12
    energy[1, 1] += height**2 / 720
    return np.asarray(energy * (height * axial.sum(axis=0)) ** 2 / shear.sum(axis=0))


def _gauss_points(cells: Cells) -> _Points:
    point, run, rise = cells.at(_ALONG, _UP)
    area = (run.conj() * rise).imag
    along, up = _BY_ALONG.T[..., None] / area, _BY_UP.T[..., None] / area
    by_x, by_y = along * rise.imag - up * run.imag, up * run.real - along * rise.real
    return _Points(point.real, point.imag, area / 4, by_x, by_y)


def _warping(
    at: _Points, nodes: Array, shear: Array, axial: Array, growth: Array, shape: tuple[int, ...]
) -> Array:
    """The warping of torsion and of the two flexures, at every node: (3, node)."""
    size, count = int(np.prod(shape)), shape[2]
    flow_x, flow_y = at.by_x * shear, at.by_y * shear
    stiffness = np.einsum("ipe,jpe->ije", flow_x, at.by_x)
    stiffness += np.einsum("ipe,jpe->ije", flow_y, at.by_y)
    stiffness[range(4), range(4)] += _ANCHOR * shear.sum() / axial.sum() * (_SHAPE.T @ axial)
    twisting = np.einsum("ipe,pe->ie", flow_x, at.y) - np.einsum("ipe,pe->ie", flow_y, at.x)

    def assembled(*pairs: tuple[slice, slice]) -> Array:
        index = [nodes[rows, None] * count + nodes[columns] % count for rows, columns in pairs]
        values = [stiffness[pair] for pair in pairs]
        return np.bincount(np.ravel(index), np.ravel(values), size * count).reshape(*shape, count)

    left, right = slice(0, 2), slice(2, 4)
    own, onward = assembled((left, left), (right, right)), assembled((left, right))
    diagonal = own[..., range(count), range(count)]
    own[..., range(count), range(count)] = np.where(diagonal > 0, diagonal * (1 + 1e-14), 1.0)
    loads = [np.bincount(nodes.ravel(), forces.ravel(), size) for forces in (twisting, *growth)]
    return _solve_slices(own, onward, np.column_stack(loads).reshape(*shape, 3)).reshape(size, 3).T


def _solve_slices(own: Array, onward: Array, loads: Array) -> Array:
    """Block elimination from the leading edge to the trailing edge, at all stations at once."""
    count = own.shape[2]
    beside = np.concatenate([onward, loads], axis=-1)
    for i in range(own.shape[1]):
        beside[:, i] = np.linalg.solve(own[:, i], beside[:, i])
        if i + 1 < own.shape[1]:
            carried = onward[:, i].transpose(0, 2, 1) @ beside[:, i]
            own[:, i + 1] -= carried[..., :count]
            beside[:, i + 1, :, count:] -= carried[..., count:]
    solution = beside[..., count:].copy()
    for i in reversed(range(own.shape[1] - 1)):
        solution[:, i] -= beside[:, i, :, :count] @ solution[:, i + 1]
    return solution


def rectangle_constant(chord: Array, thickness: Array) -> Array:
    """Saint-Venant's series."""
    long, short = np.maximum(chord, thickness), np.minimum(chord, thickness)
    n = np.arange(1.0, 200.0, 2.0)[:, None]
    series = (np.tanh(n * np.pi * long / (2 * short)) / n**5).sum(axis=0)
    return np.asarray(long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series))
