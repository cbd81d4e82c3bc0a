"""Airfoil outlines of unit chord, and the fractions of the chord at which a blade's are drawn.

Given points are a closed loop of x + iy, joined by cubic Hermite curves between its corners. So
both edges are treated alike, and a symmetric polygon gives a symmetric outline.

Cosine spacing serves airfoils. Where it would cut a corner or miss a step, points are added as in
the Douglas-Peucker algorithm. Torsion is solved on every second point, so they fall on those.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, Pair
from bladecli.numerics.interpolation import pchip

COSINE_SPACING = (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
DENSE = 2000  # points that stand for a smooth curve
_BLENDED = 250  # points on each surface of an outline that is blended
ROUNDING = 1e-4  # of the chord: the error that printed ordinates may have
_STEP = 1e-11  # of the chord: the width given to an upright side

# Five-digit mean lines for a design lift of 0.3, by second and third digit: r, k1, k2 / k1.
FIVE_DIGIT_LINES = {
    "10": (0.0580, 361.4, 0.0),
    "20": (0.1260, 51.64, 0.0),
    "30": (0.2025, 15.957, 0.0),
    "40": (0.2900, 6.643, 0.0),
    "50": (0.3910, 3.230, 0.0),
    "21": (0.1300, 51.99, 0.000764),
    "31": (0.2170, 15.793, 0.00677),
    "41": (0.3180, 6.520, 0.0303),
    "51": (0.4410, 3.191, 0.1355),
}
MOST_INTERVALS = 512  # of the coarse grid
_NARROWEST = 1e-6  # of the chord: an interval that the mesh still tells from none
# A grid fits an outline that it misses by less than this distance and this fraction of the area.
_DISTANCE, _AREA = 1e-3, 5e-4


class Airfoil(NamedTuple):
    """Both surfaces at the same increasing x. The points are on the last axis."""

    x: Array
    upper: Array
    lower: Array

    @property
    def ratio(self) -> float:
        """One outline's thickness over chord."""
        return float((self.upper - self.lower).max())

    def thickened(self, ratio: float) -> "Airfoil":
        """Scaled about its mean line to this thickness over chord."""
        mean, half = (self.upper + self.lower) / 2, self.upper - self.lower
        half = half * ratio / (2 * half.max())
        return Airfoil(self.x, mean + half, mean - half)

    def at(self, fractions: Array) -> "Airfoil":
        """One outline's points at these fractions of the way from its nose to its tail."""
        x = self.x[0] + (self.x[-1] - self.x[0]) * fractions
        return Airfoil(x, np.interp(x, self.x, self.upper), np.interp(x, self.x, self.lower))

    def area(self) -> float:
        depth = self.upper - self.lower
        return float(np.diff(self.x) @ (depth[1:] + depth[:-1]) / 2)


def circle() -> Airfoil:
    half = np.sqrt(COSINE_SPACING * (1 - COSINE_SPACING))
    return Airfoil(COSINE_SPACING, half, -half)


def blended(known: Mapping[float, Airfoil], ratios: Array) -> list[Airfoil]:
    """An outline for each thickness ratio, from some that are `known` by theirs.

    Points at equal fractions of each surface's length are interpolated by monotone cubics (PCHIP).
    Beyond the thinnest or the thickest outline, that one is scaled.
    """
    own = sorted(known)
    within, points = ratios.clip(own[0], own[-1]), np.array([_spaced(known[r]) for r in own])
    points = pchip(np.array(own), points, within) if own[1:] else points.repeat(len(ratios), 0)
    outlines = [traced(x + 1j * y) for x, y in points]
    return [
        one.thickened(one.ratio * scale)
        for one, scale in zip(outlines, ratios / within, strict=True)
    ]


def _spaced(outline: Airfoil) -> Array:
    """x and y in Selig's order, at the same fractions of either surface's length."""
    fractions, sides = (1 - np.cos(np.linspace(0, np.pi, _BLENDED))) / 2, []
    for y in (outline.upper, outline.lower):
        points = np.append(
            outline.x[0] + 0.5j * (outline.upper[0] + outline.lower[0]), outline.x + 1j * y
        )
        run = np.append(0, np.abs(np.diff(points)).cumsum())
        sides.append(np.interp(fractions * run[-1], run, points))
    loop = np.append(sides[0][::-1], sides[1][1:])
    return np.array([loop.real, loop.imag])


def naca_points(digits: str) -> Array:
    """Points for `traced`. The thickness lies normal to the mean line; the tail is blunt."""
    x = (1 - np.cos(np.linspace(0, np.pi, DENSE))) / 2
    form = 0.2969 * np.sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x)))
    camber, slope = mean_line(digits, x)
    offset = 1j * np.exp(1j * np.arctan(slope)) * form * int(digits[-2:]) / 20
    mean = x + 1j * camber
    return np.concatenate([(mean + offset)[:0:-1], mean - offset])


def mean_line(digits: str, x: Array) -> Pair:
    """The height and slope of a NACA mean line."""
    if len(digits) == 4:
        m, p = int(digits[0]) / 100, int(digits[1]) / 10
        reach = np.where(x < p, p, 1 - p)
        return m * (1 - ((x - p) / reach) ** 2), 2 * m * (p - x) / reach**2
    r, k1, ratio = FIVE_DIGIT_LINES[digits[1:3]]
    scale, cubic = k1 / 6 * int(digits[0]) / 2, np.where(x < r, 1.0, ratio)
    tilt = ratio * (1 - r) ** 3 + r**3
    height = cubic * (x - r) ** 3 - tilt * x + r**3
    return scale * height, scale * (3 * cubic * (x - r) ** 2 - tilt)


def traced(points: Array) -> Airfoil:
    """The outline of straight lines through points x + iy, from the trailing edge and back."""
    x = np.sort(points.real)
    steps = x[1:][np.diff(x) < _STEP]  # where a surface may rise straight up
    x = np.unique(np.clip(np.concatenate([x, steps - _STEP, steps + _STEP]), x[0], x[-1]))
    one, other = surfaces_at(points, x)
    return Airfoil(x, np.maximum(one, other), np.minimum(one, other))


def surfaces_at(points: Array, x: Array) -> list[Array]:
    """Each surface runs back from the foremost point; a shorter one is continued level."""
    nose = int(points.real.argmin())
    # Just inside the ends, so that an upright edge is met at its far corner.
    inside = np.clip(x, points.real.min() + 1e-12, points.real.max() - 1e-12)
    surfaces = points[nose::-1], points[nose:]
    return [np.interp(inside, np.maximum.accumulate(s.real), s.imag) for s in surfaces]


def doubling_back(points: Array) -> Array:
    """The indices of points that lie ahead of one nearer the nose on their surface."""
    nose, index, x = int(points.real.argmin()), np.arange(len(points)), points.real
    surfaces = index[nose::-1], index[nose:]
    return np.concatenate([s[x[s] < np.maximum.accumulate(x[s]) - ROUNDING] for s in surfaces])


def grid_for(outlines: Sequence[Airfoil]) -> Array:
    """Fractions that fit all the outlines, or as many as are allowed."""
    cut = [outline for outline in outlines if misfit(outline, COSINE_SPACING) > 1]
    return _doubled(_refined(cut)) if cut else COSINE_SPACING


def misfit(outline: Airfoil, grid: Array) -> float:
    """How badly a grid draws an outline: it fits if this is 1 or less."""
    outline = outline.at(np.union1d(grid, _fractions(outline)))
    distance, depth = _misses(outline, grid)
    area = np.diff(outline.x) @ (depth[1:] + depth[:-1]) / 2
    return float(max(distance.max() / _DISTANCE, area / outline.area() / _AREA))


def _misses(outline: Airfoil, grid: Array) -> Pair:
    """At each point of an outline: its distance from its drawing, and the error in its depth."""
    drawn = outline.at(grid)
    interval = _intervals(drawn.x, outline.x)
    errors, distances = [], []
    for true, y in ((outline.upper, drawn.upper), (outline.lower, drawn.lower)):
        errors.append(np.interp(outline.x, drawn.x, y) - true)
        distances.append(np.abs(errors[-1]) / np.hypot(1, np.diff(y) / np.diff(drawn.x))[interval])
    return np.maximum(*distances), np.abs(errors[0] - errors[1])


def _fractions(outline: Airfoil) -> Array:
    return np.asarray((outline.x - outline.x[0]) / (outline.x[-1] - outline.x[0]))


def _intervals(grid: Array, x: Array) -> Array:
    return np.searchsorted(grid[1:-1], x)


def _refined(outlines: Sequence[Airfoil]) -> Array:
    """The coarse grid, split until every interval is well within the tolerances."""
    grid: Array = COSINE_SPACING[::2]
    x = np.concatenate([_fractions(outline) for outline in outlines])
    areas = np.concatenate([np.full(len(outline.x), outline.area()) for outline in outlines])
    while (room := MOST_INTERVALS + 1 - len(grid)) > 0:
        distance, depth = np.hstack([_misses(outline, grid) for outline in outlines])
        interval = _intervals(grid, x)
        width = np.diff(grid)[interval]
        error = np.maximum(5 * distance / _DISTANCE, 20 * depth * width / areas / _AREA)
        missed = np.flatnonzero((error > 1) & (width > 3 * _NARROWEST))
        if not len(missed):
            break
        missed = missed[np.argsort(-error[missed], kind="stable")]
        worst = missed[np.sort(np.unique(interval[missed], return_index=True)[1])[:room]]
        left, right = grid[interval[worst]], grid[interval[worst] + 1]
        grid = np.union1d(grid, np.clip(x[worst], left + _NARROWEST, right - _NARROWEST))
    return grid


def _doubled(grid: Array) -> Array:
    """With a point in each interval, halfway in the angle of cosine spacing."""
    angle = np.arcsin(np.sqrt(grid))
    middles = np.sin((angle[:-1] + angle[1:]) / 2) ** 2
    return np.asarray(np.insert(grid, range(1, len(grid)), middles))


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
    smooth = traced(np.append(sides[:-1], vertices[-1]) if blunt else from_tail(sides.ravel()))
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
    thin = abs(gap) < outline.ratio / 4
    return bool(thin and abs(gap.real) < 5e-3 and abs(gap.real * gap.imag) < 1e-4 * outline.area())


def _turns(vertices: Array) -> Array:
    after = np.roll(vertices, -1) - vertices
    return np.asarray(np.abs(np.angle(after / np.roll(after, 1))))


def _corners(vertices: Array, area: float) -> Array:
    """Which vertices keep the directions of both their sides."""
    after = np.abs(np.roll(vertices, -1) - vertices)
    before = np.roll(after, 1)
    turn = _turns(vertices)
    short, long = np.sort([before, after], axis=0)
    corner: Array = (turn > _RIGHT_ANGLE) | (turn * short > 0.1)
    corner |= (long > 5 * short) & (long > 0.1)  # the end of a long straight side
    # The blunter ones are those at which the curvature leaps.
    kink, curvature = turn > _KINK, 2 * turn / (before + after)
    from_last, from_next = (
        (curvature > 8 * np.roll(curvature, way)) | (kink & (turn > 5 * np.roll(turn, way)))
        for way in (1, -1)
    )
    # A square or slanted cut is one side, with a kink at each end.
    cut = kink & from_last & np.roll(kink & from_next, -1)
    corner |= cut | np.roll(cut, 1)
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
