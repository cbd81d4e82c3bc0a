"""Coupled flap-lag modes by Rayleigh iteration: program FREQ of Perkins and Cromack."""

from __future__ import annotations

import numpy as np

from bladecli.analysis import scope
from bladecli.analysis.freq.result import FreqCase, FreqResult, Printed
from bladecli.analysis.freq.vibration import natural_modes
from bladecli.analysis.progress import Progress
from bladecli.analysis.shapes import shape_radii
from bladecli.analysis.stations import station_rows
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.mode import Mode
from bladecli.numerics.arrays import Array, distinct

__all__ = ["FreqResult", "solve"]

DEFAULT_COUNT = 4  # as many as FREQ looked for


def solve(deck: Deck, progress: Progress) -> FreqResult:
    blade, count = scope.single_beam(deck, "freq"), deck.mode_count or DEFAULT_COUNT
    if deck.original:
        from bladecli.analysis.original.freq import repeat

        return repeat(deck, blade, count)
    rows = station_rows(deck, blade)
    radius = _shape_radii(blade, distinct(blade.radius[rows]), count)
    cases: list[FreqCase] = []
    for case in deck.rotor.cases:
        modes = natural_modes(blade, deck.rotor, case, count, radius)
        stiffness = blade.stiffness(case.nose_up)[rows]
        cases.append(FreqCase(case, modes, tuple(map(_printed, modes)), stiffness))
        progress(len(cases), len(deck.rotor.rpm) * len(deck.rotor.pitch))
    found = len(cases[0].modes)
    short = f"Only {found} of the {count} modes exist: the point masses can move in no more ways."
    warnings = (short,) if found < count else ()
    notes = _assumptions(deck) + warnings
    stations = blade.radius[rows], blade.mass[rows]
    return FreqResult(blade.mass_moment(), *stations, tuple(cases), notes, warnings)


def _shape_radii(blade: Blade, stations: Array, count: int) -> Array:
    """The stations, as in FREQ, unless they are too few to show a shape or too many to read."""
    common = shape_radii(blade, count)
    close = np.diff(stations).max() < 1.001 * blade.length / max(8, count)
    return stations if close and len(stations) <= len(common) else common


def _printed(mode: Mode) -> Printed:
    size = np.hypot(mode.shape.lag, mode.shape.flap).max()
    return Printed(mode.shape.lag / size, mode.shape.flap / size)


def _assumptions(deck: Deck) -> tuple[str, ...]:
    notes = ["Small bending vibrations in a vacuum, without shear deformation or Coriolis forces."]
    if deck.blade.ei_lag is None:
        notes.append("The blade has no ei_lag, so it is flap only: twist and pitch do not enter.")
    if deck.rotor.precone and any(deck.rotor.rpm):
        notes.append("Precone is a fixed tilt; the steady bending that it causes is left out.")
    if deck.rotor.root == "teetering":
        notes.append(
            "Teetering: these are the antisymmetric modes, of a hinged blade. "
            "For the symmetric ones set rotor.root=cantilever."
        )
    return (*notes, *scope.left_out(deck, "torsion", "axial", "cg_offset", "rotary_inertia"))
