"""Places round an outline, as arcs: fractions of its perimeter.

An arc is 0 at the middle of the trailing edge, and runs over the suction side and the nose to 1.
A blunt edge counts. Arrays hold the stations on their first axis, and lengths are over the chord.
"""

import numpy as np

from bladecli.numerics import Array
from .airfoil import Airfoil
from .curves import UPPER, Curve

_ON_AN_EDGE = 8  # points from the middle of a blunt edge to its corner


class Perimeter:
    """`points` and their `arcs` are (station, side, point), from nose to tail, the lower first."""

    def __init__(self, airfoil: Airfoil) -> None:
        self._x = airfoil.x
        surfaces = airfoil.x[:, None] + 1j * np.stack([airfoil.lower, airfoil.upper], axis=1)
        middle = surfaces.mean(axis=1, keepdims=True)
        out = np.arange(_ON_AN_EDGE) / _ON_AN_EDGE
        nose, tail = (middle[..., [i]] + out * (surfaces - middle)[..., [i]] for i in (0, -1))
        self.points = np.concatenate([nose, surfaces, tail[..., ::-1]], axis=-1)
        run = np.abs(np.diff(self.points, prepend=self.points[..., :1])).cumsum(axis=-1)
        self.length: Array = run[..., -1].sum(axis=1)
        self.arcs = (run[:, 1:, -1:] + run * np.c_[[1, -1]]) / self.length[:, None, None]
        self.nose: Array = self.arcs[:, 0, 0]

    def arc_at(self, side: int, fraction: Array) -> Array:
        """Of a fraction of the chord, on one side. 0 and 1 are the middles of the two edges."""
        arcs = self.arcs[:, int(side == UPPER)]
        found = Curve(self._x, arcs[:, _ON_AN_EDGE:-_ON_AN_EDGE]).at(fraction[:, None])[:, 0]
        return np.where(fraction <= 0, arcs[:, 0], np.where(fraction >= 1, arcs[:, -1], found))

    def fraction_at(self, arc: Array) -> Array:
        """Of the chord, at arcs (..., station) from 0 to 1. It is 0 or 1 anywhere on an edge."""
        curve, (nose, tail) = Curve(_loop(self.arcs), _loop(self.points.real)), self._x.T[[0, -1]]
        x = curve.at(arc.reshape(-1, len(nose)).T).T.reshape(arc.shape)
        return np.where(x < nose + 1e-9, 0.0, np.where(x > tail - 1e-9, 1.0, x))


def _loop(values: Array) -> Array:
    """In the order of the arc."""
    return np.hstack([values[:, 1, ::-1], values[:, 0]])
