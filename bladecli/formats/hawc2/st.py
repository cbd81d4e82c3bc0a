"""HAWC2's structural data: sets of 19 columns, or of 30 for a fully populated matrix.

Its x runs to the leading edge and its y to the suction side. Stiffnesses and radii of gyration
are about the elastic centre, in principal axes that `pitch` turns nose-up from the chord.
"""

from __future__ import annotations

import re

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.descriptions.blade import check_radii
from bladecli.formats.foreign import matrices
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import Reading, untwisted
from bladecli.formats.syntax.entry import ANGLE, NOT_NEGATIVE, POSITIVE, Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.table import Column
from bladecli.model import limits
from bladecli.model.matrices import mass_matrices
from bladecli.numerics.arrays import Array

_MASS = ("r", "m", "x_cg", "y_cg", "ri_x", "ri_y")
_AXES = ("pitch", "x_e", "y_e")
_TERMS = tuple(f"K{i}{j}" for i in range(1, 7) for j in range(i, 7))
_CLASSIC = (*_MASS, "x_sh", "y_sh", "E", "G", "I_x", "I_y", "I_p", "k_x", "k_y", "A", *_AXES)
_FULL = (*_MASS, *_AXES, *_TERMS)
_MAIN_SET = re.compile(r"#\s*(\d{1,9})\b")
_SUBSET = re.compile(r"\$\s*(\d{1,9})[\s,;]+(\d{1,9})\b")


def read(source: Source, entry: Entry) -> Reading:
    reading = read_set(source, chosen_set(entry, (1, 1)), entry["set"].place)
    return untwisted(reading, "htc file")


def chosen_set(entry: Entry, default: tuple[int, int]) -> tuple[int, int]:
    if not entry["set"]:
        return default
    pair = entry["set"].numbers(POSITIVE)
    if len(pair) != 2 or (pair % 1).any():
        raise entry["set"].error("give two whole numbers, the main set and the subset: [1, 1].")
    return int(pair[0]), int(pair[1])


def read_set(source: Source, chosen: tuple[int, int], wanted_at: Place) -> Reading:
    """One set of the file, as an untwisted blade."""
    table = _table(Lines(source, comments="!%"), chosen, wanted_at)
    radius = check_radii(table["r"])
    length = float(radius[-1] - radius[0])
    stations = Column((radius - radius[0]) / length, source.place(), table["r"].lines)
    pitch = np.radians(ANGLE.check(table["pitch"]))
    stiffness = _full_stiffness(table) if "K11" in table else _classic_stiffness(table, pitch)
    turn = _from_chord_axes(pitch)
    chordwise = (turn.transpose(0, 2, 1) @ m @ turn for m in (stiffness, _mass(table, pitch)))
    origin = f"set {chosen[0]} {chosen[1]} of a HAWC2 st file"
    return matrices.beam(origin, stations, *chordwise)._replace(length=length)


def _table(file: Lines, chosen: tuple[int, int], wanted_at: Place) -> dict[str, Column]:
    main, sets = 1, {}
    for index, text in enumerate(file.texts):
        if found := _MAIN_SET.match(text):
            main = int(found[1])
        elif found := _SUBSET.match(text):
            if (main, int(found[1])) in sets:
                raise InputError("this set is given twice. Renumber it.", file.place(index))
            sets[main, int(found[1])] = index, int(found[2])
    if chosen not in sets:
        held = ", ".join(f"[{a}, {b}]" for a, b in list(sets)[:10]) or "none"
        message = f"{file.source.name} has no set {list(chosen)}. Choose from its sets: {held}."
        raise InputError(message, wanted_at)
    index, count = sets[chosen]
    if not 2 <= count <= limits.STATIONS:
        message = f"found {count} rows; give from 2 to {limits.STATIONS}."
        raise InputError(message, file.place(index))
    first = file.next_numbers(index + 1, "set")
    if file.leading_numbers(first + count) >= len(_CLASSIC):
        message = f"more than the {count} rows stated here follow. Correct the count."
        raise InputError(message, file.place(index))
    names = _FULL if file.leading_numbers(first) > 24 else _CLASSIC
    return file.table(first, count, names, "set")


def _from_elastic_centre(table: dict[str, Column], point: str, pitch: Array) -> tuple[Array, Array]:
    """A point of the section in the principal axes."""
    x, y = (table[f"{axis}_{point}"].values - table[f"{axis}_e"].values for axis in "xy")
    return x * np.cos(pitch) + y * np.sin(pitch), y * np.cos(pitch) - x * np.sin(pitch)


def _mass(table: dict[str, Column], pitch: Array) -> Array:
    mass = NOT_NEGATIVE.check(table["m"])
    xx, yy = (mass * table[name].values ** 2 for name in ("ri_x", "ri_y"))
    return mass_matrices(mass, *_from_elastic_centre(table, "cg", pitch), xx, yy, xx + yy)


def _classic_stiffness(table: dict[str, Column], pitch: Array) -> Array:
    e, g, i_x, i_y, i_p, area = (
        POSITIVE.check(table[name]) for name in ("E", "G", "I_x", "I_y", "I_p", "A")
    )
    # The shear stiffness only serves to place the shear centre, so any of the right size will do.
    shear = g * i_p / area
    diagonal = np.array([shear, shear, e * area, e * i_x, e * i_y, g * i_p]).T
    x, y = _from_elastic_centre(table, "sh", pitch)
    at_shear_centre = np.tile(np.eye(6), (len(pitch), 1, 1))
    at_shear_centre[:, 0, 5], at_shear_centre[:, 1, 5] = -y, x
    return np.asarray(at_shear_centre.transpose(0, 2, 1) * diagonal[:, None] @ at_shear_centre)


def _full_stiffness(table: dict[str, Column]) -> Array:
    stiffness = np.zeros((len(table["r"].values), 6, 6))
    rows, columns = np.triu_indices(6)
    terms = np.array([table[name].values for name in _TERMS]).T
    stiffness[:, rows, columns] = stiffness[:, columns, rows] = terms
    return stiffness


def _from_chord_axes(pitch: Array) -> Array:
    """Takes strains in BeamDyn's axes, X = y and Y = -x, to the principal axes."""
    c, s = np.cos(pitch), np.sin(pitch)
    turn = np.tile(np.eye(6), (len(pitch), 1, 1))
    turn[:, :2, :2] = turn[:, 3:5, 3:5] = np.array([[s, -c], [c, s]]).transpose(2, 0, 1)
    return turn
