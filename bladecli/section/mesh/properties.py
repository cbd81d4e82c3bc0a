"""The integrals of a meshed section, weighted by modulus and by density.

They are those of Perkins and Cromack (UM-WF-TR-78-8), section 4.1, but exact for the mesh and
taken about the centroids.
"""

from typing import NamedTuple

import numpy as np

from bladecli.model import SectionProperties
from bladecli.numerics import Array, snap
from bladecli.section.mesh.trapezoids import Cells


class Weighted(NamedTuple):
    """By station: the weighted area, its centroid, and its second moments about the centroid."""

    total: Array
    x: Array
    y: Array
    xx: Array
    yy: Array
    xy: Array


def part_integrals(cells: Cells, chord: Array, parts: int) -> Array:
    """The integrals of 1, x, y, x^2, y^2 and x y, in true lengths: (6, station, part)."""
    half_width, sums = (cells.x[1] - cells.x[0]) / 2, np.zeros((6, len(cells.part)))
    for fraction in (0.5 - 12**-0.5, 0.5 + 12**-0.5):  # two Gauss points are exact for a trapezoid
        x, bottom, top = (
            v[0] + fraction * (v[1] - v[0]) for v in (cells.x, cells.bottom, cells.top)
        )
        y, height = (bottom + top) / 2, top - bottom
        for total, term in zip(sums, (1, x, y, x * x, y * y + height**2 / 12, x * y), strict=True):
            total += half_width * height * term
    group = cells.station * parts + cells.part
    by_part = np.array([np.bincount(group, row, len(chord) * parts) for row in sums])
    scale = np.repeat(chord, parts) ** np.array([2, 3, 3, 4, 4, 4])[:, None]
    return np.reshape(by_part * scale, (6, len(chord), parts))


def weighted(integrals: Array, weights: Array) -> Weighted:
    """`weights` are (part,) or (station, part). With none, the centroid is at the origin."""
    total, qx, qy, xx, yy, xy = (integrals * weights).sum(axis=-1)
    divisor = np.where(total > 0, total, 1.0)
    x, y = qx / divisor, snap(qy, np.sqrt(total * yy)) / divisor
    xx, yy, xy = xx - x * qx, yy - y * qy, xy - x * qy
    return Weighted(total, x, y, xx, yy, snap(xy, xx + yy))


def properties_of(integrals: Array, moduli: Array, densities: Array) -> list[SectionProperties]:
    """Each station's properties, but for those of torsion and shear."""
    stiff, heavy = weighted(integrals, moduli), weighted(integrals, densities)
    area = integrals[0].sum(axis=-1).tolist()
    mass_x, mass_y = np.where(heavy.total > 0, (heavy.x, heavy.y), (stiff.x, stiff.y)).tolist()
    stations = zip(np.transpose(stiff).tolist(), np.transpose(heavy).tolist(), strict=True)
    return [
        SectionProperties(
            area=area[i],
            mass=mass,
            ea=ea,
            ei_flap=ei_flap,
            ei_lag=ei_lag,
            ei_cross=ei_cross,
            inertia_chord=rho_yy,
            inertia_normal=rho_xx,
            inertia_cross=rho_xy,
            tension_centre=(x, y),
            mass_centre=(mass_x[i], mass_y[i]),
        )
        for i, (
            (ea, x, y, ei_lag, ei_flap, ei_cross),
            (mass, _, _, rho_xx, rho_yy, rho_xy),
        ) in enumerate(stations)
    ]
