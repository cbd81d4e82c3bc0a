"""The clevis of the report's equations 44 and 45, for `--original`.

Its compatibility leaves out the motion that twist gives an offset path, while its equilibrium keeps
the torque. The problem is then not symmetric: its roots cannot be counted, and may be complex.
They are found together in the complex plane (Aberth), starting from those of the rigid clevis.
"""

from __future__ import annotations

import numpy as np

from bladecli.analysis.multipath.clevis import Joint
from bladecli.analysis.multipath.equations import FLAP, LAG
from bladecli.analysis.multipath.system import Builder, System
from bladecli.errors import SolutionError
from bladecli.numerics.arrays import Array

_TOLERANCE = 1e-11
_REAL = 1e-7  # a smaller imaginary part, relatively, is round-off


def report_joint(rigid: Joint) -> Joint:
    """Each path deflects as the blade's axis does, whatever the twist."""
    moves = rigid.moves.copy()
    moves[:, [FLAP, LAG]] = moves[-1, [FLAP, LAG]]
    return rigid._replace(moves=moves)


def report_roots(builder: Builder, count: int, highest: float) -> tuple[System, Array]:
    """The system with the report's clevis and its lowest roots, in order of their real parts."""
    for spare in (3 + count // 4, 8 + count, 20 + 2 * count):
        rigid = builder.holding(count + spare + 1, highest * (1 + spare))
        seeds = rigid.roots(count + spare)
        system = rigid._replace(joint=report_joint(rigid.joint))
        if not len(seeds):
            return system, seeds
        roots, errors = _aberth(system, seeds)
        order = np.argsort(roots.real, kind="stable")
        roots, errors = roots[order], errors[order]
        top = min(roots[:count].real.max(), highest)
        wanted = roots.real <= top * (1 + _REAL)
        if (errors[wanted] < _REAL).all() and _complete(system, roots, top):
            real = np.abs(roots.imag) < _REAL * np.abs(roots)
            return system, np.where(real, roots.real, roots)[wanted]
    raise SolutionError(
        "the roots of the report's clevis cannot be found for these offsets. "
        "Leave out --original to solve the rigid clevis."
    )


def _aberth(system: System, seeds: Array) -> tuple[Array, Array]:
    """Roots, and the relative size of each one's last correction."""
    roots = seeds * (1 + 1e-3j * np.cos(2.0 * np.arange(len(seeds)) + 0.5))
    errors = np.full(len(roots), 1e-3)
    for _ in range(80):
        going = np.flatnonzero(errors > _TOLERANCE)
        if not len(going):
            break
        trial = roots[going]
        nudge = trial * np.clip(1e-3 * errors[going], 1e-13, 1e-6)
        values = system.determinant(np.concatenate([trial, trial + nudge]))
        here, there = values.over(np.tile(values.log.reshape(2, -1).max(axis=0), 2)).reshape(2, -1)
        gaps = trial[:, None] - roots
        others = (1 / np.where(gaps == 0, np.inf, gaps)).sum(axis=1)
        step = here / ((there - here) / nudge - here * others)
        errors[going] = np.abs(step / trial)
        roots[going] -= step * 0.2 / np.maximum(errors[going], 0.2)
        errors[np.abs(roots) > 3 * system.ceiling] = 0.0  # it has left the range of the series
    return roots, errors


def _complete(system: System, roots: Array, top: float) -> bool:
    """Whether no other root lies below `top`.

    With the known roots divided out, the determinant's phase must not wind round a circle through
    zero and `top`.
    """
    if roots[0].real <= 0:
        return False
    angles = np.pi * np.linspace(0, 1, 8 * len(roots) + 16)
    half_circle = 0.5005 * top * (1 - np.exp(-1j * angles))
    gaps = half_circle[:, None] - roots
    phase = system.determinant(half_circle).sign / (gaps / np.abs(gaps)).prod(axis=1)
    return bool(abs(np.angle(phase[1:] / phase[:-1]).sum()) < np.pi / 2)
