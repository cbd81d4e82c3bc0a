"""Where a layup's layers lie: a web's side by side, and none a hairline from the next."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from bladecli.numerics import Array
from .layup import Layer, Layup

_HAIRLINE = 5e-4  # of the chord: what places that are rounded to three decimals may leave


def stacked(layup: Layup, webs: Sequence[object]) -> Layup:
    """Neighbours with the same one of `webs` lie from front to back, centred on their line."""
    layers: list[Layer] = []
    for _, group in groupby(zip(webs, layup.layers, strict=True), lambda pair: id(pair[0])):
        own = [layer for _, layer in group]
        if len(own) > 1:
            sizes = np.array([layer.thickness for layer in own])
            middles = np.cumsum(sizes, axis=0) - (sizes + sizes.sum(axis=0)) / 2
            own = [x._replace(behind=aft) for x, aft in zip(own, middles, strict=True)]
        layers += own
    return layup._replace(layers=tuple(layers))


def without_hairlines(layup: Layup) -> Layup:
    """A web moves, and a shell or a fill grows, to touch an earlier one that it all but meets."""
    layers: list[Layer] = []
    for layer in layup.layers:
        for other in (x for x in layers if x.is_web == layer.is_web and x.by_arc == layer.by_arc):
            if layer.is_web:
                (front, back), (before, after) = (
                    layup.web_faces(x).mean(0) for x in (layer, other)
                )
                aft = _hairline(before - back) - _hairline(front - after)
                start, stop = layer.start + aft, layer.stop + aft
            else:
                start = np.where(_hairline(layer.start - other.stop), other.stop, layer.start)
                stop = np.where(_hairline(other.start - layer.stop), other.start, layer.stop)
            layer = layer._replace(start=start, stop=stop)
        layers.append(layer)
    return layup._replace(layers=tuple(layers))


def _hairline(gap: Array) -> Array:
    return np.where((gap > 0) & (gap < _HAIRLINE), gap, 0.0)
