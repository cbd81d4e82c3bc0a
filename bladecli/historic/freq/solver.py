"""Flap-lag modes by Rayleigh's iteration: program FREQ made correct, and as it ran in 1978."""

import math
from collections.abc import Set
from typing import NamedTuple

import numpy as np

from bladecli.beam import naming
from bladecli.errors import SolutionError
from bladecli.historic import original
from bladecli.historic.original import GRAVITY_RATIO, ORIGINAL, middles, running
from bladecli.historic.scope import free_vibration, has_bend_twist, single_beam
from bladecli.model import DIRECTIONS, Blade, Case, Deck, Mode
from bladecli.model.features import BENDING
from bladecli.numerics import Array, distinct
from bladecli.progress import Progress, counted
from bladecli.rotor.notes import changing_names, missing_modes
from .rayleigh import natural_modes

_SETTLED = 0.001
_MOST_CYCLES, _MOST_SWEEPS = 2000, 10
_FIRST_NODE = 6  # the station at which the search over sines begins
DEFAULT_COUNT = 4  # as many as FREQ looked for


class Printed(NamedTuple):
    """A mode's shape on FREQ's scale: u is lag and v is flap."""

    u: Array
    v: Array
    searched: bool = False  # found by the 1978 search over sines, and given at mid-segments


class FreqCase(NamedTuple):
    case: Case
    modes: tuple[Mode, ...]
    printed: tuple[Printed, ...]  # one for each mode, at the radii of its shape
    stiffness: Array  # (station, 2, 2) in the rotor's axes, flap then lag


class FreqResult(NamedTuple):
    mass: float
    radius: Array  # of the stations
    line_mass: Array  # by station
    cases: tuple[FreqCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    original: bool = False  # found by the 1978 arithmetic


class _Found(NamedTuple):
    omega: float
    shape: Array
    searched: bool = False


class _Beam(NamedTuple):
    radius: Array
    mass: Array  # (segment, 1)
    stiffness: Array

    def bent(self, assumed: Array) -> Array:
        """Function DOG. Its slopes were far too small for the large-slope term to count."""
        width = np.diff(self.radius)[:, None]
        shear = running((self.mass * middles(assumed))[::-1])
        moment = running(width[::-1] * middles(shear))[::-1]
        slope = original.small_slopes(self.radius, original.curvatures(self.stiffness, moment))
        return running(width * middles(slope))

    def omega(self, assumed: Array) -> float:
        """Rayleigh's quotient, lines 46 to 50."""
        bent = middles(self.bent(assumed))
        return math.sqrt(abs((self.mass * middles(assumed) * bent).sum()) / self.energy(bent).sum())

    def energy(self, motion: Array) -> Array:
        """By direction, of a motion at the middles of the segments."""
        return np.asarray((self.mass * motion**2).sum(axis=0))

    def swept(self, assumed: Array, lower: Array) -> Array:
        """Function ORTHOG, which sweeps u and v apart, as if each were a mode by itself."""
        size = self.energy(middles(lower))
        overlap = (self.mass * middles(lower) * middles(assumed)).sum(axis=0)
        return np.asarray(assumed - lower * overlap / np.where(size > 0, size, 1.0))


def repeat(deck: Deck, blade: Blade, count: int) -> FreqResult:
    old = original.old_blade(deck, blade).blade
    if not old.mass.any():
        message = "the 1978 program took no point masses, and the blade has no other mass."
        raise deck.place("original").error(f"{message} Run without `original`.")
    mass = old.mass / GRAVITY_RATIO
    segments = (np.diff(old.radius) * middles(mass))[:, None]
    cases = tuple(_case(old, segments, deck.rotor.case(0.0, p), count) for p in deck.rotor.pitch)
    warnings = original.beyond_the_program(
        deck, blade, {"rotation": any(deck.rotor.rpm), "bend-twist coupling": has_bend_twist(blade)}
    )
    found = min(len(case.modes) for case in cases)
    if found < (deck.mode_count or 0):
        warnings += (f"The 1978 program stops here after {found} of the {count} modes.",)
    notes = (ORIGINAL, "As in FREQ, u has the opposite sign to that of MOMENTS.")
    return FreqResult(float(segments.sum()), old.radius, old.mass, cases, notes, warnings, True)


def _case(old: Blade, mass: Array, case: Case, count: int) -> FreqCase:
    stiffness = original.rotor_stiffness(old, case.pitch)
    # DOG's signs come to reversing IXY.
    bar = _Beam(old.radius, mass, stiffness * [[1, -1], [-1, 1]])
    found = sorted(_find(bar, old.ei_lag is not None), key=lambda one: round(one.omega, 9))[:count]
    printed = (Printed(one.shape[:, 1], one.shape[:, 0], one.searched) for one in found)
    return FreqCase(case, _named(bar, found), tuple(printed), stiffness)


def _find(bar: _Beam, has_lag: bool) -> list[_Found]:
    """The fundamental and the next by sweeping, each with its partner at right angles."""
    found = [_fundamental(bar)]
    if len(bar.radius) > _FIRST_NODE:
        found.append(_next_mode(bar, found[0].shape) or _search(bar, found[0].shape))
    if not has_lag:
        return found
    return found + [_turned(bar, one.shape) for one in found if not one.searched]


def _cycle(bar: _Beam, assumed: Array) -> tuple[Array, bool]:
    """Lines 31 to 39: the next shape, and whether it has settled."""
    shape = _unit(bar.bent(assumed))
    return shape, bool(np.linalg.norm(shape - assumed, axis=0).sum() < _SETTLED)


def _unit(shape: Array) -> Array:
    return np.asarray(shape / np.hypot(*shape.T).max())


def _fundamental(bar: _Beam) -> _Found:
    assumed = np.ones((len(bar.radius), 2))
    for _ in range(_MOST_CYCLES):
        shape, settled = _cycle(bar, assumed)
        if settled:
            return _Found(bar.omega(assumed), shape)
        assumed = shape
    raise SolutionError("the 1978 iteration does not settle on this blade. Run without `original`.")


def _next_mode(bar: _Beam, lower: Array) -> _Found | None:
    """Lines 21 to 42, or None where they stall."""
    shape = np.ones_like(lower)
    for _ in range(_MOST_SWEEPS):
        assumed = bar.swept(_unit(bar.bent(bar.swept(shape, lower))), lower)
        shape, settled = _cycle(bar, assumed)
        if settled:
            return _Found(bar.omega(assumed), shape)
    return None


def _turned(bar: _Beam, lower: Array) -> _Found:
    """Lines 58 to 68: one cycle from the lower mode turned through a right angle."""
    assumed = lower[:, ::-1] * [-1, 1]
    bent = bar.bent(assumed)
    return _Found(bar.omega(assumed), bent / np.abs(bent).max())


def _search(bar: _Beam, lower: Array) -> _Found:
    """Lines 81 to 124: the fundamental times a sine, with its node moved by bisection."""
    numbers = np.arange(1, len(lower) + 1)[:, None]

    def trial(node: float) -> _Found:
        assumed = _unit(lower * np.sin(np.pi * numbers / node))
        return _Found(bar.omega(assumed), middles(assumed), searched=True)

    nodes = [float(_FIRST_NODE), float(len(lower))]
    omegas = [trial(node).omega for node in nodes]
    while True:
        node = sum(nodes) / 2
        found = trial(node)
        if abs(found.omega - omegas[0]) < 1 or abs(node - nodes[0]) < 0.1:
            return found
        end = 1 if omegas[0] > omegas[1] else 0
        nodes[end], omegas[end] = node, found.omega


def _named(bar: _Beam, found: list[_Found]) -> tuple[Mode, ...]:
    energies = np.zeros((len(DIRECTIONS), len(found)))
    for i, one in enumerate(found):
        energies[:2, i] = bar.energy(one.shape if one.searched else middles(one.shape))
    fractions = naming.energy_fractions(energies)
    directions = naming.main_directions(fractions)
    numbers = naming.numbered(directions)
    modes: list[Mode] = []
    for one, fraction, direction, number in zip(found, fractions, directions, numbers, strict=True):
        radius = middles(bar.radius) if one.searched else bar.radius
        values = np.zeros((len(DIRECTIONS), len(radius), 1))
        values[:2, :, 0] = one.shape.T
        motions = [naming.Motions(radius, values)]
        omega = np.array([one.omega])
        modes += naming.scaled_modes(omega, fraction[None], [direction], [number], motions)
    return tuple(modes)


def uses(result: FreqResult) -> Set[str]:
    return {"lag", "paths", "schedule"} if result.original else BENDING | {"coupling"}


def solve(deck: Deck, progress: Progress) -> FreqResult:
    deck = deck.slender()
    blade, count = single_beam(deck, "freq"), deck.mode_count or DEFAULT_COUNT
    if deck.original:
        return repeat(deck, blade, count)
    rows = deck.station_rows(blade)
    radius = _shape_radii(blade, distinct(blade.radius[rows]), count)
    cases = []
    for case in counted(deck.rotor.cases, len(deck.rotor.cases), progress):
        modes = natural_modes(blade, deck.rotor, case, count, radius)
        stiffness = blade.stiffness(case.nose_up)[rows]
        printed = (Printed(*_unit(np.c_[mode.shape.lag, mode.shape.flap]).T) for mode in modes)
        cases.append(FreqCase(case, modes, tuple(printed), stiffness))
    missing = missing_modes(count, len(cases[0].modes))
    notes = free_vibration(deck) + changing_names(cases)
    by_station = blade.radius[rows], blade.mass[rows]
    return FreqResult(blade.mass_moment(), *by_station, tuple(cases), notes, missing)


def _shape_radii(blade: Blade, stations: Array, count: int) -> Array:
    """The stations, as in FREQ, unless they are too few to show a shape or too many to read."""
    common = naming.shape_radii(blade, count)
    close = np.diff(stations).max() < 1.001 * blade.length / max(8, count)
    return stations if close and len(stations) <= len(common) else common
