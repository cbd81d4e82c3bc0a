"""The further roots that a mode has at one phase, where the air loads change fast with frequency.

That happens beside an acoustic resonance, where a blade meets the wakes of others, and wherever
the air loads are large. The residual is sampled there, and every change of its sign is solved.
"""

from __future__ import annotations

import numpy as np

from bladecli.beam.tracking import closest, modal_assurance
from bladecli.methods.flutter.solver.pk import FlutterEquation, RootSet
from bladecli.numerics.arrays import Array

_ABOUT_A_CUSP = 1 + np.array([-2e-3, -3e-4, 1e-10, 3e-4, 2e-3])
_FINEST, _COARSEST = 0.005, 0.06  # relative steps of the scan, for a few phases and for 181


def least_damped(equation: FlutterEquation, swept: RootSet, coarse: bool = False) -> RootSet:
    """Each mode's root at each phase, replaced by a less damped one if the mode has one there."""
    count = equation.count
    phases = swept.offset[::count]
    shift = np.abs(swept.value.reshape(-1, count) - equation.omega[:count]).max(axis=0)
    step = _COARSEST if coarse else min(max(_COARSEST * len(phases) / 181, _FINEST), _COARSEST)
    scan, cusps = _scan(equation, len(phases), step, shift), _cusps(equation, swept, shift)
    line, omega = map(np.concatenate, zip(scan, cusps, strict=True))
    inside = (equation.floor < omega) & (omega < equation.ceiling)
    line, omega = line[inside], omega[inside]
    above = equation.frequencies(omega, phases[line]) > omega[:, None]
    found = [_others(equation, swept, rank, line, omega, above[:, rank]) for rank in range(count)]
    more, lines = RootSet.join(roots for roots, _ in found), np.concatenate([at for _, at in found])
    # Each belongs to the mode whose root at that phase has the nearest shape.
    peers = swept.vector.reshape(len(phases), count, -1)[lines]
    mode = closest(modal_assurance(more.vector[..., None], peers.transpose(0, 2, 1)))[:, 0]
    everything = RootSet.join([swept, more._replace(mode=mode)])
    owner = np.concatenate([np.arange(len(swept.mode)), count * lines + mode])
    order = np.lexsort((equation.ranking(everything), owner))
    return everything.take(order[np.diff(owner[order], prepend=-1) > 0])


def _scan(equation: FlutterEquation, lines: int, step: float, shift: Array) -> tuple[Array, Array]:
    """Lines and frequencies, out to twice as far from each mode as the air has moved its root."""
    knee = 2 * equation.omega[0]  # the steps are equal below it, and in proportion above
    omega = knee * np.sinh(np.arange(step, np.arcsinh(equation.ceiling / knee), step))
    omega = omega[(np.abs(omega[:, None] - equation.omega[: len(shift)]) < 2 * shift).any(axis=1)]
    return np.arange(lines).repeat(len(omega)), np.tile(omega, lines)


def _cusps(equation: FlutterEquation, swept: RootSet, shift: Array) -> tuple[Array, Array]:
    """Lines and frequencies about each resonance that is within reach of a root."""
    slopes, omega = equation.loads.resonances.ravel(), swept.value.real[:, None]
    short = (swept.offset[:, None] - slopes * omega + np.pi) % (2 * np.pi) - np.pi
    # One strip can move a root by only its part of what all of them do.
    reach = min(1.0, 8 / len(slopes)) * shift[swept.mode, None]
    root, resonance = np.nonzero(np.abs(short) < np.abs(slopes) * reach)
    resonant = omega[root, 0] + short[root, resonance] / slopes[resonance]
    line = root // equation.count
    return line.repeat(len(_ABOUT_A_CUSP)), np.outer(resonant, _ABOUT_A_CUSP).ravel()


def _others(
    equation: FlutterEquation, swept: RootSet, rank: int, line: Array, omega: Array, above: Array
) -> tuple[RootSet, Array]:
    """The roots of one rank that the samples reveal, and the line of each."""
    known = swept.take(np.argsort(swept.rank, kind="stable").reshape(equation.count, -1)[rank])
    # The residual is taken to fall through the known root, and so between the ends of the range.
    ends = np.outer([0, 1 - 1e-8, 1 + 1e-8, np.inf], np.maximum(known.value.real, equation.floor))
    sampled = np.arange(len(line) + ends.size) < len(line)
    line = np.concatenate([line, np.tile(np.arange(len(known.mode)), 4)])
    omega = np.concatenate([omega, np.clip(ends, equation.floor, equation.ceiling).ravel()])
    above = np.concatenate([above, np.repeat([True, True, False, False], len(known.mode))])
    order = np.lexsort((omega, line))
    low, high = order[:-1], order[1:]
    kept = (line[low] == line[high]) & (above[low] != above[high]) & (sampled[low] | sampled[high])
    start, beyond = np.where(sampled[low], [low, high], [high, low])[:, kept]
    guess = known.take(line[start])._replace(value=omega[start] + 0j)
    return equation.of_rank(guess, omega[beyond]), line[start]
