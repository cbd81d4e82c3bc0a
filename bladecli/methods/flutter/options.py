"""The `flutter` block: the flow through the blade row, and the phases to search."""

from typing import NamedTuple

from bladecli.formats.syntax import ANGLE, FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import Deck, limits

_FLOW_ANGLE = Range(0, 90, "degrees from the spin axis, from 0 to 90")
_DAMPING = Range(0, 0.2, "a fraction of critical damping from 0 to 0.2, as 0.01 for 1 %")
_MOST_MACH_NUMBERS = 200
_MOST_PHASES = 3601
_MOST_STRIPS = 200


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
    elements: int | None = None  # equal ones; None is a converged mesh
    key: str = "flutter"  # where the block stands in the deck: here, or `gyro.flutter`


def read(entry: Entry, deck: Deck) -> FlutterOptions:
    entry.allow(*(name for name in FlutterOptions._fields if name != "key"))
    angle, axial, spacing = entry["tip_flow_angle"], entry["axial_speed"], entry["pitch_chord"]
    entry.either("axial_speed", "tip_flow_angle")
    axis, elements = entry["elastic_axis"], entry["elements"]
    axes = axis.per_station(len(deck.stations), FRACTION, "stations").tolist() if axis else ()
    return FlutterOptions(
        tip_mach=tuple(sorted(entry["tip_mach"].different(POSITIVE, _MOST_MACH_NUMBERS))),
        tip_flow_angle=angle.optional(_FLOW_ANGLE),
        axial_speed=axial.optional(NOT_NEGATIVE),
        blades=_blades(entry, deck),
        pitch_chord=spacing.optional(),
        phase=tuple(sorted(entry["phase"].different(ANGLE, _MOST_PHASES))),
        elastic_axis=tuple(axes),
        strips=entry["strips"].integer(1, _MOST_STRIPS) if entry["strips"] else None,
        damping_ratio=entry["damping_ratio"].number(_DAMPING, default=0.0),
        elements=elements.integer(1, limits.EQUAL_ELEMENTS) if elements else None,
        key=entry.key,
    )


def _blades(entry: Entry, deck: Deck) -> int | None:
    """The number of blades, here or under `rotor`. Without it the spacing must be given."""
    stated = deck.rotor.blades
    blades = entry["blades"].integer(1, 1000) if entry["blades"] else stated
    if stated is not None and blades != stated:
        raise entry["blades"].error(f"found {blades}, but the rotor has {stated}. Keep one.")
    if blades is None and not entry["pitch_chord"]:
        raise entry.error("the spacing of the blades is missing. Give `blades` or `pitch_chord`.")
    return blades
