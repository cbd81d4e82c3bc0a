"""A deck as ElastoDyn and BModes can hold it: one clamped beam, in SI, on its principal axes."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.formats.export.omissions import beyond_the_blade, not_written
from bladecli.formats.export.written import FLAP_ONLY, figure
from bladecli.formats.foreign.reading import present
from bladecli.formats.foreign.stations import with_stations
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case
from bladecli.model.units import SI
from bladecli.numerics.arrays import Array

_RIGID_LAG = 1e6  # times the flap stiffness
_TOLERANCE = 5e-4  # of a stiffness, midway between stations
_LEAST_MASS = 1e-7  # of the mean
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


def cantilever(deck: Deck, uses: Set[str]) -> Cantilever:
    """`uses` names the features that the writer's format holds."""
    given, unjoined = one_beam(deck.slender())
    case, cases = first_case(deck, given)
    blade, notes = _on_principal_axes(given.free_to_twist()), []
    if blade.ei_lag is None:
        blade = replace(blade, ei_lag=_RIGID_LAG * blade.ei_flap, twist=np.zeros(()))
        notes.append(FLAP_ONLY)
    if np.abs(given.principal().twist - given.twist).max() > _SWING:
        notes.append(
            "the twist is that of the principal axes. Where a section is nearly round they swing "
            "far from the chord, which changes its stiffness little."
        )
    inboard = [point.mass for point in given.point_masses if point.radius < given.tip]
    masses = present(
        (f"point masses inboard of the tip, of {figure(sum(inboard), 5)} kg", len(inboard))
    )
    lost = (*unjoined, *not_written(deck, uses), *masses, *cases, *beyond_the_blade(deck))
    return Cantilever(replace(blade, point_masses=_at_the_tip(blade)), case, lost, tuple(notes))


def one_beam(deck: Deck) -> tuple[Blade, tuple[str, ...]]:
    """The blade from hub to tip, in SI; and what is lost in joining it to its path."""
    given = deck.blade.joined()
    if given is None:
        message = "this format holds one beam, and no load paths. Use `--to deck` or `--to cards`."
        raise deck.error(f"{deck.description}.paths", message)
    beams = deck.blade.members
    before = {name: None for beam in beams for name in (*beam.columns(), *beam.matrices())}
    after = {"chord", *given.columns(), *given.matrices()}
    names = ["stretch" if name == "ea" else f"`{name}`" for name in before if name not in after]
    lost = present(
        (f"the {', '.join(names)} that only the path or only the blade has", bool(names))
    )
    return given.converted(deck.units, SI), lost


def first_case(deck: Deck, blade: Blade) -> tuple[Case, tuple[str, ...]]:
    """The one case that a file holds, unpitched if the blade is flap only; and what is lost."""
    cases = deck.rotor.cases
    case = cases[0] if blade.ei_lag is not None else deck.rotor.case(cases[0].rpm, 0.0)
    return case, present(("every speed and pitch but the first", len(cases) > 1))


def with_some_mass(blade: Blade) -> tuple[Blade, tuple[str, ...]]:
    """The blade with a mass above zero at every station, as NREL's programs need; and a note."""
    empty = blade.mass <= 0
    if not empty.any():
        return blade, ()
    least = _LEAST_MASS * blade.mass_moment() / blade.length
    note = f"The program needs some mass at every station, so zero is written as {least:.3g} kg/m."
    matrices = blade.mass_matrix
    if matrices is not None:
        matrices = matrices + np.multiply.outer(least * empty, np.diag([1, 1, 1, 0, 0, 0]))
    return replace(blade, mass=np.where(empty, least, blade.mass), mass_matrix=matrices), (note,)


def _on_principal_axes(blade: Blade) -> Blade:
    """Where those axes turn quickly, stations are added so that the same blade lies between."""
    while blade.ei_cross.any() and len(blade.radius) < _MOST_REFINED:
        middles = (blade.radius[:-1] + blade.radius[1:]) / 2
        exact, written = (each.at(middles).stiffness(0.0) for each in (blade, blade.principal()))
        sizes = np.sqrt(np.einsum("nii,njj->nij", exact, exact))
        inexact = (np.abs(written - exact) > _TOLERANCE * sizes).any(axis=(1, 2))
        halved = middles[inexact & (np.diff(blade.radius) > 0.002 * blade.length)]
        if not len(halved):
            break
        blade = with_stations(blade, halved)
    return blade.principal()


def _at_the_tip(blade: Blade) -> tuple[PointMass, ...]:
    """The masses at the tip as one body, or none."""
    points = [point for point in blade.point_masses if point.radius >= blade.tip]
    if len(points) < 2:
        return tuple(points)
    masses = np.array([point.mass for point in points])
    offsets = np.array([point.cg_offset for point in points])
    offset = float(masses @ offsets / (masses.sum() or 1.0))
    spread = float(masses @ (offsets - offset) ** 2)
    body = PointMass(
        blade.tip,
        float(masses.sum()),
        cg_offset=offset,
        inertia_chord=sum(point.inertia_chord for point in points),
        inertia_normal=sum(point.inertia_normal for point in points) + spread,
        inertia_flap=sum(point.inertia_flap for point in points),
        inertia_lag=sum(point.inertia_lag for point in points) + spread,
    )
    return (body,)
