"""Stress along the span from tension and coupled bending: Perkins and Cromack, equation 3."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.moments.solver.result import Peak, Peaks, Response, Stresses
from bladecli.model.blade import Blade
from bladecli.model.section import Material, Section, Surface
from bladecli.numerics.arrays import Array, snap


class Outline(NamedTuple):
    """One part along the span. Stress is linear across a section, so it peaks at a vertex."""

    name: str
    material: Material
    points: Array  # (section, vertex, 2), a section with fewer repeating its last
    present: Array  # (section,)


class Fibres(NamedTuple):
    """Where stress is found, by section."""

    centre: Array  # (section, 2): bending is about it
    outlines: tuple[Outline, ...]
    upper: tuple[Surface, ...]
    lower: tuple[Surface, ...]


class Strains(NamedTuple):
    """The strain at places along the span, each `share` of the way from section `inner` on."""

    radius: Array
    inner: Array
    share: Array
    plane: Array  # (place, 3): the strain at the centre, and its rates along x and y
    sections: Array  # each section's own place


def fibres(sections: Sequence[Section]) -> Fibres:
    centre = np.array([section.properties.tension_centre for section in sections])
    outlines = tuple(_outline(sections, i, centre) for i in range(len(sections[0].parts)))
    upper, lower = zip(*((section.upper, section.lower) for section in sections), strict=True)
    return Fibres(centre, outlines, upper, lower)


def _outline(sections: Sequence[Section], index: int, centre: Array) -> Outline:
    """Where the part has run out, it keeps the place it had in the nearest section, to scale."""
    parts = [section.parts[index] for section in sections]
    vertices = [np.concatenate(part.polygons or [np.zeros((1, 2))]) for part in parts]
    each = np.arange(max(map(len, vertices)))
    points = np.array([some.take(each, axis=0, mode="clip") for some in vertices])
    present = np.array([bool(part.polygons) for part in parts])
    sources = np.flatnonzero(present)
    for i in np.flatnonzero(~present).tolist() if len(sources) else ():
        j = int(sources[np.abs(sources - i).argmin()])
        points[i] = centre[i] + (points[j] - centre[j]) * sections[i].chord / sections[j].chord
    return Outline(parts[0].name, parts[0].material, points, present)


def section_edges(blade: Blade, edges: Array) -> Array:
    """The edge at each of the blade's radii: inboard of a point load, but for a step's far side."""
    inboard = np.searchsorted(edges, blade.radius)
    outboard = np.searchsorted(edges, blade.radius, "right") - 1
    return np.where(np.diff(blade.radius, prepend=-np.inf) == 0, outboard, inboard)


def strains(blade: Blade, sections: Sequence[Section], nose_up: float, span: Response) -> Strains:
    """At every section, and at the edges between, where the properties are linear."""
    count = len(sections)
    before = np.searchsorted(blade.radius, span.radius, "right") - 1
    between = np.flatnonzero(blade.radius[before] < span.radius)
    shares = (span.radius - blade.radius[before])[between] / np.diff(blade.radius)[before[between]]
    edges = np.concatenate([section_edges(blade, span.radius), between])
    order = np.argsort(edges, kind="stable")
    inner = np.concatenate([np.arange(count), before[between]])[order]
    share = np.concatenate([np.zeros(count), shares])[order]
    at = span.at(edges[order])
    properties = (section.properties for section in sections)
    stiffness = [(p.ea, p.ei_flap, p.ei_lag, p.ei_cross) for p in properties]
    table = np.column_stack([stiffness, blade.angle(nose_up)])
    linear = table[inner] + (table[_next(inner, count)] - table[inner]) * share[:, None]
    return Strains(at.radius, inner, share, _plane(at, *linear.T), np.argsort(order)[:count])


def _plane(at: Response, ea: Array, flap: Array, lag: Array, cross: Array, angle: Array) -> Array:
    """Equation 3 in the chord's axes, where a positive moment compresses the side it bends to."""
    c, s = np.cos(angle), np.sin(angle)
    toward_y = at.moment[:, 0] * c + at.moment[:, 1] * s
    toward_x = at.moment[:, 1] * c - at.moment[:, 0] * s
    determinant = flap * lag - cross**2
    along_x = (toward_y * cross - toward_x * flap) / determinant
    along_y = (toward_x * cross - toward_y * lag) / determinant
    return np.column_stack([at.tension / ea, along_x, along_y])


def _next(inner: Array, count: int) -> Array:
    return np.asarray(np.minimum(inner + 1, count - 1))


def stresses(of: Fibres, strain: Strains, rows: Array, case: int) -> Stresses:
    """The stress table of the sections in `rows`, and each part's peaks anywhere on the span."""
    curves, parts = zip(*(_part(one, of.centre, strain, case) for one in of.outlines), strict=True)
    highest, lowest = np.swapaxes(curves, 0, 1)
    columns = strain.sections[rows]

    def table(surfaces: Sequence[Surface]) -> tuple[Array, ...]:
        return tuple(
            surfaces[i].modulus * snap(plane[0] + (surfaces[i].points - of.centre[i]) @ plane[1:])
            for i, plane in zip(rows.tolist(), strain.plane[columns], strict=True)
        )

    upper, lower = table(of.upper), table(of.lower)
    return Stresses(upper, lower, strain.radius, highest, lowest, columns, parts)


def _part(outline: Outline, centre: Array, strain: Strains, case: int) -> tuple[Array, Peaks]:
    """A part's greatest tension and compression: at each place, as two rows, and of all.

    Between two sections, its outermost fibre moves in a line from the one's to the other's.
    """
    ends = np.array([strain.inner, _next(strain.inner, len(centre))])
    weights = np.array([1 - strain.share, strain.share])
    present = (weights * outline.present[ends]).sum(axis=0) > 1e-9
    rates = strain.plane[:, 1:]
    bending = (outline.points[ends] @ rates[..., None])[..., 0]  # (end, place, vertex)
    extremes = np.array([bending.max(axis=2), bending.min(axis=2)]) - (centre[ends] * rates).sum(2)
    outermost = snap(strain.plane[:, 0] + (weights * extremes).sum(axis=1)) * present
    curves = outline.material.modulus * outermost.clip([[0], [-np.inf]], [[np.inf], [0]])

    def peak(curve: Array, sign: int) -> Peak | None:
        place = first_greatest(sign * curve)
        vertices = [first_greatest(sign * values) for values in bending[:, place]]
        x, y = (weights[:, place] @ outline.points[ends[:, place], vertices]).tolist()
        stress, radius = float(curve[place]), float(strain.radius[place])
        return Peak(stress, outline.name, radius, x, y, case) if stress else None

    return curves, Peaks(outline.name, outline.material, peak(curves[0], 1), peak(curves[1], -1))


def first_greatest(values: Array) -> int:
    """The index of the greatest value; the first, of those that differ only by round-off."""
    return int((values >= values.max() - 1e-9 * np.abs(values).max()).argmax())
