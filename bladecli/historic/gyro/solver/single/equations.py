"""The single mode's linear equations, u'' + 2 d u' + (a0 + V) u = 0, each with V periodic.

These are Sisto and Chang's equations 17, 43, 76 and 89.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.solver.precession import Cycle
from bladecli.historic.gyro.solver.single import formulas, hill
from bladecli.historic.gyro.solver.single.coefficients import Coefficients
from bladecli.historic.gyro.solver.single.formulas import Formula
from bladecli.numerics.arrays import Array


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
    for formula in formulas.harmonic(of, nu) if nu else formulas.steady(of):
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
            for formula in formulas.coriolis(of, a, b)
        ),
        steady._replace(main={}, left_out=tuple(steady.main)),
    ]
