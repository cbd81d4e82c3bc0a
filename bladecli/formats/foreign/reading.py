"""What the reader of another tool's file gives back: its matrices, on their axis."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.errors import Place
from bladecli.formats.descriptions.blade import checked_blade, rigid_section
from bladecli.formats.descriptions.description import check_radii
from bladecli.formats.syntax import InputColumn
from bladecli.model import Blade, PointMass, Rotor
from bladecli.model.limits import STEEPEST_AXIS
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, blade_of_matrices, term_sizes
from bladecli.numerics import Array, first_true

_SAME_STATION = 1e-6  # of the length
UNTWISTED = "The twist is in the {}, so the blade is read without it. Give that file instead."
FEATHERING = Rotor(twist_sense="feather")


def with_stations(blade: Blade, radii: Array) -> Blade:
    """The same blade with stations at these ascending radii too."""
    after = np.clip(np.searchsorted(blade.radius, radii), 1, len(blade.radius) - 1)
    room = np.minimum(radii - blade.radius[after - 1], blade.radius[after] - radii)
    new = room > _SAME_STATION * blade.length
    between = blade.at(radii[new])
    sampled = between.columns() | between.matrices()
    columns: dict[str, Any] = {
        name: np.insert(own, after[new], sampled[name], axis=0)
        for name, own in (blade.columns() | blade.matrices()).items()
    }
    return replace(blade, radius=np.insert(blade.radius, after[new], radii[new]), **columns)


class Reading(NamedTuple):
    """A blade in SI, whose radii are still fractions of its length, from 0 to 1."""

    origin: str  # what was read, as it follows "Read from"
    blade: Blade
    hub: float | None = None  # metres, where the file gives them
    length: float | None = None  # along the pitch axis
    rotor: Rotor = FEATHERING
    title: str = ""
    stations: Array | None = None  # the file's own, if its axis has added more to the blade
    pitch_axis: float | None = None  # in chords from the nose, where the format fixes it
    dropped: tuple[str, ...] = ()  # what the file holds and the blade does not
    notes: tuple[str, ...] = ()

    def with_column(self, name: str, grid: Array, values: Array) -> "Reading":
        """With a property that has stations of its own."""
        finer = with_stations(self.blade, grid)
        column: dict[str, Any] = {name: np.interp(finer.radius, grid, values)}
        return self._replace(blade=replace(finer, **column))


def fractions(column: InputColumn) -> Array:
    """Stations that run from 0 at the root to 1 at the tip."""
    for index, end, name in ((0, 0, "first"), (-1, 1, "last")):
        if abs(column.values[index] - end) > 1e-4:
            raise column.at(index).error(
                f"the {name} station is at {column.values[index]:g}; expected {end}. "
                "Give fractions of the length, and check the count of stations."
            )
    values = check_radii(column._replace(values=np.maximum(column.values, 0)))
    return np.asarray((values - values[0]) / (values[-1] - values[0]))


def rigid_body(radius: float, mass: float, flap: float, lag: float, torsion: float) -> PointMass:
    """From its three inertias about its own centre. Lag less flap gives the propeller moment."""
    excess = min(max(lag - flap, -torsion), torsion)
    chord, normal = (torsion - excess) / 2, (torsion + excess) / 2
    return PointMass(radius, mass, 0.0, chord, normal, flap, lag)


def present(*features: tuple[str, object]) -> tuple[str, ...]:
    """The names of those features whose value, or any of whose values, is not zero."""
    return tuple(name for name, values in features if np.asarray(values).any())


_UNLIKE = 0.01  # of a term's scale
_NOT_RIGID = (
    "The mass matrix is not that of a rigid section: its masses, or its first moments, differ "
    "among themselves. They are taken from M33, M16 and M26. Check the other terms."
)
_PRODUCTS = (
    "In the mass matrix, M45, M46 or M56 is larger than the inertias beside it allow, and is "
    "lowered. Check it."
)
_SHORTEST = 1e-6  # metres


def beam(origin: str, stations: InputColumn, stiffness: Array, mass: Array) -> Reading:
    """A straight, untwisted blade."""
    blade = checked_blade(stations, stiffness, mass)
    unlike = np.abs(mass - rigid_section(mass)) > _UNLIKE * term_sizes(np.abs(mass))
    products = np.abs(mass[:, 3:, 3:]) > 2 * term_sizes(np.abs(mass))[:, 3:, 3:]
    stations.place.warn(*present((_NOT_RIGID, unlike), (_PRODUCTS, products)))
    return Reading(origin, reduced(blade))


def reduced(blade: Blade) -> Blade:
    """The named properties found afresh from the matrices, as stations that were added need."""
    if (stiffness := blade.stiffness_matrix) is None or (mass := blade.mass_matrix) is None:
        return blade
    named: dict[str, Any] = blade_of_matrices(blade.radius, stiffness, mass).columns()
    del named["twist"]
    if "ea" in named:  # BeamDyn adds K44 + K55 times the axis' stretch to GJ
        named["trapeze_stiffness"] = stiffness[:, ABOUT_X, ABOUT_X] + stiffness[:, ABOUT_Y, ABOUT_Y]
    return replace(blade, **named)


class Axis(NamedTuple):
    """Straight lines through points, in metres."""

    grid: Array  # where each point lies, from 0 to 1, by the format's own rule for its stations
    points: Array  # (point, 3): toward the suction side, the trailing edge and the tip

    @property
    def heights(self) -> Array:
        """Each point's fraction of the extent in z."""
        z = self.points[:, 2] - self.points[0, 2]
        return np.asarray(z / z[-1])


def along(points: Array) -> Array:
    """The distance from the first of `points`, (point, 3), along the line through them."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])


def check_axis(points: Array, places: list[Place]) -> None:
    """The points, each with its place in the file, must run outward along z."""
    steps = np.diff(points, axis=0)
    if (i := first_true(steps[:, 2] <= 0)) is not None:
        message = "the key point is not beyond the last along z. List them from root to tip."
        raise places[i + 1].error(message)
    if steps[:, 2].sum() < _SHORTEST:
        message = f"the axis is only {steps[:, 2].sum():g} m long in z. Give its points in metres."
        raise places[-1].error(message)
    if (i := first_true(np.abs(steps[:, :2]).max(1) > STEEPEST_AXIS * steps[:, 2])) is not None:
        raise places[i + 1].error(
            "the axis leans more than 80 degrees from z to reach this point. "
            "Check that z runs along the blade, and that x and y are distances."
        )


def on_axis(reading: Reading, axis: Axis) -> Reading:
    """The reading with its length, and with its blade moved from the grid to the axis."""
    prebend, sweep, z = axis.points.T
    curved = reading.with_column("prebend", axis.grid, prebend)
    blade = with_radii(curved.with_column("sweep", axis.grid, sweep).blade, axis.grid, axis.heights)
    blade = replace(blade, prebend=blade.prebend if prebend.any() else None)
    blade = replace(blade, sweep=blade.sweep if sweep.any() else None)
    stations = np.interp(reading.blade.radius, axis.grid, axis.heights)
    return reading._replace(blade=reduced(blade), length=float(z[-1] - z[0]), stations=stations)


def with_radii(blade: Blade, old: Array, new: Array) -> Blade:
    """The blade with its stations and point masses moved, so that each of `old` goes to `new`."""
    points = (p._replace(radius=float(np.interp(p.radius, old, new))) for p in blade.point_masses)
    return replace(blade, radius=np.interp(blade.radius, old, new), point_masses=tuple(points))
