"""The `gyro.flutter` block: the flow through the blade row, and the phases to search."""

from __future__ import annotations

from typing import NamedTuple


class FlutterOptions(NamedTuple):
    """Angles are in degrees. The blade row has either `blades` or `pitch_chord`."""

    tip_mach: tuple[float, ...] = ()  # relative to the blade; without it, the rotor's own speeds
    tip_flow_angle: float | None = None  # from the spin axis; by default along the tip's chord
    axial_speed: float | None = None  # in place of the flow angle
    blades: int | None = None
    pitch_chord: float | None = None  # at mid radius
    phase: tuple[float, ...] = ()  # ascending; by default the whole circle
    elastic_axis: tuple[float, ...] = ()  # chords from the leading edge, at `Deck.stations`
    strips: int | None = None
    damping_ratio: float = 0.0  # structural, as a fraction of critical in every mode
