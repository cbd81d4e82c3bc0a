"""Curves y(x) at many stations at once, and the inner face of a wall that follows one.

Arrays hold the stations on their first axis, and lengths are fractions of the chord.
"""

from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair

UPPER, LOWER = 1, -1
# Cutting off a point of a face thickens a thin wall by half the turn there times the sine of
# the slope. Where that product exceeds these, for areas and for torsion, a slice passes through.
_FINE, _COARSE = 4e-4, 2e-2
_CORNER = 0.15  # radians


class Curve(NamedTuple):
    """Straight lines through points of increasing x, level beyond the ends."""

    x: Array  # (station, point)
    y: Array

    def at(self, x: Array) -> Array:
        inside = np.minimum(np.maximum(x, self.x[:, :1]), self.x[:, -1:])
        shift = _shifts(self.x)
        return np.asarray(np.interp(inside + shift, (self.x + shift).ravel(), self.y.ravel()))


class Face(NamedTuple):
    """The inner face of a wall: a curve moved along its normal, which may loop at a corner."""

    x: Array  # (station, point), not always increasing
    y: Array
    side: int  # of the section: an upper wall grows downward
    sharp: Array  # (station, point): where a slice must pass, to follow the face closely

    def at(self, x: Array) -> Array:
        """The deepest branch at each of the increasing `x`, which cuts off every loop."""
        own = np.minimum(np.maximum(self.x, x[:, :1] - 1), x[:, -1:] + 1)
        ends = np.hstack([x[:, :1] - 1, own, x[:, -1:] + 1])
        segment, point = _spanned(ends, x)
        far = np.hstack([np.minimum(self.x[:, :1], x[:, :1]) - 1, self.x, ends[:, -1:] + 1])
        height = self.side * np.hstack([self.y[:, :1], self.y, self.y[:, -1:]])
        run, rise = np.diff(far, append=0.0), np.diff(height, append=0.0)
        fraction = (x.ravel()[point] - far.ravel()[segment]) / run.ravel()[segment]
        deepest = np.full(x.size, np.inf)
        np.minimum.at(deepest, point, height.ravel()[segment] + fraction * rise.ravel()[segment])
        return self.side * deepest.reshape(x.shape)


def inner_face(curve: Curve, depth: Array, side: int, fine: bool) -> Face:
    """The face at a true `depth` (station,) under a curve, mitred at each point."""
    points = curve.x + 1j * curve.y
    along = np.diff(points)
    along /= np.abs(along)
    before, after = np.hstack([along[:, :1], along]), np.hstack([along, along[:, -1:]])
    turn = np.abs(np.angle(after * before.conj()))
    mitre = -1j * side * (before + after) / np.maximum(1 + np.cos(turn), 0.1)
    moved = points + depth[:, None] * mitre
    # A square end lets the two faces overlap at a round nose, so that no gap opens there.
    reach = depth[:, None] * along[:, [0, -1]]
    moved = np.hstack([moved[:, :1] - reach[:, :1], moved, moved[:, -1:] + reach[:, 1:]])
    cut = turn * np.abs((before + after).imag) / 2
    sharp = np.ones(moved.shape, bool)
    sharp[:, 2:-2] = ((cut > (_FINE if fine else _COARSE)) | (turn > _CORNER))[:, 1:-1]
    return Face(moved.real, moved.imag, side, sharp)


def nearest_on(path: Array, points: Array) -> Pair:
    """Each point's distance from a path; and the place on it, counted in the path's points."""
    steps = np.diff(path)
    x, y = (part(points)[..., None] - part(path[:-1]) for part in (np.real, np.imag))
    along = ((x * steps.real + y * steps.imag) / (np.abs(steps) ** 2 + 1e-30)).clip(0, 1 - 1e-12)
    squares = (x - along * steps.real) ** 2 + (y - along * steps.imag) ** 2
    step = squares.argmin(axis=-1)[..., None]
    square, part = (np.take_along_axis(each, step, -1)[..., 0] for each in (squares, along))
    return np.sqrt(square), step[..., 0] + part


def _spanned(ends: Array, x: Array) -> Pair:
    """Flat indices of each segment between `ends`, paired with each of the `x` that it spans."""
    shift = _shifts(ends)
    passed = np.searchsorted((x + shift).ravel(), ends + shift)
    counts = np.abs(np.diff(passed, append=passed[:, -1:])).ravel()
    first = np.minimum(passed, np.roll(passed, -1, axis=1)).ravel()
    segment = np.repeat(np.arange(counts.size), counts)
    return segment, np.arange(len(segment)) + (first - np.cumsum(counts) + counts)[segment]


def _shifts(x: Array) -> Array:
    """Lays the stations end to end, so that one search serves them all."""
    return np.arange(len(x))[:, None] * (int(x.max() - x.min()) + 2.0)
