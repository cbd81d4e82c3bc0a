"""The search between bounds: a Latin hypercube, COBYLA from its best, and then Brent's method.

Each variable runs from 0 to 1, on a logarithmic scale if its bounds are positive. COBYLA needs no
derivatives, and so bears the corners where another requirement or load case takes over. It ends
near the limits, on either side of them, so the last step closes in from a variant that passed.
One variable needs that step alone, where a limit lies next to the best of the sample.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np
from scipy.optimize import brentq, minimize

from bladecli.numerics import Array, Pair
from .options import StudyOptions
from .variant import Variant, merit, reserve

_SETTLED = 5e-4  # of the range
_CLOSING = 10  # variants kept for that last step
_FAR = 5.0  # a reserve, or a loss in the objective, for a variant that has none
Point = tuple[float, ...]


class _SpentError(Exception):
    """The search has had its share of variants."""


class BoundedSearch:
    """`solve` gives the variants with these values of the bounded keys."""

    def __init__(
        self, options: StudyOptions, solve: Callable[[Sequence[Point]], Iterable[Variant]]
    ) -> None:
        self._options, self._solve = options, solve
        self._bounds = [each.bounds for each in options.variables if each.bounds]
        self._known: dict[Point, tuple[Array, Variant]] = {}

    def run(self) -> bool:
        """Whether it settled."""
        size, settled = len(self._bounds), False
        steps = np.linspace(0, 1, 4 * size + 5)[1:-1]
        inner = np.random.default_rng(0).permuted(np.tile(steps, (size, 1)), axis=1).T
        scan = np.vstack([np.zeros(size), np.ones(size), inner])
        values = {self._values(x): x for x in scan}
        for (own, x), variant in zip(values.items(), self._solve(list(values)), strict=True):
            self._known[own] = x, variant
        start, first = min(self._known.values(), key=lambda pair: self._merit(pair[1]))
        if first.objective is None:
            return True
        if size == 1 and (ends := self._bracket()) and np.ptp(ends) < 1.5 * steps[0]:
            self._close_in(*ends)
            return True
        with suppress(_SpentError):
            minimize(
                lambda x: self._loss(self._at(x), first.objective or 1.0),
                start,
                method="COBYLA",
                constraints={"type": "ineq", "fun": lambda x: self._reserves(x, first)},
                options={"rhobeg": 0.1, "tol": _SETTLED},
            )
            settled = True
        if ends := self._bracket():
            self._close_in(*ends)
        return settled

    def _values(self, x: Array) -> Point:
        """To five digits, so that a report shows exactly what was solved."""
        each = zip(x.clip(0, 1).tolist(), self._bounds, strict=True)
        exact = [(a * (b / a) ** t if a > 0 else a + (b - a) * t, a, b) for t, (a, b) in each]
        return tuple(min(max(float(f"{value:.5g}"), a), b) for value, a, b in exact)

    def _at(self, x: Array, spare: int = _CLOSING) -> Variant:
        if (values := self._values(x)) not in self._known:
            if len(self._known) + spare >= self._options.per_search:
                raise _SpentError
            self._known[values] = x.clip(0, 1), next(iter(self._solve([values])))
        return self._known[values][1]

    def _merit(self, variant: Variant) -> tuple[float, ...]:
        return merit(variant, self._options.sense)

    def _loss(self, variant: Variant, scale: float) -> float:
        if variant.objective is None:
            return _FAR
        return self._options.sense * math.asinh(10 * variant.objective / abs(scale))

    def _reserves(self, x: Array, like: Variant) -> Array:
        own = {each.name: reserve(each) for each in self._at(x).requirements}
        reserves = [own.get(each.name, -_FAR) for each in like.requirements]
        return np.concatenate([np.clip(reserves, -_FAR, _FAR) - _SETTLED / 2, x, 1 - x])

    def _bracket(self) -> Pair | None:
        """The best variant, if it passed, and the nearest that would be better."""
        inside, best = min(self._known.values(), key=lambda pair: self._merit(pair[1]))
        sense, least = self._options.sense, self._merit(best)[1]
        failed = ((x, v.objective) for x, v in self._known.values() if not v.passed)
        better = [x for x, objective in failed if objective and sense * objective < least]
        if not best.passed or not better:
            return None
        return inside, min(better, key=lambda x: float(np.linalg.norm(x - inside)))

    def _close_in(self, inside: Array, outside: Array) -> None:
        def spare(fraction: float) -> float:
            variant = self._at((1 - fraction) * inside + fraction * outside, 0)
            size = abs(reserve(variant.governing)) if variant.governing else _FAR
            return (1 if variant.passed else -1) * min(max(size, 1e-12), _FAR)

        with suppress(_SpentError):
            brentq(spare, 0, 1, xtol=_SETTLED / np.linalg.norm(outside - inside))
