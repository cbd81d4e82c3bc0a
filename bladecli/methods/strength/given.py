"""Section loads that the user already has, by radius, and their axes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.formats.histories import LOADS, stacked
from bladecli.formats.syntax import ANGLE, Entry, Range
from bladecli.model import Deck
from bladecli.numerics import Array

MOST_ITEMS = 200
_MOST_RADII = 2000
_COLUMNS = ("radius", *LOADS)
_AXES = (
    "say which axes the loads are in: `section` for each section's chord, `blade` for axes that "
    "turn with the pitch and not with the twist, or `rotor` for flap along the shaft."
)


class Axes(NamedTuple):
    name: str  # section, blade or rotor; or principal, as ElastoDyn has them
    nose_up: Array  # the pitch in degrees, once or by instant; zero but in the rotor's axes
    about: str  # tension_centre or reference_axis: where the tension acts


class GivenLoads(NamedTuple):
    """One case. The loads are linear between the radii, and unknown outside them."""

    name: str
    radius: Array
    loads: Array  # (radius, 6), ordered and signed as in `model.matrices`
    axes: Axes
    absent: tuple[str, ...]  # the loads that are taken as zero


def read_given(entry: Entry, deck: Deck) -> tuple[GivenLoads, ...]:
    if entry and not entry.is_mapping:
        example = "`test: {axes: section, radius: 0.5, flap_moment: 300}`"
        raise entry.error(f"give each case under its name, as in {example}.")
    named = {" ".join(name.split()): block for name, block in entry.named().items() if block}
    entry.place.limit(len(named), MOST_ITEMS, "cases")
    for name, block in named.items():
        if name.lower() in ([case.name.lower() for case in deck.load_cases] or ["default"]):
            raise block.error("a load case of `moments` has this name too. Choose another.")
    return tuple(_given(name, block, deck) for name, block in named.items())


def on_blade(deck: Deck) -> Range:
    blade = deck.blade.joined() or deck.blade
    words = f"a radius on the blade, from {blade.root:.12g} to {blade.tip:.12g}"
    return Range(blade.root, blade.tip, words)


def absent_loads(columns: Mapping[str, Array]) -> tuple[str, ...]:
    return tuple(name for name in LOADS if name not in columns)


def read_axes(
    entry: Entry, deck: Deck, known: str | None = None, pitch: Array | None = None
) -> Axes:
    """`known` are the axes that a file states, and `pitch` is its column."""
    if not (known or entry["axes"]):
        raise entry["axes"].error(_AXES)
    name = known or entry["axes"].choice("section", "blade", "rotor")
    usual = "reference_axis" if known else "tension_centre"
    about = entry["about"].choice("tension_centre", "reference_axis", default=usual)
    if name != "rotor":
        if entry["pitch"] or pitch is not None:
            message = f"the {name}'s axes turn with the pitch. Remove it, or give `axes: rotor`."
            raise entry["pitch"].error(message)
        return Axes(name, np.zeros(1), about)
    if entry["pitch"] and pitch is not None:
        raise entry["pitch"].error("the history has a column of pitch too. Keep one.")
    if pitch is None:
        if not entry["pitch"] and len(deck.rotor.pitch) > 1:
            raise entry["pitch"].error("the rotor has several pitches. Give that of these loads.")
        pitch = np.array([entry["pitch"].number(ANGLE, deck.rotor.pitch[0])])
    return Axes(name, deck.rotor.sense * pitch, about)


def _given(name: str, entry: Entry, deck: Deck) -> GivenLoads:
    entry.allow("axes", "about", "pitch", "table", *_COLUMNS)
    if entry["table"]:
        entry.either("table", *_COLUMNS)
        found = entry["table"].columns(_COLUMNS)
        if "radius" not in found:
            raise entry["table"].error("give a column `radius`, with one such as `flap_moment`.")
        radii = found.pop("radius")
        columns = {key: column.values for key, column in found.items()}
    else:
        radii = entry["radius"].column()
        columns = {key: entry[key].per_station(len(radii.values)) for key in LOADS if entry[key]}
    radius = on_blade(deck).check(radii)
    if not columns:
        raise entry.error(f"there are no loads. Give some of: {', '.join(LOADS)}.")
    radii.check_outward()
    repeated = np.diff(radius) == 0
    lost = repeated & (np.append(True, repeated[:-1]) | np.append(repeated[1:], True))
    if len(radius) > 1 and lost.any():
        message = "a radius may stand twice, for a jump, and only between the first and the last."
        raise radii.at(int(lost.argmax()) + 1).error(f"{message} Give other loads as a new case.")
    entry.place.limit(len(radius), _MOST_RADII, "radii")
    loads = stacked(columns, len(radius))
    return GivenLoads(name, radius, loads, read_axes(entry, deck), absent_loads(columns))
