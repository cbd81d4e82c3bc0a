"""The single mode's equations, u'' + 2 d u' + (a0 + V) u = 0, and their edges by perturbation.

The first are Sisto and Chang's equations 17, 43, 76 and 89. The edges are their equations 30 to 32,
56 to 61, 85 to 88 and 115 to 118, corrected.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.precession import Cycle
from bladecli.historic.gyro.single import hill
from bladecli.historic.gyro.single.coefficients import Coefficients
from bladecli.numerics import Array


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
    return [
        *(
            HillEquation(
                np.append(steady.frequencies, [1 + formula.k, 1 - formula.k]),
                np.append(steady.first, sidebands),
                np.append(steady.second, [0, 0]),
                2 * math.pi * round(1 / formula.k),
                steady.damping,
                {2: formula},
                main_only=True,
            )
            for formula in coriolis(of, a, b)
        ),
        steady._replace(main={}, left_out=tuple(steady.main)),
    ]
