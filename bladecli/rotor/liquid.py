"""The added mass of a blade in a liquid, by strip theory.

Each strip is a flat plate. It carries along the cylinder of liquid that has its chord for a
diameter, at mid chord, with an inertia of that mass times the chord squared over 32.
"""

import numpy as np

from bladecli.beam.elements import ExactBeam
from bladecli.model import Deck
from bladecli.model.section import by_station
from bladecli.numerics import Array, times
from bladecli.numerics.rotations import cross


def has_planform(deck: Deck) -> bool:
    return deck.aero is not None or deck.blade.chord is not None


def added_mass(deck: Deck, beam: ExactBeam) -> Array | None:
    """As `Forcing` has it. None for a blade without a chord."""
    if not has_planform(deck):
        return None
    chord, behind, angle = _planform(deck, beam)
    normal = times(beam.at.axes, np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]))
    middle = behind[:, None] * cross(beam.direction, normal)
    heave = np.hstack([normal, cross(middle, normal)])
    pitch = np.hstack([0 * normal, beam.direction])
    mass = np.pi / 4 * deck.air.density * chord**2 * beam.stretch * beam.grid.weights
    motions = np.stack([heave, pitch * chord[:, None] / 32**0.5], axis=1)
    return np.asarray(mass[:, None, None] * motions.swapaxes(1, 2) @ motions)


def _planform(deck: Deck, beam: ExactBeam) -> tuple[Array, Array, Array]:
    """By point: the chord, its middle behind the axis, and its angle to the structure's section."""
    radius, blade = beam.grid.points, deck.blade
    if deck.aero:
        air = deck.aero.blade
        chord = np.interp(radius, air.radius, air.chord, left=0)
        behind = chord / 4 - np.interp(radius, air.radius, air.ahead)
        twist = np.interp(radius, air.radius, air.twist) - blade.interpolate(blade.twist, radius)
        return chord, behind, np.radians(twist) * (blade.ei_lag is not None)
    each = zip(beam.blade.members, beam.grid.grids, strict=True)
    chord = beam.grid.joined(
        [own.interpolate(own.column("chord"), grid.points) for own, grid in each]
    )
    axis = (0.25 if deck.pitch_axis is None else deck.pitch_axis) * chord
    if deck.sections:
        axis = blade.interpolate(by_station(deck.sections, "reference_point")[:, 0], radius)
    return chord, chord / 2 - axis, 0 * chord
