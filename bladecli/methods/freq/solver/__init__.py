"""Coupled flap-lag modes by Rayleigh's iteration, after program FREQ of Perkins and Cromack."""

from __future__ import annotations

import numpy as np

from bladecli.beam.bend_twist import tension_torsion_warnings
from bladecli.beam.notes import changing_names, free_vibration, missing_modes
from bladecli.beam.scope import left_out, single_beam
from bladecli.beam.shapes import shape_radii
from bladecli.beam.stations import station_rows
from bladecli.methods.freq.solver.result import ORIGINAL_USES, USES, FreqCase, FreqResult, Printed
from bladecli.methods.freq.solver.vibration import natural_modes
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import Scope
from bladecli.model.mode import Mode
from bladecli.model.progress import Progress
from bladecli.numerics.arrays import Array, distinct

__all__ = ["FreqResult", "scope", "solve"]

DEFAULT_COUNT = 4  # as many as FREQ looked for


def scope(result: FreqResult) -> Scope:
    uses = ORIGINAL_USES if result.original else USES
    return Scope(uses, [mode for case in result.cases for mode in case.modes])


def solve(deck: Deck, progress: Progress) -> FreqResult:
    blade, count = single_beam(deck, "freq"), deck.mode_count or DEFAULT_COUNT
    if deck.original:
        from bladecli.methods.freq.solver.original import repeat

        return repeat(deck, blade, count)
    rows = station_rows(deck, blade)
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
        notes=free_vibration(deck) + left_out(deck, USES) + names + missing,
        warnings=missing + tension_torsion_warnings(blade, deck.rotor),
    )


def _shape_radii(blade: Blade, stations: Array, count: int) -> Array:
    """The stations, as in FREQ, unless they are too few to show a shape or too many to read."""
    common = shape_radii(blade, count)
    close = np.diff(stations).max() < 1.001 * blade.length / max(8, count)
    return stations if close and len(stations) <= len(common) else common


def _printed(mode: Mode) -> Printed:
    size = np.hypot(mode.shape.lag, mode.shape.flap).max()
    return Printed(mode.shape.lag / size, mode.shape.flap / size)
