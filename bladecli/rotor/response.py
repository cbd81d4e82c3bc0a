"""A steady shape and its periodic response to weight and yawing, as motions and loads by radius.

A quantity is the real part of a sum of amplitudes times exp(i n azimuth), for n in `PER_REV`.
Azimuth 0 is straight up. Yawing is about the vertical, and turns the hub at a rate w that the blade
sees go round once per rev. The loads are those of spinning at W + w less those at W, and those of
the angular acceleration -W x w. They act on the vibration too, which is solved again under them.
So the answer is right to second order in the yaw rate over the spin.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from bladecli.beam.elements import frames
from bladecli.beam.equations import Balance, in_axes, work_matrix
from bladecli.beam.shape import SmallMotions, rotation_at
from bladecli.beam.steady import restrained
from bladecli.errors import SolutionError
from bladecli.model import Blade, Deck, Gravity, LoadCase, Loading, Places
from bladecli.model.matrices import AXIAL, TORSION
from bladecli.numerics.arrays import Array, distinct, first_greatest, snap
from bladecli.numerics.rotations import Z, about, skew, times, twist_angles
from .axes import gravity_direction
from .loads import load_radii
from .state import Continuation, LinearModel, Solved, linear_model

PER_REV = np.arange(3)
PERIODIC_MODES = 4  # that the mesh is refined for
_NEAR = 0.1  # per rev
_AZIMUTHS = np.arange(8) * np.pi / 4
_LEAST_DECAY = 1e-9  # per radian: it settles a resonant mode that nothing drives
_LARGE = 0.5  # of the blade's length


class Periodic(NamedTuple):
    """A small vibration about a steady shape, with a column for each of `PER_REV`."""

    motions: SmallMotions
    amounts: Array  # as `Balance.amounts`

    def at(self, azimuth: float) -> "Periodic":
        """The one instant, as a single real column."""
        phases = np.exp(1j * PER_REV * azimuth)[:, None]
        motions = SmallMotions._make((field @ phases).real for field in self.motions)
        return Periodic(motions, (self.amounts @ phases).real)


def in_time(amplitudes: Array, instants: int) -> Array:
    """From (..., harmonic) to even steps of one revolution: (..., instant)."""
    turns = np.outer(np.arange(amplitudes.shape[-1]), np.arange(instants) / instants)
    return np.asarray((amplitudes @ np.exp(2j * np.pi * turns)).real)


def each_loaded(deck: Deck, loadings: Sequence[Loading]) -> Iterator[Solved]:
    """Each case's steady state. One that yaws has its lowest modes converged too."""
    for yaws, group in groupby(loadings, lambda one: bool(one.yaw_rate and one.case.rpm)):
        yield from map(Continuation(deck, PERIODIC_MODES if yaws else 0).solved, group)


def case_warnings(deck: Deck, found: Solved) -> tuple[str, ...]:
    """Of its air loads; and, if it has modes, of one that is near resonance with no damping."""
    per_rev = found.vibration.omega / found.loading.case.speed if found.vibration else np.zeros(0)
    resonant = (
        f"In {found.loading._replace(gravity=None, yaw_rate=None)}, a mode lies at "
        f"{near:.3g} per rev. Its response then depends on damping: give `gyro.damping`."
        for near in per_rev[np.abs(per_rev - 1) < _NEAR]
        if not deck.damping
    )
    return (*found.air_warnings(), *resonant)


def _model(deck: Deck, found: Solved) -> LinearModel:
    return linear_model(found.steady, max(deck.damping, _LEAST_DECAY) * found.loading.case.speed)


def weight_response(deck: Deck, found: Solved, shaft_elevation: float) -> Periodic:
    """About a shape that bears no weight."""
    loads = found.steady.balance.mass[:, :, :3] @ _down(deck, shaft_elevation).T
    return _harmonics(_model(deck, found), loads * deck.units.gravity, found.loading, "its weight")


def _down(deck: Deck, shaft_elevation: float) -> Array:
    """At each of `_AZIMUTHS`."""
    each = (Gravity(azimuth, shaft_elevation) for azimuth in np.degrees(_AZIMUTHS))
    return np.array([gravity_direction(gravity, deck.rotor.precone) for gravity in each])


def yaw_response(deck: Deck, found: Solved) -> Periodic:
    """A positive rate loads the blade toward the suction side at azimuth 0."""
    model, loading = _model(deck, found), found.loading
    balance, rate, speed = model.balance, loading.yaw_rate or 0.0, loading.case.speed
    if abs(rate) > speed:
        raise deck.place("moments").error(
            f"a yaw_rate of {abs(rate):g} rad/s is faster than the spin at {loading.case.rpm:g} "
            "rpm. Give it in rad/s, or raise the speed."
        )
    spin, position, yaw = balance.forcing.spin, balance.position, rate * _down(deck, 0.0)
    rigid = np.stack([_turning(balance.mass, position, spin, w) for w in yaw], axis=2)
    first = _harmonics(model, rigid, loading, "yawing").motions.motion[:, :3]
    moved, velocity = (in_time(first * (1j * speed * PER_REV) ** n, len(yaw)) for n in (0, 1))
    steady, turning = skew(spin), skew(yaw)
    gradient = (steady + turning) @ (steady + turning) - steady @ steady - skew(yaw @ steady.T)
    acceleration = np.einsum("tij,pjt->pit", gradient, moved)
    acceleration += 2 * np.einsum("tij,pjt->pit", turning, velocity)
    return _harmonics(model, rigid - balance.mass[:, :, :3] @ acceleration, loading, "yawing")


def _turning(mass: Array, position: Array, spin: Array, yaw: Array) -> Array:
    """What this rate of yaw adds to the inertia loads of the steady shape: (point, 6)."""

    def momenta(rate: Array) -> Array:
        velocity = np.cross(rate, position)
        return times(mass, np.hstack([velocity, np.broadcast_to(rate, velocity.shape)]))

    def turning(rate: Array) -> Array:
        linear, angular = np.split(momenta(rate), 2, axis=1)
        couple = np.cross(rate, angular) + np.cross(np.cross(rate, position), linear)
        return np.hstack([np.cross(rate, linear), couple])

    return np.asarray(turning(spin) - turning(spin + yaw) - momenta(np.cross(yaw, spin)))


def _harmonics(model: LinearModel, loads: Array, loading: Loading, cause: str) -> Periodic:
    """To loads (point, 6, instant) at `_AZIMUTHS`."""
    balance, omega = model.balance, PER_REV * loading.case.speed
    applied = np.fft.rfft(loads)[..., PER_REV] * np.where(PER_REV, 2, 1) / len(_AZIMUTHS)
    forces = work_matrix(model.motions.motion, applied)
    coordinates = np.zeros_like(forces)
    steady = restrained(balance, model.stiffness)
    every, velocity = np.arange(len(model.mass)), model.damping + model.gyroscopic
    even = every[balance.beam.rotor.root == "teetering" :]  # both blades load a teeter hinge alike
    for n, (frequency, moving) in enumerate(zip(omega, (steady, every, even), strict=True)):
        matrix = model.stiffness + 1j * frequency * velocity - frequency**2 * model.mass
        coordinates[moving, n] = np.linalg.solve(matrix[np.ix_(moving, moving)], forces[moving, n])
    motions = model.motions.combined(coordinates)
    if np.abs(motions.motion[:, :3]).max() > _LARGE * balance.beam.blade.length:
        raise SolutionError(
            f"in {loading._replace(gravity=None)}, {cause} swings the blade too far "
            "for a small vibration: a mode lies near once or twice per rev. See `campbell`, and "
            "give the blade's damping as `gyro.damping`."
        )
    applied -= 2j * omega * model.decay * (balance.moving_mass @ motions.motion)
    return Periodic(motions, balance.vibratory_loads(motions, omega, applied)[0])


CELLS = 40  # along the span at least, so that a peak between two stations is found
_NOISE = 1e-14  # of the length, or of a radian


class Response(NamedTuple):
    """By radius. Pairs are (radius, 2), flap then lag, in the axes of the unbent, coned blade.

    Shear, moment and tension are what the loads outboard exert: a positive flap load gives a
    positive flap moment, which compresses the suction side. Moments are about the tension centre.
    """

    radius: Array
    deflection: Array
    shear: Array
    moment: Array
    tension: Array
    # The slender beam has none of these:
    axial: Array | None = None  # the motion outward
    torsion: Array | None = None  # radians nose-up, about the section's own axis
    torque: Array | None = None  # nose-up, about a line parallel to the pitch axis
    section_loads: Array | None = None  # (radius, 6), in the axes of `model.matrices`
    unloaded: Array | None = None  # the axis' distance from the pitch axis, as a pair

    def at(self, rows: Array) -> "Response":
        fields: list[Any] = [None if values is None else values[rows] for values in self]
        return Response(*fields)

    def evenly(self, cells: int) -> "Response":
        """At the ends of this many equal cells, a divisor of `CELLS`."""
        radius = np.linspace(self.radius[0], self.radius[-1], CELLS + 1)[:: CELLS // cells]
        return self.at(np.searchsorted(self.radius, radius))


class Bent(NamedTuple):
    """One static case."""

    span: Response
    hinge_angles: tuple[float, float]  # degrees, flap and lag
    slope: float  # the greatest, in degrees
    error: float = 0.0  # the fraction of the strain energy that the mesh may have missed
    warnings: tuple[str, ...] = ()
    paths: tuple[Response, ...] = ()  # along each load path
    thrust: float | None = None  # of the whole rotor, in a flow
    power: float | None = None


def places_along(blade: Blade, loads: Iterable[LoadCase], more: Iterable[Array] = ()) -> Places:
    """Every station, even steps, the loads' corners, and the radii of `more` tables.

    A step, a point mass or a point load has a place on either side of it. Nothing that is added
    takes a place away.
    """
    corners = [blade.radius, *more]
    jumps = [radii[1:][np.diff(radii) == 0] for radii in corners]
    jumps.append(np.array([point.radius for point in blade.point_masses]))
    for case in loads:
        line, points = load_radii(case, blade)
        corners.append(line[:: 1 + len(line) // CELLS])
        jumps.append(points)
    twice = distinct(np.concatenate(jumps).clip(blade.root, blade.tip))
    even = np.linspace(blade.root, blade.tip, CELLS + 1)
    radius = distinct(np.concatenate([even, twice, *corners]))
    radius = np.sort(np.append(radius[radius >= blade.root], twice))
    return blade.locate(radius, np.append(np.diff(radius) == 0, False))


def station_places(blade: Blade, radius: Array) -> Array:
    """The index of each station: inboard of a point load, but for the far side of a step."""
    inboard = np.searchsorted(radius, blade.radius)
    outboard = np.searchsorted(radius, blade.radius, "right") - 1
    return np.where(np.diff(blade.radius, prepend=-np.inf) == 0, outboard, inboard)


def section_loads(balance: Balance, places: Places, vibration: Periodic | None = None) -> Array:
    """The blade's, in the axes of `model.matrices`: (place, 6, column).

    They are the steady ones, or else those of a vibration alone.
    """
    steady = balance.beam.grid.beyond_at(balance.amounts, 0, places.radius, places.inboard)
    loads = steady[..., None]
    if vibration:
        loads = _vibratory(balance, vibration, 0, places, steady)[2]
    rotation = rotation_at(balance.beam, balance.shape, 0, places.radius)
    return in_axes(rotation @ frames(balance.beam.blade, places.radius, places.inboard)[1], loads)


def _vibratory(
    balance: Balance, vibration: Periodic, member: int, places: Places, steady: Array
) -> tuple[Array, Array, Array]:
    """The motions, the loads, and those loads as the turning sections meet them."""
    grid = balance.beam.grid
    motion = vibration.motions.at(grid, member, places.radius)
    loads = grid.beyond_at(vibration.amounts, member, places.radius, places.inboard)
    return motion, loads, loads + skew(steady.reshape(-1, 2, 3)).reshape(-1, 6, 3) @ motion[:, 3:]


def each_bent(deck: Deck, loadings: Sequence[Loading], places: Places) -> Iterator[Bent]:
    """A case that yaws is the instant at which its tip is furthest in the sense of its rate."""
    for found in each_loaded(deck, loadings):
        loading, instant = found.loading, None
        if loading.yaw_rate and loading.case.rpm:
            swing = yaw_response(deck, found)
            tip = swing.motions.at(found.steady.balance.beam.grid, 0, places.radius[-1:])[0, 0]
            furthest = first_greatest(loading.yaw_rate * in_time(tip, 360))
            instant = swing.at(math.radians(furthest))
        yield _bent(found, places, instant)._replace(warnings=case_warnings(deck, found))


def _bent(found: Solved, places: Places, instant: Periodic | None = None) -> Bent:
    """The steady shape, with one instant of a vibration added to it."""
    balance = found.steady.balance
    beam, coordinates = balance.beam, balance.shape.coordinates
    along = [places, *(places_along(path.beam, [found.loading.loads]) for path in beam.blade.paths)]
    each = (_response(balance, member, own, instant) for member, own in enumerate(along))
    (span, *paths), slopes = zip(*each, strict=True)
    if instant:
        coordinates = coordinates + instant.motions.coordinates[: len(coordinates), 0]
    angles = dict(zip(beam.hinges, np.degrees(coordinates), strict=False))
    flap, lag = snap(np.array([angles.get("flap", 0), angles.get("lag", 0)]), max(slopes)).tolist()
    bent = Bent(span, (flap, lag), max(slopes), found.error, paths=tuple(paths))
    if found.air is None or found.loading.flow is None:
        return bent
    totals = found.air.totals()
    return bent._replace(thrust=totals.thrust, power=totals.torque * found.loading.case.speed + 0.0)


def deflected(balance: Balance, member: int, places: Places) -> tuple[Array, Array, Array]:
    """Along the blade or a load path: the axis' motion, the sections' axes, and their twist."""
    beam, shape, pitch = balance.beam, balance.shape, balance.forcing.pitch
    pitched, rotation = about(Z, pitch), rotation_at(beam, shape, member, places.radius)
    moving = shape.tangent - beam.unloaded_tangent(pitch) @ pitched.T
    axes = frames(beam.blade.members[member], *places[:2])[1]
    # The flap and lag hinges turn the blade without twisting it; the pitch spring twists it.
    hinges = dict(zip(beam.hinges, shape.coordinates, strict=False))
    hinged = shape.root @ about(Z, -pitch - hinges.get("pitch", 0.0))
    torsion = twist_angles(hinged.T @ rotation @ pitched.T, axes[..., 2] @ pitched.T)
    return beam.grid.integral_at(moving, member, places.radius), rotation @ axes, torsion


def _response(
    balance: Balance, member: int, places: Places, instant: Periodic | None
) -> tuple[Response, float]:
    """Along the blade or a load path, and its greatest slope in degrees."""
    beam, radius, pitched = balance.beam, places.radius, about(Z, balance.forcing.pitch)
    blade, (motion, after, torsion) = beam.blade.members[member], deflected(balance, member, places)
    loads = met = beam.grid.beyond_at(balance.amounts, member, radius, places.inboard)
    before, axis = pitched @ frames(blade, *places[:2])[1], after[..., 2]
    if instant:
        small, more, turned = (x[..., 0] for x in _vibratory(balance, instant, member, places, met))
        motion, loads, met = motion + small[:, :3], loads + more, met + turned
        torsion, axis = torsion + (small[:, 3:] * axis).sum(1), axis + np.cross(small[:, 3:], axis)
    own = in_axes(after, met[..., None])[..., 0]
    above, ahead = places.interpolate(blade.tension_centre()).T * own[:, AXIAL]
    moment = loads[:, 3:] + times(after, np.column_stack([ahead, above, 0 * above]))
    length = beam.blade.length
    gross = np.abs(balance.loads).sum(axis=0) @ np.repeat([1, 1 / length], 3)
    sizes = gross * np.repeat([1, length], 3)
    loads, own, moment = snap(loads, sizes), snap(own, sizes), snap(moment, sizes[3:])
    response = Response(
        radius,
        deflection=snap(motion[:, :2], length, _NOISE),
        shear=loads[:, :2],
        moment=np.column_stack([moment[:, 1], 0.0 - moment[:, 0]]),
        tension=loads[:, AXIAL],
        axial=snap(motion[:, 2], length, _NOISE),
        torsion=snap(torsion, 1.0, _NOISE),
        torque=loads[:, TORSION],
        section_loads=own,
        unloaded=(places.interpolate(blade.axis()) @ pitched.T)[:, :2],
    )
    chord = min(np.linalg.norm(axis - before[..., 2], axis=1).max(), 2.0)
    return response, float(np.degrees(2 * np.arcsin(chord / 2)))
