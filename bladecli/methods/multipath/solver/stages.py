"""The report's four stages, for one speed and pitch."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.formats.cards.controls import DEFAULT_COUNT, MultipathOptions
from bladecli.methods.multipath.solver.clevis import Joint
from bladecli.methods.multipath.solver.motions import named_shapes
from bladecli.methods.multipath.solver.result import Determinants, MultipathCase
from bladecli.methods.multipath.solver.system import Builder, System
from bladecli.model import limits
from bladecli.numerics.arrays import Array

_LARGEST_LOG = 700.0


class Search(NamedTuple):
    """`lowest(builder, count, highest)` gives a system and its lowest roots, in order."""

    builder: Builder
    joint: Joint
    lowest: Callable[[Builder, int, float], tuple[System, Array]]
    radius: float


def lowest_roots(builder: Builder, count: int, highest: float) -> tuple[System, Array]:
    system = builder.holding(count, highest)
    return system, system.roots(count)


def determinants(search: Search, options: MultipathOptions, time: float) -> Determinants:
    """Stage 1. `time` makes a frequency non-dimensional."""
    span, step = (options.end or 0.0) - options.start, options.step or 1.0
    omega = options.start + step * np.arange(math.floor(span / step + 1e-9) + 1)
    system = search.builder.reaching(omega[-1] ** 2)._replace(joint=search.joint)
    sign, log = system.printed_determinant(omega**2)
    if log.max() > _LARGEST_LOG:
        raise SolutionError(
            f"the determinant passes 1e300 at {omega[np.argmax(log > _LARGEST_LOG)]:g} rad/s. "
            "End the table below that, or ask for the frequencies instead."
        )
    return Determinants(omega, omega * time, sign * np.exp(log))


def modes_in_range(
    search: Search, options: MultipathOptions, found: MultipathCase
) -> MultipathCase:
    """Stages 2 and 3: the first `count` modes from `start`, or as many as lie below `end`."""
    count = options.most or DEFAULT_COUNT
    lowest, highest = options.start**2, math.inf if options.end is None else options.end**2
    below = _count_below(search.builder, lowest)
    system, roots = search.lowest(search.builder, below + count + 1, highest)
    inside = np.flatnonzero((roots.real >= lowest) & (roots.real <= highest))[:count]
    return _with_modes(found, system, roots, inside, search.radius)


def modes_nearest(search: Search, options: MultipathOptions, found: MultipathCase) -> MultipathCase:
    """Stage 4: the mode nearest to each given frequency. Off a root there is no shape."""
    given = np.array(options.frequencies)
    count = _count_below(search.builder, given.max() ** 2) + 2
    system, roots = search.lowest(search.builder, count, math.inf)
    omega = np.where(roots.imag == 0, np.sqrt(roots.real), np.inf)
    chosen: list[int] = []
    for frequency in given if len(roots) else ():
        gaps = np.abs(omega - frequency)
        equal = np.flatnonzero(gaps <= gaps.min() + 1e-8 * frequency).tolist()
        chosen.append(next((i for i in equal if i not in chosen), equal[0]))
    return _with_modes(found, system, roots, np.array(chosen, int), search.radius)


def _count_below(builder: Builder, root: float) -> int:
    count = builder.reaching(root).below(root) if root else 0
    if count > limits.MODES:
        raise SolutionError(
            f"{count} modes lie below {math.sqrt(root):g} rad/s, and the limit is {limits.MODES}. "
            "Ask for lower frequencies."
        )
    return count


def _with_modes(
    found: MultipathCase, system: System, roots: Array, chosen: Array, radius: float
) -> MultipathCase:
    """All the real roots are shaped, since a mode's name depends on those below it."""
    real = roots.imag == 0
    pairs = [roots[i] for i in chosen if not real[i]]
    upper = {f"{root.real:.6g}": complex(root.real, abs(root.imag)) ** 0.5 for root in pairs}
    found = found._replace(complex_omega=tuple(upper.values()))
    chosen = chosen[real[chosen]]
    if not len(chosen):
        return found
    shaped = named_shapes(system, roots[real].real, radius)
    among_real = np.cumsum(real)[chosen] - 1
    return found._replace(
        modes=tuple(shaped.modes[i] for i in among_real),
        numbers=tuple((chosen + 1).tolist()),
        slopes=tuple((flap, lag) for flap, lag in shaped.slopes[among_real].tolist()),
    )
