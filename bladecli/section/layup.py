"""The sections of a layup, close enough for their matrices to be linear from one to the next."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from bladecli.model import Section
from bladecli.model.matrices import AXIAL, TORSION, inverses
from bladecli.numerics import Array, distinct
from bladecli.progress import reading
from .anisotropic import refined
from .build import DrawnStations, beam_matrices, reused, sections_of
from .geometry.curves import LOWER, UPPER
from .mesh.layup import Layup, between, drawing_of, needs_wall_mesh, surfaces_of
from .mesh.trapezoids import Drawing, JoinedCells
from .mesh.wall import together, wall_meshes
from .turning import BladeAxis, rates_of_turn

_TOLERANCE = 1e-3  # on the mean error of a property between two sections
_PARABOLIC = 0.03  # a larger bow is no guide to where the sections are needed
_STEP = 1e-5  # of the span: stations this close need nothing between them
_MOST_HALVINGS = 8
_MOST_PROBES = 4000
_MOST_ADDED = 2000
_TURN_STEP = 0.02  # radians per chord, between sections
_ANGLE_STEP = 3.0  # degrees between sections: their couplings follow the fibres' angle


def converged_places(radius: Array, probe: Callable[[Array], Array], least: Array) -> Array:
    """Places counted in stations from zero, the given ones among them.

    `least` is the fewest pieces from each station to the next.

    `probe(places)` gives (place, 2, 6, 6): the stiffness and mass matrices about the reference
    axis, which the beam takes as linear between sections. A stretch whose middle lies a fraction b
    off that line has a mean error of 2 b / 3, and in n pieces one that is n^2 times smaller.
    """
    start, width, bow = _bows(radius, probe)
    order = np.argsort(start)
    pieces = np.sqrt(2 * bow[order].clip(0, _PARABOLIC) / (3 * _TOLERANCE)) + 1e-6
    between = start[order].astype(int)
    pieces = np.maximum(pieces, (least * (np.diff(radius) > 0))[between] * width[order])
    pieces *= min(1.0, _MOST_ADDED / pieces.sum())
    edges, total = np.append(0, (start + width)[order]), np.append(0, np.cumsum(pieces))
    given = np.arange(len(radius), dtype=float)
    needed = np.interp(given, edges, total).tolist()
    stretches = ((low, high, math.ceil(high - low)) for low, high in pairwise(needed))
    marks = [low + (high - low) * i / n for low, high, n in stretches for i in range(1, n)]
    return distinct(np.append(given, np.round(np.interp(marks, total, edges), 4)))


def _bows(radius: Array, probe: Callable[[Array], Array]) -> Array:
    """Stretches short enough for their properties to be parabolas: start, width and bow."""
    start, found = np.arange(len(radius) - 1, dtype=float), []
    steps = np.diff(radius) < _STEP * (radius[-1] - radius[0])
    values = probe(np.arange(2 * len(radius) - 1) / 2)
    left, middle, right = values[:-1:2], values[1::2], values[2::2]
    for halvings in range(_MOST_HALVINGS + 1):
        reading(0, 3)(halvings + 1, _MOST_HALVINGS + 1)
        width, line, true = 0.5**halvings, _measures((left + right) / 2), _measures(middle)
        bow = (np.abs(line - true) / np.where(line > 0, np.minimum(line, true), 1.0)).max(axis=1)
        bow[steps[start.astype(int)]] = 0
        split = bow > _PARABOLIC
        if halvings == _MOST_HALVINGS or 2 * split.sum() > _MOST_PROBES:
            split[:] = False
        found.append(np.array([start, np.full_like(start, width), bow])[:, ~split])
        if not split.any():
            break
        start = np.append(start[split], start[split] + width / 2)
        left = np.concatenate([left[split], middle[split]])
        right = np.concatenate([middle[split], right[split]])
        middle = probe(start + width / 4)
    return np.hstack(found)


def _measures(matrices: Array) -> Array:
    """The compliances in stretch, bending and torsion; the mass; and its polar inertia.

    The compliances show what the stiffnesses hide. Where the shear centre moves by d from one
    section to the next, a mean of their matrices is too stiff in torsion by GA d^2 / 4.
    """
    compliance = np.einsum("nii->ni", inverses(matrices[:, 0]))[:, AXIAL:]
    inertia = np.einsum("nii->ni", matrices[:, 1])[:, [AXIAL, TORSION]]
    return np.hstack([compliance, inertia]).clip(1e-300)


@reused
def layup_sections(layup: Layup, axis: BladeAxis) -> tuple[Array, list[Section]]:
    """The places of enough sections for the beam to be linear between them, and the sections."""
    layup = layup._replace(along_wall=needs_wall_mesh(layup))
    angles = np.hstack([layer.angles for layer in layup.layers])
    least = np.abs(np.diff(angles, axis=0)).max(axis=1) / _ANGLE_STEP
    # A rate of turn that changes quickly needs sections too.
    probes = np.linspace(layup.radius[:-1], layup.radius[1:], 9)
    chords = np.linspace(layup.chord[:-1], layup.chord[1:], 9)
    turns = (
        rates_of_turn(axis, probes.ravel(), chords.ravel()).reshape(9, -1, 3) * chords[..., None]
    )
    least = np.maximum(least, np.abs(np.diff(turns, axis=0)).sum(axis=(0, 2)) / _TURN_STEP)
    places = converged_places(
        layup.radius, lambda at: beam_matrices(_drawn(layup, at), _pitch_axis(layup, at)), least
    )
    stations, drawn = layup.at(places), _drawn(layup, places)
    surfaces = zip(surfaces_of(stations, UPPER), surfaces_of(stations, LOWER), strict=True)
    drawn = drawn._replace(layup=stations)
    sections = sections_of(drawn, list(surfaces))
    marks = zip(sections, _pitch_axis(layup, places), strict=True)
    return places, refined(drawn, [s._replace(pitch_axis=x) for s, x in marks], axis)


def _pitch_axis(layup: Layup, places: Array) -> list[float | None]:
    """Its distance from the leading edge, if the layup has one."""
    if layup.pitch_axis is None:
        return [None] * len(places)
    return list(between(layup.pitch_axis * layup.chord, places).tolist())


def _drawn(layup: Layup, places: Array) -> DrawnStations:
    return DrawnStations(
        between(layup.radius, places),
        between(layup.chord, places),
        names=[layer.name for layer in layup.layers],
        materials=[layer.material for layer in layup.layers],
        angles=[between(layer.angles, places) for layer in layup.layers],
        draw=partial(_drawing_at, layup, places, {}),
    )


def _drawing_at(
    layup: Layup, places: Array, kept: dict[float, JoinedCells], rows: slice, fine: bool
) -> Drawing | JoinedCells:
    """The coarse meshes along the wall are wanted more than once, so they are `kept`."""
    if not layup.along_wall:
        return drawing_of(layup.at(places[rows]), fine)
    if fine:
        return together([mesh.joined for mesh in wall_meshes(layup.at(places[rows]), fine)])
    wanted = places[rows].tolist()
    if new := [place for place in wanted if place not in kept]:
        meshes = wall_meshes(layup.at(np.array(new)))
        kept.update(zip(new, (mesh.joined for mesh in meshes), strict=True))
    return together([kept[place] for place in wanted])
