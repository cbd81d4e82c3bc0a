"""The clevis of the report's equations 44 and 45, for `--original`.

Its compatibility leaves out the motion that twist gives an offset path, while its equilibrium keeps
the torque. The problem is then not symmetric: its roots cannot be counted, and may be complex.
They are found together in the complex plane (Aberth), starting from those of the rigid clevis;
a contour integral then shows that none was missed.
"""

from __future__ import annotations

import numpy as np

from bladecli.errors import SolutionError
from bladecli.methods.multipath.solver.clevis import Joint
from bladecli.methods.multipath.solver.equations import FLAP, LAG
from bladecli.methods.multipath.solver.system import Builder, System
from bladecli.numerics.arrays import Array

_TOLERANCE = 1e-11
_SPARE = 3  # further seeds, since a root may move past its neighbours
_LONGEST_STEP = 0.3
_REAL = 1e-7  # a smaller imaginary part, relatively, is round-off


def report_joint(rigid: Joint) -> Joint:
    """Each path deflects as the blade's axis does, whatever the twist."""
    moves = rigid.moves.copy()
    moves[:, [FLAP, LAG]] = moves[-1, [FLAP, LAG]]
    return rigid._replace(moves=moves)


def report_roots(builder: Builder, count: int, highest: float) -> tuple[System, Array]:
    """The system with the report's clevis and its lowest roots, in order of their real parts."""
    rigid = builder.holding(count + _SPARE, 2 * highest)
    system = rigid._replace(joint=report_joint(rigid.joint))
    roots, seeds = np.zeros(0, complex), rigid.roots(count + _SPARE)
    for _ in range(8):
        roots = np.sort(np.append(roots, _aberth(system, roots, seeds)))
        positive = roots[roots.real > 0]
        top = min(positive[count - 1].real if len(positive) >= count else system.ceiling, highest)
        seeds = _missing(system, roots, top)
        if not len(seeds):
            found = positive[positive.real <= top * (1 + _REAL)]
            return system, np.where(np.abs(found.imag) < _REAL * found.real, found.real, found)
    raise SolutionError(
        "the roots of the report's clevis cannot be found for these offsets. "
        "Leave out --original to solve the rigid clevis."
    )


def _aberth(system: System, known: Array, seeds: Array) -> Array:
    """The roots other than `known` to which the seeds lead; some may lead to none."""
    roots = seeds * (1 + 1e-3j * np.cos(2.0 * np.arange(len(seeds)) + 0.5))
    errors = np.full(len(roots), 1e-3)  # each one's last correction, relatively
    for _ in range(80):
        going = np.flatnonzero((errors > _TOLERANCE) & (np.abs(roots) < 2 * system.ceiling))
        if not len(going):
            break
        trial = roots[going]
        nudge = trial * np.clip(1e-3 * errors[going], 1e-13, 1e-6)
        values = system.determinant(np.concatenate([trial, trial + nudge]))
        here, there = values.over(np.tile(values.log.reshape(2, -1).max(axis=0), 2)).reshape(2, -1)
        gaps = trial[:, None] - np.append(roots, known)
        others = (1 / np.where(gaps == 0, np.inf, gaps)).sum(axis=1)
        step = here / ((there - here) / nudge - here * others)
        errors[going] = np.abs(step / trial)
        roots[going] -= step * _LONGEST_STEP / np.maximum(errors[going], _LONGEST_STEP)
    return np.asarray(roots[errors < _REAL])


def _missing(system: System, known: Array, top: float) -> Array:
    """A seed for each other root within a circle through zero and `top`.

    With the known roots divided out, the determinant's phase winds once round the circle for each.
    """
    radius = 0.5005 * max(top, system.noise)
    circle = radius * (1 - np.exp(2j * np.pi * np.linspace(0, 1, 8 * len(known) + 64)))
    sign, log = system.determinant(circle)
    logs = np.log(sign) + log - np.log(circle[:, None] - known).sum(axis=1)
    changes = np.diff(logs.real) + 1j * np.diff(np.unwrap(logs.imag))
    count = round(changes.imag.sum() / (2 * np.pi))
    total = (circle[1:] + circle[:-1]) / 2 @ changes / (2j * np.pi)
    return np.full(abs(count), total / (count or 1))
