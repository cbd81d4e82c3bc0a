"""Blade-element momentum: steady air loads on a flat rotor in axial flow, and their integrals.

The method is Ning's (Wind Energy 17, 2014): one residual in the inflow angle psi, with Prandtl's
tip and hub losses and Buhl's thrust for an axial induction a above 0.4. With the tangential
induction a', let u = 1 / (1 - a) and v = cos psi / (1 + a'). Then the undisturbed air meets the
plane of rotation at the angle atan2(u sin psi, v), which depends on neither speed. So one table
of that angle against psi brackets the solutions for all speeds at one pitch.

Flap loads and the flow are positive toward the suction side, lag loads toward the trailing edge,
and moments and angles nose-up. So a turbine's flow is positive, and a propeller's negative.

Near stall a section may have several solutions, and its load then jumps along the span. Halving
the cells in which a load bends sharply finds those places. Each case is refined by its own loads
alone, so it has the same totals in a map as by itself.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.model import AeroBlade, Deck
from bladecli.numerics import Array, Pair, distinct
from bladecli.numerics.roots import bracketed_roots
from bladecli.numerics.rotations import wrapped
from .polars import Polars

# Solutions that are closer than these steps are not told apart. Large angles are met near the hub.
_DEGREES = np.concatenate([np.arange(0.5, 30, 0.5), np.arange(30, 48), np.arange(48, 91, 3)])
_FORWARD = np.concatenate([[1e-6, 1e-5, 1e-4, 1e-3, 3e-3], np.radians(_DEGREES)])
_BACKWARD = np.pi - _FORWARD[::-1]  # an idling, feathered blade drives the air faster than itself
_INFLOW_TOLERANCE = 3e-8  # on the last step, relative; the error after it is far less
_ROW_SPACING = 8.0  # more than the range of an angle


class Annuli(NamedTuple):
    """The rings that the blade elements sweep. The arrays broadcast against each other."""

    theta: Array  # twist and pitch, in radians nose-up
    sign: Array  # 1 where the air passes toward the suction side, and -1 where it is driven back
    solidity: Array
    tip_gap: Array  # the exponent of Prandtl's tip loss, times sin psi
    hub_gap: Array
    position: Array  # among the polars

    def take(self, index: Array) -> Annuli:
        return Annuli._make(values[index] for values in self)


class ElementState(NamedTuple):
    """A blade element at one inflow angle."""

    alpha: Array
    normal: Array  # the coefficient of force along the air's path through the disc
    driving: Array  # and in the direction of rotation
    u: Array
    axial: Array  # u sin psi
    tangential: Array  # v

    @property
    def free_angle(self) -> Array:
        """The angle of the undisturbed air that gives this inflow, from -90 to 270 degrees."""
        return np.asarray(np.pi / 2 - np.arctan2(self.tangential, self.axial))


def element(polars: Polars, annuli: Annuli, psi: Array) -> ElementState:
    alpha = wrapped(annuli.theta + annuli.sign * psi)
    cl, cd = polars.lift_and_drag(annuli.position, alpha)
    sin, cos, lift = np.sin(psi), np.cos(psi), annuli.sign * cl
    normal, driving = lift * cos + cd * sin, lift * sin - cd * cos
    opening = np.maximum(sin, 1e-9)
    loss = _prandtl(annuli.tip_gap / opening) * _prandtl(annuli.hub_gap / opening)
    loading = annuli.solidity / (4 * loss * opening)
    k = loading * normal / opening
    buhl = 5 / 3 - loss + np.sqrt(np.abs(loss * (2 * k - 4 / 3 + loss)))
    u = np.where(k <= 2 / 3, 1 + k, buhl)
    return ElementState(alpha, normal, driving, u, u * opening, cos - loading * driving)


def _prandtl(exponent: Array) -> Array:
    return np.asarray(2 / np.pi * np.arccos(np.exp(-np.minimum(exponent, 40))))


def inflow_angle(polars: Polars, annuli: Annuli, which: Array, free_angle: Array) -> Array:
    """psi for each `free_angle`, on the annulus that `which` names; zero if there is no solution.

    Near stall there may be several, and that with the least angle of attack is taken.
    """
    psi = _solved_within(_FORWARD, polars, annuli, which, free_angle)
    if (rest := (psi == 0) & (free_angle > 0)).any():
        own = annuli.take(which[rest])
        psi[rest] = _solved_within(_BACKWARD, polars, own, np.arange(rest.sum()), free_angle[rest])
    return psi


def _solved_within(grid: Array, polars: Polars, annuli: Annuli, row: Array, target: Array) -> Array:
    table = element(polars, annuli.take(np.arange(len(annuli.theta))[:, None]), grid).free_angle
    middle, centre = (grid[:-1] + grid[1:]) / 2, (grid[0] + grid[-1]) / 2
    edge_on = centre + wrapped(-annuli.sign * annuli.theta - centre)  # where alpha is zero
    order = np.argsort(np.abs(middle - edge_on[:, None]), axis=1, kind="stable")
    rank = _first_bracket(table, order, row, target)
    found = rank < len(middle)
    row, wanted = row[found], target[found]
    ends = order[row, rank[found]] + np.array([[0], [1]])

    def error(psi: Array, i: Array) -> Array:
        return np.asarray(element(polars, annuli.take(row[i]), psi).free_angle - wanted[i])

    psi, tolerance = np.zeros(len(target)), _INFLOW_TOLERANCE * grid[ends[1]]
    psi[found] = bracketed_roots(error, grid[ends], table[row, ends] - wanted, tolerance)
    return psi


def _first_bracket(table: Array, order: Array, row: Array, target: Array) -> Array:
    """For each target, the first of its row's cells, in `order`, whose ends enclose it.

    The cells spread outward from one place, so the range that they cover only grows, and can be
    searched by bisection. The rows are set apart and searched as one.
    """
    rows = np.arange(len(table))[:, None]
    start = order + rows * table.shape[1]
    ends = table.take(start), table.take(start + 1)
    places = []
    for way, reach in ((1, np.maximum(*ends)), (-1, -np.minimum(*ends))):
        reach = np.maximum.accumulate(reach, axis=1) + _ROW_SPACING * rows
        places.append(np.searchsorted(reach.ravel(), way * target + _ROW_SPACING * row))
    return np.asarray(np.maximum(*places) - row * order.shape[1])


Given: TypeAlias = "float | Array"

CELLS = 20  # along the span, at least
_NUDGE = 1e-6  # radians, for derivatives
_TOLERANCE = 1.5e-4  # on Simpson's rule less the trapezoids in a cell, over the whole integral
_MOST_HALVINGS = 6


class SpanLoads(NamedTuple):
    """Per length of one blade."""

    flap: Array
    lag: Array
    moment: Array  # about the quarter chord
    alpha: Array  # the angle of attack in degrees
    induction: Array  # the fraction by which the disc slows the flow; zero in hover and at rest
    solved: Array  # False where momentum has no solution


class _Sections(NamedTuple):
    """Blade elements, each at its own radius and operating point."""

    speed: Array
    flow: Array
    radius: Array
    theta: Array  # twist and pitch, in radians nose-up

    def take(self, index: Array) -> _Sections:
        return _Sections._make(values[index] for values in self)


class _Inflow(NamedTuple):
    annuli: Annuli
    chord: Array
    rotation: Array  # the blade's own speed
    flow: Array
    psi: Array


class BladeElements:
    """A deck's rotor in the air. Speeds are in rad/s, and pitches in degrees nose-up.

    The sum of `weights` times a load at `radius` is its integral over the span.
    """

    def __init__(self, deck: Deck) -> None:
        if deck.aero is None:
            cure = "Give the blade's polar as aero.polar, or an AeroDyn main file as aero.import."
            raise deck.place("aero").error(f"this is missing. {cure}")
        self.blade = deck.aero.blade
        if deck.rotor.blades is None:
            raise deck.place("rotor.blades").error("air loads need the number of blades. Give it.")
        self.count = deck.rotor.blades
        self.feathers = deck.rotor.sense < 0  # as a wind turbine's blades do
        self.polars = Polars(self.blade)
        self.radius, self.weights = span_points(self.blade)

    def quarter_chord(self, radius: Array) -> Pair:
        """How far it lies ahead of the reference axis along the chord, and above it."""
        at = self.blade.radius
        return np.interp(radius, at, self.blade.ahead), np.interp(radius, at, self.blade.above)

    def loads(
        self, speed: Given, nose_up: Given, flow: Given, radius: Array, twist: Given = 0.0
    ) -> SpanLoads:
        """The loads, with a further nose-up `twist` in radians.

        The arguments broadcast, so columns of speeds, pitches and flows give (case, radius).
        """
        sections, inside = self._sections(speed, nose_up, flow, radius, twist)
        return _filled(sections, inside, self._loads(self._inflow(sections.take(inside))))

    def linearised(
        self, speed: float, nose_up: float, flow: float, radius: Array, twist: Given = 0.0
    ) -> tuple[SpanLoads, Array]:
        """`loads`, and the change of flap, lag and moment per radian of twist: (3, radius).

        The inflow follows the twist, and each load depends only on the twist at its own radius.
        """
        sections, inside = self._sections(speed, nose_up, flow, radius, twist)
        inflow, slopes = self._inflow(sections.take(inside)), np.zeros((3, *inside.shape))
        slopes[:, inside] = self._slopes(inflow)
        return _filled(sections, inside, self._loads(inflow)), slopes

    def _sections(
        self, speed: Given, nose_up: Given, flow: Given, radius: Array, twist: Given
    ) -> tuple[_Sections, Array]:
        """All of them, and which are loaded: not the hub, the tip or any inboard of the first."""
        theta = np.radians(np.interp(radius, self.blade.radius, self.blade.twist) + nose_up) + twist
        sections = _Sections._make(np.broadcast_arrays(speed, flow, radius, theta))
        blade, margin = self.blade, 1e-12 * self.blade.tip
        inside = (radius > blade.hub_radius + margin) & (radius < blade.tip - margin)
        return sections, np.broadcast_to(inside & (radius >= blade.radius[0]), sections.theta.shape)

    def _inflow(self, sections: _Sections) -> _Inflow:
        """Sections that differ only in their speeds have one annulus, and so one table."""
        first, which = _alike(np.sign(sections.flow), sections.radius, sections.theta)
        annuli, chord = self._annuli(sections.take(first))
        rotation, flow = sections.speed * sections.radius, sections.flow
        psi, turning = np.where(flow == 0, 0.0, np.pi / 2), rotation > 0
        free_angle = np.arctan2(np.abs(flow), rotation)[turning]
        psi[turning] = inflow_angle(self.polars, annuli, which[turning], free_angle)
        return _Inflow(annuli.take(which), chord[which], rotation, flow, psi)

    def _annuli(self, sections: _Sections) -> tuple[Annuli, Array]:
        """With their chords."""
        blade, radius, hub = self.blade, sections.radius, self.blade.hub_radius
        chord, position = np.interp(radius, blade.radius, blade.chord), self.polars.position(radius)
        # In hover, the lift alone says which way the air passes.
        lift, _ = self.polars.lift_and_drag(position, wrapped(sections.theta))
        annuli = Annuli(
            sections.theta,
            sign=np.where(np.where(sections.flow == 0, -lift, sections.flow) > 0, 1.0, -1.0),
            solidity=self.count * chord / (2 * np.pi * radius),
            tip_gap=self.count * (blade.tip - radius) / (2 * radius),
            hub_gap=self.count * (radius - hub) / (2 * hub) if hub else np.full(len(radius), 1e3),
            position=position,
        )
        return annuli, chord

    def _loads(self, inflow: _Inflow) -> SpanLoads:
        annuli, chord, rotation, flow, psi = inflow
        at = element(self.polars, annuli, psi)
        induced = (rotation > 0) & (flow != 0)
        slowing = np.where(induced, at.axial**2 + at.tangential**2, 1.0)
        hover = (rotation * np.cos(psi)) ** 2  # the general form has no drag at zero thrust
        speed_squared = np.where(flow == 0, hover, (flow**2 + rotation**2) / slowing)
        force = 0.5 * self.blade.air.density * speed_squared * chord
        return SpanLoads(
            flap=force * annuli.sign * at.normal + 0.0,
            lag=0.0 - force * at.driving,
            moment=force * chord * self.polars.moment(annuli.position, at.alpha) + 0.0,
            alpha=np.degrees(at.alpha),
            induction=1 - 1 / np.where(induced & (at.u != 0), at.u, 1.0),
            solved=~induced | (psi > 0),
        )

    def _slopes(self, inflow: _Inflow) -> Array:
        """Central differences along the solution: d psi / d theta keeps the free angle fixed."""
        annuli, psi = inflow.annuli, inflow.psi

        def turned(by: float) -> Annuli:
            return annuli._replace(theta=annuli.theta + by)

        def angle(at: Annuli, psi: Array) -> Array:
            return element(self.polars, at, psi).free_angle

        by_theta = angle(turned(_NUDGE), psi) - angle(turned(-_NUDGE), psi)
        by_psi = angle(annuli, psi + _NUDGE) - angle(annuli, psi - _NUDGE)
        following = -by_theta / np.where(by_psi == 0, 1.0, by_psi)
        # In hover at zero lift, the inflow takes up all of a small twist.
        following = np.where(psi == 0, -annuli.sign, following) * (inflow.rotation > 0)
        more, less = (
            self._loads(inflow._replace(annuli=turned(by), psi=psi + by * following))
            for by in (_NUDGE, -_NUDGE)
        )
        change = [more.flap - less.flap, more.lag - less.lag, more.moment - less.moment]
        return np.asarray(np.array(change) / (2 * _NUDGE))


def _alike(*keys: Array) -> Pair:
    """One index for each distinct set of keys, and for every entry its place among those."""
    order = np.lexsort(keys)
    is_new = (np.diff([key[order] for key in keys], prepend=np.inf) != 0).any(axis=0)
    which = np.empty(len(order), dtype=int)
    which[order] = np.cumsum(is_new) - 1
    return order[is_new], which


def _filled(sections: _Sections, inside: Array, loads: SpanLoads) -> SpanLoads:
    """Beside the loaded sections there is no load, at the undisturbed air's angle of attack."""
    free_angle = np.arctan2(sections.flow, sections.speed * sections.radius)
    alpha = np.degrees(wrapped(sections.theta + free_angle))
    flap, lag, moment, induction = np.zeros((4, *inside.shape))
    whole = SpanLoads(flap, lag, moment, alpha, induction, np.ones(inside.shape, bool))
    for values, part in zip(whole, loads, strict=True):
        values[inside] = part
    return whole


def span_points(blade: AeroBlade, cells: int = CELLS) -> Pair:
    """Radii that include every station, and the weights that integrate a load given at them.

    The losses vary as the square root of the distance from the hub and the tip. So this is
    Simpson's rule in the angle t of radius = middle - half cos t, on cells of at most pi / `cells`.
    """
    first = max(float(blade.radius[0]), blade.hub_radius)
    stations = distinct(np.clip(np.append(blade.radius, blade.polar_radius), first, blade.tip))
    middle, half = (blade.tip + first) / 2, (blade.tip - first) / 2
    angles = np.arccos(np.clip((middle - stations) / half, -1, 1))
    steps = 2 * np.maximum(np.ceil(np.diff(angles) * cells / np.pi - 1e-6), 1).astype(int)
    marks = np.append(0, np.cumsum(steps))
    t = np.interp(np.arange(marks[-1] + 1), marks, angles)
    third = (t[2::2] - t[:-2:2]) / 6
    weights = np.zeros(len(t))
    weights[1::2] = 4 * third
    weights[:-1:2] += third
    weights[2::2] += third
    radius = middle - half * np.cos(t)
    radius[marks] = stations
    return radius, weights * half * np.sin(t)


class SpanIntegrals(NamedTuple):
    """Of one blade, by case. The moments are about the shaft."""

    flap: Array
    flap_moment: Array
    lag: Array
    lag_moment: Array


def span_integrals(
    elements: BladeElements, speeds: Array, nose_ups: Array, flows: Array, loads: SpanLoads
) -> SpanIntegrals:
    """`loads` are by case, at `elements.radius`."""
    first, last = elements.radius[[0, -1]]
    middle, half = (last + first) / 2, (last - first) / 2

    def integrands(loads: SpanLoads, t: Array) -> Array:
        radius = middle - half * np.cos(t)
        rows = np.array([loads.flap, loads.flap * radius, loads.lag, loads.lag * radius])
        return np.asarray(rows * half * np.sin(t))

    t = np.arccos(np.clip((middle - elements.radius) / half, -1, 1))
    values, count = integrands(loads, t), len(speeds)
    allowed = _TOLERANCE * (np.abs(values[..., 1::2]) @ np.diff(t[::2]))
    start, width = np.tile(t[:-1:2], count), np.tile(np.diff(t[::2]), count)
    case, total = np.repeat(np.arange(count), len(t) // 2), np.zeros((4, count))
    left, centre, right = (values[..., i : len(t) - 2 + i : 2].reshape(4, -1) for i in range(3))
    for remaining in reversed(range(_MOST_HALVINGS + 1)):
        excess = np.abs(left - 2 * centre + right) * width / 12 > allowed[:, case]
        rough = (excess[0] | excess[3]) & (remaining > 0)  # by the thrust and the torque
        simpson = (left + 4 * centre + right) * np.where(rough, 0, width / 6)
        total += [np.bincount(case, row, count) for row in simpson]
        if not rough.any():
            break
        case, width = np.tile(case[rough], 2), np.tile(width[rough] / 2, 2)
        start = np.append(start[rough], start[rough] + width[: rough.sum()])
        left, centre, right = left[:, rough], centre[:, rough], right[:, rough]
        left, right = np.hstack([left, centre]), np.hstack([centre, right])
        radius = middle - half * np.cos(start + width / 2)
        more = elements.loads(speeds[case], nose_ups[case], flows[case], radius)
        centre = integrands(more, start + width / 2)
    return SpanIntegrals._make(total)
