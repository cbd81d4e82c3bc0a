"""A solid blade's sections as outlines and surfaces, for stresses and pictures."""

from __future__ import annotations

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.section import Part, Section, SectionProperties, Surface
from bladecli.model.solid import Solid
from bladecli.numerics.arrays import Array, snap
from bladecli.section.helical import Helix, SolidInterior
from bladecli.section.solid import SolidSections
from bladecli.section.solid_map import boundary


def sections(solid: Solid, of: SolidSections, blade: Blade) -> tuple[Section, ...]:
    """One for each station of `blade`. x is moved to begin at the leading edge."""
    shift = np.column_stack([of.nodes[..., 0].min(axis=1), np.zeros(len(of.radius))])
    nodes = of.nodes - shift[:, None]
    size = np.ptp(nodes, axis=1)  # (station, 2), which sets the scale of round-off
    centres = snap(np.array([of.centroid, of.centroid + of.offset]) - shift, size)
    outline = boundary(np.arange(0, 8, 2 if solid.is_rectangle else 0.125)) @ nodes
    intervals = 10 if solid.is_rectangle else 20
    upper, lower = (
        snap(boundary(_side(nodes[0], way, intervals)) @ nodes, size[:, None]) for way in (-1, 1)
    )
    modulus, given = np.full(intervals + 1, solid.material.modulus), set(solid.radius.tolist())
    helices = _helices(solid, of, blade)
    return tuple(
        Section(
            radius,
            float(nodes[i, :, 0].max()),
            (Part("solid", solid.material, (outline[i],)),),
            Surface(upper[i], modulus),
            Surface(lower[i], modulus),
            properties,
            given=radius in given,
            interior=SolidInterior(nodes[i], helices[i]),
        )
        for i, (radius, properties) in enumerate(
            zip(of.radius.tolist(), _properties(solid, of, blade, centres), strict=True)
        )
    )


def _helices(solid: Solid, of: SolidSections, blade: Blade) -> list[Helix | None]:
    couplings = np.column_stack([blade.coupling_axial, blade.coupling_flap, blade.coupling_lag])
    shear = solid.material.shear_modulus
    return [
        Helix(float(rate), coupling, float(shear * constant)) if rate and shear else None
        for rate, coupling, constant in zip(
            of.twist_rate, couplings, of.torsion_constant, strict=True
        )
    ]


def _properties(
    solid: Solid, of: SolidSections, blade: Blade, centres: Array
) -> list[SectionProperties]:
    """`centres` are the centroids, then the shear centres: (2, station, 2)."""
    area, shear_modulus = of.integral(1.0), solid.material.shear_modulus
    product = solid.material.density * of.integral(of.place.prod(axis=2))
    product = snap(product, blade.inertia_chord + blade.inertia_normal)
    columns = blade.columns() | {"area": area, "inertia_cross": product}
    names = [name for name in SectionProperties._fields if name in columns]
    rows = np.column_stack([columns[name] for name in names]).tolist()
    shear = (of.shear_factors / area[:, None] / (shear_modulus or 1.0)).tolist()
    return [
        SectionProperties(
            **dict(zip(names, row, strict=True)),
            tension_centre=(x, y),
            mass_centre=(x, y),
            shear_centre=(shear_x, shear_y),
            shear_compliance=tuple(compliance) if shear_modulus else None,
        )
        for row, compliance, (x, y), (shear_x, shear_y) in zip(
            rows, shear, *centres.tolist(), strict=True
        )
    ]


def _side(nodes: Array, way: int, intervals: int) -> Array:
    """Steps from the leading to the trailing edge, `way` round, that land on every node passed."""
    x = np.round(nodes[:, 0] / nodes[:, 0].max(), 9)
    path = int(np.argmin(x)) + way * np.arange(8)
    last = int(np.argmax(x[path % 8]))
    path = path[np.flatnonzero(x[path[:last] % 8] == 0)[-1] : last + 1]
    landings = np.round(np.linspace(0, intervals, len(path)))
    return np.asarray(np.interp(np.arange(intervals + 1), landings, path))
