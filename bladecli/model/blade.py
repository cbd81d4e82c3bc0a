"""The one blade model that every description becomes and every method reads."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.model.mode import DIRECTIONS
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array, distinct, snap
from bladecli.numerics.quadrature import gauss

# Each property by station, with its dimension as powers of force and length.
COLUMNS = {
    "mass": (1, -2),
    "ei_flap": (1, 2),
    "ei_lag": (1, 2),
    "ei_cross": (1, 2),
    "twist": (0, 0),
    "gj": (1, 2),
    "ea": (1, 0),
    "cg_offset": (0, 1),
    "inertia_chord": (1, 0),
    "inertia_normal": (1, 0),
    "chord": (0, 1),
    "tension_radius": (0, 1),
    "coupling_flap": (0, 0),
    "coupling_lag": (0, 0),
    "coupling_axial": (0, 1),
}


class PointMass(NamedTuple):
    """A concentrated mass. Its offset and first two inertias mean what the blade's do."""

    radius: float
    mass: float
    cg_offset: float = 0.0
    inertia_chord: float = 0.0
    inertia_normal: float = 0.0
    inertia_flap: float = 0.0  # rotary inertia against the slope normal to the chord
    inertia_lag: float = 0.0  # and against the slope along the chord


class LoadPath(NamedTuple):
    """One arm of a bearingless hub: clamped at its first radius, joined at the blade's first."""

    beam: Blade
    ahead: float  # of the blade's axis, in the plane of rotation
    above: float  # toward the suction side


def _zero() -> Array:
    return np.zeros(())


@dataclass(frozen=True, eq=False)
class Blade:
    """Properties by station, linear between stations; a repeated radius is a step.

    A stiffness of None makes that motion rigid. Without `ei_lag` the blade is flap only.
    In a section, x runs along the chord to the trailing edge and y to the suction side.
    The couplings are the strains that a unit rate of twist adds, as in the strain energy
    EA (axial' + coupling_axial torsion')^2 / 2; `gj` is the stiffness when they are free.
    """

    radius: Array
    mass: Array
    ei_flap: Array  # integral of E y^2
    ei_lag: Array | None = None  # integral of E x^2
    ei_cross: Array = field(default_factory=_zero)  # integral of E x y
    twist: Array = field(default_factory=_zero)  # degrees, always nose-up
    gj: Array | None = None
    ea: Array | None = None
    cg_offset: Array = field(default_factory=_zero)  # ahead of the elastic axis
    inertia_chord: Array = field(default_factory=_zero)  # about the chord line: rho y^2
    inertia_normal: Array = field(default_factory=_zero)  # about its normal: rho x^2
    chord: Array | None = None
    tension_radius: Array = field(default_factory=_zero)  # tension T adds T k^2 to GJ
    coupling_flap: Array = field(default_factory=_zero)  # curvature along y
    coupling_lag: Array = field(default_factory=_zero)  # curvature along x
    coupling_axial: Array = field(default_factory=_zero)
    point_masses: tuple[PointMass, ...] = ()  # a tip mass is one of them
    paths: tuple[LoadPath, ...] = ()

    def __post_init__(self) -> None:
        for name, values in self.columns().items():
            if values.shape != self.radius.shape:
                object.__setattr__(self, name, np.full(self.radius.shape, values, dtype=float))

    def columns(self) -> dict[str, Array]:
        """Every property that this blade has, by name."""
        return {name: getattr(self, name) for name in COLUMNS if getattr(self, name) is not None}

    @property
    def root(self) -> float:
        return float(self.radius[0])

    @property
    def tip(self) -> float:
        return float(self.radius[-1])

    @property
    def length(self) -> float:
        return self.tip - self.root

    @property
    def directions(self) -> tuple[str, ...]:
        """The motions that are not rigid, in the blade or in any of its paths."""
        beams = [self, *(path.beam for path in self.paths)]
        stiffnesses = zip(DIRECTIONS, ("ei_flap", "ei_lag", "gj", "ea"), strict=True)
        return tuple(d for d, name in stiffnesses if any(name in b.columns() for b in beams))

    @property
    def steps(self) -> Array:
        """The radii that are repeated."""
        return distinct(self.radius[1:][np.diff(self.radius) == 0])

    def interpolate(self, values: Array, radius: Array, inboard: bool = False) -> Array:
        """Values by station, at other radii. At a step they are the outboard ones, by default."""
        inner, share = self._locate(radius, inboard)
        between: Array = values[inner] * (1 - share) + values[inner + 1] * share
        return between

    def at(self, radius: Array, inboard: bool = False) -> Blade:
        """The same blade with its properties sampled at `radius`."""
        inner, share = self._locate(radius, inboard)
        columns = self.columns()
        table = np.array(list(columns.values()))
        rows = table[:, inner] * (1 - share) + table[:, inner + 1] * share
        sampled: dict[str, Any] = dict(zip(columns, rows, strict=True))
        return replace(self, radius=radius, **sampled)

    def _locate(self, radius: Array, inboard: bool) -> tuple[Array, Array]:
        inner = np.searchsorted(self.radius, radius, "left" if inboard else "right") - 1
        inner = np.minimum(np.maximum(inner, 0), len(self.radius) - 2)
        width = self.radius[inner + 1] - self.radius[inner]
        return inner, (radius - self.radius[inner]) / np.where(width > 0, width, 1.0)

    def flap_only(self) -> Blade:
        """The blade bending out of plane with `ei_flap` as given, and rigid in all else."""
        return Blade(
            self.radius,
            self.mass,
            self.ei_flap,
            chord=self.chord,
            point_masses=tuple(PointMass(p.radius, p.mass) for p in self.point_masses),
        )

    def joined(self) -> Blade | None:
        """One beam from hub to tip; None if there are several paths, or one that is offset."""
        if not self.paths:
            return self
        path, own = self.paths[0], self.columns()
        inner = path.beam.columns()
        if len(self.paths) > 1 or path.ahead or path.above:
            return None
        if ("gj" in inner) != ("gj" in own):
            return None
        columns: dict[str, Any] = {
            name: np.concatenate([inner[name], own[name]]) for name in own if name in inner
        }
        radius = np.concatenate([path.beam.radius[:-1], [self.root], self.radius])
        return Blade(radius, point_masses=path.beam.point_masses + self.point_masses, **columns)

    def angle(self, nose_up: float) -> Array:
        """The chord's nose-up angle in radians at this nose-up pitch; zero if flap only."""
        if self.ei_lag is None:
            return np.zeros_like(self.radius)
        return np.radians(self.twist + nose_up)

    def principal(self) -> Blade:
        """The same stations with `twist` turned to the principal axes, so `ei_cross` is zero."""
        if self.ei_lag is None or not self.ei_cross.any():
            return self
        turn, ei_flap, ei_lag = principal_axes(self.ei_flap, self.ei_lag, self.ei_cross)
        twist = self.twist - np.degrees(turn)
        return replace(self, ei_flap=ei_flap, ei_lag=ei_lag, ei_cross=_zero(), twist=twist)

    def stiffness(self, nose_up: float) -> Array:
        """Moment per curvature in the rotor's axes: (station, 2, 2), flap then lag."""
        lag = np.zeros_like(self.radius) if self.ei_lag is None else self.ei_lag
        return _turned(self.ei_flap, lag, self.ei_cross, self.angle(nose_up))

    def flexibility(self, nose_up: float) -> Array:
        """Curvature per moment in the rotor's axes, accurate for any ratio of stiffnesses."""
        if self.ei_lag is None:
            zero = np.zeros_like(self.radius)
            return _turned(1 / self.ei_flap, zero, zero, zero)
        determinant = self.ei_flap * self.ei_lag - self.ei_cross**2
        flap, lag, cross = np.array([self.ei_lag, self.ei_flap, -self.ei_cross]) / determinant
        return _turned(flap, lag, cross, self.angle(nose_up))

    def mass_moment(self, power: int = 0) -> float:
        """The exact integral of mass times radius^power (up to 2), paths and point masses too."""
        x, w = gauss(2)
        width = np.diff(self.radius)[:, None]
        radius = self.radius[:-1, None] + width * x
        mass = self.mass[:-1, None] * (1 - x) + self.mass[1:, None] * x
        points = sum(p.mass * p.radius**power for p in self.point_masses)
        paths = sum(path.beam.mass_moment(power) for path in self.paths)
        return float((width * w * mass * radius**power).sum() + points + paths)

    def converted(self, source: Units, target: Units) -> Blade:
        """The same blade in another system of units."""
        length, mass = source.factor(target, 0, 1), source.factor(target, 1, -1)
        sizes = (length, mass, length, *[mass * length**2] * 4)
        columns: dict[str, Any] = {
            name: values * source.factor(target, *COLUMNS[name])
            for name, values in self.columns().items()
        }
        return Blade(
            self.radius * length,
            point_masses=tuple(
                PointMass(*(value * size for value, size in zip(p, sizes, strict=True)))
                for p in self.point_masses
            ),
            paths=tuple(
                LoadPath(p.beam.converted(source, target), p.ahead * length, p.above * length)
                for p in self.paths
            ),
            **columns,
        )


def principal_axes(flap: Array, lag: Array, cross: Array) -> tuple[Array, Array, Array]:
    """The turn from x toward y, within 45 degrees, that removes `cross`; and the two values.

    Round-off is snapped to zero first, so a square section gives no turn.
    """
    cross, excess = snap(cross, np.sqrt(flap * lag)), snap(lag - flap, flap + lag)
    turn = np.arctan2(np.where(excess < 0, -2, 2) * cross, np.abs(excess)) / 2
    shift = cross * np.tan(turn)
    return turn + 0.0, flap - shift, lag + shift


def _turned(flap: Array, lag: Array, cross: Array, angle: Array) -> Array:
    """A symmetric tensor given in the chord's axes, in the rotor's."""
    c, s = np.cos(angle), np.sin(angle)
    tensor = np.empty((len(angle), 2, 2))
    tensor[:, 0, 0] = flap * c * c + lag * s * s - 2 * s * c * cross
    tensor[:, 1, 1] = flap * s * s + lag * c * c + 2 * s * c * cross
    tensor[:, 0, 1] = tensor[:, 1, 0] = (flap - lag) * s * c + cross * (c * c - s * s)
    return tensor
