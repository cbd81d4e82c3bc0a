"""Drawn stations to sections, and sections to the blade with its centres, shear and matrices."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from bladecli.model import matrices
from bladecli.model.blade import Blade, PointMass
from bladecli.model.section import (
    Material,
    Part,
    PlyStresses,
    Section,
    SectionProperties,
    Surface,
    by_station,
)
from bladecli.numerics import Array, snap
from bladecli.progress import counted, reading
from .mesh import trapezoids
from .mesh.elements import Quadrilaterals, Walls, level_walls, trapezoid_elements
from .mesh.layup import Layup, elements_of, walls_of
from .mesh.trapezoids import Drawing, JoinedCells
from .mesh.wall import wall_meshes
from .warping.giavotto import STRAIGHT, Turn
from .warping.laminate import Laminate, membrane_moduli
from .warping.plies import SolvedSection
from .warping.torsion import split_where_deep, torsion_of

# A station's work is counted as its slices times its curves squared.
_BATCH = 1_000_000
_MOST_IN_ALL = 1_500_000_000
_FEW_STATIONS, _FEW_PARTS = 16, 8  # one batch, without a closer look


Properties: TypeAlias = list[SectionProperties]  # by station
_Built = TypeVar("_Built")
_SHEARS, _TURNS = [matrices.SHEAR_X, matrices.SHEAR_Y], [matrices.ABOUT_X, matrices.ABOUT_Y]


class DrawnStations(NamedTuple):
    radius: Array
    chord: Array
    names: Sequence[str]  # of the parts
    materials: Sequence[Material]
    angles: Sequence[Array]  # by part: (station, ply), in degrees
    draw: Callable[[slice, bool], Drawing | JoinedCells]  # some stations; true for the fine mesh
    layup: Layup | None = None  # at these stations, if they are drawn from one

    def moduli(self, rows: slice) -> Array:
        """E along the span, and G or else zero: (2, station, part)."""
        given = [(material.modulus, material.shear_modulus or 0.0) for material in self.materials]
        moduli = np.transpose(given)[:, None].repeat(len(self.radius[rows]), axis=1)
        for part, angles in enumerate(self.angles):
            if angles.any():
                moduli[:, :, part] = membrane_moduli(self.materials[part], angles[rows])
        return moduli


@dataclass(frozen=True, eq=False)
class MeshedInterior:
    """A section's mesh and materials. Its warping is solved once, when it is first needed."""

    mesh: Callable[[], tuple[Quadrilaterals, Walls, list[Laminate]]]  # at a chord of 1
    layup: Layup | None = None  # of the whole blade
    turn: Turn = STRAIGHT

    @cached_property
    def solved(self) -> SolvedSection:
        """Every material has a shear modulus, and the section is in one piece."""
        return SolvedSection(*self.mesh(), self.turn)

    def ply_stresses(self, section: Section) -> PlyStresses:
        return self.solved.ply_stresses(section)


def interior_of(section: Section) -> MeshedInterior:
    assert isinstance(section.interior, MeshedInterior)
    return section.interior


def _meshed(drawn: DrawnStations, index: int) -> tuple[Quadrilaterals, Walls, list[Laminate]]:
    laminates = list(map(Laminate, drawn.materials, (plies[index] for plies in drawn.angles)))
    if drawn.layup is None:
        drawing = drawn.draw(slice(index, index + 1), False)
        assert isinstance(drawing, Drawing)
        elements = trapezoid_elements(trapezoids.mesh_of(drawing))
        return elements, level_walls(elements), laminates
    layup = drawn.layup.at(np.array([float(index)]))
    laminates = [laminates[part] for part in layup.wholes()]
    if layup.along_wall:
        return *next(wall_meshes(layup)).elements(layup), laminates
    elements = elements_of(layup)
    return elements, walls_of(layup, elements), laminates


def is_turned(sections: Sequence[Section]) -> bool:
    """Whether they are solved as those of a twisted or curved bar."""
    return any(interior_of(section).turn.rate.any() for section in sections)


def is_coupled(sections: Sequence[Section]) -> bool:
    """Whether angled plies or turning keep plane sections from giving the spanwise stress."""
    return any(section.angled for section in sections) or is_turned(sections)


def layup_of(sections: Sequence[Section]) -> Layup | None:
    """The layup that these were drawn from, if any, with a station for each."""
    return interior_of(sections[0]).layup if sections else None


def whole_blade(blade: Blade, sections: Sequence[Section]) -> Blade:
    """The slender `blade` of these sections, with all else that they hold.

    The reference axis joins their reference points. Shear is rigid if no section has any.
    """
    of = partial(by_station, sections)
    ends = np.array([of("reference_point"), of("tension_centre"), of("mass_centre")])
    offsets = snap(ends - of("elastic_centre"), of("chord")[:, None], 1e-6)
    shear, tension, mass = offsets.swapaxes(1, 2)
    whole = replace(blade, shear_offset=shear[0], shear_above=0.0 - shear[1], cg_above=mass[1])
    whole = replace(whole, tension_offset=0.0 - tension[0], tension_above=tension[1])
    if not any(section.properties.shear_compliance for section in sections):
        return whole
    along, across, cross = _shear_compliances(sections).T
    whole = replace(whole, ga_lag=1 / along, ga_flap=1 / across)
    if sections[0].compliance is None:
        compliance = matrices.compliances(whole)
        compliance[:, _SHEARS, _SHEARS[::-1]] += cross[:, None]
    else:
        transfer = matrices.load_transfer(of("reference_point"))
        compliance = transfer.swapaxes(1, 2) @ of("compliance") @ transfer
    mass = matrices.inertias(whole)
    mass[:, _TURNS, _TURNS[::-1]] -= of("inertia_cross")[:, None]
    return replace(whole, stiffness_matrix=matrices.inverted(compliance), mass_matrix=mass)


def _shear_compliances(sections: Sequence[Section]) -> Array:
    """A section in pieces has none of its own, and takes the nearest one's, scaled by its area."""
    found = [section.properties for section in sections]
    known = np.flatnonzero([p.shear_compliance is not None for p in found])
    between = np.interp(np.arange(len(found)), known, np.arange(len(known)))
    nearest = known[np.round(between).astype(int)]
    area = np.array([[p.area] for p in found])
    return np.asarray([found[i].shear_compliance for i in nearest] * (area[nearest] / area))


def _integrated(of: DrawnStations, rows: slice, fine: bool) -> tuple[trapezoids.Cells, Properties]:
    mesh = of.draw(rows, fine)
    cells = (trapezoids.mesh_of(mesh).joined() if isinstance(mesh, Drawing) else mesh).cells
    integrals = trapezoids.part_integrals(cells, of.chord[rows], len(of.names))
    for radius in of.radius[rows][integrals[0].sum(axis=-1) <= 0]:
        raise trapezoids.SectionError(f"there is no material at radius {radius:g}. Give it some.")
    densities = np.array([material.density for material in of.materials])
    return cells, trapezoids.properties_of(integrals, of.moduli(rows)[0], densities)


def coarse_properties(drawn: DrawnStations) -> Properties:
    """Without torsion and shear, on the coarse mesh: a quick look at a blade."""
    return [found for rows in _batches(drawn) for found in _integrated(drawn, rows, False)[1]]


def beam_matrices(drawn: DrawnStations, pitch_axis: Sequence[float | None]) -> Array:
    """The stiffness and mass matrices about the reference axis, on the coarse mesh.

    They are (station, 2, 6, 6). A strain that is rigid is made as stiff as the stretch.
    """
    found = coarse_properties(drawn)
    found = [p for rows in _batches(drawn) for p in _with_torsion(found[rows], drawn, rows)]
    blank = Surface(np.zeros((0, 2)), np.zeros(0))
    stations = zip(drawn.radius.tolist(), drawn.chord.tolist(), found, pitch_axis, strict=True)
    sections = [Section(r, c, (), blank, blank, p, pitch_axis=x) for r, c, p, x in stations]
    blade = blade_of(sections, np.zeros(len(sections)), ())
    return np.stack([matrices.finite_stiffnesses(blade), matrices.inertias(blade)], axis=1)


def sections_of(drawn: DrawnStations, surfaces: Sequence[tuple[Surface, Surface]]) -> list[Section]:
    """Every station's section. It has torsion and shear if every material has a shear modulus.

    Angled plies count here as sheets of their own E and G, for `refined` to correct.
    """
    sections: list[Section] = []
    for rows in counted(batches := _batches(drawn), len(batches), reading(1, 3)):
        cells, properties = _integrated(drawn, rows, fine=True)
        polygons = trapezoids.polygons_of(cells, drawn.chord[rows], len(drawn.names))
        for shapes, found in zip(polygons, _with_torsion(properties, drawn, rows), strict=True):
            i = len(sections)
            plies = (tuple(angles[i].tolist()) for angles in drawn.angles)
            parts = tuple(map(Part, drawn.names, drawn.materials, map(tuple, shapes), plies))
            section = Section(drawn.radius.item(i), drawn.chord.item(i), parts, *surfaces[i], found)
            interior = MeshedInterior(partial(_meshed, drawn, i), drawn.layup)
            sections.append(section._replace(interior=interior))
    return sections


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
    sample = drawn.draw(slice(None, None, stations // 8 + 1), False)
    if isinstance(sample, Drawing):
        work = len(sample.curves) ** 2 * sum(curve.x.shape[1] for curve in sample.curves)
    else:
        work = sample.shape[2] ** 2 * sample.shape[1]
    if work > trapezoids.MOST_WORK or stations * work > _MOST_IN_ALL:
        raise trapezoids.SectionError(trapezoids.TOO_INTRICATE)
    size = max(1, _BATCH // work)
    return [slice(start, start + size) for start in range(0, stations, size)]


def _with_torsion(properties: Properties, drawn: DrawnStations, rows: slice) -> Properties:
    """If every material has a shear modulus."""
    if not (moduli := drawn.moduli(rows)).all():
        return properties
    if isinstance(mesh := drawn.draw(rows, False), Drawing):
        mesh = split_where_deep(trapezoids.mesh_of(mesh)).joined()
    solved = with_columns(properties, **torsion_of(mesh, drawn.chord[rows], *moduli))
    return [each if each.joined else each._replace(shear_compliance=None) for each in solved]


def with_columns(properties: Sequence[SectionProperties], **columns: Array) -> Properties:
    """With these fields, each an array by station, in place of their own."""
    rows = trapezoids.rows_of(**columns)
    return [p._replace(**row) for p, row in zip(properties, rows, strict=True)]


def blade_of(sections: Sequence[Section], twist: Array, masses: tuple[PointMass, ...]) -> Blade:
    """The beam of these sections, with all that they hold."""
    of = partial(by_station, sections)
    names = ("radius", "chord", "mass", "ei_flap", "ei_lag", "ei_cross", "ea", "inertia_chord")
    columns: dict[str, Any] = {name: of(name) for name in (*names, "inertia_normal")}
    flap, lag, axial = of("couplings").T
    columns |= {"coupling_flap": flap, "coupling_lag": lag, "coupling_axial": axial}
    if sections[0].properties.gj is not None:
        apart = np.square(of("elastic_centre") - of("tension_centre")).sum(axis=1)
        spread = (of("ei_flap") + of("ei_lag")) / of("ea")
        columns |= {"gj": of("gj"), "tension_radius": np.sqrt(spread + apart)}
    ahead = snap((of("elastic_centre") - of("mass_centre"))[:, 0], of("chord"), 1e-6)
    blade = Blade(twist=twist, cg_offset=ahead, point_masses=masses, **columns)
    return whole_blade(blade, sections)


def reused(build: Callable[..., _Built]) -> Callable[..., _Built]:
    """`build`, with its last few results kept for variants of a deck that draw the same blade."""
    kept = lru_cache(maxsize=2)(lambda geometry: build(*pickle.loads(geometry)))
    return lambda *geometry: kept(pickle.dumps(geometry))


def untwisting(blade: Blade, sections: Sequence[Section], pretwist: Array) -> Blade:
    """With the first effect of a slight pretwist k, in radians per length.

    A tension T carries the torque T k (r^2 - J/A), where r is the `tension_radius`. For a round
    section that is zero.
    """
    if blade.stiffness_matrix is None or blade.gj is None or not pretwist.any():
        return blade
    shear = [sum((p.material.shear_modulus or 0) * p.area for p in s.parts) for s in sections]
    loads = np.tile(np.eye(6), (len(sections), 1, 1))
    carried = pretwist * (blade.tension_radius**2 - blade.gj / shear)
    loads[:, matrices.TORSION, matrices.AXIAL] = carried
    stiffness = loads @ blade.stiffness_matrix @ loads.swapaxes(1, 2)
    return replace(blade, stiffness_matrix=stiffness, coupling_axial=blade.coupling_axial + carried)
