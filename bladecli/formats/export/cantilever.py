"""A deck as ElastoDyn and BModes can hold it: one clamped beam, in SI, on its principal axes."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.formats.export.written import FLAP_ONLY, beyond_the_blade, figure
from bladecli.formats.foreign.reading import held
from bladecli.formats.foreign.stations import with_stations
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case, Rotor
from bladecli.model.units import SI
from bladecli.numerics.arrays import Array

_RIGID_LAG = 1e6  # times the flap stiffness
_ASTRAY = 5e-4  # of a stiffness, midway between stations
_SWING = 15.0  # degrees
_MOST_REFINED = 500  # stations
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


def cantilever(deck: Deck) -> Cantilever:
    given = deck.blade.joined()
    if given is None:
        message = "this format holds one beam, and no load paths. Use `--to deck` or `--to cards`."
        raise deck.error(f"{deck.description}.paths", message)
    rotor, blade = deck.rotor, _on_principal_axes(given.converted(deck.units, SI).free_to_twist())
    case, notes = rotor.case(rotor.rpm[0], rotor.pitch[0]), []
    if blade.ei_lag is None:
        blade = replace(blade, ei_lag=_RIGID_LAG * blade.ei_flap, twist=np.zeros(()))
        case = rotor.case(case.rpm, 0.0)
        notes.append(FLAP_ONLY)
    if np.abs(given.principal().twist - given.twist).max() > _SWING:
        notes.append(
            "the twist is that of the principal axes. Where a section is nearly round they swing "
            "far from the chord, which changes its stiffness little."
        )
    part_stretches = "axial" in deck.blade.directions and blade.ea is None
    lost = held(("the stretch that only the path or only the blade has", part_stretches))
    lost += _lost(given.converted(deck.units, SI), rotor) + beyond_the_blade(deck)
    return Cantilever(replace(blade, point_masses=_at_the_tip(blade)), case, lost, tuple(notes))


def _lost(blade: Blade, rotor: Rotor) -> tuple[str, ...]:
    inboard = [point.mass for point in blade.point_masses if point.radius < blade.tip]
    couplings = [blade.coupling_flap, blade.coupling_lag, blade.coupling_axial]
    return held(
        ("the hinges, so the root is clamped", rotor.root != "cantilever"),
        (f"point masses inboard of the tip, of {figure(sum(inboard), 5)} kg", len(inboard)),
        ("every speed and pitch but the first", len(rotor.rpm) * len(rotor.pitch) > 1),
        ("the elastic coupling of torsion", couplings),
        ("the stiffening of torsion by tension", blade.tension_radius),
    )


def _on_principal_axes(blade: Blade) -> Blade:
    """Where those axes turn quickly, stations are added so that the same blade lies between."""
    while blade.ei_cross.any() and len(blade.radius) < _MOST_REFINED:
        middles = (blade.radius[:-1] + blade.radius[1:]) / 2
        exact, written = (each.at(middles).stiffness(0.0) for each in (blade, blade.principal()))
        sizes = np.sqrt(np.einsum("nii,njj->nij", exact, exact))
        astray = (np.abs(written - exact) > _ASTRAY * sizes).any(axis=(1, 2))
        halved = middles[astray & (np.diff(blade.radius) > 0.002 * blade.length)]
        if not len(halved):
            break
        blade = with_stations(blade, halved)
    return blade.principal()


def _at_the_tip(blade: Blade) -> tuple[PointMass, ...]:
    """The masses at the tip as one body, or none."""
    points = [point for point in blade.point_masses if point.radius >= blade.tip]
    if len(points) < 2:
        return tuple(points)
    _, masses, offsets, *inertias = np.array(points).T
    offset = float(masses @ offsets / (masses.sum() or 1.0))
    chord, normal, flap, lag = (float(values.sum()) for values in inertias[:4])
    normal += float(masses @ (offsets - offset) ** 2)
    return (PointMass(blade.tip, float(masses.sum()), offset, chord, normal, flap, lag),)
