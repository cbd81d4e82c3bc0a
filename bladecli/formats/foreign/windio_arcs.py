"""Where a windIO file's layers and webs lie round the outline, at chosen fractions of the span.

An end is another's if it names one; else the arc that the file stores; else it follows from a
width, and from a middle or a plane. Version 1 has all this on the layer, and version 2 on anchors.
"""

from typing import NamedTuple

import numpy as np

from bladecli.formats.descriptions.placement import is_name
from bladecli.formats.syntax import ANY, Entry, Range
from bladecli.numerics import Array, Pair
from bladecli.numerics.interpolation import pchip
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.geometry.perimeter import Perimeter
from .windio import on_grid

ENDS = START, END = "start_nd_arc", "end_nd_arc"
MIDDLE = "midpoint_nd_arc"
PLACING = (START, END, MIDDLE, "width", "offset_y_pa", "rotation", "side", "plane_intersection")
DIGITS = 7  # of a fraction of the span: grids that differ by less are the same
_SIDES = {"suction": UPPER, "pressure": LOWER}
_EDGE = 1e-4  # of the chord
_ROUNDED = Range(-1e-6, 1 + 1e-6, "fractions from 0 to 1")
_ARC = Range(-0.5, 1.5, "fractions of the perimeter, from 0 to 1")


def only(entry: Entry, *keys: str) -> Entry:
    """Any other key would change the blade, so it is refused."""
    for key, child in entry.named().items():
        if key.lower() not in (*keys, "description"):
            child.refuse(
                f"`{key}` is not read. Remove it, or describe the same by: {', '.join(keys)}."
            )
    return entry


def knots_and_values(curve: Entry, within: Range = ANY) -> Pair:
    only(curve, "grid", "values", "fixed", "defines")
    grid = curve["grid"].numbers(_ROUNDED).round(DIGITS).clip(0, 1)
    if len(grid) < 2 or (np.diff(grid) <= 0).any():
        raise curve["grid"].error("give two points or more, which increase from root to tip.")
    return grid, on_grid(curve["values"], grid, within)


def sampled(curve: Entry, at: Array, within: Range = ANY) -> Array:
    """By monotone cubics, as in WISDEM; and level beyond the curve's grid."""
    return pchip(*knots_and_values(curve, within), at)


class Outside(NamedTuple):
    """The blade's shape, by station."""

    span: Array  # as fractions of the file's grid
    chord: Array
    twist: Array  # radians toward feather
    pitch_axis: Array  # in chords from the nose
    is_swept: bool
    perimeter: Perimeter


class FileArcs:
    def __init__(self, structure: Entry, outside: Outside) -> None:
        self._outside, self._open = outside, list[tuple[str, str]]()
        self._layers = {layer["name"].text(): layer for layer in structure["layers"].items()}
        on_webs = (anchor for web in structure["webs"].items() for anchor in web["anchors"].items())
        self._anchors = {x["name"].text(): x for x in (*structure["anchors"].items(), *on_webs)}
        zero, perimeter = 0 * outside.span, outside.perimeter
        upper, lower = (perimeter.arc_at(side, zero + 1 - 1e-9) for side in (UPPER, LOWER))
        self._edges = {"TE": (zero, zero + 1), "LE": (perimeter.nose, perimeter.nose)}
        self._edges |= {"TE_SS": (upper, upper), "TE_PS": (lower, lower)}

    def end(self, layer: Entry, handle: str) -> str | Array:
        """Of a shell: the name of another whose other end it is, or else its arc."""
        arc, link, other = self._arc(layer, handle), layer[handle]["anchor"], ENDS[handle == START]
        name = (layer[handle]["fixed"] or link["name"]).text("")
        neighbour = self._layers.get(name, layer)
        if neighbour is layer or neighbour["web"] or not is_name(name):
            return arc
        links = link, neighbour[other]["anchor"]
        same = all((x["name"].text(""), x["handle"].text("")) == (name, other) for x in links)
        return name if same or not link else arc

    def web_at(self, web: Entry, layers: list[Entry]) -> dict[str, Array]:
        """Its ends, as fractions of the chord. Where it has no layers, they may be anywhere."""
        if not any(web[key] for key in PLACING):
            raise web.error("the web has no place. Give its two arcs.")
        perimeter, ends = self._outside.perimeter, np.array([self._arc(web, x) for x in ENDS])
        astray = (ends[0] > perimeter.nose) | (ends[1] < perimeter.nose)
        for layer in layers:
            linked = (x for x in ENDS if layer[x]["anchor"])
            if any((self._arc(layer, x) != (x == END)).any() for x in linked):
                raise layer[START].error("a layer on a part of a web is not read. Give 0 to 1.")
            grid, values = knots_and_values(layer["thickness"])
            if np.interp(self._outside.span[astray], grid, values, 0, 0).any():
                raise web.error(
                    "a web starts on the suction side, and ends on the other. Check it."
                )
        upper, lower = perimeter.fraction_at(ends).clip(_EDGE, 1 - _EDGE)
        return {"upper": upper, "lower": lower}

    def _arc(self, owner: Entry, handle: str) -> Array:
        """Of a layer, a web or an anchor."""
        if (owner.key, handle) in self._open:
            raise owner[handle].error("this is placed by itself, in a loop. Give it an arc.")
        self._open.append((owner.key, handle))
        place = owner[handle]
        found = self._linked(place, handle) if _is_link(place) else self._own(owner, handle)
        self._open.pop()
        return np.where((found < -1e-6) | (found > 1 + 1e-6), found % 1, found.clip(0, 1))

    def _linked(self, place: Entry, handle: str) -> Array:
        if place["fixed"]:
            name = place["fixed"].among([*self._edges, *self._layers], "edge or layer")
            if name in self._edges:
                return self._edges[name][handle == END]
            if handle == MIDDLE:
                raise place["fixed"].error("a midpoint is fixed to LE or TE. Give one of those.")
            return self._arc(self._layers[name], ENDS[handle == START])
        link = only(place, "anchor")["anchor"]
        name = link["name"].among([*self._anchors, *self._edges], "anchor")
        handle = link["handle"].choice(*ENDS, MIDDLE)
        if name in self._anchors:
            return self._arc(only(self._anchors[name], "name", *PLACING), handle)
        return self._edges[name][handle == END]

    def _own(self, owner: Entry, handle: str) -> Array:
        span, width, other = self._outside.span, owner["width"], ENDS[handle == START]
        has_plane = bool(owner["offset_y_pa"] or owner["plane_intersection"])
        has_rule = has_plane or (width and (owner[MIDDLE] or _is_link(owner[other])))
        # windIO's converter writes dummy arcs, all 0 or all 1, where a rule places the layer.
        if owner[handle] and not (has_rule and set(owner[handle]["values"].floats()) in ({0}, {1})):
            return sampled(owner[handle], span, _ARC)
        if has_plane and (handle == MIDDLE or not width):
            return self._cut(owner, handle)
        if handle != MIDDLE and not any(owner[key] for key in PLACING):
            return np.full(len(span), float(handle == END))
        if handle == MIDDLE or not (width and (has_rule or owner[other])):
            raise owner[handle].error("this is missing. Give the arc, or a width and its place.")
        size = sampled(width, span).clip(0) / (self._outside.perimeter.length * self._outside.chord)
        size = np.minimum(size, 0.999) * (1 if handle == END else -1)
        if _is_link(owner[other]) or not (has_plane or owner[MIDDLE]):
            return np.asarray(self._arc(owner, other) + size)
        return np.asarray(self._arc(owner, MIDDLE) + size / 2)

    def _cut(self, owner: Entry, handle: str) -> Array:
        """Where the plane y cos r + x sin r = offset cuts one side. y is aft, from the axis."""
        outside, plane = self._outside, owner["plane_intersection"]
        turn, offset, side = -outside.twist, owner["offset_y_pa"], (plane or owner)["side"]
        if plane:
            kind = only(plane, "side", "defines", "offset", "plane_type1")["plane_type1"]
            kind["anchor_curve"].choice("reference_axis")
            if kind["rotation"].number(default=0.0) or outside.is_swept:
                raise kind.error("a plane is read only with no rotation or sweep. Give the arcs.")
            offset = plane["offset"]
        elif owner["rotation"]["fixed"]:
            owner["rotation"]["fixed"].choice("twist")
        else:
            turn = sampled(owner["rotation"].required("Give the plane's rotation."), outside.span)
        upper = handle == START or (handle == MIDDLE and _SIDES[side.choice(*_SIDES)] == UPPER)
        points = outside.perimeter.points[:, int(upper)] - outside.pitch_axis[:, None]
        passed = np.maximum.accumulate((points * np.exp(-1j * turn)[:, None]).real, axis=1)
        wanted = sampled(offset, outside.span) / outside.chord
        return np.array(list(map(np.interp, wanted, passed, outside.perimeter.arcs[:, int(upper)])))


def _is_link(place: Entry) -> bool:
    return bool(place["fixed"] or place["anchor"])
