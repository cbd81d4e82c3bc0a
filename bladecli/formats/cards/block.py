"""The `cards` description: the input of the bearingless-rotor program, name for name."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.descriptions.blade import RANGES
from bladecli.formats.descriptions.description import Context, Description, check_radii, root_to_tip
from bladecli.formats.rotor import SPEED
from bladecli.formats.syntax import ANY, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import Blade, LoadPath, Rotor, limits
from bladecli.numerics import Array

# A beam's cards, in order and without their final 1 or 2, and the blade property that each holds.
PROPERTIES = {
    "MASS": "mass",
    "EIY": "ei_flap",
    "EIZ": "ei_lag",
    "GJ": "gj",
    "E": "cg_offset",
    "BETA": "twist",
    "KM1S": "inertia_chord",
    "KM2S": "inertia_normal",
    "EA": "ea",
}
REQUIRED = ("MASS", "EIY", "EIZ", "GJ", "EA")
STAGES = ("determinants", "modes", "frequencies", "shapes")  # ISTAGE 1 to 4
DEFAULT_COUNT = 10
MOST_ITERATIONS = 100


class MultipathOptions(NamedTuple):
    """Frequencies are in rad/s."""

    stage: str = "modes"
    most: int | None = None  # NF: how many modes
    start: float = 0.0  # H1
    step: float | None = None  # H, which only the table of determinants uses
    end: float | None = None  # H2
    frequencies: tuple[float, ...] = ()  # FREQEN
    iterations: int = 2  # ITR
    semichord: float = 1.0  # SCH
    line_plots: bool = False  # IPLOT
    characters: str = " .*"  # BLANK, DOT, STAR
    brief: bool = False


def check_stage(options: MultipathOptions, step: Entry, end: Entry, frequencies: Entry) -> None:
    """Refuse options that their stage cannot run with, at the entry that is to blame."""
    if options.stage == "shapes":
        if not 1 <= len(options.frequencies) <= limits.MODES:
            message = f"shapes at given frequencies need 1 to {limits.MODES} of them, in rad/s."
            raise frequencies.error(message)
        return
    if options.end is not None and options.end < options.start:
        message = f"the range ends at {options.end:g} rad/s, below its start, {options.start:g}."
        raise end.error(f"{message} Raise the end.")
    if options.stage != "determinants":
        return
    if options.end is None or options.step is None:
        missing = end if options.end is None else step
        raise missing.error("the table of determinants needs this. Give it in rad/s, above zero.")
    if options.end - options.start >= limits.CASES * options.step:
        raise step.error(f"the table would pass the limit of {limits.CASES} rows. Raise the step.")


def characters(entry: Entry, default: str) -> str:
    text = entry.node.value if entry else default
    if not isinstance(text, str) or len(text) != len(default) or not text.isprintable():
        raise entry.error(f'give {len(default)} in quotes, such as "{default}".')
    return text


_SIZES = ("NPATH", "NS1", "NS2", "SPAN1", "SPAN2", "STA1", "STA2", "OMEGA", "PATHS")
_CONTROLS = ("ISTAGE", "IPLOT", "SCH", "H1", "H", "H2", "ITR", "NF", "FREQEN")
_CHARACTERS = ("BLANK", "DOT", "STAR")
_CLOSE = 1e-5  # of a span: the rounding allowed in a station at its end


def read(entry: Entry, context: Context) -> Description:
    entry.allow(*_SIZES, *_CONTROLS, *_CHARACTERS, "chord", *(f"{name}2" for name in PROPERTIES))
    inboard, outboard = _number(entry["SPAN1"], POSITIVE), _number(entry["SPAN2"], POSITIVE)
    along_paths = _stations(entry["STA1"], 0.0, inboard, "the axis to the clevis, SPAN1")
    along_blade = _blade_stations(entry["STA2"], inboard, outboard)
    if not (paths := tuple(_path(item, along_paths, context) for item in entry["PATHS"].items())):
        raise entry["PATHS"].error("this is missing. List each load path, with MASS1 to EA1.")
    for name, count in ("NPATH", len(paths)), ("NS1", len(along_paths)), ("NS2", len(along_blade)):
        if entry[name].integer(1, limits.STATIONS, default=count) != count:
            raise entry[name].error(f"the lists give {count}. Correct it, or leave it out.")
    blade = _beam(entry, "2", along_blade, context)
    if blade.mass_moment() <= 0:
        raise entry["MASS2"].error("the blade has no mass. Give it some.")
    chord = root_to_tip(entry["chord"].column(), blade.radius, POSITIVE) if entry["chord"] else None
    return Description(
        replace(blade, paths=paths, chord=chord),
        rotor=Rotor(rpm=(_number(entry["OMEGA"], SPEED, 0.0),)),
        blocks={"multipath": _options(entry)},
    )


def _in_columns(error: InputError, entry: Entry) -> InputError:
    """The error with the columns of its number, if that came from a card file."""
    if not entry.node.name.startswith("columns ") or not entry.node.line:
        return error
    return error.place.error(f"{entry.node.name}: {error.message}")


def _number(entry: Entry, within: Range, default: float | None = None) -> float:
    try:
        return entry.number(within, default)
    except InputError as error:
        raise _in_columns(error, entry) from None


def _values(entry: Entry, count: int, within: Range) -> Array:
    try:
        return entry.per_station(count, within, of="stations")
    except InputError:
        for item in entry.items() if entry.is_list else ():
            _number(item, within)
        raise


def _stations(entry: Entry, first: float, last: float, between: str) -> Array:
    """Stations that run from `first` to `last`, which they are made to meet exactly."""
    if not entry:
        return np.array([first, last])
    stations = check_radii(entry.column()).copy()
    for end, wanted in ((0, first), (-1, last)):
        inner = stations[1 if end == 0 else -2]
        passed = inner <= wanted if end == 0 else inner >= wanted
        if abs(stations[end] - wanted) > _CLOSE * (last - first) or passed:
            item = entry.items()[end]
            message = (
                f"the stations run from {stations[0]:g} to {stations[-1]:g}. "
                f"They must run from {between}: {first:g} to {last:g}."
            )
            raise _in_columns(item.error(message), item)
    stations[[0, -1]] = first, last
    return stations


def _blade_stations(entry: Entry, inboard: float, outboard: float) -> Array:
    """The blade's radii. The program measures STA2 from the clevis; its manual does not say so."""
    if entry and abs(entry.numbers()[0] - inboard) < min(_CLOSE * outboard, inboard / 2):
        entry.warn(
            "the stations begin at SPAN1, so they are taken from the axis. "
            "The original program needs them from the clevis, 0 to SPAN2."
        )
        return _stations(entry, inboard, inboard + outboard, "the clevis to the tip")
    radius = inboard + _stations(entry, 0.0, outboard, "the clevis to the tip, SPAN2")
    if radius[1] == radius[0] or radius[-1] == radius[-2]:
        raise entry.error("beside SPAN1 the stations cannot be told apart. Check both spans.")
    return radius


def _beam(entry: Entry, suffix: str, radius: Array, context: Context) -> Blade:
    values: dict[str, Any] = {
        name: _values(entry[card + suffix], len(radius), RANGES[name])
        for card, name in PROPERTIES.items()
        if entry[card + suffix] or card in REQUIRED
    }
    if "twist" in values:
        values["twist"] = values["twist"] * context.sense
    return Blade(radius, **values)


def _path(entry: Entry, radius: Array, context: Context) -> LoadPath:
    entry.allow("FD", *(f"{name}1" for name in PROPERTIES))
    offset = entry["FD"].numbers(ANY) if entry["FD"] else np.zeros(2)
    if len(offset) != 2:
        raise entry["FD"].error(f"found {len(offset)} values; give two: [hy, hz].")
    return LoadPath(_beam(entry, "1", radius, context), float(offset[0]), float(offset[1]))


def _options(entry: Entry) -> MultipathOptions:
    usual, given = MultipathOptions(), entry["FREQEN"]
    typed = zip((entry[name] for name in _CHARACTERS), usual.characters, strict=True)
    marks = (" " if one.node.value == "" else characters(one, own) for one, own in typed)
    options = MultipathOptions(
        stage=STAGES[entry["ISTAGE"].integer(1, len(STAGES), default=2) - 1],
        most=entry["NF"].integer(1, limits.MODES) if entry["NF"] else None,
        start=_number(entry["H1"], NOT_NEGATIVE, usual.start),
        step=_number(entry["H"], NOT_NEGATIVE, 0.0) or None,
        end=_number(entry["H2"], NOT_NEGATIVE) if entry["H2"] else None,
        frequencies=given.floats(POSITIVE),
        iterations=entry["ITR"].integer(0, MOST_ITERATIONS, default=usual.iterations),
        semichord=_number(entry["SCH"], POSITIVE, usual.semichord),
        line_plots=entry["IPLOT"].flag(),
        characters="".join(marks),
    )
    check_stage(options, entry["H"], entry["H2"], given)
    return options
