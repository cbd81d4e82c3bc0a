"""The `blade` description: properties by station, or 6 by 6 matrices, with their checks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.formats.syntax.cells import Columns, InputColumn
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, POSITIVE, Entry, spread
from bladecli.model import COLUMNS, MATRICES, Blade, LoadPath
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    AXIAL,
    TORSION,
    blade_of_matrices,
    mass_matrices,
    own_polar_inertia,
    term_sizes,
)
from bladecli.numerics import Array, first_true
from . import description
from .description import check_offset, check_radii

NEGATIVE_INERTIA = (
    "At some stations the inertia is less than the mass's offset alone gives, and is raised to "
    "that. Check the point that it is measured about."
)


def checked_blade(stations: InputColumn, stiffness: Array, mass: Array) -> Blade:
    """The blade of these matrices. A strain with no stiffness anywhere is rigid."""
    rigid = ~np.einsum("nii->ni", stiffness).any(axis=0)
    rigid[[ABOUT_X, ABOUT_Y]] = False
    stiffness = _checked(stiffness + np.diag(rigid), stations) - np.diag(rigid)
    line_mass = mass[:, AXIAL, AXIAL]
    if (station := first_true(line_mass < 0)) is not None:
        raise stations.at(station).error(f"the mass is {line_mass[station]:g}; give zero or more.")
    if (own_polar_inertia(mass) < -1e-3 * mass[:, TORSION, TORSION]).any():
        stations.place.warn(NEGATIVE_INERTIA)
    return replace(blade_of_matrices(stations.values, stiffness, mass), mass_matrix=physical(mass))


def symmetric(terms: Sequence[Array]) -> Array:
    """Matrices (station, 6, 6) from their 21 upper terms, row by row, each by station."""
    matrices = np.zeros((len(terms[0]), 6, 6))
    rows, columns = np.triu_indices(6)
    matrices[:, rows, columns] = matrices[:, columns, rows] = np.transpose(terms)
    return matrices


def rigid_section(given: Array) -> Array:
    """Symmetric matrices with the mass of M33, the centre of M16 and M26, and these inertias."""
    mass = given[:, AXIAL, AXIAL]
    x, y = [given[:, 1, TORSION], -given[:, 0, TORSION]] / np.where(mass > 0, mass, np.inf)
    matrices = mass_matrices(mass, x, y, *np.zeros((3, len(mass))))
    matrices[:, 3:, 3:] = (given + given.transpose(0, 2, 1))[:, 3:, 3:] / 2
    return matrices


def physical(given: Array) -> Array:
    """Mass matrices that a body can have: no inertia about the centre of gravity is negative."""
    matrices = rigid_section(given)
    mass, moments = matrices[:, AXIAL, AXIAL, None, None], matrices[:, :3, 3:]
    own = matrices[:, 3:, 3:] - moments.transpose(0, 2, 1) @ moments / np.where(mass > 0, mass, 1.0)
    # No product of inertia exceeds the mean of its two moments.
    diagonal = np.abs(np.einsum("nii->ni", own))
    bound = (diagonal[:, :, None] + diagonal[:, None]) / 2
    values, axes = np.linalg.eigh(own.clip(-bound, bound))
    matrices[:, 3:, 3:] += own.clip(-bound, bound) - own
    matrices[:, 3:, 3:] -= axes * np.minimum(values, 0)[:, None] @ axes.transpose(0, 2, 1)
    return matrices


def _checked(stiffness: Array, stations: InputColumn) -> Array:
    """The matrices made exactly symmetric, if each is nearly so, and positive definite."""
    diagonal = np.einsum("nii->ni", stiffness)
    for station, k in np.argwhere(diagonal <= 0):
        message = f"K{k + 1}{k + 1} is {diagonal[station, k]:g}; give a stiffness above zero."
        raise stations.at(station).error(f"at station {station + 1}, {message}")
    unit = stiffness / term_sizes(stiffness)
    for station, i, j in np.argwhere(np.abs(unit - unit.transpose(0, 2, 1)) > 0.01):
        message = f"K{i + 1}{j + 1} differs from K{j + 1}{i + 1}. Make the matrix symmetric."
        raise stations.at(station).error(f"at station {station + 1}, {message}")
    if (station := first_true(np.linalg.eigvalsh(unit)[:, 0] < 1e-12)) is not None:
        message = "the stiffness matrix is not positive definite. Check its coupling terms."
        raise stations.at(station).error(f"at station {station + 1}, {message}")
    return np.asarray((stiffness + stiffness.transpose(0, 2, 1)) / 2)


RANGES = dict.fromkeys(COLUMNS, ANY) | {"twist": ANGLE}
RANGES |= dict.fromkeys(("ei_flap", "ei_lag", "gj", "ea", "ga_flap", "ga_lag"), POSITIVE)
RANGES |= dict.fromkeys(("mass", "weight", "chord", "tension_radius"), NOT_NEGATIVE)
RANGES |= dict.fromkeys(("trapeze_stiffness", "inertia_chord", "inertia_normal"), NOT_NEGATIVE)
# The upper triangles of the two matrices: each term's matrix, row and column.
MATRIX_TERMS = {
    f"{letter}{i + 1}{j + 1}": (matrix, i, j)
    for letter, matrix in zip("km", MATRICES, strict=True)
    for i in range(6)
    for j in range(i, 6)
}
RANGES |= dict.fromkeys(MATRIX_TERMS, ANY)
_AGREEMENT = 5e-6  # six digits
BESIDE_MATRICES = ("twist", "chord", "prebend", "sweep", "tension_radius", "trapeze_stiffness")
_NAMES = ("radius", *RANGES)
_KEYS = (*_NAMES, "table", *description.MASS_KEYS)


def read(entry: Entry, context: description.Context) -> description.Description:
    blade = _beam(entry.allow(*_KEYS, "paths"), context)
    paths = tuple(_path(item, blade, context) for item in entry["paths"].items())
    if len(paths) > 1 and any(path.beam.ea is None for path in paths):
        raise entry["paths"].error("every path needs `ea`, which sets its share of the tension.")
    if blade.mass_moment() <= 0:
        raise entry["mass"].error("the blade has no mass. Give it some.")
    blade = replace(blade, paths=paths)
    entry.warn(*description.table_warnings(blade, context.units))
    return description.Description(blade)


def _beam(entry: Entry, context: description.Context) -> Blade:
    columns = _columns(entry, context)
    stations = columns.pop("radius")
    radius = check_radii(stations)
    values: dict[str, Any] = {
        name: spread(column, len(radius), RANGES[name]) for name, column in columns.items()
    }
    if "weight" in values:
        values["mass"] = values.pop("weight") / context.units.gravity
    if "twist" in values:
        values["twist"] = values["twist"] * context.sense
    if "ei_cross" in values and MATRIX_TERMS.keys().isdisjoint(values):
        excess = values["ei_cross"] ** 2 >= values["ei_flap"] * values.get("ei_lag", 0)
        if (i := first_true(excess)) is not None:
            message = "ei_cross needs ei_lag, and its square must be less than ei_flap * ei_lag."
            raise columns["ei_cross"].at(i).error(message)
    if "ga_lag" in values and "ei_lag" not in values and MATRIX_TERMS.keys().isdisjoint(values):
        message = "without ei_lag the blade does not move in lag. Give ei_lag, or remove ga_lag."
        raise columns["ga_lag"].place.error(message)
    for name in (name for name in ("prebend", "sweep") if name in values):
        check_offset(columns[name], values[name], radius)
    values["point_masses"] = description.read_point_masses(entry, radius, context.units)
    if MATRIX_TERMS.keys().isdisjoint(values):
        return Blade(radius, **values)
    blade = _of_matrices(stations, values)
    for key, column in columns.items():
        if key not in (*MATRIX_TERMS, *BESIDE_MATRICES):
            _check_agrees(key, column, values, blade)
    return blade


def _of_matrices(stations: InputColumn, values: dict[str, Any]) -> Blade:
    """The blade of the matrices' terms among `values`. A term that is left out is zero."""

    for name in ("m22", "m33"):
        values.setdefault(name, values["m11"])
    if not all(np.allclose(values[name], values["m11"], 1e-3, 0) for name in ("m22", "m33")):
        raise stations.place._replace(key="blade.m22").error(
            "m11, m22 and m33 are each the mass per length. Make them equal, or give m11 alone."
        )
    terms = [values.get(term, np.zeros(len(stations.values))) for term in MATRIX_TERMS]
    own = {name: values[name] for name in (*BESIDE_MATRICES, "point_masses") if name in values}
    return replace(checked_blade(stations, symmetric(terms[:21]), symmetric(terms[21:])), **own)


def _check_agrees(key: str, column: InputColumn, values: dict[str, Any], blade: Blade) -> None:
    """A property may stand beside the matrices only as they give it, since it is not used."""
    name = "mass" if key == "weight" else key
    given, reduced = values[name], blade.column(name)
    scale = np.abs(reduced) + 1e-3 * np.abs(reduced).max()
    if (i := first_true(np.abs(given - reduced) > _AGREEMENT * scale)) is not None:
        found = f"{name} {reduced[i]:.7g}" if name in blade.columns() else f"no {name}"
        raise column.at(i).error(
            f"at radius {blade.radius[i]:g} the matrices give {found}, not {given[i]:.7g}. "
            f"Remove {key} and change the matrices, or remove all their terms, k11 to m66. "
            "`convert --to deck --theory slender` writes a deck without them."
        )


def _columns(entry: Entry, context: description.Context) -> Columns:
    """The table's columns and the lists beside it."""
    columns = entry.with_lists(entry["table"].columns(_NAMES) if entry["table"] else {}, _NAMES)
    if "weight" in columns and "mass" in columns:
        raise columns["weight"].place.error("`mass` is given too. Keep one of the two.")
    if "weight" in columns and context.units.name == "si":
        message = "`weight` is in lb/in, for `units: ips`. Give `mass` in kg/m."
        raise columns["weight"].place.error(message)
    needed = ["radius", "weight" if "weight" in columns else "mass", "ei_flap"]
    if not MATRIX_TERMS.keys().isdisjoint(columns):
        needed = ["radius", "k44", "k55", "m11"]
    for name in needed:
        if name not in columns:
            raise entry[name].error("this is missing. Give it as a list or a column of `table`.")
    return columns


def _path(entry: Entry, blade: Blade, context: description.Context) -> LoadPath:
    beam = _beam(entry.allow(*_KEYS, "offset"), context)
    if abs(beam.tip - blade.root) > 1e-9 * blade.tip:
        raise entry["radius"].error(
            f"the path ends at radius {beam.tip:g}, but the blade begins at {blade.root:g}. "
            "Both must be the radius of the clevis."
        )
    if (beam.ei_lag is None) != (blade.ei_lag is None):
        raise entry["ei_lag"].error("give `ei_lag` for the blade and every path, or for none.")
    offset = entry["offset"].numbers() if entry["offset"] else np.zeros(2)
    if len(offset) != 2:
        raise entry["offset"].error(f"found {len(offset)} values; give two: [ahead, above].")
    return LoadPath(beam, float(offset[0]), float(offset[1]))
