"""Fatigue damage by Miner's sum, on the shifted Goodman line as Sandia's NuMAD has it.

    N = [(Rt + Rc - |2 gs Sm - Rt + Rc|) / (2 gf Sa)]^m

Sa is half a cycle's range and Sm its mean; Rt and Rc are the strengths, and gs and gf the partial
factors. A metal's line passes through a stated point instead, and only a tensile mean lowers it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.model import limits
from bladecli.model.section import Material
from bladecli.numerics.arrays import Array
from bladecli.numerics.peak import zero_beyond
from bladecli.section.strengths import strengths

GREATEST_DAMAGE = limits.MAGNITUDE  # it stands for a mean stress that alone exceeds the strength


class Cycles(NamedTuple):
    """Of stress. The cycles are on the last axis."""

    amplitude: Array
    mean: Array
    number: Array


class FatigueLine(NamedTuple):
    tension: float
    compression: float
    slope: float
    static_factor: float = 1.0
    fatigue_factor: float = 1.0
    one_cycle: float | None = None  # a metal's line, extended to the amplitude that fails at once

    def allowed(self, mean: Array) -> Array:
        """The amplitude that fails in one cycle about this mean."""
        mean = self.static_factor * mean
        room = np.minimum(self.tension - mean, self.compression + mean)
        if self.one_cycle is not None:
            room = np.where(room > 0, self.one_cycle * (1 - mean.clip(0) / self.tension), 0.0)
        return np.asarray(room / self.fatigue_factor)

    def severity(self, cycles: Cycles, scale: float = 1.0) -> Array:
        """The m-th root of the damage with every stress `scale` times as great.

        It is near proportional to the stress, and so stays in range where the damage would not.
        """
        amplitude = scale * cycles.amplitude
        allowed = np.maximum(self.allowed(scale * cycles.mean), amplitude / GREATEST_DAMAGE)
        ratio = amplitude / allowed.clip(1e-300)
        greatest = ratio.max(axis=-1, initial=1e-300, keepdims=True)
        total = (cycles.number * (ratio / greatest) ** self.slope).sum(axis=-1)
        return np.asarray(greatest[..., 0] * total ** (1 / self.slope))

    def damage(self, severity: float) -> float:
        """Miner's sum, from its m-th root."""
        most = GREATEST_DAMAGE ** (1 / self.slope)
        return float(severity**self.slope) if severity < most else GREATEST_DAMAGE

    def reserve(self, cycles: Cycles) -> float:
        """The factor on all of one point's stresses that makes its damage 1."""

        def excess(logarithm: float) -> float:
            return float(np.log(self.severity(cycles, np.exp(logarithm))))

        if not (cycles.amplitude * cycles.number).any():
            return np.inf
        low = high = -float(np.log(self.severity(cycles._replace(mean=0 * cycles.mean))))
        while excess(low) > 0:
            low -= 1
        while excess(high) <= 0:
            high += 1
            if high > low + 100:  # so few cycles, and so favourable a mean, never do it
                return np.inf
        start, end = float(np.exp(low - 1e-3)), float(np.exp(high))
        return zero_beyond(lambda scale: -excess(np.log(scale)), start, end - start, end)


def fatigue_line(material: Material, static: float, fatigue: float) -> FatigueLine | None:
    """With these partial factors; None if the material lacks a strength or a slope."""
    if not (material.strength and material.fatigue_slope):
        return None
    one_cycle = None
    if material.fatigue_range and material.fatigue_cycles:
        one_cycle = (
            material.fatigue_range / 2 * material.fatigue_cycles ** (1 / material.fatigue_slope)
        )
    compression = strengths(material)[1] or material.strength
    return FatigueLine(
        material.strength, compression, material.fatigue_slope, static, fatigue, one_cycle
    )
