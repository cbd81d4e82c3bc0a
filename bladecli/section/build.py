"""Drawn stations to sections, and sections to the beam: the path that both descriptions share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bladecli.model.blade import Blade, PointMass
from bladecli.model.section import Material, Part, Section, SectionProperties, Surface
from bladecli.numerics.arrays import Array
from bladecli.section.mesh import MOST_WORK, TOO_INTRICATE, Drawing, SectionError, mesh_of
from bladecli.section.polygons import polygons_of
from bladecli.section.properties import part_integrals, properties_of

# A station's work is counted as its slices times its curves squared.
_BATCH = 1_000_000
_MOST_IN_ALL = 1_500_000_000
_FEW_STATIONS, _FEW_PARTS = 16, 8  # one batch, without a closer look


class Geometry(NamedTuple):
    """The stations of a description, ready to be meshed."""

    radius: Array
    chord: Array
    names: Sequence[str]  # of the parts
    materials: Sequence[Material]
    draw: Callable[[slice, bool], Drawing]  # some stations, finely for areas or else for torsion


def integrals_of(geometry: Geometry) -> Array:
    """The integrals of `part_integrals` alone, on the coarse mesh: a quick look at a blade."""
    found = []
    for rows in _batches(geometry):
        cells = mesh_of(geometry.draw(rows, False)).cells()
        found.append(part_integrals(cells, geometry.chord[rows], len(geometry.names)))
        _check_filled(found[-1], geometry.radius[rows])
    return np.concatenate(found, axis=1)


def sections_of(geometry: Geometry, surfaces: Sequence[tuple[Surface, Surface]]) -> list[Section]:
    """Every station's section. It has GJ and a shear centre if every material has a G."""
    solved = [station for rows in _batches(geometry) for station in _solved(geometry, rows)]
    places = zip(geometry.radius.tolist(), geometry.chord.tolist(), strict=True)
    return [
        Section(radius, chord, parts, upper, lower, properties)
        for (radius, chord), (parts, properties), (upper, lower) in zip(
            places, solved, surfaces, strict=True
        )
    ]


def _batches(geometry: Geometry) -> list[slice]:
    """As many stations at a time as keep the memory small."""
    stations = len(geometry.radius)
    if stations <= _FEW_STATIONS and len(geometry.names) <= _FEW_PARTS:
        return [slice(None)]
    curves = geometry.draw(slice(None, None, stations // 8 + 1), False).curves
    work = len(curves) ** 2 * sum(curve.x.shape[1] for curve in curves)
    if work > MOST_WORK or stations * work > _MOST_IN_ALL:
        raise SectionError(TOO_INTRICATE)
    size = max(1, _BATCH // work)
    return [slice(start, start + size) for start in range(0, stations, size)]


def _solved(
    geometry: Geometry, rows: slice
) -> Iterator[tuple[tuple[Part, ...], SectionProperties]]:
    chord, names, materials = geometry.chord[rows], geometry.names, geometry.materials
    cells = mesh_of(geometry.draw(rows, True)).cells()
    integrals = part_integrals(cells, chord, len(names))
    _check_filled(integrals, geometry.radius[rows])
    properties = properties_of(integrals, materials)
    if all(material.shear_modulus for material in materials):
        from bladecli.section.torsion import torsion_of

        gj, centres = torsion_of(mesh_of(geometry.draw(rows, False)), chord, materials)
        properties = [
            known._replace(gj=stiffness, shear_centre=(x, y))
            for known, stiffness, (x, y) in zip(
                properties, gj.tolist(), centres.tolist(), strict=True
            )
        ]
    for polygons, found in zip(polygons_of(cells, chord, len(names)), properties, strict=True):
        yield tuple(map(Part, names, materials, map(tuple, polygons))), found


def _check_filled(integrals: Array, radius: Array) -> None:
    for empty in radius[integrals[0].sum(axis=-1) <= 0][:1]:
        raise SectionError(f"there is no material at radius {empty:g}. Give that station some.")


def blade_of(sections: Sequence[Section], twist: Array, masses: tuple[PointMass, ...]) -> Blade:
    """The beam along the shear centres, or along the tension centres where GJ is not known."""
    found = [section.properties for section in sections]
    names = ("mass", "ei_flap", "ei_lag", "ei_cross", "ea", "inertia_chord", "inertia_normal")
    columns: dict[str, Any] = {name: np.array([getattr(p, name) for p in found]) for name in names}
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
