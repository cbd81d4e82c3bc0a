"""The blade cut into equal strips, each a two-dimensional cascade at its middle radius."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.flutter.solver.flow import Flow
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array

# At 90 degrees each blade lies in the wake of the one ahead, and the theory has no answer.
MOST_STAGGER = 88.0


class AirStrips(NamedTuple):
    """Arrays are by strip. Angles are in degrees from the spin axis."""

    edges: Array
    radius: Array
    chord: Array
    setting: Array  # of the chord, which may lie in the plane of rotation or beyond it
    pitch_chord: Array
    axis: Array  # the elastic axis, in chords from the leading edge
    tip_setting: float

    @property
    def stagger(self) -> Array:
        return np.asarray(np.clip(self.setting, -MOST_STAGGER, MOST_STAGGER))


def cut(deck: Deck, options: FlutterOptions, nose_up: float, count: int) -> AirStrips:
    """The strips at one pitch."""
    blade = deck.blade
    edges = np.linspace(blade.root, blade.tip, count + 1)
    radius = (edges[:-1] + edges[1:]) / 2
    chord = _chord_at(deck, radius)
    angle = blade.interpolate(blade.twist, np.append(radius, blade.tip)) + nose_up
    angle = (angle + 180) % 360 - 180
    # A turbine is a fan's mirror image. Plunge and pitch both change sign, so no load does.
    setting = 90 - angle if angle.mean() >= 0 else 90 + angle
    pitch_chord = 2 * np.pi * radius / (blade_count(deck, options) * chord)
    axis = _elastic_axis(deck, options, radius, chord)
    return AirStrips(edges, radius, chord, setting[:-1], pitch_chord, axis, float(setting[-1]))


def blade_count(deck: Deck, options: FlutterOptions) -> float:
    """The number of blades: not a whole one, if it follows from the spacing at mid radius."""
    if options.blades or not options.pitch_chord:
        return float(options.blades or 1)
    middle = (deck.blade.root + deck.blade.tip) / 2
    chord = float(_chord_at(deck, np.array([middle]))[0])
    return 2 * math.pi * middle / (options.pitch_chord * chord)


def check_subsonic(deck: Deck, options: FlutterOptions, strips: AirStrips, flow: Flow) -> None:
    """Refuse a flow that reaches Mach 1 anywhere on a strip."""
    if flow.tip_mach < 1:
        return
    mach = flow.speed_at(strips.edges[1:]) / deck.air.sound_speed
    first = int(np.argmax(mach >= 1 - 1e-12))
    raise deck.error(
        f"{options.key}.tip_mach" if options.tip_mach else "rotor.rpm",
        f"at tip Mach {flow.tip_mach:.4g}, the strip at radius {strips.radius[first]:.4g} reaches "
        f"Mach {mach[first]:.4g}. The cascade theory is subsonic: keep the tip below Mach 1.",
    )


def _chord_at(deck: Deck, radius: Array) -> Array:
    blade, key = deck.blade, f"{deck.description}.chord"
    if blade.chord is None:
        raise deck.error(key, "flutter needs a chord, and this blade has none. Give `chord`.")
    chord = blade.interpolate(blade.chord, radius)
    if (chord <= 0).any():
        where = radius[chord <= 0][0]
        message = f"flutter needs a chord along the whole blade; at radius {where:g} it is 0."
        raise deck.error(key, f"{message} Give one above zero.")
    return chord


def _elastic_axis(deck: Deck, options: FlutterOptions, radius: Array, chord: Array) -> Array:
    if options.elastic_axis:
        return np.asarray(np.interp(radius, deck.stations, options.elastic_axis))
    if not deck.sections:
        raise deck.error(
            f"{options.key}.elastic_axis",
            "this is missing, and the blade has no sections to show where the air loads act. "
            "Give the elastic axis in chords from the leading edge, such as 0.25.",
        )
    # Found from the centre of gravity, it is the very axis whose plunge is taken.
    centre = np.array([section.properties.mass_centre[0] for section in deck.sections])
    return np.asarray(deck.blade.interpolate(centre + deck.blade.cg_offset, radius) / chord)
