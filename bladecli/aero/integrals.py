"""The loads' integrals over the span, by adaptive Simpson's rule on the cells of `span_points`.

Near stall a section may have several solutions, and its load then jumps along the span. Halving
the cells in which a load bends sharply finds those places. Each case is refined by its own loads
alone, so it has the same totals in a map as by itself.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.aero.bem import BladeElements, SpanLoads
from bladecli.numerics.arrays import Array

_TOLERANCE = 1.5e-4  # on Simpson's rule less the trapezoids in a cell, over the whole integral
_MOST_HALVINGS = 6


class SpanIntegrals(NamedTuple):
    """Of one blade, by case. The moments are about the shaft."""

    flap: Array
    flap_moment: Array
    lag: Array
    lag_moment: Array


def span_integrals(
    elements: BladeElements, speeds: Array, nose_ups: Array, flows: Array, loads: SpanLoads
) -> SpanIntegrals:
    """`loads` are by case, at `elements.radius`."""
    first, last = elements.radius[[0, -1]]
    middle, half = (last + first) / 2, (last - first) / 2

    def integrands(loads: SpanLoads, t: Array) -> Array:
        radius = middle - half * np.cos(t)
        rows = np.array([loads.flap, loads.flap * radius, loads.lag, loads.lag * radius])
        return np.asarray(rows * half * np.sin(t))

    t = np.arccos(np.clip((middle - elements.radius) / half, -1, 1))
    values, count = integrands(loads, t), len(speeds)
    allowed = _TOLERANCE * (np.abs(values[..., 1::2]) @ np.diff(t[::2]))
    start, width = np.tile(t[:-1:2], count), np.tile(np.diff(t[::2]), count)
    case, total = np.repeat(np.arange(count), len(t) // 2), np.zeros((4, count))
    left, centre, right = (values[..., i : len(t) - 2 + i : 2].reshape(4, -1) for i in range(3))
    for remaining in reversed(range(_MOST_HALVINGS + 1)):
        excess = np.abs(left - 2 * centre + right) * width / 12 > allowed[:, case]
        rough = (excess[0] | excess[3]) & (remaining > 0)  # by the thrust and the torque
        simpson = (left + 4 * centre + right) * np.where(rough, 0, width / 6)
        total += [np.bincount(case, row, count) for row in simpson]
        if not rough.any():
            break
        case, width = np.tile(case[rough], 2), np.tile(width[rough] / 2, 2)
        start = np.append(start[rough], start[rough] + width[: rough.sum()])
        left, centre, right = left[:, rough], centre[:, rough], right[:, rough]
        left, right = np.hstack([left, centre]), np.hstack([centre, right])
        radius = middle - half * np.cos(start + width / 2)
        more = elements.loads(speeds[case], nose_ups[case], flows[case], radius)
        centre = integrands(more, start + width / 2)
    return SpanIntegrals._make(total)
