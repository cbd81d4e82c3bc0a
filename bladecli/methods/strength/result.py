"""What `strength` finds. x runs aft from the leading edge, and y toward the suction side."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from bladecli.section.failure.buckling import Buckle
from .histories import EquivalentLoad
from .options import StrengthOptions

KINDS = ("stress", "shear", "interaction", "buckling", "wrinkling", "flattening", "fatigue")


class CaseName(NamedTuple):
    load_case: str
    conditions: str  # its speed, pitch and so on, in words


class StressPeak(NamedTuple):
    """The greatest stress of one sense in one part and case, without partial factors."""

    case: int
    part: str
    direction: str  # along or across the fibres, or shear
    stress: float  # tension is positive
    strain: float
    strength: float | None
    radius: float
    x: float
    y: float
    angle: float  # of the ply, in degrees
    default_strength: str  # the key that the deck left out, where `strength` is a low default


class Check(NamedTuple):
    """A safety factor, with the partial factors in it."""

    kind: str
    factor: float
    load_case: str  # for fatigue, the item that does most of the damage
    part: str  # for buckling, the panel
    radius: float
    x: float
    y: float
    case: int | None = None  # its index in `cases`; fatigue belongs to none
    peak: StressPeak | None = None  # of stress and shear
    direction: str | None = None  # of those and of fatigue: along, across or shear
    buckle: Buckle | None = None  # of buckling, wrinkling and flattening
    damage: float | None = None  # the greatest in the part
    damage_by_item: tuple[float, ...] = ()  # there, in the order of the options' `fatigue`
    default_strength: str = ""  # the key that the deck left out, where a low default stands for it


class Unchecked(NamedTuple):
    name: str
    reason: str
    warns: bool = False  # whether it is this deck's own, and likely to govern
    needed: bool = False  # whether the verdict is incomplete without it


class StrengthResult(NamedTuple):
    options: StrengthOptions
    unchecked: tuple[Unchecked, ...]
    cases: tuple[CaseName, ...] = ()
    checks: tuple[Check, ...] = ()  # from the least factor up
    peaks: tuple[StressPeak, ...] = ()
    cycle_counts: tuple[float, ...] = ()  # of each item: its cycles, revolutions or repeats
    equivalent_loads: tuple[EquivalentLoad, ...] = ()
    radius: Array = np.zeros(0)
    along_span: Mapping[str, Array] = {}  # by kind, the least factor at each radius, or infinity
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def safety_factor(self) -> float | None:
        return self.checks[0].factor if self.checks else None

    @property
    def missing(self) -> tuple[Unchecked, ...]:
        """The checks that a complete verdict needs, and that could not be made."""
        return tuple(one for one in self.unchecked if one.needed)

    @property
    def verdict(self) -> str:
        """passed, failed or incomplete."""
        if self.checks and self.checks[0].factor < 1:
            return "failed"
        return "passed" if self.checks and not self.missing else "incomplete"

    @property
    def passed(self) -> bool:
        return self.verdict == "passed"
