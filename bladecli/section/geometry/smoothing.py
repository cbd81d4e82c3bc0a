"""The outline through given points: cubic Hermite curves between corners, or else their polygon.

The points are a closed loop of x + iy, so both edges are treated alike and a symmetric polygon
gives a symmetric outline. Side i runs from vertex i to the next.
"""

import numpy as np

from bladecli.numerics import Array
from bladecli.section.geometry.airfoil import DENSE, Airfoil, traced

_POLYGON_POINTS = 12  # up to this many points are joined by straight lines
_RIGHT_ANGLE, _KINK, _STRAIGHT = np.radians([85, 20, 0.05])  # of the turn at a vertex
# How far smoothing may change the area; second moments may change three times as far. A circle
# is 4 % larger than its polygon of 13 points, but corners are a sign that straight sides are meant.
_ROUND_CHANGE, _CORNERED_CHANGE = 0.05, 0.02


def through(points: Array) -> Airfoil:
    """The outline through points that run once round it. The last is joined to the first."""
    points = points[np.abs(np.diff(points, prepend=np.inf)) > 1e-9]
    vertices = points[:-1] if abs(points[-1] - points[0]) <= 1e-9 else points
    square = _has_square_tail(points)
    polygon = traced(points if square else from_tail(vertices))
    if len(vertices) <= _POLYGON_POINTS:
        return polygon
    corner = _corners(vertices, polygon.area())
    blunt = square and bool(_turns(vertices)[[0, -1]].max() > _KINK)
    corner[[0, -1]] |= blunt
    sides = _hermite(vertices, corner, DENSE // (len(points) - 1) + 1)
    if blunt:
        smooth = traced(np.append(sides[:-1], vertices[-1]))
    else:
        smooth = traced(from_tail(sides.ravel()))
    off_tail = corner & (vertices.real < vertices.real.max() - 0.01)
    allowed = _CORNERED_CHANGE if off_tail.sum() > 1 else _ROUND_CHANGE
    change = np.abs(_moments(smooth) / _moments(polygon) - 1)
    return smooth if (change <= allowed * np.array([1, 3, 3])).all() else polygon


def from_tail(loop: Array) -> Array:
    """A loop from its rearmost point round to that point again."""
    return np.asarray(loop[tail_order(loop)])


def tail_order(loop: Array) -> Array:
    return (int(loop.real.argmax()) + np.arange(len(loop) + 1)) % len(loop)


def _has_square_tail(points: Array) -> bool:
    """Whether the ends are those of an airfoil's thin blunt tail, which camber tilts a little."""
    if max(points[0].real, points[-1].real) < points.real.max() or points[0] == points[-1]:
        return False
    gap, outline = points[0] - points[-1], traced(from_tail(points))
    thin = abs(gap) < (outline.upper - outline.lower).max() / 4
    return bool(thin and abs(gap.real) < 5e-3 and abs(gap.real * gap.imag) < 1e-4 * outline.area())


def _turns(vertices: Array) -> Array:
    after = np.roll(vertices, -1) - vertices
    return np.asarray(np.abs(np.angle(after / np.roll(after, 1))))


def _corners(vertices: Array, area: float) -> Array:
    """Which vertices keep the directions of both their sides."""
    after = np.roll(vertices, -1) - vertices
    before = np.roll(after, 1)
    turn = _turns(vertices)
    short, long = np.sort(np.abs([before, after]), axis=0)
    corner: Array = (turn > _RIGHT_ANGLE) | (turn * short > 0.1)
    corner |= (long > 5 * short) & (long > 0.1)  # the end of a long straight side
    return _with_kinks(corner, turn, np.abs(after), area)


def _with_kinks(sharp: Array, turn: Array, after: Array, area: float) -> Array:
    """The sharp corners and the blunter ones, at which the curvature leaps."""
    before, kink = np.roll(after, 1), turn > _KINK
    curvature = 2 * turn / (before + after)
    from_last, from_next = (
        (curvature > 8 * np.roll(curvature, way)) | (kink & (turn > 5 * np.roll(turn, way)))
        for way in (1, -1)
    )
    # A square or slanted cut is one side, with a kink at each end.
    cut = kink & from_last & np.roll(kink & from_next, -1)
    corner: Array = sharp | cut | np.roll(cut, 1)
    corner |= np.roll(corner, 1) & np.roll(corner, -1)
    # Rounding a leap swells the sides beside it, by an area of curvature * length^3 / 24.
    least_turn = np.minimum(np.roll(turn, 1), np.roll(turn, -1))
    crease = turn > 20 * least_turn
    cubes = np.where(from_last | crease, before**3, 0) + np.where(from_next | crease, after**3, 0)
    swelling = curvature * cubes / 24 / area
    corner |= kink & (least_turn < _STRAIGHT) & (swelling > 5e-5)
    if swelling[~corner].sum() > 3e-3:  # more than an airfoil's rough ordinates account for
        corner |= swelling > 2e-4
    return corner


def _hermite(vertices: Array, corner: Array, count: int) -> Array:
    """Points (side, count) on cubics whose tangents are those of circles through three vertices."""
    sides = np.roll(vertices, -1) - vertices
    lengths = np.abs(sides)
    after = sides / lengths
    before = np.roll(after, 1)
    tangent = before * lengths + after * np.roll(lengths, 1)
    tangent /= np.maximum(np.abs(tangent), 1e-30)
    leaving = np.where(corner, after, tangent) * lengths
    arriving = np.roll(np.where(corner, before, tangent), -1) * lengths
    t = np.arange(count)[:, None] / count
    bow = t * (1 - t) * ((1 - t) * (leaving - sides) - t * (arriving - sides))
    return np.asarray((vertices + t * sides + bow).T)


def _moments(outline: Airfoil) -> Array:
    """The area, and its second moments along and across the chord, by Simpson's rule (exact)."""
    x, upper, lower = (np.array([v[:-1], (v[:-1] + v[1:]) / 2, v[1:]]) for v in outline)
    weight = np.outer([1, 4, 1], np.diff(outline.x)) / 6 * (upper - lower)
    area, y = weight.sum(), (upper + lower) / 2
    x, y = x - (weight * x).sum() / area, y - (weight * y).sum() / area
    across = y**2 + (upper - lower) ** 2 / 12
    return np.array([area, (weight * x**2).sum(), (weight * across).sum()])
