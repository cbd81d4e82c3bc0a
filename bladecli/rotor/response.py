"""A steady shape, and any vibration about it, as motions and loads by radius."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from bladecli.beam.elements import frames
from bladecli.beam.equations import Balance
from bladecli.beam.shape import rotation_at
from bladecli.model import Blade, Deck, LoadCase, Loading, Places
from bladecli.model.matrices import AXIAL, TORSION
from bladecli.numerics.arrays import Array, distinct, first_greatest, snap
from bladecli.numerics.rotations import Z, about, skew, times, twist_angles
from .loads import load_radii
from .periodic import Periodic, case_warnings, each_loaded, in_time, yaw_response
from .state import Solved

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

    def at(self, rows: Array) -> Response:
        fields: list[Any] = [None if values is None else values[rows] for values in self]
        return Response(*fields)

    def evenly(self, cells: int) -> Response:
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
    return _in_axes(rotation @ frames(balance.beam.blade, places.radius, places.inboard)[1], loads)


def _vibratory(
    balance: Balance, vibration: Periodic, member: int, places: Places, steady: Array
) -> tuple[Array, Array, Array]:
    """The motions, the loads, and those loads as the turning sections meet them."""
    grid = balance.beam.grid
    motion = vibration.motions.at(grid, member, places.radius)
    loads = grid.beyond_at(vibration.amounts, member, places.radius, places.inboard)
    return motion, loads, loads + skew(steady.reshape(-1, 2, 3)).reshape(-1, 6, 3) @ motion[:, 3:]


def _in_axes(axes: Array, loads: Array) -> Array:
    halves = loads.reshape(len(loads), 2, 3, -1)
    return np.reshape(axes.swapaxes(1, 2)[:, None] @ halves, loads.shape)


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
    return Bent(span, (flap, lag), max(slopes), found.error, paths=tuple(paths))


def _response(
    balance: Balance, member: int, places: Places, instant: Periodic | None
) -> tuple[Response, float]:
    """Along the blade or a load path, and its greatest slope in degrees."""
    beam, shape, radius = balance.beam, balance.shape, places.radius
    blade, pitch = beam.blade.members[member], balance.forcing.pitch
    pitched, rotation = about(Z, pitch), rotation_at(beam, shape, member, radius)
    moving = shape.tangent - beam.unloaded_tangent(pitch) @ pitched.T
    motion, axes = beam.grid.integral_at(moving, member, radius), frames(blade, *places[:2])[1]
    loads = met = beam.grid.beyond_at(balance.amounts, member, radius, places.inboard)
    before, after = pitched @ axes, rotation @ axes
    # The flap and lag hinges turn the blade without twisting it; the pitch spring twists it.
    hinges = dict(zip(beam.hinges, shape.coordinates, strict=False))
    hinged = shape.root @ about(Z, -pitch - hinges.get("pitch", 0.0))
    torsion, axis = twist_angles(hinged.T @ rotation @ pitched.T, before[..., 2]), after[..., 2]
    if instant:
        small, more, turned = (x[..., 0] for x in _vibratory(balance, instant, member, places, met))
        motion, loads, met = motion + small[:, :3], loads + more, met + turned
        torsion, axis = torsion + (small[:, 3:] * axis).sum(1), axis + np.cross(small[:, 3:], axis)
    own = _in_axes(after, met[..., None])[..., 0]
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
