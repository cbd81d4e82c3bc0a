"""Blade-element momentum: the steady air loads on sections in any position and attitude.

Vectors are in the axes of the coned blade, from the apex of the cone: flap, lag and outward.
A section meets the part of the air's velocity that lies in its own plane, and balances momentum
on the annulus that it sweeps. That is how AeroDyn and CCBlade take cone and prebend.

Flap loads and the flow are positive toward the suction side, lag loads toward the trailing edge,
and moments and angles nose-up. So a turbine's flow is positive, and a propeller's negative.
"""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.model import AeroBlade, Deck
from bladecli.numerics import Array, Pair, distinct
from bladecli.numerics.rotations import Z, about, cross, dot, from_z, times, wrapped
from .momentum import Annuli, element, inflow_angle, inflow_near
from .polars import Polars

Given: TypeAlias = "float | Array"

CELLS = 20  # along the span, at least
_NUDGE = 1e-6  # radians, for derivatives
_LEAST_COSINE = 0.05  # of the sweep, which has no meaning next to the shaft


class Pose(NamedTuple):
    """Where some sections lie. The last axis of a vector holds its components."""

    radius: Array  # which sections they are
    position: Array  # of the axis
    span: Array  # the unit vector along it
    normal: Array  # to the chord, toward the suction side
    stretch: Array  # the axis' length per unit of radius

    def turned(self, rotation: Array) -> "Pose":
        position, span, normal = (times(rotation, vector) for vector in self[1:4])
        return Pose(self.radius, position, span, normal, self.stretch)


class SpanLoads(NamedTuple):
    """On one blade, per unit of radius."""

    force: Array  # a vector
    moment: Array  # about the quarter chord
    alpha: Array  # the angle of attack in degrees
    induction: Array  # the fraction by which the disc slows the flow; zero in hover and at rest
    speed: Array  # of the air past the section, in its own plane
    solved: Array  # False where momentum has no solution

    @property
    def flap(self) -> Array:
        return self.force[..., 0]

    @property
    def lag(self) -> Array:
        return self.force[..., 1]


class _Sections(NamedTuple):
    """In each section's own plane, where `aft` is the way that the rotation drives the air."""

    radius: Array
    theta: Array  # the chord's nose-up angle from `aft`
    through: Array  # the undisturbed air's speed toward the suction side
    aft: Array
    distance: Array  # from the shaft
    sweep: Array  # its cosine
    induced: Array  # whether the section turns, and so changes the flow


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
        cone = math.radians(deck.rotor.precone)
        self.shaft = np.array([math.cos(cone), 0.0, math.sin(cone)])
        self._facing = math.cos(math.radians(deck.support.nacelle.tilt))

    def wind(self, flow: Given) -> Array:
        """A level flow's part along the shaft. The rest averages out over a revolution."""
        return np.asarray(np.multiply.outer(flow * self._facing, self.shaft))

    def undeflected(self, radius: Array, nose_up: Given) -> Pose:
        blade, axis = self.blade, self.blade.axis
        piece = np.searchsorted(axis[1:-1, 2], radius, "right")
        steps = np.diff(axis, axis=0)
        tangents = steps / steps[:, 2:]
        position = axis[piece] + tangents[piece] * (radius - axis[piece, 2])[..., None]
        stretch = np.linalg.norm(tangents, axis=1)
        tilt = from_z(tangents / stretch[:, None])[piece]
        twist = np.radians(np.interp(radius, blade.radius, blade.twist))[..., None]
        normal = tilt[..., 0] * np.cos(twist) + tilt[..., 1] * np.sin(twist)
        pose = Pose(radius, position, tilt[..., 2], normal, stretch[piece])
        return pose.turned(about(Z, np.radians(nose_up)))

    def resultants(self, pose: Pose, loads: SpanLoads) -> Array:
        """The thrust, the torque, and the flap and lag moments about the first radius: (4, ...)."""
        moment = cross(pose.position, loads.force) + loads.moment[..., None] * pose.span
        flap = moment[..., 1] - self.radius[0] * loads.flap
        lag = -moment[..., 0] - self.radius[0] * loads.lag
        return np.array([loads.force @ self.shaft, 0.0 - moment @ self.shaft, flap, lag])


class Airflow:
    """The air about some sections. `near` holds their `inflow_angles` in a like state.

    Only the sections `inside` are loaded: not the hub, the tip or any inboard of the first.
    `annuli`, `chord` and `psi` are theirs.
    """

    def __init__(
        self, rotor: BladeElements, pose: Pose, speed: Given, wind: Array, near: Array | None = None
    ) -> None:
        self.rotor, self.pose, blade = rotor, pose, rotor.blade
        around = cross(pose.position, rotor.shaft)
        self.undisturbed = wind + np.asarray(speed)[..., None] * around
        aft = around - dot(around, pose.span)[..., None] * pose.span
        distance, lever = (np.sqrt(dot(x, x)).clip(1e-100) for x in (around, aft))
        self._aft = aft / lever[..., None]
        self._through = cross(self._aft, pose.span)
        theta = np.arctan2(dot(pose.normal, self._aft), dot(pose.normal, self._through))
        through, along = dot(wind, self._through), speed * lever + dot(wind, self._aft)
        sweep = np.maximum(lever / distance, _LEAST_COSINE)
        if blade.unswept:
            theta, through, along, sweep = self._unswept(
                speed * through != 0, theta, through, along, sweep
            )
        every = pose.radius, theta, through, along, distance, sweep, (along > 0) & (speed > 0)
        self._every = _Sections._make(np.broadcast_arrays(*every))
        radius, margin = self._every.radius, 1e-12 * blade.tip
        between = (radius > blade.hub_radius + margin) & (radius < blade.tip - margin)
        self.inside = between & (radius >= blade.radius[0])
        self._sections = _Sections._make(values[self.inside] for values in self._every)
        self.chord = np.interp(self._sections.radius, blade.radius, blade.chord)
        self.annuli = self._annuli()
        self.psi = self._solved(None if near is None else near[self.inside])
        self.loads = self._loads(self.annuli, self.psi)

    @property
    def inflow_angles(self) -> Array:
        return np.asarray(np.abs(wrapped(np.radians(self.loads.alpha) - self._every.theta)))

    def _unswept(self, working: Array, *others: Array) -> list[Array]:
        """AeroDyn's older model, in place of `others` where the rotor is `working` in a flow.

        It undoes each section's turn about the flap axis. So it misses what that turn, times the
        flapwise slope, adds to the angle of attack.
        """
        pose, slope = self.pose, self.pose.span[..., :1]
        through = np.concatenate([np.sqrt(np.abs(1 - slope**2)), 0 * slope, -slope], axis=-1)
        self._through = np.where(working[..., None], through, self._through)
        self._aft = np.where(working[..., None], [0.0, 1.0, 0.0], self._aft)
        theta = np.arctan2(cross(pose.normal, pose.span)[..., 0], pose.normal[..., 0])
        own = theta, dot(self.undisturbed, through), self.undisturbed[..., 1], np.ones(1)
        return [np.where(working, *pair) for pair in zip(own, others, strict=True)]

    def _annuli(self) -> Annuli:
        rotor, at = self.rotor, self._sections
        blade, polars, radius, hub = rotor.blade, rotor.polars, at.radius, rotor.blade.hub_radius
        number = np.hypot(at.through, at.aft) * self.chord * blade.air.density / blade.air.viscosity
        position, reynolds, way = polars.position(radius), polars.reynolds(number), at.through
        if not way.all():  # in hover, the lift alone says which way the air passes
            way = np.where(way, way, -polars.lift_and_drag(position, reynolds, at.theta)[0])
        return Annuli(
            at.theta,
            sign=np.where(way > 0, 1.0, -1.0),
            solidity=rotor.count * self.chord / (2 * np.pi * at.distance * at.sweep),
            tip_gap=rotor.count * (blade.tip - radius) / (2 * radius),
            hub_gap=rotor.count * (radius - hub) / (2 * hub) if hub else np.full(len(radius), 1e3),
            position=position,
            reynolds=reynolds,
            swirl=at.sweep**2,
        )

    def _solved(self, near: Array | None) -> Array:
        """Sections that differ only in their speeds have one annulus, and so one table.

        Short of stall there is one solution alone, so Newton's method needs no table.
        """
        at, annuli, polars = self._sections, self.annuli, self.rotor.polars
        free_angle, rest = np.arctan2(np.abs(at.through), at.aft), at.induced
        psi = np.zeros(len(free_angle))
        if near is not None and rest.any():
            psi = inflow_near(polars, annuli, free_angle, near)
            stalled = polars.past_stall(annuli.position, annuli.theta + annuli.sign * psi) >= 0
            rest = rest & (stalled | (psi == 0))
        if (rest := np.flatnonzero(rest)).size:
            keys = annuli.sign, annuli.reynolds, at.radius, at.theta, at.distance, at.sweep
            first, which = _alike(*(key[rest] for key in keys))
            own = annuli.take(rest[first])
            psi[rest] = inflow_angle(polars, own, which, free_angle[rest], psi[rest])
        return np.where(at.induced, psi, free_angle)

    def _loads(self, annuli: Annuli, psi: Array) -> SpanLoads:
        """Beside the loaded sections there is none, at the undisturbed air's angle of attack."""
        polars, at, inside = self.rotor.polars, self._sections, self.inside
        state = element(polars, annuli, psi)
        climbing = at.induced & (at.through != 0)
        slowing = np.where(climbing, state.axial**2 + state.tangential**2, 1.0)
        hover = (at.aft * np.cos(psi)) ** 2  # the general form has no drag at zero thrust
        squared = np.where(at.through == 0, hover, (at.through**2 + at.aft**2) / slowing)
        scale = 0.5 * self.rotor.blade.air.density * squared * self.chord
        through, aft, moment, induction, speed = filled = np.zeros((5, *inside.shape))
        filled[:, inside] = (
            scale * annuli.sign * state.normal,
            -scale * state.driving,
            scale * self.chord * polars.moment(annuli.position, annuli.reynolds, state.alpha),
            1 - 1 / np.where(climbing & (state.u != 0), state.u, 1.0),
            np.sqrt(squared),
        )
        filled[:3] *= self.pose.stretch
        alpha = wrapped(self._every.theta + np.arctan2(self._every.through, self._every.aft))
        solved = np.ones(inside.shape, bool)
        alpha[inside], solved[inside] = state.alpha, ~climbing | (psi > 0)
        force = through[..., None] * self._through + aft[..., None] * self._aft
        return SpanLoads(force + 0.0, moment + 0.0, np.degrees(alpha), induction, speed, solved)

    def coefficients(self) -> Pair:
        """cl, cd and cm, and their slopes per radian with the inflow frozen: each (3, section)."""
        polars, annuli = self.rotor.polars, self.annuli
        alpha = np.radians(self.loads.alpha[self.inside]) + _NUDGE * np.array([[-1], [1]])
        at = annuli.position, annuli.reynolds, alpha
        both = np.zeros((3, 2, len(self.inside)))
        both[..., self.inside] = *polars.lift_and_drag(*at), polars.moment(*at)
        return both.mean(axis=1), (both[:, 1] - both[:, 0]) / (2 * _NUDGE)

    def twist_slopes(self) -> Pair:
        """The change of the force and the moment per radian of twist, which the inflow follows.

        By central differences along the solution: d psi / d theta keeps the free angle fixed.
        """
        annuli, psi = self.annuli, self.psi
        nudges = _NUDGE * np.array([[1, -1, 0, 0], [0, 0, 1, -1]])[..., None]
        turned = annuli._replace(theta=annuli.theta + nudges[0])
        angles = element(self.rotor.polars, turned, psi + nudges[1]).free_angle
        by_theta, by_psi = angles[::2] - angles[1::2]
        following = -by_theta / np.where(by_psi == 0, 1.0, by_psi)
        # In hover at zero lift, the inflow takes up all of a small twist.
        following = np.where(psi == 0, -annuli.sign, following) * self._sections.induced
        more, less = (
            self._loads(annuli._replace(theta=annuli.theta + by), psi + by * following)
            for by in (_NUDGE, -_NUDGE)
        )
        return (more.force - less.force) / (2 * _NUDGE), (more.moment - less.moment) / (2 * _NUDGE)


def _alike(*keys: Array) -> Pair:
    """One index for each distinct set of keys, and for every entry its place among those."""
    order = np.lexsort(keys)
    is_new = (np.diff([key[order] for key in keys], prepend=np.inf) != 0).any(axis=0)
    which = np.empty(len(order), dtype=int)
    which[order] = np.cumsum(is_new) - 1
    return order[is_new], which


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
