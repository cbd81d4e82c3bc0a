"""What the reader of another tool's file gives back, and the checks that all of them make."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.formats.descriptions.blade import check_radii
from bladecli.formats.syntax import InputColumn
from bladecli.model import Blade, PointMass, Rotor
from bladecli.numerics import Array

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

    def with_column(self, name: str, grid: Array, values: Array) -> Reading:
        """With a property that has stations of its own."""
        finer = with_stations(self.blade, grid)
        column: dict[str, Any] = {name: np.interp(finer.radius, grid, values)}
        return self._replace(blade=replace(finer, **column))


def fractions(column: InputColumn) -> Array:
    """Stations that run from 0 at the root to 1 at the tip."""
    for index, end, name in ((0, 0, "first"), (-1, 1, "last")):
        if abs(column.values[index] - end) > 1e-4:
            message = (
                f"the {name} station is at {column.values[index]:g}; expected {end}. "
                "Give fractions of the length, and check the count of stations."
            )
            raise column.error(index, message)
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
