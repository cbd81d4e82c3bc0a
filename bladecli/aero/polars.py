"""A blade's polars, linear in angle and radius, and extended by Viterna and Corrigan's method.

The equations are taken second-hand from WISDEM's `Polar.extrapolate`, as is the factor of 0.7 on
the lift of a reversed or inverted airfoil. Here the negative side is continuous too.
"""

from typing import NamedTuple

import numpy as np

from bladecli.model import AeroBlade, Polar
from bladecli.numerics import Array, Pair, distinct

_STEP = 0.25  # degrees between the rows that are added
_REVERSED = 0.7
_STEEP = 60.0
_MIRROR = np.array([[-1.0], [1.0]])  # of lift and drag, from an angle to its negative
_FULL = 179.0  # data that reach this angle need no extension
_SPACING = 8.0  # radians between polars on the joined table: more than a turn
_LATEST_STALL = 25.0  # degrees
_LEAST_LIFT = 0.2  # a section with less, such as a cylinder, does not stall


class _Row(NamedTuple):
    alpha: float
    cl: float
    cd: float

    def mirrored(self) -> "_Row":
        return _Row(-self.alpha, -self.cl, self.cd)


def data_range(polar: Polar) -> tuple[float, float]:
    """The angles between which the polar needs no extension."""
    low, high = float(polar.alpha[0]), float(polar.alpha[-1])
    return -180.0 if low <= -_FULL else low, 180.0 if high >= _FULL else high


def extended(polar: Polar, aspect_ratio: float) -> Polar:
    """The polar from -180 to 180 degrees. Its last angle must be above zero."""
    low, high = data_range(polar)
    if (low, high) == (-180, 180):
        return polar
    cd_max = max(1.11 + 0.018 * min(aspect_ratio, 50), float(polar.cd.max()))
    first, last = _row(polar, polar.alpha[0]), _row(polar, polar.alpha[-1])
    stall = last if last.alpha < _STEEP else _row(polar, 20.0)  # Viterna's curves are fitted to it
    corners = np.array([stall.alpha, 180 - stall.alpha])
    grid = distinct(np.concatenate([np.arange(-180, 180 + _STEP, _STEP), corners, -corners]))
    below, above = grid[grid < first.alpha - 1e-6], grid[grid > last.alpha + 1e-6]
    upper_alpha = np.append(polar.alpha, above)
    upper = np.hstack([[polar.cl, polar.cd], _above(above, last, cd_max)])
    if first.alpha <= -90:
        lower = _MIRROR * _plate(-below, first.mirrored(), cd_max, float(upper[1, -1]))
    else:
        backward = _MIRROR * _backward(-below, upper_alpha, upper, cd_max)
        lower = np.where(below < -90, backward, _below(below, first, stall, cd_max))
    alpha, (cl, cd) = np.append(below, upper_alpha), np.hstack([lower, upper])
    cd = np.maximum(cd, polar.cd.min())
    return Polar(polar.name, alpha, cl, cd, _moment(polar, alpha, cl, cd))


def _row(polar: Polar, alpha: float) -> _Row:
    return _Row(alpha, *(float(np.interp(alpha, polar.alpha, c)) for c in (polar.cl, polar.cd)))


def _viterna(alpha: Array, row: _Row, cd_max: float) -> Array:
    """Lift and drag from `row` to 90 degrees."""
    sin, cos = np.sin(np.radians(row.alpha)), np.cos(np.radians(row.alpha))
    a = (row.cl - cd_max * sin * cos) * sin / cos**2
    c = (row.cd - cd_max * sin**2) / cos
    sin, cos = np.sin(np.radians(alpha)), np.cos(np.radians(alpha))
    lift = cd_max * sin * cos + a * cos**2 / np.maximum(sin, 1e-12)
    return np.array([lift, cd_max * sin**2 + c * cos])


def _above(alpha: Array, last: _Row, cd_max: float) -> Array:
    """Lift and drag from the last row to 180 degrees."""
    if last.alpha >= 90:
        return _plate(alpha, last, cd_max)
    if last.alpha >= _STEEP:  # the curves that fit such a row would be wild at small angles
        backward = _plate(alpha, _Row(90.0, 0.0, cd_max), cd_max)
        return np.where(alpha > 90, backward, _viterna(alpha, last, cd_max))
    folded = np.minimum(alpha, 180 - alpha)
    lift = _viterna(np.maximum(folded, last.alpha), last, cd_max)[0]
    lift *= np.where(alpha > 90, -_REVERSED * np.minimum(folded / last.alpha, 1), 1)
    return np.array([lift, _viterna(folded, last, cd_max)[1]])


def _below(alpha: Array, first: _Row, stall: _Row, cd_max: float) -> Array:
    """Lift and drag from -90 degrees to the first row."""
    if first.alpha <= -stall.alpha:
        return np.asarray(_MIRROR * _viterna(-alpha, first.mirrored(), cd_max))
    curves = _viterna(np.maximum(-alpha, stall.alpha), stall, cd_max) * [[-_REVERSED], [1]]
    weight = np.maximum(alpha + stall.alpha, 0) / (first.alpha + stall.alpha)
    return np.asarray(curves * (1 - weight) + np.outer([first.cl, first.cd], weight))


def _backward(alpha: Array, known_alpha: Array, known: Array, cd_max: float) -> Array:
    """The positive side from 90 degrees on. Data there are shifted to meet Viterna's curves."""
    found = np.array([np.interp(np.append(alpha, 90), known_alpha, values) for values in known])
    return np.asarray(found[:, :-1] + np.outer([0, cd_max] - found[:, -1], 2 - alpha / 90))


def _plate(alpha: Array, last: _Row, cd_max: float, cd_end: float = 0.0) -> Array:
    """From a row past 90 degrees: a flat plate, and the row's excess over it fading out by 180."""
    angles = np.radians(np.append(alpha, last.alpha))
    plate = cd_max * np.sin(angles) * np.array([_REVERSED * np.cos(angles), np.sin(angles)])
    plate[1] += cd_end
    fading = (180 - alpha) / max(180 - last.alpha, _STEP)
    return np.asarray(plate[:, :-1] + np.outer([last.cl, last.cd] - plate[:, -1], fading))


def _moment(polar: Polar, alpha: Array, cl: Array, cd: Array) -> Array | None:
    """Viterna gives no moment. Beyond the data it tends to a plate's, whose centre of pressure
    moves evenly from the quarter chord at 0 degrees to three quarters at 180."""
    if polar.cm is None:
        return None
    normal = cl * np.cos(np.radians(alpha)) + cd * np.sin(np.radians(alpha))
    plate = -normal * np.abs(alpha) / 360
    excess = polar.cm - np.interp(polar.alpha, alpha, plate)
    ends = max(polar.alpha[0] - 45, -180.001), min(polar.alpha[-1] + 45, 180.001)
    return np.asarray(plate + np.interp(alpha, [ends[0], *polar.alpha, ends[1]], [0, *excess, 0]))


class Polars:
    """The extended polars lie end to end on one table, so that one interpolation serves them all.

    A section's `position` counts along `AeroBlade.polars`, as `polar_blend` does. Its `reynolds`
    counts along the Reynolds numbers of all the tables, in their logarithm. Angles are in radians.
    """

    def __init__(self, blade: AeroBlade) -> None:
        chord = float(np.interp(0.75 * blade.tip, blade.radius, blade.chord))
        self.aspect_ratio = blade.tip / (chord or float(blade.chord.max()))
        self._blend = blade.polar_radius, blade.polar_blend
        given = list({id(polar): polar for polar in blade.polars}.values())
        order = [id(polar) for polar in given]
        which = [order.index(id(polar)) for polar in (*blade.polars, blade.polars[-1])]
        whole = [extended(one, self.aspect_ratio) for polar in given for one in polar.tables]
        # A row more at each end keeps a polar apart from its neighbours on the table.
        angles = (np.radians(np.r_[-181.0, p.alpha, 181.0]) for p in whole)
        self._alpha = np.concatenate([_SPACING * i + alpha for i, alpha in enumerate(angles)])
        self._forces = np.concatenate([np.pad(p.cl + 1j * p.cd, 1, "edge") for p in whole])
        moments = (0 * p.cl if p.cm is None else p.cm for p in whole)
        self._cm = np.concatenate([np.pad(cm, 1, "edge") for cm in moments])
        self._data, self._stall = (
            np.radians([_common([of(one) for one in polar.tables]) for polar in given])[which]
            for of in (data_range, _stall_angles)
        )
        self._logarithms, tables = _by_reynolds(given)
        self._tables = tables[which]

    def position(self, radius: Array) -> Array:
        return np.asarray(np.interp(radius, *self._blend))

    def reynolds(self, number: Array) -> Array:
        """Beyond the tables' Reynolds numbers, the nearest table holds."""
        logarithm = np.log(np.maximum(number, 1.0))
        return np.asarray(np.interp(logarithm, self._logarithms, range(len(self._logarithms))))

    def lift_and_drag(self, position: Array, reynolds: Array, alpha: Array) -> Pair:
        both = self._blended(self._forces, position, reynolds, alpha)
        return both.real, both.imag

    def moment(self, position: Array, reynolds: Array, alpha: Array) -> Array:
        return self._blended(self._cm, position, reynolds, alpha)

    def beyond_data(self, position: Array, alpha: Array) -> Array:
        """Whether a polar that is blended here has been extended to reach this angle."""
        inner, outer = self._data[position.astype(int)], self._data[np.ceil(position).astype(int)]
        low, high = np.maximum(inner, outer)[:, 0], np.minimum(inner, outer)[:, 1]
        return np.asarray((alpha < low - 1e-9) | (alpha > high + 1e-9))

    def past_stall(self, position: Array, alpha: Array) -> Array:
        """How far the angle lies past that of the greatest or the least lift; negative within."""
        low, high = (np.interp(position, np.arange(len(a)), a) for a in self._stall.T)
        return np.asarray(np.maximum(low - alpha, alpha - high))

    def _blended(self, column: Array, position: Array, reynolds: Array, alpha: Array) -> Array:
        index = position.astype(int)
        inner = self._of_airfoil(column, index, reynolds, alpha)
        if len(self._tables) == 2:
            return inner
        outer = self._of_airfoil(column, index + 1, reynolds, alpha)
        return np.asarray(inner + (outer - inner) * (position - index))

    def _of_airfoil(self, column: Array, index: Array, reynolds: Array, alpha: Array) -> Array:
        def of(table: Array) -> Array:
            return np.asarray(np.interp(alpha + _SPACING * table, self._alpha, column))

        if len(self._logarithms) == 1:
            return of(self._tables[index, 0])
        step = np.minimum(reynolds.astype(int), len(self._logarithms) - 2)
        first, second = self._tables[index, step], self._tables[index, step + 1]
        table = first + (second - first) * (reynolds - step)
        lower = of(np.floor(table))
        return np.asarray(lower + (of(np.ceil(table)) - lower) * (table % 1))


def _by_reynolds(airfoils: list[Polar]) -> Pair:
    """The logarithms of all the Reynolds numbers, and each airfoil's fractional table at each."""
    own = [np.log([one.reynolds for one in p.tables]) if p.higher else None for p in airfoils]
    every = distinct(np.concatenate([each for each in own if each is not None] or [np.zeros(1)]))
    within = [
        0 * every if each is None else np.interp(every, each, range(len(each))) for each in own
    ]
    first = np.cumsum([0, *(len(polar.tables) for polar in airfoils[:-1])])
    return every, first[:, None] + np.array(within)


def _common(ranges: list[tuple[float, float]]) -> tuple[float, float]:
    return max(low for low, _ in ranges), min(high for _, high in ranges)


def _stall_angles(polar: Polar) -> tuple[float, float]:
    attached = np.abs(polar.alpha) <= _LATEST_STALL
    alpha, cl = polar.alpha[attached], polar.cl[attached]
    if len(cl) < 2 or np.ptp(cl) < _LEAST_LIFT:
        return -180.0, 180.0
    low, high = alpha[[cl.argmin(), cl.argmax()]].tolist()
    # Data that begin near zero say nothing of the negative stall.
    return min(low, -10.0) if low == polar.alpha[0] else low, high
