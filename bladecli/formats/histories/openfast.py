"""One blade's section loads at one gauge, from OpenFAST's text output.

Its blade axes are those of `model.matrices`: x to the suction side, y to the trailing edge and z
to the tip. Channels ending in b or r turn with the pitch, those in c do not, and those in l or L
turn with the section.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from bladecli.errors import InputError
from bladecli.formats.histories.columns import LOADS, SIGNS, History, number_block
from bladecli.formats.syntax.source import Source
from bladecli.model.deck import Deck
from bladecli.model.units import SI

_HEADING = re.compile(r"(?im)^[ \t]*time(?:[ \t,;]+-?\w+)+[ \t,;]*\n[ \t]*\(s(?:ec)?\).*\n")
_CHANNEL = re.compile(r"(?i)\b(?:Root[FM]\w+\d|Spn\d[FM]L\w+|B\dRoot\w+|B\dN\d+\w+|BldPitch\d)\b")
_EXPONENT = re.compile(r"(?i)e[-+]\d\d+\W*$")
_COMPONENTS = dict(zip(LOADS, ("Fx", "Fy", "Fz", "Mx", "My", "Mz"), strict=True))
_SYNONYMS = {"medg": "mxb", "mflp": "myb", "mip": "mxc", "moop": "myc", "fzc": "fzb", "mzc": "mzb"}
_PREFIXES = {"n": 1.0, "kn": 1e3, "mn": 1e6}
_TOP = 200_000  # characters, within which the channels are named


class _Family(NamedTuple):
    """The channels of one module in one set of axes: a pattern for each load."""

    patterns: dict[str, str]
    axes: str


def is_openfast_output(source: Source) -> bool:
    heading = _HEADING.search(source.text[:_TOP])
    return bool(
        heading and (_CHANNEL.search(heading[0]) or "FAST" in source.text[: heading.start()])
    )


def read_openfast(source: Source, blade: int, gauge: int, deck: Deck) -> History:
    """Gauge 0 is the root. Both bending moments must be there."""
    heading = _HEADING.search(source.text[:_TOP])
    assert heading is not None
    line = source.text.count("\n", 0, heading.start()) + 1
    names, units = (re.findall(r"[^\s,;]+", row) for row in heading[0].splitlines())
    if len(units) != len(names):
        units = re.findall(r"\([^)]*\)", heading[0])
    if len(units) != len(names):
        message = f"there are {len(names)} channels and {len(units)} units. Give each its unit."
        raise InputError(message, source.place(line + 1))
    found, axes = _channels(source, names, blade, gauge, line)
    separator = next((mark for mark in ";," if mark in heading[0].splitlines()[0]), None)
    rows = source.text[heading.end() :].split("\n")
    if _is_cut_short(rows):
        message = "the file ends inside a number, as when a run is stopped. Delete this line."
        raise InputError(message, source.place(line + 1 + len(rows)))
    values = number_block(rows, separator, len(names), [*found.values()], source.place(line + 2))
    columns = {}
    for (load, index), column in zip(found.items(), values.T, strict=True):
        size = _size(load, units[index], deck)
        if size is None:
            message = f"{names[index]} is in {units[index]}, which is no unit of OpenFAST's for it."
            raise InputError(f"{message} Correct the unit.", source.place(line + 1))
        columns[load] = size * column
    return History(columns, axes, ", ".join(names[index] for index in [*found.values()][1:]))


def _is_cut_short(rows: list[str]) -> bool:
    """Whether the last row has no line end, and lacks the exponent that ends the row before."""
    if len(rows) < 2 or not rows[-1].strip():
        return False
    before, last = (_EXPONENT.search(row) for row in rows[-2:])
    return before is not None and last is None


def _families(blade: int, gauge: int) -> list[_Family]:
    """BeamDyn's come first: where it runs, ElastoDyn's loads on the blade are void."""

    def family(pattern: str, axes: str) -> _Family:
        patterns = {load: pattern.format(*short) for load, short in _COMPONENTS.items()}
        return _Family(patterns, axes)

    if gauge:
        return [
            family(f"B{blade}N0*{gauge}_?{{}}{{}}l", "section"),
            family(f"Spn{gauge}{{}}L{{}}b{blade}", "section"),
        ]
    pitching, coned = (
        family(f"Root{{}}{{}}b{blade}", "blade"),
        family(f"Root{{}}{{}}c{blade}", "rotor"),
    )
    along = {load: pitching.patterns[load] for load in ("tension", "torque")}
    pitch = f"(?:BldPitch|BlPitch|PtchPMzc){blade}"
    return [
        family(f"B{blade}Root{{}}{{}}r", "blade"),
        pitching,
        _Family(coned.patterns | along | {"pitch": pitch}, "rotor"),
    ]


def _channels(
    source: Source, names: list[str], blade: int, gauge: int, line: int
) -> tuple[dict[str, int], str]:
    """The column of the time and of each load, and their axes."""
    usual = [re.sub("|".join(_SYNONYMS), lambda m: _SYNONYMS[m[0]], name.lower()) for name in names]
    for patterns, axes in _families(blade, gauge):
        found = {
            load: index
            for load, pattern in patterns.items()
            for index, name in enumerate(usual)
            if re.fullmatch(pattern, name, re.IGNORECASE)
        }
        if {"flap_moment", "lag_moment", *(patterns.keys() & {"pitch"})} <= found.keys():
            return {"time": 0} | found, axes
        if {"flap_moment", "lag_moment"} <= found.keys():
            message = f"the root's moments are in coned axes, so add BldPitch{blade} to the output."
            raise InputError(message, source.place(line))
    span, node = f"Spn{gauge}ML", f"B{blade}N{gauge}M"
    wanted = f"{span}xb{blade} and {span}yb{blade}, or {node}xl and {node}yl"
    if not gauge:
        wanted = f"RootMxb{blade} and RootMyb{blade}, or B{blade}RootMxr and B{blade}RootMyr"
    where = f"gauge {gauge}" if gauge else "the root"
    message = f"the output lacks blade {blade}'s two bending moments at {where}. Add {wanted}."
    raise InputError(f"{message} A channel with its sign reversed is not read.", source.place(line))


def _size(load: str, unit: str, deck: Deck) -> float | None:
    """What turns a channel into the column of a table; None if it has the wrong unit."""
    unit = unit.lower().strip("()")
    if load == "time":
        return 1.0
    if load == "pitch":  # OpenFAST's is toward feather
        return -deck.rotor.sense if unit == "deg" else None
    force, length = LOADS[load][:2]
    prefix = re.fullmatch(r"([km]?n)" + (r"[^a-z]{0,2}m" if length else ""), unit)
    sign = float(SIGNS[list(LOADS).index(load)])
    return sign * _PREFIXES[prefix[1]] * SI.factor(deck.units, force, length) if prefix else None
