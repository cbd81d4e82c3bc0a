"""The sections' matrices in windIO 1 and 2. They are BeamDyn's, each on a grid of its own."""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np

from bladecli.formats.descriptions.blade import check_radii
from bladecli.formats.foreign.matrices import beam
from bladecli.formats.foreign.reading import Reading, fractions
from bladecli.formats.syntax.columns import InputColumn
from bladecli.formats.syntax.entry import ANY, NOT_NEGATIVE, Entry, Range
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, mass_matrices
from bladecli.numerics.arrays import Array, distinct

_INERTIAL = ("cm_x", "cm_y", "i_edge", "i_flap", "i_plr")
_UPPER = np.triu_indices(6)


def grid_of(entry: Entry) -> Array:
    column = entry["grid"].column()
    check_radii(column, steps=False)
    return fractions(column)


def on_grid(entry: Entry, grid: Array, within: Range = ANY) -> Array:
    return entry.per_station(len(grid), within, "points of the grid")


def version_1(six_by_six: Entry) -> Reading:
    """Each matrix is a row of its 21 upper terms; or, in late files, as in version 2."""
    stiff, inert = six_by_six["stiff_matrix"], six_by_six["inertia_matrix"]
    stations = _stations(stiff, inert)
    grid = stations.values
    stiffness = _stiffnesses(stiff, grid) if stiff["K44"] else _from_rows(stiff, grid)
    mass = _masses(inert, grid) if inert["mass"] else _from_rows(inert, grid)
    return beam("a windIO 1 file", stations, stiffness, mass)


def version_2(elastic: Entry) -> Reading:
    """Each term of the stiffness is a list, and so is each property of the mass."""
    stiff, inert = elastic["stiffness_matrix"], elastic["inertia_matrix"]
    stations = _stations(stiff, inert)
    grid = stations.values
    return beam("a windIO 2 file", stations, _stiffnesses(stiff, grid), _masses(inert, grid))


def _stations(stiff: Entry, inert: Entry) -> InputColumn:
    grid = distinct(np.concatenate([grid_of(stiff), grid_of(inert)]))
    return InputColumn(grid, stiff.place, [stiff.place.line] * len(grid))


def _from_rows(entry: Entry, grid: Array) -> Array:
    own, rows = grid_of(entry), entry["values"].items()
    if len(rows) != len(own):
        message = f"found {len(rows)} rows for {len(own)} points of the grid. Give one for each."
        raise entry["values"].error(message)
    terms = [row.numbers() for row in rows]
    for row, values in zip(rows, terms, strict=True):
        if len(values) != len(_UPPER[0]):
            raise row.error(f"found {len(values)} numbers; give the 21 upper terms, row by row.")
    matrices = np.zeros((len(grid), 6, 6))
    for i, j, values in zip(*_UPPER, np.transpose(terms), strict=True):
        matrices[:, i, j] = matrices[:, j, i] = np.interp(grid, own, values)
    return matrices


def _stiffnesses(stiff: Entry, grid: Array) -> Array:
    own, stiffness = grid_of(stiff), np.zeros((len(grid), 6, 6))
    for i, j in combinations_with_replacement(range(6), 2):
        term = stiff[f"K{i + 1}{j + 1}"]
        values = on_grid(term, own) if i == j in (ABOUT_X, ABOUT_Y) else _optional(term, own)
        stiffness[:, i, j] = stiffness[:, j, i] = np.interp(grid, own, values)
    return stiffness


def _masses(inert: Entry, grid: Array) -> Array:
    own = grid_of(inert)
    given = [on_grid(inert["mass"], own, NOT_NEGATIVE)]
    given += [_optional(inert[key], own) for key in _INERTIAL]
    mass, x, y, edge, flap, polar = (np.interp(grid, own, values) for values in given)
    matrices = mass_matrices(mass, x, y, edge, flap, polar if polar.any() else edge + flap)
    product = np.interp(grid, own, _optional(inert["i_cp"], own))
    if product.any():
        matrices[:, ABOUT_X, ABOUT_Y] = matrices[:, ABOUT_Y, ABOUT_X] = -product
    return matrices


def _optional(entry: Entry, grid: Array) -> Array:
    """Zeros for a term that is absent, or that holds the schema's default of two zeros."""
    return on_grid(entry, grid) if entry and entry.numbers().any() else np.zeros(len(grid))
