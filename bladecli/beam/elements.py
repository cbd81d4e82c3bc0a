"""The strains of each degree of freedom, and their integration from the hub along the load paths.

The unloaded blade is sampled at Gauss points, in the axes of its root. Everything is per unit of
radius, so it holds the stretch of a curved axis.

The blade stands on the first path. The others end at the clevis too, so each closes a loop.
A path has a rigid link at either end: from the hub's origin to its root, and from its tip to the
blade's. A link is one point of unit weight at its far end, whose tangent is the link itself.

Section loads are smooth where stiffness is not, so a few polynomials span any number of stations.
Each element's strains are made orthonormal in strain energy, so its stiffness matrix is the
identity, whatever the ratios of the blade's stiffnesses.

A rigid clevis makes the ends of all load paths move as one. The strains that loads between those
ends cause are the redundant ones of the force method. They are set apart, orthogonal to the rest,
and take whatever values close the loops. The rest are the degrees of freedom.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade, Rotor
from bladecli.model.matrices import AXIAL, body_inertias, compliances, inertias
from bladecli.numerics import Array, Grid, Pair, distinct, gauss, legendre
from bladecli.numerics.rotations import Z, about, from_z, skew, times, turned
from .mesh import Element, Mesh, stiffness_doublings

MOST_LUMPS = 400  # point masses, or loads in a case: any smaller ones are shared within a cell
_POINTS = 160  # aimed at, with three to five in a cell
_POINTS_PER_TERM = 4.5  # at least, so that the highest modes are integrated too
_NEGLIGIBLE = 1e-12  # a compliance this far below the bending one is that of a rigid strain
_MOST_CELLS = 400  # a table with more is averaged onto this many


class Sampled(NamedTuple):
    """Arrays are by Gauss point."""

    tangent: Array  # (point, 3): the rate of the axis' position with radius
    compliance: Array  # (point, 6, 6)
    inertia: Array  # (point, 6, 6): what each point carries, with its weight and point masses
    trapeze: Array  # (point, 6): the strains lose half of this times the squared rate of twist
    axes: Array  # (point, 3, 3): the sections' own, as columns
    shear_centre: Array  # (point, 3), from the reference axis


def frames(blade: Blade, radius: Array, inboard: Array | bool = False) -> Pair:
    """The axis' tangents, and the sections' axes as columns: tilted to it, then twisted."""
    places = blade.locate(radius, inboard)
    steps = np.diff(blade.axis(), axis=0)[places.inner]
    tangent = np.where(steps[:, 2:] > 0, steps, Z)
    tangent /= tangent[:, 2:]
    tilt = from_z(tangent / np.linalg.norm(tangent, axis=1, keepdims=True))
    return tangent, tilt @ about(Z, places.interpolate(blade.angle(0.0)))


def sampled(blade: Blade, mesh: Mesh, radii: "LoadRadii") -> tuple[Grid, Sampled, float]:
    """The points, the values there, and what averaging a crowded table may do to a frequency.

    Cells end at the elements' ends and the loads' corners, and none is much wider than those
    between the elements' cuts. The point loads and the largest point masses get cells of no width.
    """
    loads, cuts = radii.points, np.concatenate([*(each.cuts() for each in mesh), [blade.tip]])
    masses = [point.radius for point in sorted(blade.point_masses, key=lambda point: -point.mass)]
    lumps = distinct(np.concatenate([loads, masses[:MOST_LUMPS]]))
    table = distinct(np.concatenate([blade.radius, stiffness_doublings(blade)]))
    crowded, roughness = len(table) > _MOST_CELLS, max(1 - len(blade.radius) / len(table), 0.0)
    even = np.linspace(blade.root, blade.tip, _MOST_CELLS + 1)
    shared = max(len(loads), len(masses)) >= MOST_LUMPS  # the smaller lumps need narrow cells
    own = [even] if crowded else [table, even] if shared else [table]
    edges = distinct(np.concatenate([*own, radii.corners, [each.start for each in mesh], lumps]))
    edges = np.sort(np.concatenate([edges, lumps, _needed(cuts, edges)]))
    fewest = 4 if roughness > 0.25 else 3
    wanted = max(_POINTS, _POINTS_PER_TERM * len(cuts))
    grid = Grid(edges, min(max(math.ceil(wanted / len(edges)), fewest), 5))
    tangent, compliance, inertia, trapeze, axes, centre = _values(blade, grid.points)
    if crowded:
        tangent, compliance, inertia, trapeze = _averages(blade, grid, table)
    inertia = inertia * grid.weights[:, None, None]
    if blade.point_masses:
        at = np.array([point.radius for point in blade.point_masses])
        inertia += grid.lump(at, turned(frames(blade, at)[1], body_inertias(blade)))
    error = 1e-5 + 2e-4 * roughness if crowded else 0.0  # as measured on random tables
    return grid, Sampled(tangent, compliance, inertia, trapeze, axes, centre), error


def _needed(cuts: Array, edges: Array) -> Array:
    """The inner cuts that have no edge near them."""
    inner, gaps = cuts[1:-1], np.diff(cuts)
    after = np.searchsorted(edges, inner).clip(1, len(edges) - 1)
    distance = np.minimum(inner - edges[after - 1], edges[after] - inner)
    return np.asarray(inner[distance > 0.3 * np.minimum(gaps[:-1], gaps[1:])])


def _values(blade: Blade, radius: Array) -> list[Array]:
    at, (tangent, axes) = blade.at(radius), frames(blade, radius)
    stretch = np.linalg.norm(tangent, axis=1)[:, None, None]
    compliance = _compliances(at, blade.length)
    trapeze = _trapeze(at, compliance).reshape(-1, 2, 3) @ axes.swapaxes(1, 2) / stretch
    matrices = (turned(axes, own) * stretch for own in (compliance, inertias(at)))
    centre = np.column_stack([at.column("shear_above"), -at.column("shear_offset"), 0 * radius])
    return [tangent, *matrices, trapeze.reshape(-1, 6), axes, times(axes, centre)]


def _compliances(at: Blade, length: float) -> Array:
    """With a stiffness such as 1e20 taken as rigid, which round-off would otherwise decide."""
    compliance = compliances(at)
    sizes = np.einsum("nii->ni", compliance) / np.repeat([length**2, 1.0], 3)
    largest = sizes.max(axis=1, keepdims=True)
    typical = np.partition(largest[:, 0], len(largest) // 2)[len(largest) // 2]
    flexible = sizes > _NEGLIGIBLE * np.maximum(largest, typical)
    return np.asarray(compliance * flexible[:, :, None] * flexible[:, None, :])


def _trapeze(at: Blade, compliance: Array) -> Array:
    """Twisting winds the fibres into helices, so a tension T adds T k^2 to GJ.

    BeamDyn has the reference axis' stretch for T / EA, which bending changes too.
    """
    by_tension = at.tension_radius[:, None] ** 2 * np.eye(6)[AXIAL]
    return np.asarray(by_tension + at.column("trapeze_stiffness")[:, None] * compliance[:, AXIAL])


def _averages(blade: Blade, grid: Grid, table: Array) -> list[Array]:
    """Each point's values as their means over the length that its weight stands for."""
    before = np.cumsum(gauss(grid.order)[1]) - gauss(grid.order)[1]
    starts = (grid.edges[:-1, None] + grid.widths[:, None] * before).ravel()
    fine = Grid(distinct(np.concatenate([starts, table])), 2)
    first = np.searchsorted(fine.points, starts).clip(max=len(fine.points) - 1)
    lengths = np.add.reduceat(fine.weights, first)
    return [
        (np.add.reduceat(values.T * fine.weights, first, axis=-1) / lengths).T
        for values in _values(blade, fine.points)[:4]
    ]


class Tree:
    """The blade's Gauss points, and then each path's between its two links.

    `grids` and `spans` are by member: 0 is the blade, and the load paths follow it.
    `ends` holds each path's outer link. `beyond` is the exact transpose of `integral`.
    """

    def __init__(self, grids: Sequence[Grid]) -> None:
        self.grids, self.spans = grids, [slice(0, len(grids[0].points))]
        for grid in grids[1:]:
            start = self.spans[-1].stop + (2 if len(self.spans) > 1 else 1)
            self.spans.append(slice(start, start + len(grid.points)))
        self.ends = np.array([span.stop for span in self.spans[1:]], int)
        self.points = self.joined([grid.points for grid in grids], link=grids[0].edges[0])
        self.weights = self.joined([grid.weights for grid in grids], link=1.0)

    def joined(self, members: Sequence[Array], link: Array | float = 0.0) -> Array:
        """Each member's values as one array by point, with `link` at the links."""
        one = np.full((1, *members[0].shape[1:]), link)
        paths = (part for values in members[1:] for part in (one, values, one))
        return np.concatenate([members[0], *paths])

    def integral(self, values: Array) -> Array:
        """The integral from the hub to each point."""
        if not len(self.ends):
            return self.grids[0].integral(values)
        found = np.empty_like(values)
        for member, (grid, span) in enumerate(zip(self.grids, self.spans, strict=True)):
            found[span] = self._inboard(values, member) + grid.integral(values[span])
            if member:
                found[span.start - 1] = values[span.start - 1]
                found[span.stop] = self._along_path(values, member)
        return found

    def beyond(self, amounts: Array) -> Array:
        """The total outboard of each point, of values that already include their weights."""
        if not len(self.ends):
            return self.grids[0].beyond(amounts)
        found = np.empty_like(amounts)
        for member, (grid, span) in enumerate(zip(self.grids, self.spans, strict=True)):
            carried = self._outboard(amounts, member)
            found[span] = carried + grid.beyond(amounts[span])
            if member:
                found[span.stop] = carried
                found[span.start - 1] = carried + amounts[span.start - 1 : span.stop].sum(axis=0)
        return found

    def integral_at(self, values: Array, member: int, radii: Array) -> Array:
        """The integral from the hub to any radii of one member."""
        own = self.grids[member].integral_at(values[self.spans[member]], radii)
        return np.asarray(own + self._inboard(values, member))

    def beyond_at(self, amounts: Array, member: int, radii: Array, inboard: Array) -> Array:
        """The total outboard of any radii of one member. Where `inboard`, one there is in it."""
        own = self.grids[member].beyond_at(amounts[self.spans[member]], radii, inboard)
        return np.asarray(own + self._outboard(amounts, member))

    def _along_path(self, values: Array, member: int) -> Array:
        with_links = slice(self.spans[member].start - 1, self.spans[member].stop + 1)
        return np.tensordot(self.weights[with_links], values[with_links], 1)

    def _inboard(self, values: Array, member: int) -> Array | float:
        """The integral as far as a member's root."""
        if member:
            return np.asarray(values[self.spans[member].start - 1])
        return self._along_path(values, 1) if len(self.ends) else 0.0

    def _outboard(self, amounts: Array, member: int) -> Array | float:
        """The total beyond a member's tip."""
        if not member:
            return 0.0
        blade = amounts[self.spans[0]].sum(axis=0) if member == 1 else 0.0
        return np.asarray(amounts[self.spans[member].stop] + blade)


_RIGID = 1e-13  # a compliance this far below an element's largest is round-off
_NO_LOOP = 1e-7  # and so is a gap at the clevis that opens this much less than the widest
_HINGE_AXES = {"flap": (0.0, 1.0, 0.0), "lag": (-1.0, 0.0, 0.0), "pitch": (0.0, 0.0, 1.0)}


class LoadRadii(NamedTuple):
    """Where the loads need the integration to stop."""

    corners: Array  # of the loads per length, steps included
    steps: Array
    points: Array  # of the point loads

    def on(self, beam: Blade) -> "LoadRadii":
        return LoadRadii._make(each[(each >= beam.root) & (each <= beam.tip)] for each in self)


class ExactBeam:
    """A blade and its load paths on their meshes, for any speed, pitch and load.

    `strains` is (point, 6, column): the degrees of freedom, and then the redundant strains.
    `stiffness` is the diagonal of the former's elastic matrix. `hinges` names the root's degrees
    of freedom, in the order in which they turn. `pitch` is one that the beam will work near.
    """

    def __init__(
        self, blade: Blade, rotor: Rotor, meshes: Sequence[Mesh], radii: LoadRadii, pitch: float
    ) -> None:
        self.blade, self.rotor, self.meshes = blade, rotor, meshes
        each = map(sampled, blade.members, meshes, map(radii.on, blade.members))
        grids, members, errors = zip(*each, strict=True)
        self.grid, self.error = Tree(grids), max(errors)
        self.at = Sampled._make(map(self.grid.joined, zip(*members, strict=True)))
        lengths = np.linalg.norm(self.at.tangent, axis=1)
        self.stretch: Array = np.where(lengths > 0, lengths, 1.0)  # the axis' length per radius
        self.direction: Array = self.at.tangent / self.stretch[:, None]  # none on a link
        # The origin of positions, which the first prebend and sweep put off the pitch axis.
        self.root = blade.members[bool(blade.paths)].axis()[0] * (Z if blade.paths else 1)
        springs = (*rotor.hinge_springs, rotor.pitch_spring) if rotor.root != "free" else ()
        named = zip(_HINGE_AXES, springs, strict=False)
        self.hinges = {name: spring for name, spring in named if spring is not None}
        self.hinge_axes = np.reshape([_HINGE_AXES[name] for name in self.hinges], (-1, 3))
        self._elements = list(self._each_element(members))
        sizes = (strains.shape[2] for _, strains in self._elements)
        ends = list(accumulate(sizes, initial=len(self.hinges)))
        self.strains = np.zeros((len(self.grid.points), 6, ends[-1]))
        for (points, strains), columns in zip(self._elements, pairwise(ends), strict=True):
            self.strains[points, :, slice(*columns)] = strains
        self.loops = self._set_redundants_apart(pitch) if len(blade.paths) > 1 else np.zeros((0, 0))
        elastic = np.ones(ends[-1] - ends[0] - len(self.loops))
        self.stiffness = np.append(list(self.hinges.values()), elastic)

    def _each_element(self, members: Sequence[Sampled]) -> Iterator[tuple[slice, Array]]:
        """Its points, and its strains there."""
        each = zip(self.grid.grids, self.grid.spans, members, self.meshes, strict=True)
        for grid, span, at, mesh in each:
            starts = np.searchsorted(grid.edges, [element.start for element in mesh]) * grid.order
            axis, ends = grid.integral(at.tangent), pairwise([*starts.tolist(), len(grid.points)])
            for element, (first, last) in zip(mesh, ends, strict=True):
                strains = _strains(grid, at, axis, element, slice(first, last))
                yield slice(span.start + first, span.start + last), strains

    def unloaded_tangent(self, pitch: float) -> Array:
        """With the links, in the pitched axes. Pitch turns the sections, but no path's offset."""
        tangent = self.at.tangent.copy() if self.blade.paths else self.at.tangent
        for path, span in zip(self.blade.paths, self.grid.spans[1:], strict=True):
            axis = path.beam.axis() + np.array([path.above, -path.ahead, 0.0]) @ about(Z, pitch)
            tangent[span.start - 1] = axis[0] - self.root
            tangent[span.stop] = self.blade.axis()[0] - axis[-1]
        return tangent

    def _set_redundants_apart(self, pitch: float) -> Array:
        """Gives the combinations of the gaps at the clevis that are closed: (loop, gap).

        A direction in which every path is rigid opens no gap, and needs no closing.
        """
        rotation = self.grid.integral(self.strains[:, 3:])
        slope = self.strains[:, :3] - skew(self.unloaded_tangent(pitch)) @ rotation
        ends = np.concatenate([self.grid.integral(slope), rotation], axis=1)[self.grid.ends]
        scale = np.tile(np.repeat([1 / self.blade.paths[0].beam.length, 1.0], 3), len(ends) - 1)
        first = len(self.hinges) + sum(x.shape[2] for _, x in self._elements[: len(self.meshes[0])])
        gaps = (ends[1:] - ends[0]).reshape(len(scale), -1)[:, first:] * scale[:, None]
        left, sizes, right = np.linalg.svd(gaps)
        count = int((sizes > _NO_LOOP * sizes[0]).sum())
        self.strains[..., first:] = self.strains[..., first:] @ np.roll(right, -count, axis=0).T
        return np.asarray(left[:, :count].T * scale)

    def unresolved(self, loads: Array) -> Array:
        """Twice the strain energy of section loads that the elements cannot represent.

        This is the residual estimate of the error. `loads` is (point, 6, column), in the unloaded
        blade's axes, and the result is (element, column).
        """
        weighted = loads * self.grid.weights[:, None, None]
        energy = (weighted.conj() * (self.at.compliance @ loads)).real.sum(axis=1)
        left = []
        for points, strains in self._elements:
            resolved = np.tensordot(strains, weighted[points], ([0, 1], [0, 1]))
            left.append(energy[points].sum(axis=0) - (np.abs(resolved) ** 2).sum(axis=0))
        return np.abs(left)


def _strains(grid: Grid, at: Sampled, axis: Array, element: Element, points: slice) -> Array:
    """Those of polynomial forces, and of polynomial moments about the element's straight chord."""
    length = element.end - element.start
    x = 2 * (grid.points[points] - element.start) / length - 1
    ends = axis[points][[0, -1]]
    chord = ends[0] + np.outer((x - x[0]) / (x[-1] - x[0]), ends[1] - ends[0])
    unit = np.tile(np.eye(6), (len(x), 1, 1))
    unit[:, 3:, :3] = skew(chord - axis[points])
    unit[:, :, :3] /= length
    terms = legendre(x, element.terms) * np.sqrt(2 * np.arange(element.terms) + 1)
    # Forces strain the blade far less than moments do, so they get fewer terms.
    fewer = max(2 * element.terms // 3, min(element.terms, 4))
    pairs = [(k, n) for k in range(6) for n in range(element.terms if k >= 3 else fewer)]
    load, degree = np.transpose(pairs)
    loads, strains = (
        (each[:, :, load] * terms[:, None, degree]).reshape(6 * len(x), -1)
        for each in (unit * grid.weights[points, None, None], at.compliance[points] @ unit)
    )
    energies, combinations = np.linalg.eigh(loads.T @ strains)
    flexible = energies > _RIGID * energies[-1]
    orthonormal = strains @ (combinations[:, flexible] / np.sqrt(energies[flexible]))
    return np.reshape(orthonormal, (len(x), 6, -1))
