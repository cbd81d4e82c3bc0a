"""Coupled flap-lag modes by Rayleigh's iteration, after program FREQ of Perkins and Cromack."""

from __future__ import annotations

from collections.abc import Set

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.historic.freq.solver.result import FreqCase, FreqResult, Printed
from bladecli.historic.freq.solver.vibration import natural_modes
from bladecli.historic.scope import free_vibration, single_beam
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import BENDING
from bladecli.model.mode import Mode
from bladecli.numerics.arrays import Array, distinct
from bladecli.progress import Progress
from bladecli.rotor.notes import changing_names, missing_modes

__all__ = ["FreqResult", "solve", "uses"]

DEFAULT_COUNT = 4  # as many as FREQ looked for


def uses(result: FreqResult) -> Set[str]:
    return {"lag", "paths", "schedule"} if result.original else BENDING | {"coupling"}


def solve(deck: Deck, progress: Progress) -> FreqResult:
    deck = deck.slender()
    blade, count = single_beam(deck, "freq"), deck.mode_count or DEFAULT_COUNT
    if deck.original:
        from bladecli.historic.freq.solver.original import repeat

        return repeat(deck, blade, count)
    rows = deck.station_rows(blade)
    radius = _shape_radii(blade, distinct(blade.radius[rows]), count)
    total = len(deck.rotor.cases)
    cases: list[FreqCase] = []
    for case in deck.rotor.cases:
        modes = natural_modes(blade, deck.rotor, case, count, radius)
        stiffness = blade.stiffness(case.nose_up)[rows]
        cases.append(FreqCase(case, modes, tuple(map(_printed, modes)), stiffness))
        progress(len(cases), total)
    missing = missing_modes(count, len(cases[0].modes))
    names = changing_names(found.modes for found in cases)
    return FreqResult(
        mass=blade.mass_moment(),
        radius=blade.radius[rows],
        line_mass=blade.mass[rows],
        cases=tuple(cases),
        notes=free_vibration(deck) + names,
        warnings=missing,
    )


def _shape_radii(blade: Blade, stations: Array, count: int) -> Array:
    """The stations, as in FREQ, unless they are too few to show a shape or too many to read."""
    common = shape_radii(blade, count)
    close = np.diff(stations).max() < 1.001 * blade.length / max(8, count)
    return stations if close and len(stations) <= len(common) else common


def _printed(mode: Mode) -> Printed:
    size = np.hypot(mode.shape.lag, mode.shape.flap).max()
    return Printed(mode.shape.lag / size, mode.shape.flap / size)
