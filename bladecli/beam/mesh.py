"""The hp mesh and its Gauss points. Steps and masses set its elements, and stations do not."""

import math
from collections.abc import Callable, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade
from bladecli.numerics import Array, Grid, distinct


class Span(NamedTuple):
    """Arrays are by Gauss point. A point mass has a cell of no width to itself."""

    grid: Grid
    at: Blade  # the properties at the points
    mass: Array  # what each point carries: weights and point masses are in it
    tension: Array  # per unit of speed squared, without precone

    def lumped(self, values: Array | list[float]) -> Array:
        """A value for each of the blade's point masses, as weighted values at the Gauss points."""
        radii = np.array([point.radius for point in self.at.point_masses])
        return self.grid.lump(radii, np.asarray(values, dtype=float))


def span(blade: Blade, edges: Array, order: int = 4, lumps: Array | None = None) -> Span:
    """Cells end at every station and each of `edges`; each of `lumps` gets a cell of no width."""
    masses = np.array([point.radius for point in blade.point_masses])
    repeated = distinct(masses if lumps is None else np.concatenate([masses, lumps]))
    cuts = distinct(np.concatenate([blade.radius, edges, repeated, stiffness_doublings(blade)]))
    grid = Grid(np.sort(np.concatenate([cuts, repeated])), order)
    at = blade.at(grid.points)
    points = grid.lump(masses, np.array([point.mass for point in blade.point_masses]))
    mass = at.mass * grid.weights + points
    return Span(grid, at, mass, grid.beyond(mass * grid.points))


def stiffness_doublings(blade: Blade) -> Array:
    """Radii between stations at which a stiffness has doubled: its inverse is smooth between."""
    radii = [np.zeros(0)]
    for values in (blade.ei_flap, blade.ei_lag, blade.gj, blade.ea):
        if values is None:
            continue
        ratio = values[1:] / values[:-1]
        pieces = np.ceil(np.abs(np.log2(ratio)) - 1e-9).astype(int)
        for i in np.flatnonzero((pieces > 1) & (np.diff(blade.radius) > 0)):
            fraction = (ratio[i] ** (np.arange(1, pieces[i]) / pieces[i]) - 1) / (ratio[i] - 1)
            radii.append(blade.radius[i] + fraction * (blade.radius[i + 1] - blade.radius[i]))
    return np.minimum(np.concatenate(radii), blade.tip)


_SHORTEST = 1e-7  # of the beam's length
_FIRST_ENDS = 16  # further kinks, masses and loads become ends only if the error calls for it
_KINK = 0.05  # radians
_HIGHEST_AT_FIRST, _HIGHEST = 24, 32  # terms in an element


class Element(NamedTuple):
    start: float
    end: float
    terms: int  # polynomials in each direction

    def cuts(self) -> Array:
        """Cells that integrate its polynomials: close together toward either end."""
        inner = (1 - np.cos(np.pi * np.arange(1, self.terms) / self.terms)) / 2
        return np.concatenate([[self.start], self.start + inner * (self.end - self.start)])


Mesh = tuple[Element, ...]


def first_mesh(beam: Blade, loaded: Array, waves: float) -> Mesh:
    """Elements end where the section loads jump or kink, and have terms for so many half waves."""
    slopes = np.diff(beam.axis(), axis=0)
    inner, slopes = beam.radius[1:][slopes[:, 2] > 0], slopes[slopes[:, 2] > 0]
    kinks = np.linalg.norm(np.diff(slopes / slopes[:, 2:], axis=0), axis=1)
    masses, steps = features(beam)
    ends = [*masses, *loaded.tolist(), *steps, *inner[:-1][kinks > _KINK].tolist()]
    return divided(beam, ends, _FIRST_ENDS, lambda part: 3 + 7 * part**0.5 + 1.8 * waves * part)


def divided(beam: Blade, radii: list[float], most: int, terms: Callable[[float], float]) -> Mesh:
    """Elements that end at the first `most` radii, with `terms` for their part of the length."""
    ends = [beam.root, beam.tip]
    for radius in radii:
        gap = min(abs(radius - end) for end in ends)
        if len(ends) < most + 2 and gap > _SHORTEST * beam.length:
            ends.append(radius)
    elements: list[Element] = []
    for start, end in pairwise(sorted(ends)):
        wanted = terms((end - start) / beam.length)
        pieces = math.ceil(wanted / _HIGHEST_AT_FIRST)
        edges = np.linspace(start, end, pieces + 1).tolist()
        each = round(wanted / pieces) + 3 * (pieces > 1)
        elements += [Element(a, b, each) for a, b in pairwise(edges)]
    return tuple(elements)


def refined_where_failing(
    beams: Sequence[Blade], meshes: Sequence[Mesh], errors: Array
) -> list[Mesh] | None:
    """None if every column passes. `errors` is (element, column), as parts of the tolerance."""
    failing = errors[:, errors.sum(axis=0) > 1]
    if not failing.size:
        return None
    threshold = np.maximum(1 / len(errors), 0.02 * failing.max(axis=0))
    marks = iter((failing > threshold).any(axis=1).tolist())
    each = zip(beams, meshes, strict=True)
    return [_refined(beam, mesh, list(islice(marks, len(mesh)))) for beam, mesh in each]


def _refined(beam: Blade, mesh: Mesh, marked: list[bool]) -> Mesh:
    """Each marked element gets more terms or, if it has many, is cut in two."""
    elements: list[Element] = []
    for element, mark in zip(mesh, marked, strict=True):
        start, end, terms = element
        if not mark:
            elements.append(element)
        elif terms < 20 or end - start < 4 * _SHORTEST * beam.length:
            elements.append(Element(start, end, min(terms + max(terms // 2, 3), _HIGHEST)))
        else:
            cut, each = _cut(beam, start, end), terms * 3 // 4
            elements += [Element(start, cut, each), Element(cut, end, each)]
    return tuple(elements)


def _cut(beam: Blade, start: float, end: float) -> float:
    """A mass or a step in the middle half, or else a station there, or else the middle."""
    middle, reach = (start + end) / 2, (end - start) / 4
    masses, steps = features(beam)
    nearest = float(beam.radius[np.argmin(np.abs(beam.radius - middle))])
    return next(r for r in (*masses, *steps, nearest, middle) if abs(r - middle) < reach)


def features(beam: Blade) -> tuple[list[float], list[float]]:
    """The radii of point masses and of steps or near steps, the largest first."""
    masses = [p.radius for p in sorted(beam.point_masses, key=lambda p: -p.mass)]
    short = np.flatnonzero(np.diff(beam.radius) < 2e-5 * beam.length)
    if not len(short):
        return masses, []
    columns = np.array([beam.column(name) for name in ("mass", "ei_flap", "ei_lag", "gj")])
    inner, outer = columns[:, short], columns[:, short + 1]
    jumps = (np.abs(outer - inner) / np.maximum(inner + outer, 1e-300)).max(axis=0)
    order = np.argsort(-np.round(jumps, 9), kind="stable")
    return masses, beam.radius[short[order[jumps[order] > 0.01]]].tolist()
