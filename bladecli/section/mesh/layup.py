"""An airfoil and its layers as true geometry, with the way in which their fibres lie."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Material, Surface
from bladecli.numerics import Array, Pair
from bladecli.section.geometry.airfoil import Airfoil
from bladecli.section.geometry.curves import LOWER, UPPER, Curve, inner_face, nearest_on
from bladecli.section.geometry.perimeter import Perimeter
from .elements import GAUSS, Quadrilaterals, Walls, level_walls, trapezoid_elements
from .trapezoids import Drawing, Region, mesh_of

_STRESS_POINTS = np.array([0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1])
_OUTLINE, _MEAN = {UPPER: 0, LOWER: 1}, 2  # indices of curves
_SLANTED_EDGE = 0.02  # of the chord: a shorter edge holds too little of a wall to matter
_SKEW_ERROR, _MOST_LEVELS = 0.01, 24
_FEW_FACES = 20  # with more, further curves would make the section too intricate
_UPRIGHT = 1e-6  # of the chord: the run that is given to a leaning web where it stands upright
_NO_EDGE = 1e-5  # of the chord: a nose or tail that is less blunt is not a wall


class Layer(NamedTuple):
    """A shell follows the outline on its `sides`. A web or a fill spans the depth, with none."""

    name: str
    material: Material
    sides: tuple[int, ...]
    thickness: Array  # (station,); zero for a fill
    start: Array  # (station,), over the chord. A web's middle runs from here on the lower surface
    stop: Array  # to here on the upper one
    angles: Array  # (station, ply), in degrees
    fill: bool = False
    by_arc: bool = False  # a shell's start and stop are then arcs, which may pass 0 and 1
    behind: Array | float = 0.0  # a web's layer lies this far aft of its line

    @property
    def is_web(self) -> bool:
        return not (self.sides or self.fill)

    def arcs(self, perimeter: Perimeter) -> Array:
        """The two stretches of the outline that it may cover: (stretch, start or stop, station)."""
        found = np.zeros((2, 2, len(self.start)))
        if self.by_arc:
            found[0] = self.start, self.stop
        else:
            for i, side in enumerate(self.sides):
                found[i] = [perimeter.arc_at(side, x) for x in (self.start, self.stop)[::-side]]
        return found


class Layup(NamedTuple):
    radius: Array
    chord: Array
    airfoil: Airfoil  # (station, point)
    layers: tuple[Layer, ...]
    pitch_axis: Array | None = None  # as fractions of the chord
    along_wall: bool = False  # whether it is meshed along its wall, and not by upright slices

    def at(self, places: Array) -> "Layup":
        """The geometry at places counted in stations from zero: every length is linear between."""
        by_chord = by_arc = lofted(self.chord, places)
        if any(layer.by_arc for layer in self.layers):
            by_arc = lofted(self.chord * Perimeter(self.airfoil).length, places)
        layers = (
            layer._replace(
                thickness=between(layer.thickness, places),
                start=between(layer.start, by_arc if layer.by_arc else by_chord),
                stop=between(layer.stop, by_arc if layer.by_arc else by_chord),
                angles=between(layer.angles, places),
                behind=between(layer.behind + 0 * self.chord, places) if layer.is_web else 0.0,
            )
            for layer in self.layers
        )
        return self._replace(
            radius=between(self.radius, places),
            chord=between(self.chord, places),
            airfoil=Airfoil(*(between(values, by_chord) for values in self.airfoil)),
            layers=tuple(layers),
            pitch_axis=None if self.pitch_axis is None else between(self.pitch_axis, by_chord),
        )

    def by_chord(self) -> "Layup":
        """With each shell that is placed by arc cut into pieces that lie on one side."""
        if not any(layer.by_arc for layer in self.layers):
            return self
        perimeter = Perimeter(self.airfoil)
        pieces = (_pieces(x, perimeter) if x.by_arc else [x] for x in self.layers)
        return self._replace(layers=tuple(piece for own in pieces for piece in own))

    def wholes(self) -> list[int]:
        """For each layer, the first of the run of shells that it continues along the chord."""
        found = list(range(len(self.layers)))
        for i, (one, other) in enumerate(pairwise(self.layers)):
            kinds = [(x.material[1:], x.sides, x.by_arc) for x in (one, other)]
            alike = one.sides and kinds[0] == kinds[1]
            same = (one.thickness, other.thickness), (one.angles, other.angles)
            meet = np.allclose(one.stop, other.start) or np.allclose(one.start, other.stop)
            if alike and meet and all(np.array_equal(*pair) for pair in same):
                found[i + 1] = found[i]
        return found

    def web_line(self, web: Layer) -> Array:
        """Where its middle meets the lower and the upper surface, as x + iy: (side, station)."""
        ends = zip((web.start, web.stop), (self.airfoil.lower, self.airfoil.upper), strict=True)
        return np.array([x + 1j * Curve(self.airfoil.x, y).at(x[:, None])[:, 0] for x, y in ends])

    def web_faces(self, web: Layer) -> Array:
        """The x of its front and back, level with the ends of its line: (side, face, station)."""
        line = self.web_line(web)
        slant = np.hypot(1, (web.stop - web.start) / np.ptp(line.imag, axis=0).clip(1e-9))
        aft = (web.behind + np.outer([-0.5, 0.5], web.thickness)) / self.chord
        return np.asarray(line.real[:, None] + aft * slant)

    def outline(self, fine: bool) -> Airfoil:
        """At every point, for areas; or at every other, for the warping."""
        return self.airfoil if fine else Airfoil(*(values[:, ::2] for values in self.airfoil))


def lofted(size: Array, places: Array) -> Array:
    """Where to take fractions of a size, so that they give a length that is linear."""
    inner, fraction = np.divmod(places, 1)
    outer = fraction * between(size, np.ceil(places))
    return np.asarray(inner + outer / (outer + (1 - fraction) * between(size, inner)))


def _pieces(layer: Layer, perimeter: Perimeter) -> Iterator[Layer]:
    """Of a shell that is placed by arc: before it passes the tail, and after."""
    arcs = np.array([layer.start, layer.stop]) - np.floor(layer.start) - np.c_[[0, 1]][:, None]
    for side, reach in ((UPPER, (0, perimeter.nose)), (LOWER, (perimeter.nose, 1))):
        for start, stop in perimeter.fraction_at(np.clip(arcs, *reach))[:, ::-side]:
            if (thickness := layer.thickness * (stop > start)).any():
                yield Layer(
                    layer.name, layer.material, (side,), thickness, start, stop, layer.angles
                )


class _Panel(NamedTuple):
    """A stretch of a shell with the same layers outside it: (station,), over the chord."""

    depth: Array  # of its inner face
    start: Array
    stop: Array


def between(values: Array, places: Array) -> Array:
    """Values by station at places counted in stations. Those at a station are kept exactly."""
    inner = places.astype(int)
    fraction = (places - inner).reshape(-1, *[1] * (values.ndim - 1))
    found: Array = values[inner] + fraction * (values[np.ceil(places).astype(int)] - values[inner])
    return found


def drawing_of(layup: Layup, fine: bool) -> Drawing:
    """Each side's shells stop at the mean line, so walls that meet are counted once.

    The wall along a slanted edge lies across the mean line. So on such an outline a shell on both
    sides is drawn again, out to the other surface, and takes the room that is still free.
    """
    x, upper, lower = layup.outline(fine)
    outline = {UPPER: Curve(x, upper), LOWER: Curve(x, lower)}
    drawing = Drawing([*outline.values(), Curve(x, (upper + lower) / 2)], {}, [])
    faces: dict[tuple[int, bytes, int], int] = {}

    def add_shell(part: int, side: int, stop: int) -> None:
        for panel in _panels(layup, part, side):
            face = faces.setdefault((side, panel.depth.tobytes(), stop), len(drawing.curves))
            if face == len(drawing.curves):
                drawing.curves.append(inner_face(outline[side], panel.depth, side, fine))
                drawing.stops[face] = stop
            drawing.bands.extend(_shell_bands(layup, part, (_OUTLINE[side], face), panel))

    slanted = _has_slanted_edge(layup.airfoil) and _face_count(layup) <= _FEW_FACES
    for part in _precedence(layup):
        layer = layup.layers[part]
        if layer.is_web and (layer.start != layer.stop).any():
            _add_leaning_web(drawing, layup, part)
        elif not layer.sides:
            start, stop = _stretch(layup, *_extent(layer, layup.chord))
            drawing.bands.append(Region(part, (_OUTLINE[UPPER], _OUTLINE[LOWER]), start, stop))
        for side in layer.sides:
            add_shell(part, side, _MEAN)
        if slanted and len(layer.sides) == 2:
            for side in layer.sides:
                add_shell(part, side, _OUTLINE[-side])
    if not fine and len(faces) <= _FEW_FACES:
        drawing.curves.extend(Curve(x, lower + f * (upper - lower)) for f in _levels(layup.airfoil))
    return drawing


def _add_leaning_web(drawing: Drawing, layup: Layup, part: int) -> None:
    """Each face is a steep line, drawn on past both surfaces."""
    line, faces = layup.web_line(layup.layers[part]), layup.web_faces(layup.layers[part])
    rise = line[1] - line[0]
    rise = np.where(rise.real < 0, -rise, rise) + _UPRIGHT
    reach = np.outer(rise, [-1, 1])
    for x in faces.mean(axis=0):
        ends = (x + 1j * line.imag.mean(axis=0))[:, None] + reach
        drawing.curves.append(Curve(ends.real, ends.imag))
    own, within = (len(drawing.curves) - 2, len(drawing.curves) - 1), tuple(_OUTLINE.values())
    drawing.bands.append(Region(part, own, layup.airfoil.x[:, 0], layup.airfoil.x[:, -1], within))


def needs_wall_mesh(layup: Layup) -> bool:
    """Upright slices serve a fill and any outline, but neither square ends nor many depths."""
    if any(layer.by_arc for layer in layup.layers):
        return True
    return not any(layer.fill for layer in layup.layers) and _face_count(layup) > _FEW_FACES


def _face_count(layup: Layup) -> int:
    shells = ((part, side) for part, layer in enumerate(layup.layers) for side in layer.sides)
    return len({(s, p.depth.tobytes()) for part, s in shells for p in _panels(layup, part, s)})


def _levels(airfoil: Airfoil) -> list[float]:
    """Fractions of the depth, beside the mean line, that divide a steep sheet for torsion.

    Slices normal to the chord cut such a sheet into skewed elements. With n of them through its
    depth, GJ is too high by the mean of (slope / n)^2, weighted as the sheet's own GJ is.
    """
    run, depth = np.diff(airfoil.x), airfoil.upper - airfoil.lower
    slope = np.diff(airfoil.upper + airfoil.lower) / 2 / run
    weight = run * (depth[:, 1:] + depth[:, :-1]) ** 3 / (1 + slope**2)
    skew = ((weight * slope**2).sum(axis=1) / weight.sum(axis=1)).max()
    count = min(2 * int(np.ceil(np.sqrt(skew / _SKEW_ERROR) / 2)), _MOST_LEVELS)
    return [level / count for level in range(1, count) if 2 * level != count]


def _has_slanted_edge(airfoil: Airfoil) -> bool:
    """Whether, at any station, one surface is far steeper than the other over some height."""
    run = np.diff(airfoil.x)
    upper, lower = np.hypot(run, np.diff(airfoil.upper)), np.hypot(run, np.diff(airfoil.lower))
    longer, shorter = np.maximum(upper, lower), np.minimum(upper, lower)
    return bool((np.where(longer > 2 * shorter, longer, 0).sum(axis=1) > _SLANTED_EDGE).any())


def _precedence(layup: Layup) -> list[int]:
    """The layers in their order, but a fill last wherever it is listed."""
    return sorted(range(len(layup.layers)), key=lambda part: layup.layers[part].fill)


def _extent(layer: Layer, chord: Array) -> Pair:
    """The fractions of the chord between which a layer lies."""
    half = 0 if layer.sides else layer.thickness / chord / 2
    aft = layer.behind / chord
    return layer.start + aft - half, layer.stop + aft + half


def _shell_bands(layup: Layup, part: int, curves: tuple[int, int], panel: _Panel) -> list[Region]:
    """From the outline down to the layer's inner face, of which earlier layers take their part.

    A layer that reaches an edge turns its corner, which closes the cell where the edge is blunt.
    """
    front, back = _stretch(layup, panel.start, panel.stop)
    bands = [Region(part, curves, front, back)]
    if (nose := panel.depth * (panel.start <= 0)).any():
        bands.append(Region(part, (curves[0], _MEAN), front, np.minimum(front + nose, back)))
    if (tail := panel.depth * (panel.stop >= 1)).any():
        bands.append(Region(part, (curves[0], _MEAN), np.maximum(back - tail, front), back))
    return bands


def _panels(layup: Layup, part: int, side: int) -> list[_Panel]:
    """A shell cut where earlier ones end. A panel has no width at stations that it does not fit."""
    stack = [layer for layer in layup.layers[: part + 1] if side in layer.sides]
    starts, stops = np.array([(layer.start, layer.stop) for layer in stack]).transpose(1, 0, 2)
    thickness = np.array([layer.thickness for layer in stack]) / layup.chord
    edges = np.sort(np.clip(np.vstack([starts, stops]), starts[-1], stops[-1]), axis=0)
    found = []
    for start, stop in pairwise(edges):
        covering = ((starts <= start) & (stops >= stop)).T
        pending = stop > start
        while pending.any():
            pattern = covering[pending.argmax()]
            same = pending & (covering == pattern).all(axis=1)
            found.append(_Panel(thickness[pattern].sum(axis=0), start, np.where(same, stop, start)))
            pending &= ~same
    return found


def _stretch(layup: Layup, *fractions: Array) -> Sequence[Array]:
    """Fractions 0 and 1 mean the very edges, which camber moves a little beyond them."""
    front, back = layup.airfoil.x[:, 0], layup.airfoil.x[:, -1]
    return [np.select([f <= 0, f >= 1], [front, back], f.clip(front, back)) for f in fractions]


def surfaces_of(layup: Layup, side: int) -> list[Surface]:
    """The points of the stress table, each with the modulus of the outermost layer there."""
    layup = layup.by_chord()
    x = np.column_stack(_stretch(layup, *np.outer(_STRESS_POINTS, np.ones_like(layup.chord))))
    y = Curve(layup.airfoil.x, layup.airfoil.upper if side == UPPER else layup.airfoil.lower).at(x)
    modulus = np.zeros_like(x)
    for layer in (layup.layers[part] for part in reversed(_precedence(layup))):
        start, stop = (end[:, None] for end in _extent(layer, layup.chord))
        present = (layer.thickness[:, None] > 0) | layer.fill
        if side in layer.sides or not layer.sides:
            covers = present & (start <= _STRESS_POINTS) & (stop >= _STRESS_POINTS)
            modulus[covers] = layer.material.modulus
    return list(map(Surface, np.stack([x, y], axis=-1) * layup.chord[:, None, None], modulus))


def elements_of(layup: Layup) -> Quadrilaterals:
    """Of a layup of one station. A shell that the deck has cut in pieces is meshed whole."""
    layers, pieces = list(layup.layers), [(p, w) for p, w in enumerate(layup.wholes()) if p != w]
    for part, whole in pieces:
        ends = np.array([(layers[i].start, layers[i].stop) for i in (part, whole)])
        layers[whole] = layers[whole]._replace(
            start=ends.min(axis=(0, 1)), stop=ends.max(axis=(0, 1))
        )
        layers[part] = layers[part]._replace(stop=layers[part].start)
    elements = trapezoid_elements(mesh_of(drawing_of(layup._replace(layers=tuple(layers)), False)))
    x = elements.places[:, 4, 0].clip(0, 1)
    for part, whole in pieces:
        within = (x >= layup.layers[part].start) & (x <= layup.layers[part].stop)
        elements.part[within & (elements.part == whole)] = part
    return elements


def walls_of(layup: Layup, elements: Quadrilaterals) -> Walls:
    """Of a layup of one station. A shell follows the nearest stretch of its outline, forward."""
    walls, points = inner_walls(layup, elements), elements.at(GAUSS, GAUSS) @ np.array([1, 1j])
    for part, layer in enumerate(layup.layers):
        if layer.sides and (own := elements.part == part).any():
            walls.tangent[own], walls.depth[own], walls.side[own] = _shell(layup, part, points[own])
    return walls


def inner_walls(layup: Layup, elements: Quadrilaterals) -> Walls:
    """Those of the webs and fills alone.

    A web's fibres turn toward the suction side, and its first ply is the foremost. A fill's plies
    lie along the chord, the first on the suction side.
    """
    walls, points = level_walls(elements), elements.at(GAUSS, GAUSS) @ np.array([1, 1j])
    for part, layer in enumerate(layup.layers):
        own = elements.part == part
        if layer.fill:
            upper, lower = _surfaces(layup, points[own].real)
            walls.depth[own] = (upper - points[own].imag) / (upper - lower)
        elif layer.is_web and own.any():
            foot, head = layup.web_line(layer)[:, 0]
            along = (head - foot) / abs(head - foot)
            walls.tangent[own] = along.real, along.imag
            behind = -((points[own] - foot) / along).imag * layup.chord - layer.behind
            walls.depth[own] = 0.5 + behind / layer.thickness
    return walls


def _surfaces(layup: Layup, x: Array) -> Pair:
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


def _nearest(path: Array, points: Array) -> Pair:
    """Each point's distance from a path, and the path's direction there, toward its start."""
    steps, (distance, place) = np.diff(path), nearest_on(path, points)
    return distance, -(steps / np.abs(steps))[place.astype(int)]
