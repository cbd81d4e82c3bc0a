"""The monotone cubic of Fritsch and Butland, and the points that straight lines need.

scipy's cubic is the same, but takes 0.3 s to import.
"""

import numpy as np

from .arrays import Array


def pchip(x: Array, y: Array, at: Array) -> Array:
    """Through values `y` at two or more rising `x`. Beyond them it holds the end values."""
    width, rise = np.diff(x), np.diff(y) / np.diff(x)
    slopes = rise[[0, -1]]
    if len(x) > 2:
        before, after = 2 * width[1:] + width[:-1], width[1:] + 2 * width[:-1]
        product = np.maximum(rise[:-1] * rise[1:], 0)
        inner = (
            (before + after) * product / np.where(product, before * rise[1:] + after * rise[:-1], 1)
        )
        near, far = width[[0, -1]], width[[1, -2]]
        ends = (slopes * (2 * near + far) - rise[[1, -2]] * near) / (near + far)
        ends = ends.clip(np.minimum(3 * slopes, 0), np.maximum(3 * slopes, 0))
        slopes = np.concatenate([ends[:1], inner, ends[1:]])
    i = np.searchsorted(x[1:-1], at, "right")
    t = ((at - x[i]) / width[i]).clip(0, 1)
    bend = (1 - t) * (slopes[i] - rise[i]) - t * (slopes[i + 1] - rise[i])
    return np.asarray(y[i] + width[i] * t * (rise[i] + (1 - t) * bend))


def with_kinks(x: Array, curves: Array, allowed: Array, kept: Array, most: int) -> Array:
    """Which points to keep, so that lines through them miss no curve by more than is `allowed`.

    To those already `kept` the worst is added, as by Douglas and Peucker, up to `most` in all.
    """
    kept = kept.copy()
    while kept.sum() < most:
        lines = np.array([np.interp(x, x[kept], curve[kept]) for curve in curves])
        miss = (np.abs(lines - curves) / (allowed + 1e-12)).max(axis=0)
        if miss.max() <= 1:
            break
        kept[miss.argmax()] = True
    return kept
