"""A deck as ElastoDyn and BModes can hold it: one clamped beam, in SI, on its principal axes."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.analysis.scope import single_beam
from bladecli.deck.export.written import beyond_the_blade, figure
from bladecli.deck.foreign.reading import held
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case
from bladecli.model.units import SI
from bladecli.numerics.arrays import Array

_RIGID_LAG = 1e6  # times the flap stiffness
_STEP = 1e-6  # of the length: neither program takes a station twice


class Cantilever(NamedTuple):
    blade: Blade  # it has `ei_lag`, and at most one point mass, at its tip
    case: Case
    lost: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def tip_mass(self) -> PointMass:
        return (*self.blade.point_masses, PointMass(self.blade.tip, 0.0))[0]

    @property
    def fractions(self) -> Array:
        """The stations from 0 to 1, with each step spread over a hair's breadth."""
        exact = (self.blade.radius - self.blade.root) / self.blade.length
        least = _STEP * np.arange(len(exact))
        rising = np.maximum.accumulate(exact - least) + least
        return np.asarray(np.minimum(rising, 1 - least[::-1]))


def cantilever(deck: Deck, target: str) -> Cantilever:
    given = single_beam(deck, f"convert --to {target}").converted(deck.units, SI)
    rotor, blade = deck.rotor, _free_to_twist(given).principal()
    case, notes = rotor.case(rotor.rpm[0], rotor.pitch[0]), []
    if blade.ei_lag is None:
        blade = replace(blade, ei_lag=_RIGID_LAG * blade.ei_flap, twist=np.zeros(()))
        case = rotor.case(case.rpm, 0.0)
        notes.append("The blade is flap only: it is written untwisted, and all but rigid in lag.")
    inboard = sum(point.mass for point in blade.point_masses if point.radius < blade.tip)
    lost = held(
        ("the hinges: the root is clamped", rotor.root != "cantilever"),
        (
            f"point masses inboard of the tip, of {figure(inboard, 5)} kg",
            any(point.radius < blade.tip for point in blade.point_masses),
        ),
        ("every speed and pitch but the first", len(rotor.rpm) * len(rotor.pitch) > 1),
        (
            "the elastic coupling of torsion",
            [given.coupling_flap, given.coupling_lag, given.coupling_axial],
        ),
        ("the stiffening of torsion by tension", given.tension_radius),
    )
    blade = replace(blade, point_masses=_at_the_tip(blade))
    return Cantilever(blade, case, lost + beyond_the_blade(deck), tuple(notes))


def _free_to_twist(blade: Blade) -> Blade:
    """The bending stiffnesses under no torque, which stand best for a coupled blade's."""
    if blade.gj is None:
        return blade
    lag = np.zeros(()) if blade.ei_lag is None else blade.ei_lag
    flap_torsion = blade.ei_flap * blade.coupling_flap + blade.ei_cross * blade.coupling_lag
    lag_torsion = blade.ei_cross * blade.coupling_flap + lag * blade.coupling_lag
    torsion = blade.gj + blade.coupling_flap * flap_torsion + blade.coupling_lag * lag_torsion
    return replace(
        blade,
        ei_flap=blade.ei_flap - flap_torsion**2 / torsion,
        ei_lag=None if blade.ei_lag is None else lag - lag_torsion**2 / torsion,
        ei_cross=blade.ei_cross - flap_torsion * lag_torsion / torsion,
    )


def _at_the_tip(blade: Blade) -> tuple[PointMass, ...]:
    """The masses at the tip as one body, or none."""
    points = [point for point in blade.point_masses if point.radius >= blade.tip]
    if len(points) < 2:
        return tuple(points)
    _, masses, offsets, *inertias = np.array(points).T
    offset = float(masses @ offsets / (masses.sum() or 1.0))
    chord, normal, flap, lag = (float(values.sum()) for values in inertias)
    normal += float(masses @ (offsets - offset) ** 2)
    return (PointMass(blade.tip, float(masses.sum()), offset, chord, normal, flap, lag),)
