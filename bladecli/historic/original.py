"""The arithmetic of Perkins and Cromack's 1978 programs, with its defects.

Nothing here is fit for sizing a blade. The manual's page of differences numbers its defects.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.model import Blade, Deck, PartTable, SectionGeometry
from bladecli.numerics import Array, distinct, first_true

_STRIPS = 10
ORIGINAL = "Original: the 1978 arithmetic, with its defects. Do not size a blade by it."
GRAVITY_RATIO = 32.2 * 0.3048 / 9.80665  # of the program's gravity to the standard
_QUARTER_CHORD = 0.25
_COARSE = 10  # stations
_WEIGHTS = np.array([1, 2, 2, 1]) / 6


class StripIntegrals(NamedTuple):
    """Integrals over a part, by station, with x from the leading edge and y from the chord."""

    area: Array
    x: Array
    y: Array
    xx: Array
    xy: Array
    yy: Array


def strip_integrals(table: PartTable) -> StripIntegrals:
    x, y, slope, dx = _strips(table)
    thickness = table.thickness[:, None, None]
    terms = np.where(thickness > 0, _wall(x, y, slope, dx, thickness), _solid(x, y, dx))
    return StripIntegrals(*terms.sum(axis=(2, 3)))


def _strips(table: PartTable) -> tuple[Array, Array, Array, Array]:
    """Ten strips under the parabola through each three points: (station, parabola, strip)."""
    x0, x1, x2 = (table.x[:, start::2][:, : table.x.shape[1] // 2, None] for start in range(3))
    y0, y1, y2 = (table.y[:, start::2][:, : table.y.shape[1] // 2, None] for start in range(3))
    first = (y1 - y0) / (x1 - x0)
    second = ((y2 - y1) / (x2 - x1) - first) / (x2 - x0)
    dx = (x2 - x0) / _STRIPS
    x = x0 + dx * (np.arange(_STRIPS) + 0.5)
    return x, y0 + (x - x0) * (first + second * (x - x1)), first + second * (2 * x - x0 - x1), dx


def _wall(x: Array, y: Array, slope: Array, dx: Array, thickness: Array) -> Array:
    """Lines 27 to 46. A wall whose middle crosses the chord line is cut off there."""
    side, secant = np.sign(y[..., 1:2]), np.hypot(1, slope)
    middle = y - side * thickness / 2 * secant
    whole = np.sign(middle) == side
    area = np.where(whole, thickness * dx * secant, np.abs(y * dx))
    y = np.where(whole, middle, y / 2)
    return np.asarray(area * np.array([np.ones_like(x), x, y, x * x, x * y, y * y]))


def _solid(x: Array, y: Array, dx: Array) -> Array:
    """Lines 16 to 25. D1: the area is negative below the chord. D2: the factor of a quarter."""
    terms = [np.ones_like(x), x, y / 2, 0.25 * x * x, x * y / 2, y * y / 3]
    return np.asarray(y * dx * np.array(terms))


class OldBlade(NamedTuple):
    """`blade` has its stiffnesses about `axis`, and its twist as the deck gives it."""

    blade: Blade
    geometry: SectionGeometry | None = None
    axis: Array | None = None  # (station, 2)


def old_blade(deck: Deck, blade: Blade) -> OldBlade:
    """From the NEWF tables; without them, the correct properties at the deck's stations."""
    rows = deck.station_rows(blade)
    # D5: the program took every twist as nose-up, whichever way it was meant.
    radius, twist = blade.radius[rows], deck.rotor.sense * blade.twist[rows]
    if deck.tables:
        return _from_tables(deck, radius, twist)
    flap, lag = blade.ei_flap[rows], None if blade.ei_lag is None else blade.ei_lag[rows]
    return OldBlade(Blade(radius, blade.mass[rows], flap, lag, blade.ei_cross[rows], twist))


def _from_tables(deck: Deck, radius: Array, twist: Array) -> OldBlade:
    tables = deck.tables
    sums = np.array([strip_integrals(table) for table in tables])
    stiff = StripIntegrals(*np.tensordot([table.material.modulus for table in tables], sums, 1))
    heavy = StripIntegrals(*np.tensordot([table.material.density for table in tables], sums, 1))
    _check_positive("stiffness in tension or mass", np.minimum(stiff.area, heavy.area), radius)
    chord, fraction = tables[0].x.max(axis=1), deck.bending_axis
    # D3: the parallel-axis rule is applied to the bending axis, as if that were the centroid.
    x, y = chord * (_QUARTER_CHORD if fraction is None else fraction), stiff.y / stiff.area
    flap, lag = stiff.yy - stiff.area * y * y, stiff.xx - stiff.area * x * x
    cross = stiff.xy - stiff.area * x * y
    _check_positive("bending stiffness", np.minimum(flap, flap * lag - cross**2), radius)
    centres = (np.column_stack([of.x, of.y]) / of.area[:, None] for of in (stiff, heavy))
    skins = (tuple(np.stack([skin.x, skin.y], axis=2)) for skin in skin_tables(deck))
    geometry = SectionGeometry(chord, sums[:, 0].sum(axis=0), *centres, *skins)
    blade = Blade(radius, mass=heavy.area, ei_flap=flap, ei_lag=lag, ei_cross=cross, twist=twist)
    return OldBlade(blade, geometry, np.column_stack([x, y]))


def skin_tables(deck: Deck) -> tuple[PartTable, PartTable]:
    """The program took the first two data sets for the upper and the lower skin."""
    return deck.tables[0], deck.tables[1 if len(deck.tables) > 1 else 0]


def _check_positive(what: str, values: Array, radius: Array) -> None:
    if (i := first_true(values <= 0)) is not None:
        raise SolutionError(
            f"the defects of the 1978 arithmetic leave the section at radius {radius[i]:g} with no "
            f"{what}. Run without `original`, or set `moments.bending_axis` near the centroid."
        )


def rotor_stiffness(blade: Blade, pitch: float) -> Array:
    """Lines 63 to 71 of MOMENTS: (station, 2, 2), flap then lag."""
    stiffness = blade.stiffness(pitch)
    # D4: the product of inertia enters IXY with the wrong sign.
    stiffness[:, 0, 1] -= 2 * blade.ei_cross * np.cos(2 * blade.angle(pitch))
    stiffness[:, 1, 0] = stiffness[:, 0, 1]
    if blade.ei_lag is not None:
        _check_positive("bending stiffness", np.linalg.det(stiffness), blade.radius)
    return stiffness


def curvatures(stiffness: Array, moment: Array) -> Array:
    """C1 and C2 of lines 74 and 75: (station, 2). A flap-only blade is rigid in lag."""
    if not stiffness[:, 1, 1].any():
        return np.asarray(moment * [1, 0] / stiffness[:, :1, 0])
    return np.asarray(np.linalg.solve(stiffness, moment[..., None])[..., 0])


def middles(values: Array) -> Array:
    """The mean of each two neighbours."""
    return np.asarray((values[1:] + values[:-1]) / 2)


def deflect(radius: Array, curvature: Array) -> Array:
    """Function DEF: one classic Runge-Kutta step to a segment, at its mean curvature."""
    deflection, slope = np.zeros_like(curvature), np.zeros(2)
    for i, ((inner, outer), k) in enumerate(zip(pairwise(radius), middles(curvature), strict=True)):
        h, slopes, turns = outer - inner, [slope], []
        for reach in (0.5, 0.5, 1.0, 0.0):
            turns.append(h * k * (1 + slopes[-1] ** 2) ** 1.5)
            slopes.append(slope + reach * turns[-1])
        deflection[i + 1] = deflection[i] + h * (_WEIGHTS @ slopes[:4])
        slope = slope + _WEIGHTS @ turns
    return deflection


def small_slopes(radius: Array, curvature: Array) -> Array:
    """The slope at each station that DEF gives while slopes are small."""
    return running(np.diff(radius)[:, None] * middles(curvature))


def running(steps: Array) -> Array:
    """The totals from zero at the root to each station."""
    return np.concatenate([np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)])


def beyond_the_program(deck: Deck, blade: Blade, ignored: dict[str, bool]) -> tuple[str, ...]:
    """Warnings of what the deck holds that the 1978 programs could not take."""
    both = {"hinges": deck.rotor.root != "cantilever", "point masses": bool(blade.point_masses)}
    names = ", ".join(name for name, held in (ignored | both).items() if held)
    gaps = np.diff(distinct(blade.radius[deck.station_rows(blade)]))
    warnings = []
    if names:
        warnings.append(f"The 1978 programs could not take these, so they are left out: {names}.")
    if np.ptp(gaps) > 1e-6 * gaps.max():
        warnings.append(
            "The 1978 programs took equally spaced stations only. Their rule is applied here to "
            "each segment in turn."
        )
    if len(gaps) + 1 < _COARSE:
        warnings.append(
            f"The 1978 integration takes one step to a segment, and {len(gaps) + 1} stations are "
            "too few for it."
        )
    if not deck.tables:
        warnings.append(
            "The deck has no NEWF tables, so only the 1978 bending is repeated, on correct "
            "sections, and there are no stresses."
        )
    return tuple(warnings)
