"""Which way the fibres lie at each point of a layup's section, and its depth in its layer."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.section.curves import LOWER, UPPER
from bladecli.section.elements import GAUSS, Quadrilaterals, Walls, level_walls

if TYPE_CHECKING:
    from bladecli.section.layup import Layup

_NO_EDGE = 1e-5  # of the chord: a nose or tail that is less blunt is not a wall


def walls_of(layup: Layup, elements: Quadrilaterals) -> Walls:
    """Of a layup of one station.

    A shell follows the nearest stretch of its outline, toward the leading edge. A web's fibres
    turn toward the suction side, and its first ply is the foremost. A fill's plies lie along the
    chord, the first on the suction side.
    """
    walls, points = level_walls(elements), elements.at(GAUSS, GAUSS) @ np.array([1, 1j])
    for part, layer in enumerate(layup.layers):
        own = elements.part == part
        if layer.sides and own.any():
            walls.tangent[own], walls.depth[own], walls.side[own] = _shell(layup, part, points[own])
        elif layer.fill:
            upper, lower = _surfaces(layup, points[own].real)
            walls.depth[own] = (upper - points[own].imag) / (upper - lower)
        elif own.any():
            walls.tangent[own] = 0, 1
            width = layer.thickness[0] / layup.chord[0]
            walls.depth[own] = 0.5 + (points[own].real - layer.start[0]) / width
    return walls


def _surfaces(layup: Layup, x: Array) -> tuple[Array, Array]:
    along, upper, lower = _outline(layup)
    return np.interp(x, along, upper), np.interp(x, along, lower)


def _outline(layup: Layup) -> list[Array]:
    """x and the two surfaces, at the points that the mesh has."""
    return [values[0] for values in layup.outline(fine=False)]


def _shell(layup: Layup, part: int, points: Array) -> Walls:
    """At points that are (element, along, up).

    An element belongs wholly to one side, so that a ply meets itself at an element's edge. That
    is its side of the mean line, unless it lies along a slanted edge of the other surface.
    """
    sides, centres = layup.layers[part].sides, points[:, 1, 1]
    side = np.full(len(points), sides[0])
    if len(sides) == 2:
        side = np.where(2 * centres.imag > np.add(*_surfaces(layup, centres.real)), UPPER, LOWER)
        upper, lower = (_nearest(_path(layup, part, s), centres)[0] for s in (UPPER, LOWER))
        side[2 * upper < lower], side[2 * lower < upper] = UPPER, LOWER
    tangent, depth = np.zeros(points.shape, complex), np.zeros(points.shape)
    for each in sides:
        own = side == each
        distance, tangent[own] = _nearest(_path(layup, part, each), points[own])
        depth[own] = distance - _cover(layup, part, each, centres[own].real)[:, None, None]
    thickness = layup.layers[part].thickness[0] / layup.chord[0]
    return Walls(np.stack([tangent.real, tangent.imag], axis=-1), depth / thickness, side)


def _cover(layup: Layup, part: int, side: int, x: Array) -> Array:
    """The thickness of the shells outside this one, over the chord."""
    x, cover = np.clip(x, 0, 1), np.zeros(len(x))
    for layer in layup.layers[:part]:
        if side in layer.sides:
            cover += np.where((layer.start <= x) & (x <= layer.stop), layer.thickness, 0.0)
    return np.asarray(cover / layup.chord[0])


def _path(layup: Layup, part: int, side: int) -> Array:
    """A surface from nose to tail, and on to the mean line where the layer turns a blunt edge."""
    layer = layup.layers[part]
    x, upper, lower = _outline(layup)
    surface, mean = x + 1j * (upper if side == UPPER else lower), x + 0.5j * (upper + lower)
    blunt = upper - lower > _NO_EDGE
    nose = mean[:1] if blunt[0] and layer.start[0] <= 0 else mean[:0]
    tail = mean[-1:] if blunt[-1] and layer.stop[0] >= 1 else mean[:0]
    return np.concatenate([nose, surface, tail])


def _nearest(path: Array, points: Array) -> tuple[Array, Array]:
    """Each point's distance from a path, and the path's direction there, toward its start."""
    steps = np.diff(path)
    local = (points[..., None] - path[:-1]) / steps
    distance = np.abs(local - np.clip(local.real, 0, 1)) * np.abs(steps)
    return distance.min(axis=-1), -(steps / np.abs(steps))[distance.argmin(axis=-1)]
