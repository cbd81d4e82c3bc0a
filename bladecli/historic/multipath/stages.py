"""The original program's four stages for one speed and pitch, and what they find."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.formats.cards.controls import DEFAULT_COUNT, MultipathOptions
from bladecli.historic.multipath.clevis import Joint
from bladecli.historic.multipath.motions import named_shapes
from bladecli.historic.multipath.system import BeamSystem, SystemBuilder
from bladecli.model import Case, Mode, limits
from bladecli.numerics import Array

PATH_POINTS, BLADE_POINTS = 21, 101  # equally spaced, at which the original lists its values
_LARGEST_LOG = 700.0


class Tensions(NamedTuple):
    """A blade without load paths counts as one path of no length."""

    at_clevis: Array  # (path,): those that the modes were found with
    passes: Array  # (pass, path): at the clevis, to start with and after each iteration
    own: Array  # (path, PATH_POINTS): what each path's own mass adds along it
    blade: Array  # (BLADE_POINTS,)


class Determinants(NamedTuple):
    """Equation 58, made non-dimensional by the radius and the blade's first mass and `ei_flap`."""

    omega: Array
    non_dimensional: Array
    determinant: Array


class MultipathCase(NamedTuple):
    case: Case
    tensions: Tensions
    modes: tuple[Mode, ...] = ()
    numbers: tuple[int, ...] = ()  # each mode's place among all, from 1
    slopes: tuple[tuple[float, float], ...] = ()  # each mode's flap and lag slopes at the clevis
    complex_omega: tuple[complex, ...] = ()  # one of each pair that the paper's clevis gives
    determinants: Determinants | None = None


class MultipathResult(NamedTuple):
    mass: float
    options: MultipathOptions  # as used: `--modes` has had its say
    cases: tuple[MultipathCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class EigenvalueSearch(NamedTuple):
    """`lowest(builder, count, highest)` gives a system and its lowest eigenvalues, in order."""

    builder: SystemBuilder
    joint: Joint
    lowest: Callable[[SystemBuilder, int, float], tuple[BeamSystem, Array]]
    radius: float


def lowest_eigenvalues(
    builder: SystemBuilder, count: int, highest: float
) -> tuple[BeamSystem, Array]:
    system = builder.holding(count, highest)
    return system, system.eigenvalues(count)


def determinants(search: EigenvalueSearch, options: MultipathOptions, time: float) -> Determinants:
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
    search: EigenvalueSearch, options: MultipathOptions, found: MultipathCase
) -> MultipathCase:
    """Stages 2 and 3: the first `count` modes from `start`, or as many as lie below `end`."""
    count = options.most or DEFAULT_COUNT
    lowest, highest = options.start**2, math.inf if options.end is None else options.end**2
    below = _count_below(search.builder, lowest)
    system, eigenvalues = search.lowest(search.builder, below + count + 1, highest)
    inside = np.flatnonzero((eigenvalues.real >= lowest) & (eigenvalues.real <= highest))[:count]
    return _with_modes(found, system, eigenvalues, inside, search.radius)


def modes_nearest(
    search: EigenvalueSearch, options: MultipathOptions, found: MultipathCase
) -> MultipathCase:
    """Stage 4: the mode nearest to each given frequency. Only a mode has a shape."""
    given = np.array(options.frequencies)
    count = _count_below(search.builder, given.max() ** 2) + 2
    system, eigenvalues = search.lowest(search.builder, count, math.inf)
    if not len(eigenvalues):
        return found
    omega = np.where(eigenvalues.imag == 0, np.sqrt(eigenvalues.real), np.inf)
    chosen: list[int] = []
    for frequency in given:
        gaps = np.abs(omega - frequency)
        equal = np.flatnonzero(gaps <= gaps.min() + 1e-8 * frequency).tolist()
        chosen.append(next((i for i in equal if i not in chosen), equal[0]))
    return _with_modes(found, system, eigenvalues, np.array(chosen, int), search.radius)


def _count_below(builder: SystemBuilder, eigenvalue: float) -> int:
    count = builder.reaching(eigenvalue).below(eigenvalue) if eigenvalue else 0
    if count > limits.MODES:
        raise SolutionError(
            f"{count} modes lie below {math.sqrt(eigenvalue):g} rad/s, and the limit is "
            f"{limits.MODES}. Ask for lower frequencies."
        )
    return count


def _with_modes(
    found: MultipathCase, system: BeamSystem, eigenvalues: Array, chosen: Array, radius: float
) -> MultipathCase:
    """All the real eigenvalues are shaped, since a mode's name depends on those below it."""
    real = eigenvalues.imag == 0
    pairs = eigenvalues[chosen[~real[chosen]]]
    upper = {f"{z.real:.6g}": complex(z.real, abs(z.imag)) ** 0.5 for z in pairs}
    found = found._replace(complex_omega=tuple(upper.values()))
    chosen = chosen[real[chosen]]
    if not len(chosen):
        return found
    shaped = named_shapes(system, eigenvalues[real].real, radius)
    among_real = np.cumsum(real)[chosen] - 1
    return found._replace(
        modes=tuple(shaped.modes[i] for i in among_real),
        numbers=tuple((chosen + 1).tolist()),
        slopes=tuple((flap, lag) for flap, lag in shaped.slopes[among_real].tolist()),
    )
