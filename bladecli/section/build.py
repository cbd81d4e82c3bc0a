"""Drawn stations to sections, and sections to the beam: the path that both descriptions share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bladecli.model.blade import Blade, PointMass
from bladecli.model.matrices import finite_stiffnesses, inertias
from bladecli.model.section import Part, Section, SectionProperties, Surface
from bladecli.numerics.arrays import Array
from bladecli.section.drawn import DrawnInterior, DrawnStations
from bladecli.section.mesh import MOST_WORK, TOO_INTRICATE, SectionError, mesh_of
from bladecli.section.polygons import polygons_of
from bladecli.section.properties import part_integrals, properties_of
from bladecli.section.whole import whole_blade

# A station's work is counted as its slices times its curves squared.
_BATCH = 1_000_000
_MOST_IN_ALL = 1_500_000_000
_FEW_STATIONS, _FEW_PARTS = 16, 8  # one batch, without a closer look


def integrals_of(drawn: DrawnStations) -> Array:
    """The integrals of `part_integrals` alone, on the coarse mesh: a quick look at a blade."""
    found = []
    for rows in _batches(drawn):
        cells = mesh_of(drawn.draw(rows, False)).cells()
        found.append(part_integrals(cells, drawn.chord[rows], len(drawn.names)))
        _check_filled(found[-1], drawn.radius[rows])
    return np.concatenate(found, axis=1)


def beam_matrices(drawn: DrawnStations, pitch_axis: Sequence[float | None]) -> Array:
    """The stiffness and mass matrices about the reference axis, on the coarse mesh.

    They are (station, 2, 6, 6). A strain that is rigid is made as stiff as the stretch.
    """
    moduli, shear_moduli = drawn.moduli()
    found = properties_of(integrals_of(drawn), moduli, drawn.densities)
    if shear_moduli.all():
        found = [p for rows in _batches(drawn) for p in _with_torsion(found[rows], drawn, rows)]
    blank = Surface(np.zeros((0, 2)), np.zeros(0))
    stations = zip(drawn.radius.tolist(), drawn.chord.tolist(), found, pitch_axis, strict=True)
    sections = [Section(r, c, (), blank, blank, p, pitch_axis=x) for r, c, p, x in stations]
    blade = whole_blade(blade_of(sections, np.zeros(len(sections)), ()), sections)
    return np.stack([finite_stiffnesses(blade), inertias(blade)], axis=1)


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
    if work > MOST_WORK or stations * work > _MOST_IN_ALL:
        raise SectionError(TOO_INTRICATE)
    size = max(1, _BATCH // work)
    return [slice(start, start + size) for start in range(0, stations, size)]


def _solved(
    drawn: DrawnStations, rows: slice
) -> Iterator[tuple[tuple[Part, ...], SectionProperties]]:
    chord, names = drawn.chord[rows], drawn.names
    cells = mesh_of(drawn.draw(rows, True)).cells()
    integrals = part_integrals(cells, chord, len(names))
    _check_filled(integrals, drawn.radius[rows])
    moduli, shear_moduli = drawn.moduli(rows)
    properties = properties_of(integrals, moduli, drawn.densities)
    if shear_moduli.all():
        properties = _with_torsion(properties, drawn, rows)
    angles = zip(*(map(tuple, part[rows].tolist()) for part in drawn.angles), strict=True)
    polygons = polygons_of(cells, chord, len(names))
    for shapes, plies, found in zip(polygons, angles, properties, strict=True):
        yield tuple(map(Part, names, drawn.materials, map(tuple, shapes), plies)), found


def _with_torsion(
    properties: Sequence[SectionProperties], drawn: DrawnStations, rows: slice
) -> list[SectionProperties]:
    from bladecli.section.torsion import torsion_of

    mesh = mesh_of(drawn.draw(rows, False))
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
        raise SectionError(f"there is no material at radius {empty[0]:g}. Give that station some.")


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
