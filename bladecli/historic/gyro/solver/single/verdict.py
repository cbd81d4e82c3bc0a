"""Whether the deck's own blade is stable at one speed and precession, and by how much."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bladecli.historic.gyro.solver.single.speeds import TongueSpeeds
from bladecli.historic.gyro.solver.single.tongues import NEUTRAL, TongueSet


class SingleStability(NamedTuple):
    """A margin is negative inside a tongue, and None if there is no tongue to measure it from."""

    ratio: float
    growth: float  # per radian of spin, net of damping
    margin: float | None  # in a0, to the nearest edge of an open tongue at this ratio
    nearest: float | None  # that tongue's centre
    speed_margin: float | None  # the fraction by which the speed must change to reach an edge

    @property
    def stable(self) -> bool:
        return self.growth <= NEUTRAL

    @property
    def word(self) -> str:
        return "stable" if self.stable else "unstable"


def verdict(
    tongue_set: TongueSet, a0: float, rpm: float, bands: Sequence[TongueSpeeds]
) -> SingleStability:
    growth = tongue_set.growth(a0)
    tongues = [
        (_clearance(a0, t.edges), t.centre) for t in tongue_set.tongues if t.edges and t.growth > 0
    ]
    margin, nearest = min(tongues) if tongues else (None, None)
    speed_margin = min((_clearance(rpm, band.rpm) / rpm for band in bands if rpm), default=None)
    if growth > NEUTRAL and (margin is None or margin > 0):  # in a tongue too weak to be listed
        margin, nearest, speed_margin = 0.0, None, 0.0
    return SingleStability(tongue_set.ratio, growth, margin, nearest, speed_margin)


def _clearance(value: float, edges: tuple[float, float]) -> float:
    low, high = edges
    return max(low - value, value - high)
