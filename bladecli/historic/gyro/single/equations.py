"""The single mode's equation, u'' + 2 d u' + (a0 + V) u = 0, and its edges by perturbation.

These are Sisto and Chang's equations 17, 43, 76 and 89. The coefficients are their integrals 16, 70
and 73, for any mass and stiffness. The edges are 30 to 32, 56 to 61, 85 to 88 and 115 to 118,
corrected.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import span
from bladecli.historic.gyro.options import Cycle
from bladecli.model import Blade
from bladecli.numerics import Array, snap
from . import hill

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


class Formula(NamedTuple):
    """a0 = k^2 + eps b1 + eps^2 b2, plus or minus the modulus of eps w1 + eps^2 w2."""

    k: float  # the blade's frequency per rev at the tongue's tip
    b2: float
    w1: complex = 0.0
    w2: complex = 0.0
    b1: float = 0.0

    def edges(self, eps: float, damping: float) -> tuple[float, float] | None:
        """None where damping closes the tongue. Equations 115 and 116, for any tongue."""
        middle = self.k**2 + eps * self.b1 + eps**2 * self.b2 + (0.0 if self.w1 else damping**2)
        square = abs(eps * self.w1 + eps**2 * self.w2) ** 2 - (2 * self.k * damping) ** 2
        return (middle - math.sqrt(square), middle + math.sqrt(square)) if square >= 0 else None

    def safe_ratio(self, damping: float) -> float | None:
        """The ratio at which the leading term overcomes damping: equations 117 and 118."""
        if self.w1:
            return 2 * self.k * damping / abs(self.w1)
        return math.sqrt(2 * self.k * damping / abs(self.w2)) if self.w2 else None


def steady(of: Coefficients) -> list[Formula]:
    """Equations 30 to 32."""
    a1, q1, q2 = of.a1, of.q1, of.q2
    return [
        Formula(1 / 2, b2=-a1 - q1**2 / 8, w1=q1 / 2),
        Formula(1, b2=q1**2 / 6 - a1, w2=q2 / 2 - q1**2 / 4),
    ]


def coriolis(of: Coefficients, a: float, b: float) -> list[Formula]:
    """Equations 56 to 61, about a free vibration of a cos(k theta) + b sin(k theta)."""
    half, one = steady(of)
    z = of.q3 * complex(b, a)
    size = abs(z) ** 2
    cubic = (z**3).real / abs(z) if z else 0.0
    ninth = -of.a1 - 9 / 10 * of.q1**2 - 21 / 32 * size
    return [
        Formula(1 / 3, b2=ninth, w1=abs(z) / 2, w2=9 / 16 * cubic),
        half._replace(b2=half.b2 + 4 / 15 * size, w2=-(z.conjugate() ** 2) - 2 / 3 * z**2),
        one._replace(b1=z.real, b2=one.b2 - size / 32, w1=z / 2),
    ]


def harmonic(of: Coefficients, nu: float) -> list[Formula]:
    """Equations 85 to 88, and the tongues at (1 - nu)^2 and (1 + nu)^2, for nu other than 1.

    A formula holds only where no other has the same k. Its poles lie at some of those values.
    """
    a1, q1, q2 = of.a1, of.q1, of.q2

    def shift(above: float, below: float) -> float:
        return -a1 / 2 + (q1**2 * above / below if below else 0.0)

    beat = q1**2 / (8 * (1 - nu**2))
    formulas = [
        Formula(nu, shift(3 * nu**2 - 1, 4 * (nu**2 - 1) * (9 * nu**2 - 1)), w2=beat + a1 / 4),
        Formula(1, shift(3 - nu**2, 4 * (1 - nu**2) * (9 - nu**2)), w2=beat - q2 / 4),
    ]
    for m in (-nu, nu):
        k = abs(1 + m)
        first = shift(1 + m + m**2, 32 * m * k**2)
        second = shift(3 * m**2 + 8 * m + 3, 12 * k**2 * (m + 3) * (3 * m + 1))
        formulas.append(Formula(k / 2, first, w1=q1 / 4))
        formulas.append(Formula(k, second, w2=q1**2 / (16 * k**2) - q2 / 8))
    return formulas


class HillEquation(NamedTuple):
    """The amplitudes of V are eps `first` + eps^2 `second`. Tongue n is Hill's gap n."""

    frequencies: Array
    first: Array
    second: Array
    period: float
    damping: float
    main: Mapping[int, Formula | None]  # the tongues of the first two orders, always reported
    main_only: bool = False  # whether the equation holds at those tongues alone
    left_out: tuple[int, ...] = ()  # tongues that another equation describes better

    def series(self, eps: float | Array) -> hill.Series:
        """V at one precession ratio, or at each of a row of them."""
        ratio = np.asarray(eps)[..., None]
        amplitudes = ratio * self.first + ratio**2 * self.second
        return hill.Series(self.frequencies, amplitudes, self.period)

    def per_rev(self, tongue: int) -> float:
        """The blade's frequency per rev at a tongue's tip."""
        return tongue / round(self.period / math.pi)

    def tongues(self, eps: float) -> list[int]:
        """Every tongue that may have a width at this ratio or below."""
        if self.main_only:
            return list(self.main)
        return [n for n in range(hill.gap_count(self.series(eps)) + 1) if n not in self.left_out]

    def bounds(self, eps: float, count: int) -> Array:
        """The edges of tongues 0 to `count` in a0, before damping narrows them.

        Equation 90 takes out the decay, and leaves Hill's equation in a0 - d^2.
        """
        edges = hill.gaps(self.series(eps), count) + self.damping**2
        edges[0, 0] = min(edges[0, 1], 0.0)  # no blade has a negative a0
        return edges


def linear(of: Coefficients, cycle: Cycle, damping: float) -> HillEquation:
    """V = eps q1 C cos(theta) + eps^2 C^2 (a1 + q2 cos(2 theta)), with C = cos(nu theta)."""
    nu = cycle.frequency_ratio
    frequencies = np.abs([1 + nu, 1 - nu, 0, 2 * nu, 2, 2 + 2 * nu, 2 - 2 * nu])
    first = of.q1 / 2 * np.array([1, 1, 0, 0, 0, 0, 0])
    second = np.array([0, 0, of.a1, of.a1, of.q2, of.q2 / 2, of.q2 / 2]) / 2
    return HillEquation(frequencies, first, second, cycle.period, damping, _main_tongues(of, cycle))


def _main_tongues(of: Coefficients, cycle: Cycle) -> dict[int, Formula | None]:
    """Each one's formula, or None where two tongues meet and both formulas fail."""
    nu = cycle.frequency_ratio
    if nu == 1:  # four of the six meet, and V has a constant term of the first order
        return {1: None, 2: None}
    main: dict[int, Formula | None] = {}
    for formula in harmonic(of, nu) if nu else steady(of):
        tongue = round(formula.k * cycle.period / math.pi)
        main[tongue] = None if tongue in main else formula
    return dict(sorted(main.items()))


def with_coriolis(steady: HillEquation, of: Coefficients, a: float, b: float) -> list[HillEquation]:
    """Equation 43 at each of its three tongues, and the linear equation for all the others.

    V gains -2 eps q3 sin(theta) (a cos(k theta) + b sin(k theta)), with k held at the tongue's.
    """
    sidebands = of.q3 * np.array([b + 1j * a, -b + 1j * a])

    def at_tongue(formula: Formula) -> HillEquation:
        frequencies = np.append(steady.frequencies, [1 + formula.k, 1 - formula.k])
        terms = np.append(steady.first, sidebands), np.append(steady.second, [0, 0])
        period = 2 * math.pi * round(1 / formula.k)
        return HillEquation(frequencies, *terms, period, steady.damping, {2: formula}, True)

    others = steady._replace(main={}, left_out=tuple(steady.main))
    return [*map(at_tongue, coriolis(of, a, b)), others]
