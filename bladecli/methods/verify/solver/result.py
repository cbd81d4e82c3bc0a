"""What `verify` returns."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array


class Comparison(NamedTuple):
    """One case. Modes are paired by their order in frequency."""

    case: Case
    names: tuple[str, ...]
    omega: dict[str, Array]  # by method
    spread: Array  # in percent


class Group(NamedTuple):
    """The methods that solved one model of the blade."""

    name: str
    assumptions: str
    comparisons: tuple[Comparison, ...]
    skipped: dict[str, str]  # the reason, by method
    failed: dict[str, str]  # of those that apply, and found no answer


class TheoryComparison(NamedTuple):
    """One case by both beams, with the modes paired by their order in frequency."""

    case: Case
    names: tuple[str, ...]  # the exact beam's
    exact: Array
    slender: Array

    @property
    def percent(self) -> Array:
        """By which the slender beam lies above the exact one. Rigid motions agree."""
        rigid = self.exact == 0
        return np.asarray(100 * (self.slender - self.exact) / np.where(rigid, np.inf, self.exact))


class VerifyResult(NamedTuple):
    mass: float
    groups: tuple[Group, ...]
    tolerance: float  # in percent
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str = "slender"
    theories: tuple[TheoryComparison, ...] = ()  # with the exact theory; they set no verdict

    @property
    def spread(self) -> float:
        spreads = (c.spread.max() for group in self.groups for c in group.comparisons)
        return float(max(spreads, default=0.0))

    @property
    def passed(self) -> bool:
        return self.spread <= self.tolerance and not any(group.failed for group in self.groups)
