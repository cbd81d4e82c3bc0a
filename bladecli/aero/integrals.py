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

_TOLERANCE = 1e-4  # on Simpson's rule less the trapezoids in a cell, over the whole integral
_MOST_HALVINGS = 6


class SpanIntegrals(NamedTuple):
    """Of one blade, by case. The moments are about the shaft."""

    flap: Array
    flap_moment: Array
    lag: Array
    lag_moment: Array


def span_integrals(
    elements: BladeElements, speeds: Array, nose_up: float, flows: Array, loads: SpanLoads
) -> SpanIntegrals:
    """`loads` are those of `elements.sweep` at `elements.radius`."""
    first, last = elements.radius[[0, -1]]
    middle, half = (last + first) / 2, (last - first) / 2

    def integrands(loads: SpanLoads, t: Array) -> Array:
        radius = middle - half * np.cos(t)
        rows = np.array([loads.flap, loads.flap * radius, loads.lag, loads.lag * radius])
        return np.asarray(rows * half * np.sin(t))

    t = np.arccos(np.clip((middle - elements.radius) / half, -1, 1))
    values = integrands(loads, t)
    start, width = t[:-1:2], np.diff(t[::2])
    left, centre, right = values[..., :-1:2], values[..., 1::2], values[..., 2::2]
    allowed = _TOLERANCE * (np.abs(centre) @ width)
    total, cases = np.zeros((4, len(speeds))), np.arange(len(speeds))
    active = np.ones((len(speeds), len(start)), dtype=bool)
    for remaining in reversed(range(_MOST_HALVINGS + 1)):
        excess = np.abs(left - 2 * centre + right) * width / 12 > allowed[:, cases, None]
        rough = active & excess[[0, 3]].any(axis=0) & (remaining > 0)
        total[:, cases] += ((left + 4 * centre + right) * (active & ~rough)) @ width / 6
        if not rough.any():
            break
        rows, cells = rough.any(axis=1), rough.any(axis=0)
        left, centre, right = (part[:, rows][..., cells] for part in (left, centre, right))
        cases, active = cases[rows], np.tile(rough[rows][:, cells], 2)
        width = np.tile(width[cells] / 2, 2)
        start = np.append(start[cells], start[cells] + width[: cells.sum()])
        left, right = np.dstack([left, centre]), np.dstack([centre, right])
        t = start + width / 2
        more = elements.sweep(speeds[cases], nose_up, flows[cases], middle - half * np.cos(t))
        centre = integrands(more, t)
    return SpanIntegrals._make(total)
