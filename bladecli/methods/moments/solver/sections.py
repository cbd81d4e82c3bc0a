"""The section properties that MOMENTS prints, at the deck's stations."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.moments.solver.result import Stations
from bladecli.model.blade import Blade, principal_axes
from bladecli.model.section import Section, SectionGeometry
from bladecli.numerics.arrays import Array


def station_table(blade: Blade, rows: Array, geometry: SectionGeometry | None) -> Stations:
    least, most, turn = blade.ei_flap, None, np.zeros_like(blade.radius)
    if blade.ei_lag is not None:
        turn, flap, lag = principal_axes(blade.ei_flap, blade.ei_lag, blade.ei_cross)
        least, most = np.minimum(flap, lag), np.maximum(flap, lag)[rows]
    return Stations(
        radius=blade.radius[rows],
        twist=blade.twist[rows],
        mass=blade.mass[rows],
        ei_min=least[rows],
        ei_max=most,
        principal_angle=np.degrees(turn[rows]),
        gj=None if blade.gj is None else blade.gj[rows],
        ea=None if blade.ea is None else blade.ea[rows],
        geometry=geometry,
    )


def geometry_of(sections: Sequence[Section]) -> SectionGeometry:
    properties = [section.properties for section in sections]
    shear = [p.shear_centre for p in properties]
    return SectionGeometry(
        chord=np.array([section.chord for section in sections]),
        area=np.array([p.area for p in properties]),
        tension_centre=np.array([p.tension_centre for p in properties]),
        mass_centre=np.array([p.mass_centre for p in properties]),
        upper=tuple(section.upper.points for section in sections),
        lower=tuple(section.lower.points for section in sections),
        shear_centre=None if None in shear else np.array(shear),
    )
