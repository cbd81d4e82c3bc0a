"""Where a windIO file's layers and webs lie round the outline, at chosen fractions of the span.

An end is another's if it names one; else the arc that the file stores; else it follows from a
width, and from a middle or a plane. Version 1 has all this on the layer, and version 2 on anchors.
"""

from typing import NamedTuple

import numpy as np

from bladecli.formats.syntax import ANY, Entry, Range
from bladecli.numerics import Array
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.geometry.perimeter import Perimeter

ENDS = START, END = "start_nd_arc", "end_nd_arc"
MIDDLE = "midpoint_nd_arc"
PLACING = (START, END, MIDDLE, "width", "offset_y_pa", "rotation", "side", "plane_intersection")
DIGITS = 7  # of a fraction of the span: grids that differ by less are the same
_SIDES = {"suction": UPPER, "pressure": LOWER}
_ROUNDED = Range(-1e-6, 1 + 1e-6, "fractions from 0 to 1")
_ARC = Range(-0.5, 1.5, "fractions of the perimeter, from 0 to 1")


def only(entry: Entry, *keys: str) -> Entry:
    """Any other key would change the blade, so it is refused."""
    for key, child in entry.named().items():
        if key.lower() not in keys:
            child.refuse(
                f"`{key}` is not read. Remove it, or describe the same by: {', '.join(keys)}."
            )
    return entry


def knots(curve: Entry) -> Array:
    grid = only(curve, "grid", "values", "fixed", "defines")["grid"].numbers(_ROUNDED).round(DIGITS)
    if len(grid) < 2 or (np.diff(grid) <= 0).any():
        raise curve["grid"].error("give two points or more, which increase from root to tip.")
    return grid.clip(0, 1)


def sampled(curve: Entry, at: Array, within: Range = ANY) -> Array:
    """By monotone cubics, as in WISDEM; and level beyond the curve's grid."""
    grid = knots(curve)
    return smooth(grid, curve["values"].per_station(len(grid), within, "points of the grid"), at)


def smooth(grid: Array, values: Array, at: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    if not np.ptp(values):
        return np.full(len(at), values[0])
    return np.asarray(PchipInterpolator(grid, values)(at.clip(grid[0], grid[-1])))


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

    def neighbour(self, layer: Entry, end: str) -> str | None:
        """The name of the shell whose other end is this one."""
        link, other = layer[end]["anchor"], ENDS[end == START]
        name = (layer[end]["fixed"] or link["name"]).text("")
        if name not in self._layers or name == layer["name"].text() or self._layers[name]["web"]:
            return None
        links = (
            (x["name"].text(""), x["handle"].text(""))
            for x in (link, self._layers[name][other]["anchor"])
        )
        return name if not link or set(links) == {(name, other)} else None

    def arc(self, owner: Entry, handle: str) -> Array:
        """Of a layer, a web or an anchor."""
        if (owner.key, handle) in self._open:
            raise owner[handle].error("this is placed by itself, in a loop. Give it an arc.")
        self._open.append((owner.key, handle))
        found = (
            self._linked(owner[handle], handle)
            if _is_link(owner[handle])
            else self._own(owner, handle)
        )
        self._open.pop()
        return np.where((found < -1e-6) | (found > 1 + 1e-6), found % 1, found.clip(0, 1))

    def _linked(self, place: Entry, handle: str) -> Array:
        if place["fixed"]:
            name = place["fixed"].among([*self._edges, *self._layers], "edge or layer")
            if name in self._edges:
                return self._edges[name][handle == END]
            if handle == MIDDLE:
                raise place["fixed"].error("a midpoint is fixed to LE or TE. Give one of those.")
            return self.arc(self._layers[name], ENDS[handle == START])
        link = only(place, "anchor")["anchor"]
        name = link["name"].among([*self._anchors, *self._edges], "anchor")
        handle = link["handle"].choice(*ENDS, MIDDLE)
        if name in self._anchors:
            return self.arc(only(self._anchors[name], "name", *PLACING), handle)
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
        if handle != MIDDLE and not any(owner[key] for key in PLACING if key != "side"):
            return np.full(len(span), float(handle == END))
        if handle == MIDDLE or not (width and (has_rule or owner[other])):
            raise owner[handle].error("this is missing. Give the arc, or a width and its place.")
        size = sampled(width, span).clip(0) / (self._outside.perimeter.length * self._outside.chord)
        size = np.minimum(size, 0.999) * (1 if handle == END else -1)
        if _is_link(owner[other]) or not (has_plane or owner[MIDDLE]):
            return np.asarray(self.arc(owner, other) + size)
        return np.asarray(self.arc(owner, MIDDLE) + size / 2)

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
