"""AeroDyn 15's main file with its blade and airfoil files, alone or from an OpenFAST file."""

import re
from collections.abc import Iterator

import numpy as np

from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.foreign.imported import AERODYN, air_kind, airfoil_lines
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.syntax import Columns, InputColumn, Source
from bladecli.formats.syntax.entry import ANGLE, NOT_NEGATIVE, POSITIVE, Range
from bladecli.model import AirReading, limits
from bladecli.model.aero import Polar
from bladecli.numerics import Array, first_true
from .polars import BY_REYNOLDS, FIRST_TABLE, PolarLayout, read_aerodyn_polar

_COLUMNS = ("BlSpn", "BlCrvAC", "BlSwpAC", "BlCrvAng", "BlTwist", "BlChord", "BlAFID")
_POLAR_COLUMNS = {"alpha": "InCol_Alfa", "cl": "InCol_Cl", "cd": "InCol_Cd", "cm": "InCol_Cm"}
_SWITCHES = {"TipLoss": "the tip loss", "HubLoss": "the hub loss", "TanInd": "the swirl"}
_LONE_NAME = re.compile(r"""\s*("[^"]+"|'[^']+')\s*""")
_SPARE_ROW = 1.001  # of the span: published files keep a second row for the tip
_SLOPE = Range(-80, 80, "degrees from -80 to 80")


def read_openfast(source: Source) -> AirReading:
    primary = Lines(source)
    at = primary.index("AeroFile", repeats=True)
    main = primary.source_at(at, "AeroFile")
    if air_kind(main) != AERODYN:
        raise primary.place(at, "AeroFile").error(
            f"{main.name} is no main file of AeroDyn 15 or later. "
            "Name one here, or give the air data under `aero`."
        )
    reading = read_aerodyn(main)
    # AeroDyn's own values may be "default", and are then those of the primary file.
    density = _given(primary, "WtrDens" if primary.is_on("MHK") else "AirDens")
    density = density if reading.density is None else reading.density
    kinematic = _given(Lines(main), "KinVisc", POSITIVE) or _given(primary, "KinVisc")
    return reading._replace(
        density=density,
        viscosity=kinematic and density and kinematic * density,
        sound_speed=reading.sound_speed or _given(primary, "SpdSound") or None,
    )


def read_aerodyn(source: Source) -> AirReading:
    main = Lines(source)
    table = _blade_table(Lines(main.source_at(main.index("ADBlFile(1)"), "ADBlFile(1)")))
    span, chord = check_radii(table["BlSpn"], steps=False), NOT_NEGATIVE.check(table["BlChord"])
    polars = _polars(main, table["BlAFID"])
    aft = table["BlSwpAC"].values
    is_swept = np.abs(aft).max() > chord.max() / 2  # beyond a centre's offset from the axis
    return AirReading(
        origin="an AeroDyn main file, its blade file and its airfoil files",
        span=span,
        chord=chord,
        twist=-ANGLE.check(table["BlTwist"]),
        centre=np.array([table["BlCrvAC"].values, aft]),
        centre_from_pitch_axis=True,
        prebend=_prebend(table, span),
        sweep=aft * is_swept,
        polar_span=span,
        polar_blend=np.arange(len(span)),
        polars=tuple(polars),
        title=main.title(1),
        density=_given(main, "AirDens"),
        sound_speed=_given(main, "SpdSound", POSITIVE),
        viscosity=(_given(main, "KinVisc", POSITIVE) or 0.0) * (_given(main, "AirDens") or 0.0),
        unswept=_is_unswept(main),
        notes=tuple(_notes(main)),
    )


def _prebend(table: Columns, span: Array) -> Array:
    """From the curvature angle. Without that optional column, AeroDyn follows the centres."""
    if "BlCrvAng" not in table:
        return np.asarray(table["BlCrvAC"].values - table["BlCrvAC"].values[0])
    slope = np.tan(np.radians(_SLOPE.check(table["BlCrvAng"])))
    return np.append(0, np.cumsum((slope[1:] + slope[:-1]) / 2 * np.diff(span)))


def _given(file: Lines, label: str, within: Range = NOT_NEGATIVE) -> float | None:
    return None if file.word(label).lower() in ("", "default") else file.number(label, within)


def _is_off(file: Lines, label: str) -> bool:
    return file.word(label).lower().lstrip(".").startswith("f")


def _blade_table(file: Lines) -> Columns:
    """The columns by their headings. Published files keep a spare row below the table."""
    at = file.index("NumBlNds")
    count = file.count_at(at, "NumBlNds", 2, limits.AERO_STATIONS)
    start = file.next_numbers(at + 1, "NumBlNds")
    width = max(file.leading_numbers(start), len(_COLUMNS) - 1)
    spelled = {name.lower(): name for name in _COLUMNS}
    headings = file.headings(at + 1) if at + 1 < start else []
    names = [spelled.get(word.lower(), word) for word in headings]
    if not spelled.keys() & {word.lower() for word in headings}:
        names = [name for name in _COLUMNS if name != "BlCrvAng" or width >= len(_COLUMNS)]
    names = [*names, *(f"column {i + 1}" for i in range(len(names), width))][:width]
    for name in _COLUMNS:
        if names.count(name) != 1 and (name != "BlCrvAng" or name in names):
            message = f"expected one column {name}, among: {', '.join(_COLUMNS)}."
            raise file.place(at + 1).error(message)
    table, more = file.table(start, count, names, "NumBlNds"), start + count
    if file.leading_numbers(more) == width:
        beyond = file.table(more, 1, names, "NumBlNds")["BlSpn"].values[0]
        if beyond > _SPARE_ROW * table["BlSpn"].values[-1]:
            message = f"more than {count} rows follow, and the rest are not read. Check the count."
            file.place(at, "NumBlNds").warn(message)
    gaps = np.diff(table["BlSpn"].lines)
    if gaps[-1] > gaps[:-1].max(initial=1):
        message = "this row stands apart from the table, but is read. Check NumBlNds."
        file.place(more - 1, "BlSpn").warn(message)
    return table


def _polars(main: Lines, identities: InputColumn) -> list[Polar]:
    """One for each station. A file that no station uses is not read."""
    lines = airfoil_lines(main)
    if lines.stop < len(main.texts) and _LONE_NAME.fullmatch(main.texts[lines.stop]):
        message = f"more than {len(lines)} names follow. Correct the count."
        raise main.place(lines.start - 1, "NumAFfiles").error(message)
    words = f"a whole number from 1 to NumAFfiles, {len(lines)}"
    values: Array = Range(1, len(lines), words).check(identities)
    if (index := first_true(values % 1)) is not None:
        raise identities.at(index).error(f"found {values[index]:g}; give {words}.")
    layout = PolarLayout(_polar_columns(main), int(main.number("AFTabMod", default=BY_REYNOLDS)))
    used = values.astype(int).tolist()
    read = {}
    for number in dict.fromkeys(used):
        line = lines[number - 1]
        name = main.value(line).replace("\\", "/").rpartition("/")[2]
        read[number] = read_aerodyn_polar(main.source_at(line, "AFNames"), name, layout)
    return [read[number] for number in used]


def _polar_columns(main: Lines) -> dict[str, int]:
    where = {
        key: main.count_at(main.index(label), label, 0 if key == "cm" else 1, 50) - 1
        for key, label in _POLAR_COLUMNS.items()
    }
    if where["cm"] < 0 or _is_off(main, "UseBlCm"):
        del where["cm"]
    if len(set(where.values())) < len(where):
        message = "two of these name one column. Give each its own."
        raise main.place(main.index("InCol_Alfa"), "InCol").error(message)
    return where


def _is_unswept(main: Lines) -> bool:
    """Files from before BEM_Mod have only the model that it calls 1."""
    return main.word("BEM_Mod") != "2"


def _notes(main: Lines) -> Iterator[str]:
    if _is_unswept(main):
        yield (
            "As in AeroDyn's BEM_Mod 1, a section's sweep does not change its angle of attack. For "
            "a blade that is swept, or bends far at a high pitch, BEM_Mod 2 is the truer model."
        )
    off = [words for label, words in _SWITCHES.items() if _is_off(main, label)]
    off += ["drag in the induction"] if _is_off(main, "AIDrag") or _is_off(main, "TIDrag") else []
    off += ["the induction itself"] if "0" in (main.word("WakeMod"), main.word("Wake_Mod")) else []
    if off:
        yield f"AeroDyn's switches are not all followed. Off there, on here: {'; '.join(off)}."
    if main.word("AFTabMod") == str(FIRST_TABLE):
        yield "As AFTabMod says, only the first table of each airfoil file is used."
    if "cm" not in _polar_columns(main):
        yield "As in AeroDyn's file, the polars have no pitching moment."
    others = {main.word(f"ADBlFile({n})").lower() for n in (2, 3)}
    if others - {"", "unused", main.word("ADBlFile(1)").lower()}:
        yield "AeroDyn names other files for the other blades. All are taken to be as blade 1."
