"""The coefficients of the single mode's equation, as integrals of its assumed shape.

These are Sisto and Chang's equations 16, 70 and 73, for any distribution of mass and stiffness.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.beam.span import span
from bladecli.model import Blade
from bladecli.numerics import Array, snap

_CELLS, _ORDER = 8, 6


class ModalIntegrals(NamedTuple):
    """What the blade and the shape give, before the setting angle enters."""

    setting_angle: float  # degrees from the spin axis, at zero pitch
    frequency: float  # at rest, in rad/s
    closer_frequency: float  # of the unshrouded blade, from its flexibility: also an upper bound
    stiffening: float  # by tension, per unit of speed squared
    coriolis: float
    shortening: float
    lever: float  # the modal force of a load equal to mass times radius, over the modal mass


class Coefficients(NamedTuple):
    """Equation 15, whose right side is eps F1 sin(theta) + eps^2 F sin(2 theta)."""

    setting_angle: float
    frequency: float  # a0 is (frequency/speed)^2 + a0_limit
    a0_limit: float
    a1: float
    q1: float
    q2: float
    q3: float
    q4: float
    F: float
    F1: float

    def a0(self, speed: float) -> float | None:
        """The square of the frequency per rev. A rotor at rest has none."""
        if not self.frequency:
            return self.a0_limit
        return (self.frequency / speed) ** 2 + self.a0_limit if speed else None


def _cosine(s: Array) -> tuple[Array, Array, Array]:
    """Equation 13: the shape, its curvature, and the integral of its slope squared."""
    wave = np.cos(np.pi * s / 2)
    return 1 - wave, np.pi**2 / 4 * wave, np.pi**2 / 8 * (s - np.sin(np.pi * s) / np.pi)


def _shrouded(s: Array) -> tuple[Array, Array, Array]:
    """Equation 71, which is at rest at three quarters of the length."""
    return 4 * s**3 - 3 * s**2, 24 * s - 6, 144 / 5 * s**5 - 36 * s**4 + 12 * s**3


def modal_integrals(blade: Blade, shape: str) -> ModalIntegrals:
    """The blade is taken as untwisted, at its mean angle weighted by bending energy.

    No torque acts on it, so any bend-twist coupling makes it softer.
    """
    along = span(blade, np.linspace(blade.root, blade.tip, _CELLS + 1), _ORDER)
    at, radius, length = along.at.free_to_twist().principal(), along.grid.points, blade.length
    s = (radius - blade.root) / length
    p, curvature, g = _shrouded(s) if shape == "shrouded" else _cosine(s)
    modal_mass = along.mass @ p**2
    bending = along.grid.weights * at.ei_flap * (curvature / length**2) ** 2
    weight = along.mass / modal_mass
    moment = along.grid.beyond(along.grid.weights * along.grid.beyond(along.mass * p))
    return ModalIntegrals(
        setting_angle=90 - math.degrees(bending @ at.angle(0.0) / bending.sum()),
        frequency=math.sqrt(bending.sum() / modal_mass),
        closer_frequency=math.sqrt(modal_mass / (along.grid.weights @ (moment**2 / at.ei_flap))),
        stiffening=float(weight @ (radius * g)) / length,
        coriolis=float(weight @ (p * g)) / length,
        shortening=float(weight @ g**2) / (2 * length**2),
        lever=float(weight @ (radius * p)),
    )


def coefficients(modal: ModalIntegrals, nose_up: float, given: Mapping[str, float]) -> Coefficients:
    """At a nose-up pitch in degrees. Those that are `given` replace the blade's own."""
    beta = modal.setting_angle - nose_up
    turn = np.array([math.sin(math.radians(beta)), math.cos(math.radians(beta))])
    sin, cos = snap(turn, 1.0, 1e-12).tolist()
    q2 = (modal.stiffening + cos**2) / 2
    # A given F sets the once-per-rev forcing too, except where the tangent is infinite.
    once = -4 * given["F"] * sin / cos if "F" in given and cos else 2 * sin * modal.lever
    own = Coefficients(
        setting_angle=beta,
        frequency=0.0 if "a0" in given else modal.frequency,
        a0_limit=given.get("a0", modal.stiffening - cos**2),
        a1=q2 - 1,
        q1=-2 * sin * cos + 0.0,
        q2=q2,
        q3=-sin * modal.coriolis + 0.0,
        q4=modal.shortening,
        F=-cos * modal.lever / 2 + 0.0,
        F1=once + 0.0,
    )
    return own._replace(**{name: value for name, value in given.items() if name != "a0"})
