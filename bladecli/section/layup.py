"""An airfoil and its layers as true geometry, at the given stations and between them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model.section import Material, Section, Surface
from bladecli.numerics.arrays import Array
from bladecli.section.airfoil import Airfoil
from bladecli.section.build import Geometry, integrals_of, sections_of
from bladecli.section.curves import LOWER, UPPER, Curve, Face, inner_face
from bladecli.section.mesh import Band, Drawing
from bladecli.section.properties import weighted
from bladecli.section.spacing import converged_places

STRESS_POINTS = np.array([0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1])
_COARSE = slice(None, None, 2)  # of an airfoil's points
_OUTLINE, _MEAN = {UPPER: 0, LOWER: 1}, 2  # indices of curves


class Layer(NamedTuple):
    """A shell follows the outline on its `sides`. A web or a fill spans the depth, with none."""

    name: str
    material: Material
    sides: tuple[int, ...]
    thickness: Array  # (station,); zero for a fill
    start: Array  # (station,), as fractions of the chord; both are the centre of a web
    stop: Array
    fill: bool = False


class Layup(NamedTuple):
    radius: Array
    chord: Array
    airfoil: Airfoil  # (station, point)
    layers: tuple[Layer, ...]

    def at(self, places: Array) -> Layup:
        """The geometry at places counted in stations from zero, linear between the stations."""
        return Layup(
            between(self.radius, places),
            between(self.chord, places),
            Airfoil(*(between(values, places) for values in self.airfoil)),
            tuple(
                layer._replace(
                    thickness=between(layer.thickness, places),
                    start=between(layer.start, places),
                    stop=between(layer.stop, places),
                )
                for layer in self.layers
            ),
        )


def between(values: Array, places: Array) -> Array:
    """Values by station at places counted in stations. Those at a station are kept exactly."""
    inner = places.astype(int)
    share = (places - inner).reshape(-1, *[1] * (values.ndim - 1))
    found: Array = values[inner] + share * (values[np.ceil(places).astype(int)] - values[inner])
    return found


def layup_sections(layup: Layup) -> tuple[Array, list[Section]]:
    """The places of enough sections for the beam to be linear between them, and the sections."""
    materials = [layer.material for layer in layup.layers]

    def probe(places: Array) -> Array:
        integrals = integrals_of(_geometry(layup, places))
        stiff = weighted(integrals, [material.modulus for material in materials])
        heavy = weighted(integrals, [material.density for material in materials])
        return np.column_stack([stiff.xx, stiff.yy, heavy.total])

    places = converged_places(layup.radius, probe)
    stations = layup.at(places)
    surfaces = zip(_surfaces(stations, UPPER), _surfaces(stations, LOWER), strict=True)
    sections = sections_of(_geometry(layup, places), list(surfaces))
    given = (places % 1 == 0).tolist()
    return places, [s._replace(given=flag) for s, flag in zip(sections, given, strict=True)]


def _geometry(layup: Layup, places: Array) -> Geometry:
    def draw(rows: slice, fine: bool) -> Drawing:
        return _drawing(layup.at(places[rows]), slice(None) if fine else _COARSE)

    names, materials = zip(*((layer.name, layer.material) for layer in layup.layers), strict=True)
    radius, chord = between(layup.radius, places), between(layup.chord, places)
    return Geometry(radius, chord, names, materials, draw)


def _drawing(layup: Layup, points: slice) -> Drawing:
    x, upper, lower = (values[:, points] for values in layup.airfoil)
    curves: list[Curve | Face] = [Curve(x, y) for y in (upper, lower, (upper + lower) / 2)]
    drawing = Drawing(curves, {}, [])
    faces: dict[tuple[int, bytes], int] = {}
    for part in _precedence(layup):
        layer = layup.layers[part]
        for side in layer.sides:
            _draw_shell(drawing, faces, layup, part, side)
        if not layer.sides:
            half = layer.thickness / layup.chord / 2
            start, stop = _stretch(layup, layer.start - half, layer.stop + half)
            drawing.bands.append(Band(part, (_OUTLINE[UPPER], _OUTLINE[LOWER]), start, stop))
    return drawing


def _precedence(layup: Layup) -> list[int]:
    """The layers in their order, but a fill last wherever it is listed."""
    return sorted(range(len(layup.layers)), key=lambda part: layup.layers[part].fill)


def _draw_shell(
    drawing: Drawing, faces: dict[tuple[int, bytes], int], layup: Layup, part: int, side: int
) -> None:
    """Bands from the outline down to the layer's inner face; earlier layers take their share."""
    curves, outline, x = drawing.curves, _OUTLINE[side], layup.airfoil.x
    alike = all(len(layer.sides) != 1 for layer in layup.layers)
    for depth, start, stop in _depths(layup, part, side):
        face = faces.setdefault((side, depth.tobytes()), len(curves))
        if face == len(curves):
            curves.append(inner_face(Curve(curves[outline].x, curves[outline].y), depth, side))
            drawing.stops[face] = _MEAN if alike else _OUTLINE[-side]
        front, back = _stretch(layup, start, stop)
        drawing.bands.append(Band(part, (outline, face), front, back))
        # The layer turns the corner of a blunt edge, which closes the cell there.
        if (wraps := (start <= 0) & (stop > start)).any():
            nose = np.minimum(x[:, 0] + depth * wraps, back)
            drawing.bands.append(Band(part, (outline, _MEAN), x[:, 0], nose))
        if (wraps := (stop >= 1) & (stop > start)).any():
            tail = np.maximum(x[:, -1] - depth * wraps, front)
            drawing.bands.append(Band(part, (outline, _MEAN), tail, x[:, -1]))


def _depths(layup: Layup, part: int, side: int) -> list[tuple[Array, Array, Array]]:
    """The depth of a layer's inner face, over each stretch with the same layers outside it."""
    stack = [layer for layer in layup.layers[: part + 1] if side in layer.sides]
    starts, stops = np.array([(layer.start, layer.stop) for layer in stack]).transpose(1, 0, 2)
    thickness = np.array([layer.thickness for layer in stack]) / layup.chord
    edges = np.sort(np.clip(np.vstack([starts, stops]), starts[-1], stops[-1]), axis=0)
    found = []
    for start, stop in pairwise(edges):
        covering = ((starts <= start) & (stops >= stop)).T
        pending = (stop > start) & (thickness[-1] > 0)
        while pending.any():
            pattern = covering[pending.argmax()]
            same = pending & (covering == pattern).all(axis=1)
            found.append((thickness[pattern].sum(axis=0), start, np.where(same, stop, start)))
            pending &= ~same
    return found


def _stretch(layup: Layup, *fractions: Array) -> Sequence[Array]:
    """Fractions 0 and 1 mean the very edges, which camber moves a little beyond them."""
    front, back = layup.airfoil.x[:, 0], layup.airfoil.x[:, -1]
    return [
        np.where(f <= 0, front, np.where(f >= 1, back, np.clip(f, front, back))) for f in fractions
    ]


def _surfaces(layup: Layup, side: int) -> list[Surface]:
    """The points of the stress table, each with the modulus of the outermost layer there."""
    x = np.column_stack(_stretch(layup, *np.outer(STRESS_POINTS, np.ones_like(layup.chord))))
    y = Curve(layup.airfoil.x, layup.airfoil.upper if side == UPPER else layup.airfoil.lower).at(x)
    modulus = np.zeros_like(x)
    for layer in (layup.layers[part] for part in reversed(_precedence(layup))):
        half = 0 if layer.sides else layer.thickness / layup.chord / 2
        start, stop = (layer.start - half)[:, None], (layer.stop + half)[:, None]
        present = (layer.thickness[:, None] > 0) | layer.fill
        if side in layer.sides or not layer.sides:
            covers = present & (start <= STRESS_POINTS) & (stop >= STRESS_POINTS)
            modulus[covers] = layer.material.modulus
    return list(map(Surface, np.stack([x, y], axis=-1) * layup.chord[:, None, None], modulus))
