"""Where a layup's layers lie: over which part of the span, and where round the outline."""

from collections.abc import Mapping, Sequence

import numpy as np

from bladecli.formats.syntax.entry import FRACTION, NOT_NEGATIVE, Entry, Range
from bladecli.model import Places
from bladecli.numerics import Array, Pair, distinct
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.geometry.perimeter import Perimeter
from bladecli.section.mesh.layup import Layup, between, lofted
from .description import check_radii

ARC_KEYS = ("arc_range", "between", "arc_start", "arc_end", "arc_middle", "width")
_ARC = Range(0, 1, "an arc: a fraction of the perimeter, from 0 to 1")
_SAME_RADIUS = 1e-6  # of the length
_BOW = 0.002  # of the perimeter
_SLIP = 1e-3  # of the perimeter: a start that passes its end by less does not wrap round


def has_own_radii(entry: Entry) -> bool:
    return entry.is_mapping and bool(entry["radius"] or entry["value"])


def is_by_arc(layer: Entry) -> bool:
    return any(layer[key] for key in ARC_KEYS)


def pairs_of(entry: Entry, count: int, within: Range, cure: str) -> Array:
    """One pair of numbers for all of `count` stations, or a pair for each: (2, station)."""
    items = entry.items() if any(item.is_list for item in entry.items()) else [entry]
    entry.place.one_or_each(len(items), "ranges", count, "radii")
    pairs = [item.numbers(within) for item in items]
    for item, pair in zip(items, pairs, strict=True):
        if len(pair) != 2 or (within is FRACTION and pair[0] >= pair[1]):
            raise item.error(cure)
    return np.full((count, 2), pairs).T


class LayerStations:
    """The given stations, with the radii that layers have of their own, and a step at each end.

    `places` counts them in the given ones, from zero.
    """

    def __init__(self, shape: Layup, layers: Sequence[Entry]) -> None:
        self.given = given = shape.radius
        own, ends = [given], [given[1:][np.diff(given) == 0]]
        if any(layer["width"] for layer in layers):
            own.append(_for_widths(shape))
        for layer in layers:
            curves = (layer[key] for key in ("thickness", *ARC_KEYS))
            own += [self.own_radii(curve) for curve in curves if has_own_radii(curve)]
            ends.append(self._reach(layer))
        steps = distinct(np.concatenate([*ends, *(r[1:][np.diff(r) == 0] for r in own)]))
        steps = steps[(steps > given[0]) & (steps < given[-1])]
        radius = np.sort(np.append(distinct(np.concatenate([*own, steps])), steps))
        self._at = Places.among(given, radius, np.append(np.diff(radius) == 0, False))
        self.places: Array = self._at.inner + self._at.fraction

    def own_radii(self, curve: Entry) -> Array:
        column = curve.allow("radius", "value")["radius"].column()
        root, tip = self.given[[0, -1]].tolist()
        Range(root, tip, f"a radius on the blade, from {root:g} to {tip:g}").check(column)
        return self._snapped(check_radii(column).clip(root, tip))

    def _snapped(self, radius: Array) -> Array:
        nearest = self.given[np.abs(radius[:, None] - self.given).argmin(axis=1)]
        is_same = np.abs(radius - nearest) < _SAME_RADIUS * np.ptp(self.given)
        return np.where(is_same, nearest, radius)

    def _reach(self, layer: Entry) -> Array:
        """The first and the last radius at which a layer lies."""
        reach = self.given[[0, -1]]
        if layer["span"]:
            cure = "give two fractions of the blade's length, the smaller first: [0.1, 0.95]."
            span = pairs_of(layer["span"], 1, FRACTION, cure)[:, 0]
            reach = self._snapped(np.interp(span, [0, 1], reach))
        if has_own_radii(layer["thickness"]):
            reach = reach.clip(*self.own_radii(layer["thickness"])[[0, -1]])
        return reach

    def share(self, layer: Entry) -> Array:
        """What multiplies its thickness: its `scale` where it lies, and elsewhere zero."""
        (first, last), radius, inboard = self._reach(layer), *self._at[:2]
        outboard = np.roll(inboard, 1)
        lies = ((radius > first) | (radius == first) & ~inboard) & (first < last)
        lies &= (radius < last) | (radius == last) & ~outboard
        return np.asarray(lies * layer["scale"].number(NOT_NEGATIVE, 1.0))

    def values(self, entry: Entry, within: Range, places: Array | None = None) -> Array:
        """From one value, one for each given station, or `{radius, value}`."""
        if not has_own_radii(entry):
            given = entry.per_station(len(self.given), within)
            return between(given, self.places if places is None else places)
        radius = self.own_radii(entry)
        return self._at.sampled(radius, entry["value"].per_station(len(radius), within))


def _for_widths(shape: Layup) -> Array:
    """More radii where the outline changes so fast that the perimeter is not linear."""
    halves = shape.at(np.arange(2 * len(shape.radius) - 1) / 2)
    length = halves.chord * Perimeter(halves.airfoil).length
    bow = (length[:-1:2] + length[2::2]) / 2 / length[1::2] - 1
    places = np.flatnonzero((bow > _BOW) & (np.diff(shape.radius) > 0))[:, None] + [0.25, 0.5, 0.75]
    return between(shape.radius, places.ravel())


class Arcs:
    """The ends of the shells that are placed round the outline, some by their neighbours."""

    def __init__(self, shape: Layup, stations: LayerStations, layers: Mapping[str, Entry]) -> None:
        """`shape` is at the given stations, and `layers` are by name."""
        self._stations, self._layers = stations, {k: x for k, x in layers.items() if is_by_arc(x)}
        self._places = lofted(shape.chord * Perimeter(shape.airfoil).length, stations.places)
        shape = shape.at(stations.places)
        self._perimeter = Perimeter(shape.airfoil)
        self._length = self._perimeter.length * shape.chord
        self._found: dict[str, Pair | None] = {}

    def of(self, layer: Entry) -> Pair:
        """Its start and its stop. Neither jumps where it passes the trailing edge."""
        start, size = self._stretch(layer)
        middle = np.unwrap(start + size / 2, period=1)
        start = start + np.round(middle - start - size / 2)
        return start, start + size

    def _stretch(self, layer: Entry) -> Pair:
        """Its start and its size."""
        if layer.key not in self._found:
            self._found[layer.key] = None
            self._found[layer.key] = self._placed(layer)
        if (found := self._found[layer.key]) is None:
            raise layer.error("layers are placed by each other in a loop. Give one of them an arc.")
        return found

    def _placed(self, layer: Entry) -> Pair:
        for key in ("arc_range", "between", "arc_middle"):
            layer.either(key, *(other for other in ARC_KEYS[:-1] if other != key))
        start, end, named = self._ends(layer)
        if start is not None and end is not None:
            # Neighbours that overlap leave no room between them.
            wraps = start - end > (0.5 if named else _SLIP)
            size = (end - start + wraps).clip(0)
            if not layer["width"]:
                return start, size
            share = 0.0 if not start.any() else 1.0 if (end == 1).all() else 0.5
            fixed = start + share * size
        elif start is not None or end is not None:
            share, fixed = (0.0, start) if end is None else (1.0, end)
        else:
            cure = "Say where the width lies: give `arc_middle`, `arc_start` or `arc_end`."
            share, fixed = 0.5, self._arc(layer["arc_middle"].required(cure), None)
        most = float(self._length.max())
        fits = Range(0, most, f"a length along the surface, up to the perimeter of {most:.4g}")
        width = layer["width"].required("Give the layer's width, or both of its ends.")
        size = np.minimum(self._stations.values(width, fits) / self._length, 1)
        return fixed - share * size, size

    def _ends(self, layer: Entry) -> tuple[Array | None, Array | None, bool]:
        """Those that are given, and whether either is another layer's."""
        if layer["arc_range"]:
            cure = "give two arcs, as in [0.2, 0.3]."
            pairs = pairs_of(layer["arc_range"], len(self._stations.given), _ARC, cure)
            return between(pairs[0], self._places), between(pairs[1], self._places), False
        ends = layer["between"].items() or [layer["arc_start"], layer["arc_end"]]
        if len(ends) != 2:
            raise layer["between"].error("give two layers, in the order of the arc: [tail, cap].")
        start, end = (self._arc(x, i) if x else None for i, x in enumerate(ends))
        names = {x.text().lower() for x in ends if is_name(x.node.value)}
        return start, end, bool(names - {"leading_edge", "trailing_edge"})

    def _arc(self, place: Entry, end: int | None) -> Array:
        """Of a layer's start (0), its end (1) or its middle."""
        if place.is_mapping and not has_own_radii(place):
            place.allow("upper", "lower").either("upper", "lower")
            side, key = (UPPER, "upper") if place["upper"] else (LOWER, "lower")
            return self._perimeter.arc_at(side, self._stations.values(place[key], FRACTION))
        if not is_name(place.node.value):
            return self._stations.values(place, _ARC, self._places)
        tail = np.full(len(self._length), end or 0.0)
        edges = {"leading_edge": self._perimeter.nose, "trailing_edge": tail}
        name = place.among([*edges, *([] if end is None else self._layers)], "edge or layer by arc")
        if name in edges:
            return edges[name]
        start, size = self._stretch(self._layers[name])
        arc = start if end else start + size
        return np.where((arc < 0) | (arc > 1 + 1e-12), arc % 1, arc)


def is_name(value: object) -> bool:
    """Whether it is text that is not numbers."""
    return isinstance(value, str) and bool(value.strip("0123456789.,;eE+- "))
