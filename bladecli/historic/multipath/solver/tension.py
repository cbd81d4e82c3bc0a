"""How the blade's tension divides between the load paths: the paper's section 3.5."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.errors import SolutionError
from bladecli.historic.multipath.solver.beam import RotatingBeam, cell_table, segments
from bladecli.historic.multipath.solver.clevis import Joint
from bladecli.historic.multipath.solver.equations import AXIAL
from bladecli.historic.multipath.solver.riccati import sweep
from bladecli.historic.multipath.solver.transfer import chain
from bladecli.numerics.arrays import Array

_SETTLED = 1e-7  # of the largest tension
_MOST_PASSES = 100


def starting(paths: Sequence[RotatingBeam], pull: float) -> Array:
    """Equation 91: on the blade's axis, the tension divides by the paths' axial stiffness."""
    if len(paths) < 2:
        return np.array([pull])
    stiffness = np.array([1 / cells.total(cells.stretching)[0] for cells in map(cell_table, paths)])
    return np.asarray(pull * stiffness / stiffness.sum())


def iterated(paths: Sequence[RotatingBeam], joint: Joint, first: Array, count: int) -> list[Array]:
    """The tensions at the clevis: `first`, then those after each of `count` passes."""
    passes = [first]
    while len(passes) <= count:
        done = len(passes) > 1 and _agree(*passes[-2:])
        passes.append(passes[-1] if done else _improved(paths, joint, passes[-1]))
    return passes


def settled(paths: Sequence[RotatingBeam], joint: Joint, passes: Sequence[Array]) -> Array:
    """The tensions to which these passes lead."""
    recent = list(passes[-2:])
    for _ in range(_MOST_PASSES):
        if len(recent) == 2 and _agree(*recent):
            return recent[-1]
        recent = [recent[-1], _improved(paths, joint, recent[-1])]
    raise SolutionError("the paths' tensions do not settle. Check their offsets and stiffnesses.")


def _agree(old: Array, new: Array) -> bool:
    return bool(np.abs(new - old).max() <= _SETTLED * np.abs(new).max())


def _improved(paths: Sequence[RotatingBeam], joint: Joint, tensions: Array) -> Array:
    """Equations 76 to 79: the paths at these tensions, at rest under the blade's pull."""
    if len(paths) < 2 or not tensions.any():
        return tensions
    each = [_static(path._replace(pull=pull)) for path, pull in zip(paths, tensions, strict=True)]
    motion = np.linalg.solve(joint.stiffness(each), joint.works[-1, AXIAL] * tensions.sum())
    ends = zip(each, joint.moves, strict=False)
    return np.array([stiffness[AXIAL] @ (moves @ motion) for stiffness, moves in ends])


def _static(path: RotatingBeam) -> Array:
    cells = cell_table(path)
    static = chain(path, cells, segments(path, cells, 0.0), 0.0)
    return np.asarray(sweep(static, np.zeros(1)).stiffness[0])
