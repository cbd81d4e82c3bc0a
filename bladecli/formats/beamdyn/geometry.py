"""The key points of a written primary file, and how closely BeamDyn's polynomial follows them."""

from __future__ import annotations

import numpy as np

from bladecli.formats.beamdyn.reader import untwisted_angle
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array, distinct

_DEGREE = 6  # of the least-squares fit that BeamDyn makes to a member's key points
_EVEN = 25  # key points at least, so that the fit weighs the whole span alike
_STRAY_AXIS = 2e-3  # of the length
_STRAY_TWIST = 1.0  # degrees


def key_points(blade: Blade, ramp: float) -> Array:
    """Rows of x, y, z and the twist about -z, from a root at the origin. `ramp` spans a step."""
    given = np.column_stack([blade.axis(), blade.twist])
    sides = np.add.outer(blade.steps, [-ramp / 2, ramp / 2])
    own = np.concatenate([_corners(given), sides.flat, [blade.root, blade.tip]])
    own = distinct(np.clip(own[~np.isin(own, blade.steps)], blade.root, blade.tip))
    even = np.linspace(blade.root, blade.tip, _EVEN)
    lonely = np.abs(np.subtract.outer(even, own)).min(axis=1) > blade.length / (3 * _EVEN)
    radius = np.sort(np.append(own, even[lonely]))
    at = blade.at(radius[np.diff(radius, append=np.inf) > 1e-8 * blade.length])
    points = at.axis() - at.axis()[0]
    return np.column_stack([points, untwisted_angle(points) - at.twist])


def _corners(rows: Array) -> Array:
    """The radii at which the axis or the twist changes its slope."""
    radius = rows[:, 2]
    before, after = np.diff(radius)[:-1, None], np.diff(radius)[1:, None]
    straight = (rows[:-2] * after + rows[2:] * before) / (before + after)
    corner = np.abs(rows[1:-1] - straight) > 1e-10 * np.abs(rows).max(axis=0)
    return np.asarray(radius[1:-1][corner.any(axis=1)])


def fit_warnings(points: Array) -> tuple[str, ...]:
    """Where BeamDyn's blade, which lies along its fit, is not the one that the key points trace."""
    length = points[-1, 2]
    powers = np.polynomial.legendre.legvander(2 * points[:, 2] / length - 1, _DEGREE)
    strays = powers @ np.linalg.lstsq(powers, points, rcond=None)[0] - points
    axis, twist = np.hypot(strays[:, 0], strays[:, 1]), np.abs(strays[:, 3])
    found = [
        f"{name} by {stray.max():.2g} {unit} at z = {points[np.argmax(stray), 2]:.4g} m"
        for name, stray, most, unit in (
            ("the axis", axis, _STRAY_AXIS * length, "m"),
            ("the twist", twist, _STRAY_TWIST, "degrees"),
        )
        if stray.max() > most
    ]
    warning = (
        "BeamDyn fits one polynomial of degree six to the key points, which misses "
        f"{' and '.join(found)}. Its blade is smoother than this one."
    )
    return (warning,) if found else ()
