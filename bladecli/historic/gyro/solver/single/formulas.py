"""The tongues' edges by perturbation in the precession ratio, to second order.

These are Sisto and Chang's equations 30 to 32, 56 to 61, 85 to 88 and 115 to 118, corrected.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from bladecli.historic.gyro.solver.single.coefficients import Coefficients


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
