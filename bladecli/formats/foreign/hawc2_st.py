"""HAWC2's structural data: sets of 19 columns, or of 30 for a fully populated matrix.

Its x runs to the leading edge and its y to the suction side. Stiffnesses and radii of gyration
are about the elastic centre, in principal axes that `pitch` turns nose-up from the chord.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.errors import Place
from bladecli.formats.descriptions.blade import symmetric
from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.syntax import Columns, InputColumn, Source
from bladecli.formats.syntax.entry import ANGLE, NOT_NEGATIVE, POSITIVE, Entry
from bladecli.model import limits
from bladecli.model.matrices import load_transfer, mass_matrices
from bladecli.numerics import Array, Pair
from .lines import Lines
from .reading import UNTWISTED, Reading, beam

_MASS = ("r", "m", "x_cg", "y_cg", "ri_x", "ri_y")
_AXES = ("pitch", "x_e", "y_e")
_TERMS = tuple(f"K{i}{j}" for i in range(1, 7) for j in range(i, 7))
_CLASSIC = (*_MASS, "x_sh", "y_sh", "E", "G", "I_x", "I_y", "I_p", "k_x", "k_y", "A", *_AXES)
_FULL = (*_MASS, *_AXES, *_TERMS)
_RIGID_FACTOR = 1e3  # no section has a shear factor above 1
_RIGID_SHEAR = 1e5  # G A L^2 / E I
_MAIN_SET = re.compile(r"#\s*(\d{1,9})\b")
_SUBSET = re.compile(r"\$\s*(\d{1,9})[\s,;]+(\d{1,9})\b")


class _Set(NamedTuple):
    start: int  # the index of its `$` line
    rows: int
    title: str


def read_st(source: Source, entry: Entry) -> Reading:
    reading = read_set(source, chosen_set(entry, (1, 1)), entry["set"].place)
    source.place().warn(UNTWISTED.format("htc file"))
    if not entry["set"]:
        _warn_of_choice(_sets(_lines(source)), source.place())
    return reading


def _warn_of_choice(sets: dict[tuple[int, int], _Set], place: Place) -> None:
    """Nobody chose the set, and the first may be no blade's."""
    names = [f"{list(key)} {each.title}".strip() for key, each in sets.items()]
    first = f"{[1, 1]} {sets[1, 1].title}".strip()
    if others := "; ".join([name for name in names if name != first][:10]):
        place.warn(f"Set {first} is solved as a blade. The file also has {others}: see import.set.")
    elif re.search(r"(?i)tower|shaft|hub|pile", first) and "blade" not in first.lower():
        place.warn(f"Set {first} is solved as a blade, though its title says otherwise.")


def chosen_set(entry: Entry, default: tuple[int, int]) -> tuple[int, int]:
    if not entry["set"]:
        return default
    pair = entry["set"].numbers(POSITIVE)
    if len(pair) != 2 or (pair % 1).any():
        raise entry["set"].error("give two whole numbers, the main set and the subset: [1, 1].")
    return int(pair[0]), int(pair[1])


def read_set(source: Source, chosen: tuple[int, int], wanted_at: Place) -> Reading:
    """One set of the file, as an untwisted blade."""
    table = _table(_lines(source), chosen, wanted_at)
    radius = check_radii(table["r"])
    length = float(radius[-1] - radius[0])
    stations = InputColumn((radius - radius[0]) / length, source.place(), table["r"].lines)
    pitch = np.radians(ANGLE.check(table["pitch"]))
    shear = None if "K11" in table else _shear_stiffness(table, length)
    terms = [table[name].values for name in _TERMS if name in table]
    stiffness = symmetric(terms) if terms else _classic(table, pitch, shear)
    origin = f"set {chosen[0]} {chosen[1]} of a HAWC2 st file"
    # Takes the strains at the half chord to those at the elastic centre, in BeamDyn's axes:
    shift = load_transfer(np.array([-table["x_e"].values, table["y_e"].values]).T).swapaxes(1, 2)
    move = _from_chord_axes(pitch) @ shift
    reading = beam(origin, stations, _moved(stiffness, move), _moved(_mass(table, pitch), move))
    blade = reading.blade
    if "K11" not in table and shear is None:
        # No matrix holds a shear centre without a shear stiffness, but the named properties do.
        blade = replace(blade, ga_flap=None, ga_lag=None, stiffness_matrix=None, mass_matrix=None)
    return reading._replace(blade=blade, length=length, pitch_axis=0.5)


def _moved(matrix: Array, move: Array) -> Array:
    """A matrix in other axes or about another point, whose strains `move` takes to its own."""
    return np.asarray(move.transpose(0, 2, 1) @ matrix @ move)


def _shear_stiffness(table: Columns, length: float) -> Array | None:
    """k G A along x and y; None where the factors are zero, or so large that they mean rigid."""
    factors = np.array([table["k_x"].values, table["k_y"].values])
    shear: Array = factors * table["G"].values * table["A"].values
    bending = table["E"].values * np.array([table["I_y"].values, table["I_x"].values])
    rigid = (factors <= 0) | (factors > _RIGID_FACTOR)
    return None if rigid.all() else np.where(rigid, _RIGID_SHEAR * bending / length**2, shear)


def _lines(source: Source) -> Lines:
    """A semicolon after a whole row begins a comment. Elsewhere it may be a spreadsheet's."""
    lines = (line.partition(";") for line in source.text.split("\n"))
    kept = (line[0] if len(line[0].split()) >= len(_CLASSIC) else "".join(line) for line in lines)
    return Lines(source._replace(text="\n".join(kept)), comments="!%")


def _sets(file: Lines) -> dict[tuple[int, int], _Set]:
    main, heading, sets = 1, "", {}
    for index, text in enumerate(file.texts):
        if found := _MAIN_SET.match(text):
            main, heading = int(found[1]), text[found.end() :]
        elif found := _SUBSET.match(text):
            if (main, int(found[1])) in sets:
                raise file.place(index).error("this set is given twice. Renumber it.")
            words = re.findall(r"\w+", f"{heading} {text[found.end() :]}")
            sets[main, int(found[1])] = _Set(index, int(found[2]), " ".join(words)[:40].strip())
    return sets


def _table(file: Lines, chosen: tuple[int, int], wanted_at: Place) -> Columns:
    sets = _sets(file)
    if chosen not in sets:
        held = ", ".join(f"[{a}, {b}]" for a, b in list(sets)[:10]) or "none"
        message = f"{file.source.name} has no set {list(chosen)}. Choose from its sets: {held}."
        raise wanted_at.error(message)
    index, count = sets[chosen].start, sets[chosen].rows
    if not 2 <= count <= limits.STATIONS:
        raise file.place(index).error(f"found {count} rows; give from 2 to {limits.STATIONS}.")
    first = file.next_numbers(index + 1, "set")
    if file.leading_numbers(first + count) >= len(_CLASSIC):
        message = f"more than the {count} rows stated here follow. Correct the count."
        raise file.place(index).error(message)
    names = _FULL if file.leading_numbers(first) > 24 else _CLASSIC
    return file.table(first, count, names, "set")


def _from_elastic_centre(table: Columns, point: str, pitch: Array) -> Pair:
    """A point of the section in the principal axes."""
    x, y = (table[f"{axis}_{point}"].values - table[f"{axis}_e"].values for axis in "xy")
    return x * np.cos(pitch) + y * np.sin(pitch), y * np.cos(pitch) - x * np.sin(pitch)


def _mass(table: Columns, pitch: Array) -> Array:
    mass = NOT_NEGATIVE.check(table["m"])
    xx, yy = (mass * table[name].values ** 2 for name in ("ri_x", "ri_y"))
    return mass_matrices(mass, *_from_elastic_centre(table, "cg", pitch), xx, yy, xx + yy)


def _classic(table: Columns, pitch: Array, shear: Array | None) -> Array:
    """The stiffness. To place the shear centre, any shear stiffness of the right size will do."""
    e, g, i_x, i_y, i_p, area = (POSITIVE.check(table[name]) for name in (*_CLASSIC[8:13], "A"))
    shear = np.array([g * i_p / area] * 2) if shear is None else shear
    diagonal = np.array([*shear, e * area, e * i_x, e * i_y, g * i_p]).T
    x, y = _from_elastic_centre(table, "sh", pitch)
    at_shear_centre = np.tile(np.eye(6), (len(pitch), 1, 1))
    at_shear_centre[:, 0, 5], at_shear_centre[:, 1, 5] = -y, x
    return _moved(diagonal[:, None] * np.eye(6), at_shear_centre)


def _from_chord_axes(pitch: Array) -> Array:
    """Takes strains in BeamDyn's axes, X = y and Y = -x, to the principal axes."""
    c, s = np.cos(pitch), np.sin(pitch)
    turn = np.tile(np.eye(6), (len(pitch), 1, 1))
    turn[:, :2, :2] = turn[:, 3:5, 3:5] = np.array([[s, -c], [c, s]]).transpose(2, 0, 1)
    return turn
