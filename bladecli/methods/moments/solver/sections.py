"""The section properties that MOMENTS prints, at the deck's stations."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.moments.solver.result import Couplings, Stations
from bladecli.model.blade import Blade, principal_axes
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, TORSION, compliances, term_sizes
from bladecli.model.section import Section, SectionGeometry
from bladecli.numerics.arrays import Array, snap

# A coupling is put in words above these fractions of the greatest that its stiffnesses allow.
_FLAP_COUPLING, _OTHER_COUPLING = 0.005, 0.02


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


def couplings_of(blade: Blade, rows: Array, angled: bool) -> Couplings:
    """With angled plies, no coupling is worth saying too."""
    pull = np.tile(np.eye(6), (len(blade.radius), 1, 1))  # moves the tension to its centre
    pull[:, [ABOUT_Y, ABOUT_X], AXIAL] = -blade.tension_centre()
    compliance = pull.swapaxes(1, 2) @ compliances(blade) @ pull
    loads, signs = [ABOUT_Y, ABOUT_X, AXIAL], [1, -1, 1]
    greatest = term_sizes(np.abs(compliance))[:, TORSION, loads]
    twists = snap(compliance[:, TORSION, loads] * signs, greatest, 1e-5)
    flap, lag, axial = (twists / np.where(greatest > 0, greatest, 1.0)).T
    words = [
        *_nose("Bending toward the suction side", flap, _FLAP_COUPLING),
        *_nose("Bending toward the trailing edge", lag, _OTHER_COUPLING),
        *_nose("Tension", axial, _OTHER_COUPLING),
    ]
    if angled and np.abs(flap).max() <= _FLAP_COUPLING:
        words.insert(0, "Bending toward the suction side does not twist the blade.")

    def at_rows(values: Array | None) -> Array | None:
        return None if values is None else values[rows]

    return Couplings(
        ga_flap=at_rows(blade.ga_flap),
        ga_lag=at_rows(blade.ga_lag),
        flap_compliance=compliance[rows, ABOUT_Y, ABOUT_Y],
        lag_compliance=compliance[rows, ABOUT_X, ABOUT_X],
        twist_per_flap_moment=twists[rows, 0],
        twist_per_lag_moment=twists[rows, 1],
        twist_per_tension=twists[rows, 2],
        stiffness_matrix=at_rows(blade.stiffness_matrix),
        mass_matrix=at_rows(blade.mass_matrix),
        words=tuple(words),
    )


def _nose(load: str, coupling: Array, least: float) -> list[str]:
    down, up = (coupling < -least).any(), (coupling > least).any()
    if down and up:
        return [f"{load} turns the nose down at some stations, and up at others."]
    way = "down, toward feather" if down else "up, toward stall"
    return [f"{load} turns the nose {way}."] if down or up else []
