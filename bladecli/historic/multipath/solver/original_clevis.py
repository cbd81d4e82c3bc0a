"""The clevis of the paper's equations 44 and 45, for `--original`.

Its compatibility leaves out the motion that twist gives an offset path, while its equilibrium keeps
the torque. The problem is then not symmetric: its eigenvalues cannot be counted, and may be
complex. They are found together by Aberth's method, starting from those of the rigid clevis.
The argument principle then shows that none was missed.
"""

from __future__ import annotations

import numpy as np

from bladecli.errors import SolutionError
from bladecli.historic.multipath.solver.clevis import Joint
from bladecli.historic.multipath.solver.equations import FLAP, LAG
from bladecli.historic.multipath.solver.system import BeamSystem, SystemBuilder
from bladecli.numerics.arrays import Array

_TOLERANCE = 1e-11
_EXTRA_SEEDS = 3  # further seeds, since an eigenvalue may move past its neighbours
_LONGEST_STEP = 0.3
_REAL = 1e-7  # a smaller imaginary part, relatively, is round-off


def original_joint(rigid: Joint) -> Joint:
    """Each path deflects as the blade's axis does, whatever the twist."""
    moves = rigid.moves.copy()
    moves[:, [FLAP, LAG]] = moves[-1, [FLAP, LAG]]
    return rigid._replace(moves=moves)


def original_eigenvalues(
    builder: SystemBuilder, count: int, highest: float
) -> tuple[BeamSystem, Array]:
    """The system with the paper's clevis, and its lowest eigenvalues by their real parts."""
    rigid = builder.holding(count + _EXTRA_SEEDS, 2 * highest)
    system = rigid._replace(joint=original_joint(rigid.joint))
    eigenvalues, seeds = np.zeros(0, complex), rigid.eigenvalues(count + _EXTRA_SEEDS)
    for _ in range(8):
        eigenvalues = np.sort(np.append(eigenvalues, _aberth(system, eigenvalues, seeds)))
        positive = eigenvalues[eigenvalues.real > 0]
        top = min(positive[count - 1].real if len(positive) >= count else system.ceiling, highest)
        seeds = _missing(system, eigenvalues, top)
        if not len(seeds):
            found = positive[positive.real <= top * (1 + _REAL)]
            return system, np.where(np.abs(found.imag) < _REAL * found.real, found.real, found)
    raise SolutionError(
        "the eigenvalues of the original clevis cannot be found for these offsets. "
        "Leave out --original to solve the rigid clevis."
    )


def _aberth(system: BeamSystem, known: Array, seeds: Array) -> Array:
    """The eigenvalues other than `known` to which the seeds lead; some may lead to none."""
    eigenvalues = seeds * (1 + 1e-3j * np.cos(2.0 * np.arange(len(seeds)) + 0.5))
    errors = np.full(len(eigenvalues), 1e-3)  # each one's last correction, relatively
    for _ in range(80):
        going = np.flatnonzero((errors > _TOLERANCE) & (np.abs(eigenvalues) < 2 * system.ceiling))
        if not len(going):
            break
        trial = eigenvalues[going]
        nudge = trial * np.clip(1e-3 * errors[going], 1e-13, 1e-6)
        values = system.determinant(np.concatenate([trial, trial + nudge]))
        here, there = values.over(np.tile(values.log.reshape(2, -1).max(axis=0), 2)).reshape(2, -1)
        gaps = trial[:, None] - np.append(eigenvalues, known)
        others = (1 / np.where(gaps == 0, np.inf, gaps)).sum(axis=1)
        step = here / ((there - here) / nudge - here * others)
        errors[going] = np.abs(step / trial)
        eigenvalues[going] -= step * _LONGEST_STEP / np.maximum(errors[going], _LONGEST_STEP)
    return np.asarray(eigenvalues[errors < _REAL])


def _missing(system: BeamSystem, known: Array, top: float) -> Array:
    """A seed for each other eigenvalue within a circle through zero and `top`.

    With the known ones divided out, the determinant's phase winds once round the circle for each.
    """
    radius = 0.5005 * max(top, system.noise)
    circle = radius * (1 - np.exp(2j * np.pi * np.linspace(0, 1, 8 * len(known) + 64)))
    sign, log = system.determinant(circle)
    logs = np.log(sign) + log - np.log(circle[:, None] - known).sum(axis=1)
    changes = np.diff(logs.real) + 1j * np.diff(np.unwrap(logs.imag))
    count = round(changes.imag.sum() / (2 * np.pi))
    total = (circle[1:] + circle[:-1]) / 2 @ changes / (2j * np.pi)
    return np.full(abs(count), total / (count or 1))
