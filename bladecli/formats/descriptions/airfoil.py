"""An airfoil: by its name, or from a file of coordinates."""

from __future__ import annotations

import os
import re

from bladecli.formats.descriptions.airfoil_file import point_rows
from bladecli.formats.descriptions.airfoil_outline import outline_of
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import beside
from bladecli.section import airfoil
from bladecli.section.airfoil import Airfoil
from bladecli.section.chord_grid import MOST_INTERVALS, grid_for, misfit

_NACA = re.compile(r"naca[\s_-]*(\d{4,5})", re.ASCII)
_WORST_MISFIT = 20  # a hundredth of the area, or a fiftieth of the chord


def read_airfoils(items: list[Entry], count: int) -> list[Airfoil]:
    """One for all of `count` stations, or one for each."""
    if len(items) not in (1, count):
        message = (
            f"found {len(items)} airfoils for {count} radii. Give one for each, or one for all."
        )
        raise items[-1].error(message)
    entries: dict[str, Entry] = {}
    for item in items:
        if not item:
            raise item.error("this is missing. Give a name such as naca4415, or a file's path.")
        entries.setdefault(item.text(), item)
    drawn = dict(zip(entries, _on_one_grid(list(entries.values())), strict=True))
    return [drawn[item.text()] for item in items] * (count // len(items))


def _on_one_grid(entries: list[Entry]) -> list[Airfoil]:
    """The outlines at the same fractions of their chords, so that they can be lofted."""
    outlines = [_airfoil(entry) for entry in entries]
    grid = grid_for(outlines)
    if len(grid) > 2 * MOST_INTERVALS:
        for entry, outline in zip(entries, outlines, strict=True):
            if misfit(outline, grid) > _WORST_MISFIT:
                raise entry.error(
                    "the blade's outlines have too many corners to be drawn truly: the limit is "
                    f"{MOST_INTERVALS} places along the chord. Simplify them, or use fewer."
                )
    return [outline.at(grid) for outline in outlines]


def _airfoil(entry: Entry) -> Airfoil:
    name = entry.text()
    if name.lower() in ("circle", "cylinder"):
        return airfoil.circle()
    if match := _NACA.fullmatch(name.lower()):
        return _naca(entry, match[1])
    if re.search(r"[./\\]", name) or os.path.isfile(beside(entry.node.file, name)):
        return outline_of(point_rows(entry.source(), entry.key))
    raise entry.error(
        f"unknown airfoil {numbers.quoted(name)}. Give a NACA four- or five-digit name such as "
        "naca4415 or naca23012, or circle, or the path of a file of coordinates."
    )


def _naca(entry: Entry, digits: str) -> Airfoil:
    if digits.endswith("00"):
        raise entry.error(
            f"NACA {digits} has no thickness. The last two digits are its percentage."
        )
    if len(digits) == 4 and digits[0] != "0" and digits[1] == "0":
        raise entry.error(f"NACA {digits} has camber but no place for it. Check the second digit.")
    if len(digits) == 5 and (digits[0] == "6" or digits[1:3] not in airfoil.FIVE_DIGIT_LINES):
        raise entry.error(
            f"unknown airfoil NACA {digits}: a five-digit name has a second digit from 1 to 5 and "
            "a third of 0, or 1 for reflex. Give a 6-series or other airfoil as a coordinate file."
        )
    points = airfoil.naca_points(digits)
    if len(airfoil.doubling_back(points)):
        raise entry.error(
            f"the outline of NACA {digits} doubles back: it is too thick for so sharp a camber. "
            "Use less of either, or move the camber aft."
        )
    return airfoil.traced(points)
