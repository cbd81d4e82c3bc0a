"""The keys of `aero` that give the blade's shape. What they leave out is the structure's own."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.syntax import Columns, Entry, Range, cell_entries, spread
from bladecli.formats.syntax.entry import ANGLE, FRACTION, NOT_NEGATIVE, POSITIVE
from bladecli.model import AeroBlade, Blade, Deck, limits
from bladecli.model.section import by_station
from bladecli.numerics import Array, distinct
from .polars import is_table, read_polars

_COLUMNS = ("radius", "chord", "twist", "pitch_axis")
# The headings of the UIUC propeller tables. The first two are fractions of the tip's radius.
_UIUC = {"r/r": "radius", "c/r": "chord", "beta": "twist"}
_OF_THE_TIP = Range(0, 1, "a fraction of the tip's radius, from 0 to 1")
QUARTER = 0.25


class SpanCurve(NamedTuple):
    """Values along the span, linear between radii that rise strictly."""

    radius: Array
    values: Array

    def at(self, radius: Array) -> Array:
        return np.asarray(np.interp(radius, self.radius, self.values))


def read_planform(top: Entry, deck: Deck) -> AeroBlade:
    entry = top["aero"]
    columns, names = read_columns(entry)
    given = check_radii(columns["radius"]) if "radius" in columns else np.array(deck.stations)
    stations = apart(given)

    def curve(name: str, within: Range, factor: float = 1.0) -> SpanCurve:
        return SpanCurve(stations, spread(columns[name], len(given), within) * factor)

    if "chord" not in columns and deck.blade.chord is None:
        raise entry["chord"].error("this is missing, and the blade has none of its own. Give it.")
    own_chord = _at_stations(deck, deck.blade.column("chord"))
    chord = curve("chord", NOT_NEGATIVE) if "chord" in columns else own_chord
    twist = _at_stations(deck, deck.blade.twist)
    if "twist" in columns:
        twist = curve("twist", ANGLE, deck.rotor.sense)
    radius = joined(stations, chord.radius, twist.radius)
    axis = curve("pitch_axis", FRACTION) if "pitch_axis" in columns else None
    ahead, above, axis_note = quarter_chord(deck, radius, chord.at(radius), axis)
    polars = read_polars(names, entry["polar"], len(given), top["data"])
    blade = AeroBlade(
        radius=radius,
        chord=chord.at(radius),
        twist=twist.at(radius) + 0.0,
        ahead=ahead,
        above=above,
        polar_radius=stations if len(polars) > 1 else stations[:1],
        polar_blend=np.arange(len(polars)),
        polars=polars,
        hub_radius=read_hub_radius(entry["hub_radius"], radius, float(radius[0])),
        air=deck.air,
        axis=air_axis(deck.blade, radius, np.zeros((2, len(radius)))),
        axis_note=axis_note,
    )
    return checked(blade, entry, deck)


def read_columns(entry: Entry) -> tuple[Columns, list[Entry]]:
    """The table's columns, the lists beside it, and the polars' names. Whichever is later wins."""
    named = entry["table"].headed((*_COLUMNS, *_UIUC, "polar")).named if entry["table"] else {}
    names = cell_entries(named.pop("polar", None))
    columns = entry.with_lists(_from_uiuc(entry, entry["table"].numbers_of(named)), _COLUMNS)
    if entry["polar"].overrides(entry["table"]) or not names:
        names = [entry["polar"]] if is_table(entry["polar"]) else entry["polar"].items()
    return columns, names


def _from_uiuc(entry: Entry, columns: Columns) -> Columns:
    """The columns under their usual names, with r/R and c/R as lengths."""
    tip, relative = entry["tip_radius"], columns.keys() & {"r/r", "c/r"}
    if relative and not tip:
        raise tip.error("this is missing, and the table is in r/R and c/R. Give the radius R.")
    if tip and not relative:
        raise tip.error("this goes with a `table` in r/R and c/R. Give one, or remove this.")
    for heading in columns.keys() & _UIUC:
        column = columns.pop(heading)
        if _UIUC[heading] in columns:
            raise column.at(0).error(f"the table gives {_UIUC[heading]} too. Keep one of the two.")
        if heading in relative:
            column = column._replace(values=_OF_THE_TIP.check(column) * tip.number(POSITIVE))
        columns[_UIUC[heading]] = column
    return columns


def apart(radius: Array) -> Array:
    """Radii that rise strictly: the inboard side of a step is moved in by a hair."""
    return np.where(np.diff(radius, append=np.inf) == 0, radius - 1e-9 * radius[-1], radius)


def own(blade: Blade, values: Array) -> SpanCurve:
    return SpanCurve(apart(blade.radius), values)


def _at_stations(deck: Deck, values: Array) -> SpanCurve:
    """Without the sections that were built between a drawn blade's stations."""
    given = [section.given for section in deck.sections]
    if len(given) != len(values):
        return own(deck.blade, values)
    radius, values = deck.blade.radius[given], values[given]
    new = np.append(True, (np.diff(radius) != 0) | ~np.isclose(values[1:], values[:-1], 1e-12, 0))
    return SpanCurve(apart(radius[new]), values[new])


def joined(stations: Array, *others: Array) -> Array:
    """The stations, and those of the other radii that lie between them."""
    radius = distinct(np.clip(np.concatenate([stations, *others]), stations[0], stations[-1]))
    return np.asarray(radius[np.diff(radius, append=np.inf) > 1e-12 * radius[-1]])


def axis_offsets(blade: Blade, radius: Array) -> Array:
    """The structure's prebend and sweep."""
    return np.array([own(blade, blade.column(name)).at(radius) for name in ("prebend", "sweep")])


def air_axis(blade: Blade, radius: Array, offsets: Array) -> Array:
    """The structure's prebend and sweep where it has them, and else the air data's `offsets`."""
    curved = [blade.column(name).any() for name in ("prebend", "sweep")]
    every = joined(radius, blade.radius) if any(curved) else radius
    each = zip(axis_offsets(blade, every), offsets, curved, strict=True)
    found = [own if has_own else np.interp(every, radius, other) for own, other, has_own in each]
    return np.column_stack([*found, every])


def read_hub_radius(entry: Entry, radius: Array, default: float) -> float:
    words = f"a radius from 0 to the first station's, {radius[0]:g}"
    return min(entry.number(Range(0, radius[0] * (1 + 1e-9), words), default), float(radius[0]))


def quarter_chord(
    deck: Deck, radius: Array, chord: Array, axis: SpanCurve | None
) -> tuple[Array, Array, str]:
    """Its distances ahead of the reference axis and above it, and a note on how they are known."""
    if axis is not None:
        note = "The blade's axis crosses the chord at aero.pitch_axis."
        return (axis.at(radius) - QUARTER) * chord, np.zeros(len(radius)), note
    if deck.pitch_axis is not None:
        note = f"The blade's axis crosses the chord at {deck.pitch_axis:g}, as its format has it."
        return (deck.pitch_axis - QUARTER) * chord, np.zeros(len(radius)), note
    if not deck.sections:
        note = "The blade's axis is taken to be at the quarter chord. If not, give aero.pitch_axis."
        return np.zeros(len(radius)), np.zeros(len(radius)), note
    x, y = by_station(deck.sections, "reference_point").T
    ahead = x - QUARTER * by_station(deck.sections, "chord")
    note = "The quarter chord's distance from the blade's axis is that of the drawn sections."
    return own(deck.blade, ahead).at(radius), own(deck.blade, 0.0 - y).at(radius), note


def checked(blade: AeroBlade, entry: Entry, deck: Deck) -> AeroBlade:
    """Refuse a shape that has no area or too many stations, and warn of an unlikely one."""
    if not blade.chord.any():
        raise entry["chord"].error("the chord is zero everywhere. Give the blade some.")
    if len(blade.radius) > limits.AERO_STATIONS:
        raise entry.error(
            f"{len(blade.radius)} stations exceed the limit of {limits.AERO_STATIONS} for air "
            "loads. Give fewer, as aero.radius, aero.chord and aero.twist."
        )
    entry.warn(*_shape_warnings(blade, deck))
    return blade


def _shape_warnings(blade: AeroBlade, deck: Deck) -> Iterator[str]:
    structure = deck.blade
    if abs(blade.tip - structure.tip) > 0.005 * structure.tip:
        yield (
            f"the air data end at radius {blade.tip:g}, and the blade at {structure.tip:g}. The "
            "last station is taken as the tip. Check the radii."
        )
    if blade.chord.max() > blade.tip:
        yield f"the chord reaches {blade.chord.max():g}, more than the tip radius. Check its unit."
    largest = float(np.abs(blade.twist).max())
    if np.ptp(blade.twist) > 0.05 and largest < np.pi / 2:
        yield f"the twist is {largest:.3g} at most. It is read in degrees, not radians."
