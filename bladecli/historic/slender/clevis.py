"""The rigid clevis that joins load paths to the blade, and how its tension divides between them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.historic.slender.points import AXIAL, FLAP, FLAP_SLOPE, LAG, LAG_SLOPE, TORSION
from bladecli.numerics.arrays import Array
from bladecli.numerics.eigen import null_space

_MOST_ITERATIONS = 100


class Arm(NamedTuple):
    """An assembled load path, over the degrees of freedom of the whole rotor blade."""

    ahead: float
    above: float
    tip: Array  # its state at the clevis
    elastic: Array
    centrifugal: Array  # of its own mass
    taut: Array  # the stiffness that a unit tension gives it

    @property
    def clevis(self) -> Array:
        """The state on the blade's axis, if the clevis follows this path."""
        state = self.tip.copy()
        state[FLAP] -= self.ahead * self.tip[TORSION]
        state[LAG] -= self.above * self.tip[TORSION]
        state[AXIAL] += self.above * self.tip[FLAP_SLOPE] - self.ahead * self.tip[LAG_SLOPE]
        return state


class Clevis:
    """`free` turns the degrees of freedom that the clevis leaves into all of them.

    The paths' come first, `count` of them. Only those in `tied` move a path's tip; the others
    keep their meaning, and their order, at the end.
    """

    def __init__(self, arms: Sequence[Arm], count: int, tied: Array) -> None:
        size = arms[0].tip.shape[1]
        gaps = np.vstack([arm.clevis - arms[0].clevis for arm in arms])
        joint = null_space(gaps[:, tied])
        kept = np.delete(np.arange(size), tied)
        self.free: Array = np.zeros((size, joint.shape[1] + len(kept)))
        self.free[tied, : joint.shape[1]] = joint
        self.free[kept, joint.shape[1] :] = np.eye(len(kept))
        self.position: Array = np.zeros(size, int)  # of each kept dof among the free ones
        self.position[kept] = joint.shape[1] + np.arange(len(kept))
        self._arms = arms
        self._own = self.free[:, : self.free.shape[1] - (size - count)]
        self._stretches = [_pure_stretch(arm.tip) for arm in arms]

    def tension_fractions(self, speed: float, pull: float) -> Array:
        """Each path's fraction of a tension of `pull` times the speed squared.

        These are equations 87 to 92 of the bearingless-rotor paper.
        """
        fractions = np.full(len(self._arms), 1 / len(self._arms))
        if len(fractions) == 1:
            return fractions
        load = self._own.T @ self._arms[0].clevis[AXIAL]
        for _ in range(_MOST_ITERATIONS):
            each = [
                arm.elastic + speed**2 * (arm.centrifugal + pull * fraction * arm.taut)
                for arm, fraction in zip(self._arms, fractions, strict=True)
            ]
            motion = self._own @ np.linalg.solve(self._own.T @ sum(each) @ self._own, load)
            last = fractions
            fractions = np.array(
                [y @ k @ motion for y, k in zip(self._stretches, each, strict=True)]
            )
            if np.abs(fractions - last).max() < 1e-7:
                return fractions
        raise SolutionError("the paths' tensions do not settle. Check their offsets and `ea`.")


def _pure_stretch(tip: Array) -> Array:
    """Values of the dofs that move a path's tip outward by 1, and in no other way."""
    sizes = np.linalg.norm(tip, axis=1)
    sizes[sizes == 0] = 1.0
    stretch: Array = np.linalg.pinv(tip / sizes[:, None], 1e-12)[:, AXIAL] / sizes[AXIAL]
    return stretch
