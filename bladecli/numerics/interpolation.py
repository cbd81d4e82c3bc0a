"""The monotone cubic of Fritsch and Butland, and the points that straight lines need."""

import numpy as np

from .arrays import Array


def pchip(x: Array, y: Array, at: Array) -> Array:
    """Through values `y` at two or more rising `x`. Beyond them it holds the end values."""
    from scipy.interpolate import PchipInterpolator

    return np.asarray(PchipInterpolator(x, y)(np.clip(at, x[0], x[-1])))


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
