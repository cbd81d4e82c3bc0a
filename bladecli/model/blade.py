"""The one blade model that every description becomes and every method reads."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.numerics import Array, distinct, gauss, snap
from .mode import DIRECTIONS
from .units import Units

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
# Those that only the exact beam takes. Each is None where the deck leaves it out.
EXACT_COLUMNS = {
    "ga_flap": (1, 0),
    "ga_lag": (1, 0),
    "prebend": (0, 1),
    "sweep": (0, 1),
    "shear_offset": (0, 1),
    "shear_above": (0, 1),
    "tension_offset": (0, 1),
    "tension_above": (0, 1),
    "cg_above": (0, 1),
    "trapeze_stiffness": (1, 2),
}
COLUMNS |= EXACT_COLUMNS
# The power of length in each term of a 6 by 6 matrix, beyond that of its first term.
MATRIX_LENGTHS = np.add.outer([0, 0, 0, 1, 1, 1], [0, 0, 0, 1, 1, 1])
MATRICES = {"stiffness_matrix": COLUMNS["ea"], "mass_matrix": COLUMNS["mass"]}


class PointMass(NamedTuple):
    """A concentrated mass. Its offset and first two inertias mean what the blade's do."""

    radius: float
    mass: float
    cg_offset: float = 0.0
    inertia_chord: float = 0.0
    inertia_normal: float = 0.0
    inertia_flap: float = 0.0  # rotary inertia against the slope normal to the chord
    inertia_lag: float = 0.0  # and against the slope along the chord
    cg_above: float = 0.0  # toward the suction side
    cg_outboard: float = 0.0  # toward the tip

    def scaled(self, length: float, mass: float) -> PointMass:
        """The same body in units in which a length and a mass are this many times as large."""
        sizes = (length, mass, length, *[mass * length**2] * 4, length, length)
        return PointMass._make(value * size for value, size in zip(self, sizes, strict=True))


class LoadPath(NamedTuple):
    """One arm of a bearingless hub: clamped at its first radius, joined at the blade's first."""

    beam: Blade
    ahead: float  # of the blade's axis, in the plane of rotation
    above: float  # toward the suction side


class Places(NamedTuple):
    """Some radii among those of a table, in which a repeated one is a step."""

    radius: Array
    inboard: Array  # whether each lies on the inboard side of whatever is at its radius
    inner: Array  # the row inboard of it
    fraction: Array  # of the way to the next

    @classmethod
    def among(cls, table: Array, radius: Array, inboard: Array | bool = False) -> Places:
        left, right = np.searchsorted(table, radius), np.searchsorted(table, radius, "right")
        inner = np.minimum(np.maximum(np.where(inboard, left, right) - 1, 0), len(table) - 2)
        width = table[inner + 1] - table[inner]
        fraction = (radius - table[inner]) / np.where(width > 0, width, 1.0)
        return cls(radius, np.asarray(inboard), inner, np.where(width > 0, fraction, 1 - inboard))

    def interpolate(self, values: Array) -> Array:
        """From values by row of the table."""
        inner, outer = values[self.inner], values[self.inner + 1]
        return np.asarray((inner.T * (1 - self.fraction) + outer.T * self.fraction).T)

    def sampled(self, radius: Array, values: Array) -> Array:
        """From values at other radii, among which a repeated one is a jump."""
        if len(radius) == 1:
            return values.repeat(len(self.radius), axis=0)
        within = self.radius.clip(radius[0], radius[-1])
        return Places.among(radius, within, self.inboard).interpolate(values)

    def within(self, first: float, last: float) -> Array:
        """The indices of those from one radius to another."""
        return np.flatnonzero((self.radius >= first) & (self.radius <= last))


def _zero() -> Array:
    return np.zeros(())


@dataclass(frozen=True, eq=False)
class Blade:
    """Properties by station, linear between stations; a repeated radius is a step.

    A stiffness of None makes that motion rigid. Without `ei_lag` the blade is flap only.
    In a section, x runs along the chord to the trailing edge and y to the suction side.
    The couplings are the strains that a unit rate of twist adds, as in the strain energy
    EA (axial' + coupling_axial torsion')^2 / 2; `gj` is the stiffness when they are free.

    The reference axis lies `prebend` toward the suction side and `sweep` toward the trailing edge
    of the pitch axis, along which `radius` runs. The elastic axis, which joins the shear centres,
    lies `shear_offset` ahead of it and `shear_above` above it. The other centres are measured from
    the elastic axis. Where the two matrices are given, the exact beam takes them, and the named
    properties are their reduction: see `model.matrices`.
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
    ga_flap: Array | None = None  # shear stiffness normal to the chord
    ga_lag: Array | None = None
    prebend: Array | None = None
    sweep: Array | None = None
    shear_offset: Array | None = None
    shear_above: Array | None = None
    tension_offset: Array | None = None
    tension_above: Array | None = None
    cg_above: Array | None = None
    trapeze_stiffness: Array | None = None  # times the reference axis' stretch, it adds to GJ
    stiffness_matrix: Array | None = None  # (station, 6, 6), about the reference axis
    mass_matrix: Array | None = None

    def __post_init__(self) -> None:
        for name, values in self.columns().items():
            if values.shape != self.radius.shape:
                object.__setattr__(self, name, np.full(self.radius.shape, values, dtype=float))

    def columns(self) -> dict[str, Array]:
        """Every property that this blade has, by name."""
        return {name: getattr(self, name) for name in COLUMNS if getattr(self, name) is not None}

    def matrices(self) -> dict[str, Array]:
        """The 6 by 6 matrices that this blade has, by name."""
        return {name: getattr(self, name) for name in MATRICES if getattr(self, name) is not None}

    def column(self, name: str) -> Array:
        """A property by station, or zeros where the blade lacks it."""
        values: Array | None = getattr(self, name)
        return np.zeros(len(self.radius)) if values is None else values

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
        stiffnesses = zip(DIRECTIONS, ("ei_flap", "ei_lag", "gj", "ea"), strict=True)
        return tuple(d for d, name in stiffnesses if any(name in b.columns() for b in self.members))

    @property
    def steps(self) -> Array:
        """The radii that are repeated."""
        return distinct(self.radius[1:][np.diff(self.radius) == 0])

    def locate(self, radius: Array, inboard: Array | bool = False) -> Places:
        return Places.among(self.radius, radius, inboard)

    def interpolate(self, values: Array, radius: Array, inboard: bool = False) -> Array:
        """Values by station, at other radii. At a step they are the outboard ones, by default."""
        return self.locate(radius, inboard).interpolate(values)

    def at(self, radius: Array, inboard: Array | bool = False) -> Blade:
        """The same blade with its properties sampled at `radius`."""
        places, columns = self.locate(radius, inboard), self.columns()
        rows = places.interpolate(np.array(list(columns.values())).T).T
        sampled: dict[str, Any] = dict(zip(columns, rows, strict=True))
        sampled |= {name: places.interpolate(values) for name, values in self.matrices().items()}
        return replace(self, radius=radius, **sampled)

    def flap_only(self) -> Blade:
        """The blade bending out of plane with `ei_flap` as given, and rigid in all else."""
        points = tuple(PointMass(p.radius, p.mass) for p in self.point_masses)
        return Blade(self.radius, self.mass, self.ei_flap, chord=self.chord, point_masses=points)

    def slender(self) -> Blade:
        """Laid straight, and without what only the exact beam takes.

        Its mass and its inertia about the elastic axis are kept.
        """
        absent: dict[str, Any] = dict.fromkeys((*EXACT_COLUMNS, *MATRICES))
        radii = self.straightened(np.array([point.radius for point in self.point_masses]))
        points = (
            p._replace(radius=radius, inertia_chord=p.inertia_chord + p.mass * p.cg_above**2)
            for p, radius in zip(self.point_masses, radii.tolist(), strict=True)
        )
        on_axis = tuple(point._replace(cg_above=0.0, cg_outboard=0.0) for point in points)
        # A path runs straight between its ends.
        beams = (replace(path.beam, prebend=None, sweep=None).slender() for path in self.paths)
        paths = (path._replace(beam=beam) for path, beam in zip(self.paths, beams, strict=True))
        inertia = self.inertia_chord + self.mass * self.column("cg_above") ** 2
        straight = replace(self, radius=self.straightened(self.radius), **absent)
        return replace(straight, inertia_chord=inertia, point_masses=on_axis, paths=tuple(paths))

    def straightened(self, radius: Array) -> Array:
        """Where these radii lie when a curved axis is laid straight from its root."""
        steps = np.diff(self.axis(), axis=0)
        gained = np.cumsum([0.0, *(np.linalg.norm(steps, axis=1) - steps[:, 2])])
        return np.asarray(radius + np.interp(radius, self.radius, gained))

    @property
    def members(self) -> list[Blade]:
        """The blade itself, and then its load paths."""
        return [self, *(path.beam for path in self.paths)]

    def tension_centre(self) -> Array:
        """From the reference axis, (station, 2): toward the suction side, and the leading edge."""
        above = self.column("shear_above") + self.column("tension_above")
        return np.column_stack([above, self.column("shear_offset") + self.column("tension_offset")])

    def free_to_twist(self) -> Blade:
        """The blade without bend-twist coupling that bends as this one does under no torque.

        In one plane, its compliance is 1/EI + coupling^2/GJ.
        """
        flap, lag = self.coupling_flap, self.coupling_lag * (self.ei_lag is not None)
        if self.gj is None or not (flap.any() or lag.any()):
            return self
        flap_torsion = self.ei_flap * flap + self.ei_cross * lag
        lag_torsion = self.ei_cross * flap + self.column("ei_lag") * lag
        torsion = self.gj + flap * flap_torsion + lag * lag_torsion
        return replace(
            self,
            ei_flap=self.ei_flap - flap_torsion**2 / torsion,
            ei_lag=None if self.ei_lag is None else self.ei_lag - lag_torsion**2 / torsion,
            ei_cross=self.ei_cross - flap_torsion * lag_torsion / torsion,
            coupling_flap=_zero(),
            coupling_lag=_zero(),
        )

    def joined(self, lossless: bool = False) -> Blade | None:
        """One beam from hub to tip; None if there are several paths, or one that is offset.

        A property that only the path or only the blade has is lost, unless `lossless` forbids it.
        """
        if not self.paths:
            return self
        path, own = self.paths[0], self.columns() | self.matrices()
        inner = path.beam.columns() | path.beam.matrices()
        if "chord" in own:
            inner["chord"] = path.beam.column("chord")  # a path without one meets no air
        differing = inner.keys() ^ own.keys()
        if len(self.paths) > 1 or path.ahead or path.above:
            return None
        if "gj" in differing or (lossless and differing):
            return None
        columns: dict[str, Any] = {n: np.concatenate([inner[n], own[n]]) for n in own if n in inner}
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
        return _turned(self.ei_flap, self.column("ei_lag"), self.ei_cross, self.angle(nose_up))

    def flexibility(self, nose_up: float) -> Array:
        """Curvature per moment in the rotor's axes, accurate for any ratio of stiffnesses."""
        if self.ei_lag is None:
            zero = np.zeros_like(self.radius)
            return _turned(1 / self.ei_flap, zero, zero, zero)
        determinant = self.ei_flap * self.ei_lag - self.ei_cross**2
        flap, lag, cross = np.array([self.ei_lag, self.ei_flap, -self.ei_cross]) / determinant
        return _turned(flap, lag, cross, self.angle(nose_up))

    def axis(self) -> Array:
        """The reference axis at zero pitch, (station, 3): its prebend, sweep and radius."""
        return np.column_stack([self.column("prebend"), self.column("sweep"), self.radius])

    def mass_moment(self, power: int = 0) -> float:
        """The exact integral of mass times radius^power (up to 2), paths and point masses too."""
        x, w = gauss(2)
        width = np.diff(self.radius)[:, None]
        radius = self.radius[:-1, None] + width * x
        mass = self.mass[:-1, None] * (1 - x) + self.mass[1:, None] * x
        if self.prebend is not None or self.sweep is not None:  # mass is per length of the axis
            width = np.linalg.norm(np.diff(self.axis(), axis=0), axis=1)[:, None]
        points = sum(p.mass * p.radius**power for p in self.point_masses)
        paths = sum(path.beam.mass_moment(power) for path in self.paths)
        return float((width * w * mass * radius**power).sum() + points + paths)

    def converted(self, source: Units, target: Units) -> Blade:
        """The same blade in another system of units."""
        length, mass = source.factor(target, 0, 1), source.factor(target, 1, -1)
        columns: dict[str, Any] = {
            name: values * source.factor(target, *COLUMNS[name])
            for name, values in self.columns().items()
        }
        for name, matrix in self.matrices().items():
            columns[name] = matrix * source.factor(target, *MATRICES[name]) * length**MATRIX_LENGTHS
        points = tuple(point.scaled(length, mass) for point in self.point_masses)
        paths = tuple(
            LoadPath(beam.converted(source, target), ahead * length, above * length)
            for beam, ahead, above in self.paths
        )
        columns["radius"] = self.radius * length
        return replace(self, point_masses=points, paths=paths, **columns)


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
