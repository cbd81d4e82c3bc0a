"""The fractions of the chord at which all the outlines of a blade are drawn.

Cosine spacing serves airfoils. Where it would cut a corner or miss a step, points are added as in
the Douglas-Peucker algorithm: each interval is split where an outline lies farthest from it.
Torsion is solved on every second point, so the added points fall on those.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.section.airfoil import COSINE_SPACING, Airfoil

MOST_INTERVALS = 512  # of the coarse grid
_NARROWEST = 1e-6  # of the chord: an interval that the mesh still tells from none
# A grid fits an outline that it misses by less than this distance and this fraction of the area.
_DISTANCE, _AREA = 1e-3, 5e-4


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


def _misses(outline: Airfoil, grid: Array) -> tuple[Array, Array]:
    """At each point of an outline: its distance from its drawing, and the error in its depth."""
    drawn = outline.at(grid)
    interval = _intervals(drawn.x, outline.x)
    errors, distances = [], []
    for true, y in ((outline.upper, drawn.upper), (outline.lower, drawn.lower)):
        errors.append(np.interp(outline.x, drawn.x, y) - true)
        distances.append(np.abs(errors[-1]) / np.hypot(1, np.diff(y) / np.diff(drawn.x))[interval])
    return np.maximum(*distances), np.abs(errors[0] - errors[1])


def _fractions(outline: Airfoil) -> Array:
    fractions: Array = (outline.x - outline.x[0]) / (outline.x[-1] - outline.x[0])
    return fractions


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
    fine: Array = np.insert(grid, range(1, len(grid)), middles)
    return fine
