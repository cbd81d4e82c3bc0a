"""The stress table and each part's peak stresses along the span, by `section.stress`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.methods.moments.solver.result import Peak, Peaks, Response, Stresses
from bladecli.model.blade import Blade
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL
from bladecli.model.section import Material, Section, Surface
from bladecli.numerics.arrays import Array, snap
from bladecli.section.helical import elastic_loads, fibre_points, helix_of, torsion_table
from bladecli.section.stress import (
    SectionLoads,
    in_section_axes,
    stiffnesses,
    strain_at,
    strain_plane,
)


class Outline(NamedTuple):
    """One part along the span. Without helical fibres stress is linear, and peaks at a vertex."""

    name: str
    material: Material
    points: Array  # (section, vertex, 2), a section with fewer repeating its last
    present: Array  # (section,)
    helical: Array | None = None  # (section, vertex): strain per unit rate of twist


class Fibres(NamedTuple):
    """Where stress is found, by section."""

    centre: Array  # (section, 2): bending is about it
    outlines: tuple[Outline, ...]
    upper: tuple[Surface, ...]
    lower: tuple[Surface, ...]
    sections: Sequence[Section] = ()  # for helical fibres


class Places(NamedTuple):
    """Where stress is sought: at every section, and at the edges between. By place."""

    radius: Array
    edge: Array  # its index among the edges
    inner: Array  # the section inboard of it
    outer: Array
    fraction: Array  # of the way from the one to the other
    sections: Array  # by section: its own place

    def interpolate(self, table: Array) -> Array:
        """From (section, column) to (place, column)."""
        change = table[self.outer] - table[self.inner]
        return np.asarray(table[self.inner] + change * self.fraction[:, None])


class Strains(NamedTuple):
    places: Places
    plane: Array  # (place, 3): the strain at the tension centre, and its gradient along x and y
    twist_rate: Array | None = None  # (place,), for helical fibres


def fibres(sections: Sequence[Section], helical: bool = False) -> Fibres:
    centre = np.array([section.properties.tension_centre for section in sections])
    outlines = tuple(_outline(sections, i, centre) for i in range(len(sections[0].parts)))
    if helical:
        points = np.array([fibre_points(section) for section in sections])
        strain = np.array([_helical(*each) for each in zip(sections, points, strict=True)])
        outlines = (outlines[0]._replace(points=points, helical=strain),)
    upper, lower = zip(*((section.upper, section.lower) for section in sections), strict=True)
    return Fibres(centre, outlines, upper, lower, sections)


def _helical(section: Section, points: Array) -> Array:
    helix = helix_of(section)
    return helix.strain(section, points) if helix else np.zeros(len(points))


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


def places_along(blade: Blade, edges: Array) -> Places:
    """The blade's sections, and those of these ascending radii that lie between them."""
    count = len(blade.radius)
    before = np.searchsorted(blade.radius, edges, "right") - 1
    between = np.flatnonzero(blade.radius[before] < edges)
    fractions = (edges - blade.radius[before])[between] / np.diff(blade.radius)[before[between]]
    edge = np.concatenate([section_edges(blade, edges), between])
    order = np.argsort(edge, kind="stable")
    inner = np.concatenate([np.arange(count), before[between]])[order]
    return Places(
        radius=edges[edge[order]],
        edge=edge[order],
        inner=inner,
        outer=np.minimum(inner + 1, count - 1),
        fraction=np.concatenate([np.zeros(count), fractions])[order],
        sections=np.argsort(order)[:count],
    )


def loads_at(blade: Blade, nose_up: float, span: Response, places: Places) -> SectionLoads:
    """The tension and the moments about the tension centre at each place, in the section's axes."""
    at = span.at(places.edge)
    if at.section_loads is not None:
        above = blade.column("shear_above") + blade.column("tension_above")
        ahead = blade.column("shear_offset") + blade.column("tension_offset")
        above, ahead = places.interpolate(np.column_stack([above, ahead])).T
        tension, about_x, about_y = at.section_loads[:, [AXIAL, ABOUT_X, ABOUT_Y]].T
        return SectionLoads(tension, about_y + above * tension, -about_x - ahead * tension)
    angle = places.interpolate(blade.angle(nose_up)[:, None])[:, 0]
    return in_section_axes(at.tension, at.moment[:, 0], at.moment[:, 1], angle)


def strains(sections: Sequence[Section], places: Places, loads: SectionLoads) -> Strains:
    """From the loads at each place. Stiffnesses are linear between sections."""
    stiffness = places.interpolate(np.array([stiffnesses(section) for section in sections]))
    return Strains(places, strain_plane(stiffness, loads))


def twist_rates(whole: Blade, span: Response, places: Places) -> Array:
    """Of the exact beam, in radians nose-up per length."""
    assert span.section_loads is not None
    torsion = places.interpolate(torsion_table(whole))
    loads = elastic_loads(span.section_loads[places.edge], torsion)
    return np.asarray((torsion[:, :6] * loads).sum(axis=1))


def stresses(of: Fibres, strain: Strains, rows: Array, case: int) -> Stresses:
    """The stress table of the sections in `rows`, and each part's peaks anywhere on the span."""
    curves, parts = zip(*(_part(one, of.centre, strain, case) for one in of.outlines), strict=True)
    highest, lowest = np.swapaxes(curves, 0, 1)
    columns = strain.places.sections[rows]

    def along(surface: Surface, row: int, place: int) -> Array:
        found = strain_at(surface.points, of.centre[row], strain.plane[place])
        if strain.twist_rate is not None:
            found += strain.twist_rate[place] * _helical(of.sections[row], surface.points)
        return np.asarray(surface.modulus * snap(found))

    def table(surfaces: Sequence[Surface]) -> tuple[Array, ...]:
        return tuple(along(surfaces[i], i, j) for i, j in zip(rows.tolist(), columns, strict=True))

    upper, lower = table(of.upper), table(of.lower)
    return Stresses(upper, lower, strain.places.radius, highest, lowest, columns, parts)


def _part(outline: Outline, centre: Array, strain: Strains, case: int) -> tuple[Array, Peaks]:
    """A part's greatest tension and compression: at each place, as two rows, and of all.

    Between two sections, its outermost fibre moves in a line from the one's to the other's.
    """
    ends = np.array([strain.places.inner, strain.places.outer])
    weights = np.array([1 - strain.places.fraction, strain.places.fraction])
    present = (weights * outline.present[ends]).sum(axis=0) > 1e-9
    rates = strain.plane[:, 1:]
    coordinates = np.ascontiguousarray(outline.points.swapaxes(1, 2))  # twice as fast this way
    bending = (rates[:, None] @ coordinates[ends])[:, :, 0]  # (end, place, vertex)
    if outline.helical is not None and strain.twist_rate is not None:
        bending += outline.helical[ends] * strain.twist_rate[:, None]
    extremes = np.array([bending.max(axis=2), bending.min(axis=2)]) - (centre[ends] * rates).sum(2)
    outermost = snap(strain.plane[:, 0] + (weights * extremes).sum(axis=1)) * present
    curves = outline.material.modulus * outermost.clip([[0], [-np.inf]], [[np.inf], [0]])

    def peak(curve: Array, sign: int) -> Peak | None:
        place = first_greatest(sign * curve)
        vertices = [first_greatest(sign * values) for values in bending[:, place]]
        x, y = (weights[:, place] @ outline.points[ends[:, place], vertices]).tolist()
        stress, radius = float(curve[place]), float(strain.places.radius[place])
        return Peak(stress, outline.name, radius, x, y, case) if stress else None

    return curves, Peaks(outline.name, outline.material, peak(curves[0], 1), peak(curves[1], -1))


def first_greatest(values: Array, noise: float = 1e-9) -> int:
    """The index of the greatest value; the first, of those that differ only by round-off."""
    return int((values >= values.max() - noise * np.abs(values).max()).argmax())
