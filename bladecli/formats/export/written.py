"""What the writers share: one clamped beam, and the list of what is lost."""

from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.formats.foreign.reading import present, with_stations
from bladecli.model import SI, Blade, Case, Deck, PointMass
from bladecli.model.features import omitted
from bladecli.numerics import Array

FLAP_ONLY = "The blade is flap only: it is written untwisted, and all but rigid in lag."
UNDAMPED = "The deck has no damping, so none is written. Give it as rotor.damping_ratio."
_RIGID_LAG = 1e6  # times the flap stiffness
_TOLERANCE = 5e-4  # of a stiffness, midway between stations
_LEAST_MASS = 1e-7  # of the mean
_SWING = 15.0  # degrees
_MOST_REFINED = 500  # stations
_STEP = 1e-6  # of the length: neither program takes a station twice


class Written(NamedTuple):
    content: str | bytes
    lost: tuple[str, ...] = ()  # what the deck holds and the file does not
    notes: tuple[str, ...] = ()
    table: str = ""  # a second file, where the format needs one
    warnings: tuple[str, ...] = ()


def not_written(deck: Deck, uses: Set[str]) -> tuple[str, ...]:
    """The words for each feature of the deck that is not among `uses`."""
    rest = omitted(deck, {*uses, "flow", "liquid"})  # `aero` is named with the other blocks
    if "hinge" in rest:
        root = "the free root" if deck.rotor.root == "free" else "the hinges"
        rest["hinge"] = f"{root}, so the root is clamped"
    return tuple(rest.values())


def beyond_the_blade(deck: Deck, kept: Set[str] = frozenset()) -> tuple[str, ...]:
    """What a deck holds besides its blade and its rotor, but for the keys that are `kept`."""
    lost = ["the geometry and materials, which stresses need"] if deck.sections else []
    given = present(("run", len(deck.run)), ("original", deck.original))
    given += present(("theory", deck.theory == "slender"), ("aero", "aero" in deck.places))
    supported = deck.support.is_flexible or deck.support.nacelle.overhang is not None
    given += present(("support", supported), ("drive_train", deck.drive_train.is_flexible))
    keys = [*deck.blocks, *given]
    return (*lost, *(f"`{key}`" for key in keys if key not in kept))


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
    masses = present((f"point masses inboard of the tip, of {sum(inboard):.5g} kg", len(inboard)))
    case, lost = first_case(deck, given), unjoined + losses(deck, uses, masses)
    return Cantilever(replace(blade, point_masses=_at_the_tip(blade)), case, lost, tuple(notes))


def one_beam(deck: Deck) -> tuple[Blade, tuple[str, ...]]:
    """The blade from hub to tip, in SI; and what is lost in joining it to its path."""
    given = deck.blade.joined()
    if given is None:
        message = "this format holds one beam, and no load paths. Use `--to deck` or `--to cards`."
        raise deck.place(f"{deck.description}.paths").error(message)
    beams = deck.blade.members
    before = {name: None for beam in beams for name in (*beam.columns(), *beam.matrices())}
    after = {"chord", *given.columns(), *given.matrices()}
    names = ["stretch" if name == "ea" else f"`{name}`" for name in before if name not in after]
    lost = present((f"the {', '.join(names)} that only the path or only the blade has", len(names)))
    return given.converted(deck.units, SI), lost


def first_case(deck: Deck, blade: Blade) -> Case:
    """The one case that a file holds, unpitched if the blade is flap only."""
    case = deck.rotor.cases[0]
    return case if blade.ei_lag is not None else deck.rotor.case(case.rpm, 0.0)


def losses(deck: Deck, uses: Set[str], own: tuple[str, ...]) -> tuple[str, ...]:
    """What a file of one case does not hold, with its writer's `own` among them."""
    cases = present(("every speed and pitch but the first", len(deck.rotor.cases) > 1))
    return not_written(deck, uses) + own + cases + beyond_the_blade(deck)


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
    chord, normal, flap, lag = np.sum([point[3:7] for point in points], axis=0).tolist()
    inertias = chord, normal + spread, flap, lag + spread
    return (PointMass(blade.tip, float(masses.sum()), offset, *inertias),)
