"""Drawn stations to sections, and sections to the blade with its centres, shear and matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bladecli.model import matrices
from bladecli.model.blade import Blade, PointMass
from bladecli.model.section import Material, Part, PlyStresses, Section, SectionProperties, Surface
from bladecli.numerics import Array, snap
from .mesh import trapezoids

if TYPE_CHECKING:
    from .mesh.elements import Quadrilaterals, Walls
    from .mesh.layup import Layup
    from .warping.plies import SolvedSection

# A station's work is counted as its slices times its curves squared.
_BATCH = 1_000_000
_MOST_IN_ALL = 1_500_000_000
_FEW_STATIONS, _FEW_PARTS = 16, 8  # one batch, without a closer look


class DrawnStations(NamedTuple):
    radius: Array
    chord: Array
    names: Sequence[str]  # of the parts
    materials: Sequence[Material]
    angles: Sequence[Array]  # by part: (station, ply), in degrees
    draw: Callable[
        [slice, bool], trapezoids.Drawing
    ]  # some stations, finely for areas or else for warping
    walls: Callable[[int, Quadrilaterals], Walls] | None = None  # how one station's plies lie
    layup: Layup | None = None  # at these stations, if they are drawn from one

    @property
    def densities(self) -> Array:
        return np.array([material.density for material in self.materials])

    def moduli(self, rows: slice = slice(None)) -> Array:
        """E along the span, and G or else zero: (2, station, part)."""
        given = [(material.modulus, material.shear_modulus or 0.0) for material in self.materials]
        moduli = np.transpose(given)[:, None].repeat(len(self.radius[rows]), axis=1)
        for part, angles in enumerate(self.angles):
            if angles.any():
                from .warping.laminate import membrane_moduli

                moduli[:, :, part] = membrane_moduli(self.materials[part], angles[rows])
        return moduli


@dataclass(frozen=True, eq=False)
class DrawnInterior:
    """One of those stations. Its warping is solved once, when it is first needed."""

    drawn: DrawnStations
    index: int

    @cached_property
    def solved(self) -> SolvedSection:
        """At a chord of 1. Every material has a shear modulus, and the section is in one piece."""
        from .mesh.elements import level_walls, trapezoid_elements
        from .warping.plies import SolvedSection

        drawn, index = self.drawn, self.index
        elements = trapezoid_elements(
            trapezoids.mesh_of(drawn.draw(slice(index, index + 1), False))
        )
        walls = drawn.walls(index, elements) if drawn.walls else level_walls(elements)
        angles = [plies[index] for plies in drawn.angles]
        return SolvedSection(elements, walls, drawn.materials, angles)

    def ply_stresses(self, section: Section) -> PlyStresses:
        return self.solved.ply_stresses(section)


def layup_of(sections: Sequence[Section]) -> Layup | None:
    """The layup that these were drawn from, if any, with a station for each."""
    interior = sections[0].interior if sections else None
    return interior.drawn.layup if isinstance(interior, DrawnInterior) else None


def whole_blade(blade: Blade, sections: Sequence[Section]) -> Blade:
    """The slender `blade` of these sections, with all else that they hold.

    The reference axis joins their reference points. Shear is rigid if no section has any.
    """
    reference = np.array([section.reference_point for section in sections])
    whole = _with_centres(blade, sections, reference)
    if not any(section.properties.shear_compliance for section in sections):
        return whole
    along, across, cross = _shear_compliances(sections).T
    whole = replace(whole, ga_lag=1 / along, ga_flap=1 / across)
    if sections[0].compliance is None:
        compliance = matrices.compliances(whole)
        compliance[
            :, [matrices.SHEAR_X, matrices.SHEAR_Y], [matrices.SHEAR_Y, matrices.SHEAR_X]
        ] += cross[:, None]
    else:
        transfer = matrices.load_transfer(reference)
        about_origin = np.array([section.compliance for section in sections])
        compliance = transfer.swapaxes(1, 2) @ about_origin @ transfer
        whole = replace(whole, gj=1 / compliance[:, matrices.TORSION, matrices.TORSION])
    mass = matrices.inertias(whole)
    product = np.array([[section.properties.inertia_cross] for section in sections])
    mass[:, [matrices.ABOUT_X, matrices.ABOUT_Y], [matrices.ABOUT_Y, matrices.ABOUT_X]] -= product
    return replace(whole, stiffness_matrix=matrices.inverted(compliance), mass_matrix=mass)


def _with_centres(blade: Blade, sections: Sequence[Section], reference: Array) -> Blade:
    """Where torsion is rigid, the elastic axis joins the tension centres."""
    found = [section.properties for section in sections]
    elastic = np.array([p.shear_centre or p.tension_centre for p in found])
    chord = np.array([[section.chord] for section in sections])
    shear = snap(elastic - reference, chord, 1e-6)
    tension = snap(np.array([p.tension_centre for p in found]) - elastic, chord, 1e-6)
    mass = snap(np.array([p.mass_centre for p in found]) - elastic, chord, 1e-6)
    return replace(
        blade,
        shear_offset=0.0 - shear[:, 0],
        shear_above=shear[:, 1],
        tension_offset=0.0 - tension[:, 0],
        tension_above=tension[:, 1],
        cg_above=mass[:, 1],
    )


def _shear_compliances(sections: Sequence[Section]) -> Array:
    """A section in pieces has none of its own, and takes the nearest one's, scaled by its area."""
    found = [section.properties for section in sections]
    known = np.flatnonzero([p.shear_compliance is not None for p in found])
    between = np.interp(np.arange(len(found)), known, np.arange(len(known)))
    nearest = known[np.round(between).astype(int)]
    area = np.array([[p.area] for p in found])
    return np.asarray([found[i].shear_compliance for i in nearest] * (area[nearest] / area))


def integrals_of(drawn: DrawnStations) -> Array:
    """The integrals of `part_integrals` alone, on the coarse mesh: a quick look at a blade."""
    found = []
    for rows in _batches(drawn):
        cells = trapezoids.mesh_of(drawn.draw(rows, False)).cells()
        found.append(trapezoids.part_integrals(cells, drawn.chord[rows], len(drawn.names)))
        _check_filled(found[-1], drawn.radius[rows])
    return np.concatenate(found, axis=1)


def beam_matrices(drawn: DrawnStations, pitch_axis: Sequence[float | None]) -> Array:
    """The stiffness and mass matrices about the reference axis, on the coarse mesh.

    They are (station, 2, 6, 6). A strain that is rigid is made as stiff as the stretch.
    """
    moduli, shear_moduli = drawn.moduli()
    found = trapezoids.properties_of(integrals_of(drawn), moduli, drawn.densities)
    if shear_moduli.all():
        found = [p for rows in _batches(drawn) for p in _with_torsion(found[rows], drawn, rows)]
    blank = Surface(np.zeros((0, 2)), np.zeros(0))
    stations = zip(drawn.radius.tolist(), drawn.chord.tolist(), found, pitch_axis, strict=True)
    sections = [Section(r, c, (), blank, blank, p, pitch_axis=x) for r, c, p, x in stations]
    blade = whole_blade(blade_of(sections, np.zeros(len(sections)), ()), sections)
    return np.stack([matrices.finite_stiffnesses(blade), matrices.inertias(blade)], axis=1)


def sections_of(drawn: DrawnStations, surfaces: Sequence[tuple[Surface, Surface]]) -> list[Section]:
    """Every station's section. It has torsion and shear if every material has a shear modulus.

    Angled plies count here as sheets of their own E and G, for `refined` to correct.
    """
    solved = [station for rows in _batches(drawn) for station in _solved(drawn, rows)]
    radius, chord = drawn.radius.tolist(), drawn.chord.tolist()
    return [
        Section(
            radius[i], chord[i], parts, *surfaces[i], properties, interior=DrawnInterior(drawn, i)
        )
        for i, (parts, properties) in enumerate(solved)
    ]


def torsion_ratio(section: Section) -> float:
    """GJ over the lesser G I: a few for a closed cell or a solid, and far less for an open wall."""
    found, materials = section.properties, [part.material for part in section.parts]
    if found.gj is None:
        return np.inf
    ratio = min((material.shear_modulus or 0) / material.modulus for material in materials)
    return found.gj / (ratio * min(found.ei_flap, found.ei_lag))


def _batches(drawn: DrawnStations) -> list[slice]:
    """As many stations at a time as keep the memory small."""
    stations = len(drawn.radius)
    if stations <= _FEW_STATIONS and len(drawn.names) <= _FEW_PARTS:
        return [slice(None)]
    curves = drawn.draw(slice(None, None, stations // 8 + 1), False).curves
    work = len(curves) ** 2 * sum(curve.x.shape[1] for curve in curves)
    if work > trapezoids.MOST_WORK or stations * work > _MOST_IN_ALL:
        raise trapezoids.SectionError(trapezoids.TOO_INTRICATE)
    size = max(1, _BATCH // work)
    return [slice(start, start + size) for start in range(0, stations, size)]


def _solved(
    drawn: DrawnStations, rows: slice
) -> Iterator[tuple[tuple[Part, ...], SectionProperties]]:
    chord, names = drawn.chord[rows], drawn.names
    cells = trapezoids.mesh_of(drawn.draw(rows, True)).cells()
    integrals = trapezoids.part_integrals(cells, chord, len(names))
    _check_filled(integrals, drawn.radius[rows])
    moduli, shear_moduli = drawn.moduli(rows)
    properties = trapezoids.properties_of(integrals, moduli, drawn.densities)
    if shear_moduli.all():
        properties = _with_torsion(properties, drawn, rows)
    angles = zip(*(map(tuple, part[rows].tolist()) for part in drawn.angles), strict=True)
    polygons = trapezoids.polygons_of(cells, chord, len(names))
    for shapes, plies, found in zip(polygons, angles, properties, strict=True):
        yield tuple(map(Part, names, drawn.materials, map(tuple, shapes), plies)), found


def _with_torsion(
    properties: Sequence[SectionProperties], drawn: DrawnStations, rows: slice
) -> list[SectionProperties]:
    from .warping.torsion import torsion_of

    mesh = trapezoids.mesh_of(drawn.draw(rows, False))
    found, joined = torsion_of(mesh, drawn.chord[rows], *drawn.moduli(rows))
    columns = (found.gj, found.shear_centre, found.shear_compliance, joined)
    return [
        known._replace(
            gj=gj,
            shear_centre=(x, y),
            shear_compliance=(along, across, cross) if whole else None,
            joined=whole,
        )
        for known, gj, (x, y), ((along, cross), (_, across)), whole in zip(
            properties, *(column.tolist() for column in columns), strict=True
        )
    ]


def _check_filled(integrals: Array, radius: Array) -> None:
    empty = radius[integrals[0].sum(axis=-1) <= 0]
    if len(empty):
        raise trapezoids.SectionError(
            f"there is no material at radius {empty[0]:g}. Give that station some."
        )


def blade_of(sections: Sequence[Section], twist: Array, masses: tuple[PointMass, ...]) -> Blade:
    """The beam along the shear centres, or along the tension centres where GJ is not known."""
    found = [section.properties for section in sections]
    columns: dict[str, Any] = {
        "mass": np.array([p.mass for p in found]),
        "ei_flap": np.array([p.ei_flap for p in found]),
        "ei_lag": np.array([p.ei_lag for p in found]),
        "ei_cross": np.array([p.ei_cross for p in found]),
        "ea": np.array([p.ea for p in found]),
        "inertia_chord": np.array([p.inertia_chord for p in found]),
        "inertia_normal": np.array([p.inertia_normal for p in found]),
    }
    flap, lag, axial = np.array([p.couplings for p in found]).T
    columns |= {"coupling_flap": flap, "coupling_lag": lag, "coupling_axial": axial}
    axis = np.array([p.shear_centre or p.tension_centre for p in found])
    if found[0].gj is not None:
        apart = axis - np.array([p.tension_centre for p in found])
        spread = (columns["ei_flap"] + columns["ei_lag"]) / columns["ea"]
        columns["gj"] = np.array([p.gj for p in found])
        columns["tension_radius"] = np.sqrt(spread + (apart**2).sum(axis=1))
    chord = np.array([section.chord for section in sections])
    ahead = axis[:, 0] - np.array([p.mass_centre[0] for p in found])
    return Blade(
        np.array([section.radius for section in sections]),
        twist=twist,
        chord=chord,
        cg_offset=np.where(np.abs(ahead) < 1e-6 * chord, 0.0, ahead),
        point_masses=masses,
        **columns,
    )
