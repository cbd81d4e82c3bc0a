"""Closed forms for polygons of points x + iy, written apart from the program."""

import numpy as np


def moments(points):
    """Area, centroid, and the second moments about it along x and along y, by Green's theorem."""
    ahead = np.roll(points, -1)
    cross = (points.conj() * ahead).imag
    area = cross.sum() / 2
    centroid = cross @ (points + ahead) / 6 / area
    one, two = points - centroid, ahead - centroid
    cross = (one.conj() * two).imag * np.sign(area)
    xx = cross @ (one.real**2 + one.real * two.real + two.real**2) / 12
    yy = cross @ (one.imag**2 + one.imag * two.imag + two.imag**2) / 12
    return abs(area), centroid, xx, yy


def inset(corners, depth):
    """What is left of an anticlockwise convex polygon when each side moves in by `depth`."""
    left = list(corners)
    for start, stop in zip(corners, np.roll(corners, -1), strict=True):
        inside = ((np.array(left) - start) * abs(stop - start) / (stop - start)).imag - depth
        kept = []
        for i, point in enumerate(left):
            j = (i + 1) % len(left)
            if inside[i] >= 0:
                kept.append(point)
            if inside[i] * inside[j] < 0:
                kept.append(point + (left[j] - point) * inside[i] / (inside[i] - inside[j]))
        left = kept
    return np.array(left)
